//! From bytes to text with `\n` line endings.

use super::archive::unpacked;
use crate::quote::quoted;
use crate::{Error, Hint, ReadOptions, Source};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_874, WINDOWS_1252};
use std::borrow::Cow;
use std::collections::BTreeSet;

/// With fewer different non-ASCII words than this, the detector is often wrong.
const THIN_EVIDENCE: usize = 8;

impl Source {
    /// The contents as text, whatever their encoding and line endings.
    ///
    /// # Errors
    /// If they are not text.
    pub fn text(&self) -> Result<String, Error> {
        Ok(decode(&*unpacked(self)?, &ReadOptions::default())?.0.into_owned())
    }
}

/// The text, and the name of its encoding if that was a guess.
pub(crate) fn decode<'a>(
    source: &'a Source,
    options: &ReadOptions,
) -> Result<(Cow<'a, str>, Option<&'static str>), Error> {
    let fail = |problem: &str| Error::new(&source.name, problem);
    let bytes = &source.bytes[..];
    let named = options.encoding.as_deref().map(|label| {
        let problem = format!(
            "{} is no known encoding; try utf-8, windows-1252, windows-874 or big5",
            quoted(label)
        );
        by_label(label).ok_or_else(|| fail(&problem))
    });
    let (marked, skip) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[skip.unwrap_or(0)..];
    let certain = marked.or(named.transpose()?).or_else(|| unmarked_unicode(bytes));
    let encoding = certain.unwrap_or_else(|| guess(bytes));
    let (mut text, malformed) = encoding.decode_without_bom_handling(bytes);
    if malformed {
        let line =
            text.split('\u{FFFD}').next().map_or(0, |before| before.matches('\n').count()) + 1;
        return Err(fail(&format!("row {line} is not valid {} text", encoding.name()))
            .with_hint(Hint::Encoding));
    } else if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(fail(
            "this is not a text file in UTF-8, UTF-16 or a code page; save it as CSV or xlsx",
        ));
    }
    // Old DOS programs end a file with control-Z.
    if memchr::memchr(b'\r', text.as_bytes()).is_some() || text.ends_with('\x1A') {
        text = with_line_feeds(text.trim_end_matches('\x1A')).into();
    }
    Ok((text, certain.is_none().then(|| encoding.name())))
}

/// Ends each line with a line feed alone, in one pass, since the text may be very large.
fn with_line_feeds(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some((line, after)) = rest.split_once('\r') {
        text.extend([line, "\n"]);
        rest = after.strip_prefix("\r\n").or(after.strip_prefix('\n')).unwrap_or(after);
    }
    text + rest
}

fn by_label(label: &str) -> Option<&'static Encoding> {
    let label = match label.to_lowercase().replace('_', "-").as_str() {
        "thai" | "cp874" => "windows-874".to_owned(),
        "cp950" => "big5".to_owned(),
        "western" | "latin-1" => "windows-1252".to_owned(),
        "utf-8-sig" => "utf-8".to_owned(),
        other => other.to_owned(),
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}

fn unmarked_unicode(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(4096)];
    let zeros =
        |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > head.len() / 8 && odd > 4 * even => Some(UTF_16LE),
        (even, odd) if even > head.len() / 8 && even > 4 * odd => Some(UTF_16BE),
        _ => str::from_utf8(bytes).is_ok().then_some(UTF_8),
    }
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // A name repeated on every row is no more evidence than the name once.
    let cells = bytes.split(|byte| b",;\t\r\n\"".contains(byte)).filter(|cell| !cell.is_ascii());
    let words: BTreeSet<_> = cells.take(100_000).collect();
    let sample = words.iter().copied().collect::<Vec<_>>().join(&b' ');
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    detector.feed(b" ", true);
    let detected = detector.guess(None, Utf8Detection::Deny);
    let high = sample.iter().filter(|byte| !byte.is_ascii()).count();
    let adjacent =
        sample.windows(2).filter(|pair| !pair[0].is_ascii() && !pair[1].is_ascii()).count();
    let letters = sample.iter().filter(|byte| byte.is_ascii_alphabetic()).count();
    if words.len() >= THIN_EVIDENCE {
        detected
    } else if 2 * adjacent >= high && looks_thai(&sample) {
        WINDOWS_874
    } else if (adjacent > 0 || letters <= high) && letters <= 4 * high && is_common_big5(&sample) {
        BIG5
    } else if 2 * adjacent < high {
        WINDOWS_1252
    } else {
        detected
    }
}

/// Thai letters only, apart from Latin ones, with vowels, and with marks only after what can carry them.
fn looks_thai(sample: &[u8]) -> bool {
    let is_mark = |byte: u8| matches!(byte, 0xD1 | 0xD4..=0xDA | 0xE7..=0xEE);
    let is_vowel = |byte: &u8| matches!(byte, 0xD0..=0xD9 | 0xE0..=0xE4);
    let sound = |pair: &[u8]| match *pair {
        [before, mark] if is_mark(mark) => {
            matches!(before, 0xA1..=0xCE) || (is_mark(before) && mark >= 0xE7)
        }
        [before, after] => before.is_ascii() == after.is_ascii() || before.min(after) < b'@',
        _ => true,
    };
    sample.iter().all(|byte| matches!(byte, 0..=0x7F | 0xA1..=0xDA | 0xE0..=0xEE))
        && sample.iter().any(|byte| matches!(byte, 0xA1..=0xBF))
        && sample.iter().any(is_vowel)
        && sample.windows(2).all(sound)
}

/// Valid Big5 that keeps to punctuation and the frequently used characters.
fn is_common_big5(sample: &[u8]) -> bool {
    let mut bytes = sample.iter();
    while let Some(lead) = bytes.find(|byte| !byte.is_ascii()) {
        if !matches!((lead, bytes.next()), (0xA1..=0xC6, Some(0x40..=0x7E | 0xA1..=0xFE))) {
            return false;
        }
    }
    true
}
