//! The language and its model answer: the exercise's own, checked, or else what the engine reaches.

use reference_engine::LimitExceeded;
use reference_engine::grammar::{Grammar, Options};
use reference_engine::language::{
    Comparison, Language, NormalForm, is_renaming, left_factor, remove_left_recursion,
};

use super::goals::{Goal, Goals};
use super::reading::{Rewritten, of_terminals};
use super::{Rewrite, Source};
use crate::kinds::scanning::grammar_of_regex;
use crate::kinds::{Keys, Refusal, Setting, Solved};
use crate::notation::printed::{self, Declared};
use crate::notation::{Notation, Notes, excerpt, split_arrow};

/// Where the model comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// From rewrites that are known to keep the language.
    Proved,
    /// A search found it to have the language.
    Checked,
    /// It misses a goal, and is only the nearest that the standard rewrites come.
    Unfinished,
}

pub fn solve_rewrite(setting: &Setting) -> Solved {
    let given = setting.notation()?;
    setting.required("goals", Keys::texts)?;
    let mut rewrite = unsolved(setting, &given, Source::Given(given.clone()))?;
    match setting.text("answer")? {
        Some(text) => {
            rewrite.model = supplied(&rewrite, text).map_err(|cause| {
                let cause = cause.trim_end_matches('.');
                setting.refuse("answer", format!("`answer` is not right. {cause}"))
            })?;
        }
        None => reach(setting, &mut rewrite),
    }
    let is_idle = rewrite.origin != Origin::Unfinished
        && !rewrite.goals.mind_unreached()
        && is_renaming(given.grammar(), rewrite.model.grammar());
    if is_idle || rewrite.goals.objection(&given, &rewrite.model).is_none() {
        return Err(setting.refuse("goals", "the grammar meets the goals as it stands"));
    }
    Ok(Box::new(rewrite))
}

pub fn solve_grammar(setting: &Setting) -> Solved {
    setting.required("prompt", Keys::text)?;
    if let Some(key) = ["grammar", "grammar_file"].into_iter().find(|key| setting.has(key)) {
        let cause = "the student writes the grammar; give the hidden model as `answer`";
        return Err(setting.refuse(key, cause));
    }
    let hidden = match (setting.text("answer")?, setting.has("regex")) {
        (Some(text), false) => as_printed(setting, text)?,
        (None, true) => grammar_of_regex(setting)?,
        _ => return Err(setting.refuse("regex", "give the model as either `answer` or `regex`")),
    };
    let hidden = Notation::new(hidden, setting.style().clone());
    let terminals = of_terminals(&hidden).map_err(|cause| setting.refuse("answer", cause))?;
    let mut rewrite = unsolved(setting, &hidden, Source::Described(terminals))?;
    if rewrite.goals.objection(&hidden, &hidden).is_some() {
        reach(setting, &mut rewrite);
    }
    Ok(Box::new(rewrite))
}

/// The question, with the grammar that gives its language for a model so far.
fn unsolved(setting: &Setting, first: &Notation, source: Source) -> Result<Rewrite, Refusal> {
    let grammar = first.grammar();
    let goals = Goals::read(setting, grammar)?;
    if !grammar.productive()[grammar.start().index()] {
        return Err(setting.refuse("kind", "the grammar derives no sentence"));
    }
    let (language, model) = (Language::new(grammar), first.clone());
    Ok(Rewrite { source, language, goals, model, origin: Origin::Checked })
}

fn as_printed(setting: &Setting, text: &str) -> Result<Grammar, Refusal> {
    let (style, terminals) = (setting.style(), setting.texts("terminals")?.unwrap_or_default());
    let options = Options::default().end_marker(&style.end_marker).epsilon(&style.epsilon);
    let options = options.augment(style.augment).terminals(&terminals);
    let read = printed::read(text, &Declared { options, terminals, ..Declared::default() });
    let read = read.map_err(|fault| setting.refuse_within("answer", fault.line, fault.cause))?;
    read.warnings.into_iter().for_each(|warning| setting.warn("answer", warning.cause));
    match read.grammar.nonterminals().any(|left| read.grammar.group(left).is_some()) {
        true => Err(setting.refuse("answer", "write `answer` in plain BNF, without EBNF brackets")),
        false => Ok(read.grammar),
    }
}

