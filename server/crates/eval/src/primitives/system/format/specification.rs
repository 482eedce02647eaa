//! Reads the left argument of `⎕FMT`, such as `I3,2(<|>,CF10.2)`.

use std::iter::Peekable;
use std::str::Chars;

use aplan_array::Value;

use super::format_error;
use crate::limits::MAX_FMT_NESTING;
use crate::primitives::functions::unconfirmed;
use crate::{Failure, Outcome};

/// The largest width, count or position that is known to be within Dyalog's limits.
const MAX_NUMBER: usize = 32_000;

const DELIMITERS: [(char, char); 5] = [('⍞', '⍞'), ('<', '>'), ('⊂', '⊃'), ('⎕', '⎕'), ('¨', '¨')];

pub(super) type Text = Vec<char>;

pub(super) enum Phrase {
    Field(Box<Field>),
    Text(Text),
    /// `T`, to this column counting from 1, or past all that is written for 0.
    Tab(usize),
    /// `X`
    Skip(isize),
    /// Phrases in parentheses, each with its repetition count.
    Group(Vec<(usize, Phrase)>),
}

pub(super) struct Field {
    pub kind: Kind,
    pub width: usize,
    pub qualifiers: Qualifiers,
}

pub(super) enum Kind {
    /// `A`
    Character,
    /// `F`, with so many decimals, or `I` with none.
    Fixed(usize),
    /// `E`, with so many digits.
    Scaled(usize),
    /// `G`
    Pattern(Text),
}

#[derive(Default)]
pub(super) struct Qualifiers {
    /// The letters of the qualifiers that are present.
    pub letters: String,
    /// `K`: the power of ten to multiply by.
    pub scale: i32,
    /// `O`
    pub replacements: Vec<(Value, Text)>,
    /// `S`: each standard symbol with what stands for it.
    pub symbols: Vec<(char, char)>,
    /// `M`, `N`, `P`, `Q` and `R`, by their letters.
    pub affixes: Vec<(char, Text)>,
}

pub(super) fn parse(text: &str) -> Outcome<Vec<(usize, Phrase)>> {
    let mut reader = Reader(text.chars().peekable());
    let phrases = reader.phrases(0)?;
    match reader.peek() {
        None => Ok(phrases),
        Some(')') => Err(format_error("a `)` of the specification closes nothing")),
        Some(_) => Err(unsure()),
    }
}

fn unsure() -> Failure {
    unconfirmed("this format specification")
}

struct Reader<'t>(Peekable<Chars<'t>>);

