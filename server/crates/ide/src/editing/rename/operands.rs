//! Checks the code that an operator runs as its operands. An operand runs while the operator's
//! locals are in scope, so a local `t` hides the `t` that the operand means.
//!
//! A dfn that is an operator hides names only from tradfns, since dfns see one another lexically.

use std::collections::HashSet;
use std::path::PathBuf;

use aplan_grammar::{
    Class, Classes, Expression, Node, Part, Reader, Role, Shape, Span, Token, Tradfn, class_of_dfn,
};
use aplan_semantics::{
    BodyExpression, Meaning, Mention, NameClasses, NameKind, Owner, Resolution, Sought, Symbol,
    Usage,
};

use super::callees::{code_in, space_at};
use super::{FileModel, Renaming, TOO_MUCH, Verdict};
use crate::Analysis;
use crate::limits::MAX_RENAME_CALLEES;

/// An operator that is not inside another function.
struct Operator {
    span: Span,
    is_dfn: bool,
    is_dyadic: bool,
}

/// What a span of code is to the search.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    /// An operator, whose operands are to be found.
    Operator,
    /// A second name for an operator, as the `Try` of `Try←##.Utils.Try`.
    Alias { is_dyadic: bool },
    /// An operand as it is written. Only its dfns run inside the operator.
    Operand,
    /// A function that an operand names or calls.
    Callee,
}

/// A mention that runs while the operator's locals are in scope.
struct Exposed {
    file: Analysis,
    span: Span,
    /// Whether it is written as a local of the function that applies the operator.
    is_local: bool,
}

struct OperandSearch<'s> {
    sought: &'s [&'s str],
    /// The operator's namespace and those that it inherits from. `None` if that is unknown.
    spaces: Option<Vec<Symbol>>,
    hides_from_dfns: bool,
    pending: Vec<(Analysis, Span, Step)>,
    seen: HashSet<(Option<PathBuf>, Span, Step)>,
    exposed: Vec<Exposed>,
}

impl Renaming<'_> {
    /// For a local of `function`, if that is an operator: checks its operands for the old and the
    /// new name, which are `watched`.
    pub(super) fn check_operands(
        &self,
        code: FileModel,
        function: &Span,
        watched: &[&str],
    ) -> Verdict {
        for found in exposed_mentions(code, function.start, watched)? {
            let Exposed { file, span, .. } = &found;
            let word = file.tree.reader().text(span.clone());
            let reason = self.seen_by_operand(&found, &word);
            match word == self.name {
                false => return Err(reason),
                true if self.has_edit_at(file, span.start) => {}
                true if found.is_local => self.flag(file, span.clone(), reason),
                true => self.rename_at(file, span.clone(), Some(reason)),
            }
        }
        Ok(())
    }

    /// Checks the edits so far against each operator of `space` that has the old or the new name as
    /// a local.
    pub(super) fn check_operator_locals(&self, code: FileModel, space: &Symbol) -> Verdict {
        let resolver = &code.model.resolver;
        for word in self.new.into_iter().chain([self.name]) {
            let spaces = resolver.ancestry(space);
            let operators = (spaces.iter()).flat_map(|it| resolver.operators_with_local(it, word));
            for local in operators.filter_map(|unit| code.file.local_of(unit, word)) {
                if self.has_edit_at(&local.file, local.name.start) {
                    continue;
                }
                let (file, model) = (&local.file, &local.file.thorough_model());
                let exposed =
                    exposed_mentions(FileModel { file, model }, local.name.start, &[self.name])?;
                for found in exposed
                    .iter()
                    .filter(|it| self.has_edit_at(&it.file, it.span.start))
                {
                    let reason = self.seen_by_operand(found, word);
                    match word == self.name {
                        true => self.rename_at(&found.file, found.span.clone(), Some(reason)),
                        false => return Err(reason),
                    }
                }
            }
        }
        Ok(())
    }

    fn seen_by_operand(&self, found: &Exposed, word: &str) -> String {
        let place = self.place(&found.file, found.span.start);
        format!(
            "The code on {place} runs in an operand, so it may see the operator's local `{word}`."
        )
    }
}

