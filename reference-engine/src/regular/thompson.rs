//! Thompson's construction step by step, and whether an automaton was built by it.
//!
//! Books differ in their ε-moves, but in each the symbols of the regex and the moves on symbols
//! correspond one to one, and follow each other alike. That is, all variants have the same
//! position automaton (Glushkov's), which is what the check compares.

use std::collections::{BTreeMap, BTreeSet};

use super::limits::{Budget, within};
use super::regex::{Node, Repeat};
use super::{Automaton, CharSet, Regex};
use crate::LimitExceeded;

/// Moves on symbols in an automaton whose structure is checked.
const MOST_POSITIONS: usize = 500;
/// A class with more members is not expected to be drawn as a union.
const MOST_SPELLED_MEMBERS: usize = 10;

/// The construction for one regex. Its automaton is that of [`Automaton::from_regex`].
///
/// ```
/// use reference_engine::regular::{Automaton, Construct, Syntax, Thompson};
///
/// let regex = Syntax::default().parse("a|b")?;
/// let thompson = Thompson::new(&regex);
/// let last = thompson.fragments().last().unwrap();
/// assert_eq!((last.construct, last.start, last.end), (Construct::Union, 0, 5));
///
/// let nfa = Automaton::from_regex(&regex);
/// assert_eq!(thompson.departure(&nfa)?, None);
/// assert!(thompson.departure(&nfa.minimize()?)?.is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Thompson {
    regex: Regex,
    fragments: Vec<Fragment>,
}

/// One step: the part of the automaton for a part of the regex.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fragment {
    /// The part of the regex.
    pub regex: Regex,
    /// The rule that builds it from the fragments of its own parts.
    pub construct: Construct,
    /// The state where it is entered.
    pub start: usize,
    /// The state where it is left.
    pub end: usize,
}

/// A rule of the construction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construct {
    /// One move, on a symbol, a class or ε.
    Move,
    /// The end of each part is the start of the next.
    Concatenation,
    /// ε-moves into each part and out of each.
    Union,
    /// ε-moves into the part, out of it, back to its start and past it.
    Star,
    /// As a star, with no way past.
    Plus,
    /// As a star, with no way back.
    Optional,
}

/// Why an automaton is not Thompson's, in any book's variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Departure {
    /// A move on a symbol leads to this state, which is also the start or the target of another.
    SharedTarget(usize),
    /// This state has a move on a symbol and another move, and no one state joins the ends.
    SharedSource(usize),
    /// There is not one move on a symbol for each symbol of the regex.
    #[non_exhaustive]
    SymbolMoves {
        /// The symbols of the regex.
        expected: usize,
        /// The moves on symbols.
        found: usize,
    },
    /// The moves on symbols do not follow each other as the symbols of the regex do.
    Wiring,
}

impl Thompson {
    /// Carries out the construction.
    pub fn new(regex: &Regex) -> Self {
        let mut fragments = Vec::new();
        Automaton::new(1).build(regex, 0, &mut |part, start, end| {
            fragments.push(Fragment {
                regex: part.clone(),
                construct: construct(part),
                start,
                end,
            });
        });
        Self { regex: regex.clone(), fragments }
    }

    /// The steps from left to right, each after those of its parts.
    pub fn fragments(&self) -> &[Fragment] {
        &self.fragments
    }

    /// `None` if the automaton is Thompson's for the regex, and so has its language. States may be
    /// merged or joined by ε-moves, unions nested in any way, final states several, `r+` built as
    /// `r r*`, and a small class as a union. Fails if the automaton is too large.
    pub fn departure(&self, automaton: &Automaton) -> Result<Option<Departure>, LimitExceeded> {
        let moves = symbol_moves(automaton);
        if let Some(shortcut) = shortcut(automaton, &moves) {
            return Ok(Some(shortcut));
        }
        let (theirs, mut budget) = (Positions::new(automaton)?, Budget::default());
        let mut counts = Vec::new();
        for spelling in Spelling::ALL {
            let Ok(regex) = spelling.apply(&self.regex) else { continue };
            let model = Automaton::from_regex(&regex);
            counts.push(symbol_moves(&model).len());
            if counts.last() == Some(&moves.len())
                && Positions::new(&model)?.matches(&theirs, &mut Vec::new(), &mut budget)?
            {
                return Ok(None);
            }
        }
        Ok(Some(match counts.first() {
            Some(&expected) if !counts.contains(&moves.len()) => {
                Departure::SymbolMoves { expected, found: moves.len() }
            }
            _ => Departure::Wiring,
        }))
    }
}

fn construct(regex: &Regex) -> Construct {
    match regex.node() {
        Node::Sequence(parts) if !parts.is_empty() => Construct::Concatenation,
        Node::Set(_) | Node::Sequence(_) => Construct::Move,
        Node::Union(_) => Construct::Union,
        Node::Repeat(_, Repeat::Star) => Construct::Star,
        Node::Repeat(_, Repeat::Plus) => Construct::Plus,
        Node::Repeat(_, Repeat::Optional) => Construct::Optional,
    }
}

