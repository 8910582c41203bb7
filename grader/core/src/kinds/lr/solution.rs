//! The automaton and table of one question, and the words that describe them.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use reference_engine::grammar::{Grammar, Symbol, TerminalId, TerminalSet};
use reference_engine::lr::{Automaton, Item, ItemSet, Method, Preference, StateId, Table};
use reference_engine::sets::Fact;

use crate::form::{Edge, Entry, Graph, Node, Picture};
use crate::kinds::{Prefer, Refusal, Setting};
use crate::marking::believed::Theory;
use crate::notation::{Notation, listed};

const METHODS: [(&str, Method); 4] =
    [("lr0", Method::Lr0), ("slr", Method::Slr), ("lalr", Method::Lalr), ("lr1", Method::Lr1)];
/// The most states that a worked solution draws or goes through.
pub const MOST_SHOWN_STATES: usize = 200;
/// The most items or tokens that a message lists.
const MOST_LISTED: usize = 8;

/// States are known by their numbers, and symbols by their columns.
pub struct Solution {
    pub notation: Notation,
    pub method: Method,
    pub preference: Option<Preference>,
    pub table: Table,
    /// The terminals, then the nonterminals. Each one's index is its column.
    pub symbols: Vec<Symbol>,
    theory: OnceLock<Theory>,
    items: Vec<OnceLock<ItemSet>>,
    twins: OnceLock<BTreeMap<Vec<Item>, Vec<usize>>>,
    unmerged: OnceLock<Option<Automaton>>,
}

impl Solution {
    pub fn new(setting: &Setting, default: Option<Method>) -> Result<Self, Refusal> {
        let notation = setting.notation()?;
        let grammar = notation.grammar();
        let cause = "`method` is missing here; it can be lr0, slr, lalr or lr1";
        let method = setting.choice("method", &METHODS)?.or(default);
        let method = method.ok_or_else(|| setting.refuse("method", cause))?;
        let mut table = Table::new(grammar, method).map_err(|limit| {
            setting.refuse("method", format!("the {method} automaton has {limit}, the limit"))
        })?;
        let preference = setting.prefer()?.map(|prefer| match prefer {
            Prefer::Shift => Preference::Shift,
            Prefer::First => Preference::First,
        });
        if let Some(preference) = preference {
            table = table.prefer(grammar, preference);
        }
        let terminals = grammar.terminals().map(Symbol::from);
        let symbols = terminals.chain(grammar.nonterminals().map(Symbol::from)).collect();
        let items = table.automaton().states().map(|_| OnceLock::new()).collect();
        let (theory, twins, unmerged) = Default::default();
        Ok(Self { notation, method, preference, table, symbols, theory, items, twins, unmerged })
    }

    pub fn grammar(&self) -> &Grammar {
        self.notation.grammar()
    }

    pub fn automaton(&self) -> &Automaton {
        self.table.automaton()
    }

    pub fn theory(&self) -> &Theory {
        self.theory.get_or_init(|| Theory::new(self.notation.clone()))
    }

    pub fn state_count(&self) -> usize {
        self.items.len()
    }

    pub fn id(&self, state: usize) -> StateId {
        self.automaton().state(state).expect("a match holds only numbers of the key's states")
    }

    pub fn items(&self, state: usize) -> &ItemSet {
        self.items[state].get_or_init(|| self.automaton().items(self.grammar(), self.id(state)))
    }

    pub fn kernel(&self, state: usize) -> &ItemSet {
        self.automaton().kernel(self.id(state))
    }

    pub fn transitions(&self, state: usize) -> impl Iterator<Item = (Symbol, usize)> {
        self.automaton().transitions(self.id(state)).iter().map(|to| (to.0, to.1.index()))
    }

    pub fn column(&self, symbol: impl Into<Symbol>) -> usize {
        match symbol.into() {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(left) => self.grammar().terminals().len() + left.index(),
        }
    }

    /// The column of entries and transitions on ε. The key has none.
    pub fn epsilon_column(&self) -> usize {
        self.symbols.len()
    }

    pub fn column_name(&self, column: usize) -> &str {
        self.symbols.get(column).map_or(self.notation.epsilon(), |&it| self.notation.name(it))
    }

