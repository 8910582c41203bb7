//! `example`: a string that is in a language, is not in it, or tells it from another.

use reference_engine::LimitExceeded;

use super::language::{UNSHOWN, Writing, is_source_shown, source_key};
use super::strings::{Spelling, Strings};
use crate::document::{Block, Cell};
use crate::form::{Entry, Form, Grid, Value};
use crate::kinds::{Setting, Solved};
use crate::layout::fields::{Fields, entries};
use crate::lexicon::{Words, fields, signs};
use crate::marking::{
    Answered, Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread, Wording,
};
use crate::notation::{Notes, excerpt};
use crate::results::Verdict;

static NAMES: [&Words; 1] = [&fields::EXAMPLE];
/// The most symbols of the key, and of an answer.
const MOST_SYMBOLS: usize = 1_000;
/// The most lines that are searched for the string, from the last.
const MOST_LINES: usize = 100;

enum Goal {
    Inside,
    Outside,
    /// In just one of the language and this other.
    Unlike(Box<Strings>),
}

struct Example {
    language: Strings,
    goal: Goal,
    is_shortest: bool,
    spelling: Spelling,
    /// A shortest right answer.
    key: String,
    task: String,
}

struct Answer {
    cell: Cell,
    string: String,
}

enum Defect {
    /// It holds this, which is none of the question's symbols.
    Foreign(char),
    /// Whether it is in the language. If there are two, that holds for both.
    Membership(bool),
    TooLong,
    Limit(LimitExceeded),
}

pub fn solve(setting: &Setting) -> Solved {
    let source = source_key(setting)?;
    let Writing { mut syntax, dialect, definitions } = Writing::of(setting)?;
    let language = Strings::of(setting, &mut syntax)?;
    let goal = match (setting.table("unlike")?, setting.flag("accepted")?) {
        (Some(_), Some(_)) => {
            return Err(setting.refuse("unlike", "give `accepted` or `unlike`, not both"));
        }
        (Some(keys), None) => Goal::Unlike(Box::new(Strings::other(keys, &mut syntax)?)),
        (None, Some(false)) => Goal::Outside,
        (None, _) => Goal::Inside,
    };
    let (found, lack, alphabet) = match &goal {
        Goal::Inside => (language.shortest(&syntax), "the language is empty", language.alphabet()),
        Goal::Outside => (
            language.shortest_outside(&syntax),
            "no string of its symbols was found outside the language",
            language.alphabet(),
        ),
        Goal::Unlike(other) => (
            language.difference(other, &syntax),
            "no string was found that tells the two languages apart",
            [language.alphabet(), other.alphabet()].iter().collect(),
        ),
    };
    let found = found
        .map_err(|limit| setting.refuse(source, format!("finding an example takes {limit}")))?;
    let key = found.ok_or_else(|| setting.refuse(source, lack))?;
    if key.chars().count() > MOST_SYMBOLS {
        return Err(setting.refuse(
            source,
            format!("a shortest example has more than {MOST_SYMBOLS} symbols, the limit"),
        ));
    }
    let is_shortest = setting.flag("shortest")?.unwrap_or(false);
    let is_shown = is_source_shown(setting)?;
    let own = if is_shown { language.described() } else { UNSHOWN.to_owned() };
    let wanted = match &goal {
        Goal::Inside => format!("that is in {own}"),
        Goal::Outside => format!("over the same symbols that is not in {own}"),
        Goal::Unlike(other) if is_shown => {
            format!("that is in just one of {own} and {}", other.described())
        }
        Goal::Unlike(_) => {
            "that is in just one of the two languages that the question describes".to_owned()
        }
    };
    let task = format!(
        "Give a {}string {wanted}.{}{definitions} The empty string is written {}.",
        if is_shortest { "shortest " } else { "" },
        if setting.has("regex") && is_shown { dialect.legend() } else { String::new() },
        syntax.write_string("")
    );
    let spelling = Spelling::new(syntax, alphabet);
    Ok(Box::new(Example { language, goal, is_shortest, spelling, key, task }))
}

impl Example {
    fn defect(&self, string: &str) -> Result<Option<Defect>, LimitExceeded> {
        if let Some(foreign) = self.spelling.foreign(string) {
            return Ok(Some(Defect::Foreign(foreign)));
        }
        let is_inside = self.language.contains(string)?;
        let is_right = match &self.goal {
            Goal::Inside => is_inside,
            Goal::Outside => !is_inside,
            Goal::Unlike(other) => is_inside != other.contains(string)?,
        };
        let is_too_long = self.is_shortest && string.chars().count() > self.key.chars().count();
        Ok(if is_right {
            is_too_long.then_some(Defect::TooLong)
        } else {
            Some(Defect::Membership(is_inside))
        })
    }

    /// Why the string is in each language, or is not.
    fn evidence(&self, string: &str) -> String {
        let own = self.language.reason(string, &self.spelling);
        match &self.goal {
            Goal::Unlike(other) => format!("{own} {}", other.reason(string, &self.spelling)),
            _ => own,
        }
    }

    /// The last line that is a string, or else the string in the last sentence that holds one.
    fn find(&self, value: &Cell) -> Option<(Answer, Cell)> {
        let lines = entries(value);
        let last = || lines.iter().rev().take(MOST_LINES);
        let alone = last().find_map(|line| Some((self.spelling.whole(&line.text)?, line)));
        let within = || last().find_map(|line| Some((self.spelling.within(&line.text)?, line)));
        let (string, line) = alone.or_else(within)?;
        Some((Answer { cell: line.with_text(self.spelling.write(&string)), string }, line.clone()))
    }
}

