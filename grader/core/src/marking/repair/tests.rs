use reference_engine::grammar::{Grammar, Options};
use reference_engine::language::{Comparison, Language, left_recursion};
use reference_engine::regular::{Automaton, Dot, Syntax};

use super::{AutomatonEdit, Determinism, RegexEdit, Transition};
use crate::tests::Random;

const REGEXES: [&str; 5] =
    ["(a|b)*abb", "b*(ab*ab*)*", "(ab|ba)*(a|bb)", "a(a|b)*b|b(ab)+", "(a|b)*a(a|b)(a|b)"];
const GRAMMARS: [&str; 3] = [
    "E -> T X\nX -> + T X | ε\nT -> F Y\nY -> * F Y | ε\nF -> ( E ) | id",
    "S -> a S a | b S b | a | b | ε",
    "P -> L $\nL -> L , I | I\nI -> [ L ] | x",
];

fn nfa(text: &str) -> Automaton {
    Automaton::from_regex(&Syntax::default().parse(text).unwrap())
}

fn is_same(one: &Automaton, other: &Automaton) -> bool {
    one.difference(other).unwrap().is_none()
}

/// Over a and b, with the start 0. Each row has the two targets.
fn dfa(rows: &[[usize; 2]], finals: &[usize]) -> Automaton {
    let mut dfa = Automaton::new(rows.len());
    dfa.add_start(0);
    finals.iter().for_each(|&state| dfa.add_final(state));
    for (from, row) in rows.iter().enumerate() {
        ['a', 'b'].iter().zip(row).for_each(|(&on, &to)| dfa.add_move(from, Some(on.into()), to));
    }
    dfa
}

fn random_rows(random: &mut Random, states: usize) -> Vec<[usize; 2]> {
    (0..states).map(|_| [random.below(states), random.below(states)]).collect()
}

/// The number of edits, after a check that the repair is right.
fn automaton_edits(key: &Automaton, answer: &Automaton, determinism: Determinism) -> Option<usize> {
    let repair = super::automaton(key, answer, determinism, &|_| true)?;
    assert!(is_same(key, &repair.repaired));
    Some(repair.edits.len())
}

fn regex_edits(key: &str, answer: &str) -> Option<usize> {
    let repair = super::regex(&nfa(key), key, answer, &Syntax::default(), &|_| true)?;
    assert!(is_same(&nfa(key), &nfa(&repair.repaired.text)));
    Some(repair.edits.len())
}

struct Key(Grammar, Language);

impl Key {
    fn new(text: &str) -> Self {
        let grammar = Grammar::parse(text).unwrap();
        let language = Language::new(&grammar);
        Self(grammar, language)
    }

    fn is_met_by(&self, answer: &Grammar) -> bool {
        matches!(self.1.compare(answer), Ok(Comparison::Agree { .. }))
    }

    fn edits(&self, answer: &Grammar) -> Option<usize> {
        let repair = super::grammar(&self.0, &self.1, answer, &|_| true, &|_| true)?;
        assert!(self.is_met_by(&repair.repaired));
        Some(repair.edits.len())
    }
}

#[test]
fn a_wrong_move_is_named() {
    let key = dfa(&[[1, 0], [1, 2], [1, 3], [1, 0]], &[3]);
    let answer = dfa(&[[1, 0], [1, 2], [1, 3], [1, 3]], &[3]);
    let repair = super::automaton(&key, &answer, Determinism::Required, &|_| true).unwrap();
    let [old, new] = [3, 0].map(|target| Transition { from: 3, on: Some('b'.into()), target });
    assert_eq!(repair.edits, [AutomatonEdit::Change { old, new }]);
    assert_eq!(automaton_edits(&key, &key, Determinism::Required), None);
}

