//! The targets on real yacc grammars.

use std::fs;
use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use reference_engine::grammar::{Grammar, Options};
use reference_engine::lr::{Method, Table};
use serde_json::Value;

use crate::answers::{Answer, Dice};
use crate::measure::{Cost, at_most, command, figure, is_installed, median, parsegrade, run};

const ROUNDS: usize = 5;
const SPOILED: usize = 20;
const EXERCISE: &str = r#"title = "An LALR(1) table"
grammar_file = "grammar.y"
question = [{ id = "table", kind = "lr-table", method = "lalr" }]
"#;
const SOLVE: [&str; 6] = ["solve", "exercise.toml", "--format", "csv", "--out", "key"];

pub fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

/// Builds the tables of a large grammar, against Bison.
pub fn build(folder: &Path, text: &str) -> Result<()> {
    let mut states = 0;
    let mut times = Vec::new();
    for _ in 0..ROUNDS {
        let start = Instant::now();
        let grammar = Grammar::parse_yacc(text, &Options::default())?;
        let table = black_box(Table::new(&grammar, Method::Lalr)?);
        times.push(start.elapsed());
        states = table.automaton().states().len();
    }
    let engine = Cost::from(median(times));
    println!("\n5. LALR(1) tables of the large grammar, with {states} states");
    figure("the engine, from text to tables", engine);

    set_up(folder, text)?;
    let solves = (0..ROUNDS).map(|_| Ok(run(parsegrade(folder, &SOLVE), 0)?.0));
    let solve = Cost::typical(&solves.collect::<Result<Vec<_>>>()?);
    let rows = csv::Reader::from_path(folder.join("key/table.csv"))?.records().count();
    ensure!(rows == states, "the key has {rows} rows");
    figure("solve --format csv", solve);

    if !is_installed("bison") {
        println!("   Both ratios are skipped: Bison is not installed.");
        return Ok(());
    }
    let (mut wholes, mut phases) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        let words = ["--trace=time", "-Wnone", "-o", "parser.c", "grammar.y"];
        let (cost, output) = run(command("bison", folder, &words), 0)?;
        wholes.push(cost);
        phases.extend(up_to_tables(&String::from_utf8_lossy(&output.stderr)));
    }
    figure("Bison's whole run", Cost::typical(&wholes));
    at_most("solve against that", solve.over(Cost::typical(&wholes)), 1.0 / 3.0);
    if phases.is_empty() {
        println!("   The engine's ratio is skipped: this Bison does not time its phases.");
    } else {
        let phases = Cost::from(median(phases));
        figure("Bison from reading to action tables", phases);
        at_most("the engine against that", engine.over(phases), 1.0);
    }
    Ok(())
}

/// Marks a renumbered table of a medium grammar, with some cells spoiled.
pub fn mark(folder: &Path, text: &str, seed: u64) -> Result<()> {
    set_up(folder, text)?;
    run(parsegrade(folder, &SOLVE), 0)?;
    let mut table = Answer::read(&folder.join("key/table.csv"))?;
    let (mut dice, states) = (Dice::new(seed), table.rows.len());
    table.renumber(&dice.numbering(states));
    table.spoil_table(SPOILED, &mut dice);
    table.write(&folder.join("table.csv"))?;
    println!("\n6. An LALR(1) table of {states} states, renumbered, with {SPOILED} spoiled cells");

    let words = ["check", "exercise.toml", "table.csv", "--format", "json", "--feedback", "full"];
    let runs = (0..ROUNDS).map(|_| run(parsegrade(folder, &words), 1));
    let (costs, outputs): (Vec<_>, Vec<_>) = runs.collect::<Result<_>>()?;
    let result: Value = serde_json::from_slice(&outputs[0].stdout)?;
    let question = &result["questions"][0];
    ensure!(question["status"] == "incorrect", "the table is {}", question["status"]);
    let found = question["findings"].as_array().map_or(0, Vec::len);
    let cost = Cost::typical(&costs);
    figure("check --feedback full", cost);
    at_most("against a second", cost.over(Duration::from_secs(1).into()), 1.0);
    at_most(&format!("{found} mistakes against {SPOILED}"), found as f64 / SPOILED as f64, 1.0);
    Ok(())
}

fn set_up(folder: &Path, text: &str) -> Result<()> {
    fs::create_dir(folder)?;
    fs::write(folder.join("grammar.y"), text)?;
    Ok(fs::write(folder.join("exercise.toml"), EXERCISE)?)
}

/// The wall time of Bison's phases before it writes the parser. A phase's line ends in it, as in
/// ` reader   0.001 ( 1%)   0.000 ( 0%)   0.030747 ( 2%)`.
fn up_to_tables(trace: &str) -> Option<Duration> {
    let (before, _) = trace.split_once("outputting parser")?;
    let seconds = |line: &str| -> Option<f64> {
        line.rsplit_once('(')?.0.split_whitespace().next_back()?.parse().ok()
    };
    let total = before.lines().filter_map(seconds).reduce(|sum, phase| sum + phase)?;
    Some(Duration::from_secs_f64(total))
}
