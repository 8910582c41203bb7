//! A grammar as words, to edit and write out again.

use std::collections::{BTreeMap, BTreeSet};

use reference_engine::grammar::{
    Associativity, Grammar, Group, NonterminalId, Options, Priority, ProductionId, Symbol,
};

use super::dice::Dice;
use grader_core::lexicon::signs;
use grader_core::notation::{Notation, Style};

/// Terminals that may take each other's place. Those that answers use for something else, such as
/// `e`, `r` and `s`, are left out.
const FAMILIES: [&[&str]; 3] = [
    &["a", "b", "c", "d", "f", "h", "k", "m", "n", "p", "q", "t", "u", "v", "w", "x", "y", "z"],
    &["+", "-", "*", "/", "^", "!", "%", ":"],
    &["id", "num", "var", "val", "lit", "sym"],
];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Word {
    Terminal(String),
    Nonterminal(String),
    /// EBNF brackets, markers and `%prec`: written as they are, and never edited.
    Fixed(String),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rule {
    pub left: String,
    pub right: Vec<Word>,
}

#[derive(Clone, Debug, Default)]
pub struct Sketch {
    /// Those of the start symbol first.
    pub rules: Vec<Rule>,
    /// Whether the first rule is the goal, which must stay as it is.
    pub has_goal: bool,
    /// Each `%left` line, lowest first.
    priorities: Vec<(&'static str, Vec<Word>)>,
    is_ebnf: bool,
}

impl Word {
    pub fn name(&self) -> &str {
        let (Self::Terminal(name) | Self::Nonterminal(name) | Self::Fixed(name)) = self;
        name
    }

    pub fn is_operator(&self) -> bool {
        FAMILIES[1].contains(&self.name())
    }
}

impl Sketch {
    pub fn of(grammar: &Grammar) -> Self {
        let mut levels = BTreeMap::<usize, (&str, Vec<Word>)>::new();
        let mut declare = |priority: Priority, word: Word| {
            let keyword = match priority.associativity {
                Associativity::Left => "%left",
                Associativity::Right => "%right",
                Associativity::NonAssociative => "%nonassoc",
                _ => "%precedence",
            };
            let words = &mut levels.entry(priority.level).or_insert((keyword, Vec::new())).1;
            if !words.contains(&word) {
                words.push(word);
            }
        };
        for terminal in grammar.terminals() {
            let word = Word::Terminal(grammar.name(terminal).to_owned());
            grammar
                .priority(terminal)
                .into_iter()
                .for_each(|priority| declare(priority, word.clone()));
        }
        let mut written: Vec<_> =
            grammar.productions().filter(|&id| grammar.group(grammar.left(id)).is_none()).collect();
        written.sort_by_key(|&id| grammar.left(id) != grammar.start());
        let rule = |id: ProductionId| {
            let mut right = words(grammar, grammar.right(id));
            let last = grammar.right(id).iter().rev().find_map(|symbol| symbol.terminal());
            let implied = last.and_then(|terminal| grammar.priority(terminal));
            if let Some(own) = grammar.production_priority(id).filter(|&own| Some(own) != implied) {
                let name = Word::Fixed(format!("PREC{}", own.level));
                declare(own, name.clone());
                right.extend([Word::Fixed("%prec".into()), name]);
            }
            Rule { left: grammar.name(grammar.left(id)).to_owned(), right }
        };
        Self {
            rules: written.into_iter().map(rule).collect(),
            has_goal: !grammar.is_augmented(),
            priorities: levels.into_values().collect(),
            is_ebnf: grammar.nonterminals().any(|left| grammar.group(left).is_some()),
        }
    }

    /// The grammar as an exercise would read its text, unless an edit has broken it.
    pub fn notation(&self, style: &Style) -> Option<Notation> {
        let options = Options::default().end_marker(&style.end_marker).epsilon(&style.epsilon);
        let options = options.augment(style.augment).ebnf(self.is_ebnf);
        let grammar = Grammar::parse_with(&self.text(style), &options).ok()?;
        (grammar.is_augmented() != self.has_goal).then(|| Notation::new(grammar, style.clone()))
    }

    /// The operators that have no priority, in a grammar that declares some.
    pub fn undeclared(&self) -> usize {
        let is_declared = |word: &Word| self.priorities.iter().any(|line| line.1.contains(word));
        let operators = self.words().filter(|word| word.is_operator() && !is_declared(word));
        if self.priorities.is_empty() { 0 } else { operators.count() }
    }

    pub fn is_ebnf(&self) -> bool {
        self.is_ebnf
    }

    pub fn text(&self, style: &Style) -> String {
        let written = |words: &mut dyn Iterator<Item = &Word>| {
            let words: Vec<_> = words.map(|word| self.spelled(word)).collect();
            if words.is_empty() { style.epsilon.clone() } else { words.join(" ") }
        };
        let mut text = String::new();
        let is_used = |word: &&Word| self.words().any(|used| used == *word);
        for (keyword, words) in
            self.priorities.iter().filter(|line| line.1.iter().any(|word| is_used(&word)))
        {
            text += &format!("{keyword} {}\n", written(&mut words.iter().filter(is_used)));
        }
        for left in self.nonterminals() {
            let rights = self.alternatives(left).map(|right| written(&mut right.iter()));
            text +=
                &format!("{left} {} {}\n", style.arrow(), rights.collect::<Vec<_>>().join(" | "));
        }
        text
    }

    /// What is left of the grammar without the names of its terminals and the order of its rules.
    pub fn shape(&self) -> String {
        let nonterminals = self.nonterminals();
        let index = |name: &str| nonterminals.iter().position(|known| *known == name);
        let outline = |rule: &Rule| {
            let right = rule.right.iter().map(|word| index(word.name()));
            (index(&rule.left), right.collect::<Vec<_>>())
        };
        let mut rules: Vec<_> = self.rules.iter().collect();
        rules.sort_by_key(|rule| outline(rule));
        let mut numbers = BTreeMap::new();
        let mut shape = String::new();
        for rule in rules {
            let right = rule.right.iter().map(|word| {
                let next = numbers.len();
                *numbers.entry(word).or_insert(next)
            });
            shape += &format!("{:?}{:?}", outline(rule), right.collect::<Vec<_>>());
        }
        shape
    }

    /// In the order of their first rules.
    pub fn nonterminals(&self) -> Vec<&str> {
        let mut seen = BTreeSet::new();
        self.rules.iter().map(|rule| rule.left.as_str()).filter(|left| seen.insert(*left)).collect()
    }

    pub fn terminals(&self) -> BTreeSet<&str> {
        self.words().filter(|word| matches!(word, Word::Terminal(_))).map(Word::name).collect()
    }

    pub fn words(&self) -> impl Iterator<Item = &Word> {
        self.rules.iter().flat_map(|rule| &rule.right)
    }

    pub fn alternatives<'s>(&'s self, left: &'s str) -> impl Iterator<Item = &'s [Word]> {
        self.rules.iter().filter(move |rule| rule.left == left).map(|rule| &rule.right[..])
    }

    /// A terminal like this one that the grammar does not have.
    pub fn fresh_terminal(&self, like: &str, dice: &mut Dice) -> Option<String> {
        let is_free = |name: &&&str| self.words().all(|word| word.name() != **name);
        dice.pick(family(like)?.iter().filter(is_free)).map(|name| name.to_string())
    }

    /// Gives the terminals other names of their own family, and says which.
    pub fn rename(&mut self, dice: &mut Dice) -> BTreeMap<String, String> {
        let mut names = BTreeMap::new();
        let is_terminal = |name: &str| {
            self.words().all(|word| word.name() != name || matches!(word, Word::Terminal(_)))
        };
        for members in FAMILIES {
            let mut free: Vec<_> = members.iter().filter(|name| is_terminal(name)).collect();
            dice.shuffle(&mut free);
            let mut own: Vec<_> =
                self.terminals().into_iter().filter(|name| family(name) == Some(members)).collect();
            // If names run out, those that are left over are not among the new ones.
            own.sort_by_key(|name| !members.contains(name));
            names.extend(
                own.into_iter().zip(free).map(|(old, new)| (old.to_owned(), new.to_string())),
            );
        }
        let declared = self.priorities.iter_mut().flat_map(|line| &mut line.1);
        for word in declared {
            if let Word::Terminal(name) = word
                && !names.contains_key(name)
                && family(name).is_some()
            {
                // Its operator is gone, and the name may now be another's.
                name.clear();
            }
        }
        let declared = self.priorities.iter_mut().flat_map(|line| &mut line.1);
        for word in self.rules.iter_mut().flat_map(|rule| &mut rule.right).chain(declared) {
            if let Word::Terminal(name) = word
                && let Some(new) = names.get(name)
            {
                name.clone_from(new);
            }
        }
        names
    }

    fn spelled(&self, word: &Word) -> String {
        let Word::Terminal(name) = word else { return word.name().to_owned() };
        let is_word =
            name.chars().all(|next| next.is_lowercase() || next.is_ascii_digit() || next == '_');
        let is_sign = word.is_operator() || [",", ";", "="].contains(&name.as_str());
        let is_bracket = ["(", ")", "[", "]", "{", "}"].contains(&name.as_str());
        match is_word && (name == "e" || !signs::is_epsilon(name))
            || is_sign
            || is_bracket && !self.is_ebnf
        {
            true => name.clone(),
            false if name.contains('\'') => format!("\"{name}\""),
            false => format!("'{name}'"),
        }
    }
}

fn family(terminal: &str) -> Option<&'static [&'static str]> {
    let is_letter =
        terminal.len() == 1 && terminal.starts_with(|only: char| only.is_ascii_lowercase());
    let own = FAMILIES.into_iter().find(|members| members.contains(&terminal));
    own.or(is_letter.then_some(FAMILIES[0]))
}

fn words(grammar: &Grammar, symbols: &[Symbol]) -> Vec<Word> {
    let markers = [Some(grammar.end_marker()), grammar.start_marker()];
    let word = |&symbol: &Symbol| {
        let name = grammar.name(symbol).to_owned();
        match symbol {
            Symbol::Terminal(id) if markers.contains(&Some(id)) => vec![Word::Fixed(name)],
            Symbol::Terminal(_) => vec![Word::Terminal(name)],
            Symbol::Nonterminal(id) => match grammar.group(id) {
                Some(group) => bracketed(grammar, id, group),
                None => vec![Word::Nonterminal(name)],
            },
        }
    };
    symbols.iter().flat_map(word).collect()
}

/// The EBNF brackets that a nonterminal was made for.
fn bracketed(grammar: &Grammar, made: NonterminalId, group: Group) -> Vec<Word> {
    let fixed = |sign: &str| vec![Word::Fixed(sign.to_owned())];
    let [opening, closing] = match group {
        Group::Repetition => ["{", "}"],
        Group::Option => ["[", "]"],
        _ => ["(", ")"],
    };
    let rights = grammar.alternatives(made).iter().map(|&id| grammar.right(id));
    let inner: Vec<_> = (rights.filter(|right| group == Group::Choice || !right.is_empty()))
        .map(|right| words(grammar, right.strip_suffix(&[made.into()]).unwrap_or(right)))
        .collect();
    [fixed(opening), inner.join(&fixed("|")[..]), fixed(closing)].concat()
}