/// The error says what is the matter with it.
fn supplied(rewrite: &Rewrite, text: &str) -> Result<Notation, String> {
    let (given, mut notes) = (rewrite.source.known(), Notes::default());
    let rewritten = Rewritten::read(given, text, &mut notes)?;
    let title = split_arrow(text).map_or("", |(before, _)| before);
    let is_heading = |line: &str| line.ends_with(':') || title.contains(line);
    if let Some(line) = rewritten.skipped.iter().find(|line| !is_heading(line)) {
        return Err(format!("`{}` is no rule.", excerpt(line)));
    }
    let reading = rewritten.readings(given)?.swap_remove(0);
    if let Some(doubt) = notes.doubts.first().or(reading.notes.doubts.first()) {
        return Err(doubt.message.clone());
    }
    let model = rewrite.counted(&reading.rules).clone();
    let comparison = rewrite.language.compare(model.grammar());
    match comparison.map_err(|limit| format!("Comparing it with the grammar takes {limit}."))? {
        Comparison::Agree { .. } => rewrite.goals.objection(&model, &model).map_or(Ok(model), Err),
        found => Err(rewrite.difference(&model, &found).explanation),
    }
}

/// Takes the fewest standard rewrites that meet the goals, or else the last that were tried.
/// Answers can be marked without a model that meets them.
fn reach(setting: &Setting, rewrite: &mut Rewrite) {
    let (first, goals) = (rewrite.model.clone(), &rewrite.goals);
    let layered = goals.grouping.as_ref().and_then(|grouping| grouping.stratified());
    let mut cause = String::new();
    for candidate in rewrites(layered.as_ref().unwrap_or(first.grammar()), goals) {
        match candidate {
            Ok(grammar) => rewrite.model = Notation::new(grammar, first.style().clone()),
            Err(limit) => {
                cause = format!("Rewriting the grammar takes {limit}.");
                continue;
            }
        }
        let Some(objection) = goals.objection(&rewrite.model, &rewrite.model) else {
            rewrite.origin = if layered.is_some() { Origin::Checked } else { Origin::Proved };
            return;
        };
        cause = objection;
    }
    rewrite.origin = Origin::Unfinished;
    let advice = "the standard rewrites do not reach the goals, so the key is blank and the question \
                  may have no answer; give a model `answer`";
    setting.warn("goals", format!("{advice}. {}", cause.trim_end_matches('.')));
}

fn rewrites(grammar: &Grammar, goals: &Goals) -> Vec<Result<Grammar, LimitExceeded>> {
    let wants = |goal| goals.all.contains(&goal);
    let forms =
        [NormalForm::NoEpsilon, NormalForm::NoUnit, NormalForm::NoUseless, NormalForm::Chomsky];
    let forms: Vec<_> = forms.into_iter().filter(|&form| wants(Goal::Form(form))).collect();
    let plain = remove_left_recursion(grammar);
    let mut candidates = Vec::new();
    if !forms.is_empty() || wants(Goal::Precedence) {
        candidates.push(Ok(grammar.clone()));
    }
    if !wants(Goal::LeftFactored) {
        candidates.push(plain.clone());
    }
    if !wants(Goal::NoLeftRecursion) {
        candidates.push(Ok(left_factor(grammar)));
    }
    candidates.push(plain.map(|plain| left_factor(&plain)));
    let in_forms = |grammar| forms.iter().try_fold(grammar, |grammar, form| form.convert(&grammar));
    candidates.into_iter().map(|candidate| candidate.and_then(in_forms)).collect()
}
