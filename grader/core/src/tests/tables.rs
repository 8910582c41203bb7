//! LL tables, precedence matrices and functions, and CYK.

use super::{
    EXPRESSIONS, LL_EXPRESSIONS, Random, STYLES, check_keys_and_blanks, exercise, exercise_text,
    mark, mark_form, refusal, try_exercise,
};
use crate::form::{Form, Position};
use crate::results::{Misconception, QuestionResult, Status, Verdict};

const LL1: &str = "\
,+,*,(,),id,$
E,,,E -> T E',,E -> T E',
E',E' -> + T E',,,E' -> ε,,E' -> ε
T,,,T -> F T',,T -> F T',
T',T' -> ε,T' -> * F T',,T' -> ε,,T' -> ε
F,,,F -> ( E ),,F -> id,";
const OPM: &str = "\
,+,*,(,),id,$
+,>,<,<,>,<,>
*,>,>,<,>,<,>
(,<,<,<,=,<,
),>,>,,>,,>
id,>,>,,>,,>
$,<,<,<,,<,";
const SMALL: &str = "S -> a S | B\nB -> b | ε";
const DANGLING: &str = "S -> i S L | o\nL -> e S | ε";
const CHOMSKY: &str = "S -> A B | B C\nA -> B A | a\nB -> C C | b\nC -> A B | a";

fn answer(grammar: &str, kind: &str, keys: &str, rows: &str) -> QuestionResult {
    mark(&exercise(grammar, &[("q", kind, keys)]), &[("q.csv", rows)]).questions.remove(0)
}

fn misconceptions(answer: &QuestionResult) -> Vec<Option<Misconception>> {
    answer.mistakes().iter().map(|finding| finding.misconception).collect()
}

#[test]
fn an_ll1_table_is_read_in_every_layout() {
    let exercise = exercise(SMALL, &[("q", "ll1-table", "")]);
    for file in [
        ("q.csv", "M,a,b,$\nS,S -> a S,S -> B,S -> B\nB,,B -> b,B -> ε"),
        ("q.csv", "a,b,$\nS,aS,B,B\nB,-,b,λ"),
        ("q.csv", "My table\n,input symbol\nA,a,b,#,ε\nS,1,2,2\nB,synch,3,4"),
        ("q.csv", ",a,b,$\nS,0,1,1\nB,error,2,3"),
        ("q.csv", ",S,B\na,(1) S→aS,\nb,S→B (2),B::=b\n$,S=>B,B->eps"),
        ("q.csv", ",,a,b\n,S,1,2\n,B,,3\n,,$,a\n,S,2\n,B,4"),
        ("q.csv", ",a,b,$\nS,1,2,2\n,a,b,$\nB,,3,4\nS',0,0,0"),
        ("q.csv", "row,column,entry\nS,a,1\nS,b,2\nS,$,2\nB,b,3\nB,$,4"),
        (
            "q.txt",
            "M[S, a] = S -> a S\nM[S,b] = S -> B\nM[S][$] = B\nM(B, b): B -> b\nM[B, $] = B -> ε",
        ),
        ("q.toml", "[q]\nS = { a = 1, b = 2, '$' = 2 }\nB = { b = 'b', '$' = 'ε' }"),
        ("q.toml", "[q]\n'S, a' = 1\n'S, b' = 2\n'S, $' = 2\n'B, b' = 3\n'B, $' = 4"),
        ("unnamed.csv", ",a,b,$\nS,1,2,2\nB,,3,4"),
    ] {
        let result = mark(&exercise, &[file]);
        assert_eq!(
            (result.questions[0].status, result.needs_review),
            (Status::Correct, false),
            "{file:?}\n{result:#?}"
        );
    }
}

#[test]
fn a_conflict_is_a_right_answer_and_half_of_one_is_not() {
    for cell in
        ["3/4", "\"3, 4\"", "e S | ε", "L -> e S<br>L -> ε", "\"L->eS\nL->ε\"", "¾", "3,,4\n,,,4"]
    {
        let ending = if cell.contains("\n,") { "" } else { ",,4" };
        answer(DANGLING, "ll1-table", "", &format!(",i,o,e,x,$\nS,1,2,\nL,,,{cell}{ending}"))
            .assert_correct();
    }
    let resolved = ",i,o,e,$\nS,1,2,,\nL,,,3,4";
    let hidden = answer(DANGLING, "ll1-table", "", resolved);
    assert_eq!(
        (misconceptions(&hidden), hidden.score.value()),
        (vec![Some(Misconception::ConflictHidden)], 8.0)
    );
    answer(DANGLING, "ll1-table", "prefer = 'shift'", resolved).assert_correct();
    answer(DANGLING, "ll1-table", "prefer = 'first'", resolved).assert_correct();
}

