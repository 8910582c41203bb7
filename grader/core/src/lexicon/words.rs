//! The matcher for a list of words.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

/// The spellings of one concept. It is a `static`, and indexes itself when it is first asked.
pub struct Words {
    /// In lower case, with `|` between the spellings.
    spellings: &'static str,
    index: OnceLock<Index>,
    /// Only lists of names need it.
    squeezed: OnceLock<FxHashSet<String>>,
}

struct Index {
    spellings: Vec<&'static str>,
    /// Each spelling behind its first character, in the order of those.
    by_initial: Vec<(char, &'static str)>,
}

/// A longer text is a sentence, and no name.
const MOST_NAME_BYTES: usize = 80;

impl Words {
    pub const fn new(spellings: &'static str) -> Self {
        Self { spellings, index: OnceLock::new(), squeezed: OnceLock::new() }
    }

    pub fn iter(&self) -> impl Iterator<Item = &'static str> {
        self.index().spellings.iter().copied()
    }

    /// Whether the text is one of the words, in any case.
    pub fn has(&self, text: &str) -> bool {
        match text.is_ascii() {
            true => self.iter().any(|word| word.eq_ignore_ascii_case(text)),
            false => text.len() <= MOST_NAME_BYTES && self.has_lowered(&text.to_lowercase()),
        }
    }

    /// Whether the text is one of the words as a heading or a key may write it: case, blanks,
    /// punctuation and a plural do not count.
    pub fn names(&self, text: &str) -> bool {
        let all = || self.iter().map(squeezed).filter(|word| !word.is_empty()).collect();
        text.len() <= MOST_NAME_BYTES && self.squeezed.get_or_init(all).contains(&squeezed(text))
    }

    /// What follows the longest of the words that opens the text as a whole word.
    pub fn after<'t>(&self, text: &'t str) -> Option<&'t str> {
        let first = text.chars().next()?.to_lowercase().next()?;
        let words = &self.index().by_initial;
        let from = words.partition_point(|&(initial, _)| initial < first);
        let candidates = words[from..].iter().take_while(|&&(initial, _)| initial == first);
        candidates.filter_map(|(_, word)| after(text, word)).min_by_key(|rest| rest.len())
    }

    /// Whether one of the words stands anywhere in the text, as a whole word.
    pub fn occurs_in(&self, text: &str) -> bool {
        let mut before = ' ';
        text.char_indices().any(|(at, next)| {
            let is_inside_word = is_letter(std::mem::replace(&mut before, next)) && is_letter(next);
            !is_inside_word && self.after(&text[at..]).is_some()
        })
    }

    /// Whether a heading holds one of the words or its plural, perhaps among others.
    pub fn heads(&self, heading: &str) -> bool {
        let words = heading.split(|next: char| !next.is_alphabetic());
        words.filter_map(|word| word.strip_suffix(['s', 'S'])).any(|singular| self.has(singular))
            || self.occurs_in(heading)
    }

    fn has_lowered(&self, text: &str) -> bool {
        self.iter().any(|word| word == text)
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let spellings: Vec<_> = self.spellings.split('|').collect();
            let mut by_initial: Vec<_> =
                spellings.iter().filter_map(|&word| Some((word.chars().next()?, word))).collect();
            by_initial.sort_unstable_by_key(|&(initial, _)| initial);
            Index { spellings, by_initial }
        })
    }
}

/// What follows `word`, if it opens the text in any case and as a whole word.
fn after<'t>(text: &'t str, word: &str) -> Option<&'t str> {
    let rest = if word.is_ascii() {
        text.split_at_checked(word.len()).filter(|(head, _)| head.eq_ignore_ascii_case(word))?.1
    } else {
        let mut characters = text.chars();
        let is_same = |wanted| characters.next().is_some_and(|it| it.to_lowercase().eq([wanted]));
        word.chars().all(is_same).then_some(characters.as_str())?
    };
    // Chinese has no blanks between words.
    let runs_on = rest.starts_with(char::is_alphabetic) && word < "\u{2e80}";
    (!runs_on).then_some(rest.trim_start())
}

/// A letter of a script that puts blanks between its words.
fn is_letter(character: char) -> bool {
    character.is_alphabetic() && character < '\u{2e80}'
}

/// The letters and digits in lower case, without the `s` of a plural.
fn squeezed(text: &str) -> String {
    let letters = text.chars().filter(|next| next.is_alphanumeric());
    let mut letters: String = letters.flat_map(char::to_lowercase).collect();
    if letters.len() > 3 && letters.ends_with('s') {
        letters.pop();
    }
    letters
}

#[cfg(test)]
mod tests {
    use super::Words;

    static STATE: Words = Words::new("state|item set|état|状态");

    #[test]
    fn a_word_is_found_in_any_case_and_a_name_however_it_is_set() {
        assert!(STATE.has("STATE") && STATE.has("État") && !STATE.has("states"));
        assert!(STATE.names("Item-Sets:") && !STATE.names("set") && !STATE.names(""));
    }

    #[test]
    fn only_whole_words_open_a_text_or_occur_in_it() {
        assert_eq!((STATE.after("State 4"), STATE.after("statement")), (Some("4"), None));
        assert!(STATE.occurs_in("the next state") && STATE.occurs_in("下一状态为"));
        assert!(!STATE.occurs_in("an estate"));
        assert!(STATE.heads("Stack of STATES") && STATE.heads("状态栈") && !STATE.heads("estates"));
    }
}
