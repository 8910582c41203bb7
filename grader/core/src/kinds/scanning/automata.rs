//! `nfa` and `dfa`: any automaton with the right language and the properties asked for.

use reference_engine::LimitExceeded;
use reference_engine::regular::{Automaton, CharSet};

use super::faults::{Answer, Fault};
use super::language::{Language, Source};
use crate::document::Block;
use crate::form::{Form, Picture};
use crate::kinds::{Setting, Solved};
use crate::marking::machine::{Diagram, Flaw, Move, State};
use crate::marking::{Earlier, Fit, Marked, Marks, Problem};
use crate::notation::{Notes, excerpt, listed};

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
    /// Whether the question's own automaton is a right answer, and so not to be shown.
    is_secret: bool,
    reasons: Vec<String>,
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
    let mut problem = Automata { language, asked, key, is_secret: false, reasons };
    if let Source::Automaton(given) = &problem.language.source {
        problem.is_secret = problem.faults(given).is_ok_and(|found| found.1.is_empty());
    }
    if problem.is_secret && !setting.has("prompt") {
        let cause = "the `automaton` is itself a right answer, so students are not shown it; \
                     describe the language in a `prompt`";
        setting.warn("automaton", cause);
    }
    Ok(Box::new(problem))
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
    /// Whether the language is right, and the properties that the answer lacks.
    fn faults(&self, diagram: &Diagram) -> Result<(bool, Vec<Fault>), LimitExceeded> {
        let answer = Answer::new(&self.language, diagram);
        let mut faults = Vec::from_iter(answer.wrong_language()?);
        let is_right = faults.is_empty();
        let choice = answer.choice().filter(|_| self.asked >= Asked::Dfa);
        let surplus = match (self.asked, &choice) {
            (Asked::MinimalDfa, None) if is_right => answer.surplus()?,
            (Asked::MinimalDfa, Some(_)) if is_right => Some(answer.no_minimal_dfa()),
            _ => None,
        };
        faults.extend(choice.into_iter().chain(surplus));
        Ok((is_right, faults))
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

impl Marks for Automata {
    fn fit(&self, block: &Block) -> Fit {
        Diagram::fit(block, &|text| self.language.labels().judge(text))
    }

    fn mark(&self, blocks: &[&Block], _: &Earlier) -> Marked {
        let (mut notes, location) = (Notes::default(), &blocks[0].location);
        let diagram =
            match Diagram::read(blocks, &|text| self.language.labels().judge(text), &mut notes) {
                Ok(diagram) => diagram,
                Err(cause) => return Marked::unreadable(location, cause),
            };
        match (diagram.moves.is_empty(), diagram.skipped.first()) {
            (true, Some(cell)) => {
                let symbols = self.key.labels.iter().take(3).map(String::as_str);
                let cause = format!(
                    "No automaton could be read. Write a table with the header `state,{}` and a \
                     row for each state, with `->` before the start state and `*` before each final one.",
                    symbols.collect::<Vec<_>>().join(",")
                );
                return Marked::unreadable(&cell.location, cause);
            }
            _ if diagram.states.is_empty() => return Marked::blank(),
            _ => {}
        }
        let (is_right, faults) = match self.faults(&diagram) {
            Ok(found) => found,
            Err(limit) => {
                let cause =
                    format!("The automaton could not be checked: that takes {limit}, the limit.");
                return Marked::unreadable(location, cause);
            }
        };
        for cell in &diagram.skipped {
            let (text, place) = (excerpt(&cell.text), &cell.location);
            match is_right {
                true => notes.note(format!("Ignored `{text}` at {place}.")),
                false => notes.doubt(format!(
                    "{place}: `{text}` was not read as part of the automaton. A move reads \
                     `A, a -> B`, and an empty cell of a table in plain text `-`."
                )),
            }
        }
        if !is_right && !diagram.states.iter().any(|state| state.is_final) {
            notes.doubt("No state is marked as final. Bold type and colour are not read; put `*` before the name.");
        }
        let facts = self.asked as usize;
        let mut marked = Marked { facts, rows: 1, notes, ..Marked::default() };
        if !is_right && facts > 1 {
            marked.forfeit =
                Some("With the wrong language, an automaton earns nothing.".to_owned());
        }
        let mut flaws = Vec::new();
        for Fault { mut mistake, state, label } in faults {
            mistake.location.get_or_insert_with(|| location.clone());
            let finding = marked.add(mistake);
            flaws.extend(state.map(|state| Flaw { state, label, finding }));
        }
        (marked.grids, marked.pictures) = (vec![diagram.grid(&flaws)], diagram.pictures(&flaws));
        marked
    }
}
