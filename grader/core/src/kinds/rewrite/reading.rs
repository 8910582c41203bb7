//! Reads a student's grammar, with the exercise's terminals and nonterminals of their own.

use std::collections::BTreeSet;

use reference_engine::grammar::{Grammar, Options, ProductionId, Symbol};

use super::rules::{alternatives, name};
use crate::document::{Block, Cell};
use crate::layout::fields::table_body;
use crate::lexicon::fields::{GRAMMAR, RULE_COLUMNS};
use crate::notation::{Notation, Notes, excerpt, listed, split_arrow};

pub const ADVICE: &str = "No rule was found. Write one to a line, as in A -> a A | b.";
const MOST_PRODUCTIONS: usize = 500;
const MOST_SYMBOLS: usize = 5_000;
const MOST_BYTES: usize = 100_000;

type Production = (String, Vec<String>);

/// A grammar as it was handed in. Its start symbol may be in doubt.
pub struct Rewritten {
    productions: Vec<Production>,
    /// The lines that are no rules.
    pub skipped: Vec<String>,
}

/// The productions that one start symbol reaches.
pub struct Rooted {
    pub notation: Notation,
    pub notes: Notes,
}

impl Rewritten {
    /// The error is a cause for the student.
    pub fn read(given: &Notation, text: &str, notes: &mut Notes) -> Result<Self, String> {
        let too_many = |most: usize, unit: &str| {
            Err(format!("The grammar has more than {most} {unit}, the limit."))
        };
        if text.len() > MOST_BYTES {
            return too_many(MOST_BYTES, "bytes");
        }
        let mut skipped = Vec::new();
        let written = alternatives(given, text, MOST_PRODUCTIONS, &mut skipped, notes);
        if written.is_empty() {
            return Err(ADVICE.to_owned());
        }
        if written.len() > MOST_PRODUCTIONS {
            return too_many(MOST_PRODUCTIONS, "productions");
        }
        let vocabulary = vocabulary(given, &written)?;
        let spell = |(left, right): (String, String)| (left, names(&vocabulary, &right, notes));
        let mut productions: Vec<_> = written.into_iter().map(spell).collect();
        if productions.iter().map(|(_, right)| right.len()).sum::<usize>() > MOST_SYMBOLS {
            return too_many(MOST_SYMBOLS, "symbols");
        }
        let copied: Vec<_> = given.grammar().productions().map(|id| spelled(given, id)).collect();
        if let Some(rest) = productions.strip_prefix(&copied[..])
            && rest.first().is_some_and(|next| next.0 == copied[0].0)
        {
            notes
                .note("Took the first rules for a copy of the given grammar, and marked the rest.");
            productions = rest.to_vec();
        }
        let mut seen = BTreeSet::new();
        productions.retain(|production| seen.insert(production.clone()));
        Ok(Self { productions, skipped })
    }

    /// The grammar with each start symbol that may be meant, the likeliest first. Never empty.
    pub fn readings(&self, given: &Notation) -> Result<Vec<Rooted>, String> {
        let (first, usual) = (self.productions[0].0.as_str(), given.name(given.grammar().start()));
        let is_used = |name: &str| {
            self.productions
                .iter()
                .any(|(left, right)| left != name && right.iter().any(|it| it == name))
        };
        let mut starts = vec![first, usual];
        if is_used(first) && self.rules_of(usual).next().is_some() {
            starts.reverse();
        }
        let lefts = self.productions.iter().map(|(left, _)| left.as_str());
        starts.extend(lefts.filter(|left| !is_used(left)).take(1));
        let mut seen = BTreeSet::new();
        starts.retain(|start| seen.insert(*start));
        let readings = starts.into_iter().map(|start| self.reading(given, start));
        let (readings, errors): (Vec<_>, Vec<_>) = readings.partition(Result::is_ok);
        let mut readings: Vec<_> = if readings.is_empty() { errors } else { readings }
            .into_iter()
            .collect::<Result<_, _>>()?;
        let start = |it: &Rooted| it.notation.name(it.notation.grammar().start()).to_owned();
        let likeliest = start(&readings[0]);
        for other in &mut readings[1..] {
            let chosen = start(other);
            other.notes.doubt(format!(
                "Took {chosen} for the start symbol. With {likeliest} the answer would earn less."
            ));
        }
        Ok(readings)
    }

    fn rules_of(&self, name: &str) -> impl Iterator<Item = &Production> {
        self.productions.iter().filter(move |(left, _)| left == name)
    }

