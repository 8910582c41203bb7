//! `rewrite`: any grammar that keeps the language and meets the goals.

mod goals;
mod model;
mod reading;
mod rules;

use reference_engine::LimitExceeded;
use reference_engine::grammar::Symbol;
use reference_engine::language::{Comparison, Language, is_renaming, is_restatement};

use super::sentences::derives;
use super::{Keys, Kind, Setting, Solved};
use crate::document::{Block, Cell, Location};
use crate::form::{Entry, Form, Position, Value};
use crate::layout::fields::Fields;
use crate::lexicon::{Words, fields};
use crate::marking::{
    Answered, Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread, Wording,
};
use crate::notation::{Notation, Notes, listed, split_arrow};
use crate::results::Verdict;
use goals::Goal;
use reading::{ADVICE, Rewritten, Rooted, in_columns};

pub const REWRITE: Kind = Kind {
    name: "rewrite",
    keys: &["goals", "answer"],
    aliases: &["rewritten", "left recursion", "left factoring", "left factored"],
    solve,
};

static NAMES: [&Words; 1] = [&fields::GRAMMAR];

struct Rewrite {
    given: Notation,
    language: Language,
    goals: Vec<Goal>,
    /// If it does not reach the goals, it is only the nearest that the standard rewrites come.
    model: Notation,
    reaches_goals: bool,
    /// Whether the model came by rewrites that are known to keep the language.
    is_proved: bool,
}

struct Answer {
    grammar: Notation,
    location: Location,
}

enum Defect {
    /// A sentence that only one of the grammars derives.
    Language(Comparison),
    /// A goal that is not met, with what its test found.
    Goal(Goal, String),
    /// Testing a goal, or else the language, met a limit.
    Limit(Option<Goal>, LimitExceeded),
}

fn solve(setting: &Setting) -> Solved {
    let given = setting.notation()?;
    let goals = setting.required("goals", Keys::texts)?;
    let goals =
        goals.iter().map(|name| Goal::read(name).map_err(|cause| setting.refuse("goals", cause)));
    let goals = goals.collect::<Result<Vec<_>, _>>()?;
    setting.each_once("goals", &goals)?;
    let grammar = given.grammar();
    if !grammar.productive()[grammar.start().index()] {
        return Err(setting.refuse("kind", "the grammar derives no sentence"));
    }
    let language = Language::new(grammar);
    let (model, reaches_goals) = model::find(setting, &given, &language, &goals)?;
    Ok(Box::new(Rewrite {
        given,
        language,
        goals,
        model,
        reaches_goals,
        is_proved: !setting.has("answer"),
    }))
}

impl Problem for Rewrite {
    fn task(&self) -> String {
        let goals: Vec<_> = self.goals.iter().map(Goal::to_string).collect();
        format!(
            "Rewrite the grammar so that it is {}, and keep its language.",
            listed(&goals, "and")
        )
    }

    fn model_grammar(&self) -> Option<&Notation> {
        self.reaches_goals.then_some(&self.model)
    }

    fn key(&self) -> Form {
        let rules = if self.reaches_goals { rules::write(&self.model) } else { Vec::new() };
        Form::Fields { fields: vec![("grammar".into(), Value::Text(rules.join("\n")))] }
    }

    fn reasons(&self) -> Vec<String> {
        let reason =
            |goal: &Goal| Some(goal.with_remedy(&goal.shortfall(&self.given, &self.model).ok()??));
        let others = match self.reaches_goals {
            true => "Any other grammar that meets the goals and keeps the language is right too.",
            false => {
                "There is no model answer. Any grammar that meets the goals and keeps the language is right."
            }
        };
        self.goals.iter().filter_map(reason).chain([others.to_owned()]).collect()
    }
}

impl Marker for Rewrite {
    type Answer = Answer;
    type Fault = Defect;
    type Working<'a> = ();

    fn fit(&self, block: &Block) -> Fit {
        // Any part of a grammar fits, for a text may be decoded in pieces. Items and steps do not.
        let has_rules = |value: &Cell| {
            let text = self.given.clean(&value.text);
            let is_rule = |line: &str| {
                line.starts_with("| ")
                    || split_arrow(line).is_some_and(|(left, _)| rules::name(left).is_some())
            };
            let has_dot =
                text.contains(['·', '•']) || text.contains(" . ") && !self.given.owns(".");
            !has_dot && text.lines().any(is_rule)
        };
        Fields::fit(block, &NAMES, has_rules).min(Fit::Content)
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        let mut fields = Fields::find(blocks, &NAMES);
        let table = in_columns(blocks).inspect(|_| fields.frame.claim_all(blocks[0].filled()));
        let Some(value) = table.or_else(|| fields.only()) else {
            return Err(Unread::Nothing { frame: fields.frame, advice: ADVICE.into() });
        };
        let (mut common, refused) =
            (Notes::default(), |cause| Unread::refused(&value.location, cause));
        let rewritten = Rewritten::read(&self.given, &value.text, &mut common).map_err(refused)?;
        let used = fields.used(&value, &rewritten.skipped);
        let reading = |Rooted { notation, notes: own }| {
            let mut notes = common.clone();
            notes.absorb(own);
            let answer = Answer { grammar: notation, location: value.location.clone() };
            Reading::new(answer, used.clone(), notes)
        };
        Ok(rewritten.readings(&self.given).map_err(refused)?.into_iter().map(reading).collect())
    }

