//! The LL(1) table, and the strong LL(k) table.

mod wording;

use std::any::Any;
use std::collections::{BTreeMap, BTreeSet};

use reference_engine::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use reference_engine::ll::{self, StrongTable};
use reference_engine::sets::Fact;
use reference_engine::trace::{Action, Trace};

use crate::form::Form;
use crate::kinds::{Kind, Prefer, Setting, Solved};
use crate::lexicon::{entries, signs};
use crate::marking::Earlier;
use crate::marking::believed::{Believed, Family, Theory};
use crate::marking::table::{
    Answer, Coordinates, Diagnosis, Difference, KeyCell, Reworked, TableBelief, TableKey, Tabular,
    Walk,
};
use crate::notation::{Book, Notation, Notes, Written};

pub const LL1_TABLE: Kind = Kind {
    name: "ll1-table",
    keys: &["prefer", "rows"],
    aliases: &["ll1", "ll table", "predictive table", "parse table", "parsing table", "预测分析表"],
    solve: |setting| solve(setting, 1),
};

pub const LLK_TABLE: Kind = Kind {
    name: "llk-table",
    keys: &["k", "prefer", "rows"],
    aliases: &["llk", "ll2", "ll3", "ll table", "parse table", "parsing table"],
    solve: |setting| solve(setting, setting.required("k", |keys, key| keys.whole(key, 1..=9))?),
};

/// A blank form lists every lookahead string while they are no more than this.
const MOST_BLANK_COLUMNS: usize = 200;

struct Predictive {
    theory: Theory,
    k: usize,
    /// For k above 1.
    strong: Option<StrongTable>,
    prefer: Option<Prefer>,
    key: TableKey<Self>,
}

/// How the entries of an answer are read.
#[derive(Clone, Copy, Default)]
struct Spelling {
    offset: isize,
    /// They are production numbers even where they are a right side too, against the style's habit.
    is_unusual: bool,
    /// `None` is the empty right side, and no empty cell.
    is_none_epsilon: bool,
}

fn solve(setting: &Setting, k: usize) -> Solved {
    let theory = Theory::new(setting.notation()?);
    let strong = (k > 1).then(|| StrongTable::new(theory.grammar(), k)).transpose();
    let strong = strong.map_err(|limit| setting.refuse("k", format!("the table takes {limit}")))?;
    let key = TableKey {
        corner: "nonterminal",
        rows: theory.grammar().nonterminals().collect(),
        columns: Vec::new(),
        separator: if theory.notation.owns("/") { "\n" } else { " / " },
        cells: BTreeMap::new(),
    };
    let mut table = Predictive { theory, k, strong, prefer: setting.prefer()?, key };
    table.fill();
    let conflicts = table.key.cells.values().filter(|cell| cell.entries.len() > 1).count();
    if conflicts > 0 {
        let cause =
            format!("the key has a conflict in {conflicts} of its cells, which students must show");
        setting.warn("kind", cause);
    }
    super::asked(setting, table)
}

impl Predictive {
    fn fill(&mut self) {
        let (grammar, theory) = (self.theory.grammar(), &self.theory);
        let reachable = grammar.reachable();
        let mut cells = BTreeMap::<Coordinates<Self>, Vec<ProductionId>>::new();
        for production in grammar.productions() {
            let columns: BTreeSet<_> = match &self.strong {
                Some(strong) => {
                    strong.lookaheads(production).map(|it| self.column(it.to_vec())).collect()
                }
                None => theory.sets.predict(production).iter().map(|next| vec![next]).collect(),
            };
            for column in columns {
                cells.entry((grammar.left(production), column)).or_default().push(production);
            }
        }
        let cell = |(place, all): (Coordinates<Self>, Vec<ProductionId>)| {
            let entries = self.resolved(&place.1, all);
            let is_required = |&&production: &&ProductionId| match self.strong {
                Some(_) => reachable[place.0.index()],
                None => theory.required.predict(production).contains(place.1[0]),
            };
            let required =
                entries.iter().filter(is_required).map(|&id| Written::Production(id)).collect();
            (
                place,
                KeyCell {
                    entries: entries.into_iter().map(Written::Production).collect(),
                    required,
                },
            )
        };
        let cells: BTreeMap<_, _> = cells.into_iter().map(cell).collect();
        let used: BTreeSet<_> = cells.keys().map(|place| place.1.clone()).collect();
        self.key.columns = match self.k > 1 && !used.is_empty() {
            true => used.into_iter().collect(),
            false => grammar.terminals().map(|next| self.column(vec![next])).collect(),
        };
        self.key.cells = cells;
    }

