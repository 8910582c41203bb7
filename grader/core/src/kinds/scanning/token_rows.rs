//! Reads a list of lexemes and tokens, in the names of one question.

use std::collections::BTreeSet;
use std::fmt;

use crate::document::{Block, Body, Cell};
use crate::layout::fields::entries;
use crate::lexicon::signs;
use crate::marking::Mistake;
use crate::marking::steps::{Listing, is_titled};
use crate::notation::{Notes, clean, excerpt};

const LEXEME_TITLES: [&str; 9] =
    ["lexeme", "lexema", "lexem", "lexème", "text", "spelling", "лексема", "词素", "单词"];
const TOKEN_TITLES: [&str; 10] =
    ["token", "type", "class", "kind", "category", "name", "tipo", "токен", "类别", "种别"];
/// What books put around a keyword to name its token, as in `IF_CODE`.
const KEYWORD_AFFIXES: [&str; 10] =
    ["keyword", "kw", "key", "code", "token", "tok", "sym", "reserved", "t", "k"];
/// Longer text is no single step.
const MOST_LINE_BYTES: usize = 500;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub lexeme: String,
    pub token: String,
}

pub struct Vocabulary {
    /// Of each token, the keywords first. Several patterns may share one.
    names: Vec<String>,
    keywords: usize,
    skipped: Vec<bool>,
    lexemes: BTreeSet<String>,
}

pub struct Rows {
    pub listing: Listing,
    /// The columns of the listing.
    pub lexeme: usize,
    pub token: usize,
    /// Without the rows for what a scanner may or may not report: comments, the end of the input.
    pub steps: Vec<Given>,
}

pub struct Given {
    pub row: usize,
    pub step: Step,
    /// Whether the token is one of the question's.
    pub is_known: bool,
    pub unreadable: Option<Mistake>,
}

impl fmt::Display for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} {}", self.lexeme, self.token)
    }
}

impl Vocabulary {
    pub fn new(names: Vec<String>, keywords: usize, skipped: Vec<bool>, lexemes: &[&str]) -> Self {
        let lexemes = lexemes.iter().map(|lexeme| lexeme.trim().to_owned()).collect();
        Self { names, keywords, skipped, lexemes }
    }

    pub fn name(&self, token: usize) -> &str {
        &self.names[token]
    }

    pub fn is_skipped(&self, token: usize) -> bool {
        self.skipped[token]
    }

    pub fn step(&self, lexeme: &str, token: usize) -> Step {
        Step { lexeme: lexeme.trim().to_owned(), token: self.names[token].clone() }
    }

    /// The error is a cause for the student.
    pub fn read(&self, blocks: &[&Block], notes: &mut Notes) -> Result<Rows, String> {
        let blocks: Vec<_> = blocks.iter().map(|block| self.in_columns(block)).collect();
        let is_title = |text: &str| {
            !self.names.iter().any(|name| name == text)
                && (is_titled(text, &LEXEME_TITLES) || is_titled(text, &TOKEN_TITLES))
        };
        let is_lexeme = |cell: &Cell| self.lexeme(&cell.text).is_some();
        let is_token = |cell: &Cell| self.token(&cell.text, "").is_some();
        let is_step = |row: &[Cell]| row.iter().any(|cell| is_lexeme(cell) || is_token(cell));
        let listing = Listing::new(&blocks.iter().collect::<Vec<_>>(), is_title, is_step)?;
        if listing.rows.is_empty() {
            return Ok(Rows { listing, lexeme: 0, token: 0, steps: Vec::new() });
        }
        // Many students head the lexemes "token", so what the columns hold counts first.
        let count = |column: usize, fits: &dyn Fn(&Cell) -> bool| {
            listing.cells(column).filter(|cell| fits(cell)).count()
        };
        let titled = |column: usize, titles: &[&str]| {
            usize::from(is_titled(&listing.header[column], titles))
        };
        let rank = |fits: &dyn Fn(&Cell) -> bool, titles: &[&str]| -> Vec<_> {
            (0..listing.header.len()).map(|at| 2 * count(at, fits) + titled(at, titles)).collect()
        };
        let (lexemes, tokens) = (rank(&is_lexeme, &LEXEME_TITLES), rank(&is_token, &TOKEN_TITLES));
        let columns = || (0..listing.header.len()).rev();
        let pairs = columns().flat_map(|one| {
            columns().filter(move |&other| other != one).map(move |other| (one, other))
        });
        let (lexeme, token) = match pairs.max_by_key(|&(one, other)| lexemes[one] + tokens[other]) {
            Some(pair) if lexemes[pair.0] + tokens[pair.1] > 0 => pair,
            _ => return Err("Each step needs a lexeme and its token. Write two columns under the header `lexeme,token`.".to_owned()),
        };
        let given = |(row, cells): (usize, &Vec<Cell>)| {
            self.given(row, &cells[lexeme], &cells[token], notes)
        };
        let mut steps: Vec<_> = listing.rows.iter().enumerate().filter_map(given).collect();
        let is_end = |text: &String| signs::is_among(text, &signs::END_MARKERS);
        steps.pop_if(|last| {
            !last.is_known && (is_end(&last.step.token) || is_end(&last.step.lexeme))
        });
        Ok(Rows { listing, lexeme, token, steps })
    }

