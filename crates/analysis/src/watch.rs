//! Hearing how a run is going, and cancelling it.

use crate::Problem;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Whoever is waiting for a run. Its methods may be called from several threads at once.
pub trait Watch: Sync {
    /// A task of this many steps begins.
    fn begin(&self, _task: &'static str, _steps: u64) {}

    /// This many more of its steps are done.
    fn advance(&self, _steps: u64) {}

    /// The task is over.
    fn finish(&self) {}

    /// The handle that cancels the run. By default nobody holds one.
    fn cancel_handle(&self) -> Cancel {
        Cancel::new()
    }
}

/// Hears nothing, and never cancels.
#[derive(Debug, Clone, Copy, Default)]
pub struct Unwatched;

impl Watch for Unwatched {}

/// Cancels the runs that it watches, from any thread. Its clones share one state.
#[derive(Debug, Clone, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Not yet cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the runs end within a fraction of a second, with the problem `cancelled`.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// The state, as the readers and the models take it.
    pub(crate) fn flag(&self) -> Arc<AtomicBool> {
        self.0.clone()
    }

    pub(crate) fn check(&self) -> Result<(), Problem> {
        match self.is_cancelled() {
            true => Err(Problem::new("cancelled", "the run was cancelled")),
            false => Ok(()),
        }
    }

    /// Runs `work`. Once cancelled, neither its result nor its error means anything.
    pub(crate) fn guard<T>(&self, work: impl FnOnce() -> Result<T, Problem>) -> Result<T, Problem> {
        self.check()?;
        let result = work();
        self.check().and(result)
    }
}

impl Watch for Cancel {
    fn cancel_handle(&self) -> Cancel {
        self.clone()
    }
}

/// A pointer to a watch is one too.
macro_rules! forward_watch {
    ($($pointer:ty),*) => {$(
        impl<W: Watch + Send + ?Sized> Watch for $pointer {
            fn begin(&self, task: &'static str, steps: u64) {
                W::begin(self, task, steps);
            }

            fn advance(&self, steps: u64) {
                W::advance(self, steps);
            }

            fn finish(&self) {
                W::finish(self);
            }

            fn cancel_handle(&self) -> Cancel {
                W::cancel_handle(self)
            }
        }
    )*};
}

forward_watch!(&W, Box<W>, Arc<W>);
