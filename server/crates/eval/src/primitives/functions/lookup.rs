//! Finding cells among cells by tolerant match: the work behind `⍳ ∊ ∪ ∩ ~ ≠`.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use aplan_array::{Data, Storage, Value};

use super::argument::MAX_TOLERANCE;
use super::equality::{runs_match, tolerance};
use super::major::Cells;
use super::scalar::DECIMAL_STEPS;
use crate::context::Context;
use crate::failure::Outcome;

/// With no more cells than this on one side, comparing every pair is quicker than hashing.
const FEW: usize = 4;

/// What a cell costs, in steps, for its place in the hash table.
const TABLE_STEPS: usize = 4;

/// What a number costs, in steps, for being sorted into its cluster.
const CLUSTER_STEPS: u64 = 4;

/// For each of `sought`, the position of the first of `among` that matches, or `among.count`.
pub(super) fn first_matches(
    among: Cells,
    sought: Cells,
    context: &mut Context,
) -> Outcome<Vec<usize>> {
    context.budget.allocate(&[sought.count])?;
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
        let mut heads = HashMap::new();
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

/// No hash of a number alone can respect tolerance. So the numbers at hand are sorted, neighbours
/// that might be equal join one cluster, and a number hashes as its cluster.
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
            // Slack for the rounding in a key, and for its not being the true magnitude.
            let gap = (high - low) / low.abs().max(high.abs()) / 2.0 - 4.0 * f64::EPSILON;
            if gap > MAX_TOLERANCE || gap > tolerance(context) {
                clusters.starts.push(high);
            }
        }
        Ok(clusters)
    }

    /// A finite float that is near for numbers that are near.
    fn key(&self, number: &Value) -> f64 {
        match number.as_complex() {
            None => f64::MAX,
            Some(complex) if self.has_complex => complex.re.abs() / 2.0 + complex.im.abs() / 2.1,
            Some(real) => real.re + 0.0,
        }
    }

    fn hash_cell(&self, cells: Cells, cell: usize) -> u64 {
        let mut hasher = DefaultHasher::new();
        for index in cells.span(cell) {
            self.hash(&cells.array.item(index), &mut hasher);
        }
        hasher.finish()
    }

    fn hash(&self, value: &Value, hasher: &mut DefaultHasher) {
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
