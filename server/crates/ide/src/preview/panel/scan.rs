//! The array of a query as a table, and as the typed columns that a pass over all rows reads.

use std::sync::Arc;

use aplan_display::Table;

use super::Inspected;
use crate::columns::{Columns, Runs, Scanned, Task};

impl Inspected<'_, '_> {
    /// The array as a table. Records have all their columns only if a scan has found them.
    pub(super) fn table(&self) -> Scanned<Table> {
        let origin = self.shown.system.io as usize;
        let table = Table::of(&self.cursor.view, origin, self.headings());
        let mut table = table.ok_or("this value has no rows")?;
        self.add_known_names(&mut table);
        Ok(table)
    }

    /// Gives `table` all its columns, if a scan has found them.
    pub(super) fn add_known_names(&self, table: &mut Table) {
        if let Some(runs) = self.query.cache.runs.get(&self.key()) {
            table.names = runs.names.clone();
        }
    }

    /// The table's columns, for a scan whose purpose is `verb`.
    pub(super) fn columns<'s>(&'s self, verb: &'s str) -> Scanned<Columns<'s>> {
        let (table, task) = (self.table()?, self.task(verb));
        let runs = self.query.cache.runs.get_or_make(self.key(), || {
            let (written, viewer) = (self.cursor.parts(), self.cursor.viewer());
            Runs::read(&table, written, &self.shown, viewer, task).map(Arc::new)
        })?;
        Ok(Columns::new(table, runs, task))
    }

    pub(super) fn task<'s>(&'s self, verb: &'s str) -> Task<'s> {
        Task {
            verb,
            cancelled: &self.analysis.cancelled,
            progress: self.query.progress.as_deref(),
        }
    }
}
