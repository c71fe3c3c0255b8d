//! A series of diagnoses, and what it says about people already known.

use crate::error::within;
use crate::hsieh::closed_form::convolve;
use crate::input::origins::{LATE, NO_COUNT};
use crate::input::record::{Counts, Details};
use crate::{Error, Origins, Rates, Record};

pub(crate) const MOST_YEARS: i32 = 200;
/// What is missing in so many last years bears on the headline numbers.
const LATELY: i32 = 5;
/// With more than this share missing, it matters whether they are like the rest.
pub(crate) const MUCH_MISSING: f64 = 0.3;

/// Early and late diagnoses made from the start of one year to the end of the same or a later one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Span {
    pub(crate) first: i32,
    pub(crate) last: i32,
    pub(crate) counts: [f64; 2],
}

impl Span {
    pub(crate) fn per_year(&self) -> [f64; 2] {
        self.counts.map(|count| count / f64::from(self.last - self.first + 1))
    }
}

/// Yearly or cumulative diagnoses. Years may be missing.
#[derive(Debug, Clone, PartialEq)]
pub struct Series {
    records: Vec<Record>,
    /// The years that are fitted. Earlier ones still count towards the people known.
    window: (i32, i32),
    name: String,
    /// The odds of a CD4 count under 350 in those who have none, over the odds in those who have.
    pub(crate) missing_cd4_odds: f64,
}

impl Series {
    /// A series from rows in order of year.
    ///
    /// # Errors
    /// If the years are out of order or span over 200, a count is out of range, a cumulative count
    /// falls, or cumulative rows are mixed with others.
    pub fn new(mut records: Vec<Record>) -> Result<Self, Error> {
        for record in &records {
            record.check()?;
        }
        // Until someone is found to be recent, nobody was looking.
        let unrecorded =
            records.iter_mut().take_while(|record| record.details.recent.unwrap_or(0.0) == 0.0);
        unrecorded.for_each(|record| record.details.recent = None);
        for pair in records.windows(2) {
            let year = pair[1].year;
            let problem = match (pair[0].counts, pair[1].counts) {
                _ if year <= pair[0].year => "is repeated or out of order",
                _ if year - records[0].year >= MOST_YEARS => "is past the limit of 200 years",
                (Counts::Cumulative(a), Counts::Cumulative(b)) if b[0] < a[0] || b[1] < a[1] => {
                    "has a cumulative count that falls"
                }
                (Counts::Cumulative(_), Counts::Cumulative(_)) => continue,
                (Counts::Cumulative(_), _) | (_, Counts::Cumulative(_)) => {
                    "mixes cumulative and yearly counts"
                }
                _ => continue,
            };
            return Err(Error::Invalid(format!("the year {year} {problem}")));
        }
        Ok(Self {
            records,
            window: (i32::MIN, i32::MAX),
            name: String::new(),
            missing_cd4_odds: 1.0,
        })
    }

    /// A series of yearly counts for consecutive years.
    ///
    /// # Errors
    /// As [`Series::new`], or if the lengths differ.
    pub fn from_counts(first_year: i32, early: &[f64], late: &[f64]) -> Result<Self, Error> {
        Self::consecutive(first_year, early, late, Record::yearly)
    }

    /// A series of cumulative counts for consecutive years.
    ///
    /// # Errors
    /// As [`Series::new`], or if the lengths differ.
    pub fn from_cumulative(first_year: i32, early: &[f64], late: &[f64]) -> Result<Self, Error> {
        Self::consecutive(first_year, early, late, Record::cumulative)
    }

    fn consecutive(
        first: i32,
        early: &[f64],
        late: &[f64],
        record: fn(i32, f64, f64) -> Record,
    ) -> Result<Self, Error> {
        if early.len() != late.len() {
            return Err(Error::Invalid("the early and late counts differ in length".into()));
        }
        let rows = early.iter().zip(late).zip(0..);
        Self::new(
            rows.map(|((&early, &late), i)| record(first.saturating_add(i), early, late)).collect(),
        )
    }

    /// Fits only the years `from` to `to`, both included.
    #[must_use]
    pub fn between(self, from: i32, to: i32) -> Self {
        Self { window: (from.max(self.window.0), to.min(self.window.1)), ..self }
    }

    /// Gives it a name, by which a [`Stream`](crate::Stream) can tell it from other groups.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Its name; empty unless it was given one.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The years that are fitted.
    pub fn years(&self) -> Vec<i32> {
        self.years_where(|counts| matches!(counts, Counts::Yearly(_) | Counts::Cumulative(_)))
    }

