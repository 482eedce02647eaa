//! Summarises the shapes and traits of a literal's items. Summaries are cached on the tree's
//! slices, so an edit recomputes only those it touched. Plain data is measured without being built.

use std::sync::atomic::Ordering;

use aplan_array::{MAX_RANK, Shape, Traits, Value, with_stack};
use aplan_grammar::{
    Contents, Group, Item, Items, Part, Parts, Reader, Role, Slice, TokenKind, split_numbers,
};

use super::{Viewer, bare, literal, map_slices};
use crate::number::number;
use crate::primitives::functions::raised;
use crate::{Failure, System, SystemVariables};

/// A number of at most this many characters, without `E` or `J`, fits a float.
const FLOAT_DIGITS: usize = 15;

/// A whole number of at most this many characters is stored as an integer.
const INT_DIGITS: usize = 9;

/// The summary of a run of items.
#[derive(Clone, Default)]
pub(super) struct ShapeSummary {
    /// The traits that a list of the known items would have, and those of a block of them.
    as_items: Option<Traits>,
    as_cells: Option<Traits>,
    /// The least and the greatest length along each axis, at the highest rank.
    lengths: Option<(Shape, Shape)>,
    /// Whether the shape of an item is unknown.
    shapeless: bool,
    /// Whether an item's length assumes that some name is an array.
    pub is_guessed: bool,
    /// Why the first unknown item is not known.
    failure: Option<Failure>,
    pub assumed: SystemVariables,
}

/// What a cached summary depends on besides the text.
#[derive(Clone, Copy, PartialEq)]
struct Premises {
    system: System,
    settled: bool,
}

/// What is left on a slice: a summary, and what it was worked out under.
#[derive(Clone)]
struct CachedSummary(Premises, ShapeSummary);

struct Cancelled;

/// A string, a namespace, or a strand of those and numbers: how many items it has, and their traits.
type PlainData = (u32, Traits);

/// The kind of plain data last added to a summary, with the least and greatest length seen for it.
#[derive(Default)]
struct Seen(Option<((bool, Traits), u32, u32)>);

impl Seen {
    /// Records one more item. False if it is like the earlier ones, and so cannot change the
    /// summary.
    fn is_widened_by(&mut self, (length, scalar): PlainData) -> bool {
        let kind = (length == 1, scalar);
        let before = self.0.filter(|(seen, ..)| *seen == kind);
        let (_, least, most) = before.unwrap_or((kind, length, length));
        self.0 = Some((kind, least.min(length), most.max(length)));
        self.0 != before
    }
}

impl ShapeSummary {
    fn of(shape: &[usize], traits: Traits) -> Self {
        let as_cells = if traits.depth.levels == 0 {
            traits.as_item()
        } else {
            traits
        };
        let shape = raised(shape, 1);
        Self {
            as_items: Some(traits.as_item()),
            as_cells: Some(as_cells),
            lengths: Some((shape.clone(), shape)),
            ..Self::default()
        }
    }

    fn of_data((length, scalar): PlainData) -> Self {
        match length {
            1 => Self::of(&[], scalar),
            _ => Self::of(&[length as usize], scalar.as_item()),
        }
    }

    fn unknown(failure: Failure) -> Self {
        Self {
            shapeless: true,
            failure: Some(Failure {
                span: None,
                ..failure
            }),
            ..Self::default()
        }
    }

    fn add(&mut self, next: Self) {
        let join = |left: Option<Traits>, right| left.into_iter().chain(right).reduce(Traits::join);
        self.as_items = join(self.as_items, next.as_items);
        self.as_cells = join(self.as_cells, next.as_cells);
        match (&mut self.lengths, next.lengths) {
            (Some(own), Some(other)) if *own != other => {
                let rank = own.0.len().max(other.0.len());
                let each = |left: &Shape, right: &Shape, pick: fn(usize, usize) -> usize| {
                    let pairs = raised(left, rank).into_iter().zip(raised(right, rank));
                    pairs.map(|(left, right)| pick(left, right)).collect()
                };
                *own = (
                    each(&own.0, &other.0, usize::min),
                    each(&own.1, &other.1, usize::max),
                );
            }
            (own @ None, other) => *own = other,
            _ => {}
        }
        self.shapeless |= next.shapeless;
        self.is_guessed |= next.is_guessed;
        self.failure = self.failure.take().or(next.failure);
        self.assumed |= next.assumed;
    }

