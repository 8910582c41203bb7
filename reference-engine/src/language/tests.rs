use std::collections::BTreeSet;

use super::{Comparison, Cyk, Language, Order, Parse, SyntaxTree, Tree, Yields};
use super::{
    ambiguity, common_starts, left_factor, left_recursion, outside_chomsky_form,
    remove_left_recursion,
};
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

fn spelled_sentences(grammar: &Grammar, longest: usize) -> BTreeSet<Vec<String>> {
    let spell =
        |sentence: &Vec<Symbol>| sentence.iter().map(|&id| grammar.name(id).into()).collect();
    brute_force(grammar, longest).iter().map(spell).collect()
}

fn spelled_rules(grammar: &Grammar) -> String {
    let rule = |id| {
        let right: String = grammar.right(id).iter().map(|&symbol| grammar.name(symbol)).collect();
        format!("{}={right}", grammar.name(grammar.left(id)))
    };
    grammar.productions().map(rule).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_comparison_finds_a_shortest_difference() {
    for seed in 0..40 {
        let own = random_grammar(seed);
        let (language, ours) = (Language::new(&own), spelled_sentences(&own, 4));
        for other in (1..6).map(|step| random_grammar(seed + 100 * step)) {
            let theirs = spelled_sentences(&other, 4);
            let shortest = ours.symmetric_difference(&theirs).map(Vec::len).min();
            match language.compare(&other).unwrap() {
                Comparison::Lost(found) if found.len() <= 4 => {
                    assert!(ours.contains(&found) && !theirs.contains(&found));
                    assert_eq!(Some(found.len()), shortest);
                }
                Comparison::Gained(found) if found.len() <= 4 => {
                    assert!(theirs.contains(&found) && !ours.contains(&found));
                    assert_eq!(Some(found.len()), shortest);
                }
                _ => assert_eq!(shortest, None),
            }
        }
    }
}

#[test]
fn a_comparison_looks_past_the_listed_length_and_claims_no_more_than_it_knows() {
    let language = Language::new(&grammar("S -> a S | b S | c"));
    let compare = |text: &str| language.compare(&grammar(text));
    let same = compare("G -> L c $\nL -> L a | L b | ε");
    assert!(matches!(same, Ok(Comparison::Agree { up_to: 10.., longer: 1.. })), "{same:?}");
    let far = compare(&format!("S -> a S | b S | c | {}", "a ".repeat(60)));
    assert_eq!(far, Ok(Comparison::Gained(vec!["a".to_owned(); 60])));
    let doubling: String = (0..30).map(|n| format!("N{n} -> N{0} N{0}\n", n + 1)).collect();
    assert!(compare(&format!("S -> a S | b S | c | N0\n{doubling}N30 -> a")).is_err());
}

#[test]
fn rewrites_keep_the_language_and_meet_their_goals() {
    for original in (0..400).map(random_grammar).filter(|grammar| grammar.productive()[0]) {
        let sentences = spelled_sentences(&original, 4);
        let straightened = remove_left_recursion(&original).unwrap();
        let factored = [left_factor(&original), left_factor(&straightened)];
        for rewritten in [&straightened, &factored[0], &factored[1]] {
            assert_eq!(spelled_sentences(rewritten, 4), sentences, "{}", spelled_rules(&original));
        }
        assert_eq!((left_recursion(&straightened), left_recursion(&factored[1])), (None, None));
        assert!(factored.iter().flat_map(common_starts).all(|common| common.is_hidden));
    }
}

#[test]
fn rewrites_are_those_of_the_textbook() {
    let straightened = |text| spelled_rules(&remove_left_recursion(&grammar(text)).unwrap());
    let factored = |text| spelled_rules(&left_factor(&grammar(text)));
    assert_eq!(straightened("E -> E + T | T\nT -> a"), "E=TE' E'=+TE' E'= T=a");
    assert_eq!(
        straightened("S -> A a | b\nA -> A c | S d | ε"),
        "S=Aa S=b A=bdA' A=A' A'=cA' A'=adA' A'="
    );
    assert_eq!(straightened("G -> S $\nS -> N S a | ε\nN -> ε"), "G=G'$ G'=S G'= S=aS' S'=aS' S'=");
    assert_eq!(factored("S -> i c S | i c S e S | x"), "S=icSS' S=x S'=eS S'=");
    assert_eq!(factored("S -> A x | a y\nA -> a | b"), "S=aS' S=bx S'=x S'=y");
    assert_eq!(
        factored("S -> A | B\nA -> a A | b\nB -> a B | c"),
        "S=aS' S=b S=c S'=aS' S'=b S'=c"
    );
    let endless = "S -> A | B\nA -> a A b | c\nB -> a B d | e";
    assert_eq!(factored(endless), spelled_rules(&grammar(endless)));
}

#[test]
fn the_search_for_ambiguity_finds_a_shortest_sentence() {
    let length = |text| Some(ambiguity(&grammar(text))?[0].frontier().len());
    assert_eq!(length("S -> if c S | if c S else S | x"), Some(7));
    assert_eq!(length("S -> a S b S | b S a S | ε"), Some(4));
    assert_eq!(length("S -> a S b | c"), None);
}

#[test]
fn operators_become_nodes() {
    fn spell(grammar: &Grammar, tree: &SyntaxTree, node: usize) -> String {
        let below = tree.children(node).iter().map(|&id| format!(" {}", spell(grammar, tree, id)));
        match (grammar.name(tree.label(node)), below.collect::<String>()) {
            (label, below) if below.is_empty() => label.to_owned(),
            (label, below) => format!("[{label}{below}]"),
        }
    }
    let syntax = |text, input| {
        let grammar = grammar(text);
        let mut trees = trees(text, input);
        trees.retain(|tree| tree.respects_priorities(&grammar));
        assert_eq!(trees.len(), 1);
        let tree = SyntaxTree::new(&grammar, &trees[0]).ok()?;
        Some(spell(&grammar, &tree, tree.root()))
    };
    let declared = "%left -\n%right ^\nE -> E - E | E ^ E | ( E ) | a | b";
    assert_eq!(syntax(declared, "a - b ^ a ^ b - ( a )").unwrap(), "[- [- a [^ b [^ a b]]] a]");
    assert_eq!(
        syntax("E -> T R\nR -> - T R | ε\nT -> a | b", "a - b - a").unwrap(),
        "[- [- a b] a]"
    );
    let statements = "S -> if E then S else S | id = E ;\nE -> - E | n | f ( E )";
    let input = "if n then id = - n ; else id = f ( n ) ;";
    assert_eq!(syntax(statements, input).unwrap(), "[if n [= id [- n]] [= id [f n]]]");
    assert_eq!(syntax("E -> E O a | a\nO -> + | or", "a + a or a").unwrap(), "[or [+ a a] a]");
    assert_eq!(syntax("S -> A A\nA -> a", "a a"), None);
}
