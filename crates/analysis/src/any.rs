//! An analysis that is chosen while the program runs, as in a server.

use crate::settings::Field;
use crate::{Analysis, Configure, Outcome, Problem, Spelling, Verdict, Warning, Watch};
use crate::{calibrate, diagnose, ode, removal, simulate, survival, transmission};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use std::io::{self, Write};
use undercount_data::{Account, Frame, Source};
use undercount_report::Report;

/// One of the analyses. Each is named as its module is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Command {
    /// [`removal`]
    Removal,
    /// [`calibrate`]
    Calibrate,
    /// [`simulate`]
    Simulate,
    /// [`ode`]
    Ode,
    /// [`survival`]
    Survival,
    /// [`transmission`]
    Transmission,
    /// [`diagnose`]
    Diagnose,
}

impl Command {
    /// Every analysis.
    pub const ALL: &[Self] = &[
        Self::Removal,
        Self::Calibrate,
        Self::Simulate,
        Self::Ode,
        Self::Survival,
        Self::Transmission,
        Self::Diagnose,
    ];

    /// Its name, in lower case.
    pub fn name(self) -> String {
        crate::settings::name_of(&self)
    }

    /// Its settings.
    pub fn fields(self) -> Vec<Field> {
        match self {
            Self::Removal => removal::Settings::fields(),
            Self::Calibrate => calibrate::Settings::fields(),
            Self::Simulate => simulate::Settings::fields(),
            Self::Ode => ode::Settings::fields(),
            Self::Survival => survival::Settings::fields(),
            Self::Transmission => transmission::Settings::fields(),
            Self::Diagnose => diagnose::Settings::fields(),
        }
    }

    /// Runs it with our own parts. `file` and `given` are its settings, as [`Configure::load`] takes them.
    ///
    /// # Errors
    /// If a setting or the input is bad, or the run is cancelled.
    pub fn run(
        self,
        sources: &[Source],
        file: Option<&Source>,
        given: Map<String, Value>,
        watch: &dyn Watch,
    ) -> Result<Finished, Problem> {
        macro_rules! run {
            ($analysis:ident $(, $custom:ty)?) => {
                $analysis::run(sources, &Configure::load(file, given)?, $(&<$custom>::new(),)? watch)?
            };
        }
        Ok(match self {
            Self::Removal => Finished::new(run!(removal, removal::Custom), |own| own.draws()),
            Self::Calibrate => run!(calibrate).into(),
            Self::Simulate => run!(simulate, removal::Custom).into(),
            Self::Ode => Finished::new(run!(ode, ode::Custom), |own| own.draws()),
            Self::Survival => run!(survival).into(),
            Self::Transmission => run!(transmission, transmission::Custom).into(),
            Self::Diagnose => run!(diagnose).into(),
        })
    }
}

type Draws<R> = fn(&Analysis<R>) -> Option<Frame<'_>>;

struct Held<R> {
    analysis: Analysis<R>,
    draws: Draws<R>,
}

/// An [`Analysis`] of any kind.
pub struct Finished(Box<dyn Forms>);

impl<R: Outcome + 'static> From<Analysis<R>> for Finished {
    fn from(analysis: Analysis<R>) -> Self {
        Self::new(analysis, |_| None)
    }
}

/// States each of the methods that only hand on to [`Analysis`] once, for the trait and both its users.
macro_rules! forms {
    ($($name:ident($($argument:ident: $kind:ty)?) -> $result:ty;)*) => {
        trait Forms {
            fn spelled(self: Box<Self>, spelling: Spelling, command: Option<String>) -> Finished;
            fn draws(&self) -> Option<Frame<'_>>;
            $(fn $name(&self $(, $argument: $kind)?) -> $result;)*
        }

        impl<R: Outcome + 'static> Forms for Held<R> {
            fn spelled(self: Box<Self>, spelling: Spelling, command: Option<String>) -> Finished {
                let analysis = command.into_iter()
                    .fold(self.analysis.spelled(spelling), Analysis::with_command);
                Finished::new(analysis, self.draws)
            }

            fn draws(&self) -> Option<Frame<'_>> {
                (self.draws)(&self.analysis)
            }

            $(fn $name(&self $(, $argument: $kind)?) -> $result {
                self.analysis.$name($($argument)?)
            })*
        }

        impl Finished {$(
            #[doc = concat!("As [`Analysis::", stringify!($name), "`].")]
            pub fn $name(&self $(, $argument: $kind)?) -> $result {
                self.0.$name($($argument)?)
            }
        )*}
    };
}

forms! {
    settings() -> &Value;
    read() -> Option<&Account>;
    write_json(writer: &mut dyn Write) -> io::Result<()>;
    table() -> Frame<'_>;
    indicators() -> Option<Frame<'_>>;
    write_xlsx(writer: &mut dyn Write) -> io::Result<()>;
    text() -> String;
    report() -> Report;
    warnings() -> Vec<Warning>;
    failures() -> Vec<String>;
    verdict() -> Option<Verdict>;
}

impl Finished {
    fn new<R: Outcome + 'static>(analysis: Analysis<R>, draws: Draws<R>) -> Self {
        Self(Box::new(Held { analysis, draws }))
    }

    /// As [`Analysis::spelled`], and with a `command` as [`Analysis::with_command`] too.
    #[must_use]
    pub fn spelled(self, spelling: Spelling, command: Option<String>) -> Self {
        self.0.spelled(spelling, command)
    }

    /// The draws of a `removal` or an `ode` that was asked for them.
    pub fn draws(&self) -> Option<Frame<'_>> {
        self.0.draws()
    }
}
