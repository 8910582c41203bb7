//! The words for one fault of a table.

use rustc_hash::FxHashSet;

use super::answer::Answer;
use super::judge::{Detail, Working};
use super::matched::Slip;
use super::reasons::Reasons;
use super::witness::{self, CellId, Witness, Witnesses};
use super::{LrTable, key};
use crate::form::Position;
use crate::kinds::lr::heading::Heading;
use crate::kinds::lr::names::Naming;
use crate::kinds::lr::solution::{abridged, capitalised};
use crate::marking::Wording;
use crate::marking::matching::{Difference, Value};
use crate::results::Misconception;

/// What a table gives for a state.
const ROW: &str = "row";

pub fn explain(problem: &LrTable, answer: &Answer, working: &Working, detail: Detail) -> Wording {
    let (solution, matched) = (&problem.solution, &working.matched);
    let naming = matched.naming(solution, answer);
    let slip = match detail {
        Detail::Copy(own) => return of_copy(naming, own),
        Detail::Slip(at) => &matched.slips[at],
    };
    let reasons = Reasons { naming, key: problem.facts(), offset: matched.facts.offset };
    let (given, heading, cell) =
        (slip.given(answer), slip.heading(solution, answer), slip.cells.first());
    let text = given.map(|given| &*given.text);
    let wording = match (given.and_then(|given| answer.why_unreadable(given)), cell) {
        (Some(cause), _) => Wording::saying(cause),
        (None, None) => of_shift_word(&reasons, slip, text),
        (None, Some(_)) => {
            let mut wording = of_cells(&reasons, &slip.cells, &heading, text);
            let all = working.witnesses.get_or_init(|| witnesses(&reasons, &matched.slips));
            let found = slip.cells.iter().filter_map(|cell| all.get(&harmful(&reasons, cell)?));
            if let Some(Witness { input, treatment }) = found.min_by_key(|it| it.input.len()) {
                wording.explanation += &format!(
                    " A shortest input that goes wrong here is `{}`: your table {treatment}.",
                    solution.notation.text(input)
                );
            }
            wording
        }
    };
    let location = slip.own.map(|own| answer.location(own, &heading));
    Wording {
        column: Some(key::heading_text(solution, &heading)),
        location: given.map(|given| &given.location).or(location).cloned(),
        given: text.map(String::from),
        expected: cell
            .and_then(|cell| Some(reasons.entry(cell, cell.expected?)))
            .or(wording.expected),
        position: cell.and_then(|cell| position(&reasons, cell)),
        ..wording
    }
}

/// Rows of unmerged states may look alike, but not all: their lookaheads show where they reduce.
fn of_copy(naming: Naming, own: usize) -> Wording {
    let Naming { student, comparison, .. } = naming;
    let differs = |&copy: &usize| !comparison.are_alike(student, copy, comparison.original(copy));
    let unmerged = comparison.copies.iter().any(differs).then(|| naming.explain_unmerged(own));
    unmerged.flatten().unwrap_or_else(|| naming.explain_copy(own, ROW))
}

fn position(reasons: &Reasons, cell: &Difference) -> Option<Position> {
    let (solution, shown) = (reasons.naming.solution, &reasons.key.shown);
    let is_target = matches!(cell.expected.or(cell.given), Some(Value::Target(_)));
    let column = match key::has_action_column(solution) && !is_target {
        true => shown.len(),
        false => shown.binary_search(solution.symbols.get(cell.column)?).ok()?,
    };
    Some(Position { row: cell.key?, column: column + 1 })
}

fn of_cells(
    reasons: &Reasons,
    cells: &[Difference],
    heading: &Heading,
    given: Option<&str>,
) -> Wording {
    let (naming, cell) = (reasons.naming, &cells[0]);
    let state = naming.state(cell.own, cell.key);
    let columns = match heading {
        Heading::Action => "Action".to_owned(),
        _ => abridged(cells.iter().map(|it| naming.solution.column_name(it.column).to_owned())),
    };
    let absence = match cell.own {
        Some(own) => naming.tell_of_dead_end(own, ROW),
        None => naming
            .tell_of_merge(None, cell.key)
            .or_else(|| Some(format!("Your table has no row for {state}."))),
    };
    let dead_end = match cell.given {
        Some(Value::Target(to)) => naming.tell_of_undefined(to, ROW),
        _ => None,
    };
    let what = match given {
        Some(text) => {
            let cause = dead_end.as_ref().map(|cause| format!(" {cause}")).unwrap_or_default();
            format!("In {state}, {text} under {columns} is not right.{cause}")
        }
        None => format!("{} lacks an entry under {columns}.", capitalised(&state)),
    };
    let hint = format!("{} {}", absence.as_ref().unwrap_or(&what), reasons.rule(cell));
    let sentences = [
        absence,
        dead_end,
        reasons.why_expected(cell),
        reasons.why_not_given(cell, given.unwrap_or_default()),
        (cells.len() > 1 && given.is_none()).then(|| format!("It is missing under {columns}.")),
    ];
    let explanation = sentences.into_iter().flatten().collect::<Vec<_>>().join(" ");
    let named: Vec<_> = cells.iter().map(|cell| reasons.misconception(cell)).collect();
    let is_whole = *heading == Heading::Action || named.iter().all(|other| *other == named[0]);
    // A reduction that is missing from a whole row hides a conflict even if in one cell only.
    let counts = |named: &Misconception| is_whole || *named == Misconception::ConflictHidden;
    let misconception = named.into_iter().flatten().find(counts);
    Wording { hint, explanation, misconception, ..Wording::default() }
}

fn of_shift_word(reasons: &Reasons, slip: &Slip, given: Option<&str>) -> Wording {
    let (naming, key) = (reasons.naming, slip.key(reasons.naming.comparison));
    let state = naming.state(slip.own, key);
    let kernel = key.map(|key| naming.solution.kernel_text(key)).unwrap_or_default();
    let explanation = match given {
        Some(text) => format!(
            "{text} cannot be the Action of {state}: no item in the closure of {kernel} has the \
             dot before a terminal."
        ),
        None => format!(
            "The closure of {kernel} has an item with the dot before a terminal as well as a \
             complete one. So {state} is a conflict, and its Action holds Shift too."
        ),
    };
    Wording {
        hint: format!("The Action of {state} is not right. What does each of its items call for?"),
        explanation,
        expected: given.is_none().then(|| "Shift".to_owned()),
        misconception: given.is_none().then_some(Misconception::ConflictHidden),
        ..Wording::default()
    }
}

/// The student's cell, if the difference there can change how an input is parsed.
fn harmful(reasons: &Reasons, cell: &Difference) -> Option<CellId> {
    let counts =
        cell.column < reasons.naming.solution.epsilon_column() && !reasons.is_harmless(cell);
    cell.own.filter(|_| counts).map(|own| (own, cell.column))
}

fn witnesses(reasons: &Reasons, slips: &[Slip]) -> Witnesses {
    let (naming, cells) = (reasons.naming, slips.iter().flat_map(|slip| &slip.cells));
    let faulty: FxHashSet<_> = cells.filter_map(|cell| harmful(reasons, cell)).collect();
    naming.comparison.from_key[0].map_or_else(Witnesses::new, |start| {
        witness::find(naming.solution, (naming.student, start), &reasons.key.cells, &faulty)
    })
}
