//! Whether a grammar is in a class, and the witness either way.

use std::fmt;

use reference_engine::grammar::Grammar;
use reference_engine::language::{NormalForm, left_recursion};
use reference_engine::lr::{self, Action, Method};
use reference_engine::precedence::{self, Obstacle, Relation};
use reference_engine::sets::Sets;
use reference_engine::{LimitExceeded, ll};

use crate::notation::{Notation, listed};

const MOST_LOOKAHEAD: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Ll(usize),
    Lr(Method),
    Precedence(precedence::Class),
    LeftRecursive,
}

/// A verdict, with its reason in whole sentences.
#[derive(Clone, Debug)]
pub struct Membership {
    pub holds: bool,
    pub reason: String,
}

impl Class {
    /// Every class, by its name in an exercise.
    pub const NAMED: [(&str, Self); MOST_LOOKAHEAD + 9] = [
        ("ll1", Self::Ll(1)),
        ("ll2", Self::Ll(2)),
        ("ll3", Self::Ll(3)),
        ("ll4", Self::Ll(4)),
        ("ll5", Self::Ll(5)),
        ("ll6", Self::Ll(6)),
        ("ll7", Self::Ll(7)),
        ("ll8", Self::Ll(8)),
        ("ll9", Self::Ll(9)),
        ("lr0", Self::Lr(Method::Lr0)),
        ("slr", Self::Lr(Method::Slr)),
        ("lalr", Self::Lr(Method::Lalr)),
        ("lr1", Self::Lr(Method::Lr1)),
        ("operator", Self::Precedence(precedence::Class::Operator)),
        ("operator-precedence", Self::Precedence(precedence::Class::OperatorPrecedence)),
        ("simple-precedence", Self::Precedence(precedence::Class::Simple)),
        ("weak-precedence", Self::Precedence(precedence::Class::Weak)),
        ("left-recursive", Self::LeftRecursive),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMED.iter().find(|named| named.1 == self).map_or("", |named| named.0)
    }

    /// Reads a name as people write it: `LL(1)`, `SLR(1)`, `Operator grammar`, `is LALR?`.
    pub fn read(text: &str) -> Option<Self> {
        let letters = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
        let text = letters(text)
            .replace("grammar", "")
            .replace("文法", "")
            .replace("recursion", "recursive");
        let text = ["isthe", "isit", "is"]
            .iter()
            .find_map(|lead| text.strip_prefix(lead))
            .unwrap_or(&text);
        let text = match text {
            "slr1" | "lalr1" => &text[..text.len() - 1],
            "clr" | "clr1" | "canonicallr" | "canonicallr1" => "lr1",
            "左递归" => "leftrecursive",
            "算符优先" => "operatorprecedence",
            "简单优先" => "simpleprecedence",
            other => other,
        };
        Self::NAMED.iter().find(|named| letters(named.0) == text).map(|named| named.1)
    }

    /// Why a name is refused. `others` may stand in its place too.
    pub fn unknown(what: &str, name: &str, others: &[&str]) -> String {
        let known = [others, &Self::NAMED.map(|named| named.0)].concat();
        super::keys::unknown(what, name, &known)
    }

    /// Declared priorities do not count: they settle a parser's conflicts, and change no class.
    pub fn test(self, notation: &Notation) -> Result<Membership, LimitExceeded> {
        let grammar = notation.grammar().without_priorities();
        let witness = match self {
            Self::Ll(k) => ll_conflict(notation, k)?,
            Self::Lr(method) => lr_conflict(notation, &grammar, method)?,
            Self::Precedence(class) => class.obstacle(&grammar).map(|it| obstacle(notation, it)),
            Self::LeftRecursive => recursion(notation),
        };
        let holds = witness.is_some() == (self == Self::LeftRecursive);
        let reason = witness.unwrap_or_else(|| self.clean_bill());
        let not = if holds { "" } else { "not " };
        Ok(Membership { holds, reason: format!("The grammar is {not}{self}. {reason}") })
    }

