//! Aligns the trailing comments of consecutive lines.

use aplan_grammar::Span;

/// A line with wider code than this is ignored in choosing the comments' column.
const WIDEST_CODE: usize = 100;

pub(super) struct Comment {
    /// The blanks between the code and the comment.
    pub gap: Span,
    /// Where the code ends once it is formatted.
    pub code_end: usize,
    /// The comment's column in the source. `None` if that depends on the width of a tab.
    pub source_column: Option<usize>,
}

/// The new width of each comment's gap. `fixed` is the column of a comment that must not move.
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

/// If the author aligned the comments with a wider gap than usual, the column that keeps that gap.
fn authors_column(comments: &[Comment]) -> Option<usize> {
    let column = comments.first()?.source_column?;
    let line_up = comments.iter().all(|it| it.source_column == Some(column));
    let distance = comments.iter().map(|comment| comment.gap.len()).min()?;
    let longest = comments.iter().map(|comment| comment.code_end).max()?;
    (line_up && distance > 1).then_some(longest + distance)
}
