//! Semantic tokens, for what a regular-expression grammar cannot tell apart: a member's name from a
//! label or a guard, notation from indexing, and locals from other names.

use aplan_grammar::{
    ContentFlags, Control, Ending, Group, Item, Part, Reader, Role, Sample, Span, TokenKind,
    is_code, spans_touch,
};

use crate::Analysis;
use crate::limits::{MAX_COLOURED_PARTS, MAX_SAMPLES, MAX_SEMANTIC_TOKENS};
use aplan_semantics::visit_parts;
use aplan_semantics::{Base, Mention, NameClasses, NameKind, Names, Sought, Usage, until};

/// Never spans lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SemanticToken {
    pub span: Span,
    pub kind: SemanticKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SemanticKind {
    /// The name of a member or a field.
    Property,
    Label,
    Variable,
    Parameter,
    Function,
    Keyword,
    /// The brackets of an index or an axis.
    Operator,
    /// The brackets of array notation.
    Macro,
    /// These three are given only in a page, where the editor's own grammar may not reach the APL.
    String,
    Number,
    Comment,
}

impl Analysis {
    /// The tokens in `span`, in source order. A name with no definition nearby gets none.
    pub fn semantic_tokens(&self, span: Span) -> Vec<SemanticToken> {
        let (names, mut tokens) = (self.names().near(&span), Vec::new());
        let mut add = |span, kind| tokens.push(SemanticToken { span, kind });
        let (mut reached, mut parts) = (span.clone(), 0);
        let is_page = self.page().is_some();
        let coloured =
            (!is_page).then_some(ContentFlags::NOTATION | ContentFlags::INDEX | ContentFlags::NAME);
        let _ = visit_parts(
            self.tree.root(),
            &span,
            coloured,
            &mut |group, item, part| {
                if let Part::Group(inner) = part {
                    brackets(inner, &mut add);
                    self.comments_of_page(inner, &span, &mut add);
                } else if part.kind() == Some(TokenKind::Colon)
                    && let Some(word) = control_word(group, item, part, &names.reader)
                {
                    add(word, SemanticKind::Keyword);
                } else if is_page && let Some(kind) = constant_kind(part) {
                    add(part.span(), kind);
                }
                parts += 1;
                if parts == MAX_COLOURED_PARTS {
                    reached.end = part.span().start;
                }
                until(parts == MAX_COLOURED_PARTS)
            },
        );
        self.comments_of_page(self.tree.root(), &reached, &mut add);
        let (classes, mut count) = (NameClasses::in_text(&names), 0);
        names.visit(reached.clone(), Sought::All, |mention| {
            // After a search has given up, the kind may be wrong, so the name gets no token.
            if let Some(kind) = kind_of(&names, &classes, &mention).filter(|_| !names.gave_up()) {
                add(mention.token.span(), kind);
            }
            count += 1;
            until(count == MAX_SEMANTIC_TOKENS)
        });
        let samples = self
            .samples()
            .iter()
            .filter(|it| spans_touch(&it.comment, &reached));
        tokens.extend(
            samples
                .take(MAX_SAMPLES)
                .flat_map(|it| self.tokens_of_sample(it)),
        );
        tokens.retain(|token| token.span.start < reached.end && reached.start < token.span.end);
        tokens.sort_by_key(|token| token.span.start);
        tokens.dedup_by(|next, token| next.span.start < token.span.end);
        tokens.truncate(MAX_SEMANTIC_TOKENS);
        tokens
    }
}

impl Analysis {
    /// A sample is no comment here, since its names have tokens of their own.
    fn comments_of_page(
        &self,
        group: Group,
        span: &Span,
        add: &mut impl FnMut(Span, SemanticKind),
    ) {
        if self.page().is_none() || !group.content_flags().any(ContentFlags::COMMENT) {
            return;
        }
        let items = group.items_in(span.clone()).take(MAX_COLOURED_PARTS);
        for comment in items.filter_map(Item::comment) {
            if Sample::at(&self.tree, comment.span().start).is_none() {
                add(comment.span(), SemanticKind::Comment);
            }
        }
    }

    /// A name in a sample is coloured as its definition in the project is.
    fn tokens_of_sample(&self, sample: &Sample) -> Vec<SemanticToken> {
        let code = self.sample_code(sample);
        let mut tokens = code.analysis.semantic_tokens(code.code.clone());
        let model = code.analysis.model(code.analysis.names());
        for mention in model
            .names
            .mentions(code.code.clone(), Sought::All, MAX_SEMANTIC_TOKENS)
        {
            let span = mention.token.span();
            let kind = match code.analysis.defined(&model, &mention).map(|it| it.kind()) {
                Some(kind) if kind.is_code() => SemanticKind::Function,
                Some(_) if tokens.iter().all(|token| token.span != span) => SemanticKind::Variable,
                _ => continue,
            };
            tokens.retain(|token| token.span != span);
            tokens.push(SemanticToken { span, kind });
        }
        tokens
            .iter_mut()
            .for_each(|token| token.span = code.outer(&token.span));
        tokens
    }
}

fn constant_kind(part: Part) -> Option<SemanticKind> {
    match part.kind()? {
        TokenKind::String { .. } => Some(SemanticKind::String),
        TokenKind::Numbers { .. } => Some(SemanticKind::Number),
        _ => None,
    }
}

fn brackets(group: Group, add: &mut impl FnMut(Span, SemanticKind)) {
    let kind = match group.role() {
        Role::Index => SemanticKind::Operator,
        role if role.is_notation() => SemanticKind::Macro,
        _ => return,
    };
    let (span, inner) = (group.span(), group.inner());
    add(span.start..inner.start, kind);
    if group.ending() == Ending::Closed {
        add(inner.end..span.end, kind);
    }
}

/// The control word that starts with `colon`.
fn control_word(group: Group, item: Item, colon: Part, reader: &Reader) -> Option<Span> {
    let has_statements = matches!(group.role(), Role::File | Role::Tradfn);
    let control = Control::of(item, reader).filter(|_| has_statements)?;
    let start = colon.span().start;
    if control.word.start == start {
        return Some(control.word);
    }
    let word = control.second_word(reader)?;
    (word.start == colon.span().end).then_some(start..word.end)
}

fn kind_of<'t>(
    names: &Names<'t>,
    classes: &NameClasses<'_, 't>,
    mention: &Mention<'t>,
) -> Option<SemanticKind> {
    if mention.usage == Usage::Label {
        return Some(SemanticKind::Label);
    }
    let is_global =
        matches!(mention.path.base, Base::Up(_) | Base::Root) && mention.path.names.len() == 1;
    if mention.usage == Usage::Key || !mention.is_bare() && !is_global {
        return Some(SemanticKind::Property);
    }
    let definitions = names.definitions(&names.address(mention)?);
    let mut valued = definitions
        .iter()
        .filter(|found| found.usage != Usage::Localised);
    let first = valued.next().or(definitions.first())?;
    match first.usage {
        Usage::Label => Some(SemanticKind::Label),
        Usage::Parameter => Some(SemanticKind::Parameter),
        Usage::Declared(NameKind::Function | NameKind::Operator) => Some(SemanticKind::Function),
        Usage::Declared(NameKind::Field | NameKind::Property) => Some(SemanticKind::Property),
        Usage::Declared(_) => None,
        _ if is_code(classes.of_definition(first).class) => Some(SemanticKind::Function),
        _ => Some(SemanticKind::Variable),
    }
}