    fn given(&self, row: usize, lexeme: &Cell, token: &Cell, notes: &mut Notes) -> Option<Given> {
        let spoiled =
            |cell: &Cell| Some(Mistake::unreadable(cell, signs::formula_error(&cell.text)?));
        let mut text = self.lexeme(&lexeme.text).unwrap_or(&lexeme.text).to_owned();
        let number = self.token(&token.text, &text);
        if number.is_some_and(|number| self.skipped[number]) {
            return None;
        }
        let name = number.map_or(&token.text, |number| &self.names[number]).clone();
        if text.is_empty() && number.is_some_and(|number| number < self.keywords) {
            text.clone_from(&name);
        }
        if number.is_some() && squeezed(&name) != squeezed(&token.text) {
            notes.note(format!("Read the token {} as {name}.", excerpt(&token.text)));
        }
        if !lexeme.text.contains(&text) && !lexeme.text.is_empty() {
            notes.note(format!("Read the lexeme `{}` as `{text}`.", excerpt(&lexeme.text)));
        }
        let unreadable = spoiled(lexeme).or_else(|| spoiled(token));
        Some(Given {
            row,
            step: Step { lexeme: text, token: name },
            is_known: number.is_some(),
            unreadable,
        })
    }

    /// The lexeme of the input that a text spells, with quotes and a spreadsheet's changes undone.
    fn lexeme(&self, text: &str) -> Option<&str> {
        if let Some(exact) = self.lexemes.get(text) {
            return Some(exact);
        }
        let cleaned = clean(text);
        let unquoted = ['"', '\'', '`']
            .iter()
            .find_map(|&quote| cleaned.strip_prefix(quote)?.strip_suffix(quote));
        let spelled = [Some(&*cleaned), unquoted, cleaned.strip_prefix('\'')];
        let number = |text: &str| {
            text.parse::<f64>()
                .ok()
                .filter(|_| text.starts_with(|first: char| first.is_ascii_digit() || first == '.'))
        };
        let is_alike = |lexeme: &&String| {
            let is_capitalised =
                lexeme.eq_ignore_ascii_case(text) && lexeme.get(1..) == text.get(1..);
            is_capitalised || number(text).is_some() && number(text) == number(lexeme)
        };
        let mut alike = self.lexemes.iter().filter(is_alike);
        let found = spelled.into_iter().flatten().find_map(|text| self.lexemes.get(text));
        found.or_else(|| alike.next().filter(|_| alike.next().is_none())).map(String::as_str)
    }

