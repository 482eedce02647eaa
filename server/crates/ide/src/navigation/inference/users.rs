//! Finds the mentions that lead to a definition only by inference.

use aplan_semantics::{Meaning, Mention, Model, Sought, until};

use crate::Analysis;
use crate::limits::MAX_INFERRED_MENTIONS;
use crate::navigation::definition::Defined;
use crate::navigation::references::Visit;

impl Analysis {
    /// Visits the mentions of `name` that are inferred to stand for `target`, except those that the
    /// index already gives its `meaning`.
    pub(in crate::navigation) fn visit_inferred(
        &self,
        target: &Defined,
        name: &str,
        meaning: &Meaning,
        visit: Visit,
    ) {
        let (own, mut inferences) = (target.file.model(target.file.names()), 0);
        let mut paths = own.resolver.files_unsure_of(&own.file.info, name);
        paths.sort_by_key(|path| (**path != *self.snapshot().file.info.path, *path));
        paths.dedup();
        for path in paths {
            if inferences >= MAX_INFERRED_MENTIONS || self.is_cancelled() {
                break;
            }
            let Some(file) = self.neighbour(path) else {
                continue;
            };
            let model = file.thorough_model();
            let is_comparable = meaning.symbol().is_some() || file.path == target.file.path;
            model
                .names
                .visit(model.names.whole(), Sought::Named(name), |mention| {
                    let own = model.meaning(&mention);
                    if is_unsure(&model, &mention, &own) && !(is_comparable && own.is(meaning)) {
                        inferences += 1;
                        let is_target = |found: Defined| {
                            found.is_guess
                                && found.file.path == target.file.path
                                && found.name == target.name
                        };
                        if file.likely_defined(&model, &mention).is_some_and(is_target) {
                            visit(&file, &model, &mention);
                        }
                    }
                    until(inferences >= MAX_INFERRED_MENTIONS)
                });
        }
    }
}

fn is_unsure(model: &Model, mention: &Mention, meaning: &Meaning) -> bool {
    match meaning {
        _ if mention.usage.defines() => false,
        Meaning::Global(found) => !found.is_certain(),
        Meaning::Local(address) => {
            !address.is_local() && model.names.definitions(address).is_empty()
        }
        Meaning::Unknown => true,
    }
}
