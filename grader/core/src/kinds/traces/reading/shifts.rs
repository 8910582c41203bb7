//! What the shifts of an LR trace mean, where that shows only from the other cells.

use super::inputs::{Input, position};
use crate::document::Cell;
use crate::kinds::traces::parser::Parser;
use crate::kinds::traces::step::{Act, Operation};
use crate::lexicon::signs;
use crate::notation::Notes;

/// Where digits are terminals, `shift 1` names the token if nearly all shifts do, and else a state.
pub fn tell_tokens_from_states(
    parser: &Parser,
    acts: &mut [Act],
    inputs: &[Result<Input, String>],
    names: &[String],
) {
    let digits = |act: &Act| {
        let name = parser.notation.name(act.symbol?);
        signs::number(name).map(|_| name)
    };
    let shifts = || acts.iter().zip(inputs).filter(|row| row.0.operation == Operation::Shift);
    // An action that produced its row has shifted the token before that row's input.
    let naming_tokens = |lateness: usize| {
        let names_token = |(act, input): &(&Act, &Result<Input, String>)| match input {
            Ok(Input::From(at)) => at
                .checked_sub(lateness)
                .is_some_and(|at| act.symbol == Some(parser.trace.input()[at].into())),
            _ => false,
        };
        shifts().filter(names_token).count()
    };
    let are_tokens = shifts().all(|row| row.0.symbol.is_some())
        && 3 * naming_tokens(0).max(naming_tokens(1)) >= 2 * shifts().count();
    for act in acts {
        let Some(name) = digits(act) else { continue };
        if act.target.is_some_and(|target| names[target] == name) {
            match are_tokens && act.operation == Operation::Shift {
                true => act.target = None,
                false => act.symbol = None,
            }
        }
    }
}

/// A reduction may put its left side in front of the input. The shift of that is the goto.
pub fn find_gotos<'c>(
    parser: &Parser,
    cells: impl Iterator<Item = &'c Cell>,
    acts: &mut [Act],
    inputs: &mut [Result<Input, String>],
) {
    for (row, cell) in cells.enumerate().skip(1) {
        let is_goto = matches!(inputs[row], Ok(Input::Foreign(_)))
            && acts[row - 1].operation == Operation::Reduce
            && matches!(acts[row].operation, Operation::Shift | Operation::Goto);
        if is_goto
            && let Ok(symbols) = parser.notation.read_symbols(&cell.text, &mut Notes::default())
            && let Some((left, rest)) = symbols.split_first()
            && left.terminal().is_none()
            && let Some(at) = position(parser, &parser.notation.joined(rest))
        {
            (acts[row].operation, inputs[row]) = (Operation::Goto, Ok(Input::From(at)));
        }
    }
}
