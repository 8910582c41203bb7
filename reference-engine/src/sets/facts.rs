//! The sets as single facts, and the rules by which one fact follows from others.

use std::collections::{BTreeMap, VecDeque};

use super::Sets;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

/// A claim that something is a member of one of the [`Sets`]. It may be false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Fact {
    /// The nonterminal derives ε.
    Nullable(NonterminalId),
    /// The terminal is in FIRST of the nonterminal.
    First(NonterminalId, TerminalId),
    /// The terminal is in FOLLOW of the nonterminal.
    Follow(NonterminalId, TerminalId),
    /// The terminal is in the production's predict set.
    Predict(ProductionId, TerminalId),
    /// The terminal is in LEADING of the nonterminal.
    Leading(NonterminalId, TerminalId),
    /// The terminal is in TRAILING of the nonterminal.
    Trailing(NonterminalId, TerminalId),
}

/// A textbook rule. Positions count the symbols of the production's right side from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// The whole right side can derive ε. For a predict set, FOLLOW of the left side then counts.
    Vanishes,
    /// The symbol at `source` can stand at the edge of the right side.
    Edge {
        /// The terminal itself, or the nonterminal whose set holds it.
        source: usize,
    },
    /// The end marker follows the start symbol. The production is the goal.
    StartSymbol,
    /// Only nullable symbols stand between `subject` and `source`.
    FollowedBy {
        /// The nonterminal whose FOLLOW set grows.
        subject: usize,
        /// The terminal itself, or the nonterminal whose FIRST set holds it.
        source: usize,
    },
    /// Only nullable symbols come after `subject`, so it inherits FOLLOW of the left side.
    Ends {
        /// The nonterminal whose FOLLOW set grows.
        subject: usize,
    },
}

/// One way for a fact to hold: it does if all the premises do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inference {
    /// The rule that is applied.
    pub rule: Rule,
    /// The production that it is applied to.
    pub production: ProductionId,
    /// Symbols that must be nullable, then at most one member of another set.
    pub premises: Vec<Fact>,
}

impl Inference {
    /// The premise that the member is passed on from.
    pub fn source(&self) -> Option<Fact> {
        let last = self.premises.last().copied();
        last.filter(|premise| !matches!(premise, Fact::Nullable(_)))
    }
}

impl Fact {
    /// Every inference that would give this fact, whether or not its premises are true.
    ///
    /// ```
    /// use reference_engine::grammar::Grammar;
    /// use reference_engine::sets::{Fact, Rule};
    ///
    /// let grammar = Grammar::parse("S -> a")?;
    /// let fact = Fact::Follow(grammar.start(), grammar.end_marker());
    /// assert_eq!(fact.inferences(&grammar)[0].rule, Rule::StartSymbol);
    /// # Ok::<(), reference_engine::grammar::GrammarError>(())
    /// ```
    pub fn inferences(self, grammar: &Grammar) -> Vec<Inference> {
        let mut found = Found { grammar, inferences: Vec::new() };
        match self {
            Self::Nullable(left) => {
                for &production in grammar.alternatives(left) {
                    found.vanishing(production, 0, None, Rule::Vanishes);
                }
            }
            Self::First(left, terminal) => {
                for &production in grammar.alternatives(left) {
                    found.opening(production, 0, terminal, |source| Rule::Edge { source });
                }
            }
            Self::Predict(production, terminal) => {
                found.opening(production, 0, terminal, |source| Rule::Edge { source });
                let follow = Self::Follow(grammar.left(production), terminal);
                found.vanishing(production, 0, Some(follow), Rule::Vanishes);
            }
            Self::Follow(inner, terminal) => found.following(inner, terminal),
            Self::Leading(left, terminal) => found.outermost(left, terminal, false),
            Self::Trailing(left, terminal) => found.outermost(left, terminal, true),
        }
        found.inferences
    }
}

struct Found<'a> {
    grammar: &'a Grammar,
    inferences: Vec<Inference>,
}

