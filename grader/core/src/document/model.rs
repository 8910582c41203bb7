//! What a file decodes to.

use std::ops::Range;
use std::sync::Arc;

/// A text file, or one sheet of a workbook.
#[derive(Debug, Default)]
pub struct Source {
    /// The path inside the submission, with `/` between folders.
    pub file: String,
    /// The sheet's name, in a workbook.
    pub worksheet: Option<String>,
    /// The decoded text, for quoting a line. Empty for a workbook.
    pub text: String,
    /// For a document that was converted to text, where each line of that text stands in it.
    pub origins: Vec<Place>,
}

/// Where in a file a person finds something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The file as a whole.
    File,
    /// The line of a text file, or the row of a workbook, from 1.
    Line(usize),
    /// A paragraph or table row of a word processor's document, from 1.
    Paragraph(usize),
    /// The page of a PDF, from 1.
    Page(usize),
    /// The cell of a notebook, from 1.
    Cell(usize),
}

/// Where the student sees a cell.
#[derive(Clone, Debug, Default)]
pub struct Location {
    pub source: Arc<Source>,
    /// The line of the source's text, or the row of a workbook, from 1. A person is told the
    /// [`place`](Self::place).
    pub line: usize,
    /// The column of a workbook, from 0.
    pub column: Option<usize>,
    /// The bytes of the source's text that hold the cell. Empty where that is not known.
    pub span: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    /// Trimmed, with the format's own quoting and escapes undone and line breaks as `\n`.
    /// For a list, the members joined by `\n`.
    pub text: String,
    /// The members, where the format itself delimits them, as a TOML array does.
    /// A table nested in a cell (`goto = { E = 1 }`) gives members that read `E = 1`.
    pub members: Option<Vec<Cell>>,
    pub location: Location,
}

/// How much the format says about the rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Body {
    /// Rows and columns as the student laid them out. Rows may be ragged, and any of them may be
    /// a title, a banner or a header. A cell that is merged over several stands in the first.
    Grid,
    /// Running text: each row is one line, in one cell.
    Lines,
    /// Each row is a key and its value, with no header: `E = ["(", "id"]`.
    Pairs,
    /// The first row is a header and the first column names the rows, under an empty corner:
    /// `[table.0]` with `id = "s5"`.
    Keyed,
    /// The first row is a header and each other row is a record: `steps = [{ stack = "0" }]`.
    Records,
    /// A picture, or a part of a page that could not be decoded. It has no rows, and only a person
    /// can read it.
    Figure,
}

/// Whether a block's cells are certainly the student's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fidelity {
    Exact,
    /// Its columns were rebuilt from blanks or from positions on a page.
    Inferred,
}

/// One table or block of text. It has no empty rows.
#[derive(Clone, Debug)]
pub struct Block {
    /// What the block stands under, outermost first: the file's name without folders and
    /// extensions, then a worksheet's name, headings, or the keys of a TOML table.
    pub titles: Vec<String>,
    pub body: Body,
    pub rows: Vec<Vec<Cell>>,
    pub fidelity: Fidelity,
    /// Where it starts.
    pub location: Location,
    /// Guesses that matter, for the question that reads this block.
    pub notes: Vec<String>,
    /// Text under these titles that could not be decoded.
    pub troubles: Vec<Trouble>,
}

/// Something that could not be read. It puts the student on the review list.
#[derive(Clone, Debug)]
pub struct Trouble {
    pub location: Location,
    /// A sentence that names the cause and what to do, without the file and line.
    pub cause: String,
}

/// Everything that came of a file, or of all a student's files.
#[derive(Debug, Default)]
pub struct Decoded {
    pub blocks: Vec<Block>,
    /// How a whole file was read, or why it was ignored.
    pub notes: Vec<String>,
    /// Files that could not be read at all. Their `line` is 0 where none applies.
    pub troubles: Vec<Trouble>,
}

impl Decoded {
    pub fn extend(&mut self, other: Self) {
        self.blocks.extend(other.blocks);
        self.notes.extend(other.notes);
        self.troubles.extend(other.troubles);
    }
}

impl Block {
    pub fn is_table(&self) -> bool {
        matches!(self.body, Body::Grid | Body::Keyed | Body::Records)
    }

    /// The cells that hold any text.
    pub fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.rows.iter().flatten().filter(|cell| !cell.text.is_empty())
    }

    /// The bytes of its text, and one more for each cell.
    pub fn size(&self) -> usize {
        self.rows.iter().flatten().map(|cell| 1 + cell.text.len()).sum()
    }
}

impl Location {
    pub fn place(&self) -> Place {
        let Some(index) = self.line.checked_sub(1) else { return Place::File };
        self.source.origins.get(index).copied().unwrap_or(Place::Line(self.line))
    }

    /// A workbook cell's address, such as `C7`.
    pub fn address(&self) -> Option<String> {
        let mut rest = self.column? + 1;
        let mut letters = String::new();
        while rest > 0 {
            letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        Some(format!("{letters}{}", self.line))
    }
}

impl std::fmt::Display for Location {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.source.file)?;
        match (&self.source.worksheet, self.address()) {
            (Some(worksheet), Some(address)) => {
                write!(formatter, ", sheet {worksheet}, cell {address}")
            }
            _ => match self.place() {
                Place::File => Ok(()),
                Place::Line(line) => write!(formatter, ":{line}"),
                place => write!(formatter, ", {place}"),
            },
        }
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::File => formatter.write_str("the file"),
            Self::Line(number) => write!(formatter, "line {number}"),
            Self::Paragraph(number) => write!(formatter, "paragraph {number}"),
            Self::Page(number) => write!(formatter, "page {number}"),
            Self::Cell(number) => write!(formatter, "cell {number}"),
        }
    }
}

impl Place {
    pub fn line(self) -> Option<usize> {
        if let Self::Line(line) = self { Some(line) } else { None }
    }

    pub fn page(self) -> Option<usize> {
        if let Self::Page(page) = self { Some(page) } else { None }
    }
}

impl Cell {
    /// The same place with other text, for a part of this cell.
    pub fn with_text(&self, text: impl Into<String>) -> Self {
        Self { text: text.into(), members: None, location: self.location.clone() }
    }
}

impl Trouble {
    /// One that concerns a whole file.
    pub fn in_file(name: &str, cause: String) -> Self {
        let source = Arc::new(Source { file: name.to_owned(), ..Source::default() });
        Self { location: Location { source, ..Location::default() }, cause }
    }
}
