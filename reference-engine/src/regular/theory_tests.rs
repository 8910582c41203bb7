//! The structure of Thompson's automata, and comparing scanners.

use super::{Automaton, Departure, Scanner, Syntax, Thompson};

/// Moves such as `0a1` and `1-2`, for ε. The start is 0.
fn departure(regex: &str, moves: &str, finals: &[usize]) -> Option<Departure> {
    let mut nfa = Automaton::new(10);
    nfa.add_start(0);
    finals.iter().for_each(|&state| nfa.add_final(state));
    for step in moves.split(' ').map(str::as_bytes) {
        let on = (step[1] != b'-').then(|| char::from(step[1]).into());
        nfa.add_move(usize::from(step[0] - b'0'), on, usize::from(step[2] - b'0'));
    }
    Thompson::new(&Syntax::default().parse(regex).unwrap()).departure(&nfa).unwrap()
}

#[test]
fn each_books_variant_of_thompsons_construction_is_accepted() {
    // Hopcroft joins by ε, Sipser keeps several final states, and Appel branches on symbols.
    assert_eq!(departure("ab*", "0a1 1-2 2-3 3b4 4-3 4-5 2-5", &[5]), None);
    assert_eq!(departure("(a|b)*", "0-1 1-2 1-4 2a3 4b5 3-1 5-1", &[0, 3, 5]), None);
    assert_eq!(departure("a|b", "0-1 1a2 1b3 2-4 3-4", &[4]), None);
    assert_eq!(departure("a+", "0a1 1-2 2a3 3-2 3-4 1-4", &[4]), None);
    assert_eq!(departure("[ab]", "0-1 0-3 1b2 3a4 2-5 4-5", &[5]), None);
    assert_eq!(departure("[ab]", "0a1 0b1", &[1]), None);
}

#[test]
fn shortcuts_and_wrong_wiring_depart_from_it() {
    assert_eq!(departure("a*", "0a0", &[0]), Some(Departure::SharedTarget(0)));
    assert_eq!(departure("a|b", "0a1 0b2", &[1, 2]), Some(Departure::SharedSource(0)));
    let counted = Departure::SymbolMoves { expected: 2, found: 1 };
    assert_eq!(departure("a|b", "0a1 0b1", &[1]), Some(counted));
    assert_eq!(departure("a*", "0-1 1a2 2-1 2-3", &[3]), Some(Departure::Wiring));
}

#[test]
fn a_difference_between_scanners_blames_one_token() {
    let scanner = |rules: &[(&'static str, &str)]| {
        let patterns = rules.iter().map(|rule| Syntax::default().parse(rule.1).unwrap());
        let names: Vec<_> = rules.iter().map(|rule| rule.0).collect();
        (Scanner::new([""; 0], &patterns.collect::<Vec<_>>()), names)
    };
    let (keyword, name, number) = (("IF", "if"), ("ID", "[a-z]+"), ("NUM", "[0-9]+"));
    let (model, names) = scanner(&[keyword, name, number]);
    let blamed = |rules: &[_]| {
        let (other, other_names) = scanner(rules);
        let found = model.differences(&names, &other, &other_names).unwrap();
        found.iter().map(|it| format!("{} {}", it.name, it.text)).collect::<Vec<_>>().join(", ")
    };
    assert_eq!(blamed(&[("NUM", "[0-9]*"), keyword, ("ID", "[a-z]"), name]), "");
    assert_eq!(blamed(&[name, number]), "IF if");
    assert_eq!(blamed(&[keyword, ("ID", "[a-z0-9]+"), number]), "ID 0");
    assert_eq!(blamed(&[keyword, name, ("NUM", "[0-9]"), ("PLUS", "\\+")]), "PLUS +, NUM 00");
}
