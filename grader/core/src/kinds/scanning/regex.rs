//! `regex`: any regular expression with the right language.

use reference_engine::LimitExceeded;
use reference_engine::regular::{Automaton, RegexError, Syntax};

use super::language::{Language, Source, Witness};
use super::regex_slips;
use super::regex_text::{self, Finder, Found, MOST_LINES, definition};
use crate::document::{Block, Cell, Used};
use crate::form::{Entry, Form, Grid, Value};
use crate::kinds::{Setting, Solved};
use crate::layout::fields::Fields;
use crate::lexicon::signs;
use crate::lexicon::{Words, fields};
use crate::marking::repair::{self, RegexEdit, Repair, RepairedRegex};
use crate::marking::{
    Answered, Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread, Wording,
    Worth,
};
use crate::notation::listed;
use crate::results::Verdict;

static NAMES: [&Words; 1] = [&fields::REGEX];
/// A longer answer is read in the exercise's own notation only.
const MOST_REREAD_BYTES: usize = 1_000;

struct Expression {
    language: Language,
    key: String,
    /// Whether the key is the question's own `regex`.
    is_secret: bool,
}

struct Answer {
    cell: Cell,
    parsed: Parsed,
    /// As in [`Found`].
    is_guess: bool,
    /// What it means in other books, though it makes sense in the exercise's notation.
    foreign: Vec<Meaning>,
}

/// A regex, or the last line of a regular definition.
struct Parsed {
    text: String,
    /// It knows the names of the earlier lines.
    syntax: Syntax,
    automaton: Automaton,
}

enum Defect {
    /// A string on which it errs.
    Language(Witness),
    /// The same, and the number of one edit of the repair.
    Slip(Witness, usize),
    Limit(LimitExceeded),
}

type NearMiss = Option<Repair<RegexEdit, RepairedRegex>>;

/// What a text means in one notation.
struct Meaning {
    parsed: Parsed,
    /// The signs that it reads unlike the exercise.
    liberties: Vec<&'static str>,
    /// Whether it keeps to the language's symbols.
    is_plausible: bool,
}

pub fn solve(setting: &Setting) -> Solved {
    let language = Language::of(setting)?;
    let key = match &language.source {
        Source::Regex(text, _) => text.replace('\n', " "),
        _ => {
            let written = [&language.minimal, &language.nfa]
                .map(|automaton| automaton.to_regex().map(|regex| language.syntax.write(&regex)));
            let shortest = written
                .into_iter()
                .min_by_key(|text| text.as_ref().map_or(usize::MAX, String::len));
            let refuse =
                |limit| setting.refuse("kind", format!("a regex for the language needs {limit}"));
            shortest.transpose().map_err(refuse)?.unwrap_or_default()
        }
    };
    let is_secret = matches!(language.source, Source::Regex(..));
    if is_secret && !setting.has("prompt") {
        let cause = "the `regex` is itself a right answer, so students are not shown it; describe \
                     the language in a `prompt`";
        setting.warn("regex", cause);
    }
    Ok(Box::new(Expression { language, key, is_secret }))
}

impl Expression {
    /// The exercise's notation first. The error is that of the text as it stands.
    fn meanings(&self, text: &str) -> Result<Vec<Meaning>, RegexError> {
        let (mut meanings, mut fault) = (Vec::<Meaning>::new(), None);
        let most = if text.len() > MOST_REREAD_BYTES { 1 } else { usize::MAX };
        for (dialect, liberties) in self.language.dialect.neighbours(text).into_iter().take(most) {
            for spelling in
                regex_text::spellings_of(text, &self.language.alphabet).iter().take(most)
            {
                match parse(spelling, dialect.apply(self.language.syntax.clone())) {
                    Ok(parsed)
                        if meanings.iter().all(|it| it.parsed.automaton != parsed.automaton) =>
                    {
                        let is_plausible =
                            parsed.automaton.alphabet().without(&self.language.alphabet).is_empty();
                        meanings.push(Meaning {
                            parsed,
                            liberties: liberties.clone(),
                            is_plausible,
                        });
                        // Markup is only looked for where the text makes no sense with it.
                        if is_plausible && !text.contains('\\') {
                            break;
                        }
                    }
                    Ok(_) => {}
                    Err(error) => _ = fault.get_or_insert(error),
                }
            }
        }
        match fault {
            Some(fault)
                if meanings.iter().all(|one| !one.is_plausible && !one.liberties.is_empty()) =>
            {
                Err(fault)
            }
            _ => Ok(meanings),
        }
    }

