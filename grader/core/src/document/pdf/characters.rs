//! What a glyph means: from its name, from its place in a character collection, and as plain text.

use unicode_normalization::UnicodeNormalization;

/// Stands for a glyph or a drawn sign whose meaning is not known.
pub const UNKNOWN: char = char::REPLACEMENT_CHARACTER;

/// The top of a brace that spans several lines.
pub const TALL_BRACE: char = '⎧';

/// Names in TeX's fonts that Adobe's list lacks, or gives another meaning.
#[rustfmt::skip]
const TEX_NAMES: [(&str, &str); 31] = [
    ("epsilon1", "ε"), ("prime", "'"), ("bardbl", "‖"), ("negationslash", "\u{338}"),
    ("angbracketleft", "⟨"), ("angbracketright", "⟩"), ("turnstileleft", "⊢"),
    ("turnstileright", "⊣"), ("mapsto", ""), ("arrowhookleft", ""), ("lessdot", "⋖"),
    ("greaterdot", "⋗"), ("check", "✓"), ("star", "*"), ("square", "□"), ("squaresolid", "■"),
    ("owner", "∋"), ("triangle", "△"), ("triangleright", "▷"), ("triangleleft", "◁"),
    ("visiblespace", "␣"), ("subsetnoteql", "⊊"), ("lscript", "l"), ("vector", ""),
    ("vextendsingle", "|"), ("latticetop", "⊤"), ("bracehtip", ""),
    ("braceleftbigg", "⎧"), ("braceleftBigg", "⎧"), ("bracerightbigg", ""), ("bracerightBigg", ""),
];
/// TeX names a larger form of a sign by one of these after the sign's own name.
const TEX_SIZES: [&str; 7] = ["big", "Big", "bigg", "Bigg", "text", "display", "wide"];

/// The text of the glyph with this name.
pub fn of_name(name: &str) -> Option<String> {
    let name = name.split('.').next().unwrap_or(name);
    if name.contains('_') {
        return name.split('_').map(of_name).collect();
    }
    let listed = |name: &str| {
        let name = if name.starts_with("bracehtip") { "bracehtip" } else { name };
        let in_tex = TEX_NAMES.iter().find(|(known, _)| *known == name).map(|&(_, text)| text);
        in_tex.or_else(|| pdf_encoding::glyphname_to_unicode(name)).map(str::to_owned)
    };
    let numbered = || {
        let digits = name.strip_prefix("uni").or_else(|| name.strip_prefix('u'))?;
        let code = u32::from_str_radix(digits, 16).ok().filter(|_| digits.len() >= 4)?;
        char::from_u32(code).map(String::from)
    };
    listed(name)
        .or_else(numbered)
        .or_else(|| TEX_SIZES.iter().find_map(|size| listed(name.strip_suffix(size)?)))
}

/// A character of the collection Adobe-GB1, which XeTeX's Chinese fonts use without a map. Its
/// first part follows the rows of GB 2312.
pub fn of_chinese_collection(id: u32) -> Option<char> {
    let (first_id, first_row) = match id {
        1..=95 => return char::from_u32(id + 31),
        814..=907 => return char::from_u32(id - 814 + 33),
        96..=189 => (96, 0xa1),
        262..=355 => (262, 0xa3),
        940..=4694 => (940, 0xb0),
        4695..=7702 => (4695, 0xd8),
        _ => return None,
    };
    let index = id - first_id;
    let bytes = [(first_row + index / 94) as u8, (0xa1 + index % 94) as u8];
    encoding_rs::GBK.decode_without_bom_handling(&bytes).0.chars().next()
}

/// Fonts that put signs where others have letters. Word's maps give those letters.
#[derive(Clone, Copy, PartialEq)]
pub enum Repertoire {
    Letters,
    Symbol,
    Wingdings,
}

impl Repertoire {
    fn sign(self, character: char) -> Option<char> {
        let code = match (self, character) {
            (_, '\u{f020}'..='\u{f0ff}') => character as u32 as u8,
            (Self::Letters, _) | (_, ' ' | '×' | '¬' | '·' | '°' | '±' | '÷') => return None,
            _ => u8::try_from(character).ok()?,
        };
        match (self, code) {
            (_, b' ') => Some(' '),
            (Self::Wingdings, 0xe0) => Some('→'),
            (Self::Wingdings, 0xe8 | 0xf0) => Some('⇒'),
            (Self::Wingdings, 0xfb) => Some('✗'),
            (Self::Wingdings, 0xfc) => Some('✓'),
            (Self::Wingdings, 0x6c..=0x77 | 0x9e..=0xa8 | 0xb2 | 0xd8) => Some('•'),
            (Self::Wingdings, _) => Some(UNKNOWN),
            // These are right already, where the table would give a part of a radical.
            (_, b'|' | b'$') if character.is_ascii() => None,
            _ => pdf_encoding::SYMBOL.get(code),
        }
    }
}

pub fn is_math_letter(character: char) -> bool {
    matches!(character, '\u{1d400}'..='\u{1d7ff}' | 'ℎ')
}

/// Chinese, Japanese or Korean, which has no blanks between its words.
pub fn is_ideographic(character: char) -> bool {
    matches!(character, '\u{2e80}'..='\u{d7a3}' | '\u{ff01}'..='\u{ff60}')
}

/// The text as it was typed, without the forms that only typesetting brings in.
pub fn plain(text: &str, repertoire: Repertoire) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    // Word maps each letter of an equation to that letter twice.
    characters.dedup_by(|next, first| next == first && is_math_letter(*first));
    let mut plain = String::new();
    for character in characters {
        match repertoire.sign(character).unwrap_or(character) {
            '′' | 'ʹ' => plain.push('\''),
            '″' => plain.push_str("''"),
            '−' => plain.push('-'),
            '∗' => plain.push('*'),
            '∣' => plain.push('|'),
            '⟶' => plain.push('→'),
            '⟹' => plain.push('⇒'),
            '\u{ad}' => plain.push('-'),
            TALL_BRACE | '\u{f8f1}' => plain.push(TALL_BRACE),
            // Invisible marks, and the other pieces of a tall bracket.
            '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{fe00}'..='\u{fe0f}' => {}
            '\u{feff}' | '\u{239b}'..='\u{23ad}' | '\u{f8e5}'..='\u{f8fe}' => {}
            // Ligatures, and the radicals that browsers give for the characters of the same shape.
            form @ ('\u{fb00}'..='\u{fb06}' | '\u{2f00}'..='\u{2fd5}' | 'ϵ') => {
                plain.extend(form.nfkc());
            }
            letter if is_math_letter(letter) => plain.extend(letter.nfkc()),
            blank if blank.is_whitespace() => plain.push(' '),
            '\0'..='\u{1f}' | '\u{7f}'..='\u{9f}' | '\u{e000}'..='\u{f8ff}' | '\u{ffff}' => {
                plain.push(UNKNOWN);
            }
            other => plain.push(other),
        }
    }
    plain
}
