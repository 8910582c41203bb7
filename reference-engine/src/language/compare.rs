//! Bounded searches for what cannot be decided: a difference between two grammars, and ambiguity.

use super::rules::Rules;
use super::samples::{self, Samples};
use super::sentences::{Alphabet, Packed, Sentences};
use super::{Parse, Tree};
use crate::LimitExceeded;
use crate::grammar::{Grammar, Symbol, TerminalId};

/// The steps for listing sentences. They set the length to which all are compared.
const LISTING_STEPS: usize = 60_000;
/// The other grammar may be far clumsier, and must still get as far.
const OTHER_LISTING_STEPS: usize = 50 * LISTING_STEPS;
const LONGEST_LISTED: usize = 40;
const MOST_PARSING_STEPS: usize = 5_000_000;

/// What a search for a difference between two languages found. Sentences are given by the names of
/// their terminals, without markers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Comparison {
    /// No difference was found. That is no proof that there is none.
    Agree {
        /// Every sentence of up to this many tokens was compared.
        up_to: usize,
        /// So were this many longer ones. With them, every production of each grammar was used.
        longer: usize,
    },
    /// The shortest sentence found that the other grammar does not derive.
    Lost(Vec<String>),
    /// The shortest sentence found that only the other grammar derives.
    Gained(Vec<String>),
}

/// The sentences of a grammar, worked out once to be compared with many others.
///
/// ```
/// use reference_engine::grammar::Grammar;
/// use reference_engine::language::{Comparison, Language};
///
/// let language = Language::new(&Grammar::parse("S -> S a | a")?);
/// let other = Grammar::parse("S -> a | a a")?;
/// assert_eq!(language.compare(&other)?, Comparison::Lost(vec!["a".to_owned(); 3]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Language {
    /// Without its markers.
    grammar: Grammar,
    /// By length.
    listed: Vec<Vec<Packed>>,
    samples: Samples,
}

impl Language {
    /// Lists all sentences up to the greatest length that a fixed budget of steps allows.
    pub fn new(grammar: &Grammar) -> Self {
        let grammar = Rules::new(grammar).without_markers().finish();
        let listed = list(&grammar);
        Self { samples: Samples::new(&grammar), grammar, listed }
    }

    /// The sentences that were listed, shortest first, by the names of their terminals.
    pub fn sentences(&self) -> impl Iterator<Item = Vec<String>> {
        self.listed.iter().enumerate().flat_map(move |(length, listed)| {
            let grammar = &self.grammar;
            listed.iter().map(move |&one| names(grammar, &Alphabet(grammar).unpack(one, length)))
        })
    }

    /// Searches for a difference. Terminals are matched by name, and markers are ignored. Fails if
    /// none is found and the search was cut short.
    pub fn compare(&self, other: &Grammar) -> Result<Comparison, LimitExceeded> {
        let (own, other) = (&self.grammar, &Rules::new(other).without_markers().finish());
        let up_to = self.listed.len().saturating_sub(1);
        let other_samples = Samples::new(other);
        let is_foreign = |sentence: &&Vec<TerminalId>| translate(sentence, other, own).is_none();
        let foreign = other_samples.sentences.iter().find(is_foreign);

        let mut compared = 0;
        let other_listed = Sentences::new(other, Alphabet(own), up_to, OTHER_LISTING_STEPS);
        for (length, (ours, theirs)) in self.listed.iter().zip(other_listed).enumerate() {
            let only_in = |one: &[Packed], another: &[Packed]| {
                let found = one.iter().find(|string| another.binary_search(string).is_err())?;
                Some(names(own, &Alphabet(own).unpack(*found, length)))
            };
            if *ours != theirs {
                let gained = || only_in(&theirs, ours).map(Comparison::Gained);
                if let Some(found) = only_in(ours, &theirs).map(Comparison::Lost).or_else(gained) {
                    return Ok(found);
                }
            }
            if let Some(sentence) = foreign.filter(|sentence| sentence.len() == length) {
                return Ok(Comparison::Gained(names(other, sentence)));
            }
            compared += 1;
        }

        let ours = self.samples.sentences.iter().map(|sentence| (sentence, true));
        let theirs = other_samples.sentences.iter().map(|sentence| (sentence, false));
        let mut longer: Vec<_> = ours.chain(theirs).filter(|(s, _)| s.len() >= compared).collect();
        longer.sort_by_key(|(sentence, _)| sentence.len());
        let mut parser = Parser::default();
        for &(sentence, is_ours) in &longer {
            let (from, to) = if is_ours { (own, other) } else { (other, own) };
            let parse = translate(sentence, from, to).map(|input| parser.parse(to, &input));
            if !parse.transpose()?.is_some_and(|parse| parse.accepts()) {
                let difference = if is_ours { Comparison::Lost } else { Comparison::Gained };
                return Ok(difference(names(from, sentence)));
            }
        }
        if compared <= up_to {
            return Err(LimitExceeded::new(OTHER_LISTING_STEPS, "steps to list the sentences"));
        }
        if !(self.samples.is_complete && other_samples.is_complete) {
            let unit = "tokens in the shortest sentence that uses a production";
            return Err(LimitExceeded::new(samples::LONGEST, unit));
        }
        Ok(Comparison::Agree { up_to, longer: longer.len() })
    }
}

