//! The text of an answer file: which part answers which question, and how to change one part and
//! keep the others, comments included.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, anyhow, ensure};

use super::draft::{Draft, UNFINISHED};
use super::editor::Editor;
use crate::document::{self, Decoded, Outline, Refusal, Role, Statement};
use crate::exercise::Exercise;
use crate::grading;

const SET_ASIDE: &str = "# Another version, which the worksheet set aside:";

pub struct Answers<'a> {
    exercise: &'a Exercise,
    name: &'a str,
    text: String,
    outline: Outline,
    pub decoded: Decoded,
    /// The question that each top-level key answers, if it answers one and no other.
    owners: BTreeMap<String, usize>,
    /// The questions that are answered under some other key.
    strewn: BTreeSet<usize>,
}

impl<'a> Answers<'a> {
    pub fn new(exercise: &'a Exercise, name: &'a str, text: String) -> Result<Self> {
        let outline = outline(&text)?;
        let has = |role| outline.statements.iter().any(|statement| statement.role == role);
        ensure!(
            !text.trim_start().starts_with('{')
                && (has(Role::Header) || has(Role::Pair) || !has(Role::Stray)),
            "it is not TOML, and the worksheet would spoil it"
        );
        let decoded = document::decode(name, text.as_bytes());
        let mut takers = BTreeMap::<_, BTreeSet<_>>::new();
        for (question, blocks) in grading::destinations(exercise, &decoded).iter().enumerate() {
            for block in blocks {
                takers.entry(block.titles.get(1).cloned()).or_default().insert(question);
            }
        }
        let ids = exercise.questions.iter().map(|question| question.id.clone());
        let (mut owners, mut strewn): (BTreeMap<_, _>, _) =
            (ids.zip(0..).collect(), BTreeSet::new());
        for (key, questions) in takers {
            let owner = match (key, questions.first()) {
                (Some(key), Some(&only)) if questions.len() == 1 => {
                    Some(*owners.entry(key).or_insert(only))
                }
                (key, _) => key.and_then(|key| owners.get(&key).copied()),
            };
            strewn.extend(questions.into_iter().filter(|&question| Some(question) != owner));
        }
        Ok(Self { exercise, name, text, outline, decoded, owners, strewn })
    }

    /// The question's own statements. A save names the ones that it means to replace.
    pub fn source(&self, question: usize) -> String {
        self.own(question).map(|statement| format!("{}\n", self.written(statement))).collect()
    }

    /// Whether some of the answer stands in a table that it shares with other questions.
    pub fn is_strewn(&self, question: usize) -> bool {
        self.strewn.contains(&question)
    }

    /// `None` if the editor cannot show all of the answer.
    pub fn draft(&self, question: usize, editor: &Editor) -> Option<Draft> {
        if self.is_strewn(question) || self.own(question).any(|own| own.role == Role::Stray) {
            return None;
        }
        let entries = self.outline.entries.iter();
        let tables = entries.filter(|entry| self.owners.get(&entry.0.text) == Some(&question));
        let comments = self.own(question).filter(|own| own.role == Role::Comment);
        let unfinished: Vec<_> = comments.map(|comment| self.written(comment)).collect();
        Draft::read(editor, &tables.map(|entry| &entry.1).collect::<Vec<_>>(), &unfinished)
    }

