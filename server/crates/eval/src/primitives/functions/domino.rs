//! Matrix inverse and matrix divide: `⌹`.

use aplan_array::Value;

use super::argument::{both_sides, describe, require_numbers, wrong_rank};
use super::build::reserve;
use super::cells::Cells;
use super::scalar::{conjugate, divide, magnitude, minus, plus, times};
use super::unconfirmed;
use crate::context::Context;
use crate::failure::{Cause, Failure, Outcome};

type Column = Vec<Value>;

pub(super) fn matrix_inverse(right: &Value, context: &mut Context) -> Outcome {
    let rows = divisor(right, context)?.count;
    reserve(&[rows, rows], context)?;
    let unit = |one| (0..rows).map(|row| Value::from(row == one)).collect();
    let shape: Vec<usize> = right.shape().iter().rev().copied().collect();
    solve_checked(right, (0..rows).map(unit).collect(), &shape, context)
}

pub(super) fn matrix_divide(left: &Value, right: &Value, context: &mut Context) -> Outcome {
    if matrix(left, "left", context)?.count != divisor(right, context)?.count {
        return Err(Failure::length(both_sides(left.shape(), right.shape())));
    }
    let shape = [right, left].map(|side| side.shape().get(1..).unwrap_or_default());
    solve_checked(right, columns(left), &shape.concat(), context)
}

fn matrix<'a>(array: &'a Value, side: &str, context: &mut Context) -> Outcome<Cells<'a>> {
    if array.rank() > 2 {
        return Err(wrong_rank("at most a matrix", side, array));
    }
    if array.is_empty() {
        return Err(unconfirmed("`⌹` of an empty array"));
    }
    require_numbers(array)?;
    context.budget.walk(array)?;
    Ok(Cells::major(array))
}

fn divisor<'a>(right: &'a Value, context: &mut Context) -> Outcome<Cells<'a>> {
    let rows = matrix(right, "right", context)?;
    if rows.count < rows.size {
        let shape = describe(right.shape());
        return Err(Failure::length(format!(
            "{shape} has fewer rows than columns"
        )));
    }
    Ok(rows)
}

fn columns(matrix: &Value) -> Vec<Column> {
    let width = Cells::major(matrix).size;
    let column = |first| (first..matrix.len()).step_by(width);
    (0..width)
        .map(|first| column(first).map(|index| matrix.item(index)).collect())
        .collect()
}

/// Solves the system, declining if rounding could show. Dyalog rounds differently, so the system is
/// solved twice at different scales, and the two must agree in every digit that is displayed.
fn solve_checked(
    right: &Value,
    targets: Vec<Column>,
    shape: &[usize],
    context: &mut Context,
) -> Outcome {
    let unsure = || unconfirmed("a `⌹` whose digits depend on rounding");
    let out_of_range = |failure: Failure| match failure.cause {
        Cause::Error(_) => unsure(),
        _ => failure,
    };
    let unknowns = Cells::major(right).size;
    let system = [columns(right), targets].concat();
    reserve(shape, context)?;
    let solution = solve(system.clone(), unknowns, context).map_err(out_of_range)?;
    let solution = solution.ok_or_else(|| Failure::domain("the matrix is singular"))?;
    match survives_scaling(system, unknowns, &solution, context) {
        Ok(true) => Ok(Value::from_items(shape, solution)),
        Ok(false) => Err(unsure()),
        Err(failure) => Err(out_of_range(failure)),
    }
}

fn survives_scaling(
    mut system: Vec<Column>,
    unknowns: usize,
    solution: &[Value],
    context: &mut Context,
) -> Outcome<bool> {
    let scale = Value::from(std::f64::consts::LN_2);
    for item in system.iter_mut().flatten() {
        *item = times(item, &scale, context)?;
    }
    let Some(second) = solve(system, unknowns, context)? else {
        return Ok(false);
    };
    let margin = 0.1f64.powi(context.system.pp.max(8) as i32 + 1);
    for (one, other) in solution.iter().zip(&second) {
        if size(&minus(one, other, context)?, context)? > margin * size(one, context)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The least-squares coefficients of the first `unknowns` columns for each later column, in ravel
/// order. `None` if those columns are not independent.
fn solve(
    mut system: Vec<Column>,
    unknowns: usize,
    context: &mut Context,
) -> Outcome<Option<Vec<Value>>> {
    // Row `n` holds the multiple of column `n` that was subtracted from each later column.
    let mut multiples: Vec<Vec<Value>> = Vec::with_capacity(unknowns);
    for step in 0..unknowns {
        let (done, later) = system.split_at_mut(step + 1);
        let column = &done[step];
        context
            .budget
            .spend((3 * column.len() * later.len()) as u64)?;
        let probe = probe(column, column.len() == unknowns, context)?;
        let whole = project(&probe, column, context)?;
        if whole.as_int() == Some(0) {
            return Ok(None);
        }
        let mut row = Vec::with_capacity(later.len());
        for other in later {
            let multiple = divide(&project(&probe, other, context)?, &whole, context)?;
            subtract(other, &multiple, column, context)?;
            if let [(pivot, _)] = probe[..] {
                other[pivot] = 0.into();
            }
            row.push(multiple);
        }
        multiples.push(row);
    }
    let mut solution: Vec<Vec<Value>> = Vec::with_capacity(unknowns);
    for mut row in multiples.into_iter().rev() {
        let mut solved = row.split_off(solution.len());
        for (multiple, later) in row.iter().zip(solution.iter().rev()) {
            subtract(&mut solved, multiple, later, context)?;
        }
        solution.push(solved);
    }
    Ok(Some(solution.into_iter().rev().flatten().collect()))
}

/// The weighted rows with which to project other columns onto `column`. Using only its largest item
/// gives Gaussian elimination. Using all gives Gram-Schmidt, and so least squares.
fn probe(column: &[Value], is_square: bool, context: &mut Context) -> Outcome<Vec<(usize, Value)>> {
    let mut largest = (0, 0.0);
    for (row, item) in column.iter().enumerate() {
        let size = size(item, context)?;
        if size > largest.1 {
            largest = (row, size);
        }
    }
    if is_square || largest.1 == 0.0 {
        return Ok(vec![(largest.0, 1.into())]);
    }
    // Dividing by a power of two loses nothing, and keeps the sum of squares in range.
    let scale = Value::from(libm::ldexp(1.0, libm::ilogb(largest.1)));
    let weigh = |(row, item)| Ok((row, divide(&conjugate(item, context)?, &scale, context)?));
    column.iter().enumerate().map(weigh).collect()
}

fn project(probe: &[(usize, Value)], column: &[Value], context: &mut Context) -> Outcome {
    probe.iter().try_fold(0.into(), |sum, (row, weight)| {
        plus(&sum, &times(weight, &column[*row], context)?, context)
    })
}

fn subtract(
    from: &mut [Value],
    multiple: &Value,
    items: &[Value],
    context: &mut Context,
) -> Outcome<()> {
    for (total, item) in from.iter_mut().zip(items) {
        *total = minus(total, &times(multiple, item, context)?, context)?;
    }
    Ok(())
}

fn size(number: &Value, context: &mut Context) -> Outcome<f64> {
    let size = magnitude(number, context)?.as_float();
    size.filter(|&size| size > 0.0 || number.as_int() == Some(0))
        .ok_or_else(|| unconfirmed("`⌹` of decimals past the range of a float"))
}