/// Whether two grammars differ only in markers, unreachable rules, the names of nonterminals and
/// the order of productions. `true` proves that they have one language.
///
/// ```
/// use reference_engine::{grammar::Grammar, language::is_renaming};
///
/// assert!(is_renaming(&Grammar::parse("S -> a S | b")?, &Grammar::parse("X -> b | a X")?));
/// # Ok::<(), reference_engine::grammar::GrammarError>(())
/// ```
pub fn is_renaming(one: &Grammar, other: &Grammar) -> bool {
    Rules::new(one).without_markers().outline() == Rules::new(other).without_markers().outline()
}

/// As [`is_renaming`], but also for rules that add nothing and for nonterminals that only name one
/// string of symbols.
///
/// ```
/// use reference_engine::{grammar::Grammar, language::is_restatement};
///
/// let given = Grammar::parse("S -> S a | b")?;
/// assert!(is_restatement(&given, &Grammar::parse("X -> S\nS -> S A | b\nA -> a")?));
/// assert!(!is_restatement(&given, &Grammar::parse("S -> b A\nA -> a A | ε")?));
/// # Ok::<(), reference_engine::grammar::GrammarError>(())
/// ```
pub fn is_restatement(one: &Grammar, other: &Grammar) -> bool {
    let [one, other] = [one, other].map(|grammar| {
        let mut rules = Rules::new(grammar).without_markers();
        rules.simplify();
        rules
    });
    one.outline() == other.outline()
}

/// Two parse trees of one short sentence. `None` only means that a bounded search found none.
///
/// ```
/// use reference_engine::{grammar::Grammar, language::ambiguity};
///
/// let [one, other] = ambiguity(&Grammar::parse("E -> E + E | a")?).unwrap();
/// assert_eq!(one.frontier(), other.frontier());
/// assert_eq!(one.frontier().len(), 5);
/// # Ok::<(), reference_engine::grammar::GrammarError>(())
/// ```
pub fn ambiguity(grammar: &Grammar) -> Option<[Tree; 2]> {
    let search = |sentences: &mut dyn Iterator<Item = Vec<TerminalId>>| {
        let mut parser = Parser::default();
        let inputs = sentences.map(|tokens| tokens.into_iter().map(Symbol::from).collect());
        let parses = inputs.map_while(|input: Vec<_>| parser.parse(grammar, &input).ok());
        parses.filter_map(|parse| parse.trees(2).ok()).find_map(|trees| trees.try_into().ok())
    };
    let sampled: Option<[Tree; 2]> = search(&mut Samples::new(grammar).sentences.into_iter());
    let to_beat = sampled.as_ref().map_or(usize::MAX, |[tree, _]| tree.root().span().len());
    let mut shorter = (0..to_beat).zip(list(grammar)).flat_map(|(length, strings)| {
        strings.into_iter().map(move |string| Alphabet(grammar).unpack(string, length))
    });
    search(&mut shorter).or(sampled)
}

/// The sentences by length, as far as the budget goes.
fn list(grammar: &Grammar) -> Vec<Vec<Packed>> {
    let alphabet = Alphabet(grammar);
    let up_to = |longest| Sentences::new(grammar, alphabet, longest, LISTING_STEPS);
    let lengths: Vec<_> = (0..=LONGEST_LISTED.min(alphabet.capacity())).collect();
    let affordable = lengths.partition_point(|&longest| up_to(longest).count() > longest);
    up_to(affordable.saturating_sub(1)).collect()
}

fn names(grammar: &Grammar, sentence: &[TerminalId]) -> Vec<String> {
    sentence.iter().map(|&terminal| grammar.name(terminal).to_owned()).collect()
}

fn translate(sentence: &[TerminalId], from: &Grammar, to: &Grammar) -> Option<Vec<Symbol>> {
    let namesake = |&terminal| to.symbol(from.name(terminal))?.terminal().map(Symbol::from);
    sentence.iter().map(namesake).collect()
}

/// Parses many inputs on one budget.
#[derive(Default)]
struct Parser {
    steps: usize,
}

impl Parser {
    fn parse(&mut self, grammar: &Grammar, input: &[Symbol]) -> Result<Parse, LimitExceeded> {
        if self.steps > MOST_PARSING_STEPS {
            return Err(LimitExceeded::new(MOST_PARSING_STEPS, "steps to parse sample sentences"));
        }
        let parse = Parse::new(grammar, input)?;
        self.steps += parse.steps();
        Ok(parse)
    }
}
