//! `quadVars.apln`, a script that sets the system variables of the namespace that it is in.

use aplan_grammar::{Part, Span, TokenKind, Tree, split_numbers};

use crate::SystemVariable;

/// The variables that statements such as `##.⎕IO←0` and `##.(⎕IO ⎕ML)←0 1` set, in order, each with
/// the source of its value.
pub fn quad_vars(tree: &Tree) -> Vec<(SystemVariable, String)> {
    let (reader, mut found) = (tree.reader(), Vec::new());
    for statement in tree.root().entries() {
        let parts = Vec::from_iter(statement.parts());
        let [parent, dot, target, arrow, value @ ..] = &parts[..] else {
            continue;
        };
        if reader.text(parent.span()) != "##" || !dot.is('.') || !arrow.is('←') {
            continue;
        }
        let names: Vec<Span> = match target.group().and_then(|list| list.entry(0)) {
            Some(list) => list.parts().map(Part::span).collect(),
            None => vec![target.span()],
        };
        let whole = reader.text(statement.parts().after(4).span());
        let mut items = Vec::new();
        for part in value {
            let text = reader.text(part.span());
            match part.kind() {
                Some(TokenKind::Numbers { .. }) => {
                    items.extend(split_numbers(&text).map(|(_, number)| number.to_owned()));
                }
                _ => items.push(text.into()),
            }
        }
        if names.len() == 1 || items.len() == 1 {
            items = vec![whole.into(); names.len()];
        }
        let is_paired = items.len() == names.len();
        let variables = names
            .into_iter()
            .map(|name| SystemVariable::named(&reader.text(name)));
        let pairs = variables.zip(items).filter(|_| is_paired);
        found.extend(pairs.filter_map(|(variable, value)| Some((variable?, value))));
    }
    found
}
