//! The page's files, which are built in.

use undercount_analysis::report;

macro_rules! built_in {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../assets/", $name)))),*] };
}

/// The text of one of the page's files. The transport has `transport.js`.
pub fn asset(name: &str) -> Option<&'static str> {
    let own = built_in!(
        "index.html" "app.css" "app.js" "answer.js" "data.js" "dom.js" "entries.js"
        "questions.js" "refusal.js"
        "scenario.js" "settings.js" "table.js"
    );
    let shared = [("report.css", report::STYLE), ("report.js", report::SCRIPT)];
    own.into_iter().chain(shared).find(|file| file.0 == name).map(|file| file.1)
}
