//! Holds the parser to the EBNF.

use aplan_grammar::{FileKind, Role, Tree};
use fastrand::Rng;

use crate::ebnf::Grammar;

const TOKENS: [(&str, &[&str]); 11] = [
    ("constant", &["1 ", "¯.5E¯3 2J1 ", "'⋄:)''⍝' ", "⍬"]),
    ("variable", &["⎕IO ", "⎕pp "]),
    ("primitive", &["⍴", "+", "⎕UCS "]),
    ("hybrid", &["/", "⍀"]),
    ("monadic", &["¨", "⌸"]),
    ("monadic_of_array", &["⍨", "{⍺⍺ ⍵}"]),
    ("dyadic", &["⍣", "⍥"]),
    ("dyadic_of_array", &["@", "⎕R ", "{⍵⍵ ⍵}"]),
    ("name", &["a ", "∆x_1 ", "Größe "]),
    ("text", &["System.IO", "x"]),
    ("newline", &["\n", "\r", "\r\n", "\u{85}", "⍝ it's (\n"]),
];

const LITERALS: [(&str, Role); 3] = [
    ("list", Role::List),
    ("block", Role::Block),
    ("namespace", Role::Namespace),
];

fn spell(sentence: &[&str], rng: &mut Rng) -> String {
    let mut text = String::new();
    for symbol in sentence {
        match TOKENS.iter().find(|(class, _)| class == symbol) {
            Some((_, spellings)) => text += spellings[rng.usize(..spellings.len())],
            // The blank keeps `.` from the digits after it, and words apart.
            None if symbol.ends_with(|char: char| char.is_alphabetic() || char == '.') => {
                text += &format!("{symbol} ");
            }
            None => text += symbol,
        }
        text += ["", "", " ", "\t"][rng.usize(..4)];
    }
    text
}

/// Whether the EBNF may read the sentence in a way that greedy strands and operators rule out.
fn is_ambiguous(sentence: &[&str]) -> bool {
    let starts_array = |symbol| matches!(symbol, "constant" | "variable" | "(" | "[");
    let ends_array = |symbol| matches!(symbol, "constant" | "variable" | ")" | "]");
    let binds_array = sentence.iter().any(|symbol| symbol.ends_with("of_array"));
    sentence.windows(2).any(|pair| {
        pair[0].starts_with("dyadic") && starts_array(pair[1])
            || pair[1] == "hybrid" && !matches!(pair[0], "constant" | "variable")
            || binds_array && ends_array(pair[0]) && starts_array(pair[1])
    })
}

fn problems(text: &str, kind: FileKind) -> Vec<String> {
    let errors_and_warnings = Tree::parse(text, kind).errors_and_warnings(10, &Default::default());
    errors_and_warnings
        .into_iter()
        .map(|error| error.message)
        .collect()
}

/// Inserts, removes or replaces one symbol, but not the first or the last.
fn mutate<'s>(sentence: &mut Vec<&'s str>, symbols: &[&'s str], rng: &mut Rng) {
    let at = rng.usize(1..sentence.len());
    let removed = at..(at + rng.usize(..2)).min(sentence.len() - 1);
    sentence.splice(
        removed,
        rng.choice(symbols).copied().filter(|_| rng.u8(..4) > 0),
    );
}

#[test]
fn every_literal_parses_as_what_it_was_generated_from() {
    let (grammar, mut rng) = (Grammar::load(), Rng::with_seed(1));
    for (rule, role) in LITERALS.into_iter().cycle().take(3000) {
        let sentence = grammar.generate(rule, 14, &mut rng);
        let text = spell(&sentence, &mut rng);
        let tree = Tree::parse(&text, FileKind::Array);
        let literal = (tree.root().entry(0)).and_then(|item| item.parts().sole()?.group());
        assert_eq!(literal.map(|group| group.role()), Some(role), "{text}");
        assert!(
            is_ambiguous(&sentence) || tree.errors(10).is_empty(),
            "{text}"
        );
    }
}

#[test]
fn a_name_may_stand_for_a_token_of_any_class() {
    let (grammar, mut rng) = (Grammar::load(), Rng::with_seed(3));
    let mut tried = 0;
    for _ in 0..6000 {
        let mut sentence = [
            &["(", "name", ":"],
            &grammar.generate("expression", 10, &mut rng)[..],
            &[")"],
        ]
        .concat();
        let has_problem = !problems(&spell(&sentence, &mut rng), FileKind::Array).is_empty();
        if has_problem || is_ambiguous(&sentence) && sentence.contains(&"←") {
            continue;
        }
        let is_word = |symbol: &str| TOKENS[..8].iter().any(|token| token.0 == symbol);
        for symbol in sentence
            .iter_mut()
            .filter(|symbol| is_word(symbol) && rng.u8(..3) == 0)
        {
            *symbol = "name";
        }
        let text = spell(&sentence, &mut rng);
        assert_eq!(problems(&text, FileKind::Array), [""; 0], "{text}");
        tried += 1;
    }
    assert!(tried > 4000, "{tried}");
}

