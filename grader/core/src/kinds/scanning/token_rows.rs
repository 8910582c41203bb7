//! Reads a list of lexemes and tokens, in the names of one question.

use std::collections::BTreeSet;
use std::fmt;

use crate::document::{Block, Cell};
use crate::layout::records::{Couples, MOST_RECORDS, Records, Rows, Schema};
use crate::lexicon::columns::{LEXEME, TOKEN};
use crate::lexicon::steps::{KEYWORD, KEYWORD_AFFIXES, SCANNER_LABELS, TOKEN_SEPARATORS, is_prose};
use crate::lexicon::{Words, signs};
use crate::marking::{Reading, Unread};
use crate::notation::{Notes, clean, excerpt};

/// Longer text is no single step.
const MOST_LINE_BYTES: usize = 500;
/// How many closing brackets are tried as the end of a step, since a lexeme may hold some.
const MOST_CLOSINGS: usize = 4;
/// Many students head the lexemes "token", so one cell that suits a column outweighs its heading.
const CELL_WEIGHT: usize = 2;
const ADVICE: &str =
    "Each step needs a lexeme and its token. Write two columns under the header `lexeme,token`.";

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

pub struct Scan {
    pub records: Records,
    /// The columns of the records.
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
}

/// One way to cut a text into a lexeme and its token.
#[derive(Clone, Copy)]
struct Cut<'t> {
    lexeme: &'t str,
    token: &'t str,
    /// How many of the two the question does not have.
    unknown: usize,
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

    pub fn read(&self, blocks: &[&Block]) -> Result<Reading<Scan>, Unread> {
        let is_lexeme = |cell: &Cell| self.lexeme(&cell.text).is_some();
        let is_token =
            |cell: &Cell| self.token(&cell.text, "").is_some() && !is_prose([&*cell.text]);
        let is_step = |row: &[Cell]| row.iter().any(|cell| is_lexeme(cell) || is_token(cell));
        let schema = Schema { is_heading: &|text| self.is_heading(text), is_record: &is_step };
        let couples = Couples {
            is_couple: &|one, other| self.is_step(one, other) || self.is_step(other, one),
            in_line: &|line| self.steps_in(line),
            is_value: &|text| self.lexemes.contains(text),
        };
        let records = Records::of_couples(blocks, schema, couples);
        let records = records.map_err(|cause| Unread::refused(&blocks[0].location, cause))?;
        let Some([lexeme, token]) = columns(&records, is_lexeme, is_token) else {
            return Err(Unread::Nothing { frame: records.frame, advice: ADVICE.into() });
        };
        let is_sentence =
            |row: &[Cell]| is_prose(row.iter().map(|cell| &*cell.text)) && !is_step(row);
        let rows = (0..records.rows.len()).filter(|&row| !is_sentence(&records.rows[row]));
        let (used, mut notes) = (records.used(rows.clone(), &[lexeme, token]), Notes::default());
        let given = |at: usize| {
            self.given(at, &records.rows[at][lexeme], &records.rows[at][token], &mut notes)
        };
        let mut steps: Vec<_> = rows.filter_map(given).collect();
        let is_end = |text| signs::END_MARKERS.iter().any(|end| end.eq_ignore_ascii_case(text));
        if let Some(Given { step, is_known: false, .. }) = steps.last()
            && (is_end(&step.token) || is_end(&step.lexeme))
        {
            steps.pop();
        }
        Ok(Reading::new(Scan { records, lexeme, token, steps }, used, notes))
    }

    fn is_heading(&self, text: &str) -> bool {
        !self.names.iter().any(|name| name == text) && (LEXEME.heads(text) || TOKEN.heads(text))
    }

    fn is_step(&self, lexeme: &str, token: &str) -> bool {
        self.lexeme(lexeme).is_some_and(|lexeme| self.token(token, lexeme).is_some())
    }

    fn given(&self, row: usize, lexeme: &Cell, token: &Cell, notes: &mut Notes) -> Option<Given> {
        let mut text = self.lexeme(&lexeme.text).unwrap_or(&lexeme.text).to_owned();
        let number = self.token(&token.text, &text);
        if number.is_some_and(|number| self.skipped[number]) {
            return None;
        }
        let name = number.map_or(&token.text, |number| &self.names[number]).clone();
        if text.is_empty() && number.is_some_and(|number| number < self.keywords) {
            text.clone_from(&name);
        }
        if number.is_some() && folded(&name) != folded(&token.text) {
            notes.note(format!("Read the token {} as {name}.", excerpt(&token.text)));
        }
        if !lexeme.text.contains(&text) && !lexeme.text.is_empty() {
            notes.note(format!("Read the lexeme `{}` as `{text}`.", excerpt(&lexeme.text)));
        }
        Some(Given { row, step: Step { lexeme: text, token: name }, is_known: number.is_some() })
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
    pub fn token(&self, text: &str, lexeme: &str) -> Option<usize> {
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
        let wanted = folded(&clean(text));
        let keyword = self.names[..self.keywords].iter().position(|keyword| keyword == lexeme);
        let names_keyword = |_: &usize| {
            let rest = wanted.replacen(&folded(lexeme), "", 1);
            KEYWORD.has(&wanted) || rest != wanted && KEYWORD_AFFIXES.has(&rest)
        };
        let is_start = |name: &str| {
            let own = folded(name);
            let is_keyword = self.names[..self.keywords].iter().any(|keyword| keyword == name);
            !is_keyword
                && own.len().min(wanted.len()) > 1
                && (own.starts_with(&wanted) || wanted.starts_with(&own))
        };
        (find(&|name| name == text))
            .or_else(|| find(&|name| !wanted.is_empty() && folded(name) == wanted))
            .or_else(|| keyword.filter(names_keyword))
            .or_else(|| find(&is_start).filter(|_| !self.lexemes.contains(text)))
    }

    /// The steps of a line: `sum IDENT`, `sum: IDENT`, `IDENT(sum)`, or several such as `<IDENT, sum>`.
    fn steps_in(&self, line: &Cell) -> Rows {
        let row = |cut: Cut| vec![line.with_text(cut.lexeme), line.with_text(cut.token)];
        let whole = self.cut(&line.text);
        let is_exact = |cut: Cut| {
            cut.unknown == 0 && self.names.iter().any(|name| folded(name) == folded(cut.token))
        };
        let several = || self.bracketed(&line.text).filter(|cuts| cuts.len() > 1);
        if let Some(cuts) = (!whole.is_some_and(is_exact)).then(several).flatten() {
            return cuts.into_iter().map(row).collect();
        }
        let parts = line.text.splitn(2, [' ', '\t', ',']).map(|part| line.with_text(part.trim()));
        vec![match whole {
            _ if whole.is_none_or(|cut| cut.unknown > 0) && is_prose([&*line.text]) => {
                vec![line.clone()]
            }
            Some(cut) => row(cut),
            None => parts.collect(),
        }]
    }

    /// The steps of a text in which each ends in a bracket.
    fn bracketed<'t>(&self, mut rest: &'t str) -> Option<Vec<Cut<'t>>> {
        let mut cuts = Vec::new();
        // One more than a list may have is enough to refuse it.
        while !rest.is_empty() && cuts.len() <= MOST_RECORDS {
            let closing = if rest.starts_with('<') { '>' } else { ')' };
            let ends = rest[..rest.floor_char_boundary(MOST_LINE_BYTES)].match_indices(closing);
            let found = ends
                .take(MOST_CLOSINGS)
                .filter_map(|(end, _)| Some((self.cut(&rest[..=end])?, end)));
            let (cut, end) = best(found, |(cut, _)| cut.unknown)?;
            cuts.push(cut);
            rest = rest[end + 1..].trim_start_matches([' ', ',', ';']);
        }
        Some(cuts)
    }

    /// The best reading of one step, if its lexeme or its token is known.
    fn cut<'t>(&self, text: &'t str) -> Option<Cut<'t>> {
        let text = Some(text.trim()).filter(|text| text.len() <= MOST_LINE_BYTES)?;
        let [before_token, before_lexeme] = SCANNER_LABELS;
        let labelled = text.strip_prefix(before_token).and_then(|it| it.split_once(before_lexeme));
        let mut pairs = Vec::from_iter(labelled.map(|(token, lexeme)| {
            (token.trim_matches([':', ',', ' ']), lexeme.strip_prefix(": ").unwrap_or(lexeme))
        }));
        let opened = text.trim_end_matches(',').strip_prefix(['<', '(', '[', '⟨']);
        let enclosed = opened.and_then(|rest| rest.strip_suffix(['>', ')', ']', '⟩']));
        for body in enclosed.into_iter().chain([text]) {
            for sign in TOKEN_SEPARATORS {
                pairs.extend(body.split_once(sign).into_iter().chain(body.rsplit_once(sign)));
            }
            pairs.extend(body.strip_suffix(')').and_then(|call| call.split_once('(')));
        }
        let alone = enclosed.unwrap_or(text);
        let is_keyword =
            self.names[..self.keywords].iter().any(|it| it.eq_ignore_ascii_case(alone));
        pairs.extend(is_keyword.then_some(("", alone)));
        let cut = |(lexeme, token): (&'t str, &'t str)| {
            let (lexeme, token) = (lexeme.trim(), token.trim());
            let known = self.lexeme(lexeme);
            let unknown = usize::from(known.is_none() && !is_keyword)
                + usize::from(self.token(token, known.unwrap_or(lexeme)).is_none());
            Cut { lexeme, token, unknown }
        };
        let cuts = pairs.into_iter().flat_map(|(one, other)| [(one, other), (other, one)]).map(cut);
        best(cuts, |cut| cut.unknown).filter(|cut| cut.unknown < 2)
    }
}

