//! LR automata, tables, item sets and conflicts. The tables and automata of the expression grammar
//! and of `S -> C C` are the textbook ones.

mod carry;
mod dialects;
mod item_sets;
mod properties;
mod states;
mod student;
mod tables;

use super::{exercise_text, mark, try_exercise};
use crate::results::{Misconception, QuestionResult};

const PAIRS: &str = "S -> C C\nC -> c C | d";

const SLR_TABLE: &str = "\
state,id,+,*,(,),$,E,T,F
0,s5,,,s4,,,1,2,3
1,,s6,,,,acc,,,
2,,r2,s7,,r2,r2,,,
3,,r4,r4,,r4,r4,,,
4,s5,,,s4,,,8,2,3
5,,r6,r6,,r6,r6,,,
6,s5,,,s4,,,,9,3
7,s5,,,s4,,,,,10
8,,s6,,,s11,,,,
9,,r1,s7,,r1,r1,,,
10,,r3,r3,,r3,r3,,,
11,,r5,r5,,r5,r5,,,
";

const LR0_STATES: &str = "\
I0: E' -> .E, E -> .E+T | .T, T -> .T*F | .F, F -> .(E) | .id
E = 1, T = 2, F = 3, ( = 4, id = 5
I1: E' -> E., E -> E.+T
+ = 6
I2: E -> T., T -> T.*F
* = 7
I3: T -> F.
I4: F -> (.E), E -> .E+T | .T, T -> .T*F | .F, F -> .(E) | .id
E = 8, T = 2, F = 3, ( = 4, id = 5
I5: F -> id.
I6: E -> E+.T, T -> .T*F | .F, F -> .(E) | .id
T = 9, F = 3, ( = 4, id = 5
I7: T -> T*.F, F -> .(E) | .id
F = 10, ( = 4, id = 5
I8: F -> (E.), E -> E.+T
+ = 6, ) = 11
I9: E -> E+T., T -> T.*F
* = 7
I10: T -> T*F.
I11: F -> (E).
";

/// Marks the one question `q`, from a file with this extension.
fn answer(
    top: &str,
    grammar: &str,
    (kind, keys): (&str, &str),
    (extension, text): (&str, &str),
) -> QuestionResult {
    let exercise = try_exercise(&exercise_text(top, grammar, &[("q", kind, keys)])).unwrap();
    mark(&exercise, &[(&format!("q.{extension}"), text)]).questions.remove(0)
}

#[track_caller]
fn edited(text: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(text.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replacen(old, new, 1)
    })
}

#[track_caller]
fn assert_counts(result: &QuestionResult, mistakes: usize, carried: usize) {
    assert_eq!(result.counts(), (mistakes, carried), "{:#?}", messages(result));
}

fn messages(result: &QuestionResult) -> Vec<String> {
    result.findings.iter().map(|it| format!("{} {:?} {}", it.carried, it.row, it.message)).collect()
}

fn misconceptions(result: &QuestionResult) -> Vec<Option<Misconception>> {
    let mut all: Vec<_> = result.mistakes().iter().map(|it| it.misconception).collect();
    all.sort();
    all.dedup();
    all
}

/// Checks each spelling before it fails, so that one run shows all that are misread.
#[track_caller]
fn assert_all_correct(top: &str, grammar: &str, question: (&str, &str), files: &[(&str, &str)]) {
    let results = files.iter().map(|&file| (file.1, answer(top, grammar, question, file)));
    let wrong = results.filter(|result| !result.1.findings.is_empty());
    let wrong: Vec<_> =
        wrong.map(|(text, result)| format!("{text}\n{:#?}", messages(&result))).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}
