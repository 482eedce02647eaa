//! Completes control words, where a colon does not mark a label, a guard or a member.

use aplan_grammar::{Control, FileKind, KEYWORDS, Role, Span};

use super::{Completion, CompletionKind};
use crate::Analysis;

impl Analysis {
    /// `None` unless a control word can stand at `span`.
    pub(super) fn control_word_completions(
        &self,
        typed: &str,
        span: Span,
    ) -> Option<Vec<Completion>> {
        let step = self.tree.path_at(span.start).pop()?;
        let takes_control_words = match step.group.role() {
            Role::File => self.tree.kind() != FileKind::Array,
            role => role == Role::Tradfn,
        };
        let words = match Control::of(step.item, &self.tree.reader()) {
            _ if !takes_control_words => return None,
            _ if step.item.labelled().1.span().start == span.start => {
                KEYWORDS.iter().map(|known| known.0).collect()
            }
            control => {
                Some(control?.keyword.second_words().to_vec()).filter(|words| !words.is_empty())?
            }
        };
        let complete = |word| {
            let kind = CompletionKind::Keyword;
            Completion::of_word(format!(":{word}"), kind, typed, span.clone())
        };
        Some(words.into_iter().filter_map(complete).collect())
    }
}
