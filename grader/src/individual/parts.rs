//! The questions of an exercise that change together, and the search for a variant of them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use toml::{Table, Value};

use super::dice::Dice;
use super::original::{Original, is_near, texts};
use super::sketch::Sketch;
use super::{edits, patterns};
use grader_core::exercise::{Exercise, Question};
use grader_core::form::Form;
use grader_core::notation::Notation;

/// The most edited grammars that are tried for one student, first for a new shape and then for
/// new names.
const MOST_STEPS: usize = 1_500;
/// Changes that are kept before a grammar is tried out, and before the search starts afresh.
const CHANGES: std::ops::Range<usize> = 2..8;
/// Draws of inputs for one grammar.
const MOST_DRAWS: usize = 6;
/// Variants that are tried of a scanning question.
const MOST_PATTERNS: usize = 200;

const DRAWN_KEYS: [&str; 4] = ["input", "inputs", "form", "items"];
/// Lists of symbols, or of strings of them, in which terminals get their new names.
const RENAMED_KEYS: [&str; 3] = ["operands", "of", "rows"];

pub struct Part {
    /// The places of its questions in the exercise.
    pub places: Vec<usize>,
    /// The exercise's top level, without grammar and questions.
    top: Table,
    questions: Vec<Table>,
    sizes: Vec<usize>,
    grammar: Option<Original>,
}

/// One student's version of a part.
pub struct Variant {
    pub questions: Vec<Table>,
    pub identity: Identity,
}

/// What tells two variants apart, with and without the names of terminals.
#[derive(Clone)]
pub struct Identity {
    pub shape: String,
    pub text: String,
}

/// The identities that are given out already.
#[derive(Clone, Default)]
pub struct Taken(BTreeSet<String>);

impl Taken {
    pub fn add(&mut self, identity: &Identity) {
        self.0.extend([identity.shape.clone(), identity.text.clone()]);
    }

    pub fn has(&self, identity: &str) -> bool {
        self.0.contains(identity)
    }
}

impl Identity {
    /// Of the part whose first question this is.
    pub fn of(question: &Question, has_grammar: bool) -> Self {
        match question.notation.as_ref().filter(|_| has_grammar) {
            Some(notation) => {
                let sketch = Sketch::of(notation.grammar());
                Self { shape: sketch.shape(), text: sketch.text(notation.style()) }
            }
            None => {
                let grid = question.problem.key().grid();
                Self { shape: format!("{:?}", grid.rows), text: format!("{grid:?}") }
            }
        }
    }
}

impl Part {
    /// `questions` have all that they inherit. `notation` is their grammar, if they use one.
    pub fn new(
        top: &Table,
        questions: Vec<(usize, Table)>,
        solved: &Exercise,
        notation: Option<&Notation>,
    ) -> Self {
        let (places, questions): (Vec<_>, Vec<_>) = questions.into_iter().unzip();
        let sizes = places.iter().map(|&at| size(&solved.questions[at])).collect();
        let grammar = notation.map(|notation| Original::new(notation, &questions));
        Self { places, top: top.clone(), questions, sizes, grammar }
    }

    pub fn has_grammar(&self) -> bool {
        self.grammar.is_some()
    }

    /// One of a new shape if the budget allows, or else one with new names at least.
    pub fn variant(&self, taken: &Taken, dice: &mut Dice) -> Option<Variant> {
        let Some(original) = &self.grammar else {
            let drawn = (0..MOST_PATTERNS).filter_map(|_| {
                let questions = self.sharing_source(&patterns::varied(&self.questions[0], dice)?);
                let solved =
                    self.solve(&questions).filter(|solved| self.unlike(solved).is_empty())?;
                Some(Variant { questions, identity: Identity::of(&solved.questions[0], false) })
            });
            let mut fallback = None;
            for variant in drawn {
                match (taken.has(&variant.identity.shape), taken.has(&variant.identity.text)) {
                    (false, _) => return Some(variant),
                    (true, false) => fallback = Some(variant),
                    (true, true) => _ = fallback.get_or_insert(variant),
                }
            }
            return fallback;
        };
        self.search(original, taken, true, dice)
            .or_else(|| self.search(original, taken, false, dice))
    }

    /// Walks among the grammars that are like the original, and tries the questions on the way.
    fn search(
        &self,
        original: &Original,
        taken: &Taken,
        is_strict: bool,
        dice: &mut Dice,
    ) -> Option<Variant> {
        let style = original.notation.style();
        let (mut sketch, mut changes) = (original.sketch.clone(), 0);
        for step in 0..MOST_STEPS {
            let next = edits::edited(&sketch, dice);
            if next.rules != sketch.rules && original.admits(&next) {
                (sketch, changes) = (next, changes + 1);
            } else if is_strict || step % 10 > 0 {
                continue;
            }
            if !is_strict || changes >= CHANGES.start && !taken.has(&sketch.shape()) {
                let mut renamed = sketch.clone();
                let names = renamed.rename(dice);
                let is_new = !taken.has(&renamed.text(style));
                if let Some(variant) =
                    is_new.then(|| self.try_out(original, &renamed, &names, dice)).flatten()
                {
                    return Some(variant);
                }
            }
            if changes >= CHANGES.end || !is_strict && dice.one_in(2) {
                (sketch, changes) = (original.sketch.clone(), 0);
            }
        }
        None
    }

