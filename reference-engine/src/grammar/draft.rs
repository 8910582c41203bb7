//! A grammar by names, as every notation reads it, and its way to typed ids.

use std::collections::{HashMap, HashSet};

use rustc_hash::FxHashMap;

use super::{
    Associativity, Grammar, GrammarError, Group, NonterminalId, Options, Priority, Production,
    ProductionId, Symbol, TerminalId,
};

/// Names that are the end marker when they close the start symbol's only production.
const END_MARKERS: [&str; 4] = ["$", "-|", "⊣", "$end"];
const START_MARKERS: [&str; 2] = ["|-", "⊢"];

#[derive(Clone, Debug, Default)]
pub(crate) struct Draft {
    pub(crate) rules: Vec<DraftRule>,
    /// Loosest first.
    pub(crate) priorities: Vec<(Associativity, Vec<String>)>,
    /// The start symbol that the text itself names.
    pub(crate) start: Option<String>,
    /// The left sides that stand for EBNF brackets.
    pub(crate) groups: HashMap<String, Group>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct DraftRule {
    pub(crate) line: usize,
    pub(crate) left: String,
    pub(crate) right: Vec<String>,
    /// The symbol after `%prec`.
    pub(crate) priority_of: Option<String>,
}

impl Draft {
    pub(crate) fn finish(self, options: &Options) -> Result<Grammar, GrammarError> {
        let Some(first) = self.rules.first() else {
            let cause = "the grammar has no rule; write one such as `S -> a S | b`";
            return Err(GrammarError::new(1, cause));
        };
        let start = options.start.as_ref().or(self.start.as_ref());
        let start = start.unwrap_or(&first.left);
        let own_goal = self.possible_goal(start);
        let end_marker = self.end_marker(own_goal, options)?;

        let mut by_name = FxHashMap::default();
        let mut nonterminal_names = Vec::new();
        for rule in &self.rules {
            by_name.entry(rule.left.clone()).or_insert_with(|| {
                nonterminal_names.push(rule.left.clone());
                Symbol::from(NonterminalId::new(nonterminal_names.len() - 1))
            });
        }
        let mut terminal_names = Vec::new();
        let used = self.rules.iter().flat_map(|rule| &rule.right);
        for name in used.filter(|name| **name != end_marker).chain([&end_marker]) {
            by_name.entry(name.clone()).or_insert_with(|| {
                terminal_names.push(name.clone());
                Symbol::from(TerminalId::new(terminal_names.len() - 1))
            });
        }
        let Some(&Symbol::Nonterminal(start_id)) = by_name.get(start) else {
            let cause = format!("the start symbol `{start}` has no rule");
            return Err(GrammarError::new(first.line, cause));
        };

        let added = NonterminalId::new(nonterminal_names.len());
        nonterminal_names.push(primed(start, |name| by_name.contains_key(name)));
        let mut productions =
            vec![Production { left: added, right: vec![start_id.into()], priority: None }];
        let declared = self.declared_priorities();
        for rule in &self.rules {
            productions.push(production(rule, &by_name, &declared)?);
        }
        let mut alternatives = vec![Vec::new(); nonterminal_names.len()];
        for (number, production) in productions.iter().enumerate() {
            alternatives[production.left.index()].push(ProductionId::new(number));
        }

        let goal = own_goal.filter(|&index| {
            let right = &self.rules[index].right;
            let is_primed = matches!(&right[..], [only] if *start == primed(only, |_| false));
            is_primed || right.last() == Some(&end_marker) || !options.augment
        });
        let start_marker = goal.and_then(|index| match &self.rules[index].right[..] {
            [opening, _, .., closing] if *closing == end_marker => {
                let is_marker = START_MARKERS.contains(&opening.as_str()) || opening == closing;
                by_name[opening].terminal().filter(|_| is_marker)
            }
            _ => None,
        });
        let priority = |name: &String| declared.get(name.as_str()).copied();
        Ok(Grammar {
            priorities: terminal_names.iter().map(priority).collect(),
            groups: nonterminal_names.iter().map(|name| self.groups.get(name).copied()).collect(),
            terminal_names,
            nonterminal_names,
            by_name,
            productions,
            alternatives,
            start: start_id,
            goal: ProductionId::new(goal.map_or(0, |index| index + 1)),
            start_marker,
        })
    }

