use super::changes::{Change, between};
use super::*;
use grader_core::form::{Entry, Grid, Position};
use grader_core::results::{Misconception, Verdict};

fn slip(row: usize, text: &str) -> Slip {
    let position = Some(Position { row, column: 1 });
    Slip { position, verdict: Verdict::Wrong, text: text.into(), misconception: None }
}

fn row(student: &str, score: f64, slips: Vec<Slip>) -> Row<Slip> {
    let score = Points::nearest(score);
    let status = if slips.is_empty() { Status::Correct } else { Status::Incorrect };
    Row {
        standing: Default::default(),
        account: Default::default(),
        student: student.into(),
        stem: student.into(),
        score: Some(score),
        max_score: Points::nearest(10.0),
        review_reasons: Vec::new(),
        doubts: Vec::new(),
        originals: Default::default(),
        answers: vec![Answer { score, status, slips, numbering: None }],
    }
}

fn class(rows: impl IntoIterator<Item = Row<Slip>>) -> Class {
    let questions = vec![("table".into(), Points::nearest(10.0))];
    let mut class = Class { format: FORMAT, questions, ..Class::default() };
    rows.into_iter().for_each(|row| class.add(row));
    class
}

fn pairs(class: &Class) -> Vec<[&str; 2]> {
    let names = pairs::alike(class, &[], 10).0.into_iter();
    names.map(|pair| pair.students.map(|row| row.student.as_str())).collect()
}

fn names(order: &str) -> Vec<Option<String>> {
    order.split(' ').map(|name| Some(name.to_owned())).collect()
}

#[test]
fn only_several_rare_mistakes_make_a_pair() {
    let three = |text| (0..3).map(|row| slip(row, text)).collect::<Vec<_>>();
    let explained = || {
        let misconception = Some(Misconception::Lr0ForSlr);
        three("r1").into_iter().map(|slip| Slip { misconception, ..slip }).collect()
    };
    let mut rows: Vec<_> = (0..6).map(|n| row(&format!("common{n}"), 7.0, three("s1"))).collect();
    rows.extend([row("a", 7.0, three("s9")), row("b", 7.0, three("s9"))]);
    rows.push(row("two shared", 8.0, three("s9")[..2].to_vec()));
    rows.extend([row("c", 7.0, explained()), row("d", 7.0, explained())]);
    assert_eq!(pairs(&class(rows)), [["a", "b"]]);
}

#[test]
fn a_numbering_is_its_order_and_the_keys_order_is_not_unusual() {
    assert_eq!(numbering(&names("I4 I5 I6 I7 I8 I9 I10 I11")), None);
    assert_eq!(numbering(&names("0 2 1")), None);
    let odd = numbering(&names("0 7 2 5 4 3 6 1"));
    assert_eq!(odd, numbering(&names("q1 q8 q3 q6 q5 q4 q7 q2")));
    let numbered = |student, numbering| {
        let mut row = row(student, 10.0, Vec::new());
        row.answers[0].numbering = numbering;
        row
    };
    let other = numbering(&names("0 7 2 5 4 3 1 6"));
    let rows = [("a", odd), ("b", None), ("c", other), ("d", odd), ("e", None)];
    assert_eq!(pairs(&class(rows.map(|(name, order)| numbered(name, order)))), [["a", "d"]]);
}

#[test]
fn figures_count_students_and_not_mistakes() {
    let class = class([
        row("a", 10.0, Vec::new()),
        row("b", 7.0, vec![slip(0, "x"), slip(0, "y"), slip(1, "x")]),
        row("c", 9.0, vec![slip(0, "x")]),
        row("d", 0.0, vec![slip(2, "x")]),
    ]);
    let spread = insight::spread(&class).unwrap();
    assert_eq!((spread.mean, spread.median), (65.0, 80.0));
    assert_eq!(spread.tenths, [1, 0, 0, 0, 0, 0, 0, 1, 0, 2]);
    let outcome = insight::outcome(&class, 0);
    assert_eq!(outcome.heat.into_values().collect::<Vec<_>>(), [2, 1, 1]);
    assert_eq!(outcome.slips[0], (&slip(0, "x"), 2));
    assert_eq!((outcome.mean_percent, outcome.statuses), (65.0, [1, 0, 3, 0, 0, 0]));
}

#[test]
fn a_regrade_is_compared_with_the_stored_class() {
    let before = class(["a", "b", "c"].map(|name| row(name, 9.0, vec![slip(0, "x")])));
    let before = Class::restore(&before.stored().unwrap()).unwrap();
    let kept = before.detached(&before.students[0]);
    let after = class([kept, row("b", 10.0, Vec::new()), row("d", 1.0, Vec::new())]);
    let (nine, ten) = (Some(Points::nearest(9.0)), Some(Points::nearest(10.0)));
    let expected = [Change::Score("b", nine, ten), Change::Joined("d"), Change::Left("c")];
    assert_eq!(between(&before, &after), expected);
}

#[test]
fn a_damaged_record_is_not_restored() {
    let stored = class([row("a", 9.0, vec![slip(0, "x")])]).stored().unwrap();
    let damaged = String::from_utf8(stored).unwrap().replace("\"slips\":[0]", "\"slips\":[7]");
    assert!(Class::restore(damaged.as_bytes()).is_none());
}

#[test]
fn the_gaps_in_one_state_count_once() {
    let gaps = || (0..3).map(|row| Slip { verdict: Verdict::Missing, ..slip(row, "4") }).collect();
    let class = class([row("a", 7.0, gaps()), row("b", 7.0, gaps())]);
    for (states, count) in [(["0", "0", "0"], 0), (["0", "1", "2"], 1)] {
        let rows = states.map(|name| vec![vec![Entry::plain(name)]]).to_vec();
        assert_eq!(pairs::alike(&class, &[&Grid { rows, ..Grid::default() }], 10).1, count);
    }
}

#[test]
fn every_doubt_is_stored_and_listed_by_question() {
    use grader_core::results::{DoubtKind, Feedback};
    let mut result = StudentResult::unmarked("a", Points::ZERO, Feedback::Full);
    let doubt = |n: usize| Doubt::new(DoubtKind::UnusedText, None, n.to_string());
    let about_table = (0..7).map(|n| doubt(n).about("table"));
    result.set_doubts(about_table.chain([doubt(7)]).collect());
    let class = Class::restore(&class([Row::of(&result, "a")]).stored().unwrap()).unwrap();
    let lines: Vec<_> = class.open_items(&class.students[0]).iter().map(OpenItem::line).collect();
    assert_eq!((lines.len(), &*lines[0], &*lines[7]), (8, "7", "table: 6"));
    assert_eq!(class.students[0].doubts[7].id, result.doubts[7].id);
}

#[test]
fn a_pending_answer_is_unsettled() {
    let mut waiting = row("a", 0.0, Vec::new());
    waiting.answers[0].status = Status::Pending;
    let class = class([waiting, row("b", 10.0, Vec::new())]);
    assert_eq!(class.review_list().map(|row| &*row.student).collect::<Vec<_>>(), ["a"]);
    assert_eq!(class.open_items(&class.students[0])[0].question, Some("table"));
}
