//! Fonts that show signs in the places of letters. In Symbol, `e` is ε.

/// Adobe's Symbol encoding from 0x20, and from 0xA0.
const SYMBOL_LOW: &str = " !∀#∃%&∋()*+,-./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾\
    αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}~";
const SYMBOL_HIGH: &str = "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…|—↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑\
    ⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪ ⟩";

/// The sign for a character of a font. Word stores such a code as it is, or raised by 0xF000.
pub fn sign(font: &str, character: char) -> char {
    let code = match u32::from(character) {
        raised @ 0xF020..=0xF0FF => raised as usize - 0xF000,
        code @ 0x20..=0xFF if is_symbolic(font) => code as usize,
        _ => return character,
    };
    let sign = match code {
        0x20 => Some(' '),
        _ if font.starts_with("Wingdings") => wingding(code).filter(|_| font == "Wingdings"),
        0xA0.. => SYMBOL_HIGH.chars().nth(code - 0xA0),
        _ => SYMBOL_LOW.chars().nth(code - 0x20),
    };
    sign.unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn is_symbolic(font: &str) -> bool {
    font == "Symbol" || font.starts_with("Wingdings")
}

/// Word's autocorrection puts these for `-->`, `==>` and their like.
fn wingding(code: usize) -> Option<char> {
    Some(match code {
        0xE0 => '→',
        0xE8 | 0xF0 => '⇒',
        0xDF | 0xE7 => '←',
        0xF3 => '⇔',
        0x6C | 0x9E | 0x9F | 0xA0 | 0xA7 => '•',
        0xFB | 0xFD => '✗',
        0xFC | 0xFE => '✓',
        _ => return None,
    })
}
