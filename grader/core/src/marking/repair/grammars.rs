//! The edits of a grammar: a symbol changed, added or removed, an alternative removed, or one of
//! at most one symbol added.

use std::rc::Rc;

use reference_engine::grammar::{Grammar, NonterminalId, Options, ProductionId, Symbol};
use reference_engine::language::{Comparison, Language, NormalForm, Yields};

use super::Repair;
use super::bits::Bits;
use super::recogniser::{Chart, Item, Rule};
use super::search::{Sample, Search, Space, Verdict, short_strings};

/// A larger grammar is not searched: its edits alone would use up the steps.
const LARGEST: usize = 200;
/// The key's shortest sentences among the first samples. Those for each production are added.
const FIRST_SENTENCES: usize = 24;
/// Longer sentences are slow to try, so they become samples only when a comparison needs them.
const LONGEST_FIRST_SAMPLE: usize = 12;
/// An answer that derives so many of the shortest strings is taken to derive everything.
const STRINGS_FOR_EVERYTHING: usize = 400;

/// One alternative before and after an edit, by the names of its symbols and without markers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GrammarEdit {
    /// In the answer.
    pub left: NonterminalId,
    /// In the answer, or `None` for an alternative that the repair adds.
    pub production: Option<ProductionId>,
    /// `None` if this edit adds the alternative.
    pub before: Option<Vec<String>>,
    /// `None` if this edit removes it.
    pub after: Option<Vec<String>>,
}

/// Repairs a grammar. `language` is that of `key`, the model answer, which gives the key's size.
/// The repaired grammar has the language as far as [`Language::compare`] can tell, and passes
/// `is_allowed`.
pub fn grammar(
    key: &Grammar,
    language: &Language,
    answer: &Grammar,
    is_allowed: &dyn Fn(&Grammar) -> bool,
    is_fit: &dyn Fn(&Grammar) -> bool,
) -> Option<Repair<GrammarEdit, Grammar>> {
    let mut terminals = Vec::new();
    let model = Numbered::new(key, &mut terminals);
    let offered = terminals.len();
    let own = Numbered::new(answer, &mut terminals);
    let size = model.size().min(own.size());
    if own.size() > LARGEST {
        return None;
    }
    let strings = short_strings(offered, STRINGS_FOR_EVERYTHING);
    if strings.iter().take_while(|it| it.len() <= LONGEST_FIRST_SAMPLE).all(|it| own.derives(it)) {
        return None;
    }
    let space = Grammars { language, answer, is_allowed, own, terminals, offered };
    let mut draft: Rules = space.own.rules.iter().cloned().map(|it| Some(Rc::new(it))).collect();
    let found = Search::new(&space, space.samples(key, &model), is_fit).run(&draft, size)?;
    let mut edits = Vec::new();
    for edit in found.edits {
        let next = space.apply(&draft, edit);
        edits.extend(space.describe(&draft, &next, edit));
        draft = next;
    }
    Some(Repair { edits, repaired: found.answer })
}

/// A grammar without its markers, with the start symbol first among the nonterminals.
struct Numbered {
    nonterminals: Vec<NonterminalId>,
    rules: Vec<Rule>,
}

impl Numbered {
    /// Terminals are numbered by their place in `terminals`, to which the new ones are added.
    fn new(grammar: &Grammar, terminals: &mut Vec<String>) -> Self {
        let mut nonterminals: Vec<_> = grammar.nonterminals().collect();
        nonterminals.swap(0, grammar.start().index());
        // One swap is its own inverse.
        let number = |id: NonterminalId| nonterminals[id.index()].index();
        let mut item = |&symbol: &Symbol| match symbol {
            Symbol::Nonterminal(inner) => Item::Nonterminal(number(inner)),
            Symbol::Terminal(_) => {
                let known = terminals.iter().position(|name| name == grammar.name(symbol));
                Item::Terminal(known.unwrap_or_else(|| {
                    terminals.push(grammar.name(symbol).to_owned());
                    terminals.len() - 1
                }))
            }
        };
        let rule = |production| {
            let right = grammar.right(production).iter().filter(|&&it| !is_marker(grammar, it));
            Rule { left: number(grammar.left(production)), right: right.map(&mut item).collect() }
        };
        let rules = grammar.productions().map(rule).collect();
        Self { nonterminals, rules }
    }

    fn size(&self) -> usize {
        self.rules.iter().map(|rule| rule.right.len().max(1)).sum()
    }

    fn derives(&self, string: &[usize]) -> bool {
        Chart::new(self.rules.iter(), self.nonterminals.len(), string, &mut 0).accepts()
    }
}

fn is_marker(grammar: &Grammar, symbol: Symbol) -> bool {
    symbol
        .terminal()
        .is_some_and(|it| it == grammar.end_marker() || Some(it) == grammar.start_marker())
}

