//! Writes JSON from `⎕JSON`'s matrix format, which has a row for each value.

use aplan_array::{Storage, Value};

use super::write::{WriteResult, Writer};
use super::{keyword, kind, raw_text};
use crate::{Grounds, Refusal};

struct Row {
    depth: i32,
    name: String,
    value: Value,
    kind: i32,
}

impl Writer<'_> {
    pub fn matrix(&mut self, matrix: &Value) -> WriteResult {
        let row = |index: usize| {
            let item = |column: usize| matrix.item(4 * index + column);
            Some(Row {
                depth: item(0).as_int()?,
                name: (item(1).as_text()).or_else(|| item(1).is_empty().then(String::new))?,
                value: item(2),
                kind: item(3).as_int()?,
            })
        };
        let rows: Option<Vec<Row>> = match *matrix.shape() {
            [height @ (1..), 4] => (0..height).map(row).collect(),
            _ => None,
        };
        let is_tree = |rows: &Vec<Row>| {
            let follows = |pair: &[Row]| {
                let may_hold = matches!(pair[0].kind, kind::OBJECT | kind::LIST);
                (1..=pair[0].depth + i32::from(may_hold)).contains(&pair[1].depth)
            };
            rows[0].depth == 0 && rows.windows(2).all(follows)
        };
        let unsure = || Refusal::unconfirmed("a matrix that is no tree of JSON values");
        self.tree(&rows.filter(is_tree).ok_or_else(unsure)?)
    }

    /// The first of `rows`, which holds all the others.
    fn tree(&mut self, rows: &[Row]) -> WriteResult {
        let Row { value, depth, .. } = &rows[0];
        let children = rows[1..].chunk_by(|_, next| next.depth > depth + 1);
        let is_right_kind = match rows[0].kind {
            kind::OBJECT if value.is_empty() => {
                return self.entries(["{", "}"], false, children, |writer, child| {
                    writer.key(&child[0].name)?;
                    writer.tree(child)
                });
            }
            kind::LIST if value.is_empty() => {
                return self.entries(["[", "]"], false, children, Self::tree);
            }
            kind::NUMBER => value.is_number(),
            kind::STRING if value.as_char().is_none() => {
                value.rank() == 1 && value.storage() == Storage::Char
            }
            kind::NULL if keyword(value) == Some("null") => true,
            kind::WORD | kind::SCRIPT => raw_text(value).is_some(),
            _ => return Err(Refusal::unconfirmed("a row of this kind and value")),
        };
        if !is_right_kind {
            let message = "a value of the matrix is not of the kind that its row gives";
            return Err(Refusal::new(Grounds::Input, message));
        }
        self.value(value)
    }
}
