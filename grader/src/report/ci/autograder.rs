//! The result files of Gradescope and Classroom 50.

use anyhow::{Context, Result};
use serde_json::{Value, json};

use crate::intake::LocalTime;
use crate::report::prose;
use grader_core::render::lessons::Lessons;
use grader_core::results::{Points, StudentResult};

/// `results.json`.
pub fn gradescope(title: &str, result: &StudentResult) -> Value {
    let lessons = Lessons::of(result);
    let tests = result.questions.iter().enumerate().map(|(index, question)| {
        json!({
            "name": question.id,
            "number": (index + 1).to_string(),
            "score": question.score,
            "max_score": question.max_score,
            "status": if question.status.is_failing() { "failed" } else { "passed" },
            "output": prose::answer(question, &lessons, index),
        })
    });
    json!({
        "score": result.score,
        "output": prose::overview(title, result),
        // The default takes `<expr>` for a tag.
        "output_format": "text",
        "test_output_format": "text",
        "extra_data": { "needs_review": result.needs_review },
        "tests": tests.collect::<Vec<_>>(),
    })
}

/// `result.json`. `setting` gives the runner's environment variables, and `time` is in UTC.
pub fn classroom50(
    result: &StudentResult,
    setting: impl Fn(&str) -> Option<String>,
    time: LocalTime,
) -> Result<Value> {
    let required = |name: &str| {
        setting(name).with_context(|| format!("{name} is not set; Classroom 50's runner sets it"))
    };
    // The format has whole numbers only, and rounding would change marks.
    let hundredths = |points: Points| (points.value() * 100.0).round() as i64;
    let lessons = Lessons::of(result);
    let tests = result.questions.iter().enumerate().map(|(index, question)| {
        json!({
            "test-name": question.id,
            "passed": !question.status.is_failing(),
            "score": hundredths(question.score),
            "max-score": hundredths(question.max_score),
            "output": prose::answer(question, &lessons, index),
        })
    });
    Ok(json!({
        "schema": "classroom50/result/v1",
        "classroom": required("CLASSROOM")?,
        "assignment": required("ASSIGNMENT")?,
        "submission": required("SUBMISSION_TAG")?,
        "commit": required("COMMIT_URL")?,
        "release": required("RELEASE_URL")?,
        "review": required("REVIEW_URL").or_else(|_| required("COMMIT_URL"))?,
        "datetime": time.to_string().replace(' ', "T") + "Z",
        "score": hundredths(result.questions.iter().map(|question| question.score).sum()),
        "max-score": hundredths(result.max_score),
        "tests": tests.collect::<Vec<_>>(),
    }))
}
