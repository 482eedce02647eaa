//! Compiles the statements of a tradfn to a list of actions and jumps.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::ops::Range;

use aplan_grammar::{
    ContentFlags, Control, Item, Keyword, Part, Reader, Structure, StructureKind, TokenKind, Tree,
};
use aplan_semantics::Body;
use aplan_semantics::summary::modifiers::Modifiers;

use crate::budget::exhausted;
use crate::interpreter::code::Code;
use crate::interpreter::word::broken;
use crate::limits::{MAX_CONDITIONS, MAX_STRUCTURE_DEPTH};
use crate::observers::Loop;
use crate::{Failure, Outcome};

pub(super) struct Program<'t> {
    pub lines: Vec<Line<'t>>,
    /// Each label with its line number.
    pub labels: Vec<(Cow<'t, str>, usize)>,
    pub structure_count: usize,
    /// Outermost first.
    pub traps: Vec<Trap>,
}

/// One statement. Statements on the same line have the same number.
pub(super) struct Line<'t> {
    pub number: usize,
    pub item: Item<'t>,
    /// The loop whose turns start here. Those of a `:For` start at its last line.
    pub starts_turn: Option<Box<Loop>>,
    pub action: Action<'t>,
    /// For `:Else`, `:Case` and the like: where to jump on falling through from the branch above.
    pub exit: Option<usize>,
    /// How many `:With` structures it is in.
    pub with_depth: usize,
}

pub(super) struct Trap {
    pub structure: usize,
    /// The statements that it guards. The first handler, or the end, comes next.
    pub guarded: Range<usize>,
}

#[derive(Clone, Copy)]
pub(super) enum Jump {
    To(usize),
    /// Into the branch of an `:Else`, a `:Case` or the like, ignoring its [`exit`](Line::exit).
    Enter(usize),
}

