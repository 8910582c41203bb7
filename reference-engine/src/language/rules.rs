//! A grammar that can be changed, for rewriting.

use std::collections::BTreeSet;

use crate::LimitExceeded;
use crate::grammar::draft::{Draft, DraftRule, primed};
use crate::grammar::{Grammar, NonterminalId, Options, Symbol};

const MOST_SYMBOLS: usize = 20_000;

pub(super) type Right = Vec<Symbol>;

/// Terminals keep the ids that they have in the original, and so do its nonterminals.
#[derive(Clone)]
pub(super) struct Rules<'a> {
    original: &'a Grammar,
    names: Vec<String>,
    alternatives: Vec<Vec<Right>>,
    /// The nonterminals as they will be written: a new one comes right after its origin.
    pub(super) order: Vec<NonterminalId>,
    pub(super) start: NonterminalId,
}

impl<'a> Rules<'a> {
    pub(super) fn new(original: &'a Grammar) -> Self {
        let rights = |left| {
            original.alternatives(left).iter().map(|&id| original.right(id).to_vec()).collect()
        };
        Self {
            original,
            names: original.nonterminals().map(|id| original.name(id).to_owned()).collect(),
            alternatives: original.nonterminals().map(rights).collect(),
            order: original.nonterminals().collect(),
            start: original.start(),
        }
    }

    /// The productions that are in some sentence, without priorities, or `None` if there are none.
    pub(super) fn useful(grammar: &Grammar) -> Option<Grammar> {
        let mut rules = Rules::new(grammar);
        rules.trim();
        (!rules.of(rules.start).is_empty()).then(|| rules.finish())
    }

    pub(super) fn without_markers(mut self) -> Self {
        let markers = [Some(self.original.end_marker()), self.original.start_marker()];
        for right in &mut self.alternatives[self.start.index()] {
            right.retain(|symbol| !markers.iter().flatten().any(|&id| *symbol == id.into()));
        }
        self
    }

    pub(super) fn of(&self, left: NonterminalId) -> &[Right] {
        &self.alternatives[left.index()]
    }

    /// Replaces a nonterminal's alternatives. Of equal ones, the first is kept.
    pub(super) fn set(&mut self, left: NonterminalId, mut rights: Vec<Right>) {
        let mut seen = BTreeSet::new();
        rights.retain(|right| seen.insert(right.clone()));
        self.alternatives[left.index()] = rights;
    }

    /// A new nonterminal, named after `origin`.
    pub(super) fn add(&mut self, origin: NonterminalId) -> NonterminalId {
        self.add_named(primed(&self.names[origin.index()], |name| self.is_taken(name)), origin)
    }

    /// A new nonterminal such as `E1` or `<sum2>`, to be written after `before`.
    pub(super) fn add_numbered(&mut self, stem: &str, before: NonterminalId) -> NonterminalId {
        let (stem, closing) = stem.strip_suffix('>').map_or((stem, ""), |stem| (stem, ">"));
        let stem = stem.trim_end_matches(|last: char| last == '\'' || last.is_ascii_digit());
        // Going on from the numbers in use keeps this quick where thousands are added.
        let used = self.names[self.original.nonterminals().len()..].iter();
        let first = 1 + used.filter(|name| name.starts_with(stem) && !name.contains('\'')).count();
        let mut names = (first..).map(|number| format!("{stem}{number}{closing}"));
        let name = names.find(|name| !self.is_taken(name)).expect("the numbers never end");
        self.add_named(name, before)
    }

    fn is_taken(&self, name: &str) -> bool {
        self.original.symbol(name).is_some() || self.names.iter().any(|taken| taken == name)
    }

    fn add_named(&mut self, name: String, origin: NonterminalId) -> NonterminalId {
        let added = NonterminalId::new(self.names.len());
        self.names.push(name);
        self.alternatives.push(Vec::new());
        let place = self.order.iter().position(|&id| id == origin).map_or(0, |at| at + 1);
        self.order.insert(place, added);
        added
    }

    /// The alternatives of `left`, with each leading `leader` replaced by its own in every way.
    pub(super) fn expand(
        &mut self,
        left: NonterminalId,
        leader: NonterminalId,
    ) -> Result<(), LimitExceeded> {
        let (mut rights, mut size) = (Vec::new(), self.size());
        for right in self.of(left) {
            let Some(rest) = right.strip_prefix(&[leader.into()]) else {
                rights.push(right.clone());
                continue;
            };
            for head in self.of(leader) {
                size += 1 + head.len() + rest.len();
                Self::check(size)?;
                rights.push([head, rest].concat());
            }
        }
        self.set(left, rights);
        Ok(())
    }

