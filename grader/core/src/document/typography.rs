//! What typeset text shows and plain text must spell: scripts, labelled arrows and numerals.

/// Larger numbers are written in digits, whatever their style.
const LARGEST_SPELLED: usize = 3_999;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Script {
    Sub,
    Super,
}

/// Adds a subscript or superscript to the line, as a person would type it: `I_10`, `E'`, `a*`, `a^2`.
pub fn push_script(line: &mut String, script: Script, text: &str) {
    let inner = text.trim();
    let is_made_of = |signs: &str| inner.chars().all(|next| signs.contains(next));
    let is_number = is_made_of("0123456789");
    let is_word = inner.chars().all(char::is_alphanumeric);
    if inner.is_empty() || line.trim_end().is_empty() {
        return line.push_str(text);
    }
    line.truncate(line.trim_end().len());
    match script {
        _ if is_made_of("'′″’`*∗,.") => line.push_str(inner),
        // What stands at an arrow, such as `lm` or a rule's number, is no part of the next form.
        _ if line.ends_with(['⇒', '⟹', '→']) && inner != "+" => {}
        Script::Sub if !is_number && line.ends_with("⇒*") => {}
        Script::Sub if is_number && !line.ends_with(char::is_alphabetic) => {
            let lowered = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
            line.extend(inner.bytes().filter_map(lowered));
        }
        Script::Sub if is_word => line.extend(["_", inner]),
        Script::Sub => line.extend(["_{", inner, "}"]),
        Script::Super if is_number || inner.chars().count() == 1 => line.extend(["^", inner]),
        Script::Super => line.extend(["^{", inner, "}"]),
    }
    if text.ends_with(' ') {
        line.push(' ');
    }
}

/// A sign with a label above or below it. Only a transition's label is kept.
pub fn labelled(sign: &str, label: &str) -> String {
    match (sign.trim(), label.trim()) {
        ("=", "·" | "." | "⋅" | "˙" | "\u{307}") => "≐".to_owned(),
        ("→" | "⟶", label) if !["", "lm", "rm"].contains(&label) => format!(" -{label}-> "),
        ("⇒" | "⟹", label @ ("*" | "∗" | "+")) => format!("⇒{label} "),
        (sign, _) => sign.to_owned(),
    }
}

/// How a counter is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numeral {
    Arabic,
    LowerLetter,
    UpperLetter,
    LowerRoman,
    UpperRoman,
}

impl Numeral {
    /// The style that shows 1 as this character.
    pub fn of_first(first: char) -> Option<Self> {
        Some(match first {
            '1' => Self::Arabic,
            'a' => Self::LowerLetter,
            'A' => Self::UpperLetter,
            'i' => Self::LowerRoman,
            'I' => Self::UpperRoman,
            _ => return None,
        })
    }

    pub fn show(self, number: usize) -> String {
        match self {
            _ if !(1..=LARGEST_SPELLED).contains(&number) => number.to_string(),
            Self::Arabic => number.to_string(),
            Self::LowerLetter => {
                char::from(b'a' + ((number - 1) % 26) as u8).to_string().repeat(number.div_ceil(26))
            }
            Self::UpperLetter => Self::LowerLetter.show(number).to_uppercase(),
            Self::LowerRoman => roman(number),
            Self::UpperRoman => roman(number).to_uppercase(),
        }
    }
}

fn roman(mut number: usize) -> String {
    let values = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
    let mut text = String::new();
    for (value, letters) in values.into_iter().zip("m cm d cd c xc l xl x ix v iv i".split(' ')) {
        text += &letters.repeat(number / value);
        number %= value;
    }
    text
}
