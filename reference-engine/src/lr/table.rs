//! Action and goto tables.

use super::{Automaton, Claim, Item, Method, Preference, StateId, resolve};
use crate::LimitExceeded;
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId, TerminalSet};

/// An entry of the action table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    /// Read the token and push this state.
    Shift(StateId),
    /// The input is a sentence.
    Accept,
    /// Replace the production's right side by its left.
    Reduce(ProductionId),
}

/// A cell with several actions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The row.
    pub state: StateId,
    /// The column.
    pub terminal: TerminalId,
    /// As [`Table::actions`] gives them.
    pub actions: Vec<Action>,
}

/// The action and goto tables. A cell is a set of actions: a conflict is no error.
///
/// Declared priorities are applied as in Bison. A state that they cut off keeps its row.
///
/// ```
/// use reference_engine::grammar::Grammar;
/// use reference_engine::lr::{Method, Preference, Table};
///
/// let grammar = Grammar::parse("S -> if S | if S else S | x")?;
/// let table = Table::new(&grammar, Method::Lalr)?;
/// let conflicts: Vec<_> = table.conflicts().map(|cell| grammar.name(cell.terminal)).collect();
/// assert_eq!(conflicts, ["else"]);
/// assert_eq!(table.prefer(&grammar, Preference::Shift).conflicts().count(), 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table {
    automaton: Automaton,
    preference: Option<Preference>,
    end_marker: TerminalId,
    rows: Vec<Row>,
}

/// Shifts and gotos are read from the automaton, so a row holds only what it adds to that.
#[derive(Clone, Debug)]
struct Row {
    accepts: bool,
    /// Before any conflict is resolved.
    reductions: Vec<(ProductionId, TerminalSet)>,
    /// What remains in each cell that several actions claimed, by terminal.
    contested: Vec<(TerminalId, Vec<Action>)>,
}

impl Table {
    /// Builds the automaton and its tables.
    ///
    /// # Errors
    ///
    /// As [`Automaton::new`].
    pub fn new(grammar: &Grammar, method: Method) -> Result<Self, LimitExceeded> {
        let automaton = Automaton::new(grammar, method)?;
        let mut every = grammar.terminal_set();
        grammar.terminals().for_each(|terminal| _ = every.insert(terminal));
        let reduction = |(production, lookaheads): &(ProductionId, TerminalSet)| {
            let on = match method {
                Method::Lr0 => &every,
                Method::Slr => automaton.sets().follow(grammar.left(*production)),
                Method::Lalr | Method::Lr1 => lookaheads,
            };
            (*production, on.clone())
        };
        let row = |state| Row {
            accepts: automaton.kernel(state).iter().any(|item| item.0.accepts(grammar)),
            reductions: automaton.complete(state).iter().map(reduction).collect(),
            contested: Vec::new(),
        };
        let rows = automaton.states().map(row).collect();
        let end_marker = grammar.end_marker();
        Ok(Self { automaton, preference: None, end_marker, rows }.settled(grammar))
    }

    /// The same table with every remaining conflict decided.
    pub fn prefer(self, grammar: &Grammar, preference: Preference) -> Self {
        Self { preference: Some(preference), ..self }.settled(grammar)
    }

    fn settled(mut self, grammar: &Grammar) -> Self {
        for state in self.automaton.states() {
            let cell = |terminal| {
                let claims = self.claims(grammar, state, terminal).into_iter();
                let standing = claims.filter(|claim| claim.overruled.is_none());
                let mut actions: Vec<_> =
                    standing.filter_map(|claim| self.action(grammar, state, claim.item)).collect();
                actions.sort_unstable();
                actions.dedup();
                (terminal, actions)
            };
            let contested = self.contested(grammar, state).iter().map(cell).collect();
            self.rows[state.index()].contested = contested;
        }
        self
    }

    fn contested(&self, grammar: &Grammar, state: StateId) -> TerminalSet {
        let row = &self.rows[state.index()];
        let mut contested = grammar.terminal_set();
        let Some(((_, first), others)) = row.reductions.split_first() else { return contested };
        let mut claimed = first.clone();
        let shifted = self.automaton.transitions(state).iter().filter_map(|to| to.0.terminal());
        let reduced = others.iter().flat_map(|reduction| reduction.1.iter());
        for terminal in shifted.chain(row.accepts.then_some(self.end_marker)).chain(reduced) {
            if !claimed.insert(terminal) {
                contested.insert(terminal);
            }
        }
        contested
    }

    fn action(&self, grammar: &Grammar, state: StateId, item: Item) -> Option<Action> {
        match item.next(grammar) {
            _ if item.accepts(grammar) => Some(Action::Accept),
            Some(symbol) => self.automaton.successor(state, symbol).map(Action::Shift),
            None => Some(Action::Reduce(item.production())),
        }
    }

    /// The states, their items and their transitions.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// One cell: the shift or accept first, then the reductions in order. Empty for an error.
    pub fn actions(&self, state: StateId, terminal: TerminalId) -> Vec<Action> {
        let row = &self.rows[state.index()];
        if let Ok(place) = row.contested.binary_search_by_key(&terminal, |cell| cell.0) {
            return row.contested[place].1.clone();
        }
        let reduction = row.reductions.iter().find(|reduction| reduction.1.contains(terminal));
        let only = (reduction.map(|reduction| Action::Reduce(reduction.0)))
            .or_else(|| self.automaton.successor(state, terminal).map(Action::Shift))
            .or((row.accepts && terminal == self.end_marker).then_some(Action::Accept));
        only.into_iter().collect()
    }

    /// One cell of the goto table.
    pub fn goto(&self, state: StateId, nonterminal: NonterminalId) -> Option<StateId> {
        self.automaton.successor(state, nonterminal)
    }

    /// The cells that still hold several actions, row by row.
    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> + '_ {
        self.automaton.states().zip(&self.rows).flat_map(|(state, row)| {
            let open = row.contested.iter().filter(|cell| cell.1.len() > 1);
            open.map(move |cell| Conflict { state, terminal: cell.0, actions: cell.1.clone() })
        })
    }

    /// The reason for a cell: each item that calls for an action there, and what overruled it.
    pub fn claims(&self, grammar: &Grammar, state: StateId, terminal: TerminalId) -> Vec<Claim> {
        let shifted = self.automaton.successor(state, terminal).into_iter();
        let shifting = shifted.flat_map(|target| self.automaton.kernel(target).iter());
        let accepting = (self.automaton.kernel(state).iter().map(|item| item.0))
            .filter(|item| item.accepts(grammar) && terminal == self.end_marker);
        let reducing = (self.rows[state.index()].reductions.iter())
            .filter(|reduction| reduction.1.contains(terminal))
            .filter_map(|&(id, _)| Item::new(grammar, id, grammar.right(id).len()));
        let items = shifting.filter_map(|item| item.0.retreated()).chain(accepting).chain(reducing);
        resolve(grammar, terminal, items, self.preference)
    }
}
