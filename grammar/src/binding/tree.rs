//! The tree of one run of words. It refers to the words by their indices, so that all expressions
//! with the same classes share one tree.

use std::cell::RefCell;
use std::ops::Range;

use crate::Class;

/// The index of a node in its [`WordTree`].
pub type NodeId = usize;

#[derive(Debug)]
pub struct WordTree {
    nodes: Vec<WordNode>,
    order: Vec<NodeId>,
    /// Every node of the tree, each before its children.
    pub(super) all: Vec<NodeId>,
}

#[derive(Clone, Debug)]
pub struct WordNode {
    pub shape: Shape,
    pub words: Range<usize>,
    /// `None` if it depends on a word whose class is not known.
    pub class: Option<Class>,
    /// The node that this one is evaluated for.
    pub parent: Option<NodeId>,
}

/// How a node is made of others. `N` is what stands for those.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape<N = NodeId> {
    /// A literal, a name, a primitive, a dfn, a parenthesis or a pair of index brackets.
    Word,
    /// `∘.`, which is two words and one operator.
    OuterProduct,
    /// `space.member`
    Member {
        space: N,
        member: N,
    },
    /// An array with its indices, or a function with its axis.
    Index {
        indexed: N,
        brackets: N,
    },
    Strand(Vec<N>),
    /// An operator with its operands. The operand of `∘.` counts as `left`. Without `left`, it is a
    /// dyadic operator that has become monadic, as in `⍤1`.
    Derived {
        left: Option<N>,
        operator: N,
        right: Option<N>,
    },
    Call {
        left: Option<N>,
        function: N,
        right: N,
    },
    Train {
        left: Option<N>,
        middle: N,
        right: N,
    },
    Assignment {
        target: N,
        modifier: Modifier<N>,
        value: N,
    },
    /// Nodes side by side, which may be a strand or a call, since the class of one is not known.
    Unbound(Vec<N>),
    /// Nodes that cannot bind with the classes that they have.
    Malformed(BindingError, Vec<N>),
}

/// What stands between the target of an assignment and its arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier<N> {
    None,
    /// `x∘←1` changes `x` where it is found, and makes no local.
    Jot,
    /// `x+←1`
    Function(N),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindingError {
    /// `1+`. The function is the last node.
    NoRightArgument,
    /// `+∘`
    NoRightOperand,
    /// `←1`
    NoTarget,
    /// `x←`
    NoValue,
    /// `1 x←2` or `¨1`
    SideBySide,
}

impl<N: Copy> Shape<N> {
    /// The same shape, with `convert` applied to each child.
    #[inline(always)]
    pub fn map<M>(&self, convert: impl Fn(N) -> M + Copy) -> Shape<M> {
        let all = |nodes: &[N]| nodes.iter().copied().map(convert).collect();
        match *self {
            Self::Word => Shape::Word,
            Self::OuterProduct => Shape::OuterProduct,
            Self::Member { space, member } => Shape::Member {
                space: convert(space),
                member: convert(member),
            },
            Self::Index { indexed, brackets } => Shape::Index {
                indexed: convert(indexed),
                brackets: convert(brackets),
            },
            Self::Strand(ref items) => Shape::Strand(all(items)),
            Self::Derived {
                left,
                operator,
                right,
            } => Shape::Derived {
                left: left.map(convert),
                operator: convert(operator),
                right: right.map(convert),
            },
            Self::Call {
                left,
                function,
                right,
            } => Shape::Call {
                left: left.map(convert),
                function: convert(function),
                right: convert(right),
            },
            Self::Train {
                left,
                middle,
                right,
            } => Shape::Train {
                left: left.map(convert),
                middle: convert(middle),
                right: convert(right),
            },
            Self::Assignment {
                target,
                modifier,
                value,
            } => Shape::Assignment {
                target: convert(target),
                modifier: match modifier {
                    Modifier::None => Modifier::None,
                    Modifier::Jot => Modifier::Jot,
                    Modifier::Function(function) => Modifier::Function(convert(function)),
                },
                value: convert(value),
            },
            Self::Unbound(ref nodes) => Shape::Unbound(all(nodes)),
            Self::Malformed(error, ref nodes) => Shape::Malformed(error, all(nodes)),
        }
    }

