//! `nfa` and `dfa`: any automaton with the right language and the properties asked for.

use reference_engine::LimitExceeded;
use reference_engine::regular::{Automaton, Thompson};

use super::construction::{self, Asked, MOST_KEY_COLUMNS, MOST_KEY_STATES, Method};
use super::faults::{Analysis, Defect};
use super::language::{Language, Source, in_words};
use super::missteps::Step;
use super::progress;
use super::subsets::Subsets;
use super::wording::explain;
use crate::document::{Block, Location};
use crate::form::{Form, Picture};
use crate::kinds::{Refusal, Setting, Solved};
use crate::layout::machine::{self, Diagram, Wanted};
use crate::marking::machine::Flaw;
use crate::marking::repair::{self, AutomatonEdit, Determinism, Repair};
use crate::marking::{
    Answered, Cause, Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread,
    Wording, Worth,
};
use crate::notation::Notes;
use crate::results::Verdict;

struct Automata {
    language: Language,
    asked: Asked,
    method: Method,
    key: Diagram,
    yardstick: Automaton,
    /// Whether the question's own automaton is a right answer, and so not to be shown.
    is_secret: bool,
    reasons: Vec<String>,
}

struct Answer {
    diagram: Diagram,
    location: Location,
}

pub fn solve_nfa(setting: &Setting) -> Solved {
    if setting.flag("minimal")? == Some(true) {
        let cause = "only a `dfa` can be `minimal`: a language may have several smallest NFAs";
        return Err(setting.refuse("minimal", cause));
    }
    solve(setting, Asked::Nfa)
}

pub fn solve_dfa(setting: &Setting) -> Solved {
    let is_minimal = setting.flag("minimal")?.unwrap_or(false);
    solve(setting, if is_minimal { Asked::MinimalDfa } else { Asked::Dfa })
}

fn solve(setting: &Setting, asked: Asked) -> Solved {
    let language = Language::of(setting)?;
    let too_large = |limit| setting.refuse("kind", format!("the key needs {limit}"));
    let method = method(setting, &language, asked)?;
    let (key, reasons) = construction::key(&language, asked, &method).map_err(too_large)?;
    if key.states.len() > MOST_KEY_STATES || key.labels.len() > MOST_KEY_COLUMNS {
        let limit = format!("more than {MOST_KEY_STATES} states or {MOST_KEY_COLUMNS} columns");
        return Err(setting.refuse("kind", format!("the key has {limit}, the limit")));
    }
    let yardstick = construction::yardstick(&language, asked).map_err(too_large)?;
    let mut problem =
        Automata { language, asked, method, key, yardstick, is_secret: false, reasons };
    if let Source::Automaton(given) = &problem.language.source {
        let defects = problem.defects(&mut Analysis::new(&problem.language, given));
        problem.is_secret = defects.is_ok_and(|defects| defects.is_empty());
    }
    if problem.is_secret && !setting.has("prompt") {
        let cause = "the `automaton` is itself a right answer, so students are not shown it; \
                     describe the language in a `prompt`";
        setting.warn("automaton", cause);
    }
    Ok(Box::new(problem))
}

fn method(setting: &Setting, language: &Language, asked: Asked) -> Result<Method, Refusal> {
    let name = if asked == Asked::Nfa { "thompson" } else { "subsets" };
    let refuse = |cause: &str| setting.refuse("construction", cause);
    match (setting.choice("construction", &[(name, asked)])?, &language.source) {
        (None, _) => Ok(Method::Any),
        (Some(Asked::Nfa), Source::Regex(_, regex)) => Ok(Method::Thompson(Thompson::new(regex))),
        (Some(Asked::Nfa), _) => Err(refuse("Thompson's construction needs a `regex`")),
        (Some(Asked::MinimalDfa), _) => Err(refuse(
            "the subset construction does not minimise; ask for that in another question",
        )),
        (Some(Asked::Dfa), _) => super::construction::source_nfa(language)
            .and_then(|nfa| Subsets::new(language, nfa))
            .map(Method::Subsets)
            .map_err(|limit| refuse(&format!("the key needs {limit}"))),
    }
}

impl Automata {
    /// A method is worth as much as the language.
    fn facts(&self) -> usize {
        match &self.method {
            Method::Any => self.asked as usize,
            Method::Thompson(_) => 2,
            Method::Subsets(subsets) => 2 * subsets.dfa.states(),
        }
    }

