//! What a statement does with a string: shows it to a person, or joins other text to it.

use aplan_grammar::{Modifier, Node, Shape, Token};
use aplan_semantics::{Mention, NameClasses, Sought, Usage};

use super::FileModel;

/// The properties of a GUI object that hold text for a person to read. `'Text'` is left out, since
/// it may as well be the key in a table of handlers.
const TEXT_PROPERTIES: [&str; 3] = ["'Caption'", "'Hint'", "'Tip'"];

/// Whether `string` is printed, signalled or shown by a GUI object, names a thread or the property
/// that `⎕WG` gets, or declares a function of a library for `⎕NA` to give another name.
pub(super) fn is_used_as_text(code: FileModel, string: Token) -> bool {
    let is = |node: Node, words: &[&str]| {
        let word = node.last_of_path().map(|it| code.names().text(it.span()));
        word.is_some_and(|word| words.iter().any(|it| it.eq_ignore_ascii_case(&word)))
    };
    let has_string = |node: Node| node.span().contains(&string.start);
    let Some(expression) = NameClasses::in_project(code.model).expression_at(string.start) else {
        return false;
    };
    for node in expression.path_at(string.start).into_iter().rev() {
        match node.shape() {
            Shape::Strand(items)
                if items.len() == 2 && has_string(items[1]) && is(items[0], &TEXT_PROPERTIES) =>
            {
                return true;
            }
            Shape::Word | Shape::Strand(_) => {}
            Shape::Call { function, .. } if function.is_glyph(',') || function.is_glyph('⊂') => {}
            Shape::Call {
                left,
                function,
                right,
            } => {
                let takes_text = is(function, &["⎕WG"]) || left.is_some() && is(function, &["⎕NA"]);
                return is(function, &["⎕SIGNAL"]) || takes_text && has_string(right);
            }
            Shape::Assignment { target, .. } => {
                return node.parent().is_none() && is(target, &["⎕", "⍞", "⎕TNAME"]);
            }
            _ => return false,
        }
    }
    false
}

/// Whether the statement of `string` joins other text to it, or gives it a name by which later code
/// may.
pub(super) fn is_joined(code: FileModel, string: Token) -> bool {
    joining(code, string.start).is_some()
}

/// Whether more text is put after `string`, at once or after it has been given a name.
pub(super) fn is_completed(code: FileModel, string: Token) -> bool {
    joining(code, string.start).is_some_and(|join| match join {
        Join::After => true,
        Join::Before => false,
        Join::Named(name) => is_variable_completed(code, name),
    })
}

/// Where code puts other text, relative to the text in question.
enum Join {
    Before,
    After,
    /// The text is assigned to this name.
    Named(Token),
}

/// How its statement joins the text at `offset` to other text, if it does.
fn joining(code: FileModel, offset: usize) -> Option<Join> {
    let expression = NameClasses::in_project(code.model).expression_at(offset)?;
    let catenates = |node: Node| node.parts().iter().any(|part| part.is(','));
    // A plain `,` lengthens a list of strings, and leaves each as it is.
    let mut is_item = false;
    for node in expression.path_at(offset).into_iter().rev() {
        match node.shape() {
            Shape::Strand(_) => is_item = true,
            Shape::Call {
                left: None,
                function,
                ..
            } if function.is_glyph('⊂') => is_item = true,
            Shape::Call { function, .. } if is_item && function.is_glyph(',') => {}
            Shape::Call {
                left: None,
                function,
                ..
            } if is_item => {
                let flattens = ['∊', '⍕'].iter().any(|glyph| function.is_glyph(*glyph));
                return (flattens || catenates(function)).then_some(Join::After);
            }
            Shape::Call {
                function, right, ..
            } => match (catenates(function), right.span().contains(&offset)) {
                (false, _) => return None,
                (true, false) => return Some(Join::After),
                (true, true) => return Some(Join::Before),
            },
            Shape::Train { .. } => return catenates(node).then_some(Join::After),
            Shape::Assignment {
                target, modifier, ..
            } => {
                let is_appended = matches!(modifier, Modifier::Function(_));
                let name = (target.word().and(target.name())).filter(|_| !(is_appended && is_item));
                return name.map(Join::Named);
            }
            _ => {}
        }
    }
    None
}

/// Whether code may put text after the variable that is assigned at `name`. Any code may do so to
/// a global.
fn is_variable_completed(code: FileModel, name: Token) -> bool {
    let names = code.names();
    let address = (names.mention_at(name.start)).and_then(|it| names.address(&it));
    let Some(address) = address.filter(|it| it.is_local()) else {
        return true;
    };
    let is_completed = |mention: &Mention| match mention.usage {
        Usage::Modified => mention.next.is_some_and(|next| next.is(',')),
        Usage::Read => matches!(joining(code, mention.token.start), Some(Join::After)),
        _ => false,
    };
    let sought = Sought::Named(address.name());
    (names
        .mentions(names.extent(&address), sought, usize::MAX)
        .iter())
    .any(is_completed)
}