    /// A nonterminal of the exercise that is used and has no rule keeps the rules that it had.
    /// Any other word without a rule counts as a terminal.
    fn reading(&self, given: &Notation, start: &str) -> Result<Rooted, String> {
        let grammar = given.grammar();
        let (mut productions, mut inherited, mut strangers) = (Vec::new(), Vec::new(), Vec::new());
        let (mut reached, mut pending) =
            (BTreeSet::from([start.to_owned()]), vec![start.to_owned()]);
        while let Some(name) = pending.pop() {
            let mut rules: Vec<_> = self.rules_of(&name).cloned().collect();
            match grammar.symbol(&name).filter(|_| rules.is_empty()) {
                Some(Symbol::Nonterminal(left)) => {
                    rules.extend(grammar.alternatives(left).iter().map(|&id| spelled(given, id)));
                    productions.extend(rules.clone());
                    inherited.push(name);
                }
                None if rules.is_empty() => strangers.push(format!("`{name}`")),
                _ => {}
            }
            let used = rules.into_iter().flat_map(|(_, right)| right);
            pending.extend(used.filter(|name| reached.insert(name.clone())));
        }
        let (used, unused): (Vec<_>, Vec<_>) =
            self.productions.iter().cloned().partition(|(left, _)| reached.contains(left));
        if used.is_empty() {
            return Err(format!("{start} reaches none of the rules."));
        }
        let mut notes = Notes::default();
        if let Some((left, _)) = unused.first() {
            notes.note(format!(
                "Ignored the rules that {start} does not reach, such as those of {left}."
            ));
        }
        if !inherited.is_empty() {
            let names = listed(&inherited, "and");
            notes.doubt(format!(
                "The answer has no rules for {names}, so those of the given grammar were used."
            ));
        }
        if !strangers.is_empty() {
            notes.doubt(format!(
                "Neither a rule nor the given grammar defines {}. A misspelt name counts \
                 as a new terminal.",
                listed(&strangers[..strangers.len().min(5)], "or")
            ));
        }
        Ok(Rooted { notation: assemble(given, [used, productions].concat(), start)?, notes })
    }
}

/// A table without arrows, with a left side in its first column and right sides in the others.
pub fn in_columns(blocks: &[&Block]) -> Option<Cell> {
    let is_plain =
        |cell: &Cell| split_arrow(&cell.text).is_none() && !cell.text.contains([':', '\n']);
    let rule = |row: &Vec<Cell>| {
        let (left, rights) =
            row.split_first().filter(|_| row.len() > 1 && row.iter().all(is_plain))?;
        let rights = rights.iter().map(|cell| cell.text.as_str()).filter(|text| !text.is_empty());
        Some(format!("{} -> {}", name(&left.text)?, rights.collect::<Vec<_>>().join(" | ")))
    };
    let body = table_body(blocks, &RULE_COLUMNS)?;
    let rules = body.iter().map(rule).collect::<Option<Vec<_>>>()?;
    let first = body.first()?.first().filter(|first| !GRAMMAR.names(&first.text))?;
    Some(first.with_text(rules.join("\n")))
}

fn spelled(notation: &Notation, production: ProductionId) -> Production {
    let grammar = notation.grammar();
    let right = grammar.right(production).iter().map(|&symbol| notation.name(symbol).to_owned());
    (notation.name(grammar.left(production)).to_owned(), right.collect())
}

/// The names in a right side. A word that is not made of known symbols stands for itself.
fn names(vocabulary: &Notation, right: &str, notes: &mut Notes) -> Vec<String> {
    if right == "#" && !vocabulary.owns("#") {
        return Vec::new();
    }
    let mut read = |text: &str| {
        let symbols = vocabulary.read_symbols(text, notes).ok()?;
        Some(symbols.iter().map(|&symbol| vocabulary.name(symbol).to_owned()).collect::<Vec<_>>())
    };
    let bare = right.strip_suffix([';', ',']).unwrap_or(right);
    read(right).or_else(|| read(bare)).unwrap_or_else(|| {
        let words = bare.split_whitespace().take(MOST_SYMBOLS + 1);
        words.flat_map(|word| read(word).unwrap_or(vec![excerpt(word)])).collect()
    })
}

fn assemble(
    notation: &Notation,
    productions: Vec<Production>,
    start: &str,
) -> Result<Notation, String> {
    let (given, style) = (notation.grammar(), notation.style());
    let options = Options::default().end_marker(given.name(given.end_marker()));
    let grammar = Grammar::from_names(productions, &options.start(start).augment(style.augment));
    let grammar = grammar.map_err(|_| {
        "The end marker can only close the one production of the start symbol.".to_owned()
    })?;
    Ok(Notation::new(grammar, style.clone()))
}

/// A grammar that only serves to know every symbol that a right side may hold.
fn vocabulary(notation: &Notation, written: &[(String, String)]) -> Result<Notation, String> {
    let given = notation.grammar();
    let is_terminal = |name: &&String| given.symbol(name).is_some_and(|id| id.terminal().is_some());
    if let Some(name) = written.iter().map(|rule| &rule.0).find(is_terminal) {
        return Err(format!("{name} is a terminal, so it cannot stand before an arrow."));
    }
    let lefts = written.iter().map(|rule| rule.0.as_str());
    let lefts: BTreeSet<_> = lefts.chain(given.nonterminals().map(|id| given.name(id))).collect();
    // The start marker comes first and the end marker last, as in a goal.
    let others = given
        .terminals()
        .filter(|&id| Some(id) != given.start_marker() || id == given.end_marker());
    let tokens = given.start_marker().into_iter().chain(others).map(|id| given.name(id).to_owned());
    let rules = lefts.into_iter().map(|left| (left.to_owned(), Vec::new()));
    assemble(notation, [(" ".to_owned(), tokens.collect())].into_iter().chain(rules).collect(), " ")
}
