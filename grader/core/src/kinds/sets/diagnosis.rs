//! What to tell a student about one member of a set, and which misconception gives it.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use reference_engine::grammar::NonterminalId;
use reference_engine::sets::{Fact, Inference, Rule};

use super::membership::Membership;
use super::reasons::{prompt, set_name, why, why_not};
use crate::marking::Wording;
use crate::marking::believed::{Believed, Family, Theory, least_model};
use crate::marking::sets::{Difference, GivenSets, Subject};
use crate::notation::Member;
use crate::results::Misconception;

/// A misconception that drops members, with the inferences that it does not make.
type Omission = (Misconception, fn(&Inference) -> bool);

const OMISSIONS: [Omission; 3] = [
    (Misconception::EndMarkerMissing, |inference| inference.rule == Rule::StartSymbol),
    (Misconception::StoppedAtNullable, |inference| {
        matches!(inference.rule, Rule::Edge { .. } | Rule::FollowedBy { .. })
            && matches!(inference.premises.first(), Some(Fact::Nullable(_)))
    }),
    (Misconception::FollowNotPropagated, |inference| matches!(inference.rule, Rule::Ends { .. })),
];

/// The sets that each of the omissions gives, worked out when first needed.
#[derive(Default)]
pub(super) struct Variants([OnceLock<BTreeSet<Fact>>; OMISSIONS.len()]);

pub(super) struct Diagnosis<'a> {
    pub(super) problem: &'a Membership,
    pub(super) variants: &'a Variants,
    pub(super) given: &'a GivenSets,
    pub(super) reworked: &'a Believed<'a>,
}

impl Diagnosis<'_> {
    pub(super) fn word(&self, difference: &Difference) -> Wording {
        let mut wording = Wording::default();
        let subject = self.problem.key.rows[difference.row].subject;
        let any = self.problem.holding(subject, self.problem.theory.grammar().end_marker());
        let set = set_name(&self.problem.theory, any);
        match (&difference.missing, &difference.extra) {
            (Some(member), _) => self.missing(difference.row, member, &set, &mut wording),
            (None, Some(Member::Unknown(_)) | None) => {}
            (None, Some(member)) => self.extra(subject, member, &set, &mut wording),
        }
        wording
    }

    fn missing(&self, row: usize, member: &Member, set: &str, wording: &mut Wording) {
        let (problem, theory) = (self.problem, &self.problem.theory);
        let Some(fact) = problem.fact(problem.key.rows[row].subject, member) else { return };
        let is_blank = self.given.filled(row).is_none();
        let usable = self.usable(fact);
        // A nullable symbol is explained by the one production that does not lean on itself.
        let inference = usable.first().copied().filter(|_| *member != Member::Epsilon);
        let state = if is_blank { "is not given" } else { "is incomplete" };
        wording.hint = format!("{set} {state}. {}", prompt(theory, fact, inference));
        let member = problem.key.member_text(member);
        wording.explanation =
            format!("`{member}` belongs in {set}. {}", why(theory, fact, inference));
        if !is_blank {
            wording.misconception = self.omission(row, fact, &usable);
        }
    }

    /// The inferences that give a fact from true facts which the student has.
    fn usable(&self, fact: Fact) -> Vec<&Inference> {
        let has = |&premise: &Fact| {
            let is_given = |(row, member): (usize, Member)| {
                self.given.filled(row).is_none_or(|row| row.members.contains(&member))
            };
            premise != fact
                && self.problem.theory.sets.holds(premise)
                && self
                    .problem
                    .place(premise)
                    .map_or_else(|| self.reworked.holds(premise), is_given)
        };
        let inferences = self.problem.inferences(fact).iter();
        inferences.filter(|inference| inference.premises.iter().all(has)).collect()
    }

    /// The omission that loses this fact, unless the row shows that the student made that very step.
    fn omission(&self, row: usize, fact: Fact, usable: &[&Inference]) -> Option<Misconception> {
        let (problem, theory) = (self.problem, &self.problem.theory);
        let is_same_step = |one: &&Inference| {
            usable.iter().any(|other| (one.production, one.rule) == (other.production, other.rule))
        };
        let shows_step = |member: &Member| {
            let fact = problem.fact(problem.key.rows[row].subject, member);
            let ways = fact.map(|fact| self.usable(fact)).unwrap_or_default();
            !ways.is_empty() && ways.iter().all(is_same_step)
        };
        if usable.is_empty() || self.given.members(row).iter().any(shows_step) {
            return None;
        }
        let mut omissions = OMISSIONS.iter().zip(&self.variants.0);
        let found = omissions.find(|((_, omits), variant)| {
            let sets = || {
                let rules = theory.rules(problem.key.family);
                least_model(rules, |_, inference| !omits(inference), |it| theory.sets.holds(it))
            };
            usable.iter().all(|inference| omits(inference))
                && !variant.get_or_init(sets).contains(&fact)
        });
        found.map(|found| found.0.0)
    }

    fn extra(&self, subject: Subject, member: &Member, set: &str, wording: &mut Wording) {
        let (problem, theory) = (self.problem, &self.problem.theory);
        let name = problem.key.member_text(member);
        let opening = format!("`{name}` does not belong in {set}");
        let Some(fact) = problem.fact(subject, member) else {
            let reason = match (member, problem.key.family) {
                (Member::Epsilon, Family::Follow) => {
                    wording.misconception = Some(Misconception::EpsilonInFollow);
                    "FOLLOW holds tokens that can come next in the input, and the empty string is \
                     none. Where what follows can vanish, look past it, and then at FOLLOW of the \
                     left side"
                }
                (Member::Epsilon, Family::Predict) => {
                    "a predict set holds the tokens that can come next. For a right side that can \
                     vanish, add FOLLOW of the left side"
                }
                (Member::Epsilon, _) => "it holds terminals only",
                _ => {
                    "it holds terminals only. Put in what the nonterminal contributes, not its name"
                }
            };
            wording.hint = format!("{opening}: {reason}.");
            wording.explanation = wording.hint.clone();
            return;
        };
        let question = match fact {
            Fact::Nullable(left) => {
                if opens_nullable(theory, left) {
                    wording.misconception = Some(Misconception::EpsilonTooEarly);
                }
                "It does only if every symbol of one right side can vanish. Can they?"
            }
            Fact::Follow(..) => "Is there a right side in which it can come straight after?",
            Fact::Predict(..) => "Can the right side begin with it, or vanish in front of it?",
            Fact::Leading(..) => "Can it be the first terminal, with only a nonterminal before it?",
            Fact::Trailing(..) => "Can it be the last terminal, with only a nonterminal after it?",
            _ => "Is there a right side that can begin with it?",
        };
        wording.hint = format!("{opening}. {question}");
        wording.explanation = format!("{opening}: {}.", why_not(theory, fact));
    }
}

/// Whether one of the nonterminal's right sides begins with a nullable symbol.
pub(super) fn opens_nullable(theory: &Theory, left: NonterminalId) -> bool {
    let alternatives = theory.grammar().alternatives(left).iter();
    let mut heads =
        alternatives.filter_map(|&production| theory.grammar().right(production).first());
    heads.any(|&head| theory.sets.all_nullable(&[head]))
}
