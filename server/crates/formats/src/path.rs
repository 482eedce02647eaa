//! The way to the item being written, so that a refusal can name it: `rows[2;3].name`.

use std::sync::Arc;

use aplan_array::{Member, Namespace, Shape, Value};

use crate::refusal::quoted;
use crate::{Grounds, Refusal};

pub(crate) struct ItemPath {
    format: &'static str,
    origin: usize,
    steps: Vec<Step>,
}

pub(crate) enum Step {
    /// An index in ravel order, into an array of this shape.
    Item(usize, Shape),
    Member(Arc<str>),
}

impl ItemPath {
    pub fn new(format: &'static str, index_origin: i32) -> Self {
        Self {
            format,
            origin: index_origin as usize,
            steps: Vec::new(),
        }
    }

    pub fn enter(&mut self, step: Step) {
        self.steps.push(step);
    }

    pub fn leave(&mut self) {
        self.steps.pop();
    }

    /// The value of the member just entered.
    pub fn value_of(&self, member: Member) -> Result<Value, Refusal> {
        match member {
            Member::Value(value) => Ok(value),
            Member::Unknown(_) => Err(Refusal {
                grounds: Grounds::Unknown,
                ..self.refuse("a function or an unknown value")
            }),
        }
    }

    pub fn refuse(&self, what: &str) -> Refusal {
        let path: String = self.steps.iter().map(|step| self.spell(step)).collect();
        let place = match path.trim_start_matches('.') {
            "" => "the value".into(),
            path => quoted(path),
        };
        let message = format!("{place} is {what}, which {} cannot hold", self.format);
        Refusal::new(Grounds::Input, message)
    }

    fn spell(&self, step: &Step) -> String {
        let (mut rest, shape) = match step {
            Step::Member(name) => return format!(".{name}"),
            Step::Item(index, shape) => (*index, shape),
        };
        let mut indices = Vec::new();
        for length in shape.iter().rev() {
            indices.insert(0, (rest % length + self.origin).to_string());
            rest /= length;
        }
        format!("[{}]", indices.join(";"))
    }
}

impl Step {
    pub fn item(array: &Value, index: usize) -> Self {
        Self::Item(index, array.shape().into())
    }
}

/// Without system variables such as `⎕IO`, which are no data.
pub(crate) fn data_members(namespace: &Namespace) -> impl Iterator<Item = (Arc<str>, Member)> {
    (namespace.members()).filter(|(name, _)| !name.starts_with('⎕'))
}
