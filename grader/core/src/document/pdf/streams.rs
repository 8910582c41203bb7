//! Opens a PDF, and unpacks its streams within the budget.
//!
//! The parser would unpack a stream to any size. So it gets a copy of the file in which the keyword
//! `stream` is blanked out, except where the stream holds the file's own structure and has been
//! paid for. It takes the others for plain dictionaries, and [`unpack`] finds their data.

use std::io::Read;

use flate2::read::ZlibDecoder;
use hayro_syntax::object::{Array, Dict, Name};
use hayro_syntax::reader::{Reader, ReaderExt};
use hayro_syntax::{LoadPdfError, Pdf};
use memchr::memmem;

use crate::document::limits::{Budget, Refusal};

const KEYWORD: &[u8] = b"stream";
/// What stands in place of the keyword.
const BLANKED: &[u8] = b"Stream";
/// How far before its data the dictionary of a structural stream may start.
const LONGEST_DICTIONARY: usize = 4096;

pub fn open(bytes: &[u8], budget: &mut Budget) -> Result<Pdf, Refusal> {
    let names_a_cipher = |at: usize| bytes.get(at + 8).is_some_and(|next| b" \r\n<".contains(next));
    if memmem::find_iter(bytes, "/Encrypt").any(names_a_cipher) {
        return Err(encrypted());
    }
    let (mut copy, mut previous) = (bytes.to_vec(), 0);
    for at in memmem::find_iter(bytes, KEYWORD) {
        let before = &bytes[at.saturating_sub(LONGEST_DICTIONARY).max(previous)..at];
        previous = at;
        let Some(data) = after_line_end(&bytes[at + KEYWORD.len()..]) else { continue };
        if !before.ends_with(b"end") && !is_sound_structure(before, data, budget)? {
            copy[at..at + KEYWORD.len()].copy_from_slice(BLANKED);
        }
    }
    Pdf::new(copy).map_err(|error| match error {
        LoadPdfError::Decryption(_) => encrypted(),
        LoadPdfError::Invalid => damaged(),
    })
}

pub fn damaged() -> Refusal {
    Refusal("This file is a PDF that is damaged or cut short. Export it again.".to_owned())
}

fn encrypted() -> Refusal {
    Refusal("This file is a PDF that is encrypted. Export it again without a password.".to_owned())
}

fn after_line_end(bytes: &[u8]) -> Option<&[u8]> {
    [&b"\r\n"[..], b"\n", b"\r"].iter().find_map(|end| bytes.strip_prefix(*end))
}

/// Whether the stream lists or holds objects, and unpacks without fault. It is paid for here.
fn is_sound_structure(before: &[u8], data: &[u8], budget: &mut Budget) -> Result<bool, Refusal> {
    let Some(start) = memmem::rfind(before, b"obj") else { return Ok(false) };
    let mut reader = Reader::new(before[start + 3..].trim_ascii());
    let dictionary = reader.read_without_context::<Dict>().filter(|_| reader.at_end());
    let Some(dictionary) = dictionary.filter(|it| it.contains_key("W") || it.contains_key("First"))
    else {
        return Ok(false);
    };
    // The parser must come to the same filters, so none may hide behind a reference.
    let is_plain = !dictionary.contains_key("F")
        && dictionary.get_ref("Filter").is_none()
        && dictionary.get::<Array>("Filter").is_none_or(|list| !list.data().contains(&b'R'));
    let unpacked = if is_plain { decode(&dictionary, data, budget)? } else { None };
    // The parser makes an entry in its tables of every few bytes.
    budget.steps(16 * unpacked.as_ref().map_or(0, Vec::len))?;
    Ok(unpacked.is_some())
}

/// The data of the stream that has this dictionary, unless it is damaged.
pub fn unpack(pdf: &Pdf, stream: &Dict, budget: &mut Budget) -> Result<Option<Vec<u8>>, Refusal> {
    let file: &[u8] = pdf.data().as_ref();
    let end = stream.data().as_ptr_range().end.addr().checked_sub(file.as_ptr().addr());
    let data = end
        .and_then(|end| file.get(end..)?.trim_ascii_start().strip_prefix(BLANKED))
        .and_then(after_line_end);
    data.map_or(Ok(None), |data| decode(stream, data, budget))
}

/// `rest` runs from the start of the stream's data to the end of the file.
fn decode(stream: &Dict, rest: &[u8], budget: &mut Budget) -> Result<Option<Vec<u8>>, Refusal> {
    let ends_at = |&length: &usize| {
        rest.get(length..).is_some_and(|after| after.trim_ascii_start().starts_with(b"endstream"))
    };
    let length = stream.get::<usize>("Length").filter(ends_at);
    let length = length.or_else(|| memmem::find(rest, b"endstream")).unwrap_or(rest.len());
    budget.steps(length / 8)?;
    let filters: Vec<Name> = match stream.get::<Array>("Filter") {
        Some(list) => list.iter().collect(),
        None => stream.get("Filter").into_iter().collect(),
    };
    let mut data = rest[..length].to_vec();
    for filter in filters {
        let decoded = match filter.as_str() {
            "FlateDecode" | "Fl" => inflate(&data, budget)?,
            "ASCII85Decode" | "A85" => {
                budget.bytes(data.iter().map(|&it| if it == b'z' { 4 } else { 1 }).sum())?;
                base85(&data)
            }
            _ => None,
        };
        let Some(decoded) = decoded else { return Ok(None) };
        data = decoded;
    }
    Ok(Some(data))
}

/// It pays part by part, so that a file which is refused has paid for the work done on it.
fn inflate(packed: &[u8], budget: &mut Budget) -> Result<Option<Vec<u8>>, Refusal> {
    const PART: u64 = 1 << 16;
    // Setting the decoder up costs about as much as this.
    budget.steps(1000)?;
    let (mut decoder, mut bytes) = (ZlibDecoder::new(packed), Vec::new());
    loop {
        match decoder.by_ref().take(PART).read_to_end(&mut bytes) {
            Ok(0) => return Ok(Some(bytes)),
            Ok(count) => budget.bytes(count as u64)?,
            Err(_) => return budget.bytes(PART).map(|()| None),
        }
    }
}

fn base85(text: &[u8]) -> Option<Vec<u8>> {
    let (mut digits, mut bytes) = (Vec::new(), Vec::new());
    for &character in text.iter().take_while(|&&character| character != b'~') {
        match character {
            b'!'..=b'u' => digits.push(character - b'!'),
            b'z' => digits.extend([0; 5]),
            _ if character.is_ascii_whitespace() => {}
            _ => return None,
        }
    }
    for group in digits.chunks(5) {
        let padded = group.iter().chain(&[84; 4]).take(5);
        let value = padded.fold(0, |value, &digit| value * 85 + u64::from(digit));
        bytes.extend(&u32::try_from(value).ok()?.to_be_bytes()[..group.len() - 1]);
    }
    Some(bytes)
}
