use crate::{Scratch, assert_holds};

#[test]
fn a_bad_exercise_stops_the_run_before_anything_is_written() {
    let course = Scratch::with(&[
        ("exercises/hw.toml", "grammar = 'S -> a'\n[[question]]\nid = 'q'\nkind = 'frist'"),
        ("submissions/hw/s001.toml", "[q]"),
    ]);
    assert_holds(&course.refuse("grade"), "hw.toml:4:");
    assert!(!course.path("reports").exists());
}

#[test]
fn outside_a_course_the_error_says_what_to_do() {
    assert_holds(&Scratch::with(&[]).refuse("grade"), "grade EXERCISE SUBMISSIONS");
}
