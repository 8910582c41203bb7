//! Tables without upright rules. Their columns are the stretches of the page between gutters that
//! no line crosses. Distances are in ems.

use super::cells::{self, Column, Entry, Row};
use super::page::{Item, Text};
use super::words::Line;
use crate::document::labels::is_banner;
use crate::document::limits::{Budget, Refusal};
use crate::lexicon::signs::has_arrow;
use crate::lexicon::states::names_state;

/// The furthest that a row stands below the header, and below the next row when rows are close.
const FIRST_PITCH: f32 = 3.6;
const CLOSE_PITCH: f32 = 2.0;
/// A gap this much wider than those between the rows so far ends the table.
const PITCH_SPREAD: f32 = 1.45;
/// Characters in the heading of a column. A longer phrase is prose.
const LONGEST_HEADING: usize = 40;
/// What follows the first phrase of a line that is an equation or a production.
const RELATIONS: [&str; 7] = ["→", "->", "⇒", "=", "::=", ":", "|"];

/// Replaces the lines that make a table by that table.
pub fn gather(items: Vec<Item>, budget: &mut Budget) -> Result<Vec<Item>, Refusal> {
    let (mut gathered, mut texts) = (Vec::new(), Vec::new());
    for item in items {
        match item {
            Item::Text(text) => texts.push(text),
            other => {
                divide(&std::mem::take(&mut texts), &mut gathered, budget)?;
                gathered.push(other);
            }
        }
    }
    divide(&texts, &mut gathered, budget)?;
    Ok(gathered)
}

fn divide(texts: &[Text], items: &mut Vec<Item>, budget: &mut Budget) -> Result<(), Refusal> {
    let mut at = 0;
    while let Some(text) = texts.get(at) {
        let rest = &texts[at..];
        if let Some(length) = states_side_by_side(rest, items) {
            at += length;
        } else if let Some(table) = Table::at(rest, budget)? {
            at += table.length;
            items.extend(table.aside.iter().cloned().map(Item::Text));
            budget.steps(table.length * table.columns.len() * 16)?;
            items.push(Item::Table(table.rows()));
        } else {
            items.push(Item::Text(text.clone()));
            at += 1;
        }
    }
    Ok(())
}

/// Item sets that stand in columns are read one column after the other.
fn states_side_by_side(texts: &[Text], items: &mut Vec<Item>) -> Option<usize> {
    let heads = texts[0].line.phrases().into_iter().filter(|it| names_state(&it.text()));
    let starts: Vec<f32> = heads.map(|head| head.left() - head.size()).take(20).collect();
    let has_items = || texts.iter().take(2).any(|text| has_arrow(&text.line.text()));
    if starts.len() < 2 || starts[0] > texts[0].line.left() || !has_items() {
        return None;
    }
    let is_inside = |pair: &[Text]| {
        let text = pair[1].line.text();
        let crosses = |it: &Line| starts[1..].iter().any(|&x| it.left() < x && x < it.right());
        (has_arrow(&text) || names_state(&text)) && !pair[1].line.phrases().iter().any(crosses)
    };
    let length = 1 + texts.windows(2).take_while(|pair| is_inside(pair)).count();
    for column in 0..starts.len() {
        for text in &texts[..length] {
            let mut text = text.clone();
            text.line
                .words
                .retain(|word| starts[1..].partition_point(|&x| x < word.left) == column);
            items.extend((!text.line.words.is_empty()).then_some(Item::Text(text)));
        }
    }
    Some(length)
}

struct Table {
    banner: Option<Vec<Line>>,
    /// The phrases of each line, from the header down, with its page.
    lines: Vec<(Vec<Line>, usize)>,
    columns: Vec<Column>,
    /// Productions that stand beside it.
    aside: Vec<Text>,
    /// How many of the page's lines it takes.
    length: usize,
}

fn is_production(phrase: &Line) -> bool {
    let text = phrase.text();
    text.find('→').or_else(|| text.find("->")).is_some_and(|at| at > 0)
}

/// `1.`, `(b)`, `2.3` or a bullet.
pub fn is_label(text: &str) -> bool {
    let name = text.trim_matches(['(', ')', '.', '（', '）', '、', ':']);
    let is_number = name.starts_with(|c: char| c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_digit() || c == '.');
    let is_letter = name.len() < text.len()
        && (name.len() == 1 || name.chars().all(|c| "ivx".contains(c)))
        && name.starts_with(|c: char| c.is_ascii_alphabetic());
    is_number || is_letter || ["•", "◦", "–", "·"].contains(&text)
}

