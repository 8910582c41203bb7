//! The model answer: the exercise's own, checked, or else what the engine reaches.

use reference_engine::grammar::Grammar;
use reference_engine::language::{
    Comparison, Language, is_renaming, left_factor, remove_left_recursion,
};

use super::difference;
use super::goals::Goal;
use super::reading::Rewritten;
use crate::kinds::{Refusal, Setting};
use crate::notation::{Notation, Notes, excerpt, split_arrow};

/// Each goal's shortfall is its own reason, and a limit is one too.
fn shortfall(goals: &[Goal], notation: &Notation, model: &Notation) -> Option<String> {
    goals.iter().find_map(|goal| {
        let too_much = |limit| Some(format!("Testing for {} takes {limit}.", goal.name()));
        goal.shortfall(notation, model).unwrap_or_else(too_much)
    })
}

/// Also says whether the model meets the goals. Answers can be marked without one that does.
pub fn find(
    setting: &Setting,
    given: &Notation,
    language: &Language,
    goals: &[Goal],
) -> Result<(Notation, bool), Refusal> {
    let model = match setting.text("answer")? {
        Some(text) => supplied(text, given, language, goals).map_err(|cause| {
            setting
                .refuse("answer", format!("`answer` is not right. {}", cause.trim_end_matches('.')))
        })?,
        None => match reached(given, goals) {
            Ok(model) => model,
            Err((nearest, _)) if shortfall(goals, given, &nearest).is_none() => given.clone(),
            Err((nearest, cause)) => {
                let advice = "the standard rewrites do not reach the goals, so the key is blank and \
                              the question may have no answer; give a model `answer`";
                setting.warn("goals", format!("{advice}. {}", cause.trim_end_matches('.')));
                return Ok((nearest, false));
            }
        },
    };
    if shortfall(goals, given, &model).is_none() || is_renaming(given.grammar(), model.grammar()) {
        return Err(setting.refuse("goals", "the grammar meets the goals as it stands"));
    }
    Ok((model, true))
}

fn supplied(
    text: &str,
    given: &Notation,
    language: &Language,
    goals: &[Goal],
) -> Result<Notation, String> {
    let mut notes = Notes::default();
    let rewritten = Rewritten::read(given, text, &mut notes)?;
    let title = split_arrow(text).map_or("", |(before, _)| before);
    let is_heading = |line: &str| line.ends_with(':') || title.contains(line);
    if let Some(line) = rewritten.skipped.iter().find(|line| !is_heading(line)) {
        return Err(format!("`{}` is no rule.", excerpt(line)));
    }
    let reading = rewritten.readings(given)?.swap_remove(0);
    let comparison = language.compare(reading.notation.grammar());
    if let Some(doubt) =
        notes.doubts.first().or(reading.notes.doubts.first()).map(|doubt| &doubt.message)
    {
        return Err(doubt.clone());
    }
    match comparison.map_err(|limit| format!("Comparing it with the grammar takes {limit}."))? {
        Comparison::Agree { .. } => {}
        found => return Err(difference(given, &reading.notation, &found).explanation),
    }
    shortfall(goals, &reading.notation, &reading.notation).map_or(Ok(reading.notation), Err)
}

/// The fewest standard rewrites that meet the goals, or else the last one tried and why it fails.
fn reached(given: &Notation, goals: &[Goal]) -> Result<Notation, (Notation, String)> {
    let grammar = given.grammar();
    let wants = |goal| goals.contains(&goal);
    let plain = || {
        remove_left_recursion(grammar)
            .map_err(|limit| format!("Removing left recursion takes {limit}."))
    };
    let mut candidates: Vec<Result<Grammar, String>> = Vec::new();
    if !wants(Goal::LeftFactored) {
        candidates.push(plain());
    }
    if !wants(Goal::NoLeftRecursion) {
        candidates.push(Ok(left_factor(grammar)));
    }
    candidates.push(plain().map(|plain| left_factor(&plain)));
    let mut failure = (given.clone(), String::new());
    for candidate in candidates {
        match candidate.map(|grammar| Notation::new(grammar, given.style().clone())) {
            Ok(model) => match shortfall(goals, &model, &model) {
                None => return Ok(model),
                Some(cause) => failure = (model, cause),
            },
            Err(cause) => failure.1 = cause,
        }
    }
    Err(failure)
}
