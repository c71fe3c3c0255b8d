//! Reads a column as a whole: its spelling is settled once, from all its different values, and then
//! those that do not belong with the rest are taken out.

use super::column::Codes;
use super::sealed::Private;
use super::table::List;
use crate::Error;
use crate::figures::{Fault, Marks};
use crate::layout::Role;
use crate::outcomes::is_absent;

/// What a value means; `None` if it is missing.
pub(crate) type Meaning<T> = Result<Option<T>, Fault>;

/// What each row of a column means. It holds no text.
pub(crate) struct Profile<T> {
    codes: Codes,
    meanings: Vec<Option<T>>,
}

impl<T: Copy> Profile<T> {
    /// `None` if it is missing, or the list has no such column.
    #[inline]
    pub(crate) fn at(&self, row: usize) -> Option<T> {
        *self.meanings.get(self.codes.at(row))?
    }

    /// Each different value, with the rows that have it.
    pub(crate) fn values(&self) -> impl Iterator<Item = (T, u32)> + Clone {
        self.meanings.iter().zip(&self.codes.rows).filter_map(|(own, rows)| Some(((*own)?, *rows)))
    }

    /// The rows whose value passes the `test`.
    pub(crate) fn rows_with(&self, test: impl Fn(T) -> bool) -> u32 {
        self.values().filter(|(value, _)| test(*value)).map(|(_, rows)| rows).sum()
    }

    /// Makes the values that are `odd` missing, and gives the number of their rows.
    pub(crate) fn take_out(&mut self, odd: impl Fn(T) -> bool) -> u32 {
        let rows = self.rows_with(&odd);
        self.meanings.iter_mut().for_each(|own| *own = own.filter(|value| !odd(*value)));
        rows
    }

    pub(crate) fn map<U>(self, convert: impl Fn(T) -> Option<U>) -> Profile<U> {
        let meanings = self.meanings.into_iter().map(|own| own.and_then(&convert)).collect();
        Profile { codes: self.codes, meanings }
    }
}

impl List<'_> {
    /// Reads the columns of several roles that share one spelling. `read` gives a meaning for each
    /// of their different values, and the first row with a fault is the error.
    pub(crate) fn profiles<T: Copy + 'static, const N: usize>(
        &self,
        roles: [&Role; N],
        read: impl FnOnce(&[&str]) -> Vec<Meaning<T>>,
    ) -> Result<[Profile<T>; N], Error> {
        self.options.carry_on(&self.place().source)?;
        let columns = roles.map(|role| self.column(role));
        let cells = columns.iter().flat_map(|column| column.values.iter().copied());
        let mut meanings = Private::read_all(cells, |texts| read(&texts)).into_iter();
        let each = columns.map(|column| {
            (meanings.by_ref().take(column.values.len()).collect::<Vec<_>>(), column.codes)
        });
        for (role, (meanings, codes)) in roles.iter().zip(&each) {
            let mut rows = self.cells.rows().iter().filter(|_| !meanings.is_empty());
            if let Some((row, fault)) =
                rows.find_map(|&row| Some((row, meanings[codes.at(row)].err()?)))
            {
                let place = self.place_of(row, self.heading(role));
                return Err(
                    Error::new(place, format!("this {}", fault.words())).with_hint(fault.hint())
                );
            }
        }
        let known = |meaning: Meaning<T>| meaning.ok().flatten();
        Ok(each
            .map(|(own, codes)| Profile { codes, meanings: own.into_iter().map(known).collect() }))
    }

    /// The same for one role.
    pub(crate) fn profile<T: Copy + 'static>(
        &self,
        role: &Role,
        read: impl FnOnce(&[&str]) -> Vec<Meaning<T>>,
    ) -> Result<Profile<T>, Error> {
        self.profiles([role], read).map(|[profile]| profile)
    }

    /// A column whose values mean the same whatever the others are. `otherwise` follows "this".
    pub(crate) fn words<T: Copy + 'static>(
        &self,
        role: &Role,
        read: impl Fn(&str) -> Option<T>,
        otherwise: &'static str,
    ) -> Result<Profile<T>, Error> {
        let one = |&value: &&str| match read(value) {
            None if !is_absent(value) => Err(Fault::Unfit(otherwise)),
            meaning => Ok(meaning),
        };
        self.profile(role, |values| values.iter().map(one).collect())
    }

    /// Columns of numbers of the first role's kind, which share one decimal mark.
    pub(crate) fn numbers<const N: usize>(
        &self,
        roles: [&Role; N],
    ) -> Result<[Profile<f64>; N], Error> {
        let kind = roles[0].kind;
        self.profiles(roles, |values| {
            let texts = || values.iter().copied();
            let cells = texts().map(|text| (kind, text));
            let marks = Marks::weigh(cells, self.cells.delimiter(), self.options.decimal);
            texts()
                .map(|text| if is_absent(text) { Ok(None) } else { marks.value(text, kind) })
                .collect()
        })
    }
}
