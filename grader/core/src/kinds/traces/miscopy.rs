//! A trace of an input that is one token off the question's.

use reference_engine::grammar::{Symbol, TerminalId};

use super::parser::Parser;
use super::reading::{self, Input, Transcript};
use crate::document::Block;
use crate::kinds::sentences::without_markers;
use crate::marking::Reading;
use crate::notation::Notes;

/// The student's own input.
pub struct Miscopy {
    /// The question's parser, run on it.
    pub parser: Parser,
    /// Where it stands among the records.
    pub row: usize,
    pub column: usize,
}

/// The answer as a trace of the input in its first step, if that is a fair task in the place of
/// the question's. `plain` is the answer as a trace of the question's input.
pub fn read(parser: &Parser, blocks: &[&Block], plain: &Transcript) -> Option<Reading<Transcript>> {
    let first = Some(&plain.lines[0]).filter(|line| line.input != Ok(Input::From(0)))?;
    let mut cells = plain.records.rows[first.index].iter();
    let own = cells.find_map(|cell| rerun(parser, &tokens(parser, &cell.text)?))?;
    let mut reading = reading::read(&own, blocks).ok()?;
    let (row, column) = (reading.answer.lines[0].index, reading.answer.columns.input?);
    reading.answer.miscopy = Some(Miscopy { parser: own, row, column });
    Some(reading)
}

fn tokens(parser: &Parser, text: &str) -> Option<Vec<TerminalId>> {
    let symbols = parser.notation.read_symbols(text, &mut Notes::default()).ok()?;
    let end = Symbol::from(parser.grammar().end_marker());
    let bare = without_markers(parser.grammar(), &symbols).iter();
    bare.map(|&symbol| symbol.terminal().filter(|_| symbol != end)).collect()
}

/// An input that ends otherwise, or much sooner, would spare the student the work.
fn rerun(parser: &Parser, tokens: &[TerminalId]) -> Option<Parser> {
    if tokens.is_empty() || !is_one_edit(parser.tokens(), tokens) {
        return None;
    }
    let trace = parser.driver.run(parser.grammar(), tokens).ok()?;
    let is_fair = trace.accepts() == parser.trace.accepts()
        && 4 * trace.steps().len() >= 3 * parser.trace.steps().len();
    is_fair.then(|| Parser::new(parser.notation.clone(), parser.driver.clone(), trace))
}

/// Whether one token is changed, added or left out.
fn is_one_edit(one: &[TerminalId], other: &[TerminalId]) -> bool {
    let same = one.iter().zip(other).take_while(|pair| pair.0 == pair.1).count();
    let (one, other) = (&one[same..], &other[same..]);
    one != other
        && (one.get(1..) == other.get(1..)
            || one.get(1..) == Some(other)
            || other.get(1..) == Some(one))
}
