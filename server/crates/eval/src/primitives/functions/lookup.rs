//! Looks cells up among other cells by tolerant match, for `⍳ ∊ ∪ ∩ ~ ≠`.

use std::hash::{BuildHasher, Hash, Hasher};

use aplan_array::{Data, Storage, Value};
use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::cells::Cells;
use super::equality::{runs_match, tolerance};
use super::scalar::DECIMAL_STEPS;
use crate::context::{Context, MAX_TOLERANCE};
use crate::failure::Outcome;

/// With no more cells than this on one side, comparing every pair is quicker than hashing.
const FEW: usize = 4;

/// What a cell costs, in steps, for its place in the hash table.
const TABLE_STEPS: usize = 4;

/// The most slots for each item that a direct lookup table may have.
const SLOTS_PER_ITEM: usize = 4;

/// What a number costs, in steps, for being sorted into its cluster.
const CLUSTER_STEPS: u64 = 4;

/// For each of `sought`, the position of the first of `among` that matches, or `among.count`.
pub(super) fn first_matches(
    among: Cells,
    sought: Cells,
    context: &mut Context,
) -> Outcome<Vec<usize>> {
    context.budget.allocate(&[sought.count])?;
    if among.size == 1 && among.count.min(sought.count) > FEW && context.takes_shortcuts() {
        match (among.array.data(), sought.array.data()) {
            (Some(Data::Int(among)), Some(Data::Int(sought))) => {
                return first_equals(among, sought, i64::from, context);
            }
            (Some(Data::Char(among)), Some(Data::Char(sought))) => {
                return first_equals(among, sought, |char| u32::from(char).into(), context);
            }
            _ => {}
        }
    }
    let table = if among.count.min(sought.count) <= FEW {
        None
    } else {
        Some(Table::new(among, sought, context)?)
    };
    let mut found = Vec::with_capacity(sought.count);
    for cell in 0..sought.count {
        let mut candidate = table.as_ref().map_or(0, |table| table.first(sought, cell));
        while candidate < among.count
            && !runs_match(among.run(candidate), sought.run(cell), among.size, context)?
        {
            candidate = table
                .as_ref()
                .map_or(candidate + 1, |table| table.next[candidate]);
        }
        found.push(candidate);
    }
    Ok(found)
}

/// As [`first_matches`], for items that match only if their `code`s are equal.
fn first_equals<T: Copy>(
    among: &[T],
    sought: &[T],
    code: impl Fn(T) -> i64,
    context: &mut Context,
) -> Outcome<Vec<usize>> {
    let codes = among.iter().map(|&item| code(item));
    let (least, most) = (
        codes.clone().min().unwrap_or(0),
        codes.clone().max().unwrap_or(0),
    );
    let (range, firsts, missing) = (
        (most - least) as usize + 1,
        codes.zip(0..among.len() as u32).rev(),
        among.len() as u32,
    );
    // Codes that lie close together index a table, which is quicker than hashing them.
    if range <= SLOTS_PER_ITEM * (among.len() + sought.len()) {
        context
            .budget
            .pass_over(Storage::Int, range + among.len())?;
        let mut table = vec![missing; range];
        firsts.for_each(|(code, position)| table[(code - least) as usize] = position);
        let first = |&item: &T| {
            table
                .get((code(item) - least) as usize)
                .copied()
                .unwrap_or(missing)
        };
        return Ok(sought.iter().map(|item| first(item) as usize).collect());
    }
    context.budget.spend(2 * among.len() as u64)?;
    let table = HashMap::from_iter(firsts.map(|(code, position)| (code as i32, position)));
    let first = |&item: &T| table.get(&(code(item) as i32)).copied().unwrap_or(missing);
    Ok(sought.iter().map(|item| first(item) as usize).collect())
}

/// Chains of cells that have the same hash, in order. A chain ends at the number of cells.
struct Table {
    clusters: Clusters,
    heads: HashMap<u64, usize>,
    next: Vec<usize>,
}