/// The first with the fewest unknown parts. Trying one is costly, so it stops at one with none.
fn best<T>(all: impl Iterator<Item = T>, unknown: impl Fn(&T) -> usize) -> Option<T> {
    let mut best = None;
    for one in all {
        if unknown(&one) == 0 {
            return Some(one);
        }
        best = best.filter(|best| unknown(best) <= unknown(&one)).or(Some(one));
    }
    best
}

/// The two columns that together look most like lexemes and tokens.
fn columns(
    records: &Records,
    is_lexeme: impl Fn(&Cell) -> bool,
    is_token: impl Fn(&Cell) -> bool,
) -> Option<[usize; 2]> {
    let all = || records.open(&[]).rev();
    let weights = |words: &Words, holds: &dyn Fn(&Cell) -> bool| -> Vec<_> {
        let weight =
            |at| CELL_WEIGHT * records.count(at, holds) + usize::from(records.is_headed(at, words));
        records.open(&[]).map(weight).collect()
    };
    let (lexemes, tokens) = (weights(&LEXEME, &is_lexeme), weights(&TOKEN, &is_token));
    let weight = |&[lexeme, token]: &[usize; 2]| lexemes[lexeme] + tokens[token];
    let pairs = all().flat_map(|lexeme| all().map(move |token| [lexeme, token]));
    pairs.filter(|pair| pair[0] != pair[1] && weight(pair) > 0).max_by_key(weight)
}

/// A token's name in lower case and without what only sets it off. Signs stay, since `+` and `++`
/// may be names.
fn folded(text: &str) -> String {
    let letters = text.to_lowercase().replace([' ', '_', '-', '<', '>', '\'', '"', '`'], "");
    if text.contains(char::is_alphanumeric) { letters } else { text.to_owned() }
}
