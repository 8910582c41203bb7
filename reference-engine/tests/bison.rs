//! Compares every LALR(1) and canonical LR(1) cell with Bison's XML report, on seeded random
//! grammars. It needs `bison` on the path: `cargo test -p reference-engine --test bison`.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use reference_engine::grammar::{Grammar, Options};
use reference_engine::lr::{Action, Method, Table};

const GRAMMARS: usize = 150;

#[test]
fn lalr_tables_agree() {
    compare_random(Method::Lalr, false);
}

#[test]
fn lalr_tables_agree_under_precedence() {
    compare_random(Method::Lalr, true);
}

#[test]
fn canonical_tables_agree() {
    compare_random(Method::Lr1, false);
}

#[test]
fn canonical_tables_agree_under_precedence() {
    compare_random(Method::Lr1, true);
}

fn compare_random(method: Method, with_precedence: bool) {
    let grammars = (0..).map(|seed| random_yacc(seed, with_precedence)).filter_map(|text| {
        let grammar = Grammar::parse_yacc(&text, &Options::default()).unwrap();
        // Bison drops useless rules, where a course keeps them.
        let (reachable, productive) = (grammar.reachable(), grammar.productive());
        let is_useful =
            grammar.nonterminals().all(|at| reachable[at.index()] && productive[at.index()]);
        is_useful.then_some((text, grammar))
    });
    let with_conflicts = grammars.take(GRAMMARS).filter(|(text, grammar)| {
        let table = Table::new(grammar, method).unwrap();
        compare(text, grammar, &table, &bison(text, method));
        table.conflicts().next().is_some()
    });
    let with_conflicts = with_conflicts.count();
    assert!((10..GRAMMARS - 10).contains(&with_conflicts), "the sample is one-sided");
}

/// Up to five nonterminals and four terminals, with ε-rules, cycles and inner actions.
fn random_yacc(seed: u64, with_precedence: bool) -> String {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut below = |bound: usize| random.next_u32() as usize % bound;
    let terminals = ["a", "b", "c", "d", "HIGH"];
    let mut text = format!("%token {}\n", terminals.join(" "));
    if with_precedence {
        let mut levels = [(); 4].map(|()| String::new());
        for terminal in terminals {
            levels[below(4)] += &format!(" {terminal}");
        }
        // The terminals of the first level stay without a priority.
        for level in levels[1..].iter().filter(|level| !level.is_empty()) {
            text += &format!("%{}{level}\n", ["left", "right", "nonassoc", "precedence"][below(4)]);
        }
    }
    text += "%%\n";
    let nonterminals = &["S", "A", "B", "C", "D"][..1 + below(5)];
    for left in nonterminals {
        for _ in 0..1 + below(4) {
            text += &format!("{left}:");
            for _ in 0..below(5) {
                text += " ";
                text += match below(20) {
                    0 => "{}",
                    1..=8 => nonterminals[below(nonterminals.len())],
                    _ => terminals[below(4)],
                };
            }
            if with_precedence && below(5) == 0 {
                text += &format!(" %prec {}", terminals[below(5)]);
            }
            text += " ;\n";
        }
    }
    text
}

/// A state as Bison reports it, by symbol.
#[derive(Default)]
struct Reported {
    targets: BTreeMap<String, usize>,
    /// With those that lost a conflict to Bison's default choice.
    reductions: BTreeMap<String, BTreeSet<usize>>,
    /// Made an error by `%nonassoc`, whatever else the cell holds.
    errors: BTreeSet<String>,
}

fn bison(text: &str, method: Method) -> Vec<Reported> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("grammar.y"), text).unwrap();
    let kind = if method == Method::Lr1 { "canonical-lr" } else { "lalr" };
    let output = Command::new("bison")
        .current_dir(&folder)
        .args(["-Wnone", "--xml=report.xml", &format!("-Dlr.type={kind}")])
        .args(["-Dlr.default-reduction=accepting", "-Dlr.keep-unreachable-state=true", "grammar.y"])
        .output()
        .expect("this test needs `bison` on the path");
    assert!(output.status.success(), "{text}{}", String::from_utf8_lossy(&output.stderr));

    // The report has one element a line, and its states in order.
    let mut states: Vec<Reported> = Vec::new();
    for line in std::fs::read_to_string(folder.path().join("report.xml")).unwrap().lines() {
        let value = |name: &str| line.split(&format!(" {name}=\"")).nth(1)?.split('"').next();
        let number = |name: &str| value(name).unwrap().parse::<usize>().unwrap();
        let symbol = || value("symbol").unwrap().replace("$end", "$");
        match (line.split_whitespace().next(), states.last_mut()) {
            (Some("<state"), _) => states.push(Reported::default()),
            (Some("<transition"), Some(state)) => {
                _ = state.targets.insert(symbol(), number("state"))
            }
            (Some("<error"), Some(state)) => _ = state.errors.insert(symbol()),
            (Some("<reduction"), Some(state)) if value("rule") != Some("accept") => {
                state.reductions.entry(symbol()).or_default().insert(number("rule"));
            }
            _ => {}
        }
    }
    states
}

/// Pairs the states by walking both tables from the start, and compares their rows. States that
/// precedence cuts off are only counted, since the report shows no way to them.
fn compare(text: &str, grammar: &Grammar, table: &Table, reported: &[Reported]) {
    // Bison shifts the end marker into one more state, where we accept.
    assert_eq!(table.automaton().states().len() + 1, reported.len(), "states of\n{text}");
    let mut paired = BTreeMap::new();
    let mut pending = vec![(table.automaton().start(), 0)];
    while let Some((state, number)) = pending.pop() {
        if let Some(known) = paired.insert(state, number) {
            assert_eq!(known, number, "one state is two of Bison's in\n{text}");
            continue;
        }
        let row = &reported[number];
        for terminal in grammar.terminals() {
            let name = grammar.name(terminal);
            let (mut shifts, mut reductions) = (false, BTreeSet::new());
            for action in table.actions(state, terminal) {
                match action {
                    Action::Reduce(production) => _ = reductions.insert(production.index()),
                    Action::Accept => shifts = true,
                    Action::Shift(target) => {
                        shifts = true;
                        pending.extend(row.targets.get(name).map(|&theirs| (target, theirs)));
                    }
                }
            }
            let reduced = row.reductions.get(name).filter(|_| !row.errors.contains(name));
            let expected = (row.targets.contains_key(name), reduced.cloned().unwrap_or_default());
            assert_eq!(
                (shifts, reductions),
                expected,
                "Bison's state {number} on {name} in\n{text}"
            );
        }
        for nonterminal in grammar.nonterminals() {
            let name = grammar.name(nonterminal);
            let (ours, theirs) = (table.goto(state, nonterminal), row.targets.get(name).copied());
            assert_eq!(
                ours.is_some(),
                theirs.is_some(),
                "Bison's state {number} on {name} in\n{text}"
            );
            pending.extend(ours.zip(theirs));
        }
    }
    let distinct: BTreeSet<_> = paired.values().collect();
    assert_eq!(distinct.len(), paired.len(), "two states are one of Bison's in\n{text}");
}
