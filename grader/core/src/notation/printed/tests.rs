use reference_engine::grammar::{Grammar, Options};

use super::{Declared, read};
use crate::tests::Random;

fn rules(grammar: &Grammar) -> String {
    let rule = |id| {
        let right = grammar.right(id).iter().map(|&it| format!(" {}", grammar.name(it)));
        format!("{}:{}", grammar.name(grammar.left(id)), right.collect::<String>())
    };
    grammar.productions().map(rule).collect::<Vec<_>>().join(" | ")
}

/// Each text must give the rules, and no warning.
#[track_caller]
fn check(expected: &str, texts: &[&str]) {
    for text in texts {
        let printed =
            read(text, &Declared::default()).unwrap_or_else(|it| panic!("{text}: {it:?}"));
        assert_eq!(rules(&printed.grammar), expected, "{text}");
        assert!(printed.warnings.is_empty(), "{text}: {:?}", printed.warnings);
    }
}

#[test]
fn one_grammar_is_read_however_it_is_printed() {
    check(
        "S: a A | S: b | A: c S | A:",
        &[
            "1 | S ::= a A\n2 |   | b\n3 | A ::= c S\n4 | A ::= empty",
            "[1] S -> aA\n[2]   | b\n[3] A -> cS\n[4]   -> Epsilon",
            "R1: S -> aA|b\nR2: A -> cS|lambda",
            "Rule 1. S -> aA|b\nRule 2. A -> cS|∈",
            "(a) S -> aA|b\n(b) A -> cS|<epsilon>",
            "i. S -> aA|b\nii. A -> cS|є",
            "- S -> aA|b\n- A -> cS|(empty)",
            "① S -> aA|b\n② A -> cS|EPS",
            "S -> a A  (1)\nS -> b  (2)\nA -> c S  (3)\nA -> ε  (4)",
            "S->aA|b, A->cS|ε.",
            "S → aA | b; A → cS | λ",
            "P = {S -> aA, S -> b, A -> cS, A -> ε}",
            "S -> aA | b      A -> cS | ε",
            "S -> aA | b,\nA -> cS | ε.",
            "S = a A | b .\nA = c S | .",
            "S : a A\n  | b\n  ;\nA : c S\n  | /* empty */\n  ;",
            "S -> aA / b\nA -> cS / ε",
            "S -> aA or b\nA -> cS or ε",
            "$S \\to aA \\mid b$\n$A \\to cS \\mid \\varepsilon$",
            "\\begin{align*}\nS &\\rightarrow \\texttt{a} A \\\\\n &\\mid b \\\\ A &\\to c\\,S \\mid \\lambda\n\\end{align*}",
            "S $\\to$ a A $|$ b\nA $\\to$ c S $|$ $\\epsilon$",
        ],
    );
    check(
        "<s>: a <s> | <s>: b",
        &["< s > ::= a < s > | b", "\\langle s \\rangle ::= a \\langle s \\rangle \\mid b"],
    );
    check("S: a S | S: b", &["S -> aS/b"]);
    check("T: T -> T | T: int", &["T \\to T \\to T \\mid int"]);
}

#[test]
fn letters_without_blanks_are_split_where_that_is_certain() {
    check("S: S S + | S: S S * | S: a", &["S → SS + | SS * | a"]);
    check("S: A B | A: a A | A: a | B: b b B | B:", &["S -> AB\nA -> aA|a\nB -> bbB|ϵ"]);
    check("S: 0 0 S 1 | S: a b S | S: id", &["S -> 00S1 | abS | id"]);
    let fault = read("S -> b, A -> a\n\nS -> xaS", &Declared::default()).err().unwrap();
    assert!(fault.line == 3 && fault.cause.contains("one symbol or several"), "{fault:?}");
}

#[test]
fn what_loads_as_it_stands_keeps_its_reading() {
    for text in [
        "E -> lambda id . E | id | lambda",
        "T -> T -> T | int | ( T , T -> T )",
        "E -> E / T\nE -> T\nT -> id",
        "E -> E or T\nE -> T\nT -> id",
        "P -> D S\nD -> int id ;\nS -> id = id ;",
        "P -> begin S end .\nS -> a | a ; S",
        "S -> id [ E ] | { S }\nE -> ( | )",
        "E -> (+ E E) | (* E E) | n",
        "S ::= |- E -|\nE ::= E || a\n | |a\n",
        "V -> true | false | null | 'empty'",
        "S -> x ; S | e",
        "L -> empty | a L\nempty -> x",
        "%token empty\n// A -> b, C -> d\nL -> empty | a L",
        "S \\rightarrow a $",
        "D ->\n 0 | 1 |\n - | 2",
        "S -> a S | empty ;\nempty -> ε",
        "S -> a |\n %empty",
        "S -> A ; | .. | '.'\nA -> , | ;",
    ] {
        check(&rules(&Grammar::parse(text).unwrap()), &[text]);
    }
    let mut random = Random::new(0);
    for _ in 0..200 {
        let text = random.grammar(&[";", ".", "/", "empty", "e", ",", "->", "|"]);
        check(&rules(&Grammar::parse(&text).unwrap()), &[&text]);
    }
}

#[test]
fn a_second_reading_is_a_warning_that_the_remedy_ends() {
    for (text, line, symbol) in [
        ("E->E+T\nE->T\nT->id.", 3, "."),
        ("S -> A ;\nA -> a ;", 2, ";"),
        ("S -> A / b\nA -> a", 1, "/"),
        ("S -> A b\nA -> a A | null", 2, "null"),
        ("S -> a S b | e", 1, "e"),
        ("S -> a S b | ab", 1, "ab"),
        ("S -> E #\nE -> a", 1, "#"),
    ] {
        let printed = read(text, &Declared::default()).unwrap();
        assert_eq!(rules(&printed.grammar), rules(&Grammar::parse(text).unwrap()));
        let [warning] = &printed.warnings[..] else { panic!("{text}: {:?}", printed.warnings) };
        assert!(
            warning.line == line && warning.cause.contains(&format!("[\"{symbol}\"]")),
            "{warning:?}"
        );
        let (terminals, options) =
            (vec![symbol.to_owned()], Options::default().terminals([symbol]));
        let listed = read(text, &Declared { terminals, options, ..Declared::default() }).unwrap();
        assert!(listed.warnings.is_empty(), "{text}");
    }
    assert_eq!(read("S -> a\n*|→", &Declared::default()).unwrap().warnings[0].line, 2);
    for text in ["L -> id { , id }", "S -> if E S [ else S ]", "E -> T ( + | - ) T"] {
        let count =
            |ebnf| read(text, &Declared { ebnf, ..Declared::default() }).unwrap().warnings.len();
        assert_eq!([count(None), count(Some(false))], [1, 0], "{text}");
    }
}

#[test]
fn a_word_that_closes_the_goal_is_the_end_marker() {
    let marker = |text| {
        let grammar = read(text, &Declared::default()).unwrap().grammar;
        grammar.name(grammar.end_marker()).to_owned()
    };
    assert_eq!(marker("P -> L EOF\nL -> a"), "EOF");
    assert_eq!(marker("P -> L $$\nL -> a"), "$$");
    assert_eq!(marker("P -> L EOF | a\nL -> a"), "$");
}
