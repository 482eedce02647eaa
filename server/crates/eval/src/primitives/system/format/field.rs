//! The text of each item of one column of `⎕FMT`.

use std::iter::repeat_n;

use aplan_array::{Decimal, Value};
use aplan_display::{fixed, scaled};

use super::format_error;
use super::specification::{Field, Kind, Text};
use crate::Outcome;
use crate::context::Context;
use crate::primitives::functions::{matches, unconfirmed};

/// The least room after the `E` of a scaled number.
const EXPONENT_WIDTH: usize = 3;

impl Field {
    /// Each text is as wide as the field.
    pub fn format(&self, items: &[Value], context: &mut Context) -> Outcome<Vec<Text>> {
        let allowed = match self.kind {
            Kind::Character => "L",
            Kind::Fixed(_) => "BCKLOSZMNPQR",
            Kind::Scaled(_) => "BKOSMPR",
            Kind::Pattern(_) => "BKOS",
        };
        let clash = |[one, other]: &[char; 2]| self.has(*one) && self.has(*other);
        if self
            .qualifiers
            .letters
            .contains(|letter| !allowed.contains(letter))
            || [['L', 'Z'], ['K', 'O'], ['Z', 'R']].iter().any(clash)
        {
            return Err(unconfirmed("these qualifiers together"));
        }
        if let Kind::Character = self.kind {
            let char = |item: &Value| {
                item.as_char()
                    .ok_or_else(|| format_error("`A` formats characters, not numbers"))
            };
            return items
                .iter()
                .map(|item| Ok(self.justified(vec![char(item)?])))
                .collect();
        }
        let spelled: Vec<String> = items
            .iter()
            .map(|item| self.spell(item))
            .collect::<Outcome<_>>()?;
        let exponent_width = spelled
            .iter()
            .map(|text| exponent_width(text))
            .fold(EXPONENT_WIDTH, usize::max);
        let field = |(item, text): (&Value, &String)| match self.replacement(item, context)? {
            Some(text) if text.len() > self.width => {
                Err(unconfirmed("a replacement wider than its field"))
            }
            Some(text) => Ok(self.justified(text.clone())),
            None => self.number(text, exponent_width),
        };
        items.iter().zip(&spelled).map(field).collect()
    }

    fn has(&self, qualifier: char) -> bool {
        self.qualifiers.letters.contains(qualifier)
    }

    fn affix(&self, letter: char) -> Option<&Text> {
        let found = self
            .qualifiers
            .affixes
            .iter()
            .find(|(own, _)| *own == letter);
        found.map(|(_, text)| text)
    }

    fn symbol(&self, standard: char) -> char {
        let found = self
            .qualifiers
            .symbols
            .iter()
            .find(|(own, _)| *own == standard);
        found.map_or(standard, |(_, symbol)| *symbol)
    }

    fn replacement(&self, item: &Value, context: &mut Context) -> Outcome<Option<&Text>> {
        for (value, text) in &self.qualifiers.replacements {
            if matches(value, item, context)? {
                return Ok(Some(text));
            }
        }
        Ok(None)
    }

    /// The number as dyadic `⍕` writes it, after the `K` qualifier has moved its decimal point.
    fn spell(&self, item: &Value) -> Outcome<String> {
        let shifted = |number: &Decimal| {
            Decimal::parse(&format!("1e{}", self.qualifiers.scale))
                .and_then(|it| Decimal::new(number.exact() * it.exact()))
        };
        let number = match (item, item.as_decimal()) {
            (_, None) => return Err(format_error("only `A` formats characters")),
            _ if self.qualifiers.scale == 0 => Some(item.clone()),
            (Value::Decimal(_), Some(number)) => shifted(&number).map(Value::from),
            (_, Some(number)) => shifted(&number)
                .and_then(|it| Value::from(it).as_float())
                .map(Value::from),
        };
        let text = number.and_then(|number| match self.kind {
            Kind::Scaled(digits) => scaled(&number, digits),
            Kind::Fixed(decimals) => fixed(&number, decimals),
            _ => fixed(&number, 0),
        });
        text.ok_or_else(|| unconfirmed("a number scaled this far"))
    }