#[test]
fn a_wrong_entry_is_one_mistake_with_an_input_that_shows_it() {
    let marked = answer(LL_EXPRESSIONS, "ll1-table", "", &LL1.replace("T' -> * F T'", "T' -> ε"));
    assert_eq!((marked.counts(), marked.score.value()), ((1, 0), 9.23));
    assert_eq!(marked.findings[0].verdict, Verdict::Wrong);
    assert!(
        marked.says("On the sentence `id * id`, your table takes the wrong step here."),
        "{marked:#?}"
    );
    let marked = answer(EXPRESSIONS, "opm", "", &OPM.replace("(,<,<,<,=", "(,<,<,<,"));
    assert!(
        marked.says("On the sentence `( id )`, your table stops here with an error."),
        "{marked:#?}"
    );
}

#[test]
fn an_epsilon_column_is_no_place_for_a_production() {
    let marked = answer(SMALL, "ll1-table", "", ",a,b,$,ε\nS,1,2,2,\nB,,3,,4");
    let expected = [Misconception::EpsilonAsSymbol, Misconception::NullableRuleMisplaced];
    assert_eq!(misconceptions(&marked), expected.map(Some));
}

#[test]
fn a_spoiled_cell_or_heading_goes_to_review() {
    let exercise = exercise(LL_EXPRESSIONS, &[("q", "ll1-table", "")]);
    let spoiled = mark(&exercise, &[("q.csv", &LL1.replace("E' -> + T E'", "Err:520"))]);
    assert!(spoiled.needs_review && spoiled.questions[0].says("formula"));
    assert_eq!(spoiled.questions[0].counts(), (1, 0));
    let renamed = mark(&exercise, &[("q.csv", &LL1.replacen("id", "ident", 1))]);
    assert_eq!((renamed.questions[0].status, renamed.needs_review), (Status::Correct, true));
    assert_eq!(
        mark(&exercise, &[("q.csv", "who,what\nthis,that")]).questions[0].status,
        Status::Unreadable
    );
}

#[test]
fn a_strong_llk_table_has_strings_for_columns() {
    let grammar = "S -> a b S | a c | ε";
    answer(grammar, "llk-table", "k = 2", ",a b,a c,$\nS,1,2,3").assert_correct();
    answer(grammar, "llk-table", "k = 2", ",aa,ab,ac,$$\nS,,abS,ac,ε").assert_correct();
    assert_eq!(answer(grammar, "llk-table", "k = 2", ",ab,ac,a$,ε\nS,1,2,2,3").counts(), (1, 0));
    let Form::Table(blank) =
        exercise(grammar, &[("q", "llk-table", "k = 2")]).questions[0].problem.blank()
    else {
        panic!()
    };
    assert_eq!(blank.columns.len(), 3 * 4 + 1);
}

#[test]
fn relations_that_are_mixed_up_are_named() {
    use Misconception::*;
    let changed = |pairs: &[(&str, &str)]| {
        let rows = pairs.iter().fold(OPM.to_owned(), |rows, pair| rows.replacen(pair.0, pair.1, 1));
        misconceptions(&answer(EXPRESSIONS, "opm", "", &rows))
    };
    assert_eq!(changed(&[("+,>,<", "+,<,<")]), [Some(AssociativityReversed)]);
    assert_eq!(changed(&[("+,>,<", "+,>,>"), ("*,>,>", "*,<,>")]), [Some(PriorityReversed); 2]);
    assert_eq!(changed(&[("+,>,<", "+,>,>")]), [None]);
    assert_eq!(changed(&[("(,<,<,<", "(,<,<,>")]), [None]);
    let cells: Vec<Vec<_>> = OPM.lines().map(|line| line.split(',').collect()).collect();
    let turned = (0..7).map(|at| cells.iter().map(|row| row[at]).collect::<Vec<_>>().join(","));
    let turned = answer(EXPRESSIONS, "opm", "", &turned.collect::<Vec<_>>().join("\n"));
    assert!(misconceptions(&turned).iter().all(|named| *named == Some(MatrixTransposed)));
    assert!(turned.score.value() < 5.0);
}

