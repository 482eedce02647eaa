//! Pasted JSON at the cursor, which need not have a diagnostic there.

use aplan_grammar::{ContentFlags, Step};

use super::{Fix, json};
use crate::Analysis;
use crate::limits::MAX_ACTION_BYTES;

pub(super) fn fix(analysis: &Analysis, offset: usize) -> Option<Fix> {
    let path = analysis.tree.path_at(offset);
    let pasted = path.iter().skip(1).rfind(|step| looks_like_json(step))?;
    json::rewrite(analysis, &pasted.group.span())
}

/// Whether the brackets look like JSON: they hold foreign text, or their first line ends in a
/// comma.
fn looks_like_json(Step { group, .. }: &Step) -> bool {
    let ends_in_comma = || {
        group
            .entry(0)
            .and_then(|item| item.parts().last())
            .is_some_and(|part| part.is(','))
    };
    group.span().len() <= MAX_ACTION_BYTES
        && (group.content_flags().any(ContentFlags::FOREIGN) || ends_in_comma())
}

#[cfg(test)]
mod tests {
    use crate::editing::actions::testing::{check, check_not_offered};

    #[test]
    fn code_is_mended_at_the_cursor() {
        check("Use straight", "x←\"a$0b\"", "x←'ab'");
        check("Replace with ⍴", "x←2$0ρ1", "x←2⍴1");
        check("Replace with ⋄", "x←1 $0◊ y←2", "x←1 ⋄ y←2");
        check("Convert", "x←{\"a\": $01}", "x←(\n a:1\n)");
        check("Convert", "x←[\n 1,\n $02\n]", "x←1 2");
        check_not_offered("Convert", "x←[\n $01,2\n]");
    }
}
