//! Runs jobs off the server's thread, a few at a time, for as long as someone is waiting.

use rayon::ThreadPoolBuilder;
use std::sync::Arc;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use undercount_app::{Cancel, Refusal};

/// Enough for a run, a download and two runs that are being cancelled.
const MOST_JOBS: usize = 4;
/// The models are tested on a main thread, whose stack is about this large.
pub(crate) const STACK_BYTES: usize = 8 << 20;

/// The places in which jobs run.
#[derive(Clone)]
pub(crate) struct Slots(Arc<Semaphore>);

/// A place that is given back when its job ends.
pub(crate) struct Slot(OwnedSemaphorePermit);

/// Cancels a job when it is dropped, as it is when the browser hangs up.
#[derive(Default)]
pub(crate) struct Waiting(pub(crate) Cancel);

impl Drop for Waiting {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Slots {
    pub(crate) fn new() -> Self {
        Self(Arc::new(Semaphore::new(MOST_JOBS)))
    }

    pub(crate) fn take(&self) -> Result<Slot, Refusal> {
        self.0.clone().try_acquire_owned().map(Slot).map_err(|_| {
            let message = format!(
                "{MOST_JOBS} jobs are running, which is the limit; wait for one, or cancel it"
            );
            Refusal::new("busy", message)
        })
    }
}

impl Slot {
    /// Starts `work` at once.
    pub(crate) fn run<T: Send + 'static>(
        self,
        work: impl FnOnce() -> Result<T, Refusal> + Send + 'static,
    ) -> impl Future<Output = Result<T, Refusal>> {
        let task = tokio::task::spawn_blocking(move || {
            let _held = self.0;
            // In a shared pool, a small job would queue behind all of a large one's tasks.
            match ThreadPoolBuilder::new().stack_size(STACK_BYTES).build() {
                Ok(pool) => pool.install(work),
                Err(_) => work(),
            }
        });
        async {
            task.await.unwrap_or_else(|_| {
                let message = "the job failed through a bug in undercount; please report it";
                Err(Refusal::new("bug", message))
            })
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::{RwLock, mpsc};

    #[test]
    fn a_job_is_not_held_up_by_one_that_fills_every_thread() {
        let (slots, runtime) =
            (Slots::new(), tokio::runtime::Builder::new_current_thread().build().unwrap());
        let (gate, (started, has_started)) = (Arc::new(RwLock::new(())), mpsc::channel());
        let (closed, own) = (gate.write().unwrap(), gate.clone());
        let _entered = runtime.enter();
        let large = slots.take().ok().unwrap().run(move || {
            rayon::broadcast(|_| drop((started.send(()), own.read())));
            Ok(())
        });
        has_started.recv().unwrap();
        let small = slots.take().ok().unwrap().run(|| Ok(rayon::broadcast(|_| ()).len()));
        assert!(runtime.block_on(small).is_ok_and(|threads| threads > 0));
        drop(closed);
        assert!(runtime.block_on(large).is_ok());
    }

    #[test]
    fn a_job_that_panics_is_refused_and_gives_back_its_place() {
        let (slots, runtime) =
            (Slots::new(), tokio::runtime::Builder::new_current_thread().build().unwrap());
        for _ in 0..=MOST_JOBS {
            let slot = slots.take().ok().unwrap();
            let result = runtime.block_on(async { slot.run::<()>(|| panic!("a bug")).await });
            assert_eq!(result.err().unwrap().code(), "bug");
        }
    }
}
