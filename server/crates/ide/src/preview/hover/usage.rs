//! Which of its meanings a glyph has where it stands.

use aplan_eval::{SystemVariable, Viewer};
use aplan_grammar::{Class, Node, Primitive, Shape, TokenKind, Valence, is_code, primitive};
use aplan_semantics::{BodyExpression, NameClasses};

use crate::limits::MAX_HOVER_PARTS;
use crate::preview::markup::Markup;
use crate::{Analysis, Hover};

impl Analysis {
    /// `None` if the glyph has one meaning, or if the expression's tree leaves it open.
    pub(super) fn usage_hover(&self, viewer: &Viewer, offset: usize) -> Option<Hover> {
        let token = self.tree.token_at(offset).filter(|it| offset < it.end)?;
        let TokenKind::Glyph(glyph) = token.kind else {
            return None;
        };
        let glyph =
            primitive(glyph).filter(|it| !matches!(it.class, Class::Syntax | Class::Array))?;
        let written = BodyExpression::at(&self.tree, offset)
            .filter(|it| it.parts.len() <= MAX_HOVER_PARTS)?;
        let model = self.model(self.names());
        let expression = NameClasses::in_project(&model).bind(&written);
        let mut path = expression.path_at(offset);
        // The dot of a path is no node, and the word before it touches the offset too.
        path.retain(|node| node.span().contains(&offset));
        let node = path.pop()?;
        // An axis stands between a slash and the function that it derives.
        let has_axis = |it: &Node| matches!(it.shape(), Shape::Index { indexed, .. } if indexed.span() == token.span());
        let whole = path.pop_if(|it| has_axis(it)).unwrap_or(node);
        let meaning = match (node.shape(), path.last().map(|it| it.shape())) {
            (Shape::Member { space, .. }, _) if glyph.glyph == '.' => {
                (space.class() == Some(Class::Array)).then(|| "member of a namespace".into())
            }
            _ if node.span() != token.span() => None,
            (
                _,
                Some(Shape::Derived {
                    left,
                    operator,
                    right,
                }),
            ) if operator.span() == whole.span() => {
                let meaning = of_operator(glyph, left?.class()?, right.map(Node::class))?;
                Some(format!("an operator: {meaning}"))
            }
            _ => {
                let applications = expression.applications();
                let own = applications
                    .iter()
                    .find(|it| it.function.span() == token.span())?;
                of_function(glyph, own.valence, migration_level(viewer, offset))
            }
        };
        let mut markup = Markup::default();
        markup.line().code(&glyph.glyph.to_string());
        markup.prose(&format!(" · here {}", meaning?));
        Some(markup.finish(token.span()))
    }
}

/// `⎕ML` in the innermost expression around `offset`, if it is known.
fn migration_level(viewer: &Viewer, offset: usize) -> Option<i32> {
    let around = viewer
        .traced_values()
        .filter(|it| it.span.contains(&offset));
    let traced = around.last()?;
    (!traced.unknown.contains(SystemVariable::Ml)).then_some(traced.system.ml)
}

fn of_function(glyph: &Primitive, valence: Valence, level: Option<i32>) -> Option<String> {
    let (word, usual) = match valence {
        Valence::Monadic => ("monadic", glyph.monadic()?),
        Valence::Dyadic if glyph.class == Class::Hybrid => ("a dyadic function", glyph.dyadic()?),
        Valence::Dyadic => ("dyadic", glyph.dyadic()?),
    };
    // These glyphs have another meaning under some values of `⎕ML`.
    let (other, levels) = match (glyph.glyph, valence) {
        ('↑', Valence::Monadic) => (primitive('⊃')?.monadic()?, 2..=3),
        ('⊃', Valence::Monadic) => (primitive('↑')?.monadic()?, 2..=3),
        ('⊂', Valence::Dyadic) => (primitive('⊆')?.dyadic()?, 3..=3),
        ('∊', Valence::Monadic) => ("type", 0..=0),
        _ => return Some(format!("{word}: {usual}")),
    };
    Some(match level {
        Some(level) if levels.contains(&level) => format!("{word}: {other}, with `⎕ML←{level}`"),
        Some(level) => format!("{word}: {usual}, with `⎕ML←{level}`"),
        None => format!("{word}: {usual} or {other}, depending on `⎕ML`"),
    })
}

/// The meaning that the classes of its operands select, for an operator that has several.
fn of_operator(
    glyph: &Primitive,
    left: Class,
    right: Option<Option<Class>>,
) -> Option<&'static str> {
    let all = glyph.other_use()?;
    let is_function = is_code(Some(left));
    let Some((first, second)) = all.split_once(", ") else {
        return (glyph.class == Class::Hybrid && is_function).then_some(all);
    };
    match (glyph.glyph, right) {
        ('.', _) => is_function.then_some(first),
        ('⍨', _) => Some(if is_function { first } else { second }),
        ('∘', Some(_)) if !is_function => Some(second),
        ('∘', Some(right)) => Some(if right? == Class::Array {
            second
        } else {
            first
        }),
        ('⍤', Some(right)) => Some(if right? == Class::Array {
            first
        } else {
            second
        }),
        _ => None,
    }
}
