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
use crate::document::{Block, Body, Cell};
use crate::form::{Entry, Form, Position, Value};
use crate::layout::fields::Fields;
use crate::lexicon::{Words, fields};
use crate::marking::steps::is_titled;
use crate::marking::{Earlier, Fit, Marked, Marks, Mistake, Problem};
use crate::notation::{Notation, Notes, listed, split_arrow};
use crate::results::Verdict;
use goals::Goal;
use reading::{Reading, Rewritten};

pub const REWRITE: Kind = Kind {
    name: "rewrite",
    keys: &["goals", "answer"],
    aliases: &["rewritten", "left recursion", "left factoring", "left factored"],
    solve,
};

static NAMES: [&Words; 1] = [&fields::GRAMMAR];
const COLUMN_TITLES: [&str; 7] =
    ["left", "lhs", "right", "nonterminal", "alternative", "production", "part"];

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

    fn key(&self) -> Form {
        let rules = if self.reaches_goals { rules::write(&self.model) } else { Vec::new() };
        Form::Fields { fields: vec![("grammar".into(), Value::Text(rules.join("\n")))] }
    }

    fn reasons(&self) -> Vec<String> {
        let reason = |goal: &Goal| {
            let shortfall = goal.shortfall(&self.given, &self.model).ok()??;
            Some(format!("{shortfall} {}", goal.remedy().unwrap_or_default()).trim_end().to_owned())
        };
        let others = match self.reaches_goals {
            true => "Any other grammar that meets the goals and keeps the language is right too.",
            false => {
                "There is no model answer. Any grammar that meets the goals and keeps the language is right."
            }
        };
        self.goals.iter().filter_map(reason).chain([others.to_owned()]).collect()
    }
}

impl Marks for Rewrite {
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

    fn mark(&self, blocks: &[&Block], _: &Earlier) -> Marked {
        let Some(value) = in_columns(blocks).or_else(|| Fields::find(blocks, &NAMES).only()) else {
            return Marked::blank();
        };
        let mut notes = Notes::default();
        let read = Rewritten::read(&self.given, &value.text, &mut notes);
        let marked = read.and_then(|rewritten| self.judge(rewritten.readings(&self.given)?, notes));
        let mut marked = marked.unwrap_or_else(|cause| Marked::unreadable(&value.location, cause));
        for mistake in &mut marked.mistakes {
            mistake.location = Some(value.location.clone());
            mistake.position = Some(Position { row: 0, column: 1 });
        }
        marked
    }
}

