//! Runs the cases in the TOML files of this folder, which `README.md` describes. They are read when
//! the test runs, so a new case needs no recompiling.

mod expectation;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use grader_core::document::decode_all;
use grader_core::exercise::{Exercise, no_files};
use grader_core::render::handout::{Handout, markdown};
use grader_core::results::{Feedback, Points, Status, StudentResult};
use grader_core::{grading, lint};
use rayon::prelude::*;
use serde::Deserialize;

use expectation::{Expectation, holds_text};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Book {
    #[serde(default)]
    exercises: BTreeMap<String, String>,
    case: Vec<Case>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Case {
    name: String,
    exercise: String,
    files: BTreeMap<String, Content>,
    encoding: Option<String>,
    expect: BTreeMap<String, Expectation>,
    review: Option<bool>,
    refused: Option<String>,
    warns: Option<String>,
    or_warns: Option<String>,
    handout_has: Vec<String>,
    handout_lacks: Vec<String>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Content {
    Text(String),
    Sample { sample: String },
}

#[test]
fn every_case_is_marked_as_it_expects() {
    let wanted = std::env::var("CASE").unwrap_or_default();
    let cases: Vec<_> = cases().into_iter().filter(|case| case.name.contains(&wanted)).collect();
    assert!(!cases.is_empty(), "no case is named `{wanted}`");
    let report = |case: &Case| {
        let faults = case.faults();
        (!faults.is_empty()).then(|| format!("{}\n    {}", case.name, faults.join("\n    ")))
    };
    let pool = rayon::ThreadPoolBuilder::new().stack_size(grading::STACK_BYTES).build().unwrap();
    let failed: Vec<_> = pool.install(|| cases.par_iter().filter_map(report).collect());
    assert!(
        failed.is_empty(),
        "{} of {} failed:\n{}",
        failed.len(),
        cases.len(),
        failed.join("\n")
    );
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")
}

fn cases() -> Vec<Case> {
    let mut paths: Vec<_> = fs::read_dir(folder()).unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    paths.sort();
    let mut all = Vec::new();
    for path in paths {
        let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        let book: Book =
            toml::from_str(&text).unwrap_or_else(|it| panic!("{}: {it}", path.display()));
        all.extend(book.case.into_iter().map(|case| Case {
            name: format!("{}: {}", path.file_stem().unwrap().display(), case.name),
            exercise: book.exercises.get(&case.exercise).unwrap_or(&case.exercise).clone(),
            ..case
        }));
    }
    all
}

impl Case {
    fn faults(&self) -> Vec<String> {
        let exercise = Exercise::parse(&self.exercise, Path::new("exercise.toml"), &no_files);
        let exercise = exercise.map_err(|error| error.to_string());
        let warns = |text: &String| match &exercise {
            Ok(exercise) => lint::render(exercise)
                .lines()
                .any(|it| it.starts_with("warning") && it.contains(text)),
            Err(error) => error.contains(text),
        };
        if self.or_warns.as_ref().is_some_and(warns) {
            return Vec::new();
        }
        let mut faults = match (&exercise, &self.refused) {
            (Err(error), Some(wanted)) if error.contains(wanted) => Vec::new(),
            (Err(error), _) => vec![format!("the exercise is refused: {error}")],
            (Ok(_), Some(_)) => vec!["the exercise is not refused".to_owned()],
            (Ok(exercise), None) => {
                [self.marking_faults(exercise), self.handout_faults(exercise)].concat()
            }
        };
        faults.extend(
            self.warns.iter().filter(|it| !warns(it)).map(|it| format!("no warning holds {it:?}")),
        );
        faults
    }

    fn marking_faults(&self, exercise: &Exercise) -> Vec<String> {
        let files = self.files.iter().map(|(name, content)| (name, self.bytes(content)));
        let result = grading::mark(exercise, "s001", &decode_all(files), Feedback::Full);
        let mut faults = unaccounted_points(&result);
        for (id, expectation) in &self.expect {
            let answer = result.questions.iter().find(|answer| answer.id == *id).expect(id);
            faults.extend(expectation.faults(answer).iter().map(|fault| format!("{id}: {fault}")));
        }
        if self.review.is_some_and(|wanted| wanted != result.needs_review) {
            faults.push(format!("needs_review is {}", result.needs_review));
        }
        if !faults.is_empty() {
            faults.extend(result.review_reasons.iter().map(|reason| format!("(doubt) {reason}")));
        }
        faults
    }

    fn handout_faults(&self, exercise: &Exercise) -> Vec<String> {
        let handout = markdown::render(&Handout::questions(exercise));
        let lacking = self.handout_has.iter().filter(|text| !holds_text(&handout, text));
        let leaked = self.handout_lacks.iter().filter(|text| holds_text(&handout, text));
        let lacking = lacking.map(|text| format!("the handout lacks {text:?}"));
        lacking.chain(leaked.map(|text| format!("the handout holds {text:?}"))).collect()
    }

    fn bytes(&self, content: &Content) -> Vec<u8> {
        let text = match content {
            Content::Text(text) => text,
            Content::Sample { sample } => {
                return fs::read(folder().join("samples").join(sample)).expect(sample);
            }
        };
        let marked = format!("\u{feff}{text}");
        match self.encoding.as_deref().unwrap_or("utf-8") {
            "utf-8-sig" => marked.into_bytes(),
            "utf-16" => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            label => {
                let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).expect(label);
                // A program saves what the encoding lacks as a question mark.
                let encoded = |character: char| match encoding.encode(&character.to_string()) {
                    (bytes, _, false) => bytes.into_owned(),
                    _ => vec![b'?'],
                };
                text.chars().flat_map(encoded).collect()
            }
        }
    }
}

/// Every lost point has a reason, whatever the case is about.
fn unaccounted_points(result: &StudentResult) -> Vec<String> {
    let unbalanced = result.questions.iter().filter(|answer| {
        let lost: Points = answer.findings.iter().map(|finding| finding.cost).sum();
        answer.score + lost != answer.max_score && answer.status != Status::Pending
    });
    unbalanced.map(|answer| format!("{}: the costs do not add up", answer.id)).collect()
}
