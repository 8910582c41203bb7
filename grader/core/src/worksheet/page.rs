//! The page. It is made from the blank forms alone, so it holds no key.

use anyhow::Result;
use askama::Template;
use serde::Serialize;

use super::editor::Editor;
use crate::exercise::Exercise;
use crate::render::escape::Markup;
use crate::render::handout::grammar_blocks;
use crate::render::statement::Statement;
use crate::render::{directions, html};

macro_rules! modules {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../templates/worksheet/", $name)))),*] };
}

pub const STYLE: &str = include_str!("../../templates/worksheet/style.css");
/// Each script with its name. Each imports only from those before it.
pub const MODULES: [(&str, &str); 10] = modules![
    "dom.js",
    "toml.js",
    "paste.js",
    "cell.js",
    "grid.js",
    "keys.js",
    "stepper.js",
    "question.js",
    "link.js",
    "main.js"
];

/// What a page knows of the server behind it.
#[derive(Serialize)]
pub struct Served {
    /// The name of the answer file.
    pub file: String,
    /// Tells this worksheet from another that is served at the same address later.
    pub identity: String,
}

#[derive(Template)]
#[template(path = "worksheet/worksheet.html")]
struct Page<'a> {
    title: &'a str,
    served: Option<&'a Served>,
    epsilon: &'a str,
    parts: Vec<Part<'a>>,
    /// [`Setup`] as JSON.
    setup: String,
}

#[derive(Serialize)]
struct Setup<'a> {
    served: Option<&'a Served>,
    questions: &'a [Part<'a>],
}

#[derive(Serialize)]
struct Part<'a> {
    id: &'a str,
    editor: &'a Editor,
    /// What the browser keeps a draft under. All files on one disk may share its storage.
    label: String,
    #[serde(skip)]
    statement: Statement,
    #[serde(skip)]
    directions: String,
    /// As markup.
    #[serde(skip)]
    grammar: String,
}

/// The modules as one, since a page that is opened from disk can import nothing. For this, each
/// import takes one line and renames nothing, and no two modules declare the same name.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|(_, text)| text.split_inclusive('\n'));
    lines.filter(|line| !line.starts_with("import ")).collect()
}

/// The worksheet for students who install nothing. It cannot mark.
pub fn static_page(exercise: &Exercise) -> Result<String> {
    render(exercise, &editors(exercise), None)
}

pub fn editors(exercise: &Exercise) -> Vec<Editor> {
    exercise.questions.iter().map(|question| Editor::of(&question.blank())).collect()
}

pub fn render(exercise: &Exercise, editors: &[Editor], served: Option<&Served>) -> Result<String> {
    let title = exercise.title.as_str();
    let parts = exercise.questions.iter().zip(editors).map(|(question, editor)| {
        let statement = Statement::of(exercise, question);
        let mut grammar = Markup::default();
        let blocks = statement.grammar.iter().flat_map(grammar_blocks);
        blocks.for_each(|block| html::handout::block(&mut grammar, &block));
        let rules = statement.grammar.iter().flat_map(|grammar| grammar.numbered.iter().take(20));
        let label = [title, &question.id].into_iter().chain(rules.map(|rule| rule.1.as_str()));
        let label = label.collect::<Vec<_>>().join("\n");
        let directions = directions::in_worksheet(question.kind.name, &question.blank());
        Part { id: &question.id, editor, label, statement, directions, grammar: grammar.finish() }
    });
    let parts: Vec<_> = parts.collect();
    // Only a `<` could end the script element that holds it.
    let setup =
        serde_json::to_string(&Setup { served, questions: &parts })?.replace('<', "\\u003c");
    let notation = exercise.questions.iter().find_map(|question| question.notation.as_ref());
    let epsilon = notation.map_or("ε", |notation| notation.epsilon());
    Ok(Page { title, served, epsilon, parts, setup }.render()?)
}
