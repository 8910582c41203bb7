//! Answers that staff typed in or pointed at. Each takes the place of what routing found.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::attempts::Route;
use super::parts::Part;
use super::routing::{Placement, Routes};
use crate::document::{self, Block, Body, Cell, Location};
use crate::exercise::Question;
use crate::results::{Doubt, DoubtKind};

/// By the id of the question.
pub type Supplies = BTreeMap<String, Supplied>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Supplied {
    /// The text of an answer file, all of which answers this question.
    Transcribed(String),
    At(Passage),
}

/// Some lines of a text, or some rows of a sheet.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Passage {
    pub file: String,
    pub sheet: Option<String>,
    pub lines: RangeInclusive<usize>,
}

/// What was supplied for one question, as blocks.
pub struct Answer {
    question: usize,
    pub blocks: Vec<Block>,
}

impl Passage {
    pub fn holds(&self, location: &Location) -> bool {
        location.source.file == self.file
            && location.source.worksheet == self.sheet
            && self.lines.contains(&location.line)
    }

    /// The rows of a block that stand here, if any do.
    fn cut(&self, block: &Block) -> Option<Block> {
        let is_here = |cell: &Cell| !cell.text.is_empty() && self.holds(&cell.location);
        // These headers are made from keys, and stand on no line of their own.
        let header = usize::from(matches!(block.body, Body::Keyed | Body::Records));
        let rows = block.rows.iter().skip(header).filter(|row| row.iter().any(is_here));
        let location = rows.clone().flatten().find(|cell| is_here(cell))?.location.clone();
        let rows = block.rows.iter().take(header).chain(rows).cloned().collect();
        let troubles = block.troubles.iter().filter(|it| self.holds(&it.location)).cloned();
        Some(Block { rows, location, troubles: troubles.collect(), ..block.clone() })
    }
}

pub fn answers(questions: &[Question], parts: &[Part], supplies: &Supplies) -> Vec<Answer> {
    let answer = |(index, question): (usize, &Question)| {
        let mut blocks = match supplies.get(&question.id)? {
            Supplied::Transcribed(text) => transcribed(text),
            Supplied::At(passage) => parts.iter().filter_map(|it| passage.cut(&it.block)).collect(),
        };
        // The student may have put it under the name of another question.
        for title in blocks.iter_mut().flat_map(|block| &mut block.titles) {
            if questions.iter().any(|other| other.id.eq_ignore_ascii_case(title)) {
                title.clone_from(&question.id);
            }
        }
        Some(Answer { question: index, blocks })
    };
    questions.iter().enumerate().filter_map(answer).collect()
}

fn transcribed(text: &str) -> Vec<Block> {
    let is_table = text.lines().next().is_some_and(|it| it.starts_with('[') && it.ends_with(']'));
    let name = if is_table { "transcription.toml" } else { "transcription.txt" };
    document::decode(name, text.as_bytes()).blocks
}

/// The blocks of `answers` are the parts that follow those that were routed.
pub fn reroute<'a>(questions: &[Question], answers: &'a [Answer], routes: &mut Routes<'a>) {
    for Answer { question, blocks } in answers {
        let cause = "What staff gave as this answer holds no text.";
        let guess = blocks.is_empty().then(|| Doubt::new(DoubtKind::Unreadable, None, cause));
        let parts = (routes.placements.len()..).zip(blocks).collect();
        routes.to[*question] = Route { parts, guess, ..Route::default() };
        let placement = Placement { under: vec![*question], ..Placement::default() };
        routes.placements.extend(vec![placement; blocks.len()]);

        let taken = format!("as the answer to `{}`.", questions[*question].id);
        let is_outdated = |note: &str| {
            let is_about =
                |it: &Block| note.starts_with(&format!("Ignored {}", it.location.source.file));
            note.ends_with(&taken) || blocks.iter().any(is_about)
        };
        routes.notes.readings.retain(|note| !is_outdated(note));
    }
}