#[test]
fn an_automaton_with_one_or_two_slips_needs_no_more_edits() {
    let mut tried = 0;
    for seed in 0..200 {
        let mut random = Random::new(seed);
        let mut rows = random_rows(&mut random, 5);
        let key = dfa(&rows, &[1, 2]);
        let slips = 1 + random.below(2);
        (0..slips).for_each(|_| rows[random.below(5)][random.below(2)] = random.below(5));
        let answer = dfa(&rows, &[1, 2]);
        if !key.reachable().contains(&false)
            && !is_same(&key, &answer)
            && answer.shortest().unwrap().is_some()
        {
            let edits = automaton_edits(&key, &answer, Determinism::Required);
            assert!(edits.is_some_and(|edits| edits <= slips), "{seed}");
            tried += 1;
        }
    }
    assert!(tried > 40);
}

#[test]
fn an_nfa_gets_its_lost_moves_back() {
    let key = nfa("(a|b)*abb");
    let mut answer = Automaton::new(key.states());
    answer.add_start(0);
    answer.add_final(10);
    for from in 0..key.states() {
        let kept =
            key.moves(from).iter().filter(|it| ![(0, 7), (3, 6)].contains(&(from, it.target)));
        kept.for_each(|step| answer.add_move(from, step.on.clone(), step.target));
    }
    assert_eq!(automaton_edits(&key, &answer, Determinism::Free), Some(2));
}

#[test]
fn a_regex_is_repaired_in_its_own_text() {
    let repair = |key: &str, answer, syntax: &Syntax| {
        let language = Automaton::from_regex(&syntax.parse(key).unwrap());
        let repair = super::regex(&language, key, answer, syntax, &|_| true).unwrap();
        (repair.repaired.text, repair.edits)
    };
    let mut syntax = Syntax::default();
    let star = RegexEdit::Add { at: 7, new: "*".into() };
    assert_eq!(repair("(a|b)*abb", "(a | b)abb", &syntax), ("(a | b)*abb".into(), vec![star]));
    assert_eq!(repair("(a|b)*abb", "a|b*abb", &syntax).1, [RegexEdit::AddBrackets(0..3)]);
    assert_eq!(repair("[a-z]+\\.[0-9]+", "[a-z]+\\.[1-9]+", &syntax).0, "[a-z]+\\.[0-9]+");
    assert_eq!(repair("aaab*", "a{3}b", &syntax).0, "aaab*");
    let plus = Syntax::default().plus_is_union(true);
    assert_eq!(repair("(a+b)*abb", "(ab)*abb", &plus).0, "(a+b)*abb");
    let book = Syntax::default().optional_brackets(true).dot(Dot::Concatenation);
    assert_eq!(repair("[s].d.d*.x", "[s].d.d.x", &book).1.len(), 1);
    ["letter", "digit"].iter().for_each(|word| _ = syntax.symbol(word));
    let name = "letter (letter | digit)*";
    assert_eq!(repair(name, "letter (letter | digit)+", &syntax).0, name);
}

#[test]
fn a_regex_with_one_slip_needs_one_edit() {
    for seed in 0..100 {
        let mut random = Random::new(seed);
        let key = *random.pick(&REGEXES);
        let (mut answer, at) = (key.to_owned(), random.below(key.len()));
        let replaced = usize::from(random.below(3) > 0 && !key[at..].starts_with(['(', ')']));
        let sign = *random.pick(&["a", "b", "*", "|", "+", ""]);
        answer.replace_range(at..at + replaced, sign);
        let is_sound = ["(*", "|*", "(+", "|+"].iter().all(|it| !format!("({answer}").contains(it));
        let found = nfa(&answer);
        let is_partial = found.shortest_outside(&('a'..='b').into()).unwrap().is_some();
        if is_sound && is_partial && !is_same(&nfa(key), &found) {
            assert_eq!(regex_edits(key, &answer), Some(1), "{answer} for {key}");
        }
    }
    assert_eq!(regex_edits("(ab|ba)*(a|bb)", "(ab|aa)(a|bb)"), Some(2));
}