    fn number(&self, spelled: &str, exponent_width: usize) -> Outcome<Text> {
        let magnitude = spelled.strip_prefix('¯').unwrap_or(spelled);
        let is_negative = magnitude.len() < spelled.len();
        if self.has('B') && !magnitude.contains(|char| matches!(char, '1'..='9')) {
            return Ok(self.justified(Vec::new()));
        } else if let Kind::Pattern(pattern) = &self.kind {
            return match is_negative {
                true => Err(unconfirmed("a negative number in a pattern")),
                false => Ok(self.patterned(pattern, magnitude)),
            };
        }
        let (before, after) = if is_negative { ('M', 'N') } else { ('P', 'Q') };
        let sign = Vec::from_iter(is_negative.then_some(self.symbol('¯')));
        let prefix = self.affix(before).unwrap_or(&sign);
        let (whole, rest) =
            magnitude.split_at(magnitude.find(['.', 'E']).unwrap_or(magnitude.len()));
        let mut tail = Vec::from_iter(rest.chars().map(|char| self.digit(char)));
        tail.extend(self.affix(after).into_iter().flatten());
        let padding = match self.kind {
            Kind::Scaled(_) => exponent_width - self::exponent_width(spelled),
            _ => 0,
        };
        let room = self
            .width
            .saturating_sub(prefix.len() + tail.len() + padding);
        let whole = self.whole_part(whole, room)?;
        match whole.len() {
            length if length <= room => {
                Ok(self.justified([prefix, &whole, &tail, &vec![' '; padding][..]].concat()))
            }
            // It would fit without the zero before its point, or without the blanks after its exponent.
            length
                if prefix.len() + length + tail.len()
                    <= self.width + usize::from(magnitude.starts_with("0.")) =>
            {
                Err(unconfirmed("a number that only just fits its field"))
            }
            _ => Ok(self.overflow()),
        }
    }

    /// The `digits` before the point, with the separators of `C`, and the zeros of `Z` to fill `room`.
    fn whole_part(&self, digits: &str, room: usize) -> Outcome<Text> {
        let (mut digits, mut text) = (digits.chars().rev().peekable(), Vec::new());
        let is_separator_next = |length: usize| self.has('C') && length % 4 == 3;
        while digits.peek().is_some() || self.has('Z') && text.len() < room {
            text.push(match is_separator_next(text.len()) {
                true => self.symbol(','),
                false => digits
                    .next()
                    .map_or(self.symbol('0'), |digit| self.digit(digit)),
            });
        }
        if is_separator_next(text.len() - 1) {
            return Err(unconfirmed("a field of zeros that starts with a separator"));
        }
        text.reverse();
        Ok(text)
    }

    /// A character of a number, after any substitution by `S`. Digits are never substituted.
    fn digit(&self, char: char) -> char {
        if char.is_ascii_alphanumeric() {
            char
        } else {
            self.symbol(char)
        }
    }

    /// Fills a `G` pattern. A zero at a `Z`, and text between selectors, show only between visible
    /// digits.
    fn patterned(&self, pattern: &[char], digits: &str) -> Text {
        let (always, optional) = (self.symbol('9'), self.symbol('Z'));
        let selectors = Vec::from_iter(
            (0..pattern.len()).filter(|&at| [always, optional].contains(&pattern[at])),
        );
        let digits = digits.trim_start_matches('0');
        let Some(zeros) = selectors.len().checked_sub(digits.len()) else {
            return self.overflow();
        };
        let (mut text, mut shown) = (pattern.to_vec(), None);
        for (&at, digit) in selectors
            .iter()
            .zip(repeat_n('0', zeros).chain(digits.chars()))
        {
            text[at] = self.digit(digit);
            if digit != '0' || pattern[at] == always {
                shown = Some(shown.map_or((at, at), |(first, _)| (first, at)));
            }
        }
        for at in selectors
            .first()
            .zip(selectors.last())
            .into_iter()
            .flat_map(|(&first, &last)| first..=last)
        {
            if shown.is_none_or(|(first, last)| at < first || at > last) {
                text[at] = ' ';
            }
        }
        text
    }

    fn overflow(&self) -> Text {
        vec![self.symbol('*'); self.width]
    }

    /// `text`, which fits, on the background that `R` gives.
    fn justified(&self, text: Text) -> Text {
        let background = self.affix('R').filter(|text| !text.is_empty());
        let mut field = Vec::from_iter(
            background
                .map_or(&[' '][..], |text| text)
                .iter()
                .copied()
                .cycle()
                .take(self.width),
        );
        let start = if self.has('L') {
            0
        } else {
            self.width - text.len()
        };
        field[start..start + text.len()].copy_from_slice(&text);
        field
    }
}

fn exponent_width(spelled: &str) -> usize {
    spelled
        .split_once('E')
        .map_or(0, |(_, exponent)| exponent.chars().count())
}