    /// The document with `section` as the answer to a question. `displaced` follows it as a comment.
    pub fn with(&self, question: usize, section: &str, displaced: Option<&str>) -> Result<Self> {
        let new = outline(section)?.statements;
        let id = &self.exercise.questions[question].id;
        ensure!(
            new.first().is_some_and(|first| first.role == Role::Header)
                && new.iter().all(|it| it.role != Role::Stray && it.path.first() == Some(id)),
            "the text to save is not the table [{id}]"
        );
        let old = &self.outline.statements;
        let mut leaves: Vec<_> = old.iter().map(|it| self.owner(it) == Some(question)).collect();
        let comments = self.take_comments(&mut leaves);
        let mut block = commented(section, &new, comments);
        block += &displaced.map(set_aside).unwrap_or_default();

        // After a pair that stands outside the table, a header would capture the pairs that follow.
        let place = leaves.iter().position(|&goes| goes).filter(|&at| old[at].role == Role::Header);
        let mut text = String::new();
        for (at, statement) in old.iter().enumerate() {
            let end = old.get(at + 1).map_or(self.text.len(), |next| next.span.start);
            if Some(at) == place {
                text += &block;
            } else if !leaves[at] {
                text += &self.text[statement.span.start..end];
            }
            if leaves[at]
                && leaves.get(at + 1) == Some(&false)
                && !text.ends_with("\n\n")
                && !text.is_empty()
            {
                text.push('\n');
            }
        }
        if place.is_none() {
            text = appended(&text, &block);
        }
        let changed = Self::new(self.exercise, self.name, text)?;
        ensure!(
            changed.own(question).count() >= new.len(),
            "a quote or bracket that is left open in the file would swallow [{id}]; close it"
        );
        Ok(changed)
    }

    /// The document with `text` at its end, as a comment.
    pub fn with_aside(&self, text: &str) -> Result<Self> {
        Self::new(self.exercise, self.name, appended(&self.text, &set_aside(text)))
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    fn owner(&self, statement: &Statement) -> Option<usize> {
        let is_remark =
            statement.role == Role::Comment && !self.written(statement).starts_with(UNFINISHED);
        self.owners.get(statement.path.first()?).copied().filter(|_| !is_remark)
    }

    fn own(&self, question: usize) -> impl Iterator<Item = &Statement> {
        self.outline.statements.iter().filter(move |it| self.owner(it) == Some(question))
    }

    fn written(&self, statement: &Statement) -> &str {
        &self.text[statement.span.clone()]
    }

    /// The comments in and between the statements that leave, each with the keys that it is about.
    /// They leave too.
    fn take_comments(&self, leaves: &mut [bool]) -> Vec<(&[String], &str)> {
        let old = &self.outline.statements;
        let mut comments = Vec::new();
        let mut last: Option<usize> = None;
        for at in (0..old.len()).filter(|&at| old[at].role != Role::Comment) {
            if let Some(last) = last.filter(|&last| leaves[last] && leaves[at]) {
                for between in last + 1..at {
                    if !std::mem::replace(&mut leaves[between], true) {
                        comments.push((&old[at].path[1..], self.written(&old[between])));
                    }
                }
            }
            if leaves[at] {
                comments.extend(old[at].comments.iter().map(|it| (&old[at].path[1..], &**it)));
            }
            last = Some(at);
        }
        comments
    }
}

fn outline(text: &str) -> Result<Outline> {
    document::outline(text).map_err(|Refusal(cause)| anyhow!(cause))
}

/// Each comment goes above the statement that it was about, or else under the first header.
fn commented(section: &str, statements: &[Statement], comments: Vec<(&[String], &str)>) -> String {
    let mut above = vec![String::new(); statements.len() + 1];
    for (keys, comment) in comments {
        let home = statements.iter().position(|statement| statement.path[1..] == *keys);
        above[home.unwrap_or(1).max(1)].extend([comment, "\n"]);
    }
    let lines =
        statements.iter().map(|statement| format!("{}\n", &section[statement.span.clone()]));
    above.into_iter().zip(lines.chain([String::new()])).map(|(above, line)| above + &line).collect()
}

fn set_aside(text: &str) -> String {
    text.lines().fold(format!("{SET_ASIDE}\n"), |all, line| all + "# | " + line + "\n")
}

fn appended(text: &str, block: &str) -> String {
    match text.trim_end() {
        "" => block.to_owned(),
        text => format!("{text}\n\n{block}"),
    }
}
