//! A progress bar that shows only on a terminal, and only after a second.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use undercount_analysis::Watch;

/// A bar on standard error. It is cleared when dropped. As a [`Watch`] it shows each task in turn.
#[derive(Debug)]
pub struct Progress {
    bar: ProgressBar,
    started: Instant,
    is_shown: AtomicBool,
    pub(crate) most_rows: usize,
}

impl Progress {
    /// A bar for `total` steps of work.
    pub fn new(label: &'static str, total: u64) -> Self {
        let bar = ProgressBar::with_draw_target(Some(total), ProgressDrawTarget::hidden())
            .with_message(label);
        Self {
            bar,
            started: Instant::now(),
            is_shown: AtomicBool::new(false),
            most_rows: usize::MAX,
        }
    }

    /// Records that `steps` more are done.
    pub fn advance(&self, steps: u64) {
        if self.started.elapsed() > Duration::from_secs(1)
            && !self.is_shown.swap(true, Ordering::Relaxed)
        {
            let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}%, {eta} left");
            self.bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(steps);
    }

    /// Clears the bar.
    pub fn finish(&self) {
        self.bar.finish_and_clear();
    }
}

impl Default for Progress {
    /// A bar that waits to be told of a task.
    fn default() -> Self {
        Self::new("", 0)
    }
}

impl Watch for Progress {
    fn begin(&self, task: &'static str, steps: u64) {
        self.bar.set_length(steps);
        self.bar.set_message(task);
        self.bar.reset();
    }

    fn advance(&self, steps: u64) {
        Self::advance(self, steps);
    }

    fn finish(&self) {
        Self::finish(self);
    }

    fn most_rows(&self) -> usize {
        self.most_rows
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.finish();
    }
}
