//! `classify`, `accepts` and `rewrite`, and what holds of all kinds about a grammar's language.

use reference_engine::grammar::Grammar;
use reference_engine::language::Yields;

use super::derivations::{answer, pairs};
use super::{
    EXPRESSIONS, LL_EXPRESSIONS, Random, STYLES, check_keys_and_blanks, exercise, exercise_text,
    mark, mark_at, refusal, try_exercise,
};
use crate::exercise::Exercise;
use crate::kinds::classes::Class;
use crate::notation::{Book, Notation, Style};
use crate::results::{Feedback, QuestionResult, Status};

const ASSIGNMENTS: &str = "S -> L = R | R\nL -> * R | id\nR -> L";

fn classify() -> Exercise {
    exercise(
        ASSIGNMENTS,
        &[("q", "classify", "classes = ['ll1', 'slr', 'lalr', 'lr1']\npoints = 4")],
    )
}

#[test]
fn verdicts_are_read_however_they_are_laid_out() {
    for (name, text) in [
        (
            "q.toml",
            "\"LL(1)\" = 'no'\nSLR = 'No, it has a conflict on ='\nlalr = 'yes'\nCLR = true",
        ),
        (
            "q.md",
            "## LL(1)\nNo: both begin with id.\n## SLR\nNo.\nFOLLOW(R) holds =.\n## LALR\nYes\n## LR(1)\nYes",
        ),
        (
            "q.txt",
            "The grammar is not LL(1).\nIt is not SLR(1), because of =.\nIt is LALR(1).\nIt is LR(1), since it is LALR(1).",
        ),
        ("q.txt", "It is not LL(1). It is LR(1) and LALR(1), but not SLR(1)."),
        ("q.txt", "The grammar is neither LL(1) nor SLR(1), but LALR(1) and LR(1)."),
        ("q.txt", "LL(1): no, SLR(1): no, LALR(1): yes, LR(1): yes"),
        ("q.txt", "LL(1) no; SLR no; LALR yes; LR(1) yes"),
        ("q.toml", "yes = ['lalr', 'lr1']\nno = ['ll1', 'slr']"),
        ("q.toml", "answers = [false, false, true, true]"),
        ("q.csv", "LL(1),SLR(1),LALR(1),LR(1)\nno,no,yes,yes"),
        (
            "q.csv",
            "n,class,verdict,why\n1,lr1,TRUE,\n2,lalr,TRUE,\n3,slr,FALSE,a conflict\n4,ll1,FALSE,",
        ),
        ("q.txt", "Not LL(1)\nSLR(1): no\nLALR(1) - yes, since no states clash\nIs it LR(1)? Yes"),
        (
            "a.md",
            "# q\n| Class | ? |\n|--|--|\n| **LL(1)** | ✗ |\n| SLR | ✗ |\n| LALR | ✓ |\n| LR(1) | ✓ |",
        ),
    ] {
        let marked = answer(&classify(), name, text);
        assert_eq!(marked.status, Status::Correct, "{text}\n{:#?}", marked.findings);
    }
}

#[test]
fn a_wrong_absent_or_unreadable_verdict_costs_one_fact() {
    let marked = pairs(&classify(), "slr = true\nlalr = 'perhaps'\nlr1 = true");
    assert_eq!(marked.score.value(), 1.0);
    assert!(marked.says("after L, with = next") && marked.says("reduce by R -> L"));
    assert!(marked.says("both S -> L = R and S -> R fit"));
    let both = answer(&classify(), "q.csv", "ll1,no\nslr,no\nlalr,yes\nlr1,yes\nlr1,no");
    assert!(both.score.value() == 3.0 && both.says("both ways"));
    assert_eq!(answer(&classify(), "q.txt", "I do not know").status, Status::Unreadable);
    let hinted = mark_at(&classify(), &[("q.toml", "lr1 = true")], Feedback::Hints);
    assert!(!hinted.answer("q").says("The grammar is"));
}

#[test]
fn strings_are_matched_by_their_tokens() {
    let lists = exercise("L -> a , L | a", &[("q", "accepts", "inputs = ['a , a', 'a ,', 'a a']")]);
    answer(&lists, "q.csv", "input,accepted\naa,no\n\"a,a\",yes\n\"a,\",no").assert_correct();
    answer(&lists, "q.txt", "a , a : accepted\na , : rejected\na a : not accepted")
        .assert_correct();
    let marked = pairs(&lists, "'a , a' = false\n'a ,' = true\n'a a' = true");
    assert!(
        marked.says("L ⇒ a , L ⇒ a , a") && marked.says("must go on with a, but the string ends")
    );
    let bits = exercise("S -> 0 S | 1", &[("q", "accepts", "inputs = ['0', '1', '0 1']")]);
    answer(&bits, "q.csv", "0,0\n1,1\n01,1").assert_correct();
}

