//! Any system of ODEs, solved year by year.

use crate::Error;
use nalgebra::allocator::Allocator;
use nalgebra::{Const, DefaultAllocator, Dim, Dyn, OVector, U1};
use ode_solvers::{Dopri5, OutputType};

/// States up to this long stay on the stack, which is several times faster.
const SMALL: usize = 12;
const TOLERANCE: f64 = 1e-8;
const MOST_STEPS: u32 = 2_000;

/// A system of ODEs with parameters. Time is in years from 0.
pub trait System {
    /// The state at time 0.
    fn start(&self, parameters: &[f64]) -> Vec<f64>;

    /// Fills `change` with the state's rate of change. It may jump at any whole year.
    fn derivative(&self, time: f64, state: &[f64], parameters: &[f64], change: &mut [f64]);

    /// What a year would show, from the states at its start and its end.
    fn observe(&self, before: &[f64], after: &[f64]) -> Vec<f64>;
}

/// The states at times 0, 1, …, `years`.
///
/// # Errors
/// If the system is too stiff, or its state is not finite.
pub fn solve(
    system: &dyn System,
    parameters: &[f64],
    years: usize,
) -> Result<Vec<Vec<f64>>, Error> {
    let states: Vec<_> = trajectory(system, parameters).take(years.saturating_add(1)).collect();
    if states.len() > years { Ok(states) } else { Err(Error::Unsolvable) }
}

/// The state at each whole year, for as long as the solver succeeds.
pub(crate) fn trajectory(
    system: &dyn System,
    parameters: &[f64],
) -> impl Iterator<Item = Vec<f64>> {
    let mut last: Option<Vec<f64>> = None;
    (-1..).map_while(move |year| {
        let state = match &last {
            None => system.start(parameters),
            Some(state) => {
                let year = Year { system, parameters, start: f64::from(year), length: state.len() };
                match state.len() {
                    0..=SMALL => year.advance(Const::<SMALL>, state)?,
                    length => year.advance(Dyn(length), state)?,
                }
            }
        };
        last = Some(state.clone());
        state.iter().all(|value| value.is_finite()).then_some(state)
    })
}

/// One year of a system, on a clock that starts at 0. Restarting yearly puts a true step on every
/// output time, where the solver's dense output can extrapolate.
struct Year<'a> {
    system: &'a dyn System,
    parameters: &'a [f64],
    start: f64,
    length: usize,
}

impl Year<'_> {
    fn advance<D: Dim>(self, size: D, state: &[f64]) -> Option<Vec<f64>>
    where
        DefaultAllocator: Allocator<D>,
    {
        let length = self.length;
        let padded = OVector::<f64, D>::from_fn_generic(size, U1, |i, _| {
            state.get(i).copied().unwrap_or(0.0)
        });
        // After the tolerances come Hairer's step controls, then the longest and the first step.
        let mut solver = Dopri5::from_param(
            self,
            0.0,
            1.0,
            1.0,
            padded,
            TOLERANCE,
            1e-3 * TOLERANCE,
            0.9,
            0.04,
            0.2,
            10.0,
            1.0,
            0.25,
            MOST_STEPS,
            MOST_STEPS,
            OutputType::Sparse,
        );
        solver.integrate().ok()?;
        let reached = (solver.x_out().last()? - 1.0).abs() < 1e-9;
        Some(solver.y_out().last().filter(|_| reached)?.as_slice()[..length].to_vec())
    }
}

impl<D: Dim> ode_solvers::System<f64, OVector<f64, D>> for Year<'_>
where
    DefaultAllocator: Allocator<D>,
{
    fn system(&self, time: f64, state: &OVector<f64, D>, change: &mut OVector<f64, D>) {
        // Staying inside the year keeps a jump at either end out of it.
        let time = self.start + time.clamp(1e-12, 1.0 - 1e-12);
        change.fill(0.0);
        let change = &mut change.as_mut_slice()[..self.length];
        self.system.derivative(time, &state.as_slice()[..self.length], self.parameters, change);
    }
}
