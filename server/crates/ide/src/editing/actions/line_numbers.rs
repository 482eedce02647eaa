//! Keeps actions from adding or removing lines in a tradfn that branches to a line by its number.

use std::collections::HashSet;

use aplan_grammar::Tradfn;
use aplan_semantics::may_branch_anywhere;

use crate::limits::MAX_NUMBERED_STATEMENTS;
use crate::{Analysis, TextEdit};

impl Analysis {
    /// Whether `edit` moves lines that a branch such as `→4` or `→⎕LC+2` may count on.
    pub(crate) fn renumbers_lines(&self, edit: &TextEdit) -> bool {
        let line_ends = |text: &str| text.replace("\r\n", "\n").matches(['\n', '\r']).count();
        // No line of a function comes after its closing `∇`.
        !edit.text.ends_with('∇')
            && line_ends(&edit.text) != line_ends(&self.source(edit.span.clone()))
            && self.branches_to_numbers(edit.span.start)
    }

    /// Whether `offset` is in a tradfn that may branch to a line without a label.
    pub(crate) fn branches_to_numbers(&self, offset: usize) -> bool {
        let Some(tradfn) = Tradfn::around(&self.tree, offset) else {
            return false;
        };
        let reader = self.tree.reader();
        let lines = Vec::from_iter(
            tradfn
                .group
                .items_in(tradfn.body)
                .take(MAX_NUMBERED_STATEMENTS),
        );
        let labels = lines.iter().filter_map(|line| line.labelled().0);
        let labels = HashSet::<_>::from_iter(labels.map(|label| reader.text(label.span())));
        (lines.iter()).any(|line| may_branch_anywhere(*line, &reader, |it| labels.contains(it)))
    }
}

#[cfg(test)]
mod tests {
    use crate::editing::actions::testing::{check, check_not_offered};

    #[test]
    fn no_line_is_added_or_removed_where_a_branch_counts_lines() {
        for branch in [
            "→4",
            "→(x>0)/4",
            "→4×⍳x",
            ":GoTo 4",
            "→⎕LC+2",
            "→end-1",
            "→x/end,4",
            "→(4 end)[x]",
            "⍎(x>0)/'→4'",
            "⎕TRAP←0 'C' '→4'",
        ] {
            let function = |body: &str| format!("∇F x\n{branch}\n{body}\nend:\n∇");
            check_not_offered("Put each", &function("m←$0[1 ⋄ 2]"));
            check_not_offered("Join", &function("m←$0[1\n2]"));
            check_not_offered("Gather", &function("$0z←⊂'ab'\nz,←⊂'cd'"));
        }
    }

    #[test]
    fn labels_and_other_functions_are_no_obstacle() {
        for before in ["∇F\n→end", "∇F\n→(x=4)/0", "∇F\n→x/0,end", "∇G\n→4\n∇\n∇F"]
        {
            let function = |body: &str| format!("{before}\n{body}\nend:\n∇");
            check("Join", &function("m←$0[1\n2]"), &function("m←[1 ⋄ 2]"));
        }
    }

    #[test]
    fn a_fix_stays_on_its_line_instead() {
        check("Start with", "∇$0r←F\n→2\n1\n∇", "∇r←F\nr←⍬ ⋄ →2\n1\n∇");
        check("Remove", "∇F\n ;$0a\n→3\n1\n∇", "∇F\n \n→3\n1\n∇");
        check("Insert", "∇F\n→4\nm←$0[\n 1\n∇", "∇F\n→4\nm←[\n 1]\n∇");
        check(
            "Insert",
            "∇F\n$0:If a\n    →4 ⍝ c\nb\nc\n∇",
            "∇F\n:If a\n    →4 ⋄ :EndIf ⍝ c\nb\nc\n∇",
        );
        check(
            "Write as array",
            "∇F\n→3\nt←$03 2⍴'espresso' 2.5 'filter coffee' 12 'tea' 3\n∇",
            "∇F\n→3\nt←[('espresso' ⋄ 2.5) ⋄ ('filter coffee' ⋄ 12) ⋄ ('tea' ⋄ 3)]\n∇",
        );
    }
}
