//! Results in the formats of CI services and autograders.

pub mod autograder;
pub mod github;
pub mod junit;

/// JSON that is safe in a CI log. GitHub obeys `##[name]` anywhere in a line, so a `#` after
/// another is escaped. `::name::` counts only at the start of a line, where JSON has no text.
pub fn json(value: &impl serde::Serialize) -> serde_json::Result<String> {
    let text = serde_json::to_string_pretty(value)?;
    Ok(text.replace("##", "#\\u0023") + "\n")
}