    /// The states that LALR merges with this one, itself among them.
    pub fn twins(&self, state: usize) -> &[usize] {
        let core = |state| self.kernel(state).iter().map(|item| item.0).collect::<Vec<_>>();
        let all = self.twins.get_or_init(|| {
            let mut all = BTreeMap::<_, Vec<_>>::new();
            (0..self.state_count())
                .for_each(|state| all.entry(core(state)).or_default().push(state));
            all
        });
        &all[&core(state)]
    }

    /// The LR(1) automaton behind an LALR one, unless it is over the limit.
    pub fn unmerged(&self) -> Option<&Automaton> {
        let build = || Automaton::new(self.grammar(), Method::Lr1).ok();
        (self.method == Method::Lalr).then(|| self.unmerged.get_or_init(build))?.as_ref()
    }

    /// The lookaheads of an item once its state is merged with its twins.
    pub fn merged_lookaheads(&self, state: usize, item: Item) -> TerminalSet {
        let mut merged = self.grammar().terminal_set();
        let all = self.twins(state).iter().filter_map(|&twin| self.items(twin).get(item));
        all.for_each(|lookaheads| _ = merged.insert_all(lookaheads));
        merged
    }

    /// The kernel of a state, to say which state is meant.
    pub fn kernel_text(&self, state: usize) -> String {
        let text = |(item, lookaheads)| match self.method {
            Method::Lr1 => format!("[{}]", self.notation.item_with(item, lookaheads)),
            _ => self.notation.cited_item(item),
        };
        abridged(self.kernel(state).iter().map(text))
    }

    /// Why a terminal is a lookahead of an item, or in FOLLOW of its left side: a clause.
    pub fn why_lookahead(
        &self,
        state: usize,
        item: Item,
        terminal: TerminalId,
        name: impl Fn(usize) -> String,
    ) -> String {
        let (notation, grammar) = (&self.notation, self.grammar());
        let (token, left) = (notation.name(terminal), grammar.left(item.production()));
        if !self.method.has_lookaheads() {
            let forms = self.theory().required.witness(grammar, Fact::Follow(left, terminal));
            let example = match forms.len() {
                0 | 1 => String::new(),
                _ => format!(", as {} shows", notation.derivation(&forms)),
            };
            return format!("{token} is in FOLLOW({}){example}", notation.name(left));
        }
        match self.automaton().lookahead_source(grammar, self.id(state), item, terminal) {
            Some((from, source)) if !source.rest(grammar).is_empty() => format!(
                "the lookahead {token} comes from {} in {}, where {token} is in FIRST({})",
                notation.cited_item(source),
                name(from.index()),
                notation.joined(source.rest(grammar))
            ),
            Some((_, source)) => {
                format!("the lookahead {token} is passed on from {}", notation.cited_item(source))
            }
            None => format!("{token} is one of its lookaheads"),
        }
    }

    /// The automaton, with the items that `lines` gives for each state.
    pub fn pictures(&self, lines: impl Fn(usize) -> Vec<String>) -> Vec<Picture> {
        if self.state_count() > MOST_SHOWN_STATES {
            return Vec::new();
        }
        let mut graph = Graph::default();
        for state in 0..self.state_count() {
            graph.nodes.push(Node {
                name: Entry::plain(state.to_string()),
                lines: lines(state).into_iter().map(Entry::plain).collect(),
                is_start: state == 0,
                is_final: self.kernel(state).iter().any(|item| item.0.accepts(self.grammar())),
                key_node: Some(state),
            });
            graph.edges.extend(self.transitions(state).map(|(symbol, to)| Edge {
                from: state,
                to,
                label: Entry::plain(self.notation.name(symbol)),
            }));
        }
        vec![Picture::Graph(graph)]
    }
}

/// `a, b and c`, cut short if there are many.
pub fn abridged(mut all: impl Iterator<Item = String>) -> String {
    let mut shown: Vec<_> = all.by_ref().take(MOST_LISTED).collect();
    shown.extend(all.next().map(|_| "more".to_owned()));
    listed(&shown, "and")
}

/// `{a, b}`
pub fn set_text(notation: &Notation, set: &TerminalSet) -> String {
    let names: Vec<_> = set.iter().map(|terminal| notation.member(terminal)).collect();
    format!("{{{}}}", names.join(", "))
}

/// The text with a capital in front, for one that starts with a word of ours.
pub fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}
