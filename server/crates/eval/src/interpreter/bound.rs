//! An expression while it is evaluated: its tree, and the values of the nodes so far.

use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};
use std::ops::Range;
use std::rc::Rc;

use aplan_grammar::{Class, NodeId, Part, Shape, WordNode, WordTree, bind, ends_with_qualifier};
use foldhash::fast::FixedState;
use smallvec::SmallVec;

use super::{Machine, Word};

/// What tells a node from the others, in whichever tree of the same words.
type NodeKey = (Range<usize>, Discriminant<Shape>);

pub(super) struct Bound<'p, 't> {
    pub parts: &'p [Part<'t>],
    words: SmallVec<[aplan_grammar::Word; 16]>,
    is_in_dfn: bool,
    pub tree: Rc<WordTree>,
    values: Vec<Option<Word<'t>>>,
    /// Whether a word has turned out to have another class than `tree` was bound with.
    pub is_stale: bool,
    /// The values of the nodes of earlier trees, so that nothing is evaluated twice.
    carried: HashMap<NodeKey, Word<'t>, FixedState>,
    /// The first word of the calls and assignments that have been made.
    applied_from: usize,
}

impl<'p, 't> Bound<'p, 't> {
    pub fn new(parts: &'p [Part<'t>], machine: &Machine<'t>) -> Self {
        let mut words = SmallVec::new();
        for &part in parts {
            let class = machine.expected_class(part, ends_with_qualifier(&words));
            words.push(aplan_grammar::Word::new(part, class));
        }
        let is_in_dfn = machine.is_in_dfn();
        let tree = bind(&words, is_in_dfn);
        Self {
            parts,
            words,
            is_in_dfn,
            values: std::iter::repeat_with(|| None)
                .take(tree.node_count())
                .collect(),
            tree,
            is_stale: false,
            carried: HashMap::default(),
            applied_from: usize::MAX,
        }
    }

    pub fn parts_of(&self, id: NodeId) -> &'p [Part<'t>] {
        &self.parts[self.tree.node(id).words.clone()]
    }

    pub fn class(&self, word: usize) -> Option<Class> {
        self.words[word].class
    }

    pub fn is_member(&self, word: usize) -> bool {
        ends_with_qualifier(&self.words[..word])
    }

    /// Notes the class that the word at this index has been found to have.
    pub fn found_class(&mut self, word: usize, class: Option<Class>) {
        self.is_stale |= std::mem::replace(&mut self.words[word].class, class) != class;
    }

    /// Keeps the value of the word or path at `words` for the next tree.
    pub fn carry(&mut self, words: Range<usize>, value: Word<'t>) {
        self.carried
            .insert((words, discriminant(&Shape::Word)), value);
    }

    pub fn bind_again(&mut self) {
        for (id, value) in self.values.drain(..).enumerate() {
            self.carried
                .extend(value.map(|value| (key(self.tree.node(id)), value)));
        }
        (self.tree, self.is_stale) = (bind(&self.words, self.is_in_dfn), false);
        self.values.resize(self.tree.node_count(), None);
    }

    /// Whether the node was evaluated under an earlier tree, by itself or as part of a call.
    pub fn is_carried(&mut self, id: NodeId) -> bool {
        let node = self.tree.node(id);
        if !self.carried.is_empty() && self.values[id].is_none() {
            self.values[id] = self.carried.remove(&key(node));
        }
        self.values[id].is_some() || node.words.start >= self.applied_from
    }

    pub fn set(&mut self, id: NodeId, value: Word<'t>) {
        let node = self.tree.node(id);
        if matches!(node.shape, Shape::Call { .. } | Shape::Assignment { .. }) {
            self.applied_from = node.words.start;
        }
        self.values[id] = Some(value);
    }

    /// The value of a part of a phrase, which a later tree may need again.
    pub fn get(&self, id: NodeId) -> Option<Word<'t>> {
        self.values[id].clone()
    }

    /// The value of an argument, which nothing needs after the call.
    pub fn take(&mut self, id: NodeId) -> Option<Word<'t>> {
        self.values[id].take()
    }
}

fn key(node: &WordNode) -> NodeKey {
    let shape = match node.shape {
        Shape::Member { .. } => &Shape::Word,
        ref shape => shape,
    };
    (node.words.clone(), discriminant(shape))
}
