//! Measures the staged and smooth methods on epidemics simulated person by person.

#[path = "../tests/ode/people.rs"]
mod people;

use undercount_ode::Model;

fn main() {
    let runs = std::env::args().nth(1).and_then(|runs| runs.parse().ok()).unwrap_or(100);
    println!(
        "| Epidemic | Error | Coverage | Last year | Infections | Width | `smooth`: error | Coverage |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- | --- |");
    let percent = |share: f64| format!("{:.0}%", 100.0 * share);
    for epidemic in &people::EPIDEMICS {
        let [staged, smooth] =
            [Model::staged(), Model::smooth()].map(|model| epidemic.score(&model, runs));
        let own = [staged.error, staged.coverage, staged.last_coverage, staged.infections_coverage]
            .map(percent)
            .join(" | ");
        let other = [smooth.error, smooth.coverage].map(percent).join(" | ");
        println!("| {} | {own} | {:.1} | {other} |", epidemic.name, staged.width);
    }
}
