//! The receipt that Blackboard writes for each attempt.

use crate::intake::entry::{Content, Entry};
use grader_core::document::{Budget, decode_text};

/// How the sentences start that stand in an empty block.
const STOCK_SENTENCES: [&str; 2] =
    ["There is no student submission text", "There are no student comments"];

#[derive(Default)]
pub struct Receipt {
    /// From the first line, `Name: Test Student1 (student1)`.
    pub full_name: Option<String>,
    pub user: Option<String>,
    /// The answer that was typed into the browser.
    pub typed: Option<Entry>,
    pub comment: Option<String>,
    pub files: Vec<Attachment>,
    /// Whether its headings were found. They are known in English only.
    pub is_understood: bool,
}

pub struct Attachment {
    /// The student's name for it.
    pub original: String,
    /// Its name in the download.
    pub stored: String,
}

impl Receipt {
    pub fn read(entry: &Entry) -> Self {
        let text = decode_text(&entry.read(&mut Budget::default()).unwrap_or_default()).text;
        let (full_name, user) = signature(&text).unzip();
        // From the end, since a typed answer may hold such a heading too.
        let (rest, files) = text.rsplit_once("\nFiles:").unwrap_or((&text, ""));
        let (rest, comment) = rest.rsplit_once("\nComments:").unwrap_or((rest, ""));
        let typed = rest.split_once("\nSubmission Field:").map(|(_, typed)| typed);
        Self {
            full_name,
            user,
            typed: typed.and_then(written).map(typed_answer),
            comment: written(comment).map(str::to_owned),
            files: attachments(files),
            is_understood: typed.is_some(),
        }
    }
}

fn signature(text: &str) -> Option<(String, String)> {
    let (_, person) = text.lines().next()?.split_once(':')?;
    let (name, user) = person.trim().strip_suffix(')')?.rsplit_once('(')?;
    Some((name.trim().to_owned(), user.to_owned()))
}

/// The text of a block, if the student wrote any.
fn written(block: &str) -> Option<&str> {
    let block = block.trim();
    let is_stock = STOCK_SENTENCES.iter().any(|start| block.starts_with(start));
    (!is_stock && !["", "None."].contains(&block)).then_some(block)
}

fn typed_answer(text: &str) -> Entry {
    let is_markup = ["</", "<br", "<p>", "&gt;"].iter().any(|sign| text.contains(sign));
    let name = if is_markup { "typed.html" } else { "typed.txt" };
    Entry { name: name.to_owned(), content: Content::Memory(text.as_bytes().into()) }
}

fn attachments(block: &str) -> Vec<Attachment> {
    let (mut all, mut original) = (Vec::new(), None);
    for (key, value) in block.lines().filter_map(|line| line.split_once(':')) {
        let value = value.trim();
        match key.trim() {
            "Original filename" => original = Some(value),
            "Filename" => all.push(Attachment {
                original: original.take().unwrap_or(value).to_owned(),
                stored: value.to_owned(),
            }),
            _ => {}
        }
    }
    all
}
