//! Scalar functions, and their reductions, scans and products, as tight loops over typed storage.
//!
//! Each function tries integers and then floats. It gives `None` where a result is not certain, and
//! leaves the whole array to the general path, which has the rules for tolerance and errors.

mod items;
mod kernels;

use std::borrow::Cow;

use aplan_array::{Data, Storage, Value, count};

use crate::Outcome;
use crate::context::Context;
use items::{Element, Items, blocks, typed};
use kernels::{Loops, Pairs, Single};

/// For fewer items, setting up a loop takes longer than the general path.
const FEW: usize = 4;

/// The fixed cost of a loop in steps, and how many of its rows cost one more.
const LOOP_STEPS: u64 = 6;
const ROWS_PER_STEP: usize = 2;

/// How many products are summed for one step.
const PRODUCTS_PER_STEP: usize = 32;

/// Runs `$work` if `$kernel` exists, and returns from the enclosing function if that gives a
/// result.
macro_rules! attempt {
    ($kernel:expr, |$name:ident| $work:expr) => {
        if let Some($name) = $kernel
            && let Some(result) = $work?
        {
            return Ok(Some(result));
        }
    };
}

#[derive(Clone, Copy)]
pub(crate) enum Pairing {
    /// Items at the same index, where a single item pairs with every other.
    Zip,
    /// Each item on the left with all on the right.
    Outer,
}

/// An array seen as vectors along one axis.
#[derive(Clone, Copy)]
pub(crate) struct Along {
    pub length: usize,
    /// The distance between consecutive items of a vector, in ravel order.
    pub stride: usize,
}

/// A dyadic scalar function, applied directly to two real numbers.
#[derive(Clone, Copy)]
pub(crate) enum OnNumbers {
    Floats(Single<f64>),
    Comparison(Single<f64, i32>),
    Ints(Single<i32>),
}

impl OnNumbers {
    pub fn of(glyph: char) -> Option<Self> {
        (kernels::of_floats(glyph).map(|floats| Self::Floats(floats.single)))
            .or_else(|| kernels::comparison(glyph).map(|(test, _)| Self::Comparison(test)))
            .or_else(|| kernels::of_ints(glyph).map(|ints| Self::Ints(ints.single)))
    }

    #[inline(always)]
    pub fn apply(self, left: f64, right: f64) -> Option<f64> {
        let widened = |(int, is_certain): (i32, bool)| (f64::from(int), is_certain);
        let int = |float: f64| Some(float as i32).filter(|&int| f64::from(int) == float);
        let (result, is_certain) = match self {
            Self::Floats(operation) => operation(left, right),
            Self::Comparison(test) => widened(test(left, right)),
            Self::Ints(operation) => widened(operation(int(left)?, int(right)?)),
        };
        is_certain.then_some(result)
    }
}

fn typed_operand<'v>(value: &'v Value, context: &Context) -> Option<Cow<'v, Data>> {
    typed(value).filter(|_| !context.system.decimal && context.takes_shortcuts())
}

/// The loops of `glyph` that items of `storage` can use.
fn loops_for(glyph: char, storage: Storage) -> (Option<Loops<i32>>, Option<Loops<f64>>) {
    let ints = kernels::of_ints(glyph).filter(|_| storage == Storage::Int);
    (
        ints,
        kernels::of_floats(glyph).filter(|_| storage <= Storage::Float),
    )
}

pub(crate) fn dyadic(
    (glyph, pairing): (char, Pairing),
    left: &Value,
    right: &Value,
    shape: &[usize],
    context: &mut Context,
) -> Outcome<Option<Value>> {
    if count(shape) < FEW {
        return Ok(None);
    }
    let (Some(left), Some(right)) = (typed_operand(left, context), typed_operand(right, context))
    else {
        return Ok(None);
    };
    let storage = match left.storage().join(right.storage()) {
        Storage::Char if matches!(glyph, '=' | '≠') => Storage::Int,
        storage => storage,
    };
    let ((ints, floats), sides) = (loops_for(glyph, storage), (&*left, &*right));
    attempt!(ints, |ints| paired(
        ints.pairs, pairing, sides, shape, context
    ));
    attempt!(floats, |floats| paired(
        floats.pairs,
        pairing,
        sides,
        shape,
        context
    ));
    let comparison = kernels::comparison(glyph).filter(|_| storage == Storage::Float);
    attempt!(comparison, |test| paired(
        test.1, pairing, sides, shape, context
    ));
    Ok(None)
}

