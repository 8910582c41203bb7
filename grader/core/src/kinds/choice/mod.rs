//! `choice`: one or several of the options that the exercise lists.

mod reading;

use std::collections::BTreeSet;

use super::{Keys, Kind, Setting, Solved};
use crate::document::{Block, Cell, Location};
use crate::form::{Entry, Form, Position, Value};
use crate::layout::fields::{Fields, entries};
use crate::lexicon::{Words, fields};
use crate::marking::{
    Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread, Wording,
};
use crate::notation::{Notes, listed};
use crate::results::Verdict;
pub use reading::letter;
use reading::{Line, Options};

pub const CHOICE: Kind = Kind { name: "choice", keys: &["options", "answer"], aliases: &[], solve };

static NAMES: [&Words; 1] = [&fields::ANSWER];

/// Each option has a letter.
const MOST_OPTIONS: usize = 26;
/// No more lines of an answer are read.
const MOST_LINES: usize = 200;
const ADVICE: &str =
    "No option was found in this. Write the letter of each option that you choose.";

struct Choice {
    texts: Vec<String>,
    options: Options,
    right: BTreeSet<usize>,
    /// Whether the student is told that just one is right. A list as `answer` leaves that open.
    is_single: bool,
}

struct Answer {
    chosen: BTreeSet<usize>,
    location: Location,
    /// Whether it was gathered from a sentence.
    is_guess: bool,
}

fn solve(setting: &Setting) -> Solved {
    setting.asked_by_prompt()?;
    let texts = setting.required("options", Keys::texts)?;
    let options = Options::new(&texts);
    if !(2..=MOST_OPTIONS).contains(&texts.len()) || options.spellings().iter().any(Vec::is_empty) {
        let cause = format!("a choice needs 2 to {MOST_OPTIONS} `options`, none of them empty");
        return Err(setting.refuse("options", cause));
    }
    setting.each_once("options", options.spellings())?;
    let index = |name: &String| {
        let by_letter = (0..texts.len()).find(|&at| name.eq_ignore_ascii_case(&label(at)));
        by_letter.or_else(|| texts.iter().position(|text| text == name)).ok_or_else(|| {
            let last = letter(texts.len() - 1);
            setting
                .refuse("answer", format!("`{name}` is no option; give a letter from a to {last}"))
        })
    };
    let right = setting.required("answer", Keys::texts)?;
    let right = right.iter().map(index).collect::<Result<Vec<_>, _>>()?;
    setting.each_once("answer", &right)?;
    let is_single = setting.text("answer").is_ok();
    Ok(Box::new(Choice { texts, options, right: right.into_iter().collect(), is_single }))
}

fn label(option: usize) -> String {
    letter(option).into()
}

impl Choice {
    fn named(&self, option: usize) -> String {
        format!("({}) {}", letter(option), self.texts[option])
    }

    /// The lines that choose. Ticks outweigh all else, and a copy of the list chooses nothing.
    fn choosing<'c>(&self, cells: &'c [Cell]) -> Vec<Line<'c>> {
        let lines = cells.iter().take(MOST_LINES).filter_map(|cell| self.options.read(cell));
        let mut lines: Vec<_> = lines.collect();
        if lines.iter().any(|line| line.tick == Some(true)) {
            lines.retain(|line| line.tick == Some(true));
            return lines;
        }
        let is_copy = |run: &[Line]| {
            run.iter().enumerate().all(|(at, line)| line.is_as_listed && line.named.contains(&at))
        };
        if let Some(start) = lines.windows(self.texts.len()).position(is_copy) {
            let copy: Vec<_> = lines.drain(start..start + self.texts.len()).collect();
            if lines.is_empty() {
                lines.extend(copy.into_iter().filter(|line| line.cell.text.contains("**")));
            }
        }
        let has_plain = lines.iter().any(|line| line.is_plain && line.tick.is_none());
        lines.retain(|line| line.tick.is_none() && line.is_plain == has_plain);
        lines
    }
}

impl Problem for Choice {
    fn task(&self) -> String {
        match self.is_single {
            true => "Choose one, and give its letter.".into(),
            false => "Choose all that are right, and give their letters.".into(),
        }
    }

    fn options(&self) -> &[String] {
        &self.texts
    }

