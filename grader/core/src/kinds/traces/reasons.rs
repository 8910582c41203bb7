//! Why a parser does what it does, and which rule to think about to find that out.

use reference_engine::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use reference_engine::lr::{self, Item, Method};
use reference_engine::precedence::{Matrix, Relation};
use reference_engine::sets::Fact;

use super::parser::Driver;
use super::step::{Act, Configuration, Operation};
use super::writing::Writer;
use crate::notation::listed;

impl Writer<'_> {
    /// Sentences that say why this is the right action here.
    pub fn reason(&self, config: &Configuration, act: &Act) -> String {
        let notation = &self.parser.notation;
        let next = self.parser.next(config);
        let production = act.rule.as_ref().and_then(|rule| rule.production(self.parser.grammar()));
        let top = config.symbols.last().copied();
        let token = notation.name(next);
        match (&self.parser.driver, top, production) {
            (Driver::Lr(table), ..) => self.lr_reason(table, config, act, production),
            _ if act.operation == Operation::Accept => {
                "The input is used up and nothing is left to do on the stack, so the parser accepts.".into()
            }
            (Driver::Operator(matrix), ..) => self.operator_reason(matrix, config, act),
            (Driver::ShiftReduce, _, Some(production)) => format!(
                "The right side of {} is the handle: it is what a rightmost derivation of this form \
                 made last.",
                notation.production(production)
            ),
            (Driver::ShiftReduce, ..) if act.operation == Operation::Shift => {
                format!("The handle is not yet on top of the stack, so {token} is shifted.")
            }
            (Driver::ShiftReduce, ..) if config.position == self.parser.end() => {
                "The input has ended, and no reductions bring the stack to the start symbol.".into()
            }
            (Driver::ShiftReduce, ..) => {
                "No sentence of the grammar begins with what has been read and the next token.".into()
            }
            (Driver::Predictive(_), Some(Symbol::Nonterminal(top)), _) => {
                self.prediction_reason(top, next, production)
            }
            (_, Some(Symbol::Nonterminal(top)), Some(production)) => {
                let is_first = self.parser.grammar().alternatives(top)[0] == production;
                format!(
                    "{} is the leftmost symbol still to be matched. Its alternatives are tried in \
                     the order written, and {} is the {}.",
                    notation.name(top),
                    notation.production(production),
                    if is_first { "first" } else { "next after the one that failed" }
                )
            }
            _ if act.operation == Operation::Match => {
                format!("The terminal {token} is due and is the next token too, so it is matched.")
            }
            (_, top, _) => {
                let due = top.map_or("Nothing more", |top| notation.name(top));
                let outcome = match (act.operation, &self.parser.driver) {
                    (Operation::Backtrack, _) => {
                        "the parser goes back to the latest prediction with an alternative left"
                    }
                    (_, Driver::Backtracking) => "with no alternative left the input is rejected",
                    _ => "the input is rejected",
                };
                format!("{due} is due but the next token is {token}, so {outcome}.")
            }
        }
    }

    /// A question that leads to the right action, and names only what the row shows.
    pub fn question(&self, config: &Configuration) -> String {
        let notation = &self.parser.notation;
        let next = notation.name(self.parser.next(config));
        let top = config.symbols.last().map(|&top| notation.name(top));
        match &self.parser.driver {
            Driver::Predictive(_) => format!(
                "With {} on top and {next} next, what does the parser do? A nonterminal is looked \
                 up in the table, and a terminal is compared with the token.",
                top.unwrap_or("nothing")
            ),
            Driver::Backtracking => {
                "Look at the leftmost symbol that is not yet matched. Which of \
                its alternatives is due, or does it agree with the next token?"
                    .into()
            }
            Driver::Lr(_) => format!(
                "Which items does the state on top hold, and what do they call for on {next}?"
            ),
            Driver::Operator(_) => format!(
                "How does the topmost terminal, {}, stand to {next}, and where does a handle start?",
                top.unwrap_or(self.parser.bottom_name())
            ),
            Driver::ShiftReduce => "Is a handle on top of the stack? A right side is one only if \
                the parse can still be finished after it is reduced."
                .into(),
        }
    }

    /// What an action does to the stack and the input.
    pub fn effect(&self, config: &Configuration, act: &Act, after: &Configuration) -> String {
        let notation = &self.parser.notation;
        let next = notation.name(self.parser.next(config));
        let pushed = |symbol: &str| match after.states[..] {
            [.., from, to] if self.visible.states => {
                let (from, to) = (self.described(from), self.described(to));
                format!(" From {from} the table leads on {symbol} to {to}.")
            }
            _ => String::new(),
        };
        let text = act.rule.as_ref().map(|rule| self.rule(rule)).unwrap_or_default();
        match (act.operation, &act.rule) {
            (Operation::Predict, Some(rule)) => match rule.right.first() {
                None => format!("{text} pops the nonterminal, pushes nothing and reads nothing."),
                Some(&first) => format!(
                    "{text} replaces the nonterminal by its right side, with {} on top, and reads nothing.",
                    notation.name(first)
                ),
            },
            (Operation::Reduce, Some(_)) if self.parser.is_operator() => format!(
                "The reduction takes off {text} with the nonterminals around it, and reads nothing."
            ),
            (Operation::Reduce, Some(rule)) => {
                let left = after.symbols.last().map_or("", |&left| notation.name(left));
                let count = rule.right.len();
                let what = if self.visible.states { "state" } else { "symbol" };
                let plural = if count == 1 { "" } else { "s" };
                format!("Reducing by {text} pops {count} {what}{plural} and reads nothing.")
                    + &pushed(left)
            }
            (Operation::Shift, _) => {
                format!("A shift takes {next} off the input and pushes one entry.") + &pushed(next)
            }
            (Operation::Backtrack, _) => {
                "A backtrack restores the form and the input of the latest \
                prediction that has an alternative left."
                    .into()
            }
            _ => format!("A match takes {next} off both the stack and the input."),
        }
    }

    /// A state by the student's name, or by an item where they have none for it.
    fn described(&self, state: usize) -> String {
        let automaton = self.parser.automaton();
        let kernel = automaton.and_then(|it| it.kernel(it.state(state)?).iter().next());
        match (self.state(state), kernel) {
            (name, Some((item, _))) if name == "?" => {
                format!("the state that holds `{}`", self.parser.notation.item(item))
            }
            (name, _) => format!("state {name}"),
        }
    }

    fn prediction_reason(
        &self,
        top: NonterminalId,
        next: TerminalId,
        production: Option<ProductionId>,
    ) -> String {
        let (notation, grammar, sets) =
            (&self.parser.notation, self.parser.grammar(), &self.parser.sets);
        let (left, token) = (notation.name(top), notation.name(next));
        let Some(production) = production else {
            let predicts = |&token: &TerminalId| {
                grammar.alternatives(top).iter().any(|&id| sets.predict(id).contains(token))
            };
            let others: Vec<_> =
                grammar.terminals().filter(predicts).map(|it| notation.name(it)).collect();
            let only = match others.is_empty() {
                true => String::new(),
                false => format!(" It has entries only under {}.", listed(&others, "and")),
            };
            return format!(
                "The table has no entry for {left} under {token}, so the input is rejected.{only}"
            );
        };
        let (right, rule) = (grammar.right(production), notation.production(production));
        let (ground, fact) = match sets.first_of(right).contains(next) {
            true => (
                format!("{token} is in FIRST({})", notation.text(right)),
                Fact::Predict(production, next),
            ),
            false => (
                format!(
                    "Its right side derives {} and {token} is in FOLLOW({left})",
                    notation.epsilon()
                ),
                Fact::Follow(top, next),
            ),
        };
        let forms = sets.witness(grammar, fact);
        let example = match forms.len() {
            0 | 1 => String::new(),
            _ => format!(": {}", notation.derivation(&forms)),
        };
        format!("The table has {rule} for {left} under {token}. {ground}{example}.")
    }

    fn lr_reason(
        &self,
        table: &lr::Table,
        config: &Configuration,
        act: &Act,
        production: Option<ProductionId>,
    ) -> String {
        let (notation, grammar) = (&self.parser.notation, self.parser.grammar());
        let next = self.parser.next(config);
        let (token, automaton) = (notation.name(next), table.automaton());
        let top = config.states.last().copied();
        let Some(state) = top.and_then(|top| automaton.state(top)) else {
            return "No shift or goto of the table leads to this stack.".into();
        };
        let name = match self.state(state.index()) {
            name if name == "?" => "The state on top".to_owned(),
            name => format!("State {name}"),
        };
        let claims = table.claims(grammar, state, next);
        let is_meant = |item: Item| match item.next(grammar) {
            Some(_) => production.is_none(),
            None => production.is_none_or(|production| production == item.production()),
        };
        let winner = claims.iter().find(|claim| claim.overruled.is_none() && is_meant(claim.item));
        let item = winner.map(|claim| notation.item(claim.item));
        let mut reason = match (act.operation, item, production) {
            (Operation::Shift, Some(item), _) => {
                format!("{name} holds {item}, so it shifts on {token}.")
            }
            (Operation::Reduce, Some(item), Some(production)) => {
                let left = notation.name(grammar.left(production));
                let ground = match automaton.method() {
                    Method::Lr0 => "an LR(0) parser reduces whatever comes next".to_owned(),
                    Method::Slr => format!("{token} is in FOLLOW({left})"),
                    _ => format!("{token} is among its lookaheads"),
                };
                format!("{name} holds the complete item {item} and {ground}.")
            }
            (Operation::Accept, ..) => {
                let goal = notation.production(grammar.goal());
                format!("{name} completes {goal} at the end of the input, so it accepts.")
            }
            _ if claims.is_empty() => {
                let kernel: Vec<_> =
                    automaton.kernel(state).iter().take(3).map(|it| notation.item(it.0)).collect();
                let kernel = listed(&kernel, "and");
                format!(
                    "{name} holds {kernel} and no item that shifts or reduces on {token}, so the input is rejected."
                )
            }
            _ => format!("{name} has no action left on {token}, so the input is rejected."),
        };
        if let Some((item, ruling)) = claims.iter().find_map(|it| Some((it.item, it.overruled?))) {
            let by = match ruling {
                lr::Ruling::Priority => "the declared priorities",
                lr::Ruling::Preference => "the question's rule for conflicts",
                _ => "the declared associativity",
            };
            reason += &format!(" The item {} is overruled by {by}.", notation.item(item));
        }
        reason
    }

    fn operator_reason(&self, matrix: &Matrix, config: &Configuration, act: &Act) -> String {
        let notation = &self.parser.notation;
        let top = config.symbols.last().copied().unwrap_or(self.parser.bottom().into());
        let next = self.parser.next(config);
        let is_bottom = config.symbols.is_empty();
        let topmost = if is_bottom { self.parser.bottom_name() } else { notation.name(top) };
        let token = notation.name(next);
        let Some(&relation) = matrix.relations(top, next).first() else {
            return format!(
                "The topmost terminal {topmost} stands in no relation to {token}, so the input is rejected."
            );
        };
        let ground = matrix.ground(top, relation, next.into()).and_then(|ground| ground.place);
        let source = ground.map(|(id, _)| format!(" (from {})", notation.production(id)));
        let sign = notation.relation_sign(relation);
        let holds = format!("{topmost} {sign} {token}{}", source.unwrap_or_default());
        match (act.operation, &act.rule) {
            (Operation::Shift, _) => {
                format!("The matrix has {holds}, so no handle ends here and {token} is shifted.")
            }
            (Operation::Reduce, Some(rule)) => format!(
                "The matrix has {holds}, so a handle ends here. Back to the nearest {} its terminals are {}.",
                notation.relation_sign(Relation::Less),
                self.rule(rule)
            ),
            _ => format!(
                "The matrix has {holds}, but what is on top of the stack fits no right side, so the input is rejected."
            ),
        }
    }
}
