//! FIRST, FOLLOW, predict, LEADING and TRAILING.

use std::collections::BTreeSet;

use reference_engine::grammar::{Symbol, TerminalId};
use reference_engine::sets::{Fact, Inference, Sets};

use super::diagnosis::{Diagnosis, Variants};
use super::reasons;
use crate::document::Block;
use crate::form::Form;
use crate::kinds::{Kind, Setting, Solved};
use crate::marking::believed::{Believed, Family, SetBelief, Theory};
use crate::marking::rows::Label;
use crate::marking::sets::{Claim, Comparison, Difference, KeyRow, SetKey, Subject, carry};
use crate::marking::{Cause, Earlier, Fit, Marked, Marks, Problem};
use crate::notation::Member;

pub const FIRST: Kind = Kind {
    name: "first",
    keys: &[],
    aliases: &["firsts", "primero", "primeros", "primeiro", "premier", "premiers", "prim"],
    solve: |setting| solve(setting, Family::First, Label::First, "first"),
};

pub const FOLLOW: Kind = Kind {
    name: "follow",
    keys: &[],
    aliases: &["follows", "siguiente", "siguientes", "seguinte", "suivant", "suivants", "sig"],
    solve: |setting| solve(setting, Family::Follow, Label::Follow, "follow"),
};

pub const PREDICT: Kind = Kind {
    name: "predict",
    keys: &[],
    aliases: &["select", "director", "directors", "selection"],
    solve: |setting| solve(setting, Family::Predict, Label::Predict, "predict"),
};

pub const LEADING: Kind = Kind {
    name: "leading",
    keys: &[],
    aliases: &["firstvt", "firstop"],
    solve: |setting| solve(setting, Family::Leading, Label::Leading, "leading"),
};

pub const TRAILING: Kind = Kind {
    name: "trailing",
    keys: &[],
    aliases: &["lastvt", "lastop"],
    solve: |setting| solve(setting, Family::Trailing, Label::Trailing, "trailing"),
};

pub(super) struct Members {
    pub(super) theory: Theory,
    pub(super) family: Family,
    pub(super) key: SetKey,
    pub(super) variants: Variants,
}

fn solve(setting: &Setting, family: Family, label: Label, heading: &str) -> Solved {
    let notation = match family {
        Family::First | Family::Follow => setting.notation_with_ebnf()?,
        _ => setting.notation()?,
    };
    let grammar = notation.grammar();
    let written = grammar.nonterminals().filter(|&id| grammar.group(id).is_none());
    let (corner, subjects): (_, Vec<_>) = match family {
        Family::Predict => ("production", grammar.productions().map(Subject::Production).collect()),
        _ => ("nonterminal", written.map(Subject::Nonterminal).collect()),
    };
    let key = SetKey {
        notation: notation.clone(),
        label,
        header: [corner.into(), heading.into()],
        expects_epsilon: family == Family::First,
        rows: Vec::new(),
    };
    let theory = Theory::new(notation);
    let mut problem = Members { theory, family, key, variants: Variants::default() };
    problem.key.rows = subjects.into_iter().map(|subject| problem.key_row(subject)).collect();
    Ok(Box::new(problem))
}