impl Problem for Example {
    fn task(&self) -> String {
        self.task.clone()
    }

    fn key(&self) -> Form {
        Form::Fields {
            fields: vec![("answer".to_owned(), Value::Line(self.spelling.write(&self.key)))],
        }
    }

    fn reasons(&self) -> Vec<String> {
        let others = if self.is_shortest { "of that length " } else { "" };
        vec![self.evidence(&self.key), format!("Any other such string {others}is right too.")]
    }
}

impl Marker for Example {
    type Answer = Answer;
    type Fault = Defect;
    type Working<'a> = ();

    /// One symbol in a sentence may as well be a word, and one in a table a heading.
    fn fit(&self, block: &Block) -> Fit {
        let Some(value) = Fields::find(&[block], &NAMES).only() else { return Fit::No };
        let is_plain = |(answer, line): (Answer, Cell)| {
            let is_whole = self.spelling.whole(&line.text).is_some();
            match block.is_table() {
                false => is_whole || answer.string.chars().count() > 1,
                true => is_whole && entries(&value).len() == 1,
            }
        };
        if self.find(&value).is_some_and(is_plain) { Fit::Content } else { Fit::No }
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        let (fields, mut notes) = (Fields::find(blocks, &NAMES), Notes::default());
        let advice =
            "No string of the question's symbols was found. Write it on a line of its own.";
        let Some(value) = fields.only() else {
            return Err(Unread::Nothing { frame: fields.frame, advice: advice.into() });
        };
        let mut used = fields.frame;
        let answer = match self.find(&value) {
            Some((answer, line)) if self.spelling.whole(&line.text).is_some() => {
                used.claim(&line);
                answer
            }
            // The sentence stays unclaimed, for another part of it may have been meant.
            Some((answer, _)) => {
                notes.note(format!("Took `{}` for the string.", excerpt(&answer.cell.text)));
                answer
            }
            None => {
                let cause = signs::formula_error(&value.text);
                let string = self.spelling.misspelt(&value.text).filter(|_| cause.is_none());
                let string = string.ok_or_else(|| {
                    Unread::refused(&value.location, cause.unwrap_or(advice.into()))
                })?;
                used.claim(&value);
                Answer { cell: value, string }
            }
        };
        if answer.string.chars().count() > MOST_SYMBOLS {
            let cause = format!("The string has more than {MOST_SYMBOLS} symbols, the limit.");
            return Err(Unread::refused(&answer.cell.location, cause));
        }
        Ok(vec![Reading::new(answer, used, notes)])
    }

    fn judge(&self, answer: &Answer, _: &Earlier) -> Judgement<Defect> {
        let mut judgement = Judgement::new(1 + usize::from(self.is_shortest), 1, ());
        match self.defect(&answer.string) {
            Ok(None) => {}
            Ok(Some(defect)) => {
                let is_forfeit = self.is_shortest && !matches!(defect, Defect::TooLong);
                judgement.forfeit =
                    is_forfeit.then(|| "A wrong string earns nothing for being short.".to_owned());
                judgement.add(Fault {
                    row: Some("answer".into()),
                    ..Fault::new(Verdict::Wrong, defect)
                });
            }
            Err(limit) => {
                judgement.answered = Answered::Unreadable;
                judgement.add(Fault::new(Verdict::Unreadable, Defect::Limit(limit)));
            }
        }
        judgement
    }

    fn explain(&self, answer: &Answer, (): &(), fault: &Fault<Defect>) -> Wording {
        let (given, key) = (self.spelling.quoted(&answer.string), self.spelling.quoted(&self.key));
        let (hint, why) = match (&fault.detail, &self.goal) {
            (Defect::Limit(limit), _) => {
                let cause =
                    format!("The string could not be checked: that takes {limit}, the limit.");
                return Wording::saying(cause).at(&answer.cell);
            }
            (Defect::Foreign(sign), _) => {
                (format!("`{sign}` is none of the question's symbols."), String::new())
            }
            (Defect::TooLong, _) => {
                ("The string will do, but a shorter one does too.".to_owned(), String::new())
            }
            (&Defect::Membership(is_inside), goal) => {
                let place = match (goal, is_inside) {
                    (Goal::Unlike(_), true) => "in both languages",
                    (Goal::Unlike(_), false) => "in neither language",
                    (_, true) => "in the language",
                    (_, false) => "not in the language",
                };
                (
                    format!("Your string, {given}, is {place}."),
                    format!(" {}", self.evidence(&answer.string)),
                )
            }
        };
        Wording {
            expected: Some(self.spelling.write(&self.key)),
            explanation: format!("{hint}{why} A shortest right answer is {key}."),
            hint,
            ..Wording::default().at(&answer.cell)
        }
    }

    fn show(&self, answer: &Answer, judgement: &Judgement<Defect>) -> Shown {
        let entry =
            Entry { text: answer.cell.text.clone(), finding: judgement.faults.first().map(|_| 0) };
        let rows = vec![vec![vec![Entry::plain("answer")], vec![entry]]];
        Shown { grids: vec![Grid { rows, ..self.blank().grid() }], ..Shown::default() }
    }
}
