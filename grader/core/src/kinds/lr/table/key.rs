//! The right table: as a form to show, and as facts to compare with.

use std::collections::BTreeMap;

use reference_engine::grammar::{Grammar, ProductionId, Symbol, TerminalSet};
use reference_engine::lr::{Action, Method};
use reference_engine::sets;

use crate::form::{Form, SparseRow, SparseTable, Table};
use crate::kinds::lr::heading::Heading;
use crate::kinds::lr::solution::Solution;
use crate::marking::lr_belief::Move;
use crate::marking::matching::{Fact, StateGraph, Value};
use crate::notation::{Book, excerpt};

/// A reduction is the number of its production, which is above 0.
pub const ACCEPT: Value = Value::Plain(0);
/// An entry that can be right nowhere, such as a shift without a state.
pub const SENSELESS: Value = Value::Plain(usize::MAX);

pub struct Key {
    /// An LR(0) state's reduction stands under each terminal.
    pub cells: StateGraph,
    /// For LR(0): the same with each reduction once.
    pub rows: Option<StateGraph>,
    pub facts: usize,
    /// The symbols that head the columns of its form.
    pub shown: Vec<Symbol>,
    /// How often each reduction stands in each column.
    pub reductions: BTreeMap<Fact, usize>,
    /// The terminals of the productions that the start symbol reaches, and the end marker.
    reachable: TerminalSet,
}

pub fn is_lr0(solution: &Solution) -> bool {
    solution.method == Method::Lr0
}

pub fn reduction(grammar: &Grammar, production: ProductionId) -> Value {
    if production == grammar.goal() { ACCEPT } else { Value::Plain(production.index()) }
}

/// The production that an entry reduces by.
pub fn reduced(grammar: &Grammar, value: Value) -> Option<ProductionId> {
    match value {
        Value::Plain(number) if number > 0 => grammar.production(number),
        _ => None,
    }
}

pub fn as_move(grammar: &Grammar, value: Value) -> Option<Move> {
    match value {
        Value::Target(state) => Some(Move::To(state)),
        ACCEPT => Some(Move::Accept),
        _ => reduced(grammar, value).map(Move::Reduce),
    }
}

impl Key {
    pub fn new(solution: &Solution) -> Self {
        let grammar = solution.grammar();
        let (mut reachable, is_reached) = (grammar.terminal_set(), grammar.reachable());
        let productions = grammar.productions().filter(|&id| is_reached[grammar.left(id).index()]);
        let used = productions.flat_map(|id| grammar.right(id)).filter_map(|it| it.terminal());
        used.chain([grammar.end_marker()]).for_each(|terminal| _ = reachable.insert(terminal));

        let row = |state: usize| {
            let mut facts = Vec::new();
            for terminal in reachable.iter() {
                let actions = solution.table.actions(solution.id(state), terminal).into_iter();
                let values = actions.map(|action| match action {
                    Action::Shift(target) => Value::Target(target.index()),
                    Action::Reduce(production) => reduction(grammar, production),
                    Action::Accept => ACCEPT,
                });
                facts.extend(values.map(|value| Fact { column: terminal.index(), value }));
            }
            for (symbol, to) in solution.transitions(state).filter(|to| to.0.terminal().is_none()) {
                facts.push(Fact { column: solution.column(symbol), value: Value::Target(to) });
            }
            facts
        };
        let cells = StateGraph::new((0..solution.state_count()).map(row).collect());
        let rows = is_lr0(solution).then(|| by_rows(solution, &cells, 0));
        let facts = rows.as_ref().unwrap_or(&cells).size().max(1);
        let (reductions, shown) =
            (count_reductions(solution, &cells), shown_symbols(solution).collect());
        Self { reductions, cells, rows, facts, shown, reachable }
    }

    /// Whether only unreachable productions call for a reduction in this column.
    pub fn is_optional(&self, solution: &Solution, fact: Fact) -> bool {
        let terminal = solution.symbols.get(fact.column).and_then(|symbol| symbol.terminal());
        let Some((terminal, production)) = terminal.zip(reduced(solution.grammar(), fact.value))
        else {
            return false;
        };
        let follow = sets::Fact::Follow(solution.grammar().left(production), terminal);
        match solution.method {
            Method::Lr0 => !self.reachable.contains(terminal),
            Method::Slr => {
                solution.theory().sets.holds(follow) && !solution.theory().required.holds(follow)
            }
            _ => false,
        }
    }

    pub fn terminal_count(&self) -> usize {
        self.reachable.iter().count()
    }
}

pub fn count_reductions(solution: &Solution, cells: &StateGraph) -> BTreeMap<Fact, usize> {
    let mut counts = BTreeMap::new();
    let facts = (0..cells.len()).flat_map(|state| cells.facts(state));
    for fact in facts.filter(|fact| reduced(solution.grammar(), fact.value).is_some()) {
        *counts.entry(*fact).or_default() += 1;
    }
    counts
}

/// Makes one fact of each reduction that fills more than `cells` cells of its row.
pub fn by_rows(solution: &Solution, table: &StateGraph, cells: usize) -> StateGraph {
    let row = |state| {
        let facts = table.facts(state);
        let gathered = |&fact: &Fact| {
            let is_spread = reduced(solution.grammar(), fact.value).is_some()
                && facts.iter().filter(|other| other.value == fact.value).count() > cells;
            if is_spread { Fact { column: solution.epsilon_column() + 1, ..fact } } else { fact }
        };
        facts.iter().map(gathered).collect()
    };
    StateGraph::new((0..table.len()).map(row).collect())
}

