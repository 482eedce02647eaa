//! The name that a file or a folder stands for.
//!
//! A case code follows a hyphen. It is octal, and its lowest bit is set if the first letter is a
//! capital: `Codes-1.apla`, `myList-4.apla`.

use std::path::Path;

use aplan_grammar::{FileKind, is_name, system_name};

/// A file's name, taken apart.
pub struct FileName<'n> {
    stem: &'n str,
    code: Option<&'n str>,
    /// All the extensions, each with its dot.
    extensions: &'n str,
}

impl<'n> FileName<'n> {
    pub fn of_file(name: &'n str) -> Self {
        let (stem, extensions) = name.split_at(name.find('.').unwrap_or(name.len()));
        let coded = stem.rsplit_once('-').filter(|(_, code)| !code.is_empty());
        Self {
            stem: coded.map_or(stem, |(stem, _)| stem),
            code: coded.map(|(_, code)| code),
            extensions,
        }
    }

    /// Link drops whatever follows a hyphen. But most hyphenated folders, such as `my-app`, are not
    /// Link's, so only a suffix that looks like a case code is dropped. Acre's are hexadecimal.
    pub fn of_folder(name: &'n str) -> Self {
        let parts = Self::of_file(name);
        let is_code = |code: &str| {
            code.starts_with(|first: char| first.is_ascii_digit())
                && code.bytes().all(|digit| digit.is_ascii_hexdigit())
        };
        match parts.extensions.is_empty() && parts.code.is_none_or(is_code) {
            true => parts,
            false => Self {
                stem: name,
                code: None,
                extensions: "",
            },
        }
    }

    /// The name of a folder that Link is known to load, so that `my-utils` is the namespace `my`.
    pub fn of_linked_folder(name: &'n str) -> Self {
        match name.contains('.') {
            true => Self::of_folder(name),
            false => Self::of_file(name),
        }
    }

    /// The APL name. `None` if it is invalid, or Link would not load the file.
    pub fn name(&self) -> Option<String> {
        let name = self.recased().unwrap_or_else(|| self.stem.into());
        (is_name(&name) && self.unknown_extension().is_none()).then_some(name)
    }

    /// The [name](Self::name) of the file at `path`.
    pub fn name_at(path: &Path) -> Option<String> {
        FileName::of_file(&path.file_name()?.to_string_lossy()).name()
    }

    /// The `⎕IO` of `⎕IO.apla`, in any letter case.
    pub fn system_name(&self) -> Option<&'n str> {
        let is_system_name = self.stem.starts_with('⎕') && system_name(self.stem).is_some();
        (is_system_name && self.unknown_extension().is_none()).then_some(self.stem)
    }

    /// The `data` of `my-data.apla`: what Link drops although it is no case code of Link or Acre.
    pub fn dropped_suffix(&self) -> Option<&'n str> {
        let octal = u128::from_str_radix(&case_code(self.stem), 8).ok();
        let is_from_acre = octal.is_some() && u128::from_str_radix(self.code?, 16).ok() == octal;
        (self.code)
            .filter(|_| !self.could_be_from_link() && !is_from_acre && self.recased().is_none())
    }

    /// The stem with its case code applied. Link needs one digit for every three letters.
    fn recased(&self) -> Option<String> {
        let letters = self.stem.chars().count();
        let code = self.code.filter(|code| code.len() == letters.div_ceil(3))?;
        let digits: Vec<u32> = code
            .chars()
            .rev()
            .map(|it| it.to_digit(8))
            .collect::<Option<_>>()?;
        let is_capital = |index: usize| digits[index / 3] >> (index % 3) & 1 == 1;
        let recase = |(index, letter): (usize, char)| match is_capital(index) {
            true => letter.to_uppercase().next().unwrap_or(letter),
            false => letter.to_lowercase().next().unwrap_or(letter),
        };
        let fits = !(letters..3 * digits.len()).any(is_capital);
        fits.then(|| self.stem.chars().enumerate().map(recase).collect())
    }

    /// The `txt` of `Notes.txt.apla`.
    pub fn unknown_extension(&self) -> Option<&'n str> {
        let (inner, _) = self.extensions.strip_prefix('.')?.rsplit_once('.')?;
        let is_plain_text = matches!(FileKind::of(self.extensions), Some(FileKind::PlainText(_)));
        (!is_plain_text || inner.contains('.')).then_some(inner)
    }

    /// Whether Link could have chosen this file name. It would never write `sales-2024.apla`.
    pub fn could_be_from_link(&self) -> bool {
        let significant = |code: &str| code.trim_start_matches('0').to_owned();
        (self.code).is_none_or(|code| significant(code) == significant(&case_code(self.stem)))
    }

    /// The file name for `name`, with the same extensions, and a case code if this one has one.
    pub fn renamed(&self, name: &str) -> String {
        let code = self.code.map(|_| format!("-{}", case_code(name)));
        format!("{name}{}{}", code.unwrap_or_default(), self.extensions)
    }
}

fn case_code(name: &str) -> String {
    let capitals = Vec::from_iter(name.chars().map(char::is_uppercase));
    let digit = |bits: &[bool]| {
        bits.iter()
            .rfold(0, |digit, &bit| 2 * digit + u8::from(bit))
    };
    let digits = capitals
        .chunks(3)
        .rev()
        .map(digit)
        .skip_while(|&digit| digit == 0);
    let code = String::from_iter(digits.map(|digit| char::from(b'0' + digit)));
    if code.is_empty() { "0".into() } else { code }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_names_what_comes_before_its_code() {
        for (file, name) in [
            ("Codes.apla", Some("Codes")),
            ("Codes-1.apla", Some("Codes")),
            ("list-0.apla", Some("list")),
            ("codes-01.apla", Some("Codes")),
            ("abc-6.apla", Some("aBC")),
            ("ab-7.apla", Some("ab")),
            ("FromAPLAN-1f1.aplf", Some("FromAPLAN")),
            ("Help-1.VEC.apla", Some("Help")),
            ("Notes.txt.apla", None),
            ("Notes.txt.vec.apla", None),
            ("a-b-1.apla", None),
            ("1st.apla", None),
        ] {
            assert_eq!(FileName::of_file(file).name().as_deref(), name, "{file}");
        }
    }

    #[test]
    fn a_folder_keeps_what_is_no_code() {
        let names = ["Data-1", "my-app", "lib-1.2", "src"].map(|it| FileName::of_folder(it).name());
        assert_eq!(names, [Some("Data".into()), None, None, Some("src".into())]);
    }

    #[test]
    fn a_new_name_gets_its_own_code() {
        let renamed = |file, name| FileName::of_file(file).renamed(name);
        assert_eq!(renamed("Log-1.aplf", "HelloWorld"), "HelloWorld-41.aplf");
        assert_eq!(renamed("Log-1.vec.apla", "log"), "log-0.vec.apla");
        assert_eq!(renamed("Log.aplf", "Note"), "Note.aplf");
    }
}
