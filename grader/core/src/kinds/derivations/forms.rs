//! Reads the forms of a derivation: chained by arrows, or one to a line or row.

use reference_engine::grammar::{Grammar, Symbol};
use reference_engine::language::Order;

use crate::document::{Block, Cell, Location, Used};
use crate::kinds::prose::{WORDS_OF_PROSE, after_prose, before_prose, is_prose};
use crate::kinds::sentences::with_markers;
use crate::layout::fields::{is_text, loose_values};
use crate::layout::records::{Records, Role, Schema};
use crate::layout::typed::{Padding, as_line};
use crate::lexicon::fields::{BESIDE_FORMS, BY_RULE, FORMS, LEFTMOST, RIGHTMOST, SETTINGS};
use crate::lexicon::signs::{ORDER_MARKS, PLAIN_ARROWS, STEP_ARROWS};
use crate::notation::{Notation, Notes, Written, split_arrow};

pub const ADVICE: &str = "No sentential form was found. Write one to a line, or ⇒ between them.";

const MOST_FORMS: usize = 2_500;
const MOST_BYTES: usize = 200_000;
/// How many places in a line are tried as the start of a remark.
const MOST_REMARK_STARTS: usize = 12;

/// One sentential form of an answer.
#[derive(Clone, Debug)]
pub struct Line {
    pub cell: Cell,
    /// The error says what could not be read.
    pub form: Result<Vec<Symbol>, String>,
    /// The order that the last caption above it names.
    pub order: Option<Order>,
}

/// The cells that hold the forms. They are claimed with all that goes with them. The error is a
/// cause for the student.
pub fn cells(notation: &Notation, blocks: &[&Block], used: &mut Used) -> Result<Vec<Cell>, String> {
    check_size(blocks.iter().flat_map(|block| block.filled()))?;
    let mut cells = Vec::new();
    for &block in blocks {
        if let Some(values) = loose_values(block) {
            cells.extend(values.cloned());
            used.claim_all(block.filled());
        } else {
            cells.extend(column(notation, block, used)?);
        }
    }
    Ok(cells)
}

/// The error is a cause for the student.
pub fn check_size<'c>(cells: impl IntoIterator<Item = &'c Cell>) -> Result<(), String> {
    match cells.into_iter().map(|cell| cell.text.len()).sum::<usize>() > MOST_BYTES {
        true => Err(format!("The answer has more than {MOST_BYTES} bytes, the limit.")),
        false => Ok(()),
    }
}

fn column(notation: &Notation, block: &Block, used: &mut Used) -> Result<Vec<Cell>, String> {
    let is_record = |row: &[Cell]| row.iter().any(|cell| holds_forms(notation, cell));
    let records = Records::find(&[block], Schema { is_heading: &is_title, is_record: &is_record })?;
    let rows = || 0..records.rows.len();
    if let Some(forms) = uncut_forms(notation, block, &records) {
        used.absorb(records.used(rows(), &[]));
        return Ok(forms);
    }
    if let [only] = &records.rows[..] {
        used.absorb(records.used(rows(), &[]));
        return Ok(only.clone());
    }
    let holds = |cell: &Cell| !is_remark(notation, &cell.text) && holds_forms(notation, cell);
    let column = records.column(Role { words: &FORMS, holds: &holds }, &[]);
    let column = column.unwrap_or(records.header.len().saturating_sub(1));
    // In a form to fill in, a row holds its number alone.
    let is_read = |row: &[Cell]| {
        !row[column].text.is_empty() || !row.iter().any(|it| it.text.contains(char::is_alphabetic))
    };
    used.absorb(records.used(rows().filter(|&row| is_read(&records.rows[row])), &[column]));
    Ok(records.cells(column).cloned().collect())
}

