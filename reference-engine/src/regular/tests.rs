use std::collections::BTreeSet;

use super::regex::{Node, Repeat};
use super::{Automaton, Dot, NotRegular, Regex, RegexError, ScanError, Scanner, Syntax};
use crate::grammar::{Grammar, Symbol};
use crate::testing::{Random, grammar, random_grammar};

fn nfa(text: &str) -> Automaton {
    Automaton::from_regex(&Syntax::default().parse(text).unwrap())
}

fn dialects() -> [Syntax; 3] {
    let book = Syntax::default().optional_brackets(true).dot(Dot::Concatenation);
    [Syntax::default(), Syntax::default().plus_is_union(true), book]
}

fn random_regex(random: &mut Random, depth: usize) -> String {
    let choice = if depth == 0 { 7 } else { random.below(8) };
    let mut part = || random_regex(random, depth - 1);
    match choice {
        0..=2 => format!("{}{}", part(), part()),
        3 | 4 => format!("({}|{})", part(), part()),
        5 | 6 => format!("({}){}", part(), ["*", "+", "?"][random.below(3)]),
        _ => ["a", "b", "a", "b", "c", "ε", "[a-c]", "[^a]", "∅"][random.below(9)].to_owned(),
    }
}

/// The naive matcher: where a match that starts at one of these places can end.
fn ends(regex: &Regex, text: &[u8], starts: BTreeSet<usize>) -> BTreeSet<usize> {
    match regex.node() {
        Node::Set(set) => {
            let fits = |&at: &usize| text.get(at).is_some_and(|&byte| set.contains(byte.into()));
            starts.into_iter().filter(fits).map(|at| at + 1).collect()
        }
        Node::Sequence(parts) => parts.iter().fold(starts, |at, part| ends(part, text, at)),
        Node::Union(parts) => {
            parts.iter().flat_map(|part| ends(part, text, starts.clone())).collect()
        }
        Node::Repeat(body, repeat) => {
            let mut found = ends(body, text, starts.clone());
            loop {
                if *repeat == Repeat::Optional {
                    break;
                }
                let more = ends(body, text, found.clone());
                if more.is_subset(&found) {
                    break;
                }
                found.extend(more);
            }
            found.extend(starts.into_iter().filter(|_| *repeat != Repeat::Plus));
            found
        }
    }
}

fn matches(regex: &Regex, text: &str) -> bool {
    ends(regex, text.as_bytes(), [0].into()).contains(&text.len())
}

/// All strings over a, b and c up to four symbols, shortest first.
fn strings() -> Vec<String> {
    let mut strings = vec![String::new()];
    for at in 0..40 {
        strings.extend(["a", "b", "c"].map(|symbol| strings[at].clone() + symbol));
    }
    strings
}

#[test]
fn a_regex_its_nfa_and_its_dfas_agree() {
    for seed in 0..100 {
        let text = random_regex(&mut Random::new(seed), 4);
        let regex = Syntax::default().parse(&text).unwrap();
        let nfa = Automaton::from_regex(&regex);
        let (dfa, minimal) = (nfa.determinize().unwrap().0, nfa.minimize().unwrap());
        let back = [&nfa, &minimal].map(|automaton| automaton.to_regex().unwrap());
        for string in strings() {
            let verdicts = [&nfa, &dfa, &minimal].map(|automaton| automaton.accepts(&string));
            assert_eq!(verdicts, [matches(&regex, &string); 3], "{text} on {string}");
        }
        for (syntax, regex) in
            dialects().iter().flat_map(|syntax| back.iter().map(move |at| (syntax, at)))
        {
            let written = syntax.write(regex);
            let read = Automaton::from_regex(&syntax.parse(&written).unwrap());
            assert_eq!(read.difference(&nfa), Ok(None), "{text} as {written}");
        }
    }
}

/// Brzozowski: reversing and determinizing twice gives the minimal DFA.
#[test]
fn the_minimal_dfa_has_the_size_that_double_reversal_gives() {
    let reverse = |automaton: &Automaton| {
        let mut reversed = Automaton::new(automaton.states());
        automaton.starts().iter().for_each(|&start| reversed.add_final(start));
        for state in 0..automaton.states() {
            if automaton.is_final(state) {
                reversed.add_start(state);
            }
            for step in automaton.moves(state) {
                reversed.add_move(step.target, step.on.clone(), state);
            }
        }
        reversed.determinize().unwrap().0
    };
    for seed in 0..300 {
        let text = random_regex(&mut Random::new(seed), 5);
        let nfa = nfa(&text);
        assert_eq!(nfa.minimize().unwrap().states(), reverse(&reverse(&nfa)).states(), "{text}");
    }
}

