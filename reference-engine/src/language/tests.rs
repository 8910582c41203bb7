use std::collections::BTreeSet;

use super::{Cyk, Order, Parse, Tree, Yields, left_recursion, outside_chomsky_form};
use crate::grammar::{Grammar, Symbol};
use crate::testing::{Random, grammar, random_grammar, symbols};

/// The sentences of up to `longest` tokens, straight from the definition.
fn brute_force(grammar: &Grammar, longest: usize) -> BTreeSet<Vec<Symbol>> {
    let mut derived = vec![BTreeSet::<Vec<Symbol>>::new(); grammar.nonterminals().len()];
    loop {
        let before = derived.clone();
        for production in grammar.productions() {
            let mut strings = BTreeSet::from([Vec::new()]);
            for &symbol in grammar.right(production) {
                let own = BTreeSet::from([vec![symbol]]);
                let tails = symbol.nonterminal().map_or(&own, |inner| &before[inner.index()]);
                let pairs = strings.iter().flat_map(|head| tails.iter().map(move |t| (head, t)));
                let short = pairs.filter(|(head, tail)| head.len() + tail.len() <= longest);
                strings = short.map(|(head, tail)| [&head[..], tail].concat()).collect();
            }
            derived[grammar.left(production).index()].extend(strings);
        }
        if derived == before {
            return derived.swap_remove(grammar.start().index());
        }
    }
}

fn all_strings(grammar: &Grammar, longest: usize) -> Vec<Vec<Symbol>> {
    let mut strings = vec![Vec::new()];
    let mut done = 0;
    while let Some(head) = strings.get(done).filter(|head| head.len() < longest).cloned() {
        let tokens = grammar.terminals().filter(|&token| token != grammar.end_marker());
        strings.extend(tokens.map(|token| [&head[..], &[token.into()]].concat()));
        done += 1;
    }
    strings
}

fn assert_true_tree(grammar: &Grammar, tree: &Tree, input: &[Symbol]) {
    assert_eq!(tree.frontier(), input);
    for order in [Order::Leftmost, Order::Rightmost] {
        let forms = tree.derivation(order);
        assert_eq!(forms[0], [grammar.start().into()]);
        assert_eq!(forms.last().unwrap(), input);
        for pair in forms.windows(2) {
            let mut places = (0..pair[0].len()).filter(|&at| pair[0][at].terminal().is_none());
            let at = if order == Order::Leftmost { places.next() } else { places.next_back() };
            let (head, rest) = pair[0].split_at(at.unwrap());
            let mut choices = grammar.alternatives(rest[0].nonterminal().unwrap()).iter();
            assert!(choices.any(|&id| [head, grammar.right(id), &rest[1..]].concat() == pair[1]));
        }
    }
}

fn trees(text: &str, input: &str) -> Vec<Tree> {
    let grammar = grammar(text);
    Parse::new(&grammar, &symbols(&grammar, input)).unwrap().trees(100).unwrap()
}

#[test]
fn the_general_parser_agrees_with_brute_force_and_its_trees_are_true() {
    for grammar in (0..200).map(random_grammar) {
        let sentences = brute_force(&grammar, 4);
        for input in all_strings(&grammar, 4) {
            let parse = Parse::new(&grammar, &input).unwrap();
            assert_eq!(parse.accepts(), sentences.contains(&input));
            let trees = parse.trees(3).unwrap();
            assert_eq!(trees.is_empty(), !parse.accepts());
            for (index, tree) in trees.iter().enumerate() {
                assert_true_tree(&grammar, tree, &input);
                assert!(!trees[..index].contains(tree));
            }
        }
    }
}

#[test]
fn sums_have_a_catalan_number_of_trees() {
    let count = |operators| trees("E -> E + E | a", &("a + ".repeat(operators) + "a")).len();
    assert_eq!([0, 1, 2, 3, 4, 5].map(count), [1, 1, 2, 5, 14, 42]);
    assert_eq!(trees("S -> S | a", "a").len(), 100);
    assert_eq!(trees("S -> A A\nA -> a | ε", "a").len(), 2);
}

