//! FIRST, FOLLOW, predict, LEADING and TRAILING.

use reference_engine::grammar::ProductionId;

use super::diagnosis::{Diagnosis, Variants};
use super::membership::Membership;
use super::reasons;
use crate::document::Block;
use crate::form::Form;
use crate::kinds::{Kind, Refusal, Setting, Solved};
use crate::marking::believed::{Believed, Family, Theory};
use crate::marking::sets::{Difference, GivenSets, KeyRow, SetKey, Subject, belief};
use crate::marking::{
    Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread, Wording, roots,
};
use crate::notation::{Notation, Notes, Written, listed};

pub const FIRST: Kind = Kind {
    name: "first",
    keys: &["rows", "of"],
    aliases: &["firsts", "primero", "primeros", "primeiro", "premier", "premiers", "prim"],
    solve: |setting| match setting.has("of") {
        true => super::strings::solve(setting),
        false => solve(setting, Family::First, "first"),
    },
};

pub const FOLLOW: Kind = Kind {
    name: "follow",
    keys: &["rows"],
    aliases: &["follows", "siguiente", "siguientes", "seguinte", "suivant", "suivants", "sig"],
    solve: |setting| solve(setting, Family::Follow, "follow"),
};

pub const PREDICT: Kind = Kind {
    name: "predict",
    keys: &["rows"],
    aliases: &["select", "director", "directors", "selection"],
    solve: |setting| solve(setting, Family::Predict, "predict"),
};

pub const LEADING: Kind = Kind {
    name: "leading",
    keys: &["rows"],
    aliases: &["firstvt", "firstop"],
    solve: |setting| solve(setting, Family::Leading, "leading"),
};

pub const TRAILING: Kind = Kind {
    name: "trailing",
    keys: &["rows"],
    aliases: &["lastvt", "lastop"],
    solve: |setting| solve(setting, Family::Trailing, "trailing"),
};

struct Members {
    sets: Membership,
    variants: Variants,
    /// Only some rows are asked for.
    is_part: bool,
}

fn solve(setting: &Setting, family: Family, heading: &str) -> Solved {
    let notation = match family {
        Family::First | Family::Follow => setting.notation_with_ebnf()?,
        _ => setting.notation()?,
    };
    let (corner, subjects) = match family {
        Family::Predict => ("production", productions(setting, &notation)?),
        _ => (
            "nonterminal",
            setting.nonterminals(&notation)?.into_iter().map(Subject::Nonterminal).collect(),
        ),
    };
    let key = SetKey {
        notation: notation.clone(),
        family,
        header: [corner.into(), heading.into()],
        expects_epsilon: family == Family::First,
        strings: Vec::new(),
        rows: Vec::new(),
    };
    let sets = Membership::new(Theory::new(notation), key, &subjects);
    Ok(Box::new(Members { sets, variants: Variants::default(), is_part: setting.has("rows") }))
}

/// All, or those that `rows` names by themselves, their numbers or their left sides.
fn productions(setting: &Setting, notation: &Notation) -> Result<Vec<Subject>, Refusal> {
    let all: Vec<_> = notation.grammar().productions().collect();
    let is_named = |name: &str, &id: &ProductionId| {
        let notes = &mut Notes::default();
        match notation.read_nonterminal(name, notes) {
            Some(left) => left == notation.grammar().left(id),
            None if name.parse::<usize>().is_ok() => name.parse() == Ok(id.index()),
            None => notation.read_production(name, None, notes) == Ok(Written::Production(id)),
        }
    };
    let asked = setting.rows(&all, is_named)?.unwrap_or(all);
    Ok(asked.into_iter().map(Subject::Production).collect())
}

impl Problem for Members {
    fn task(&self) -> String {
        let style = self.sets.theory.notation.style();
        let (name, epsilon) = (self.sets.key.header[1].to_uppercase(), &style.epsilon);
        let key = &self.sets.key;
        let rows = match self.is_part {
            true => {
                listed(&Vec::from_iter(key.rows.iter().map(|row| key.name(row.subject))), "and")
            }
            false => format!("each {}", key.header[0]),
        };
        match key.family {
            Family::Predict => format!("Give the predict set of {rows}."),
            Family::First if style.epsilon_in_first => {
                format!("Give FIRST of {rows}, with {epsilon} where it is nullable.")
            }
            Family::First => format!("Give FIRST of {rows}, without {epsilon}."),
            Family::Follow => {
                let marker =
                    self.sets.theory.notation.name(self.sets.theory.grammar().end_marker());
                format!("Give FOLLOW of {rows}. The end marker is {marker}.")
            }
            _ => format!("Give {name} of {rows}."),
        }
    }

    fn key(&self) -> Form {
        self.sets.key.form()
    }

    fn reasons(&self) -> Vec<String> {
        let Membership { theory, key } = &self.sets;
        let reason = |row: &KeyRow, member| {
            let fact = self.sets.fact(row.subject, member)?;
            let inference = theory.sets.reasons(theory.grammar(), fact).into_iter().next()?;
            let (member, set) = (key.member_text(member), reasons::set_name(theory, fact));
            Some(format!("`{member}` is in {set}. {}", reasons::rule(theory, fact, &inference)))
        };
        let rows = key.rows.iter();
        rows.flat_map(|row| row.shown.iter().filter_map(move |member| reason(row, member)))
            .collect()
    }
}

impl Marker for Members {
    type Answer = GivenSets;
    type Fault = Difference;
    /// The sets as they follow from the student's earlier answers.
    type Working<'a> = Believed<'a>;

    fn fit(&self, block: &Block) -> Fit {
        self.sets.key.fit(block)
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<GivenSets>>, Unread> {
        self.sets.key.read(blocks)
    }

    fn judge(&self, given: &GivenSets, earlier: &Earlier) -> Judgement<Difference, Believed<'_>> {
        let (sets, key) = (&self.sets, &self.sets.key);
        let differences = key.differences(given);
        let claims: Vec<_> = differences.iter().map(|one| sets.claim(given, one)).collect();
        let forfeit = key.forfeit(given);
        let reworked = sets.reworked(earlier);
        let is_sound = forfeit.is_none()
            && earlier.carries_within(key.standing(&differences), || {
                roots(&sets.causes(&differences, &claims, &reworked, true))
            });
        let causes = sets.causes(&differences, &claims, &reworked, is_sound);
        let mut judgement = key.judgement(given, &differences, reworked);
        if is_sound && differences.len() < key.mistakes_of_filling().max(1) {
            judgement.belief = Some(belief(key.family, &claims));
        }
        for (difference, cause) in differences.into_iter().zip(causes) {
            judgement.add(Fault { cause, ..key.fault(difference, |it| it) });
        }
        Judgement { forfeit, ..judgement }
    }

    fn explain(
        &self,
        given: &GivenSets,
        reworked: &Believed,
        fault: &Fault<Difference>,
    ) -> Wording {
        let diagnosis =
            Diagnosis { problem: &self.sets, variants: &self.variants, given, reworked };
        self.sets.key.wording(given, &fault.detail, diagnosis.word(&fault.detail).of(fault))
    }

    fn show(&self, given: &GivenSets, judgement: &Judgement<Difference, Believed>) -> Shown {
        let differences = judgement.faults.iter().map(|fault| &fault.detail);
        Shown { grids: vec![self.sets.key.grid(given, differences)], ..Shown::default() }
    }
}
