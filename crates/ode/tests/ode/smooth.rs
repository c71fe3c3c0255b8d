use crate::assert_near;
use crate::study::coverage;
use crate::truth::{EPIDEMICS, FIRST_YEAR};
use rand::{RngExt, SeedableRng};
use undercount_ode::{Model, Record, Series, Stage, Warning};

#[test]
fn intervals_cover_the_truth() {
    let mean = EPIDEMICS.iter().map(|epidemic| coverage(epidemic, 12)[0]).sum::<f64>() / 5.0;
    assert!((0.90..=0.99).contains(&mean), "{mean}");
}

#[test]
fn recovers_noise_free_epidemics_across_a_missing_year_from_either_kind_of_table() {
    for epidemic in &EPIDEMICS[..3] {
        let (truth, mut totals) = (epidemic.truth(), [0.0; 2]);
        let rows = truth.iter().zip(FIRST_YEAR..).map(|(row, year)| {
            totals = [totals[0] + row[1], totals[1] + row[2]];
            (Record::yearly(year, row[1], row[2]), Record::cumulative(year, totals[0], totals[1]))
        });
        let (yearly, cumulative): (Vec<_>, Vec<_>) = rows.unzip();
        for mut records in [yearly, cumulative] {
            records.remove(9);
            let fit = Model::smooth().fit(&Series::new(records).unwrap()).unwrap();
            assert_eq!((fit.years.len(), fit.years[9].early.observed), (truth.len(), None));
            fit.years
                .iter()
                .zip(&truth)
                .for_each(|(year, truth)| assert_near(year.undiagnosed.estimate, truth[0], 0.1));
        }
    }
}

#[test]
fn general_stages_and_a_large_population_change_nothing() {
    let series = EPIDEMICS[0].observe(&EPIDEMICS[0].truth(), 3);
    let last = |model: Model| model.fit(&series).unwrap().years[22].undiagnosed.estimate;
    let stages = [1.0, 0.0, 0.0].map(|share| Stage::new(0.252, share)).to_vec();
    assert_near(
        last(Model::smooth().with_stages(stages).unwrap().with_population(1e11, 0.002).unwrap()),
        last(Model::smooth()),
        1e-3,
    );
}

#[test]
fn a_sawtooth_is_a_poor_fit() {
    let saw: Vec<_> = (0..16).map(|i| if i % 2 == 0 { 900.0 } else { 200.0 }).collect();
    let fit = Model::smooth().fit(&Series::from_counts(2000, &saw, &[80.0; 16]).unwrap()).unwrap();
    assert!(fit.warnings.iter().any(|warning| matches!(warning, Warning::PoorFit(_))));
}

#[test]
fn any_counts_give_finite_ordered_intervals() {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(5);
    for case in 0..std::env::var("UNDERCOUNT_CASES").map_or(16, |cases| cases.parse().unwrap()) {
        let years = rng.random_range(5..16);
        let [mut early, late] = [(); 2].map(|()| {
            let (level, slope, noise) = (
                rng.random_range(-3.0..12.0),
                rng.random_range(-0.4..0.4),
                rng.random_range(0.0..2.0),
            );
            (0..years)
                .map(|t| {
                    f64::exp(level + slope * f64::from(t) + noise * rng.random::<f64>()).floor()
                })
                .collect::<Vec<_>>()
        });
        early[2] += 1.0;
        let solution = Model::smooth().solve(&Series::from_counts(2000, &early, &late).unwrap());
        let fit = solution
            .and_then(|solution| solution.project(2030))
            .unwrap_or_else(|error| panic!("{error}: {early:?} {late:?}"));
        for year in &fit.years {
            for value in [
                year.undiagnosed,
                year.infections,
                year.share_diagnosed,
                year.detection_rate,
                year.diagnoses.fitted,
                year.cumulative.fitted,
            ] {
                assert!(
                    0.0 <= value.lower
                        && value.lower <= value.estimate
                        && value.estimate <= value.upper
                        && value.upper.is_finite(),
                    "case {case}: {year:?}"
                );
            }
        }
    }
}
