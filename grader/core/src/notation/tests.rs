use reference_engine::grammar::Grammar;

use super::{Book, Member, Notation, Notes, Piece, SetReading, Style, Written, clean};
use crate::document::Cell;
use crate::lexicon::verbs::{Verb, verb};
use crate::lexicon::verdicts::verdict;

const EXPRESSIONS: &str =
    "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id";

fn notation(grammar: &str) -> Notation {
    Notation::new(Grammar::parse(grammar).unwrap(), Style::of(Book::Aho))
}

fn symbols(grammar: &str, text: &str) -> Result<String, String> {
    let notation = notation(grammar);
    notation.read_symbols(text, &mut Notes::default()).map(|symbols| notation.text(&symbols))
}

fn members(grammar: &str, text: &str) -> String {
    let notation = notation(grammar);
    let cell = Cell::default().with_text(text);
    let reading = SetReading { expects_epsilon: true, ..SetReading::default() };
    let name = |member| match member {
        Member::Symbol(symbol) => notation.name(symbol).to_owned(),
        Member::Epsilon => "ε".into(),
        Member::Unknown(text) => format!("<{text}?>"),
    };
    let members = notation.read_members(&cell, reading, &mut Notes::default());
    members.into_iter().map(name).collect::<Vec<_>>().join(" ")
}

/// The numbers of the productions in a cell of the start symbol's row.
fn productions(grammar: &str, text: &str) -> Vec<usize> {
    let notation = notation(grammar);
    let left = notation.grammar().start();
    let number = |written| match written {
        Written::Production(production) => production.index(),
        Written::Number(number) => number,
        Written::Invented(..) => 99,
    };
    let all = notation.read_productions(text, left, false, &mut Notes::default());
    all.unwrap().into_iter().map(number).collect()
}

