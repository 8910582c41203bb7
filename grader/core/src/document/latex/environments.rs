//! Environments: tables, aligned equations, floats and the author's problems.

use super::setter::{Done, Setter, Sheet, skip_row_spacing};
use super::tree::{Cursor, Node, Nodes, spelled};
use crate::document::labels::names_question;
use crate::document::limits::Refusal;
use crate::document::model::Place;
use crate::document::pieces::{NestedRow, Piece, Pieces};

/// Under the deepest of the sections.
const PROBLEM_LEVEL: usize = 4;

impl<'a> Setter<'a, '_> {
    pub fn environment(
        &mut self,
        name: &str,
        at: &'a Node<'a>,
        mut body: Cursor<'a>,
        sheet: &mut Sheet,
    ) -> Done {
        body.skip_arguments(match name {
            "tabular" if has_width(body) => "mom",
            "tabularx" | "tabulary" | "xltabular" => "mom",
            "tabular" | "array" | "longtable" | "tblr" | "longtblr" | "tabu" | "NiceTabular" => {
                "om"
            }
            "minipage" | "subfigure" | "subtable" => "ooom",
            "multicols" | "alignat" | "alignedat" | "spacing" | "adjustbox" => "m",
            "wrapfigure" | "wraptable" | "list" | "CJK" => "omm",
            "table" | "figure" | "tcolorbox" | "mdframed" | "proof" | "solution" => "o",
            _ => "",
        });
        match name {
            "enumerate" | "compactenum" | "inparaenum" | "questions" | "parts" | "subparts" => {
                self.enumerate(body, sheet)
            }
            "itemize" | "compactitem" | "description" | "list" | "trivlist" => {
                self.bullets(body, sheet)
            }
            "tabular" | "tabularx" | "tabulary" | "xltabular" | "array" | "longtable" | "tblr"
            | "longtblr" | "tabu" | "NiceTabular" | "matrix" | "pmatrix" | "bmatrix" => {
                let rows = self.rows(body)?;
                if name == "array" && rows.iter().all(|row| row.cells.len() == 1) {
                    aligned(rows, sheet.pieces());
                } else {
                    sheet.pieces().table(rows);
                }
                Ok(())
            }
            "align" | "aligned" | "alignat" | "alignedat" | "flalign" | "eqnarray" | "split"
            | "gather" | "gathered" | "multline" | "cases" => {
                aligned(self.rows(body)?, sheet.pieces());
                Ok(())
            }
            "tikzpicture" => self.tikz(at, body, sheet),
            "forest" => self.forest(at, body, sheet),
            "picture" | "pspicture" | "tikzcd" | "xy" | "prooftree" | "algorithm"
            | "algorithmic" => {
                let what = if name.starts_with("algo") { "a program" } else { "a drawing" };
                sheet.pieces().figure(what, at.place());
                Ok(())
            }
            "table" | "figure" => self.float(at, body.0, sheet),
            _ => {
                self.problem(name, at, &mut body, sheet)?;
                self.set(body.0, sheet)?;
                sheet.pieces();
                Ok(())
            }
        }
    }

    /// Heads an environment such as `problem` or `homeworkProblem` with its number.
    fn problem(&mut self, name: &str, at: &Node, body: &mut Cursor<'a>, sheet: &mut Sheet) -> Done {
        let word = name.rfind(char::is_uppercase).map_or(name, |at| &name[at..]);
        if word.eq_ignore_ascii_case("answer") || !names_question(&format!("{word} 1")) {
            sheet.pieces();
            return Ok(());
        }
        let has_argument = body.0.first().is_some_and(|first| first.group().is_some());
        let given = if has_argument { Some(body.argument()) } else { body.optional() };
        let given = self.text(given.unwrap_or_default())?;
        let number = self.counters.step(name);
        let text = match given {
            _ if names_question(&given) => given,
            _ if given.starts_with(|first: char| first.is_ascii_digit()) => {
                format!("{word} {given}")
            }
            _ => format!("{word} {number} {given}"),
        };
        sheet.pieces().push(Piece::Heading { level: PROBLEM_LEVEL, text }, at.place());
        Ok(())
    }

    /// A float's only caption is put first, where a title belongs.
    fn float(&mut self, at: &Node, body: Nodes<'a>, sheet: &mut Sheet) -> Done {
        let mut captions = (0..body.len()).filter(|&at| body[at].command() == Some("caption"));
        let first = captions.next().filter(|_| captions.next().is_none());
        let (content, mut rest) =
            (&body[..first.unwrap_or(0)], Cursor(&body[first.unwrap_or(0)..]));
        sheet.gap(at);
        if let Some(caption) = first.and_then(|_| rest.next()) {
            self.structure("caption", caption, &mut rest, sheet)?;
        }
        self.set(content, sheet)?;
        self.set(rest.0, sheet)?;
        sheet.gap(at);
        Ok(())
    }

    /// The rows that hold anything.
    fn rows(&mut self, body: Cursor<'a>) -> Result<Vec<NestedRow>, Refusal> {
        let mut rows = Vec::new();
        for row in
            body.0.split(|node| matches!(node.command(), Some("\\" | "tabularnewline" | "cr")))
        {
            let mut row = Cursor(row);
            skip_row_spacing(&mut row);
            self.budget.rows(1)?;
            let mut cells = Vec::new();
            for cell in row.0.split(|node| node.is('&')) {
                let merging = cell.iter().position(|node| node.command() == Some("multicolumn"));
                let mut cell = Cursor(&cell[merging.map_or(0, |at| at + 1)..]);
                let span = merging.and_then(|_| {
                    let span = spelled(cell.argument());
                    cell.argument();
                    span.parse::<usize>().ok()
                });
                let span = span.unwrap_or(1).max(1);
                self.budget.cells(span)?;
                cells.push(self.pieces(cell.0)?);
                cells.resize_with(cells.len() + span - 1, Pieces::default);
            }
            // A row starts with the rule that ends the line above.
            let first = row
                .0
                .iter()
                .find(|node| node.is('&') || node.is('$'))
                .or(row.0.iter().rfind(|it| !it.is_blank()));
            if cells.iter().any(|cell| cell.holds_figure() || !cell.text().is_empty()) {
                rows.push(NestedRow { cells, place: first.map_or(Place::File, Node::place) });
            }
        }
        Ok(rows)
    }
}

/// `tabular*` takes a width before its columns.
fn has_width(mut body: Cursor) -> bool {
    let mut first = Cursor(body.argument());
    first.eat_length()
        || first.any(|node| node.command().is_some_and(|name| name.ends_with("width")))
}

/// Rows whose columns only line signs up.
fn aligned(rows: Vec<NestedRow>, out: &mut Pieces) {
    for NestedRow { cells, place } in rows {
        if cells.iter().any(|cell| cell.holds_table() || cell.holds_figure()) {
            cells.into_iter().for_each(|cell| out.append(cell));
        } else {
            out.statements(&cells.iter().map(Pieces::text).collect::<Vec<_>>(), place);
        }
    }
}