#[test]
fn a_difference_is_real_and_shortest() {
    for seed in 0..300 {
        let mut random = Random::new(seed);
        let shared = random_regex(&mut random, 3);
        let texts = [(); 2].map(|()| format!("{shared}|a{}", random_regex(&mut random, 2)));
        let [one, other] = texts.each_ref().map(|text| Syntax::default().parse(text).unwrap());
        let differs = |string: &String| matches(&one, string) != matches(&other, string);
        let found = nfa(&texts[0]).difference(&nfa(&texts[1])).unwrap();
        assert!(found.iter().all(differs), "{texts:?}");
        if let Some(first) = strings().into_iter().find(differs) {
            assert!(found.is_some_and(|found| found.len() <= first.len()), "{texts:?}");
        }
    }
}

/// The sentences of up to four symbols, as the least fixed point of the productions.
fn sentences(grammar: &Grammar) -> BTreeSet<String> {
    let mut sets = vec![BTreeSet::<String>::new(); grammar.nonterminals().len()];
    loop {
        let before = sets.clone();
        for production in grammar.productions() {
            let mut made = BTreeSet::from([String::new()]);
            for &symbol in grammar.right(production) {
                let tails = match symbol {
                    Symbol::Terminal(_) => &[grammar.name(symbol).to_owned()].into(),
                    Symbol::Nonterminal(inner) => &before[inner.index()],
                };
                let joined =
                    made.iter().flat_map(|head| tails.iter().map(move |tail| head.clone() + tail));
                made = joined.filter(|string| string.len() <= 4).collect();
            }
            sets[grammar.left(production).index()].extend(made);
        }
        if sets == before {
            return sets.swap_remove(grammar.start().index());
        }
    }
}

#[test]
fn a_grammar_and_its_nfa_agree() {
    let mut built = 0;
    for seed in 0..400 {
        let grammar = random_grammar(seed);
        let Ok(nfa) = Automaton::from_grammar(&grammar, &mut Syntax::default()) else { continue };
        let accepted = strings().into_iter().filter(|string| nfa.accepts(string));
        assert_eq!(accepted.collect::<BTreeSet<_>>(), sentences(&grammar), "seed {seed}");
        built += 1;
    }
    assert!(built > 150, "{built}");
}

#[test]
fn recursion_with_symbols_on_both_sides_is_refused() {
    for (text, numbers) in [("S -> c | a S b", (2, 2)), ("S -> a A | c\nA -> S b", (1, 3))] {
        let built = Automaton::from_grammar(&grammar(text), &mut Syntax::default());
        let Err(NotRegular::SelfEmbedding { before, after }) = built else { panic!("{text}") };
        assert_eq!((before.index(), after.index()), numbers);
    }
}

#[test]
fn subsets_are_those_of_the_textbook() {
    let (_, subsets) = nfa("(a|b)*abb").determinize().unwrap();
    let expected: [&[usize]; 5] = [
        &[0, 1, 2, 4, 7],
        &[1, 2, 3, 4, 6, 7, 8],
        &[1, 2, 4, 5, 6, 7],
        &[1, 2, 4, 5, 6, 7, 9],
        &[1, 2, 4, 5, 6, 7, 10],
    ];
    assert_eq!(subsets, expected);
}