#[test]
fn a_mutated_literal_has_errors_just_when_the_grammar_rejects_it() {
    let symbols = [
        "(",
        ")",
        "[",
        "]",
        ":",
        ";",
        "⋄",
        "newline",
        "←",
        "constant",
        "primitive",
        "monadic",
        "dyadic",
    ];
    let (grammar, mut rng) = (Grammar::load(), Rng::with_seed(2));
    let mut verdicts = [0, 0];
    for (rule, _) in LITERALS.into_iter().cycle().take(9000) {
        let mut sentence = grammar.generate(rule, 8, &mut rng);
        mutate(&mut sentence, &symbols, &mut rng);
        // A system name before a colon is taken for a member's name.
        let text = spell(&sentence, &mut rng).replace("⎕UCS", "+");
        let tree = Tree::parse(&text, FileKind::Array);
        let literal = (tree.root().entry(0)).and_then(|item| item.parts().sole()?.group());
        let is_one_literal =
            tree.root().items().count() == 1 && literal.is_some_and(|it| it.role().is_notation());
        // What the text leaves open is let pass: a name as a value, and a variable in a larger target.
        let names_value = |pair: &[&str]| pair[0] == "name" && pair[1] != ":";
        let is_open = sentence.windows(2).any(names_value)
            || sentence
                .iter()
                .any(|it| ["variable", "{", "."].contains(it));
        if is_one_literal && !is_open && !is_ambiguous(&sentence) {
            let is_valid = grammar.accepts("array", &sentence);
            assert_eq!(tree.errors(10).is_empty(), is_valid, "{text}");
            verdicts[usize::from(is_valid)] += 1;
        }
    }
    assert!(verdicts.iter().all(|count| *count > 500), "{verdicts:?}");
}

#[test]
fn every_function_and_script_is_accepted() {
    let (grammar, mut rng) = (Grammar::load().with("array", "constant"), Rng::with_seed(4));
    for rule in ["tradfn", "script"].into_iter().cycle().take(2000) {
        let text = spell(&grammar.generate(rule, 80, &mut rng), &mut rng);
        assert_eq!(problems(&text, FileKind::Script), [""; 0], "{text}");
    }
}

#[test]
fn a_mutated_header_has_an_error_just_when_the_grammar_rejects_it() {
    let (grammar, mut rng) = (Grammar::load(), Rng::with_seed(5));
    let mut verdicts = [0, 0];
    for _ in 0..2000 {
        let mut sentence = [
            &["∇"],
            &grammar.generate("header", 20, &mut rng)[..],
            &["newline"],
        ]
        .concat();
        mutate(
            &mut sentence,
            &["name", "←", ";", "primitive", "constant"],
            &mut rng,
        );
        sentence.extend(["∇", "newline"]);
        let text = spell(&sentence, &mut rng).replace("⎕UCS", "+");
        let is_valid = grammar.accepts("tradfn", &sentence);
        assert_eq!(
            problems(&text, FileKind::Script).is_empty(),
            is_valid,
            "{text}"
        );
        verdicts[usize::from(is_valid)] += 1;
    }
    assert!(verdicts.iter().all(|count| *count > 300), "{verdicts:?}");
}

#[test]
fn a_line_lost_from_a_structure_costs_one_error_if_the_grammar_misses_it() {
    let (grammar, mut rng) = (
        Grammar::load()
            .with("array", "constant")
            .with("separator", "newline"),
        Rng::with_seed(6),
    );
    let mut verdicts = [0, 0];
    for _ in 0..1500 {
        let sentence = [grammar.generate("structure", 40, &mut rng), vec!["newline"]].concat();
        let has_until = sentence.contains(&":Until");
        let mut lines = Vec::from_iter(sentence.split_inclusive(|symbol| *symbol == "newline"));
        lines.remove(rng.usize(..lines.len()));
        let sentence = lines.concat();
        let text = spell(&sentence, &mut rng);
        let (is_valid, found) = (
            grammar.accepts("body", &sentence),
            problems(&text, FileKind::Statements),
        );
        assert_eq!(found.is_empty(), is_valid, "{text}\n{found:?}");
        // Once an `:Until` is lost or stray, each of its conditions is stray too.
        assert!(found.len() <= 1 || has_until, "{text}\n{found:?}");
        verdicts[usize::from(is_valid)] += 1;
    }
    assert!(verdicts.iter().all(|count| *count > 200), "{verdicts:?}");
}