    /// Whether the verdict `holds` turns on productions that no sentence uses. Some books remove
    /// them first, and others give them rows in the table.
    pub fn is_disputed(self, notation: &Notation, holds: bool) -> bool {
        let grammar = notation.grammar();
        if NormalForm::NoUseless.violation(grammar).is_none() {
            return false;
        }
        if self == Self::Ll(1) {
            let table = ll::Table::new(grammar, &Sets::new(grammar));
            let clashes = |row| grammar.terminals().any(|next| table.entries(row, next).len() > 1);
            if grammar.nonterminals().any(clashes) == holds {
                return true;
            }
        }
        let reduced = NormalForm::NoUseless.convert(grammar);
        let found = reduced.and_then(|it| self.test(&Notation::new(it, notation.style().clone())));
        found.is_ok_and(|found| found.holds != holds)
    }

    /// How to find out, without the outcome.
    pub fn advice(self) -> String {
        match self {
            Self::Ll(1) => "Work out the predict set of each production. Do two alternatives of \
                            one nonterminal share a token?"
                .into(),
            Self::Ll(k) => format!(
                "Can two alternatives of one nonterminal, in the same context, begin with the \
                 same {k} tokens?"
            ),
            Self::Lr(method) => format!(
                "Build the {method} states, in which {}. Does any state get two actions on one \
                 token?",
                reductions(method)
            ),
            Self::Precedence(class) => format!("Check each condition: {}.", conditions(class)),
            Self::LeftRecursive => {
                "Follow the first symbol of each right side, also through other \
                                    nonterminals and past nullable ones. Can a nonterminal come \
                                    back to itself?"
                    .into()
            }
        }
    }

    /// What was checked, where no witness turned up.
    fn clean_bill(self) -> String {
        match self {
            Self::Ll(1) => {
                "The alternatives of each nonterminal have disjoint predict sets.".into()
            }
            Self::Ll(k) => {
                format!("In every context, the next {k} tokens fit one alternative at most.")
            }
            Self::Lr(method) => {
                format!("Where {}, no state has two actions on one token.", reductions(method))
            }
            Self::Precedence(class) => format!("It meets each condition: {}.", conditions(class)),
            Self::LeftRecursive => "No nonterminal derives a form that begins with itself.".into(),
        }
    }
}

/// What follows "The grammar is".
impl fmt::Display for Class {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Ll(k) => write!(formatter, "LL({k})"),
            Self::Lr(method) => method.fmt(formatter),
            Self::Precedence(_) => {
                let article = if self.name().starts_with('o') { "an" } else { "a" };
                write!(formatter, "{article} {} grammar", self.name())
            }
            Self::LeftRecursive => formatter.write_str("left-recursive"),
        }
    }
}

/// The cycle that makes a grammar left-recursive, if there is one.
pub fn recursion(notation: &Notation) -> Option<String> {
    let grammar = notation.grammar();
    let cycle = left_recursion(grammar)?;
    let name = notation.name(grammar.left(cycle.productions().next()?));
    let productions: Vec<_> = cycle.productions().map(|id| notation.production(id)).collect();
    let hidden = if cycle.is_hidden() { ", once nullable symbols vanish" } else { "" };
    Some(format!(
        "By {}, {name} derives a form that begins with {name}{hidden}: {}.",
        listed(&productions, "and"),
        notation.derivation(&cycle.forms(grammar))
    ))
}

fn ll_conflict(notation: &Notation, k: usize) -> Result<Option<String>, LimitExceeded> {
    let grammar = notation.grammar();
    let is_trim = || {
        let (productive, reachable) = (grammar.productive(), grammar.reachable());
        grammar.nonterminals().all(|id| productive[id.index()] && reachable[id.index()])
    };
    // Lookahead strings multiply, so whatever less of them can settle is settled first.
    let mut found = None;
    for tokens in 1..=k {
        let Some(conflict) = ll::conflict(grammar, tokens)? else { return Ok(None) };
        if let Some(cycle) = recursion(notation).filter(|_| tokens == 1 && is_trim()) {
            return Ok(Some(format!("It is left-recursive, which no lookahead can mend. {cycle}")));
        }
        found = Some(conflict);
    }
    Ok(found.map(|conflict| {
        let [one, other] = conflict.productions.map(|id| notation.production(id));
        let next = notation.text(&conflict.lookahead);
        let empty = conflict.productions.iter().find(|&&id| grammar.right(id).is_empty());
        let aside = empty.map_or(String::new(), |&id| {
            let left = notation.name(grammar.left(id));
            format!(" The empty alternative fits because {next} can follow {left}.")
        });
        format!("With {next} next in the input, both {one} and {other} fit.{aside}")
    }))
}