    /// The token that a text names: exactly, in another case, or by the start of its name.
    fn token(&self, text: &str, lexeme: &str) -> Option<usize> {
        let find = |is_it: &dyn Fn(&str) -> bool| {
            let found: Vec<_> =
                (0..self.names.len()).filter(|&at| is_it(&self.names[at])).collect();
            let first = *found.first()?;
            // `INT` beside the lexeme `int` is the keyword, and beside `47` the pattern.
            let own = found.iter().find(|&&at| at < self.keywords && self.names[at] == lexeme);
            let mut patterns = found.iter().filter(|&&at| at >= self.keywords);
            let pattern = patterns
                .next()
                .filter(|&&at| patterns.all(|&other| self.names[other] == self.names[at]));
            own.or(pattern).copied().or(Some(first).filter(|_| found.len() == 1))
        };
        let wanted = squeezed(&clean(text));
        let keyword = self.names[..self.keywords].iter().position(|keyword| keyword == lexeme);
        let names_keyword = |_: &usize| {
            let rest = wanted.replacen(&squeezed(lexeme), "", 1);
            ["keyword", "reservedword", "reserved", "kw"].contains(&wanted.as_str())
                || rest != wanted && KEYWORD_AFFIXES.contains(&rest.as_str())
        };
        let is_start = |name: &str| {
            let own = squeezed(name);
            let is_keyword = self.names[..self.keywords].iter().any(|keyword| keyword == name);
            !is_keyword
                && own.len().min(wanted.len()) > 1
                && (own.starts_with(&wanted) || wanted.starts_with(&own))
        };
        (find(&|name| name == text))
            .or_else(|| find(&|name| !wanted.is_empty() && squeezed(name) == wanted))
            .or_else(|| keyword.filter(names_keyword))
            .or_else(|| find(&is_start).filter(|_| !self.lexemes.contains(text)))
    }

    /// A block of pairs or of running text as one with two columns.
    fn in_columns(&self, block: &Block) -> Block {
        let split = |cell: &Cell| -> Vec<Vec<Cell>> {
            let lines = entries(cell).into_iter();
            lines.flat_map(|line| self.steps_in(&line)).collect()
        };
        let is_pair = |row: &Vec<Cell>| matches!(&row[..], [key, value] if self.is_pair(&key.text, &value.text) || self.is_pair(&value.text, &key.text));
        let values = || block.rows.iter().filter_map(|row| row.last());
        let rows = match block.body {
            Body::Pairs if block.rows.iter().any(is_pair) => block.rows.clone(),
            Body::Pairs if values().filter(|value| value.members.is_some()).count() > 1 => {
                return block.clone();
            }
            Body::Pairs | Body::Lines | Body::Figure => values().flat_map(split).collect(),
            Body::Grid if block.rows.iter().all(|row| row.len() == 1) => {
                values().flat_map(split).collect()
            }
            Body::Grid => block.rows.iter().map(|row| self.with_delimiter(row)).collect(),
            Body::Keyed | Body::Records => return block.clone(),
        };
        Block { body: Body::Grid, rows, ..block.clone() }
    }

    fn is_pair(&self, lexeme: &str, token: &str) -> bool {
        self.lexeme(lexeme).is_some_and(|lexeme| self.token(token, lexeme).is_some())
    }

    /// `,,COMMA`: a lexeme that is the file's delimiter leaves two empty cells.
    fn with_delimiter(&self, row: &[Cell]) -> Vec<Cell> {
        let delimiter = |pair: &[Cell]| {
            let (one, other) = (&pair[0].location, &pair[1].location);
            let between = one.source.text.get(one.span.end..other.span.start)?.trim();
            (pair.iter().all(|cell| cell.text.is_empty()) && self.lexemes.contains(between))
                .then(|| between.to_owned())
        };
        let has_lexeme = row.iter().any(|cell| self.lexemes.contains(&cell.text));
        let mut row = row.to_vec();
        let found = row.windows(2).enumerate().find_map(|(at, pair)| Some((at, delimiter(pair)?)));
        if let Some((at, delimiter)) = found.filter(|_| !has_lexeme) {
            row.remove(at);
            row[at].text = delimiter;
        } else if let Some(last) =
            row.iter().rposition(|cell| !cell.text.is_empty()).filter(|_| !has_lexeme)
        {
            // Empty cells at the end of a row may have been dropped: `COMMA,,`.
            let place = &row[last].location;
            let after =
                place.source.text.get(place.span.end..).and_then(|rest| rest.lines().next());
            let marks = [(",,", ","), (";;", ";")].into_iter();
            let mut marks =
                marks.filter(|mark| after == Some(mark.0) && self.lexemes.contains(mark.1));
            if let Some((_, lexeme)) = marks.next() {
                let cell = row[last].with_text(lexeme);
                row.splice(last + 1.., [cell]);
            }
        }
        row
    }