/// Which abbreviations are written out before the construction.
#[derive(Clone, Copy)]
struct Spelling {
    plus: bool,
    classes: bool,
}

impl Spelling {
    const ALL: [Self; 4] = [
        Self { plus: false, classes: false },
        Self { plus: true, classes: false },
        Self { plus: false, classes: true },
        Self { plus: true, classes: true },
    ];

    fn apply(self, regex: &Regex) -> Result<Regex, LimitExceeded> {
        let all =
            |parts: &[Regex]| parts.iter().map(|part| self.apply(part)).collect::<Result<_, _>>();
        match regex.node() {
            Node::Set(set) => {
                let members = set.chars().take(MOST_SPELLED_MEMBERS + 1);
                let members: Vec<_> = members.map(Regex::set).collect();
                match self.classes && (2..=MOST_SPELLED_MEMBERS).contains(&members.len()) {
                    true => Regex::union(members),
                    false => Ok(regex.clone()),
                }
            }
            Node::Sequence(parts) => Regex::sequence(all(parts)?),
            Node::Union(parts) => Regex::union(all(parts)?),
            Node::Repeat(body, Repeat::Plus) if self.plus => {
                let body = self.apply(body)?;
                Regex::sequence(vec![body.clone(), body.repeat(Repeat::Star)?])
            }
            Node::Repeat(body, repeat) => self.apply(body)?.repeat(*repeat),
        }
    }
}

/// All the moves on symbols from one state to another.
struct SymbolMove {
    from: usize,
    on: CharSet,
    target: usize,
}

fn symbol_moves(automaton: &Automaton) -> Vec<SymbolMove> {
    let mut labels: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for from in 0..automaton.states() {
        for step in automaton.moves(from).iter().filter(|step| step.on.is_some()) {
            labels.entry((from, step.target)).or_default().extend(&step.on);
        }
    }
    let joined = labels.into_iter().map(|((from, target), sets)| SymbolMove {
        from,
        on: sets.into_iter().collect(),
        target,
    });
    joined.collect()
}

/// Each symbol has a state of its own to end in. It has one to start from too, but for Appel's
/// variant, where the branches of a union leave one state and there is one final state.
fn shortcut(automaton: &Automaton, moves: &[SymbolMove]) -> Option<Departure> {
    let (mut entries, mut exits) = (vec![0; automaton.states()], vec![0; automaton.states()]);
    automaton.starts().iter().for_each(|&start| entries[start] += 1);
    for (from, exits) in exits.iter_mut().enumerate() {
        let steps = automaton.moves(from).iter();
        for (target, _) in
            steps.map(|step| (step.target, step.on.is_some())).collect::<BTreeSet<_>>()
        {
            entries[target] += 1;
            *exits += 1;
        }
    }
    let finals = (0..automaton.states()).filter(|&state| automaton.is_final(state)).count();
    let shared_target = moves.iter().find(|step| entries[step.target] > 1);
    let shared_source = moves.iter().find(|step| exits[step.from] > 1 && finals > 1);
    (shared_target.map(|step| Departure::SharedTarget(step.target)))
        .or(shared_source.map(|step| Departure::SharedSource(step.from)))
}

/// The position automaton: the start, and then a position for each move on a symbol.
struct Positions(Vec<Position>);

struct Position {
    on: Option<CharSet>,
    is_final: bool,
    /// For each position, whether it can come next.
    next: Vec<bool>,
}

impl Positions {
    fn new(automaton: &Automaton) -> Result<Self, LimitExceeded> {
        let moves = symbol_moves(automaton);
        within(moves.len(), MOST_POSITIONS, "moves on symbols")?;
        let position = |on, states: &[usize]| {
            let closure = automaton.closure(states.iter().copied());
            let next = moves.iter().map(|step| closure.binary_search(&step.from).is_ok());
            let is_final = closure.iter().any(|&state| automaton.is_final(state));
            Position { on, is_final, next: [false].into_iter().chain(next).collect() }
        };
        let others = moves.iter().map(|step| position(Some(step.on.clone()), &[step.target]));
        Ok(Self([position(None, automaton.starts())].into_iter().chain(others).collect()))
    }

    /// Whether `partners`, which pairs our first positions with theirs, extends to all.
    fn matches(
        &self,
        other: &Self,
        partners: &mut Vec<usize>,
        budget: &mut Budget,
    ) -> Result<bool, LimitExceeded> {
        let at = partners.len();
        let Some(ours) = self.0.get(at) else { return Ok(true) };
        for (partner, theirs) in other.0.iter().enumerate() {
            budget.spend(1)?;
            if (&ours.on, ours.is_final) != (&theirs.on, theirs.is_final)
                || partners.contains(&partner)
            {
                continue;
            }
            partners.push(partner);
            let fits = partners.iter().enumerate().all(|(earlier, &its)| {
                ours.next[earlier] == theirs.next[its]
                    && self.0[earlier].next[at] == other.0[its].next[partner]
            });
            if fits && self.matches(other, partners, budget)? {
                return Ok(true);
            }
            partners.pop();
        }
        Ok(false)
    }
}