pub(crate) fn monadic(glyph: char, right: &Value, context: &mut Context) -> Outcome<Option<Value>> {
    let shape = right.shape();
    let Some(data) = (right.len() >= FEW)
        .then(|| typed_operand(right, context))
        .flatten()
    else {
        return Ok(None);
    };
    if let '-' | '÷' = glyph {
        return dyadic(
            (glyph, Pairing::Zip),
            &(glyph == '÷').into(),
            right,
            shape,
            context,
        );
    }
    let (storage, sides) = (data.storage(), (&*data, &*data));
    let ints = kernels::monadic_of_ints(glyph).filter(|_| storage == Storage::Int);
    attempt!(ints, |ints| paired(
        ints,
        Pairing::Zip,
        sides,
        shape,
        context
    ));
    let floats = kernels::monadic_of_floats(glyph).filter(|_| storage <= Storage::Float);
    attempt!(floats, |floats| paired(
        floats,
        Pairing::Zip,
        sides,
        shape,
        context
    ));
    Ok(None)
}

fn paired<T: Element, R: Element>(
    pairs: Pairs<T, R>,
    pairing: Pairing,
    (left, right): (&Data, &Data),
    shape: &[usize],
    context: &mut Context,
) -> Outcome<Option<Value>> {
    let total = context.budget.allocate_as(R::STORAGE, shape)?;
    let (rows, width) = match pairing {
        Pairing::Zip => (1, total),
        Pairing::Outer => (left.len(), right.len()),
    };
    (context.budget).spend(LOOP_STEPS + (rows / ROWS_PER_STEP) as u64)?;
    let (mut left, mut right, mut results) = (
        Items::new(left),
        Items::new(right),
        Vec::with_capacity(total),
    );
    for row in 0..rows {
        for block in blocks(0..width) {
            let left = match pairing {
                Pairing::Zip => left.block(block.clone()),
                Pairing::Outer => left.copies(row, block.len()),
            };
            if !pairs(left, right.block(block), &mut results) {
                return Ok(None);
            }
        }
    }
    Ok(Some(Value::new(shape, R::stored(results))))
}

/// Reduces each vector of `array`, from the right unless `from_left`, to an array of `shape`.
pub(crate) fn reduce(
    (glyph, from_left): (char, bool),
    array: &Value,
    along: Along,
    shape: &[usize],
    context: &mut Context,
) -> Outcome<Option<Value>> {
    let Some(data) = typed_operand(array, context) else {
        return Ok(None);
    };
    if data.len() < FEW {
        let number = shape
            .is_empty()
            .then(|| few_reduced((glyph, from_left), &data));
        let steps = number.flatten().map(|_| data.len() as u64);
        context.budget.spend(steps.unwrap_or(0))?;
        return Ok(number.flatten().map(Value::from));
    }
    let (ints, floats) = loops_for(glyph, data.storage());
    attempt!(ints, |ints| reduced(
        ints,
        from_left,
        (&data, along),
        shape,
        context
    ));
    attempt!(floats, |floats| reduced(
        floats,
        from_left,
        (&data, along),
        shape,
        context
    ));
    Ok(None)
}

/// Reduces a vector of integers that is too short for a loop.
fn few_reduced((glyph, from_left): (char, bool), data: &Data) -> Option<f64> {
    let (Data::Int(ints), Some(function)) = (data, OnNumbers::of(glyph)) else {
        return None;
    };
    let mut numbers = ints.iter().map(|&int| f64::from(int));
    if from_left {
        let first = numbers.next()?;
        return numbers.try_fold(first, |sum, item| function.apply(sum, item));
    }
    let last = numbers.next_back()?;
    numbers.try_rfold(last, |result, item| function.apply(item, result))
}

