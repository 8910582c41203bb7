//! The keys of `nfa` and `dfa` by the textbook's constructions, and the steps that lead to them.

use reference_engine::LimitExceeded;
use reference_engine::regular::{Automaton, CharSet, Construct, Fragment, Thompson};

use super::faults::gap;
use super::language::{Language, Source};
use super::subsets::Subsets;
use crate::layout::machine::{Diagram, Move, State};
use crate::marking::repair;
use crate::notation::{excerpt, listed};

/// The most states and columns of a key. Answers may have more.
pub const MOST_KEY_STATES: usize = 500;
pub const MOST_KEY_COLUMNS: usize = 200;

/// Each asks for one more property than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Asked {
    Nfa = 1,
    Dfa,
    MinimalDfa,
}

/// The construction that an answer must follow.
pub enum Method {
    Any,
    Thompson(Thompson),
    Subsets(Subsets),
}

/// The largest of the usual right answers, by whose size a near miss is measured.
pub fn yardstick(language: &Language, asked: Asked) -> Result<Automaton, LimitExceeded> {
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

/// The source's own automaton, or the NFA that is built from it.
pub fn source_nfa(language: &Language) -> Result<Diagram, LimitExceeded> {
    Ok(match &language.source {
        Source::Automaton(given) => given.clone(),
        _ => diagram(language, &language.nfa, &columns(language)?, &|state| state.to_string()),
    })
}

fn columns(language: &Language) -> Result<Vec<CharSet>, LimitExceeded> {
    let mut columns = language.nfa.columns()?;
    columns.sort();
    Ok(columns)
}

pub fn key(
    language: &Language,
    asked: Asked,
    method: &Method,
) -> Result<(Diagram, Vec<String>), LimitExceeded> {
    let (nfa, columns) = (source_nfa(language)?, columns(language)?);
    let origin = match language.source {
        Source::Automaton(_) => "The question's automaton is an NFA as it stands",
        Source::Regex(..) => {
            "Thompson's construction joins an automaton for each operand by ε-moves"
        }
        Source::Grammar => {
            "Each nonterminal of the grammar becomes a state, and each production a path"
        }
    };
    let mut reasons = vec![format!("{origin}, with {} states in all.", nfa.states.len())];
    match method {
        Method::Thompson(thompson) => {
            let steps = thompson.fragments().iter().take(MOST_KEY_STATES);
            reasons.extend(steps.map(|fragment| step(language, fragment)));
            reasons.push(
                "Another book's variant, with more or fewer ε-moves, is right too.".to_owned(),
            );
            return Ok((nfa, reasons));
        }
        Method::Subsets(subsets) => {
            reasons.extend(subsets.steps(language, MOST_KEY_STATES));
            let name = |state| subsets.name(state);
            return Ok((diagram(language, &subsets.dfa, &columns, &name), reasons));
        }
        Method::Any if asked == Asked::Nfa && language.nfa.starts().len() == 1 => {
            reasons.push("Any automaton that accepts the same strings is right too.".to_owned());
            return Ok((nfa, reasons));
        }
        Method::Any => {}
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
        return Ok((diagram(language, &dfa, &columns, &letters), reasons));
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
    Ok((diagram(language, &language.minimal, &columns, &letters), reasons))
}

fn step(language: &Language, Fragment { regex, construct, start, end, .. }: &Fragment) -> String {
    let rule = match construct {
        Construct::Concatenation => "the end of each part is the start of the next",
        Construct::Union => "ε-moves lead into each alternative and out of it",
        Construct::Star => "ε-moves lead into the body, out of it, back to its start and past it",
        Construct::Plus => "ε-moves lead into the body, out of it and back to its start",
        Construct::Optional => "ε-moves lead into the body, out of it and past it",
        _ => "it is one move",
    };
    format!("`{}` goes from {start} to {end}: {rule}.", excerpt(&language.syntax.write(regex)))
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
    name: &dyn Fn(usize) -> String,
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
