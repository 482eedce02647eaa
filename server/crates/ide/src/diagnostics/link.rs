//! Warnings for what Link would refuse to load: a configuration, a path, or the source in a file.

use std::path::Path;

use aplan_formats::quoted;
use aplan_grammar::{FileKind, Span};
use aplan_semantics::{FileName, NoDefinition, no_definition, unsafe_tokens};

use super::{Code, Diagnostic};
use crate::Analysis;
use crate::editing::format::lines::line_at;
use crate::limits::MAX_UNSAFE_TOKENS;
use crate::project::link::config::ConfigFile;
use crate::project::link::{LinkedFolder, Loader, is_hidden};

/// `None` unless the document is a configuration file of Link, Cider or Tatin.
pub(super) fn configuration(analysis: &Analysis) -> Option<Vec<Diagnostic>> {
    let file = ConfigFile::at(analysis.path.as_deref()?)?;
    let errors = file.errors(&analysis.tree.text().to_string()).into_iter();
    let code = Code::InvalidConfiguration;
    Some(Vec::from_iter(errors.map(|error| {
        Diagnostic::warning(code, error.span, error.message)
    })))
}

/// What is wrong with the names of the file and of its folders.
pub(super) fn path_problems(analysis: &Analysis) -> Vec<Diagnostic> {
    let Some(path) = analysis.path.as_deref() else {
        return Vec::new();
    };
    let (kind, linked) = (analysis.tree.kind(), linked_folder(analysis));
    let written = path.file_name().unwrap_or_default().to_string_lossy();
    let name = FileName::of_file(&written);
    let mut found = Vec::from_iter(unknown_extension(&name, kind, linked));
    if let Some(linked) = linked {
        found.extend(folder_name(path, linked));
        if found.is_empty() {
            found.extend(file_name(analysis, &name, linked));
        }
    }
    let warning = |(code, message)| Diagnostic::warning(code, 0..0, message);
    let mut found = Vec::from_iter(found.into_iter().map(warning));
    found.extend(extension_case(analysis, path));
    // A start-up function often has the name of the folder that it loads, so a guess is not enough.
    let declared = linked.filter(|linked| linked.is_declared);
    found.extend(declared.and_then(|_| clash_with_folder(analysis)));
    found
}

/// What is wrong with the source of a file that has no syntax error.
pub(super) fn source_problems(analysis: &Analysis) -> Vec<Diagnostic> {
    let tree = &analysis.tree;
    if tree.kind() != FileKind::Array {
        let found = is_loaded_code(analysis).then(|| definition(analysis));
        return found.into_iter().flatten().collect();
    }
    let warning = |span| {
        let token = tree.reader().excerpt(Clone::clone(&span), 24);
        let message = format!(
            "Link refuses this file as unsafe, because of `{token}`: write the value itself"
        );
        Diagnostic::warning(Code::UnsafeNotation, span, message)
    };
    let mut spans = unsafe_tokens(tree, MAX_UNSAFE_TOKENS + 1).into_iter();
    let mut found = Vec::from_iter(spans.by_ref().take(MAX_UNSAFE_TOKENS).map(warning));
    if let Some(last) = found.last_mut().filter(|_| spans.next().is_some()) {
        last.message += ". There are more such places after this one";
    }
    found
}

/// The linked folder that the document is in, if Link tries to load the document from there.
fn linked_folder(analysis: &Analysis) -> Option<&LinkedFolder> {
    let (Loader::Link(linked), Some(path)) = (&analysis.settings.loader, &analysis.path) else {
        return None;
    };
    let mut inner = path.ancestors().take_while(|inner| *inner != linked.top);
    // Without a configuration, these are as likely to be scripts that are run by other means.
    let is_ambiguous = matches!(analysis.tree.kind(), FileKind::AnyApl | FileKind::Dyalog);
    let is_loaded = linked.config.loads(path) && (linked.is_declared || !is_ambiguous);
    (is_loaded && !inner.any(is_hidden)).then_some(linked)
}

/// A function file is meant for Link wherever it is, unless a project says otherwise.
fn is_loaded_code(analysis: &Analysis) -> bool {
    let is_lone_function = analysis.tree.kind() == FileKind::Function
        && analysis.settings.loader == Loader::Unknown
        && analysis.path.is_some();
    analysis.is_dyalog() && (is_lone_function || linked_folder(analysis).is_some())
}

fn unknown_extension(
    name: &FileName,
    kind: FileKind,
    linked: Option<&LinkedFolder>,
) -> Option<(Code, String)> {
    let extension = quoted(&format!(".{}", name.unknown_extension()?));
    let advice = match kind {
        FileKind::Array => "it knows only `.vec`, `.mat`, `.CR`, `.LF` and `.CRLF` before `.apla`",
        _ => linked.map(|_| "remove the extra dot")?,
    };
    let message = format!("Link does not load a file with {extension} in its name: {advice}");
    Some((Code::UnknownExtension, message))
}