struct Grammars<'a> {
    language: &'a Language,
    answer: &'a Grammar,
    is_allowed: &'a dyn Fn(&Grammar) -> bool,
    own: Numbered,
    /// The key's, and then those that only the answer has.
    terminals: Vec<String>,
    /// How many the key has.
    offered: usize,
}

/// The answer's productions, with `None` for one that was removed, and then those that were added.
type Rules = Vec<Option<Rc<Rule>>>;

#[derive(Clone, Copy)]
enum Edit {
    Change { rule: usize, at: usize, item: Item },
    Add { rule: usize, at: usize, item: Item },
    Remove { rule: usize, at: usize },
    AddAlternative { left: usize, item: Option<Item> },
    RemoveAlternative { rule: usize },
}

impl Grammars<'_> {
    fn numbers(&self, names: &[impl AsRef<str>]) -> Option<Vec<usize>> {
        let number = |name: &str| self.terminals.iter().position(|known| known == name);
        names.iter().map(|name| number(name.as_ref())).collect()
    }

    /// Sentences of both grammars, and what is left of the key's without one token.
    fn samples(&self, key: &Grammar, model: &Numbered) -> Vec<Sample> {
        let shortest = self.language.sentences().take(FIRST_SENTENCES);
        let mut strings: Vec<_> = shortest.filter_map(|names| self.numbers(&names)).collect();
        for grammar in [key, self.answer] {
            let yields = Yields::new(grammar);
            for sentence in grammar.productions().filter_map(|id| yields.sentence_with(grammar, id))
            {
                let tokens = sentence.into_iter().filter(|&it| !is_marker(grammar, it.into()));
                strings
                    .extend(self.numbers(&tokens.map(|it| grammar.name(it)).collect::<Vec<_>>()));
            }
        }
        strings.retain(|string| string.len() <= LONGEST_FIRST_SAMPLE);
        for string in strings.clone() {
            strings.extend((0..string.len()).map(|at| [&string[..at], &string[at + 1..]].concat()));
        }
        strings.extend(short_strings(self.offered, FIRST_SENTENCES));
        strings.retain(|string| string.len() <= LONGEST_FIRST_SAMPLE);
        strings.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
        strings.dedup();
        strings
            .into_iter()
            .map(|string| Sample { belongs: model.derives(&string), string })
            .collect()
    }

    fn chart<'s>(&self, rules: &Rules, string: &'s [usize], steps: &mut usize) -> Chart<'s> {
        Chart::new(
            rules.iter().flatten().map(|rule| &**rule),
            self.own.nonterminals.len(),
            string,
            steps,
        )
    }

    fn name(&self, item: Item) -> String {
        match item {
            Item::Terminal(number) => self.terminals[number].clone(),
            Item::Nonterminal(number) => self.answer.name(self.own.nonterminals[number]).to_owned(),
        }
    }

    fn names(&self, rule: &Rule) -> Vec<String> {
        rule.right.iter().map(|&item| self.name(item)).collect()
    }

    /// `None` if a nonterminal is left without a rule, or the markers without their one production.
    fn build(&self, rules: &Rules) -> Option<Grammar> {
        let answer = self.answer;
        let mut rules: Vec<_> = rules.iter().flatten().collect();
        rules.sort_by_key(|rule| self.own.nonterminals[rule.left]);
        let production = |rule: &&Rc<Rule>| {
            let mut right = self.names(rule);
            if rule.left == 0 && answer.spells_end_marker() {
                right.splice(0..0, answer.start_marker().map(|it| answer.name(it).to_owned()));
                right.push(answer.name(answer.end_marker()).to_owned());
            }
            (self.name(Item::Nonterminal(rule.left)), right)
        };
        let options = Options::default()
            .start(answer.name(answer.start()))
            .end_marker(answer.name(answer.end_marker()))
            .augment(answer.is_augmented());
        let built = Grammar::from_names(rules.iter().map(production), &options).ok()?;
        let lost_its_rules =
            |id| answer.symbol(built.name(id)).and_then(Symbol::nonterminal).is_some();
        let is_whole = !built.terminals().any(lost_its_rules);
        is_whole.then_some(built)
    }

    fn describe(&self, before: &Rules, after: &Rules, edit: Edit) -> Option<GrammarEdit> {
        let number = match edit {
            Edit::AddAlternative { .. } => before.len(),
            Edit::Change { rule, .. }
            | Edit::Add { rule, .. }
            | Edit::Remove { rule, .. }
            | Edit::RemoveAlternative { rule } => rule,
        };
        let [before, after] = [before, after].map(|rules| rules.get(number)?.as_deref());
        Some(GrammarEdit {
            left: self.own.nonterminals[before.or(after)?.left],
            production: self.answer.productions().nth(number),
            before: before.map(|rule| self.names(rule)),
            after: after.map(|rule| self.names(rule)),
        })
    }
}

