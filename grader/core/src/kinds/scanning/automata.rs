//! `nfa` and `dfa`: any automaton with the right language and the properties asked for.

use reference_engine::LimitExceeded;
use reference_engine::regular::{Automaton, CharSet};

use super::faults::{Analysis, Defect, gap};
use super::language::{Language, Source};
use super::progress;
use super::wording::explain;
use crate::document::{Block, Location};
use crate::form::{Form, Picture};
use crate::kinds::{Setting, Solved};
use crate::layout::machine::{self, Diagram, Move, State, Wanted};
use crate::marking::machine::Flaw;
use crate::marking::repair::{self, AutomatonEdit, Determinism, Repair};
use crate::marking::{
    Answered, Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread, Wording,
    Worth,
};
use crate::notation::{Notes, listed};
use crate::results::Verdict;

/// The most states and columns of a key. Answers may have more.
const MOST_KEY_STATES: usize = 500;
const MOST_KEY_COLUMNS: usize = 200;

/// Each asks for one more property than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Asked {
    Nfa = 1,
    Dfa,
    MinimalDfa,
}

struct Automata {
    language: Language,
    asked: Asked,
    key: Diagram,
    /// The largest of the usual right answers, by whose size a near miss is measured.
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
    let (key, reasons) = construct(&language, asked).map_err(too_large)?;
    if key.states.len() > MOST_KEY_STATES || key.labels.len() > MOST_KEY_COLUMNS {
        let limit = format!("more than {MOST_KEY_STATES} states or {MOST_KEY_COLUMNS} columns");
        return Err(setting.refuse("kind", format!("the key has {limit}, the limit")));
    }
    let yardstick = yardstick(&language, asked).map_err(too_large)?;
    let mut problem = Automata { language, asked, key, yardstick, is_secret: false, reasons };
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

fn yardstick(language: &Language, asked: Asked) -> Result<Automaton, LimitExceeded> {
    let dfa = match asked {
        Asked::MinimalDfa => language.minimal.clone(),
        _ => language.nfa.determinize()?.0,
    };
    let dead = dfa.states();
    let mut complete = Automaton::new(dead + 1);
    complete.add_start(0);
    repair::copy_into(&mut complete, &dfa, 0);
    for state in 0..dead {
        complete.add_move(state, Some(gap(&dfa, state, &language.alphabet)), dead);
    }
    if complete.reachable()[dead] {
        complete.add_move(dead, Some(language.alphabet.clone()), dead);
    }
    let moves = |it: &Automaton| (0..it.states()).map(|state| it.moves(state).len()).sum::<usize>();
    let is_nfa_larger = asked == Asked::Nfa && moves(&language.nfa) > moves(&complete);
    Ok(if is_nfa_larger { language.nfa.clone() } else { complete })
}

/// The key by the textbook's constructions, and the steps that lead to it.
fn construct(language: &Language, asked: Asked) -> Result<(Diagram, Vec<String>), LimitExceeded> {
    let mut columns = language.nfa.columns()?;
    columns.sort();
    let (nfa, origin) = match &language.source {
        Source::Automaton(given) => {
            (given.clone(), "The question's automaton is an NFA as it stands")
        }
        source => (
            diagram(language, &language.nfa, &columns, |state| state.to_string()),
            match source {
                Source::Regex(_) => {
                    "Thompson's construction joins an automaton for each operand by ε-moves"
                }
                _ => "Each nonterminal of the grammar becomes a state, and each production a path",
            },
        ),
    };
    let mut reasons = vec![format!("{origin}, with {} states in all.", nfa.states.len())];
    if asked == Asked::Nfa && language.nfa.starts().len() == 1 {
        reasons.push("Any automaton that accepts the same strings is right too.".to_owned());
        return Ok((nfa, reasons));
    }
    let (dfa, subsets) = language.nfa.determinize()?;
    let set = |state: usize| {
        let names: Vec<_> = subsets[state].iter().map(|&at| nfa.states[at].name.as_str()).collect();
        format!("{} = {{{}}}", letters(state), names.join(", "))
    };
    reasons.push(format!(
        "The subset construction starts from the ε-closure of the start: {}.",
        set(0)
    ));
    let mut found = 1;
    for state in 0..dfa.states().min(MOST_KEY_STATES) {
        for step in dfa.moves(state) {
            if let Some(on) = step.on.as_ref().filter(|_| step.target == found) {
                let (from, on) = (letters(state), language.syntax.write_set(on));
                reasons.push(format!(
                    "From {from}, the moves on {on} and then on ε reach {}.",
                    set(found)
                ));
                found += 1;
            }
        }
    }
    reasons.push("A set is final if it holds a final state. The empty set is left out.".to_owned());
    if asked != Asked::MinimalDfa {
        return Ok((diagram(language, &dfa, &columns, letters), reasons));
    }
    let groups = dfa.groups()?;
    for first in 0..groups.len().min(MOST_KEY_STATES) {
        let alike: Vec<_> =
            (0..groups.len()).filter(|&at| groups[at] == first).map(letters).collect();
        if alike.len() > 1 {
            reasons
                .push(format!("No string tells {} apart, so they merge.", listed(&alike, "and")));
        }
    }
    let count = language.minimal.states();
    reasons.push(format!(
        "Some string tells any two of the other states apart. That leaves {count}, lettered anew."
    ));
    Ok((diagram(language, &language.minimal, &columns, letters), reasons))
}

/// A to Z, then A2 to Z2, and so on.
fn letters(state: usize) -> String {
    let letter = char::from(b'A' + (state % 26) as u8);
    if state < 26 { letter.to_string() } else { format!("{letter}{}", state / 26 + 1) }
}

fn diagram(
    language: &Language,
    automaton: &Automaton,
    columns: &[CharSet],
    name: fn(usize) -> String,
) -> Diagram {
    let labels = columns.iter().map(|column| language.syntax.write_set(column)).collect();
    let mut diagram = Diagram { labels, ..Diagram::default() };
    for from in 0..automaton.states() {
        diagram.states.push(State {
            name: name(from),
            is_start: automaton.starts().contains(&from),
            is_final: automaton.is_final(from),
            ..State::default()
        });
        for step in automaton.moves(from) {
            let is_taken = |&label: &usize| match (&step.on, columns.get(label)) {
                (Some(on), Some(column)) => {
                    column.chars().next().is_some_and(|one| on.contains(one))
                }
                (on, column) => on.is_none() && column.is_none(),
            };
            let taken = (0..=columns.len()).filter(is_taken);
            let to = step.target;
            diagram.moves.extend(taken.map(|label| Move {
                from,
                label,
                to,
                location: Default::default(),
            }));
        }
    }
    if columns.is_empty() || diagram.moves.iter().any(|step| step.label == columns.len()) {
        diagram.labels.push(language.syntax.write_string(""));
    }
    diagram
}

impl Automata {
    /// What is wrong with the language, and then the other properties that are lacking.
    fn defects(&self, analysis: &mut Analysis) -> Result<Vec<Defect>, LimitExceeded> {
        let mut defects = Vec::new();
        if let Some(witness) = self.language.witness(&analysis.automaton)? {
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
        Ok(choice.into_iter().chain(surplus).collect())
    }

    /// Why an answer with these defects earns nothing.
    fn forfeit(&self, analysis: &Analysis, defects: &[Defect]) -> Option<&'static str> {
        let is_given = matches!(self.language.source, Source::Automaton(_)) && !self.is_secret;
        match defects {
            [Defect::Language(..), ..] => (self.asked > Asked::Nfa)
                .then_some("With the wrong language, an automaton earns nothing."),
            [] | [.., Defect::Slip(_) | Defect::Limit(_)] => None,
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
        let is_regex = matches!(language.source, Source::Regex(_));
        let signs = if is_regex { language.dialect.legend() } else { String::new() };
        format!(
            "Give {what} for {}.{signs}{} {dead}",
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
        let (diagram, used) = machine::read(
            blocks,
            &|text| self.language.labels().judge(text),
            Wanted::Last,
            &mut notes,
        )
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
        let mut judgement =
            Judgement { forfeit, ..Judgement::new(self.asked as usize, 1, analysis) };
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
            let worth = if matches!(defect, Defect::Slip(_)) { Worth::Slip } else { Worth::Fact };
            judgement.add(Fault { row, worth, ..Fault::new(verdict, defect) });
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
