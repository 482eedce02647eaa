//! The line that shows how a function is called, with the place of each parameter in it.

use aplan_grammar::{
    Class, Expression, Group, Item, Node, Part, Role, Shape, Span, Tradfn, class_of_dfn,
};
use aplan_semantics::{Names, visit_parts};

use super::Signature;
use super::call::{Call, Side};
use crate::limits::{MAX_SIGNATURE_ALIASES, MAX_SIGNATURE_NAMES};
use crate::navigation::definition::Defined;
use crate::navigation::function::Function;
use crate::navigation::inference::is_short;

/// How many statements at the start of a function may unpack an argument.
const OPENING_STATEMENTS: usize = 6;

#[derive(Default)]
pub(super) struct Header {
    label: String,
    parameters: Vec<Parameter>,
}

struct Parameter {
    side: Side,
    /// Its span in the label, and that of each of its names.
    whole: Span,
    items: Vec<Span>,
}

/// The names in a header. Each list is empty for what the function lacks.
#[derive(Default)]
struct Words {
    result: String,
    left: Vec<String>,
    is_left_optional: bool,
    operands: Vec<String>,
    name: String,
    right: Vec<String>,
}

impl Header {
    /// The header of the function at `defined`, and where that is after any `f←g`.
    pub fn of_defined(mut defined: Defined) -> Option<(Self, Defined)> {
        for _ in 0..MAX_SIGNATURE_ALIASES {
            let file = defined.file.clone();
            let model = file.model(file.names());
            let words = match Function::at(&model.names, &defined.name)? {
                Function::Tradfn(tradfn) => Words::of_tradfn(&model.names, &tradfn),
                Function::Dfn(dfn) => Words {
                    name: match defined.name.is_empty() {
                        true => file.file_name.clone(),
                        false => model.names.text(defined.name.clone()).into(),
                    },
                    ..Words::of_dfn(&model.names, dfn)
                },
                Function::Renamed(original) => {
                    let is_guess = defined.is_guess;
                    defined = file.likely_defined(&model, &original)?;
                    defined.is_guess |= is_guess;
                    continue;
                }
            };
            return Some((words.header(), defined));
        }
        None
    }

    /// Reads one form from the table of system names, such as `{r}←{x} ⎕F path {flags}`.
    pub fn of_system_function(form: &str) -> Self {
        let mut header = Self {
            label: form.into(),
            parameters: Vec::new(),
        };
        let mut start = form.find('←').map_or(0, |arrow| arrow + '←'.len_utf8());
        let mut side = Side::Left;
        for word in form[start..].split(' ') {
            let name = word.trim_start_matches(['(', '{']);
            let first = start + word.len() - name.len();
            let span = first..first + name.trim_end_matches([')', '}']).len();
            start += word.len() + 1;
            let own = match side {
                _ if name.starts_with('⎕') => {
                    side = Side::Right;
                    continue;
                }
                _ if word.starts_with('(') => Side::LeftOperand,
                _ if word.ends_with(')') => Side::RightOperand,
                side => side,
            };
            header.note(own, span);
        }
        header
    }

    pub fn takes_left(&self) -> bool {
        (self.parameters.iter()).any(|parameter| parameter.side == Side::Left)
    }

    /// A list counts as one parameter where its argument is not written item by item.
    pub fn signature(self, call: &Call) -> Signature {
        let (mut parameters, mut active) = (Vec::new(), None);
        for Parameter { side, whole, items } in self.parameters {
            let item = call.item.filter(|item| *item < items.len());
            if side == call.side {
                active = Some(parameters.len() + item.unwrap_or(0));
            }
            match item.is_none() && side == call.side {
                true => parameters.push(whole),
                false => parameters.extend(items),
            }
        }
        Signature {
            label: self.label,
            parameters: if active.is_some() {
                parameters
            } else {
                Vec::new()
            },
            active: active.unwrap_or(0),
        }
    }

    fn note(&mut self, side: Side, span: Span) {
        match self.parameters.last_mut().filter(|last| last.side == side) {
            Some(last) => {
                last.whole.end = span.end;
                last.items.push(span);
            }
            None => self.parameters.push(Parameter {
                side,
                whole: span.clone(),
                items: vec![span],
            }),
        }
    }

    /// Appends one name, or several in parentheses.
    fn write(&mut self, side: Side, names: &[String]) {
        let is_list = names.len() > 1;
        self.label.extend(is_list.then_some('('));
        for (index, name) in names.iter().take(MAX_SIGNATURE_NAMES).enumerate() {
            self.label.extend((index > 0).then_some(' '));
            self.note(side, self.label.len()..self.label.len() + name.len());
            self.label += name;
        }
        self.label
            .extend((names.len() > MAX_SIGNATURE_NAMES).then_some(" …"));
        self.label.extend(is_list.then_some(')'));
    }
}

