//! What a rewritten grammar is asked to be.

use std::fmt;

use reference_engine::LimitExceeded;
use reference_engine::language::{CommonStart, common_starts};

use crate::kinds::classes::{Class, recursion};
use crate::notation::Notation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    NoLeftRecursion,
    LeftFactored,
    Class(Class),
}

const OWN_NAMES: [&str; 2] = ["no-left-recursion", "left-factored"];

impl Goal {
    /// The error says why the name is refused.
    pub fn read(name: &str) -> Result<Self, String> {
        let mut own = [Self::NoLeftRecursion, Self::LeftFactored].into_iter();
        let found = own.find(|goal| goal.name().eq_ignore_ascii_case(name));
        found
            .or(Class::read(name).map(Self::Class))
            .ok_or_else(|| Class::unknown("goal", name, &OWN_NAMES))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::NoLeftRecursion => OWN_NAMES[0],
            Self::LeftFactored => OWN_NAMES[1],
            Self::Class(class) => class.name(),
        }
    }

    /// Why a grammar falls short, if it does. Alternatives may begin alike behind nonterminals
    /// with the tokens with which those of `model` do.
    pub fn shortfall(
        self,
        notation: &Notation,
        model: &Notation,
    ) -> Result<Option<String>, LimitExceeded> {
        Ok(match self {
            Self::NoLeftRecursion => {
                recursion(notation).map(|cycle| format!("The grammar is left-recursive. {cycle}"))
            }
            Self::LeftFactored => common_start(notation, model),
            Self::Class(class) => {
                Some(class.test(notation)?).filter(|found| !found.holds).map(|found| found.reason)
            }
        })
    }

    /// How to get there, without the outcome.
    pub fn advice(self) -> String {
        match self {
            Self::NoLeftRecursion => Class::LeftRecursive.advice(),
            Self::LeftFactored => {
                "Do two alternatives of one nonterminal begin alike, as written or \
                                   once their leading nonterminals are expanded?"
                    .into()
            }
            Self::Class(class) => class.advice(),
        }
    }

    /// A shortfall and the textbook's remedy, where there is one.
    pub fn with_remedy(self, shortfall: &str) -> String {
        let remedy = match self {
            Self::NoLeftRecursion => {
                " Substitute until the recursion is direct, then turn A -> A α | β into A -> β A' \
                 and A' -> α A' | ε."
            }
            Self::LeftFactored => " Turn A -> α β | α γ into A -> α A' and A' -> β | γ.",
            Self::Class(_) => "",
        };
        format!("{shortfall}{remedy}")
    }
}

/// What follows "The grammar is".
impl fmt::Display for Goal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoLeftRecursion => formatter.write_str("free of left recursion"),
            Self::LeftFactored => formatter.write_str("left-factored"),
            Self::Class(class) => class.fmt(formatter),
        }
    }
}

fn common_start(notation: &Notation, model: &Notation) -> Option<String> {
    let left_over = common_starts(model.grammar());
    let is_excused = |common: &CommonStart| {
        let name = notation.name(common.symbol);
        common.is_hidden
            && left_over.iter().any(|other| other.is_hidden && model.name(other.symbol) == name)
    };
    let all = common_starts(notation.grammar()).into_iter().filter(|common| !is_excused(common));
    let common = all.min_by_key(|common| common.is_hidden)?;
    let [one, other] = common.productions.map(|production| notation.production(production));
    let hidden =
        if common.is_hidden { ", once their leading nonterminals are expanded" } else { "" };
    Some(format!(
        "The grammar is not left-factored: {one} and {other} both begin with {}{hidden}.",
        notation.name(common.symbol)
    ))
}
