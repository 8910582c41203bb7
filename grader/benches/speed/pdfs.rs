//! The target on a class that hands in PDFs.

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::answers::Answer;
use crate::measure::{Cost, at_most, command, figure, is_installed, parsegrade, run};

/// Each exercise of the tests' `pdf.toml`, with the samples that answer it.
const SAMPLES: [(&str, [&str; 2]); 2] =
    [("ll", ["typst", "libreoffice"]), ("lr", ["pdflatex", "chromium"])];
const STUDENTS_PER_EXERCISE: usize = 200;

pub fn measure(folder: &Path) -> Result<()> {
    println!(
        "\n7. {} students who each hand in a PDF, in processor time",
        2 * STUDENTS_PER_EXERCISE
    );
    if !is_installed("pdftotext") || children_time().is_none() {
        println!("   Skipped: it needs Linux and `pdftotext`.");
        return Ok(());
    }
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let book: toml::Table = fs::read_to_string(cases.join("pdf.toml"))?.parse()?;
    let (mut graded, mut converted) = (Duration::ZERO, Duration::ZERO);
    for (name, samples) in SAMPLES {
        let (exercise, reports) = (format!("{name}.toml"), format!("{name}-reports"));
        fs::create_dir_all(folder.join(name))?;
        fs::write(folder.join(&exercise), book["exercises"][name].as_str().context(name)?)?;
        let files: Vec<_> =
            (0..STUDENTS_PER_EXERCISE).map(|it| format!("{name}/s{it:03}.pdf")).collect();
        for (file, sample) in files.iter().zip(samples.iter().cycle()) {
            fs::copy(cases.join(format!("samples/pdf/{sample}.pdf")), folder.join(file))?;
        }
        graded +=
            processor_time([parsegrade(folder, &["grade", &exercise, name, "--out", &reports])])?;
        converted +=
            processor_time(files.iter().map(|file| command("pdftotext", folder, &[file, "-"])))?;

        let grades = Answer::read(&folder.join(reports).join("grades.csv"))?;
        let has_marks = |row: &Vec<String>| row[1].parse().is_ok_and(|score: f64| score > 0.0);
        ensure!(grades.rows.len() == files.len() && grades.rows.iter().all(has_marks), "no marks");
    }
    figure("grade, with all reports written", graded.into());
    figure("pdftotext, once for each file", converted.into());
    at_most("grade against pdftotext", Cost::from(graded).over(converted.into()), 2.0);
    Ok(())
}

fn processor_time(commands: impl IntoIterator<Item = std::process::Command>) -> Result<Duration> {
    let before = children_time();
    commands.into_iter().try_for_each(|command| run(command, 0).map(drop))?;
    children_time().zip(before).map(|(after, before)| after - before).context("no processor time")
}

/// The user and system time of the processes that have ended, which Linux counts in hundredths
/// of a second.
fn children_time() -> Option<Duration> {
    let status = fs::read_to_string("/proc/self/stat").ok()?;
    let fields = status.rsplit(')').next()?.split_whitespace().skip(13).take(2);
    let ticks: u64 = fields.map(|ticks| ticks.parse::<u64>().ok()).sum::<Option<_>>()?;
    Some(Duration::from_millis(10 * ticks))
}
