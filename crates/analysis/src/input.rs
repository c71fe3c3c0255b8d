//! The data that an analysis is given.

use crate::Problem;
use undercount_data::{Loaded, Source};

/// Named bytes, or records that the caller has made. Each `run` takes whatever converts to this.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Input<'a, T> {
    /// Files in memory, which go through the reader.
    Sources(&'a [Source]),
    /// Records, which do not.
    Records(T),
}

impl<T> Input<'_, T> {
    /// Where the data were published, if they are bundled.
    pub(crate) fn citation(&self) -> Option<String> {
        let Self::Sources([source]) = self else { return None };
        Some(format!("Data: {}.", source.citation()?))
    }

    /// Whether it is bundled, and so comes with its questions answered.
    pub(crate) fn is_example(&self) -> bool {
        self.citation().is_some()
    }

    pub(crate) fn is_empty(&self) -> bool {
        matches!(self, Self::Sources([]))
    }

    /// The records of an analysis that takes one source, which `read` reads.
    pub(crate) fn read_one<E>(
        self,
        read: impl FnOnce(&Source) -> Result<T, E>,
    ) -> Result<T, Problem>
    where
        Problem: From<E>,
    {
        match self {
            Self::Records(records) => Ok(records),
            Self::Sources([source]) => Ok(read(source)?),
            Self::Sources([]) => Err(Problem::new("no-input", "there is nothing to read")),
            Self::Sources([_, second, ..]) => {
                Err(Problem::new("bad-file", "this analysis reads one file, and this is a second")
                    .at(second.name().into()))
            }
        }
    }
}

impl<'a, T> From<&'a Source> for Input<'a, T> {
    fn from(source: &'a Source) -> Self {
        Self::Sources(std::slice::from_ref(source))
    }
}

impl<'a, T> From<&'a [Source]> for Input<'a, T> {
    fn from(sources: &'a [Source]) -> Self {
        Self::Sources(sources)
    }
}

impl<'a, T> From<&'a Vec<Source>> for Input<'a, T> {
    fn from(sources: &'a Vec<Source>) -> Self {
        Self::Sources(sources)
    }
}

impl<R> From<Loaded<R>> for Input<'_, Loaded<R>> {
    fn from(groups: Loaded<R>) -> Self {
        Self::Records(groups)
    }
}

impl<R> From<Vec<R>> for Input<'_, Loaded<R>> {
    fn from(records: Vec<R>) -> Self {
        Self::Records(records.into())
    }
}
