//! Nullable, FIRST, FOLLOW and their kin.

use super::{
    EXPRESSIONS, LL_EXPRESSIONS, Random, STYLES, check_keys_and_blanks, exercise, exercise_text,
    mark, mark_at, try_exercise,
};
use crate::exercise::Exercise;
use crate::form::Form;
use crate::render::toml;
use crate::results::{Feedback, Misconception, QuestionResult, Status, Verdict};

const FIRST: &str = "E,( id\nE',+ ε\nT,( id\nT',* ε\nF,( id";
const FOLLOW: &str = "E,$ )\nE',$ )\nT,$ ) +\nT',$ ) +\nF,$ ) * +";
const PREFIXES: &str = "S -> A B c\nA -> a | ε\nB -> b | ε";

fn asking(grammar: &str, kinds: &[&str]) -> Exercise {
    exercise(grammar, &kinds.iter().map(|&kind| (kind, kind, "")).collect::<Vec<_>>())
}

fn answer(grammar: &str, kind: &str, rows: &str) -> QuestionResult {
    mark(&asking(grammar, &[kind]), &[(&format!("{kind}.csv"), rows)]).questions.remove(0)
}

fn misconceptions(answer: &QuestionResult) -> Vec<Option<Misconception>> {
    answer.mistakes().iter().map(|finding| finding.misconception).collect()
}

#[test]
fn first_and_follow_are_read_in_every_layout() {
    let layouts = [
        (
            "a.csv",
            ",FIRST,FOLLOW\nE,( id,$ )\nE',+ ε,$ )\nT,( id,+ $ )\nT',* ε,+ $ )\nF,( id,* + $ )",
        ),
        (
            "a.csv",
            "FIRST,FOLLOW\nE,( id,$ )\nE',+ ε,$ )\nT,( id,+ $ )\nT',* ε,+ $ )\nF,( id,* + $ )",
        ),
        (
            "a.csv",
            "X,PRIM(X),SIG(X)\nE,{(,id},{$,)}\nE',{+,λ},{$,)}\nT,{(,id},{+,$,)}\nT',{*,λ},{+,$,)}\nF,{(,id},{*,+,$,)}",
        ),
        ("a.csv", ",E,E',T,T',F\nFirst,( id,+ e,( id,* e,( id\nFollow,# ),# ),+ # ),+ # ),* + # )"),
        (
            "a.csv",
            "FIRST sets\nE,(,id\nE',+,eps\nT,(,id\nT',*,eps\nF,(,id\nFOLLOW sets\nE,$,)\nE',$,)\nT,+,$,)\nT',+,$,)\nF,*,+,$,)",
        ),
        (
            "a.csv",
            "N,first,,N,follow\nE,( id,,F,* + $ )\nE',+ ε,,T',+ $ )\nT,( id,,T,+ $ )\nT',* ε,,E',$ )\nF,( id,,E,$ )",
        ),
        (
            "a.csv",
            "N,nullable,first,follow\nE,no,( id,$ )\nE',yes,+,$ )\nT,no,( id,+ $ )\nT',yes,*,+ $ )\nF,no,( id,* + $ )",
        ),
        (
            "a.csv",
            "FIRST(E),( id,FOLLOW(E),$ )\nFIRST(E'),+ ε,FOLLOW(E'),$ )\nFIRST(T),( id,FOLLOW(T),+ $ )\nFIRST(T'),* ε,FOLLOW(T'),+ $ )\nFIRST(F),( id,FOLLOW(F),* + $ )",
        ),
        (
            "a.txt",
            "FIRST(E) = FIRST(T) = FIRST(F) = {(, id}\nFIRST(E') = {+, ε}, FIRST(T') = {*, ε}.\nFIRST(() = {(}\nFOLLOW(E) = {), $}\nFOLLOW(E') = FOLLOW(E)\nFOLLOW(T) = FIRST(E') - {ε} ∪ FOLLOW(E) = {+, ), $}\nFOLLOW(T') = FOLLOW(T)\nFOLLOW(F) = {*} ∪ FOLLOW(T)",
        ),
        (
            "a.txt",
            "The grammar is\nE -> T E'\n\nFirst:\nE: ( id\nE': + ε\nT: ( id\nT': * ε\nF: ( id\n\nFollow:\nE = {$, )}\nE' = {$, )}\nT = {+, $, )}\nT' -> {+, $, )}\nF {*, +,\n   $, )}",
        ),
        (
            "a.md",
            "- First(E) = `{ (, id }`\n- First(E′) = $\\{+, \\varepsilon\\}$\n- First(T) = {(，id}\n- First(T’) = {*, ϵ}\n- First(F) = [(, id]\n\n1. Follow(E) = {EOF, )}\n2. Follow(E') = {EOF, )}\n3. Follow(T) = {+, EOF, )}\n4. Follow(T') = {+, EOF, )}\n5. Follow(F) = {\\*, +, EOF, )}",
        ),
        (
            "a.toml",
            "[E]\nfirst = '( id'\nfollow = '$ )'\n[\"E'\"]\nfirst = '+ ε'\nfollow = '$ )'\n[T]\nfirst = '( id'\nfollow = '+ $ )'\n[\"T'\"]\nfirst = '* ε'\nfollow = '+ $ )'\n[F]\nfirst = '( id'\nfollow = '* + $ )'",
        ),
    ];
    let exercise = asking(LL_EXPRESSIONS, &["first", "follow"]);
    for file in layouts {
        let result = mark(&exercise, &[file]);
        let statuses: Vec<_> = result.questions.iter().map(|question| question.status).collect();
        assert_eq!(
            (statuses, result.needs_review),
            (vec![Status::Correct; 2], false),
            "{file:?}\n{result:#?}"
        );
    }
}

