//! The targets on whole classes, and on one of their students.

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::Result;

use crate::class::{Class, EXERCISE};
use crate::measure::{
    Cost, at_least, at_most, command, figure, is_installed, parsegrade, run, settle,
};

const ROUNDS: usize = 5;
const LARGE_ROUNDS: usize = 3;
const CHECKS: usize = 101;

/// Nothing is deleted on the way, since that slows the making of new files on some file systems.
pub fn measure(folder: &Path, students: usize, seed: u64) -> Result<()> {
    let class = Class::write(folder, students, seed)?;
    println!("\n1. {students} students, all reports written into a new folder");
    let graded = against_copying(folder, &class)?;

    println!("\n2. Ten times the students");
    let large = Class::write(folder, 10 * students, seed)?;
    let rounds = (0..LARGE_ROUNDS).map(|round| grade(folder, &large, round, &[]));
    let cost = Cost::typical(&rounds.collect::<Result<Vec<_>>>()?);
    figure("grade", cost);
    at_most("against the first class", cost.over(graded), 11.0);
    match cost.megabytes {
        Some(peak) => at_most("peak against 300 MB", peak / 300.0, 1.0),
        None => println!("   Memory is skipped: it is measured on Linux only."),
    }

    println!("\n3. Marking alone: a whole regrade of the first class, which reads, marks and");
    println!("   renders all, finds each student's reports unchanged, and writes none of them");
    against_one_thread(folder, &class)?;

    println!("\n4. `check` on one student with slips, whole process");
    let check = |_| Ok(run(parsegrade(folder, &["check", EXERCISE, &class.submission(1)]), 1)?.0);
    let cost = Cost::typical(&(0..CHECKS).map(check).collect::<Result<Vec<_>>>()?);
    figure("check", cost);
    at_most("against 15 ms", cost.over(Duration::from_millis(15).into()), 1.0);
    Ok(())
}

fn against_copying(folder: &Path, class: &Class) -> Result<Cost> {
    let (mut grades, mut copies) = (Vec::new(), Vec::new());
    for round in 0..ROUNDS {
        grades.push(grade(folder, class, round, &[])?);
        if is_installed("cp") {
            let copy = format!("copy-{round}");
            fs::create_dir(folder.join(&copy))?;
            settle();
            let words = ["-r", &class.name, &reports(class, round), &copy];
            copies.push(run(command("cp", folder, &words), 0)?.0);
        }
    }
    let graded = Cost::typical(&grades);
    figure("grade", graded);
    if copies.is_empty() {
        println!("   The ratio is skipped: there is no `cp`.");
    } else {
        figure("cp -r of the submissions and reports", Cost::typical(&copies));
        at_most("grade against cp -r", graded.over(Cost::typical(&copies)), 2.0);
    }
    Ok(graded)
}

fn against_one_thread(folder: &Path, class: &Class) -> Result<()> {
    let (mut one, mut two) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        one.push(grade(folder, class, 0, &["--jobs", "1"])?);
        two.push(grade(folder, class, 0, &["--jobs", "2"])?);
    }
    let (one, two) = (Cost::typical(&one), Cost::typical(&two));
    figure("--jobs 1", one);
    figure("--jobs 2", two);
    at_least("speed of two threads against one", one.over(two), 1.7);
    Ok(())
}

fn grade(folder: &Path, class: &Class, round: usize, flags: &[&str]) -> Result<Cost> {
    let out = reports(class, round);
    let words = [&["grade", EXERCISE, &class.name, "--out", &out], flags].concat();
    settle();
    let (cost, _) = run(parsegrade(folder, &words), 0)?;
    class.verify(&folder.join(out))?;
    Ok(cost)
}

fn reports(class: &Class, round: usize) -> String {
    format!("{}-reports-{round}", class.name)
}
