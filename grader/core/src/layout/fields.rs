//! Finds the named values of an answer, such as `regex`, `tree` or `handle`, in any layout.

use super::Fit;
use super::typed::{Padding, as_line, rejoined, trimmed};
use crate::document::{Block, Body, Cell, Used};
use crate::lexicon::Words;
use crate::lexicon::fields::{ANSWER, ARTICLES, GIVEN, NAME_ENDINGS, PLAIN, REMARK, SETTINGS};
use crate::notation::clean;

/// What opens and closes a text of several lines.
const FENCES: [&str; 3] = ["\"\"\"", "'''", "```"];
/// A longer text is a sentence, and names no field.
const MOST_NAME_BYTES: usize = 60;
/// With more lines skipped, they are not looked up, and the whole value is left unclaimed.
const MOST_SKIPPED_LINES: usize = 20;

/// The values of one answer. Each is one cell: its text has a line for each line or row that was
/// written, and its members are the cells or list members that it was made of.
pub struct Fields<'n> {
    names: &'n [&'n Words],
    /// For each name, and last for what has no name.
    values: Vec<Vec<Cell>>,
    /// TOML pairs with other keys.
    others: Vec<(Cell, Cell)>,
    is_labelled: bool,
    /// Claims the names, headers and copies of the question. A kind adds the values that it reads,
    /// and the first cell of a row stands for the row.
    pub frame: Used,
}