#[test]
fn one_set_is_read_in_every_layout() {
    for rows in [
        "nonterminal,member\nS,a\nS,b\nS,c\nA,a\nA,ε\nB,b\nB,ε",
        ",a,b,c,ε\nS,x,x,x,\nA,x,,,x\nB,,x,,x",
        "no,name,set,comment\n1,S,abc,looks past A and B\n2,A,a;ε,\n3,B,b|ε,\n4,c,c,",
        "S,A,B\na,a,b\nb,ε,ε\nc,,",
        "rule,first\nS -> A B c,a b c\nA -> a | ε,a ε\nB -> b,b\nB -> ε,^",
        "First of S = a b c\nFIRST{A} = a ε\nFIRST (B) is {b ε}",
        "nonterminal,follow\nS,a b c\nA,a ε\nB,b ε",
        "S,a\nA,a ε\nB,b ε\nS,a b c",
    ] {
        assert_eq!(answer(PREFIXES, "first", rows).status, Status::Correct, "{rows}");
    }
}

#[test]
fn members_may_be_listed_under_a_name_and_names_may_share_a_set() {
    let exercise =
        asking("list -> item rest\nrest -> + list | ε\nitem -> x | ( list )", &["first"]);
    for file in [
        ("first.md", "- list\n  - x\n  - (\n- rest\n  - +\n  - ε\n- item\n  - x\n  - ("),
        ("first.md", "### list\n- x\n- (\n\n### rest\n- +\n- ε\n\n### item\nx, ("),
        ("first.txt", "FIRST(list):\n- x\n- (\nFIRST(rest):\n- +\n- ε\nFIRST(item):\n- x\n- ("),
        ("first.csv", "name,first\n\"list, item\",x (\nrest,+ ε"),
        ("first.txt", "list, item: x (\nrest: + ε"),
        ("first.txt", "FIRST(list, item) = {x, (}\nFIRST(rest) = {+, ε}"),
    ] {
        let result = mark(&exercise, &[file]);
        assert!(result.questions[0].findings.is_empty() && !result.needs_review, "{file:?}");
    }
    let short = mark(
        &exercise,
        &[("first.md", "- list\n  - x\n- rest\n  - +\n  - ε\n- item\n  - x\n  - (")],
    );
    assert_eq!(short.questions[0].counts(), (1, 0));
}

#[test]
fn a_sign_after_the_colon_is_a_member() {
    for sign in ["=", ":"] {
        let exercise = asking(&format!("S -> L '{sign}' L\nL -> x"), &["follow"]);
        let lines = format!("S: $\nL: {sign} $");
        mark(&exercise, &[("follow.txt", &lines)]).questions[0].assert_correct();
    }
}

