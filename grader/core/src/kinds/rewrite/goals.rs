//! What a grammar is asked to be.

use std::fmt;

use reference_engine::LimitExceeded;
use reference_engine::grammar::{Grammar, ProductionId};
use reference_engine::language::{
    Ambiguity, CommonStart, Grouping, Misgrouping, NormalForm, Order, Tree, common_starts,
    left_recursion,
};

use crate::kinds::classes::{Class, recursion};
use crate::kinds::sentences::{grouping, without_markers};
use crate::kinds::{Refusal, Setting};
use crate::notation::{Notation, Notes};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    NoLeftRecursion,
    LeftFactored,
    Form(NormalForm),
    Unambiguous,
    /// Its trees group as the source's declarations say.
    Precedence,
    Class(Class),
}

const NAMED: [(&str, Goal); 8] = [
    ("no-left-recursion", Goal::NoLeftRecursion),
    ("left-factored", Goal::LeftFactored),
    ("cnf", Goal::Form(NormalForm::Chomsky)),
    ("no-epsilon", Goal::Form(NormalForm::NoEpsilon)),
    ("no-unit", Goal::Form(NormalForm::NoUnit)),
    ("no-useless", Goal::Form(NormalForm::NoUseless)),
    ("unambiguous", Goal::Unambiguous),
    ("precedence", Goal::Precedence),
];

/// The goals of one question.
pub struct Goals {
    pub all: Vec<Goal>,
    /// For [`Goal::Precedence`].
    pub grouping: Option<Grouping>,
}

/// What keeps a grammar from a goal.
pub enum Shortfall {
    LeftRecursion,
    CommonStart(CommonStart),
    Outside(NormalForm, ProductionId),
    Ambiguous([Tree; 2]),
    Misgrouped(Misgrouping),
    NotIn(Class),
}

impl Goals {
    /// `source` is the grammar that gives the language.
    pub fn read(setting: &Setting, source: &Grammar) -> Result<Self, Refusal> {
        let names = setting.texts("goals")?.unwrap_or_default();
        let all =
            names.iter().map(|name| Goal::read(name).map_err(|it| setting.refuse("goals", it)));
        let all = all.collect::<Result<Vec<_>, _>>()?;
        if setting.has("goals") {
            setting.each_once("goals", &all)?;
        }
        let grouping = all.contains(&Goal::Precedence).then(|| grouping(setting, "goals", source));
        Ok(Self { grouping: grouping.transpose()?, all })
    }

    /// Whether rules that the start symbol does not reach count against a grammar.
    pub fn mind_unreached(&self) -> bool {
        self.all.contains(&Goal::Form(NormalForm::NoUseless))
    }

    /// Alternatives may begin alike behind nonterminals with the tokens with which those of
    /// `model` do.
    pub fn test(
        &self,
        goal: Goal,
        notation: &Notation,
        model: &Notation,
        notes: &mut Notes,
    ) -> Result<Option<Shortfall>, LimitExceeded> {
        let grammar = notation.grammar();
        Ok(match goal {
            Goal::NoLeftRecursion => left_recursion(grammar).map(|_| Shortfall::LeftRecursion),
            Goal::LeftFactored => common_start(notation, model).map(Shortfall::CommonStart),
            Goal::Form(form) => form.violation(grammar).map(|id| Shortfall::Outside(form, id)),
            Goal::Unambiguous => match Ambiguity::of(grammar) {
                Ambiguity::Ambiguous(trees) => Some(Shortfall::Ambiguous(trees)),
                Ambiguity::NoneFound { shorter_than, .. } => {
                    notes.note(format!(
                        "No sentence of fewer than {shorter_than} tokens has two parse trees. \
                         That is a search, not a proof."
                    ));
                    None
                }
                _ => None,
            },
            Goal::Precedence => {
                let found = self.grouping.as_ref().map(|it| it.misgrouping(grammar)).transpose()?;
                found.flatten().map(Shortfall::Misgrouped)
            }
            Goal::Class(class) => (!class.test(notation)?.holds).then_some(Shortfall::NotIn(class)),
        })
    }

    pub fn is_met(&self, goal: Goal, notation: &Notation, model: &Notation) -> bool {
        matches!(self.test(goal, notation, model, &mut Notes::default()), Ok(None))
    }

    /// Why the grammar misses the first goal that it does, for the instructor.
    pub fn objection(&self, notation: &Notation, model: &Notation) -> Option<String> {
        self.all.iter().find_map(|&goal| {
            match self.test(goal, notation, model, &mut Notes::default()) {
                Ok(shortfall) => shortfall.map(|it| it.describe(notation)),
                Err(limit) => Some(format!("Testing for {} takes {limit}.", goal.name())),
            }
        })
    }
}

