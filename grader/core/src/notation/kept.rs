//! What looks like markup, and must stay because it is the grammar's.

/// What the grammar's own symbols are made of.
#[derive(Default)]
pub(super) struct Kept {
    /// Their characters beyond ASCII.
    pub(super) characters: Vec<char>,
    /// Their names, where these hold a character that markup uses.
    pub(super) names: Vec<String>,
}

impl Kept {
    pub(super) fn has(&self, part: &str) -> bool {
        self.names.iter().any(|name| name.contains(part))
    }
}