    /// The start symbol's rule, if it has just one and stands on no right side.
    fn possible_goal(&self, start: &String) -> Option<usize> {
        let mut own = (0..self.rules.len()).filter(|&index| self.rules[index].left == *start);
        let is_used = self.rules.iter().any(|rule| rule.right.contains(start));
        own.next().filter(|_| own.next().is_none() && !is_used)
    }

    /// The marker that closes the grammar's own goal wins over the one in the options.
    fn end_marker(&self, goal: Option<usize>, options: &Options) -> Result<String, GrammarError> {
        let lefts: HashSet<_> = self.rules.iter().map(|rule| &rule.left).collect();
        let misplaced = |name: &String| {
            self.rules.iter().enumerate().find(|&(index, rule)| {
                let inner = match &rule.right[..] {
                    [first, inner @ .., last] if first == last && first == name => inner,
                    [inner @ .., last] if last == name => inner,
                    all => all,
                };
                let checked = if goal == Some(index) { inner } else { &rule.right };
                checked.contains(name) || rule.left == *name
            })
        };
        let closing = goal.and_then(|index| self.rules[index].right.last());
        if let Some(closing) = closing.filter(|name| !lefts.contains(name))
            && END_MARKERS.contains(&closing.as_str())
            && options.end_marker_may_yield()
            && misplaced(closing).is_none()
        {
            return Ok(closing.clone());
        }
        match misplaced(&options.end_marker) {
            None => Ok(options.end_marker.clone()),
            Some((_, rule)) => Err(GrammarError::new(
                rule.line,
                format!(
                    "`{}` is the end marker, so it can only close the start symbol's one \
                     production; if it is an ordinary symbol here, set `end_marker` to another",
                    options.end_marker
                ),
            )),
        }
    }

    fn declared_priorities(&self) -> HashMap<&str, Priority> {
        let mut declared = HashMap::new();
        for (level, &(associativity, ref names)) in self.priorities.iter().enumerate() {
            let priority = Priority { level, associativity };
            declared.extend(names.iter().map(|name| (name.as_str(), priority)));
        }
        declared
    }
}

impl Options {
    /// A course that chose a marker such as `#` may use `$` as an ordinary terminal.
    fn end_marker_may_yield(&self) -> bool {
        END_MARKERS.contains(&self.end_marker.as_str())
    }
}

fn production(
    rule: &DraftRule,
    by_name: &FxHashMap<String, Symbol>,
    declared: &HashMap<&str, Priority>,
) -> Result<Production, GrammarError> {
    let is_terminal = |name: &&String| by_name[*name].terminal().is_some();
    let priority = match &rule.priority_of {
        Some(name) => Some(*declared.get(name.as_str()).ok_or_else(|| {
            let cause = format!("`%prec {name}` needs `{name}` in a %left, %right or %nonassoc");
            GrammarError::new(rule.line, cause)
        })?),
        None => (rule.right.iter().rfind(is_terminal))
            .and_then(|name| declared.get(name.as_str()).copied()),
    };
    let left = by_name[&rule.left].nonterminal();
    Ok(Production {
        left: left.expect("left sides were named first"),
        right: rule.right.iter().map(|name| by_name[name]).collect(),
        priority,
    })
}

/// `name` with as many primes as make it free: `E'`, `E''`, `<expr'>`.
pub(crate) fn primed(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let (stem, closing) = match name.strip_suffix('>') {
        Some(stem) if name.starts_with('<') => (stem, ">"),
        _ => (name, ""),
    };
    let mut stem = format!("{stem}'");
    while is_taken(&format!("{stem}{closing}")) {
        stem.push('\'');
    }
    stem + closing
}
