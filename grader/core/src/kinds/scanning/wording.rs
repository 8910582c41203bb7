//! What a student is told of an automaton's defects, in its own names.

use reference_engine::regular::Departure;

use super::faults::{Analysis, Clash, Defect, Slip};
use super::language::Witness;
use super::missteps::{Misstep, Step};
use crate::layout::machine::Move;
use crate::marking::Wording;
use crate::marking::repair::{AutomatonEdit, Transition};
use crate::notation::listed;

/// A longer run is shown by its end.
const MOST_SHOWN_STEPS: usize = 12;

pub fn explain(analysis: &Analysis, defect: &Defect) -> Wording {
    let Analysis { language, diagram, .. } = analysis;
    let name = |state| analysis.name(state);
    let wording = match *defect {
        Defect::Language(ref witness, ref stray) => {
            wrong_language(analysis, witness, stray.as_ref())
        }
        Defect::Slip(ref found) => slip(analysis, found),
        Defect::TwoStarts([one, other]) => {
            not_deterministic(&format!("both {} and {} are start states", name(one), name(other)))
        }
        Defect::Clash(Clash { state, target, rival, .. }) => {
            let (from, to) = (name(state), name(target));
            not_deterministic(&match rival {
                None => format!("{from} moves to {to} on {}", language.syntax.write_string("")),
                Some((symbol, other)) => {
                    let symbol = language.quoted(&symbol.to_string());
                    format!("on {symbol}, {from} moves both to {} and to {to}", name(other))
                }
            })
        }
        Defect::NoMinimalDfa => Wording::saying(
            "Only a deterministic automaton can be the minimal DFA. Make it deterministic, and \
             then merge the states that no string tells apart.",
        ),
        Defect::Unreachable(state) => not_minimal(
            analysis,
            &format!("Which string leads to {}?", name(state)),
            &format!("No string leads to {}, so it can go.", name(state)),
        ),
        Defect::Equivalent { state, ref group } => equivalent(analysis, state, group),
        Defect::Departure(found) => departure(analysis, found),
        Defect::Subset(ref found) => misstep(analysis, found),
        Defect::Limit(ref limit) => Wording::saying(format!(
            "The automaton could not be checked: that takes {limit}, the limit."
        )),
    };
    let (state, label) = (defect.state(), defect.label());
    let in_cell = |step: &&Move| (Some(step.from), Some(step.label)) == (state, label);
    let moves: Vec<_> = diagram.moves.iter().filter(in_cell).collect();
    let targets: Vec<_> = moves.iter().map(|step| name(step.to)).collect();
    let of_state = state.map(|state| &diagram.states[state].location);
    Wording {
        column: label.map(|label| diagram.labels[label].clone()),
        given: Some(targets.join(", ")).filter(|given| !given.is_empty()),
        location: moves.last().map(|step| &step.location).or(of_state).cloned(),
        ..wording
    }
}

fn wrong_language(analysis: &Analysis, witness: &Witness, stray: Option<&Move>) -> Wording {
    let advice = match stray {
        Some(step) => rowless(analysis, step.from, step.to),
        None => " Run it on that string: what must each state on the way remember?".to_owned(),
    };
    let cause = if stray.is_some() { &advice } else { "" };
    Wording {
        hint: format!("{}.{advice}", error(analysis, witness)),
        explanation: format!("{}{cause}", evidence(analysis, witness)),
        ..Wording::default()
    }
}

fn error(analysis: &Analysis, witness: &Witness) -> String {
    let string = analysis.language.quoted(&witness.string);
    let (does, stands) = if witness.belongs { ("rejects", "is") } else { ("accepts", "is not") };
    format!("The automaton {does} {string}, which {stands} in the language")
}

fn evidence(analysis: &Analysis, witness: &Witness) -> String {
    let (reason, run) = (analysis.language.reason(witness), run(analysis, witness));
    format!("{}, and errs on no shorter string. {reason} {run}", error(analysis, witness))
}

fn rowless(analysis: &Analysis, from: usize, to: usize) -> String {
    let (from, to) = (analysis.name(from), analysis.name(to));
    format!(" {from} moves to {to}, which has no row, so no move leaves it.")
}

fn slip(analysis: &Analysis, slip: &Slip) -> Wording {
    let (name, syntax) = (analysis.name(slip.state), &analysis.language.syntax);
    let on = |step: &Transition| match &step.on {
        Some(symbols) => syntax.write_set(symbols),
        None => syntax.write_string(""),
    };
    let to = |step: &Transition| analysis.name(step.target).to_owned();
    let (change, expected) = match &slip.edit {
        AutomatonEdit::MakeFinal(_) => ("were final".to_owned(), "final".to_owned()),
        AutomatonEdit::MakeNotFinal(_) => ("were not final".to_owned(), "not final".to_owned()),
        AutomatonEdit::Change { old, new } if old.on != new.on => (
            format!("moved to {} on `{}`, and not on `{}`", to(new), on(new), on(old)),
            format!("{} on {}", to(new), on(new)),
        ),
        AutomatonEdit::Change { new, .. } | AutomatonEdit::Add(new) => {
            (format!("moved to {} on `{}`", to(new), on(new)), to(new))
        }
        AutomatonEdit::Remove(old) => {
            (format!("did not move to {} on `{}`", to(old), on(old)), "no move".to_owned())
        }
    };
    let cause = match &slip.edit {
        AutomatonEdit::Change { old, .. } if analysis.is_stray(old.target) => {
            rowless(analysis, old.from, old.target)
        }
        _ if analysis.is_stray(slip.state) => format!(" A move leads to {name}, which has no row."),
        _ => String::new(),
    };
    let label = slip.label.map(|label| format!(", on `{}`", analysis.diagram.labels[label]));
    let opening = if slip.is_alone { "It" } else { "With one other change, it" };
    Wording {
        expected: Some(expected),
        hint: format!(
            "The automaton is nearly right. Look at state {name}{}.{cause}",
            label.unwrap_or_default()
        ),
        explanation: format!(
            "{}{cause} {opening} would be right if {name} {change}.",
            evidence(analysis, &slip.witness)
        ),
        ..Wording::default()
    }
}

