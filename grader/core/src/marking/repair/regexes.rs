//! The edits of a regex: a symbol or operator changed, added or removed, or a pair of brackets.

use std::ops::Range;

use reference_engine::regular::{Automaton, CharSet, Regex, Syntax};

use super::Repair;
use super::bits::{Bits, MOST_BITS, Regular, labels};
use super::search::{Search, Space, Verdict};
use super::signs::{self, Positions, Sign, Written};

/// Thompson's NFA has no more for a regex whose signs can be searched.
const MOST_STATES: usize = 6 * MOST_BITS;

/// Places are bytes of [`RepairedRegex::original`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RegexEdit {
    Change {
        old: Range<usize>,
        new: String,
    },
    Add {
        at: usize,
        new: String,
    },
    Remove(Range<usize>),
    /// Around this stretch.
    AddBrackets(Range<usize>),
    /// The first and the last character of this stretch.
    RemoveBrackets(Range<usize>),
    /// One bracket of a pair stands in the wrong place.
    MoveBracket {
        old: Range<usize>,
        to: usize,
    },
}

#[derive(Clone, Debug)]
pub struct RepairedRegex {
    /// The answer as it was typed, or, if it has counts such as `{2}`, with those written out.
    pub original: String,
    pub text: String,
    pub regex: Regex,
}

/// Repairs the regex `answer`, which `syntax` reads. `key` is an automaton for the language, and
/// `model` a right regex in that syntax, whose symbols and operators give the key's size.
pub fn regex(
    key: &Automaton,
    model: &str,
    answer: &str,
    syntax: &Syntax,
    is_fit: &dyn Fn(&RepairedRegex) -> bool,
) -> Option<Repair<RegexEdit, RepairedRegex>> {
    let parsed = syntax.parse(answer).ok()?;
    let nfa = Automaton::from_regex(&parsed);
    if nfa.states() > MOST_STATES {
        return None;
    }
    let texts = [answer.to_owned(), syntax.write(&parsed)];
    let (space, draft) = texts.into_iter().find_map(|text| {
        let space = Regexes::new(key, &nfa, syntax, text)?;
        let draft: Vec<_> = (0..space.written).collect();
        let read = space.prepare(&draft, &mut 0)?.automaton(&space.language.columns);
        (read.difference(&nfa) == Ok(None)).then_some((space, draft))
    })?;
    let own_size = space.pieces[..space.written].iter().filter(|it| !it.sign.is_bracket()).count();
    let key_size = signs::cut(syntax, model)
        .map_or(own_size, |signs| signs.iter().filter(|it| !it.sign.is_bracket()).count());
    let search = Search::new(&space, space.language.samples(), is_fit);
    let found = search.run(&draft, own_size.min(key_size))?;
    let (mut edits, mut draft) = (Vec::new(), draft);
    for edit in found.edits {
        edits.push(space.describe(&draft, edit));
        draft = space.apply(&draft, edit);
    }
    Some(Repair { edits, repaired: found.answer })
}

struct Regexes<'a> {
    language: Regular<'a>,
    syntax: &'a Syntax,
    original: String,
    /// The signs of the answer, then `(` and `)`, and then the others that an edit may bring.
    pieces: Vec<Piece>,
    /// How many the answer has.
    written: usize,
}

struct Piece {
    sign: Sign<Bits>,
    text: String,
    /// Its place in the answer, if it is from there.
    span: Option<Range<usize>>,
}

/// Numbers of pieces.
type Row = Vec<usize>;

/// `at` and `end` are places in the row before the edit.
#[derive(Clone, Copy)]
enum Edit {
    Change { at: usize, piece: usize },
    Add { at: usize, piece: usize },
    Remove { at: usize },
    AddBrackets { at: usize, end: usize },
    RemoveBrackets { at: usize, end: usize },
    MoveBracket { at: usize, to: usize },
}