    fn wording(&self, Answer { cell, parsed, .. }: &Answer, witness: &Witness) -> Wording {
        let language = &self.language;
        let string = language.quoted(&witness.string);
        let (opening, stands) =
            if witness.belongs { ("does not match", "is") } else { ("matches", "is not") };
        let stands = format!("which {stands} in the language");
        let advice = match witness.belongs {
            true => "Which case is left out, or which part must be allowed more or less often?",
            false => "Which part allows too much? `*` binds tightest, and union loosest.",
        };
        // A language of one string has that string for its regex.
        let is_key = string.replace(['`', ' '], "") == self.key.replace(' ', "");
        let shown = if is_key { "a string" } else { &string };
        let own = match witness.belongs {
            true => {
                format!(" {}", language.shortfall(&parsed.automaton, &witness.string, "your regex"))
            }
            false => String::new(),
        };
        Wording {
            expected: Some(self.key.clone()),
            hint: format!("The regex {opening} {shown}, {stands}. {advice}"),
            explanation: format!(
                "The regex {opening} {string}, {stands}, and errs on no shorter string. {}{own}",
                language.reason(witness)
            ),
            ..Wording::default().at(cell)
        }
    }

    fn is_regex(&self, text: &str) -> bool {
        self.meanings(text).is_ok_and(|all| all.iter().any(|one| one.is_plausible))
    }

    fn find(&self, value: &Cell) -> Vec<Found> {
        Finder { language: &self.language, is_regex: &|text| self.is_regex(text) }.find(value)
    }

    /// The exercise's notation holds wherever the text makes sense in it. Elsewhere that of another
    /// book may.
    fn readings(&self, found: Found, used: &Used) -> Result<Vec<Reading<Answer>>, RegexError> {
        let mut meanings = self.meanings(&found.cell.text)?;
        let is_settled = meanings.iter().any(|it| it.liberties.is_empty() && it.is_plausible);
        let mut foreign =
            meanings.extract_if(.., |it| is_settled && !it.liberties.is_empty()).collect();
        if let Some(likeliest) = meanings.iter().position(|meaning| meaning.is_plausible) {
            meanings[..=likeliest].rotate_right(1);
        }
        let reading = |Meaning { parsed, liberties, .. }| {
            let mut notes = found.notes.clone();
            if !liberties.is_empty() {
                notes.note(format!("Read {}.", listed(&liberties, "and")));
            }
            let (cell, foreign) = (found.cell.clone(), std::mem::take(&mut foreign));
            Reading::new(
                Answer { cell, parsed, is_guess: found.is_guess, foreign },
                used.clone(),
                notes,
            )
        };
        Ok(meanings.into_iter().map(reading).collect())
    }
}

fn parse(text: &str, mut syntax: Syntax) -> Result<Parsed, RegexError> {
    let is_name_free = |name: &str, syntax: &Syntax| {
        // Where `=` is a symbol, `a=b` is a regex.
        text.lines().nth(1).is_some()
            || text.contains(' ') && name.len() > 1
            || syntax.parse("[^=]") == syntax.parse("Σ")
    };
    let mut rest = text.trim();
    for _ in 0..MOST_LINES {
        let (line, others) = rest.split_once('\n').unwrap_or((rest, ""));
        let Some((name, body)) = definition(line).filter(|found| is_name_free(found.0, &syntax))
        else {
            break;
        };
        if others.trim().is_empty() {
            rest = body;
            break;
        }
        let regex = syntax.parse(body)?;
        syntax.define(name, regex);
        rest = others.trim_start();
    }
    let automaton = Automaton::from_regex(&syntax.parse(rest)?);
    Ok(Parsed { text: rest.to_owned(), syntax, automaton })
}

impl Problem for Expression {
    fn task(&self) -> String {
        let Language { dialect, legend, .. } = &self.language;
        let language = self.language.described(self.is_secret);
        format!("Give a regular expression for {language}.{}{legend}", dialect.legend())
    }

    fn key(&self) -> Form {
        Form::Fields { fields: vec![("regex".to_owned(), Value::Line(self.key.clone()))] }
    }

    fn reasons(&self) -> Vec<String> {
        let origin = match self.language.source {
            Source::Regex(..) => "This is the exercise's own regex.",
            _ => {
                "Take the states out of an automaton for the language one by one. A path through \
                  the state that goes becomes a move on `r s* t`, where s is the state's loop."
            }
        };
        let mut reasons = vec![origin.to_owned()];
        let shortest = self.language.minimal.difference(&Automaton::new(0)).ok().flatten();
        reasons.extend(shortest.map(|string| {
            format!("A shortest member of the language is {}.", self.language.quoted(&string))
        }));
        reasons.push("Any regex that matches the same strings is right too.".to_owned());
        reasons
    }
}

