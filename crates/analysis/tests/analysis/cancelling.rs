//! Progress is heard, and a cancelled run stops. Work is counted, not timed.

use crate::{bundled, set, text};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use undercount_analysis::{Cancel, Problem, Watch, ode, removal, simulate, transmission};

/// Cancels once it has heard of `patience` steps.
#[derive(Default)]
struct Impatient {
    patience: u64,
    promised: AtomicU64,
    heard: AtomicU64,
    cancel: Cancel,
}

impl Watch for Impatient {
    fn begin(&self, _task: &'static str, steps: u64) {
        self.promised.fetch_add(steps, Relaxed);
    }

    fn advance(&self, steps: u64) {
        if self.heard.fetch_add(steps, Relaxed) + steps > self.patience {
            self.cancel.cancel();
        }
    }

    fn cancel_handle(&self) -> Cancel {
        self.cancel.clone()
    }
}

/// Each job, with `size` in place of its length.
fn run(job: usize, size: u64, watch: &Impatient) -> Result<(), Problem> {
    let custom = removal::Custom::new();
    match job {
        0 => removal::run(
            &bundled("taipei"),
            &set(&format!("engine = 'gibbs'\niterations = {size}\nthin = {}", size / 10)),
            &custom,
            watch,
        )
        .map(drop),
        1 => simulate::run(
            &Vec::<undercount_analysis::data::Source>::new(),
            &set(&format!("sizes = [200, 250]\ncapture = 0.2\ndata_sets = {size}")),
            &custom,
            watch,
        )
        .map(drop),
        _ => transmission::run(
            &bundled("bathhouse"),
            &set(&format!("samples = {size}")),
            &transmission::Custom::new(),
            watch,
        )
        .map(drop),
    }
}

#[test]
fn progress_adds_up_to_what_was_promised() {
    for job in 0..3 {
        let watch = Impatient { patience: u64::MAX, ..Impatient::default() };
        run(job, 20, &watch).unwrap();
        assert!(watch.promised.load(Relaxed) >= 20);
        assert_eq!(watch.heard.into_inner(), watch.promised.into_inner(), "job {job}");
    }
}

#[test]
fn a_cancelled_run_leaves_its_steps_undone() {
    for job in 0..3 {
        let watch = Impatient { patience: 5, ..Impatient::default() };
        assert_eq!(run(job, 10_000_000, &watch).unwrap_err().code(), "cancelled");
        assert!(watch.heard.into_inner() < 100_000, "job {job}");
    }
}

/// A part that cancels the run when it is first used, and counts its uses.
#[derive(Default)]
struct Tripwire {
    cancel: Cancel,
    is_armed: bool,
    uses: AtomicU64,
}

impl Tripwire {
    fn trip(&self) {
        self.uses.fetch_add(1, Relaxed);
        if self.is_armed {
            self.cancel.cancel();
        }
    }
}

impl removal::model::SizePrior for Tripwire {
    fn ln_weight(&self, size: f64) -> f64 {
        self.trip();
        -size.ln_1p()
    }
}

impl ode::model::Loss for Tripwire {
    fn residual(&self, observed: f64, expected: f64) -> f64 {
        self.trip();
        observed.sqrt() - expected.sqrt()
    }
}

#[test]
fn one_long_fit_stops_part_way() {
    let rounds = (1..=12).fold("period,tested,positive\n".to_owned(), |rows, i| {
        rows + &format!("{i},900,{}\n", 40 + i)
    });
    type Fit<'a> = &'a dyn Fn(&Arc<Tripwire>) -> bool;
    let fits: [Fit<'_>; 2] = [
        &|wire| {
            removal::run(
                &text("in.csv", &rounds),
                &set(""),
                &removal::Custom::new().with_size_prior("wire", wire.clone()),
                &wire.cancel,
            )
            .is_ok()
        },
        &|wire| {
            ode::run(
                &bundled("taiwan"),
                &set("sensitivity = false"),
                &ode::Custom::new().with_loss("wire", wire.clone()),
                &wire.cancel,
            )
            .is_ok()
        },
    ];
    for fit in fits {
        let [whole, cut] = [false, true].map(|is_armed| {
            let wire = Arc::new(Tripwire { is_armed, ..Tripwire::default() });
            assert_eq!(fit(&wire), !is_armed);
            wire.uses.load(Relaxed)
        });
        assert!(10 * cut < whole, "{cut} of {whole}");
    }
}