impl<'a> Regexes<'a> {
    fn new(key: &'a Automaton, nfa: &Automaton, syntax: &'a Syntax, text: String) -> Option<Self> {
        let language = Regular::new(key, nfa)?;
        let piece = |Written { sign, span }| Piece {
            sign: sign.map(|set| language.columns_of(set)),
            text: text[span.clone()].to_owned(),
            span: Some(span),
        };
        let mut pieces: Vec<_> = signs::cut(syntax, &text)?.into_iter().map(piece).collect();
        let written = pieces.len();
        let [union, plus] = if signs::plus_is_union(syntax) { ["+", "⁺"] } else { ["|", "+"] };
        let operators = [
            (Sign::Open, "("),
            (Sign::Close, ")"),
            (Sign::Star, "*"),
            (Sign::Plus, plus),
            (Sign::Optional, "?"),
            (Sign::Union, union),
        ];
        let mut offered = operators.map(|(sign, text)| (sign, text.to_owned())).to_vec();
        let mut sets: Vec<_> = labels(key).cloned().chain(key.columns().ok()?).collect();
        sets.sort();
        sets.dedup();
        let symbol = |set| (Sign::Symbol(language.columns_of(set)), spelled(syntax, set));
        offered.extend(sets.iter().map(symbol));
        offered.push((Sign::Epsilon, syntax.write(&syntax.parse("").ok()?)));
        pieces.extend(offered.into_iter().map(|(sign, text)| Piece { sign, text, span: None }));
        Some(Self { language, syntax, original: text, pieces, written })
    }

    fn sign(&self, piece: usize) -> Sign<Bits> {
        self.pieces[piece].sign
    }

    /// The stretches that hold whole pairs of brackets and start with an operand.
    fn stretches(&self, row: &Row) -> Vec<Range<usize>> {
        let mut stretches = Vec::new();
        for at in 0..row.len() {
            let mut depth = 0_usize;
            for (end, &piece) in (at + 1..).zip(&row[at..]) {
                depth = match self.sign(piece) {
                    Sign::Open => depth + 1,
                    Sign::Close | Sign::CloseOptional if depth == 0 => break,
                    Sign::Close | Sign::CloseOptional => depth - 1,
                    Sign::Star | Sign::Plus | Sign::Optional if end == at + 1 => break,
                    _ => depth,
                };
                stretches.extend((depth == 0 && end > at + 1).then_some(at..end));
            }
        }
        stretches
    }

    fn bracket_edits(&self, row: &Row, edits: &mut Vec<Edit>) {
        let mut open = Vec::new();
        for (end, &piece) in row.iter().enumerate() {
            match self.sign(piece) {
                Sign::Open => open.push(end),
                Sign::Close | Sign::CloseOptional => {
                    edits.extend(open.pop().map(|at| Edit::RemoveBrackets { at, end }));
                }
                _ => continue,
            }
            let places = (0..=row.len()).filter(|&to| to != end && to != end + 1);
            edits.extend(places.map(|to| Edit::MoveBracket { at: end, to }));
        }
        let stretches = self.stretches(row).into_iter();
        edits.extend(stretches.map(|it| Edit::AddBrackets { at: it.start, end: it.end }));
    }

    /// The answer's own blanks stay where two of its signs are still neighbours, and keep names apart.
    fn text(&self, row: &Row) -> String {
        let (mut text, mut before) = (String::new(), None::<&Piece>);
        for piece in row.iter().map(|&piece| &self.pieces[piece]) {
            let spans = before.and_then(|before| before.span.as_ref()).zip(piece.span.as_ref());
            let gap = spans.and_then(|(one, other)| self.original.get(one.end..other.start));
            let is_name =
                |it: &Piece| it.text.len() > 1 && it.text.starts_with(char::is_alphabetic);
            let joins_names = text.ends_with(char::is_alphanumeric)
                && piece.text.starts_with(char::is_alphanumeric)
                && (is_name(piece) || before.is_some_and(is_name));
            text += gap.filter(|gap| gap.trim().is_empty()).unwrap_or(if joins_names {
                " "
            } else {
                ""
            });
            text += &piece.text;
            before = Some(piece);
        }
        text
    }