impl Marker for Expression {
    type Answer = Answer;
    type Fault = Defect;
    type Working<'a> = NearMiss;

    fn fit(&self, block: &Block) -> Fit {
        // Over all letters, the empty row `answer` of another question is a regex too.
        Fields::fit(block, &NAMES, |cell| {
            !fields::PLAIN.has(&cell.text) && self.is_regex(&self.find(cell)[0].cell.text)
        })
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        let fields = || Fields::find(blocks, &NAMES);
        let Some(value) = fields().only() else {
            let advice = "No regex was found. Write it on a line of its own.".into();
            return Err(Unread::Nothing { frame: fields().frame, advice });
        };
        let refused = |cause| Unread::refused(&value.location, cause);
        if let Some(cause) = signs::formula_error(&value.text) {
            return Err(refused(cause));
        }
        let mut all = Vec::new();
        for found in self.find(&value) {
            let used = fields().used(&value, &found.skipped);
            match self.readings(found, &used) {
                Ok(readings) => all.extend(readings),
                Err(_) if !all.is_empty() => {}
                Err(RegexError::Limit(limit)) => {
                    let cause =
                        format!("The regex is too large to check: it has {limit}, the limit.");
                    return Err(refused(cause));
                }
                Err(error) => {
                    return Err(refused(format!("This is no regular expression: {error}.")));
                }
            }
        }
        Ok(all)
    }

    fn judge(&self, answer: &Answer, _: &Earlier) -> Judgement<Defect, NearMiss> {
        let Parsed { text, syntax, automaton } = &answer.parsed;
        let mut judgement = Judgement::new(1, 1, None);
        let witness = match self.language.witness(automaton) {
            Ok(None) => return judgement,
            Ok(Some(witness)) => witness,
            Err(limit) => {
                judgement.answered = Answered::Unreadable;
                judgement.add(Fault::new(Verdict::Unreadable, Defect::Limit(limit)));
                return judgement;
            }
        };
        let wrong = |worth, defect| Fault {
            row: Some("regex".into()),
            worth,
            ..Fault::new(Verdict::Wrong, defect)
        };
        if !answer.is_guess {
            judgement.working =
                repair::regex(&self.language.minimal, &self.key, text, syntax, &|_| true);
        }
        judgement.faults = match &judgement.working {
            Some(repair) => (0..repair.edits.len())
                .map(|edit| wrong(Worth::Slip, Defect::Slip(witness.clone(), edit)))
                .collect(),
            None => vec![wrong(Worth::Fact, Defect::Language(witness))],
        };
        let is_right =
            |it: &&Meaning| matches!(self.language.witness(&it.parsed.automaton), Ok(None));
        if let Some(right) = answer.foreign.iter().find(is_right) {
            judgement.notes.doubt(format!(
                "The regex was read in this exercise's notation. It would be right with {}.",
                listed(&right.liberties, "and")
            ));
        }
        if answer.cell.text.lines().filter(|line| definition(line).is_none()).count() > 1 {
            judgement.notes.doubt("The answer has several lines, which were read as one regex.");
        } else if (Finder { language: &self.language, is_regex: &|it| self.is_regex(it) })
            .is_sentence(text)
        {
            judgement.notes.doubt("The answer may be a sentence. It was read as a regex.");
        }
        judgement
    }

    fn explain(&self, answer: &Answer, repair: &NearMiss, fault: &Fault<Defect>) -> Wording {
        match (&fault.detail, repair) {
            (Defect::Slip(witness, edit), Some(repair)) => {
                let evidence = self.wording(answer, witness).explanation;
                regex_slips::explain(repair, *edit, &evidence).at(&answer.cell)
            }
            (Defect::Language(witness) | Defect::Slip(witness, _), _) => {
                self.wording(answer, witness)
            }
            (Defect::Limit(limit), _) => {
                let cause =
                    format!("The regex could not be checked: that takes {limit}, the limit.");
                Wording::saying(cause).at(&answer.cell)
            }
        }
    }

    fn show(&self, answer: &Answer, judgement: &Judgement<Defect, NearMiss>) -> Shown {
        let finding = judgement.faults.first().map(|_| 0);
        let entry = Entry { text: answer.cell.text.clone(), finding };
        let rows = vec![vec![vec![Entry::plain("regex")], vec![entry]]];
        Shown { grids: vec![Grid { rows, ..self.blank().grid() }], ..Shown::default() }
    }
}
