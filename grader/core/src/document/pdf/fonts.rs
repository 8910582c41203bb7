//! The text and the width of each code of a font. No glyph is ever drawn, so no font is built in.

use hayro_cmap::{BfString, CMap};
use hayro_syntax::Pdf;
use hayro_syntax::object::{Array, Dict, Name, Object};
use pdf_encoding::ForwardMap;
use rustc_hash::FxHashMap;

use super::characters::{self, Repertoire, UNKNOWN};
use super::streams::unpack;
use crate::document::limits::{Budget, Refusal};

/// Characters kept of one glyph's text. A ligature has three.
const LONGEST_LIGATURE: usize = 8;

/// What a font's name holds, in lower case, if the font is of this kind.
const BOLD: [&str; 8] = ["bold", "black", "heavy", "demi", "-medi", "cmbx", "sfbx", "cmssbx"];
const MONOSPACED: [&str; 7] = ["mono", "courier", "consol", "menlo", "cmtt", "sftt", "code"];
const MATH_ITALIC: [&str; 4] = ["cmmi", "mathitalic", "math-italic", "mathmi"];
const MATH_EXTENSION: [&str; 2] = ["cmex", "mathextension"];

#[derive(Clone, Copy, Default)]
pub struct Face {
    pub is_bold: bool,
    pub is_monospaced: bool,
    /// Its letters lean out of their widths, and a gap after each makes up for that.
    pub is_math_italic: bool,
}

pub struct Character {
    pub text: String,
    /// In units of the font's size.
    pub width: f32,
    pub face: Face,
}

pub struct Font {
    /// The bytes of one code.
    pub code_length: usize,
    /// The height of its letters, in units of the size that it is set in.
    pub em: f32,
    /// How far below its origin a glyph stands, in ems. TeX hangs its large signs from their top.
    pub drop: f32,
    face: Face,
    repertoire: Repertoire,
    to_unicode: Option<CMap>,
    encoding: Encoding,
    widths: Widths,
    known: FxHashMap<u32, Character>,
}

/// What a code means where the font's map to Unicode does not say.
enum Encoding {
    Named { names: FxHashMap<u32, String>, base: Option<&'static ForwardMap> },
    Unicode,
    Chinese,
    Unknown,
}

struct Widths {
    /// Runs of codes, in order.
    runs: Vec<WidthRun>,
    default: Option<f32>,
}

struct WidthRun {
    first: u32,
    last: u32,
    width: f32,
}

impl Font {
    pub fn load(pdf: &Pdf, font: &Dict, budget: &mut Budget) -> Result<Self, Refusal> {
        let descendant = font.get::<Array>("DescendantFonts").and_then(|it| it.iter().next());
        let own: &Dict = descendant.as_ref().unwrap_or(font);
        let descriptor = own.get::<Dict>("FontDescriptor").unwrap_or_default();
        budget.steps(own.data().len() + descriptor.data().len())?;
        let name = name_in(own, "BaseFont").or_else(|| name_in(&descriptor, "FontName"));
        let name = name.unwrap_or_default().to_lowercase();
        let name = name.rsplit('+').next().unwrap_or_default();
        let is = |kinds: &[&str]| kinds.iter().any(|kind| name.contains(kind));
        let to_unicode = match font.get::<Dict>("ToUnicode") {
            Some(map) => unpack(pdf, &map, budget)?.and_then(|map| CMap::parse(&map, |_| None)),
            None => None,
        };
        let widths =
            if descendant.is_some() { Widths::composite(own) } else { Widths::simple(own) };
        budget.steps(8 * widths.runs.len())?;
        let subtype = name_in(font, "Subtype").unwrap_or_default();
        let encoding = if descendant.is_some() {
            composite_encoding(font, own)
        } else if subtype == "TrueType" && widths.are_numbered_by_use() {
            Encoding::Unknown
        } else {
            let mut names = differences(font, budget)?;
            let base = base_encoding(font, name, &descriptor);
            if base.is_none()
                && (to_unicode.is_none() || is(&MATH_EXTENSION) || is(&["cmsy", "msam"]))
            {
                names = built_in(pdf, &descriptor, budget)?.into_iter().chain(names).collect();
            }
            Encoding::Named { names, base }
        };
        let face = Face {
            is_bold: is(&BOLD) || descriptor.get::<f32>("FontWeight").is_some_and(|it| it > 550.0),
            is_monospaced: is(&MONOSPACED) && !name.contains("unicode"),
            is_math_italic: is(&MATH_ITALIC),
        };
        Ok(Self {
            code_length: if descendant.is_some() { 2 } else { 1 },
            em: if subtype == "Type3" { widths.em() } else { 1.0 },
            drop: if is(&MATH_EXTENSION) { 0.8 } else { 0.0 },
            face,
            repertoire: repertoire(name),
            to_unicode,
            encoding,
            widths,
            known: FxHashMap::default(),
        })
    }