#[test]
fn a_sentential_form_has_phrases_and_a_handle() {
    let expressions = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
    let [tree] = &trees(expressions, "E + T * id")[..] else { panic!("one tree") };
    let phrases = tree.nodes().filter(|node| node.production().is_some());
    assert_eq!(phrases.map(|node| node.span()).collect::<Vec<_>>(), [0..5, 2..5, 4..5]);
    assert_eq!(tree.handle().unwrap().span(), 4..5);
    assert!(trees(expressions, "E")[0].handle().is_none());
    assert!(trees(expressions, "T + E").is_empty());
}

#[test]
fn a_rejected_input_has_a_longest_viable_prefix() {
    let grammar = grammar("S -> a b | a c | a d U\nU -> U d");
    let parse = Parse::new(&grammar, &symbols(&grammar, "a d")).unwrap();
    assert_eq!(parse.viable_length(), 1);
    assert_eq!(parse.expected().map(Symbol::from).collect::<Vec<_>>(), symbols(&grammar, "b c"));
}

#[test]
fn what_explodes_meets_a_limit() {
    let doubling: String = (0..80).map(|n| format!("N{n} -> N{0} N{0}\n", n + 1)).collect();
    let empty = grammar(&format!("{doubling}N80 -> ε"));
    assert!(Parse::new(&empty, &[]).unwrap().tree().is_err());
    assert_eq!(Yields::new(&empty).shortest(&empty, &[empty.start().into()]), Some(Vec::new()));
    let long = grammar(&format!("{doubling}N80 -> a"));
    assert!(long.productions().all(|id| Yields::new(&long).sentence_with(&long, id).is_none()));
}

#[test]
fn cyk_agrees_with_the_general_parser() {
    for seed in 0..60 {
        let mut random = Random::new(seed);
        let mut pick = |names: &[&'static str]| names[random.below(names.len())];
        let names = ["S", "A", "B"];
        let mut rule = |left| {
            let [one, two, three, four] = [(); 4].map(|()| pick(&names));
            format!("{left} -> {one} {two} | {three} {four} | {}\n", pick(&["a", "b"]))
        };
        let grammar = grammar(&names.map(&mut rule).concat());
        assert_eq!(outside_chomsky_form(&grammar), None);
        for input in all_strings(&grammar, 5).iter().skip(1) {
            let tokens: Vec<_> = input.iter().filter_map(|symbol| symbol.terminal()).collect();
            let table = Cyk::new(&grammar, &tokens).unwrap();
            let accepts = table.members(0, input.len() - 1).any(|id| id == grammar.start());
            assert_eq!(accepts, Parse::new(&grammar, input).unwrap().accepts());
        }
    }
}

#[test]
fn shortest_yields_are_shortest_sentences() {
    for grammar in (0..300).map(random_grammar) {
        let yields = Yields::new(&grammar);
        let shortest = yields.shortest(&grammar, &[grammar.start().into()]);
        let expected = brute_force(&grammar, 4).iter().map(Vec::len).min();
        assert_eq!(shortest.map(|string| string.len()).filter(|&length| length <= 4), expected);
        for sentence in grammar.productions().filter_map(|id| yields.sentence_with(&grammar, id)) {
            let input: Vec<_> = sentence.into_iter().map(Symbol::from).collect();
            assert!(Parse::new(&grammar, &input).unwrap().accepts());
        }
    }
}

#[test]
fn left_recursion_comes_with_its_cycle() {
    let cycle = |text| {
        let grammar = grammar(text);
        let spell = |form: &Vec<Symbol>| form.iter().map(|&id| grammar.name(id)).collect();
        let forms: Vec<String> =
            left_recursion(&grammar)?.forms(&grammar).iter().map(spell).collect();
        Some(forms.join(" "))
    };
    assert_eq!(cycle("S -> S a | b").unwrap(), "S Sa");
    assert_eq!(cycle("S -> A a | b\nA -> S c | d").unwrap(), "S Aa Sca");
    assert_eq!(cycle("S -> N S a | b\nN -> n | ε").unwrap(), "S NSa Sa");
    assert_eq!(cycle("S -> N S a | b\nN -> n"), None);
}
