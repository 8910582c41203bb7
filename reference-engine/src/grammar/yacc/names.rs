//! From the symbols of a yacc file, with their quotes and aliases, to the names of a [`Draft`].

use std::collections::{HashMap, HashSet};

use super::tokens::Name;
use crate::grammar::draft::{Draft, DraftRule};
use crate::grammar::{Associativity, GrammarError, Options};

/// What a file says. Numbers beside names are lines.
#[derive(Default)]
pub(super) struct File {
    pub(super) rules: Vec<Rule>,
    pub(super) start: Option<(usize, String)>,
    pub(super) tokens: HashSet<Name>,
    /// What `%nterm` declares.
    pub(super) nonterminals: Vec<Name>,
    /// The token that each alias stands for.
    pub(super) aliases: HashMap<Name, Name>,
    /// The token with the number 0.
    pub(super) end: Option<Name>,
    pub(super) priorities: Vec<(Associativity, Vec<(usize, Name)>)>,
    /// `%no-default-prec`: only `%prec` gives a rule a priority.
    pub(super) only_prec: bool,
    pub(super) inner_actions: usize,
}

#[derive(Default)]
pub(super) struct Rule {
    pub(super) line: usize,
    pub(super) left: String,
    pub(super) right: Vec<(usize, Name)>,
    pub(super) priority_of: Option<Name>,
}

impl File {
    /// Drops the rules that use a declared nonterminal without rules, which would otherwise become
    /// a terminal. That may leave others without rules.
    pub(super) fn drop_ruleless(&mut self) {
        let left = |rule: &Rule| Name::Identifier(rule.left.clone());
        let mut ruleless: HashSet<_> = self.nonterminals.iter().cloned().collect();
        while !ruleless.is_empty() {
            self.rules.iter().for_each(|rule| _ = ruleless.remove(&left(rule)));
            let is_dead =
                |rule: &mut Rule| rule.right.iter().any(|used| ruleless.contains(&used.1));
            ruleless = self.rules.extract_if(.., is_dead).map(|rule| left(&rule)).collect();
        }
    }

    pub(super) fn draft(&self, options: &Options) -> Result<Draft, GrammarError> {
        let ranked = self.ranked()?;
        self.check_symbols(&ranked)?;
        let names = self.names(options);
        let name = |written: &Name| names[self.symbol(written)].clone();
        let rules = self.rules.iter().map(|rule| DraftRule {
            line: rule.line,
            left: rule.left.clone(),
            right: rule.right.iter().map(|(_, written)| name(written)).collect(),
            priority_of: (rule.priority_of.as_ref())
                .filter(|written| ranked.contains(self.symbol(written)))
                .map(name),
        });
        let priorities = self.priorities.iter().map(|(associativity, level)| {
            (*associativity, level.iter().map(|(_, written)| name(written)).collect())
        });
        Ok(Draft {
            rules: rules.collect(),
            priorities: priorities.collect(),
            start: self.start.clone().map(|(_, name)| name),
            ..Draft::default()
        })
    }

    fn symbol<'a>(&'a self, written: &'a Name) -> &'a Name {
        self.aliases.get(written).unwrap_or(written)
    }

    fn used(&self) -> impl Iterator<Item = &(usize, Name)> {
        self.rules.iter().flat_map(|rule| &rule.right)
    }

    /// The tokens that have a priority.
    fn ranked(&self) -> Result<HashSet<&Name>, GrammarError> {
        let mut ranked = HashSet::new();
        for (line, written) in self.priorities.iter().flat_map(|(_, level)| level) {
            if !ranked.insert(self.symbol(written)) {
                let cause = format!("`{}` already has a priority; declare it once", bare(written));
                return Err(GrammarError::new(*line, cause));
            }
        }
        Ok(ranked)
    }