    pub fn cell_shapes(&self) -> Option<(&[usize], &[usize])> {
        let (least, most) = self.lengths.as_ref().filter(|_| !self.shapeless)?;
        Some((least, most))
    }

    /// The shape of the list or block that has these items, and its traits if they are known.
    pub fn whole(&self, group: Group) -> Option<(Shape, Option<Traits>)> {
        let mut shape = Shape::from_elem(group.entry_count(), 1);
        let known = |traits: Option<Traits>| traits.filter(|_| self.failure.is_none());
        if group.role() == Role::List {
            return Some((shape, known(self.as_items)));
        }
        shape.extend_from_slice(self.cell_shapes()?.1);
        (shape.len() <= MAX_RANK).then(|| (shape, known(self.as_cells)))
    }
}

impl Viewer {
    /// `None` if cancelled.
    pub(super) fn shape_summary(&self, group: Group) -> Option<ShapeSummary> {
        self.summarise_slice(group.slice(), &self.shared.tree.reader())
            .ok()
    }

    pub(super) fn first_failure(&self, group: Group) -> Option<Failure> {
        let is_array = group.role() != Role::Namespace;
        is_array.then(|| self.shape_summary(group)?.failure)?
    }

    fn summarise_slice(&self, slice: Slice, reader: &Reader) -> Result<ShapeSummary, Cancelled> {
        self.cached_summary(slice, || {
            let mut summary = ShapeSummary::default();
            match slice.contents() {
                Contents::Slices(slices) => {
                    let cached = |it| self.cached_summary(it, || Err(())).ok().map(Ok);
                    let summarise = |it| self.summarise_slice(it, &self.shared.tree.reader());
                    for inner in map_slices(slices, cached, summarise) {
                        summary.add(inner?);
                    }
                }
                Contents::Items(items) => summary = self.summarise_items(items, reader)?,
            }
            match self.shared.cancelled.load(Ordering::Relaxed) {
                true => Err(Cancelled),
                false => Ok(summary),
            }
        })
    }

    fn cached_summary<E>(
        &self,
        slice: Slice,
        compute: impl FnOnce() -> Result<ShapeSummary, E>,
    ) -> Result<ShapeSummary, E> {
        if self.trace.is_some() {
            return compute();
        }
        let now = Premises {
            system: self.system,
            settled: self.is_settled(),
        };
        let is_valid = |CachedSummary(then, summary): &CachedSummary| {
            *then == now || summary.assumed.is_empty() && then.system.decimal == now.system.decimal
        };
        Ok(slice
            .cached_where(is_valid, || Ok(CachedSummary(now, compute()?)))?
            .1)
    }

    fn summarise_items(&self, items: Items, reader: &Reader) -> Result<ShapeSummary, Cancelled> {
        let (mut summary, mut seen) = (ShapeSummary::default(), Seen::default());
        let (mut latest, mut measured) = (None, 0);
        for parts in items.map(Item::parts).filter(|parts| !parts.is_empty()) {
            // A row is mostly like the one before it, and then adds nothing.
            let outline = outline(parts.clone(), reader).filter(|_| !self.system.decimal);
            if outline.is_some() && std::mem::replace(&mut latest, outline) == outline {
                measured += 1;
                continue;
            }
            let parts = bare(parts);
            match self.measure(parts.clone(), reader) {
                Some(data) => {
                    measured += 1;
                    if seen.is_widened_by(data) {
                        summary.add(ShapeSummary::of_data(data));
                    }
                }
                None => summary.add(self.summarise_expression(parts, reader)?),
            }
        }
        self.shared.evaluated.fetch_add(measured, Ordering::Relaxed);
        Ok(summary)
    }

