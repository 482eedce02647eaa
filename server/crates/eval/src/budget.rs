//! One allowance for steps, memory and depth, charged before the work is done.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use aplan_array::{MAX_DEPTH, MAX_RANK, Storage, Value, count};

use crate::failure::{Cause, ErrorKind, Failure, Outcome};
use crate::huge_pages::HugePages;

/// The most calls that may be under way at once.
const MAX_CALLS: usize = 2000;

/// They fill a huge page or more.
const MANY_ITEMS: usize = 1 << 19;

const STEPS_PER_BYTE: u64 = 4;

/// The most memory that one step makes: an item of a nested array.
const BYTES_PER_STEP: usize = size_of::<Value>();

/// A step is about the work of one item of a nested array, or of a few of a typed one.
#[derive(Clone, Debug)]
pub struct Budget {
    steps: u64,
    /// The most items that one array may have.
    items: usize,
    calls: usize,
    cancelled: Arc<AtomicBool>,
    /// From the first large array on.
    huge_pages: Option<Arc<HugePages>>,
}

impl Budget {
    /// For an answer that someone is typing ahead of.
    pub fn for_editor(cancelled: Arc<AtomicBool>) -> Self {
        Self {
            steps: 20_000_000,
            items: 12_000_000,
            calls: 0,
            cancelled,
            huge_pages: None,
        }
    }

    /// For a command that someone waits for.
    pub fn for_command() -> Self {
        Self {
            steps: 50_000_000,
            items: 20_000_000,
            ..Self::for_editor(Arc::default())
        }
    }

    /// As for the editor, with this many steps.
    pub fn of(steps: u64, cancelled: Arc<AtomicBool>) -> Self {
        Self {
            steps,
            ..Self::for_editor(cancelled)
        }
    }

    /// For one of the countless items of a file. Depending on its own `bytes` alone, the outcome
    /// can be kept, and the work for a whole file stays in proportion to its size.
    pub fn for_item(bytes: usize, cancelled: Arc<AtomicBool>) -> Self {
        Self::of(1000 + 64 * bytes as u64, cancelled)
    }

    /// Adds what it takes to build the arrays that `bytes` of source spell out.
    pub(crate) fn allow_text(&mut self, bytes: usize) {
        self.steps += STEPS_PER_BYTE * bytes as u64;
        self.items = self.items.max(bytes);
    }

    /// Sets the steps that are left, and gives the number they replace.
    pub(crate) fn replace_steps(&mut self, steps: u64) -> u64 {
        std::mem::replace(&mut self.steps, steps)
    }

    pub(crate) fn steps_left(&self) -> u64 {
        self.steps
    }

    /// Whatever is made costs steps, so this bounds the memory in use as well.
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
            false => exhausted("takes too many steps"),
        }
    }

    /// Pays for an array of `shape` before it is built, and gives the number of its items.
    pub(crate) fn allocate(&mut self, shape: &[usize]) -> Outcome<usize> {
        self.allocate_as(Storage::Mixed, shape)
    }

    /// As [`allocate`](Self::allocate), for items that one tight loop puts into `storage`.
    pub(crate) fn allocate_as(&mut self, storage: Storage, shape: &[usize]) -> Outcome<usize> {
        if shape.len() > MAX_RANK {
            let message = format!("rank {} is past the limit of {MAX_RANK}", shape.len());
            return Err(Failure::error(ErrorKind::Limit, message));
        }
        let items = count(shape);
        if items > self.items {
            return Err(exhausted(&format!(
                "needs an array of more than {} items",
                self.items
            )));
        }
        self.pass_over(storage, items)?;
        if items >= MANY_ITEMS {
            self.huge_pages
                .get_or_insert_with(|| Arc::new(HugePages::new()));
        }
        Ok(items)
    }

    /// Pays for a tight loop that reads or writes so many `items` of `storage`.
    pub(crate) fn pass_over(&mut self, storage: Storage, items: usize) -> Outcome<()> {
        let item_bytes = match storage {
            Storage::Int | Storage::Char => size_of::<i32>(),
            Storage::Float => size_of::<f64>(),
            _ => BYTES_PER_STEP,
        };
        self.spend((items / (BYTES_PER_STEP / item_bytes)) as u64 + 1)
    }

    /// Pays for visiting `value` at every depth.
    pub(crate) fn walk(&mut self, value: &Value) -> Outcome<()> {
        self.spend(value.weight())
    }

    /// Lets a result through if it is not nested too deeply.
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

pub(crate) fn exhausted(what: &str) -> Failure {
    Failure::new(
        Cause::Exhausted,
        format!("evaluation {what}, which is past aplan's limit"),
    )
}