impl Found<'_> {
    fn push(&mut self, rule: Rule, production: ProductionId, premises: Vec<Fact>) {
        self.inferences.push(Inference { rule, production, premises });
    }

    /// The right side derives ε from `from` on.
    fn vanishing(&mut self, production: ProductionId, from: usize, then: Option<Fact>, rule: Rule) {
        let rest = self.grammar.right(production)[from..].iter();
        let nullable = rest.map(|symbol| symbol.nonterminal().map(Fact::Nullable));
        if let Some(mut premises) = nullable.collect::<Option<Vec<_>>>() {
            premises.extend(then);
            self.push(rule, production, premises);
        }
    }

    /// The right side, from `from` on, can begin with `terminal`.
    fn opening(
        &mut self,
        production: ProductionId,
        from: usize,
        terminal: TerminalId,
        rule: impl Fn(usize) -> Rule,
    ) {
        let mut passed = Vec::new();
        for (source, symbol) in self.grammar.right(production).iter().enumerate().skip(from) {
            let Symbol::Nonterminal(inner) = *symbol else {
                if *symbol == terminal.into() {
                    self.push(rule(source), production, passed);
                }
                return;
            };
            let premises = [&passed[..], &[Fact::First(inner, terminal)]].concat();
            self.push(rule(source), production, premises);
            passed.push(Fact::Nullable(inner));
        }
    }

    fn following(&mut self, inner: NonterminalId, terminal: TerminalId) {
        let grammar = self.grammar;
        if inner == grammar.start() && terminal == grammar.end_marker() {
            self.push(Rule::StartSymbol, grammar.goal(), Vec::new());
        }
        for production in grammar.productions() {
            let right = grammar.right(production);
            for subject in (0..right.len()).filter(|&at| right[at] == inner.into()) {
                let rule = |source| Rule::FollowedBy { subject, source };
                self.opening(production, subject + 1, terminal, rule);
                let follow = Fact::Follow(grammar.left(production), terminal);
                self.vanishing(production, subject + 1, Some(follow), Rule::Ends { subject });
            }
        }
    }

    fn outermost(&mut self, left: NonterminalId, terminal: TerminalId, from_right: bool) {
        for &production in self.grammar.alternatives(left) {
            let right = self.grammar.right(production);
            for step in 0..right.len() {
                let source = if from_right { right.len() - 1 - step } else { step };
                let premises = match right[source] {
                    Symbol::Nonterminal(inner) if from_right => {
                        vec![Fact::Trailing(inner, terminal)]
                    }
                    Symbol::Nonterminal(inner) => vec![Fact::Leading(inner, terminal)],
                    Symbol::Terminal(other) if other == terminal => Vec::new(),
                    Symbol::Terminal(_) => break,
                };
                self.push(Rule::Edge { source }, production, premises);
                if right[source].terminal().is_some() {
                    break;
                }
            }
        }
    }
}

impl Sets {
    /// Whether the fact is true.
    pub fn holds(&self, fact: Fact) -> bool {
        match fact {
            Fact::Nullable(nonterminal) => self.nullable(nonterminal),
            Fact::First(nonterminal, terminal) => self.first(nonterminal).contains(terminal),
            Fact::Follow(nonterminal, terminal) => self.follow(nonterminal).contains(terminal),
            Fact::Predict(production, terminal) => self.predict(production).contains(terminal),
            Fact::Leading(nonterminal, terminal) => self.leading(nonterminal).contains(terminal),
            Fact::Trailing(nonterminal, terminal) => self.trailing(nonterminal).contains(terminal),
        }
    }

    /// Why a fact holds: a shortest chain of inferences, each the reason for the
    /// [`source`](Inference::source) of the one before. It is empty if the fact is false.
    pub fn reasons(&self, grammar: &Grammar, fact: Fact) -> Vec<Inference> {
        if !self.holds(fact) {
            return Vec::new();
        }
        let mut needed_by: BTreeMap<Fact, (Fact, Inference)> = BTreeMap::new();
        let mut pending = VecDeque::from([fact]);
        while let Some(goal) = pending.pop_front() {
            for inference in goal.inferences(grammar) {
                if !self.justifies(grammar, goal, &inference) {
                    continue;
                }
                let Some(source) = inference.source() else {
                    let mut chain = vec![inference];
                    let mut reached = goal;
                    while let Some((user, inference)) = needed_by.remove(&reached) {
                        chain.push(inference);
                        reached = user;
                    }
                    chain.reverse();
                    return chain;
                };
                if source != fact && !needed_by.contains_key(&source) {
                    needed_by.insert(source, (goal, inference));
                    pending.push_back(source);
                }
            }
        }
        Vec::new()
    }

    fn justifies(&self, grammar: &Grammar, goal: Fact, inference: &Inference) -> bool {
        // Any other production might owe its own nullability to the goal.
        if let Fact::Nullable(nonterminal) = goal {
            return self.erasers[nonterminal.index()] == Some(inference.production);
        }
        self.counted[grammar.left(inference.production).index()]
            && inference.premises.iter().all(|&premise| self.holds(premise))
    }
}
