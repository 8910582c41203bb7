//! One question of an exercise, solved.

use std::sync::Arc;

use super::grammars::{GRAMMAR_KEYS, Grammars, scanned};
use super::own::{GrammarFrom, without_nonterminals};
use super::{copy, givens};
use crate::form::Form;
use crate::kinds::{KINDS, Keys, Kind, Refusal, Setting};
use crate::marking::{Guide, Penalties, Problem, Rubric, Scoring};
use crate::notation::Notation;
use crate::results::{Misconception, Points};

const KEYS: [&str; 7] =
    ["id", "kind", "points", "prompt", "stock_wording", "grammar_from", "withheld"];
/// At the top of the exercise these hold for every question that can have them. All can have the
/// first five.
pub(super) const INHERITED_KEYS: [&str; 11] = [
    "scoring",
    "carry_credit",
    "carry_floor",
    "slip_cost",
    "penalties",
    "prefer",
    "operands",
    "union",
    "definitions",
    "terminals",
    "tokens",
];

const SCORINGS: [(&str, Scoring); 3] =
    [("facts", Scoring::Facts), ("rows", Scoring::Rows), ("all-or-nothing", Scoring::AllOrNothing)];

/// The first columns of the gradebook, which has one more for each id.
const RESERVED_IDS: [&str; 3] = ["student", "score", "max_score"];
const MOST_ID_CHARACTERS: usize = 64;

#[derive(Clone)]
pub struct Question {
    pub id: String,
    pub kind: &'static Kind,
    pub points: Points,
    pub prompt: Option<String>,
    pub rubric: Rubric,
    pub penalties: Penalties,
    /// The grammar, if the question is about one.
    pub notation: Option<Notation>,
    /// The same for all questions over one grammar, which follow-through links.
    pub grammar_number: Option<usize>,
    /// If set, the grammar and the problem are the model's, until a student's take their place.
    pub grammar_from: Option<Arc<GrammarFrom>>,
    pub problem: Arc<dyn Problem>,
    /// As written, with those that it inherits.
    pub keys: Arc<Keys>,
}