#[test]
fn the_classes_nest() {
    let implied = [
        ("ll1", "ll2"),
        ("ll2", "ll3"),
        ("ll1", "lr1"),
        ("lr0", "slr"),
        ("slr", "lalr"),
        ("lalr", "lr1"),
        ("operator-precedence", "operator"),
        ("simple-precedence", "weak-precedence"),
        ("weak-precedence", "slr"),
    ];
    let mut parted = vec![false; implied.len()];
    for seed in 0..500 {
        let text = Random::new(seed).grammar(&["a", "b", "c"]);
        let grammar = Grammar::parse(&text).unwrap();
        let useful = [grammar.productive(), grammar.reachable()];
        if grammar.nonterminals().any(|left| useful.iter().any(|all| !all[left.index()])) {
            continue;
        }
        let notation = Notation::new(grammar, Style::of(Book::Aho));
        let is = |name| Class::read(name).unwrap().test(&notation).unwrap().holds;
        for (&(inner, outer), parted) in implied.iter().zip(&mut parted) {
            assert!(!is(inner) || is(outer), "{inner} but not {outer}:\n{text}");
            *parted |= is(outer) && !is(inner);
        }
        assert!(!(is("left-recursive") && is("ll3")), "{text}");
    }
    assert!(parted.iter().filter(|&&parted| parted).count() >= 5, "{parted:?}");
}

#[test]
fn keys_earn_full_marks_and_blanks_none_on_random_grammars() {
    let alphabets = [
        ["a", "b", "c"],
        ["id", "+", "*"],
        ["(", ")", ","],
        ["[", "]", "|"],
        ["e", ";", "="],
        ["0", "1", "-"],
    ];
    let mut asked = [0; 8];
    for seed in 0..48 {
        let mut random = Random::new(seed);
        let text = random.grammar(&alphabets[seed as usize % alphabets.len()]);
        let grammar = Grammar::parse(&text).unwrap();
        let yields = Yields::new(&grammar);
        let sentences = grammar.productions().filter_map(|id| yields.sentence_with(&grammar, id));
        let Some(sentence) = sentences.max_by_key(Vec::len) else { continue };
        let input = sentence.iter().map(|&token| grammar.name(token)).collect::<Vec<_>>().join(" ");
        let order = random.pick(&["leftmost", "rightmost"]);
        let goal = random.pick(&["no-left-recursion", "left-factored", "ll1"]);
        let style = format!("style = '{}'", random.pick(&STYLES));
        let questions = [
            ("classify", "classes = ['ll1', 'lalr', 'operator', 'left-recursive']".to_owned()),
            ("accepts", format!("inputs = ['{input}', '{input} {input}']")),
            ("derivation", format!("input = '{input}'\norder = '{order}'")),
            ("handles", format!("form = '{input}'")),
            ("ambiguity", format!("input = '{input}'")),
            ("parse-tree", format!("input = '{input}'")),
            ("ast", format!("input = '{input}'")),
            ("rewrite", format!("goals = ['{goal}']")),
        ];
        for ((kind, keys), asked) in questions.iter().zip(&mut asked) {
            let lacks_key = |warning: &_| ToString::to_string(warning).contains("the key is blank");
            if let Ok(exercise) = try_exercise(&exercise_text(&style, &text, &[("q", kind, keys)]))
                && !exercise.warnings.iter().any(lacks_key)
            {
                check_keys_and_blanks(&exercise);
                assert!(!exercise.questions[0].problem.reasons().is_empty());
                *asked += 1;
            }
        }
    }
    assert!(asked.iter().all(|&count| count >= 5), "{asked:?}");
}

