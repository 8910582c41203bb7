//! Reads the conflicts that a student claims. Cells are told apart by their content.

use std::collections::{BTreeMap, BTreeSet};

use reference_engine::grammar::{Symbol, TerminalId};
use reference_engine::lr::Item;

use crate::document::{Block, Cell, Location, Used};
use crate::layout::records::{Identity, Records, Schema};
use crate::lexicon::states::{STATE, is_state};
use crate::lexicon::verbs::{self, Verb};
use crate::lexicon::{lr, signs};
use crate::marking::{Fit, Reading, Unread};
use crate::notation::{
    Core, Member, Notation, Notes, SetReading, UnreadItem, excerpt, looks_like_item,
};

const MOST_CLAIMS: usize = 5_000;
/// A longer text that denies a conflict is about something else.
const MOST_DENYING_CELLS: usize = 4;

pub struct Answer {
    pub claims: Vec<Claimed>,
    /// Where it starts.
    pub location: Location,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sort {
    #[default]
    Unstated,
    ShiftReduce,
    ReduceReduce,
    Both,
    /// Such as shift/shift.
    Other,
}

#[derive(Clone, Default)]
pub struct Claimed {
    /// `None` where no token is named, which will do for LR(0).
    pub on: Option<TerminalId>,
    pub sort: Sort,
    pub items: BTreeSet<Item>,
    pub has_false_item: bool,
    /// How often it is made again. Without its items, each may be about another state.
    pub repeats: usize,
    /// Why a part of it could not be read.
    pub trouble: Option<String>,
    /// These are as written.
    token_text: String,
    sort_text: String,
    items_text: String,
    pub location: Location,
}

impl Claimed {
    /// The token, the type and the items.
    pub fn texts(&self) -> [&str; 3] {
        [&self.token_text, &self.sort_text, &self.items_text]
    }

