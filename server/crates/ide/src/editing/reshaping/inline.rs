//! Puts the value of a name in place of each of its uses, and removes its assignment.
//!
//! `n←≢y ⋄ r←s÷n` becomes `r←s÷≢y`.

use aplan_grammar::{Class, ContentFlags, Node, Span};
use aplan_semantics::{Action, Mention, Sought, Usage};

use super::effects::{EffectSum, Effects};
use super::order::{Piece, has_plain_result, runs_with_statement};
use super::site::{Code, Host, Site, encloses};
use super::substitution::Substitute;
use super::{Reshaping, ReshapingKind};
use crate::TextEdit;
use crate::editing::actions::header;
use crate::editing::removal::statement_removal;

/// The one assignment to the name.
struct Assignment<'a, 'c, 't> {
    site: &'a Site<'c, 't>,
    /// The index of its statement.
    line: usize,
    value: Node<'a, 't>,
    effects: Effects,
}

pub(super) fn inline<'c>(code: &'c Code<'c, '_>, span: &Span) -> Option<Reshaping> {
    let names = &code.model.names;
    let (mention, address) = names
        .target(span.start)
        .filter(|(it, _)| encloses(&it.token.span(), span))?;
    let definitions = (mention.is_bare()
        && (address.is_local() || code.model.file.info.is_standalone))
        .then(|| names.definitions(&address))?;
    let mut valued = definitions.iter().filter(|it| it.usage != Usage::Localised);
    let definition = valued
        .next()
        .filter(|it| it.value.is_some() && valued.next().is_none())?;
    let (site, name) = (code.site(&definition.name)?, address.name());
    let line = site.line_around(&definition.name)?;
    let statement = &site.body.lines[line];
    let Action::Evaluate(parts) = &statement.action else {
        return None;
    };
    let expression = site.bind(parts.clone());
    let (target, value) = expression.root().plain_assignment()?;
    let is_own = target.span() == definition.name
        && site.is_variable(&names.mention_at(definition.name.start)?);
    let has_class = matches!(value.class(), Some(Class::Array | Class::Function));
    (is_own
        && has_class
        && statement.label.is_none()
        && !site.counts_lines()
        && !site.is_shared(name))
    .then_some(())?;

    let (mut edits, mut uses) = (
        vec![statement_removal(code.file, statement.item)],
        Vec::new(),
    );
    for mention in names.mentions(site.span.clone(), Sought::Named(name), usize::MAX) {
        let own = names.address(&mention).filter(|_| mention.is_bare());
        match (mention.usage, &site.host) {
            _ if !mention.is_bare() || mention.token.span() == definition.name => {}
            _ if own.as_ref()? != &address => (!names.is_early(&mention)).then_some(())?,
            (Usage::Read, _) if mention.token.start >= statement.item.span().end => {
                uses.push(mention)
            }
            (Usage::Localised, Host::Tradfn(tradfn))
                if tradfn.header.locals.contains(&mention.token) =>
            {
                edits.push(header::removal(code.file, mention.token)?);
            }
            _ => return None,
        }
    }
    let mut sum = EffectSum::new(&site);
    sum.add(value);
    let assignment = Assignment {
        site: &site,
        line,
        value,
        effects: sum.effects,
    };
    edits.extend(assignment.substitutions(&uses)?);
    Some(Reshaping {
        title: format!("Inline {name}"),
        kind: ReshapingKind::Inline,
        edits,
        new_file: None,
    })
}