#[test]
fn wrong_sets_under_the_heading_of_another_kind_go_to_review() {
    let is_flagged =
        |rows: &str| mark(&asking(LL_EXPRESSIONS, &["first"]), &[("first.csv", rows)]).needs_review;
    assert!(is_flagged(&format!("nonterminal,follow\n{FOLLOW}")));
    assert!(!is_flagged(&format!("nonterminal,follow\n{FIRST}")));
    assert!(!is_flagged(&format!("nonterminal,first\n{FOLLOW}")));
}

#[test]
fn predict_sets_are_named_by_production_or_by_number() {
    for rows in [
        "S -> A B c,a b c\nA -> a,a\nA -> ε,b c\nB -> b,b\nB -> ε,c",
        "0,a b c\n1,a\n2,b c\n3,b\n4,c",
        "no,production,first,predict\n1,S→ABc,a b c,a b c\n2,A→a,a,a\n3,A→λ,λ,b c\n4,B→b,b,b\n5,B→λ,λ,c",
        "SELECT(S->ABc)={a,b,c}\nSELECT(A->a)={a}\nSELECT(A->ε)={b,c}\nSELECT(B->b)={b}\nSELECT(B->ε)={c}",
    ] {
        assert_eq!(answer(PREFIXES, "predict", rows).status, Status::Correct, "{rows}");
    }
}

#[test]
fn nullable_is_a_verdict_each_or_a_list() {
    let exercise = asking(PREFIXES, &["nullable"]);
    for file in [
        ("nullable.csv", "S,no\nA,yes\nB,TRUE"),
        ("nullable.csv", "name,nullable\nS,\nA,x\nB,x"),
        ("nullable.csv", "S,x\nA,✓\nB,✓"),
        ("nullable.csv", "A\nB"),
        ("nullable.txt", "A, B"),
        ("answers.txt", "Nullable = {A, B}"),
        ("answers.toml", "nullable = ['A', 'B']"),
    ] {
        assert_eq!(mark(&exercise, &[file]).questions[0].status, Status::Correct, "{file:?}");
    }
    let too_early = answer(PREFIXES, "nullable", "S,yes\nA,yes\nB,yes");
    assert_eq!(misconceptions(&too_early), [Some(Misconception::EpsilonTooEarly)]);
    assert_eq!(too_early.score.value(), 5.0);
    answer(EXPRESSIONS, "nullable", "none").assert_correct();
    assert_eq!(answer(EXPRESSIONS, "nullable", "E,no\nT,yes\nF,no").score.value(), 0.0);
}

#[test]
fn a_missed_member_is_explained_by_its_rule_and_a_derivation() {
    let rows = FOLLOW.replace("T,$ ) +", "T,$ +");
    let exercise = asking(LL_EXPRESSIONS, &["follow"]);
    let message = |level| {
        let mut result = mark_at(&exercise, &[("follow.csv", &rows)], level);
        result.questions.remove(0).findings.remove(0).message
    };
    assert_eq!(
        message(Feedback::Hints),
        "FOLLOW(T) is incomplete. In E -> T E', what can follow T when E' derives the empty string?"
    );
    let full = "`)` belongs in FOLLOW(T). In E -> T E', E' can derive ε, so FOLLOW(T) includes \
                FOLLOW(E), which holds `)`. For example E ⇒";
    assert!(message(Feedback::Full).starts_with(full), "{}", message(Feedback::Full));
    let marked = answer(LL_EXPRESSIONS, "follow", &rows);
    // The row has `$` by the very step that would bring `)`, so this is a slip and no more.
    assert_eq!((misconceptions(&marked), marked.score.value()), (vec![None], 9.29));
}

#[test]
fn a_slip_costs_once_where_it_enters() {
    for (rows, root, carried) in [
        (FOLLOW.replace(" )", ""), "E", 4),
        (FOLLOW.replace(" )", " ) id"), "E", 4),
        (FOLLOW.replace(" +", " + ε"), "T", 2),
        (FOLLOW.replace(" +", ""), "T", 2),
    ] {
        let marked = answer(LL_EXPRESSIONS, "follow", &rows);
        assert_eq!(marked.counts(), (1, carried), "{rows}");
        assert_eq!(marked.mistakes()[0].row.as_deref(), Some(root));
    }
    let cycle = "S -> I | o\nI -> i S L\nL -> e S | ε";
    assert_eq!(answer(cycle, "follow", "S,$ e o\nI,$ e o\nL,$ e o").counts(), (1, 2));
}

