//! Why a cell holds what it does, and which wrong method gives what the student wrote.

use reference_engine::grammar::{ProductionId, Symbol, TerminalId, TerminalSet};
use reference_engine::lr::{Item, Method, Ruling};

use super::key::{
    ACCEPT, Key, SENSELESS, goto_text, has_action_column, reduced, settles_conflicts,
};
use crate::kinds::lr::names::Naming;
use crate::kinds::lr::solution::{MOST_SHOWN_STATES, Solution, abridged, capitalised, set_text};
use crate::marking::matching::{Difference, Value};
use crate::results::Misconception;

pub struct Reasons<'a> {
    pub naming: Naming<'a>,
    pub key: &'a Key,
    /// By how much the student's production numbers are above the key's.
    pub offset: isize,
}

/// The rule for reductions, as the end of a sentence.
fn reduces_on(method: Method) -> &'static str {
    match method {
        Method::Lr0 => "on every token",
        Method::Slr => "on the tokens in FOLLOW of its left side",
        _ => "on its lookaheads",
    }
}

fn ruling_text(ruling: Ruling) -> &'static str {
    match ruling {
        Ruling::Priority => "the declared priorities rule",
        Ruling::Associativity => "the declared associativity rules",
        Ruling::NonAssociative => "%nonassoc rules",
        _ => "the question's rule for conflicts rules",
    }
}

/// The rules, each state's kernel, and each cell that several items lay claim to.
pub fn reasons(solution: &Solution) -> Vec<String> {
    let (notation, grammar) = (&solution.notation, solution.grammar());
    let mut reasons = vec![format!(
        "An item with the dot before a terminal gives a shift, and before a nonterminal a goto. A \
         complete item reduces {}. The item of {} accepts on {}.",
        reduces_on(solution.method),
        notation.production(grammar.goal()),
        notation.name(grammar.end_marker())
    )];
    for left in
        grammar.nonterminals().take(MOST_SHOWN_STATES).filter(|_| solution.method == Method::Slr)
    {
        let follow = set_text(notation, solution.theory().required.follow(left));
        reasons.push(format!("FOLLOW({}) = {follow}.", notation.name(left)));
    }
    for state in 0..solution.state_count().min(MOST_SHOWN_STATES) {
        let kernel = solution.kernel(state).iter().map(|it| notation.item_with(it.0, it.1));
        let kernel = abridged(kernel.map(|item| format!("[{item}]")));
        reasons.push(format!("State {state} has the kernel {kernel}."));
        for terminal in grammar.terminals() {
            let claims = solution.table.claims(grammar, solution.id(state), terminal);
            if claims.len() < 2 || claims.iter().all(|claim| claim.item.next(grammar).is_some()) {
                continue;
            }
            let items = abridged(claims.iter().map(|claim| notation.cited_item(claim.item)));
            let lost = claims.iter().filter(|claim| claim.overruled.is_some());
            let outcome = match claims.iter().find_map(|claim| claim.overruled) {
                Some(ruling) => {
                    let lost = abridged(lost.map(|claim| notation.cited_item(claim.item)));
                    format!("{} out {lost}", ruling_text(ruling))
                }
                None => "the cell holds a conflict".to_owned(),
            };
            let token = notation.name(terminal);
            reasons.push(format!("In state {state}, {items} compete on {token}; {outcome}."));
        }
    }
    reasons
}

