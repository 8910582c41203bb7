//! The search for a difference between two grammars. It is bounded, for that cannot be decided.

use super::decide::{self, Decision, names};
use super::rules::Rules;
use super::samples::{self, Samples};
use super::sentences::{Alphabet, Packed, Sentences};
use super::{Parse, Yields};
use crate::LimitExceeded;
use crate::grammar::{Grammar, Options, Symbol, TerminalId};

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

impl Comparison {
    fn length(&self) -> usize {
        match self {
            Self::Agree { .. } => usize::MAX,
            Self::Lost(sentence) | Self::Gained(sentence) => sentence.len(),
        }
    }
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

    /// Whether the terminals with these names are a sentence. Fails if it is too long to parse.
    ///
    /// ```
    /// use reference_engine::{grammar::Grammar, language::Language};
    ///
    /// let language = Language::new(&Grammar::parse("S -> a S b | a b")?);
    /// assert!(language.contains(&["a", "b"])? && !language.contains(&["a", "c"])?);
    /// assert_eq!(language.shortest().unwrap(), ["a", "b"]);
    /// assert_eq!(language.shortest_outside()?, Some(Vec::new()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn contains(&self, string: &[impl AsRef<str>]) -> Result<bool, LimitExceeded> {
        let terminal = |name: &str| self.grammar.symbol(name)?.terminal().map(Symbol::from);
        let input: Option<Vec<_>> = string.iter().map(|name| terminal(name.as_ref())).collect();
        input.map_or(Ok(false), |input| Ok(Parse::new(&self.grammar, &input)?.accepts()))
    }

    /// A shortest sentence, or `None` if there is none of at most 10,000 terminals.
    pub fn shortest(&self) -> Option<Vec<String>> {
        let grammar = &self.grammar;
        Some(names(grammar, &Yields::new(grammar).shortest(grammar, &[grammar.start().into()])?))
    }

    /// The shortest string of the grammar's terminals that [`compare`](Self::compare) finds to be
    /// no sentence.
    pub fn shortest_outside(&self) -> Result<Option<Vec<String>>, LimitExceeded> {
        let grammar = &self.grammar;
        let start = grammar.name(grammar.start()).to_owned();
        let terminals = grammar.terminals().filter(|&terminal| terminal != grammar.end_marker());
        let rights = terminals.map(|id| vec![grammar.name(id).to_owned(), start.clone()]);
        let rules = rights.chain([Vec::new()]).map(|right| (start.clone(), right));
        let options = Options::default().end_marker(grammar.name(grammar.end_marker()));
        let everything = Grammar::from_names(rules, &options).expect("it has a rule and no marker");
        Ok(match Self::new(&everything).compare(grammar)? {
            Comparison::Lost(string) => Some(string),
            _ => None,
        })
    }

    /// Searches for a difference. Terminals are matched by name, and markers are ignored. Fails if
    /// none is found and the search was cut short.
    ///
    /// The answer is exact if both grammars are regular by their form, and a finite language is
    /// told from an infinite one. A difference is a shortest one if both are regular, or if it is
    /// within the length to which sentences are listed. To compare with a regex or an automaton,
    /// use [`Automaton::to_grammar`](crate::regular::Automaton::to_grammar).
    pub fn compare(&self, other: &Grammar) -> Result<Comparison, LimitExceeded> {
        let other = &Rules::new(other).without_markers().finish();
        let up_to = self.listed.len().saturating_sub(1);
        let decided = match decide::decide(&self.grammar, other) {
            Decision::Same => Comparison::Agree { up_to, longer: 0 },
            Decision::Lost(sentence) => Comparison::Lost(sentence),
            Decision::Gained(sentence) => Comparison::Gained(sentence),
            Decision::Open => return self.search(other),
        };
        // The search may still find a shorter sentence, and it counts what it compared.
        Ok(match (self.search(other), &decided) {
            (Ok(found @ Comparison::Agree { .. }), Comparison::Agree { .. }) => found,
            (Ok(found), _) if found.length() <= decided.length() => found,
            _ => decided,
        })
    }

    fn search(&self, other: &Grammar) -> Result<Comparison, LimitExceeded> {
        let own = &self.grammar;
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

/// The sentences by length, as far as the budget goes.
pub(super) fn list(grammar: &Grammar) -> Vec<Vec<Packed>> {
    let alphabet = Alphabet(grammar);
    let up_to = |longest| Sentences::new(grammar, alphabet, longest, LISTING_STEPS);
    let lengths: Vec<_> = (0..=LONGEST_LISTED.min(alphabet.capacity())).collect();
    let affordable = lengths.partition_point(|&longest| up_to(longest).count() > longest);
    up_to(affordable.saturating_sub(1)).collect()
}

pub(super) fn translate(
    sentence: &[TerminalId],
    from: &Grammar,
    to: &Grammar,
) -> Option<Vec<Symbol>> {
    let namesake = |&terminal| to.symbol(from.name(terminal))?.terminal().map(Symbol::from);
    sentence.iter().map(namesake).collect()
}

/// Parses many inputs on one budget.
#[derive(Default)]
pub(super) struct Parser {
    steps: usize,
}

impl Parser {
    pub(super) fn parse(
        &mut self,
        grammar: &Grammar,
        input: &[Symbol],
    ) -> Result<Parse, LimitExceeded> {
        if self.steps > MOST_PARSING_STEPS {
            return Err(LimitExceeded::new(MOST_PARSING_STEPS, "steps to parse sample sentences"));
        }
        let parse = Parse::new(grammar, input)?;
        self.steps += parse.steps();
        Ok(parse)
    }
}
