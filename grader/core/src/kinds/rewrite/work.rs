//! Whether a grammar shows work: progress towards a goal, or a right grammar with a slip in it.

use std::collections::BTreeSet;

use reference_engine::grammar::{Grammar, NonterminalId, Symbol};
use reference_engine::language::{NormalForm, Parse, Yields, common_starts, is_restatement};
use reference_engine::lr::{Method, Table};

use super::goals::Goal;
use super::{Rewrite, Source};
use crate::kinds::classes::Class;
use crate::kinds::sentences::with_markers;
use crate::marking::repair::{self, GrammarEdit, Repair};
use crate::notation::Notation;

/// The shortest sentences that a repair is tried on for ambiguity. A full search is too dear here.
const SENTENCES_TRIED: usize = 12;

/// What stands between a grammar and a goal, and can be counted.
#[derive(Clone, Copy)]
enum Obstacle {
    LeftRecursiveNonterminal,
    CommonStart,
    EmptyProduction,
    UnitProduction,
    UselessProduction,
    /// Longer than one symbol, and not two nonterminals.
    LongProduction,
    Conflict(Method),
}

impl Obstacle {
    fn to(goal: Goal) -> Vec<Self> {
        match goal {
            Goal::NoLeftRecursion => vec![Self::LeftRecursiveNonterminal],
            Goal::LeftFactored => vec![Self::CommonStart],
            Goal::Class(Class::Ll(_)) => vec![Self::LeftRecursiveNonterminal, Self::CommonStart],
            Goal::Class(Class::Lr(method)) => vec![Self::Conflict(method)],
            Goal::Unambiguous | Goal::Precedence => vec![Self::Conflict(Method::Lalr)],
            Goal::Form(NormalForm::NoEpsilon) | Goal::Class(Class::Precedence(_)) => {
                vec![Self::EmptyProduction]
            }
            Goal::Form(NormalForm::NoUnit) => vec![Self::UnitProduction],
            Goal::Form(NormalForm::NoUseless) => vec![Self::UselessProduction],
            Goal::Form(_) => {
                vec![Self::EmptyProduction, Self::UnitProduction, Self::LongProduction]
            }
            Goal::Class(_) => Vec::new(),
        }
    }

    fn count(self, grammar: &Grammar) -> usize {
        let rights = |is_one: fn(&[Symbol]) -> bool| {
            grammar.productions().filter(|&id| is_one(grammar.right(id))).count()
        };
        match self {
            Self::LeftRecursiveNonterminal => {
                let yields = Yields::new(grammar);
                let stays = |&it: &Symbol| yields.shortest(grammar, &[it]) != Some(Vec::new());
                recursive(grammar, |right| {
                    right.iter().position(stays).map_or(right.len(), |at| at + 1)
                })
            }
            Self::CommonStart => {
                let pairs = common_starts(grammar).into_iter().map(|it| it.productions[1]);
                pairs.collect::<BTreeSet<_>>().len()
            }
            Self::EmptyProduction => rights(<[_]>::is_empty),
            Self::UnitProduction => rights(|right| matches!(right, [Symbol::Nonterminal(_)])),
            Self::LongProduction => rights(|right| {
                !matches!(right, [] | [_] | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)])
            }),
            Self::UselessProduction => {
                let yields = Yields::new(grammar);
                grammar
                    .productions()
                    .filter(|&id| yields.sentence_with(grammar, id).is_none())
                    .count()
            }
            Self::Conflict(method) => Table::new(&grammar.without_priorities(), method)
                .map_or(usize::MAX, |table| table.conflicts().count()),
        }
    }
}

/// How many nonterminals lead back to themselves, through the first `width` symbols of right sides.
fn recursive(grammar: &Grammar, width: impl Fn(&[Symbol]) -> usize) -> usize {
    let inner = |left: NonterminalId| -> Vec<_> {
        let rights = grammar.alternatives(left).iter().map(|&id| grammar.right(id));
        rights.flat_map(|right| &right[..width(right)]).filter_map(|it| it.nonterminal()).collect()
    };
    let edges: Vec<_> = grammar.nonterminals().map(inner).collect();
    let recurs = |left: &NonterminalId| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![*left]);
        while let Some(next) = pending.pop() {
            pending.extend(edges[next.index()].iter().filter(|&&inner| seen.insert(inner)));
        }
        seen.contains(left)
    };
    grammar.nonterminals().filter(recurs).count()
}