#[test]
fn a_matrix_is_read_with_or_without_its_optional_cells() {
    answer(EXPRESSIONS, "opm", "", &format!("{}acc", &OPM[1..])).assert_correct();
    let without_operands =
        ",+,*,(,),$\n+,>,<,<,>,>\n*,>,>,<,>,>\n(,<,<,<,=,\n),>,>,,>,>\n$,<,<,<,,";
    answer(EXPRESSIONS, "opm", "operands = ['id']", without_operands).assert_correct();
    answer(EXPRESSIONS, "opm", "operands = ['id']", OPM).assert_correct();
    assert_eq!(answer(EXPRESSIONS, "opm", "", without_operands).counts(), (8, 0));
    answer("S -> a < S | a", "opm", "", ",a,<,$\na,,=,>\n<,<,,>\n$,<,,").assert_correct();
    answer("S -> a S | b", "opm", "", "a < a\na < b\na > $\nb > $\n$ < a\n$ < b").assert_correct();
}

#[test]
fn leading_is_carried_into_the_matrix() {
    let exercise = exercise(EXPRESSIONS, &[("leading", "leading", ""), ("opm", "opm", "")]);
    let matrix = OPM.replace("+,>,<", "+,>,").replace("(,<,<", "(,<,").replace("$,<,<", "$,<,");
    let result =
        mark(&exercise, &[("leading.csv", "E,+ ( id\nT,( id\nF,( id"), ("opm.csv", &matrix)]);
    assert_eq!(
        result.questions.iter().map(QuestionResult::counts).collect::<Vec<_>>(),
        [(1, 1), (0, 3)]
    );
}

#[test]
fn simple_and_weak_precedence_ask_only_what_a_parser_needs() {
    let grammar = "S -> a S S b | c";
    let needed = ",S,a,b,c\nS,=,<,=,<\na,=,<,,<\nb,,>,>,>\nc,,>,>,>";
    answer(grammar, "simple-precedence", "", needed).assert_correct();
    answer(grammar, "simple-precedence", "", &needed.replace("b,,>", "b,>,>")).assert_correct();
    assert_eq!(
        answer(grammar, "simple-precedence", "", &needed.replace("a,=", "a,>")).counts(),
        (1, 0)
    );
    answer(grammar, "weak-precedence", "", ",a,b,c,$\nb,x,x,x,x\nc,✓,R,>,1\nS,<,=,s,")
        .assert_correct();
    assert_eq!(answer(grammar, "weak-precedence", "", ",a,b,c\nb,x,x,x\nc,x,x,x").counts(), (2, 0));
}

#[test]
fn any_functions_that_respect_the_matrix_are_right() {
    let functions = |rows: &str| answer(EXPRESSIONS, "precedence-functions", "", rows);
    functions(",+,*,(,),id,$\nf,2,4,0,4,4,0\ng,1,3,5,0,5,0").assert_correct();
    functions("a,f(a),g(a)\n+,20,10\n*,40,30.5\n(,0,70\n),60,0\nid,50,70\n$,-1,-1")
        .assert_correct();
    // f(*) is then not above g(+), g(*), g()) and g($): one slip.
    assert_eq!(functions(",+,*,(,),id,$\nf,2,0,0,4,4,0\ng,1,3,5,0,5,0").counts(), (1, 3));
    assert!(functions(",+,*,(,),id,$\nf,1,1,1,1,1,1\ng,1,1,1,1,1,1").score.value() < 1.0);
}

#[test]
fn a_wrong_number_is_counted_in_its_own_cell() {
    let rows = ",+,*,(,),id,$\nf,2,0,0,4,4,0\ng,1,3,5,0,5,0";
    let slips = answer(EXPRESSIONS, "precedence-functions", "", rows).footprint.slips;
    let places: Vec<_> = slips.iter().map(|slip| slip.position).collect();
    // Row f, and the second of the terminals.
    assert_eq!(places, [Some(Position { row: 0, column: 2 })]);
}

