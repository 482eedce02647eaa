//! JSON text to a value.

use std::fmt;
use std::sync::Arc;

use aplan_array::{MAX_DEPTH, Member, Namespace, Value, with_stack};
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::{kind, mangled};
use crate::limits::ItemsRead;
use crate::refusal::quoted;
use crate::{Grounds, Refusal, number};

/// The options of `⎕JSON` for reading. The default is how `aplan convert` reads.
#[derive(Default)]
pub struct Import {
    pub is_json5: bool,
    /// Gives a row for each value: its depth, name, value and kind.
    pub as_matrix: bool,
    /// Reads `null` as `⎕NULL`, and not as `⊂'null'`.
    pub has_real_null: bool,
    /// Takes the nearest float, where a decimal would keep every digit.
    pub rounds: bool,
    /// The display form of the namespace in which objects are made, if they are to have one.
    pub parent: Option<String>,
}

pub fn read(text: &str, start: usize, options: &Import) -> Result<Value, Refusal> {
    let mut reader = Reader {
        options,
        after_number: &text[start..],
        depth: 0,
        items: ItemsRead::default(),
        refusal: None,
        rows: Vec::new(),
        name: String::new(),
        display_forms: Vec::new(),
        objects_open: 0,
    };
    let value = match options.is_json5 {
        true => read_json5(&text[start..], &mut reader)?,
        false => read_json(text, start, &mut reader)?,
    };
    Ok(match options.as_matrix {
        true => Value::from_items(&[reader.rows.len() / 4, 4], reader.rows),
        false => value,
    })
}

fn read_json5(text: &str, reader: &mut Reader) -> Result<Value, Refusal> {
    /// The parser has no other way to tell that the text ends.
    struct End;
    impl Visitor<'_> for End {
        type Value = ();
        fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str("the end")
        }
    }
    let mut parser = json5::Deserializer::from_str(text);
    let whole = (&mut *reader).deserialize(&mut parser);
    let whole = whole.and_then(|value| match parser.deserialize_any(End) {
        Err(error) if error.code() != Some(json5::ErrorCode::EofParsingValue) => Err(error),
        _ => Ok(value),
    });
    whole.map_err(|error| {
        let invalid = || Refusal::new(Grounds::Input, format!("this is not valid JSON5: {error}"));
        reader.refusal.take().unwrap_or_else(invalid)
    })
}

fn read_json(text: &str, start: usize, reader: &mut Reader) -> Result<Value, Refusal> {
    let json = &text[start..];
    let mut parser = serde_json::Deserializer::from_str(json);
    parser.disable_recursion_limit();
    let value = (&mut *reader).deserialize(&mut parser);
    let whole = value.and_then(|value| parser.end().map(|()| value));
    whole.map_err(|error| {
        let lines = json
            .split_inclusive('\n')
            .take(error.line().saturating_sub(1));
        let offset = start + lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let span = text.floor_char_boundary(offset)..text.ceil_char_boundary(offset + 1);
        let refusal = reader
            .refusal
            .take()
            .unwrap_or_else(|| explain(&error, &text[span.start..]));
        refusal.at(span)
    })
}

fn explain(error: &serde_json::Error, rest: &str) -> Refusal {
    let message = error.to_string();
    let cause: String = match rest.chars().next() {
        _ if error.is_eof() => "it ends too soon".into(),
        Some('/' | '#') => "JSON has no comments".into(),
        Some('\'' | '‘' | '’' | '“' | '”') => "strings need straight double quotes".into(),
        Some(char) if !char.is_ascii() && !char.is_alphanumeric() => {
            format!(
                "it cannot have the character U+{:04X} here",
                u32::from(char)
            )
        }
        _ => message.split(" at line ").next().unwrap_or_default().into(),
    };
    Refusal::new(Grounds::Input, format!("this is not valid JSON: {cause}"))
}

struct Reader<'t> {
    options: &'t Import,
    /// The text after the last number read. serde_json rounds numbers, so each is read again here.
    after_number: &'t str,
    depth: usize,
    items: ItemsRead,
    /// Why the parser was stopped, if the JSON is not at fault.
    refusal: Option<Refusal>,
    /// The items of the matrix format, and the name for its next row.
    rows: Vec<Value>,
    name: String,
    /// Of an object inside as many others as the index.
    display_forms: Vec<Arc<str>>,
    objects_open: usize,
}

impl<'t> Reader<'t> {
    fn stop_if<T, E: Error>(&mut self, outcome: Result<T, Refusal>) -> Result<T, E> {
        outcome.map_err(|refusal| {
            self.refusal = Some(refusal);
            E::custom("refused")
        })
    }