impl Members {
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
        let is_free = self.family == Family::Follow
            && grammar.spells_end_marker()
            && subject == Subject::Nonterminal(grammar.start());
        match is_free {
            true => KeyRow { subject, shown, required: BTreeSet::new(), optional: None },
            false => KeyRow { subject, shown, required, optional: Some(optional) },
        }
    }

    /// The claim that a row has this member, if it is one that such a set could have.
    pub(super) fn fact(&self, subject: Subject, member: &Member) -> Option<Fact> {
        match (subject, member) {
            (_, Member::Symbol(Symbol::Terminal(terminal))) => {
                Some(self.holding(subject, *terminal))
            }
            (Subject::Nonterminal(id), Member::Epsilon) if self.family == Family::First => {
                Some(Fact::Nullable(id))
            }
            _ => None,
        }
    }

    pub(super) fn holding(&self, subject: Subject, terminal: TerminalId) -> Fact {
        match (subject, self.family) {
            (Subject::Production(id), _) => Fact::Predict(id, terminal),
            (Subject::Nonterminal(id), Family::Follow) => Fact::Follow(id, terminal),
            (Subject::Nonterminal(id), Family::Leading) => Fact::Leading(id, terminal),
            (Subject::Nonterminal(id), Family::Trailing) => Fact::Trailing(id, terminal),
            (Subject::Nonterminal(id), _) => Fact::First(id, terminal),
        }
    }

    /// The row that speaks of a fact, and the member that it would hold.
    pub(super) fn place(&self, fact: Fact) -> Option<(usize, Member)> {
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

    pub(super) fn inferences(&self, fact: Fact) -> &[Inference] {
        let family = if let Fact::Nullable(_) = fact { Family::Nullable } else { self.family };
        self.theory.rules(family).get(&fact).map_or(&[], Vec::as_slice)
    }

    /// What a difference has the other way round. A blank row claims nothing.
    fn claim(&self, comparison: &Comparison, difference: &Difference) -> Option<Claim<'_>> {
        comparison.rows[difference.row].as_ref().filter(|row| !row.is_blank)?;
        let member = difference.missing.as_ref().or(difference.extra.as_ref())?;
        let fact = self.fact(self.key.rows[difference.row].subject, member)?;
        Some(Claim { fact, inferences: self.inferences(fact) })
    }

    /// The members that a row could have, for a student who fills in everything.
    fn candidates(&self) -> Vec<Member> {
        let grammar = self.theory.grammar();
        let has_marker = matches!(self.family, Family::Follow | Family::Predict);
        let terminals = grammar.terminals().filter(|&id| has_marker || id != grammar.end_marker());
        let has_epsilon =
            self.family == Family::First && self.theory.notation.style().epsilon_in_first;
        let members = terminals.map(|id| Member::Symbol(id.into()));
        members.chain(has_epsilon.then_some(Member::Epsilon)).collect()
    }

    /// The mistakes that filling in everything would make, and whether the student did so.
    fn filling_everything(&self, comparison: &Comparison) -> (usize, bool) {
        let (candidates, mut mistakes, mut is_filled) = (self.candidates(), 0, true);
        for (row, given) in self.key.rows.iter().zip(&comparison.rows) {
            let Some(optional) = &row.optional else { continue };
            mistakes += candidates.iter().filter(|one| !optional.contains(one)).count();
            let given = given.as_ref().map_or(&[][..], |given| &given.members);
            is_filled &= candidates.iter().all(|member| given.contains(member));
        }
        (mistakes, is_filled && mistakes > 0)
    }

    /// The sets as they follow from the student's earlier answers.
    fn reworked(&self, earlier: &Earlier) -> Believed<'_> {
        let sources = match self.family {
            Family::Leading | Family::Trailing => &[],
            family => &Family::ALL[..family as usize],
        };
        let mut believed = Believed::gather(&self.theory, earlier, sources);
        believed.rework(self.family);
        believed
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
        let mut open: Vec<_> = (0..differences.len()).filter(is_stranger).take(200).collect();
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

impl Problem for Members {
    fn task(&self) -> String {
        let style = self.theory.notation.style();
        let (name, epsilon) = (self.key.header[1].to_uppercase(), &style.epsilon);
        match self.family {
            Family::Predict => "Give the predict set of each production.".into(),
            Family::First if style.epsilon_in_first => {
                format!("Give FIRST of each nonterminal, with {epsilon} where it is nullable.")
            }
            Family::First => format!("Give FIRST of each nonterminal, without {epsilon}."),
            Family::Follow => {
                let marker = self.theory.notation.name(self.theory.grammar().end_marker());
                format!("Give FOLLOW of each nonterminal. The end marker is {marker}.")
            }
            _ => format!("Give {name} of each nonterminal."),
        }
    }

    fn key(&self) -> Form {
        self.key.form()
    }

    fn reasons(&self) -> Vec<String> {
        let reason = |row: &KeyRow, member| {
            let fact = self.fact(row.subject, member)?;
            let inference =
                self.theory.sets.reasons(self.theory.grammar(), fact).into_iter().next()?;
            let (member, set) =
                (self.key.member_text(member), reasons::set_name(&self.theory, fact));
            Some(format!(
                "`{member}` is in {set}. {}",
                reasons::rule(&self.theory, fact, &inference)
            ))
        };
        let rows = self.key.rows.iter();
        rows.flat_map(|row| row.shown.iter().filter_map(move |member| reason(row, member)))
            .collect()
    }
}

impl Marks for Members {
    fn fit(&self, block: &Block) -> Fit {
        self.key.fit(block)
    }

    fn mark(&self, blocks: &[&Block], earlier: &Earlier) -> Marked {
        let comparison = match self.key.compare(blocks) {
            Ok(comparison) => comparison,
            Err(marked) => return *marked,
        };
        let differences = &comparison.differences;
        let claims: Vec<_> = differences.iter().map(|one| self.claim(&comparison, one)).collect();
        let (most_mistakes, is_filled) = self.filling_everything(&comparison);
        let is_sound = differences.is_empty()
            || earlier.reaches_floor(differences.len(), self.key.facts())
                && differences.len() < most_mistakes;

        let reworked = self.reworked(earlier);
        let mut causes = carry(&claims, &reworked, |fact| self.place(fact).is_some(), is_sound);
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
        let diagnosis = Diagnosis { problem: self, comparison: &comparison, reworked: &reworked };
        let mut marked = self.key.marked(&comparison, |at, difference, mistake| {
            mistake.cause = causes[at];
            diagnosis.word(difference, mistake);
        });
        if is_filled {
            let forfeit = "Every set holds every possible member, which earns nothing.";
            marked.forfeit = Some(forfeit.into());
        }
        let claims = claims.iter().enumerate();
        let deviations =
            claims.filter_map(|(at, claim)| Some((claim.as_ref()?.fact, at))).collect();
        if is_sound {
            marked.belief = Some(Box::new(SetBelief { family: self.family, deviations }));
        }
        marked
    }
}
