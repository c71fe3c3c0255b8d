//! What a page leads with.

use crate::{set, text};
use undercount_analysis::data::example;
use undercount_analysis::report::{Grade, Report};
use undercount_analysis::{Spelling, Unwatched, removal, transmission};

const SURVEY: &str = "1,400,30,\n2,400,26,41\n3,400,27,38\n";

fn page(groups: &[&str], settings: &str) -> Report {
    let rows =
        groups.iter().flat_map(|group| SURVEY.lines().map(move |row| format!("{group},{row}\n")));
    let table = text(
        "in.csv",
        &format!("group,period,tested,positive,returning\n{}", rows.collect::<String>()),
    );
    let analysis = removal::run(&table, &set(settings), &removal::Custom::new(), &Unwatched);
    analysis.unwrap().spelled(Spelling::Words).report()
}

#[test]
fn a_lone_group_is_named_once_but_in_each_figure_s_file() {
    let report = page(&["Port_0"], "ignore = 'returning'");
    assert_eq!(report.to_html().matches("Port_0").count(), 1);
    assert!(!page(&["pop_0"], "").to_html().contains("pop_0"));
    assert!(
        report
            .figures()
            .all(|(name, figure)| name.contains("port-0") && figure.to_svg().contains("Port_0: "))
    );
}

#[test]
fn several_groups_are_compared_first() {
    let report = page(&["north", "south"], "");
    assert_eq!(report.figures().next().unwrap().0, "01-living-with-hiv-at-the-last-round");
    assert_eq!(
        report.parts.iter().map(|part| part.subject.as_str()).collect::<Vec<_>>(),
        ["north", "south"]
    );
}

#[test]
fn the_verdict_follows_the_gravest_warning() {
    for (settings, grade) in [
        ("", Grade::Sound),
        ("ignore = 'returning'", Grade::Qualified),
        ("size_estimate = [90000, 100000]", Grade::Unsound),
        ("engine = 'gibbs'\niterations = 20", Grade::Unsound),
    ] {
        let settings = &format!("positives = 'new'\n{settings}");
        assert_eq!(page(&["all"], settings).verdict.unwrap().grade, grade, "{settings}");
    }
}

#[test]
fn a_median_that_is_only_the_prior_s_is_no_headline() {
    assert!(
        page(&["all"], "ignore = 'returning'")
            .headlines
            .iter()
            .all(|headline| headline.value.contains(" to "))
    );
    assert!(page(&["all"], "").headlines.iter().all(|headline| !headline.value.contains(" to ")));
}

#[test]
fn a_scenario_s_inputs_are_in_words() {
    let settings = set("years = 2\nsweep = 'hiv.per_act_risk=0.005:0.03:3'\nacts_per_partner = 2");
    let scenario = example("bathhouse").unwrap().source();
    let analysis =
        transmission::run(&scenario, &settings, &transmission::Custom::new(), &Unwatched);
    let page = analysis.unwrap().spelled(Spelling::Words).report().to_fragment();
    assert!(
        page.contains("Risk per act") && !page.contains('_'),
        "{:?}",
        page.split(' ').find(|word| word.contains('_'))
    );
}
