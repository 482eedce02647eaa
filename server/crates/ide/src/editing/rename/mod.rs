//! Renames a function's local name, a member of a namespace or a name of an `.apl` script,
//! unless that could change what the code does.

mod members;
mod reach;
#[cfg(test)]
mod tests;
mod text;
mod variables;

use aplan_display::visible;
use aplan_grammar::{ContentFlags, Span, is_name};

use crate::navigation::names::{Address, Mention, Names, Owner};
use crate::{Analysis, TextEdit, other_apl};

/// The error is a message for the user.
type Verdict<T = ()> = Result<T, String>;

impl Analysis {
    /// The name that would change. The error is a message for the user.
    pub fn prepare_rename(&self, offset: usize) -> Result<Span, String> {
        let names = Names::thorough(self);
        let (mention, address) = target(&names, offset)?;
        Renaming::checked(&names, address, None).map(|_| mention.token.span())
    }

    /// Edits of this document alone. The error is a message for the user.
    pub fn rename(&self, offset: usize, new_name: &str) -> Result<Vec<TextEdit>, String> {
        let names = Names::thorough(self);
        let (_, address) = target(&names, offset)?;
        if !is_name(new_name) {
            return Err(
                "A name has only letters, digits, _, ∆ and ⍙, and starts with no digit.".into(),
            );
        }
        let new = Some(new_name).filter(|new| *new != address.name());
        let uses = Renaming::checked(&names, address, new)?.uses;
        Ok((uses
            .iter()
            .map(|mention| TextEdit::new(mention.token.span(), new_name)))
        .collect())
    }
}

fn target<'t>(names: &Names<'t>, offset: usize) -> Verdict<(Mention<'t>, Address)> {
    if let Some(notice) = other_apl::notice(&names.analysis.tree) {
        return Err(format!("Nothing is renamed, since {notice}."));
    }
    let mention = names
        .mention_at(offset)
        .ok_or("There is no name here to rename.")?;
    let address = names.address(&mention).ok_or_else(|| {
        let name = names.text(mention.token.span());
        format!("Only running the code would tell which namespace has `{name}`.")
    })?;
    Ok((mention, address))
}

struct Renaming<'r, 't> {
    names: &'r Names<'t>,
    address: Address,
    /// `None` until the user has chosen it.
    new: Option<&'r str>,
    uses: Vec<Mention<'t>>,
    /// The code that can name it.
    scope: Span,
}

impl<'r, 't> Renaming<'r, 't> {
    fn checked(names: &'r Names<'t>, address: Address, new: Option<&'r str>) -> Verdict<Self> {
        let uses = names.uses(&address, names.extent(&address));
        let is_local = matches!(address.owner, Owner::Function(_));
        let function = uses
            .first()
            .and_then(|first| names.outermost_function(first));
        let renaming = Self {
            names,
            scope: function.filter(|_| is_local).unwrap_or(names.whole()),
            address,
            new,
            uses,
        };
        renaming.check()?;
        match names.gave_up() {
            true => Err("This file has too much code to check that renaming is safe.".into()),
            false => Ok(renaming),
        }
    }

    fn check(&self) -> Verdict {
        let (tree, name) = (&self.names.analysis.tree, self.address.name());
        let mut statements = tree.root().items_in(self.scope.clone());
        if let Some(broken) = statements.find(|item| item.holds().any(ContentFlags::FAULT)) {
            let error = tree
                .faults(100)
                .into_iter()
                .find(|error| error.span.start >= broken.extent().start);
            let line = self.line(error.map_or(broken.span().start, |error| error.span.start));
            return Err(format!(
                "Mend the syntax error on line {line} first: it may hide a use of `{name}`."
            ));
        }
        let length = self.address.names.len();
        let is_member = matches!(self.address.owner, Owner::Literal(_))
            || length > 1 && !self.uses.iter().any(Mention::is_bare);
        if self.names.definitions(&self.address).is_empty() {
            Err(format!("`{name}` is not defined in this file."))
        } else if is_member {
            self.check_member()
        } else if self.address.is_local()
            || tree.kind().is_statements() && length == 1 && self.address.owner == Owner::Folder(0)
        {
            self.check_variable()
        } else {
            Err(format!(
                "`{name}` is global, so code in other files may use it."
            ))
        }
    }

    fn line(&self, offset: usize) -> usize {
        line(self.names.analysis, offset)
    }
}

fn line(file: &Analysis, offset: usize) -> usize {
    file.tree.text().byte_to_line(offset) + 1
}

/// `line 3`, or `line 3 of Log.aplf` for another file than `own`.
fn place(own: &Analysis, file: &Analysis, offset: usize) -> String {
    let other = file.path.as_deref().filter(|_| file.path != own.path);
    let other = other.and_then(|path| path.file_name());
    let of = other.map(|name| format!(" of {}", visible(&name.to_string_lossy())));
    format!("line {}{}", line(file, offset), of.unwrap_or_default())
}