impl<'n> Fields<'n> {
    /// Each of `names` lists the spellings of one field.
    pub fn find(blocks: &[&Block], names: &'n [&'n Words]) -> Self {
        let (values, frame) = (vec![Vec::new(); names.len() + 1], Used::default());
        let mut fields = Self { names, values, others: Vec::new(), is_labelled: false, frame };
        for block in blocks {
            let titled = block.titles.last().and_then(|title| fields.field(title));
            let field = titled.unwrap_or(names.len());
            match block.body {
                Body::Pairs => fields.read_pairs(&block.rows, field),
                _ => fields.read_rows(block, field),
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

    /// The frame and a value, but for those of its cleaned lines that were `skipped`.
    pub fn used(self, value: &Cell, skipped: &[impl AsRef<str>]) -> Used {
        let mut used = self.frame;
        if skipped.len() <= MOST_SKIPPED_LINES {
            used.claim(value);
            let entries = if skipped.is_empty() { Vec::new() } else { entries(value) };
            used.release(skipped.iter().map(|line| {
                let line = line.as_ref();
                let same = entries.iter().find(|entry| clean(&entry.text) == line);
                let part = || entries.iter().find(|entry| clean(&entry.text).contains(line));
                &same.or_else(part).unwrap_or(value).location
            }));
        }
        used
    }

    /// How well a block suits a question with these fields. `reads` says whether a value has the
    /// make of an answer, right or wrong.
    pub fn fit(block: &Block, names: &[&Words], reads: impl Fn(&Cell) -> bool) -> Fit {
        let fields = Fields::find(&[block], names);
        let mut values = (0..names.len()).filter_map(|field| fields.named(field));
        match (values.any(|value| reads(&value)), fields.is_labelled) {
            (true, true) => Fit::Labelled,
            (true, false) => Fit::Content,
            // Names without a value answer nothing.
            (false, true) if fields.values.iter().all(Vec::is_empty) => Fit::No,
            (false, true) => Fit::Content,
            (false, false) if fields.unnamed().is_some_and(|value| reads(&value)) => Fit::Content,
            (false, false) => Fit::No,
        }
    }

    fn field(&self, text: &str) -> Option<usize> {
        let name = name_in(text)?;
        self.names.iter().position(|words| words.names(&name))
    }

    fn add(&mut self, field: usize, value: Cell) {
        if value.text.is_empty() || FENCES.contains(&value.text.as_str()) {
            self.frame.claim(&value);
        } else {
            self.values[field].push(value);
        }
    }

    fn read_pairs(&mut self, pairs: &[Vec<Cell>], titled: usize) {
        for (key, value) in pairs.iter().filter_map(|row| Some((row.first()?, row.get(1)?))) {
            self.frame.claim(key);
            if let Some(field) = self.field(&key.text) {
                self.is_labelled = true;
                self.add(field, value.clone());
            } else if is_named(key, &PLAIN) || key.text.parse::<usize>().is_ok() {
                self.add(titled, value.clone());
            } else if is_named(key, &GIVEN) {
                self.frame.claim(value);
            } else if !is_named(key, &REMARK) && !value.text.is_empty() {
                self.others.push((key.clone(), value.clone()));
            }
        }
    }

    /// A name holds until the next one, whether it opens a row or heads a column.
    fn read_rows(&mut self, block: &Block, mut current: usize) {
        let (rows, body) = (&block.rows, block.body);
        let padding = Padding::of(block).unwrap_or(Padding::Even);
        for (index, row) in rows.iter().enumerate() {
            let cells @ [head, rest @ ..] = trimmed(row) else { continue };
            if self.heads_columns(head, rest) {
                return self.read_columns(row, &rows[index + 1..]);
            }
            let is_header = index == 0 && matches!(body, Body::Keyed | Body::Records)
                || (index == 0 || !rest.is_empty())
                    && cells.iter().all(|cell| is_named(cell, &PLAIN));
            if let Some(field) = self.field(&head.text) {
                (self.is_labelled, current) = (true, field);
                // Further down, `name` or `value` is a terminal.
                let is_title = index == 0 && matches!(rest, [only] if is_named(only, &PLAIN));
                self.frame.claim_all(if is_title { cells } else { &cells[..1] });
                if let Some(value) = rejoined(rest).filter(|_| !is_title) {
                    self.frame.claim_all(trimmed(rest).iter().skip(1));
                    self.add(field, value);
                }
            } else if is_header {
                self.frame.claim_all(cells);
            } else {
                let is_keyed = !rest.is_empty() && is_named(head, &PLAIN);
                let line = if is_keyed { rejoined(rest) } else { as_line(row, padding) };
                let Some(line) = line else { continue };
                let is_first = |cell: &&Cell| std::ptr::eq(*cell, &cells[usize::from(is_keyed)]);
                self.frame.claim_all(cells.iter().filter(|cell| !is_first(cell)));
                current = self.read_line(line, current);
            }
        }
    }

    fn heads_columns(&self, head: &Cell, rest: &[Cell]) -> bool {
        let mut named = rest.iter().filter_map(|cell| self.field(&cell.text));
        named.any(|field| match self.field(&head.text) {
            Some(first) => first != field,
            None => [&PLAIN, &GIVEN, &REMARK].iter().any(|words| is_named(head, words)),
        })
    }

    fn read_columns(&mut self, header: &[Cell], body: &[Vec<Cell>]) {
        self.is_labelled = true;
        self.frame.claim_all(header);
        let fields: Vec<_> = header.iter().map(|title| self.field(&title.text)).collect();
        let is_given = |title: &Cell| is_named(title, &PLAIN) || is_named(title, &GIVEN);
        let given: Vec<_> = header.iter().map(is_given).collect();
        for (at, cell) in body.iter().flat_map(|row| row.iter().take(header.len()).enumerate()) {
            match fields[at] {
                Some(field) => self.add(field, cell.clone()),
                None if given[at] => self.frame.claim(cell),
                None => {}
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
        if named.is_some() || is_named(&name, &ANSWER) {
            self.add(field, line.with_text(value));
        } else if is_named(&name, &GIVEN) {
            self.frame.claim(&line);
        } else if !is_named(&name, &REMARK) {
            self.add(field, line);
        }
        field
    }
}

/// The lines of running text, or the values of pairs but for the question's own. `None` for a table.
pub fn loose_values(block: &Block) -> Option<impl Iterator<Item = &Cell>> {
    let is_own = |row: &&Vec<Cell>| row.len() < 2 || !SETTINGS.has(&row[0].text);
    let values = block.rows.iter().filter(is_own).filter_map(|row| row.last());
    matches!(block.body, Body::Lines | Body::Pairs | Body::Figure).then_some(values)
}

/// Whether a block is running text, or one line of it that was cut into cells.
pub fn is_text(block: &Block) -> bool {
    block.body == Body::Lines || block.rows.len() == 1
}

/// The rows of an answer that is one table, below its header if it has one of these headings.
pub fn table_body<'b>(blocks: &[&'b Block], headings: &Words) -> Option<&'b [Vec<Cell>]> {
    let [Block { body: Body::Grid, rows, .. }] = blocks else { return None };
    let has_header = rows.first()?.iter().any(|cell| headings.heads(&cell.text));
    Some(&rows[usize::from(has_header)..])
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

fn joined(parts: &[Cell]) -> Option<Cell> {
    if parts.len() < 2 {
        return parts.first().cloned();
    }
    let texts: Vec<_> = parts.iter().map(|part| part.text.as_str()).collect();
    let members = parts.iter().flat_map(|part| part.members.clone().unwrap_or(vec![part.clone()]));
    Some(Cell { members: Some(members.collect()), ..parts[0].with_text(texts.join("\n")) })
}

/// What may be a name in a text such as `(b) The simple phrases are:`.
fn name_in(text: &str) -> Option<String> {
    let text = clean(Some(text).filter(|text| text.len() <= MOST_NAME_BYTES)?);
    let numbered =
        text.split_once([')', '.']).filter(|parts| parts.0.len() <= 2 && parts.1.starts_with(' '));
    let text = numbered.map_or(&*text, |parts| parts.1).trim().trim_end_matches([':', '：']);
    let text = ARTICLES.after(text).unwrap_or(text);
    let text = NAME_ENDINGS.iter().fold(text, |text, end| text.strip_suffix(end).unwrap_or(text));
    let is_plain = |next: char| next.is_alphanumeric() || " _-.".contains(next);
    text.chars().all(is_plain).then(|| text.to_owned())
}

fn is_named(cell: &Cell, words: &Words) -> bool {
    name_in(&cell.text).is_some_and(|name| words.names(&name))
}