fn reduced<T: Element>(
    loops: Loops<T>,
    from_left: bool,
    (data, Along { length, stride }): (&Data, Along),
    shape: &[usize],
    context: &mut Context,
) -> Outcome<Option<Value>> {
    let rows = if stride == 1 {
        count(shape)
    } else {
        data.len() / stride
    };
    context.budget.pass_over(Storage::Int, data.len())?;
    (context.budget).spend(LOOP_STEPS + (rows / ROWS_PER_STEP) as u64)?;
    let mut results = Vec::with_capacity(context.budget.allocate_as(T::STORAGE, shape)?);
    let (mut items, mut so_far, mut next) = (Items::new(data), Vec::new(), Vec::new());
    let mut vectors = |start: usize| {
        let end = start + length * stride;
        if stride == 1 && from_left {
            let first = items.item(start);
            results.push(blocks(start + 1..end).try_fold(first, |it, block| {
                (loops.fold_from_left)(it, items.block(block))
            })?);
        } else if stride == 1 {
            let last = items.item(end - 1);
            results.push(blocks(start..end - 1).try_rfold(last, |it, block| {
                (loops.fold_from_right)(it, items.block(block))
            })?);
        } else {
            // A block of neighbouring vectors is reduced at once, a row at a time.
            for block in blocks(start..start + stride) {
                let row = |position: usize| {
                    block.start + position * stride..block.end + position * stride
                };
                items.block(row(length - 1)).clone_into(&mut so_far);
                for position in (0..length - 1).rev() {
                    next.clear();
                    (loops.pairs)(items.block(row(position)), &so_far, &mut next).then_some(())?;
                    std::mem::swap(&mut so_far, &mut next);
                }
                results.extend(&so_far);
            }
        }
        Some(())
    };
    let is_certain = (0..data.len())
        .step_by(length * stride)
        .try_for_each(&mut vectors);
    Ok(is_certain.map(|()| Value::new(shape, T::stored(results))))
}

/// Accumulates from the left along the last axis of `array`.
pub(crate) fn scan(glyph: char, array: &Value, context: &mut Context) -> Outcome<Option<Value>> {
    let Some(data) = typed_operand(array, context).filter(|data| data.len() >= FEW) else {
        return Ok(None);
    };
    let (ints, floats) = loops_for(glyph, data.storage());
    attempt!(ints, |ints| scanned(ints, &data, array.shape(), context));
    attempt!(floats, |floats| scanned(
        floats,
        &data,
        array.shape(),
        context
    ));
    Ok(None)
}

fn scanned<T: Element>(
    loops: Loops<T>,
    data: &Data,
    shape: &[usize],
    context: &mut Context,
) -> Outcome<Option<Value>> {
    let length = shape[shape.len() - 1];
    (context.budget).spend(LOOP_STEPS + (data.len() / length / ROWS_PER_STEP) as u64)?;
    let mut results = Vec::with_capacity(context.budget.allocate_as(T::STORAGE, shape)?);
    let mut items = Items::new(data);
    let is_certain = (0..data.len()).step_by(length).try_for_each(|start| {
        let first = items.item(start);
        results.push(first);
        let mut rest = blocks(start + 1..start + length);
        (rest.try_fold(first, |it, block| {
            (loops.scan)(it, items.block(block), &mut results)
        }))
        .map(drop)
    });
    Ok(is_certain.map(|()| Value::new(shape, T::stored(results))))
}

/// `+.×` along axes of `length`. Integers are multiplied as floats, which rounds as APL does.
pub(crate) fn matrix_product(
    left: &Value,
    right: &Value,
    length: usize,
    shape: &[usize],
    context: &mut Context,
) -> Outcome<Option<Value>> {
    let numbers =
        |value| typed_operand(value, context).filter(|data| data.storage() <= Storage::Float);
    let (Some(left), Some(right)) = (numbers(left), numbers(right)) else {
        return Ok(None);
    };
    context
        .budget
        .pass_over(Storage::Float, left.len() + right.len())?;
    let mut sums = vec![0.0; context.budget.allocate_as(Storage::Float, shape)?];
    let (mut left_buffer, mut right_buffer, width) = (Vec::new(), Vec::new(), right.len() / length);
    let left = f64::read(&left, 0..left.len(), &mut left_buffer);
    let right = f64::read(&right, 0..right.len(), &mut right_buffer);
    for (sums, factors) in sums.chunks_exact_mut(width).zip(left.chunks_exact(length)) {
        context
            .budget
            .spend((length * (width + 8) / PRODUCTS_PER_STEP) as u64)?;
        // This order of loops still adds each sum's terms from left to right.
        for (factor, row) in factors.iter().zip(right.chunks_exact(width)) {
            sums.iter_mut()
                .zip(row)
                .for_each(|(sum, item)| *sum += factor * item);
        }
    }
    let are_finite = sums.iter().all(|sum| sum.is_finite());
    Ok(are_finite.then(|| Value::new(shape, Data::Float(sums))))
}