#[test]
fn keys_earn_full_marks_in_every_style() {
    let body = "<expr> -> <expr> + <term> | <term>\n<term> -> <term> * id | id";
    for (style, goal) in
        STYLES.into_iter().zip(["", "", "<s> -> <expr> $\n", "<s> ::= |- <expr> -|\n", ""])
    {
        let input = "input = 'id + id * id'";
        let questions = [
            ("a", "accepts", "inputs = ['id + id', 'id +']"),
            ("b", "derivation", input),
            ("c", "handles", "form = '<expr> + id * id'"),
            ("d", "parse-tree", input),
            ("e", "ast", input),
            ("f", "rewrite", "goals = ['no-left-recursion', 'll1']"),
        ];
        let text =
            exercise_text(&format!("style = '{style}'"), &format!("{goal}{body}"), &questions);
        check_keys_and_blanks(&try_exercise(&text).unwrap());
    }
}

fn rewrite(grammar: &str, goals: &str) -> Exercise {
    exercise(grammar, &[("q", "rewrite", &format!("goals = [{goals}]\npoints = 6"))])
}

fn rewritten(exercise: &Exercise, grammar: &str) -> QuestionResult {
    pairs(exercise, &format!("grammar = \"\"\"\n{grammar}\n\"\"\""))
}

#[test]
fn a_rewrite_is_read_in_any_names_and_layout() {
    let exercise = rewrite(EXPRESSIONS, "'no-left-recursion'");
    let glued = "E → TE’\nE’ → +TE’ | ϵ\nT → FT’\nT’ → *FT’ | ϵ\nF → (E) | id";
    for (name, text) in [
        ("q.txt", glued.to_owned()),
        ("q.txt", "E -> T + E | T\nT -> F * T | F\nF -> ( E ) | id".into()),
        ("q.txt", "<sum> ::= <a> + <sum>\n  | <a>\n<a> ::= <b> * <a> | <b>\n<b> ::= id | ( <sum> )".into()),
        ("q.txt", "expr : term '+' expr | term ;\nterm : atom '*' term | atom ;\natom : '(' expr ')' | id ;".into()),
        ("q.txt", "F -> ( E ) | id; T -> F * T | F; E -> T + E | T".into()),
        ("q.txt", "E  ->  T + E\n   |   T\nT  ->  F * T\n   |   F\nF  ->  ( E )\n   |   id".into()),
        ("q.txt", "E ->\n    T + E\n  | T\nT -> F * T |\n  F\n\nF -> ( E )\n\n  | id".into()),
        ("q.txt", "expr\n  : term '+' expr\n  | term\n  ;\nterm\n  : atom '*' term\n  | atom\n  ;\natom : '(' expr ')' | id ;".into()),
        ("q.md", "| Left | Right |\n|--|--|\n| E | T + E \\| T |\n| T | F * T \\| F |\n| F | ( E ) \\| id |".into()),
        ("q.csv", "nonterminal,alternatives\nE,T + E | T\nT,F * T | F\nF,( E ) | id".into()),
        ("q.csv", format!("grammar\n{LL_EXPRESSIONS}")),
        ("q.csv", "E,->,T + E\nE,->,T\nT,->,F * T | F\nF,->,( E ) | id".into()),
        ("q.toml", "E = ['T + E', 'T']\nT = 'F * T | F'\nF = '( E ) | id'".into()),
        ("a.md", format!("# q\nOriginal:\n```\n{EXPRESSIONS}\n```\nWithout left recursion:\n```\n{glued}\n```")),
    ] {
        let result = mark(&exercise, &[(name, &text)]);
        let marked = result.answer("q");
        assert_eq!((marked.status, &result.review_reasons[..]), (Status::Correct, &[][..]), "{text}\n{marked:#?}");
    }
}

#[test]
fn a_search_is_not_called_a_proof() {
    let exercise = rewrite("S -> S a | b", "'no-left-recursion'");
    let has_note =
        |grammar, text| rewritten(&exercise, grammar).notes.iter().any(|note| note.contains(text));
    assert!(has_note("S -> b | b A\nA -> a | a A", "not a proof"));
    assert!(has_note("X -> b Y\nY -> ε | a Y", "always keep it"));
}

#[test]
fn a_changed_language_gets_a_shortest_witness_and_earns_only_as_a_near_miss() {
    let exercise = rewrite("S -> S a | b", "'no-left-recursion'");
    for (grammar, witness, score) in [
        ("S -> b A\nA -> a | ε", "found is b a a. The given", 4.5),
        ("S -> b A\nA -> a A", "found is b. The given", 4.5),
        ("X -> b X | a X | ε", "found is ε. The rewritten", 0.0),
        ("S -> b A\nA -> a A | c | ε", "no token c", 4.5),
    ] {
        let marked = rewritten(&exercise, grammar);
        assert!(marked.score.value() == score && marked.says(witness), "{marked:#?}");
    }
    assert_eq!(rewritten(&exercise, "X -> b | X a").score.value(), 0.0);
}