/// Each row as one form, if the marks that divide its cells were meant as symbols.
fn uncut_forms(notation: &Notation, block: &Block, records: &Records) -> Option<Vec<Cell>> {
    let may_be_cut = (notation.owns(",") || notation.owns(";")) && !records.rows.is_empty();
    let padding = may_be_cut.then(|| Padding::of(block))??;
    let titles = records.header.iter().filter(|title| !title.is_empty()).count();
    let (first, padding) = match (titles, records.is_counter(0)) {
        (0 | 1, false) => (0, padding),
        (2, true) => (1, Padding::Even),
        _ => return None,
    };
    let forms = records.rows.iter().filter_map(|row| as_line(&row[first..], padding));
    Some(forms.map(|form| Cell { members: None, ..form }).collect())
}

fn holds_forms(notation: &Notation, cell: &Cell) -> bool {
    let cells = std::slice::from_ref(cell);
    let lines = read(notation, cells, &mut Used::default(), &mut Notes::default());
    lines.is_ok_and(|lines| !lines.is_empty() && lines.iter().all(|line| line.form.is_ok()))
}

fn is_title(text: &str) -> bool {
    FORMS.heads(text) || BESIDE_FORMS.heads(text)
}

/// The forms in these cells, without headings, prose, and forms that only repeat the one before.
/// The cells that hold prose are released.
pub fn read(
    notation: &Notation,
    cells: &[Cell],
    used: &mut Used,
    notes: &mut Notes,
) -> Result<Vec<Line>, String> {
    let grammar = notation.grammar();
    check_size(cells)?;
    let may_repeat = grammar.productions().any(|id| grammar.right(id) == [grammar.left(id).into()]);
    let mut lines: Vec<Line> = Vec::new();
    let members =
        cells.iter().flat_map(|cell| cell.members.as_deref().unwrap_or(std::slice::from_ref(cell)));
    let (mut count, mut skipped) = (0, Vec::<Location>::new());
    let has_steps =
        members.clone().any(|cell| has_step_arrow(notation, &notation.clean(&cell.text)));
    let mut order = None;
    for cell in members {
        let text = notation.clean(&cell.text);
        // After other forms, `""` is the empty sentence.
        let is_empty_form = text.is_empty()
            && lines.last().is_some_and(|last| {
                last.form.as_deref().is_ok_and(|form| may_vanish(grammar, form))
            });
        let text = if is_empty_form { notation.epsilon() } else { &text };
        let parts = text.lines().flat_map(|line| {
            order = named_order(line).or(order);
            // Where double arrows chain the forms, a single one is that of a production.
            let is_rule = has_steps && !has_step_arrow(notation, line) && is_rule(notation, line);
            skipped.extend(is_rule.then(|| cell.location.clone()));
            let parts = if is_rule { Vec::new() } else { parts(notation, line) };
            let (count, order) = (parts.len(), order);
            (0..).zip(parts).map(move |(at, part)| (part, order, at == 0 && count == 2))
        });
        for (part, order, opens_step) in parts.take(MOST_FORMS + 1).collect::<Vec<_>>() {
            count += 1;
            if count > MOST_FORMS {
                return Err(format!("The answer has more than {MOST_FORMS} steps."));
            }
            let form = symbols(notation, part, notes).map(|form| with_markers(grammar, &form));
            // Some write `S ⇒` before every form.
            let is_restated = opens_step
                && form.as_deref() == Ok(&[grammar.start().into()])
                && lines.first().is_some_and(|first| first.form == form)
                && lines.last().is_some_and(|last| !last.form.as_deref().is_ok_and(is_sentence));
            let repeats =
                !may_repeat && form.is_ok() && lines.last().is_some_and(|last| last.form == form);
            if repeats || is_restated || form.is_err() && is_heading(notation, part) {
                continue;
            }
            if form.is_err() && (part.ends_with(':') || is_title(part) || SETTINGS.heads(part)) {
                skipped.push(cell.location.clone());
            } else {
                lines.push(Line { cell: cell.with_text(part), form, order });
            }
        }
    }
    if lines.iter().any(|line| line.form.is_ok()) {
        let is_prose = |line: &mut Line| line.form.is_err() && is_prose(notation, &line.cell.text);
        skipped.extend(lines.extract_if(.., is_prose).map(|line| line.cell.location));
    }
    used.release(&skipped);
    Ok(lines)
}