    fn check_symbols(&self, ranked: &HashSet<&Name>) -> Result<(), GrammarError> {
        let is_token = |name: &Name| self.tokens.contains(name) || ranked.contains(name);
        let mut defined = HashSet::new();
        for Rule { line, left, .. } in &self.rules {
            if defined.insert(left.as_str()) && is_token(&Name::Identifier(left.clone())) {
                let cause = format!("`{left}` is declared as a token, so it cannot have a rule");
                return Err(GrammarError::new(*line, cause));
            }
        }
        match &self.start {
            _ if self.rules.is_empty() => {
                let cause = "the file has no rule; after `%%`, write one such as `s: 'a' s | ;`";
                return Err(GrammarError::new(1, cause));
            }
            Some((line, start)) if !defined.contains(start.as_str()) => {
                let cause = format!("the start symbol `{start}` has no rule");
                return Err(GrammarError::new(*line, cause));
            }
            _ => {}
        }
        defined.extend(["error", "YYEOF", "YYUNDEF"]);
        // A sketch with no `%token` at all leaves its terminals undeclared, as a textbook does.
        for (line, written) in self.used().filter(|_| !self.tokens.is_empty()) {
            if let Name::Identifier(name) = written
                && !defined.contains(name.as_str())
                && !is_token(written)
            {
                let cause = format!("`{name}` has no rule, and no `%token` declares it");
                return Err(GrammarError::new(*line, cause));
            }
        }
        Ok(())
    }

    /// A different name for each symbol.
    fn names(&self, options: &Options) -> HashMap<&Name, String> {
        let declared = self.priorities.iter().flat_map(|(_, level)| level);
        let written: Vec<_> = self.used().chain(declared).map(|(_, name)| name).collect();
        let identifiers = written.iter().filter_map(|name| match self.symbol(name) {
            Name::Identifier(name) => Some(name),
            _ => None,
        });
        let lefts = self.rules.iter().map(|rule| &rule.left);
        let mut taken: HashSet<_> = identifiers.chain(lefts).cloned().collect();
        taken.extend([options.end_marker.clone(), String::new()]);

        let mut names = HashMap::new();
        names.extend(self.own_end_marker(options).map(|end| (end, options.end_marker.clone())));
        for written in written {
            let symbol = self.symbol(written);
            names.entry(symbol).or_insert_with(|| match (written, symbol) {
                (Name::Identifier(name), _) => name.clone(),
                (Name::Text(alias), Name::Identifier(name)) if alias.contains(' ') => name.clone(),
                _ if taken.insert(bare(written)) => bare(written),
                (_, Name::Identifier(name)) => name.clone(),
                (Name::Character(_), _) => format!("'{}'", bare(written)),
                (Name::Text(_), _) => format!("\"{}\"", bare(written)),
            });
        }
        names
    }

    /// The token that stands for the end of the input, if it closes the start symbol's one rule
    /// and stands nowhere else.
    fn own_end_marker(&self, options: &Options) -> Option<&Name> {
        let start = options.start.as_ref().or(self.start.as_ref().map(|(_, name)| name))?;
        let mut own = self.rules.iter().filter(|rule| rule.left == *start);
        let last = self.symbol(&own.next()?.right.last()?.1);
        let uses = |name: &Name| self.used().filter(|used| self.symbol(&used.1) == name).count();
        let is_end = Some(last) == self.end.as_ref()
            || ["YYEOF", &options.end_marker].contains(&&*bare(last));
        let is_goal = own.next().is_none() && uses(&Name::Identifier(start.clone())) == 0;
        (is_end && is_goal && uses(last) == 1).then_some(last)
    }
}

/// A name without its quotes, and with no character that cannot be seen.
pub(super) fn bare(name: &Name) -> String {
    let (Name::Identifier(text) | Name::Character(text) | Name::Text(text)) = name;
    let visible = text.chars().map(|character| match character {
        ' ' => "␣".to_owned(),
        _ if character.is_control() => character.escape_debug().to_string(),
        _ => character.to_string(),
    });
    visible.collect()
}