#[test]
fn each_goal_is_a_fact() {
    let exercise = rewrite(EXPRESSIONS, "'no-left-recursion', 'left-factored'");
    let marked = rewritten(&exercise, "E -> T + E | T\nT -> F * T | F\nF -> ( E ) | id");
    assert!(marked.score.value() == 4.0 && marked.says("E -> T + E and E -> T both begin with T"));
    let exercise = rewrite("S -> A x | a y\nA -> a | b c | b d", "'left-factored'");
    let hidden = rewritten(&exercise, "S -> A x | a y\nA -> a | b B\nB -> c | d");
    assert!(hidden.score.value() == 3.0 && hidden.says("are expanded"));
    // No grammar of this language does without a hidden common start.
    let nested = "A -> a A b | c\nB -> a B d | e";
    let exercise = rewrite(&format!("S -> A | B | x y | x z\n{nested}"), "'left-factored'");
    rewritten(&exercise, &format!("S -> A | B | x X\nX -> y | z\n{nested}")).assert_correct();
}

#[test]
fn rules_that_are_left_out_are_taken_from_the_question_with_a_note() {
    let exercise = rewrite("S -> ( L ) | a\nL -> L S | S", "'no-left-recursion'");
    let result = mark(&exercise, &[("q.toml", "grammar = 'L -> S L | S'")]);
    result.answer("q").assert_correct();
    assert!(!result.needs_review && result.answer("q").notes.concat().contains("no rules for S"));
}

#[test]
fn an_answer_in_ebnf_is_marked_and_reviewed() {
    let exercise = rewrite(EXPRESSIONS, "'no-left-recursion'");
    let marked = |first: &str| {
        let text = format!("{first}\nT ::= F [* T]\nF ::= ( E ) | id");
        mark(&exercise, &[("q.txt", &text)])
    };
    for right in ["E ::= T { + T }", "E ::= T {+T}*", "E ::= { T + } T"] {
        marked(right).answer("q").assert_correct();
        assert!(marked(right).needs_review);
    }
    assert!(marked("E ::= T [ + T ]").answer("q").says("id + id + id"));
}

#[test]
fn a_grammar_that_explodes_goes_to_review() {
    let exercise = rewrite("S -> S a | b", "'no-left-recursion'");
    let doubling: String = (0..40).map(|at| format!("\nN{at} -> N{0} N{0}", at + 1)).collect();
    let many = "S -> b".to_owned() + &" | b a".repeat(600);
    for grammar in [format!("S -> b A | b N0\nA -> a A | ε{doubling}\nN40 -> a"), many] {
        let result = mark(&exercise, &[("q.toml", &format!("grammar = '''{grammar}'''"))]);
        assert!(result.needs_review && result.answer("q").says("the limit"), "{result:#?}");
    }
}

#[test]
fn a_supplied_answer_is_checked() {
    let ask = |more: &str| {
        let keys = format!("goals = ['slr']\n{more}");
        try_exercise(&exercise_text("", "S -> S + S | S * S | a", &[("q", "rewrite", &keys)]))
    };
    check_keys_and_blanks(&ask("answer = 'S -> S + a | S * a | a'").unwrap());
    // Marking needs no model.
    mark(&ask("").unwrap(), &[("q.txt", "S -> S + a | S * a | a")]).answer("q").assert_correct();
    for (more, cause) in [
        ("answer = 'S -> S + a | a'", "found is a * a"),
        ("answer = 'S -> S + S | S * a | a'", "is not SLR"),
    ] {
        let message = ask(more).err().unwrap();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn questions_that_cannot_be_asked_are_refused() {
    for (kind, keys, cause) in [
        ("classify", "classes = ['lalr', 'operater']", "did you mean `operator`"),
        ("classify", "classes = []", "is empty"),
        ("accepts", "inputs = ['id', 'id']", "repeat"),
        ("accepts", "inputs = ['id + T']", "nonterminal `T`"),
        ("rewrite", "goals = ['left-factor']", "did you mean `left-factored`"),
        ("rewrite", "goals = ['ll1']", "as it stands"),
    ] {
        let message = refusal(&exercise_text("", LL_EXPRESSIONS, &[("q", kind, keys)]));
        assert!(message.contains(cause), "{message}");
    }
}
