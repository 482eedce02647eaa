//! Refactorings: other ways to write a value. Each is offered only once it is proven equivalent.

mod appends;
mod constant;
mod lines;
mod proof;
mod traditional;

use aplan_array::Value;
use aplan_display::{MAX_PRECISION, NotationOptions, notation};
use aplan_grammar::{ContentFlags, Group, Part, Role, Span, Step};

use super::{Action, is_safe};
use crate::diagnostics::Fix;
use crate::limits::{MAX_ACTION_BYTES, MAX_SAFE_VALUE_CHARS};
use crate::{Analysis, TextEdit};
use proof::{Proof, Prover};

/// How many of the brackets around the cursor a refactoring is tried on.
const LEVELS: usize = 3;

struct Refactoring {
    title: String,
    edit: TextEdit,
    /// Whether the value is the same under any system variables.
    is_certain: bool,
}

impl Refactoring {
    fn new(title: impl Into<String>, span: Span, text: String) -> Self {
        let (title, edit) = (title.into(), TextEdit::new(span, text));
        Self {
            title,
            edit,
            is_certain: false,
        }
    }

    fn proven(proof: Proof, span: Span, text: String) -> Self {
        Self {
            is_certain: !proof.has_assumptions,
            ..Self::new(proof.title, span, text)
        }
    }
}

impl From<Refactoring> for Fix {
    fn from(refactoring: Refactoring) -> Self {
        let is_short = refactoring.edit.text.chars().count() <= MAX_SAFE_VALUE_CHARS;
        Self::new(refactoring.title, [refactoring.edit]).safe_if(refactoring.is_certain && is_short)
    }
}

impl Analysis {
    pub(super) fn refactorings(&self, span: Span) -> Vec<Action> {
        let path = self.tree.path_at(span.start);
        let literals = literals(&path, &span);
        let mut found = Vec::new();
        found.extend(
            literals
                .iter()
                .rev()
                .take(LEVELS)
                .find_map(|it| lines::expand(self, *it)),
        );
        found.extend(
            literals
                .iter()
                .rev()
                .take(LEVELS)
                .find_map(|it| lines::join(self, *it)),
        );
        // A cursor in the margin or the comment stands for the nearest end of the code.
        let code = path.last().map_or(span.clone(), |step| step.item.span());
        let cursor = span.start.clamp(code.start, code.end);
        let prover = Prover::new(self, cursor..cursor);
        let mut inner_first = (1..=path.len()).rev().take(LEVELS);
        found.extend(inner_first.find_map(|end| constant::replace(&prover, &path[..end], &span)));
        found.extend(
            path.iter()
                .rev()
                .take(LEVELS)
                .find_map(|it| appends::gather(self, it)),
        );
        found.extend(
            literals
                .first()
                .and_then(|it| traditional::rewrite(&prover, *it)),
        );
        let action = |Refactoring { title, edit, .. }| Action::refactoring(title, edit);
        found.into_iter().map(action).collect()
    }

    /// Replaces the expression around `token` with its value, so that Link can load it.
    pub(super) fn written_value(&self, token: Span) -> Option<Fix> {
        let path = self.tree.path_at(token.start);
        let is_item = |step: &Step| !matches!(step.group.role(), Role::Parenthesis | Role::Index);
        let (prover, item) = (
            Prover::new(self, token.clone()),
            path.iter().rposition(is_item)?,
        );
        let replacing =
            |end: usize| constant::replace(&prover, &path[..=end], &(token.start..token.start));
        let mends =
            |it: &Refactoring| it.edit.span.contains(&token.start) && is_safe(&it.edit.text);
        let mending = (item..path.len())
            .take(LEVELS)
            .filter_map(replacing)
            .find(mends)?;
        Some(mending.into())
    }

    /// Rewrites the literal that starts at `offset`, for a Dyalog that has no notation.
    pub(crate) fn without_notation(&self, offset: usize) -> Option<Fix> {
        let item = self.tree.path_at(offset).pop()?.item;
        let mut groups = item.parts().filter_map(Part::group);
        let literal = groups.find(|group| group.span().start == offset)?;
        Some(traditional::rewrite(&Prover::new(self, offset..offset), literal)?.into())
    }
}

/// The error-free literals that contain `span` and are small enough to rewrite, outermost first.
fn literals<'t>(path: &[Step<'t>], span: &Span) -> Vec<Group<'t>> {
    let has_span = |group: &Group| group.span().start <= span.start && span.end <= group.span().end;
    let innermost = path.last().into_iter().flat_map(|step| step.item.parts());
    // A cursor just after a closer is on the enclosing literal, if there is one.
    let is_outside = !path.iter().any(|step| step.group.role().is_notation());
    let is_touched =
        |group: &Group| has_span(group) && (is_outside || span.start < group.span().end);
    let touched = innermost.filter_map(Part::group).find(is_touched);
    let groups = path.iter().map(|step| step.group).chain(touched);
    let is_well_formed = |group: &Group| {
        group.role().is_notation() && !group.content_flags().any(ContentFlags::PARSE_ERROR)
    };
    let in_reach = |group: &Group| group.span().len() <= MAX_ACTION_BYTES;
    groups
        .filter(has_span)
        .filter(is_well_formed)
        .filter(in_reach)
        .collect()
}

fn written(analysis: &Analysis, value: &Value, one_line: bool) -> Option<String> {
    // An empty array is cheap to make, but its notation spells out a whole cell.
    let fits =
        aplan_display::one_line(&value.clone().into(), MAX_PRECISION, MAX_ACTION_BYTES).complete;
    let indent = analysis.settings.format.indent_or_default();
    fits.then(|| notation(value, &NotationOptions { one_line, indent }).ok())?
}
