//! Context-free grammars and their notations.

pub(crate) mod draft;
mod ebnf;
mod error;
pub(crate) mod ids;
mod options;
mod signs;
mod text;
mod words;
mod yacc;

#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

pub use ebnf::Group;
pub use error::GrammarError;
pub use ids::{NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
pub use options::Options;

/// How operators of one priority group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Associativity {
    /// `%left`
    Left,
    /// `%right`
    Right,
    /// `%nonassoc`: two in a row are an error.
    NonAssociative,
    /// `%precedence`: a priority only.
    Unspecified,
}

/// A declared priority and associativity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Priority {
    /// Later declarations have higher levels and bind tighter.
    pub level: usize,
    /// What happens between operators of this level.
    pub associativity: Associativity,
}

#[derive(Clone, Debug)]
struct Production {
    left: NonterminalId,
    right: Vec<Symbol>,
    priority: Option<Priority>,
}

/// A context-free grammar.
///
/// The iterators give what was written. A start production that was added for LR parsing, and its
/// left side, are reached through [`goal`](Self::goal) alone. That left side has the index after
/// the last written nonterminal.
#[derive(Clone, Debug)]
pub struct Grammar {
    terminal_names: Vec<String>,
    nonterminal_names: Vec<String>,
    by_name: FxHashMap<String, Symbol>,
    /// Entry 0 is the added start production, whether or not it is in use.
    productions: Vec<Production>,
    alternatives: Vec<Vec<ProductionId>>,
    priorities: Vec<Option<Priority>>,
    start: NonterminalId,
    goal: ProductionId,
    start_marker: Option<TerminalId>,
    groups: Vec<Option<Group>>,
}

