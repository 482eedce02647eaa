//! A table in one of `⎕JSON`'s wrappers, which is written as a list of objects.

use aplan_array::Value;

pub(super) struct Dataset {
    cells: Value,
    /// Whether `cells` is a vector of columns, and not a matrix.
    is_inverted: bool,
    pub names: Vec<String>,
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    /// Whether indices choose among the rows or the columns.
    pub is_selection: bool,
}

impl Dataset {
    /// `2 matrix` with the names in its first row, `3 (matrix names)` or `4 (columns names)`, and
    /// then perhaps the indices of rows and of columns. `None` for anything else.
    pub fn of(wrapper: &Value, index_origin: i32) -> Option<Self> {
        let &[length @ 2..=4] = wrapper.shape() else {
            return None;
        };
        let (code, table) = (wrapper.first().as_int()?, wrapper.item(1));
        let (cells, names) = match (code, table.shape()) {
            (2, &[height @ (1..), width @ (1..)]) => (
                table.gather(&[height - 1, width], width..table.len()),
                table.gather(&[width], 0..width),
            ),
            (3 | 4, [2]) => (table.item(0), table.item(1)),
            _ => return None,
        };
        let names: Option<Vec<_>> = names.items().map(|name| name.as_text()).collect();
        let (names, is_inverted) = (names.filter(|names| !names.is_empty())?, code == 4);
        let height = match *cells.shape() {
            [height, width] if !is_inverted && width == names.len() => height,
            [width] if is_inverted && width == names.len() => {
                let height = cells.first().len();
                (cells.items().all(|column| column.shape() == [height])).then_some(height)?
            }
            _ => return None,
        };
        let chosen = |place: usize, count: usize| -> Option<Vec<usize>> {
            if place >= length {
                return Some((0..count).collect());
            }
            let indices =
                Some(wrapper.item(place)).filter(|it| it.rank() <= 1 && !it.is_empty())?;
            let position = |index: Value| {
                let position = usize::try_from(index.as_int()?.checked_sub(index_origin)?);
                position.ok().filter(|&position| position < count)
            };
            indices.items().map(position).collect()
        };
        Some(Self {
            rows: chosen(2, height)?,
            columns: chosen(3, names.len())?,
            is_selection: length > 2,
            cells,
            is_inverted,
            names,
        })
    }

    pub fn cell(&self, row: usize, column: usize) -> Value {
        match self.is_inverted {
            true => self.cells.item(column).item(row),
            false => self.cells.item(row * self.names.len() + column),
        }
    }
}
