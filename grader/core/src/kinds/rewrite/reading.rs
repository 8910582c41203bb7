//! Reads a student's grammar, with the exercise's terminals and nonterminals of their own.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use reference_engine::grammar::{Grammar, Options, ProductionId, Symbol};

use super::drafts::{Production, Rule, Version, versions};
use super::rules::{self, Line, name};
use crate::document::{Block, Cell};
use crate::kinds::prose::before_prose;
use crate::layout::fields::table_body;
use crate::lexicon::fields::{GRAMMAR, RULE_COLUMNS};
use crate::lexicon::signs::has_arrow;
use crate::notation::{Notation, Notes, excerpt, listed};

pub const ADVICE: &str = "No rule was found. Write one to a line, as in A -> a A | b.";
const MOST_PRODUCTIONS: usize = 500;
const MOST_SYMBOLS: usize = 5_000;
const MOST_BYTES: usize = 100_000;

/// The start symbol of a grammar that only serves to know symbols. No student can write it.
const UNWRITTEN: &str = " ";

/// A grammar as it was handed in. Its start symbol may be in doubt, and so may its drafts.
pub struct Rewritten {
    versions: Vec<Version>,
    /// The lines that are no rules.
    pub skipped: Vec<String>,
}

/// One reading, with one start symbol.
pub struct Rooted {
    pub rules: Rules,
    pub is_likely: bool,
    pub notes: Notes,
}

pub struct Rules {
    /// Those that the start symbol reaches.
    pub reached: Notation,
    /// All, if there are others.
    pub whole: Option<Notation>,
}

/// What a walk from one nonterminal meets.
#[derive(Default)]
struct Reach {
    /// The nonterminals that the answer has rules for.
    own: BTreeSet<String>,
    /// Those of the exercise that have none there, and so keep the rules that they had.
    inherited: Vec<String>,
    /// Other words without a rule, which count as terminals.
    strangers: Vec<String>,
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
        let lines = rules::read(given, text, MOST_PRODUCTIONS, &mut skipped, notes);
        if lines.iter().map(|line| line.rights.len()).sum::<usize>() > MOST_PRODUCTIONS {
            return too_many(MOST_PRODUCTIONS, "productions");
        }
        let inherited = given.grammar().nonterminals().map(|id| given.name(id));
        let vocabulary = vocabulary(given, lines.iter().map(|line| &*line.left).chain(inherited))?;
        let (mut rules, mut after_sentence) = (Vec::new(), false);
        for line in &lines {
            let productions = productions(&vocabulary, line, notes);
            let follows_prose = std::mem::replace(&mut after_sentence, productions.is_none());
            let follows_prose = follows_prose || line.follows_prose;
            match productions {
                Some(productions) => rules.push(Rule { productions, follows_prose }),
                None => skipped.push(line.text.clone()),
            }
        }
        if rules.is_empty() {
            return Err(ADVICE.to_owned());
        }
        let productions = rules.iter().flat_map(|rule| &rule.productions);
        if productions.map(|(_, right)| right.len()).sum::<usize>() > MOST_SYMBOLS {
            return too_many(MOST_SYMBOLS, "symbols");
        }
        if let Some(length) = copy_length(given, &rules) {
            notes
                .note("Took the first rules for a copy of the given grammar, and marked the rest.");
            rules.drain(..length);
        }
        Ok(Self { versions: versions(rules), skipped })
    }

    /// Each version with each start symbol that may be meant, the likeliest first. Never empty.
    pub fn readings(&self, given: &Notation) -> Result<Vec<Rooted>, String> {
        let readings = self.versions.iter().flat_map(|version| version.readings(given));
        let (readings, errors): (Vec<_>, Vec<_>) = readings.partition(Result::is_ok);
        if readings.is_empty() { errors } else { readings }.into_iter().collect()
    }
}

impl Version {
    /// The start symbol is the first rule's or the given one, whichever reaches more rules.
    fn readings(&self, given: &Notation) -> Vec<Result<Rooted, String>> {
        let (first, usual) = (self.productions[0].0.as_str(), given.name(given.grammar().start()));
        let is_used = |name: &str| {
            let mut others = self.productions.iter().filter(|(left, _)| left != name);
            others.any(|(_, right)| right.iter().any(|it| it == name))
        };
        let mut starts = vec![first, usual];
        if given.owns(first) || is_used(usual) || self.rules_of(usual).next().is_some() {
            starts.reverse();
        }
        let lefts = self.productions.iter().map(|(left, _)| left.as_str());
        starts.extend(lefts.filter(|left| !is_used(left)).take(1));
        let mut seen = BTreeSet::new();
        starts.retain(|start| seen.insert(*start));
        let mut reaches: Vec<_> = starts.iter().map(|&it| (it, self.reach(given, &[it]))).collect();
        reaches.retain(|(start, reach)| *start != UNWRITTEN && !reach.own.is_empty());
        // A rule that nothing uses may be the start, but more often a slip has cut it off.
        reaches.sort_by_key(|(start, reach)| {
            (![first, usual].contains(start), Reverse(reach.own.len()))
        });
        let (likeliest, most) = &reaches[0];
        let reading = |(start, reach): &(&str, Reach)| {
            let mut reading = self.reading(given, start, reach)?;
            reading.is_likely = start == likeliest;
            if reach.own != most.own || !reading.is_likely && ![first, usual].contains(start) {
                reading.notes.doubt(format!(
                    "Took {start} for the start symbol. With {likeliest} the answer would earn less."
                ));
            }
            Ok(reading)
        };
        reaches.iter().map(reading).collect()
    }

    fn rules_of(&self, name: &str) -> impl Iterator<Item = &Production> {
        self.productions.iter().filter(move |(left, _)| left == name)
    }

