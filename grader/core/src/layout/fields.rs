//! Finds the named values of an answer, such as `regex`, `tree` or `handle`, in any layout.

use crate::document::{Block, Body, Cell};
use crate::layout::Fit;
use crate::lexicon::verbs::after_any;
use crate::notation::clean;

/// Keys and column titles that say nothing of what they hold.
const PLAIN_TITLES: &str = "part|answer|value|solution|result|field|name|step";
/// Keys under which a student copies the question.
const GIVEN_TITLES: &str =
    "input|order|form|question|given|original|goal|kind|student|note|comment";
/// What parts cells and is never a symbol.
const CELL_BREAKS: [&str; 3] = ["\n", "</", "<td"];
/// A longer text is a sentence, and names no field.
const MOST_NAME_BYTES: usize = 60;

/// The values of one answer. Each is one cell: its text has a line for each line or row that was
/// written, and its members are the cells or list members that it was made of.
pub struct Fields<'n> {
    names: &'n [&'n str],
    /// For each name, and last for what has no name.
    values: Vec<Vec<Cell>>,
    /// TOML pairs with other keys.
    others: Vec<(Cell, Cell)>,
    is_labelled: bool,
}

impl<'n> Fields<'n> {
    /// Each of `names` lists the spellings of one field with `|` between them: `"tree|parse tree"`.
    /// Case, blanks, punctuation and a plural do not count.
    pub fn find(blocks: &[&Block], names: &'n [&'n str]) -> Self {
        let values = vec![Vec::new(); names.len() + 1];
        let mut fields = Self { names, values, others: Vec::new(), is_labelled: false };
        for block in blocks {
            let titled = block.titles.last().and_then(|title| fields.field(title));
            let field = titled.unwrap_or(names.len());
            match block.body {
                Body::Pairs => fields.read_pairs(&block.rows, field),
                body => fields.read_rows(&block.rows, body, field),
            }
        }
        fields
    }

    /// The value under the name with this index. `None` if it is absent or blank.
    pub fn named(&self, field: usize) -> Option<Cell> {
        joined(&self.values[field])
    }

    /// What stands under no name, or else under other keys. Several keys read `key = one | two`.
    pub fn unnamed(&self) -> Option<Cell> {
        let pair = |(key, value): &(Cell, Cell)| {
            let separator = if value.members.is_some() { " | " } else { "\n" };
            value.with_text(format!("{} = {}", key.text, value.text.replace('\n', separator)))
        };
        self.named(self.names.len()).or_else(|| match &self.others[..] {
            [(_, only)] => Some(only.clone()),
            several => joined(&several.iter().map(pair).collect::<Vec<_>>()),
        })
    }

    /// The value of an answer that has one field, with or without its name.
    pub fn only(&self) -> Option<Cell> {
        self.named(0).or_else(|| self.unnamed())
    }

    /// How well a block suits a question with these fields. `reads` says whether a value has the
    /// make of an answer, right or wrong.
    pub fn fit(block: &Block, names: &[&str], reads: impl Fn(&Cell) -> bool) -> Fit {
        let fields = Fields::find(&[block], names);
        let mut values = (0..names.len()).filter_map(|field| fields.named(field));
        match (values.any(|value| reads(&value)), fields.is_labelled) {
            (true, true) => Fit::Labelled,
            (true, false) | (false, true) => Fit::Content,
            (false, false) if fields.unnamed().is_some_and(|value| reads(&value)) => Fit::Content,
            (false, false) => Fit::No,
        }
    }

    fn field(&self, text: &str) -> Option<usize> {
        let name = name_in(text)?;
        self.names.iter().position(|spellings| is_spelled(&name, spellings))
    }

    fn add(&mut self, field: usize, value: Cell) {
        if !value.text.is_empty() && !["\"\"\"", "'''", "```"].contains(&value.text.as_str()) {
            self.values[field].push(value);
        }
    }

    fn read_pairs(&mut self, pairs: &[Vec<Cell>], titled: usize) {
        for (key, value) in pairs.iter().filter_map(|row| Some((row.first()?, row.get(1)?))) {
            if let Some(field) = self.field(&key.text) {
                self.is_labelled = true;
                self.add(field, value.clone());
            } else if is_among(key, PLAIN_TITLES) || key.text.parse::<usize>().is_ok() {
                self.add(titled, value.clone());
            } else if !is_among(key, GIVEN_TITLES) && !value.text.is_empty() {
                self.others.push((key.clone(), value.clone()));
            }
        }
    }

    /// A name holds until the next one, whether it opens a row or heads a column.
    fn read_rows(&mut self, rows: &[Vec<Cell>], body: Body, titled: usize) {
        let (mut current, mut columns) = (titled, Vec::new());
        let is_padded = body != Body::Grid || is_padded(rows);
        for (index, row) in rows.iter().enumerate() {
            let start = row.iter().take_while(|cell| cell.text.is_empty()).count();
            let end = row.iter().rposition(|cell| !cell.text.is_empty()).map_or(start, |at| at + 1);
            let Some((head, rest)) = row[start..end].split_first() else { continue };
            let named: Vec<_> = row.iter().map(|cell| self.field(&cell.text)).collect();
            let heads_columns = columns.is_empty()
                && named[start + 1..].iter().flatten().any(|&field| match named[start] {
                    Some(first) => first != field,
                    None => is_among(head, PLAIN_TITLES) || is_among(head, GIVEN_TITLES),
                });
            let is_header = index == 0 && matches!(body, Body::Keyed | Body::Records)
                || row[start..end].iter().all(|cell| is_among(cell, PLAIN_TITLES))
                    && (index == 0 || !rest.is_empty());
            if heads_columns {
                (self.is_labelled, columns) = (true, named);
            } else if !columns.is_empty() {
                let cells =
                    columns.iter().zip(row).filter_map(|(field, cell)| Some(((*field)?, cell)));
                cells.for_each(|(field, cell)| self.add(field, cell.clone()));
            } else if let Some(field) = named[start] {
                (self.is_labelled, current) = (true, field);
                // Further down, `name` or `value` is a terminal.
                let is_title = index == 0 && matches!(rest, [only] if is_among(only, PLAIN_TITLES));
                rejoined(rest)
                    .into_iter()
                    .filter(|_| !is_title)
                    .for_each(|value| self.add(field, value));
            } else if !is_header {
                let is_keyed = !rest.is_empty() && is_among(head, PLAIN_TITLES);
                let line = if is_keyed { rejoined(rest) } else { as_line(row, is_padded) };
                current = line.map_or(current, |line| self.read_line(line, current));
            }
        }
    }

    /// Gives the field that the next line belongs to.
    fn read_line(&mut self, line: Cell, current: usize) -> usize {
        let sides = line.text.split_once([':', '=', '：']);
        // `::=` and `=>` are arrows.
        let Some((name, value)) = sides.filter(|sides| !sides.1.starts_with([':', '=', '>']))
        else {
            self.add(current, line);
            return current;
        };
        let (name, value) =
            (line.with_text(name), value.strip_prefix("** ").unwrap_or(value).trim());
        let named = self.field(&name.text);
        self.is_labelled |= named.is_some();
        let field = named.unwrap_or(current);
        if named.is_some() || is_among(&name, "answer|solution|result") {
            self.add(field, line.with_text(value));
        } else if !is_among(&name, GIVEN_TITLES) {
            self.add(field, line);
        }
        field
    }
}