/// A form may have subscripts that tell its symbols apart, as in `id1 + id2`.
fn symbols(notation: &Notation, text: &str, notes: &mut Notes) -> Result<Vec<Symbol>, String> {
    notation.read_symbols(text, notes).or_else(|cause| {
        let mut in_name = false;
        let bare = text.replace(
            |next: char| {
                in_name = next.is_alphabetic() || next == '\'' || in_name && next.is_ascii_digit();
                in_name && next.is_ascii_digit()
            },
            "",
        );
        let symbols = (bare != text).then(|| notation.read_symbols(&bare, notes).ok()).flatten();
        symbols
            .inspect(|_| notes.note("Ignored the numbers after the names of symbols."))
            .ok_or(cause)
    })
}

fn named_order(line: &str) -> Option<Order> {
    match (LEFTMOST.occurs_in(line), RIGHTMOST.occurs_in(line)) {
        (true, false) => Some(Order::Leftmost),
        (false, true) => Some(Order::Rightmost),
        _ => None,
    }
}

/// Whether the line opens with a nonterminal and an arrow.
fn is_rule(notation: &Notation, line: &str) -> bool {
    let left = split_arrow(line).and_then(|(left, _)| left.rsplit(' ').next());
    left.is_some_and(|left| notation.read_nonterminal(left, &mut Notes::default()).is_some())
}

/// Whether a text that is no form is certainly no part of the answer either.
fn is_heading(notation: &Notation, text: &str) -> bool {
    let grammar = notation.grammar();
    let is_short = text.split_whitespace().nth(WORDS_OF_PROSE).is_none();
    let introduces = text.ends_with(':');
    text == notation.name(grammar.left(grammar.goal()))
        || SETTINGS.after(text).is_some()
        || if is_title(text) { is_short || introduces } else { is_short && introduces }
}

pub fn is_sentence(form: &[Symbol]) -> bool {
    form.iter().all(|symbol| symbol.terminal().is_some())
}

/// Whether the lines of a block have the make of a derivation, or of a part of one.
pub fn fits(notation: &Notation, block: &Block, lines: &[Line]) -> bool {
    is_derivation(notation, lines) || is_chain(notation, block, lines)
}

/// Mostly forms, which go from nonterminals to a sentence or from the start symbol on.
fn is_derivation(notation: &Notation, lines: &[Line]) -> bool {
    let forms: Vec<_> = lines.iter().filter_map(|line| line.form.as_deref().ok()).collect();
    let start = [notation.grammar().start().into()];
    let ends = [forms.first(), forms.last()];
    let is_whole = forms.len() > 1
        && !forms.iter().all(|form| is_sentence(form))
        && ends.into_iter().flatten().any(|&form| form == start || is_sentence(form));
    3 * forms.len() > 2 * lines.len() && is_whole
}

/// Whether a block holds forms after arrows, as any part of a long chain does.
fn is_chain(notation: &Notation, block: &Block, lines: &[Line]) -> bool {
    is_text(block)
        && lines.iter().any(|line| line.form.is_ok())
        && block.filled().any(|cell| has_step_arrow(notation, &notation.clean(&cell.text)))
}

fn has_step_arrow(notation: &Notation, text: &str) -> bool {
    STEP_ARROWS.iter().any(|arrow| text.contains(arrow) && !notation.owns(arrow))
}

fn may_vanish(grammar: &Grammar, form: &[Symbol]) -> bool {
    let erases = |left| grammar.alternatives(left).iter().any(|&id| grammar.right(id).is_empty());
    matches!(form, [Symbol::Nonterminal(only)] if erases(*only))
}