#[test]
fn a_cycle_costs_once_and_not_where_it_only_leads() {
    let grammar = "S -> T a | T b | T c\nT -> A\nA -> B | x | y\nB -> A z";
    let marked = answer(grammar, "first", "S,x y a\nT,x y a\nA,x y a\nB,x y a");
    assert_eq!((marked.counts(), marked.mistakes()[0].row.as_deref()), ((1, 3), Some("A")));
}

#[test]
fn mistakes_are_carried_along_the_chain() {
    let exercise = asking(PREFIXES, &["nullable", "first", "follow", "predict", "ll1-table"]);
    let result = mark(
        &exercise,
        &[
            ("nullable.csv", "S,no\nA,yes\nB,no"),
            ("first.csv", "S,a b\nA,a ε\nB,b"),
            ("follow.csv", "S,$\nA,b\nB,c"),
            ("predict.csv", "1,a b\n2,a\n3,b\n4,b\n5,c"),
            ("ll1-table.csv", ",a,b,c\nS,1,1,\nA,2,3,\nB,,4,5"),
        ],
    );
    // With two facts, one mistake is no better than saying yes to all, so it is not carried on.
    let counts: Vec<_> = result.questions.iter().map(QuestionResult::counts).collect();
    assert_eq!(counts, [(1, 0), (1, 1), (0, 1), (0, 2), (0, 2)]);
    let origin = result.answer("ll1-table").findings[0].carried_from.as_ref().unwrap();
    assert_eq!(origin.question, "first");
}

#[test]
fn nothing_is_carried_from_a_blank_row_or_a_poor_answer() {
    let blank_root = "E,\nE',$\nT,$ +\nT',$ +\nF,$ * +";
    let marked = answer(LL_EXPRESSIONS, "follow", blank_root);
    assert!(
        marked.findings.iter().filter(|it| it.row.as_deref() == Some("E")).all(|it| !it.carried)
    );
    assert_eq!(marked.counts(), (4, 2));
    let poor = answer(LL_EXPRESSIONS, "follow", "E,{}\nE',{}\nT,+\nT',+\nF,* +");
    assert_eq!(poor.counts(), (10, 0));
    let everything = answer("S -> A a | A b\nA -> a | b | S", "follow", "S,a b $\nA,a b $\n");
    assert_eq!((everything.counts(), everything.score.value()), ((1, 0), 0.0));
}

#[test]
fn misconceptions_are_named_where_they_give_the_answer() {
    use Misconception::*;
    for (grammar, kind, rows, expected) in [
        (LL_EXPRESSIONS, "follow", FOLLOW.replace("$ ", ""), vec![EndMarkerMissing]),
        (
            LL_EXPRESSIONS,
            "follow",
            FOLLOW.replace("F,$ ) * +", "F,*"),
            vec![FollowNotPropagated; 3],
        ),
        (LL_EXPRESSIONS, "follow", FOLLOW.replace("F,", "F,ε "), vec![EpsilonInFollow]),
        (PREFIXES, "first", "S,a\nA,a ε\nB,b ε".into(), vec![StoppedAtNullable; 2]),
        (PREFIXES, "first", "S,a b c ε\nA,a ε\nB,b ε".into(), vec![EpsilonTooEarly]),
        (PREFIXES, "follow", "S,$\nA,b\nB,c".into(), vec![StoppedAtNullable]),
    ] {
        let expected: Vec<_> = expected.into_iter().map(Some).collect();
        assert_eq!(misconceptions(&answer(grammar, kind, &rows)), expected, "{rows}");
    }
    let no_prefix = answer(LL_EXPRESSIONS, "first", &FIRST.replace("F,(", "F,ε ("));
    assert_eq!(misconceptions(&no_prefix), [None]);
}

#[test]
fn optional_facts_neither_earn_nor_cost() {
    let unreachable = "S -> A a\nA -> b | ε\nU -> A b";
    answer(unreachable, "follow", "S,$\nA,a b\nU,").assert_correct();
    answer(unreachable, "follow", "S,$\nA,a\nS',$").assert_correct();
    assert_eq!(answer(unreachable, "follow", "S,$\nA,b").score.value(), 5.0);
    answer("S -> A $\nA -> a", "follow", "S,{}\nA,$").assert_correct();
    let appel = exercise_text("style = 'appel'", PREFIXES, &[("first", "first", "")]);
    for rows in ["S,a b c\nA,a\nB,b", "S,a b c\nA,a ε\nB,b ε"] {
        mark(&try_exercise(&appel).unwrap(), &[("first.csv", rows)]).questions[0].assert_correct();
    }
}