    fn add_items_text(&mut self, text: &str) {
        let gap = if self.items_text.is_empty() { "" } else { ", " };
        self.items_text.extend([gap, text]);
    }
}

/// What one row or line says.
#[derive(Default)]
struct Statement {
    claimed: Claimed,
    tokens: Vec<TerminalId>,
}

pub fn fit(notation: &Notation, block: &Block) -> Fit {
    let fits = read(notation, &[block]).is_ok_and(|Reading { answer, .. }| {
        answer.claims.iter().any(|it| it.sort != Sort::Unstated && !it.items.is_empty())
            || answer.claims.is_empty() && block.filled().count() <= MOST_DENYING_CELLS
    });
    if fits { Fit::Content } else { Fit::No }
}

pub fn read(notation: &Notation, blocks: &[&Block]) -> Result<Reading<Answer>, Unread> {
    let (mut statements, mut used, mut notes) = (Vec::new(), Used::default(), Notes::default());
    let mut says_none = blocks.iter().any(|block| Records::are_denied(block));
    for block in blocks {
        let records = records(notation, block);
        let heading = |column: usize| &records.header[column];
        let tokens = records.open(&[]).find(|&column| names_token(heading(column)));
        for row in &records.rows {
            let mut statement = Statement::default();
            statement.claimed.location = row[0].location.clone();
            for (column, cell) in row.iter().enumerate().filter(|(_, it)| !it.text.is_empty()) {
                let text = notation.clean(&cell.text);
                let may_be_token = tokens.is_none_or(|tokens| tokens == column);
                if STATE.has(heading(column)) {
                    // States are not asked for.
                } else if is_none(&text) && !notation.owns(&text) {
                    says_none = true;
                } else if !statement.take(notation, cell, &text, may_be_token, &mut notes) {
                    if tokens == Some(column) && !lr::EVERY_TOKEN.has(&text) {
                        let cause = format!("`{}` is no token of the grammar.", excerpt(&text));
                        statement.claimed.trouble = Some(cause);
                    }
                    if !(lr::is_heading(&text) || is_state(&text) || lr::EVERY_TOKEN.has(&text)) {
                        continue;
                    }
                }
                used.claim(cell);
            }
            if statements.len() == MOST_CLAIMS {
                let cause = "This answer lists far more conflicts than a table for homework has.";
                return Err(Unread::refused(&row[0].location, cause));
            }
            statement.append_to(&mut statements);
        }
        used.absorb(records.frame);
    }
    let (mut claims, mut seen) = (Vec::<Claimed>::new(), BTreeMap::new());
    for Statement { claimed, tokens } in &statements {
        let on = tokens.iter().copied().map(Some).chain(tokens.is_empty().then_some(None));
        for on in on {
            let index = *seen.entry((on, claimed.texts())).or_insert(claims.len());
            match claims.get_mut(index) {
                Some(earlier) => earlier.repeats += 1,
                None => claims.push(Claimed { on, ..claimed.clone() }),
            }
        }
    }
    if claims.is_empty() && !says_none {
        let advice =
            "No conflict was found here. Give each one's token, type and items, or write none.";
        return Err(Unread::Nothing { frame: used, advice: advice.into() });
    }
    Ok(Reading::new(Answer { claims, location: blocks[0].location.clone() }, used, notes))
}

/// A row for each conflict, or for a part of one.
fn records(notation: &Notation, block: &Block) -> Records {
    let is_part = |cell: &Cell| {
        let text = notation.clean(&cell.text);
        looks_like_item(&text) || is_none(&text) || sort(&text).is_some()
    };
    let is_record = &|row: &[Cell]| row.iter().any(is_part);
    let (mut records, identity) =
        Records::in_block(block, Schema { is_heading: &lr::is_heading, is_record });
    if identity == Identity::Key {
        records.rows.iter_mut().for_each(|row| records.frame.claim(&row.remove(0)));
        records.header.drain(..records.header.len().min(1));
        records.rows.retain(|row| !row.is_empty());
        // Values under keys of the student's own are the parts of one conflict.
        if records.header == [""] {
            records.header.resize(records.rows.len(), String::new());
            records.rows = vec![records.rows.concat()];
        }
    }
    records
}

fn names_token(text: &str) -> bool {
    lr::SYMBOL.has(text) || lr::LOOKAHEADS.has(text)
}

fn is_none(text: &str) -> bool {
    let text = text.trim_end_matches('.').to_lowercase();
    signs::is_empty_set(&text)
        || lr::NONE.has(&text)
        || lr::NO_CONFLICT.iter().any(|denial| text.contains(denial))
        || lr::CONFLICT.after(&text).is_some_and(|rest| rest.ends_with("none"))
}

/// The type that a text names, and the text after it.
fn sort(text: &str) -> Option<(Sort, &str)> {
    let (mut shifts, mut reductions, mut end) = (0, 0, 0);
    let letters = text.split(|next: char| !next.is_alphanumeric());
    let mut from = 0;
    for word in letters.filter(|word| !word.is_empty()).take(12) {
        from += text[from..].find(word)? + word.len();
        let short = word.trim_end_matches(|last: char| last.is_ascii_digit()).to_lowercase();
        let is_joined =
            text[from..].starts_with(['/', '-']) || text[..from - word.len()].ends_with(['/', '-']);
        match (verbs::verb(word), short.as_str()) {
            (Some((Verb::Shift | Verb::Accept, "")), _) => shifts += 1,
            (Some((Verb::Reduce, "" | "冲突")), _) => reductions += 1,
            (_, "s") if is_joined => shifts += 1,
            (_, "r") if is_joined => reductions += 1,
            (_, "sr" | "rs") => (shifts, reductions) = (shifts + 1, reductions + 1),
            (_, "rr") => reductions += 2,
            _ if shifts + reductions > 1 && short != "and" => break,
            _ => continue,
        }
        end = from;
    }
    let sort = match (shifts, reductions) {
        (0, 0) | (0, 1) | (1, 0) => return None,
        (_, 0) => Sort::Other,
        (0, _) => Sort::ReduceReduce,
        (_, 1) => Sort::ShiftReduce,
        _ => Sort::Both,
    };
    Some((sort, &text[end..]))
}

impl Statement {
    /// Reads a cell, and says whether it held a part of a conflict.
    fn take(
        &mut self,
        notation: &Notation,
        cell: &Cell,
        text: &str,
        may_be_token: bool,
        notes: &mut Notes,
    ) -> bool {
        if !looks_like_item(text) {
            return may_be_token && !self.has_items() && self.take_tokens(notation, cell, notes)
                || self.take_words(notation, text, notes);
        }
        for line in text.lines() {
            // `shift/reduce on +: E -> E + E . and E -> E . + E`
            let arrow =
                signs::ARROWS.iter().filter_map(|arrow| line.find(arrow)).min().unwrap_or(0);
            let start = line[..arrow].trim_end().rfind([' ', ':']).map_or(0, |gap| gap + 1);
            self.take_words(notation, &line[..start], notes);
            let joins = lr::BETWEEN_ITEMS.into_iter().filter(|word| !notation.owns(word.trim()));
            let items =
                joins.fold(line[start..].to_owned(), |items, word| items.replace(word, " ; "));
            for read in notation.read_items(&items, false, notes) {
                let claimed = &mut self.claimed;
                let text = match read {
                    Ok(item) => {
                        match item.core {
                            Core::Item(core) => _ = claimed.items.insert(core),
                            _ => claimed.has_false_item = true,
                        }
                        item.text
                    }
                    Err(UnreadItem { text, cause }) => {
                        claimed.trouble = Some(cause);
                        text
                    }
                };
                claimed.add_items_text(&format!("[{}]", excerpt(&text)));
            }
        }
        true
    }

