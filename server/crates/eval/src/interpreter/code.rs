//! An expression that may run many times, with its cached plans.
//!
//! How an expression binds depends only on the classes of its names. So its first run records a
//! [plan](super::plan), which later runs follow for as long as the names have the same classes.

use std::cell::{Cell, OnceCell};

use aplan_array::Value;
use aplan_grammar::{Class, Part, Role, Span, Token, TokenKind};

use super::dfn::Statement;
use super::member_path::{MemberPath, path_length};
use super::plan::{Name, Node, Plan};
use super::{Entity, Machine, Provenance, span_of};
use crate::limits::MAX_PLAN_PARTS;
use crate::{Failure, Outcome};

const CLASS_BITS: usize = 3;

/// The most names whose classes fit in a `u64`, with one bit left for `⎕FR`.
const MAX_DEPENDENCIES: usize = 63 / CLASS_BITS;

const MAX_PLANS: usize = 3;

/// Following a plan costs one step for this many parts.
const PARTS_PER_STEP: usize = 8;

pub(crate) struct Code<'t> {
    pub parts: Vec<Part<'t>>,
    /// `None` if the expression is too long to plan.
    dependencies: OnceCell<Option<Dependencies<'t>>>,
    /// Each plan with the classes that it is valid for. It is `None` if the expression has a part
    /// that cannot be planned.
    plans: [OnceCell<(u64, Option<Plan<'t>>)>; MAX_PLANS],
    /// How many runs have begun to record a plan, and have not ended.
    recordings: Cell<usize>,
}

/// The names and arguments that a plan depends on, since their classes may differ from one run of
/// an expression to the next.
#[derive(Default)]
struct Dependencies<'t> {
    names: Vec<Name<'t>>,
    paths: Vec<MemberPath<'t>>,
    /// Whichever of `⍺`, `⍺⍺` and `⍵⍵` the expression uses.
    arguments: Vec<TokenKind>,
    part_count: usize,
}

/// What running an expression gives.
pub(crate) struct Ran<'t> {
    pub entity: Entity<'t>,
    pub provenance: Provenance,
}

impl<'t> Code<'t> {
    pub fn new(parts: impl IntoIterator<Item = Part<'t>>) -> Self {
        Self {
            parts: Vec::from_iter(parts),
            dependencies: OnceCell::new(),
            plans: Default::default(),
            recordings: Cell::new(0),
        }
    }

    pub fn span(&self) -> Span {
        span_of(&self.parts)
    }

    fn plan(&self, classes: u64) -> Option<&Option<Plan<'t>>> {
        let mut plans = self.plans.iter().map_while(OnceCell::get);
        plans.find_map(|(own, plan)| (*own == classes).then_some(plan))
    }

    /// Keeps `plan`, unless a recursive call has recorded one already.
    fn keep(&self, classes: u64, plan: Option<Plan<'t>>) {
        let free = self.plans.iter().find(|plan| plan.get().is_none());
        if let Some(free) = free.filter(|_| self.plan(classes).is_none()) {
            free.get_or_init(|| (classes, plan));
        }
    }
}