    /// What is wrong with the language, and then the other properties that are lacking.
    fn defects(&self, analysis: &mut Analysis) -> Result<Vec<Defect>, LimitExceeded> {
        let mut defects = Vec::new();
        if let Some(witness) = self.language.witness(&analysis.automaton)? {
            if let Method::Subsets(subsets) = &self.method
                && let Some(slips) = subsets.slips(analysis)
            {
                return Ok(slips.into_iter().map(Defect::Subset).collect());
            }
            let Some(repair) = self.repair(analysis) else {
                let choice =
                    analysis.choice(&analysis.automaton).filter(|_| self.asked >= Asked::Dfa);
                return Ok([analysis.wrong_language(witness)].into_iter().chain(choice).collect());
            };
            defects = analysis.mend(repair, &witness);
        }
        defects.extend(self.shortcomings(analysis, analysis.judged())?);
        Ok(defects)
    }

    fn repair(&self, analysis: &Analysis) -> Option<Repair<AutomatonEdit, Automaton>> {
        let answer = &analysis.automaton;
        let determinism =
            if self.asked == Asked::Nfa { Determinism::Free } else { Determinism::Required };
        // No edit adds a state, so a DFA with too few is not worth a search.
        let is_too_small = determinism == Determinism::Required
            && answer.states() < self.language.minimal.states()
            && analysis.choice(answer).is_none();
        if is_too_small {
            return None;
        }
        let is_fit =
            |it: &Automaton| self.shortcomings(analysis, it).is_ok_and(|all| all.is_empty());
        repair::automaton(&self.yardstick, answer, determinism, &is_fit)
    }

    /// What an automaton with the answer's states and the right language lacks.
    fn shortcomings(
        &self,
        analysis: &Analysis,
        automaton: &Automaton,
    ) -> Result<Vec<Defect>, LimitExceeded> {
        let choice = if self.asked >= Asked::Dfa { analysis.choice(automaton) } else { None };
        let surplus = match &choice {
            _ if self.asked != Asked::MinimalDfa => None,
            None => analysis.surplus(automaton)?,
            Some(_) => Some(Defect::NoMinimalDfa),
        };
        let of_method = match &self.method {
            Method::Thompson(thompson) => {
                Vec::from_iter(thompson.departure(automaton)?.map(Defect::Departure))
            }
            Method::Subsets(subsets) if choice.is_none() => {
                subsets.wrong_sets(analysis, automaton).into_iter().map(Defect::Subset).collect()
            }
            _ => Vec::new(),
        };
        Ok(choice.into_iter().chain(surplus).chain(of_method).collect())
    }

    /// Why an answer with these defects earns nothing.
    fn forfeit(&self, analysis: &Analysis, defects: &[Defect]) -> Option<&'static str> {
        let is_shown = self.language.is_shown && !self.is_secret;
        let is_given = is_shown && matches!(self.language.source, Source::Automaton(_));
        match defects {
            [Defect::Language(..), ..] => {
                (self.facts() > 1).then_some("With the wrong language, an automaton earns nothing.")
            }
            [] | [.., Defect::Slip(_) | Defect::Limit(_) | Defect::Subset(_)] => None,
            _ if matches!(self.method, Method::Subsets(_)) => {
                Some("The subset construction gives a DFA, so any other automaton earns nothing.")
            }
            _ if is_given => progress::lacking(&self.language.nfa, analysis.judged()),
            _ => None,
        }
    }
}

impl Problem for Automata {
    fn task(&self) -> String {
        let (what, dead) = match self.asked {
            Asked::Nfa => ("an NFA", "It may have ε-moves."),
            Asked::Dfa => ("a DFA", "A dead state may be left out."),
            Asked::MinimalDfa => ("the minimal DFA", "A dead state may be left out."),
        };
        let language = &self.language;
        let is_regex = matches!(language.source, Source::Regex(..));
        let signs =
            if is_regex && language.is_shown { language.dialect.legend() } else { String::new() };
        let remark = match &self.method {
            Method::Any => dead.to_owned(),
            Method::Thompson(_) => {
                "Follow Thompson's construction, and leave out no step.".to_owned()
            }
            Method::Subsets(subsets) => {
                let is_built =
                    language.is_shown && !matches!(language.source, Source::Automaton(_));
                let origin = if is_built {
                    format!(" from {}", in_words(&subsets.nfa))
                } else {
                    String::new()
                };
                format!("Follow the subset construction{origin}, and give each state's set. {dead}")
            }
        };
        format!(
            "Give {what} for {}.{signs}{} {remark}",
            language.described(self.is_secret),
            language.legend
        )
    }

