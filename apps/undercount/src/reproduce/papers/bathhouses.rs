//! Faissol et al. (2007).

use super::{Problem, Sheet, bundled};
use undercount_transmission::{Model, Scenario, Venue};
use undercount_transmission_cli::paper_figures;

const RISK: &str = "hiv.per_act_risk";
const EFFECTIVENESS: &str = "hiv.condom_effectiveness";
const SYPHILIS: &str = "syphilis.prevalence";
const CONDOM_USE: &str = "groups.patrons.condom_use";

type Changes = &'static [(&'static str, f64)];

const ROWS: [(&str, Changes); 6] = [
    ("Best case", &[(RISK, 0.005), (EFFECTIVENESS, 0.95), (SYPHILIS, 0.001)]),
    ("Per-act risk 0.005", &[(RISK, 0.005)]),
    ("Condoms 95% effective", &[(EFFECTIVENESS, 0.95)]),
    ("Base case", &[]),
    ("Per-act risk 0.03", &[(RISK, 0.03)]),
    ("Worst case", &[(RISK, 0.03), (SYPHILIS, 0.05), ("syphilis.multiplier", 15.0)]),
];
const COLUMNS: [(Venue, Changes); 5] = [
    (Venue::Closed, &[]),
    (Venue::Open, &[]),
    (Venue::Closed, &[("closure.act_reduction", 0.5)]),
    (Venue::Closed, &[(CONDOM_USE, 0.8)]),
    (Venue::Open, &[(CONDOM_USE, 0.8)]),
];

pub(super) fn compute(sheet: &mut Sheet) -> Result<(), Problem> {
    let (model, base) = (Model::new(), Scenario::from_toml(&bundled("bathhouse")?.text()?)?);
    for (label, inputs) in ROWS {
        let cells = COLUMNS.iter().map(|(venue, policy)| {
            Ok(model.evaluate(&base.with_all(&[inputs, policy].concat())?, *venue)?.attack_rate)
        });
        sheet.put("attack-rate", label, cells.collect::<Result<Vec<_>, Problem>>()?);
    }
    let found = model.compare(&base)?;
    let shares = [
        ("Patrons' acts with patrons, open", Some(found.open.groups[0].mixing[0])),
        ("Others' acts with patrons, open", Some(found.open.groups[1].mixing[0])),
        ("Patrons' acts with patrons, closed", Some(found.closed.groups[0].mixing[0])),
        ("Break-even reduction in acts", found.break_even_reduction),
        ("Equivalent change in condom use", found.equivalent_condom_change.map(f64::abs)),
    ];
    sheet.put_each("text", shares.map(|(label, share)| (label, share.map(|share| 100.0 * share))));
    sheet.figures.extend(paper_figures(&model, &base));
    Ok(())
}
