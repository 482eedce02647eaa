//! Roll and deal. The numbers are one draw of aplan's own, and are the same in every run.

use std::hash::{DefaultHasher, Hash, Hasher};

use aplan_array::{Data, Storage, Value};
use fastrand::Rng;
use foldhash::HashMap;

use super::functions::argument::integer;
use super::functions::build::reserve;
use super::functions::scalar::map_leaves;
use super::functions::{call, unconfirmed};
use crate::context::Context;
use crate::interpreter::Machine;
use crate::{Assumption, Failure, Outcome};

/// What choosing one number without repetition costs.
const DEAL_STEPS: u64 = 4;

#[derive(Clone, Default)]
pub(crate) struct Draws {
    /// A generator for each kind of argument, so that a new `?` in the code leaves the numbers of
    /// most others as they were.
    generators: HashMap<u64, Rng>,
    /// Whether the code has set a seed, which fixes the numbers that Dyalog gives.
    has_seed: bool,
    /// Whether results are compared with Dyalog's, so that no numbers of aplan's own will do.
    pub are_declined: bool,
}

impl Machine<'_> {
    /// `?`
    pub(super) fn draw(&mut self, left: Option<&Value>, right: &Value) -> Outcome {
        self.take_input(Assumption::Draw);
        self.changes += 1;
        let draws = match self.loader.as_mut().filter(|it| !it.draws.are_declined) {
            None => return Err(Failure::unknown("`?` is random")),
            Some(loader) if loader.draws.has_seed => {
                let reason = "`?` follows the seed in `⎕RL`, which only Dyalog's generator can do";
                return Err(Failure::unknown(reason));
            }
            Some(loader) => &mut loader.draws,
        };
        let mut hasher = DefaultHasher::new();
        let limit = right.first().as_int().filter(|&limit| limit <= 1 << 16);
        (left.is_some(), limit).hash(&mut hasher);
        let seed = hasher.finish();
        let rng = (draws.generators.entry(seed)).or_insert_with(|| Rng::with_seed(seed));
        call(left, right, &mut self.context, |context| match left {
            None => roll(right, rng, context),
            Some(left) => deal(left, right, rng, context),
        })
    }

    /// Assigns `⎕RL`. `link` is `None` if its value is not known.
    pub(crate) fn set_random_link(&mut self, link: Option<Value>) -> Outcome<()> {
        let is_random = |seed: &Value| seed.is_empty() || *seed == Value::Int(0);
        let seed = match &link {
            Some(link) if link.shape() == [2] && matches!(link.item(1), Value::Int(0..=2)) => {
                Some(link.first())
            }
            _ => link,
        };
        if let Some(loader) = &mut self.loader {
            loader.draws.has_seed |= !seed.as_ref().is_some_and(is_random);
        }
        match seed {
            Some(Value::Int(seed)) if seed > 0 && seed < i32::MAX => Ok(()),
            Some(seed) if is_random(&seed) => Ok(()),
            _ if self.is_tolerant() => Ok(()),
            _ => Err(unconfirmed("this value of `⎕RL`")),
        }
    }
}

fn roll(limits: &Value, rng: &mut Rng, context: &mut Context) -> Outcome {
    let rng = std::cell::RefCell::new(rng);
    let one = |limit: &Value, context: &mut Context| match count(limit, context)? {
        0 if context.decimal() => Err(unconfirmed("`?0` under `⎕FR←1287`")),
        0 => Ok(rng.borrow_mut().f64().max(f64::MIN_POSITIVE).into()),
        limit => Ok(index(rng.borrow_mut().u64(..limit), context)),
    };
    match limits.is_empty() && limits.storage() == Storage::Char {
        true => Ok(Value::new(limits.shape(), Data::Int(Vec::new()))),
        false => map_leaves(&one, limits, context),
    }
}

fn deal(wanted: &Value, limit: &Value, rng: &mut Rng, context: &mut Context) -> Outcome {
    if [wanted, limit]
        .iter()
        .any(|it| it.len() != 1 || it.rank() > 1)
    {
        return Err(unconfirmed("dyadic `?` of more than one number"));
    }
    let (wanted, limit) = (
        count(&wanted.first(), context)?,
        count(&limit.first(), context)?,
    );
    if wanted > limit {
        return Err(Failure::domain(format!("cannot deal {wanted} of {limit}")));
    }
    reserve(&[wanted as usize], context)?;
    context.budget.spend(wanted * DEAL_STEPS)?;
    // This shuffles the start of `⍳limit`, and stores only the items that have moved.
    let mut moved = HashMap::default();
    let dealt = (0..wanted).map(|place| {
        let (chosen, own) = (rng.u64(place..limit), moved.remove(&place).unwrap_or(place));
        match chosen == place {
            true => index(own, context),
            false => index(moved.insert(chosen, own).unwrap_or(chosen), context),
        }
    });
    Ok(Value::vector(dealt.collect()))
}

fn count(item: &Value, context: &mut Context) -> Outcome<u64> {
    u64::try_from(integer(item, context)?)
        .map_err(|_| Failure::domain("`?` takes no negative number"))
}

fn index(offset: u64, context: &mut Context) -> Value {
    (offset as f64 + f64::from(context.io())).into()
}
