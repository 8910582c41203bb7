//! The CYK table: the nonterminals that derive each stretch of the input.

use std::collections::BTreeMap;

use reference_engine::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use reference_engine::language::{Cyk, outside_chomsky_form};

use crate::kinds::{Kind, Setting, Solved};
use crate::lexicon::signs;
use crate::marking::table::{
    Answer, Coordinates, Diagnosis, Difference, KeyCell, TableKey, Tabular,
};
use crate::notation::{Notation, Notes, excerpt};

pub const CYK: Kind =
    Kind { name: "cyk", keys: &["input", "tokens", "rows"], aliases: &["cky", "chart"], solve };

/// A row is the first token of a stretch and a column its last, from 1.
struct Chart {
    notation: Notation,
    input: Vec<TerminalId>,
    key: TableKey<Self>,
}

/// How a student's rows and columns name a stretch.
#[derive(Clone, Copy, Default)]
struct Indices {
    is_turned: bool,
    /// The column is the stretch's length, and not its last token.
    has_lengths: bool,
    /// What to add to the first index and to the second.
    offsets: (usize, usize),
}

fn solve(setting: &Setting) -> Solved {
    let (notation, input) = (setting.notation()?, setting.input()?);
    if let Some(production) = outside_chomsky_form(notation.grammar()) {
        let production = notation.production(production);
        let cause = format!("CYK needs Chomsky normal form, and {production} is not in it");
        return Err(setting.refuse("kind", cause));
    }
    if input.is_empty() {
        return Err(setting.refuse("input", "a CYK table needs an input of at least one token"));
    }
    let chart = Cyk::new(notation.grammar(), &input);
    let chart =
        chart.map_err(|limit| setting.refuse("input", format!("the table takes {limit}")))?;
    let mut cells = BTreeMap::new();
    for (first, last) in
        (0..input.len()).flat_map(|last| (0..=last).map(move |first| (first, last)))
    {
        let entries: Vec<_> = chart.members(first, last).collect();
        if !entries.is_empty() {
            cells.insert((first + 1, last + 1), KeyCell { required: entries.clone(), entries });
        }
    }
    let indices: Vec<_> = (1..=input.len()).collect();
    let key = TableKey {
        corner: "first",
        rows: indices.clone(),
        columns: indices,
        separator: " ",
        cells,
    };
    super::asked(setting, Chart { notation, input, key })
}

/// A nonterminal in a cell.
type Claim = ((usize, usize), NonterminalId);

impl Chart {
    /// Each production and split that could put a nonterminal in a cell, with what it needs.
    fn ways(&self, ((first, last), left): Claim) -> Vec<(ProductionId, Vec<Claim>)> {
        let (grammar, mut ways) = (self.notation.grammar(), Vec::new());
        for &production in grammar.alternatives(left) {
            match *grammar.right(production) {
                [Symbol::Terminal(token)]
                    if first == last && self.input.get(first.wrapping_sub(1)) == Some(&token) =>
                {
                    ways.push((production, Vec::new()));
                }
                [Symbol::Nonterminal(head), Symbol::Nonterminal(tail)]
                    if self.is_stretch((first, last)) =>
                {
                    let split = |middle| {
                        (production, vec![((first, middle), head), ((middle + 1, last), tail)])
                    };
                    ways.extend((first..last).map(split));
                }
                _ => {}
            }
        }
        ways
    }

    fn is_stretch(&self, (first, last): Coordinates<Self>) -> bool {
        1 <= first && first <= last && last <= self.input.len()
    }

    fn holds(&self, claim: &Claim) -> bool {
        self.key.entries(&claim.0).contains(&claim.1)
    }

    fn stretch(&self, (first, last): Coordinates<Self>) -> String {
        format!("`{}`", self.notation.text(&self.input[first - 1..last]))
    }

    fn why_not(&self, place: Coordinates<Self>, left: NonterminalId) -> String {
        let (name, (first, last)) = (self.notation.name(left), place);
        let reason = match self.is_stretch(place) {
            false => "no stretch of the input begins and ends there".to_owned(),
            true if first == last => {
                format!("no production of {name} has the right side {}", self.stretch(place))
            }
            true => format!(
                "however {} is cut in two, no right side of {name} has one symbol in each part's cell",
                self.stretch(place)
            ),
        };
        format!("{name} does not belong in cell ({first}, {last}): {reason}.")
    }
}

impl Tabular for Chart {
    type Row = usize;
    type Column = usize;
    type Entry = NonterminalId;
    type Variant = Indices;
    const MAY_TURN: bool = false;

    fn notation(&self) -> &Notation {
        &self.notation
    }

    fn task(&self) -> String {
        format!(
            "Fill the CYK table for `{}`. The cell in row i and column j holds the nonterminals \
             that derive tokens i to j.",
            self.notation.text(&self.input)
        )
    }

    fn key(&self) -> &TableKey<Self> {
        &self.key
    }

    fn key_mut(&mut self) -> &mut TableKey<Self> {
        &mut self.key
    }

    fn row_name(&self, row: &usize) -> String {
        row.to_string()
    }

    fn column_name(&self, column: &usize) -> String {
        column.to_string()
    }

    fn entry_text(&self, entry: &NonterminalId) -> String {
        self.notation.name(*entry).into()
    }

