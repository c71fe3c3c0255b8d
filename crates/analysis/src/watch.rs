//! Hearing how a run is going, and cancelling it.

use crate::Problem;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use undercount_data::Viewer;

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

    /// What is to be shown the table once it has been read, with any fault in it marked.
    fn viewer(&self) -> Option<Viewer> {
        None
    }

    /// The most rows that the result's table may have, as in a workbook. A run that would give more
    /// is refused before its work is done.
    fn most_rows(&self) -> usize {
        usize::MAX
    }
}

/// Refuses a result of this many `rows`, if they are too many for the watch.
#[allow(dead_code, reason = "not every model can give many rows")]
pub(crate) fn check_rows(watch: &dyn Watch, rows: usize) -> Result<(), Problem> {
    let message = || {
        format!(
            "the result would have {rows} rows, and a workbook's sheet holds {}",
            watch.most_rows()
        )
    };
    match rows > watch.most_rows() {
        true => Err(Problem::new("too-many-rows", message()).with_hint("write CSV instead")),
        false => Ok(()),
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

            fn viewer(&self) -> Option<Viewer> {
                W::viewer(self)
            }

            fn most_rows(&self) -> usize {
                W::most_rows(self)
            }
        }
    )*};
}

forward_watch!(&W, Box<W>, Arc<W>);