    fn next_number(&mut self) -> &'t str {
        let (mut in_string, mut is_escaped) = (false, false);
        let starts_number = |byte: u8| {
            in_string ^= byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            !in_string && matches!(byte, b'-' | b'0'..=b'9')
        };
        let start = self.after_number.bytes().position(starts_number);
        let from_number = &self.after_number[start.unwrap_or(0)..];
        self.after_number = from_number
            .trim_start_matches(|char| matches!(char, '0'..='9' | '-' | '+' | '.' | 'e' | 'E'));
        &from_number[..from_number.len() - self.after_number.len()]
    }

    /// Adds the row for `value` if the result is a matrix.
    fn noted(&mut self, kind: i32, value: Value) -> Value {
        if self.options.as_matrix {
            let name = Value::text(&std::mem::take(&mut self.name));
            (self.rows).extend([self.depth.into(), name, value.clone(), kind.into()]);
        }
        value
    }

    fn number<E: Error>(&mut self, rounded: f64) -> Result<Value, E> {
        if !rounded.is_finite() {
            let sign = if rounded.is_sign_negative() { "-" } else { "" };
            let word = if rounded.is_nan() { "NaN" } else { "Infinity" };
            return self.word(kind::WORD, &format!("{sign}{word}"));
        }
        let number = self.items.scalars(1).and_then(|()| {
            if self.options.is_json5 {
                return Ok(rounded.into());
            }
            let text = self.next_number();
            let number = match self.options.rounds {
                true => text.parse::<f64>().ok().map(Value::from),
                false => number::read(text),
            };
            number.ok_or_else(|| {
                let message = format!(
                    "APL cannot hold {} exactly: a number has at most 34 digits",
                    quoted(text)
                );
                Refusal::new(Grounds::Input, message)
            })
        });
        let number = self.stop_if(number)?;
        Ok(self.noted(kind::NUMBER, number))
    }

    fn word<E: Error>(&mut self, kind: i32, word: &str) -> Result<Value, E> {
        let counted = self.items.containers(2);
        self.stop_if(counted)?;
        Ok(self.noted(kind, Value::text(word).enclosed()))
    }

    /// Dyalog makes each object inside the one that holds it, which shows in its display form.
    fn new_object(&mut self) -> Namespace {
        let Some(root) = &self.options.parent else {
            return Namespace::default();
        };
        if self.display_forms.len() == self.objects_open {
            let parent = self.display_forms.last().map_or(&root[..], |last| last);
            (self.display_forms).push(format!("{parent}.[JSON object]").into());
        }
        Namespace::displayed_as(self.display_forms[self.objects_open].clone())
    }

    fn nested<E: Error>(
        &mut self,
        kind: i32,
        contents: impl FnOnce(&mut Self) -> Result<Value, E>,
    ) -> Result<Value, E> {
        let too_deep = || Refusal::past_limit(&format!("this nests more than {MAX_DEPTH} deep"));
        let admitted = match self.depth {
            MAX_DEPTH.. => Err(too_deep()),
            _ => self.items.containers(1),
        };
        self.stop_if(admitted)?;
        if self.options.as_matrix {
            self.noted(kind, Value::vector(Vec::new()));
        }
        self.depth += 1;
        let value = with_stack(|| contents(self))?;
        self.depth -= 1;
        let fits = value.depth().levels as usize <= MAX_DEPTH;
        self.stop_if(fits.then_some(value).ok_or_else(too_deep))
    }
}

impl<'de> DeserializeSeed<'de> for &mut Reader<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<Value, D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Reader<'_> {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a value")
    }

    fn visit_unit<E: Error>(self) -> Result<Value, E> {
        match self.options.has_real_null {
            true => Ok(self.noted(kind::NULL, Value::Null)),
            false => self.word(kind::NULL, "null"),
        }
    }

    fn visit_bool<E: Error>(self, flag: bool) -> Result<Value, E> {
        self.word(kind::WORD, if flag { "true" } else { "false" })
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<Value, E> {
        self.number(number as f64)
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Value, E> {
        self.number(number as f64)
    }

    fn visit_i128<E: Error>(self, number: i128) -> Result<Value, E> {
        self.number(number as f64)
    }

    fn visit_u128<E: Error>(self, number: u128) -> Result<Value, E> {
        self.number(number as f64)
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<Value, E> {
        self.number(number)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Value, E> {
        let counted = self.items.text(text);
        self.stop_if(counted)?;
        Ok(self.noted(kind::STRING, Value::text(text)))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        self.nested(kind::LIST, |reader| {
            let mut items = Vec::new();
            while let Some(item) = list.next_element_seed(&mut *reader)? {
                items.push(item);
            }
            Ok(Value::vector(items))
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Value, A::Error> {
        self.nested(kind::OBJECT, |reader| {
            let namespace = reader.new_object();
            reader.objects_open += 1;
            while let Some(key) = object.next_key::<String>()? {
                let counted = reader.items.text(&key);
                reader.stop_if(counted)?;
                let member = mangled(&key);
                reader.name = key;
                let value = object.next_value_seed(&mut *reader)?;
                namespace.set(&member, Member::Value(value));
            }
            reader.objects_open -= 1;
            Ok(namespace.into())
        })
    }
}