    /// What `prefer` leaves of a cell.
    fn resolved(&self, column: &[TerminalId], mut entries: Vec<ProductionId>) -> Vec<ProductionId> {
        let begins = |&production: &ProductionId| {
            self.theory.sets.first_of(self.theory.grammar().right(production)).contains(column[0])
        };
        match self.prefer {
            Some(Prefer::First) => entries.truncate(1),
            Some(Prefer::Shift) if entries.iter().any(begins) => entries.retain(begins),
            _ => {}
        }
        entries
    }

    /// A lookahead that is shorter than k ends in one end marker.
    fn column(&self, mut tokens: Vec<TerminalId>) -> Vec<TerminalId> {
        let marker = self.theory.grammar().end_marker();
        tokens.truncate(tokens.iter().position(|&token| token == marker).unwrap_or(tokens.len()));
        tokens.extend((tokens.len() < self.k).then_some(marker));
        tokens
    }

    /// The key's columns among others that differ from one of them in a single token.
    fn columns_with_decoys(&self) -> BTreeSet<Vec<TerminalId>> {
        let mut columns: BTreeSet<_> = self.key.columns.iter().cloned().collect();
        let most = MOST_BLANK_COLUMNS.max(2 * columns.len());
        for token in self.theory.grammar().terminals() {
            for used in &self.key.columns {
                for at in 0..used.len() {
                    let mut decoy = used.clone();
                    decoy[at] = token;
                    if columns.len() >= most {
                        return columns;
                    }
                    columns.insert(self.column(decoy));
                }
            }
        }
        columns
    }

    fn book(&self) -> Book {
        self.theory.notation.style().book
    }
}

impl Tabular for Predictive {
    type Row = NonterminalId;
    /// Empty for a column headed ε.
    type Column = Vec<TerminalId>;
    type Entry = Written;
    type Variant = Spelling;
    const MAY_TURN: bool = true;

    fn notation(&self) -> &Notation {
        &self.theory.notation
    }

    fn task(&self) -> String {
        let table = if self.k == 1 { "LL(1)".into() } else { format!("strong LL({})", self.k) };
        let conflicts = match self.prefer {
            None => "A cell with a conflict holds all its productions.",
            Some(Prefer::First) => "In a conflict, keep the production that is written first.",
            Some(Prefer::Shift) => "In a conflict, keep the production that begins with the token.",
        };
        format!("Build the {table} table. {conflicts}")
    }

    fn key(&self) -> &TableKey<Self> {
        &self.key
    }

    fn key_mut(&mut self) -> &mut TableKey<Self> {
        &mut self.key
    }

    fn row_name(&self, row: &NonterminalId) -> String {
        self.notation().name(*row).into()
    }

    fn column_name(&self, column: &Self::Column) -> String {
        self.notation().text(column)
    }

    fn entry_text(&self, entry: &Written) -> String {
        let notation = self.notation();
        match (entry, self.book()) {
            (Written::Production(id), Book::Fischer) => id.index().to_string(),
            (Written::Production(id), Book::Dhamdhere) => notation.production_with("=>", *id),
            (Written::Production(id), _) => notation.production(*id),
            (Written::Number(number), _) => number.to_string(),
            (Written::Invented(left, right), _) => {
                let left = left.map_or("", |left| notation.name(left));
                format!("{left} {} {}", notation.style().arrow(), notation.text(right))
            }
        }
    }