/// The mentions of `sought` that the locals of the operator at `offset` would hide. There are none
/// if no operator is there.
fn exposed_mentions(code: FileModel, offset: usize, sought: &[&str]) -> Verdict<Vec<Exposed>> {
    let Some(operator) = Operator::around(code.file, offset) else {
        return Ok(Vec::new());
    };
    let mut search = OperandSearch {
        sought,
        spaces: space_at(code, offset).map(|space| code.model.resolver.ancestry(&space)),
        hides_from_dfns: !operator.is_dfn,
        pending: Vec::new(),
        seen: HashSet::new(),
        exposed: Vec::new(),
    };
    search.queue(code.file, operator.span, Step::Operator);
    while let Some((file, span, step)) = search.pending.pop() {
        let (file, model) = (&file, &file.thorough_model());
        match step {
            Step::Operator => search.find_operands(FileModel { file, model }, span.start),
            Step::Alias { is_dyadic } => {
                if let Some(alias) = model.names.mention_at(span.start) {
                    file.visit_references(model, &alias, &mut |file, model, mention| {
                        search.queue_use(FileModel { file, model }, mention, is_dyadic);
                    });
                }
            }
            _ => search.read(FileModel { file, model }, &span, step),
        }
        if model.names.gave_up() || search.seen.len() > MAX_RENAME_CALLEES {
            return Err(TOO_MUCH.into());
        }
    }
    Ok(search.exposed)
}

impl Operator {
    fn around(file: &Analysis, offset: usize) -> Option<Self> {
        if let Some(Tradfn { span, header, .. }) = Tradfn::around(&file.tree, offset) {
            return (!header.operands.is_empty()).then_some(Self {
                span,
                is_dfn: false,
                is_dyadic: header.operands.len() == 2,
            });
        }
        let steps = file.tree.path_at(offset).into_iter();
        let mut groups = steps
            .flat_map(|step| step.item.parts())
            .filter_map(Part::group);
        let dfn = groups.find(|it| it.role() == Role::Dfn && it.span().contains(&offset))?;
        let class = class_of_dfn(dfn);
        (class != Class::Function).then(|| Self {
            span: dfn.span(),
            is_dfn: true,
            is_dyadic: class == Class::DyadicOperator,
        })
    }
}

