//! What each column of a table means.

use undercount_data::Frame;

/// The columns that any table may have. An analysis's own lines come first, and `*` stands for the rest.
const COMMON: &str = "\
group: The group, or “all” if the data have none
warnings: The codes of the group's warnings, which the sheet “about” spells out
error: Why there is no result, if there is none
verdict: How far to trust it: sound (no check found a fault), care or unsound
rhat: R-hat, which is under 1.01 if the chains agree
ess_bulk: The effective number of draws, for the middle of the distribution
ess_tail: The effective number of draws, for its ends";

const PARTS: [(&str, &str); 8] = [
    ("estimate", "the estimate"),
    ("observed", "as recorded"),
    ("lower", "the interval's lower end"),
    ("upper", "the interval's upper end"),
    ("median", "the estimate, which is the median"),
    ("mean", "the mean"),
    ("sd", "the standard deviation"),
    ("mode", "the likeliest value"),
];

/// Lines as [`Outcome::glossary`](crate::Outcome::glossary) gives them.
pub(crate) struct Glossary(pub(crate) &'static str);

impl Glossary {
    /// The meaning, and whether it is a share.
    fn entry(&self, name: &str) -> Option<(&'static str, bool)> {
        self.0.lines().chain(COMMON.lines()).find_map(|line| {
            let (own, meaning) = line.split_once(": ")?;
            (own.trim_end_matches('%') == name).then(|| (meaning, own.ends_with('%')))
        })
    }

    fn define(&self, column: &str) -> Option<(String, bool)> {
        let whole =
            |name| self.entry(name).map(|(meaning, is_share)| (meaning.to_owned(), is_share));
        let graded = || {
            let meaning = self.entry(column.strip_prefix("verdict_")?)?.0;
            Some((format!("{meaning}: its own verdict"), false))
        };
        let part = || {
            let (stem, end) = column.rsplit_once('_')?;
            let (meaning, is_share) = self.entry(stem)?;
            let chain = end.parse::<u32>().ok().map(|number| format!("chain {number}"));
            let part = PARTS.iter().find(|own| own.0 == end).map(|own| own.1.to_owned());
            Some((format!("{meaning}: {}", part.or(chain)?), is_share))
        };
        whole(column).or_else(graded).or_else(part).or_else(|| whole("*"))
    }

    /// The table, with its shares marked.
    pub(crate) fn with_shares<'a>(&self, table: Frame<'a>) -> Frame<'a> {
        let each = table.columns().iter().map(|name| self.define(name).is_some_and(|own| own.1));
        let shares: Vec<_> = each.collect();
        // A team's own table may have marked them itself.
        if shares.contains(&true) {
            table.with_shares(move |_, column| shares[column])
        } else {
            table
        }
    }

    /// A row for each of the table's columns.
    pub(crate) fn sheet(&self, table: &Frame<'_>) -> Option<Frame<'static>> {
        let row = |name: &String| {
            let meaning = self.define(name).map(|own| own.0);
            vec![name.as_str().into(), meaning.as_deref().into()]
        };
        let rows: Vec<_> = table.columns().iter().map(row).collect();
        (!self.0.is_empty()).then(|| Frame::new(["column", "meaning"], rows.into_iter()))
    }
}
