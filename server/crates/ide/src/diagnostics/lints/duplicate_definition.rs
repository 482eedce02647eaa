//! `duplicate-definition`: two files of one namespace define the same name.
//!
//! Link then refuses to load the folder. Rename or delete one of them.

use std::path::Path;

use aplan_semantics::{Declared, FileName, Strength};

use super::{Context, Lint};
use crate::limits::MAX_LINT_CANDIDATES;
use crate::{Code, Diagnostic};

pub(super) const LINT: Lint = Lint {
    needs_valid_code: false,
    ..Lint::new(&[Code::DuplicateDefinition], check)
};

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    for declared in context.unit.declared().filter(is_loaded) {
        if let Some(other) = other_file(context, declared) {
            let (name, other) = (declared.name(), context.analysis.shown_path(other));
            found.push(Diagnostic::warning(
                Code::DuplicateDefinition,
                (declared.offset()).map_or(0..0, |offset| context.span_of(name, offset)),
                format!("`{other}` defines `{name}` too, so Link refuses to load the folder"),
            ));
        }
    }
}

/// Whether Link would load the file under the declared name.
fn is_loaded(declared: &Declared) -> bool {
    let file = declared.unit.file.path.file_name().unwrap_or_default();
    declared.is_whole_file()
        && (!declared.is_named_by_file()
            || FileName::of_file(&file.to_string_lossy()).could_be_from_link())
}

fn other_file<'c>(context: &Context<'c>, declared: Declared) -> Option<&'c Path> {
    let (resolver, own) = (&context.model.resolver, &declared.unit.file);
    let symbol = (declared.symbol()).filter(|_| context.is_loaded_by_link())?;
    let others = resolver.direct_declarations(&symbol, Strength::Defined);
    let loaded = others.take(MAX_LINT_CANDIDATES).filter(is_loaded);
    let paths = loaded.map(|other| &*other.unit.file.path);
    paths.filter(|path| **path != *own.path).min()
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::testing::check;

    #[test]
    fn two_files_that_define_one_name() {
        check("// F.aplf\nF\n// Old.aplf\nF y", "duplicate-definition F");
        check("// N.apla\n1\n// N-1.vec.apla\na", "duplicate-definition ");
        check(
            "// a/F.aplf\nF\n// b/F.aplf\nF\n// .linkconfig\n{Settings:{flatten:1}}",
            "duplicate-definition F",
        );
        check("// a/F.aplf\nF\n// b/F.aplf\nF", "");
        check("// sales-2023.apla\n1\n// sales-2024.apla\n2", "");
        check("// a.dyalog\nTest\n// b.dyalog\nTest", "");
        check("// a.dyalog\nTest\n// b.dyalog\nTest\n// F.aplf\nF", "");
    }
}
