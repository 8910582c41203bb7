//! A regular or context-free language as a set of strings, and one string as it is written.
//!
//! A symbol is a character, as in the engine's automata. A terminal with a longer name has a private one.

use std::collections::BTreeMap;

use reference_engine::LimitExceeded;
use reference_engine::grammar::{Grammar, Symbol};
use reference_engine::language::{Comparison, Language};
use reference_engine::regular::{Automaton, CharSet, Syntax};

use super::language::{Source, source_key, written_source};
use crate::kinds::sentences::derives;
use crate::kinds::{Keys, Refusal, Setting};
use crate::lexicon::signs;
use crate::notation::{Notation, clean, excerpt};

/// From here on, characters stand for longer names.
const FIRST_NAME: char = '\u{f0000}';
/// The most names of symbols that are told apart in a string.
const MOST_NAMES: usize = 1_000;
/// A longer line is not searched for a string.
const MOST_LINE_BYTES: usize = 20_000;
const QUOTES: [char; 3] = ['`', '"', '\''];

pub enum Strings {
    Regular(Source, Automaton),
    ContextFree { notation: Notation, language: Box<Language>, terminals: BTreeMap<char, Symbol> },
}

impl Strings {
    /// The question's own language.
    pub fn of(setting: &Setting, syntax: &mut Syntax) -> Result<Self, Refusal> {
        if let Some((source, nfa)) = written_source(setting, syntax)? {
            return Ok(Self::Regular(source, nfa));
        }
        let cause = "this question needs a `grammar`, a `regex` or an `automaton`";
        let notation = setting.notation_with_ebnf().map_err(|_| setting.refuse("kind", cause))?;
        let grammar = notation.grammar();
        let tokens = grammar
            .terminals()
            .filter(|&it| it != grammar.end_marker() && Some(it) != grammar.start_marker());
        let terminals = tokens.map(|it| (syntax.symbol(grammar.name(it)), it.into())).collect();
        Ok(Self::ContextFree { language: Box::new(Language::new(grammar)), terminals, notation })
    }

    /// The language under `unlike`.
    pub fn other(keys: &Keys, syntax: &mut Syntax) -> Result<Self, Refusal> {
        keys.allow_only(&["regex", "automaton"])?;
        let lack = keys.refuse(source_key(keys)?, "`unlike` needs a `regex` or an `automaton`");
        written_source(keys, syntax)?.map(|(source, nfa)| Self::Regular(source, nfa)).ok_or(lack)
    }

    /// To follow "in".
    pub fn described(&self) -> String {
        match self {
            Self::Regular(Source::Regex(text, _), _) => format!("the language of `{text}`"),
            Self::Regular(source, _) => source.described(),
            Self::ContextFree { .. } => Source::Grammar.described(),
        }
    }

    pub fn alphabet(&self) -> CharSet {
        match self {
            Self::Regular(_, nfa) => nfa.alphabet(),
            Self::ContextFree { terminals, .. } => terminals.keys().copied().collect(),
        }
    }

    pub fn contains(&self, string: &str) -> Result<bool, LimitExceeded> {
        match self {
            Self::Regular(_, nfa) => Ok(nfa.accepts(string)),
            Self::ContextFree { notation, language, terminals } => {
                let name = |symbol| Some(notation.grammar().name(*terminals.get(&symbol)?));
                let names: Option<Vec<_>> = string.chars().map(name).collect();
                names.map_or(Ok(false), |names| language.contains(&names))
            }
        }
    }

    /// Says whether the string belongs and, for a grammar, why.
    pub fn reason(&self, string: &str, spelling: &Spelling) -> String {
        let (subject, verbs, why) = match self {
            Self::Regular(Source::Regex(text, _), _) => {
                (format!("`{}`", excerpt(text)), ["does not match", "matches"], None)
            }
            Self::Regular(..) => ("The automaton".to_owned(), ["rejects", "accepts"], None),
            Self::ContextFree { notation, terminals, .. } => {
                let input: Option<Vec<_>> =
                    string.chars().map(|it| terminals.get(&it).copied()).collect();
                let why =
                    input.and_then(|input| derives(notation, &input).ok()).map(|found| found.1);
                ("The grammar".to_owned(), ["does not derive", "derives"], why)
            }
        };
        let verb = verbs[usize::from(self.contains(string) == Ok(true))];
        let said =
            format!("{subject} {verb} {}. {}", spelling.quoted(string), why.unwrap_or_default());
        said.trim_end().to_owned()
    }

    pub fn shortest(&self, syntax: &Syntax) -> Result<Option<String>, LimitExceeded> {
        match self {
            Self::Regular(_, nfa) => nfa.shortest(),
            Self::ContextFree { language, .. } => {
                Ok(language.shortest().map(|it| encoded(&it, syntax)))
            }
        }
    }

    pub fn shortest_outside(&self, syntax: &Syntax) -> Result<Option<String>, LimitExceeded> {
        match self {
            Self::Regular(_, nfa) => nfa.shortest_outside(&nfa.alphabet()),
            Self::ContextFree { language, .. } => {
                Ok(language.shortest_outside()?.map(|it| encoded(&it, syntax)))
            }
        }
    }