    /// `3`, `j = 3` or `3 (a)`.
    fn read_row(&self, text: &str, _: &mut Notes) -> Option<usize> {
        let text = self.notation.clean(text);
        let index = text.rsplit('=').next()?.trim().split([' ', ':']).next()?;
        signs::number(index).filter(|&index| index <= self.input.len())
    }

    fn read_column(&self, text: &str, notes: &mut Notes) -> Option<usize> {
        self.read_row(text, notes)
    }

    fn read_entries(
        &self,
        text: &str,
        _: &Coordinates<Self>,
        _: Indices,
        notes: &mut Notes,
    ) -> Result<Vec<NonterminalId>, String> {
        let text = self.notation.clean(text);
        if signs::is_nothing(&text) {
            return Ok(Vec::new());
        }
        let names = text.trim_matches(['{', '}', '[', ']']).replace([',', ';', '/', '\n'], " ");
        let symbols =
            self.notation.read_symbols(&names, notes)?.into_iter().map(Symbol::nonterminal);
        let cause =
            || format!("`{}` holds a terminal, but a cell holds nonterminals.", excerpt(&text));
        symbols.collect::<Option<_>>().ok_or_else(cause)
    }

    fn reason(&self, place: &Coordinates<Self>, entry: &NonterminalId) -> String {
        let opening =
            format!("{} belongs in cell ({}, {})", self.notation.name(*entry), place.0, place.1);
        let mut ways = self.ways((*place, *entry)).into_iter();
        let Some((production, parts)) = ways.find(|way| way.1.iter().all(|part| self.holds(part)))
        else {
            return format!("{opening}.");
        };
        let part = |&(place, name): &Claim| {
            format!(
                ", and {} in cell ({}, {}) derives {}",
                self.notation.name(name),
                place.0,
                place.1,
                self.stretch(place)
            )
        };
        let parts: String = parts.iter().map(part).collect();
        format!("{opening}: the grammar has {}{parts}.", self.notation.production(production))
    }

    fn diagnose(&self, difference: &Difference<Self>, _: &Answer<Self>) -> Diagnosis {
        let Difference { place, missing, extra } = difference;
        let question = match self.is_stretch(*place) {
            false => "No stretch of the input begins and ends there.".to_owned(),
            true if place.0 == place.1 => {
                format!("Which productions have the right side {}?", self.stretch(*place))
            }
            true => format!(
                "Cut {} in two in every way: which right sides do the two cells make?",
                self.stretch(*place)
            ),
        };
        let sentences = missing.iter().map(|entry| self.reason(place, entry));
        let sentences = sentences.chain(extra.iter().map(|&entry| self.why_not(*place, entry)));
        Diagnosis {
            hint: format!("Look at cell ({}, {}) again. {question}", place.0, place.1),
            explanation: sentences.collect::<Vec<_>>().join(" "),
            misconception: None,
        }
    }

    fn tokens(&self) -> Option<&[TerminalId]> {
        Some(&self.input)
    }

    fn variants(&self, _: &[&str]) -> Vec<(Indices, String)> {
        let mut variants = Vec::new();
        for (has_lengths, is_turned) in [(false, false), (false, true), (true, true), (true, false)]
        {
            for offsets in [(0, 0), (1, 0), (1, 1)] {
                let second = if has_lengths { "length" } else { "last token" };
                let (row, column) =
                    if is_turned { (second, "first token") } else { ("first token", second) };
                let base = if offsets.0 == 1 { ", with tokens counted from 0" } else { "" };
                let note =
                    format!("Read your rows as the {row} and your columns as the {column}{base}.");
                variants.push((Indices { is_turned, has_lengths, offsets }, note));
            }
        }
        variants.split_off(1)
    }

    fn relocate(&self, place: &Coordinates<Self>, indices: Indices) -> Coordinates<Self> {
        let (first, second) = if indices.is_turned { (place.1, place.0) } else { *place };
        let (first, second) = (first + indices.offsets.0, second + indices.offsets.1);
        (first, if indices.has_lengths { (first + second).saturating_sub(1) } else { second })
    }

    /// A longer stretch is judged from the student's own shorter ones.
    fn follows(
        &self,
        differences: &[Difference<Self>],
        answer: &Answer<Self>,
    ) -> Vec<Option<usize>> {
        let claims = |difference: &Difference<Self>| -> Vec<Claim> {
            let sides = difference.missing.iter().chain(&difference.extra);
            sides.map(|&entry| (difference.place, entry)).collect()
        };
        let indexed = differences.iter().enumerate();
        let mistakes: BTreeMap<_, _> = indexed
            .flat_map(|(at, it)| claims(it).into_iter().map(move |claim| (claim, at)))
            .collect();
        let is_given = |claim: &Claim| answer.entries(&claim.0).contains(&claim.1);
        let source = |claim: &Claim| {
            let ways = self.ways(*claim);
            let is_derived = ways.iter().any(|way| way.1.iter().all(is_given));
            let is_usable =
                |part: &Claim| if is_derived { is_given(part) } else { self.holds(part) };
            let usable = ways.iter().filter(|way| way.1.iter().all(is_usable));
            let source = usable.flat_map(|way| &way.1).find_map(|part| mistakes.get(part).copied());
            source.filter(|_| is_derived == is_given(claim))
        };
        let cause =
            |difference| claims(difference).iter().map(source).collect::<Option<Vec<_>>>()?.pop();
        differences.iter().map(cause).collect()
    }
}
