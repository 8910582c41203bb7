//! What a question is about, for where the kind's own sentence is left out.

use crate::kinds::Keys;

/// The keys that hold something to work on, and what each is called. The others only say how.
const GIVENS: [(&str, &str); 14] = [
    ("definitions", "Definitions"),
    ("tokens", "Tokens"),
    ("keywords", "Keywords"),
    ("regex", "Regular expression"),
    ("automaton", "Automaton"),
    ("unlike", "Other language"),
    ("items", "Items"),
    ("symbol", "Symbol"),
    ("form", "Form"),
    ("input", "Input"),
    ("inputs", "Inputs"),
    ("of", "Strings"),
    ("rows", "Rows"),
    ("classes", "Classes"),
];

/// A line for each, as the instructor wrote it.
pub(super) fn lines(keys: &Keys, secrets: &[&str]) -> String {
    // A hidden regex may be spelled out in its definitions.
    let is_shown =
        |key: &str| !secrets.contains(&key) && (key != "definitions" || secrets.is_empty());
    let line = |&(key, name): &(&str, &str)| {
        let values = keys.texts(key).ok().flatten().or_else(|| Some(vec![keys.as_toml(key)?]))?;
        let shown = |text: &String| if text.is_empty() { "ε".into() } else { format!("`{text}`") };
        Some(format!("{name}: {}", values.iter().map(shown).collect::<Vec<_>>().join(", ")))
    };
    GIVENS.iter().filter(|given| is_shown(given.0)).filter_map(line).collect::<Vec<_>>().join("\n")
}
