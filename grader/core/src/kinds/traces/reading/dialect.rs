//! An author's own words for actions, worked out from what the rows show.

use std::collections::BTreeMap;

use super::actions::ActionReader;
use super::inputs::Input;
use crate::document::Cell;
use crate::kinds::traces::step::{Act, Operation};
use crate::notation::{excerpt, split_arrow};

/// One row whose action opens with an unknown word.
struct Use {
    row: usize,
    rest: String,
}

/// A word stands for an action if the input moves alike in all its rows, and the answer has no
/// other way to say that action. So one stray word among known ones stays unreadable.
pub fn settle<'c>(
    reader: &mut ActionReader,
    cells: impl Iterator<Item = &'c Cell>,
    acts: &mut [Act],
    inputs: &[Result<Input, String>],
) {
    let parser = reader.parser;
    let mut words = BTreeMap::<String, Vec<Use>>::new();
    for (row, cell) in cells.enumerate().filter(|it| acts[it.0].operation == Operation::Unreadable)
    {
        let text = parser.notation.clean(&cell.text);
        let rest = text.trim_start_matches(char::is_alphabetic);
        let word = &text[..text.len() - rest.len()];
        if word.len() > 1 && !parser.notation.owns(word) && split_arrow(rest).is_none() {
            let rest = rest.trim_start_matches([' ', ':']).to_owned();
            words.entry(word.to_lowercase()).or_default().push(Use { row, rest });
        }
    }
    if words.is_empty() {
        return;
    }
    let lateness = lateness(acts, inputs);
    let mut words = Vec::from_iter(words);
    words.sort_by_key(|(_, uses)| std::cmp::Reverse(uses.len()));
    for (word, uses) in words {
        let mut effects = uses.iter().map(|it| reads(inputs, it.row, lateness));
        let first = effects.next().flatten();
        let Some(is_reading) = first.filter(|_| effects.all(|other| other == first)) else {
            continue;
        };
        let (operation, name) = match (is_reading, parser.is_top_down()) {
            (true, true) => (Operation::Match, "a match"),
            (true, false) => (Operation::Shift, "a shift"),
            (false, true) => (Operation::Predict, "a prediction"),
            (false, false) => (Operation::Reduce, "a reduction"),
        };
        if acts.iter().any(|act| if is_reading { act.reads() } else { act.operation == operation })
        {
            continue;
        }
        for Use { row, rest } in uses {
            acts[row] = reader.read_details(operation, &rest).unwrap_or(Act::bare(operation));
        }
        reader.notes.note(format!("Read `{}` as {name}, as its rows show.", excerpt(&word)));
    }
}

/// 1 if the known actions stand in the rows that they produced, and else 0.
fn lateness(acts: &[Act], inputs: &[Result<Input, String>]) -> usize {
    let agreement = |lateness: usize| {
        let known = acts.iter().enumerate().filter(|it| it.1.reads() || it.1.rule.is_some());
        known.filter(|(row, act)| reads(inputs, *row, lateness) == Some(act.reads())).count()
    };
    let starts_blank = acts[0].operation == Operation::Blank;
    usize::from(agreement(1) + usize::from(starts_blank) > agreement(0))
}

/// Whether the action in this row takes a token off the input, if the rows show it.
fn reads(inputs: &[Result<Input, String>], row: usize, lateness: usize) -> Option<bool> {
    match inputs.get(row.checked_sub(lateness)?..)? {
        [Ok(Input::From(before)), Ok(Input::From(after)), ..] => Some(after > before),
        _ => None,
    }
}
