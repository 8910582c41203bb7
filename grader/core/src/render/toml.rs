//! A form as a table of an answer file in TOML.

use std::fmt::Write;

use crate::form::{Form, ItemSet, Machine, Table, Value};

/// The table `[id]` and what belongs to it. What a blank form leaves open is `""` or absent.
pub fn section(id: &str, form: &Form) -> String {
    let id = key(id);
    let mut lines = vec![format!("[{id}]")];
    match form {
        Form::Sets { rows, .. } => lines.extend(rows.iter().map(|(name, members)| {
            pair(name, members.as_deref().map_or_else(|| quoted(""), list))
        })),
        Form::Verdicts { rows, .. } => {
            lines.extend(rows.iter().map(|(name, given)| pair(name, verdict(*given))));
        }
        Form::Table(table) => lines.extend(table_lines(&id, table)),
        Form::ItemSets { states, transitions } => {
            lines.extend(states.iter().map(|state| item_set(&id, state, *transitions)));
        }
        Form::Machine(machine) => lines.extend(machine_lines(machine)),
        Form::Steps { field, columns, rows } => {
            let step = |row: &Vec<String>| match &row[..] {
                [only] => quoted(only),
                _ => inline(columns.iter().zip(row).map(|(name, text)| pair(name, quoted(text)))),
            };
            lines.push(pair(field, tall(rows.iter().map(step))));
        }
        Form::Fields { fields } => {
            lines.extend(fields.iter().map(|(name, value)| pair(name, field(value))));
        }
    }
    lines.join("\n") + "\n"
}

fn table_lines(id: &str, table: &Table) -> Vec<String> {
    let mut lines = Vec::new();
    for (name, cells) in &table.rows {
        lines.push(format!("[{id}.{}]", key(name)));
        lines.extend(filled(table, cells));
    }
    lines
}

fn filled<'t>(table: &'t Table, cells: &'t [Vec<String>]) -> impl Iterator<Item = String> {
    table.columns.iter().zip(cells).filter_map(|(column, entries)| match &entries[..] {
        [] => None,
        [only] => Some(pair(column, quoted(only))),
        several => Some(pair(column, list(several))),
    })
}

fn item_set(id: &str, state: &ItemSet, transitions: bool) -> String {
    let items = tall(state.items.iter().map(|item| quoted(&item.0)));
    let mut text = format!("[{id}.{}]\nitems = {items}", key(&state.name));
    if transitions && !state.goto.is_empty() {
        let goto = state.goto.iter().map(|(symbol, target)| pair(symbol, quoted(target)));
        text += &format!("\ngoto = {}", inline(goto));
    }
    text
}

fn machine_lines(machine: &Machine) -> Vec<String> {
    let moves = machine.moves.rows.iter().map(|(name, cells)| {
        format!("moves.{}", pair(name, inline(filled(&machine.moves, cells))))
    });
    let ends = [pair("start", quoted(&machine.start)), pair("final", list(&machine.finals))];
    ends.into_iter().chain(moves).collect()
}

fn field(value: &Value) -> String {
    match value {
        Value::Line(text) => quoted(text),
        Value::Text(text) => {
            let lines = text.lines().map(|line| escaped(line) + "\n");
            format!("\"\"\"\n{}\"\"\"", lines.collect::<String>())
        }
        Value::List(members) if members.len() > 3 => tall(members.iter().map(|one| quoted(one))),
        Value::List(members) => list(members),
        Value::Verdict(given) => verdict(*given),
    }
}

fn verdict(given: Option<bool>) -> String {
    given.map_or_else(|| quoted(""), |holds| holds.to_string())
}

fn pair(name: &str, value: String) -> String {
    format!("{} = {value}", key(name))
}

fn list(members: &[String]) -> String {
    let members: Vec<_> = members.iter().map(|member| quoted(member)).collect();
    format!("[{}]", members.join(", "))
}

/// A list with a line for each member.
fn tall(members: impl Iterator<Item = String>) -> String {
    format!("[\n{}]", members.map(|member| format!("  {member},\n")).collect::<String>())
}

fn inline(pairs: impl Iterator<Item = String>) -> String {
    match pairs.collect::<Vec<_>>().join(", ") {
        all if all.is_empty() => "{}".into(),
        all => format!("{{ {all} }}"),
    }
}

/// A key, in quotes only where it needs them.
pub fn key(name: &str) -> String {
    let is_bare = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    if is_bare && name.starts_with(char::is_alphanumeric) { name.into() } else { quoted(name) }
}

pub fn quoted(text: &str) -> String {
    format!("\"{}\"", escaped(text))
}

fn escaped(text: &str) -> String {
    text.chars().fold(String::new(), |mut escaped, character| {
        match character {
            '"' | '\\' => escaped.extend(['\\', character]),
            '\n' => escaped += "\\n",
            _ if character.is_control() => _ = write!(escaped, "\\u{:04X}", u32::from(character)),
            _ => escaped.push(character),
        }
        escaped
    })
}
