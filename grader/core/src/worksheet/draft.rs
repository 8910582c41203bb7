//! A table of the answer file as the rows of its editor.

use std::ops::Range;

use serde::Serialize;

use super::editor::{Editor, Input, Shape};
use crate::document::{Cell, Entries, Node};

/// A row that TOML cannot hold yet, for its name is missing or taken, waits in a comment such as
/// `# unfinished row 3: ["", "s5"]`.
pub const UNFINISHED: &str = "# unfinished row ";
/// What a ticked box holds.
const TICK: &str = "x";
/// A larger answer is left to a text editor.
const MAX_DRAFT_CELLS: usize = 50_000;

#[derive(Debug, Default, Serialize)]
pub struct Draft {
    /// The editor's columns, then any others that the file has.
    pub header: Vec<String>,
    pub rows: Vec<Vec<Slot>>,
}

#[derive(Clone, Debug, Default, Serialize)]
#[serde(transparent)]
pub struct Slot {
    pub text: String,
    /// Where the file has it.
    #[serde(skip)]
    pub span: Range<usize>,
}

struct Builder<'a> {
    editor: &'a Editor,
    draft: Draft,
}

impl Draft {
    /// `None` if the editor could not show all that is there.
    pub fn read(editor: &Editor, tables: &[&Node], unfinished: &[&str]) -> Option<Self> {
        let draft = Self { header: editor.header.clone(), rows: Vec::new() };
        let mut builder = Builder { editor, draft };
        for given in &editor.given {
            let row = builder.add_row()?;
            builder.draft.rows[row][0].text.clone_from(&given.name);
        }
        for table in tables {
            match (editor.shape, table) {
                (Shape::Steps, Node::List(..)) => builder.steps(table),
                (_, Node::Table(entries)) => builder.table(entries),
                _ => None,
            }?;
        }
        unfinished.iter().try_for_each(|comment| builder.unfinished(comment))?;
        Some(builder.draft)
    }
}

