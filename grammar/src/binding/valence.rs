//! How many arguments each function of an expression gets, through operators and trains.

use smallvec::{SmallVec, smallvec};

use super::expression::{Expression, Node};
use super::tree::{Modifier, Shape};
use super::{is_code, is_function};
use crate::limits::MAX_VALENCE_NODES;
use crate::{Class, Part, TokenKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Valence {
    Monadic,
    Dyadic,
}

/// A function, and how it is applied.
#[derive(Clone, Copy)]
pub struct Application<'e, 't> {
    pub function: Node<'e, 't>,
    pub valence: Valence,
    /// The call, the train or the assignment that applies it.
    pub site: Node<'e, 't>,
    /// Whether it is applied by `site` itself, and not through an operator or a train.
    pub is_direct: bool,
}

impl<'t> Expression<'t> {
    /// The single words and dotted paths that are functions, and whose valence the tree tells.
    pub fn applications(&self) -> Vec<Application<'_, 't>> {
        self.applications_where(|it| is_function(it.class()) && it.last_of_path().is_some())
    }

    /// How many arguments `function` gets, be it a word, a derived function or a train.
    pub fn valence_of(&self, function: Node) -> Option<Valence> {
        let found = self.applications_where(|it| it.span() == function.span());
        Some(found.first()?.valence)
    }

    fn applications_where(&self, is_wanted: impl Fn(Node) -> bool) -> Vec<Application<'_, 't>> {
        let mut found = Vec::new();
        for site in
            self.nodes_where(|it| matches!(it, Shape::Call { .. } | Shape::Assignment { .. }))
        {
            let (function, valence) = match site.shape() {
                Shape::Call {
                    left,
                    function,
                    right,
                } => {
                    let is_argument = site
                        .parent()
                        .is_some_and(|it| matches!(it.shape(), Shape::Call { .. }));
                    (function, valence_of_call(left, right, is_argument))
                }
                Shape::Assignment {
                    modifier: Modifier::Function(function),
                    ..
                } => (function, Some(Valence::Dyadic)),
                // A function that is only named gets its arguments later.
                Shape::Assignment { value, .. }
                    if is_function(value.class()) && !is_assignment(value) =>
                {
                    (value, None)
                }
                _ => continue,
            };
            let mut pending: SmallVec<[_; 4]> = smallvec![(function, valence, true)];
            while let Some((function, valence, is_direct)) = pending.pop() {
                let function = function.without_parentheses();
                found.extend(
                    valence
                        .filter(|_| is_wanted(function))
                        .map(|valence| Application {
                            function,
                            valence,
                            site,
                            is_direct,
                        }),
                );
                if function.word().is_none() {
                    let components = components(function, valence).into_iter();
                    pending.extend(components.map(|(node, own)| (node, own, false)));
                }
            }
        }
        found
    }
}

fn is_assignment(node: Node) -> bool {
    matches!(node.shape(), Shape::Assignment { .. })
}

/// `None` if a word of unknown class leaves it open.
fn valence_of_call(left: Option<Node>, right: Node, is_argument: bool) -> Option<Valence> {
    // If the last word of `f+g` is a function, `f` and `+` are tines of a train.
    let may_be_tine = right.class().is_none()
        && (is_argument || !matches!(right.shape(), Shape::Word | Shape::Member { .. }));
    match left {
        None => (!may_be_tine).then_some(Valence::Monadic),
        Some(left) => (left.class() == Some(Class::Array)).then_some(Valence::Dyadic),
    }
}

/// The functions that `function` applies when it is called with `valence`, each with its own.
fn components<'e, 't>(
    function: Node<'e, 't>,
    valence: Option<Valence>,
) -> Vec<(Node<'e, 't>, Option<Valence>)> {
    let (monadic, dyadic) = (Some(Valence::Monadic), Some(Valence::Dyadic));
    let (left, operator, right) = match function.shape() {
        Shape::Train { .. } if has_unsure_tine(function) => return Vec::new(),
        Shape::Index { indexed, .. } => return vec![(indexed, valence)],
        Shape::Train {
            left: None,
            middle,
            right,
        } => return vec![(middle, monadic), (right, valence)],
        Shape::Train {
            left: Some(left),
            middle,
            right,
        } => return vec![(left, valence), (middle, dyadic), (right, valence)],
        Shape::Derived {
            left: Some(left),
            operator,
            right,
        } => (left, operator, right),
        _ => return Vec::new(),
    };
    let glyph = match operator.word().and_then(Part::kind) {
        Some(TokenKind::Glyph(glyph)) => glyph,
        _ if matches!(operator.shape(), Shape::OuterProduct) => return vec![(left, dyadic)],
        _ => return Vec::new(),
    };
    let is_array = |node: Node| node.class() == Some(Class::Array);
    match (glyph, right) {
        ('¨' | '&' | '⍠', _) => vec![(left, valence)],
        ('/' | '⌿' | '\\' | '⍀' | '⍨' | '⌸' | '⌺', _) => vec![(left, dyadic)],
        ('.', Some(right)) => vec![(left, dyadic), (right, dyadic)],
        ('⍣', Some(right)) => vec![(left, valence), (right, dyadic)],
        ('⍛', Some(right)) => vec![(left, monadic), (right, dyadic)],
        ('⍥' | '@', Some(right)) => vec![(left, valence), (right, monadic)],
        ('∘', Some(right)) if is_array(left) || is_array(right) => {
            vec![(left, dyadic), (right, dyadic)]
        }
        ('⍤', Some(right)) if is_array(right) => vec![(left, valence)],
        ('∘', Some(right)) if is_code(left.class()) && is_code(right.class()) => {
            vec![(left, valence), (right, monadic)]
        }
        ('⍤', Some(right)) if is_code(right.class()) => vec![(left, monadic), (right, valence)],
        _ => Vec::new(),
    }
}

/// Whether a tine may be an operator, or several tines.
fn has_unsure_tine(train: Node) -> bool {
    let mut nodes = train.descendants().take(MAX_VALENCE_NODES);
    nodes.any(|node| match node.shape() {
        Shape::Unbound(_) => true,
        Shape::Train { left, middle, .. } => left
            .into_iter()
            .chain([middle])
            .any(|tine| tine.class().is_none()),
        _ => false,
    })
}
