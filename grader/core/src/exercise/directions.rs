//! How to fill in a blank form. The examples are the same for every exercise, so they give nothing
//! away.

use crate::form::{Form, Table, Value};

/// How an entry is spelled, for the kinds whose shape does not show it.
#[rustfmt::skip]
const SPELLINGS: &[(&[&str], &str)] = &[
    (&["ll1-table", "llk-table"], "An entry is a production, such as A -> x B, or its number."),
    (&["lr-table"], "Write s5 to shift, r2 to reduce by production 2, acc to accept, and a state's name for a goto."),
    (&["opm", "simple-precedence"], "An entry is <, = or >. The row is the symbol on the left."),
    (&["weak-precedence"], "Write x in each cell where the parser reduces."),
    (&["lr-states", "closure", "successor", "conflicts"], "An item reads A -> x . B, or with lookaheads A -> x . B, y/z."),
    (&["ll1-trace"], "An action is a production, match x, accept or error."),
    (&["lr-trace"], "An action is s5, r2, accept or error."),
    (&["op-trace", "shift-reduce-trace"], "An action is shift, reduce A -> x B, accept or error."),
    (&["backtrack-trace"], "An action is a production, match or backtrack."),
    (&["descent-trace"], "A step reads enter A or exit A."),
    (&["derivation", "ambiguity"], "A step is a sentential form, such as x B y."),
    (&["parse-tree"], "A node and its children stand in square brackets: [A x [B y]]."),
    (&["ast"], "An operator and its operands stand in square brackets: [+ x [* y z]]."),
    (&["rewrite", "grammar"], "Give each rule a line: A -> x B | ε."),
    (&["regex"], "A regex has |, *, +, ?, round brackets, ε and classes such as [a-z]."),
];

pub fn spelling(kind: &str) -> Option<&'static str> {
    SPELLINGS.iter().find(|entry| entry.0.contains(&kind)).map(|entry| entry.1)
}

/// For a CSV file or a spreadsheet.
pub fn in_grid(kind: &str, blank: &Form) -> String {
    let layout = match blank {
        Form::Sets { .. } => "Put blanks between the members of a set, and {} for an empty one.",
        Form::Verdicts { .. } => "Write yes or no in each row.",
        Form::Table(table) if has_own_rows(table) => "Add the rows that your grammar needs.",
        Form::Table(table) if table.open => {
            "Add a row for each state, in any order. Put / between the entries of one cell."
        }
        Form::Table(table) if table.separator.trim().is_empty() => {
            "Put blanks between the entries of one cell, and leave a cell without any empty."
        }
        Form::Table(_) => "Put / between the entries of one cell, and leave one without any empty.",
        Form::ItemSets { transitions: true, .. } => {
            "Add a row for each item. Under goto, name the state that the symbol after its dot \
             leads to."
        }
        Form::ItemSets { .. } => "Add a row for each item.",
        Form::Machine(_) => {
            "Add a row for each state. Put -> before the start state, and * before a final one."
        }
        Form::Steps { field, .. } if field == "steps" => "Add a row for each step.",
        Form::Steps { .. } => "Add a row for each entry.",
        Form::Fields { .. } => "Where a part is a list, give each member a line in its cell.",
    };
    with_spelling(layout, kind) + own_gotos(kind, blank)
}

/// For the worksheet, which has a row for each state and boxes to tick.
pub fn in_worksheet(kind: &str, blank: &Form) -> String {
    let layout = match blank {
        Form::ItemSets { transitions: true, .. } => {
            "Give each item a line, and each transition a line such as B = 1."
        }
        Form::ItemSets { .. } => "Give each item a line.",
        Form::Machine(_) => "Add a row for each state, and tick the start and the final states.",
        Form::Fields { fields } if !fields.iter().any(|it| matches!(it.1, Value::List(_))) => "",
        _ => return in_grid(kind, blank),
    };
    with_spelling(layout, kind).trim_start().to_owned()
}

/// For a TOML file. An example that can be copied goes with it.
pub fn in_toml(kind: &str, blank: &Form) -> String {
    let layout = match blank {
        Form::Sets { .. } => r#"Write each set between the quotes: "{ x, y }", or "{}" if empty."#,
        Form::Verdicts { .. } => r#"Write "yes" or "no" on each line."#,
        Form::Table(table) if has_own_rows(table) => {
            "Copy the lines below for each row that your grammar needs, without the #."
        }
        Form::Table(table) if table.open => {
            r#"Copy the lines below for each state, without the #. Several entries read ["x", "y"]."#
        }
        Form::Table(_) => {
            r#"Leave a cell without an entry as "". Several entries read ["x", "y"]."#
        }
        Form::ItemSets { .. } => "Copy the lines below for each state, without the #.",
        Form::Machine(_) => "Add a line like the last for each state, without the #.",
        Form::Steps { .. } => "Copy the line in the list for each entry.",
        Form::Fields { .. } => r#"Text stands between quotes, and a list reads ["x", "y"]."#,
    };
    with_spelling(layout, kind) + own_gotos(kind, blank)
}

/// A table for a student's own grammar cannot have a column for each nonterminal.
fn own_gotos(kind: &str, blank: &Form) -> &'static str {
    let has_one =
        matches!(blank, Form::Table(table) if table.columns.last().is_some_and(|it| it == "goto"));
    if has_one && kind == "lr-table" { " Under goto, write A = 3, B = 4." } else { "" }
}

/// Whether the rows are named after a grammar that the student wrote.
pub fn has_own_rows(table: &Table) -> bool {
    table.open && !table.corner.eq_ignore_ascii_case("state")
}

fn with_spelling(layout: &str, kind: &str) -> String {
    [layout].into_iter().chain(spelling(kind)).collect::<Vec<_>>().join("\n")
}
