//! Which of the headline numbers each warning touches, and how gravely.

use undercount_report::Grade::{self, Qualified, Sound, Unsound};

/// One value for each of a model's three headline numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Each<T> {
    /// The infected in a survey's group, or a year's new infections.
    pub(crate) total: T,
    /// The undetected or the undiagnosed.
    pub(crate) hidden: T,
    /// The share found or diagnosed.
    pub(crate) share: T,
}

impl<T: Copy> Each<T> {
    pub(crate) const fn all(value: T) -> Self {
        Self { total: value, hidden: value, share: value }
    }

    pub(crate) fn values(self) -> [T; 3] {
        [self.total, self.hidden, self.share]
    }

    pub(crate) fn map<U>(self, convert: impl Fn(T) -> U) -> Each<U> {
        self.zip(self, |own, _| convert(own))
    }

    pub(crate) fn zip<U, V>(self, other: Each<U>, join: impl Fn(T, U) -> V) -> Each<V> {
        Each {
            total: join(self.total, other.total),
            hidden: join(self.hidden, other.hidden),
            share: join(self.share, other.share),
        }
    }
}

/// The best grade that a warning leaves each number.
pub(crate) type Effect = Each<Grade>;

impl Effect {
    pub(crate) const NONE: Self = Self::all(Sound);
    pub(crate) const CARE: Self = Self::all(Qualified);
    pub(crate) const GRAVE: Self = Self::all(Unsound);
    /// On how the infected divide, and not on how many they are.
    pub(crate) const ON_THE_SPLIT: Self = Self { total: Sound, ..Self::CARE };

    pub(crate) fn worst(self) -> Grade {
        self.total.max(self.hidden).max(self.share)
    }

    /// A code that is not listed, such as a team's own, asks for care.
    pub(crate) fn of(code: &str) -> Self {
        EFFECTS.iter().find(|(_, codes)| lists(codes, code)).map_or(Self::CARE, |own| own.0)
    }
}

/// Notes that hold for every result of their kind. They stand with the assumptions, since a caution
/// that is always there would teach readers to pass over the others.
const STANDING: &str = "rates-held recent-years";

/// Each code's usual effect. Where a warning knows more, it [states its own](crate::Warning::touching).
const EFFECTS: [(Effect, &str); 7] = [
    // The estimate may lie outside its interval, or there is no sound estimate.
    (
        Effect::GRAVE,
        "assumptions-left-out ceiling-binds divergent impossible looks-cumulative \
         no-events not-converged not-mcmc order-pulls risk-set-emptied shape-driven sources-conflict \
         stuck unbalanced",
    ),
    (Each { share: Unsound, ..Effect::NONE }, "negative-living"),
    (
        Effect::CARE,
        "acts-all-move blank-counts blank-weights body-weight calibrated cd4-conflict \
         cd4-exceeds cd4-missing columns-unused constant-rates disclosure-unstated \
         evidence-unused failed-fits few-late few-samples from-groups hidden-rows \
         high-prevalence imputed incomplete-years infinite-draws invalid-points invalid-samples \
         known-meaning known-missing late-meaning mean-cut-short migration missing-draws \
         missing-year no-aids-dates no-cd4 no-median no-scale no-tail odd-cascade odd-dates \
         one-chain origin-unknown outside-meaning poor-fit positives-unstated prior-driven \
         reach-edge reduction-not-ranged repeated-people similar-groups skipped-column \
         skipped-row too-short unbalanced-points uneven-sum unsorted-periods unsplit-years vague \
         weak-proxy year-note",
    ),
    (
        Each { share: Qualified, ..Effect::NONE },
        "deaths-missing living-mismatch no-history no-treatment",
    ),
    (
        Each { total: Qualified, ..Effect::NONE },
        "arrival-unknown back-test-missed no-delay odd-count origin-assumed origin-missing",
    ),
    // These say what was done, or bear on no headline.
    (
        Effect::NONE,
        "aids-unused column-unread constant counted-by-year early-years-incomplete \
         encoding-guessed ess-capped event-coding filled-down from-percent heavy-tail \
         hidden-sheet method-implied missing-round no-back-test no-baseline odd-cd4 part-year \
         pooled-years projection-cut same-population small-cells small-groups total-cut \
         two-digit-years uneven-rounds unused-inputs warm-up-dropped",
    ),
    (Effect::NONE, STANDING),
];

fn lists(codes: &str, code: &str) -> bool {
    codes.split_ascii_whitespace().any(|own| own == code)
}

/// Whether a code is that of a note which holds for every result of its kind, and is no fault of this one.
pub fn is_standing(code: &str) -> bool {
    lists(STANDING, code)
}

/// The code of every warning that we give.
pub fn warning_codes() -> impl Iterator<Item = &'static str> {
    EFFECTS.iter().flat_map(|(_, codes)| codes.split_ascii_whitespace())
}