impl Goal {
    /// The error says why the name is refused.
    fn read(name: &str) -> Result<Self, String> {
        let own = NAMED.iter().find(|named| named.0.eq_ignore_ascii_case(name));
        let found = own.map(|named| named.1).or(Class::read(name).map(Self::Class));
        found.ok_or_else(|| Class::unknown("goal", name, &NAMED.map(|named| named.0)))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Class(class) => class.name(),
            _ => NAMED.iter().find(|named| named.1 == self).map_or("", |named| named.0),
        }
    }

    /// How to get there, without the outcome.
    pub fn advice(self) -> String {
        let advice = match self {
            Self::NoLeftRecursion => return Class::LeftRecursive.advice(),
            Self::Class(class) => return class.advice(),
            Self::LeftFactored => {
                "Do two alternatives of one nonterminal begin alike, as written or once their \
                 leading nonterminals are expanded?"
            }
            Self::Form(NormalForm::NoEpsilon) => {
                "Only a start symbol that stands on no right side may have an empty alternative."
            }
            Self::Form(NormalForm::NoUnit) => "Is any right side one nonterminal alone?",
            Self::Form(NormalForm::NoUseless) => {
                "Does each nonterminal derive a string of terminals, and can it then be reached?"
            }
            Self::Form(_) => "Is each right side either two nonterminals or one terminal?",
            Self::Unambiguous => "Look for a short sentence that has two parse trees.",
            Self::Precedence => {
                "Draw the tree of each pair of operators. Which of the two stands lower?"
            }
        };
        advice.to_owned()
    }

    /// The textbook's remedy after a blank, where there is one.
    pub fn remedy(self) -> &'static str {
        match self {
            Self::NoLeftRecursion => {
                " Substitute until the recursion is direct, then turn A -> A α | β into A -> β A' \
                 and A' -> α A' | ε."
            }
            Self::LeftFactored => " Turn A -> α β | α γ into A -> α A' and A' -> β | γ.",
            Self::Form(NormalForm::NoEpsilon) => {
                " Write each right side with and without each of its nullable symbols."
            }
            Self::Form(NormalForm::NoUnit) => {
                " In the place of A -> B, give A the alternatives of B."
            }
            Self::Form(NormalForm::NoUseless) => {
                " First drop what derives no string of terminals, and then what is not reached."
            }
            Self::Form(_) => {
                " Remove empty and unit productions, give each terminal a nonterminal, and cut \
                 long right sides into pairs."
            }
            Self::Precedence => {
                " Give each priority a nonterminal, the lowest at the top, and let it recur on \
                 the side to which its operators associate."
            }
            Self::Unambiguous | Self::Class(_) => "",
        }
    }
}

/// What follows "The grammar is".
impl fmt::Display for Goal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::NoLeftRecursion => "free of left recursion",
            Self::LeftFactored => "left-factored",
            Self::Form(NormalForm::NoEpsilon) => "free of empty productions",
            Self::Form(NormalForm::NoUnit) => "free of unit productions",
            Self::Form(NormalForm::NoUseless) => "free of useless symbols",
            Self::Form(_) => "in Chomsky normal form",
            Self::Unambiguous => "unambiguous",
            Self::Precedence => "true to the priorities and associativities without declaring them",
            Self::Class(class) => return class.fmt(formatter),
        })
    }
}

impl Shortfall {
    /// `notation` is that of the grammar that falls short.
    pub fn describe(&self, notation: &Notation) -> String {
        let grammar = notation.grammar();
        let derivation = |tree: &Tree| notation.derivation(&tree.derivation(Order::Leftmost));
        match self {
            Self::LeftRecursion => {
                format!(
                    "The grammar is left-recursive. {}",
                    recursion(notation).unwrap_or_default()
                )
            }
            Self::CommonStart(common) => {
                let [one, other] = common.productions.map(|id| notation.production(id));
                let hidden = match common.is_hidden {
                    true => ", once their leading nonterminals are expanded",
                    false => "",
                };
                format!(
                    "The grammar is not left-factored: {one} and {other} both begin with {}{hidden}.",
                    notation.name(common.symbol)
                )
            }
            &Self::Outside(NormalForm::NoUseless, production) => format!(
                "No derivation of a sentence uses {}, so it is useless.",
                notation.production(production)
            ),
            &Self::Outside(form, production) => format!(
                "The grammar is not {}, for it has {}.",
                Goal::Form(form),
                notation.production(production)
            ),
            Self::Ambiguous([one, other]) => format!(
                "The grammar is ambiguous: {} has the leftmost derivations {} and {}.",
                notation.text(without_markers(grammar, &one.frontier())),
                derivation(one),
                derivation(other)
            ),
            Self::Misgrouped(Misgrouping { sentence, phrase, tree, .. }) => format!(
                "In {}, the priorities make {} belong together, but the grammar parts it: {}.",
                sentence.join(" "),
                sentence[phrase.clone()].join(" "),
                derivation(tree)
            ),
            Self::NotIn(class) => class.test(notation).map(|it| it.reason).unwrap_or_default(),
        }
    }
}

fn common_start(notation: &Notation, model: &Notation) -> Option<CommonStart> {
    let left_over = common_starts(model.grammar());
    let is_excused = |common: &CommonStart| {
        let name = notation.name(common.symbol);
        common.is_hidden
            && left_over.iter().any(|other| other.is_hidden && model.name(other.symbol) == name)
    };
    let all = common_starts(notation.grammar()).into_iter().filter(|common| !is_excused(common));
    all.min_by_key(|common| common.is_hidden)
}
