//! `tokens`, `regex`, `nfa` and `dfa`.

mod automata;
mod near_misses;
mod regex;
mod scanner;
mod tokens;

use super::{
    Random, STYLES, check_keys_and_blanks, exercise_text, mark, mark_at, refusal, try_exercise,
};
use crate::exercise::Exercise;
use crate::exercise::statement::Statement;
use crate::results::{Feedback, QuestionResult, Status, StudentResult};

fn text(kind: &str, keys: &str) -> String {
    exercise_text("", "", &[("q", kind, keys)])
}

fn question(kind: &str, keys: &str) -> Exercise {
    try_exercise(&text(kind, keys)).unwrap()
}

fn marked(exercise: &Exercise, extension: &str, answer: &str) -> StudentResult {
    mark(exercise, &[(&format!("q.{extension}"), answer)])
}

fn answer(exercise: &Exercise, extension: &str, answer: &str) -> QuestionResult {
    marked(exercise, extension, answer).questions.remove(0)
}

/// Each answer, given with its file's extension, earns full marks and needs no review.
#[track_caller]
fn assert_all_right(exercise: &Exercise, answers: &[(&str, &str)]) {
    let fault = |&(extension, answer): &(&str, &str)| {
        let result = marked(exercise, extension, answer);
        let messages = result.questions[0].findings.iter().map(|finding| &finding.message);
        let said: Vec<_> = messages.chain(&result.review_reasons).collect();
        (!said.is_empty()).then(|| format!("{answer}\n{said:#?}"))
    };
    let faults: Vec<_> = answers.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

fn random_regex(random: &mut Random, symbols: &[&str], depth: usize) -> String {
    let choice = if depth == 0 { 0 } else { random.below(7) };
    if choice == 0 {
        return random.pick(symbols).to_string();
    }
    let mut part = || random_regex(random, symbols, depth - 1);
    match choice {
        1..=3 => format!("{} {}", part(), part()),
        4 => format!("({}|{})", part(), part()),
        5 => format!("({})*", part()),
        _ => format!("({})?", part()),
    }
}

#[test]
fn every_key_earns_full_marks_whatever_its_symbols() {
    let alphabets: [&[&str]; 8] = [
        &["a", "b", "ε"],
        &["0", "1"],
        &["0", "1", "2", "e"],
        &["A", "B", "F"],
        &["letter", "digit", "_"],
        &["[a-z]", "[0-9]", "x", "\\."],
        &["\\*", "\\+", "-", ",", "\\(", "\\)"],
        &["\\|", "\\\"", ";", "=", ">", "\\{", "$"],
    ];
    let mut random = Random::new(5);
    for symbols in alphabets.iter().cycle().take(40) {
        let keys = format!("regex = '{}'", random_regex(&mut random, symbols, 3));
        let minimal = format!("{keys}\nminimal = true");
        let [thompson, subsets] =
            ["thompson", "subsets"].map(|it| format!("{keys}\nconstruction = '{it}'"));
        let shortest = format!("{keys}\nshortest = true");
        let questions = [
            ("t", "nfa", &*thompson),
            ("s", "dfa", &subsets),
            ("e", "example", &shortest),
            ("r", "regex", &*keys),
            ("n", "nfa", &keys),
            ("d", "dfa", &keys),
            ("m", "dfa", &minimal),
        ];
        let top = format!("style = '{}'", random.pick(&STYLES));
        check_keys_and_blanks(&try_exercise(&exercise_text(&top, "", &questions)).unwrap());
    }
}

#[test]
fn grammars_and_automata_are_sources_in_every_style() {
    let given = "automaton = { start = ['p', 'q'], final = 'r', moves.p = { e = 'p', id = 'q' }, \
                 moves.q = { eps = 'r', '+' = ['p', 'r'] } }";
    let grammars =
        ["S -> a S | b A\nA -> b A | ε", "N -> N digit | sign digit", "N -> D | N D\nD -> 0 | 1"];
    for (style, grammar) in STYLES.iter().flat_map(|style| grammars.map(|one| (style, one))) {
        for keys in ["", given] {
            let questions = [
                ("r", "regex", keys),
                ("n", "nfa", keys),
                ("d", "dfa", keys),
                ("e", "example", keys),
            ];
            let text = exercise_text(&format!("style = '{style}'"), grammar, &questions);
            check_keys_and_blanks(&try_exercise(&text).unwrap());
        }
    }
}

#[test]
fn questions_that_cannot_be_asked_are_refused() {
    let moves = "moves.A = { a = 'B' }";
    for (kind, keys, cause) in [
        ("dfa", "", "needs a `regex`, an `automaton` or a regular `grammar`"),
        ("dfa", "regex = 'a'\ngrammar = 'S -> a'", "not both"),
        ("regex", "regex = '(ab'", "exercise.toml:5: question `q`: `regex` is no regular"),
        ("nfa", "grammar = 'S -> a S b | ε'", "both sides, in `S -> a S b`"),
        ("nfa", "regex = 'a'\nminimal = true", "only a `dfa`"),
        ("nfa", "grammar = 'S -> a'\nconstruction = 'thompson'", "needs a `regex`"),
        ("dfa", "regex = 'a'\nconstruction = 'thompson'", "it can be subsets"),
        ("dfa", "regex = 'a'\nconstruction = 'subsets'\nminimal = true", "does not minimise"),
        ("dfa", "regex = 'a'\nshow_source = false", "a `prompt` must describe"),
        ("example", "regex = 'a*'\naccepted = false", "outside the language"),
        ("example", "regex = 'a+'\nunlike.regex = 'aa*'", "tells the two languages apart"),
        ("dfa", "regex = '(a|b)*a(a|b){20}'", "more than 20000 DFA states"),
        ("dfa", "regex = '(a|b)*a(a|b){9}'", "more than 500 states"),
        (
            "dfa",
            &format!("[question.automaton]\nstart = 'X'\nfinal = 'B'\n{moves}"),
            "`X` has no moves",
        ),
        (
            "dfa",
            &format!("[question.automaton]\nstart = 'A'\nfinal = 'A'\n{moves}"),
            "leads to `B`",
        ),
        ("tokens", "input = 'a?'\ntokens = [{ name = 'A', pattern = 'a' }]", "the start of `?`"),
        ("tokens", "input = 'a'\ntokens = [{ name = 'A', patern = 'a' }]", "`pattern`?"),
    ] {
        let message = refusal(&text(kind, keys));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_source_that_is_a_right_answer_is_not_in_the_task() {
    let odd = "automaton = { start = 'P', final = 'Q', moves.P.a = 'Q', moves.Q.a = 'P' }";
    for (kind, keys, source, is_shown) in [
        ("regex", "regex = 'a(aa)*'", "a(aa)*", false),
        ("dfa", "regex = 'a(aa)*'", "a(aa)*", true),
        ("regex", odd, "δ(P, a) = Q", true),
        ("dfa", odd, "δ(P, a) = Q", false),
    ] {
        let exercise = question(kind, keys);
        assert_eq!(
            exercise.questions[0].problem.task().contains(source),
            is_shown,
            "{kind} {keys}"
        );
        assert_eq!(exercise.warnings.is_empty(), is_shown);
    }
}

#[test]
fn a_hidden_source_is_in_no_statement_blank_or_hint() {
    let sources = [
        ("regex = 'x(zx)*'", "(zx)*"),
        ("grammar = 'Hid -> x | x z Hid'", "Hid"),
        ("automaton = { start = 'Hid', final = 'Q', moves.Hid.x = 'Q', moves.Q.z = 'Hid' }", "Hid"),
    ];
    let answers = [
        ("regex", "xz*"),
        ("nfa", "state,x\n->*A,A"),
        ("dfa", "state,x\n->*A,A"),
        ("example", "zz"),
    ];
    for ((source, secret), (kind, answer)) in
        sources.iter().flat_map(|it| answers.map(|one| (it, one)))
    {
        let exercise =
            question(kind, &format!("{source}\nshow_source = false\nprompt = 'Alternate.'"));
        let Statement { paragraphs, grammar, .. } = Statement::all(&exercise).remove(0);
        let hinted = mark_at(&exercise, &[("q.csv", answer)], Feedback::Hints);
        assert_eq!(hinted.answer("q").status, Status::Incorrect, "{kind} {source}");
        let shown = (paragraphs, exercise.questions[0].problem.blank(), hinted);
        let shown = serde_json::to_string(&shown).unwrap();
        assert!(grammar.is_none() && !shown.contains(secret), "{shown}");
    }
}

#[test]
fn answers_in_files_with_other_names_are_found_by_their_content() {
    let tokens =
        "input = 'x1'\ntokens = [{ name = 'ID', pattern = 'x' }, { name = 'NUM', pattern = '1' }]";
    let questions =
        [("a", "tokens", tokens), ("b", "regex", "regex = 'x+'"), ("c", "dfa", "regex = 'x+'")];
    let exercise = try_exercise(&exercise_text("", "", &questions)).unwrap();
    let files =
        [("red.csv", "state,x\n->A,B\n*B,B"), ("green.txt", "x x*"), ("blue.csv", "x,ID\n1,NUM")];
    mark(&exercise, &files).questions.iter().for_each(QuestionResult::assert_correct);
}