impl Words {
    fn of_tradfn<'t>(names: &Names<'t>, tradfn: &Tradfn<'t>) -> Self {
        let texts = |tokens: &[aplan_grammar::Token]| {
            Vec::from_iter(tokens.iter().map(|it| names.text(it.span()).into_owned()))
        };
        let (header, (left, right)) = (&tradfn.header, tradfn.header.left_and_right());
        let body = tradfn.lines();
        let unpacked = |written: Vec<String>| match &written[..] {
            [whole] => {
                (unpacked(names, body.clone(), whole).filter(|it| it.len() > 1)).unwrap_or(written)
            }
            _ => written,
        };
        let result = texts(&header.results).join(" ");
        Self {
            result: match (header.is_shy, header.results.len()) {
                (_, 0) => String::new(),
                (true, _) => format!("{{{result}}}←"),
                (false, 1) => format!("{result}←"),
                (false, _) => format!("({result})←"),
            },
            left: unpacked(texts(left)),
            is_left_optional: header.is_left_optional,
            operands: texts(&header.operands),
            name: names.text(header.name.span()).into(),
            right: unpacked(texts(right)),
        }
    }

    fn of_dfn<'t>(names: &Names<'t>, dfn: Group<'t>) -> Self {
        let (mut takes_left, mut is_left_optional, mut follows_left) = (false, false, false);
        let mut inner_end = 0;
        let wanted = Some(aplan_grammar::ContentFlags::GLYPH);
        _ = visit_parts(dfn, &dfn.inner(), wanted, &mut |_, _, part: Part| {
            if part.span().start >= inner_end {
                if part.group().is_some_and(|it| it.role() == Role::Dfn) {
                    inner_end = part.span().end;
                }
                is_left_optional |= follows_left && part.is('←');
                follows_left = part.is('⍺');
                takes_left |= follows_left;
            }
            aplan_semantics::until(is_left_optional)
        });
        let side = |glyph: &str| unpacked(names, dfn.items(), glyph).unwrap_or(vec![glyph.into()]);
        let operands: &[&str] = match class_of_dfn(dfn) {
            Class::MonadicOperator => &["⍺⍺"],
            Class::DyadicOperator => &["⍺⍺", "⍵⍵"],
            _ => &[],
        };
        Self {
            left: if takes_left { side("⍺") } else { Vec::new() },
            is_left_optional,
            operands: operands.iter().map(|it| it.to_string()).collect(),
            right: side("⍵"),
            ..Self::default()
        }
    }

    fn header(self) -> Header {
        let mut header = Header {
            label: self.result,
            parameters: Vec::new(),
        };
        if !self.left.is_empty() {
            header.label.extend(self.is_left_optional.then_some('{'));
            header.write(Side::Left, &self.left);
            header.label += if self.is_left_optional { "} " } else { " " };
        }
        match self.operands.split_at_checked(1) {
            Some((left, right)) => {
                header.label.push('(');
                header.write(Side::LeftOperand, left);
                header.label += &format!(" {}{}", self.name, " ".repeat(right.len()));
                header.write(Side::RightOperand, right);
                header.label.push(')');
            }
            None => header.label += &self.name,
        }
        header.label.extend((!self.right.is_empty()).then_some(' '));
        header.write(Side::Right, &self.right);
        header
    }
}

/// The names of `(a b c)←argument` or `(a b c)←3↑argument` among the first statements.
fn unpacked<'t>(
    names: &Names<'t>,
    statements: impl Iterator<Item = Item<'t>>,
    argument: &str,
) -> Option<Vec<String>> {
    let opening = statements.filter(|item| !item.parts().is_empty());
    let opening = opening.take(OPENING_STATEMENTS);
    let text = |node: Node| Some(names.text(node.word()?.token()?.span()).into_owned());
    let mut short = opening.filter(|item| is_short(item.parts()));
    short.find_map(|item| {
        let expression = Expression::bind(item.parts(), true, &names.reader);
        let (target, value) = expression.root().plain_assignment()?;
        let targets = target.assigned();
        let value = match value.shape() {
            Shape::Call {
                left: Some(_),
                function,
                right,
            } if function.is_glyph('↑') && targets.len() > 1 => right,
            _ => value,
        };
        let is_names = target
            .descendants()
            .all(|it| !matches!(it.shape(), Shape::Call { .. } | Shape::Index { .. }));
        (is_names && text(value)? == argument).then_some(())?;
        let name = |target: Node| target.name().and(text(target));
        targets.into_iter().map(name).collect()
    })
}