#[test]
fn a_wrong_relation_is_carried_into_the_functions_that_respect_it() {
    let exercise =
        exercise(EXPRESSIONS, &[("opm", "opm", ""), ("functions", "precedence-functions", "")]);
    // This matrix has + group to the right.
    let matrix = OPM.replace("+,>,<", "+,<,<");
    let counts = |plus: u8| {
        let functions = format!(",+,*,(,),id,$\nf,2,6,0,6,6,0\ng,{plus},5,7,0,7,0");
        let result = mark(&exercise, &[("opm.csv", &matrix), ("functions.csv", &functions)]);
        result.answer("functions").counts()
    };
    // With f(+) = 2, these values of g(+) respect the key, that matrix, and neither.
    assert_eq!([1, 3, 2].map(counts), [(0, 0), (0, 1), (1, 0)]);
}

#[test]
fn a_cyk_table_is_judged_from_its_own_shorter_stretches() {
    let table = |rows: &str| answer(CHOMSKY, "cyk", "input = 'b a a b a'", rows);
    let right =
        ",1,2,3,4,5\n1,B,S A,,,S A C\n2,,A C,B,B,S A C\n3,,,A C,S C,B\n4,,,,B,S A\n5,,,,,A C";
    table(right).assert_correct();
    table("length,1,2,3,4,5\n5,SAC\n4,∅,SAC\n3,∅,B,B\n2,SA,B,SC,SA\n1,B,AC,AC,B,AC")
        .assert_correct();
    // Without A under the last token, B A gives no A for tokens 4 and 5.
    let slip = table(&right.replace("5,,,,,A C", "5,,,,,C").replace("B,S A\n", "B,S\n"));
    assert_eq!((slip.counts(), slip.mistakes()[0].row.as_deref()), ((1, 1), Some("5")));
}

#[test]
fn a_cyk_table_may_be_headed_by_its_tokens() {
    let exercise = exercise(CHOMSKY, &[("q", "cyk", "input = 'b a a b a'")]);
    let marked = |rows: &str| mark(&exercise, &[("q.csv", rows)]);
    let pyramid = "SAC\n∅,SAC\n∅,B,B\nSA,B,SC,SA\nB,AC,AC,B,AC\nb,a,a,b,a";
    for rows in [
        pyramid,
        ",B,A,A,B,A\n-\n1,B,AC,AC,B,AC\n2,SA,B,SC,SA\n3,∅,B,B\n4,∅,SAC\n5,SAC",
        ",b,a,a,b,a\n1,B,AC,AC,B,AC\n2,SA,B,SC,SA\n3,∅,B,B\n4,∅,SAC\n5,SAC",
        ",b,a,a,b,a\nb,B,SA,,,SAC\na,,AC,B,B,SAC\na,,,AC,SC,B\nb,,,,B,SA\na,,,,,AC",
        "b,B,SA,∅,∅,SAC\na,AC,B,B,SAC\na,AC,SC,B\nb,B,SA\na,AC",
    ] {
        let result = marked(rows);
        assert!(result.questions[0].findings.is_empty() && !result.needs_review, "{rows}");
    }
    assert_eq!(marked(&pyramid.replacen("SAC", "SA", 1)).questions[0].counts(), (1, 0));
    assert!(marked(&pyramid.replace("∅,B,B", "")).needs_review);
}

#[test]
fn several_cells_may_share_a_line() {
    let lines = |grammar, kind, text| {
        mark(&exercise(grammar, &[("q", kind, "")]), &[("q.txt", text)]).questions.remove(0)
    };
    let functions = "f(+) = f(-) = 2; g(+) = g(-) = 1\nf(a)=3 g(a)=2\nf($)=0, g($)=0";
    lines("E -> E + a | E - a | a", "precedence-functions", functions).assert_correct();
    let table = "M[S, a] = M[S, b] = S -> A b\nM[A, a] = A -> a A, M[A, b] = A -> ε";
    lines("S -> A b\nA -> a A | ε", "ll1-table", table).assert_correct();
}