    /// The questions over this grammar, if inputs turn up that make each key as large as the model's.
    fn try_out(
        &self,
        original: &Original,
        sketch: &Sketch,
        names: &BTreeMap<String, String>,
        dice: &mut Dice,
    ) -> Option<Variant> {
        let notation = sketch.notation(original.notation.style())?;
        // Questions that share an input in the model share one here.
        let mut drawn = BTreeMap::<String, Table>::new();
        let occasion = |question: &Table| {
            DRAWN_KEYS.iter().find_map(|key| {
                Some(format!("{key} {} {}", question.get(*key)?, question.contains_key("symbol")))
            })
        };
        for _ in 0..MOST_DRAWS {
            let mut questions = self.questions.clone();
            for question in &mut questions {
                if let Some(occasion) = occasion(question) {
                    if !drawn.contains_key(&occasion) {
                        drawn.insert(occasion.clone(), original.draw(question, &notation, dice)?);
                    }
                    replace(question, &drawn[&occasion]);
                }
                for key in RENAMED_KEYS {
                    let word = |old| names.get(old).map_or(old, String::as_str);
                    let renamed = texts(question, key).into_iter();
                    let renamed =
                        renamed.map(|text| text.split(' ').map(word).collect::<Vec<_>>().join(" "));
                    let renamed: Vec<_> = renamed.collect();
                    question.get_mut(key).into_iter().for_each(|old| *old = renamed.clone().into());
                }
                if !question.contains_key("grammar_from") {
                    question.insert("grammar".into(), sketch.text(notation.style()).into());
                }
            }
            let solved = self.solve(&questions);
            let unlike = solved.as_ref().map(|solved| self.unlike(solved));
            match (solved, unlike) {
                (Some(solved), Some(unlike)) if unlike.is_empty() => {
                    return Some(Variant {
                        questions,
                        identity: Identity::of(&solved.questions[0], true),
                    });
                }
                (_, Some(unlike)) => {
                    let occasions: Option<Vec<_>> =
                        unlike.iter().map(|&at| occasion(&self.questions[at])).collect();
                    occasions?.iter().for_each(|occasion| _ = drawn.remove(occasion));
                }
                _ if drawn.is_empty() || dice.one_in(2) => return None,
                _ => drawn.clear(),
            }
        }
        None
    }

    /// All the questions, with the regex, automaton or input of the first.
    fn sharing_source(&self, first: &Table) -> Vec<Table> {
        let mut source = first.clone();
        source.retain(|key, _| ["regex", "automaton", "input"].contains(&key));
        let mut questions = self.questions.clone();
        questions.iter_mut().for_each(|question| replace(question, &source));
        questions
    }

    fn solve(&self, questions: &[Table]) -> Option<Exercise> {
        let mut document = self.top.clone();
        document.insert("question".into(), questions.to_vec().into());
        let exercise =
            Exercise::parse(&document.to_string(), Path::new(""), &crate::files::read_text).ok()?;
        // A rewrite without a key may have no answer at all.
        let mut rewrites = exercise.questions.iter().filter(|one| one.kind.name == "rewrite");
        rewrites.all(|one| one.problem.key() != one.problem.blank()).then_some(exercise)
    }

    /// The questions whose keys are larger or smaller than the model's.
    fn unlike(&self, solved: &Exercise) -> Vec<usize> {
        (0..self.sizes.len())
            .filter(|&at| !is_near(size(&solved.questions[at]), self.sizes[at]))
            .collect()
    }
}

/// Puts new values in a question, and in its prompt where that quotes the old ones.
fn replace(question: &mut Table, values: &Table) {
    for (key, new) in values {
        let old = question.insert(key.clone(), new.clone());
        if let (Some(Value::String(old)), Value::String(new), Some(Value::String(prompt))) =
            (old, new, question.get_mut("prompt"))
            && !old.chars().all(char::is_alphanumeric)
        {
            *prompt = prompt.replace(&old, new);
        }
    }
}

/// How much a student has to write: entries or steps, or the words of a free answer.
fn size(question: &Question) -> usize {
    let key = question.problem.key();
    let rows = key.grid().rows;
    let entries = rows.iter().flat_map(|row| row.iter().skip(1)).flatten();
    match key {
        Form::Steps { .. } => rows.len(),
        Form::Fields { .. } if question.kind.name == "regex" => {
            entries.map(|entry| entry.text.len()).sum()
        }
        Form::Fields { .. } => entries.map(|entry| entry.text.split_whitespace().count()).sum(),
        _ => entries.count(),
    }
}
