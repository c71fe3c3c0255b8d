//! What the page shows for a run. It is sent as lines of JSON, each with one of the keys `table`,
//! `progress`, `answer` and `problem`. One of the last two ends it.

use crate::download;
use crate::job::Job;
use crate::refusal::Refusal;
use serde_json::{Value, json};
use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use tokio::sync::mpsc::UnboundedSender;
use undercount_analysis::any::Command;
use undercount_analysis::data::{Contents, Place, Preview, Viewer};
use undercount_analysis::report::Report;
use undercount_analysis::settings::Reading;
use undercount_analysis::{Cancel, Configure, Spelling, Watch};

const BETWEEN_REPORTS: Duration = Duration::from_millis(100);
/// The groups that a pinned result is compared by.
const MOST_COMPARED: usize = 50;

/// Tells the page how a run is going.
pub(crate) struct Reporter {
    lines: UnboundedSender<Value>,
    cancel: Cancel,
    task: Mutex<Task>,
    wants_table: bool,
    has_shown: Arc<AtomicBool>,
}

struct Task {
    name: &'static str,
    done: u64,
    steps: u64,
    reported: Instant,
}

impl Reporter {
    pub(crate) fn new(lines: UnboundedSender<Value>, cancel: Cancel, wants_table: bool) -> Self {
        Self {
            lines,
            cancel,
            wants_table,
            has_shown: Arc::default(),
            task: Mutex::new(Task { name: "", done: 0, steps: 0, reported: Instant::now() }),
        }
    }

    fn send(&self, line: Value) {
        // It fails only when nobody is listening any more.
        drop(self.lines.send(line));
    }
}

impl Watch for Reporter {
    fn begin(&self, name: &'static str, steps: u64) {
        if let Ok(mut task) = self.task.lock() {
            (task.name, task.done, task.steps) = (name, 0, steps);
        }
    }

    fn advance(&self, steps: u64) {
        let Ok(mut task) = self.task.lock() else { return };
        task.done += steps;
        if task.reported.elapsed() >= BETWEEN_REPORTS {
            task.reported = Instant::now();
            self.send(json!({ "progress": { "task": task.name, "done": task.done, "steps": task.steps } }));
        }
    }

    /// The table need not wait for a long fit.
    fn viewer(&self) -> Option<Viewer> {
        let (lines, has_shown) = (AssertUnwindSafe(self.lines.clone()), self.has_shown.clone());
        let show = move |table: Preview| {
            has_shown.store(true, Ordering::Relaxed);
            drop(lines.send(json!({ "table": table })));
        };
        self.wants_table.then(|| Arc::new(show) as Viewer)
    }

    fn cancel_handle(&self) -> Cancel {
        self.cancel.clone()
    }
}

/// Runs the job, and gives its last line.
pub(crate) fn answer(job: &Job, reporter: &Reporter) -> Result<Value, Refusal> {
    let request = &job.request;
    let is_wanted = || !reporter.cancel.is_cancelled();
    let run = request.analysis.run(&job.sources, None, request.settings.clone(), reporter);
    let analysis = run.inspect_err(|problem| {
        let is_lacking = request.wants_table || problem.cell().is_some();
        if is_lacking && is_wanted() && !reporter.has_shown.load(Ordering::Relaxed) {
            table(job, problem.cell())
                .into_iter()
                .for_each(|own| reporter.send(json!({ "table": own })));
        }
    })?;
    let reasons = analysis.verdict().map(|verdict| verdict.reasons);
    // Drawing the figures can take longer than the fit.
    let report = if is_wanted() {
        analysis.spelled(Spelling::Words, None).report()
    } else {
        Report::default()
    };
    Ok(json!({ "answer": {
        "html": report.to_fragment(),
        "numbers": numbers(&report),
        "verdict": report.verdict.map(|verdict| verdict.heading),
        "reasons": reasons,
        "command": download::command(job),
    } }))
}

/// The table of a run that failed before it could show one.
fn table(job: &Job, fault: Option<&Place>) -> Option<Preview> {
    let contents = match job.request.analysis {
        Command::Removal => Contents::Surveys,
        Command::Ode => Contents::Diagnoses,
        Command::Survival => Contents::Cases,
        Command::Diagnose => Contents::Draws,
        _ => return None,
    };
    let (mut given, fields) = (job.request.settings.clone(), Reading::fields());
    let positives =
        given.get("positives").and_then(|value| serde_json::from_value(value.clone()).ok());
    given.retain(|name, _| fields.iter().any(|field| field.name == name));
    let mut options = Reading::load(None, given).unwrap_or_default().options();
    options.positives = positives;
    let was_tried = job.request.wants_table && fault.is_some();
    Some(match was_tried {
        true => Preview::unread(&job.sources, contents, &options, fault),
        false => Preview::new(&job.sources, contents, &options, None, fault),
    })
}

/// The headlines, and each group's first, for setting beside a pinned result's.
fn numbers(report: &Report) -> Vec<Value> {
    let own = report.headlines.iter().map(|headline| (headline.label.clone(), headline));
    let parts = report.parts.iter().take(MOST_COMPARED).filter_map(|part| {
        part.headlines
            .first()
            .map(|headline| (format!("{}: {}", part.subject, headline.label), headline))
    });
    let each = own.chain(parts);
    each.map(|(label, headline)| json!({ "label": label, "value": headline.value, "detail": headline.detail })).collect()
}
