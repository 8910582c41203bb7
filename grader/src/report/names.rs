//! File names for students' reports, safe on every file system.

use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use grader_core::render::text::visible;
use grader_core::results::fingerprint;

/// Leaves room for a suffix and an extension within the usual 255 bytes.
const MAX_STEM_BYTES: usize = 120;

/// A name without extension for each student. A student's own name serves if it is safe and nobody
/// else's is like it. Any other ends in a hash of it, so that it is the same in every run.
pub fn stems(students: &[&str]) -> Vec<String> {
    let mut likes = HashMap::<String, usize>::new();
    for student in students {
        *likes.entry(folded(student)).or_default() += 1;
    }
    let mut taken = HashSet::new();
    let stem = |&student: &&str| {
        let mut stem = tamed(student);
        if stem != student || likes[&folded(student)] > 1 {
            stem += &format!("~{:08x}", fingerprint(student.bytes()) as u32);
            // Someone may really be called that, or have the same hash.
            let (base, mut attempt) = (stem.clone(), 1);
            while likes.contains_key(&folded(&stem)) || !taken.insert(folded(&stem)) {
                attempt += 1;
                stem = format!("{base}-{attempt}");
            }
        }
        stem
    };
    students.iter().map(stem).collect()
}

/// A stem as part of a link.
pub fn in_url(stem: &str) -> String {
    let mut url = String::with_capacity(stem.len());
    for byte in stem.bytes() {
        match byte.is_ascii_alphanumeric() || b"-_.~".contains(&byte) {
            true => url.push(byte.into()),
            false => url += &format!("%{byte:02X}"),
        }
    }
    url
}

/// The same for names that some file system takes for one.
fn folded(name: &str) -> String {
    match name.is_ascii() {
        true => name.to_ascii_lowercase(),
        false => name.to_lowercase().to_uppercase().to_lowercase().nfkd().collect(),
    }
}

fn tamed(name: &str) -> String {
    let is_unseen = |character| matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{206f}' | '\u{feff}');
    let tame = |character: char| match character {
        '/' | '\\' | ':' | '*' | '?' | '"' | '<' | '>' | '|' => '_',
        _ if visible(character) != character || is_unseen(character) => '_',
        _ => character,
    };
    let name: String = name[..name.floor_char_boundary(MAX_STEM_BYTES)].chars().map(tame).collect();
    let name = name.trim_matches(['.', ' ']);
    if name.is_empty() || is_reserved(name) { format!("_{name}") } else { name.to_owned() }
}

/// Windows takes these for devices, whatever their extension.
fn is_reserved(name: &str) -> bool {
    let base = folded(name.split('.').next().unwrap_or_default().trim_end());
    let port = base.strip_prefix("com").or_else(|| base.strip_prefix("lpt"));
    matches!(base.as_str(), "con" | "prn" | "aux" | "nul" | "conin$" | "conout$")
        || port.is_some_and(|port| matches!(port.as_bytes(), [b'0'..=b'9']))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ordinary_names_are_kept() {
        let names = ["s001", "Team A", "学生1", "a.b@example.org", "console", "com10"];
        assert_eq!(stems(&names), names);
    }

    #[test]
    fn unsafe_names_are_tamed() {
        let long = "é".repeat(200);
        let stems = stems(&["../x", "C:\\x", "..", "NUL.txt", "com¹", "a\nb ", &long]);
        let bases: Vec<_> = stems.iter().map(|stem| stem.split_once('~').unwrap().0).collect();
        assert_eq!(bases, ["_x", "C__x", "_", "_NUL.txt", "_com¹", "a_b", &long[..120]]);
    }

    #[test]
    fn names_that_a_file_system_may_confuse_stay_apart() {
        let impostor = stems(&["a/b"]).remove(0).to_uppercase();
        let stems = stems(&["s1", "S1", "\u{e9}", "e\u{301}", "a/b", "a_b", &impostor]);
        let lower = |stem: &String| stem.to_lowercase().nfc().collect::<String>();
        assert_eq!(stems.iter().map(lower).collect::<HashSet<_>>().len(), 7);
    }

    #[test]
    fn links_keep_their_target() {
        assert_eq!(in_url("a #1?%é"), "a%20%231%3F%25%C3%A9");
    }
}
