//! Runs an analysis on bytes in memory, as a service would on an upload, and takes its page.

use undercount_analysis::data::Source;
use undercount_analysis::removal::{self, Custom, Settings};
use undercount_analysis::{Cancel, Problem, Spelling};

fn main() -> Result<(), Problem> {
    let upload = "year,tested,positive\n2021,310,22\n2022,290,19\n2023,335,20\n";
    let source = Source::from_bytes("upload.csv", upload.into());
    let mut settings = Settings::default();
    settings.model.group_size = Some((2_000.0, 4_000.0));

    // Hand a clone to another thread, and its `cancel()` ends the run.
    let cancel = Cancel::new();
    let analysis = removal::run(&source, &settings, &Custom::new(), &cancel)?;
    let analysis = analysis.spelled(Spelling::Words);

    for warning in analysis.warnings() {
        println!("{}: {}", warning.code, warning.message);
    }
    println!("{}", analysis.json()["groups"][0]["rounds"][2]["infected"]["median"]);
    println!("The page has {} bytes.", analysis.page().len());
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