/// The forms on one line, without arrows, numbers and remarks.
fn parts<'t>(notation: &Notation, line: &'t str) -> Vec<&'t str> {
    // `=>` is an arrow even where `=` and `>` are terminals.
    let is_chain =
        |text: &str| ["=>", ","].iter().any(|mark| text.contains(mark) && !notation.owns(mark));
    let reads =
        |text: &str| !is_chain(text) && symbols(notation, text, &mut Notes::default()).is_ok();
    let unlabelled = |text: &'t str| {
        let label = text.split_once(':').filter(|(label, _)| !reads(label) && is_title(label));
        let text = label.map_or(text, |(_, rest)| rest).trim();
        let number = text.trim_start_matches('(').split_once(['.', ')', ':', ' ', '\t']);
        let number = number.filter(|(digits, _)| digits.parse::<usize>().is_ok() && !reads(digits));
        number.map_or(text, |(_, rest)| rest).trim()
    };
    let line = line.trim();
    // A TOML array without its quotes.
    let members = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let line = members.filter(|members| !notation.owns("[") && is_chain(members)).unwrap_or(line);
    if reads(line) {
        return [line].into_iter().filter(|line| !line.is_empty()).collect();
    }
    let line = unlabelled(line);
    let has_step_arrow = has_step_arrow(notation, line);
    let mut parts = vec![if has_step_arrow { line } else { without_remark(notation, line) }];
    let arrows = if has_step_arrow { &STEP_ARROWS[..] } else { &PLAIN_ARROWS };
    for arrow in arrows.iter().filter(|arrow| !notation.owns(arrow)) {
        parts = parts.iter().flat_map(|part| part.split(arrow)).take(MOST_FORMS + 1).collect();
    }
    if !notation.owns(",") {
        let is_list = |part: &str| part.split(',').all(reads);
        let split =
            |part: &'t str| if is_list(part) { part.split(',').collect() } else { vec![part] };
        parts = parts.into_iter().flat_map(split).take(MOST_FORMS + 1).collect();
    }
    let is_chained = parts.len() > 1;
    let bare = |(at, part): (usize, &'t str)| {
        let part = part.trim();
        if reads(part) {
            return part;
        }
        let unmarked = ORDER_MARKS.iter().find_map(|mark| part.strip_prefix(mark));
        let part = without_remark(notation, unmarked.unwrap_or(part).trim());
        // A chain may stand inside a sentence.
        let inner = match at {
            0 if is_chained => after_prose(notation, part),
            _ => before_prose(notation, part)
                .filter(|it| is_chained || it.is_set_off)
                .map(|it| it.symbols),
        };
        inner.filter(|inner| (is_chained || !inner.is_empty()) && reads(inner)).unwrap_or(part)
    };
    parts.into_iter().enumerate().map(bare).filter(|part| !part.is_empty()).collect()
}

/// The text before a remark such as `(by E -> T)` or `[2]`.
fn without_remark<'t>(notation: &Notation, text: &'t str) -> &'t str {
    let opens = |&at: &usize| {
        let starts = ["(", "[", "{", "  ", "\t", " by ", " using ", " rule ", " # ", "; "];
        starts.iter().any(|start| text[at..].starts_with(start))
    };
    let places = text.char_indices().rev().map(|(at, _)| at).filter(opens);
    let start =
        places.take(MOST_REMARK_STARTS).filter(|&at| is_remark(notation, &text[at..])).last();
    text[..start.unwrap_or(text.len())].trim()
}

/// Whether the text names a production, in full or by number.
fn is_remark(notation: &Notation, text: &str) -> bool {
    let text = text.trim().trim_start_matches(['#', ';']).trim();
    let enclosed = |(opening, closing)| text.strip_prefix(opening)?.strip_suffix(closing);
    let mut text =
        [('(', ')'), ('[', ']'), ('{', '}')].into_iter().find_map(enclosed).unwrap_or(text);
    while let Some(rest) = BY_RULE
        .after(text.trim())
        .filter(|rest| split_arrow(rest).is_none_or(|it| !it.0.is_empty()))
    {
        text = rest;
    }
    let text = text.trim();
    let notes = &mut Notes::default();
    match notation.read_reduction(text, notes) {
        Ok(Written::Number(_)) => notation.read_symbols(text, notes).is_err(),
        Ok(_) => split_arrow(text)
            .is_some_and(|(left, _)| notation.read_nonterminal(left, notes).is_some()),
        Err(_) => false,
    }
}
