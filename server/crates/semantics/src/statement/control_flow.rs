//! The order in which the statements of a tradfn or a script run.

use aplan_grammar::{
    ContentFlags, Control, Item, Keyword, Part, Parts, Reader, Statement, StructureKind, Token,
    TokenKind,
};

use crate::limits::MAX_BRANCH_PARTS;

/// What a control word does to the order in which statements run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    /// Opens code that may be skipped, or left before its end.
    Conditional,
    /// Starts another branch of a conditional.
    Alternative,
    /// Evaluates an expression that may be skipped.
    OrIf,
    /// Evaluates an expression, and opens and closes nothing.
    Expression,
    Loop,
    For,
    With,
    End,
    Until,
    Script,
    EndScript,
    Field,
    /// Evaluates no expression.
    Declaration,
    /// May run anything.
    Other,
}

impl Flow {
    /// `None` for a statement without a control word.
    pub fn of<'t>(item: Item<'t>, reader: &Reader<'t>) -> Option<(Self, Option<Control<'t>>)> {
        match Statement::of(item, reader) {
            Statement::Control(control) => Some((Self::after(control.keyword), Some(control))),
            Statement::UnknownWord(_) => Some((Self::Other, None)),
            _ => None,
        }
    }

    pub(crate) fn after(keyword: Keyword) -> Self {
        use {Keyword::*, StructureKind::*};
        match keyword {
            Opens(If | Select | Trap | Hold | Disposable) => Self::Conditional,
            Else | ElseIf | Case | CaseList => Self::Alternative,
            OrIf => Self::OrIf,
            AndIf | GoTo => Self::Expression,
            Opens(While | Repeat) => Self::Loop,
            Opens(For) => Self::For,
            Opens(With) => Self::With,
            Opens(Namespace | Class | Interface) => Self::Script,
            Ends(Some(Namespace | Class | Interface)) => Self::EndScript,
            Opens(Section | Property) | Ends(Some(Section | Property)) => Self::Declaration,
            Ends(_) => Self::End,
            Until => Self::Until,
            Field => Self::Field,
            Access | Attribute | Continue | Include | Leave | Require | Return | Signature
            | Using => Self::Declaration,
            Implements => Self::Other,
        }
    }

    pub fn opens(self) -> bool {
        matches!(
            self,
            Self::Conditional | Self::Loop | Self::For | Self::With
        )
    }

    /// Splits a control statement into the names that `:For` assigns and the code that runs.
    pub fn split<'t>(
        self,
        control: Option<Control<'t>>,
        reader: &Reader,
    ) -> (Vec<Token>, Option<Parts<'t>>) {
        match (self, control) {
            (Self::Other, _) | (_, None) => (Vec::new(), None),
            (Self::For, Some(control)) => (control.names(reader), Some(control.code(reader))),
            (_, Some(control)) => (Vec::new(), Some(control.code(reader))),
        }
    }
}

/// The expression after `→` or `:GoTo`.
pub fn branch_target<'t>(line: Item<'t>, reader: &Reader) -> Option<Parts<'t>> {
    match Statement::of(line, reader) {
        Statement::Control(control) if control.keyword == Keyword::GoTo => Some(control.rest),
        Statement::Code(mut code) => code.next()?.is('→').then_some(code),
        _ => None,
    }
}

/// Whether the line can send its function to a line that has no label.
pub fn may_branch_anywhere(
    line: Item,
    reader: &Reader,
    is_label_name: impl Fn(&str) -> bool,
) -> bool {
    let is_written = |part: &Part, text: &str| {
        part.token().is_some() && reader.text(part.span()).eq_ignore_ascii_case(text)
    };
    let has = |name| {
        let mut parts = line.parts().first(MAX_BRANCH_PARTS);
        line.content_flags().any(ContentFlags::SYSTEM_NAME)
            && parts.any(|part| is_written(&part, name))
    };
    let is_label = |part: &Part| {
        part.kind() == Some(TokenKind::Name) && is_label_name(&reader.text(part.span()))
    };
    let strays = |target: Parts| {
        let target = Vec::from_iter(target.first(MAX_BRANCH_PARTS));
        has("⎕LC") || !leads_to_label(&target, &is_label, &|part| is_written(part, "0"))
    };
    has("⎕TRAP")
        || branch_target(line, reader).is_some_and(strays)
        || line.content_flags().any(ContentFlags::EXECUTE)
            && quotes_branch(line, reader, &is_label_name)
}

/// Whether a string of the line, such as that of `⍎(x>0)/'→4'`, has a branch to anything but a label
/// or 0.
fn quotes_branch(line: Item, reader: &Reader, is_label: &dyn Fn(&str) -> bool) -> bool {
    let is_string = |part: &Part| matches!(part.kind(), Some(TokenKind::String { .. }));
    let mut strings = line.parts().first(MAX_BRANCH_PARTS).filter(is_string);
    strings.any(|string| {
        let text = reader.text(string.span());
        let mut targets = text.split('→').skip(1);
        targets.any(|target| {
            let target = target.trim_end_matches('\'').trim();
            target != "0" && !is_label(target)
        })
    })
}

/// Whether a branch to `target` can only go to a label, out of the function, or nowhere.
fn leads_to_label(
    target: &[Part],
    is_label: &dyn Fn(&Part) -> bool,
    is_zero: &dyn Fn(&Part) -> bool,
) -> bool {
    let selects = |part: &Part| {
        "/⌿⍴↑↓⊣×".chars().any(|glyph| part.is(glyph)) || part.kind() == Some(TokenKind::Name)
    };
    let shifts = |part: &Part| part.is('+') || part.is('-');
    let has_label = |part: &Part| match part.group() {
        Some(group) => group
            .entry(0)
            .is_some_and(|item| item.parts().any(|inner| is_label(&inner))),
        None => is_label(part),
    };
    match target {
        [] => true,
        [only] if is_zero(only) || only.is('⍬') => true,
        [zero, next, ..] | [.., next, zero] if is_zero(zero) && selects(next) => true,
        _ => {
            let is_shifted = |pair: &[Part]| pair.iter().any(has_label) && pair.iter().any(shifts);
            target.iter().any(has_label)
                && !target.windows(2).any(is_shifted)
                && !lists_number(target, is_label, is_zero)
        }
    }
}

/// Whether a line's number stands beside a label in a list, as in `→(end,4)[i]` or `→x/4 end`.
fn lists_number(
    target: &[Part],
    is_label: &dyn Fn(&Part) -> bool,
    is_zero: &dyn Fn(&Part) -> bool,
) -> bool {
    let is_number =
        |part: &Part| matches!(part.kind(), Some(TokenKind::Numbers { .. })) && !is_zero(part);
    let has_pair = |parts: &[Part]| {
        let items = Vec::from_iter(parts.iter().copied().filter(|part| !part.is(',')));
        (items.windows(2)).any(|pair| pair.iter().any(is_label) && pair.iter().any(is_number))
    };
    let mut inner = target.iter().filter_map(|part| part.group()?.entry(0));
    has_pair(target)
        || inner.any(|item| has_pair(&Vec::from_iter(item.parts().take(MAX_BRANCH_PARTS))))
}