impl Space for Grammars<'_> {
    type Draft = Rules;
    type Edit = Edit;
    type Runnable = Rules;
    type Answer = Grammar;

    fn edits(&self, rules: &Rules) -> Vec<Edit> {
        let lefts = 0..self.own.nonterminals.len();
        let items =
            (0..self.offered).map(Item::Terminal).chain(lefts.clone().map(Item::Nonterminal));
        let kept =
            || (0..).zip(rules).filter_map(|(number, rule)| Some((number, &rule.as_ref()?.right)));
        let mut edits = Vec::new();
        for left in lefts {
            let rights = [None].into_iter().chain(items.clone().map(Some));
            edits.extend(rights.map(|item| Edit::AddAlternative { left, item }));
        }
        for (rule, right) in kept() {
            for (at, &old) in right.iter().enumerate() {
                let others = items.clone().filter(|&item| item != old);
                edits.extend(others.map(|item| Edit::Change { rule, at, item }));
            }
            for at in 0..=right.len() {
                edits.extend(items.clone().map(|item| Edit::Add { rule, at, item }));
            }
            edits.extend((0..right.len()).map(|at| Edit::Remove { rule, at }));
        }
        edits.extend(kept().map(|(rule, _)| Edit::RemoveAlternative { rule }));
        edits
    }

    fn apply(&self, rules: &Rules, edit: Edit) -> Rules {
        let mut rules = rules.clone();
        let mut alter = |rule: usize, change: &dyn Fn(&mut Vec<Item>)| {
            rules[rule].iter_mut().for_each(|rule| change(&mut Rc::make_mut(rule).right));
        };
        match edit {
            Edit::Change { rule, at, item } => alter(rule, &|right| right[at] = item),
            Edit::Add { rule, at, item } => alter(rule, &|right| right.insert(at, item)),
            Edit::Remove { rule, at } => alter(rule, &|right| _ = right.remove(at)),
            Edit::AddAlternative { left, item } => {
                rules.push(Some(Rc::new(Rule { left, right: item.into_iter().collect() })));
            }
            Edit::RemoveAlternative { rule } => rules[rule] = None,
        }
        rules
    }

    fn prepare(&self, rules: &Rules, steps: &mut usize) -> Option<Rules> {
        *steps += rules.len();
        Some(rules.clone())
    }

    fn accepts(&self, rules: &Rules, string: &[usize], steps: &mut usize) -> bool {
        self.chart(rules, string, steps).accepts()
    }

    /// A missing sentence needs an edit at a place that its parse gets to, and a wrong one an edit
    /// of a production that its parse completes.
    fn narrow(&self, rules: &Rules, sample: &Sample, edits: &mut Vec<Edit>, steps: &mut usize) {
        let mut chart = self.chart(rules, &sample.string, steps);
        let reached = |rule: &Option<Rc<Rule>>| rule.as_ref().map(|it| chart.reached(it));
        let reached: Vec<_> = rules.iter().map(reached).map(Option::unwrap_or_default).collect();
        let fits = |positions: Bits, item| match item {
            Some(Item::Terminal(terminal)) => chart.before(positions, terminal) != 0,
            _ => positions != 0,
        };
        edits.retain(|edit| match (*edit, sample.belongs) {
            (Edit::AddAlternative { left, item }, belongs) => {
                belongs && fits(chart.wanted(left), item)
            }
            (Edit::Change { rule, at, item } | Edit::Add { rule, at, item }, true) => {
                fits(reached[rule][at], Some(item))
            }
            (Edit::Remove { rule, at }, true) => fits(reached[rule][at], None),
            (Edit::RemoveAlternative { .. }, true) => false,
            (
                Edit::Change { rule, .. }
                | Edit::Add { rule, .. }
                | Edit::Remove { rule, .. }
                | Edit::RemoveAlternative { rule },
                false,
            ) => reached[rule].last() != Some(&0),
        });
    }

    fn is_tidy(&self, rules: &Rules) -> bool {
        // What is not allowed must not use up the few full comparisons.
        self.build(rules).is_some_and(|built| {
            NormalForm::NoUseless.violation(&built).is_none() && (self.is_allowed)(&built)
        })
    }

    fn compare(&self, rules: &Rules) -> Verdict<Grammar> {
        let Some(built) = self.build(rules) else { return Verdict::Unknown };
        let (names, belongs) = match self.language.compare(&built) {
            Ok(Comparison::Agree { .. }) => return Verdict::Right(built),
            Ok(Comparison::Lost(names)) => (names, true),
            Ok(Comparison::Gained(names)) => (names, false),
            _ => return Verdict::Unknown,
        };
        self.numbers(&names)
            .map_or(Verdict::Unknown, |string| Verdict::Wrong(Sample { string, belongs }))
    }
}
