//! JSON Schema for array files, whose values map to JSON as they do in `⎕JSON`.
//!
//! A file names its schema in a comment, `⍝ aplan: schema staff.json`, or the setting `schemas`
//! names one for it.

mod describe;
mod document;
mod files;
mod messages;
mod probes;
mod repeats;
mod sample;
#[cfg(test)]
mod sample_tests;
mod subschemas;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use aplan_grammar::{FileKind, Reader, Span};
use ignore::gitignore::GitignoreBuilder;

use super::path::ValueSource;
use crate::diagnostics::ignore::search::comments_with_aplan;
use crate::{Analysis, Code, Diagnostic, marked_root, normal};
pub(super) use files::Schema;
pub(crate) use files::SchemaFiles;

/// A list, block or namespace of more bytes than this is validated through a sample.
const SAMPLED_BYTES: usize = 4 << 10;

/// The file that is named as a document's schema.
struct SchemaName {
    /// The path as the user wrote it.
    written: String,
    /// The folder that it counts from.
    folder: PathBuf,
    /// Its place in the comment. `None` if a setting names it.
    span: Option<Span>,
}

impl Analysis {
    /// Adds the violations of the file's schema to `found`. The schema then decides which members
    /// are optional and which types may mix, so the guesses about those are dropped.
    pub(crate) fn apply_schema(&self, found: &mut Vec<Diagnostic>) {
        found.extend(self.unused_schema_comments());
        let Some((array, name)) = self
            .array_of_file()
            .and_then(|it| Some((it, self.schema_name()?)))
        else {
            return;
        };
        match self.schema_named(&name) {
            Ok(schema) => {
                let violations = document::violations(self, &schema, array, SAMPLED_BYTES);
                found.retain(|slip| match slip.code {
                    Code::MissingMember | Code::TextAmongNumbers => false,
                    Code::MisspeltMember => violations.iter().all(|it| it.span != slip.span),
                    _ => true,
                });
                found.extend(violations);
            }
            Err(reason) => {
                let origin = name
                    .span
                    .as_ref()
                    .map_or(" in the setting `schemas`", |_| "");
                let span = name
                    .span
                    .unwrap_or_else(|| ValueSource::from(array).mark(&self.tree.reader()));
                let message = format!("the schema{origin} is not applied: {reason}");
                found.push(Diagnostic::warning(Code::InvalidSchema, span, message));
            }
        }
    }

    /// Only the first comment of a saved array file names its schema. In a page, a comment is part
    /// of an example.
    fn unused_schema_comments(&self) -> Vec<Diagnostic> {
        let (used, reason) = match self.tree.kind() {
            _ if self.page().is_some() => return Vec::new(),
            FileKind::Array if self.path.is_some() => {
                (1, "an earlier comment names this file's schema")
            }
            _ => (0, "only a saved `.apla` file can have one"),
        };
        let message = format!("this schema is not applied: {reason}");
        let warn = |span| Diagnostic::warning(Code::InvalidSchema, span, &message);
        self.paths_in_comments().skip(used).map(warn).collect()
    }

    fn paths_in_comments(&self) -> impl Iterator<Item = Span> {
        let (comments, reader) = (comments_with_aplan(&self.tree), self.tree.reader());
        (comments.into_iter()).filter_map(move |comment| path_in_comment(comment, &reader))
    }

    /// The schema of an array file, if it has one that can be used.
    pub(super) fn schema(&self) -> Option<Arc<Schema>> {
        self.array_of_file()?;
        self.schema_named(&self.schema_name()?).ok()
    }

    fn schema_named(&self, name: &SchemaName) -> Result<Arc<Schema>, String> {
        if name.written.is_empty() {
            return Err("write the path of a file after `schema`".into());
        }
        if name.written.contains("://") {
            return Err(files::not_fetched(&name.written));
        }
        let document = self.path.as_deref().unwrap_or(&name.folder);
        // An editor may have opened only a part of the project.
        let roots = [
            Some(self.workspace.root_of(document).0),
            marked_root(&name.folder).map(Path::to_owned),
        ];
        let root = roots.into_iter().flatten().min().unwrap_or_default();
        let file = normal(&name.folder.join(name.written.replace('\\', "/")));
        self.workspace.schemas().get(&file, &root)
    }

    /// A document that is not a file has no schema.
    fn schema_name(&self) -> Option<SchemaName> {
        let (path, reader) = (self.path.as_deref()?, self.tree.reader());
        if let Some(span) = self.paths_in_comments().next() {
            return Some(SchemaName {
                written: reader.text(span.clone()).trim_matches(['"', '\'']).into(),
                folder: path.parent()?.into(),
                span: Some(span),
            });
        }
        let schemas = &self.settings.schemas;
        let folder = schemas.folder.as_ref()?;
        let inner = path.strip_prefix(folder).ok()?;
        let matches = |pattern: &str| {
            let built = GitignoreBuilder::new("")
                .add_line(None, pattern)
                .ok()?
                .build();
            Some(
                built
                    .ok()?
                    .matched_path_or_any_parents(inner, false)
                    .is_ignore(),
            )
        };
        let matching = (schemas.by_pattern.iter()).filter(|it| matches(&it.0) == Some(true));
        let (_, written) = matching.max_by_key(|(pattern, _)| pattern.len())?;
        Some(SchemaName {
            written: written.clone(),
            folder: folder.clone(),
            span: None,
        })
    }
}

/// The span of the path, if the comment is `⍝ aplan: schema PATH`.
fn path_in_comment(comment: Span, reader: &Reader) -> Option<Span> {
    let text = reader.text(comment.clone());
    let directive = text
        .trim_start_matches(['⍝', ' ', '\t'])
        .strip_prefix("aplan:")?;
    let rest = directive.trim_start().strip_prefix("schema")?;
    let path = rest.trim_start();
    let start = comment.end - path.len();
    (path.is_empty() || path != rest).then(|| start..start + path.trim_end().len())
}