    /// The same with the years that have no late count, which the staged method fits too.
    pub fn counted_years(&self) -> Vec<i32> {
        self.years_where(|counts| !matches!(counts, Counts::Pooled(_)))
    }

    fn years_where(&self, test: impl Fn(Counts) -> bool) -> Vec<i32> {
        let years =
            self.records.iter().filter(|record| test(record.counts)).map(|record| record.year);
        years.filter(|year| (self.window.0..=self.window.1).contains(year)).collect()
    }

    /// The same series with no CD4 counts.
    #[must_use]
    pub fn without_cd4(mut self) -> Self {
        for record in &mut self.records {
            record.details.cd4 = None;
            for counts in record.origins.iter_mut().flat_map(Origins::counts) {
                counts[NO_COUNT] += counts[..LATE].iter().sum::<f64>();
                counts[..LATE].fill(0.0);
            }
        }
        self
    }

    /// The same series, if people with no CD4 count have `factor` times the odds of being under 350.
    ///
    /// # Errors
    /// Unless it is from 0.01 to 100.
    pub fn with_missing_cd4_odds(self, factor: f64) -> Result<Self, Error> {
        Ok(Self {
            missing_cd4_odds: within("the factor on the odds", factor, 0.01..=100.0)?,
            ..self
        })
    }

    /// Whether there are CD4 counts, and yet over 30% of the last five years' early diagnoses have none.
    pub fn lacks_many_cd4(&self) -> bool {
        let years = self.counted_years();
        let has_any = years.iter().any(|year| self.details(*year).cd4 > Some([0.0; 4]));
        has_any && self.share_lately_without_cd4() > MUCH_MISSING
    }

    /// The last five years that are fitted.
    pub(crate) fn lately(&self) -> std::ops::RangeInclusive<i32> {
        let years = self.counted_years();
        years
            .first()
            .zip(years.last())
            .map_or(0..=0, |(first, last)| (last + 1 - LATELY).max(*first)..=*last)
    }

    pub(crate) fn share_lately_without_cd4(&self) -> f64 {
        self.share_without_cd4(*self.lately().start(), *self.lately().end())
    }

    /// Of the early diagnoses from `first` to `last` that could have a CD4 count, the share that have none.
    pub(crate) fn share_without_cd4(&self, first: i32, last: i32) -> f64 {
        let (mut early, mut measured) = (0.0, 0.0);
        for year in first..=last {
            let details = self.details(year);
            let all = self.joining(year).map_or(0.0, |[early, _]| early);
            early += (all - details.abroad() - details.recent.unwrap_or(0.0)).max(0.0);
            measured += details.cd4.unwrap_or_default().iter().sum::<f64>();
        }
        if early > measured { 1.0 - measured / early } else { 0.0 }
    }

    /// Whether any year that is fitted says where the diagnosed were born.
    pub fn tells_origin(&self) -> bool {
        self.counted_years().into_iter().any(|year| self.by_birth(year).is_some())
    }

    /// The year's diagnoses of people born here and abroad, as far as that is known, and without those
    /// who were diagnosed abroad.
    pub(crate) fn by_birth(&self, year: i32) -> Option<[f64; 2]> {
        let counts = match self.origins(year) {
            Some(origins) => [origins.here, origins.abroad()].map(|counts| counts.iter().sum()),
            None => {
                let details = self.details(year);
                let abroad = (details.born_abroad? - details.abroad()).max(0.0);
                [(self.diagnoses(year)? - details.abroad() - abroad).max(0.0), abroad]
            }
        };
        (counts != [0.0; 2]).then_some(counts)
    }

    pub(crate) fn origins(&self, year: i32) -> Option<&Origins> {
        self.record(year)?.origins.as_ref()
    }

    /// The year of the first row, fitted or not.
    pub(crate) fn first_year(&self) -> i32 {
        self.records.first().map_or(i32::MAX, |record| record.year)
    }

    pub(crate) fn details(&self, year: i32) -> Details {
        self.record(year).map(|record| record.details).unwrap_or_default()
    }

    /// The year's diagnoses, if it has no late count.
    pub(crate) fn unsplit(&self, year: i32) -> Option<f64> {
        if let Counts::Unsplit(all) = self.record(year)?.counts { Some(all) } else { None }
    }

    /// The year's own diagnoses, if they were recorded.
    pub(crate) fn diagnoses(&self, year: i32) -> Option<f64> {
        self.spans(year, year).first().map(|span| span.counts.iter().sum()).or(self.unsplit(year))
    }

