use std::collections::BTreeSet;

use super::{Fact, Sets};
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalSet};
use crate::testing::{grammar, random_grammar};

const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
const FACTORED: &str = "E -> T X\nX -> + T X | ε\nT -> F Y\nY -> * F Y | ε\nF -> ( E ) | id";

#[track_caller]
fn check(text: &str, set: fn(&Sets, NonterminalId) -> &TerminalSet, expected: &[&str]) {
    let grammar = grammar(text);
    let sets = Sets::new(&grammar);
    let row = |nonterminal| {
        let members = set(&sets, nonterminal).iter();
        let names: Vec<_> = members.map(|member| grammar.name(member)).collect();
        names.join(" ")
    };
    assert_eq!(grammar.nonterminals().map(row).collect::<Vec<_>>(), expected);
}

#[test]
fn sets_of_the_expression_grammars() {
    check(FACTORED, Sets::first, &["( id", "+", "( id", "*", "( id"]);
    check(FACTORED, Sets::follow, &[") $", ") $", "+ ) $", "+ ) $", "+ * ) $"]);
    check(EXPRESSIONS, Sets::leading, &["+ * ( id", "* ( id", "( id"]);
    check(EXPRESSIONS, Sets::trailing, &["+ * ) id", "* ) id", ") id"]);
}

#[test]
fn follow_looks_past_a_nullable_symbol() {
    check("S -> A B c\nA -> a\nB -> b | ε", Sets::follow, &["$", "c b", "c"]);
}

#[test]
fn unreachable_productions_count_only_on_request() {
    let grammar = grammar("S -> A a\nA -> ε\nU -> A b");
    let inner = grammar.nonterminals().nth(1).unwrap();
    assert_eq!(Sets::new(&grammar).follow(inner).iter().count(), 2);
    assert_eq!(Sets::without_unreachable(&grammar).follow(inner).iter().count(), 1);
}

fn all_facts(grammar: &Grammar) -> Vec<Fact> {
    let mut facts: Vec<_> = grammar.nonterminals().map(Fact::Nullable).collect();
    for terminal in grammar.terminals() {
        facts.extend(grammar.productions().map(|id| Fact::Predict(id, terminal)));
        for make in [Fact::First, Fact::Follow, Fact::Leading, Fact::Trailing] {
            facts.extend(grammar.nonterminals().map(|id| make(id, terminal)));
        }
    }
    facts
}

#[test]
fn the_bitsets_are_the_least_solution_of_the_rules() {
    for seed in 0..300 {
        let grammar = random_grammar(seed);
        let facts = all_facts(&grammar);
        let mut derived = BTreeSet::new();
        while let Some(&fact) = facts.iter().find(|fact| {
            let fires = |premises: &[Fact]| premises.iter().all(|fact| derived.contains(fact));
            !derived.contains(*fact)
                && (fact.inferences(&grammar).iter()).any(|inference| fires(&inference.premises))
        }) {
            derived.insert(fact);
        }
        let sets = Sets::new(&grammar);
        for fact in facts {
            assert_eq!(sets.holds(fact), derived.contains(&fact), "{seed}: {fact:?}");
        }
    }
}

fn is_step(grammar: &Grammar, sets: &Sets, from: &[Symbol], to: &[Symbol]) -> bool {
    (0..from.len()).any(|at| {
        let alternatives = from[at].nonterminal().map(|id| grammar.alternatives(id));
        let expands = (alternatives.unwrap_or_default().iter())
            .any(|&id| [&from[..at], grammar.right(id), &from[at + 1..]].concat() == to);
        let erases = (at + 1..=from.len()).any(|end| {
            sets.all_nullable(&from[at..end]) && [&from[..at], &from[end..]].concat() == to
        });
        expands || erases
    })
}

#[test]
fn every_witness_is_a_derivation_that_shows_its_fact() {
    for seed in 0..300 {
        let grammar = random_grammar(seed);
        let sets = Sets::new(&grammar);
        for fact in all_facts(&grammar) {
            let forms = sets.witness(&grammar, fact);
            assert_eq!(!forms.is_empty(), sets.holds(fact), "{seed}: {fact:?}");
            let Some(last) = forms.last() else { continue };
            assert!(forms.windows(2).all(|pair| is_step(&grammar, &sets, &pair[0], &pair[1])));
            let closed = [&last[..], &[grammar.end_marker().into()]].concat();
            let follows =
                |id: NonterminalId, next| closed.windows(2).any(|pair| pair == [id.into(), next]);
            let mut terminals = last.iter().filter_map(|symbol| symbol.terminal());
            let (root, shown) = match fact {
                Fact::Nullable(id) => (Some(id), last.is_empty()),
                Fact::First(id, terminal) => (Some(id), last[0] == terminal.into()),
                Fact::Follow(id, terminal) => (None, follows(id, terminal.into())),
                Fact::Predict(id, terminal) => {
                    let next = terminal.into();
                    (None, last[0] == next || follows(grammar.left(id), next))
                }
                Fact::Leading(id, terminal) => (Some(id), terminals.next() == Some(terminal)),
                Fact::Trailing(id, terminal) => (Some(id), terminals.next_back() == Some(terminal)),
            };
            assert!(shown && root.is_none_or(|id| forms[0] == [id.into()]), "{seed}: {fact:?}");
        }
    }
}