#[test]
fn a_grammar_with_one_slip_needs_one_edit() {
    let mut random = Random::new(0);
    for key in GRAMMARS.map(Key::new) {
        let name = |symbol| key.0.name(symbol).to_owned();
        let spelled = |id| {
            (name(key.0.left(id).into()), key.0.right(id).iter().map(|&it| name(it)).collect())
        };
        let rules: Vec<(String, Vec<String>)> = key.0.productions().map(spelled).collect();
        let symbols: Vec<_> = rules[1..].iter().flat_map(|rule| rule.1.clone()).collect();
        for _ in 0..6 {
            let mut rules = rules.clone();
            let rule = 1 + random.below(rules.len() - 1);
            let right = &mut rules[rule].1;
            let at = random.below(right.len() + 1);
            let end = right.len().min(at + random.below(2));
            right.splice(at..end, (random.below(3) > 0).then(|| random.pick(&symbols).clone()));
            let answer = Grammar::from_names(rules.clone(), &Options::default()).unwrap();
            if answer.productive()[0] && !key.is_met_by(&answer) {
                assert_eq!(key.edits(&answer), Some(1), "{rules:?}");
            }
        }
    }
}

#[test]
fn a_grammar_with_two_slips_is_repaired_and_each_is_placed() {
    let key = Key::new(GRAMMARS[0]);
    let answer = "E -> T X\nX -> - T X | ε\nT -> F Y\nY -> * F Y | ε\nF -> ( E | id";
    let answer = Grammar::parse(answer).unwrap();
    let is_fit = |grammar: &Grammar| left_recursion(grammar).is_none();
    let repair = super::grammar(&key.0, &key.1, &answer, &|_| true, &is_fit).unwrap();
    let mut lefts: Vec<_> = repair.edits.iter().map(|edit| answer.name(edit.left)).collect();
    lefts.sort_unstable();
    assert_eq!(lefts, ["F", "X"]);
    assert!(is_fit(&repair.repaired) && key.is_met_by(&repair.repaired));
}

#[test]
fn padding_and_hedging_are_not_repaired() {
    for answer in ["(a|b)*", "(a|b)*(abb)?", "(a|b)*abb∅", "(a|b)*abb|∅|b", "(a|b)*abb|bab|aaba"]
    {
        assert_eq!(regex_edits("(a|b)*abb", answer), None, "{answer}");
    }
    for answer in ["(a|b)*abb|b", "(bb|(a|b)*abb)", "a|(a|b)*abb|abb"] {
        assert_eq!(regex_edits("(a|b)*abb", answer), None, "{answer}");
    }
    assert_eq!(regex_edits("(ab)+ba", "(ab)*ba"), Some(1));
    // The key is too small for a slip, however the answer is padded.
    assert_eq!(regex_edits("ab*", "a(ε|ε|ε|ε)b"), None);
    let key = dfa(&[[1, 0], [1, 2], [1, 3], [1, 0]], &[3]);
    let rows = [[1, 0], [1, 2], [1, 3], [1, 0]];
    assert_eq!(automaton_edits(&key, &dfa(&rows, &[]), Determinism::Required), None);
    let key = Key::new(GRAMMARS[1]);
    for answer in [
        "S -> a S | b S | a S a | b S b | a | b | ε",
        "S -> a S a | b S b | a S | b S",
        "H -> S | T\nS -> a S a | b S b | a | b | ε\nT -> a b T a b | b b a a",
    ] {
        assert_eq!(key.edits(&Grammar::parse(answer).unwrap()), None, "{answer}");
    }
}

#[test]
fn random_answers_are_almost_never_repaired() {
    let mut random = Random::new(1);
    let (automaton, grammar) =
        (dfa(&[[1, 0], [1, 2], [1, 3], [1, 0]], &[3]), Key::new(GRAMMARS[1]));
    let mut repaired = [0; 3];
    for _ in 0..20 {
        let answer = dfa(&random_rows(&mut random, 4), &[random.below(4)]);
        repaired[0] += automaton_edits(&automaton, &answer, Determinism::Required).iter().count();
        let answer: String =
            (0..4).map(|_| *random.pick(&["a", "b", "a*", "(a|b)", "b|a"])).collect();
        repaired[1] += regex_edits(REGEXES[0], &answer).iter().count();
        let answer = Grammar::parse(&random.grammar(&["a", "b"])).unwrap();
        repaired[2] += grammar.edits(&answer).iter().count();
    }
    assert!(repaired.iter().all(|&count| count <= 2), "{repaired:?}");
}