    /// The steps of a line: `sum IDENT`, `sum: IDENT`, `IDENT(sum)`, or several such as `<IDENT, sum>`.
    fn steps_in(&self, line: &Cell) -> Vec<Vec<Cell>> {
        let row = |[lexeme, token]: [&str; 2]| vec![line.with_text(lexeme), line.with_text(token)];
        let is_exact =
            |token: &str| self.names.iter().any(|name| squeezed(name) == squeezed(token));
        if let Some((_, step)) =
            self.split(&line.text).filter(|found| found.0 == 2 && is_exact(found.1[1]))
        {
            return vec![row(step)];
        }
        let (mut steps, mut rest) = (Vec::new(), line.text.as_str());
        while !rest.is_empty() {
            let ends = rest.char_indices().take_while(|&(at, _)| at < MOST_LINE_BYTES);
            let closing = if rest.starts_with('<') { '>' } else { ')' };
            let ends = ends.filter(|&(_, last)| last == closing).map(|(at, _)| at + 1);
            let found = ends.take(4).filter_map(|end| Some((self.split(&rest[..end])?, end)));
            let Some(((_, step), end)) = found.min_by_key(|((score, _), _)| 2 - score) else {
                break;
            };
            steps.push(row(step));
            rest = rest[end..].trim_start_matches([' ', ',', ';']);
        }
        match (rest.is_empty() && steps.len() > 1, self.split(&line.text)) {
            (true, _) => steps,
            (false, Some((_, step))) => vec![row(step)],
            (false, None) => vec![
                line.text
                    .splitn(2, [' ', '\t', ','])
                    .map(|part| line.with_text(part.trim()))
                    .collect(),
            ],
        }
    }

    /// The best reading of one step as its lexeme and token, and how many of the two are known.
    fn split<'t>(&self, text: &'t str) -> Option<(usize, [&'t str; 2])> {
        let text = Some(text.trim()).filter(|text| text.len() <= MOST_LINE_BYTES)?;
        let mut pairs = Vec::new();
        // Sebesta's scanner prints this.
        pairs.extend(
            text.strip_prefix("Next token is")
                .and_then(|rest| rest.split_once("Next lexeme is"))
                .map(|(token, lexeme)| {
                    (
                        token.trim_matches([':', ',', ' ']),
                        lexeme.strip_prefix(": ").unwrap_or(lexeme),
                    )
                }),
        );
        let enclosed = text
            .trim_end_matches(',')
            .strip_prefix(['<', '(', '[', '⟨'])
            .and_then(|rest| rest.strip_suffix(['>', ')', ']', '⟩']));
        for body in enclosed.into_iter().chain([text]) {
            for sign in [
                " -> ", " → ", " => ", " = ", " : ", " - ", " is ", ": ", ",", "\t", " ", "->",
                "→", ":",
            ] {
                pairs.extend(body.split_once(sign).into_iter().chain(body.rsplit_once(sign)));
            }
            pairs.extend(body.strip_suffix(')').and_then(|call| call.split_once('(')));
        }
        let alone = enclosed.unwrap_or(text);
        let keyword =
            self.names[..self.keywords].iter().any(|keyword| keyword.eq_ignore_ascii_case(alone));
        pairs.extend(keyword.then_some(("", alone)));
        let readings = pairs
            .into_iter()
            .flat_map(|(one, other)| [[one.trim(), other.trim()], [other.trim(), one.trim()]]);
        let score = |[lexeme, token]: [&str; 2]| {
            let known = self.lexeme(lexeme);
            usize::from(known.is_some() || keyword)
                + usize::from(self.token(token, known.unwrap_or(lexeme)).is_some())
        };
        readings
            .map(|step| (score(step), step))
            .min_by_key(|found| 2 - found.0)
            .filter(|found| found.0 > 0)
    }
}

/// Letters and digits in lower case, or else the text as it is.
fn squeezed(text: &str) -> String {
    let is_idle = |next: char| " _-<>'\"`".contains(next);
    let letters = text.to_lowercase().replace(is_idle, "");
    if text.contains(char::is_alphanumeric) { letters } else { text.to_owned() }
}
