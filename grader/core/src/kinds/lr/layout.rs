//! Finds the states and symbols of an LR table, however it is laid out on its blocks.

use std::borrow::Cow;
use std::collections::HashSet;

use super::statements::{self, Heading, is_state};
use crate::document::{Block, Body, Cell, Location};
use crate::lexicon::signs;
use crate::notation::{Notation, Notes, split_arrow};

/// Titles and banners that may stand above the header, or beside it where states are columns.
const MOST_ROWS_BEFORE_HEADER: usize = 12;
/// Headings that are no symbols. Further ones are taken for the last.
const MOST_UNKNOWN_HEADINGS: usize = 200;

/// The rows of all the parts of one table. A state may have several.
#[derive(Default)]
pub struct Rows<'s> {
    /// In the order written, each once.
    pub headings: Vec<Heading>,
    pub rows: Vec<Row<'s>>,
}

pub struct Row<'s> {
    pub state: String,
    pub location: &'s Location,
    /// Each cell, empty or not, with the index of its heading.
    pub cells: Vec<(usize, Cow<'s, Cell>)>,
}

type Line<'s> = Vec<Option<&'s Cell>>;

fn text<'s>(line: &Line<'s>, column: usize) -> &'s str {
    line.get(column).copied().flatten().map_or("", |cell| &cell.text)
}

fn filled<'s>(line: &Line<'s>) -> impl Iterator<Item = &'s Cell> {
    line.iter().flatten().copied().filter(|cell| !cell.text.is_empty())
}

impl<'s> Rows<'s> {
    /// Adds what the block holds, and says whether it is laid out as a table at all.
    pub fn add(&mut self, notation: &Notation, block: &'s Block, notes: &mut Notes) -> bool {
        if matches!(block.body, Body::Lines | Body::Pairs) {
            return self.add_statements(notation, block, notes);
        }
        let lines: Vec<Line> =
            block.rows.iter().map(|row| row.iter().map(Some).collect()).collect();
        if self.add_lists(notation, block, notes) || self.add_triples(notation, &lines, notes) {
            return true;
        }
        let upright = find_header(notation, &lines);
        // Where digits are terminals, a row such as `S, 1` of a turned table passes for a header.
        if !upright.is_some_and(|header| header.is_sure && (header.at == 0 || header.score > 3)) {
            let width = lines.iter().map(Vec::len).max().unwrap_or(0);
            let column = |at| block.rows.iter().map(|row| row.get(at)).collect::<Line>();
            let first: Vec<_> = (0..width.min(3)).map(column).collect();
            let turned = find_header(notation, &first);
            if let Some(turned) = turned.filter(|it| upright.is_none_or(|up| it.score > up.score)) {
                self.add_grid(
                    notation,
                    &(0..width).map(column).collect::<Vec<_>>(),
                    turned.at,
                    notes,
                );
                return true;
            }
        }
        upright.map(|header| self.add_grid(notation, &lines, header.at, notes)).is_some()
    }

    fn heading(&mut self, heading: Heading) -> usize {
        let unknown = (0..self.headings.len()).filter(|&at| !self.headings[at].is_known());
        if let Some(last) =
            unknown.take_while(|_| !heading.is_known()).nth(MOST_UNKNOWN_HEADINGS - 1)
        {
            return last;
        }
        self.headings.iter().position(|known| *known == heading).unwrap_or_else(|| {
            self.headings.push(heading);
            self.headings.len() - 1
        })
    }

    fn add_entry(&mut self, state: &str, heading: Heading, cell: Cow<'s, Cell>, at: &'s Location) {
        let cells = vec![(self.heading(heading), cell)];
        self.rows.push(Row { state: state.to_owned(), location: at, cells });
    }