    pub fn character(&mut self, code: u32) -> &Character {
        if !self.known.contains_key(&code) {
            self.known.insert(code, self.look_up(code));
        }
        &self.known[&code]
    }

    fn look_up(&self, code: u32) -> Character {
        let mapped = self.to_unicode.as_ref().and_then(|map| map.lookup_bf_string(code));
        let mapped = mapped.map(|text| match text {
            BfString::Char(character) => character.to_string(),
            BfString::String(text) => text.chars().take(LONGEST_LIGATURE).collect(),
        });
        let is_known = |text: &String| !characters::plain(text, self.repertoire).contains(UNKNOWN);
        let mapped = mapped.filter(is_known);
        // The name of a large sign also tells its size.
        let text = match self.drop > 0.0 {
            true => self.encoding.text(code).or(mapped),
            false => mapped.or_else(|| self.encoding.text(code)),
        };
        let text = text.unwrap_or_else(|| UNKNOWN.to_string());
        let is_math_italic =
            self.face.is_math_italic || text.starts_with(characters::is_math_letter);
        let text = characters::plain(&text, self.repertoire);
        let width = self.widths.of(code).unwrap_or_else(|| usual_width(&text, self.face));
        Character { text, width, face: Face { is_math_italic, ..self.face } }
    }
}

fn name_in(dictionary: &Dict, key: &str) -> Option<String> {
    dictionary.get::<Name>(key).map(|name| String::from_utf8_lossy(&name).into_owned())
}

fn repertoire(name: &str) -> Repertoire {
    match name.split([',', '-']).next() {
        Some("symbol" | "symbolmt") => Repertoire::Symbol,
        Some("wingdings") => Repertoire::Wingdings,
        _ => Repertoire::Letters,
    }
}

/// A file may leave out the widths of the standard fonts. These are near enough to find words.
fn usual_width(text: &str, face: Face) -> f32 {
    match text.chars().next().unwrap_or(' ') {
        _ if face.is_monospaced => 0.6,
        narrow if " iljtfrI.,:;'|!()[]{}/-".contains(narrow) => 0.28,
        'm' | 'w' | 'M' | 'W' | '→' | '⇒' => 0.85,
        'A'..='Z' => 0.68,
        _ => 0.52,
    }
}

impl Encoding {
    fn text(&self, code: u32) -> Option<String> {
        let character = match self {
            Self::Named { names, base } => match names.get(&code) {
                // pdfTeX names the glyphs of a bitmap font by their codes.
                Some(name) if *name == format!("a{code}") => return of_tex_text_font(code),
                Some(name) => return characters::of_name(name),
                None => (*base)?.get(u8::try_from(code).ok()?),
            },
            Self::Unicode => char::from_u32(code),
            Self::Chinese => characters::of_chinese_collection(code),
            Self::Unknown => None,
        };
        character.map(String::from)
    }
}

/// A code of TeX's encoding T1.
fn of_tex_text_font(code: u32) -> Option<String> {
    let text = match code {
        16 | 17 => "\"",
        21 | 22 => "–",
        27..=31 => ["ff", "fi", "fl", "ffi", "ffl"][code as usize - 27],
        33..=126 | 192..=254 => return char::from_u32(code).map(String::from),
        136 => "•",
        _ => return None,
    };
    Some(text.to_owned())
}

fn composite_encoding(font: &Dict, descendant: &Dict) -> Encoding {
    let name = name_in(font, "Encoding").unwrap_or_default();
    let system = descendant.get::<Dict>("CIDSystemInfo").unwrap_or_default();
    let ordering = system.get::<hayro_syntax::object::String>("Ordering");
    if name.contains("UCS2") || name.contains("UTF16") {
        Encoding::Unicode
    } else if name == "Identity-H" && ordering.is_some_and(|it| it.as_bytes() == b"GB1") {
        Encoding::Chinese
    } else {
        Encoding::Unknown
    }
}

/// The standard encoding that the font names, or has because it is not embedded.
fn base_encoding(font: &Dict, name: &str, descriptor: &Dict) -> Option<&'static ForwardMap> {
    let named = name_in(font, "Encoding")
        .or_else(|| name_in(&font.get::<Dict>("Encoding")?, "BaseEncoding"));
    let is_embedded = ["FontFile", "FontFile2", "FontFile3"]
        .iter()
        .any(|key| descriptor.contains_key(key) || font.contains_key("CharProcs"));
    match named.as_deref() {
        Some("WinAnsiEncoding") => Some(&pdf_encoding::WINANSI),
        Some("MacRomanEncoding") => Some(&pdf_encoding::MACROMAN),
        _ if is_embedded => None,
        _ if name == "symbol" => Some(&pdf_encoding::SYMBOL),
        _ if name == "zapfdingbats" => Some(&pdf_encoding::ZDINGBAT),
        _ => Some(&pdf_encoding::STANDARD),
    }
}