impl Reader<'_> {
    fn peek(&mut self) -> Option<char> {
        while self.0.next_if_eq(&' ').is_some() {}
        self.0.peek().copied()
    }

    fn takes(&mut self, wanted: char) -> bool {
        self.peek() == Some(wanted) && self.0.next().is_some()
    }

    fn phrases(&mut self, depth: usize) -> Outcome<Vec<(usize, Phrase)>> {
        let mut phrases = Vec::new();
        while phrases.is_empty() || self.takes(',') {
            let times = self.number()?.unwrap_or(1);
            if times == 0
                || depth == MAX_FMT_NESTING
                || matches!(self.peek(), None | Some(',' | ')'))
            {
                return Err(unsure());
            }
            phrases.push((times, self.phrase(depth)?));
        }
        Ok(phrases)
    }

    fn phrase(&mut self, depth: usize) -> Outcome<Phrase> {
        if let Some(text) = self.text()? {
            return Ok(Phrase::Text(text));
        } else if self.takes('T') {
            return self.needed_number('T').map(Phrase::Tab);
        } else if self.takes('X') {
            return self
                .signed_number('X')
                .map(|distance| Phrase::Skip(distance as isize));
        } else if !self.takes('(') {
            return self.field().map(|field| Phrase::Field(Box::new(field)));
        }
        let inner = self.phrases(depth + 1)?;
        match self.takes(')') {
            true => Ok(Phrase::Group(inner)),
            false if self.peek().is_none() => {
                Err(format_error("a `(` of the specification is never closed"))
            }
            false => Err(unsure()),
        }
    }

    fn field(&mut self) -> Outcome<Field> {
        let mut qualifiers = Qualifiers::default();
        let (kind, width) = loop {
            self.peek();
            let letter = self.0.next().ok_or_else(|| {
                format_error("a phrase ends before its `A`, `E`, `F`, `G` or `I`")
            })?;
            match letter {
                'A' => break (Kind::Character, self.needed_number(letter)?),
                'I' => break (Kind::Fixed(0), self.needed_number(letter)?),
                'E' | 'F' => break self.with_precision(letter)?,
                'G' => {
                    let pattern = self.needed_text(letter)?;
                    let width = pattern.len();
                    break (Kind::Pattern(pattern), width);
                }
                'B' | 'C' | 'L' | 'Z' => {}
                'K' => qualifiers.scale = self.signed_number(letter)?,
                'O' => qualifiers
                    .replacements
                    .push((self.value()?, self.needed_text(letter)?)),
                'S' => {
                    let text = self.needed_text(letter)?;
                    let pairs = Some(text.as_chunks())
                        .filter(|(_, rest)| rest.is_empty())
                        .ok_or_else(unsure)?
                        .0;
                    qualifiers
                        .symbols
                        .extend(pairs.iter().map(|&[standard, own]| (standard, own)));
                }
                'M' | 'N' | 'P' | 'Q' | 'R' => {
                    qualifiers.affixes.push((letter, self.needed_text(letter)?))
                }
                _ if letter.is_ascii_alphabetic() => {
                    return Err(format_error(format!("`{letter}` has no meaning here")));
                }
                _ => return Err(unsure()),
            }
            let is_repeated = letter != 'O' && qualifiers.letters.contains(letter);
            if is_repeated || qualifiers.letters.len() == 100 {
                return Err(unsure());
            }
            qualifiers.letters.push(letter);
        };
        (width > 0)
            .then_some(Field {
                kind,
                width,
                qualifiers,
            })
            .ok_or_else(unsure)
    }

    /// Reads the `w.d` after `E` or `F`.
    fn with_precision(&mut self, letter: char) -> Outcome<(Kind, usize)> {
        let width = self.needed_number(letter)?;
        if !self.takes('.') {
            return Err(format_error(format!(
                "`{letter}{width}` needs a point and a precision"
            )));
        }
        match self.needed_number(letter)? {
            0 => Err(unsure()),
            digits if digits + 2 > width => Err(format_error(format!(
                "`{letter}{width}.{digits}` is too narrow for its precision"
            ))),
            digits if letter == 'F' => Ok((Kind::Fixed(digits), width)),
            digits => Ok((Kind::Scaled(digits), width)),
        }
    }

    fn run(&mut self, is_part: impl Fn(&char) -> bool) -> String {
        self.peek();
        std::iter::from_fn(|| self.0.next_if(&is_part)).collect()
    }

    fn number(&mut self) -> Outcome<Option<usize>> {
        let digits = Some(self.run(char::is_ascii_digit)).filter(|digits| !digits.is_empty());
        let read = |digits: String| {
            digits
                .parse()
                .ok()
                .filter(|&number| number <= MAX_NUMBER)
                .ok_or_else(unsure)
        };
        digits.map(read).transpose()
    }

    fn needed_number(&mut self, letter: char) -> Outcome<usize> {
        self.number()?
            .ok_or_else(|| format_error(format!("`{letter}` needs a number after it")))
    }

    fn signed_number(&mut self, letter: char) -> Outcome<i32> {
        let sign = if self.takes('¯') || self.takes('-') {
            -1
        } else {
            1
        };
        Ok(sign * self.needed_number(letter)? as i32)
    }

    /// The number after an `O`, which is 0 if it is left out.
    fn value(&mut self) -> Outcome {
        let text = self.run(|char| char.is_ascii_digit() || ".¯-E".contains(*char));
        let text = if text.is_empty() {
            "0".into()
        } else {
            text.replace('¯', "-")
        };
        let float = text.parse::<f64>().ok().filter(|float| float.is_finite());
        float.map(Value::from).ok_or_else(unsure)
    }

    fn text(&mut self) -> Outcome<Option<Text>> {
        let Some(&(opener, closer)) = DELIMITERS.iter().find(|(opener, _)| self.takes(*opener))
        else {
            return Ok(None);
        };
        let text = std::iter::from_fn(|| self.0.next_if(|&char| char != closer)).collect();
        let unclosed =
            || format_error(format!("a `{opener}` of the specification is never closed"));
        self.0.next().map(|_| Some(text)).ok_or_else(unclosed)
    }

    fn needed_text(&mut self, letter: char) -> Outcome<Text> {
        self.text()?
            .ok_or_else(|| format_error(format!("`{letter}` needs a text after it")))
    }
}
