//! Walks through one XML file of a workbook.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};
use std::io::{BufReader, Cursor};
use zip::ZipArchive;

pub(super) type Failure = Box<dyn std::error::Error>;

/// Elements go by their names without any prefix.
pub(super) enum Step<'a> {
    Open(&'a str, &'a BytesStart<'a>),
    Text(&'a str),
    Close(&'a str),
}

pub(super) fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let found = attributes
        .with_checks(false)
        .map_while(Result::ok)
        .find(|own| own.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

/// Shows `visit` each step of the entry with the shortest path that ends in `path`.
pub(super) fn walk(
    archive: &mut ZipArchive<Cursor<&[u8]>>,
    path: &str,
    mut visit: impl FnMut(Step<'_>) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let ending = path.to_lowercase();
    let names = archive.file_names().flatten();
    let matching = names.filter(|name| name.to_lowercase().replace('\\', "/").ends_with(&ending));
    let name = matching.min_by_key(|name| name.len()).ok_or("a part is missing")?.into_owned();
    let mut reader = Reader::from_reader(BufReader::new(archive.by_name(&name)?));
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_end_names = false;
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer)? {
            Event::Start(tag) => visit(Step::Open(tag.local_name().as_ref(), &tag))?,
            Event::End(tag) => visit(Step::Close(tag.local_name().as_ref()))?,
            Event::Text(text) => visit(Step::Text(&text.xml10_content()))?,
            Event::GeneralRef(name) => {
                let written = format!("&{};", name.xml10_content());
                visit(Step::Text(&escape::unescape(&written)?))?;
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