fn lr_conflict(
    notation: &Notation,
    grammar: &Grammar,
    method: Method,
) -> Result<Option<String>, LimitExceeded> {
    let table = lr::Table::new(grammar, method)?;
    let Some(conflict) = table.conflicts().next() else { return Ok(None) };
    let claims = table.claims(grammar, conflict.state, conflict.terminal);
    let shifting = claims.iter().find(|claim| claim.item.next(grammar).is_some());
    let spell = |action: &Action| match (action, shifting) {
        (Action::Reduce(id), _) => format!("reduce by {}", notation.production(*id)),
        (Action::Shift(_), Some(claim)) => {
            format!("shift for {}", notation.production(claim.item.production()))
        }
        _ => "accept".to_owned(),
    };
    let actions: Vec<_> = conflict.actions.iter().map(spell).collect();
    let place = match &table.automaton().viable_prefix(conflict.state)[..] {
        [] => "In the start state".to_owned(),
        prefix => format!("In the state after {}", notation.text(prefix)),
    };
    Ok(Some(format!(
        "{place}, with {} next, the parser could {}, since under {method} {}.",
        notation.name(conflict.terminal),
        listed(&actions, "or"),
        reductions(method)
    )))
}

fn reductions(method: Method) -> &'static str {
    match method {
        Method::Lr0 => "a complete item reduces on every token",
        Method::Slr => "a complete item reduces on all of FOLLOW of its left side",
        Method::Lalr => "items reduce on the lookaheads of all LR(1) states with the same core",
        _ => "a complete item reduces on its own lookaheads",
    }
}

fn conditions(class: precedence::Class) -> &'static str {
    match class {
        precedence::Class::Operator => "no empty right side, and no two nonterminals side by side",
        precedence::Class::OperatorPrecedence => {
            "no empty right side, no two nonterminals side by side, and at most one relation \
             between any two terminals"
        }
        precedence::Class::Simple => {
            "no empty right side, no two equal right sides, and at most one relation between any \
             two symbols"
        }
        _ => {
            "no empty right side, no two equal right sides, > never beside < or =, and the longest \
             right side on the stack is always the handle"
        }
    }
}

fn obstacle(notation: &Notation, obstacle: Obstacle) -> String {
    let rule = |production| notation.production(production);
    match obstacle {
        Obstacle::EmptyRightSide(id) => format!("{} has an empty right side.", rule(id)),
        Obstacle::AdjacentNonterminals(id) => {
            format!("{} has two nonterminals side by side.", rule(id))
        }
        Obstacle::SameRightSide(one, other) => {
            format!("{} and {} have the same right side.", rule(one), rule(other))
        }
        Obstacle::Conflict(top, next, relations) => {
            let [one, other] = relations.map(|relation| {
                let sign = match relation {
                    Relation::Less => '<',
                    Relation::Equal => '=',
                    Relation::Greater => '>',
                };
                format!("{} {sign} {}", notation.name(top), notation.name(next))
            });
            format!("Both {one} and {other} hold, so the parser cannot tell where a handle lies.")
        }
        Obstacle::Suffix(long, short) => format!(
            "The right side of {} ends that of {}, and either could be the handle there.",
            rule(short),
            rule(long)
        ),
        Obstacle::Cycle(id) => format!("{} lets its left side derive itself alone.", rule(id)),
        _ => "It breaks one of the conditions.".to_owned(),
    }
}
