//! A team's own priors, streams, loss and solver under the staged method.

use crate::assert_near;
use crate::people::{Epidemic, NATIONAL, series};
use undercount_ode::argmin::core::Executor;
use undercount_ode::argmin::solver::gaussnewton::GaussNewton;
use undercount_ode::*;

fn recent() -> Series {
    series(&Epidemic { from: 2013, ..NATIONAL }.simulate(6))
}

fn last(model: Result<Model, Error>) -> YearFit {
    model.unwrap().fit(&recent()).unwrap().years.pop().unwrap()
}

struct Own<F>(F);

impl<F: Fn(&Curve) -> Vec<Belief> + Send + Sync> CurvePrior for Own<F> {
    fn beliefs(&self, curve: &Curve) -> Vec<Belief> {
        self.0(curve)
    }
}

struct Told(fn(&Trajectory<'_>) -> Observation);

impl Stream for Told {
    fn name(&self) -> &str {
        "told"
    }

    fn observations(&self, trajectory: &Trajectory<'_>) -> Vec<Observation> {
        vec![self.0(trajectory)]
    }
}

#[test]
fn our_prior_as_a_teams_changes_nothing_and_a_firm_one_prevails() {
    let with = |prior| Model::staged().with_prior(CurveName::Infections, prior);
    assert_eq!(last(with(UsualPrior)), last(Ok(Model::staged())));
    let halving = Own(|curve: &Curve| {
        let halves = Belief::normal(curve.at(2022) - curve.at(2020), 0.5_f64.ln(), 0.001);
        [UsualPrior.beliefs(curve), vec![halves]].concat()
    });
    let fit =
        Model::staged().with_prior(CurveName::Infections, halving).unwrap().fit(&recent()).unwrap();
    assert_near(fit.years[9].infections.estimate / fit.years[7].infections.estimate, 0.5, 0.01);
}

#[test]
fn a_precise_stream_prevails_whether_it_is_of_a_stock_or_a_flow() {
    let stock =
        Told(|path| Observation::normal(4_000.0, 1.0, [path.undiagnosed(2022)], |[people]| people));
    assert_near(last(Model::staged().with_stream(stock)).undiagnosed.estimate, 4_000.0, 0.001);
    let flow = Told(|path| Observation::count(600_000.0, path.infections(2022) * 1_000.0));
    assert_near(last(Model::staged().with_stream(flow)).infections.estimate, 600.0, 0.005);
}

#[test]
fn parts_that_make_no_sense_are_refused_and_other_years_are_owned_up_to() {
    let refused =
        |model: Result<Model, Error>| model.and_then(|model| model.fit(&recent())).is_err();
    let no_sd = Own(|curve: &Curve| vec![Belief::normal(curve.at(2020), 0.0, 0.0)]);
    assert!(refused(Model::staged().with_prior(CurveName::Detection, no_sd)));
    assert!(refused(Model::staged().with_prior(CurveName::StageRatio(7), UsualPrior)));
    assert!(refused(Model::smooth().with_prior(CurveName::Detection, UsualPrior)));
    assert!(refused(
        Model::staged().with_stream(Told(|path| Observation::count(-1.0, path.late(2020))))
    ));
    let later = Model::staged().with_stream(Told(|path| Observation::count(9.0, path.late(2030))));
    assert!(later.unwrap().fit(&recent()).unwrap().warnings.contains(&Warning::LeftOut(1)));
}

struct Anscombe;

impl Loss for Anscombe {
    fn residual(&self, observed: f64, expected: f64) -> f64 {
        2.0 * ((observed + 0.375).sqrt() - (expected + 0.375).sqrt())
    }
}

#[test]
fn a_loss_that_is_like_ours_at_large_counts_gives_a_like_fit() {
    let [usual, other] =
        [Ok(Model::staged()), Model::staged().with_loss(Anscombe)].map(|own| last(own).undiagnosed);
    assert_ne!(usual, other);
    assert_near(other.estimate, usual.estimate, 0.01);
    assert_near(other.upper, usual.upper, 0.01);
}

#[test]
fn argmins_gauss_newton_finds_the_fit_that_our_solver_does() {
    let model = Model::staged().with_solver(|objective, start| {
        let solver = GaussNewton::new().with_gamma(0.5)?;
        let run =
            Executor::new(objective, solver).configure(|state| state.param(start).max_iters(15));
        Ok(run.run()?.state.best_param.unwrap())
    });
    let [usual, other] = [Ok(Model::staged()), model].map(|own| last(own).undiagnosed);
    assert_ne!(usual, other);
    assert_near(other.estimate, usual.estimate, 0.01);
    let idle = Model::staged().with_solver(|_, start| Ok(start)).unwrap();
    assert!(idle.fit(&recent()).unwrap().warnings.contains(&Warning::NotConverged));
}
