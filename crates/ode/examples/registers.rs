//! Measures the staged method on registers that break its model. With `list`, it prints the bundled one.

#[path = "../tests/ode/country.rs"]
mod country;
#[path = "../tests/ode/scores.rs"]
mod scores;

use country::{COUNTRIES, Country, USUAL};
use scores::{Score, Told, scores};

fn print_list() {
    let month = |time: f64| format!("{}-{:02}", time as i32, 1 + (12.0 * time.fract()) as i32);
    let word = |is: bool| if is { "yes" } else { "no" };
    let mut cases = Country { size: 0.2, from: 1983, ..USUAL }.simulate(1).cases;
    cases.sort_by(|a, b| a.diagnosed.total_cmp(&b.diagnosed));
    println!("diagnosis_date,aids_date,cd4,age,born_abroad,arrival_date,recent");
    for case in cases {
        let cells = [
            Some(month(case.diagnosed)),
            case.aids.map(month),
            case.cd4.map(|count| format!("{count:.0}")),
            Some(case.age.floor().to_string()),
            case.born_abroad.map(|is| word(is).into()),
            case.arrived.map(|time| time.floor().to_string()),
            (case.diagnosed >= 2005.0).then(|| word(case.is_recent).into()),
        ];
        println!("{}", cells.map(Option::unwrap_or_default).join(","));
    }
}

fn cell(score: Score) -> String {
    format!(
        "{:+.0}%, {:.0}%, {:.0}%",
        100.0 * score.bias,
        100.0 * score.error,
        100.0 * score.coverage
    )
}

fn main() {
    let argument = std::env::args().nth(1).unwrap_or_default();
    if argument == "list" {
        return print_list();
    }
    println!(
        "| Register | Undiagnosed | Width | Infections | Ratios | With the table alone | With \
         the table and a share |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    for country in &COUNTRIES {
        let score = |told| scores(country, told, argument.parse().unwrap_or(20));
        let [hidden, new, ratios @ ..] = score(Told::Everything);
        let ratios = ratios.map(|own| format!("{:.0}%", 100.0 * own.coverage)).join(", ");
        let [table, share] =
            [Told::TheTable, Told::TheTableAndShare].map(|told| cell(score(told)[0]));
        println!(
            "| {} | {} | {:.1} | {} | {ratios} | {table} | {share} |",
            country.name,
            cell(hidden),
            hidden.width.exp(),
            cell(new)
        );
    }
}
