//! The questions and answers in `docs/kinds`.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::{check_keys_and_blanks, mark, try_exercise};
use crate::exercise::Exercise;
use crate::kinds::KINDS;

/// The language and text of each fenced block.
pub fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

fn pages() -> impl Iterator<Item = String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/kinds");
    let pages = fs::read_dir(folder).unwrap().map(|page| page.unwrap().path());
    let pages = pages.collect::<BTreeSet<_>>().into_iter();
    pages.map(|page| fs::read_to_string(page).unwrap().replace("\r\n", "\n"))
}

/// Between them they have a question of every kind.
pub fn exercises() -> Vec<Exercise> {
    examples().into_iter().map(|example| example.0).collect()
}

/// The text of each exercise.
pub fn texts() -> Vec<String> {
    let pages: Vec<_> = pages().collect();
    let all = pages.iter().flat_map(|page| blocks(page)).map(|block| block.1);
    all.filter(|text| text.contains("[[question]]")).map(str::to_owned).collect()
}

/// Each exercise, with the answers in TOML that follow it.
pub fn examples() -> Vec<(Exercise, Vec<String>)> {
    let mut all: Vec<(_, Vec<_>)> = Vec::new();
    for page in pages() {
        for (_, text) in blocks(&page).filter(|block| block.0 == "toml") {
            match all.last_mut().filter(|_| !text.contains("[[question]]")) {
                Some(last) => last.1.push(text.to_owned()),
                None => all.push((try_exercise(text).unwrap(), Vec::new())),
            }
        }
    }
    all
}

#[test]
fn every_kind_has_a_question_and_an_answer_that_earns_full_marks() {
    let mut answered = BTreeSet::new();
    for page in pages() {
        let mut current = None;
        for (language, text) in blocks(&page) {
            if language == "toml" && text.contains("[[question]]") {
                check_keys_and_blanks(current.insert(try_exercise(text).unwrap()));
                continue;
            }
            let Some(exercise) = current.as_ref().filter(|_| ["toml", "csv"].contains(&language))
            else {
                continue;
            };
            let (name, count) = match language {
                "csv" => (format!("{}.csv", exercise.questions[0].id), 1),
                _ => ("answers.toml".into(), exercise.questions.len()),
            };
            for answer in &mark(exercise, &[(&name, text)]).questions[..count] {
                match answer.kind {
                    "written" => assert_eq!(answer.status, crate::results::Status::Pending),
                    _ => answer.assert_correct(),
                }
                answered.insert(answer.kind);
            }
        }
    }
    assert_eq!(answered, KINDS.iter().map(|kind| kind.name).collect());
}
