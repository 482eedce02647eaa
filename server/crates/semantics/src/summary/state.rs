//! Finds the globals in which a tradfn keeps state: those that it may read before it has assigned
//! them in the same call, such as `start` in `:If first ⋄ start←⎕AI ⋄ :EndIf ⋄ r←⎕AI-start`.

use std::ops::ControlFlow::Continue;

use aplan_grammar::{Item, Keyword, Statement, StructureKind, TokenKind, Tradfn};
use foldhash::HashMap;

use crate::{Names, branch_target, visit_parts};

/// A set of the followed names, with one bit for each.
type NameSet = u128;

pub(super) const MAX_FOLLOWED_NAMES: usize = NameSet::BITS as usize;

/// One mention of a followed name.
pub(super) struct Event {
    pub offset: usize,
    /// The name's number, below [`MAX_FOLLOWED_NAMES`].
    pub name: usize,
    pub assigns: bool,
}

/// An open control structure.
struct Frame {
    kind: StructureKind,
    /// The names that are certainly assigned when a branch starts.
    at_entry: NameSet,
    /// The names that every finished branch assigns. A branch that leaves the function or the loop
    /// does not count.
    in_all_branches: NameSet,
    has_alternative: bool,
}

#[derive(Default)]
struct Walk {
    assigned: NameSet,
    open: Vec<Frame>,
    /// For each label that a `→` names, the names that are assigned whenever that jump is made.
    at_labels: HashMap<String, NameSet>,
    /// Whether the last statement may have left its block.
    has_left: bool,
}

/// Returns a test of whether the name with a given number may be read before it is assigned.
/// `events` must be in source order.
///
/// A loop is assumed to run, and the branches of a `:Select` or an `:ElseIf` to cover every case.
pub(super) fn may_be_read_first(
    names: &Names,
    tradfn: &Tradfn,
    mut events: &[Event],
) -> impl Fn(usize) -> bool + use<> {
    let (mut walk, mut read_first) = (Walk::default(), 0 as NameSet);
    for line in tradfn.lines().filter(|line| !line.parts().is_empty()) {
        if events.is_empty() {
            break;
        }
        let keyword = match Statement::of(line, &names.reader) {
            Statement::Control(control) => Some(control.keyword),
            _ => None,
        };
        walk.before(line, keyword, names);
        let own;
        (own, events) = events.split_at(events.partition_point(|it| it.offset < line.span().end));
        // A statement runs from right to left.
        for event in own.iter().rev() {
            match event.assigns {
                true => walk.assigned |= 1 << event.name,
                false => read_first |= 1 << event.name & !walk.assigned,
            }
        }
        walk.after(line, keyword, names);
    }
    move |name| read_first >> name & 1 == 1
}

impl Walk {
    /// Merges what is known from the paths of control that lead to `line`.
    fn before(&mut self, line: Item, keyword: Option<Keyword>, names: &Names) {
        use Keyword::{Case, CaseList, Else, ElseIf};
        use StructureKind::{If, Select, Trap};
        let going_on = if self.has_left { !0 } else { self.assigned };
        match keyword {
            Some(Else | ElseIf | Case | CaseList) if let Some(frame) = self.open.last_mut() => {
                match frame.kind {
                    Select if !frame.has_alternative => frame.at_entry = self.assigned,
                    // Where the trapped code fails is not known.
                    Trap if !frame.has_alternative => {
                        (frame.at_entry, frame.in_all_branches) = (self.assigned, going_on);
                    }
                    _ => frame.in_all_branches &= going_on,
                }
                (self.assigned, frame.has_alternative) = (frame.at_entry, true);
            }
            Some(keyword) if keyword.is_closer() => match self.open.pop() {
                Some(frame) if frame.has_alternative => {
                    self.assigned = frame.in_all_branches & going_on;
                }
                Some(frame) if frame.kind == If => self.assigned = frame.at_entry,
                _ => {}
            },
            _ => {}
        }
        if let Some(label) = line.labelled().0
            && let Some(at_label) = self.at_labels.get(&*names.text(label.span()))
        {
            self.assigned &= at_label;
        }
    }

    /// Records the paths of control that start at `line`.
    fn after(&mut self, line: Item, keyword: Option<Keyword>, names: &Names) {
        use Keyword::{AndIf, ElseIf, Leave, Opens, OrIf, Return};
        match keyword {
            Some(Opens(kind)) => self.open.push(Frame {
                kind,
                at_entry: self.assigned,
                in_all_branches: !0,
                has_alternative: false,
            }),
            Some(ElseIf | AndIf | OrIf) if let Some(frame) = self.open.last_mut() => {
                frame.at_entry = self.assigned;
            }
            _ => {}
        }
        let target = branch_target(line, &names.reader);
        let signals = line.parts().any(|part| {
            part.kind() == Some(TokenKind::SystemName)
                && names.text(part.span()).eq_ignore_ascii_case("⎕SIGNAL")
        });
        self.has_left = target.is_some()
            || signals
            || matches!(keyword, Some(Return | Leave | Keyword::Continue));
        if let Some(target) = target.filter(|target| !target.is_empty()) {
            let root = names.tree.root();
            let _ = visit_parts::<()>(root, &target.span(), None, &mut |_, _, part| {
                if part.kind() == Some(TokenKind::Name) {
                    let label = names.text(part.span()).into_owned();
                    *self.at_labels.entry(label).or_insert(!0) &= self.assigned;
                }
                Continue(())
            });
        }
    }
}
