//! The diagnosis model in the Taiwan report (Hsieh et al. 2002, section 3).

use super::{Problem, Sheet, bundled, taiwan_surveys};
use undercount_cli::data::{Counts, ReadOptions, read_diagnoses};
use undercount_cli::report::{Axis, Figure, Layer};
use undercount_ode::{Model, Rates, Record, Series, State, closed_form};

const FIRST: i32 = 1993;
const LAST_PROJECTED: i32 = 2002;
const DIAGNOSES_BY_2001: f64 = 3_595.0;
/// The progression rate under which the printed Table 3 follows from the printed parameters.
const IMPLIED_PROGRESSION: f64 = 0.087;

pub(super) fn compute(sheet: &mut Sheet) -> Result<(), Problem> {
    let rates = [
        ("Diagnosis to AIDS", 1.0 / 11.90),
        ("Death with AIDS", 1.0 / 5.45),
        ("Infection to AIDS", 1.0 / 12.20),
    ];
    sheet.put_each("rates", rates);
    let observed = observed()?;
    for (year, around) in (FIRST + 1..).zip(observed.windows(3)) {
        sheet.put(
            "differences",
            &year.to_string(),
            [(around[2].early - around[0].early) / 2.0, (around[2].late - around[0].late) / 2.0],
        );
    }

    let records = (FIRST..).zip(&observed).map(|(year, state)| {
        Record::cumulative(year, state.early, state.late).with_living(state.living.map(Some))
    });
    let solution = Model::constant().solve(&Series::new(records.collect())?)?;
    let fit = solution.project(LAST_PROJECTED)?;
    let found = fit.parameters.as_ref().ok_or("the constant method gave no parameters")?;
    let (infection, detection, undiagnosed) =
        (found.infection.estimate, found.detection.estimate, found.initial_undiagnosed.estimate);
    sheet.put_each(
        "parameters",
        [
            ("Detection rate", detection),
            ("kX0", detection * undiagnosed),
            ("Growth rate", found.growth.estimate),
            ("Undiagnosed in 1993", undiagnosed),
            ("Infection rate", infection),
            ("Years to detection", found.time_to_detection.estimate),
        ],
    );
    sheet.put("parameters", "R0", [found.r0.map(|r0| r0.estimate)]);

    let ours = path(observed[0], &Rates::default(), [infection, detection, undiagnosed]);
    let mut implied = Rates::default();
    implied.progression = IMPLIED_PROGRESSION;
    let printed = path(
        observed[0],
        &implied,
        ["Infection rate", "Detection rate", "Undiagnosed in 1993"]
            .map(|row| sheet.printed("parameters", row, 0)),
    );
    for (year, printed) in fit.years.iter().zip(&printed) {
        let label = year.year.to_string();
        sheet.put(
            "projection",
            &label,
            [year.undiagnosed.estimate, year.cumulative.fitted.estimate],
        );
        sheet.put(
            "projection-arithmetic",
            &label,
            [printed.undiagnosed, printed.early + printed.late],
        );
    }

    let (last, next) = (observed[observed.len() - 1], &fit.years[observed.len()]);
    sheet.put_each(
        "text",
        [
            (
                "Infected over known without AIDS in 2000",
                Some(1.0 + fit.years[observed.len() - 1].undiagnosed.estimate / last.living[0]),
            ),
            ("Year of the 10,000th diagnosis", solution.passing(10_000.0)?.year.map(f64::from)),
            (
                "Percent error against the 3,595 of 2001",
                Some(100.0 * (next.cumulative.fitted.estimate / DIAGNOSES_BY_2001 - 1.0)),
            ),
            ("Percent diagnosed late", Some(100.0 * last.late / (last.early + last.late))),
        ],
    );
    sheet.figures.extend(figures(&observed, &ours, &printed));
    taiwan_surveys::compute(sheet)
}

/// The report's Table 1, from 1993.
fn observed() -> Result<Vec<State>, Problem> {
    let years = read_diagnoses(&bundled("taiwan")?, &ReadOptions::default())?.groups.remove(0).rows;
    let states = years.into_iter().filter(|row| row.year >= FIRST).map(|row| {
        let Counts::Cumulative(early, late) = row.counts else {
            return Err("the bundled counts are not cumulative".into());
        };
        let mut state = State::default();
        (state.early, state.late, state.living) =
            (early, late, row.living.map(|people| people.unwrap_or(0.0)));
        Ok(state)
    });
    states.collect()
}

fn path(
    mut start: State,
    rates: &Rates,
    [infection, detection, undiagnosed]: [f64; 3],
) -> Vec<State> {
    start.undiagnosed = undiagnosed;
    (0..=LAST_PROJECTED - FIRST)
        .map(|time| closed_form(rates, infection, detection, &start, f64::from(time)))
        .collect()
}

fn figures(observed: &[State], ours: &[State], printed: &[State]) -> Vec<Figure> {
    type Panel = (&'static str, fn(&State) -> f64);
    let panels: [Panel; 5] = [
        ("diagnosed and alive without AIDS, Y", |state| state.living[0]),
        ("cumulative early diagnoses, P", |state| state.early),
        ("alive with AIDS, diagnosed before it, W", |state| state.living[2]),
        ("alive with AIDS, diagnosed late, Z", |state| state.living[1]),
        ("cumulative late diagnoses, M", |state| state.late),
    ];
    let each = (2..).zip(panels).map(|(number, (name, pick))| {
        let points = |states: &[State]| {
            (FIRST..)
                .map(f64::from)
                .zip(states.iter().map(pick))
                .take(observed.len())
                .collect::<Vec<_>>()
        };
        Figure::new(
            format!("Taiwan report, Figure {number}: {name}"),
            Axis::whole("Year"),
            Axis::linear("People").with_zero(),
        )
        .with_all([
            Layer::line("Ours", points(ours)),
            Layer::line("From the printed parameters", points(printed)).series(1).dashed(),
            Layer::points("Observed", points(observed)).series(2),
        ])
    });
    each.collect()
}