    fn summarise_expression(
        &self,
        parts: Parts,
        reader: &Reader,
    ) -> Result<ShapeSummary, Cancelled> {
        let Some(group) = literal(parts.clone()) else {
            let (outcome, assumed) = self.evaluate(parts.clone(), reader);
            let summary = match outcome {
                Ok(value) => ShapeSummary::of(value.shape(), value.traits()),
                Err(failure) => match self.strand_length(parts, reader) {
                    Some((length, is_guessed)) => ShapeSummary {
                        lengths: Some(([length][..].into(), [length][..].into())),
                        shapeless: false,
                        is_guessed,
                        ..ShapeSummary::unknown(failure)
                    },
                    None => ShapeSummary::unknown(failure),
                },
            };
            return Ok(ShapeSummary { assumed, ..summary });
        };
        let summarise_inner = || self.inside(group).summarise_slice(group.slice(), reader);
        let inner = with_stack(summarise_inner)?;
        let summary = match inner.whole(group) {
            Some((shape, Some(traits))) => ShapeSummary::of(&shape, traits),
            Some((shape, None)) => ShapeSummary {
                lengths: Some((shape.clone(), shape)),
                failure: inner.failure,
                is_guessed: inner.is_guessed && group.role() == Role::Block,
                ..ShapeSummary::default()
            },
            None => ShapeSummary::unknown(inner.failure.unwrap_or_else(|| {
                Failure::unknown(format!("its rank is past the limit of {MAX_RANK}"))
            })),
        };
        Ok(ShapeSummary {
            assumed: inner.assumed,
            ..summary
        })
    }

    fn measure(&self, parts: Parts, reader: &Reader) -> Option<PlainData> {
        if let Some(part) = parts.sole() {
            return self.measure_part(part, reader);
        }
        let (mut length, mut all) = (0, None::<Traits>);
        for part in parts {
            let (count, traits) = match part.kind() {
                Some(TokenKind::Numbers { .. }) => self.measure_part(part, reader)?,
                _ => match self.measure_part(part, reader)? {
                    (1, scalar) => (1, scalar),
                    (_, character) => (1, character.as_item()),
                },
            };
            length += count;
            all = Some(all.map_or(traits, |all| all.join(traits)));
        }
        Some((length, all?))
    }

    fn measure_part(&self, part: Part, reader: &Reader) -> Option<PlainData> {
        match part {
            Part::Token(token) => match token.kind {
                TokenKind::Numbers { count } => {
                    Some((count, self.number_traits(&reader.text(token.span()))?))
                }
                TokenKind::String { length } => Some((length, Value::from(' ').traits())),
                _ => None,
            },
            Part::Group(group) => (group.role() == Role::Namespace && group.is_well_formed())
                .then_some((1, Traits::NAMESPACE)),
        }
    }

    fn number_traits(&self, run: &str) -> Option<Traits> {
        let mut traits = Value::from(0).traits();
        let all_fit_floats = fit_floats(run);
        for (_, text) in split_numbers(run) {
            if traits.is_whole || !fit_floats(text) {
                traits = traits.join(number(text, self.system.decimal).ok()?.traits());
            }
            if all_fit_floats && !traits.is_whole {
                break;
            }
        }
        Some(traits)
    }
}

/// For a strand of strings and short numbers, all that its summary depends on: its length, and
/// whether it has a number, a fraction, a character and a string.
#[inline]
fn outline(mut parts: Parts, reader: &Reader) -> Option<(u32, [bool; 4])> {
    let (mut length, mut has, is_sole) = (0, [false; 4], parts.len() == 1);
    while !parts.is_empty() {
        let token = parts.next_literal()?;
        length += match token.kind {
            TokenKind::Numbers { count } => {
                has[0] = true;
                let (has_fraction, longest) = survey(&reader.text(token.span()))?;
                // A long whole number may need a float.
                (has_fraction || longest <= INT_DIGITS).then_some(())?;
                has[1] |= has_fraction;
                count
            }
            TokenKind::String { length } if !is_sole => {
                has[2 + usize::from(length != 1)] = true;
                1
            }
            _ => return None,
        };
    }
    Some((length, has))
}

/// Whether one of these numbers is not whole, and the length of the longest. `None` unless they
/// all [fit floats](fit_floats).
#[inline]
fn survey(numbers: &str) -> Option<(bool, usize)> {
    let (mut is_after_point, mut found) = (false, false);
    let (mut has_letter, mut length, mut longest) = (false, 0, 0);
    for byte in numbers.bytes() {
        has_letter |= byte.is_ascii_alphabetic();
        length = if byte == b' ' { 0 } else { length + 1 };
        longest = length.max(longest);
        is_after_point = (byte == b'.') | (is_after_point & byte.is_ascii_digit());
        found |= is_after_point & (byte > b'0');
    }
    (!has_letter && longest <= FLOAT_DIGITS).then_some((found, longest))
}

/// Whether each of these numbers is short, and without `E` or `J`.
fn fit_floats(numbers: &str) -> bool {
    survey(numbers).is_some()
}