    fn judge(&self, Answer { grammar: answer, .. }: &Answer, _: &Earlier) -> Judgement<Defect> {
        let facts = 1 + self.goals.len();
        let mut judgement = Judgement::new(facts, facts, ());
        judgement.belief = Some(Box::new(answer.clone()));
        let is_like = |other: &Notation| is_renaming(answer.grammar(), other.grammar());
        if is_like(&self.given) {
            judgement.forfeit =
                Some("This is the given grammar again, so it earns nothing.".into());
        } else if self.is_proved && is_like(&self.model) {
            judgement.notes.note(
                "The language is kept: this grammar is the result of standard rewrites that always \
                 keep it.",
            );
        } else if let Some(fault) = self.language_fault(answer, &mut judgement) {
            judgement.add(fault);
            return judgement;
        }
        for &goal in &self.goals {
            let fault = match goal.shortfall(answer, &self.model) {
                Ok(None) => continue,
                Ok(Some(shortfall)) => Fault::new(Verdict::Wrong, Defect::Goal(goal, shortfall)),
                Err(limit) => Fault::new(Verdict::Unreadable, Defect::Limit(Some(goal), limit)),
            };
            judgement.add(Fault { row: Some(goal.name().into()), ..fault });
        }
        if judgement.forfeit.is_none() && !judgement.faults.is_empty() && self.is_no_nearer(answer)
        {
            let cause = "This is the given grammar in other words and no nearer to a goal, so it \
                         earns nothing.";
            judgement.forfeit = Some(cause.into());
        }
        judgement
    }

    fn explain(&self, answer: &Answer, (): &(), fault: &Fault<Defect>) -> Wording {
        let wording = match &fault.detail {
            Defect::Language(found) => difference(&self.given, &answer.grammar, found),
            Defect::Goal(goal, shortfall) => Wording {
                hint: format!("The grammar is not yet {goal}. {}", goal.advice()),
                explanation: goal.with_remedy(shortfall),
                ..Wording::default()
            },
            Defect::Limit(Some(goal), limit) => Wording::saying(format!(
                "Testing whether the grammar is {goal} takes {limit}, the limit."
            )),
            Defect::Limit(None, limit) => Wording::saying(format!(
                "Comparing this grammar with the given one takes {limit}, the limit, so a person \
                 must mark it."
            )),
        };
        let position = Some(Position { row: 0, column: 1 });
        Wording { location: Some(answer.location.clone()), position, ..wording }
    }

    fn show(&self, answer: &Answer, _: &Judgement<Defect>) -> Shown {
        let mut grid = self.blank().grid();
        grid.rows[0][1] = rules::write(&answer.grammar).into_iter().map(Entry::plain).collect();
        Shown { grids: vec![grid], ..Shown::default() }
    }
}

impl Rewrite {
    /// With such a fault, the goals are not looked at.
    fn language_fault(
        &self,
        answer: &Notation,
        judgement: &mut Judgement<Defect>,
    ) -> Option<Fault<Defect>> {
        match self.language.compare(answer.grammar()) {
            Ok(Comparison::Agree { up_to, longer }) => {
                judgement.notes.note(format!(
                    "No difference in the language was found among all sentences of up to {up_to} \
                     tokens and {longer} longer ones, which between them use every production. \
                     That is a search, not a proof."
                ));
                None
            }
            Ok(found) => {
                judgement.forfeit =
                    Some("A rewrite that changes the language earns nothing.".into());
                let row = Some("language".into());
                Some(Fault { row, ..Fault::new(Verdict::Wrong, Defect::Language(found)) })
            }
            Err(limit) => {
                judgement.answered = Answered::Unreadable;
                Some(Fault::new(Verdict::Unreadable, Defect::Limit(None, limit)))
            }
        }
    }

    /// Whether the answer only restates the given grammar, and meets no goal that it does not.
    fn is_no_nearer(&self, answer: &Notation) -> bool {
        let is_met =
            |goal: &Goal, notation| matches!(goal.shortfall(notation, &self.model), Ok(None));
        is_restatement(answer.grammar(), self.given.grammar())
            && !self.goals.iter().any(|goal| is_met(goal, answer) && !is_met(goal, &self.given))
    }
}

/// The words for a sentence that only one of the grammars derives.
fn difference(given: &Notation, answer: &Notation, found: &Comparison) -> Wording {
    let (names, [has, lacks], [subject, object]) = match found {
        Comparison::Lost(names) => {
            (&names[..], [given, answer], ["The given grammar", "the rewritten one"])
        }
        Comparison::Gained(names) => {
            (&names[..], [answer, given], ["The rewritten grammar", "the given one"])
        }
        _ => return Default::default(),
    };
    let why = |notation: &Notation| {
        let token =
            |name: &String| notation.grammar().symbol(name).filter(|it| it.terminal().is_some());
        match names.iter().map(|name| token(name).ok_or(name)).collect::<Result<Vec<Symbol>, _>>() {
            Ok(input) => derives(notation, &input).map(|found| found.1).unwrap_or_default(),
            Err(name) => format!("It has no token {name}."),
        }
    };
    let sentence = if names.is_empty() { given.epsilon().to_owned() } else { names.join(" ") };
    let hint = format!(
        "{subject} derives a sentence of length {} that {object} does not. Try the shortest \
         sentences in both, and check where each repetition can stop and go on.",
        names.len()
    );
    let explanation = format!(
        "The shortest difference found is {sentence}. {subject} derives it: {} But {object} does not. {}",
        why(has),
        why(lacks)
    );
    Wording { hint, explanation: explanation.trim_end().to_owned(), ..Wording::default() }
}
