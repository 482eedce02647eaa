//! The one helper of the conversion tests.

use expect_test::Expect;

use super::{ConvertOptions, CsvOptions, convert, describe};

/// `route` is such as `csv→json`. JSON is compared without its line breaks and indentation.
pub(super) fn converted(route: &str, text: &str, csv: CsvOptions) -> String {
    let (from, to) = route.split_once('→').unwrap();
    let options = ConvertOptions {
        csv,
        ..ConvertOptions::default()
    };
    match convert(text, from.parse().unwrap(), to.parse().unwrap(), &options) {
        Ok(json) if to == "json" => json.lines().map(str::trim_start).collect(),
        Ok(text) => text.trim_end().into(),
        Err(refusal) => format!("{:?}: {}", refusal.grounds, describe(&refusal, text)),
    }
}

/// Each text, then its result.
pub(super) fn check(route: &str, texts: &[&str], csv: &CsvOptions, expected: Expect) {
    let case = |text: &&str| {
        let result = converted(route, text, csv.clone());
        let shown = aplan_display::visible(text);
        format!("{shown}\n    {}\n", result.replace('\n', "\n    "))
    };
    expected.assert_eq(&texts.iter().map(case).collect::<String>());
}
