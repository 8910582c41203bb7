//! A line that is moved out of a right answer is never lost in silence.

use super::writers::Rows;
use crate::exercise::Exercise;
use crate::render::toml;
use crate::results::Status;
use crate::tests::{Random, mark, try_exercise};

const ROUNDS: u64 = 3;

#[derive(Clone, Copy, Debug)]
enum Destination {
    Sentence,
    OtherHeading,
    OtherQuestion,
    OtherFile,
}

const DESTINATIONS: [Destination; 4] = [
    Destination::Sentence,
    Destination::OtherHeading,
    Destination::OtherQuestion,
    Destination::OtherFile,
];

/// The key as a student may type it: a pipe table, or plain lines where it has one column.
fn lines(rows: &Rows) -> (Vec<String>, Vec<String>) {
    if rows.iter().all(|row| row.len() == 1) {
        return (
            Vec::new(),
            rows[1..].iter().flat_map(|row| row[0].lines()).map(String::from).collect(),
        );
    }
    let line = |row: &Vec<String>| {
        let cells = row.iter().map(|text| text.replace('|', "\\|").replace('\n', "<br>"));
        format!("| {} |", cells.collect::<Vec<_>>().join(" | "))
    };
    let header = vec![line(&rows[0]), format!("|{}", "---|".repeat(rows[0].len()))];
    (header, rows[1..].iter().map(line).collect())
}

fn in_a_sentence(line: &str, random: &mut Random) -> String {
    let words = line.trim_matches(['|', ' ']).replace(" | ", " ").replace("<br>", ", ");
    let frames = [
        "I forgot that {} belongs there as well.",
        "Afterwards we also get {}, as usual.",
        "另外还有 {} 。",
    ];
    random.pick(&frames).replace("{}", &words)
}

/// What went wrong, if the answer lost points and nobody is told.
fn fault(exercise: &Exercise, destination: Destination, seed: u64) -> Option<String> {
    let [question, neighbour] = &exercise.questions[..] else { return None };
    let (id, random) = (&question.id, &mut Random::new(seed));
    let (mut kept, mut body) = lines(&question.problem.key().grid().texts());
    let moved = body.remove(random.below(body.len()));
    kept.extend(body);
    let (mut page, mut other) =
        (format!("# Homework\n\n## {id}\n\n{}\n", kept.join("\n")), String::new());
    match destination {
        Destination::Sentence => page += &format!("\n{}\n", in_a_sentence(&moved, random)),
        Destination::OtherHeading => {
            page += &format!("\n## {}\n\n{moved}\n", random.pick(&["Continued", "Notes"]))
        }
        Destination::OtherQuestion => page += &format!("\n## {}\n\n{moved}\n", neighbour.id),
        Destination::OtherFile => other = format!("{moved}\n"),
    }
    let answers = toml::section(&neighbour.id, &neighbour.problem.key());
    let result =
        mark(exercise, &[("hw.md", &page), ("more.txt", &other), ("answers.toml", &answers)]);
    let answer = result.answer(id);
    // Under a written answer, the line is shown to the person who marks that.
    let is_collected = neighbour.problem.guide().is_some()
        && result.answer(&neighbour.id).needs_review
        && matches!(destination, Destination::OtherQuestion);
    let is_told = answer.status == Status::Correct || answer.needs_review || is_collected;
    (!is_told).then(|| {
        format!("{id}, {destination:?}, seed {seed}: {:?} without `{moved}`", answer.status)
    })
}

#[test]
fn a_moved_line_costs_nothing_or_sends_its_question_to_review() {
    let mut exercise = try_exercise(include_str!("every-kind.toml")).unwrap();
    let mut questions = std::mem::take(&mut exercise.questions);
    // Each question is set beside the one before it, which is answered rightly.
    questions.extend(try_exercise(include_str!("every-kind.toml")).unwrap().questions.drain(..1));
    let mut faults = Vec::new();
    for (number, question) in (0..).zip(questions) {
        exercise.questions.insert(0, question);
        exercise.questions.truncate(2);
        for (offset, destination) in (0..).step_by(10).zip(DESTINATIONS) {
            let seeds = (0..ROUNDS).map(|round| number * 100 + offset + round);
            faults.extend(seeds.filter_map(|seed| fault(&exercise, destination, seed)));
        }
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}