    fn has_items(&self) -> bool {
        !self.claimed.items_text.is_empty() && !self.tokens.is_empty()
    }

    fn take_tokens(&mut self, notation: &Notation, cell: &Cell, notes: &mut Notes) -> bool {
        if !notation.owns(&cell.text) && (is_state(&cell.text) || sort(&cell.text).is_some()) {
            return false;
        }
        let token = |member| match member {
            Member::Symbol(Symbol::Terminal(token)) => Some(token),
            _ => None,
        };
        let members = notation.read_members(cell, SetReading::default(), notes).into_iter();
        let tokens = members.map(token).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty());
        tokens
            .map(|tokens| (self.tokens, self.claimed.token_text) = (tokens, excerpt(&cell.text)))
            .is_some()
    }

    /// `shift/reduce`, or a sentence such as `State 4: shift/reduce conflict on +`.
    fn take_words(&mut self, notation: &Notation, text: &str, notes: &mut Notes) -> bool {
        let Some((sort, rest)) = sort(text) else { return false };
        self.claimed.sort = sort;
        self.claimed.sort_text = excerpt(&text[..text.len() - rest.len()]);
        let words: Vec<_> = text.split_whitespace().collect();
        let named = words.windows(2).filter(|pair| names_token(pair[0]));
        for word in named.map(|pair| pair[1]) {
            let mut spellings =
                std::iter::once(word).chain(word.strip_suffix([':', ',', '.', ';']));
            if let Some(token) = spellings.find_map(|name| notation.read_terminal(name, notes)) {
                (self.tokens, self.claimed.token_text) =
                    (vec![token], notation.name(token).to_owned());
            }
        }
        true
    }

    /// A row with items alone goes on with the conflict above it, and so does a row that repeats
    /// its token and type for one more item.
    fn append_to(self, statements: &mut Vec<Self>) {
        let own = &self.claimed;
        let is_headed = own.sort != Sort::Unstated || !self.tokens.is_empty();
        if !is_headed && own.items_text.is_empty() {
            return;
        }
        let goes_on = |last: &&mut Self| {
            let is_repeated = last.tokens == self.tokens && last.claimed.sort == own.sort;
            !is_headed || is_repeated && own.items.len() == 1 && last.claimed.items.len() == 1
        };
        match statements.last_mut().filter(goes_on) {
            Some(Self { claimed: last, .. }) => {
                last.items.extend(&own.items);
                last.has_false_item |= own.has_false_item;
                last.trouble = last.trouble.take().or(self.claimed.trouble);
                last.add_items_text(&self.claimed.items_text);
            }
            None => statements.push(self),
        }
    }
}