#[test]
fn what_cannot_be_read_costs_its_cell_at_most() {
    let exercise = asking(LL_EXPRESSIONS, &["first"]);
    for (cell, mistakes) in
        [("#NAME?", 2), ("I do not know this", 2), ("+ nil", 1), ("+ ε or so", 1)]
    {
        let result = mark(&exercise, &[("first.csv", &FIRST.replace("+ ε", cell))]);
        let marked = &result.questions[0];
        assert_eq!((marked.counts(), result.needs_review), ((mistakes, 0), true), "{cell}");
        assert_eq!(
            (marked.findings[0].verdict, marked.findings[0].line),
            (Verdict::Unreadable, Some(2))
        );
    }
    assert_eq!(answer(LL_EXPRESSIONS, "first", "who,what\nthis,that").status, Status::Unreadable);
    assert_eq!(answer(LL_EXPRESSIONS, "first", &FIRST.replace("id", "name")).counts(), (1, 2));
    let other_word = FIRST.replace(" id", "").replace("E,(", "E,( name");
    assert_eq!(answer(LL_EXPRESSIONS, "first", &other_word).counts(), (2, 1));
    let twice = mark(&exercise, &[("first.csv", &format!("E,( +\n{FIRST}"))]);
    twice.questions[0].assert_correct();
    assert!(!twice.needs_review);
    assert!(mark(&exercise, &[("first.csv", &format!("{FIRST}\nE,( +"))]).needs_review);
}

#[test]
fn disjointness_has_sets_and_verdicts() {
    let grammar = "A -> a B | B c\nB -> a | b";
    let exercise = asking(grammar, &["disjointness"]);
    let counts = |second: &str, verdicts: &str| {
        let text = format!(
            "[disjointness]\n'A -> a B' = ['a']\n'A -> B c' = {second}\n'B -> a' = 'a'\n'B -> b' = 'b'\n{verdicts}"
        );
        mark(&exercise, &[("answers.toml", &text)]).questions[0].counts()
    };
    assert_eq!(counts("['a', 'b']", "A = false\nB = true"), (0, 0));
    assert_eq!(counts("['a', 'b']", "A = true\nB = true"), (1, 0));
    assert_eq!(counts("['b']", "A = true\nB = true"), (1, 1));
    assert_eq!(counts("['a', 'b']", ""), (2, 0));
    let table = "production,first,disjoint\nA -> a B,a,no\nA -> B c,a b,\nB -> a,a,yes\nB -> b,b,";
    answer(grammar, "disjointness", table).assert_correct();

    // A blank set is no reason to pass.
    let blank = table.replace("a,no", "a,yes").replace("a b,", ",");
    assert_eq!(answer(grammar, "disjointness", &blank).counts(), (3, 0));
    // Two sets are wrong about b, and only one of them makes B fail.
    let clash = table.replace("a b,", "a,").replace("a,yes", "a b,no");
    let findings = answer(grammar, "disjointness", &clash).findings;
    let origins = findings.iter().flat_map(|finding| &finding.carried_from);
    let lines: Vec<_> = origins.map(|origin| findings[origin.finding].line).collect();
    assert_eq!(lines, [Some(4)]);
}

#[test]
fn a_member_that_no_follow_set_has_is_carried_only_where_it_is_inherited() {
    let counts = |giver: &str, heir: &str| {
        let spoil = |text: &str, name| text.replace(&format!("\n{name},"), &format!("\n{name},ε "));
        answer(LL_EXPRESSIONS, "follow", &spoil(&spoil(FOLLOW, giver), heir)).counts()
    };
    assert_eq!([counts("T", "T'"), counts("E'", "T'")], [(1, 1), (2, 0)]);
    // The heir's row stands above the giver's here.
    let marked = answer("S -> B x | B y\nA -> a\nB -> b A", "follow", "S,$\nA,x y ε\nB,x y ε");
    assert_eq!((marked.counts(), marked.mistakes()[0].row.as_deref()), ((1, 1), Some("B")));
}

const KINDS: [&str; 7] =
    ["nullable", "first", "follow", "predict", "leading", "trailing", "disjointness"];

