//! `rewrite` and `grammar`: any grammar that has the language and meets the goals.

mod drafts;
mod goals;
mod model;
mod reading;
mod rules;
mod wording;
mod work;

use reference_engine::LimitExceeded;
use reference_engine::language::{Comparison, Language, is_renaming};

use super::Kind;
use crate::document::{Block, Cell, Location};
use crate::form::{Entry, Form, Position, Value};
use crate::layout::fields::Fields;
use crate::lexicon::{Words, fields};
use crate::marking::repair::GrammarEdit;
use crate::marking::{
    Answered, Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread, Wording,
    Worth,
};
use crate::notation::{Notation, Notes, listed};
use crate::results::Verdict;
use goals::{Goal, Goals, Shortfall};
use model::Origin;
use reading::{ADVICE, Rewritten, Rooted, Rules, in_columns};

pub const REWRITE: Kind = Kind {
    name: "rewrite",
    keys: &["goals", "answer"],
    aliases: &["rewritten", "left recursion", "left factoring", "left factored"],
    solve: model::solve_rewrite,
};

pub const GRAMMAR: Kind = Kind {
    name: "grammar",
    keys: &["goals", "answer", "regex", "definitions", "union"],
    aliases: &["cfg", "context-free grammar"],
    solve: model::solve_grammar,
};

static NAMES: [&Words; 1] = [&fields::GRAMMAR];
/// With more terminals, as a class of a regex gives, the task leaves them to the prompt.
const MOST_LISTED_TERMINALS: usize = 40;

struct Rewrite {
    source: Source,
    language: Language,
    goals: Goals,
    model: Notation,
    origin: Origin,
}

/// How the student is told the language.
enum Source {
    Given(Notation),
    /// By the prompt. The notation knows the terminals, and nothing else of the model.
    Described(Notation),
}

struct Answer {
    rules: Rules,
    /// Whether its start symbol is the likeliest. No other is worth a repair.
    is_likely: bool,
    location: Location,
}

struct Working {
    /// The grammar whose goals were tested: the answer, repaired if it is a near miss.
    marked: Notation,
    /// The grammar that the slips are in, or else the answer.
    written: Notation,
    /// A sentence that is in only one of the two languages.
    difference: Option<Comparison>,
}

enum Defect {
    Language,
    /// One edit of a near miss.
    Slip(GrammarEdit),
    Goal(Goal, Shortfall),
    /// Testing a goal, or else the language, met a limit.
    Limit(Option<Goal>, LimitExceeded),
}

impl Source {
    /// The symbols that an answer may use without defining them.
    fn known(&self) -> &Notation {
        let (Self::Given(known) | Self::Described(known)) = self;
        known
    }
}

impl Problem for Rewrite {
    fn task(&self) -> String {
        let goals: Vec<_> = self.goals.all.iter().map(Goal::to_string).collect();
        let goals = listed(&goals, "and");
        let Source::Described(known) = &self.source else {
            return format!("Rewrite the grammar so that it is {goals}, and keep its language.");
        };
        let grammar = known.grammar();
        let markers = [Some(grammar.end_marker()), grammar.start_marker()];
        let terminals = grammar.terminals().filter(|&id| !markers.contains(&Some(id)));
        let mut names: Vec<_> = terminals.map(|id| known.member(id)).collect();
        names.sort_unstable();
        let mut task = "Write a context-free grammar for the language.".to_owned();
        if (1..=MOST_LISTED_TERMINALS).contains(&names.len()) {
            task += &format!(" Its terminals are: {}.", names.join(", "));
        }
        if goals.is_empty() { task } else { format!("{task} It must be {goals}.") }
    }

    fn model_grammar(&self) -> Option<&Notation> {
        (self.origin != Origin::Unfinished).then_some(&self.model)
    }

    fn key(&self) -> Form {
        let is_blank = self.origin == Origin::Unfinished;
        let rules = if is_blank { Vec::new() } else { rules::write(&self.model) };
        Form::Fields { fields: vec![("grammar".into(), Value::Text(rules.join("\n")))] }
    }