/// A value's members, and the lines of each.
pub fn entries(value: &Cell) -> Vec<Cell> {
    let members = value.members.as_deref().unwrap_or(std::slice::from_ref(value));
    let lines = |member: &Cell| {
        let lines = member.text.lines().map(str::trim).filter(|line| !line.is_empty());
        lines.map(|line| member.with_text(line)).collect::<Vec<_>>()
    };
    members.iter().flat_map(lines).collect()
}

/// The cells of a row as they were typed, since a `,` or `|` that parted them may be a symbol.
pub fn rejoined(cells: &[Cell]) -> Option<Cell> {
    let (first, last) = (cells.first()?, cells.last()?);
    if cells.len() == 1 {
        return Some(first.clone());
    }
    let source = &first.location.source.text;
    let span = first.location.span.start..last.location.span.end;
    let is_as_typed = |cell: &Cell| source.get(cell.location.span.clone()) == Some(&cell.text);
    let after = source.get(span.end..).unwrap_or_default().trim_start_matches(' ');
    let is_typed = cells.iter().all(is_as_typed) && !after.starts_with('|');
    let text = match source
        .get(span)
        .filter(|typed| is_typed && !CELL_BREAKS.iter().any(|mark| typed.contains(mark)))
    {
        Some(typed) => typed.to_owned(),
        None => cells.iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(" "),
    };
    Some(Cell { members: Some(cells.to_vec()), ..first.with_text(text.trim()) })
}