#[test]
fn questions_that_cannot_be_asked_are_refused() {
    for (grammar, kind, keys, cause) in [
        ("S -> C C\nC -> c", "opm", "", "two nonterminals side by side"),
        (SMALL, "simple-precedence", "", "B -> ε has an empty right side"),
        (EXPRESSIONS, "opm", "operands = ['num']", "no terminal"),
        ("E -> E + E | a", "precedence-functions", "", "no precedence functions exist"),
        (EXPRESSIONS, "cyk", "input = 'id'", "Chomsky"),
        (SMALL, "llk-table", "", "`k`"),
    ] {
        let message = refusal(&exercise_text("", grammar, &[("q", kind, keys)]));
        assert!(message.contains(cause), "{message}");
    }
}

const KINDS: [(&str, &str); 6] = [
    ("ll1-table", ""),
    ("llk-table", "k = 2"),
    ("opm", ""),
    ("simple-precedence", ""),
    ("weak-precedence", ""),
    ("precedence-functions", ""),
];

#[test]
fn keys_earn_full_marks_and_blanks_none() {
    let alphabets = [
        ["a", "b", "c"],
        [",", "/", "e"],
        ["<", "=", ">"],
        ["0", "1", "-"],
        ["f", "g", "x"],
        ["|", "#", "error"],
    ];
    let mut asked = 0;
    for seed in 0..240 {
        let grammar = Random::new(seed).grammar(&alphabets[seed as usize % alphabets.len()]);
        let top = format!("style = '{}'", STYLES[seed as usize % STYLES.len()]);
        for (kind, keys) in KINDS.iter().skip(if seed < 90 { 0 } else { 2 }) {
            if let Ok(exercise) = try_exercise(&exercise_text(&top, &grammar, &[("q", kind, keys)]))
            {
                check_keys_and_blanks(&exercise);
                asked += 1;
            }
        }
    }
    assert!(asked > 300, "{asked}");
}

#[test]
fn one_changed_cell_gives_one_finding() {
    let mut tried = 0;
    for seed in 0..200 {
        let mut random = Random::new(seed);
        let grammar = format!(
            "P -> a S b A c B\n{}\nA -> a c\nB -> b c",
            random.grammar(&["a", "b", "c"]).replace('C', "B")
        );
        let kind = *random.pick(&["ll1-table", "opm"]);
        let Ok(exercise) = try_exercise(&exercise_text("", &grammar, &[("q", kind, "")])) else {
            continue;
        };
        let Form::Table(mut table) = exercise.questions[0].problem.key() else { panic!() };
        let entries: Vec<_> = table.rows.iter().flat_map(|row| row.1.concat()).collect();
        let (row, column) = (random.below(table.rows.len() - 1), random.below(table.columns.len()));
        let (cell, entry) = (&mut table.rows[row].1[column], random.pick(&entries));
        match cell.iter().position(|other| other == entry) {
            Some(at) => drop(cell.remove(at)),
            None => drop(cell.splice(..cell.len().min(1), [entry.clone()])),
        }
        for result in mark_form(&exercise, "q", &Form::Table(table.clone())) {
            let [finding] = &result.questions[0].findings[..] else {
                panic!("{grammar}\n{result:#?}")
            };
            assert_eq!(
                (finding.row.as_ref(), finding.column.as_ref()),
                (Some(&table.rows[row].0), Some(&table.columns[column]))
            );
        }
        tried += 1;
    }
    assert!(tried > 60, "{tried}");
}

#[test]
fn reasons_name_the_marker_of_their_own_cell_in_every_style() {
    for style in STYLES {
        let questions = [("q", "opm", "")];
        let text = exercise_text(&format!("style = \"{style}\""), EXPRESSIONS, &questions);
        let problem = try_exercise(&text).unwrap().questions.remove(0).problem;
        let Form::Table(key) = problem.key() else { unreachable!() };
        let (bottom, end) = (&key.rows.last().unwrap().0, key.columns.last().unwrap());
        let reasons = problem.reasons();
        let at_markers: Vec<_> = reasons.iter().filter(|it| it.contains("the markers")).collect();
        assert_eq!(at_markers.len(), 8, "{style}");
        for reason in at_markers {
            let neighbours = match reason.starts_with(&format!("`{bottom} ")) {
                true => format!("`{bottom}` stands before E"),
                false => format!("E stands before `{end}`"),
            };
            assert!(reason.contains(&neighbours), "{reason}");
        }
    }
}