    fn read_row(&self, text: &str, notes: &mut Notes) -> Option<NonterminalId> {
        self.notation().read_nonterminal(text, notes)
    }

    fn read_column(&self, text: &str, notes: &mut Notes) -> Option<Self::Column> {
        let notation = self.notation();
        if let Some(next) = notation.read_terminal(text, notes) {
            return Some(self.column(vec![next]));
        }
        if self.k == 1 || text.is_empty() {
            return notation.is_epsilon(text, notes).then(Vec::new);
        }
        let symbols = notation.read_symbols(text, notes).ok()?.into_iter();
        let column = self.column(symbols.map(Symbol::terminal).collect::<Option<_>>()?);
        (column.len() <= self.k).then_some(column)
    }

    fn read_entries(
        &self,
        text: &str,
        place: &Coordinates<Self>,
        spelling: Spelling,
        notes: &mut Notes,
    ) -> Result<Vec<Written>, String> {
        let (notation, grammar) = (self.notation(), self.theory.grammar());
        let cleaned = notation.clean(text);
        if spelling.is_none_epsilon && entries::NONE.has(&cleaned) && !notation.owns(&cleaned) {
            return Ok(vec![notation.find_production(Some(place.0), Vec::new())]);
        }
        // A dash is a blank, unless it is a right side of this row.
        let dash = grammar
            .symbol(&cleaned)
            .map(|only| notation.find_production(Some(place.0), vec![only]));
        let is_right_side = matches!(dash, Some(Written::Production(id)) if self.key.entries(place).contains(&Written::Production(id)));
        if (signs::is_nothing(&cleaned) || entries::RECOVERY.has(&cleaned)) && !is_right_side {
            return Ok(Vec::new());
        }
        let numbers_first = (self.book() == Book::Fischer) != spelling.is_unusual;
        let resolve = |written| match written {
            Written::Number(number) => {
                let meant = number.checked_add_signed(spelling.offset).filter(|&meant| meant > 0);
                meant
                    .and_then(|meant| grammar.production(meant))
                    .map_or(written, Written::Production)
            }
            written => written,
        };
        let read = notation.read_productions(text, place.0, numbers_first, notes)?;
        Ok(read.into_iter().map(resolve).collect())
    }

    fn may_hold(&self, row: &NonterminalId, entry: &Written) -> bool {
        matches!(entry, Written::Production(id) if self.theory.grammar().left(*id) == *row)
    }

    fn reason(&self, place: &Coordinates<Self>, entry: &Written) -> String {
        self.why(place, entry)
    }

    fn diagnose(&self, difference: &Difference<Self>, answer: &Answer<Self>) -> Diagnosis {
        self.diagnosis(difference, answer)
    }

    fn blank(&self, key: Form) -> Form {
        let grammar = self.theory.grammar();
        let mut columns = BTreeSet::from([Vec::new()]);
        for _ in 0..self.k {
            let longer = |start: &Vec<_>| {
                grammar.terminals().map(|next| [&start[..], &[next]].concat()).collect::<Vec<_>>()
            };
            columns = columns.iter().flat_map(longer).take(20 * MOST_BLANK_COLUMNS).collect();
        }
        let mut columns: BTreeSet<_> =
            columns.into_iter().map(|tokens| self.column(tokens)).collect();
        if columns.len() > MOST_BLANK_COLUMNS
            || !self.key.columns.iter().all(|column| columns.contains(column))
        {
            columns = self.columns_with_decoys();
        }
        let mut blank = key.blank();
        if let Form::Table(table) = &mut blank {
            table.columns = columns.iter().map(|column| self.column_name(column)).collect();
            table.rows.iter_mut().for_each(|row| row.1.resize(columns.len(), Vec::new()));
        }
        blank
    }