impl Grammar {
    /// Reads a grammar in textbook notation, with the default [`Options`].
    ///
    /// ```
    /// use reference_engine::grammar::Grammar;
    ///
    /// let grammar = Grammar::parse("E -> E+T | T\nT -> id")?;
    /// assert_eq!(grammar.productions().len(), 3);
    /// assert_eq!(grammar.name(grammar.left(grammar.goal())), "E'");
    /// # Ok::<(), reference_engine::grammar::GrammarError>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self, GrammarError> {
        Self::parse_with(text, &Options::default())
    }

    /// Reads a grammar in textbook notation.
    ///
    /// Arrows are `->`, `→` or `::=`, and `|` separates alternatives. `<angle names>` and quoted
    /// symbols are whole symbols. `%left`, `%right`, `%nonassoc` and `%prec` are as in yacc. A word
    /// such as `E+T` or `aABb` is split where the split is certain, and is an error where it is not.
    pub fn parse_with(text: &str, options: &Options) -> Result<Self, GrammarError> {
        text::read(text, options)?.finish(options)
    }

    /// Builds a grammar from productions that are already split into names: each a left side and a
    /// right side. An error's line is the number of the production.
    ///
    /// ```
    /// use reference_engine::grammar::{Grammar, Options};
    ///
    /// let productions = [("S".to_owned(), vec!["aS".to_owned()])];
    /// assert!(Grammar::from_names(productions, &Options::default())?.symbol("aS").is_some());
    /// # Ok::<(), reference_engine::grammar::GrammarError>(())
    /// ```
    pub fn from_names(
        productions: impl IntoIterator<Item = (String, Vec<String>)>,
        options: &Options,
    ) -> Result<Self, GrammarError> {
        let rule =
            |(line, (left, right))| draft::DraftRule { line, left, right, priority_of: None };
        let rules = (1..).zip(productions).map(rule).collect();
        draft::Draft { rules, ..draft::Draft::default() }.finish(options)
    }

    /// The same productions, with nothing declared by `%left`, `%right` or `%nonassoc`.
    pub fn without_priorities(&self) -> Self {
        let mut plain = self.clone();
        plain.priorities.fill(None);
        plain.productions.iter_mut().for_each(|production| production.priority = None);
        plain
    }

    /// All terminals, with the end marker last.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = TerminalId> + Clone + use<> {
        (0..self.terminal_names.len()).map(TerminalId::new)
    }

    /// The written nonterminals.
    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = NonterminalId> + Clone + use<> {
        (0..self.nonterminal_names.len() - 1).map(NonterminalId::new)
    }

    /// The written productions, from number 1.
    pub fn productions(&self) -> impl ExactSizeIterator<Item = ProductionId> + Clone + use<> {
        (1..self.productions.len()).map(ProductionId::new)
    }

    /// The production with this number. There is a number 0 only if a start production was added.
    pub fn production(&self, number: usize) -> Option<ProductionId> {
        let exists = number < self.productions.len() && (number > 0 || self.is_augmented());
        exists.then(|| ProductionId::new(number))
    }

    /// The productions of one nonterminal.
    pub fn alternatives(&self, nonterminal: NonterminalId) -> &[ProductionId] {
        &self.alternatives[nonterminal.index()]
    }

    /// A production's left side.
    pub fn left(&self, production: ProductionId) -> NonterminalId {
        self.productions[production.index()].left
    }

    /// A production's right side, empty for ε.
    pub fn right(&self, production: ProductionId) -> &[Symbol] {
        &self.productions[production.index()].right
    }

    /// The start symbol, as written.
    pub fn start(&self) -> NonterminalId {
        self.start
    }

    /// The production whose completion an LR parser accepts: the added one or the grammar's own.
    pub fn goal(&self) -> ProductionId {
        self.goal
    }

    /// Whether the goal is an added start production.
    pub fn is_augmented(&self) -> bool {
        self.goal.index() == 0
    }

    /// The terminal that follows every input.
    pub fn end_marker(&self) -> TerminalId {
        TerminalId::new(self.terminal_names.len() - 1)
    }

    /// Whether the goal ends in the end marker, as `S -> E $` does.
    pub fn spells_end_marker(&self) -> bool {
        self.right(self.goal).last() == Some(&self.end_marker().into())
    }

    /// The marker that opens a goal such as `S -> |- E -|`.
    pub fn start_marker(&self) -> Option<TerminalId> {
        self.start_marker
    }

    /// A symbol's name, without the quotes that it may have been written in.
    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.terminal_names[terminal.index()],
            Symbol::Nonterminal(nonterminal) => &self.nonterminal_names[nonterminal.index()],
        }
    }

    /// The written symbol, or the end marker, with exactly this name.
    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        self.by_name.get(name).copied()
    }

    /// The EBNF brackets that a nonterminal stands for, or `None` if it was written.
    pub fn group(&self, nonterminal: NonterminalId) -> Option<Group> {
        self.groups[nonterminal.index()]
    }

    /// An empty set of this grammar's terminals.
    pub fn terminal_set(&self) -> TerminalSet {
        TerminalSet::new(self.terminal_names.len())
    }

    /// What `%left`, `%right` or `%nonassoc` declared for a terminal.
    pub fn priority(&self, terminal: TerminalId) -> Option<Priority> {
        self.priorities[terminal.index()]
    }

    /// A production's priority: that of its `%prec` symbol, or else of its last terminal.
    pub fn production_priority(&self, production: ProductionId) -> Option<Priority> {
        self.productions[production.index()].priority
    }

    /// For each nonterminal by index, whether the start symbol derives a form that holds it.
    pub fn reachable(&self) -> Vec<bool> {
        let mut reached = vec![false; self.nonterminal_names.len()];
        let mut pending = vec![self.left(self.goal)];
        while let Some(nonterminal) = pending.pop() {
            if !std::mem::replace(&mut reached[nonterminal.index()], true) {
                let alternatives = self.alternatives(nonterminal).iter();
                let symbols = alternatives.flat_map(|&production| self.right(production));
                pending.extend(symbols.filter_map(|symbol| symbol.nonterminal()));
            }
        }
        reached
    }

    /// For each nonterminal by index, whether it derives a string of terminals.
    pub fn productive(&self) -> Vec<bool> {
        let erasers = self.first_to_derive(|_| true);
        erasers.iter().map(Option::is_some).collect()
    }

    /// For each nonterminal, the production by which it derives a string of `allowed` terminals
    /// with the lowest tree. Following these productions always ends.
    pub(crate) fn first_to_derive(
        &self,
        allowed: impl Fn(TerminalId) -> bool,
    ) -> Vec<Option<ProductionId>> {
        let mut waiting_on = vec![Vec::new(); self.nonterminal_names.len()];
        let mut open = vec![0_usize; self.productions.len()];
        let mut ready = std::collections::VecDeque::new();
        for production in (0..self.productions.len()).map(ProductionId::new) {
            for symbol in self.right(production) {
                match *symbol {
                    Symbol::Terminal(terminal) if allowed(terminal) => continue,
                    Symbol::Terminal(_) => {}
                    Symbol::Nonterminal(inner) => waiting_on[inner.index()].push(production),
                }
                open[production.index()] += 1;
            }
            if open[production.index()] == 0 {
                ready.push_back(production);
            }
        }
        let mut found = vec![None; self.nonterminal_names.len()];
        while let Some(production) = ready.pop_front() {
            let left = self.left(production).index();
            if found[left].is_some() {
                continue;
            }
            found[left] = Some(production);
            for &user in &waiting_on[left] {
                open[user.index()] -= 1;
                if open[user.index()] == 0 {
                    ready.push_back(user);
                }
            }
        }
        found
    }
}
