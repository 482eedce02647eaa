//! Where a namespace lies in the tree of folders and scripts, before a move and after it.

use aplan_semantics::{Folder, Resolver, Symbol};

/// A namespace or a name, by the way to it from the top of its linked folder. Unlike a [`Symbol`],
/// it may lie in a folder that does not exist yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Position {
    top: Symbol,
    /// How many times `##` leads beyond `top`. There are then no `names`.
    above: usize,
    names: Vec<String>,
}

impl Position {
    pub fn of_folder(folder: &Folder) -> Self {
        Self::below(folder.top(), &folder.symbol())
    }

    /// `None` for what is in no folder, such as a name that code assigns in `#`.
    pub fn of(symbol: &Symbol, resolver: &Resolver) -> Option<Self> {
        let mut holders = symbol.self_and_holders();
        let folder = holders.find_map(|it| resolver.folder(&resolver.shared_if_folder(&it)))?;
        Some(Self::below(folder.top(), symbol))
    }

    fn below(top: Symbol, symbol: &Symbol) -> Self {
        let names = symbol.path()[top.path().len()..].split('/').skip(1);
        Self {
            names: names.map(Into::into).collect(),
            above: 0,
            top,
        }
    }

    pub fn symbol(&self) -> Option<Symbol> {
        let descend = || (self.names.iter()).fold(self.top.clone(), |it, name| it.member(name));
        (self.above == 0).then(descend)
    }

    pub fn member(mut self, name: &str) -> Self {
        self.names.push(name.into());
        self
    }

    pub fn up(mut self, levels: usize) -> Self {
        let within = levels.min(self.names.len());
        self.names.truncate(self.names.len() - within);
        self.above += levels - within;
        self
    }

    /// How many times `##` leads from here to `outer`. `None` if it never does.
    pub fn levels_below(&self, outer: &Self) -> Option<usize> {
        let levels =
            (self.names.len() + outer.above).checked_sub(outer.names.len() + self.above)?;
        (self.clone().up(levels) == *outer).then_some(levels)
    }

    /// Where this lies once `from` has moved to `to`. `None` if it is not inside `from`.
    pub fn moved(&self, from: &Self, to: &Self) -> Option<Self> {
        self.levels_below(from)?;
        let rest = self.names[from.names.len()..].iter();
        Some(rest.fold(to.clone(), |it, name| it.member(name)))
    }

    /// The steps from here to `target`, such as `##` and `Utils`, and the outermost namespace on the
    /// way. `None` if no path leads there.
    pub fn path_to(&self, target: &Self) -> Option<(Vec<String>, Self)> {
        let (ups, turn) = (0..=self.names.len() + target.above)
            .map(|levels| (levels, self.clone().up(levels)))
            .find(|(_, outer)| target.levels_below(outer).is_some())?;
        let down = target.names[turn.names.len()..].iter().cloned();
        Some((
            std::iter::repeat_n("##".into(), ups).chain(down).collect(),
            turn,
        ))
    }
}