impl Rewrite {
    /// The error is a limit that sends the answer to review.
    fn judge(&self, readings: Vec<Reading>, mut notes: Notes) -> Result<Marked, String> {
        let facts = 1 + self.goals.len();
        let mut marked = Marked { facts, rows: facts, ..Marked::default() };
        let is_like = |reading: &Reading, other: &Notation| {
            is_renaming(reading.notation.grammar(), other.grammar())
        };
        let is_known = |reading: &&Reading| {
            is_like(reading, &self.given) || self.is_proved && is_like(reading, &self.model)
        };
        let (reading, comparison) = match readings.first().filter(is_known) {
            Some(known) => (known.clone(), None),
            None => {
                let (reading, comparison) = compare(&self.language, readings);
                let too_much = |limit| {
                    format!(
                        "Comparing this grammar with the given one takes {limit}, the limit, so a person must mark it."
                    )
                };
                (reading, Some(comparison.map_err(too_much)?))
            }
        };
        let is_given = is_like(&reading, &self.given);
        notes.absorb(reading.notes);
        let answer = &reading.notation;
        let mut grid = self.blank().grid();
        grid.rows[0][1] = rules::write(answer).into_iter().map(Entry::plain).collect();
        marked.grids.push(grid);
        match comparison {
            _ if is_given => {
                marked.forfeit = Some("This is the given grammar again, so it earns nothing.".into());
            }
            None => notes.note("The language is kept: this grammar is the result of standard rewrites that always keep it."),
            Some(Comparison::Agree { up_to, longer }) => notes.note(format!(
                "No difference in the language was found among all sentences of up to {up_to} \
                 tokens and {longer} longer ones, which between them use every production. That \
                 is a search, not a proof."
            )),
            Some(found) => {
                let (hint, explanation) = difference(&self.given, answer, &found);
                marked.forfeit = Some("A rewrite that changes the language earns nothing.".into());
                marked.add(Mistake { row: Some("language".into()), hint, explanation, ..Mistake::new(Verdict::Wrong) });
                return Ok(Marked { notes, ..marked });
            }
        }
        for goal in &self.goals {
            let mut mistake =
                Mistake { row: Some(goal.name().into()), ..Mistake::new(Verdict::Wrong) };
            match goal.shortfall(answer, &self.model) {
                Ok(None) => continue,
                Ok(Some(shortfall)) => {
                    mistake.hint = format!("The grammar is not yet {goal}. {}", goal.advice());
                    mistake.explanation = [shortfall.as_str()]
                        .into_iter()
                        .chain(goal.remedy())
                        .collect::<Vec<_>>()
                        .join(" ");
                }
                Err(limit) => {
                    mistake.verdict = Verdict::Unreadable;
                    mistake = mistake.saying(format!(
                        "Testing whether the grammar is {goal} takes {limit}, the limit."
                    ));
                }
            }
            marked.add(mistake);
        }
        let is_met =
            |goal: &Goal, notation| matches!(goal.shortfall(notation, &self.model), Ok(None));
        if !is_given
            && !marked.mistakes.is_empty()
            && is_restatement(answer.grammar(), self.given.grammar())
            && !self.goals.iter().any(|goal| is_met(goal, answer) && !is_met(goal, &self.given))
        {
            let cause = "This is the given grammar in other words and no nearer to a goal, so it earns nothing.";
            marked.forfeit = Some(cause.into());
        }
        Ok(Marked { notes, ..marked })
    }
}

/// A table without arrows, with a left side in its first column and right sides in the others.
fn in_columns(blocks: &[&Block]) -> Option<Cell> {
    let [Block { body: Body::Grid, rows, .. }] = blocks else { return None };
    let is_plain =
        |cell: &Cell| split_arrow(&cell.text).is_none() && !cell.text.contains([':', '\n']);
    let is_title = |row: &&Vec<Cell>| row.iter().any(|cell| is_titled(&cell.text, &COLUMN_TITLES));
    let rule = |row: &Vec<Cell>| {
        let (left, rights) =
            row.split_first().filter(|_| row.len() > 1 && row.iter().all(is_plain))?;
        let rights: Vec<_> =
            rights.iter().map(|cell| cell.text.as_str()).filter(|text| !text.is_empty()).collect();
        Some(format!("{} -> {}", rules::name(&left.text)?, rights.join(" | ")))
    };
    let body = &rows[usize::from(rows.first().filter(is_title).is_some())..];
    let rules = body.iter().map(rule).collect::<Option<Vec<_>>>()?;
    let first = body.first()?.first().filter(|first| !is_titled(&first.text, &["grammar"]))?;
    Some(first.with_text(rules.join("\n")))
}

/// The first reading that keeps the language, or else the likeliest. There is at least one.
fn compare(
    language: &Language,
    mut readings: Vec<Reading>,
) -> (Reading, Result<Comparison, LimitExceeded>) {
    let with_comparison = |reading: Reading| {
        let comparison = language.compare(reading.notation.grammar());
        (reading, comparison)
    };
    let agrees = |found: &(_, Result<_, _>)| matches!(found.1, Ok(Comparison::Agree { .. }));
    let first = with_comparison(readings.remove(0));
    let rivals = readings.into_iter().filter(|_| !agrees(&first));
    let Some(mut rival) = rivals.map(with_comparison).find(agrees) else { return first };
    let [likelier, chosen] = [&first, &rival]
        .map(|(Reading { notation, .. }, _)| notation.name(notation.grammar().start()).to_owned());
    rival.0.notes.doubt(format!(
        "Took {chosen} for the start symbol. With {likelier} the language would change."
    ));
    rival
}

/// A hint and an explanation for a sentence that only one of the grammars derives.
fn difference(given: &Notation, answer: &Notation, found: &Comparison) -> (String, String) {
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
    (hint, explanation.trim_end().to_owned())
}