    fn reasons(&self) -> Vec<String> {
        let reason = |&goal: &Goal| {
            let Source::Given(given) = &self.source else { return None };
            let found = self.goals.test(goal, given, &self.model, &mut Notes::default()).ok()??;
            Some(found.describe(given) + goal.remedy())
        };
        let others = match (self.origin, self.goals.all.len()) {
            (Origin::Unfinished, _) => {
                "There is no model answer. Any grammar that meets the goals and keeps the language is right."
            }
            (_, 0) => "Any other grammar of the same language is right too.",
            _ => "Any other grammar that meets the goals and keeps the language is right too.",
        };
        self.goals.all.iter().filter_map(reason).chain([others.to_owned()]).collect()
    }
}

impl Marker for Rewrite {
    type Answer = Answer;
    type Fault = Defect;
    type Working<'a> = Working;

    fn fit(&self, block: &Block) -> Fit {
        // Any part of a grammar fits, for a text may be decoded in pieces.
        let has_rules = |value: &Cell| rules::occur_in(self.source.known(), &value.text);
        Fields::fit(block, &NAMES, has_rules).min(Fit::Content)
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        let mut fields = Fields::find(blocks, &NAMES);
        let table = in_columns(blocks).inspect(|_| fields.frame.claim_all(blocks[0].filled()));
        let Some(value) = table.or_else(|| fields.only()) else {
            return Err(Unread::Nothing { frame: fields.frame, advice: ADVICE.into() });
        };
        let (known, mut common) = (self.source.known(), Notes::default());
        let refused = |cause| Unread::refused(&value.location, cause);
        let rewritten = Rewritten::read(known, &value.text, &mut common).map_err(refused)?;
        let used = fields.used(&value, &rewritten.skipped);
        let reading = |Rooted { rules, is_likely, notes: own }| {
            let mut notes = common.clone();
            notes.absorb(own);
            let answer = Answer { rules, is_likely, location: value.location.clone() };
            Reading::new(answer, used.clone(), notes)
        };
        Ok(rewritten.readings(known).map_err(refused)?.into_iter().map(reading).collect())
    }

    fn judge(&self, answer: &Answer, _: &Earlier) -> Judgement<Defect, Working> {
        let (written, facts) = (self.counted(&answer.rules).clone(), 1 + self.goals.all.len());
        let working = Working { marked: written.clone(), written, difference: None };
        let mut judgement = Judgement::new(facts, facts, working);
        self.judge_language(answer, &mut judgement);
        judgement.belief = Some(Box::new(judgement.working.written.clone()));
        if judgement.answered != Answered::Yes || judgement.forfeit.is_some() {
            return judgement;
        }
        let (marked, slips) = (judgement.working.marked.clone(), judgement.faults.len());
        for &goal in &self.goals.all {
            let fault = match self.goals.test(goal, &marked, &self.model, &mut judgement.notes) {
                Ok(None) => continue,
                Ok(Some(shortfall)) => Fault::new(Verdict::Wrong, Defect::Goal(goal, shortfall)),
                Err(limit) => Fault::new(Verdict::Unreadable, Defect::Limit(Some(goal), limit)),
            };
            judgement.add(Fault { row: Some(goal.name().into()), ..fault });
        }
        if let Source::Given(given) = &self.source
            && judgement.faults.len() > slips
            && !self.is_nearer(&marked, given)
        {
            let cause = match is_renaming(answer.rules.reached.grammar(), given.grammar()) {
                true => "This is the given grammar again, so it earns nothing.",
                false => "This is no nearer to a goal than the given grammar, so it earns nothing.",
            };
            judgement.forfeit = Some(cause.into());
        }
        judgement
    }

