//! The members of one family's sets as facts of the theory, and which of them follow from which.

use std::collections::BTreeSet;

use reference_engine::grammar::{Symbol, TerminalId};
use reference_engine::sets::{Fact, Inference, Sets};

use crate::marking::believed::{Believed, Family, Theory};
use crate::marking::sets::{Claim, Difference, GivenSets, KeyRow, SetKey, Subject, carry};
use crate::marking::{Cause, Earlier};
use crate::notation::Member;

/// The most members that no set can have which are traced to each other.
const MOST_STRANGERS: usize = 200;

pub(super) struct Membership {
    pub theory: Theory,
    pub key: SetKey,
}

impl Membership {
    /// Gives the key a row for each subject.
    pub fn new(theory: Theory, key: SetKey, subjects: &[Subject]) -> Self {
        let mut sets = Self { theory, key };
        sets.key.rows = subjects.iter().map(|&subject| sets.key_row(subject)).collect();
        sets
    }

    fn key_row(&self, subject: Subject) -> KeyRow {
        let grammar = self.theory.grammar();
        let members = |sets: &Sets| -> BTreeSet<_> {
            let all = grammar.terminals().map(|id| Member::Symbol(id.into()));
            let holds =
                |member: &Member| self.fact(subject, member).is_some_and(|it| sets.holds(it));
            all.chain([Member::Epsilon]).filter(holds).collect()
        };
        let (optional, mut required) = (members(&self.theory.sets), members(&self.theory.required));
        let mut shown = optional.clone();
        if !self.theory.notation.style().epsilon_in_first {
            required.remove(&Member::Epsilon);
            shown.remove(&Member::Epsilon);
        }
        let is_free = self.key.family == Family::Follow
            && grammar.spells_end_marker()
            && subject == Subject::Nonterminal(grammar.start());
        match is_free {
            true => KeyRow { subject, shown, required: BTreeSet::new(), optional: None },
            false => KeyRow { subject, shown, required, optional: Some(optional) },
        }
    }

    /// The claim that a row has this member, if it is one that such a set could have.
    pub fn fact(&self, subject: Subject, member: &Member) -> Option<Fact> {
        match (subject, member) {
            (_, Member::Symbol(Symbol::Terminal(terminal))) => {
                Some(self.holding(subject, *terminal))
            }
            (Subject::Nonterminal(id), Member::Epsilon) if self.key.family == Family::First => {
                Some(Fact::Nullable(id))
            }
            _ => None,
        }
    }

    pub fn holding(&self, subject: Subject, terminal: TerminalId) -> Fact {
        match (subject, self.key.family) {
            (Subject::Production(id), _) => Fact::Predict(id, terminal),
            (Subject::String(_), _) => {
                unreachable!("the sets of strings are no facts of the theory")
            }
            (Subject::Nonterminal(id), Family::Follow) => Fact::Follow(id, terminal),
            (Subject::Nonterminal(id), Family::Leading) => Fact::Leading(id, terminal),
            (Subject::Nonterminal(id), Family::Trailing) => Fact::Trailing(id, terminal),
            (Subject::Nonterminal(id), _) => Fact::First(id, terminal),
        }
    }

    /// The row that speaks of a fact, and the member that it would hold.
    pub fn place(&self, fact: Fact) -> Option<(usize, Member)> {
        let (subject, member) = match fact {
            Fact::Nullable(id) => (Subject::Nonterminal(id), Member::Epsilon),
            Fact::Predict(id, next) => (Subject::Production(id), Member::Symbol(next.into())),
            Fact::First(id, next)
            | Fact::Follow(id, next)
            | Fact::Leading(id, next)
            | Fact::Trailing(id, next) => (Subject::Nonterminal(id), Member::Symbol(next.into())),
            _ => return None,
        };
        let is_silent = member == Member::Epsilon && !self.theory.notation.style().epsilon_in_first;
        let row = self.key.position(subject)?;
        (self.fact(subject, &member) == Some(fact) && !is_silent).then_some((row, member))
    }

    pub fn inferences(&self, fact: Fact) -> &[Inference] {
        let family = if let Fact::Nullable(_) = fact { Family::Nullable } else { self.key.family };
        self.theory.rules(family).get(&fact).map_or(&[], Vec::as_slice)
    }

    /// What a difference has the other way round. A blank row claims nothing.
    pub fn claim(&self, given: &GivenSets, difference: &Difference) -> Option<Claim<'_>> {
        given.filled(difference.row)?;
        let member = difference.missing.as_ref().or(difference.extra.as_ref())?;
        let fact = self.fact(self.key.rows[difference.row].subject, member)?;
        Some(Claim { fact, inferences: self.inferences(fact) })
    }

    /// The sets as they follow from the student's earlier answers.
    pub fn reworked(&self, earlier: &Earlier) -> Believed<'_> {
        let sources = match self.key.family {
            Family::Leading | Family::Trailing => &[],
            family => &Family::ALL[..family as usize],
        };
        let mut believed = Believed::gather(&self.theory, earlier, sources);
        believed.rework(self.key.family);
        believed
    }

    /// What each difference is carried from: earlier answers and, if this one `is_sound`, itself.
    pub fn causes(
        &self,
        differences: &[Difference],
        claims: &[Option<Claim>],
        reworked: &Believed,
        is_sound: bool,
    ) -> Vec<Option<Cause>> {
        let mut causes = carry(claims, reworked, |fact| self.place(fact).is_some(), is_sound);
        // An unknown word in the place of a member is carried only from that same word.
        for (cause, difference) in causes.iter_mut().zip(differences) {
            let is_copied = |cause: &Cause| {
                cause.question.is_none() && differences[cause.mistake].extra == difference.extra
            };
            let is_word = matches!(difference.extra, Some(Member::Unknown(_)));
            *cause = cause.filter(|cause| !is_word || is_copied(cause));
        }
        if is_sound {
            self.carry_strangers(differences, &mut causes);
        }
        causes
    }

    /// Carries a member that no such set can have, ε in FOLLOW say, into the sets that inherit it.
    fn carry_strangers(&self, differences: &[Difference], causes: &mut [Option<Cause>]) {
        let subject = |at: usize| self.key.rows[differences[at].row].subject;
        let is_stranger = |&at: &usize| {
            let Difference { missing: None, extra: Some(extra), .. } = &differences[at] else {
                return false;
            };
            self.fact(subject(at), extra).is_none()
        };
        let inherits = |heir: usize, giver: usize| {
            let any = self.theory.grammar().end_marker();
            let source = self.holding(subject(giver), any);
            let is_usable = |inference: &Inference| {
                let mut others = inference.premises.iter().rev().skip(1);
                inference.source() == Some(source) && others.all(|&it| self.theory.sets.holds(it))
            };
            differences[heir].extra == differences[giver].extra
                && self.inferences(self.holding(subject(heir), any)).iter().any(is_usable)
        };
        let mut open: Vec<_> =
            (0..differences.len()).filter(is_stranger).take(MOST_STRANGERS).collect();
        while !open.is_empty() {
            let is_origin =
                |&at: &usize| open.iter().all(|&other| other == at || !inherits(at, other));
            let root = open.remove(open.iter().position(is_origin).unwrap_or(0));
            let mut givers = vec![root];
            while let Some(giver) = givers.pop() {
                for heir in open.extract_if(.., |heir| inherits(*heir, giver)) {
                    causes[heir] = Some(Cause::within(root));
                    givers.push(heir);
                }
            }
        }
    }
}