    fn key(&self) -> Form {
        let letters: Vec<_> = self.right.iter().copied().map(label).collect();
        let value =
            if self.is_single { Value::Line(letters.concat()) } else { Value::List(letters) };
        Form::Fields { fields: vec![("answer".into(), value)] }
    }

    fn reasons(&self) -> Vec<String> {
        self.right.iter().map(|&option| format!("Right: {}", self.named(option))).collect()
    }
}

impl Marker for Choice {
    type Answer = Answer;
    /// The option that was wrongly chosen, or left out.
    type Fault = usize;
    type Working<'a> = ();

    fn fit(&self, block: &Block) -> Fit {
        // A letter among other lines is more likely a symbol.
        let opens_with_choice = |value: &Cell| {
            let first = entries(value).into_iter().next();
            first.is_some_and(|first| self.options.read(&first).is_some_and(|line| line.is_plain))
        };
        let value = Fields::find(&[block], &NAMES).only();
        if value.as_ref().is_some_and(opens_with_choice) { Fit::Content } else { Fit::No }
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        let fields = Fields::find(blocks, &NAMES);
        let cells = fields.only().map(|value| entries(&value)).unwrap_or_default();
        let (lines, mut used) = (self.choosing(&cells), fields.frame);
        let Some(first) = lines.first() else {
            return Err(Unread::Nothing { frame: used, advice: ADVICE.into() });
        };
        let answer = Answer {
            chosen: lines.iter().flat_map(|line| &line.named).copied().collect(),
            location: first.cell.location.clone(),
            is_guess: !first.is_plain || cells.iter().any(|it| self.options.read(it).is_none()),
        };
        used.claim_all(&cells);
        let mut notes = Notes::default();
        if answer.is_guess {
            let letters: Vec<_> = answer.chosen.iter().copied().map(label).collect();
            notes.note(format!("Took the answer to be {}.", listed(&letters, "and")));
        }
        Ok(vec![Reading::new(answer, used, notes)])
    }

    fn judge(&self, answer: &Answer, _: &Earlier) -> Judgement<usize> {
        let mut judgement = Judgement::new(self.right.len(), self.right.len(), ());
        let (extra, missing) = (&answer.chosen - &self.right, &self.right - &answer.chosen);
        if self.is_single && answer.chosen.len() == 1 {
            judgement.faults.extend(extra.iter().map(|&option| Fault::new(Verdict::Wrong, option)));
        } else {
            judgement.faults.extend(extra.iter().map(|&option| Fault::new(Verdict::Extra, option)));
            judgement.faults.extend(missing.iter().map(|&it| Fault::new(Verdict::Missing, it)));
        }
        if answer.chosen.len() == self.texts.len() && !extra.is_empty() {
            judgement.forfeit = Some("Choosing every option earns nothing.".into());
        }
        if answer.is_guess && !judgement.faults.is_empty() {
            judgement.notes.doubt("The choice was read from among other words, and lost points.");
        }
        judgement
    }

    fn explain(&self, answer: &Answer, (): &(), fault: &Fault<usize>) -> Wording {
        let (option, own) = (self.named(fault.detail), Some(label(fault.detail)));
        let wording = match fault.verdict {
            Verdict::Missing => Wording {
                expected: own,
                hint: "A right option is not chosen. Test each of the others.".into(),
                explanation: format!("This option is right too: {option}"),
                ..Wording::default()
            },
            _ => {
                let right: Vec<_> = self.right.iter().map(|&it| self.named(it)).collect();
                Wording {
                    given: own,
                    expected: self.right.first().filter(|_| self.is_single).copied().map(label),
                    hint: format!("This option is not right: {option}"),
                    explanation: format!("The answer is {}, not {option}", listed(&right, "and")),
                    ..Wording::default()
                }
            }
        };
        let position = Some(Position { row: 0, column: 1 });
        Wording { location: Some(answer.location.clone()), position, ..wording }
    }

    fn show(&self, answer: &Answer, judgement: &Judgement<usize>) -> Shown {
        let entry = |&option: &usize| Entry {
            text: self.named(option),
            finding: judgement.faults.iter().position(|fault| fault.detail == option),
        };
        let mut grid = self.blank().grid();
        grid.rows[0][1] = answer.chosen.iter().map(entry).collect();
        Shown { grids: vec![grid], ..Shown::default() }
    }
}
