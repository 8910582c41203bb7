//! Which keys of a question students must not see.

use super::{Keys, Kind};

/// These are for whoever marks.
pub const ANSWER_KEYS: [&str; 2] = ["answer", "rubric"];
/// The keys that `show_source = false` hides.
const SOURCES: [&str; 5] = ["regex", "automaton", "grammar", "grammar_file", "unlike"];

impl Kind {
    /// The secret ones among a question's keys. `task` is the kind's own wording: a regex or an
    /// automaton that it does not print is secret, whatever the reason.
    pub fn secrets(&self, keys: &Keys, task: &str) -> Vec<&'static str> {
        let is_hidden = keys.flag("show_source") == Ok(Some(false));
        let is_secret = |key: &&str| match *key {
            "tokens" => self.name == "scanner",
            "regex" if !is_hidden => {
                !matches!(keys.text(key), Ok(Some(regex)) if task.contains(&format!("`{}`", regex.trim())))
            }
            "automaton" if !is_hidden => !task.contains('δ'),
            _ => is_hidden || ANSWER_KEYS.contains(key),
        };
        let all = ANSWER_KEYS.into_iter().chain(SOURCES).chain(["tokens"]);
        all.filter(|key| keys.has(key)).filter(is_secret).collect()
    }
}
