//! Reads the forms of a derivation: chained by arrows, or one to a line or row.

use reference_engine::grammar::{Grammar, Symbol};

use crate::document::{Block, Body, Cell};
use crate::kinds::sentences::with_markers;
use crate::layout::typed::{Padding, as_line};
use crate::lexicon::signs::STEP_ARROWS;
use crate::marking::steps::{Listing, is_titled};
use crate::notation::{Notation, Notes, Written, excerpt, split_arrow};

const MOST_FORMS: usize = 2_500;
const MOST_BYTES: usize = 200_000;
/// How many places in a line are tried as the start of a remark.
const MOST_REMARK_STARTS: usize = 12;

/// Arrows that only ever stand between forms, longest first. `->` may also be a production's.
const PRODUCTION_ARROWS: [&str; 4] = ["-->", "->", "→", "⟶"];
const ORDER_MARKS: [&str; 8] = ["_{lm}", "_{rm}", "_lm", "_rm", "(lm)", "(rm)", "lm", "rm"];
const FORM_TITLES: [&str; 5] = ["form", "sentential", "derivation", "string", "句型"];
const OTHER_TITLES: [&str; 6] = ["step", "rule", "production", "handle", "leftmost", "rightmost"];

/// One sentential form of an answer.
#[derive(Clone, Debug)]
pub struct Line {
    pub cell: Cell,
    /// The error says what could not be read.
    pub form: Result<Vec<Symbol>, String>,
}