    /// The shortest string found that is in just one of the two.
    pub fn difference(
        &self,
        other: &Self,
        syntax: &Syntax,
    ) -> Result<Option<String>, LimitExceeded> {
        if let (Self::Regular(_, one), Self::Regular(_, other)) = (self, other) {
            return one.difference(other);
        }
        Ok(match Language::new(&self.grammar(syntax)?).compare(&other.grammar(syntax)?)? {
            Comparison::Lost(names) | Comparison::Gained(names) => Some(encoded(&names, syntax)),
            _ => None,
        })
    }

    fn grammar(&self, syntax: &Syntax) -> Result<Grammar, LimitExceeded> {
        match self {
            Self::Regular(_, nfa) => nfa.to_grammar(syntax),
            Self::ContextFree { notation, .. } => Ok(notation.grammar().clone()),
        }
    }
}

fn encoded(names: &[String], syntax: &Syntax) -> String {
    let mut syntax = syntax.clone();
    names.iter().map(|name| syntax.symbol(name)).collect()
}

/// Reads and writes the strings over one alphabet.
pub struct Spelling {
    syntax: Syntax,
    alphabet: CharSet,
    /// The symbols that are not written as themselves, the longest name first.
    names: Vec<(String, char)>,
}

impl Spelling {
    pub fn new(syntax: Syntax, alphabet: CharSet) -> Self {
        let named = alphabet.shared(&(FIRST_NAME..=char::MAX).into());
        let blanks = " \t\r\n".chars().filter(|&blank| alphabet.contains(blank));
        let name = |symbol: char| (syntax.write_string(&symbol.to_string()), symbol);
        let mut names: Vec<_> = blanks.chain(named.chars().take(MOST_NAMES)).map(name).collect();
        names.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
        Self { syntax, alphabet, names }
    }

    pub fn write(&self, string: &str) -> String {
        self.syntax.write_string(string)
    }

    pub fn quoted(&self, string: &str) -> String {
        match string {
            "" => "the empty string".to_owned(),
            _ => format!("`{}`", excerpt(&self.write(string))),
        }
    }

    pub fn foreign(&self, string: &str) -> Option<char> {
        string.chars().find(|&symbol| !self.alphabet.contains(symbol))
    }

    /// The string that a text is, as it stands or without markup, quotes and an end marker.
    pub fn whole(&self, text: &str) -> Option<String> {
        let text = Some(text.trim()).filter(|text| (1..=MOST_LINE_BYTES).contains(&text.len()))?;
        let cleaned = clean(text);
        let bare = cleaned.trim_end_matches(['.', ',', ';', '$', ' ']).trim_matches(QUOTES);
        let is_own = |string: &String| !string.is_empty() && self.foreign(string).is_none();
        let own = [text, &cleaned, bare].into_iter().map(|text| self.symbols(text)).find(is_own);
        let is_empty =
            signs::is_epsilon(bare) || bare == self.write("") || signs::is_epsilon(&cleaned);
        own.or(is_empty.then(String::new))
    }

    /// The string in a sentence: the first that is quoted, or else the longest.
    pub fn within(&self, line: &str) -> Option<String> {
        if line.len() > MOST_LINE_BYTES {
            return None;
        }
        let quoted =
            ['`', '"', '$'].into_iter().flat_map(|mark| line.split(mark).skip(1).step_by(2));
        if let Some(string) = quoted.filter_map(|text| self.whole(text)).next() {
            return Some(string);
        }
        let line = clean(line);
        let (mut runs, mut run) = (Vec::new(), None::<String>);
        let mut has_word = false;
        for token in line.split_whitespace() {
            let string = self.whole(token);
            has_word |= string.is_none()
                && (is_word(token)
                    || !token.contains(char::is_alphanumeric) && token.contains(['=', '→', '⇒']));
            let is_closed = string.is_none()
                || token.ends_with(|last| ".,;".contains(last) && !self.alphabet.contains(last));
            if let Some(string) = string {
                *run.get_or_insert_default() += &string;
            }
            runs.extend(run.take_if(|_| is_closed));
        }
        runs.extend(run);
        // A lone `a` may be the article.
        runs.into_iter()
            .rev()
            .max_by_key(|run| (run != "a", run.chars().count()))
            .filter(|_| has_word)
    }

    /// A line that is no sentence, as a string with foreign symbols.
    pub fn misspelt(&self, text: &str) -> Option<String> {
        let is_string = text.len() <= MOST_LINE_BYTES
            && text.lines().count() == 1
            && text.split_whitespace().filter(|it| is_word(it)).count() < 2;
        is_string.then(|| self.symbols(&clean(text)))
    }

    fn symbols(&self, text: &str) -> String {
        let (mut string, mut rest) = (String::new(), text.trim_start());
        while let Some(first) = rest.chars().next() {
            let named =
                self.names.iter().find(|(name, _)| !name.is_empty() && rest.starts_with(name));
            let (length, symbol) =
                named.map_or((first.len_utf8(), first), |(name, symbol)| (name.len(), *symbol));
            string.push(symbol);
            rest = rest[length..].trim_start();
        }
        string
    }
}

fn is_word(token: &str) -> bool {
    token.chars().filter(|next| next.is_alphabetic()).count() > 1
}
