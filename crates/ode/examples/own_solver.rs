//! Watches our solver with an argmin observer, then swaps in argmin's Gauss-Newton.

use undercount_ode::argmin::core::observers::{Observe, ObserverMode};
use undercount_ode::argmin::core::{Error, Executor, KV};
use undercount_ode::argmin::solver::gaussnewton::GaussNewton;
use undercount_ode::nalgebra::DVector;
use undercount_ode::{LevenbergMarquardt, Objective, Search, Squares, System};

/// A count that grows at a constant rate. The parameters are the log of its start, and the rate.
struct Growth;

impl System for Growth {
    fn start(&self, parameters: &[f64]) -> Vec<f64> {
        vec![parameters[0].exp()]
    }

    fn derivative(&self, _time: f64, state: &[f64], parameters: &[f64], change: &mut [f64]) {
        change[0] = parameters[1] * state[0];
    }

    fn observe(&self, _before: &[f64], after: &[f64]) -> Vec<f64> {
        after.to_vec()
    }
}

struct Printer;

impl Observe<Search> for Printer {
    fn observe_iter(&mut self, state: &Search, _notes: &KV) -> Result<(), Error> {
        println!("step {}: sum of squares {:.3}", state.iter, state.cost);
        Ok(())
    }
}

fn main() -> Result<(), Error> {
    let counts = [61.0, 74.0, 92.0, 110.0, 137.0].map(|count| vec![Some(count)]);
    let start = DVector::from_vec(vec![4.0, 0.1]);
    let objective = || Objective::new(&Growth, &Squares, &counts, start.as_slice());
    let configure = |state: Search| state.param(start.clone()).max_iters(50);

    let ours = Executor::new(objective()?, LevenbergMarquardt::new()).configure(configure);
    let ours = ours.add_observer(Printer, ObserverMode::Always).run()?.state;
    let theirs = Executor::new(objective()?, GaussNewton::new()).configure(configure).run()?.state;
    println!("rates: {:?}", [ours, theirs].map(|end| end.best_param.map(|best| best[1])));
    Ok(())
}