/// A `structure` is the index of a control structure among those of the program.
pub(super) enum Action<'t> {
    Pass,
    Run(Code<'t>),
    Branch(Code<'t>),
    Go(Jump),
    Test {
        condition: Code<'t>,
        if_true: Jump,
        if_false: Jump,
    },
    For {
        structure: usize,
        array: Code<'t>,
        is_each: bool,
        end: usize,
    },
    /// Starts the next iteration of a `:For` loop.
    Next {
        structure: usize,
        target: Vec<Part<'t>>,
        slot: OnceCell<Option<usize>>,
        body: usize,
    },
    Select {
        structure: usize,
        value: Code<'t>,
        first: usize,
    },
    Case {
        structure: usize,
        value: Code<'t>,
        is_list: bool,
        next: usize,
    },
    Trap {
        structure: usize,
        numbers: Code<'t>,
    },
    EndTrap,
    With(Code<'t>),
    EndWith,
    /// The tokens, and the statements that run while they are held.
    Hold(Code<'t>, Range<usize>),
    /// `:Implements Constructor`, with what follows its `:Base`.
    Base(Code<'t>),
    Refuse(Failure),
}

impl<'t> Action<'t> {
    /// The expression that it evaluates.
    pub fn code(&self) -> Option<&Code<'t>> {
        match self {
            Self::Run(code)
            | Self::Branch(code)
            | Self::With(code)
            | Self::Hold(code, _)
            | Self::Base(code)
            | Self::Test {
                condition: code, ..
            }
            | Self::For { array: code, .. }
            | Self::Select { value: code, .. }
            | Self::Case { value: code, .. }
            | Self::Trap { numbers: code, .. } => Some(code),
            _ => None,
        }
    }
}

/// The control words of one structure in order, each with its place among the statements.
type Words<'t> = Vec<(usize, Control<'t>)>;

impl<'t> Program<'t> {
    /// Compiles `body`. Line numbers count from the line that has the offset `header`.
    pub fn new(tree: &'t Tree, body: &Body<'t>, header: usize) -> Outcome<Self> {
        let (reader, text) = (tree.reader(), tree.text());
        let items = Vec::from_iter(body.lines.iter().map(|line| line.item));
        let (mut lines, mut labels) = (Vec::new(), Vec::new());
        for line in &body.lines {
            let number = text.byte_to_line(line.item.span().start) - text.byte_to_line(header);
            labels.extend(line.label.map(|label| (reader.text(label.span()), number)));
            lines.push(Line {
                number,
                item: line.item,
                starts_turn: None,
                action: action(line, &reader),
                exit: None,
                with_depth: 0,
            });
        }
        let structures = body.structures(tree);
        if is_too_intricate(&structures) {
            return Err(exhausted("meets control structures too deep or too long"));
        }
        let mut program = Self {
            lines,
            labels,
            structure_count: structures.len(),
            traps: Vec::new(),
        };
        // Inner structures are linked after outer ones, so `:Leave` ends up bound to the innermost
        // loop.
        for (index, structure) in structures.iter().enumerate() {
            let words = words(structure, &items, &reader).ok_or_else(broken)?;
            program.link(index, &words, &items, &reader);
        }
        program.mark_branch_loops(body, &reader);
        Ok(program)
    }

    /// The jump of `→number`.
    pub fn jump_to_line(&self, number: i64) -> Jump {
        Jump::To(match number {
            1.. => (self.lines).partition_point(|line| (line.number as i64) < number),
            _ => usize::MAX,
        })
    }

    /// The index of the statement that runs after `jump`.
    pub fn place_of(&self, jump: Jump) -> usize {
        match jump {
            Jump::To(at) => (self.lines.get(at).and_then(|line| line.exit)).unwrap_or(at),
            Jump::Enter(at) => at,
        }
    }

    /// The `:Trap` structures that guard the statement `at`, innermost first.
    pub fn traps_around(&self, at: usize) -> impl Iterator<Item = &Trap> {
        let traps = self.traps.iter().rev();
        traps.filter(move |trap| trap.guarded.contains(&at))
    }

    /// Makes a loop of the lines from each label to the last branch below that names it.
    fn mark_branch_loops(&mut self, body: &Body<'t>, reader: &Reader<'t>) {
        let mut labelled = HashMap::new();
        for (index, line) in body.lines.iter().enumerate() {
            labelled.extend(line.label.map(|label| (reader.text(label.span()), index)));
            let aplan_semantics::Action::Branch(target) = line.action.clone() else {
                continue;
            };
            let inner = |part: Part<'t>| part.group().and_then(|group| group.entry(0));
            let nested = target.clone().filter_map(inner).flat_map(Item::parts);
            for name in target.chain(nested).filter_map(Part::token) {
                if let Some(&first) = labelled.get(&reader.text(name.span())) {
                    let start = self.lines[first].item.span().start;
                    self.lines[first].starts_turn = Some(Box::new(Loop {
                        start,
                        repeated: start..line.item.span().end,
                        body_start: start,
                    }));
                }
            }
        }
    }

    fn link(
        &mut self,
        structure: usize,
        words: &Words<'t>,
        items: &[Item<'t>],
        reader: &Reader<'t>,
    ) {
        use {Keyword::*, StructureKind::*};
        let (first, last) = (words[0].0, words[words.len() - 1].0);
        let kind = match words[0].1.keyword {
            Opens(kind) => kind,
            _ => return,
        };
        let mut is_until = false;
        for (index, (at, control)) in words.iter().enumerate() {
            let (code, later) = (Code::new(control.code(reader)), &words[index + 1..]);
            let next = later.first().map_or(last, |(next, _)| *next);
            is_until |= control.keyword == Until;
            if matches!(control.keyword, Else | ElseIf | Case | CaseList) {
                self.lines[*at].exit = Some(last);
            }
            self.lines[*at].action = match control.keyword {
                Opens(If | While) | ElseIf | Until | AndIf | OrIf => {
                    let goes_on = |(_, word): &&(usize, Control)| word.keyword.adds_condition();
                    let rest = Vec::from_iter(later.iter().take_while(goes_on));
                    let success = Jump::To(rest.last().map_or(*at, |(at, _)| *at) + 1);
                    let failure = match later.get(rest.len()) {
                        _ if is_until => Jump::To(first),
                        Some((alternative, _)) if kind == If => Jump::Enter(*alternative),
                        _ => Jump::To(last + 1),
                    };
                    let (if_true, if_false) = match rest.first().map(|(_, word)| word.keyword) {
                        Some(AndIf) => (Jump::To(at + 1), failure),
                        Some(_) => (success, Jump::To(at + 1)),
                        None => (success, failure),
                    };
                    Action::Test {
                        condition: code,
                        if_true,
                        if_false,
                    }
                }
                Opens(For) => {
                    let word = control
                        .second_word(reader)
                        .map(|word| reader.text(word.span()));
                    let is_each = word.is_some_and(|word| word.eq_ignore_ascii_case("InEach"));
                    Action::For {
                        structure,
                        array: code,
                        is_each,
                        end: last,
                    }
                }
                Opens(Select) => Action::Select {
                    structure,
                    value: code,
                    first: next,
                },
                Case | CaseList => Action::Case {
                    structure,
                    value: code,
                    is_list: control.keyword == CaseList,
                    next,
                },
                Opens(StructureKind::Trap) => {
                    self.traps.push(self::Trap {
                        structure,
                        guarded: at + 1..next,
                    });
                    Action::Trap {
                        structure,
                        numbers: code,
                    }
                }
                Opens(With) => {
                    (self.lines[first + 1..=last].iter_mut()).for_each(|line| line.with_depth += 1);
                    Action::With(code)
                }
                Opens(Hold) => Action::Hold(code, at + 1..next),
                Opens(Repeat | Section) | Else => Action::Pass,
                Ends(_) => match kind {
                    For => {
                        let is_target = |part: &Part| part.kind() != Some(TokenKind::Colon);
                        let target = words[0].1.rest.clone().take_while(is_target).collect();
                        Action::Next {
                            structure,
                            target,
                            slot: OnceCell::new(),
                            body: first + 1,
                        }
                    }
                    While | Repeat => Action::Go(Jump::To(first)),
                    StructureKind::Trap => Action::EndTrap,
                    With => Action::EndWith,
                    _ => Action::Pass,
                },
                _ => continue,
            };
        }
        if matches!(kind, For | While | Repeat) {
            let (opener, end) = (items[first].span(), items[last].span().end);
            let is_test = |(_, word): &&(usize, Control)| word.keyword.adds_condition();
            let test = words[1..].iter().take_while(is_test).last();
            let turn = Loop {
                start: opener.start,
                repeated: if kind == For {
                    opener.end
                } else {
                    opener.start
                }..end,
                body_start: test.map_or(opener.end, |(at, _)| items[*at].span().end),
            };
            self.lines[if kind == For { last } else { first }].starts_turn = Some(turn.into());
            let until = words.iter().find(|(_, word)| word.keyword == Until);
            for (line, item) in self.lines[first..last].iter_mut().zip(&items[first..last]) {
                let target = match Control::of(*item, reader).map(|control| control.keyword) {
                    Some(Leave) => last + 1,
                    Some(Continue) => until.map_or(last, |(at, _)| *at),
                    _ => continue,
                };
                line.action = Action::Go(Jump::To(target));
            }
        }
    }
}

/// Whether linking `structures` would take more than linear time.
fn is_too_intricate(structures: &[Structure]) -> bool {
    let mut ends = Vec::new();
    structures.iter().any(|structure| {
        while ends.pop_if(|end| *end <= structure.span.start).is_some() {}
        ends.push(structure.span.end);
        let words = structure.dividers.iter();
        let conditions = words.filter(|(word, _)| word.adds_condition());
        let count = conditions.count() + structure.later_conditions.len();
        ends.len() > MAX_STRUCTURE_DEPTH || count > MAX_CONDITIONS
    })
}

/// What a statement does apart from any structure around it.
fn action<'t>(line: &aplan_semantics::Line<'t>, reader: &Reader) -> Action<'t> {
    use aplan_semantics::Action::{Branch, Command, Control, Evaluate, Nothing};
    let span = line.item.span();
    let refuse = |reason: String| Action::Refuse(Failure::unknown(reason).at(span.clone()));
    match line.action.clone() {
        _ if line.item.content_flags().any(ContentFlags::PARSE_ERROR) => {
            Action::Refuse(broken().at(span))
        }
        Nothing => Action::Pass,
        Evaluate(code) => Action::Run(Code::new(code)),
        Branch(target) if target.is_empty() => {
            refuse("`→` alone abandons all the code under way".into())
        }
        Branch(target) => Action::Branch(Code::new(target)),
        Control(control) => match control.keyword {
            Keyword::Return => Action::Go(Jump::To(usize::MAX)),
            Keyword::Access | Keyword::Attribute | Keyword::Signature => Action::Pass,
            Keyword::Implements => {
                let mut role = Modifiers::default();
                role.add_statement(line.item, reader);
                match role.is_constructor {
                    true => Action::Base(Code::new(control.code(reader))),
                    false => Action::Pass,
                }
            }
            keyword => refuse(format!("`{keyword}` is not run")),
        },
        Command => refuse("commands are not run".into()),
        _ => Action::Refuse(broken().at(span)),
    }
}

/// The control words of `structure`. `None` unless it is properly closed.
fn words<'t>(structure: &Structure, items: &[Item<'t>], reader: &Reader<'t>) -> Option<Words<'t>> {
    let closer = structure
        .closer
        .as_ref()
        .filter(|_| !structure.is_guessed)?;
    let dividers = structure.dividers.iter().map(|(_, span)| span);
    let spans = [&structure.opener]
        .into_iter()
        .chain(dividers)
        .chain([closer])
        .chain(&structure.later_conditions);
    let word = |span: &aplan_grammar::Span| {
        let at = items.partition_point(|item| item.span().end <= span.start);
        Some((at, Control::of(*items.get(at)?, reader)?))
    };
    spans.map(word).collect()
}
