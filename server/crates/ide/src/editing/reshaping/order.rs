//! Where a piece of an expression stands in the order of evaluation.

use aplan_grammar::{
    Class, Expression, Keyword, Node, Part, Role, Shape, Span, StructureKind, TokenKind, is_code,
};
use aplan_semantics::{Action, BodyExpression, Line};

use super::effects::{EffectSum, is_assignment};
use super::site::{Site, encloses};

/// A node of a statement, with the expressions that it is in.
pub(super) struct Piece<'t> {
    /// The statement's expression, and then the item of each literal that the node is in.
    levels: Vec<Expression<'t>>,
    pub span: Span,
}

impl<'t> Piece<'t> {
    /// `None` unless `span` is just one node, outside any function that is nested in the site.
    pub fn at(site: &Site<'_, 't>, span: &Span) -> Option<Self> {
        let tree = site.code.model.names.tree;
        let statement = site.body.lines[site.line_around(span)?].item.span();
        let steps = tree.path_at(span.start).into_iter();
        let steps = steps.filter(|it| {
            encloses(&statement, &it.item.span()) && encloses(&it.group.inner(), span)
        });
        let mut levels = Vec::new();
        for step in steps.filter(|it| !matches!(it.group.role(), Role::Parenthesis | Role::Index)) {
            let is_host = encloses(&step.group.span(), &statement) && levels.is_empty();
            if step.group.role() == Role::File && site.is_dfn() {
                continue;
            }
            (is_host || step.group.role().is_notation()).then_some(())?;
            levels.push(site.bind(BodyExpression::in_item(tree, &step, span.start)?.parts));
        }
        let piece = Self {
            levels,
            span: span.clone(),
        };
        (piece.way_down(piece.levels.last()?).last()?.span() == *span).then_some(piece)
    }

