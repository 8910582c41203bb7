//! A blank answer file in TOML, with the questions and directions as comments.

use super::directions;
use super::statement::{Listing, Statement, shared_grammar};
use super::text::visible;
use super::toml::{key, section};
use crate::exercise::Exercise;
use crate::form::{Form, Table};

const LINE_WIDTH: usize = 96;
/// A larger table gets one row as an example, rather than a line for every cell.
const MAX_LISTED_CELLS: usize = 300;

pub fn render(exercise: &Exercise) -> String {
    let statements = Statement::all(exercise);
    let shared = shared_grammar(&statements);
    let mut text = prose(&exercise.title);
    text += &shared.map(grammar).unwrap_or_default();
    for (question, statement) in exercise.questions.iter().zip(&statements) {
        let blank = question.blank();
        text += &format!("\n{}", prose(&statement.heading));
        text.extend(statement.paragraphs.iter().map(|paragraph| prose(paragraph)));
        text.extend(statement.grammar.as_ref().filter(|&own| Some(own) != shared).map(grammar));
        text += &format!("#\n{}", prose(&directions::in_toml(question.kind.name, &blank)));
        text += &form(&question.id, &blank);
    }
    text
}

/// The blank form. Where the student adds the rows, one stands there to be copied.
fn form(id: &str, blank: &Form) -> String {
    let name = key(id);
    let example = |lines: &[String]| section(id, blank) + &comments(lines);
    match blank {
        Form::Table(table) if directions::has_own_rows(table) => example(&row(&name, "A", table)),
        Form::Table(table) if table.open => example(&row(&name, "0", table)),
        Form::Table(table) if table.rows.len() * table.columns.len() > MAX_LISTED_CELLS => {
            let columns: Vec<_> = table.columns.iter().map(|column| key(column)).collect();
            let advice = "Under each row, add a line COLUMN = \"...\" for each cell with an entry.";
            prose(&format!("{advice} The columns are {}", columns.join(" "))) + &section(id, blank)
        }
        Form::Table(table) => {
            let rows = table.rows.iter().flat_map(|one| row(&name, &one.0, table));
            format!("[{name}]\n") + &rows.map(|line| line + "\n").collect::<String>()
        }
        Form::ItemSets { transitions, .. } => {
            let items = r#"items = ["A -> x . B", "B -> . y"]"#.to_owned();
            let goto = transitions.then(|| r#"goto = { B = 1, "y" = 2 }"#.to_owned());
            example(&[format!("[{name}.0]"), items].into_iter().chain(goto).collect::<Vec<_>>())
        }
        Form::Machine(machine) => {
            example(&[format!("moves.A = {}", record(&machine.moves.columns))])
        }
        Form::Steps { field, columns, .. } => {
            // Not in a comment, since an empty list may be an answer: that there is none.
            let step = if columns.len() == 1 { "\"\"".to_owned() } else { record(columns) };
            format!("[{name}]\n{} = [\n  {step},\n]\n", key(field))
        }
        Form::Sets { .. } | Form::Verdicts { .. } | Form::Fields { .. } => section(id, blank),
    }
}

fn row(table_name: &str, name: &str, table: &Table) -> Vec<String> {
    let heading = format!("[{table_name}.{}]", key(name));
    [heading].into_iter().chain(empty_pairs(&table.columns)).collect()
}

fn record(columns: &[String]) -> String {
    format!("{{ {} }}", empty_pairs(columns).collect::<Vec<_>>().join(", "))
}

fn empty_pairs(columns: &[String]) -> impl Iterator<Item = String> {
    columns.iter().map(|column| format!("{} = \"\"", key(column)))
}

fn grammar(listing: &Listing) -> String {
    let lines: Vec<_> = listing.lines().iter().map(|line| format!("  {line}")).collect();
    format!("#\n{}", comments(&lines))
}

/// Comments that are wrapped at blanks. A line that is short enough is kept as it is.
fn prose(text: &str) -> String {
    let mut lines = Vec::new();
    for given in text.lines() {
        let mut line = String::new();
        for word in given.split_inclusive(' ') {
            if !line.is_empty() && line.chars().count() + word.chars().count() > LINE_WIDTH {
                lines.push(std::mem::take(&mut line));
            }
            line += word;
        }
        lines.push(line);
    }
    comments(&lines)
}

fn comments(lines: &[String]) -> String {
    let comment = |line: &String| {
        let line: String = "# ".chars().chain(line.chars().map(visible)).collect();
        line.trim_end().to_owned() + "\n"
    };
    lines.iter().map(comment).collect()
}