fn differences(font: &Dict, budget: &mut Budget) -> Result<FxHashMap<u32, String>, Refusal> {
    let (mut names, mut code) = (FxHashMap::default(), 0);
    let list = font.get::<Dict>("Encoding").and_then(|it| it.get::<Array>("Differences"));
    budget.steps(list.as_ref().map_or(0, |list| list.data().len()))?;
    for entry in list.iter().flat_map(Array::iter::<Object>) {
        match entry {
            Object::Number(number) => code = number.as_i64().clamp(0, 256) as u32,
            Object::Name(name) if code < 256 => {
                names.insert(code, name.as_str().chars().take(64).collect());
                code += 1;
            }
            _ => {}
        }
    }
    Ok(names)
}

/// The names that an embedded Type 1 or CFF program gives its codes.
fn built_in(
    pdf: &Pdf,
    descriptor: &Dict,
    budget: &mut Budget,
) -> Result<Vec<(u32, String)>, Refusal> {
    let file = descriptor.get::<Dict>("FontFile").or_else(|| descriptor.get("FontFile3"));
    let Some(file) = file else { return Ok(Vec::new()) };
    let program = unpack(pdf, &file, budget)?.unwrap_or_default();
    if let Some(table) = ttf_parser::cff::Table::parse(&program) {
        budget.steps(256 * usize::from(table.number_of_glyphs()))?;
        let name = |code: u8| table.glyph_name(table.glyph_index(code)?);
        return Ok((0..=255).filter_map(|code| Some((code.into(), name(code)?.into()))).collect());
    }
    let clear = &program[..memchr::memmem::find(&program, b"eexec").unwrap_or(0)];
    let clear = String::from_utf8_lossy(clear);
    if clear.contains("/Encoding StandardEncoding") {
        let name = |code: u8| Some(format!("uni{:04X}", pdf_encoding::STANDARD.get(code)? as u32));
        return Ok((0..=255).filter_map(|code| Some((code.into(), name(code)?))).collect());
    }
    // Each entry reads `dup 34 /epsilon put`.
    let entries = clear.split("dup ").filter_map(|entry| {
        let (code, rest) = entry.split_once('/')?;
        let name = rest.split_whitespace().next().filter(|name| name.len() < 64)?;
        Some((code.trim().parse::<u8>().ok()?.into(), name.to_owned()))
    });
    Ok(entries.collect())
}

impl Widths {
    fn simple(font: &Dict) -> Self {
        let unit = font.get::<[f32; 6]>("FontMatrix").map_or(0.001, |matrix| matrix[0]);
        let first = font.get::<u8>("FirstChar").unwrap_or(0).into();
        let list = font.get::<Array>("Widths");
        let runs = (first..256).zip(list.iter().flat_map(Array::iter::<f32>));
        let runs =
            runs.map(|(code, width)| WidthRun { first: code, last: code, width: width * unit });
        Self { runs: runs.collect(), default: None }
    }

    /// The list has entries `first [width width …]` and `first last width`.
    fn composite(font: &Dict) -> Self {
        const CODES: usize = 1 << 16;
        let (mut runs, mut numbers) = (Vec::new(), Vec::new());
        for entry in font.get::<Array>("W").iter().flat_map(Array::iter::<Object>).take(3 * CODES) {
            match (entry, &numbers[..]) {
                _ if runs.len() > CODES => break,
                (Object::Array(list), &[first]) => {
                    for (code, width) in (first..CODES as u32).zip(list.iter::<f32>()) {
                        runs.push(WidthRun { first: code, last: code, width: width / 1000.0 });
                    }
                }
                (Object::Number(width), &[first, last]) => {
                    runs.push(WidthRun { first, last, width: width.as_f32() / 1000.0 });
                }
                (Object::Number(code), _) => {
                    numbers.push(code.as_f32() as u32);
                    continue;
                }
                _ => break,
            }
            numbers.clear();
        }
        runs.sort_by_key(|run| run.first);
        Self { runs, default: Some(font.get::<f32>("DW").unwrap_or(1000.0) / 1000.0) }
    }

    fn of(&self, code: u32) -> Option<f32> {
        let before = &self.runs[..self.runs.partition_point(|run| run.first <= code)];
        before.last().filter(|run| code <= run.last).map(|run| run.width).or(self.default)
    }

    /// macOS gives glyphs that have no character the codes from 33 on, without a hole, whatever
    /// encoding it then names.
    fn are_numbered_by_use(&self) -> bool {
        self.runs.first().is_some_and(|run| run.first == 33)
            && self.runs.len() < 90
            && self.runs.iter().all(|run| run.width > 0.0)
    }

    /// A Type 3 font may draw in any unit. Its letters are about half an em wide.
    fn em(&self) -> f32 {
        let drawn = || self.runs.iter().map(|run| run.width.abs()).filter(|&width| width > 0.0);
        let mean = drawn().sum::<f32>() / drawn().count() as f32;
        if mean.is_nan() || (0.15..=1.5).contains(&mean) { 1.0 } else { 2.0 * mean }
    }
}