    /// The nodes of `expression` that enclose the piece, from its root inwards.
    fn way_down<'e>(&self, expression: &'e Expression<'t>) -> Vec<Node<'e, 't>> {
        let has_piece = |node: &Node| encloses(&node.span(), &self.span);
        let root = Some(expression.root()).filter(has_piece);
        std::iter::successors(root, |node| node.children().into_iter().find(has_piece)).collect()
    }

    /// The innermost expression that has the piece.
    pub fn expression(&self) -> &Expression<'t> {
        &self.levels[self.levels.len() - 1]
    }

    pub fn node(&self) -> Node<'_, 't> {
        let way = self.way_down(self.expression());
        way[way.len() - 1]
    }

    pub fn is_in_literal(&self) -> bool {
        self.levels.len() > 1
    }

    /// The piece with the parentheses that hold just it, which a name in its place would not need.
    pub fn with_parentheses(mut self) -> Self {
        let own = self.node().without_parentheses().span();
        let mut way = self.way_down(self.expression()).into_iter();
        let outermost = way.find(|node| node.without_parentheses().span() == own);
        let outermost = outermost.map(Node::span);
        self.span = outermost.unwrap_or(self.span);
        self
    }

    /// Whether its value is what the statement shows or returns.
    pub fn is_result_of(&self, line: &Line) -> bool {
        use Action::{ErrorGuard, Evaluate, Guard};
        matches!(&line.action, Evaluate(result) | Guard { result, .. } | ErrorGuard { result, .. } if result.span() == self.span)
    }

    /// Whether it is a value that is more than a name, and something else may stand in its place.
    pub fn is_worth_extracting(&self, site: &Site<'_, 't>, line: &Line) -> bool {
        let node = self.node().without_parentheses();
        let is_bare_word = node
            .word()
            .and_then(|word| word.token())
            .is_some_and(|token| {
                !matches!(
                    token.kind,
                    TokenKind::Numbers { .. } | TokenKind::String { .. }
                )
            });
        let branches = site
            .words_in(&self.span)
            .iter()
            .any(|(word, _)| word.is('→'));
        self.is_value()
            && !is_bare_word
            && !is_assignment(node)
            && !branches
            && (!self.is_result_of(line) || has_plain_result(node))
    }

    /// Whether it is an array or a function, and would be one node whatever the classes of the
    /// unknown names turn out to be.
    fn is_value(&self) -> bool {
        let node = self.node();
        let is_delimited = node.parent().is_none_or(is_assignment);
        let first =
            |node: &Node<'_, 't>| !matches!(node.shape(), Shape::Word | Shape::Member { .. });
        let mut leftmost = std::iter::successors(Some(node), |node| {
            first(node).then(|| node.children().first().copied())?
        });
        let is_index = node
            .word()
            .and_then(Part::group)
            .is_some_and(|it| it.role() == Role::Index);
        matches!(node.class(), Some(Class::Array | Class::Function))
            && !is_index
            && !node
                .descendants()
                .any(|it| matches!(it.shape(), Shape::Malformed(..)))
            && (is_delimited
                || leftmost
                    .all(|it| it.class().is_some() && !matches!(it.shape(), Shape::Unbound(_))))
    }

    /// Adds to `sum` all of the statement that may be evaluated before the piece. `None` if the
    /// piece is no value in its own right: it is assigned to, or belongs to another namespace.
    pub fn add_earlier(&self, sum: &mut EffectSum<'_, '_, 't>, site: &Site<'_, 't>) -> Option<()> {
        let mut is_assigned = false;
        for way in self.levels.iter().map(|level| self.way_down(level)) {
            for pair in way.windows(2) {
                let (outer, inner) = (pair[0], pair[1]);
                let is_inner = |node: Node| node.span() == inner.span();
                match outer.shape() {
                    Shape::Unbound(_) | Shape::Malformed(..) => return None,
                    Shape::Member { member, .. } => (!is_inner(member)).then_some(())?,
                    Shape::Call { right: last, .. } | Shape::Assignment { value: last, .. }
                        if is_inner(last) => {}
                    Shape::Call {
                        function, right, ..
                    } if is_inner(function) => sum.add(right),
                    Shape::Assignment { value, .. } => {
                        is_assigned = true;
                        sum.add(value);
                    }
                    Shape::Index { brackets, .. } if is_inner(brackets) => is_assigned = false,
                    _ => (outer.children().into_iter().filter(|it| !is_inner(*it)))
                        .for_each(|it| sum.add(it)),
                }
            }
            let literal = way
                .last()?
                .word()
                .and_then(Part::group)
                .filter(|it| it.span() != self.span);
            let items = literal.into_iter().flat_map(|literal| literal.entries());
            for item in items
                .filter(|it| it.span().end <= self.span.start && !it.content_flags().only_data())
            {
                sum.add(site.bind(item.value()).root());
            }
        }
        (!is_assigned).then_some(())
    }
}

/// Whether the code at `span` is evaluated exactly once whenever its statement is reached.
pub(super) fn runs_with_statement(line: &Line, span: &Span) -> bool {
    use StructureKind::{Disposable, For, Hold, If, Select, Trap, With};
    match &line.action {
        Action::Evaluate(_) | Action::Branch(_) => true,
        Action::Guard { condition, .. } => encloses(&condition.span(), span),
        Action::Control(control) => matches!(
            control.keyword,
            Keyword::Opens(If | For | Select | With | Hold | Trap | Disposable)
        ),
        _ => false,
    }
}

/// Whether `node` as a statement gives a result that is not shy, as a name does.
pub(super) fn has_plain_result(node: Node) -> bool {
    let is_primitive = |node: Node| match node.word().and_then(Part::kind) {
        Some(TokenKind::Glyph(glyph)) => !"⍎∇⌶&→".contains(glyph),
        _ => {
            !is_code(node.class()) && node.class().is_some()
                || !node.children().is_empty()
                || matches!(node.shape(), Shape::OuterProduct)
        }
    };
    match node.shape() {
        Shape::Call { function, .. } => function.descendants().all(is_primitive),
        Shape::Assignment { .. } | Shape::Unbound(_) => false,
        // A name may be that of a niladic function.
        _ => node.name().is_none() && node.class() == Some(Class::Array),
    }
}