    /// The children, from left to right.
    pub fn children(&self) -> Vec<N> {
        let some = |nodes: [Option<N>; 3]| nodes.into_iter().flatten().collect();
        match *self {
            Self::Word | Self::OuterProduct => Vec::new(),
            Self::Member {
                space: first,
                member: second,
            }
            | Self::Index {
                indexed: first,
                brackets: second,
            } => vec![first, second],
            Self::Derived {
                left,
                operator,
                right,
            } => some([left, Some(operator), right]),
            Self::Call {
                left,
                function: middle,
                right,
            }
            | Self::Train {
                left,
                middle,
                right,
            } => some([left, Some(middle), Some(right)]),
            Self::Assignment {
                target,
                modifier: Modifier::Function(function),
                value,
            } => vec![target, function, value],
            Self::Assignment { target, value, .. } => vec![target, value],
            Self::Strand(ref nodes) | Self::Unbound(ref nodes) | Self::Malformed(_, ref nodes) => {
                nodes.clone()
            }
        }
    }
}

impl WordTree {
    pub fn node(&self, id: NodeId) -> &WordNode {
        &self.nodes[id]
    }

    /// One more than the greatest [`NodeId`].
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn root(&self) -> NodeId {
        self.order[self.order.len() - 1]
    }

    /// The nodes in the order in which APL evaluates them: from right to left, each after its
    /// children. It leaves out what is inside a dotted path, which is evaluated from left to right,
    /// and the target and modifier of an assignment.
    pub fn evaluation_order(&self) -> &[NodeId] {
        &self.order
    }
}

/// The nodes that the productions have made. Some are left over from alternatives that failed.
#[derive(Default)]
pub(super) struct Builder(RefCell<Vec<WordNode>>);

impl Builder {
    pub fn add(&self, shape: Shape, words: Range<usize>, class: Option<Class>) -> NodeId {
        let mut nodes = self.0.borrow_mut();
        nodes.push(WordNode {
            shape,
            words,
            class,
            parent: None,
        });
        nodes.len() - 1
    }

    /// Adds a node that covers just the words of its children.
    pub fn join(&self, shape: Shape, class: Option<Class>) -> NodeId {
        let ranges = shape.children().into_iter().map(|child| self.words(child));
        let words = ranges.reduce(|all, own| all.start.min(own.start)..all.end.max(own.end));
        self.add(shape, words.unwrap_or(0..0), class)
    }

    pub fn words(&self, id: NodeId) -> Range<usize> {
        self.0.borrow()[id].words.clone()
    }

    pub fn class(&self, id: NodeId) -> Option<Class> {
        self.0.borrow()[id].class
    }

    pub fn is_unbound(&self, id: NodeId) -> bool {
        matches!(self.0.borrow()[id].shape, Shape::Unbound(_))
    }

    pub fn finish(self, root: NodeId) -> WordTree {
        let (mut nodes, mut order, mut pending) = (self.0.into_inner(), Vec::new(), vec![root]);
        while let Some(id) = pending.pop() {
            order.push(id);
            let evaluated = match nodes[id].shape {
                Shape::Member { .. } => Vec::new(),
                Shape::Assignment { value, .. } => vec![value],
                ref shape => shape.children(),
            };
            evaluated
                .iter()
                .for_each(|&child| nodes[child].parent = Some(id));
            pending.extend(evaluated.into_iter().rev());
        }
        // So far each node comes before its children, and those from left to right.
        order.reverse();
        let (mut all, mut pending) = (Vec::new(), vec![root]);
        while let Some(id) = pending.pop() {
            all.push(id);
            pending.extend(nodes[id].shape.children().into_iter().rev());
        }
        WordTree { nodes, order, all }
    }
}