impl<'t> Assignment<'_, '_, 't> {
    /// The edits of all the `uses`. `None` if the value could be another at any of them, or would
    /// be evaluated at another time or another number of times in a way that shows.
    fn substitutions(&self, uses: &[Mention<'t>]) -> Option<Vec<TextEdit>> {
        (uses.len() == 1 || !uses.is_empty() && self.effects.is_repeatable()).then_some(())?;
        let mut is_kept_in_order = self.effects.is_dispensable();
        for mention in uses {
            is_kept_in_order |= self.check_use(&mention.token.span())?;
        }
        is_kept_in_order.then_some(())?;
        let (substitute, code) = (
            Substitute::of(self.site, self.value.without_parentheses()),
            self.site.code,
        );
        let mut by_expression = Vec::<(Span, Vec<Span>)>::new();
        for span in uses.iter().map(|it| it.token.span()) {
            let whole = code.classes.expression_at(span.start)?.root().span();
            match by_expression.iter_mut().find(|(other, _)| *other == whole) {
                Some((_, spans)) => spans.push(span),
                None => by_expression.push((whole, vec![span])),
            }
        }
        let mut edits = Vec::new();
        for (_, spans) in by_expression {
            let site = code.site(&spans[0])?;
            edits.extend(substitute.edits(
                &site,
                Piece::at(&site, &spans[0])?.expression(),
                &spans,
            )?);
        }
        Some(edits)
    }

    /// `None` if the value cannot stand at `span`. True if it would be evaluated there as surely as
    /// it is now, and before anything that could tell.
    fn check_use(&self, span: &Span) -> Option<bool> {
        let (site, lines) = (self.site, &self.site.body.lines);
        let index = site
            .line_around(span)
            .filter(|_| !site.code.model.names.gave_up())?;
        let (start, line) = (lines[self.line].item.span().start, &lines[index]);
        let is_left = |structure: &aplan_grammar::Structure| {
            let mut dividers = structure.dividers.iter().map(|(_, divider)| divider.start);
            structure.span.contains(&start)
                && (!structure.span.contains(&span.start)
                    || dividers.any(|it| (start..span.start).contains(&it)))
        };
        let is_entered = lines[self.line + 1..=index]
            .iter()
            .any(|line| line.label.is_some());
        let is_handler = matches!(line.action, Action::ErrorGuard { .. });
        (!site.structures.iter().any(is_left) && !is_entered && !is_handler).then_some(())?;
        let Some(piece) = Piece::at(site, span) else {
            return self.is_constant().then_some(false);
        };
        let is_statement = piece.is_result_of(line);
        let is_member = self.value.class() == Some(Class::Function) && piece.is_in_literal();
        let is_local_to_item = piece.is_in_literal() && !self.effects.writes.is_empty();
        (!is_member
            && !is_local_to_item
            && (!is_statement || has_plain_result(self.value) || self.is_variable()))
        .then_some(())?;

        let mut earlier = EffectSum::new(site);
        piece.add_earlier(&mut earlier, site)?;
        let repetition = site
            .loops_around(span.start)
            .find(|it| !it.contains(&start));
        (repetition.is_none() || self.effects.is_repeatable()).then_some(())?;
        let end = repetition
            .as_ref()
            .map_or(line.item.span().start, |it| it.end);
        let between = lines[self.line + 1..]
            .iter()
            .take_while(|it| it.item.span().start < end);
        between.clone().for_each(|line| earlier.add_line(line));
        (!earlier.effects.disturbs(&self.effects)).then_some(())?;
        let is_straight = between
            .into_iter()
            .all(|line| matches!(line.action, Action::Evaluate(_)));
        Some(
            is_straight
                && runs_with_statement(line, span)
                && self
                    .effects
                    .commutes_with(&earlier.effects, site.is_trapped(start)),
        )
    }

    /// Whether the value is just another variable.
    fn is_variable(&self) -> bool {
        let mention = self
            .value
            .name()
            .and_then(|it| self.site.code.model.names.mention_at(it.start));
        mention.is_some_and(|it| self.site.is_variable(&it))
    }

    /// Whether the value is the same wherever and whenever it is evaluated, even in a nested dfn.
    fn is_constant(&self) -> bool {
        let varies = ContentFlags::NAME | ContentFlags::SYSTEM_NAME | ContentFlags::NAMESPACE;
        let words = self.site.words_in(&self.value.span());
        let is_of_host = |(word, is_own): &(aplan_grammar::Part, bool)| {
            *is_own
                && (word.is('⍺')
                    || word.is('⍵')
                    || word.is('∇')
                    || matches!(word.kind(), Some(aplan_grammar::TokenKind::Doubled(_))))
        };
        self.effects.is_dispensable()
            && !self
                .value
                .parts()
                .iter()
                .any(|it| it.content_flags().any(varies))
            && !words.iter().any(is_of_host)
    }
}
