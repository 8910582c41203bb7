//! What a file is, told by its name and by its content.

use std::io::{Read, Seek};

use zip::ZipArchive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Delimited,
    Toml,
    Text,
    Html,
    Latex,
    Notebook,
    Graphviz,
    Jflap,
    /// docx and odt.
    Word,
    Workbook,
    Pdf,
    Zip,
    /// Work that only a person can mark, as the noun that a message calls it by.
    Foreign(&'static str),
    /// No answer at all, such as a program or a log.
    Unrelated,
}

const EXTENSIONS: &[(Format, &str)] = &[
    (Format::Delimited, "csv tsv tab"),
    (Format::Toml, "toml tml json ini"),
    (Format::Text, "txt text md markdown mdown org rst yaml yml"),
    (Format::Html, "html htm"),
    (Format::Latex, "tex latex ltx"),
    (Format::Notebook, "ipynb"),
    (Format::Graphviz, "dot gv"),
    (Format::Jflap, "jff"),
    (Format::Word, "docx docm dotx odt ott"),
    (Format::Workbook, "xlsx xlsm xltx xls ods ots"),
    (Format::Zip, "zip"),
    (Format::Pdf, "pdf"),
    (Format::Foreign("a picture"), "png jpg jpeg gif bmp tif tiff heic heif webp svg"),
    (Format::Foreign("a document in a format that is not read"), "doc rtf pages"),
    (Format::Foreign("a presentation or a drawing"), "ppt pptx odp odg drawio one"),
    (Format::Foreign("a spreadsheet in a format that is not read"), "numbers xlsb fods gsheet"),
    (Format::Foreign("an archive other than a zip"), "rar 7z tar gz tgz bz2 xz zst"),
    (
        Format::Unrelated,
        "c h cc cpp hpp cs java class jar py pyc rs go js ts hs ml rb sh bat ps1 o a so dll exe \
         lock log aux toc sty cls bib bbl blg fls fdb_latexmk css xml iml",
    ),
];

/// Signatures at the start of a file. They win over its name.
const SIGNATURES: [(&[u8], &str); 10] = [
    (b"PK\x03\x04", "zip"),
    (b"PK\x05\x06", "zip"),
    (b"%PDF-", "pdf"),
    (b"\x89PNG", "png"),
    (b"\xff\xd8\xff", "jpg"),
    (b"GIF8", "gif"),
    (b"{\\rtf", "rtf"),
    (b"Rar!\x1a", "rar"),
    (b"7z\xbc\xaf", "7z"),
    (b"\x1f\x8b", "gz"),
];

impl Format {
    fn of_extension(extension: &str) -> Option<Self> {
        let lists = |list: &str| list.split(' ').any(|known| known.eq_ignore_ascii_case(extension));
        EXTENSIONS.iter().find(|(_, list)| lists(list)).map(|&(format, _)| format)
    }

    /// Office files are zips, and are told by the parts that they hold.
    pub fn of_zip<R: Read + Seek>(zip: &mut ZipArchive<R>, name: &str) -> Self {
        let mut media_type = String::new();
        // A part that cannot be read says nothing, and the decoder will name the fault.
        _ = zip.by_name("mimetype").map(|part| part.take(100).read_to_string(&mut media_type));
        let has = |part| zip.index_for_name(part).is_some();
        let extension = if media_type.contains("opendocument.text") {
            "odt"
        } else if has("xl/workbook.xml") {
            "xlsx"
        } else if has("content.xml") && has("META-INF/manifest.xml") {
            "ods"
        } else if has("word/document.xml") {
            "docx"
        } else if has("ppt/presentation.xml") {
            "pptx"
        } else if has("Index/Document.iwa") || has("xl/workbook.bin") {
            "numbers"
        } else {
            return Self::of_name(name)
                .filter(|&named| matches!(named, Self::Workbook | Self::Word))
                .unwrap_or(Self::Zip);
        };
        Self::of_extension(extension).unwrap_or(Self::Zip)
    }

    pub fn of_name(path: &str) -> Option<Self> {
        split_name(path).1
    }

    pub fn of_signature(bytes: &[u8]) -> Option<Self> {
        if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            return Some(Self::Foreign("an Office file in the old format or with a password"));
        }
        let (_, extension) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start))?;
        Self::of_extension(extension)
    }
}

/// A file's name without its folders and known extensions: `table` for `hw/table.csv.txt`.
pub fn stem(path: &str) -> &str {
    split_name(path).0
}

fn split_name(path: &str) -> (&str, Option<Format>) {
    let mut stem = path.rsplit('/').next().unwrap_or(path).trim();
    let mut format = None;
    while let Some((rest, extension)) = stem.rsplit_once('.').filter(|(rest, _)| !rest.is_empty()) {
        match (Format::of_extension(extension), format) {
            // In `q1.a.csv` the `a` is part of the name.
            (None, _) | (Some(Format::Unrelated | Format::Pdf | Format::Foreign(_)), Some(_)) => {
                break;
            }
            // Notepad adds `.txt` to whatever name it is given.
            (Some(inner), None | Some(Format::Text)) => format = Some(inner),
            _ => {}
        }
        stem = rest;
    }
    (stem, format)
}

/// What systems, editors and version control leave behind.
pub fn is_litter(name: &str) -> bool {
    const NAMES: [&str; 6] =
        ["__MACOSX", "Thumbs.db", "desktop.ini", "__pycache__", "node_modules", "Icon\r"];
    const ENDINGS: [&str; 6] = ["~", ".bak", ".swp", ".tmp", ".orig", ":Zone.Identifier"];
    name.starts_with('.')
        || name.starts_with("~$")
        || name.starts_with('#') && name.ends_with('#')
        || NAMES.iter().any(|litter| litter.eq_ignore_ascii_case(name))
        || ENDINGS.iter().any(|ending| name.ends_with(ending))
}
