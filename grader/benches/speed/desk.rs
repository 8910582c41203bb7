//! The target on the review desk: from a ruling to the next item.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/support/mod.rs"]
mod support;

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use crate::answers::Answer;
use crate::class::{Class, EXERCISE};
use crate::measure::{Cost, at_most, figure, median, parsegrade, run};
use support::{Live, call};

const TARGET: Duration = Duration::from_millis(200);

/// Each student also hands in a picture of their own, which puts every lost point in doubt and
/// lets no two be ruled on together. The whole queue is worked through, as the file grows.
pub fn measure(folder: &Path, students: usize, seed: u64) -> Result<()> {
    println!("\n8. The desk with {students} students: a mark stands, and the next item arrives");
    fs::create_dir_all(folder)?;
    let class = Class::write(folder, students, seed)?;
    for number in 0..students {
        fs::write(folder.join(class.submission(number)).join("page.png"), number.to_string())?;
    }
    run(parsegrade(folder, &["grade", EXERCISE, &class.name]), 0)?;

    let start = Instant::now();
    let server = Live::start(&mut parsegrade(folder, &["review", EXERCISE, "--port", "0"]));
    let (port, home) = server.address();
    figure("starting the desk", start.elapsed().into());
    let ask = |name: &str, body: &Value| {
        let (status, answer) = call(port, "POST", &format!("{home}{name}"), body);
        ensure!(status == 200, "{name}: {answer}");
        Ok(answer)
    };
    let mut times = Vec::new();
    let mut item = ask("item", &ask("overview", &json!({}))?["queue"][0])?;
    loop {
        let ruling = json!({
            "student": item["student"], "question": item["question"], "version": item["version"],
            "together": true, "verdict": { "kind": "stands" },
        });
        let start = Instant::now();
        let saved = ask("rule", &ruling)?;
        let Some(next) = saved["overview"]["queue"].get(0) else { break };
        item = ask("item", next)?;
        times.push(start.elapsed());
    }
    ask("finish", &json!({}))?;
    let reports = folder.join("reports").join(Path::new(EXERCISE).with_extension(""));
    class.verify(&reports)?;
    let grades = Answer::read(&reports.join("grades.csv"))?;
    ensure!(grades.rows.iter().flatten().all(|cell| cell != "true"), "someone is left to review");

    let slowest = Cost::from(times.iter().copied().max().unwrap_or_default());
    figure(&format!("median of {} items", times.len()), median(times).into());
    figure("slowest", slowest);
    at_most("the slowest against 200 ms", slowest.over(TARGET.into()), 1.0);
    Ok(())
}
