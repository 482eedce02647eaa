//! Lines up the comments that follow the code of neighbouring lines.

use aplan_grammar::Span;

/// A longer line does not push the comments of the others along.
const WIDEST_CODE: usize = 100;

pub(super) struct Comment {
    /// The blanks before it.
    pub gap: Span,
    /// Where the code ends once it is formatted.
    pub code_end: usize,
    /// Where the author put it, unless that depends on the width of a tab.
    pub source_column: Option<usize>,
}

/// Each gap with its new width. `fixed` is the column of a comment that must stay in place.
pub(super) fn align(
    comments: Vec<Comment>,
    fixed: Option<usize>,
) -> impl Iterator<Item = (Span, usize)> {
    let wanted = comments.iter().map(|comment| comment.code_end + 1);
    let nearest = wanted.chain(fixed).filter(|at| *at <= WIDEST_CODE).max();
    let column = authors_column(&comments).or(nearest).unwrap_or(0);
    let width = move |comment: &Comment| column.saturating_sub(comment.code_end).max(1);
    (comments.into_iter()).map(move |comment| (comment.gap.clone(), width(&comment)))
}

/// Comments that line up at a distance from the longest line keep that distance.
fn authors_column(comments: &[Comment]) -> Option<usize> {
    let column = comments.first()?.source_column?;
    let line_up = comments.iter().all(|it| it.source_column == Some(column));
    let distance = comments.iter().map(|comment| comment.gap.len()).min()?;
    let longest = comments.iter().map(|comment| comment.code_end).max()?;
    (line_up && distance > 1).then_some(longest + distance)
}
