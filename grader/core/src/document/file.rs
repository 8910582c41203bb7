//! Chooses the decoder for a file, by its content first and by its name second.

use std::io::Cursor;

use zip::ZipArchive;

use super::encoding::decode_text;
use super::flow::Flow;
use super::format::{Format, stem};
use super::graph::{graphviz, jflap};
use super::limits::{Budget, Refusal, title};
use super::model::{Block, Body, Decoded};
use super::page::Page;
use super::text::html;
use super::{delimited, latex, notebook, text, toml};

pub enum Contents {
    Decoded(Decoded),
    /// A zip, whose files are each to be decoded.
    Archive,
}

/// The outcome for a file whose name says that it need not be opened.
pub fn by_name_alone(name: &str) -> Option<Result<Contents, Refusal>> {
    match Format::of_name(name)? {
        Format::Foreign(what) => Some(Err(foreign(what))),
        Format::Unrelated => Some(Ok(ignored(name, "is no answer file"))),
        _ => None,
    }
}

/// Decodes one file. `name` is its path inside the submission, with `/` between folders.
pub fn open(name: &str, bytes: &[u8], budget: &mut Budget) -> Result<Contents, Refusal> {
    let stem = title(stem(name));
    let format = match Format::of_signature(bytes) {
        Some(Format::Zip) => {
            let zip = ZipArchive::new(Cursor::new(bytes));
            let broken =
                Format::of_name(name).filter(|&named| named == Format::Word).unwrap_or(Format::Zip);
            Some(zip.map_or(broken, |mut zip| Format::of_zip(&mut zip, name)))
        }
        // Readers of PDF allow some bytes before its signature.
        None => Format::of_name(name).filter(|&named| named == Format::Pdf),
        other => other,
    };
    let decoded = match format {
        Some(Format::Zip) => return Ok(Contents::Archive),
        #[cfg(feature = "word")]
        Some(Format::Word) => {
            let blocks = super::word::read(bytes, budget)?.blocks(name, &stem, budget)?;
            Decoded { blocks, ..Decoded::default() }
        }
        #[cfg(not(feature = "word"))]
        Some(Format::Word) => return Err(foreign("a word processor's document")),
        Some(Format::Foreign(what)) => return Err(foreign(what)),
        #[cfg(feature = "pdf")]
        Some(Format::Pdf) => {
            let blocks = super::pdf::blocks(name, &stem, bytes, budget)?;
            Decoded { blocks, ..Decoded::default() }
        }
        #[cfg(not(feature = "pdf"))]
        Some(Format::Pdf) => return Err(foreign("a PDF")),
        #[cfg(feature = "workbooks")]
        Some(_) => super::workbook::decode(name, &stem, bytes, budget)?,
        #[cfg(not(feature = "workbooks"))]
        Some(_) => return Err(foreign("a workbook")),
        None => Decoded { blocks: text_blocks(name, &stem, bytes, budget)?, ..Decoded::default() },
    };
    let is_empty = decoded.blocks.is_empty() && decoded.notes.is_empty();
    Ok(if is_empty { ignored(name, "is empty") } else { Contents::Decoded(decoded) })
}

fn ignored(name: &str, reason: &str) -> Contents {
    let notes = vec![format!("Ignored {name}, which {reason}.")];
    Contents::Decoded(Decoded { notes, ..Decoded::default() })
}

fn foreign(what: &str) -> Refusal {
    Refusal(format!(
        "This file is {what}, which only a person can mark. Hand in TOML, CSV, xlsx, ods, \
         docx, odt, LaTeX, Markdown or plain text."
    ))
}