#[test]
fn keys_earn_full_marks_and_blanks_none() {
    let alphabets = [
        ["a", "b", "c"],
        [",", ";", "e"],
        ["{", "}", "#"],
        ["0", "1", "-"],
        ["=", "|", "x"],
        ["(", ")", "first"],
    ];
    for seed in 0..60 {
        let grammar = Random::new(seed).grammar(&alphabets[seed as usize % alphabets.len()]);
        let top = format!("style = '{}'", STYLES[seed as usize % STYLES.len()]);
        let text = exercise_text(&top, &grammar, &KINDS.map(|kind| (kind, kind, "")));
        check_keys_and_blanks(&try_exercise(&text).unwrap());
    }
}

/// The key with so many members put in or taken out, and how many it was in the end.
fn spoiled(key: &Form, random: &mut Random, slips: usize, members: &[&str]) -> (Form, usize) {
    let (mut form, mut done) = (key.clone(), Vec::new());
    let Form::Sets { rows, .. } = &mut form else { unreachable!() };
    for _ in 0..slips {
        let (row, member) = (random.below(rows.len()), random.pick(members).to_string());
        let set = rows[row].1.as_mut().unwrap();
        if !done.contains(&(row, member.clone())) {
            match set.iter().position(|other| *other == member) {
                Some(at) => drop(set.remove(at)),
                None => set.push(member.clone()),
            }
            done.push((row, member));
        }
    }
    (form, done.len())
}

#[test]
fn each_slip_is_one_finding_and_follow_through_only_helps() {
    let kinds = ["first", "follow", "predict", "leading", "trailing"];
    let mut carried = 0;
    for seed in 0..150 {
        let mut random = Random::new(seed);
        // Every nonterminal is reachable and every terminal is used.
        let grammar = format!(
            "P -> S A B a b c\n{}\nA -> a\nB -> b",
            random.grammar(&["a", "b", "c"]).replace('C', "B")
        );
        let questions = kinds.map(|kind| (kind, kind, ""));
        let [Ok(kind), Ok(strict)] = ["", "carry_credit = 0"]
            .map(|top| try_exercise(&exercise_text(top, &grammar, &questions)))
        else {
            continue;
        };
        let (mut text, mut slips) = (String::new(), Vec::new());
        for question in &kind.questions {
            let count = random.below(5);
            let (form, count) =
                spoiled(&question.problem.key(), &mut random, count, &["a", "b", "c", "$", "ε"]);
            text += &toml::section(&question.id, &form);
            slips.push(count);
        }
        let [kind, strict] =
            [kind, strict].map(|exercise| mark(&exercise, &[("answers.toml", &text)]));
        for ((kind, strict), slips) in kind.questions.iter().zip(&strict.questions).zip(slips) {
            assert_eq!(kind.findings.len(), slips, "{grammar}\n{text}");
            assert!(kind.score >= strict.score, "{grammar}\n{text}");
            carried += kind.counts().1;
        }
        // Some mistake always costs.
        let counts = kind.questions.iter().map(QuestionResult::counts);
        assert!(counts.clone().any(|it| it.0 > 0) || counts.clone().all(|it| it.1 == 0));
    }
    assert!(carried > 10, "{carried}");
}

#[test]
fn sets_that_were_not_asked_are_worked_out_from_those_that_were() {
    // Without `c` in FIRST(C), it follows neither B nor A, and neither predicts ε on it.
    let grammar = "S -> A B C\nA -> a | ε\nB -> b | ε\nC -> c | d";
    let exercise = asking(grammar, &["first", "ll1-table"]);
    let first = "S,a b d\nA,a ε\nB,b ε\nC,d";
    let table = ",a,b,c,d\nS,1,1,,1\nA,2,3,,3\nB,,4,,5\nC,,,6,7";
    let counts = |table: &str| {
        let result = mark(&exercise, &[("first.csv", first), ("ll1-table.csv", table)]);
        result.answer("ll1-table").counts()
    };
    assert_eq!(counts(table), (0, 3));
    assert_eq!(counts(&table.replace("A,2,3", "A,2,")), (1, 3));
}