/// Whether the phrases may head a table, and are not a list item, an equation or prose.
fn may_head(phrases: &[Line]) -> bool {
    let texts: Vec<String> = phrases.iter().map(Line::text).collect();
    let [first, second, rest @ ..] = &texts[..] else { return false };
    let is_related = RELATIONS.iter().any(|sign| second.starts_with(sign));
    let is_verbatim = phrases.iter().flat_map(|it| &it.words).all(|word| word.is_monospaced)
        && texts.iter().any(|text| text.contains(['|', '│']));
    let is_statement = first == "•"
        || has_arrow(first)
        || has_arrow(second)
        || first.chars().count() > 1 && first.contains(['=', ':', '{', '：'])
        || is_related && (rest.len() < 2 || second.len() > 1 || rest[0].starts_with('{'))
        || is_label(first) && (rest.is_empty() || first.parse::<u32>().is_err() && rest.len() < 2);
    !is_statement && !is_verbatim && texts.iter().all(|it| it.chars().count() <= LONGEST_HEADING)
}

impl Table {
    /// The table that starts at the first line, if one does.
    fn at(texts: &[Text], budget: &mut Budget) -> Result<Option<Self>, Refusal> {
        let is_named = is_banner(&texts[0].line.text());
        // A corner that spans the banner and the header stands between their lines.
        let has_corner = is_named && texts.get(1).is_some_and(|it| texts[0].pitch(it) < 0.9);
        let (above, rest) = texts.split_at(1 + usize::from(has_corner));
        let banner: Vec<Line> = above.iter().rev().flat_map(|text| text.line.phrases()).collect();
        if let Some(next) = rest.first().filter(|next| texts[0].pitch(next) < FIRST_PITCH) {
            let below = next.line.phrases().len();
            let is_over = texts[0].line.right() < next.line.right() + 2.0 * next.line.size();
            let has_banner = below > banner.len() + 1 && is_over && may_head(&banner);
            if (has_banner || is_named && below > banner.len())
                && let Some(table) = Self::under_header(rest, budget)?
            {
                let length = table.length + above.len();
                return Ok(Some(Self { banner: Some(banner), length, ..table }));
            }
        }
        Self::under_header(texts, budget)
    }

    fn under_header(texts: &[Text], budget: &mut Budget) -> Result<Option<Self>, Refusal> {
        let mut header = texts[0].line.phrases();
        let aside = productions_beside(&mut header, &texts[0]);
        if !may_head(&header) {
            return Ok(None);
        }
        let columns = header.iter().map(Column::of).collect();
        let lines = vec![(header, texts[0].page)];
        let mut table = Self { banner: None, lines, columns, aside, length: 1 };
        let mut widest = None::<f32>;
        for pair in texts.windows(2) {
            let (text, pitch) = (&pair[1], pair[0].pitch(&pair[1]));
            budget.steps(text.line.words.len() * (16 + table.columns.len()))?;
            let furthest = widest.map_or(FIRST_PITCH, |it| CLOSE_PITCH.max(it * PITCH_SPREAD));
            let is_larger = text.line.size() > 1.15 * texts[0].line.size()
                && text.line.words.iter().all(|word| word.is_bold);
            if !(0.0..=furthest).contains(&pitch) || is_larger || !table.take(text) {
                break;
            }
            widest = Some(widest.map_or(pitch, |it| it.max(pitch))).filter(|&it| it > 0.0);
            table.length += 1;
        }
        let filled = table.lines.iter().filter(|(phrases, _)| phrases.len() > 1).count();
        let stacked =
            table.lines.iter().filter(|(it, _)| it.len() == 1 && is_production(&it[0])).count();
        let is_ruled = texts.get(1).is_some_and(|text| text.is_under_rule);
        let least = if is_ruled || table.columns.len() > 2 { 2 } else { 3 };
        Ok((filled >= least && 2 * filled + stacked > table.lines.len()).then_some(table))
    }

