//! The fix that converts pasted JSON to array notation.

use aplan_grammar::{Bracket, FileKind, Part, Parts, Span, Step, TokenKind, Tree};

use super::Fix;
use crate::Analysis;
use crate::convert::{ConvertOptions, DataFormat, convert};
use crate::limits::MAX_ACTION_BYTES;

/// The most nested brackets around a diagnostic that are tried as JSON.
const ATTEMPTS: usize = 4;

/// Converts the outermost brackets around `error` that are valid JSON.
pub(super) fn rewrite(analysis: &Analysis, error: &Span) -> Option<Fix> {
    let path = analysis.tree.path_at(error.start + 1);
    let may_be_json = |pair: &&[Step]| {
        pair[1].group.bracket() != Some(Bracket::Round)
            && pair[1].group.span().len() <= MAX_ACTION_BYTES
    };
    let mut candidates = path.windows(2).filter(may_be_json).take(ATTEMPTS);
    candidates.find_map(|pair| converted(analysis, pair[1].group.span(), pair[0].item.parts()))
}

fn converted(analysis: &Analysis, span: Span, around: Parts) -> Option<Fix> {
    let json = analysis.source(span.clone());
    let previous = around
        .clone()
        .take_while(|part| part.span().end <= span.start)
        .last();
    let is_value =
        |part: Part| !matches!(part.kind(), Some(TokenKind::Glyph(_) | TokenKind::Colon));
    // `[1]` is more likely a row, and `x["a"]` an index.
    if !json.contains([',', '"']) || previous.is_some_and(is_value) {
        return None;
    }
    // `convert` also reads JSON5, which APL such as `['a','b']` would pass for.
    json.parse::<serde_json::Value>().ok()?;
    let options = ConvertOptions::from(&*analysis.settings);
    let text = convert(&json, DataFormat::Json, DataFormat::Notation, &options).ok()?;
    let text = text.trim_end();
    let is_one_part = Tree::parse(text, FileKind::Array)
        .root()
        .entry(0)?
        .parts()
        .len()
        == 1;
    let text = match is_one_part || around.span().end == span.end {
        true => analysis.formatted_at(span.start, text),
        false => analysis.formatted_at(span.start, &format!("({text})")),
    };
    Some(Fix::replacing("Convert this JSON to APL", span, text))
}

#[cfg(test)]
mod tests {
    use crate::editing::actions::testing::{check, check_not_offered};

    #[test]
    fn the_whole_of_the_json_is_converted() {
        check("Convert", "x←[1, $0-2, 3.5]", "x←1 ¯2 3.5");
        check("Convert", " x←[[1,2],$0[3]]", " x←(\n  1 2\n  (3⋄)\n )");
        check(
            "Convert",
            "// a.apla\n{\n  \"a b\": {\"on\": true},\n  $0\"s\": \"x\\ny\"\n}\n",
            "(\n ⍙a⍙32⍙b:(\n  on:⊂'true'\n )\n s:'x',(⎕UCS 10),'y'\n)\n",
        );
        check_not_offered("Convert", "x←$0[1]");
        check_not_offered("Convert", "(a:y[$0\"b\"])");
    }
}