    fn describe(&self, row: &Row, edit: Edit) -> RegexEdit {
        // A sign that an earlier edit brought stands where the answer's signs before it end.
        let span = |at: usize| row.get(at).and_then(|&piece| self.pieces[piece].span.clone());
        let end_before = |at: usize| (0..at).rev().find_map(span).map_or(0, |span| span.end);
        let place = |at: usize| span(at).unwrap_or(end_before(at)..end_before(at));
        let stretch =
            |at: usize, last: usize| place(at).start..place(last).end.max(place(at).start);
        let new = |piece: usize| self.pieces[piece].text.clone();
        match edit {
            Edit::Change { at, piece } => RegexEdit::Change { old: place(at), new: new(piece) },
            Edit::Add { at, piece } => RegexEdit::Add { at: end_before(at), new: new(piece) },
            Edit::Remove { at } => RegexEdit::Remove(place(at)),
            Edit::AddBrackets { at, end } => RegexEdit::AddBrackets(stretch(at, end - 1)),
            Edit::RemoveBrackets { at, end } => RegexEdit::RemoveBrackets(stretch(at, end)),
            Edit::MoveBracket { at, to } => {
                RegexEdit::MoveBracket { old: place(at), to: end_before(to) }
            }
        }
    }
}

/// A symbol or class as it is written inside a regex.
fn spelled(syntax: &Syntax, set: &CharSet) -> String {
    match syntax.write_set(set) {
        sign if sign.len() == 1 && "()[]{}|*+?.\\'\" ".contains(&sign) => format!("\\{sign}"),
        text => text,
    }
}

impl Space for Regexes<'_> {
    type Draft = Row;
    type Edit = Edit;
    type Runnable = Positions;
    type Answer = RepairedRegex;

    fn edits(&self, row: &Row) -> Vec<Edit> {
        let offered = self.written + 2..self.pieces.len();
        let places = || (0..row.len()).filter(|&at| !self.sign(row[at]).is_bracket());
        let mut edits = Vec::new();
        for at in places() {
            let others = offered.clone().filter(|&piece| self.sign(piece) != self.sign(row[at]));
            edits.extend(others.map(|piece| Edit::Change { at, piece }));
        }
        edits.extend(places().map(|at| Edit::Remove { at }));
        for at in 0..=row.len() {
            edits.extend(offered.clone().map(|piece| Edit::Add { at, piece }));
        }
        self.bracket_edits(row, &mut edits);
        edits
    }

    fn apply(&self, before: &Row, edit: Edit) -> Row {
        let mut row = Vec::with_capacity(before.len() + 2);
        row.extend(before);
        match edit {
            Edit::Change { at, piece } => row[at] = piece,
            Edit::Add { at, piece } => row.insert(at, piece),
            Edit::Remove { at } => _ = row.remove(at),
            Edit::AddBrackets { at, end } => {
                row.insert(end, self.written + 1);
                row.insert(at, self.written);
            }
            Edit::RemoveBrackets { at, end } => {
                row.remove(end);
                row.remove(at);
            }
            Edit::MoveBracket { at, to } => {
                let bracket = row.remove(at);
                row.insert(to - usize::from(to > at), bracket);
            }
        }
        row
    }

    fn prepare(&self, row: &Row, steps: &mut usize) -> Option<Positions> {
        *steps += 3 * row.len();
        Positions::new(&row.iter().map(|&piece| self.sign(piece)).collect::<Vec<_>>())
    }

    fn accepts(&self, positions: &Positions, string: &[usize], steps: &mut usize) -> bool {
        positions.accepts(string, steps)
    }

    fn is_tidy(&self, row: &Row) -> bool {
        row.iter().all(|&piece| self.sign(piece) != Sign::Symbol(0))
    }

    /// The text is read afresh, so that what is shown is what was compared.
    fn compare(&self, row: &Row) -> Verdict<RepairedRegex> {
        let text = self.text(row);
        let Ok(regex) = self.syntax.parse(&text) else { return Verdict::Unknown };
        let nfa = Automaton::from_regex(&regex);
        self.language.compare(&nfa, RepairedRegex { original: self.original.clone(), text, regex })
    }
}