impl OperandSearch<'_> {
    fn queue(&mut self, file: &Analysis, span: Span, step: Step) {
        if self.seen.insert((file.path.clone(), span.clone(), step)) {
            self.pending.push((file.clone(), span, step));
        }
    }

    fn find_operands(&mut self, code: FileModel, offset: usize) {
        let Some(operator) = Operator::around(code.file, offset) else {
            return;
        };
        if operator.is_dfn {
            self.queue_operands(code, &operator.span, operator.is_dyadic);
        }
        let unit = code.model.file.unit_at(offset);
        let declared = code.model.file.declared().filter(|declared| {
            declared.kind() == NameKind::Operator && unit.is_some_and(|it| it.is(declared.unit))
        });
        for symbol in declared.filter_map(|declared| declared.symbol()) {
            let meaning = Meaning::Global(Resolution::certain(symbol));
            (code.file).visit_symbol(code.model, &meaning, &mut |file, model, mention| {
                self.queue_use(FileModel { file, model }, mention, operator.is_dyadic);
            });
        }
    }

    fn queue_use(&mut self, code: FileModel, operator: &Mention, is_dyadic: bool) {
        if !operator.usage.defines() {
            self.queue_operands(code, &operator.token.span(), is_dyadic);
        }
    }

    /// Queues the operands of the operator that is written at `applied`, or else the name that it
    /// is assigned to.
    fn queue_operands(&mut self, code: FileModel, applied: &Span, is_dyadic: bool) {
        let Some(written) = BodyExpression::at(&code.file.tree, applied.start) else {
            return;
        };
        let classes = WithOperator {
            others: NameClasses::in_project(code.model),
            start: applied.start,
            is_dyadic,
        };
        let expression = Expression::bind(written.parts, written.dfn.is_some(), &classes);
        let is_operator = |node: Node| node.last_of_path().is_some_and(|it| it.span() == *applied);
        for node in expression.path_at(applied.start) {
            match node.shape() {
                Shape::Derived {
                    left,
                    operator,
                    right,
                } if is_operator(operator) => {
                    for operand in left.into_iter().chain(right) {
                        self.queue(code.file, operand.span(), Step::Operand);
                    }
                }
                Shape::Assignment { target, value, .. } if is_operator(value) => {
                    let alias = target.name().map_or(target.span(), Token::span);
                    self.queue(code.file, alias, Step::Alias { is_dyadic });
                }
                _ => {}
            }
        }
    }

    fn read(&mut self, code: FileModel, span: &Span, step: Step) {
        let (file, names) = (code.file, code.names());
        let mut passes_own_operand = step == Step::Operand && {
            let text = names.text(span.clone());
            text.contains("⍺⍺") || text.contains("⍵⍵")
        };
        for mention in names.mentions(span.clone(), Sought::All, usize::MAX) {
            let (meaning, token) = (code.model.meaning(&mention), mention.token);
            let local = match &meaning {
                Meaning::Local(address) if address.is_local() => Some(address),
                _ => None,
            };
            let is_bound_inside = local.is_some_and(
                |local| matches!(&local.owner, Owner::Function(owner) if span.start <= owner.start),
            );
            let is_use = !matches!(mention.usage, Usage::Key | Usage::Declared(_));
            if is_bound_inside || !is_use || !span.contains(&token.start) {
                continue;
            }
            if self.is_exposed(code, &mention, span, step) {
                self.exposed.push(Exposed {
                    file: file.clone(),
                    span: token.span(),
                    is_local: local.is_some(),
                });
            }
            let is_function =
                || (file.defined(code.model, &mention)).is_some_and(|it| it.kind().is_code());
            if let Some(local) = local.filter(|_| is_function()) {
                for definition in names.definitions(local).iter() {
                    passes_own_operand |= definition.usage == Usage::Parameter;
                    if let Some(value) = &definition.value {
                        self.queue(file, value.span(), Step::Operand);
                    }
                }
            } else if let Some(symbol) = meaning.symbol().filter(|_| !mention.usage.defines()) {
                let resolver = &code.model.resolver;
                for (path, unit) in code_in(resolver, &resolver.homes(symbol)) {
                    if let Some(callee) = file.neighbour(&path) {
                        self.queue(&callee, unit, Step::Callee);
                    }
                }
            }
        }
        if let Some(outer) = Operator::around(file, span.start).filter(|_| passes_own_operand) {
            self.queue(file, outer.span, Step::Operator);
        }
    }

    fn is_exposed<'t>(
        &self,
        code: FileModel<'_, 't>,
        mention: &Mention<'t>,
        span: &Span,
        step: Step,
    ) -> bool {
        let names = code.names();
        if !self.sought.contains(&&*names.text(mention.token.span())) {
            return false;
        }
        let is_in_dfn = (mention.dfns().next()).is_some_and(|dfn| span.start <= dfn.span().start);
        let is_in_tradfn = step == Step::Callee && names.tradfn_of(mention).is_some();
        let space = match mention.is_bare() {
            true => space_at(code, mention.token.start),
            false => code.model.holder(mention),
        };
        let is_in_space = match (&self.spaces, space) {
            (Some(spaces), Some(space)) => spaces.contains(&space),
            _ => mention.is_bare(),
        };
        is_in_space && (is_in_tradfn || is_in_dfn && self.hides_from_dfns)
    }
}

/// Takes the name at `start` for an operator, even where the project cannot tell that it is one.
struct WithOperator<'c, 't> {
    others: NameClasses<'c, 't>,
    start: usize,
    is_dyadic: bool,
}

impl<'t> Classes<'t> for WithOperator<'_, 't> {
    fn reader(&self) -> &Reader<'t> {
        self.others.reader()
    }

    fn class_of(&self, name: Token, is_member: bool) -> Option<Class> {
        match (name.start == self.start, self.is_dyadic) {
            (true, true) => Some(Class::DyadicOperator),
            (true, false) => Some(Class::MonadicOperator),
            (false, _) => self.others.class_of(name, is_member),
        }
    }
}
