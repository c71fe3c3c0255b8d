//! The page's files, which are built into the binary.

use undercount_analysis::report;

macro_rules! built_in {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../assets/", $name)))),*] };
}

/// A file's media type and text.
pub(crate) fn find(name: &str) -> Option<(&'static str, &'static str)> {
    let own = built_in!(
        "index.html",
        "app.css",
        "app.js",
        "answer.js",
        "data.js",
        "dom.js",
        "entries.js",
        "questions.js",
        "scenario.js",
        "server.js",
        "settings.js",
        "table.js"
    );
    let shared = [("report.css", report::STYLE), ("report.js", report::SCRIPT)];
    let (name, text) = own.into_iter().chain(shared).find(|file| file.0 == name)?;
    let kind = match name.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        _ => "text/html; charset=utf-8",
    };
    Some((kind, text))
}
