//! Measures how often the smooth fit's 95% intervals hold the true number of undiagnosed.

#[path = "../tests/ode/study.rs"]
mod study;
#[path = "../tests/ode/truth.rs"]
mod truth;

const RUNS: u64 = 200;

fn main() {
    println!(
        "| Epidemic | Coverage | Bias | Coverage, last year | Bias, last year |\n| --- | --- | \
         --- | --- | --- |"
    );
    for epidemic in &truth::EPIDEMICS {
        let [all, bias, last, last_bias] =
            study::coverage(epidemic, RUNS).map(|share| 100.0 * share);
        println!("| {} | {all:.1}% | {bias:+.1}% | {last:.1}% | {last_bias:+.1}% |", epidemic.name);
    }
}
