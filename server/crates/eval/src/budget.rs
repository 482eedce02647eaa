//! The limit on an evaluation's time, memory and depth. Work is charged before it is done.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use aplan_array::{MAX_DEPTH, MAX_RANK, Storage, Value, count};

use crate::failure::{Cause, ErrorKind, Failure, Outcome};
use crate::huge_pages::HugePages;
use crate::limits::{
    MAX_CALLS, MAX_ITEMS_IN_COMMAND, MAX_ITEMS_IN_EDITOR, STEPS_FOR_COMMAND, STEPS_FOR_EDITOR,
};

/// An array with this many items fills a huge page.
const MANY_ITEMS: usize = 1 << 19;

const STEPS_PER_BYTE: u64 = 4;

/// The most memory that one step can allocate: one item of a nested array.
const BYTES_PER_STEP: usize = size_of::<Value>();

/// A step is about the work of one item of a nested array, or of a few of a typed one.
#[derive(Clone, Debug)]
pub struct Budget {
    steps: u64,
    /// The most items that one array may have.
    items: usize,
    calls: usize,
    cancelled: Arc<AtomicBool>,
    /// Held from the first large array on, to allow huge pages.
    huge_pages: Option<Arc<HugePages>>,
}

impl Budget {
    /// The budget for an editor's request.
    pub fn for_editor(cancelled: Arc<AtomicBool>) -> Self {
        Self {
            steps: STEPS_FOR_EDITOR,
            items: MAX_ITEMS_IN_EDITOR,
            calls: 0,
            cancelled,
            huge_pages: None,
        }
    }

    /// The larger budget for a command.
    pub fn for_command() -> Self {
        Self {
            steps: STEPS_FOR_COMMAND,
            items: MAX_ITEMS_IN_COMMAND,
            ..Self::for_editor(Arc::default())
        }
    }

    /// The budget for a command that is given so many `steps`. Its arrays may grow in proportion.
    pub fn for_command_with(steps: u64) -> Self {
        let usual = Self::for_command();
        let items = steps.saturating_mul(usual.items as u64) / usual.steps;
        Self {
            steps,
            items: usual.items.max(items.min(i32::MAX as u64) as usize),
            ..usual
        }
    }

    /// As for the editor, with this many steps.
    pub fn of(steps: u64, cancelled: Arc<AtomicBool>) -> Self {
        Self {
            steps,
            ..Self::for_editor(cancelled)
        }
    }

    /// The budget for one item of a literal. It depends only on the item's size, so the outcome can
    /// be cached, and the work for a whole file stays in proportion to the file's size.
    pub fn for_item(bytes: usize, cancelled: Arc<AtomicBool>) -> Self {
        Self::of(1000 + 64 * bytes as u64, cancelled)
    }

    /// Adds enough budget to build the arrays that `bytes` of source spell out.
    pub(crate) fn allow_text(&mut self, bytes: usize) {
        self.steps = (self.steps).saturating_add(STEPS_PER_BYTE * bytes as u64);
        self.items = self.items.max(bytes);
    }

    /// Sets the number of steps left, and returns the old number.
    pub(crate) fn replace_steps(&mut self, steps: u64) -> u64 {
        std::mem::replace(&mut self.steps, steps)
    }

    pub(crate) fn steps_left(&self) -> u64 {
        self.steps
    }

    /// Charges `steps`. Every allocation costs steps, so this bounds memory as well as time.
    #[inline]
    pub(crate) fn spend(&mut self, steps: u64) -> Outcome<()> {
        if steps > self.steps || self.cancelled.load(Ordering::Relaxed) {
            return Err(self.refusal());
        }
        self.steps -= steps;
        Ok(())
    }

    #[cold]
    fn refusal(&self) -> Failure {
        match self.cancelled.load(Ordering::Relaxed) {
            true => Failure::new(Cause::Cancelled, "the text has changed"),
            false => out_of_steps("takes too many steps"),
        }
    }

    /// Charges for an array of `shape` before it is built, and returns the number of its items.
    pub(crate) fn allocate(&mut self, shape: &[usize]) -> Outcome<usize> {
        self.allocate_as(Storage::Mixed, shape)
    }

    /// As [`allocate`](Self::allocate), at the lower rate for a tight loop that fills `storage`.
    pub(crate) fn allocate_as(&mut self, storage: Storage, shape: &[usize]) -> Outcome<usize> {
        if shape.len() > MAX_RANK {
            let message = format!("rank {} is past the limit of {MAX_RANK}", shape.len());
            return Err(Failure::error(ErrorKind::Limit, message));
        }
        let items = count(shape);
        self.admit_items(items)?;
        self.pass_over(storage, items)?;
        if items >= MANY_ITEMS {
            self.huge_pages
                .get_or_insert_with(|| Arc::new(HugePages::new()));
        }
        Ok(items)
    }

    /// Charges for adding `more` items to an array that has so many `items`.
    #[inline]
    pub(crate) fn grow(&mut self, storage: Storage, items: usize, more: usize) -> Outcome<()> {
        self.admit_items(items.saturating_add(more))?;
        self.pass_over(storage, more)
    }

    #[inline]
    fn admit_items(&self, items: usize) -> Outcome<()> {
        if items > self.items {
            let need = format!("needs an array of more than {} items", self.items);
            return Err(out_of_steps(&need));
        }
        Ok(())
    }

    /// Charges for a tight loop that reads or writes so many `items` of `storage`.
    #[inline]
    pub(crate) fn pass_over(&mut self, storage: Storage, items: usize) -> Outcome<()> {
        let item_bytes = match storage {
            Storage::Int | Storage::Char => size_of::<i32>(),
            Storage::Float => size_of::<f64>(),
            _ => BYTES_PER_STEP,
        };
        self.spend((items / (BYTES_PER_STEP / item_bytes)) as u64 + 1)
    }

    /// Charges for visiting `value` at every depth.
    pub(crate) fn walk(&mut self, value: &Value) -> Outcome<()> {
        self.spend(value.weight())
    }

    /// Returns `value`, or fails if it is nested too deeply.
    pub(crate) fn admit(&self, value: Value) -> Outcome {
        if value.depth().levels as usize > MAX_DEPTH {
            return Err(exhausted(&format!("nests more than {MAX_DEPTH} deep")));
        }
        Ok(value)
    }

    #[inline]
    pub(crate) fn enter_call(&mut self) -> Outcome<()> {
        if self.calls == MAX_CALLS {
            return Err(exhausted(&format!("goes more than {MAX_CALLS} calls deep")));
        }
        self.calls += 1;
        Ok(())
    }

    pub(crate) fn leave_call(&mut self) {
        self.calls -= 1;
    }
}

/// The failure for a limit that more steps would raise.
fn out_of_steps(what: &str) -> Failure {
    let limit = exhausted(what).message;
    let message = format!("{limit}; `aplan show --steps N` raises it");
    Failure::new(Cause::Exhausted, message)
}

pub(crate) fn exhausted(what: &str) -> Failure {
    Failure::new(
        Cause::Exhausted,
        format!("evaluation {what}, which is past aplan's limit"),
    )
}
