//! `⎕R` and `⎕S`.

mod document;
mod pcre;
mod scan;
mod settings;
mod template;
#[cfg(test)]
mod tests;
mod transformation;

use aplan_array::Value;

pub(super) use settings::OPTIONS;

use super::{Arguments, text_vector};
use crate::interpreter::{Entity, Machine};
use crate::primitives::functions::build::reserve_nested;
use crate::primitives::functions::unconfirmed;
use crate::{Failure, Outcome};
use document::Document;
use pcre::Pattern;
use scan::{Found, doubtful_match, scan};
use settings::Settings;
use transformation::{Block, Transformation};

/// One application of `⎕R` or `⎕S`.
struct RegexCall<'o, 't> {
    settings: Settings,
    patterns: Vec<Pattern>,
    transformation: Transformation<'o, 't>,
}

/// `⎕R`
pub(super) fn replace<'t>(
    machine: &mut Machine<'t>,
    operands: [&Entity<'t>; 2],
    arguments: Arguments,
) -> Outcome {
    let (mut search, document) = RegexCall::prepare(machine, operands, arguments, true)?;
    let mut replaced = Vec::new();
    for (number, (text, _)) in document.blocks.iter().enumerate() {
        let (mut block, mut new, mut copied) = (Block::new(number, text), String::new(), 0);
        for found in search.scan(text, machine)? {
            let replacement = search.replacement(&mut block, &found, machine)?;
            if found.is_doubtful && !replacement.is_empty() {
                return Err(doubtful_match());
            }
            new.extend([&text[copied..found.at.span.start], &replacement]);
            copied = found.at.span.end;
        }
        replaced.push(new + &text[copied..]);
    }
    machine.shy = false;
    document.rebuilt(&replaced, &search.settings, &mut machine.context)
}

/// `⎕S`
pub(super) fn search<'t>(
    machine: &mut Machine<'t>,
    operands: [&Entity<'t>; 2],
    arguments: Arguments,
) -> Outcome {
    let (mut search, document) = RegexCall::prepare(machine, operands, arguments, false)?;
    let mut results = Vec::new();
    for (number, (text, _)) in document.blocks.iter().enumerate() {
        let mut block = Block::new(number, text);
        for found in search.scan(text, machine)? {
            if found.is_doubtful {
                return Err(doubtful_match());
            }
            reserve_nested(1, 0, &mut machine.context)?;
            results.extend(search.transformed(&mut block, &found, machine)?);
        }
    }
    machine.shy = false;
    let nothing = Value::vector(Vec::new());
    match &search.transformation {
        _ if !results.is_empty() => machine.context.budget.admit(Value::vector(results)),
        Transformation::Templates(_) => Ok(text_vector(&[""; 0])),
        Transformation::Codes(codes) if codes.rank() == 0 => Ok(nothing),
        _ => Ok(Value::empty(&[0], &nothing)),
    }
}

impl<'o, 't> RegexCall<'o, 't> {
    fn prepare(
        machine: &mut Machine<'t>,
        [left, right]: [&'o Entity<'t>; 2],
        arguments: Arguments,
        replaces: bool,
    ) -> Outcome<(Self, Document)> {
        if arguments.left.is_some() {
            return Err(Failure::unknown(
                "this writes a file, which aplan never does",
            ));
        }
        let settings = Settings::of(arguments.options, replaces)?;
        let texts = texts(&left.array()?, machine)?.filter(|texts| !texts.is_empty());
        let texts = texts.ok_or_else(|| unconfirmed("these search patterns"))?;
        let compile = |text| Pattern::new(text, settings.flags, &mut machine.context.budget);
        let patterns: Vec<_> = texts.into_iter().map(compile).collect::<Outcome<_>>()?;
        let mut search = Self {
            transformation: Transformation::of(right, &patterns, &settings, machine)?,
            patterns,
            settings,
        };
        let document = Document::of(arguments.right, &search.settings, &mut machine.context)?;
        if document.has_open_end && !search.is_blind_to_empty_line(machine)? {
            return Err(unconfirmed("a match after the last line end of a text"));
        }
        Ok((search, document))
    }

    /// Whether an empty line would leave no trace in the result.
    fn is_blind_to_empty_line(&mut self, machine: &mut Machine<'t>) -> Outcome<bool> {
        Ok(match &self.scan("", machine)?[..] {
            [] => true,
            [found, ..] => {
                let is_template = matches!(self.transformation, Transformation::Templates(_));
                let block = &mut Block::new(0, "");
                self.settings.replaces
                    && is_template
                    && self.replacement(block, found, machine)?.is_empty()
            }
        })
    }

    fn scan(&mut self, text: &str, machine: &mut Machine) -> Outcome<Vec<Found>> {
        scan(
            &mut self.patterns,
            text,
            &self.settings,
            &mut machine.context.budget,
        )
    }
}

/// An operand that is one text or a vector of them.
fn texts(operand: &Value, machine: &mut Machine) -> Outcome<Option<Vec<String>>> {
    let rows = super::text_rows(operand, &mut machine.context)?;
    Ok(rows.filter(|_| operand.rank() <= 1))
}
