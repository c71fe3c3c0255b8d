//! Every input of a scenario: its key, its range and its default.

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Absent {
    Required,
    /// Absence has a meaning of its own.
    Unset,
    Is(f64),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Field {
    pub(crate) key: &'static str,
    pub(crate) range: (f64, f64),
    pub(crate) absent: Absent,
}

use Absent::{Is, Required, Unset};

const fn field(key: &'static str, range: (f64, f64), absent: Absent) -> Field {
    Field { key, range, absent }
}

const SHARE: (f64, f64) = (0.0, 1.0);
const AMOUNT: (f64, f64) = (0.0, 1e6);
const YEARS: (f64, f64) = (0.003, 1000.0);

/// Indexes [`GLOBAL`].
#[derive(Debug, Clone, Copy)]
pub(crate) enum Global {
    Population,
    PerActRisk,
    CondomEffectiveness,
    MainActs,
    MainCondomUse,
    ActReduction,
    PartnershipActs,
    StepsPerYear,
    EntryRate,
    ExitRate,
    AcuteDuration,
    AcuteMultiplier,
    ChronicDuration,
    LateDuration,
    LateMultiplier,
    AwareShare,
    DiagnosisRate,
    AwareCondomUptake,
    AwareActReduction,
    TreatmentEffect,
}

/// The length of each stage of infection, in order.
pub(crate) const DURATIONS: [Global; 3] =
    [Global::AcuteDuration, Global::ChronicDuration, Global::LateDuration];

pub(crate) const GLOBAL: [Field; 20] = [
    field("population", (1.0, 1e12), Required),
    field("hiv.per_act_risk", SHARE, Required),
    field("hiv.condom_effectiveness", SHARE, Required),
    field("main_partner.acts", AMOUNT, Required),
    field("main_partner.condom_use", SHARE, Required),
    field("closure.act_reduction", SHARE, Is(0.0)),
    field("partnership.acts", (1.0, 1e6), Unset),
    field("dynamics.steps_per_year", (1.0, 365.0), Unset),
    field("dynamics.entry_rate", SHARE, Is(0.0)),
    field("dynamics.exit_rate", SHARE, Is(0.0)),
    field("stages.acute_duration", YEARS, Unset),
    field("stages.acute_multiplier", AMOUNT, Is(1.0)),
    field("stages.chronic_duration", YEARS, Unset),
    field("stages.late_duration", YEARS, Unset),
    field("stages.late_multiplier", AMOUNT, Is(1.0)),
    field("awareness.share", SHARE, Is(0.0)),
    field("awareness.diagnosis_rate", (0.0, 100.0), Is(0.0)),
    field("awareness.condom_uptake", SHARE, Is(0.0)),
    field("awareness.act_reduction", SHARE, Is(0.0)),
    field("awareness.treatment_effect", SHARE, Is(0.0)),
];

/// The prevalence, then the paper's a, b and c.
pub(crate) const COFACTOR: [Field; 4] = [
    field("prevalence", SHARE, Required),
    field("multiplier_self", AMOUNT, Required),
    field("multiplier_partner", AMOUNT, Required),
    field("multiplier_both", AMOUNT, Required),
];

/// Indexes [`GROUP`].
#[derive(Debug, Clone, Copy)]
pub(crate) enum Group {
    Share,
    HivPrevalence,
    WithMainPartner,
    CondomUse,
    VenueShare,
    MainPositive,
    MainNegative,
    SinglePositive,
    SingleNegative,
    WithinShare,
}

pub(crate) const GROUP: [Field; 10] = [
    field("share", SHARE, Required),
    field("hiv_prevalence", SHARE, Required),
    field("with_main_partner", SHARE, Required),
    field("condom_use", SHARE, Required),
    field("venue_share", SHARE, Is(0.0)),
    field("acts.main_positive", AMOUNT, Required),
    field("acts.main_negative", AMOUNT, Required),
    field("acts.single_positive", AMOUNT, Required),
    field("acts.single_negative", AMOUNT, Required),
    field("within_share", SHARE, Unset),
];

pub(crate) const MIXING: Field = field("", SHARE, Required);

impl Field {
    /// The value in force when the file gives none. NaN stands for no value.
    pub(crate) fn default(self) -> f64 {
        if let Is(value) = self.absent { value } else { f64::NAN }
    }
}