impl Table {
    fn new(among: Cells, sought: Cells, context: &mut Context) -> Outcome<Self> {
        for cells in [among, sought] {
            context.budget.walk(cells.array)?;
            context
                .budget
                .spend(cells.count.saturating_mul(TABLE_STEPS) as u64)?;
        }
        let clusters = Clusters::new([among.array, sought.array], context)?;
        let mut heads = HashMap::default();
        let mut next = vec![0; among.count];
        for cell in (0..among.count).rev() {
            let later = heads.insert(clusters.hash_cell(among, cell), cell);
            next[cell] = later.unwrap_or(among.count);
        }
        Ok(Self {
            clusters,
            heads,
            next,
        })
    }

    fn first(&self, sought: Cells, cell: usize) -> usize {
        let head = self.heads.get(&self.clusters.hash_cell(sought, cell));
        head.copied().unwrap_or(self.next.len())
    }
}

/// A hash of one number cannot respect tolerance. So all the numbers are sorted, neighbours that
/// might be equal are put in one cluster, and a number hashes as its cluster.
#[derive(Default)]
struct Clusters {
    /// The lowest key in each cluster. Empty if all numbers are integers, which hash as they are.
    starts: Vec<f64>,
    has_complex: bool,
}

impl Clusters {
    fn new(arrays: [&Value; 2], context: &mut Context) -> Outcome<Self> {
        let (mut numbers, mut decimals, mut widest) = (0, 0, Storage::Int);
        for array in arrays {
            each_number(array, &mut |number| {
                numbers += 1;
                decimals += u64::from(matches!(number, Value::Decimal(_)));
                widest = widest.max(number.storage());
            });
        }
        let mut clusters = Self::default();
        if widest == Storage::Int {
            return Ok(clusters);
        }
        context
            .budget
            .spend(numbers * CLUSTER_STEPS + decimals * DECIMAL_STEPS)?;
        clusters.has_complex = widest == Storage::Complex;
        let mut keys = Vec::with_capacity(numbers as usize);
        for array in arrays {
            each_number(array, &mut |number| keys.push(clusters.key(number)));
        }
        keys.sort_unstable_by(f64::total_cmp);
        keys.dedup();
        clusters.starts.extend(keys.first());
        for neighbours in keys.windows(2) {
            let (low, high) = (neighbours[0], neighbours[1]);
            // Allow for rounding in the keys, and for a key not being the true magnitude.
            let gap = (high - low) / low.abs().max(high.abs()) / 2.0 - 4.0 * f64::EPSILON;
            // Complex numbers may be compared by `⎕CT` even under decimal arithmetic.
            if gap > MAX_TOLERANCE
                || gap > tolerance(context) && !(clusters.has_complex && gap <= context.ct())
            {
                clusters.starts.push(high);
            }
        }
        Ok(clusters)
    }

    /// A finite sort key, such that numbers that are close have keys that are close.
    fn key(&self, number: &Value) -> f64 {
        match number.as_complex() {
            None => f64::MAX,
            Some(complex) if self.has_complex => complex.re.abs() / 2.0 + complex.im.abs() / 2.1,
            Some(real) => real.re + 0.0,
        }
    }

    fn hash_cell(&self, cells: Cells, cell: usize) -> u64 {
        let mut hasher = FixedState::default().build_hasher();
        for index in cells.span(cell) {
            self.hash(&cells.array.item(index), &mut hasher);
        }
        hasher.finish()
    }

    fn hash(&self, value: &Value, hasher: &mut impl Hasher) {
        match value {
            Value::Array(_) => {
                value.shape().hash(hasher);
                value.items().for_each(|item| self.hash(&item, hasher));
            }
            Value::Char(char) => (*char, true).hash(hasher),
            Value::Null => false.hash(hasher),
            Value::Namespace(namespace) => namespace.identity().hash(hasher),
            Value::Int(int) if self.starts.is_empty() => int.hash(hasher),
            number => {
                let key = self.key(number);
                let cluster = self.starts.partition_point(|&start| start <= key);
                cluster.hash(hasher);
            }
        }
    }
}

fn each_number(value: &Value, visit: &mut impl FnMut(&Value)) {
    match value.data() {
        None if value.is_number() => visit(value),
        None | Some(Data::Char(_)) => {}
        Some(_) => value.items().for_each(|item| each_number(&item, visit)),
    }
}