#[test]
fn each_notation_means_what_it_should() {
    let [plain, plus, book] = dialects();
    let closed = Syntax::default().alphabet("abc".chars().collect());
    let mut named = Syntax::default();
    named.define("digit", plain.parse("[0-9]").unwrap());
    for (syntax, text, meaning) in [
        (&plain, "a b | c*", "(ab)|(c*)"),
        (&plain, "(+|-)? ++", r"(\+|-)*"),
        (&plain, "++|**", r"\+\+|\*\*"),
        (&plain, "a.b", r"a\.b"),
        (&plain, "a.*", r"a[^\n]*"),
        (&plain, "a{2,3}b{2}c{1,}", "aaa?bbc+"),
        (&plain, "'*' \"if\"", r"\*if"),
        (&plain, "\"[a-b]*\"", r#"\"(a|b)*\""#),
        (&plain, r"[a - c x][ \t][+-]\d", r"(a|b|c|x)(\ |\t)(\+|-)[0123456789]"),
        (&plain, "(a|eps)(λ|b)(|c)steps", "a?b?c?s t e p s"),
        (&plain, r"a^*·b⁺ ∪ \epsilon", "(a*b+)?"),
        (&plus, "(a+b)*c+ + d^+e", "(a|b)*c+|d+e"),
        (&plus, "(+ + -)a", r"(\+|-)a"),
        (&book, "[+|-].(d)+.['.'.d]", r"(\+|-)?d+(\.d)?"),
        (&book, "[a-c].[ab]", "(a|b|c)(ab)?"),
        (&closed, "[^a]Σ[a, b](e|a)", "(b|c)(a|b|c)(a|b)a?"),
        (&named, "digit{digit}d", "[0-9][0-9]d"),
    ] {
        let read = Automaton::from_regex(&syntax.parse(text).unwrap());
        assert_eq!(read.difference(&nfa(meaning)), Ok(None), "{text}");
    }
}

#[test]
fn signs_that_are_symbols_survive_writing() {
    let regex = Syntax::default().parse(r"\(\*\.\ ['\]\-^]\|\\[a-f_]?[+*]").unwrap();
    for syntax in dialects() {
        let read = Automaton::from_regex(&syntax.parse(&syntax.write(&regex)).unwrap());
        assert_eq!(read.difference(&Automaton::from_regex(&regex)), Ok(None));
    }
}

#[test]
fn a_fault_has_its_place() {
    let closed = Syntax::default().alphabet("ab".chars().collect());
    for (text, cause) in [
        ("a(b", "`(` at character 2 is never closed"),
        ("ε)", "`)` at character 2 closes nothing"),
        ("[ab", "`[` at character 1 is never closed"),
        ("[b-a]", "runs backwards"),
        ("a|*", "`*` at character 3 has nothing before it"),
        ("a\\", "has nothing after it"),
    ] {
        assert!(closed.parse(text).unwrap_err().to_string().contains(cause), "{text}");
    }
}

#[test]
fn no_text_makes_the_reader_panic() {
    let signs: Vec<_> = "ab()[]{}|*+?.\\^-'\" ,1ε·é".chars().collect();
    let mut random = Random::new(0);
    for syntax in dialects().iter().cycle().take(6000) {
        let text: String = (0..random.below(9)).map(|_| signs[random.below(signs.len())]).collect();
        if let Ok(regex) = syntax.parse(&text) {
            let read = Automaton::from_regex(&syntax.parse(&syntax.write(&regex)).unwrap());
            assert_eq!(read.difference(&Automaton::from_regex(&regex)), Ok(None), "{text}");
        }
    }
}

#[test]
fn what_explodes_meets_a_limit() {
    for text in ["(".repeat(100_000), "a".repeat(100_000), "((a{99}){99}){99}".into()] {
        assert!(matches!(Syntax::default().parse(&text), Err(RegexError::Limit(_))));
    }
    let exploding = nfa("[ab]*a[ab]{30}");
    assert!(exploding.determinize().is_err());
    assert_eq!(exploding.difference(&nfa("bab")), Ok(Some("bab".into())));
}

#[test]
fn the_longest_match_wins_and_then_the_earlier_token() {
    let patterns = ["[0-9]+", "[a-z0-9]+", r"[0-9]+\.[0-9]+", r"\.|<|<=|x*"];
    let scanner =
        Scanner::new(["if"], &patterns.map(|text| Syntax::default().parse(text).unwrap()));
    let input = "if ifs<=12 1.5 1.a";
    let lexemes = scanner.scan(input).unwrap().into_iter();
    let found: Vec<_> = lexemes.map(|at| format!("{}:{}", &input[at.span], at.token)).collect();
    assert_eq!(found.join(" "), "if:0 ifs:2 <=:4 12:1 1.5:3 1:1 .:4 a:2");
    assert_eq!(scanner.matches("12"), [1, 2]);
    assert_eq!(scanner.scan("a #"), Err(ScanError::Stuck(2)));
}

#[test]
fn letters_and_blanks_that_could_be_misread_are_written_apart() {
    let syntax = Syntax::default();
    for (text, string) in
        [("e p s", "eps"), ("a* 'epsilon' ;", "epsilon;"), ("a\\\u{c}b", "a\u{c}b")]
    {
        let written = syntax.write(&syntax.parse(text).unwrap());
        let again = Automaton::from_regex(&syntax.parse(&written).unwrap());
        assert!(again.accepts(string), "{written}");
    }
}