fn text_blocks(
    name: &str,
    stem: &str,
    bytes: &[u8],
    budget: &mut Budget,
) -> Result<Vec<Block>, Refusal> {
    let format = Format::of_name(name);
    if format == Some(Format::Notebook) {
        // Its pictures do not count as text.
        return notebook::read(&decode_text(bytes).text)?.blocks(name, stem, budget);
    }
    budget.text(bytes.len())?;
    let decoded = decode_text(bytes).without_colours();
    if decoded.is_binary() {
        return Err(Refusal(
            "This file is neither text nor a workbook, and may be damaged. Save it again."
                .to_owned(),
        ));
    }
    if let Some(flow) = converted(format, &decoded.text, budget)? {
        let mut blocks = flow.blocks(name, stem, budget)?;
        blocks.iter_mut().for_each(|block| block.notes.extend(decoded.note.clone()));
        return Ok(blocks);
    }
    let is_page = format == Some(Format::Html) || html::is_page(&decoded.text);
    let page =
        Page::new(name, if is_page { html::as_markdown(&decoded.text) } else { decoded.text });
    let (text, titles) = (page.text(), [stem.to_owned()]);
    let mut blocks = if let Some((delimiter, rest)) = delimited::declared(text) {
        delimited::blocks(&page, rest, delimiter, &titles, budget)?
    } else if html::opens_with_attributes(text) {
        text::blocks(&page, text, stem, budget)?
    } else if toml::resembles(text) {
        toml::blocks(&page, text, &titles, budget)?
    } else if format == Some(Format::Toml) {
        let blocks = toml::blocks(&page, text, &titles, budget)?;
        let has_no_key =
            blocks.iter().all(|block| block.body == Body::Lines && block.titles.len() == 1);
        if has_no_key && !blocks.is_empty() {
            text::blocks(&page, text, stem, budget)?
        } else {
            blocks
        }
    } else if let Some(delimiter) = delimiter(text, format == Some(Format::Delimited)) {
        delimited::blocks(&page, text, delimiter, &titles, budget)?
    } else {
        text::blocks(&page, text, stem, budget)?
    };
    for block in &mut blocks {
        block.notes.extend(decoded.note.clone());
    }
    Ok(blocks)
}

/// What a text shows, if it is the source of a document or a drawing.
fn converted(
    format: Option<Format>,
    text: &str,
    budget: &mut Budget,
) -> Result<Option<Flow>, Refusal> {
    Ok(Some(match format {
        Some(Format::Jflap) => jflap::read(text)?,
        _ if format == Some(Format::Latex) || latex::resembles(text) => latex::read(text, budget)?,
        _ if format == Some(Format::Graphviz) || graphviz::resembles(text) => {
            graphviz::read(text, budget)?
        }
        _ => return Ok(None),
    }))
}

/// The delimiter of a file that is CSV from top to bottom. Its name is believed unless its lines
/// are a pipe table or equations. Under another name it must look as a spreadsheet saves it.
fn delimiter(text: &str, is_named_so: bool) -> Option<char> {
    let lines = || text.lines().filter(|line| !line.trim().is_empty()).take(100);
    // A fence is Markdown, unless it stands in a quoted cell.
    if lines().take_while(|line| !line.contains('"')).any(|line| text::fence(line).is_some()) {
        return None;
    }
    if !is_named_so {
        return delimited::guess(text)
            .filter(|&delimiter| delimited::is_rectangular(text, delimiter));
    }
    let is_text = |line: &&str| {
        let first = line.split([',', ';', '\t']).next().unwrap_or_default();
        let is_equation = first.contains('=') && first.contains('{') || first.contains(") =");
        !first.starts_with('"')
            && (is_equation
                || first.matches('|').count() > 1 && !first.contains("|-")
                || first.contains("---"))
    };
    // Under a plain header, `|` is a symbol in the name of a row or in a cell of several lines.
    let has_header = lines().next().is_some_and(|first| !first.contains(['|', '=']))
        && (lines().all(|line| line.contains(',')) || text.contains(",\""));
    if !has_header && lines().filter(is_text).count() * 2 > lines().count() {
        return None;
    }
    delimited::guess(text).or_else(|| lines().any(|line| line.starts_with('"')).then_some(','))
}