impl Reasons<'_> {
    fn solution(&self) -> &Solution {
        self.naming.solution
    }

    fn terminal(&self, cell: &Difference) -> Option<TerminalId> {
        self.solution().symbols.get(cell.column)?.terminal()
    }

    /// The complete item behind a reduction, with its lookaheads, if the key's state holds it.
    fn complete(&self, state: usize, production: ProductionId) -> Option<(Item, &TerminalSet)> {
        let grammar = self.solution().grammar();
        let item = Item::new(grammar, production, grammar.right(production).len())?;
        Some((item, self.solution().items(state).get(item)?))
    }

    fn number(&self, production: ProductionId) -> usize {
        production.index().saturating_add_signed(self.offset)
    }

    /// An entry of the key in the student's names and numbers.
    pub fn entry(&self, cell: &Difference, value: Value) -> String {
        let (solution, notation) = (self.solution(), &self.solution().notation);
        match (value, reduced(solution.grammar(), value)) {
            (Value::Target(key), _)
                if self.terminal(cell).is_some() && !has_action_column(solution) =>
            {
                notation.shift(&self.naming.target(key))
            }
            (Value::Target(key), _) => goto_text(solution, &self.naming.target(key)),
            (_, Some(production)) => notation.reduce(self.number(production)),
            _ => notation.accept().to_owned(),
        }
    }

    /// Which rule to think about. It depends on the column alone, so it gives nothing away.
    pub fn rule(&self, cell: &Difference) -> String {
        let solution = self.solution();
        let name = solution.column_name(cell.column);
        match solution.symbols.get(cell.column) {
            _ if cell.key.is_none() => "Which item set is this state, and what leads to it?".into(),
            Some(Symbol::Terminal(_)) => format!(
                "Go through the state's items: one with the dot before {name} shifts, and a \
                 complete one reduces {}. Which apply here{}?",
                reduces_on(solution.method),
                if settles_conflicts(solution) {
                    ", and does anything settle a conflict"
                } else {
                    ""
                }
            ),
            Some(_) => format!(
                "Which of the state's items have the dot before {name}, and which state holds \
                 them with the dot moved over it?"
            ),
            None => format!("Is {name} ever the next token?"),
        }
    }

    /// Why the key has the expected entry.
    pub fn why_expected(&self, cell: &Difference) -> Option<String> {
        let (solution, notation) = (self.solution(), &self.solution().notation);
        let (key, value, grammar) = (cell.key?, cell.expected?, solution.grammar());
        let state = capitalised(&self.naming.state(cell.own, cell.key));
        let (name, entry) = (solution.column_name(cell.column), self.entry(cell, value));
        let reason = if let Value::Target(target) = value {
            let moved = solution.kernel(target).iter().next()?.0;
            let item =
                notation.cited_item(Item::new(grammar, moved.production(), moved.dot() - 1)?);
            let verb =
                if self.terminal(cell).is_some() { "it shifts on" } else { "it has a goto on" };
            let (to, kernel) = (self.naming.key_state(target), solution.kernel_text(target));
            format!("{state} holds {item}, so {verb} {name}. That leads to {to}, with {kernel}.")
        } else if let Some(production) = reduced(grammar, value) {
            let item = self.complete(key, production)?.0;
            let why = match solution.method {
                Method::Lr0 => "LR(0) reduces whatever token comes next".to_owned(),
                _ => solution
                    .why_lookahead(key, item, self.terminal(cell)?, |it| self.naming.key_state(it)),
            };
            let (item, number) = (notation.cited_item(item), self.number(production));
            format!(
                "{state} holds the complete item {item}, and {why}. So it reduces by production {number} on {name}: {entry}."
            )
        } else {
            let item = solution.kernel(key).iter().find(|item| item.0.accepts(grammar))?.0;
            format!("{state} holds {}, so it accepts on {name}.", notation.cited_item(item))
        };
        let conflict = match self.key.cells.cell(key, cell.column) {
            [_] | [] => String::new(),
            all => {
                let all = abridged(all.iter().map(|fact| self.entry(cell, fact.value)));
                format!(" The cell is a conflict, and must hold {all}.")
            }
        };
        Some(reason + &conflict)
    }

    /// Why the given entry, which reads `text`, cannot stand there.
    pub fn why_not_given(&self, cell: &Difference, text: &str) -> Option<String> {
        let (solution, notation) = (self.solution(), &self.solution().notation);
        let (value, grammar) = (cell.given?, solution.grammar());
        let (state, name) =
            (self.naming.state(cell.own, cell.key), solution.column_name(cell.column));
        let Some(&symbol) = solution.symbols.get(cell.column) else {
            return Some(format!(
                "{name} is never the next token, so a table has no column for it. A production \
                 with an empty right side is reduced, like any other, {}.",
                reduces_on(solution.method)
            ));
        };
        let Some(key) = cell.key else {
            return Some(format!(
                "Your {state} matches no item set that the automaton reaches, so {text} under \
                 {name} has no item behind it."
            ));
        };
        let production = reduced(grammar, value);
        let claims =
            symbol.terminal().map(|it| solution.table.claims(grammar, solution.id(key), it));
        let lost = claims.iter().flatten().find(|claim| match claim.item.next(grammar) {
            Some(_) => matches!(value, Value::Target(_)),
            None => production == Some(claim.item.production()),
        });
        if let Some((claim, ruling)) = lost.and_then(|claim| Some((claim, claim.overruled?))) {
            let (item, ruling) = (notation.cited_item(claim.item), ruling_text(ruling));
            return Some(format!(
                "In {state}, {item} calls for {text} on {name}, but {ruling} that out."
            ));
        }
        let kernel = solution.kernel_text(key);
        Some(match (value, production) {
            (Value::Target(_), _) if symbol == grammar.end_marker().into() => {
                format!(
                    "{text} cannot stand under {name}: the parser accepts there, and no state with more to do follows."
                )
            }
            (Value::Target(target), _)
                if solution.automaton().successor(solution.id(key), symbol).is_some() =>
            {
                let why = self.naming.why_not_target(target).map(|why| format!(" {why}"));
                format!("{text} leads elsewhere.{}", why.unwrap_or_default())
            }
            (Value::Target(_), _) => format!(
                "{text} cannot stand under {name}: {state} is the closure of {kernel}, and no \
                 item in it has the dot before {name}."
            ),
            _ if symbol.terminal().is_none() => {
                format!("{name} is a nonterminal, so its column holds states to go to, not {text}.")
            }
            (ACCEPT, _) => format!(
                "The parser accepts only on {}, in the state that has read all of {}; so not in \
                 {state} on {name}.",
                notation.name(grammar.end_marker()),
                notation.production(grammar.goal())
            ),
            (_, Some(production)) => self.why_no_reduction(cell, key, production, text),
            _ => {
                format!("{text} names neither a state to shift to nor a production of the grammar.")
            }
        })
    }

    fn why_no_reduction(
        &self,
        cell: &Difference,
        key: usize,
        id: ProductionId,
        text: &str,
    ) -> String {
        let (solution, notation) = (self.solution(), &self.solution().notation);
        let (state, name) =
            (self.naming.state(cell.own, cell.key), solution.column_name(cell.column));
        let (production, left) = (notation.production(id), solution.grammar().left(id));
        let cause = match self.complete(key, id) {
            None => format!(
                "{state}, the closure of {}, does not hold it with the dot at the end",
                solution.kernel_text(key)
            ),
            Some((_, lookaheads)) if solution.method.has_lookaheads() => format!(
                "in {state} that item has the lookaheads {}, and {name} is not among them",
                set_text(notation, lookaheads)
            ),
            Some(_) => format!(
                "{name} is not in FOLLOW({}) = {}",
                notation.name(left),
                set_text(notation, solution.theory().required.follow(left))
            ),
        };
        format!("{text} reduces by {production}, but {cause}.")
    }

    /// Whether the entry only reduces where the key reports an error, which then comes later.
    pub fn is_harmless(&self, cell: &Difference) -> bool {
        let production = cell.given.and_then(|value| reduced(self.solution().grammar(), value));
        cell.key.zip(production).zip(self.terminal(cell)).is_some_and(|((key, id), terminal)| {
            let (solution, grammar) = (self.solution(), self.solution().grammar());
            self.complete(key, id).is_some()
                && solution.table.claims(grammar, solution.id(key), terminal).is_empty()
        })
    }

    /// A weaker method is named only if the whole row has the reduction wherever it would put it.
    pub fn misconception(&self, cell: &Difference) -> Option<Misconception> {
        let (solution, student) = (self.solution(), self.naming.student);
        let (key, grammar) = (cell.key?, solution.grammar());
        if cell.column == solution.epsilon_column() {
            return Some(Misconception::EpsilonAsSymbol);
        }
        if cell.own.is_none() && self.naming.merged_into(key).is_some() {
            return Some(Misconception::LalrForLr1);
        }
        let Some((own, given)) = cell.own.zip(cell.given) else {
            // An empty cell hides its conflict too, or a blank would be the better bet.
            let entries = cell.own.map_or(&[][..], |own| student.cell(own, cell.column));
            let is_hidden = self.key.cells.cell(key, cell.column).len() > 1
                && entries.iter().all(|entry| entry.value != SENSELESS);
            return is_hidden.then_some(Misconception::ConflictHidden);
        };
        if let (Value::Target(given), Some(Value::Target(expected))) = (given, cell.expected) {
            return (self.naming.merged_into(expected) == Some(given))
                .then_some(Misconception::LalrForLr1);
        }
        let (production, terminal) = (reduced(grammar, given)?, self.terminal(cell)?);
        let (item, _) = self.complete(key, production)?;
        let claims = solution.table.claims(grammar, solution.id(key), terminal);
        let fills = |belongs: &dyn Fn(TerminalId) -> bool| {
            let is_there = |terminal: TerminalId| {
                let entries = student.cell(own, terminal.index());
                entries
                    .iter()
                    .any(|fact| fact.value == given || matches!(fact.value, Value::Target(_)))
            };
            belongs(terminal) && grammar.terminals().filter(|&it| belongs(it)).all(is_there)
        };
        let follow = solution.theory().required.follow(grammar.left(production));
        if claims.iter().any(|claim| claim.item == item) {
            None
        } else if solution.method == Method::Lr1 && {
            let merged = solution.merged_lookaheads(key, item);
            fills(&|it| merged.contains(it))
        } {
            Some(Misconception::LalrForLr1)
        } else if solution.method.has_lookaheads() && fills(&|it| follow.contains(it)) {
            Some(Misconception::SlrForLalr)
        } else {
            fills(&|_| true).then_some(Misconception::Lr0ForSlr)
        }
    }
}
