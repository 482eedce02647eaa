//! What the right operand of `⎕R` or `⎕S` makes of a match.

use std::ops::Range;

use aplan_array::{Namespace, Value};

use super::pcre::Pattern;
use super::scan::Found;
use super::settings::Settings;
use super::template::Template;
use super::{RegexCall, texts};
use crate::interpreter::{Entity, Function, Machine};
use crate::primitives::functions::unconfirmed;
use crate::primitives::system::text_vector;
use crate::{Failure, Outcome};

/// What filling the namespace for a transformation function costs.
const NAMESPACE_STEPS: u64 = 60;

/// The right operand.
pub(super) enum Transformation<'o, 't> {
    /// One for each pattern.
    Templates(Vec<Template>),
    Codes(Value),
    /// A function, and the namespace that it gets for every match.
    Function(&'o Function<'t>, Namespace),
}

/// One text that is searched.
pub(super) struct Block<'b> {
    number: usize,
    text: &'b str,
    /// The byte at which each character starts. It is empty for ASCII.
    starts: Vec<usize>,
    /// The text as an array, once a function has been given it.
    value: Option<Value>,
}

impl<'t> RegexCall<'_, 't> {
    pub(super) fn replacement(
        &self,
        block: &mut Block,
        found: &Found,
        machine: &mut Machine<'t>,
    ) -> Outcome<String> {
        if let Transformation::Templates(templates) = &self.transformation {
            return templates[found.pattern].fill(
                block.text,
                &found.at,
                &mut machine.context.budget,
            );
        }
        let result = self.transformed(block, found, machine)?;
        (machine.context.budget).spend(result.as_ref().map_or(0, Value::len) as u64)?;
        match result {
            Some(result) if let Some(text) = result.as_text() => Ok(text),
            Some(result) if result.storage().is_numeric() && !result.is_empty() => {
                Err(Failure::domain("the function of `⎕R` must give text"))
            }
            _ => Err(unconfirmed("this result of the function of `⎕R`")),
        }
    }

    /// What the right operand makes of a match. A function may give nothing.
    pub(super) fn transformed(
        &self,
        block: &mut Block,
        found: &Found,
        machine: &mut Machine<'t>,
    ) -> Outcome<Option<Value>> {
        match &self.transformation {
            Transformation::Templates(_) => {
                let text = self.replacement(block, found, machine)?;
                Ok(Some(Value::text(&text)))
            }
            Transformation::Codes(codes) => {
                machine.context.budget.spend(codes.len() as u64)?;
                let (offset, length) = block.place(&found.at.span);
                let facts = [offset, length, block.number, found.pattern];
                let fact = |code: Value| Value::from(facts[code.as_int().unwrap_or(0) as usize]);
                Ok(Some(Value::from_items(
                    codes.shape(),
                    codes.items().map(fact).collect(),
                )))
            }
            Transformation::Function(function, namespace) => {
                let steps = NAMESPACE_STEPS
                    + (found.at.span.len() + self.patterns[found.pattern].text.len()) as u64;
                machine.context.budget.spend(steps)?;
                for (name, value) in self.members(block, found) {
                    machine.set_member(namespace, name, Entity::Array(value).into())?;
                }
                match machine.apply_procedure(function, None, &namespace.clone().into())? {
                    Entity::Nothing => Ok(None),
                    result => result.into_array().map(Some),
                }
            }
        }
    }

    /// What a transformation function is told of a match.
    fn members(&self, block: &mut Block, found: &Found) -> [(&'static str, Value); 10] {
        let (pattern, span) = (&self.patterns[found.pattern], &found.at.span);
        let spans = [Some(span)]
            .into_iter()
            .chain(found.at.groups.iter().map(Option::as_ref));
        let places = spans.map(|span| match span.map(|span| block.place(span)) {
            Some((offset, length)) => (Value::from(offset), Value::from(length)),
            None => (Value::Int(-1), Value::Int(-1)),
        });
        let (offsets, lengths): (Vec<_>, Vec<_>) = places.unzip();
        let names = [String::new()].into_iter().chain(pattern.group_names());
        let whole = block.value.get_or_insert_with(|| Value::text(block.text));
        [
            ("Block", whole.clone()),
            ("BlockNum", block.number.into()),
            ("Pattern", Value::text(&pattern.text)),
            ("PatternNum", found.pattern.into()),
            ("Match", Value::text(&block.text[span.clone()])),
            (
                "Names",
                text_vector(&Vec::from_iter(names.take(offsets.len()))),
            ),
            ("Offsets", Value::vector(offsets)),
            ("Lengths", Value::vector(lengths)),
            ("ReplaceMode", self.settings.replaces.into()),
            ("TextOnly", self.settings.replaces.into()),
        ]
    }
}

impl<'o, 't> Transformation<'o, 't> {
    pub fn of(
        operand: &'o Entity<'t>,
        patterns: &[Pattern],
        settings: &Settings,
        machine: &mut Machine<'t>,
    ) -> Outcome<Self> {
        if let Entity::Function(function) = operand {
            return Ok(Self::Function(function, machine.new_namespace()?));
        }
        let operand = operand.array()?;
        let is_code = |item: Value| matches!(item, Value::Int(0..=3));
        let texts = match texts(&operand, machine)? {
            Some(texts) if !texts.is_empty() => texts,
            _ if settings.replaces
                || operand.rank() > 1
                || operand.is_empty()
                || !operand.items().all(is_code) =>
            {
                return Err(unconfirmed("this transformation"));
            }
            _ => return Ok(Self::Codes(operand)),
        };
        if texts.len() != 1 && texts.len() != patterns.len() {
            let counts = format!(
                "{} patterns, and {} transformations",
                patterns.len(),
                texts.len()
            );
            return Err(Failure::length(counts));
        }
        let template = |(pattern, text): (&Pattern, &String)| {
            machine.context.budget.spend(text.len() as u64)?;
            match settings.has_literal_templates {
                true => Ok(Template::literal(text)),
                false => Template::parse(text, pattern),
            }
        };
        let templates = patterns.iter().zip(texts.iter().cycle()).map(template);
        templates.collect::<Outcome<_>>().map(Self::Templates)
    }
}

impl<'b> Block<'b> {
    pub fn new(number: usize, text: &'b str) -> Self {
        let starts =
            (!text.is_ascii()).then(|| text.char_indices().map(|(start, _)| start).collect());
        Self {
            number,
            text,
            starts: starts.unwrap_or_default(),
            value: None,
        }
    }

    /// The offset and the length in characters of these bytes.
    fn place(&self, span: &Range<usize>) -> (usize, usize) {
        let chars_before = |byte: usize| match self.starts.is_empty() {
            true => byte,
            false => self.starts.partition_point(|&start| start < byte),
        };
        let offset = chars_before(span.start);
        (offset, chars_before(span.end).saturating_sub(offset))
    }
}
