use super::{Grammar, Options};

fn rules(grammar: &Grammar) -> String {
    let rule = |production| {
        let right = grammar.right(production).iter();
        let names: Vec<_> = right.map(|&symbol| grammar.name(symbol)).collect();
        let left = grammar.name(grammar.left(production));
        format!("{left}: {}", names.join(" "))
    };
    let rules: Vec<_> = grammar.productions().map(rule).collect();
    rules.join("; ")
}

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(rules(&Grammar::parse(text).unwrap()), expected);
}

#[track_caller]
fn check_error(text: &str, line: usize, cause: &str) {
    let error = Grammar::parse(text).unwrap_err();
    assert!(error.to_string().contains(cause), "{error}");
    assert_eq!(error.line(), line);
}

#[test]
fn alternatives_may_span_lines() {
    check("S → a\n  | b |\n c\nS ::= ε", "S: a; S: b; S: c; S: ");
    check("S ->\n | a\n | b", "S: a; S: b");
    check("1. S -> a A\n(2) A -> b |", "S: a A; A: b; A: ");
}

#[test]
fn glued_words_are_split() {
    check("E->E+T|T\nT->(E)|id", "E: E + T; E: T; T: ( E ); T: id");
    check("E -> TE’\nE' -> +TE' | λ\nT -> <id>", "E: T E'; E': + T E'; E': ; T: <id>");
    check("S -> aSb | ab", "S: a S b; S: a b");
    check("S -> 0S1 | 01", "S: 0 S 1; S: 0 1");
    check("S -> iEtSeS | a\nE -> b", "S: i E t S e S; S: a; E: b");
    check("S -> SS+ | S<=S | ()", "S: S S +; S: S <= S; S: ( )");
    check("S -> AB | c d\nA -> a\nB -> b", "S: A B; S: c d; A: a; B: b");
    check("L -> idL | ε", "L: id L; L: ");
    check("S -> AA | a | b\nA -> ab | name", "S: A A; S: a; S: b; A: a b; A: name");
    check("S -> \"else if\" S | a", "S: else if S; S: a");
}

#[test]
fn plain_words_between_blanks_are_whole() {
    check("S -> IF E THEN S | IDENT\nE -> INT", "S: IF E THEN S; S: IDENT; E: INT");
    check("e -> let e | t\nt -> true", "e: let e; e: t; t: true");
    check("S -> IF S ELSE | I F\nI -> i\nF -> f", "S: IF S ELSE; S: I F; I: i; F: f");
    check("<a b> -> < <a b> <= '|' || \"ε\"", "<a b>: < <a b> <= | || ε");
}

#[test]
fn an_uncertain_split_is_refused_until_terminals_settle_it() {
    check_error("S -> c\nS -> xaS", 2, "is `xa` in `xaS` one symbol or several");
    check_error("S -> aS | bc", 1, "is `bc` one symbol");
    check_error("S -> AA\nA -> ab | c", 2, "is `ab` one symbol");
    let options = Options::default().terminals(["xa"]);
    let grammar = Grammar::parse_with("S -> xaS | c", &options).unwrap();
    assert_eq!(rules(&grammar), "S: xa S; S: c");
}

#[test]
fn faults_name_their_line() {
    check_error("", 1, "no rule");
    check_error("S -> a\nb c", 2, "is no rule");
    check_error("S A -> a", 1, "one symbol before its arrow");
    check_error("S -> a\nS -> S $ S", 2, "is the end marker");
    check_error("S -> - S %prec NEG | a", 1, "needs `NEG`");
    check_error("%left +\n%right +\nS -> S + S", 2, "already has a priority");
}

#[test]
fn a_start_production_is_added_unless_the_grammar_shows_its_own() {
    let goal = |text, augment| {
        let grammar = Grammar::parse_with(text, &Options::default().augment(augment)).unwrap();
        grammar.goal().index()
    };
    assert_eq!(goal("P -> S\nS -> a", true), 0);
    assert_eq!(goal("P -> S\nS -> a", false), 1);
    assert_eq!(goal("E' -> E\nE -> a", true), 1);
    assert_eq!(goal("S -> E $\nE -> a", true), 1);
    assert_eq!(goal("S -> a S | b", false), 0);
}

#[test]
fn markers_may_stand_in_the_grammar() {
    let grammar = Grammar::parse("S ::= |- E -|\nE ::= E-E|-E | a").unwrap();
    assert_eq!(rules(&grammar), "S: |- E -|; E: E - E; E: - E; E: a");
    assert_eq!(grammar.name(grammar.end_marker()), "-|");
    assert_eq!(grammar.start_marker().map(|id| grammar.name(id)), Some("|-"));
}

#[test]
fn useless_symbols_are_found() {
    let grammar = Grammar::parse("S -> a | B\nB -> B b\nU -> c").unwrap();
    assert_eq!(grammar.reachable()[..3], [true, true, false]);
    assert_eq!(grammar.productive()[..3], [true, false, true]);
}

#[test]
fn ebnf_brackets_become_nonterminals() {
    let read = |text| Grammar::parse_with(text, &Options::default().ebnf(true));
    let check = |text, expected| assert_eq!(rules(&read(text).unwrap()), expected);
    let sum = "E: T E2; T: ( E ); T: id; E1: +; E1: -; E2: E1 T E2; E2: ";
    check("E -> T { ( + | - ) T }\nT -> '(' E ')' | id", sum);
    check("E->T{(+|-)T}\nT->(E)|id", sum);
    check("E -> T { ( +\n | - )\n T }\nT -> ( E ) | id", sum);
    check("S -> aS[bS|c]", "S: a S S1; S1: b S; S1: c; S1: ");
    check("<l> -> '[' [ <l1> ] ']'\n<l1> -> x", "<l>: [ <l2> ]; <l1>: x; <l2>: <l1>; <l2>: ");
    check("S -> IF S [ ELSE S ] | X", "S: IF S S1; S: X; S1: ELSE S; S1: ");

    let fault = |text| read(text).map(|_| ()).map_err(|error| (error.line(), error.to_string()));
    let unmatched =
        |bracket| format!("`{bracket}` has no partner; if it is a terminal, write `'{bracket}'`");
    assert_eq!(fault("S -> [ a\n b ]\nS -> { a\nS -> b"), Err((3, unmatched("{"))));
    assert_eq!(fault("S -> { a ]"), Err((1, unmatched("]"))));
    assert!(fault("S -> a [ ]").unwrap_err().1.contains("holds no symbol"));
    let deep = format!("S -> {} a {}", "[".repeat(51), "]".repeat(51));
    assert!(fault(&deep).unwrap_err().1.contains("more than 50 deep"));
}
