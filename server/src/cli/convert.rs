//! `aplan convert`: among array notation, JSON and CSV.

use std::io;
use std::path::PathBuf;

use aplan_ide::{
    CodePage, ConvertOptions, CsvOptions, DataFormat, DecimalMark, convert, decode_table,
};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use ropey::Rope;

use super::console::{Console, Trouble};
use super::input::Input;

#[derive(clap::Args)]
pub struct Arguments {
    /// The format to read [default: by the file's extension]
    #[arg(long, value_name = "FORMAT", value_parser = format())]
    from: Option<DataFormat>,
    /// The format to write
    #[arg(long, value_name = "FORMAT", value_parser = format())]
    to: DataFormat,
    /// The input's encoding if it is not Unicode, such as windows-1251
    #[arg(long)]
    encoding: Option<CodePage>,
    /// The character between cells, or `tab`
    #[arg(long, value_name = "CHAR", value_parser = delimiter, help_heading = "CSV")]
    delimiter: Option<char>,
    /// The mark before decimals
    #[arg(long, value_name = "MARK", value_parser = decimal_mark(), help_heading = "CSV")]
    decimal: Option<DecimalMark>,
    /// Read a namespace for each row, with the first row for names
    #[arg(long, help_heading = "CSV")]
    header: bool,
    /// Pass over this many lines before reading
    #[arg(long, value_name = "N", default_value_t, help_heading = "CSV")]
    skip: usize,
    /// A file, or `-` for standard input
    #[arg(default_value = "-")]
    file: PathBuf,
}

fn format() -> impl TypedValueParser<Value = DataFormat> {
    PossibleValuesParser::new(["aplan", "json", "json5", "csv"]).try_map(|name| name.parse())
}

fn decimal_mark() -> impl TypedValueParser<Value = DecimalMark> {
    PossibleValuesParser::new(["point", "comma"]).map(|name| match name.as_str() {
        "point" => DecimalMark::Point,
        _ => DecimalMark::Comma,
    })
}

fn delimiter(text: &str) -> Result<char, &'static str> {
    match text.parse() {
        _ if matches!(text, "tab" | "\\t") => Ok('\t'),
        Ok('"' | '\n' | '\r') | Err(_) => Err("write `tab`, or one character other than `\"`"),
        Ok(char) => Ok(char),
    }
}

pub fn run(arguments: &Arguments, console: &mut Console) -> io::Result<()> {
    let input = Input::from(&arguments.file);
    let prepared = arguments.options(&input).and_then(|(from, options)| {
        let text = arguments.text(&input, from, console)?;
        Ok((text, from, options))
    });
    match prepared {
        Err(trouble) => console.trouble(trouble),
        Ok((text, from, options)) => match convert(&text, from, arguments.to, &options) {
            Ok(converted) => console.data(&converted, converted.as_bytes())?,
            Err(refusal) => console.refusal(&refusal, &input.name(), || Rope::from_str(&text)),
        },
    }
    Ok(())
}

impl Arguments {
    fn options(&self, input: &Input) -> Result<(DataFormat, ConvertOptions), Trouble> {
        let unnamed = || input.unusable("say what it holds with `--from aplan`, `json` or `csv`");
        let from = (self.from.or(DataFormat::of(input.path()))).ok_or_else(unnamed)?;
        if from != DataFormat::Csv && (self.header || self.skip > 0) {
            return Err(Trouble::unusable(
                "`--header` and `--skip` are for reading CSV",
            ));
        }
        let has_csv = [from, self.to].contains(&DataFormat::Csv);
        if !has_csv && (self.delimiter.is_some() || self.decimal.is_some()) {
            return Err(Trouble::unusable(
                "`--delimiter` and `--decimal` are for CSV",
            ));
        }
        let mut options = ConvertOptions::from(&*input.settings()?);
        options.kind = aplan_ide::kind_of(input.path()).unwrap_or(options.kind);
        options.csv = CsvOptions {
            delimiter: self.delimiter,
            decimal: self.decimal,
            header: self.header,
            skip: self.skip,
        };
        Ok((from, options))
    }

    fn text(
        &self,
        input: &Input,
        from: DataFormat,
        console: &mut Console,
    ) -> Result<String, Trouble> {
        let decoded = match (self.encoding, from) {
            (Some(page), _) => page.decode(&input.bytes()?).map(|text| (text, None)),
            (None, DataFormat::Csv) => decode_table(&input.bytes()?),
            (None, _) => return Ok(input.decoded()?.text),
        };
        let (text, guessed) = decoded.map_err(|error| input.unusable(error))?;
        if let Some(place) = guessed {
            console.note(&format!(
                "{}: {place}: this is not UTF-8, so it is read as Windows-1252: \
                 name any other encoding with `--encoding`",
                input.name()
            ));
        }
        Ok(text)
    }
}