#[test]
fn markup_is_undone() {
    for (marked, plain) in [
        ("**E'**", "E'"),
        ("*****", "*"),
        ("`s5`", "s5"),
        ("E` -> + T E`", "E' -> + T E'"),
        ("$s_{36}$", "s36"),
        ("$\\$$", "$"),
        ("$\\text{acc}$", "acc"),
        ("$E^\\prime \\to \\varepsilon$", "E' → ε"),
        ("{$, $\\epsilon$}", "{$, ε}"),
        ("\\{ \\*, ) \\}", "{ *, ) }"),
        ("I<sub>3</sub>", "I3"),
        ("s4<br>r1", "s4\nr1"),
        ("（，id\u{a0}∗ E’", "(,id * E'"),
        ("{ ), $ }  // start symbol", "{ ), $ }"),
        ("[S->.C,$][C->.d,$]", "[S->.C,$][C->.d,$]"),
        ("$ id + id $", "$ id + id $"),
        (r"$A \xRightarrow[\text{lm}]{} Ab \xRightarrow{*}cb$", "A ⇒ Ab ⇒cb"),
        (r"A &\Rightarrow_{\mathrm{rm}} x~B \\", "A ⇒ x B"),
        (r"A \underset{lm}{\overset{*}{\Rightarrow}} b", "A ⇒ b"),
        (r"$p \xrightarrow{a} q$", "p  -a->  q"),
        (
            r"\operatorname{Follow}(\langle A \rangle) = \big\{\,\textbar\big\}",
            "Follow(<A>) = { |}",
        ),
        (
            r"so $$A \to {\color{red} x} \boxed{y}$$ and \(B \to \textcolor{red}{z}\)",
            "so A →  x y and B → z",
        ),
        (r#"$"FIRST"(A) = { "id" }$"#, "FIRST(A) = { id }"),
        ("$I_1 = { #mark($A arrow b dot $, red.darken(5%)) }$", "I1 = { A → b ·  }"),
        ("==$I_{12}$==", "I12"),
        ("<div><font color=red>A ⋅ b</font></div>", "A · b"),
        (r"E $\to$ E && ~ E", "E → E && ~ E"),
        (r"A \to &", "A → &"),
        ("a == b ==> c", "a == b ==> c"),
        ("#id(id)#", "#id(id)#"),
    ] {
        assert_eq!(clean(marked), plain);
    }
}

#[test]
fn own_symbols_are_no_markup() {
    let grammar = "S -> a ** b ** A_1 | <b> // a\nA_1 -> a\n<b> -> b";
    assert_eq!(symbols(grammar, "a**b**A_1").unwrap(), "a ** b ** A_1");
    assert_eq!(symbols(grammar, "<b> // a").unwrap(), "<b> // a");
}

#[test]
fn glued_symbols_are_split_by_the_grammar() {
    for (glued, split) in [
        ("idT'E'$", "id T' E' $"),
        ("Id+id∗id#", "id + id * id $"),
        ("[E, +, T′]", "E + T'"),
        ("'(' E \")\".", "( E )"),
        ("\\lambda", "ε"),
        ("e", "ε"),
    ] {
        assert_eq!(symbols(EXPRESSIONS, glued).unwrap(), split);
    }
    assert!(symbols(EXPRESSIONS, "id % id").unwrap_err().starts_with("`%` is no symbol"));
    assert!(symbols(EXPRESSIONS, "#NAME?").unwrap_err().contains("formula"));
}

#[test]
fn states_may_stand_between_symbols() {
    let digits = |text: &str| Some(text.bytes().take_while(u8::is_ascii_digit).count());
    let pieces = notation(EXPRESSIONS).read_pieces("0T2*17id5", digits, &mut Notes::default());
    let states = pieces.unwrap().into_iter().filter_map(|piece| match piece {
        Piece::Other(state) => Some(state),
        Piece::Symbol(_) => None,
    });
    assert_eq!(states.collect::<Vec<_>>(), ["0", "2", "17", "5"]);
}

#[test]
fn two_splits_raise_a_doubt() {
    let mut notes = Notes::default();
    notation("S -> 'ab' 'c' | 'a' 'bc'").read_symbols("abc", &mut notes).unwrap();
    assert_eq!(notes.doubts.len(), 1);
}

#[test]
fn every_spelling_of_the_empty_string_is_read() {
    let all = "ε ϵ λ Λ eps epsilon \\epsilon \\varepsilon <empty> '' @ & ~ e 空 # ? Îµ";
    for spelling in all.split(' ') {
        assert_eq!(members(EXPRESSIONS, &format!("{{+, {spelling}}}")), "+ ε", "{spelling}");
    }
    assert_eq!(members("S -> e | #", "e #"), "e #");
}

#[test]
fn every_spelling_of_the_end_marker_is_read() {
    for spelling in ["$", "\\$", "#", "$end", "EOF", "eos", "⊣", "-|", "⊢", "|-"] {
        assert_eq!(symbols(EXPRESSIONS, &format!("id {spelling}")).unwrap(), "id $", "{spelling}");
    }
}

#[test]
fn sets_are_read_in_any_brackets() {
    for text in ["( id", "(,id", "{ (, id }", "[(; id].", "FIRST(T) = {(, id}", "(id", "{(}∪{id}"]
    {
        assert_eq!(members(EXPRESSIONS, text), "( id", "{text}");
    }
    for text in ["", "-", "—", "{}", "{ }", "[]", "∅", "Ø"] {
        assert_eq!(members(EXPRESSIONS, text), "", "{text}");
    }
    assert_eq!(members(EXPRESSIONS, "T, idd"), "T <idd?>");
}

#[test]
fn the_comma_can_be_a_member() {
    let grammar = "S -> a ',' b";
    for text in ["{a, ,, b}", "a ',' b", "a, \",\", b", "a COMMA b", "a,,,b"] {
        assert_eq!(members(grammar, text), "a , b", "{text}");
    }
    assert_eq!(members(grammar, "a, b"), "a b");
    assert_eq!(members(grammar, "{, a}"), ", a");
    assert_eq!(members(grammar, "{a, ,}"), "a ,");
}

#[test]
fn productions_are_read_in_every_form() {
    let grammar = "S -> a S | a / b | ε";
    for text in ["S -> a S", "S-->aS", "S ::= a S", "S ⇒ aS", "aS", "1", "1.0", "(1) S \\to aS"] {
        assert_eq!(productions(grammar, text), [1], "{text}");
    }
    for text in ["S -> a S / S -> a / b", "aS | a/b", "S→aS<br>S→a/b", "1/2", "½", "S->aS S->a/b"]
    {
        assert_eq!(productions(grammar, text), [1, 2], "{text}");
    }
    assert_eq!(productions(grammar, "S -> a a, S ->"), [99, 3]);
    assert_eq!(productions(grammar, "START -> S"), [0]);
}

#[test]
fn a_reduction_may_point_backwards() {
    let notation = notation(EXPRESSIONS);
    let read = notation.read_reduction("id→F", &mut Notes::default());
    assert_eq!(read, Ok(Written::Production(notation.grammar().production(8).unwrap())));
}

#[test]
fn action_words_are_read_in_many_languages() {
    assert_eq!(verb("Reduce by A -> a"), Some((Verb::Reduce, "A -> a")));
    assert_eq!(verb("Shift(1)"), Some((Verb::Shift, "(1)")));
    assert_eq!(verb("匹配id"), Some((Verb::Match, "id")));
    assert_eq!(verb("Свёртка по 2"), Some((Verb::Reduce, "2")));
    assert_eq!(verb("Done!"), Some((Verb::Accept, "")));
    assert_eq!(verb("match to"), Some((Verb::Match, "to")));
    assert_eq!(verb("shifty"), None);
    assert_eq!(
        ["Sí", "no, it has a conflict", "T E"].map(verdict),
        [Some(true), Some(false), None]
    );
}
