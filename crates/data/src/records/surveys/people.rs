//! Counts a list of people into a table of rounds, which is then read as any other.

use super::columns::{
    DESIGN_EFFECT, IS_SUPPRESSED, IS_TREATED, KNOWN_POSITIVE, ON_TREATMENT, POSITIVE, SUPPRESSED,
    TESTED, WAS_KNOWN, WAS_TESTED,
};
use super::fieldwork::Rounds;
use super::weights::Weights;
use crate::account::Log;
use crate::cells::Grid;
use crate::figures::Fault;
use crate::layout::personal::{ID, RESULT, TESTED_OR_FOUND};
use crate::layout::{Body, Form, GROUP, Heading, Role, Roles, has};
use crate::list::{List, People, Profile};
use crate::outcomes::{TestResult, test_result, yes_or_no};
use crate::table::Table;
use crate::{Error, Hint, Place};
use indexmap::IndexMap;

const COUNTED: Form = Form::new(&[&super::columns::PERIOD, &TESTED, &POSITIVE], &[]).of_people();

/// One group's people in one round. All but the tested are sums of weights.
#[derive(Default)]
struct Tally {
    /// Their first and last row.
    rows: [usize; 2],
    tested: f64,
    weight: f64,
    squared_weight: f64,
    positive: f64,
    known: f64,
    treated: f64,
    suppressed: f64,
}

impl Tally {
    /// A role's cell, for so many `copies` of the list: the tested times its weighted share.
    fn cell(&self, role: &Role, copies: f64) -> f64 {
        let count = |weight: f64| (self.tested * (weight / self.weight) / copies).round();
        let (known, treated) = (count(self.known), count(self.treated));
        let cells = [
            (&POSITIVE, count(self.positive + self.known) - known),
            (&KNOWN_POSITIVE, known),
            (&ON_TREATMENT, treated),
            (&SUPPRESSED, count(self.suppressed)),
            // Kish (1965).
            (&DESIGN_EFFECT, (self.tested * self.squared_weight / self.weight.powi(2)).min(1e3)),
        ];
        cells.into_iter().find(|cell| cell.0 == role).map_or(count(self.weight), |cell| cell.1)
    }
}

fn results(list: &List<'_>) -> Result<Profile<TestResult>, Error> {
    let key = |column: usize| list.headings()[column].key.as_str();
    let has_rival = list.unused().any(|column| {
        RESULT.is_surely_called(key(column))
            && !list.options.ignored.contains(&list.headings()[column].text)
    });
    if has_rival
        && !list.is_mapped(&RESULT)
        && list.header(&RESULT).is_some_and(|own| has(TESTED_OR_FOUND, &own.key))
    {
        let problem = "this may say who was tested, and another column what was found";
        return Err(list
            .column_error(&RESULT, problem)
            .with_hint(Hint::Column(RESULT.name.into(), None)));
    }
    let results = list.profile(&RESULT, |values| {
        let has_signs = values.contains(&"+");
        let one = |&value: &&str| match value {
            "-" | "−" | "–" if has_signs => Ok(Some(TestResult::Negative)),
            text => test_result(text)
                .map(Some)
                .ok_or(Fault::Unfit("is not a test result; write positive or negative, or 1 or 0")),
        };
        values.iter().map(one).collect()
    })?;
    if results.rows_with(|result| result == TestResult::Negative) == 0 {
        let problem = "nobody here is negative, so this is not a list of everyone who was tested";
        return Err(list.column_error(&RESULT, problem));
    }
    Ok(results.map(|result| Some(result).filter(|result| *result != TestResult::Unclear)))
}

