//! What each fuzz target does.

use std::io::{Cursor, Write};
use std::path::Path;
use std::sync::LazyLock;

use reference_engine::grammar::{Grammar, Options};
use reference_engine::regular::{Automaton, Syntax};
use reference_engine::{lr, sets::Sets};
use zip::write::SimpleFileOptions;

use grader_core::document::{Decoded, decode_all};
use grader_core::exercise::{Exercise, no_files};
use grader_core::results::{Feedback, Points};
use grader_core::{grading, kinds};

static EVERY_KIND: LazyLock<Exercise> = LazyLock::new(|| {
    let text = include_str!("../../grader/core/src/tests/files/every-kind.toml");
    let exercise = Exercise::parse(text, Path::new("every-kind.toml"), &no_files).unwrap();
    for kind in kinds::KINDS {
        let is_asked = exercise.questions.iter().any(|question| question.kind.name == kind.name);
        assert!(is_asked, "every-kind.toml lacks {}", kind.name);
    }
    exercise
});

/// The files of an input: each is a line with its name and then its bytes, up to a form feed.
fn files(input: &[u8]) -> impl Iterator<Item = (String, &[u8])> {
    input.split(|&byte| byte == 0x0c).map(|file| {
        let mut parts = file.splitn(2, |&byte| byte == b'\n');
        let name = String::from_utf8_lossy(parts.next().unwrap_or_default());
        (name.into_owned(), parts.next().unwrap_or_default())
    })
}

/// Decodes files, and checks what the markers and reports rely on.
fn decoded(files: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>) -> Decoded {
    let decoded = decode_all(files);
    for block in &decoded.blocks {
        assert!(!block.titles.is_empty());
        assert!(block.rows.iter().all(|row| !row.is_empty()));
        for location in block.rows.iter().flatten().map(|cell| &cell.location) {
            assert!(location.line > 0 && location.source.text.get(location.span.clone()).is_some());
        }
    }
    decoded
}

/// One file of any content, under a name of each text format.
pub fn text(input: &[u8]) {
    decoded(["a.csv", "a.toml", "a.md"].map(|name| (name, input)));
}

pub fn latex(input: &[u8]) {
    decoded([("a.tex", input)]);
}

pub fn notebook(input: &[u8]) {
    decoded([("a.ipynb", input)]);
}

pub fn graphviz(input: &[u8]) {
    decoded([("a.dot", input)]);
}

pub fn jflap(input: &[u8]) {
    decoded([("a.jff", input)]);
}

pub fn workbook(input: &[u8]) {
    zipped("a", input);
}

pub fn word(input: &[u8]) {
    zipped("a.docx", input);
}

/// The files are zipped here, so that a mutation reaches their XML and breaks no checksum.
fn zipped(name: &str, input: &[u8]) {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in files(input) {
        if zip.start_file(name, stored).is_ok() {
            zip.write_all(bytes).unwrap();
        }
    }
    if let Ok(zip) = zip.finish() {
        decoded([(name, zip.into_inner())]);
    }
}

/// Real files pack their pages, where a mutation only breaks a checksum. So any other input is a page.
pub fn pdf(input: &[u8]) {
    let start = b"%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n\
        2 0 obj <</Type/Pages/Kids[3 0 R]>> endobj\n\
        3 0 obj <</Type/Page/Contents 4 0 R/Resources<</Font<</F<</BaseFont/Helvetica>>>>>>>> endobj\n\
        4 0 obj <<>> stream\n";
    let end = b"\nendstream endobj\ntrailer <</Root 1 0 R>>";
    let page = [start, input, end].concat();
    decoded([("a.pdf", if input.starts_with(b"%PDF-") { input } else { &page })]);
}

pub fn mark(input: &[u8]) {
    let files = decoded(files(input));
    for answer in grading::mark(&EVERY_KIND, "s001", &files, Feedback::Full).questions {
        let lost: Points = answer.findings.iter().map(|finding| finding.cost).sum();
        assert_eq!(answer.score + lost, answer.max_score, "{answer:#?}");
    }
}

pub fn exercise(input: &str) {
    let exercise = Exercise::parse(input, Path::new("exercise.toml"), &no_files);
    for question in exercise.iter().flat_map(|exercise| &exercise.questions) {
        let problem = &question.problem;
        drop((problem.task(), problem.key().grid(), problem.blank().grid()));
        drop((problem.reasons(), problem.pictures()));
    }
}

fn analyze(grammar: Grammar) {
    drop((Sets::new(&grammar), lr::Table::new(&grammar, lr::Method::Lalr)));
}

pub fn grammar(input: &str) {
    for ebnf in [false, true] {
        Grammar::parse_with(input, &Options::default().ebnf(ebnf)).into_iter().for_each(analyze);
    }
}

pub fn yacc(input: &str) {
    Grammar::parse_yacc(input, &Options::default()).into_iter().for_each(analyze);
}

/// A regex that is read and written again has the same language.
pub fn regex(input: &str) {
    let plain = Syntax::default;
    for syntax in [plain(), plain().plus_is_union(true), plain().optional_brackets(true)] {
        let Ok(regex) = syntax.parse(input) else { continue };
        let written = syntax.write(&regex);
        let again = match syntax.parse(&written) {
            Err(reference_engine::regular::RegexError::Limit(_)) => continue,
            again => again.expect(&written),
        };
        let difference = Automaton::from_regex(&regex).difference(&Automaton::from_regex(&again));
        assert_eq!(difference.unwrap_or_default(), None, "{written}");
    }
}