impl Rewrite {
    /// Whether the answer meets a goal that the given grammar misses, or has less in its way.
    pub(super) fn is_nearer(&self, answer: &Notation, given: &Notation) -> bool {
        let is_met = |goal, notation| self.goals.is_met(goal, notation, &self.model);
        let is_rarer = |it: Obstacle| it.count(answer.grammar()) < it.count(given.grammar());
        let mut missed = self.goals.all.iter().copied().filter(|&goal| !is_met(goal, given));
        missed.any(|goal| is_met(goal, answer) || Obstacle::to(goal).into_iter().any(is_rarer))
    }

    fn is_plainly_ambiguous(&self, grammar: &Grammar) -> bool {
        let count_trees = |names: Vec<String>| {
            let input: Option<Vec<_>> = names.iter().map(|name| grammar.symbol(name)).collect();
            let parse = Parse::new(grammar, &with_markers(grammar, &input?)).ok()?;
            Some(parse.trees(2).ok()?.len())
        };
        self.language.sentences().take(SENTENCES_TRIED).any(|names| count_trees(names) > Some(1))
    }

    /// The edits that give the answer the right language, if they undo slips and do not do the work.
    pub(super) fn near_miss(&self, answer: &Notation) -> Option<Repair<GrammarEdit, Notation>> {
        let (grammar, style) = (answer.grammar(), answer.style());
        let meets = |grammar: &Grammar, goals: &[Goal]| {
            let notation = Notation::new(grammar.clone(), style.clone());
            goals.iter().all(|&goal| self.goals.is_met(goal, &notation, &self.model))
        };
        let search = |is_allowed: &dyn Fn(&Grammar) -> bool, is_fit: &dyn Fn(&Grammar) -> bool| {
            repair::grammar(self.model.grammar(), &self.language, grammar, is_allowed, is_fit)
        };
        let is_ambiguous = |it: &Grammar| self.is_plainly_ambiguous(it);
        // A repair must not spoil what the answer has achieved. A class is left out: the answer may
        // be in it only for want of the very sentences that the repair brings back.
        let is_kept = |&goal: &Goal| {
            matches!(goal, Goal::NoLeftRecursion | Goal::LeftFactored | Goal::Form(_))
                && meets(grammar, &[goal])
        };
        let kept: Vec<_> = self.goals.all.iter().copied().filter(is_kept).collect();
        let was_ambiguous = is_ambiguous(grammar);
        let cheap = self.goals.all.iter().copied().filter(|&goal| goal != Goal::Unambiguous);
        let cheap: Vec<_> = cheap.collect();
        let is_fit = |it: &Grammar| meets(it, &cheap) && (was_ambiguous || !is_ambiguous(it));
        // One edit turns `S -> a | a a | a a a` into a right grammar, but it was a list of sentences.
        let is_finite = recursive(grammar, <[_]>::len) == 0;
        let is_allowed = |it: &Grammar| meets(it, &kept) && !(is_finite && is_ambiguous(it));
        let Repair { edits, repaired } = search(&is_allowed, &is_fit)?;
        // As few edits may lead back to the given grammar, which is then all that was handed in.
        let is_damaged_copy = |given: &Grammar| {
            let is_given = |other: &Grammar| is_restatement(other, given);
            grammar.nonterminals().len() <= given.nonterminals().len()
                && !is_given(&repaired)
                && search(&is_given, &is_given).is_some_and(|back| back.edits.len() <= edits.len())
        };
        let is_copy = matches!(&self.source, Source::Given(it) if is_damaged_copy(it.grammar()));
        (!is_copy).then(|| Repair { edits, repaired: Notation::new(repaired, style.clone()) })
    }
}