/// The cells that hold the forms. The error is a cause for the student.
pub fn cells(notation: &Notation, blocks: &[&Block]) -> Result<Vec<Cell>, String> {
    check_size(blocks.iter().flat_map(|block| &block.rows).flatten())?;
    let mut cells = Vec::new();
    for &block in blocks {
        match block.body {
            Body::Lines | Body::Pairs => {
                let is_given = |row: &&Vec<Cell>| {
                    row.len() < 2 || !["input", "order"].contains(&row[0].text.as_str())
                };
                cells.extend(
                    block.rows.iter().filter(is_given).filter_map(|row| row.last()).cloned(),
                );
            }
            _ => cells.extend(column(notation, block)?),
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

fn column(notation: &Notation, block: &Block) -> Result<Vec<Cell>, String> {
    let holds_forms = |cell: &Cell| {
        let lines = read(notation, std::slice::from_ref(cell), &mut Notes::default());
        lines.is_ok_and(|lines| !lines.is_empty() && lines.iter().all(|line| line.form.is_ok()))
    };
    let listing = Listing::new(&[block], is_title, |row| row.iter().any(holds_forms))?;
    let titles = listing.header.iter().filter(|title| !title.is_empty()).count();
    let may_be_cut = (notation.owns(",") || notation.owns(";")) && block.location.column.is_none();
    if may_be_cut && titles < 2 && !listing.header.is_empty() && !listing.is_counter(0) {
        // The marks that divide these cells were meant as symbols.
        let padding = Padding::of(&block.rows);
        let forms = listing.rows.iter().filter_map(|row| as_line(row, padding));
        return Ok(forms.map(|form| Cell { members: None, ..form }).collect());
    }
    if may_be_cut && titles == 2 && listing.is_counter(0) {
        let forms = listing.rows.iter().filter_map(|row| as_line(&row[1..], Padding::Even));
        return Ok(forms.map(|form| Cell { members: None, ..form }).collect());
    }
    if let [only] = &listing.rows[..] {
        return Ok(only.iter().filter(|cell| !is_title(&cell.text)).cloned().collect());
    }
    let is_form = |cell: &Cell| !is_remark(notation, &cell.text) && holds_forms(cell);
    let column = listing.column(&FORM_TITLES, &[], is_form).or(listing.header.len().checked_sub(1));
    Ok(column.into_iter().flat_map(|column| listing.cells(column)).cloned().collect())
}

fn is_title(text: &str) -> bool {
    is_titled(text, &FORM_TITLES) || is_titled(text, &OTHER_TITLES)
}

/// The forms in these cells, without headings, prose, and forms that only repeat the one before.
pub fn read(notation: &Notation, cells: &[Cell], notes: &mut Notes) -> Result<Vec<Line>, String> {
    let grammar = notation.grammar();
    check_size(cells)?;
    let may_repeat = grammar.productions().any(|id| grammar.right(id) == [grammar.left(id).into()]);
    let mut lines: Vec<Line> = Vec::new();
    let members =
        cells.iter().flat_map(|cell| cell.members.as_deref().unwrap_or(std::slice::from_ref(cell)));
    let mut count = 0;
    for cell in members {
        let text = notation.clean(&cell.text);
        // After other forms, `""` is the empty sentence.
        let is_empty_form = text.is_empty()
            && lines.last().is_some_and(|last| {
                last.form.as_deref().is_ok_and(|form| may_vanish(grammar, form))
            });
        let text = if is_empty_form { notation.epsilon() } else { &text };
        for part in text.lines().flat_map(|line| parts(notation, line)) {
            count += 1;
            if count > MOST_FORMS {
                return Err(format!("The answer has more than {MOST_FORMS} steps."));
            }
            let form = notation.read_symbols(part, notes).map(|form| with_markers(grammar, &form));
            let is_added_start = part == notation.name(grammar.left(grammar.goal()));
            let is_heading = is_added_start
                || part.ends_with(':')
                || is_title(part)
                || is_titled(part, &["input"]);
            let repeats =
                !may_repeat && form.is_ok() && lines.last().is_some_and(|last| last.form == form);
            if !(repeats || form.is_err() && is_heading) {
                lines.push(Line { cell: cell.with_text(part), form });
            }
        }
    }
    if lines.iter().any(|line| line.form.is_ok()) {
        for line in
            lines.extract_if(.., |line| line.form.is_err() && is_prose(notation, &line.cell.text))
        {
            notes.note(format!(
                "Ignored `{}`, which is no sentential form.",
                excerpt(&line.cell.text)
            ));
        }
    }
    Ok(lines)
}

pub fn is_sentence(form: &[Symbol]) -> bool {
    form.iter().all(|symbol| symbol.terminal().is_some())
}

/// Whether the lines have the make of a derivation, right or wrong: mostly forms, which go from
/// nonterminals to a sentence or from the start symbol on.
pub fn is_derivation(notation: &Notation, lines: &[Line]) -> bool {
    let forms: Vec<_> = lines.iter().filter_map(|line| line.form.as_deref().ok()).collect();
    let start = [notation.grammar().start().into()];
    let ends = [forms.first(), forms.last()];
    let is_whole = forms.len() > 1
        && !forms.iter().all(|form| is_sentence(form))
        && ends.into_iter().flatten().any(|&form| form == start || is_sentence(form));
    3 * forms.len() > 2 * lines.len() && is_whole
}

/// Whether a block holds forms after arrows, as any part of a long chain does.
pub fn is_chain(block: &Block, lines: &[Line]) -> bool {
    let has_arrow =
        |cell: &Cell| ["=>", "⇒", "\\Rightarrow"].iter().any(|arrow| cell.text.contains(arrow));
    let is_text = block.body == Body::Lines || block.rows.len() == 1;
    is_text
        && block.rows.iter().flatten().any(has_arrow)
        && lines.iter().any(|line| line.form.is_ok())
}

fn may_vanish(grammar: &Grammar, form: &[Symbol]) -> bool {
    let erases = |left| grammar.alternatives(left).iter().any(|&id| grammar.right(id).is_empty());
    matches!(form, [Symbol::Nonterminal(only)] if erases(*only))
}

/// Whether most of the text is words that the grammar does not have.
fn is_prose(notation: &Notation, text: &str) -> bool {
    let is_foreign = |word: &&str| {
        let word = word.trim_end_matches(['.', ',', '!']);
        word.len() > 1
            && word.chars().all(char::is_alphabetic)
            && notation.read_symbols(word, &mut Notes::default()).is_err()
    };
    let foreign = text.split_whitespace().filter(is_foreign).count();
    foreign > 1 && 2 * foreign > text.split_whitespace().count()
}

/// The forms on one line, without arrows, numbers and remarks.
fn parts<'t>(notation: &Notation, line: &'t str) -> Vec<&'t str> {
    // `=>` is an arrow even where `=` and `>` are terminals.
    let is_chain =
        |text: &str| ["=>", ","].iter().any(|mark| text.contains(mark) && !notation.owns(mark));
    let reads =
        |text: &str| !is_chain(text) && notation.read_symbols(text, &mut Notes::default()).is_ok();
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
    let has_step_arrow =
        STEP_ARROWS.iter().any(|arrow| line.contains(arrow) && !notation.owns(arrow));
    let mut parts = vec![if has_step_arrow { line } else { without_remark(notation, line) }];
    let arrows = if has_step_arrow { &STEP_ARROWS[..] } else { &PRODUCTION_ARROWS };
    for arrow in arrows.iter().filter(|arrow| !notation.owns(arrow)) {
        parts = parts.iter().flat_map(|part| part.split(arrow)).take(MOST_FORMS + 1).collect();
    }
    if !notation.owns(",") {
        let is_list = |part: &str| part.split(',').all(reads);
        let split =
            |part: &'t str| if is_list(part) { part.split(',').collect() } else { vec![part] };
        parts = parts.into_iter().flat_map(split).take(MOST_FORMS + 1).collect();
    }
    let bare = |part: &'t str| {
        let part = part.trim();
        if reads(part) {
            return part;
        }
        let unmarked = ORDER_MARKS.iter().find_map(|mark| part.strip_prefix(mark));
        without_remark(notation, unmarked.unwrap_or(part).trim())
    };
    parts.into_iter().map(bare).filter(|part| !part.is_empty()).collect()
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
    for word in ["by", "using", "use", "apply", "rule", "production"] {
        text = text.trim().strip_prefix(word).unwrap_or(text).trim();
    }
    let notes = &mut Notes::default();
    match notation.read_reduction(text, notes) {
        Ok(Written::Number(_)) => notation.read_symbols(text, notes).is_err(),
        Ok(_) => split_arrow(text)
            .is_some_and(|(left, _)| notation.read_nonterminal(left, notes).is_some()),
        Err(_) => false,
    }
}