impl<'t> Machine<'t> {
    /// Runs `code` in the current frame, which must belong to the function that contains `code`.
    #[inline(always)]
    pub(super) fn run(&mut self, code: &Code<'t>, is_tail: bool) -> Outcome<Ran<'t>> {
        match self.run_number_store(code) {
            Some(number) => Ok(Ran {
                entity: Entity::Array(number.into()),
                provenance: Provenance::Assigned,
            }),
            None => self.run_in_general(code, is_tail),
        }
    }

    /// Runs `code` if it stores one number in an array, as `a[i]←x` does, and gives that number.
    #[inline(always)]
    pub(super) fn run_number_store(&mut self, code: &Code<'t>) -> Option<f64> {
        if self.attention.call {
            return None;
        }
        match &**self.first_plan(code)?.0 {
            Node::Assignment(assignment) if assignment.part.is_some() => {
                self.store_number(assignment, None)
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn run_in_general(&mut self, code: &Code<'t>, is_tail: bool) -> Outcome<Ran<'t>> {
        if self.attention.call {
            return self.run_observed(code);
        }
        let plan = match self.plan_for(code) {
            Ok((plan, steps)) => {
                self.context.budget.spend(steps)?;
                plan
            }
            Err(classes) => return self.run_unplanned(code, classes, is_tail),
        };
        if let Some(number) = self.number(plan, None) {
            return Ok(Ran {
                entity: Entity::Array(number.into()),
                provenance: Provenance::Plain,
            });
        }
        let was_planning = std::mem::replace(&mut self.is_planning, false);
        let result = self.follow(plan, is_tail);
        self.is_planning = was_planning;
        match self.noting_system_reads(result) {
            Ok(entity) => Ok(Ran {
                entity,
                provenance: plan.provenance(self.shy),
            }),
            Err(failure) => Err(failure.at(code.span())),
        }
    }

    /// The plan for the current classes, and its cost in steps. Without one, the error has the
    /// classes to make one for, or `None` if `code` cannot be planned.
    #[inline(always)]
    fn plan_for<'c>(&mut self, code: &'c Code<'t>) -> Result<(&'c Plan<'t>, u64), Option<u64>> {
        let dependencies = (code
            .dependencies
            .get_or_init(|| self.dependencies(&code.parts))
            .as_ref())
        .ok_or(None)?;
        let classes = self.classes(dependencies);
        let plan = code
            .plan(classes)
            .ok_or(Some(classes))?
            .as_ref()
            .ok_or(None)?;
        Ok((plan, self.plan_steps(dependencies)))
    }

    /// The first plan made for `code`, and its cost in steps.
    #[inline(always)]
    pub(super) fn first_plan<'c>(&self, code: &'c Code<'t>) -> Option<(&'c Plan<'t>, u64)> {
        let plan = code.plans[0].get()?.1.as_ref()?;
        Some((plan, self.plan_steps(code.dependencies.get()?.as_ref()?)))
    }

    #[inline(always)]
    fn plan_steps(&self, dependencies: &Dependencies) -> u64 {
        (1 + dependencies.part_count / PARTS_PER_STEP + self.search_steps()) as u64
    }

    /// Whether `condition` gives 1. `check` decides for any value that is not a plain 0 or 1.
    #[inline(always)]
    pub(super) fn holds(
        &mut self,
        condition: &Code<'t>,
        check: fn(&Value) -> Outcome<bool>,
    ) -> Outcome<bool> {
        if !self.attention.call
            && let Ok((plan, steps)) = self.plan_for(condition)
            && let Some(number @ (0.0 | 1.0)) = self.number(plan, None)
        {
            return self.context.budget.spend(steps).map(|()| number == 1.0);
        }
        check(&self.value_of(condition)?).map_err(|failure| failure.at(condition.span()))
    }

    /// The value of `code`, if its first plan is plain arithmetic on the scalars of this frame.
    #[inline(always)]
    pub(super) fn number_of(&mut self, code: &Code<'t>) -> Option<f64> {
        let plan = self.any_plan(code)?;
        self.number(plan, None)
    }

    /// The value of `code`, which must be an array.
    pub(super) fn value_of(&mut self, code: &Code<'t>) -> Outcome {
        let entity = self.run(code, false)?.entity;
        (entity.into_array()).map_err(|failure: Failure| failure.at(code.span()))
    }

    /// Evaluates `code` by the general path. Given the `classes` of its names, also records a plan.
    #[inline(never)]
    pub(super) fn run_unplanned(
        &mut self,
        code: &Code<'t>,
        classes: Option<u64>,
        is_tail: bool,
    ) -> Outcome<Ran<'t>> {
        let steps = 1 + code.parts.len() + self.search_steps();
        self.context.budget.spend(steps as u64)?;
        let recordings = code.recordings.get();
        if classes.is_some() && recordings == 1 {
            self.plan_recursion(code);
        }
        code.recordings.set(recordings + 1);
        let was_planning = std::mem::replace(&mut self.is_planning, classes.is_some());
        let word = self.evaluate(&code.parts, is_tail);
        self.is_planning = was_planning;
        code.recordings.set(recordings);
        let word = word?;
        if let Some(classes) = classes {
            code.keep(classes, word.plan);
        }
        Ok(Ran {
            entity: word.entity,
            provenance: word.provenance,
        })
    }

    /// Plans `code`, which has called itself, and the statements that may end the recursion.
    #[cold]
    fn plan_recursion(&mut self, code: &Code<'t>) {
        let function = self.frame().function.clone();
        let dfn = function.as_ref().and_then(|it| it.dfn());
        let procedure = function.as_ref().and_then(|it| it.procedure());
        let lines = procedure.into_iter().flat_map(|it| it.statements());
        let statements = dfn.and_then(|dfn| dfn.body.statements.get());
        let results = statements.into_iter().flatten().filter_map(|it| match it {
            Statement::Guard(_, result) if !result.parts.is_empty() => Some(result),
            _ => None,
        });
        for code in results.chain(lines).chain([code]) {
            if let Err(Some(classes)) = self.plan_for(code)
                && self.context.budget.spend(code.parts.len() as u64).is_ok()
                && let plan @ Some(_) = self.plan_by_dry_run(&code.parts)
            {
                code.keep(classes, plan);
            }
        }
    }

    fn dependencies(&mut self, parts: &[Part<'t>]) -> Option<Dependencies<'t>> {
        let mut dependencies = Dependencies::default();
        let mut pending = vec![parts[assigned_length(parts)..].to_vec()];
        while let Some(parts) = pending.pop() {
            dependencies.part_count += parts.len();
            (dependencies.part_count <= MAX_PLAN_PARTS).then_some(())?;
            for (index, part) in parts.iter().enumerate() {
                match part {
                    Part::Group(group) if group.role() == Role::Dfn => {}
                    Part::Group(group) => {
                        let inner = group.items().flat_map(|item| item.parts());
                        pending.push(inner.take(MAX_PLAN_PARTS + 1).collect());
                    }
                    Part::Token(token) => self.depend_on(*token, &mut dependencies),
                }
                let path = &parts[index..][..path_length(&parts[index..])];
                if index == 0 || !parts[index - 1].is('.') {
                    dependencies.paths.extend(self.member_path(path));
                }
            }
        }
        let count =
            dependencies.names.len() + dependencies.paths.len() + dependencies.arguments.len();
        (count <= MAX_DEPENDENCIES && self.context.takes_shortcuts()).then_some(dependencies)
    }

    fn depend_on(&mut self, token: Token, dependencies: &mut Dependencies<'t>) {
        match token.kind {
            TokenKind::Name => {
                let name = self.slotted(token);
                if (dependencies.names.iter()).all(|other| other.slot != name.slot) {
                    dependencies.names.push(name);
                }
            }
            kind @ (TokenKind::Glyph('⍺') | TokenKind::Doubled('⍺' | '⍵'))
                if !dependencies.arguments.contains(&kind) =>
            {
                dependencies.arguments.push(kind);
            }
            _ => {}
        }
    }

    /// Packs the current classes of `dependencies` into a key. A name in no frame counts as
    /// classless, which is safe because a name of the project never changes its class.
    #[inline]
    fn classes(&self, dependencies: &Dependencies<'t>) -> u64 {
        let append = |all: u64, class: Option<Class>| {
            all << CLASS_BITS | class.map_or(0, |class| 1 + class as u64)
        };
        let mut classes = u64::from(self.context.system.decimal);
        for name in &dependencies.names {
            let class = match self.frame().names.in_slot(name.slot) {
                Some(local) => local.entity.class(),
                None => (self.look_up(&name.text)).and_then(|found| found.entity.class()),
            };
            classes = append(classes, class);
        }
        for path in &dependencies.paths {
            let class = self.peek(path).and_then(|found| found.entity.class());
            classes = append(classes, class);
        }
        for &kind in &dependencies.arguments {
            let class = match kind {
                TokenKind::Glyph(_) => self.frame().left.as_ref().and_then(Entity::class),
                _ => (self.argument_entity(kind).ok()).and_then(|operand| operand.class()),
            };
            classes = append(classes, class);
        }
        classes
    }
}

/// How many parts at the start of a statement are the variable that it assigns, as in `a←`, `a,←` or
/// `ns.a[i]←`. Its class does not change how the statement binds.
fn assigned_length(parts: &[Part]) -> usize {
    let length = path_length(parts);
    let is_index = |part: &&Part| part.group().is_some_and(|it| it.role() == Role::Index);
    let indices = parts[length..].iter().take_while(is_index).count();
    match parts[length + indices..] {
        [arrow, ..] if arrow.is('←') => length,
        [glyph, arrow, ..] if arrow.is('←') && (glyph.is(',') || glyph.is('⍪')) => length,
        _ => 0,
    }
}
