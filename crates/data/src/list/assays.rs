//! Leaves out the rows of tests for other things than HIV.

use super::column::Column;
use super::table::List;
use crate::Error;
use crate::account::Log;
use crate::layout::normalise;
use crate::layout::personal::ASSAY;
use crate::outcomes::is_absent;

/// Words within a test's name, normalised. The first list that has one decides.
const TESTS: [(Test, &str); 4] = [
    (Test::Other, "viralload cargaviral chargevirale cd4 recency avidity genotyp"),
    (Test::Hiv, "hiv vih"),
    (
        Test::Other,
        "syph sífil sifil rpr vdrl tpha tppa trepon hepat hbs hbv hcv vhb vhc herpes hsv chlam \
         gono tubercul malaria pregnan hpv covid",
    ),
    (
        Test::Step,
        "rapid elisa eia western blot determine unigold statpak oraquick bioline geenius screen \
         confirm tiebreak p24",
    ),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Test {
    Hiv,
    /// A kind of test that does not say what it is for.
    Step,
    Other,
    Unknown,
}

fn test(text: &str) -> Test {
    let name = normalise(text);
    let found = TESTS.iter().find(|(_, words)| words.split(' ').any(|word| name.contains(word)));
    // A blank names no other test.
    found.map_or(if is_absent(text) { Test::Step } else { Test::Unknown }, |(test, _)| *test)
}

impl List<'_> {
    /// Beside tests that name HIV, one that is not known is for something else.
    pub(super) fn keep_hiv_tests(&mut self, log: &mut Log) -> Result<(), Error> {
        let Column { codes, values } = self.column(&ASSAY);
        let tests: Vec<_> = values.into_iter().map(|value| value.read(test)).collect();
        let is_other = |test: Test| {
            test == Test::Other || (test == Test::Unknown && tests.contains(&Test::Hiv))
        };
        let others: Vec<_> = tests.iter().copied().map(is_other).collect();
        if !others.contains(&true) {
            self.roles.columns.retain(|(role, _)| **role != ASSAY);
            return Ok(());
        } else if !others.contains(&false) {
            return Err(self.column_error(&ASSAY, "no row here is of a test for HIV"));
        }
        self.drop_rows(log, true, |_, row| {
            others[codes.at(row)].then_some("its test was not for HIV")
        });
        Ok(())
    }
}