impl Question {
    /// The keys that a question of any kind may have.
    pub fn common_keys() -> Vec<&'static str> {
        [&KEYS[..], &INHERITED_KEYS[..5], &GRAMMAR_KEYS].concat()
    }

    /// The model answer and the rubric, if a person may have to mark an answer.
    pub fn guide(&self) -> Option<&Guide> {
        self.problem.guide()
    }

    /// What students are told beside the prompt. It may be empty.
    pub fn task(&self) -> String {
        let task = match self.keys.flag("stock_wording") {
            Ok(Some(false)) => givens::lines(&self.keys, &self.secrets()),
            _ => self.problem.task(),
        };
        match &self.grammar_from {
            Some(from) => {
                format!("Use your own grammar from `{}`. {task}", from.id).trim_end().into()
            }
            None => task,
        }
    }

    /// The form that students fill in.
    pub fn blank(&self) -> Form {
        match self.notation.as_ref().filter(|_| self.grammar_from.is_some()) {
            Some(model) => without_nonterminals(self.problem.blank(), model),
            None => self.problem.blank(),
        }
    }

    /// The grammar that students are given.
    pub fn shown_grammar(&self) -> Option<&Notation> {
        self.notation.as_ref().filter(|_| self.grammar_from.is_none() && !self.hides_source())
    }

    /// The keys of the question that students must not see.
    pub fn secrets(&self) -> Vec<&'static str> {
        self.kind.secrets(&self.keys, &self.problem.task())
    }

    pub fn hides_source(&self) -> bool {
        self.keys.flag("show_source") == Ok(Some(false))
    }

    pub(super) fn solve(
        own: &Keys,
        exercise: &Keys,
        earlier: &[Self],
        grammars: &mut Grammars,
        warnings: &mut Vec<Refusal>,
    ) -> Result<Self, Refusal> {
        let kinds: Vec<_> = KINDS.iter().map(|&kind| (kind.name, kind)).collect();
        let kind = own.choice("kind", &kinds)?;
        let special: Vec<_> = match kind {
            Some(kind) => kind.keys.to_vec(),
            // A misspelt `kind` is an unknown key before it is a missing one.
            None => KINDS.iter().flat_map(|kind| kind.keys).copied().collect(),
        };
        let known = [Self::common_keys(), special].concat();
        own.allow_only(&known)?;
        let kind = own.required("kind", |_, _| Ok(kind))?;
        let mut keys = own.clone();
        let inherited = INHERITED_KEYS.into_iter().filter(|key| known.contains(key));
        keys.inherit(exercise, &inherited.collect::<Vec<_>>());

        let id = id(&keys, earlier)?;
        let points = Points::nearest(keys.number("points", 0.0..=1e6)?.unwrap_or(10.0));
        let rubric = Rubric {
            scoring: keys.choice("scoring", &SCORINGS)?.unwrap_or(Scoring::Facts),
            carry_credit: keys.number("carry_credit", 0.0..=1.0)?.unwrap_or(1.0),
            carry_floor: keys.number("carry_floor", 0.0..=1.0)?.unwrap_or(0.5),
            slip_cost: keys.number("slip_cost", 0.0..=1.0)?.unwrap_or(0.25),
        };
        let penalties = penalties(exercise)?.into_iter().chain(penalties(own)?).collect();
        let prompt = keys.text("prompt")?.map(|prompt| prompt.trim().to_owned());
        if keys.flag("stock_wording")? == Some(false) && prompt.is_none() {
            return Err(keys.refuse("stock_wording", "without the stock wording, give a `prompt`"));
        }
        let (grammar_from, conventions) = match GrammarFrom::read(own, earlier)? {
            Some((from, conventions)) => (Some(Arc::new(from)), conventions),
            None => (None, grammars.of(&keys)?),
        };
        let (notation, grammar_number) = conventions.grammar.unzip();
        let in_question = |refusal: Refusal| Refusal {
            cause: format!("question `{id}`: {}", refusal.cause),
            ..refusal
        };
        let notation = notation.map(|it| scanned(it, kind, &keys, exercise, &conventions.style));
        let notation = notation.transpose().map_err(in_question)?;
        let setting = Setting::new(&keys, &conventions.style, notation.as_ref());
        let solve = if keys.has("withheld") { copy::solve_withheld } else { kind.solve };
        let problem: Arc<dyn Problem> = solve(&setting).map_err(in_question)?.into();
        if grammar_from.is_some() && !setting.is_grammar_used() {
            return Err(in_question(keys.refuse("grammar_from", "it is not about a grammar")));
        }
        if let Some(guide) = problem.guide().filter(|guide| !guide.rubric.is_empty()) {
            let sum: Points = guide.rubric.iter().map(|criterion| criterion.points).sum();
            if sum != points {
                setting.warn(
                    "rubric",
                    format!("the rubric adds up to {sum}, but `points` is {points}"),
                );
            }
        }
        let is_grammar_used = setting.is_grammar_used();
        warnings.extend(setting.into_warnings().into_iter().map(in_question));
        let (notation, grammar_number) =
            notation.zip(grammar_number).filter(|_| is_grammar_used).unzip();
        Ok(Self {
            id,
            kind,
            points,
            prompt,
            rubric,
            penalties,
            notation,
            grammar_number,
            grammar_from,
            problem,
            keys: Arc::new(keys),
        })
    }
}

/// The key `penalties` of a table.
pub fn penalties(keys: &Keys) -> Result<Penalties, Refusal> {
    let Some(table) = keys.table("penalties")? else { return Ok(Penalties::new()) };
    let names = Misconception::ALL.iter().map(|misconception| misconception.name());
    table.allow_only_as("misconception", &names.collect::<Vec<_>>())?;
    let mut penalties = Penalties::new();
    for &misconception in Misconception::ALL {
        let points = table.number(misconception.name(), 0.0..=1e6)?;
        penalties.extend(points.map(|points| (misconception, Points::nearest(points))));
    }
    Ok(penalties)
}

/// An id names a file, a TOML table and a column, so it must be fit for all three.
fn id(keys: &Keys, earlier: &[Question]) -> Result<String, Refusal> {
    let id = keys.required("id", Keys::texts)?.concat();
    let is_allowed = |next: char| next.is_alphanumeric() || "-_. ()".contains(next);
    let is_fit = id.starts_with(char::is_alphanumeric)
        && !id.ends_with(['.', ' '])
        && id.chars().all(is_allowed)
        && id.chars().count() <= MOST_ID_CHARACTERS;
    let cause = if !is_fit {
        format!(
            "an id names a file, so it starts with a letter or digit and has up to \
             {MOST_ID_CHARACTERS} of these, `-`, `_`, `.`, blanks and round brackets"
        )
    } else if RESERVED_IDS.contains(&id.as_str()) {
        format!("the gradebook has a column `{id}` already; choose another id")
    } else if earlier.iter().any(|other| other.id.to_lowercase() == id.to_lowercase()) {
        format!("two questions have the id `{id}`")
    } else {
        return Ok(id);
    };
    Err(keys.refuse("id", cause))
}