/// The table of the list's counts. Its labels are safe to show, and its rows have the numbers of
/// their first people's.
pub(super) fn count<'a>(list: &List<'a>, log: &mut Log) -> Result<Table<'a>, Error> {
    let (results, rounds) = (results(list)?, Rounds::read(list, log)?);
    let yes_or_no = |role| list.words(role, yes_or_no, "must say yes or no, or be blank");
    let (was_known, was_tested) = (yes_or_no(&WAS_KNOWN)?, yes_or_no(&WAS_TESTED)?);
    let (is_treated, is_suppressed) = (yes_or_no(&IS_TREATED)?, yes_or_no(&IS_SUPPRESSED)?);
    let weights = Weights::read(list, log)?;
    for &row in list.rows() {
        rounds
            .fault(row)
            .into_iter()
            .for_each(|reason| log.skip_aloud(list.number_of(row), reason));
    }
    let people = list.people(|row| rounds.at(row), log)?;
    // Only a header that names a person is believed when most of its values repeat.
    people.check_identifiers(list, |_| {
        list.header(&ID).is_some_and(|own| !has(ID.over[0], &own.key))
    })?;

    let tells_known =
        list.has(&WAS_KNOWN) || results.rows_with(|own| own == TestResult::KnownPositive) > 0;
    let mut tallies = IndexMap::<_, Tally>::new();
    for person in people.each() {
        let tests = person.rows.iter().filter(|&&row| was_tested.at(row) != Some(false));
        let last = tests
            .filter_map(|&row| Some((rounds.day(row), results.at(row)?)))
            .max_by_key(|own| own.0);
        let says =
            |answers: &Profile<bool>| person.rows.iter().any(|&row| answers.at(row) == Some(true));
        // Treatment shows that a positive was diagnosed, whatever they say.
        let is_positive = last.is_some_and(|(_, result)| result != TestResult::Negative);
        let knew = says(&was_known) || (tells_known && is_positive && says(&is_treated));
        // People who knew are often not tested again.
        let result = match last.map(|(_, result)| result) {
            Some(TestResult::Positive) | None if knew => TestResult::KnownPositive,
            Some(result) => result,
            None => {
                person.rows.iter().for_each(|&row| {
                    log.skip_aloud(list.number_of(row), "there is no clear result")
                });
                continue;
            }
        };
        let (first, people) = (person.rows[0], person.count);
        let empty = Tally { rows: [first; 2], ..Tally::default() };
        let tally = tallies.entry((person.group, rounds.at(first).unwrap_or(0))).or_insert(empty);
        tally.rows[1] = first;
        tally.tested += people;
        let own = weights.as_ref().map_or(1.0, |weights| weights.of(person.rows));
        let (weight, is_known) = (people * own, result == TestResult::KnownPositive);
        tally.weight += weight;
        tally.squared_weight += weight * own;
        tally.positive += weight * f64::from(result == TestResult::Positive);
        tally.known += weight * f64::from(is_known);
        tally.treated += weight * f64::from(is_known && says(&is_treated));
        tally.suppressed +=
            weight * f64::from(is_known && says(&is_treated) && says(&is_suppressed));
    }
    tallies.retain(|_, tally| tally.weight > 0.0);
    if tallies.is_empty() {
        return Err(list.column_error(&RESULT, "no round has five people with a result"));
    }
    let has_treated = tells_known && list.has(&IS_TREATED);
    let counts = [
        (&TESTED, true),
        (&POSITIVE, true),
        (&KNOWN_POSITIVE, tells_known),
        (&ON_TREATMENT, has_treated),
        (&SUPPRESSED, has_treated && list.has(&IS_SUPPRESSED)),
        (&DESIGN_EFFECT, weights.is_some()),
    ];
    let counts: Vec<_> = counts.into_iter().filter(|own| own.1).map(|own| own.0).collect();
    table(list, &people, &rounds, &tallies, &counts)
}

/// `tallies` are by group and round, in the order of their first rows.
fn table<'a>(
    list: &List<'a>,
    people: &People,
    rounds: &Rounds,
    tallies: &IndexMap<(usize, usize), Tally>,
    counts: &[&'static Role],
) -> Result<Table<'a>, Error> {
    let roles = rounds.roles.iter().copied().chain([&GROUP]).chain(counts.iter().copied());
    let mut grid = Grid::new(Place { row: None, ..list.place().clone() }, Some(b','));
    let (mut ends, mut is_shuffled) = (vec![0; people.names.len()], false);
    for (&(group, round), tally) in tallies {
        is_shuffled |= std::mem::replace(&mut ends[group], tally.rows[1]) > tally.rows[0];
        rounds.labels[round].iter().flatten().for_each(|label| grid.push_cell(label));
        grid.push_cell(&people.names[group]);
        for role in counts {
            // An exponent leaves no doubt over the decimal mark.
            grid.push_cell(&format!("{:e}", tally.cell(role, people.copies)));
        }
        grid.end_row(list.number_of(tally.rows[0]) as usize)?;
    }
    let mut body = Body::new(grid, 0..0);
    body.headings = roles.clone().map(|role| Heading::new(&[list.heading(role)])).collect();
    let roles = Roles {
        form: &COUNTED,
        columns: roles.zip(0..).collect(),
        group_by: vec![rounds.roles.len()],
    };
    Ok(Table::counted(body, roles, is_shuffled, list.options))
}