    /// The goto table may follow the action table, under the same corner.
    fn add_grid(
        &mut self,
        notation: &Notation,
        lines: &[Line<'s>],
        mut at: usize,
        notes: &mut Notes,
    ) {
        let corner = text(&lines[at], 0);
        let is_header = |line: &Line| {
            let is_symbol =
                |cell: &Cell| notation.read_symbol(&cell.text, &mut Notes::default()).is_some();
            let names = || filled(line).skip(usize::from(!corner.is_empty()));
            text(line, 0).eq_ignore_ascii_case(corner)
                && names().all(is_symbol)
                && names().any(|cell| !is_state(&cell.text) && cell.text != "a")
        };
        while at < lines.len() {
            let length = lines[at + 1..].iter().take_while(|line| !is_header(line)).count();
            let banner = at.checked_sub(1).map(|above| &lines[above]);
            self.add_part(notation, banner, &lines[at], &lines[at + 1..][..length], notes);
            at += 1 + length;
        }
    }

    fn add_part(
        &mut self,
        notation: &Notation,
        banner: Option<&Line<'s>>,
        header: &Line<'s>,
        body: &[Line<'s>],
        notes: &mut Notes,
    ) {
        let width = body.iter().map(Vec::len).max().unwrap_or(0).max(header.len());
        let read = |column: usize| {
            let mut guesses = Notes::default();
            let own = text(header, column);
            let name = if own.is_empty() { banner.map_or("", |it| text(it, column)) } else { own };
            (Heading::read(notation, name, &mut guesses), guesses)
        };
        let mut headings: Vec<_> = (0..width).map(read).collect();
        // `e` is the nonterminal E rather than ε if that has no other column and this one holds gotos.
        let capital = notation.grammar().symbol("E").map(Heading::Symbol);
        if let Some(capital) = capital.filter(|capital| headings.iter().all(|it| it.0 != *capital))
            && let Some(column) =
                (0..width).find(|&at| text(header, at) == "e" && headings[at].0 == Heading::Epsilon)
            && body.iter().all(|line| !text(line, column).starts_with(['r', 'R']))
        {
            headings[column].0 = capital;
            headings[column].1.note("Read e as E.");
        }
        let wide: Vec<_> = body.iter().filter(|line| filled(line).nth(1).is_some()).collect();
        let distinct = |column| {
            let names = wide.iter().map(|line| text(line, column)).filter(|it| !it.is_empty());
            names.collect::<HashSet<_>>().len()
        };
        let is_repeated = headings[1..].iter().any(|other| other.0 == headings[0].0);
        let is_reduction = |text: &str| {
            text.strip_prefix(['r', 'R']).is_some_and(|it| it.starts_with(char::is_numeric))
        };
        let unnamed =
            body.iter().filter(|line| text(line, 0).is_empty() && filled(line).next().is_some());
        let is_first_full = wide.len() > 2
            && distinct(0) == wide.len()
            && unnamed.count() < wide.len()
            && !wide.iter().any(|line| is_reduction(text(line, 0)));
        if is_first_full && !is_repeated && width > header.len() && headings[0].0.is_known() {
            // The header has no corner, so it starts one column too far left.
            headings.rotate_right(1);
        }
        let names_states = |&column: &usize| match &headings[column].0 {
            Heading::Unknown(name) if column == 0 && name.is_empty() && wide.len() < 3 => true,
            Heading::Unknown(_) => {
                2 * distinct(column) > wide.len() || column == 0 && wide.is_empty()
            }
            _ => column == 0 && (is_first_full || is_repeated),
        };
        let mut candidates = (0..width).take(MOST_ROWS_BEFORE_HEADER).chain([width - 1]);
        let has_corner = !headings[0].0.is_known() && wide.iter().any(|it| is_state(text(it, 0)));
        let names = candidates.find(names_states).or(has_corner.then_some(0));

        let repeats_names = |column| {
            names.is_some_and(|names| wide.iter().all(|it| text(it, column) == text(it, names)))
        };
        let mut columns = Vec::new();
        for (column, (heading, guesses)) in headings.into_iter().enumerate() {
            if Some(column) != names && (heading.is_known() || !repeats_names(column)) {
                notes.absorb(guesses);
                columns.push((column, self.heading(heading)));
            }
        }
        let (mut state, base) = (String::new(), first_number(body, names));
        for (index, line) in body.iter().enumerate() {
            let Some(first) = filled(line).next() else { continue };
            match names.map(|names| text(line, names)) {
                // The productions may be listed under the table.
                Some(name) if split_arrow(name).is_some_and(|it| !it.0.is_empty()) => continue,
                Some("") if state.is_empty() => continue,
                Some("") => {}
                Some(name) => state = name.to_owned(),
                None => state = (base + index).to_string(),
            }
            let cell = |&(column, heading): &(usize, usize)| {
                Some((heading, Cow::Borrowed((*line.get(column)?)?)))
            };
            let cells = columns.iter().filter_map(cell).collect();
            self.rows.push(Row { state: state.clone(), location: &first.location, cells });
        }
        if names.is_none() && !body.is_empty() {
            notes
                .note(format!("No column names the states, so the rows were counted from {base}."));
        }
    }

    /// A row for each state, whose cells list symbols with their entries: `goto = { E = 1 }`.
    fn add_lists(&mut self, notation: &Notation, block: &'s Block, notes: &mut Notes) -> bool {
        let mut entries = Vec::new();
        for row in block.rows.iter().skip(1) {
            for cell in row.iter().skip(1).filter(|cell| !cell.text.is_empty()) {
                for line in cell.text.lines() {
                    let is_list = line.contains(['=', ':']) && split_arrow(line).is_none();
                    match is_list.then(|| statements::pairs(notation, line, notes)).flatten() {
                        Some(pairs) => {
                            entries.extend(pairs.into_iter().map(|it| (&row[0], cell, it)))
                        }
                        None => return false,
                    }
                }
            }
        }
        let has_entries = !entries.is_empty();
        for (name, cell, (heading, entry)) in entries {
            self.add_entry(&name.text, heading, Cow::Owned(cell.with_text(entry)), &name.location);
        }
        has_entries
    }

    /// A row for each entry: its state, its symbol and the entry itself.
    fn add_triples(&mut self, notation: &Notation, lines: &[Line<'s>], notes: &mut Notes) -> bool {
        let body = lines.get(1..).unwrap_or_default();
        if body.len() < 2 || !body.iter().all(|line| filled(line).count() == 3 && line.len() == 3) {
            return false;
        }
        let is_symbol = |name| notation.read_symbol(name, &mut Notes::default()).is_some();
        let holds_symbols = |&column: &usize| {
            let symbols = || body.iter().map(|line| text(line, column)).filter(|it| is_symbol(it));
            3 * symbols().count() > 2 * body.len() && symbols().any(|name| !is_state(name))
        };
        let Some(symbols) = [1, 2].into_iter().find(holds_symbols) else { return false };
        for line in &lines[usize::from(!is_state(text(&lines[0], 0)))..] {
            if let Some(&Some(cell)) = line.get(3 - symbols) {
                let heading = Heading::read(notation, text(line, symbols), notes);
                self.add_entry(text(line, 0), heading, Cow::Borrowed(cell), &cell.location);
            }
        }
        true
    }

    /// `ACTION[0, id] = s5`, `0: id s5, E 1`, or such pairs on the lines under `State 0`.
    fn add_statements(&mut self, notation: &Notation, block: &'s Block, notes: &mut Notes) -> bool {
        let (before, mut current) = (self.rows.len(), None);
        for row in &block.rows {
            let Some(cell) = row.last() else { continue };
            let line = match &row[..] {
                [key, value] if key.text.contains(',') && !key.text.ends_with([')', ']']) => {
                    format!("[{}] = {}", key.text, value.text)
                }
                [key, value] => format!("{} = {}", key.text, value.text.replace('\n', ", ")),
                _ => cell.text.clone(),
            };
            let line = notation.clean(&line);
            let mut add = |state: &str, heading, entry: &str| {
                self.add_entry(state, heading, Cow::Owned(cell.with_text(entry)), &cell.location);
            };
            if let Some(found) = statements::application(notation, &line, notes) {
                add(found.state, found.heading, found.rest);
                continue;
            }
            let heading = statements::state_heading(&line);
            let headed = heading.and_then(|(name, rest)| match rest {
                "" => Some((name, Vec::new())),
                _ => Some((name, statements::pairs(notation, rest, notes)?)),
            });
            let pairs = match headed {
                Some((name, pairs)) => Some(pairs).inspect(|_| current = Some(name.to_owned())),
                None => statements::pairs(notation, &line, notes),
            };
            if let Some((state, pairs)) = current.as_ref().zip(pairs) {
                pairs.into_iter().for_each(|(heading, entry)| add(state, heading, entry));
            }
        }
        self.rows.len() > before
    }
}

#[derive(Clone, Copy)]
struct Header {
    at: usize,
    /// The symbols in it, less the cells after the first that are none.
    score: isize,
    /// Nothing in it looks like an entry or a state.
    is_sure: bool,
}

fn find_header(notation: &Notation, lines: &[Line]) -> Option<Header> {
    let mut best: Option<Header> = None;
    for (at, line) in lines.iter().enumerate().take(MOST_ROWS_BEFORE_HEADER) {
        let (mut symbols, mut misses) = (HashSet::new(), 0);
        let (mut has_word, mut has_action) = (false, false);
        for (index, cell) in filled(line).enumerate() {
            match Heading::read(notation, &cell.text, &mut Notes::default()) {
                Heading::Symbol(symbol) => {
                    symbols.insert(symbol);
                    has_word |= signs::number(&cell.text).is_none();
                }
                Heading::Unknown(_) if index > 0 => misses += 1,
                Heading::Action => has_action = true,
                _ => {}
            }
        }
        let score = symbols.len() as isize - misses;
        // An LR(0) table may have its actions in a table of their own.
        let is_header = !symbols.is_empty() || has_action && filled(line).count() == 2;
        // Where digits are terminals, a row of gotos is all symbols too.
        let is_entries = !has_word && best.is_some_and(|best| best.is_sure);
        if is_header && !is_entries && score >= 0 && best.is_none_or(|best| score > best.score) {
            let is_sure = misses == 0 && has_word;
            best = Some(Header { at, score, is_sure });
            if is_sure && 2 * symbols.len() > notation.grammar().terminals().len() + 2 {
                break;
            }
        }
    }
    best
}

/// Unnamed rows count from 0, unless the targets show that they count from 1.
fn first_number(body: &[Line], names: Option<usize>) -> usize {
    let is_target = |number: usize| {
        let cells = body.iter().flat_map(filled).map(|cell| cell.text.to_lowercase());
        let mut targets = cells.filter(|entry| !entry.starts_with('r'));
        targets.any(|entry| {
            entry.trim_start_matches(|it: char| !it.is_ascii_digit()).parse() == Ok(number)
        })
    };
    usize::from(names.is_none() && is_target(body.len()) && !is_target(1))
}
