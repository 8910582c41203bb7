//! Any text as LaTeX source that pdflatex sets with its standard fonts.

use unicode_normalization::UnicodeNormalization;

/// TeX reads a line into a buffer of fixed size.
const MAX_LINE_BYTES: usize = 1_000;

/// Each character, then its command in math mode.
const MATH: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta
    ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon
    φ\varphi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi
    Ω\Omega →\rightarrow ←\leftarrow ↑\uparrow ↓\downarrow ↔\leftrightarrow ⇒\Rightarrow
    ⇐\Leftarrow ⇔\Leftrightarrow ↦\mapsto ⋖\lessdot ⋗\gtrdot ≐\doteq ⊢\vdash ⊣\dashv ⊥\bot ⊤\top
    ·\cdot ⋅\cdot •\bullet ∙\bullet ∘\circ ×\times ÷\div ±\pm −- ∗\ast ≤\leq ≥\geq ≠\neq ≡\equiv
    ≈\approx ∈\in ∉\notin ∪\cup ∩\cap ⊂\subset ⊆\subseteq ⊃\supset ⊇\supseteq ∖\setminus
    ∅\emptyset ∧\wedge ∨\vee ¬\neg ∀\forall ∃\exists ⊕\oplus ⊗\otimes ∞\infty ⟨\langle ⟩\rangle
    …\ldots ′{}' ⁺{}^+ °{}^\circ ✓\checkmark □\square §\S «\ll »\gg";

/// Each character, then its command in text.
const TEXT: &str = r"ß\ss æ\ae Æ\AE œ\oe Œ\OE ø\o Ø\O ı\i ł\textrm{\l} Ł\textrm{\L} –\textrm{--}
    —\textrm{---} ‘` ’' “\textrm{``} ”\textrm{''} ¿?` ¡!` ␣\ascii{32}";

/// Each combining accent, then its command.
const ACCENTS: &str = "\u{300}\\` \u{301}\\' \u{302}\\^ \u{303}\\~ \u{304}\\= \u{306}\\u \u{307}\\. \
    \u{308}\\\" \u{30a}\\r \u{30b}\\H \u{30c}\\v \u{327}\\c";

pub fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut line_start = 0;
    for character in text.replace(" -> ", " → ").nfc() {
        if out.len() - line_start > MAX_LINE_BYTES && character != ' ' {
            out += "%\n";
            line_start = out.len();
        }
        push(&mut out, character);
    }
    out
}

fn push(out: &mut String, character: char) {
    match character {
        '#' | '%' | '&' => *out += &format!("\\{character}"),
        // The text fonts hold other shapes at these places.
        '\\' | '{' | '}' | '_' | '^' | '~' | '<' | '>' | '|' | '"' | '$' => {
            *out += &format!("\\ascii{{{}}}", u32::from(character));
        }
        '`' => *out += "\\ascii{18}",
        // Braces keep these from being an argument of what precedes, or half of a ligature.
        '[' | ']' | '*' => *out += &format!("{{{character}}}"),
        '-' | '\'' if out.ends_with(character) => *out += &format!("\\kern0pt{character}"),
        ' '..='~' => out.push(character),
        _ if character.is_whitespace() || character.is_control() => out.push(' '),
        _ => push_foreign(out, character),
    }
}

fn push_foreign(out: &mut String, character: char) {
    let find = |table: &'static str, wanted: char| {
        table.split_ascii_whitespace().find_map(|entry| entry.strip_prefix(wanted))
    };
    if let Some(command) = find(MATH, character) {
        return *out += &format!("\\ensuremath{{{command}}}");
    }
    if let Some(command) = find(TEXT, character) {
        return *out += &format!("{{{command}}}");
    }
    let parts: Vec<char> = [character].into_iter().nfkd().collect();
    match parts[..] {
        [letter, accent] if letter.is_ascii_alphabetic() && find(ACCENTS, accent).is_some() => {
            *out += &format!("{}{{{letter}}}", find(ACCENTS, accent).unwrap_or_default());
        }
        [digit] if ('₀'..='₉').contains(&character) => {
            *out += &format!("\\textsubscript{{{digit}}}")
        }
        [digit] if "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ".contains(character) => {
            *out += &format!("\\textsuperscript{{{digit}}}");
        }
        _ if parts.iter().all(char::is_ascii) => parts.iter().for_each(|&part| push(out, part)),
        _ => *out += &format!("\\glyph{{{:04X}}}", u32::from(character)),
    }
}

#[cfg(test)]
mod tests {
    use super::escaped;

    #[test]
    fn every_character_has_an_ascii_form() {
        assert_eq!(escaped("$ % a_1"), r"\ascii{36} \% a\ascii{95}1");
        assert_eq!(escaped("--"), r"-\kern0pt-");
        assert_eq!(escaped("ε é 空"), r"\ensuremath{\varepsilon} \'{e} \glyph{7A7A}");
        assert!(escaped(&('\0'..'\u{3000}').collect::<String>()).is_ascii());
    }
}