/// Fischer's LR(0) table. Where priorities make a state's action depend on the token, it cannot
/// be written so.
pub fn has_action_column(solution: &Solution) -> bool {
    is_lr0(solution)
        && solution.notation.style().book == Book::Fischer
        && !settles_conflicts(solution)
}

/// Whether the question has declared priorities or a rule for conflicts.
pub fn settles_conflicts(solution: &Solution) -> bool {
    let grammar = solution.grammar();
    solution.preference.is_some()
        || grammar.terminals().any(|terminal| grammar.priority(terminal).is_some())
}

fn action_heading(solution: &Solution) -> &'static str {
    if solution.notation.owns("Action") { "Parser action" } else { "Action" }
}

pub fn heading_text(solution: &Solution, heading: &Heading) -> String {
    match heading {
        Heading::Symbol(symbol) => solution.notation.name(*symbol).to_owned(),
        Heading::Epsilon => solution.notation.epsilon().to_owned(),
        Heading::Action => action_heading(solution).to_owned(),
        Heading::Unknown(name) => excerpt(name),
    }
}

pub fn goto_text(solution: &Solution, state: &str) -> String {
    let prefix = if solution.notation.style().book == Book::Appel { "g" } else { "" };
    format!("{prefix}{state}")
}

/// The symbols that head the key's columns. The goal's left side has no goto unless it is used.
fn shown_symbols(solution: &Solution) -> impl Iterator<Item = Symbol> {
    let grammar = solution.grammar();
    let goal = Symbol::from(grammar.left(grammar.goal()));
    let is_used = grammar.productions().any(|id| grammar.right(id).contains(&goal));
    solution.symbols.iter().copied().filter(move |&symbol| symbol != goal || is_used)
}

pub fn form(solution: &Solution, is_filled: bool) -> Form {
    let symbols: Vec<_> = shown_symbols(solution).collect();
    let name = |&symbol: &Symbol| solution.notation.name(symbol).to_owned();
    let mut columns: Vec<_> = symbols.iter().map(name).collect();
    let states = 0..if is_filled { solution.state_count() } else { 0 };
    let mut rows: Vec<Vec<Vec<String>>>;
    if has_action_column(solution) {
        columns.push(action_heading(solution).to_owned());
        rows = states.map(|state| row_with_action(solution, &symbols, state)).collect();
        if is_filled && solution.grammar().spells_end_marker() {
            rows.push(vec![Vec::new(); symbols.len()]);
            rows[solution.state_count()].push(vec!["Accept".to_owned()]);
        }
    } else {
        rows = states.map(|state| row(solution, &symbols, state)).collect();
    }
    let rows = rows.into_iter().enumerate().map(|(state, row)| (state.to_string(), row)).collect();
    Form::Table(Table { corner: "state".into(), columns, rows, separator: "/".into(), open: true })
}

pub fn sparse(solution: &Solution) -> Option<SparseTable<'_>> {
    let Form::Table(frame) = form(solution, false) else { return None };
    let symbols: Vec<_> = shown_symbols(solution).collect();
    let row = Box::new(move |state| entries(solution, &symbols, state));
    (!has_action_column(solution)).then_some(SparseTable {
        frame,
        rows: solution.state_count(),
        row,
    })
}

fn row(solution: &Solution, symbols: &[Symbol], state: usize) -> Vec<Vec<String>> {
    let mut cells = vec![Vec::new(); symbols.len()];
    for (column, entry) in entries(solution, symbols, state) {
        cells[column].push(entry);
    }
    cells
}

fn entries(solution: &Solution, symbols: &[Symbol], state: usize) -> SparseRow {
    let (id, mut entries) = (solution.id(state), Vec::new());
    for terminal in solution.grammar().terminals() {
        let text = |action| solution.notation.lr_action(action, |to| to.to_string());
        let actions = solution.table.actions(id, terminal).into_iter();
        entries.extend(actions.map(|action| (terminal.index(), text(action))));
    }
    for (symbol, to) in solution.transitions(state).filter(|to| to.0.terminal().is_none()) {
        if let Ok(column) = symbols.binary_search(&symbol) {
            entries.push((column, goto_text(solution, &to.to_string())));
        }
    }
    entries.sort_by_key(|entry| entry.0);
    entries
}

/// A spelled end marker is shifted here, into one more state that accepts.
fn row_with_action(solution: &Solution, symbols: &[Symbol], state: usize) -> Vec<Vec<String>> {
    let (id, grammar) = (solution.id(state), solution.grammar());
    let at_end = solution.table.actions(id, grammar.end_marker());
    let shifts_end = grammar.spells_end_marker() && at_end.contains(&Action::Accept);
    let target = |symbol: Symbol| match symbol == grammar.end_marker().into() {
        true => shifts_end.then_some(solution.state_count()),
        false => solution.automaton().successor(id, symbol).map(|target| target.index()),
    };
    let cell = |&symbol: &Symbol| target(symbol).iter().map(usize::to_string).collect();
    let shifts = grammar.terminals().any(|terminal| target(terminal.into()).is_some());
    let others = at_end.iter().filter_map(|action| match action {
        Action::Reduce(production) => Some(format!("Reduce {}", production.index())),
        _ => (!shifts_end).then(|| "Accept".to_owned()),
    });
    let action = shifts.then(|| "Shift".to_owned()).into_iter().chain(others).collect();
    symbols.iter().map(cell).chain([action]).collect()
}