impl Builder<'_> {
    fn table(&mut self, entries: &Entries) -> Option<()> {
        match (self.editor.shape, &entries[..]) {
            (Shape::Pairs, _) => entries.iter().try_for_each(|(name, value)| {
                let row = self.row_named(name)?;
                self.fill(row, 1, value)
            }),
            (Shape::Table | Shape::ItemSets, _) => self.named_rows(entries),
            (Shape::Machine, _) => self.machine(entries),
            (Shape::Steps, []) => Some(()),
            (Shape::Steps, [(_, steps)]) => self.steps(steps),
            (Shape::Steps, _) => None,
        }
    }

    fn named_rows(&mut self, rows: &Entries) -> Option<()> {
        rows.iter().try_for_each(|(name, cells)| {
            let row = self.row_named(name)?;
            self.record(row, cells)
        })
    }

    fn machine(&mut self, entries: &Entries) -> Option<()> {
        let (moves, ends): (Vec<_>, Vec<_>) = entries.iter().partition(|it| it.0.text == "moves");
        for (_, rows) in moves {
            let Node::Table(rows) = rows else { return None };
            self.named_rows(rows)?;
        }
        for (key, states) in ends {
            let column = 1 + ["start", "final"].iter().position(|name| *name == key.text)?;
            for state in texts(states)?.into_iter().filter(|state| !state.text.is_empty()) {
                let known = self.draft.rows.iter().position(|row| row[0].text == state.text);
                // `final = "A, B"` may be one state or two, which is the marker's to say.
                let is_one = !state.text.contains([' ', ',', '{']);
                let row = known.or_else(|| self.row_named(state).filter(|_| is_one))?;
                let span = state.location.span.clone();
                self.draft.rows[row][column] = Slot { text: TICK.into(), span };
            }
        }
        Some(())
    }

    fn steps(&mut self, steps: &Node) -> Option<()> {
        let steps = match steps {
            Node::List(_, steps) => steps,
            Node::Text(cell) if cell.text.is_empty() => return Some(()),
            Node::Text(cell) if !cell.text.contains('\n') => std::slice::from_ref(steps),
            _ => return None,
        };
        let takes_text = self.editor.header.len() == 1 || steps.len() == 1;
        for step in steps {
            let row = self.add_row()?;
            match step {
                Node::Text(_) if takes_text => self.fill(row, 0, step),
                _ => self.record(row, step),
            }?;
            self.draft.rows.pop_if(|row| row.iter().all(|slot| slot.text.is_empty()));
        }
        Some(())
    }

    fn record(&mut self, row: usize, cells: &Node) -> Option<()> {
        let Node::Table(cells) = cells else { return None };
        cells.iter().try_for_each(|(heading, value)| {
            let column = self.column_named(&heading.text)?;
            self.fill(row, column, value)
        })
    }

    fn unfinished(&mut self, comment: &str) -> Option<()> {
        let (number, texts) = comment.strip_prefix(UNFINISHED)?.split_once(':')?;
        let texts: Vec<String> = serde_json::from_str(texts).ok()?;
        let last = self.add_row()?;
        let mut row = self.draft.rows.pop().filter(|row| texts.len() <= row.len())?;
        row.iter_mut().zip(texts).for_each(|(slot, text)| slot.text = text);
        let at = number.parse::<usize>().ok()?.saturating_sub(1);
        self.draft.rows.insert(at.clamp(self.editor.given.len(), last), row);
        Some(())
    }

    fn add_row(&mut self) -> Option<usize> {
        self.draft.rows.push(vec![Slot::default(); self.draft.header.len()]);
        self.has_room().then(|| self.draft.rows.len() - 1)
    }

    /// A given row, or else a new one. A name that comes twice gets two rows.
    fn row_named(&mut self, name: &Cell) -> Option<usize> {
        let mut given = self.draft.rows.iter().take(self.editor.given.len());
        let row = given.position(|row| row[0].text == name.text && row[0].span.is_empty());
        let row = row.or_else(|| self.add_row())?;
        self.draft.rows[row][0] =
            Slot { text: name.text.clone(), span: name.location.span.clone() };
        Some(row)
    }

    fn column_named(&mut self, name: &str) -> Option<usize> {
        let has_symbols = matches!(self.editor.shape, Shape::Table | Shape::Machine);
        let is_it =
            |heading: &str| heading == name || !has_symbols && heading.eq_ignore_ascii_case(name);
        let Draft { header, rows } = &mut self.draft;
        let known = (self.editor.first_keyed_column()..header.len()).find(|&at| is_it(&header[at]));
        if known.is_some() || self.editor.shape == Shape::ItemSets {
            return known;
        }
        header.push(name.to_owned());
        rows.iter_mut().for_each(|row| row.push(Slot::default()));
        self.has_room().then(|| self.draft.header.len() - 1)
    }

    fn has_room(&self) -> bool {
        self.draft.rows.len() * self.draft.header.len() <= MAX_DRAFT_CELLS
    }

    fn fill(&mut self, row: usize, column: usize, value: &Node) -> Option<()> {
        let input = self.editor.input(row, column);
        let text = match (input, value) {
            (Input::Verdict, Node::Text(cell)) if cell.text == "true" => "yes".into(),
            (Input::Verdict, Node::Text(cell)) if cell.text == "false" => "no".into(),
            (_, Node::Text(cell)) => cell.text.clone(),
            (Input::Set, Node::Table(entries)) if entries.is_empty() => "{}".into(),
            (Input::Moves, Node::Table(moves)) => {
                let line = |(symbol, targets): &(Cell, Node)| {
                    let line = |target: &Cell| format!("{} = {}", symbol.text, target.text);
                    Some(texts(targets)?.into_iter().map(line).collect::<Vec<_>>().join("\n"))
                };
                moves.iter().map(line).collect::<Option<Vec<_>>>()?.join("\n")
            }
            (_, members) => self.joined(input, &texts(members)?),
        };
        let slot = &mut self.draft.rows[row][column];
        slot.text.is_empty().then(|| *slot = Slot { text, span: span(value) })
    }

    fn joined(&self, input: Input, members: &[&Cell]) -> String {
        let members = members.iter().map(|member| member.text.as_str());
        // A row of a form of verdicts, or of fields, may hold a set too.
        if input != Input::Set && input != Input::Verdict {
            let separator = if input == Input::Line { &self.editor.separator } else { "\n" };
            return members.collect::<Vec<_>>().join(separator);
        }
        let spelled = members.map(|member| match member {
            "" => "''",
            "," => "','",
            other => other,
        });
        Some(spelled.collect::<Vec<_>>().join(" "))
            .filter(|set| !set.is_empty())
            .unwrap_or("{}".into())
    }
}

/// One text or a list of them.
fn texts(node: &Node) -> Option<Vec<&Cell>> {
    let members = match node {
        Node::List(_, members) => members,
        other => std::slice::from_ref(other),
    };
    members.iter().map(|one| if let Node::Text(cell) = one { Some(cell) } else { None }).collect()
}

fn span(node: &Node) -> Range<usize> {
    match node {
        Node::Text(cell) => cell.location.span.clone(),
        Node::List(written, _) => written.clone(),
        Node::Table(entries) => match (entries.first(), entries.last()) {
            (Some(first), Some(last)) => first.0.location.span.start..span(&last.1).end,
            _ => 0..0,
        },
    }
}