/// Link compares extensions in their letter case, and skips `Log.APLF` without a word.
fn extension_case(analysis: &Analysis, path: &Path) -> Option<Diagnostic> {
    let Loader::Link(linked) = &analysis.settings.loader else {
        return None;
    };
    let lower = path.extension()?.to_str()?.to_lowercase();
    let is_skipped = !linked.config.loads(path) && linked.config.extensions.contains(&lower);
    (linked.is_declared && is_skipped).then(|| {
        let message = format!("Link skips this file: write its extension as `.{lower}`");
        Diagnostic::warning(Code::UnknownExtension, 0..0, message)
    })
}

fn folder_name(path: &Path, linked: &LinkedFolder) -> Option<(Code, String)> {
    let folders = path.parent()?.strip_prefix(&linked.top).ok()?;
    for written in folders.iter().map(|folder| folder.to_string_lossy()) {
        let is_name = FileName::of_linked_folder(&written).name().is_some();
        let cause = match written.contains('.') {
            true => "has a dot in its name",
            false if !is_name && !linked.config.flatten => "is not an APL name",
            false => continue,
        };
        let folder = quoted(&written);
        let message = format!(
            "Link does not load this file, because the folder {folder} {cause}: rename the folder"
        );
        return Some((Code::UnloadableName, message));
    }
    // The files do load, so one warning for the folder is enough.
    (!linked.config.flatten && linked.first_file.as_deref() == Some(path)).then_some(())?;
    let written = folders.file_name()?.to_string_lossy();
    let what = format!("the folder {}", quoted(&written));
    shortened(&FileName::of_linked_folder(&written), &what)
}

/// A function takes its name from its source, whatever its file is called. So does a script, but
/// Link still requires the name of its file to be valid.
fn file_name(
    analysis: &Analysis,
    name: &FileName,
    linked: &LinkedFolder,
) -> Option<(Code, String)> {
    let kind = analysis.tree.kind();
    if name.name().is_some() {
        return shortened(name, "this array").filter(|_| kind.is_data());
    }
    let must_be_valid = kind.is_data() || kind == FileKind::Script || linked.config.fast_load;
    let message = "Link does not load this file, because its name is not an APL name: rename it";
    (must_be_valid && name.system_name().is_none()).then(|| (Code::UnloadableName, message.into()))
}

fn shortened(name: &FileName, what: &str) -> Option<(Code, String)> {
    let dropped = quoted(&format!("-{}", name.dropped_suffix()?));
    let message = format!(
        "Link loads {what} as `{}`, because it takes {dropped} for a case code: write `_` for the hyphen",
        name.name()?
    );
    Some((Code::ShortenedName, message))
}

fn clash_with_folder(analysis: &Analysis) -> Option<Diagnostic> {
    let snapshot = analysis.snapshot();
    let folder = snapshot.project.folder_named_like(&snapshot.file)?;
    let message = format!(
        "the folder {} has the name that this file defines, so Link refuses to load both",
        quoted(&analysis.shown_path(&folder.path))
    );
    Some(Diagnostic::warning(
        Code::DuplicateDefinition,
        0..0,
        message,
    ))
}

fn definition(analysis: &Analysis) -> Option<Diagnostic> {
    let declared = linked_folder(analysis).filter(|linked| linked.is_declared);
    let (span, cause) = match no_definition(&analysis.tree) {
        Some((span, found)) => (
            span,
            match found {
                NoDefinition::Tacit => {
                    "it holds a train or a derived function: wrap that in a dfn, or move it into a namespace script"
                }
                NoDefinition::LateHeader => "the header must be on the first line",
                NoDefinition::UnnamedDfn => {
                    declared.map(|_| "the dfn has no name: write `Name←{`")?
                }
                NoDefinition::UnnamedScript => {
                    let is_refused = declared.is_some_and(|linked| !linked.config.fast_load);
                    is_refused.then_some("the script has no name: add one on this line")?
                }
                NoDefinition::Statement => {
                    "it must hold one function, operator, namespace, class or interface"
                }
            },
        ),
        None => (
            second_definition(analysis)?,
            "it has a second definition here: give each its own file",
        ),
    };
    let span = span.start..span.end.min(line_at(analysis.tree.text(), span.start).end);
    let message = format!("Link does not load this file, because {cause}");
    Some(Diagnostic::warning(Code::UnloadableSource, span, message))
}

fn second_definition(analysis: &Analysis) -> Option<Span> {
    let file = &analysis.snapshot().file;
    let mut definitions = file.declared().filter(|it| it.is_at_top_of_file());
    let first = definitions.next()?;
    file.span_of(definitions.find(|other| !other.unit.is(first.unit))?.unit)
}