#[test]
fn a_member_is_passed_on_through_sets_that_were_not_asked() {
    // The extra `a` goes from FIRST(C) to FOLLOW(A), then to FOLLOW(B), which comes before it.
    let exercise =
        asking("S -> A C\nB -> b | ε\nA -> x B\nC -> c | d | z a", &["first", "predict"]);
    let result = mark(
        &exercise,
        &[
            ("first.csv", "S,x\nB,b ε\nA,x\nC,c d z a"),
            ("predict.csv", "1,x\n2,b\n3,c d z a\n4,x\n5,c\n6,d\n7,z"),
        ],
    );
    assert_eq!(result.answer("predict").counts(), (0, 1));
}

#[test]
fn sets_of_a_huge_grammar_are_marked_and_not_carried() {
    // With n of each, nonterminals times terminals times productions pass the limit at n = 126.
    for (size, carried) in [(20, 1), (130, 0)] {
        let rules = (1..size).map(|at| format!("N{at} -> t{at} N{}", (at + 1) % size));
        let grammar = format!("N0 -> N1 | u\n{}", rules.collect::<Vec<_>>().join("\n"));
        let rows = (2..size).map(|at| format!("N{at},t{at}")).collect::<Vec<_>>().join("\n");
        let marked = answer(&grammar, "first", &format!("N0,u\nN1,{{}}\n{rows}"));
        assert_eq!(marked.counts(), (2 - carried, carried));
    }
}

#[test]
fn a_slip_spreads_by_way_of_an_earlier_one() {
    // The `a` in FOLLOW(S) reaches FOLLOW(A) only because B was taken for nullable.
    let exercise = asking("S -> A B\nA -> a\nB -> b | c | d | f | g | h | i", &["first", "follow"]);
    let result = mark(
        &exercise,
        &[
            ("first.csv", "S,a\nA,a\nB,b c d f g h i ε"),
            ("follow.csv", "S,$ a\nA,b c d f g h i $ a\nB,$ a"),
        ],
    );
    assert_eq!(result.answer("follow").counts(), (1, 3));
}

/// The slip is one production's terminal mistyped, and the student's sets are those of that grammar.
#[test]
fn one_root_slip_followed_faithfully_costs_at_most_two_facts() {
    let mut below_the_floor = 0;
    for seed in 0..120 {
        let mut random = Random::new(seed);
        let rules = random.grammar(&["a", "b"]).replace('C', "B");
        let [right, slipped] = ["x", "y"].map(|token| {
            let grammar = format!("P -> S A B x y\n{rules}\nS -> A\nA -> B\nB -> {token}");
            try_exercise(&exercise_text("", &grammar, &[("q", "leading", ""), ("r", "first", "")]))
        });
        let (Ok(right), Ok(slipped)) = (right, slipped) else { continue };
        for (question, own) in right.questions.iter().zip(&slipped.questions) {
            let text = toml::section(&question.id, &own.problem.key());
            let result = mark(&right, &[("answers.toml", &text)]);
            let marked = result.answer(&question.id);
            let Form::Sets { rows, .. } = question.problem.key() else { unreachable!() };
            let facts = rows.iter().flat_map(|row| row.1.iter().flatten()).count();
            let missed = marked.findings.iter().filter(|it| it.verdict == Verdict::Missing).count();
            if 3 * (facts - missed) >= facts {
                assert!(marked.counts().0 <= 2, "{rules}\n{text}\n{:#?}", marked.findings);
                below_the_floor += usize::from(2 * marked.findings.len() > facts);
            }
        }
    }
    assert!(below_the_floor > 20, "{below_the_floor}");
}

#[test]
fn a_part_of_the_rows_and_the_sets_of_strings_have_keys_and_blanks() {
    let kinds = ["nullable", "first", "follow", "predict", "leading", "disjointness", "ll1-table"];
    let parts = kinds.map(|kind| (kind, kind, "rows = ['A']"));
    let others = [
        ("of", "first", "of = ['A B', 'B c', 'c', 'A $', 'ε']"),
        ("matrix", "opm", "grammar = 'E -> E + a | a'\nrows = ['a', '$']"),
        ("chart", "cyk", "grammar = 'S -> S S | a'\ninput = 'a a a'\nrows = [1]"),
    ];
    for style in STYLES {
        for question in parts.iter().chain(&others) {
            let text = exercise_text(&format!("style = '{style}'"), PREFIXES, &[*question]);
            check_keys_and_blanks(&try_exercise(&text).unwrap());
        }
    }
}
