//! Right answers, written as students write them, earn full marks.

mod moved;
mod names;
mod sheets;
mod spelling;
mod writers;

use std::collections::BTreeSet;

use encoding_rs::GB18030;

use super::docs::exercises;
use super::{Random, doubts, due, try_exercise};
use crate::document::decode_all;
use crate::exercise::{Exercise, Question};
use crate::grading;
use crate::kinds::KINDS;
use crate::render::toml;
use crate::results::{Feedback, Status};
use writers::Rows;

const ROUNDS: u64 = 6;

/// A submission as it is being written, with a record of it for when the test fails.
struct Student {
    random: Random,
    files: Vec<(String, Vec<u8>)>,
    record: String,
}

impl Student {
    fn write(&mut self, questions: &[Question]) {
        let (mut page, mut sections, mut sheets) = (String::new(), String::new(), Vec::new());
        for question in questions {
            let (id, rows) = (&question.id, spelling::key(question, &mut self.random));
            match self.random.below(7) {
                0 => sections += &toml::section(id, &question.problem.key()),
                1 => page += &format!("## {id}\n\n{}\n", writers::text(&rows, &mut self.random)),
                2 => sheets.push((id.clone(), self.titled(rows))),
                3 => {
                    let text = writers::text(&rows, &mut self.random);
                    self.save_text(id, &["md", "txt"], &text);
                }
                4 => {
                    let rows = self.titled(rows);
                    self.save_workbook(id, &[("Sheet1".into(), rows)]);
                }
                _ => {
                    let text = writers::delimited(&self.titled(rows), &mut self.random);
                    self.save_text(id, &["csv", "CSV", "csv.txt", "tsv"], &text);
                }
            }
        }
        self.save_text("my solutions", &["toml", "toml.txt"], &sections);
        self.save_text("homework", &["md", "txt"], &page);
        if !sheets.is_empty() {
            self.save_workbook("Book", &sheets);
        }
    }

    /// Perhaps with a title, an empty row above and an empty column to the left.
    fn titled(&mut self, mut rows: Rows) -> Rows {
        if self.random.below(3) == 0 {
            rows.insert(0, Vec::new());
        }
        if self.random.below(3) == 0 {
            rows.insert(0, vec!["Compilers homework".into()]);
        }
        if self.random.below(4) == 0 {
            rows.iter_mut().for_each(|row| row.insert(0, String::new()));
        }
        rows
    }

    fn name(&mut self, stem: &str, extensions: &[&str]) -> String {
        let patterns = ["{}", "{}", "{} (1)", "{}-2", "hw3_{}", "work/final/{}"];
        let stem = if self.random.below(4) == 0 { stem.to_uppercase() } else { stem.to_owned() };
        let stem = self.random.pick(&patterns).replace("{}", &stem);
        format!("{stem}.{}", self.random.pick(extensions))
    }

    fn save_text(&mut self, stem: &str, extensions: &[&str], text: &str) {
        let name = self.name(stem, extensions);
        let encoding = self.random.below(6);
        self.record += &format!("--- {name}, encoding {encoding}\n{text}");
        let end = *self.random.pick(&["\n", "\r\n", "\r"]);
        let text = text.replace('\n', end);
        let marked = format!("\u{feff}{text}");
        let bytes = match encoding {
            0 => marked.into_bytes(),
            1 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            2 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            3 if text.chars().all(|next| next.is_ascii() || "ελ→·’".contains(next)) => {
                GB18030.encode(&text).0.into_owned()
            }
            _ => text.into_bytes(),
        };
        self.files.push((name, bytes));
    }

    fn save_workbook(&mut self, stem: &str, sheets: &[(String, Rows)]) {
        let (extension, bytes) = match self.random.below(2) {
            0 => ("xlsx", writers::xlsx(sheets)),
            _ => ("ods", writers::ods(sheets)),
        };
        let name = self.name(stem, &[extension]);
        self.record += &format!("--- {name}\n{sheets:?}\n");
        self.files.push((name, bytes));
    }
}

/// What went wrong with one random way of handing in the key.
fn fault(exercise: &Exercise, seed: u64) -> Option<String> {
    let mut student =
        Student { random: Random::new(seed), files: Vec::new(), record: String::new() };
    student.write(&exercise.questions);
    let files = decode_all(student.files);
    let result = grading::mark(exercise, "s001", &files, Feedback::Full);
    let wrong =
        result.questions.iter().filter(|answer| answer.status != due(answer, Status::Correct));
    let mut faults = doubts(&result);
    faults.extend(wrong.map(|answer| {
        let first = answer.findings.first().map(|finding| &finding.message);
        format!("{} is {:?}: {first:?}", answer.id, answer.status)
    }));
    (!faults.is_empty()).then(|| format!("seed {seed}: {faults:#?}\n{}", student.record))
}

#[test]
fn every_key_earns_full_marks_in_any_mix_of_formats_and_spellings() {
    let (mut kinds, mut faults) = (BTreeSet::new(), Vec::new());
    let mut exercises = exercises();
    exercises.push(try_exercise(include_str!("every-kind.toml")).unwrap());
    for (number, exercise) in (0..).zip(exercises) {
        kinds.extend(exercise.questions.iter().map(|question| question.kind.name));
        faults.extend((0..ROUNDS).filter_map(|round| fault(&exercise, number * 1_000 + round)));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert_eq!(kinds.len(), KINDS.len());
}