    fn variants(&self, texts: &[&str]) -> Vec<(Spelling, String)> {
        let grammar = self.theory.grammar();
        let is_digits = |terminal| signs::number(grammar.name(terminal)).is_some();
        let habits =
            [false, true].into_iter().take(1 + usize::from(grammar.terminals().any(is_digits)));
        let all = habits.flat_map(|is_unusual| {
            [0, -1, 1].map(|offset| Spelling { offset, is_unusual, is_none_epsilon: false })
        });
        let note = |spelling: Spelling| match (spelling.offset, self.book()) {
            (0, Book::Fischer) => "Read the digits in your table as terminals.".to_owned(),
            (offset, _) => format!("Read your production numbers as counting from {}.", 1 - offset),
        };
        let has_digits = texts.iter().any(|text| text.contains(char::is_numeric));
        let none = texts.iter().find(|text| entries::NONE.has(text)).map(|none| {
            let note = format!("Read {none} as the empty right side.");
            (Spelling { is_none_epsilon: true, ..Spelling::default() }, note)
        });
        all.skip(1)
            .filter(|_| has_digits)
            .map(|spelling| (spelling, note(spelling)))
            .chain(none)
            .collect()
    }

    fn rework(&self, earlier: &Earlier) -> Reworked<Self> {
        let mut reworked = Reworked::<Self>::new();
        if self.k > 1 {
            return reworked;
        }
        let believed = Believed::gather(&self.theory, earlier, &Family::ALL[..4]);
        for (&fact, &cause) in &believed.deviations {
            let Fact::Predict(production, next) = fact else { continue };
            let place = (self.theory.grammar().left(production), vec![next]);
            let alternatives = self.theory.grammar().alternatives(place.0);
            let held =
                alternatives.iter().copied().filter(|&id| believed.holds(Fact::Predict(id, next)));
            let held = self.resolved(&place.1, held.collect());
            for &id in alternatives {
                let entry = Written::Production(id);
                if held.contains(&id) != self.key.entries(&place).contains(&entry) {
                    let own = believed.cause(Fact::Predict(id, next));
                    reworked.insert((place.clone(), entry), own.unwrap_or(cause));
                }
            }
        }
        reworked
    }

    fn walks(&self) -> Vec<Walk<Self>> {
        let (grammar, sets) = (self.theory.grammar(), &self.theory.sets);
        let table = match (ll::Table::new(grammar, sets), self.prefer) {
            _ if self.k > 1 => return Vec::new(),
            (table, Some(Prefer::First)) => table.preferring_first(),
            (table, Some(Prefer::Shift)) => table.preferring_shift(grammar, sets),
            (table, None) => table,
        };
        let walk = |sentence: Vec<TerminalId>| {
            let trace = Trace::ll1(grammar, &table, &sentence).ok().filter(Trace::accepts)?;
            let places = trace.steps().iter().filter_map(|step| match step.action() {
                Action::Predict(id) => {
                    Some((grammar.left(id), vec![trace.input()[step.position()]]))
                }
                _ => None,
            });
            Some(Walk { input: self.notation().text(&sentence), places: places.collect() })
        };
        super::short_sentences(grammar).into_iter().filter_map(walk).collect()
    }

    fn belief(&self, own: TableBelief<Self::Row, Self::Column, Written>) -> Option<Box<dyn Any>> {
        let production = |entry: &Written| match entry {
            Written::Production(id) => Some(*id),
            _ => None,
        };
        let changed = own.changed.into_iter().filter_map(|((row, column), (entries, mistake))| {
            let entries: Vec<_> = entries.iter().filter_map(production).collect();
            Some(((row, *column.first()?), (entries, mistake)))
        });
        (self.k == 1).then(|| Box::new(TableBelief { changed: changed.collect() }) as Box<dyn Any>)
    }
}