    /// Adds the line, if it keeps to the columns.
    fn take(&mut self, text: &Text) -> bool {
        let mut phrases = text.line.phrases();
        let (size, last) = (text.line.size(), self.columns.len() - 1);
        let whole = self.columns[0].union(self.columns[last]);
        let outside = |it: &Line| whole.distance(Column::of(it)) > size;
        let mut aside: Vec<Line> = Vec::new();
        if let Some(at) = phrases.iter().position(|it| outside(it) && is_production(it)) {
            let is_numbered =
                at > 0 && outside(&phrases[at - 1]) && is_label(&phrases[at - 1].text());
            let is_right = phrases[at].left() > whole.right;
            if last > 2 && (is_right || at <= 1) {
                aside = phrases.drain(at - usize::from(is_numbered)..=at).collect();
            }
        }
        let mut columns = self.columns.clone();
        for phrase in &phrases {
            let own = Column::of(phrase);
            let at = columns.partition_point(|column| column.right < own.left);
            match columns[at..].iter().take_while(|column| column.left <= own.right).count() {
                0 if phrases.len() > 1 => columns.insert(at, own),
                1 if phrases.len() > 1 || self.continues(phrase, at, text) => {
                    columns[at] = columns[at].union(own);
                }
                _ => return false,
            }
        }
        // An empty corner leaves out the column of names, which the first rows then bring.
        let added = columns.len() - self.columns.len();
        let brings_names = columns[0].right < self.columns[0].left;
        if added > 0 && added == phrases.len()
            || brings_names && self.lines.len() > 2 && phrases.len() < 3
        {
            return false;
        }
        self.columns = columns;
        self.aside.extend(joined(aside, text));
        self.lines.extend((!phrases.is_empty()).then_some((phrases, text.page)));
        true
    }

    /// Whether a phrase that is alone in its line is a row's name or the rest of a cell, and not
    /// what follows the table.
    fn continues(&self, phrase: &Line, at: usize, text: &Text) -> bool {
        let (column, own) = (self.columns[at], Column::of(phrase));
        let spill = (column.left - own.left).max(own.right - column.right) / phrase.size();
        let is_name =
            phrase.words.len() == 1 && !phrase.text().ends_with(['.', ':', ')', '：', '。']);
        match at {
            0 if !is_production(phrase) => is_name && spill < 1.0 && !phrase.words[0].is_bold,
            _ => {
                let shift = (own.left - column.left)
                    .abs()
                    .min((own.left + own.right - column.left - column.right).abs());
                (spill < 1.0 || shift < 0.3 * phrase.size())
                    && (!text.is_under_rule || is_production(phrase))
            }
        }
    }

    fn rows(&self) -> Vec<Row> {
        // A stretch with no heading, after the first, is part of a cell that has a wide blank.
        let header = &self.lines[0].0;
        let headings = header.iter().chain(self.banner.iter().flatten().take(1));
        let mut kept: Vec<usize> = headings.map(|it| cells::nearest(&self.columns, it)).collect();
        let uses = |at: usize| {
            let has =
                |phrases: &[Line]| phrases.iter().any(|it| cells::nearest(&self.columns, it) == at);
            self.lines.iter().filter(|(phrases, _)| has(phrases)).count()
        };
        kept.extend([0, self.columns.len() - 1].into_iter().filter(|&at| at == 0 || uses(at) > 1));
        kept.sort_unstable();
        kept.dedup();
        let columns: Vec<Column> = kept.iter().map(|&at| self.columns[at]).collect();
        let entries = |phrases: &[Line], page: usize| -> Vec<Entry> {
            let entry = |line: &Line| Entry {
                column: cells::nearest(&columns, line),
                line: line.clone(),
                page,
            };
            phrases.iter().map(entry).collect()
        };
        let page = self.lines[0].1;
        let banner = self.banner.iter().map(|banner| entries(banner, page));
        let lines = self.lines.iter().flat_map(|(phrases, page)| entries(phrases, *page));
        let body = cells::rows(lines.collect(), columns.len());
        let mut rows: Vec<Row> = banner.chain(body).map(|it| cells::row(&it, &columns)).collect();
        let head: Vec<Row> =
            rows.iter().take(1 + usize::from(self.banner.is_some())).cloned().collect();
        rows.retain(|row| !head.iter().any(|it| it.cells == row.cells && it.page < row.page));
        rows
    }
}

/// Takes a production, with its number, from either end of a wide header.
fn productions_beside(header: &mut Vec<Line>, text: &Text) -> Vec<Text> {
    /// A row of a trace that has no header has up to this many cells before its production.
    const TRACE_CELLS: usize = 3;
    let Some(at) = header.iter().position(is_production) else { return Vec::new() };
    let start = at - usize::from(at > 0 && is_label(&header[at - 1].text()));
    let is_at_end = start == 0 || at + 1 == header.len();
    let is_alone = !header[at + 1..].iter().any(is_production);
    if !is_at_end || !is_alone || header.len() - (at + 1 - start) <= TRACE_CELLS {
        return Vec::new();
    }
    joined(header.drain(start..=at).collect(), text).into_iter().collect()
}

/// Some phrases of a line as a line of their own.
fn joined(phrases: Vec<Line>, text: &Text) -> Option<Text> {
    let words: Vec<_> = phrases.into_iter().flat_map(|phrase| phrase.words).collect();
    (!words.is_empty()).then_some(Text { line: Line { words }, ..*text })
}