    fn key(&self) -> Form {
        self.key.form()
    }

    fn pictures(&self) -> Vec<Picture> {
        self.key.pictures(&[])
    }

    fn reasons(&self) -> Vec<String> {
        self.reasons.clone()
    }
}

impl Marker for Automata {
    type Answer = Answer;
    type Fault = Defect;
    type Working<'a> = Analysis<'a>;

    fn fit(&self, block: &Block) -> Fit {
        machine::fit(block, &|text| self.language.labels().judge(text))
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        let (mut notes, location) = (Notes::default(), blocks[0].location.clone());
        let wanted = if matches!(self.method, Method::Subsets(_)) {
            Wanted::LastWithSets
        } else {
            Wanted::Last
        };
        let (diagram, used) =
            machine::read(blocks, &|text| self.language.labels().judge(text), wanted, &mut notes)
                .map_err(|cause| Unread::refused(&location, cause))?;
        if diagram.states.is_empty() {
            let advice = format!(
                "No automaton could be read. Write a table with the header `state,{}` and a row \
                 for each state, with `->` before the start state and `*` before each final one.",
                self.key.labels[..self.key.labels.len().min(3)].join(",")
            );
            return Err(Unread::Nothing { frame: used, advice });
        }
        Ok(vec![Reading::new(Answer { diagram, location }, used, notes)])
    }

    fn judge<'a>(
        &'a self,
        Answer { diagram, .. }: &'a Answer,
        _: &Earlier,
    ) -> Judgement<Defect, Analysis<'a>> {
        let mut analysis = Analysis::new(&self.language, diagram);
        let defects =
            self.defects(&mut analysis).unwrap_or_else(|limit| vec![Defect::Limit(limit)]);
        let forfeit = self.forfeit(&analysis, &defects).map(str::to_owned);
        let mut judgement = Judgement { forfeit, ..Judgement::new(self.facts(), 1, analysis) };
        for defect in defects {
            let verdict = match defect {
                Defect::Language(..) => {
                    if !diagram.states.iter().any(|state| state.is_final) {
                        judgement.notes.doubt(
                            "No state is marked as final. Bold type and colour are not read; put \
                             `*` before the name.",
                        );
                    }
                    Verdict::Wrong
                }
                Defect::Limit(_) => {
                    judgement.answered = Answered::Unreadable;
                    Verdict::Unreadable
                }
                Defect::Unreachable(_) | Defect::Equivalent { .. } => Verdict::Extra,
                _ => Verdict::Wrong,
            };
            let row = defect.state().map(|state| diagram.states[state].name.clone());
            let (worth, origin) = match &defect {
                Defect::Subset(misstep) => match misstep.step {
                    Step::Name { follows_from, .. } => (Worth::Fact, follows_from),
                    _ => (Worth::Slip, None),
                },
                Defect::Slip(_) => (Worth::Slip, None),
                _ => (Worth::Fact, None),
            };
            let is_origin = |it: &Fault<_>| matches!(&it.detail, Defect::Subset(it) if Some(it.state) == origin);
            let cause = judgement.faults.iter().position(is_origin).map(Cause::within);
            judgement.add(Fault { row, worth, cause, ..Fault::new(verdict, defect) });
        }
        judgement
    }

    fn explain(&self, answer: &Answer, analysis: &Analysis, fault: &Fault<Defect>) -> Wording {
        let mut wording = explain(analysis, &fault.detail);
        wording.location.get_or_insert_with(|| answer.location.clone());
        wording
    }

    fn show(
        &self,
        Answer { diagram, .. }: &Answer,
        judgement: &Judgement<Defect, Analysis>,
    ) -> Shown {
        let flaw = |(finding, Fault { detail, .. }): (usize, &Fault<Defect>)| {
            Some(Flaw { state: detail.state()?, label: detail.label(), finding })
        };
        let flaws: Vec<_> = judgement.faults.iter().enumerate().filter_map(flaw).collect();
        Shown {
            grids: vec![diagram.grid(&flaws)],
            pictures: diagram.pictures(&flaws),
            ..Shown::default()
        }
    }
}
