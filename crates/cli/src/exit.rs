//! How a command ends: its status, and its errors.

use std::io::{self, BufWriter, Write};
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;
use undercount_analysis::{Problem, Spelling};
use undercount_report::format::printable;

/// How a command that ran to its end did.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// Everything was done: exit 0.
    Done,
    /// Some group could not be fitted: exit 1.
    Partial,
}

/// Bad usage or input, which stops a command with exit 2.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Failure {
    message: String,
    help: Option<String>,
}

impl Failure {
    /// What is wrong, and where.
    pub fn new(message: impl ToString) -> Self {
        Self { message: message.to_string(), help: None }
    }

    /// A flag whose value was refused.
    pub fn flag(flag: &str, problem: impl std::fmt::Display) -> Self {
        Self::new(format!("{flag}: {problem}"))
    }

    /// Adds the cure.
    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Refuses the first of `flags` that was given, unless they `apply`. `context` completes
    /// "it applies only …".
    ///
    /// # Errors
    /// If a flag was given where it would do nothing.
    pub fn unless(apply: bool, context: &str, flags: &[(&str, bool)]) -> Result<(), Self> {
        match flags.iter().find(|(_, given)| *given && !apply) {
            Some((flag, _)) => {
                Err(Self::new(format!("{flag} is not used here: it applies only {context}"))
                    .with_help(format!("remove {flag}, or change the other flags to match")))
            }
            None => Ok(()),
        }
    }
}

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", printable(&self.message))?;
        self.help.iter().try_for_each(|help| write!(f, "\n  help: {}", printable(help)))
    }
}

impl std::error::Error for Failure {}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self { message: problem.message(Spelling::Flags), help: problem.hint(Spelling::Flags) }
    }
}

impl From<undercount_data::Error> for Failure {
    fn from(error: undercount_data::Error) -> Self {
        Problem::from(error).into()
    }
}

/// Writes a line to standard error, which may be closed.
pub(crate) fn tell(line: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Writes to standard output. A closed pipe is no error.
///
/// # Errors
/// If writing fails in any other way.
pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut stdout = BufWriter::new(io::stdout().lock());
    match write(&mut stdout).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("standard output cannot be written: {error}")))
        }
        _ => Ok(()),
    }
}

/// A binary's `main`: parses the arguments, runs the command, and shows any failure.
pub fn main<A: clap::Parser>(run: impl FnOnce(A) -> Result<Status, Failure>) -> ExitCode {
    let args = A::parse();
    if std::env::var_os("UNDERCOUNT_DEBUG").is_none() {
        // The reader catches a dependency's panic on a damaged workbook, which must stay quiet.
        panic::set_hook(Box::new(|_| {}));
    }
    let result = panic::catch_unwind(AssertUnwindSafe(|| run(args))).unwrap_or_else(|_| {
        Err(Failure::new("the program panicked, which is a bug in it")
            .with_help("please report it, with the output of a run under UNDERCOUNT_DEBUG=1"))
    });
    match result {
        Ok(Status::Done) => ExitCode::SUCCESS,
        Ok(Status::Partial) => ExitCode::FAILURE,
        Err(failure) => {
            tell(format!("error: {failure}"));
            ExitCode::from(2)
        }
    }
}
