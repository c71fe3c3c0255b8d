//! What the page shows for a run. It is sent as lines of JSON, each with one of the keys `table`,
//! `progress`, `answer` and `problem`. One of the last two ends it.

use crate::download;
use crate::job::Job;
use crate::refusal::Refusal;
use serde_json::{Value, json};
use std::panic::RefUnwindSafe;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use undercount_analysis::any::Command;
use undercount_analysis::data::{Contents, Place, Preview, Viewer};
use undercount_analysis::report::Report;
use undercount_analysis::settings::Reading;
use undercount_analysis::{Cancel, Configure, Spelling, Watch};

/// How often a task reports. WebAssembly has no clock to go by.
const REPORTS: u64 = 500;
/// The groups that a pinned result is compared by.
const MOST_COMPARED: usize = 50;

/// Tells the page how a run is going.
struct Reporter {
    send: Arc<dyn Fn(Value) + Send + Sync + RefUnwindSafe>,
    cancel: Cancel,
    task: Mutex<Task>,
    wants_table: bool,
    has_shown: Arc<AtomicBool>,
}

#[derive(Default)]
struct Task {
    name: &'static str,
    done: u64,
    steps: u64,
    /// How many were done at the last report.
    reported: u64,
}

impl Watch for Reporter {
    fn begin(&self, name: &'static str, steps: u64) {
        if let Ok(mut task) = self.task.lock() {
            *task = Task { name, steps, ..Task::default() };
        }
    }

    fn advance(&self, steps: u64) {
        let Ok(mut task) = self.task.lock() else { return };
        task.done += steps;
        if task.reported == 0 || task.done - task.reported > task.steps / REPORTS {
            task.reported = task.done;
            (self.send)(
                json!({ "progress": { "task": task.name, "done": task.done, "steps": task.steps } }),
            );
        }
    }

    /// The table need not wait for a long fit.
    fn viewer(&self) -> Option<Viewer> {
        let (send, has_shown) = (self.send.clone(), self.has_shown.clone());
        let show = move |table: Preview| {
            has_shown.store(true, Ordering::Relaxed);
            send(json!({ "table": table }));
        };
        self.wants_table.then(|| Arc::new(show) as Viewer)
    }

    fn cancel_handle(&self) -> Cancel {
        self.cancel.clone()
    }
}

/// Runs the job, and gives its last line. `send` gets those before it.
///
/// # Errors
/// If the analysis has no result.
pub fn answer(
    job: &Job,
    cancel: Cancel,
    send: impl Fn(Value) + Send + Sync + RefUnwindSafe + 'static,
) -> Result<Value, Refusal> {
    let request = &job.request;
    let reporter = &Reporter {
        send: Arc::new(send),
        cancel,
        task: Mutex::default(),
        wants_table: request.wants_table,
        has_shown: Arc::default(),
    };
    let is_wanted = || !reporter.cancel.is_cancelled();
    let run = request.analysis.run(&job.sources, None, request.settings.clone(), reporter);
    let analysis = run.inspect_err(|problem| {
        let is_lacking = request.wants_table || problem.cell().is_some();
        if is_lacking && is_wanted() && !reporter.has_shown.load(Ordering::Relaxed) {
            table(job, problem.cell())
                .into_iter()
                .for_each(|own| (reporter.send)(json!({ "table": own })));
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
    each.map(|(label, own)| json!({ "label": label, "value": own.value, "detail": own.detail }))
        .collect()
}
