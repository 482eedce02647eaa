//! JSON text to a value.

use std::fmt;
use std::sync::Arc;

use aplan_array::{MAX_DEPTH, Member, Namespace, Value, with_stack};
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::spellings::{Spellings, in_decimal};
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

/// Reads JSON, or else JSON5. If the text is neither, the error is that of the one that got further.
pub fn read_either_dialect(text: &str, start: usize) -> Result<Value, Refusal> {
    let strict = match read(text, start, &Import::default()) {
        Err(refusal) if refusal.grounds == Grounds::Input => refusal,
        settled => return settled,
    };
    let options = Import {
        is_json5: true,
        ..Import::default()
    };
    let place = |refusal: &Refusal| refusal.span.as_ref().map(|span| span.end);
    read(text, start, &options).map_err(|loose| match place(&loose) > place(&strict) {
        true => loose,
        false => strict,
    })
}

/// Reads `text` from the offset `start`. The span of a refusal counts from the start of `text`.
pub fn read(text: &str, start: usize, options: &Import) -> Result<Value, Refusal> {
    let mut reader = Reader {
        options,
        spellings: Spellings(&text[start..]),
        depth: 0,
        items: ItemsRead::default(),
        refusal: None,
        rows: Vec::new(),
        name: String::new(),
        display_forms: Vec::new(),
        objects_open: 0,
    };
    let value = match options.is_json5 {
        true => read_json5(text, start, &mut reader)?,
        false => read_json(text, start, &mut reader)?,
    };
    Ok(match options.as_matrix {
        true => Value::from_items(&[reader.rows.len() / 4, 4], reader.rows),
        false => value,
    })
}

fn read_json5(text: &str, start: usize, reader: &mut Reader) -> Result<Value, Refusal> {
    /// The parser has no other way to tell that the text ends.
    struct End;
    impl Visitor<'_> for End {
        type Value = ();
        fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str("the end")
        }
    }
    let mut parser = json5::Deserializer::from_str(&text[start..]);
    let whole = (&mut *reader).deserialize(&mut parser);
    let whole = whole.and_then(|value| match parser.deserialize_any(End) {
        Err(error) if error.code() != Some(json5::ErrorCode::EofParsingValue) => Err(error),
        _ => Ok(value),
    });
    whole.map_err(|error| {
        let place = error.position().filter(|_| !is_eof(&error));
        let offset = place.map_or(text.len(), |at| start + offset_of(at, &text[start..]));
        let invalid = || invalid("JSON5", &error.to_string(), &text[offset..]);
        let refusal = reader.refusal.take().unwrap_or_else(invalid);
        refusal.at(offset..text.ceil_char_boundary(offset + 1))
    })
}

fn is_eof(error: &json5::Error) -> bool {
    use json5::ErrorCode::*;
    matches!(
        error.code(),
        Some(
            EofParsingArray
                | EofParsingBool
                | EofParsingComment
                | EofParsingEscapeSequence
                | EofParsingIdentifier
                | EofParsingNull
                | EofParsingNumber
                | EofParsingObject
                | EofParsingString
                | EofParsingValue
        )
    )
}

/// The json5 crate counts lines and characters from 0.
fn offset_of(position: json5::Position, text: &str) -> usize {
    let line_ends = text.match_indices(['\n', '\r', '\u{2028}', '\u{2029}']);
    let line_ends = line_ends.filter(|(at, _)| !text[*at..].starts_with("\r\n"));
    let last_end = line_ends.take(position.line).last();
    let line_start = last_end.map_or(0, |(at, end)| at + end.len());
    let column = text[line_start..].char_indices().nth(position.column);
    column.map_or(text.len(), |(at, _)| line_start + at)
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
        let rest = if error.is_eof() {
            ""
        } else {
            &text[span.start..]
        };
        let invalid = || invalid("JSON", &error.to_string(), rest);
        reader.refusal.take().unwrap_or_else(invalid).at(span)
    })
}

/// Words a parser's `message` for the user. `rest` is the text from the error on.
fn invalid(dialect: &str, message: &str, rest: &str) -> Refusal {
    let cause: String = match rest.chars().next() {
        None => "it ends too soon".into(),
        Some('/' | '#') if dialect == "JSON" => "JSON has no such comments".into(),
        Some('‘' | '’' | '“' | '”') => "strings need straight double quotes".into(),
        Some(char) if !char.is_ascii() && !char.is_alphanumeric() => {
            format!(
                "it cannot have the character U+{:04X} here",
                u32::from(char)
            )
        }
        _ => message.split(" at line ").next().unwrap_or_default().into(),
    };
    Refusal::new(
        Grounds::Input,
        format!("this is not valid {dialect}: {cause}"),
    )
}

struct Reader<'t> {
    options: &'t Import,
    /// The numbers that the parser has yet to reach.
    spellings: Spellings<'t>,
    depth: usize,
    items: ItemsRead,
    /// Why the parser was stopped, if the JSON is not at fault.
    refusal: Option<Refusal>,
    /// The items of the matrix format, and the name for its next row.
    rows: Vec<Value>,
    name: String,
    /// The display form of an object, by the number of objects around it.
    display_forms: Vec<Arc<str>>,
    objects_open: usize,
}

impl Reader<'_> {
    fn stop_if<T, E: Error>(&mut self, outcome: Result<T, Refusal>) -> Result<T, E> {
        outcome.map_err(|refusal| {
            self.refusal = Some(refusal);
            E::custom("refused")
        })
    }

    /// Adds the row for `value` if the result is a matrix.
    fn with_matrix_row(&mut self, kind: i32, value: Value) -> Value {
        if self.options.as_matrix {
            let name = Value::text(&std::mem::take(&mut self.name));
            (self.rows).extend([self.depth.into(), name, value.clone(), kind.into()]);
        }
        value
    }

    fn number<E: Error>(&mut self, rounded: f64) -> Result<Value, E> {
        let text = self.spellings.next().unwrap_or_default();
        // `1e999` is no word, although JSON5's parser rounds it to one.
        let is_word = self.options.rounds || text.ends_with(['y', 'N']);
        if !rounded.is_finite() && is_word {
            let sign = if rounded.is_sign_negative() { "-" } else { "" };
            let word = if rounded.is_nan() { "NaN" } else { "Infinity" };
            return self.word(kind::WORD, &format!("{sign}{word}"));
        }
        let number = self.items.scalars(1).and_then(|()| {
            if self.options.is_json5 && self.options.rounds {
                return Ok(rounded.into());
            }
            let number = match self.options.rounds {
                true => text.parse::<f64>().ok().map(Value::from),
                false => number::read(&in_decimal(text)),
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
        Ok(self.with_matrix_row(kind::NUMBER, number))
    }

    fn word<E: Error>(&mut self, kind: i32, word: &str) -> Result<Value, E> {
        let counted = self.items.containers(2);
        self.stop_if(counted)?;
        Ok(self.with_matrix_row(kind, Value::text(word).enclosed()))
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
            self.with_matrix_row(kind, Value::vector(Vec::new()));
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
            true => Ok(self.with_matrix_row(kind::NULL, Value::Null)),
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
        Ok(self.with_matrix_row(kind::STRING, Value::text(text)))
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
