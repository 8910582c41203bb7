//! Reads the conflicts that a student claims. Cells are told apart by their content.

use std::collections::BTreeSet;

use reference_engine::grammar::{Symbol, TerminalId};
use reference_engine::lr::Item;

use crate::document::{Block, Body, Cell, Location};
use crate::kinds::lr::statements::is_state;
use crate::lexicon::signs;
use crate::lexicon::verbs::{self, Verb};
use crate::notation::{Core, Member, Notation, Notes, SetReading, excerpt, looks_like_item};

const MOST_CLAIMS: usize = 5_000;
#[rustfmt::skip]
const DENIALS: [&str; 11] = [
    "no conflict", "conflict-free", "no hay conflicto", "sin conflicto", "sem conflito",
    "não há conflito", "keine konflikt", "pas de conflit", "нет конфликт", "没有冲突", "无冲突",
];
const TOKEN_HEADINGS: [&str; 7] =
    ["on", "token", "symbol", "terminal", "lookahead", "input", "column"];
const OTHER_HEADINGS: [&str; 10] = [
    "type",
    "kind",
    "items",
    "item",
    "state",
    "conflict",
    "conflicts",
    "part",
    "answer",
    "actions",
];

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
    /// Why a part of it could not be read.
    pub trouble: Option<String>,
    /// The token, the type and the items, as written.
    pub texts: [String; 3],
    pub location: Location,
}

#[derive(Default)]
pub struct Read {
    pub claims: Vec<Claimed>,
    pub says_none: bool,
    /// The first text that was neither a heading nor part of a conflict.
    pub unread: Option<Location>,
    /// Whether there were too many claims to read.
    pub is_cut: bool,
}

/// What one row or line says.
#[derive(Default)]
struct Statement {
    claimed: Claimed,
    tokens: Vec<TerminalId>,
}

pub fn claims(notation: &Notation, blocks: &[&Block], notes: &mut Notes) -> Read {
    let (mut read, mut statements) = (Read::default(), Vec::<Statement>::new());
    for block in blocks {
        let is_heading = |cell: &Cell| {
            signs::is_among(&cell.text, &TOKEN_HEADINGS)
                || signs::is_among(&cell.text, &OTHER_HEADINGS)
        };
        let header = block.rows.first().filter(|row| {
            block.body != Body::Pairs
                && (row.iter().all(is_heading) || matches!(block.body, Body::Records | Body::Keyed))
        });
        let column =
            |names: &[&str]| header?.iter().position(|it| signs::is_among(&it.text, names));
        let (token_column, state_column) = (column(&TOKEN_HEADINGS), column(&["state", ""]));
        // In TOML, one conflict may stand as the keys `on`, `type` and `items`.
        let rows: Vec<Vec<_>> = match block.body {
            Body::Pairs => vec![block.rows.iter().filter_map(|row| row.last()).collect()],
            _ => block
                .rows
                .iter()
                .skip(usize::from(header.is_some()))
                .map(|row| row.iter().collect())
                .collect(),
        };
        for row in rows {
            let mut statement = Statement::default();
            for (index, cell) in row.iter().enumerate().filter(|it| Some(it.0) != state_column) {
                let text = notation.clean(&cell.text);
                let is_token = token_column.is_none_or(|column| column == index);
                if is_none(&text) && !notation.owns(&text)
                    || cell.members.as_ref().is_some_and(Vec::is_empty)
                {
                    read.says_none = true;
                } else if !text.is_empty()
                    && !statement.take(notation, cell, &text, is_token, notes)
                {
                    if token_column == Some(index)
                        && !signs::is_among(&text, &["any", "all", "-", "every token"])
                    {
                        statement.claimed.trouble =
                            Some(format!("`{}` is no token of the grammar.", excerpt(&text)));
                    }
                    if !is_heading(cell) {
                        read.unread.get_or_insert_with(|| cell.location.clone());
                    }
                }
            }
            let Some(first) = row.first() else { continue };
            statement.claimed.location = first.location.clone();
            if statements.len() == MOST_CLAIMS {
                return Read { unread: Some(first.location.clone()), is_cut: true, ..read };
            }
            statement.append_to(&mut statements);
        }
    }
    for Statement { claimed, tokens } in statements {
        let on = tokens.iter().map(|&token| Some(token)).chain(tokens.is_empty().then_some(None));
        read.claims.extend(on.map(|on| Claimed { on, ..claimed.clone() }));
    }
    let mut seen = BTreeSet::new();
    read.claims.retain(|it| seen.insert((it.on, it.texts.clone())));
    read
}

fn is_none(text: &str) -> bool {
    let text = text.trim_end_matches('.').to_lowercase();
    signs::is_empty_set(&text)
        || ["no", "ninguno", "nenhum", "keine", "aucun", "нет", "无"].contains(&text.as_str())
        || DENIALS.iter().any(|denial| text.contains(denial))
        || text.starts_with("conflicts") && text.ends_with("none")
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
            let joins = [" and ", " vs. ", " vs ", " versus "]
                .into_iter()
                .filter(|word| !notation.owns(word.trim()));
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
                    Err((text, cause)) => {
                        claimed.trouble = Some(cause);
                        text
                    }
                };
                let gap = if claimed.texts[2].is_empty() { "" } else { ", " };
                claimed.texts[2] += &format!("{gap}[{}]", excerpt(&text));
            }
        }
        true
    }

    fn has_items(&self) -> bool {
        !self.claimed.texts[2].is_empty() && !self.tokens.is_empty()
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
            .map(|tokens| (self.tokens, self.claimed.texts[0]) = (tokens, excerpt(&cell.text)))
            .is_some()
    }

    /// `shift/reduce`, or a sentence such as `State 4: shift/reduce conflict on +`.
    fn take_words(&mut self, notation: &Notation, text: &str, notes: &mut Notes) -> bool {
        let Some((sort, rest)) = sort(text) else { return false };
        self.claimed.sort = sort;
        self.claimed.texts[1] = excerpt(&text[..text.len() - rest.len()]);
        let words: Vec<_> = text.split_whitespace().collect();
        let named = words.windows(2).filter(|pair| signs::is_among(pair[0], &TOKEN_HEADINGS));
        for word in named.map(|pair| pair[1]) {
            let mut spellings =
                std::iter::once(word).chain(word.strip_suffix([':', ',', '.', ';']));
            if let Some(token) = spellings.find_map(|name| notation.read_terminal(name, notes)) {
                (self.tokens, self.claimed.texts[0]) =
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
        if !is_headed && own.texts[2].is_empty() {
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
                let gap = if last.texts[2].is_empty() { "" } else { ", " };
                last.texts[2] += &format!("{gap}{}", self.claimed.texts[2]);
            }
            None => statements.push(self),
        }
    }
}