    fn explain(&self, answer: &Answer, working: &Working, fault: &Fault<Defect>) -> Wording {
        let difference = || {
            let words = working.difference.as_ref().map(|it| self.difference(&working.written, it));
            words.unwrap_or_default()
        };
        let wording = match &fault.detail {
            Defect::Language => difference(),
            Defect::Slip(edit) => {
                let slip = wording::slip(&working.written, edit);
                let explanation = format!("{} {}", slip.explanation, difference().explanation);
                Wording { explanation, ..slip }
            }
            Defect::Goal(goal, shortfall) => {
                let mended = working.difference.as_ref().map_or("", |_| "With its slips mended: ");
                let reason = shortfall.describe(&working.marked);
                Wording {
                    hint: format!("{mended}The grammar is not yet {goal}. {}", goal.advice()),
                    explanation: format!("{mended}{reason}{}", goal.remedy()),
                    ..Wording::default()
                }
            }
            Defect::Limit(Some(goal), limit) => Wording::saying(format!(
                "Testing whether the grammar is {goal} takes {limit}, the limit."
            )),
            Defect::Limit(None, limit) => Wording::saying(format!(
                "Comparing this grammar with the language takes {limit}, the limit, so a person \
                 must mark it."
            )),
        };
        let position = Some(Position { row: 0, column: 1 });
        Wording { location: Some(answer.location.clone()), position, ..wording }
    }

    fn show(&self, _: &Answer, judgement: &Judgement<Defect, Working>) -> Shown {
        let written = &judgement.working.written;
        let entry = |(left, text)| {
            let is_here =
                |it: &Fault<Defect>| matches!(&it.detail, Defect::Slip(it) if it.left == left);
            Entry { text, finding: judgement.faults.iter().position(is_here) }
        };
        let mut grid = self.blank().grid();
        grid.rows[0][1] =
            rules::lefts(written.grammar()).zip(rules::write(written)).map(entry).collect();
        Shown { grids: vec![grid], ..Shown::default() }
    }
}

impl Rewrite {
    /// The rules that the goals are about.
    fn counted<'r>(&self, rules: &'r Rules) -> &'r Notation {
        rules.whole.as_ref().filter(|_| self.goals.mind_unreached()).unwrap_or(&rules.reached)
    }

    /// With the wrong language, an answer is a near miss or else forfeit.
    fn judge_language(&self, answer: &Answer, judgement: &mut Judgement<Defect, Working>) {
        let grammar = answer.rules.reached.grammar();
        if self.origin == Origin::Proved && is_renaming(grammar, self.model.grammar()) {
            return judgement.notes.note(
                "The language is kept: this grammar is the result of standard rewrites that always \
                 keep it.",
            );
        }
        let is_settled = match &self.source {
            Source::Given(given) => is_renaming(grammar, given.grammar()),
            Source::Described(_) => is_renaming(grammar, self.model.grammar()),
        };
        if is_settled {
            return;
        }
        match self.language.compare(grammar) {
            Ok(Comparison::Agree { up_to, longer }) => judgement.notes.note(format!(
                "No difference in the language was found among all sentences of up to {up_to} \
                 tokens and {longer} longer ones, which between them use every production. That \
                 is a search, not a proof."
            )),
            Ok(found) => {
                judgement.working.difference = Some(found);
                self.judge_slips(answer, judgement);
            }
            Err(limit) => {
                judgement.answered = Answered::Unreadable;
                judgement.add(Fault::new(Verdict::Unreadable, Defect::Limit(None, limit)));
            }
        }
    }

    fn judge_slips(&self, answer: &Answer, judgement: &mut Judgement<Defect, Working>) {
        // A slip in a name may be all that keeps the start symbol from some rules.
        let Rules { reached, whole } = &answer.rules;
        let written = whole.iter().chain([reached]).filter(|_| answer.is_likely);
        let repairs = written.filter_map(|written| Some((written, self.near_miss(written)?)));
        let row = Some("language".to_owned());
        let Some((written, repair)) = repairs.min_by_key(|(_, repair)| repair.edits.len()) else {
            judgement.forfeit = Some(match self.source {
                Source::Given(_) => "A rewrite that changes the language earns nothing.".into(),
                Source::Described(_) => "A grammar for another language earns nothing.".into(),
            });
            judgement.add(Fault { row, ..Fault::new(Verdict::Wrong, Defect::Language) });
            return;
        };
        for edit in repair.edits {
            let slip = Fault::new(Verdict::Wrong, Defect::Slip(edit));
            judgement.add(Fault { row: row.clone(), worth: Worth::Slip, ..slip });
        }
        (judgement.working.written, judgement.working.marked) = (written.clone(), repair.repaired);
    }
}
