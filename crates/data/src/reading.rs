//! Reads a source once: as a table of counts or as a list of people, whichever it is.

use crate::account::Log;
use crate::cells::load;
use crate::layout::{Body, Found, Schema, Shape, find, not_for_people, note_encoding, rate};
use crate::list::List;
use crate::table::Table;
use crate::{Error, Loaded, Preview, ReadOptions, Source};

type OfTable<T> = fn(&Table<'_>, Log) -> Result<Loaded<T>, Error>;
type OfList<T> = fn(&List<'_>, Log) -> Result<Loaded<T>, Error>;

/// What makes a kind of record from a table of counts, or from a list of people.
pub(crate) struct Reader<T> {
    pub(crate) schema: &'static Schema,
    pub(crate) of_table: Option<OfTable<T>>,
    pub(crate) of_list: Option<OfList<T>>,
}

impl<T> Reader<T> {
    /// Shows the options' viewer the table as far as it was laid out, whether or not all went well.
    pub(crate) fn read(&self, source: &Source, options: &ReadOptions) -> Result<Loaded<T>, Error> {
        let (schema, mut log) = (self.schema, Log::default());
        let grid =
            load(source, options, &mut log.notices, false, |grid| rate(grid, schema, options))?;
        if options.sum && schema.period.is_none() {
            let problem = "rows are added up by period, and this kind of table has none";
            return Err(Error::new(&source.name, problem));
        }
        let Found { header, shape, .. } = find(&grid, schema, options);
        if let Shape::List(signs) = shape {
            let of_list = self.of_list.ok_or_else(|| not_for_people(source))?;
            let mut list = List::new(grid, signs, schema, options);
            let loaded = list.open(&mut log).and_then(|()| of_list(&list, log));
            options.show(|| Preview::of_list(&list, &loaded));
            return loaded;
        }
        let of_table =
            self.of_table.ok_or_else(|| Error::new(&source.name, "this is no list of people"))?;
        note_encoding(&grid, &mut log);
        let mut table = Table::unread(Body::new(grid, header), schema, options);
        let loaded = table.open(shape, schema, &mut log).and_then(|()| of_table(&table, log));
        options.show(|| Preview::of_table(&table.body, schema, options, &loaded));
        loaded
    }
}
