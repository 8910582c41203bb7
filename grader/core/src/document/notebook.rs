//! Jupyter notebooks: their text and their outputs. The code is never run, and is no answer.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::encoding::decode_text;
use super::flow::Flow;
use super::limits::Refusal;
use super::model::Place;
use super::pieces::{Piece, Pieces};
use super::xml::damaged;

#[derive(Deserialize)]
struct Notebook {
    cells: Vec<NotebookCell>,
}

#[derive(Deserialize)]
struct NotebookCell {
    cell_type: String,
    #[serde(default)]
    source: Text,
    #[serde(default)]
    outputs: Vec<Output>,
}

#[derive(Deserialize)]
struct Output {
    output_type: String,
    /// The name of a stream.
    name: Option<String>,
    #[serde(default)]
    text: Text,
    /// By media type.
    #[serde(default)]
    data: BTreeMap<String, Text>,
}

/// A string, or a list of its lines. A widget's JSON reads as empty.
#[derive(Default)]
struct Text(String);

pub fn read(json: &str) -> Result<Flow, Refusal> {
    let notebook: Notebook = serde_json::from_str(json).map_err(damaged)?;
    if notebook.cells.iter().all(|cell| cell.cell_type == "code" && cell.outputs.is_empty()) {
        return Err(Refusal(
            "This notebook has no text and no outputs. Run it, and save it again.".to_owned(),
        ));
    }
    let mut out = Pieces::default();
    for (number, cell) in (1..).zip(notebook.cells) {
        let place = Place::Cell(number);
        out.push(Piece::Gap, place);
        if cell.cell_type != "code" {
            out.push(Piece::Line(cell.source.0), place);
        }
        cell.outputs.iter().for_each(|output| output.write(&mut out, place));
    }
    Ok(out.into_flow())
}

impl Output {
    fn write(&self, out: &mut Pieces, place: Place) {
        let shown = |media: &str| self.data.get(media).map(|text| text.0.as_str());
        let table = shown("text/html").and_then(|html| {
            html.get(html.find("<table")?..html.rfind("</table>")? + "</table>".len())
        });
        let text = match self.output_type.as_str() {
            "stream" if self.name.as_deref() != Some("stderr") => Some(self.text.0.as_str()),
            _ if self.data.keys().any(|media| media.starts_with("image/")) => {
                return out.figure("a picture", place);
            }
            _ => table.or(shown("text/markdown")).or(shown("text/latex")).or(shown("text/plain")),
        };
        if let Some(text) = text {
            // A stream may be stored in several parts.
            if self.output_type != "stream" {
                out.push(Piece::Gap, place);
            }
            let text = decode_text(text.as_bytes()).without_colours().text;
            out.push(Piece::Line(text.strip_suffix('\n').unwrap_or(&text).to_owned()), place);
        }
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'de> Visitor<'de> for Text {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a text or its lines")
    }

    fn visit_str<E>(self, text: &str) -> Result<Self, E> {
        Ok(Self(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut lines: A) -> Result<Self, A::Error> {
        while let Some(Self(line)) = lines.next_element()? {
            self.0 += &line;
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self, A::Error> {
        while map.next_entry::<IgnoredAny, IgnoredAny>()?.is_some() {}
        Ok(self)
    }
}
