//! How much a conversion may read and write.
//!
//! `tests/limits_manual.rs` copies those under a `Manual:` heading into `docs/limits.md`.

use crate::Refusal;

// Manual: Conversion

/// Items that are read from JSON or CSV. A number counts as one, and a string or a list as several.
const MAX_ITEMS: usize = 16_000_000;

/// The size of the JSON or CSV that is written.
const MAX_OUTPUT: usize = 128 << 20;

/// Cells in a row of CSV.
pub(crate) const MAX_CSV_COLUMNS: usize = 2_000_000;

// Internal: Reading

/// What a string, a list, an object or a member counts as, besides its contents.
const CONTAINER: usize = 4;

/// The bytes of a string that count as one more item.
const CHARS_PER_ITEM: usize = 8;

/// The longest cell of CSV that is read as a number.
pub(crate) const MAX_CSV_NUMBER_BYTES: usize = 400;

#[derive(Default)]
pub(crate) struct ItemsRead(usize);

impl ItemsRead {
    pub fn scalars(&mut self, count: usize) -> Result<(), Refusal> {
        self.0 = self.0.saturating_add(count);
        let refusal = || Refusal::past_limit(&format!("this has more than {MAX_ITEMS} items"));
        (self.0 <= MAX_ITEMS).then_some(()).ok_or_else(refusal)
    }

    pub fn containers(&mut self, count: usize) -> Result<(), Refusal> {
        self.scalars(count.saturating_mul(CONTAINER))
    }

    pub fn text(&mut self, text: &str) -> Result<(), Refusal> {
        self.scalars(CONTAINER + text.len() / CHARS_PER_ITEM)
    }
}

/// `bytes` is what has been written, or the least that will be.
pub fn check_output(bytes: u64) -> Result<(), Refusal> {
    let megabytes = MAX_OUTPUT >> 20;
    let refusal = || Refusal::past_limit(&format!("the text would be over {megabytes} MB"));
    (bytes <= MAX_OUTPUT as u64)
        .then_some(())
        .ok_or_else(refusal)
}