    /// Writes out each nonterminal that only names one string of symbols, and drops what adds
    /// nothing: `A -> A`, repeated alternatives, and rules that are in no sentence.
    pub(super) fn simplify(&mut self) {
        self.trim();
        for name in self.order.clone() {
            let rights = self.of(name).iter().filter(|right| **right != [name.into()]);
            self.set(name, rights.cloned().collect());
            let [right] = self.of(name) else { continue };
            let right = right.clone();
            if name == self.start {
                self.start = match right[..] {
                    [Symbol::Nonterminal(inner)] => inner,
                    _ => continue,
                };
            }
            let uses = self.alternatives.iter().flatten().flatten();
            let growth = uses.filter(|&&symbol| symbol == name.into()).count() * right.len();
            if Self::check(self.size() + growth).is_err() {
                return;
            }
            for own in self.alternatives.iter_mut().flatten() {
                let written_out =
                    |symbol| if symbol == name.into() { right.clone() } else { vec![symbol] };
                *own = own.iter().copied().flat_map(written_out).collect();
            }
        }
    }

    pub(super) fn size(&self) -> usize {
        self.alternatives.iter().flatten().map(|right| 1 + right.len()).sum()
    }

    pub(super) fn check(size: usize) -> Result<(), LimitExceeded> {
        match size > MOST_SYMBOLS {
            true => Err(LimitExceeded::new(MOST_SYMBOLS, "symbols in the rewritten grammar")),
            false => Ok(()),
        }
    }

    /// The nonterminals that `from` leads to, itself first, where `next` tells which symbols of a
    /// right side to follow.
    pub(super) fn reach(
        &self,
        from: NonterminalId,
        next: impl Fn(&[Symbol]) -> &[Symbol],
    ) -> Vec<NonterminalId> {
        let (mut reached, mut seen) = (vec![from], BTreeSet::from([from]));
        let mut done = 0;
        while let Some(&left) = reached.get(done) {
            let symbols = self.of(left).iter().flat_map(|right| next(right));
            reached.extend(symbols.filter_map(|s| s.nonterminal()).filter(|&id| seen.insert(id)));
            done += 1;
        }
        reached
    }

    /// Drops whatever is in no sentence.
    pub(super) fn trim(&mut self) {
        let mut productive = vec![false; self.names.len()];
        let ends = |right: &Right, productive: &[bool]| {
            right.iter().filter_map(|s| s.nonterminal()).all(|inner| productive[inner.index()])
        };
        while let Some(found) = (self.order.iter()).find(|&&id| {
            !productive[id.index()] && self.of(id).iter().any(|right| ends(right, &productive))
        }) {
            productive[found.index()] = true;
        }
        for rights in &mut self.alternatives {
            rights.retain(|right| ends(right, &productive));
        }
        let reached = self.reach(self.start, |right| right);
        self.order.retain(|id| reached.contains(id));
    }

    /// The reachable rules with nonterminals numbered as they are met. Grammars with equal outlines
    /// are the same but for names and order.
    pub(super) fn outline(&self) -> Vec<Vec<Vec<Result<&str, usize>>>> {
        let mut met = vec![self.start];
        let mut outline = Vec::new();
        while let Some(&left) = met.get(outline.len()) {
            let spell = |right: &Right, met: &[NonterminalId]| -> Vec<_> {
                let number = |inner| met.iter().position(|&id| id == inner).unwrap_or(usize::MAX);
                let spell = |&symbol| match symbol {
                    Symbol::Terminal(_) => Ok(self.original.name(symbol)),
                    Symbol::Nonterminal(inner) => Err(number(inner)),
                };
                right.iter().map(spell).collect()
            };
            let mut rights: Vec<_> = self.of(left).iter().collect();
            rights.sort_by_cached_key(|right| spell(right, &met));
            for inner in rights.iter().copied().flatten().filter_map(|s| s.nonterminal()) {
                if !met.contains(&inner) {
                    met.push(inner);
                }
            }
            outline.push(rights.iter().map(|right| spell(right, &met)).collect());
        }
        outline
    }

    /// Every nonterminal in `order` must have an alternative.
    pub(super) fn finish(&self) -> Grammar {
        let name = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(_) => self.original.name(symbol).to_owned(),
            Symbol::Nonterminal(inner) => self.names[inner.index()].clone(),
        };
        let mut draft = Draft::default();
        let others = self.order.iter().filter(|&&id| id != self.start);
        for &left in [&self.start].into_iter().chain(others) {
            draft.rules.extend(self.of(left).iter().map(|right| DraftRule {
                left: name(&left.into()),
                right: right.iter().map(name).collect(),
                ..DraftRule::default()
            }));
        }
        let options = Options::default()
            .end_marker(self.original.name(self.original.end_marker()))
            .augment(self.original.is_augmented());
        draft.finish(&options).expect("the start symbol has a rule, and markers stay in the goal")
    }

    /// Whether the nonterminal's one production must stay the only one, since it holds the markers.
    pub(super) fn is_goal(&self, left: NonterminalId) -> bool {
        left == self.start && self.original.spells_end_marker()
    }

    /// The id that a nonterminal of [`finish`](Self::finish) has here.
    pub(super) fn named(&self, name: &str) -> Option<NonterminalId> {
        self.names.iter().position(|own| own == name).map(NonterminalId::new)
    }
}