fn departure(analysis: &Analysis, departure: Departure) -> Wording {
    let (advice, why) = match departure {
        Departure::SharedTarget(state) => (
            format!("Look at the moves into {}.", analysis.name(state)),
            " A move on a symbol ends in a state of its own, where nothing else leads.".to_owned(),
        ),
        Departure::SharedSource(state) => (
            format!("Look at the moves out of {}.", analysis.name(state)),
            " A move on a symbol starts in a state of its own, and ε-moves join the parts."
                .to_owned(),
        ),
        Departure::SymbolMoves { expected, found, .. } => (
            "Each symbol of the regex has one move.".to_owned(),
            format!(" The regex has {expected}, and the automaton {found}."),
        ),
        _ => (
            "Join the parts just as the operators of the regex do.".to_owned(),
            " Its moves on symbols do not follow each other as the symbols of the regex do."
                .to_owned(),
        ),
    };
    let hint = format!("The automaton is not built by Thompson's construction. {advice}");
    Wording { explanation: format!("{hint}{why}"), hint, ..Wording::default() }
}

fn misstep(analysis: &Analysis, Misstep { state, step, expected, .. }: &Misstep) -> Wording {
    let (name, language) = (analysis.name(*state), analysis.language);
    let (hint, why) = match step {
        Step::Name { string, is_written, .. } => (
            match is_written {
                true => format!("The set of state {name} is wrong."),
                false => format!("State {name} is given no set of the NFA's states."),
            },
            format!("After {}, the NFA may be in {expected}.", language.quoted(string)),
        ),
        Step::Start => (
            format!("The set of the start state {name} is wrong."),
            format!("The ε-closure of the NFA's start is {expected}."),
        ),
        Step::Move(on) => (
            format!(
                "The move from {name} on `{}` leads to the wrong set.",
                language.syntax.write_set(on)
            ),
            format!("From its members, those moves and then the ones on ε reach {expected}."),
        ),
        Step::Finality => (
            format!("Look at the members of {name}."),
            format!("A set is final just if it holds a final state, so it is {expected}."),
        ),
    };
    Wording {
        expected: Some(expected.clone()),
        explanation: format!("{hint} {why}"),
        hint,
        ..Wording::default()
    }
}

fn not_deterministic(what: &str) -> Wording {
    let mut wording = Wording::saying(format!(
        "The automaton is not deterministic: {what}. A DFA has one start state, no ε-move, and at \
         most one move from a state on a symbol."
    ));
    wording.explanation +=
        " The subset construction makes one state of all that can be reached together.";
    wording
}

fn equivalent(analysis: &Analysis, state: usize, group: &[usize]) -> Wording {
    let names: Vec<_> = group.iter().map(|&other| analysis.name(other)).collect();
    let not = if analysis.judged().is_final(state) { "" } else { "not " };
    let why = match analysis.judged().live()[state] {
        true => format!(
            "they are {not}final, and each symbol takes them to states that are alike again"
        ),
        false => "no string leads from them to a final state".to_owned(),
    };
    not_minimal(
        analysis,
        &format!("Can some string tell {} from each of the other states?", analysis.name(state)),
        &format!("No string tells {} apart: {why}. They merge into one.", listed(&names, "and")),
    )
}

fn not_minimal(analysis: &Analysis, question: &str, why: &str) -> Wording {
    let needed = analysis.language.minimal.states();
    let plural = if needed == 1 { "" } else { "s" };
    let count = format!("The minimal DFA has {needed} state{plural}, not counting a dead one.");
    Wording {
        hint: format!("The DFA is not minimal. {question}"),
        explanation: format!("The DFA is not minimal. {why} {count}"),
        ..Wording::default()
    }
}

/// What the automaton does with the string.
fn run(analysis: &Analysis, witness: &Witness) -> String {
    let sets: Vec<_> =
        analysis.automaton.run(&witness.string).take_while(|set| !set.is_empty()).collect();
    let written = |set: &Vec<usize>| {
        let names: Vec<_> =
            set.iter().take(MOST_SHOWN_STEPS).map(|&state| analysis.name(state)).collect();
        match set.len() {
            1 => names.concat(),
            count => {
                format!("{{{}{}}}", names.join(", "), if count > names.len() { ", …" } else { "" })
            }
        }
    };
    let Some(last) = sets.last() else { return String::new() };
    let skipped = sets.len().saturating_sub(MOST_SHOWN_STEPS);
    let shown: Vec<_> = sets[skipped..].iter().map(written).collect();
    let path = match sets.len() {
        1 => format!("It starts in {}", shown[0]),
        _ => format!("It goes {}{}", if skipped > 0 { "… → " } else { "" }, shown.join(" → ")),
    };
    let accepting = last.iter().find(|&&state| analysis.automaton.is_final(state));
    match (witness.string.chars().nth(sets.len() - 1), accepting) {
        (Some(symbol), _) => format!(
            "{path}, and then has no move on {}.",
            analysis.language.quoted(&symbol.to_string())
        ),
        (None, Some(&state)) => format!("{path}, and {} is final.", analysis.name(state)),
        (None, None) if last.len() == 1 => {
            format!("{path}, and {} is not final.", written(last))
        }
        (None, None) => format!("{path}, and none of these is final."),
    }
}
