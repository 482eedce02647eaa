//! A glyph's names, its key, and examples whose results are computed here.

use aplan_display::{Options, display};
use aplan_eval::{Budget, System, SystemVariables, constant};
use aplan_grammar::{Class, FileKind, OUTER_PRODUCT, Primitive, Separator, Span, TokenKind, Tree};

use crate::editing::completion::glyphs::all_glyphs;
use crate::preview::markup::Markup;
use crate::preview::summary::assumptions;
use crate::{Analysis, Hover};

/// Dyalog's session indents input by this, and not output.
const PROMPT: &str = "      ";

impl Analysis {
    pub(crate) fn glyph_hover(&self, offset: usize) -> Option<Hover> {
        let (glyph, span) = self.glyph_at(offset)?;
        let (glyph, span, symbol) = match self.outer_product_at(&span) {
            Some(span) => (&OUTER_PRODUCT, span, "∘.".into()),
            None => (glyph, span, glyph.glyph.to_string()),
        };
        let mut markup = Markup::default();
        markup
            .line()
            .code(&symbol)
            .text(&format!(" · {}", glyph.name));
        if let Some(key) = self.key(glyph) {
            let prefix = self.settings.keyboard.prefix;
            markup.text(" · type ").code(&format!("{prefix}{key}"));
        }
        markup.line().text(&uses(glyph));
        let (mut session, mut read) = (Vec::new(), SystemVariables::default());
        for example in glyph.examples {
            session.push(format!("{PROMPT}{example}"));
            if let Some((lines, own)) = result(example) {
                session.extend(lines);
                read |= own;
            }
        }
        markup.block(&session);
        if let Some(values) = assumptions(read, &System::default()) {
            markup.line().text("With ").code(&values);
        }
        Some(markup.finish(span))
    }

    /// Both glyphs of the `∘.` that one is part of.
    fn outer_product_at(&self, glyph: &Span) -> Option<Span> {
        let parts = self.tree.path_at(glyph.start).pop()?.item.parts();
        let mut pairs = parts
            .clone()
            .zip(parts.after(1))
            .take_while(|(jot, _)| jot.span().start <= glyph.start);
        let (jot, dot) =
            pairs.find(|(jot, dot)| jot.is('∘') && dot.is('.') && glyph.end <= dot.span().end)?;
        Some(jot.span().start..dot.span().end)
    }

    fn glyph_at(&self, offset: usize) -> Option<(&'static Primitive, Span)> {
        let step = self.tree.path_at(offset).pop()?;
        // Between the items of a literal, the array says more than the diamond.
        let separator = (step.item.separator()).filter(|_| !step.group.role().is_notation());
        let token = self
            .tree
            .token_at(offset)
            .filter(|token| offset < token.end);
        let (char, span) = match (token.map(|token| (token.kind, token.span())), separator) {
            (Some((TokenKind::Glyph(char), span)), _) => (char, span),
            (_, Some((Separator::Diamond, span))) if span.contains(&offset) => ('⋄', span),
            _ => return None,
        };
        Some((all_glyphs().find(|glyph| glyph.glyph == char)?, span))
    }
}

/// `monadic: shape · dyadic: reshape`
fn uses(glyph: &Primitive) -> String {
    let other = match glyph.class {
        Class::MonadicOperator | Class::Hybrid => "monadic operator: ",
        Class::DyadicOperator => "dyadic operator: ",
        _ => "",
    };
    let uses = [
        ("monadic: ", glyph.monadic()),
        ("dyadic: ", glyph.dyadic()),
        (other, glyph.other_use()),
    ];
    Vec::from_iter(
        uses.iter()
            .filter_map(|(role, name)| Some(format!("{role}{}", (*name)?))),
    )
    .join(" · ")
}

/// What an example prints under Dyalog's defaults, which it was written for.
pub(crate) fn result(example: &str) -> Option<(Vec<String>, SystemVariables)> {
    let tree = Tree::parse(example, FileKind::Statements);
    let (parts, budget) = (tree.root().entry(0)?.parts(), &mut Budget::for_command());
    let found = constant(parts, &tree.reader(), System::default(), budget);
    Some((
        display(&found.outcome.ok()?, &Options::default()).ok()?,
        found.read,
    ))
}