    /// The early and late diagnoses that join the people known in `year`.
    pub(crate) fn joining(&self, year: i32) -> Option<[f64; 2]> {
        match self.all_spans().find(|span| (span.first..=span.last).contains(&year)) {
            Some(span) => Some(span.per_year()),
            None => Some(match self.record(year)?.counts {
                Counts::Yearly(counts) | Counts::Cumulative(counts) | Counts::Pooled(counts) => {
                    counts
                }
                Counts::Unsplit(all) => [all, 0.0],
            }),
        }
    }

    /// Each row's own diagnoses. Those of a first cumulative row were made at unknown times.
    fn all_spans(&self) -> impl Iterator<Item = Span> {
        self.records.iter().enumerate().filter_map(|(i, record)| {
            let (first, counts) =
                match (self.records[..i].last().map(|r| (r.year, r.counts)), record.counts) {
                    (_, Counts::Yearly(counts)) => (record.year, counts),
                    (Some((year, Counts::Cumulative(a))), Counts::Cumulative(b)) => {
                        (year + 1, [b[0] - a[0], b[1] - a[1]])
                    }
                    _ => return None,
                };
            Some(Span { first, last: record.year, counts })
        })
    }

    /// The observations that lie wholly from `first` to `last`.
    pub(crate) fn spans(&self, first: i32, last: i32) -> Vec<Span> {
        self.all_spans().filter(|span| span.first >= first && span.last <= last).collect()
    }

    fn record(&self, year: i32) -> Option<&Record> {
        self.records
            .binary_search_by_key(&year, |record| record.year)
            .ok()
            .map(|at| &self.records[at])
    }

    pub(crate) fn living(&self, year: i32) -> [Option<f64>; 3] {
        self.record(year).map_or([None; 3], |record| record.living)
    }

    /// All diagnoses recorded up to the end of `year`, if it has a row.
    pub(crate) fn cumulative(&self, year: i32) -> Option<f64> {
        let rows = self.records.iter().take_while(|record| record.year <= year);
        self.record(year).map(|_| {
            rows.fold(0.0, |total, record| match record.counts {
                Counts::Yearly([early, late]) | Counts::Pooled([early, late]) => {
                    total + early + late
                }
                Counts::Cumulative([early, late]) => early + late,
                Counts::Unsplit(all) => total + all,
            })
        })
    }

    /// Whether the table starts well into its epidemic with no word of the people already known.
    pub(crate) fn lacks_history(&self, first: i32) -> bool {
        let totals: Vec<_> = self.all_spans().map(|span| span.counts[0] + span.counts[1]).collect();
        let count = |record: &Record| match record.counts {
            Counts::Yearly([early, late]) | Counts::Pooled([early, late]) => early + late,
            Counts::Unsplit(all) => all,
            Counts::Cumulative(_) => 0.0,
        };
        let pooled =
            self.records.iter().take_while(|record| matches!(record.counts, Counts::Pooled(_)));
        let opening = self.records.get(pooled.clone().count()).map_or(0.0, count);
        // A few people of an unknown year are no history.
        let has_earlier = pooled.map(count).sum::<f64>() > opening;
        let told =
            self.records.iter().any(|record| record.year <= first && record.living[0].is_some());
        !told && !has_earlier && opening > 0.1 * totals.iter().copied().fold(50.0, f64::max)
    }

    /// Y, Z and W at the end of `year`: as recorded, or else carried forward from the diagnoses.
    pub(crate) fn known(&self, year: i32, rates: &Rates) -> [f64; 3] {
        (self.first_year().min(year)..=year).fold([0.0; 3], |living, year| {
            let carried = carry(living, self.joining(year).unwrap_or_default(), year, rates, 1.0);
            std::array::from_fn(|i| self.living(year)[i].unwrap_or(carried[i]))
        })
    }
}

/// Moves Y, Z and W through `year`, forwards or (with `time` −1) backwards, as diagnoses arrive
/// evenly.
pub(crate) fn carry(
    [y, z, w]: [f64; 3],
    [early, late]: [f64; 2],
    year: i32,
    rates: &Rates,
    time: f64,
) -> [f64; 3] {
    let (progression, mortality) = rates.of_known(year);
    let step = |people: f64, arrivals: f64, leaving: f64| {
        (people * (-leaving * time).exp() + arrivals * convolve(0.0, -leaving, time)).max(0.0)
    };
    let known = step(y, early, progression + rates.mortality);
    [known, step(z, late, mortality), step(w, progression * 0.5 * (y + known), mortality)]
}
