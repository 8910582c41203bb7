//! A made-up class on the expression grammar, and the marks that it must get.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::answers::{Answer, Dice, mistaken};
use crate::measure::{parsegrade, run};

pub const EXERCISE: &str = "exercise.toml";
const TEXT: &str = r#"title = "Expressions"
grammar = """
E -> E + T | T
T -> T * F | F
F -> ( E ) | id
"""
question = [
    { id = "first", kind = "first" },
    { id = "follow", kind = "follow" },
    { id = "opm", kind = "opm" },
    { id = "states", kind = "lr-states", method = "slr" },
    { id = "table", kind = "lr-table", method = "slr" },
    { id = "trace", kind = "lr-trace", method = "slr", input = "id + id * id" },
]
"#;
const QUESTIONS: [&str; 6] = ["first", "follow", "opm", "states", "table", "trace"];
const POINTS: f64 = 10.0;
const STATES: usize = 12;

pub struct Class {
    /// The folder of the submissions.
    pub name: String,
    /// For each student, the questions with a slip.
    slips: Vec<Vec<&'static str>>,
}

impl Class {
    /// Each student has an own numbering. Three in four slip once in each of one to four questions.
    pub fn write(folder: &Path, students: usize, seed: u64) -> Result<Self> {
        fs::write(folder.join(EXERCISE), TEXT)?;
        run(parsegrade(folder, &["solve", EXERCISE, "--format", "csv", "--out", "key"]), 0)?;
        let key = QUESTIONS.iter().map(|id| Answer::read(&folder.join(format!("key/{id}.csv"))));
        let key = key.collect::<Result<Vec<_>>>()?;

        let mut dice = Dice::new(seed);
        let mut class = Self { name: format!("class-{students}"), slips: Vec::new() };
        for number in 0..students {
            let mut slips = dice.shuffled(QUESTIONS);
            slips.truncate(if number % 4 == 0 { 0 } else { 1 + dice.below(4) });
            let numbering = dice.numbering(STATES);
            let own = folder.join(class.submission(number));
            fs::create_dir_all(&own)?;
            for (id, mut answer) in QUESTIONS.into_iter().zip(key.clone()) {
                answer.renumber(&numbering);
                if slips.contains(&id) {
                    slip(id, &mut answer, &mut dice);
                }
                answer.write(&own.join(format!("{id}.csv")))?;
            }
            class.slips.push(slips);
        }
        Ok(class)
    }

    pub fn submission(&self, number: usize) -> String {
        format!("{}/s{number:06}", self.name)
    }

    /// Every right answer has full marks, and every student with slips has lost a little.
    pub fn verify(&self, reports: &Path) -> Result<()> {
        let grades = Answer::read(&reports.join("grades.csv"))?;
        let files = fs::read_dir(reports.join("students"))?.count();
        let students = self.slips.len();
        ensure!(grades.rows.len() == students && files == 2 * students, "reports are missing");
        for (row, slips) in grades.rows.iter().zip(&self.slips) {
            let scores = row[3..].iter().take(QUESTIONS.len()).map(|score| score.parse());
            let scores = scores.collect::<Result<Vec<f64>, _>>()?;
            // A later slip may happen to follow from an earlier one, and then costs nothing.
            let is_fair = |(id, &score): (&&str, &f64)| match slips.contains(id) {
                true => score >= POINTS / 2.0,
                false => score == POINTS,
            };
            let has_lost = scores.iter().any(|&score| score < POINTS);
            ensure!(
                QUESTIONS.iter().zip(&scores).all(is_fair) && has_lost != slips.is_empty(),
                "wrong marks for slips in {slips:?}: {row:?}"
            );
        }
        Ok(())
    }
}

fn slip(question: &str, answer: &mut Answer, dice: &mut Dice) {
    let (row, column) = answer.entries(dice)[0];
    let cells = &mut answer.rows[row];
    match question {
        "first" | "follow" => {
            let mut members: Vec<_> = cells[1].split_whitespace().collect();
            members.remove(dice.below(members.len()));
            cells[1] = members.join(" ");
        }
        "opm" => cells[column] = if cells[column] == "<" { ">" } else { "<" }.into(),
        // A closure item is forgotten, or else a dot is misplaced.
        "states" if cells[1].contains("-> .") => drop(answer.rows.remove(row)),
        "states" => cells[1] = cells[1].replace(" .", "").replace("->", "-> ."),
        "table" => answer.spoil_table(1, dice),
        _ => cells[2] = mistaken(&cells[2], STATES, dice),
    }
}