/// Whether all rows were typed with as many delimiters, as a spreadsheet saves them.
pub fn is_padded(rows: &[Vec<Cell>]) -> bool {
    let is_even = |mark: char| {
        let count = |row: &Vec<Cell>| {
            let (before, after) = margins(row.first()?, row.first()?)?;
            Some(before.matches(mark).count() + after.matches(mark).count())
        };
        let first = rows.first().and_then(count).filter(|&count| count > 0);
        first.is_some() && rows.len() > 1 && rows.iter().all(|row| count(row) == first)
    };
    is_even(',') || is_even(';')
}

/// As [`rejoined`] for a whole row, with the marks at its ends that neither frame nor pad it.
pub fn as_line(row: &[Cell], is_padded: bool) -> Option<Cell> {
    let is_filled = |cell: &Cell| !cell.text.is_empty();
    let cells = &row[row.iter().position(is_filled)?..=row.iter().rposition(is_filled)?];
    let line = rejoined(cells)?;
    let is_marks = |text: &str| !is_padded && text.chars().all(|next| ",; ".contains(next));
    Some(match margins(&cells[0], &cells[cells.len() - 1]) {
        Some(("|", "")) => line.with_text(format!("| {}", line.text)),
        Some((before, after)) if is_marks(before) && is_marks(after) => {
            Cell { text: format!("{before} {} {after}", line.text).trim().to_owned(), ..line }
        }
        _ => line,
    })
}

/// What stands on the line before one cell and after another.
fn margins<'c>(first: &'c Cell, last: &Cell) -> Option<(&'c str, &'c str)> {
    let source = &first.location.source.text;
    let before = source.get(..first.location.span.start)?.rsplit('\n').next()?;
    let after = source.get(last.location.span.end..)?.split('\n').next()?;
    Some((before.trim(), after.trim()))
}

fn joined(parts: &[Cell]) -> Option<Cell> {
    if parts.len() < 2 {
        return parts.first().cloned();
    }
    let texts: Vec<_> = parts.iter().map(|part| part.text.as_str()).collect();
    let members = parts.iter().flat_map(|part| part.members.clone().unwrap_or(vec![part.clone()]));
    Some(Cell { members: Some(members.collect()), ..parts[0].with_text(texts.join("\n")) })
}

/// The letters and digits of a text that may be a name, as in `(b) The simple phrases are:`.
fn name_in(text: &str) -> Option<String> {
    let text = clean(Some(text).filter(|text| text.len() <= MOST_NAME_BYTES)?);
    let numbered =
        text.split_once([')', '.']).filter(|parts| parts.0.len() <= 2 && parts.1.starts_with(' '));
    let text = numbered.map_or(&*text, |parts| parts.1).trim().trim_end_matches([':', '：']);
    let text = after_any(text, "the|my|its").unwrap_or(text);
    let text = text.strip_suffix(" is").or(text.strip_suffix(" are")).unwrap_or(text);
    let text = text.strip_suffix("(s)").unwrap_or(text);
    let is_plain = |next: char| next.is_alphanumeric() || " _-.".contains(next);
    text.chars().all(is_plain).then(|| squeezed(text)).filter(|_| !text.is_empty())
}

fn squeezed(text: &str) -> String {
    let letters = text.to_lowercase().replace(|next: char| !next.is_alphanumeric(), "");
    letters.strip_suffix('s').filter(|stem| stem.len() > 2).unwrap_or(&letters).to_owned()
}

fn is_spelled(name: &str, spellings: &str) -> bool {
    spellings.split('|').any(|spelling| squeezed(spelling) == name)
}

fn is_among(cell: &Cell, spellings: &str) -> bool {
    name_in(&cell.text).is_some_and(|name| !name.is_empty() && is_spelled(&name, spellings))
}
