//! Bytes to text: encodings and line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// How much of a file is looked at to tell its encoding.
const SAMPLE_BYTES: usize = 64 << 10;

/// Characters that answers hold and that statistics of natural language do not expect.
const NOTATION: &str = "ελΛ→⇒·•∅′’‘“”–—…×Ø";

#[derive(Debug)]
pub struct Text {
    /// Without a byte-order mark, and with every line end as `\n`.
    pub text: String,
    /// Says which encoding was guessed, where the bytes left it open.
    pub note: Option<String>,
}

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else a legacy code page.
pub fn decode_text(bytes: &[u8]) -> Text {
    let (text, note) = characters(bytes);
    // Files joined with `cat` have marks in the middle, and DOS editors end with Ctrl-Z.
    let mut text = text.trim_end_matches(['\u{1a}', '\0']).replace('\u{feff}', "");
    if text.contains(['\r', '\u{85}', '\u{2028}', '\u{2029}']) {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
        text = text.replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n");
    }
    Text { text, note }
}

impl Text {
    /// Whether this is no text at all. A few stray control characters do not make it so.
    pub(super) fn is_binary(&self) -> bool {
        let (mut all, mut odd) = (0, 0);
        for character in self.text.chars().take(SAMPLE_BYTES) {
            all += 1;
            let private = ('\u{e000}'..='\u{f8ff}').contains(&character);
            odd += usize::from(private || character.is_control() && !character.is_whitespace());
        }
        odd > 8 && odd * 20 > all || odd * 2 > all
    }

    /// Without the colours of a terminal, from which program output is saved.
    pub(super) fn without_colours(self) -> Self {
        if !self.text.contains('\u{1b}') {
            return self;
        }
        let mut parts = self.text.split("\u{1b}[");
        let mut text = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let after = part.trim_start_matches(|next: char| next.is_ascii_digit() || next == ';');
            text.extend(after.strip_prefix('m').map_or(["\u{1b}[", part], |rest| ["", rest]));
        }
        Self { text, ..self }
    }
}

fn characters(bytes: &[u8]) -> (String, Option<String>) {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => return (utf32(bytes, u32::from_le_bytes), None),
        [0, 0, 0xfe, 0xff, ..] => return (utf32(bytes, u32::from_be_bytes), None),
        _ => {}
    }
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let encoding = match marked.or_else(|| unmarked_utf16(bytes)) {
        Some(encoding) => encoding,
        None if is_mostly_utf8(bytes) => UTF_8,
        None => code_page(&bytes[..bytes.len().min(SAMPLE_BYTES)]),
    };
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    let name = encoding.name();
    let note = if ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding) {
        Some(format!(
            "The file is not in UTF-8, and was read as {name}. If a symbol looks wrong, save it \
             as UTF-8."
        ))
    } else {
        damaged
            .then(|| format!("Some bytes of the file are not {name}, and were read as \u{fffd}."))
    };
    (text.into_owned(), note)
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> String {
    let (units, _) = bytes.as_chunks();
    units.iter().map(|&unit| char::from_u32(number(unit)).unwrap_or('\u{fffd}')).collect()
}

/// Answers are mostly ASCII, which in UTF-16 leaves every other byte zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>();
    let little = units.iter().filter(|[low, high]| *low != 0 && *high == 0).count();
    let big = units.iter().filter(|[high, low]| *low != 0 && *high == 0).count();
    let (count, encoding) = if little >= big { (little, UTF_16LE) } else { (big, UTF_16BE) };
    (count * 3 > units.len()).then_some(encoding)
}

/// One pasted byte from another encoding must not garble every `ε` of a UTF-8 file.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).is_ok() {
        return true;
    }
    let (mut notation, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        notation += chunk.valid().chars().filter(|&c| NOTATION.contains(c)).count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    notation > 0 && notation * 2 >= bad
}

/// The detector knows languages, and goes wrong where the only special characters are `ε` and
/// `→`. So a code page that makes notation of most of them comes first.
fn code_page(sample: &[u8]) -> &'static Encoding {
    use encoding_rs::{BIG5, EUC_KR, GBK, MACINTOSH, SHIFT_JIS, WINDOWS_1252, WINDOWS_1253};
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() < SAMPLE_BYTES);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // Nor can it tell the East Asian code pages apart by a few words, and their `ε` can.
    let signs = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(sample);
        text.map_or(0, |text| text.matches(['ε', 'λ', '→']).count())
    };
    let guess =
        [BIG5, SHIFT_JIS, EUC_KR, GBK, guess].into_iter().max_by_key(signs).unwrap_or(guess);
    let mut best = (0, guess);
    for encoding in [guess, WINDOWS_1252, GBK, SHIFT_JIS, EUC_KR, BIG5, WINDOWS_1253, MACINTOSH] {
        let (text, _) = encoding.decode_without_bom_handling(sample);
        let special = || text.chars().filter(|character| !character.is_ascii());
        let percent =
            special().filter(|&c| NOTATION.contains(c)).count() * 100 / special().count().max(1);
        if percent > 50 && percent > best.0 {
            best = (percent, encoding);
        }
    }
    best.1
}