    fn reach(&self, given: &Notation, roots: &[&str]) -> Reach {
        let mut reach = Reach::default();
        let mut seen: BTreeSet<_> = roots.iter().map(|&root| root.to_owned()).collect();
        let mut pending = Vec::from_iter(seen.clone());
        while let Some(name) = pending.pop() {
            let mut rules: Vec<_> = self.rules_of(&name).cloned().collect();
            match given.grammar().symbol(&name) {
                _ if !rules.is_empty() => _ = reach.own.insert(name),
                Some(Symbol::Nonterminal(_)) => {
                    rules = given_rules(given, &name);
                    reach.inherited.push(name);
                }
                Some(Symbol::Terminal(_)) => {}
                None => reach.strangers.push(format!("`{name}`")),
            }
            let used = rules.into_iter().flat_map(|(_, right)| right);
            pending.extend(used.filter(|name| seen.insert(name.clone())));
        }
        reach
    }

    fn grammar(&self, given: &Notation, start: &str, reach: &Reach) -> Result<Notation, String> {
        let own = self.productions.iter().filter(|(left, _)| reach.own.contains(left)).cloned();
        let inherited = reach.inherited.iter().flat_map(|name| given_rules(given, name));
        assemble(given, own.chain(inherited).collect(), start)
    }

    fn reading(&self, given: &Notation, start: &str, reach: &Reach) -> Result<Rooted, String> {
        let (mut notes, mut whole) = (Notes::default(), None);
        let lefts = self.productions.iter().map(|(left, _)| left.as_str());
        if let Some(left) = lefts.clone().find(|&left| !reach.own.contains(left)) {
            notes.note(format!("{start} does not reach the rules of {left}."));
            let everything = self.reach(given, &Vec::from_iter(lefts.chain([start])));
            whole = self.grammar(given, start, &everything).ok();
        }
        if !self.restated.is_empty() {
            let names = listed(&Vec::from_iter(&self.restated), "and");
            notes.note(format!(
                "Marked the last rules for {names}, and took those before for drafts."
            ));
        }
        if !reach.inherited.is_empty() {
            notes.note(format!(
                "The answer has no rules for {}, so those of the given grammar were used.",
                listed(&reach.inherited, "and")
            ));
        }
        if !reach.strangers.is_empty() {
            notes.doubt(format!(
                "Neither a rule nor the question defines {}. A misspelt name counts as a new \
                 terminal.",
                listed(&reach.strangers[..reach.strangers.len().min(5)], "or")
            ));
        }
        let rules = Rules { reached: self.grammar(given, start, reach)?, whole };
        Ok(Rooted { rules, is_likely: true, notes })
    }
}

/// Those of a line, without remarks. `None` if the line is a sentence that opens with a rule.
fn productions(vocabulary: &Notation, line: &Line, notes: &mut Notes) -> Option<Vec<Production>> {
    let mut production = |right: &String| {
        let is_read = vocabulary.read_symbols(right, &mut Notes::default()).is_ok();
        let remarked = (!is_read).then(|| before_prose(vocabulary, right)).flatten();
        let remarked = remarked.filter(|it| !it.symbols.is_empty());
        let symbols = match remarked {
            Some(remarked) => remarked.is_set_off.then_some(remarked.symbols)?,
            None => right,
        };
        Some((line.left.clone(), names(vocabulary, symbols, notes)))
    };
    line.rights.iter().map(&mut production).collect()
}

/// How many rules at the start copy the given grammar, if its first rule then comes again.
fn copy_length(given: &Notation, rules: &[Rule]) -> Option<usize> {
    let copy: Vec<_> = given.grammar().productions().map(|id| spelled(given, id)).collect();
    let mut rest = &copy[..];
    for (length, rule) in rules.iter().enumerate() {
        if rest.is_empty() {
            return (rule.productions[0].0 == copy[0].0).then_some(length);
        }
        rest = rest.strip_prefix(&rule.productions[..])?;
    }
    None
}

fn given_rules(given: &Notation, name: &str) -> Vec<Production> {
    let left = given.grammar().symbol(name).and_then(Symbol::nonterminal);
    let alternatives = left.into_iter().flat_map(|left| given.grammar().alternatives(left));
    alternatives.map(|&id| spelled(given, id)).collect()
}

/// A table without arrows, with a left side in its first column and right sides in the others.
pub fn in_columns(blocks: &[&Block]) -> Option<Cell> {
    let is_plain = |cell: &Cell| !has_arrow(&cell.text) && !cell.text.contains([':', '\n']);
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
    let bare = right.strip_suffix([';', ',', '.']).unwrap_or(right);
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

/// A grammar that only serves to know the terminals of another.
pub fn of_terminals(notation: &Notation) -> Result<Notation, String> {
    vocabulary(notation, std::iter::empty())
}

/// The same with these nonterminals: every symbol that a right side may hold.
fn vocabulary<'n>(
    notation: &Notation,
    lefts: impl Iterator<Item = &'n str>,
) -> Result<Notation, String> {
    let given = notation.grammar();
    let lefts: BTreeSet<_> = lefts.filter(|&left| left != UNWRITTEN).collect();
    // The start marker comes first and the end marker last, as in a goal.
    let others = given
        .terminals()
        .filter(|&id| Some(id) != given.start_marker() || id == given.end_marker());
    let tokens = given.start_marker().into_iter().chain(others).map(|id| given.name(id).to_owned());
    let rules = lefts.into_iter().map(|left| (left.to_owned(), Vec::new()));
    assemble(
        notation,
        [(UNWRITTEN.to_owned(), tokens.collect())].into_iter().chain(rules).collect(),
        UNWRITTEN,
    )
}
