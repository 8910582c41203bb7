//! The fixed spellings that mean the same in every exercise. All take cleaned text, and none
//! knows the grammar: a caller asks first whether the text is one of its symbols.

/// Longest first where one begins another.
pub const ARROWS: [&str; 14] =
    ["-->", "->", "→", "::=", "==>", "=>", "⇒", "—>", "⟶", "⟹", "➔", "➝", "↦", "â†’"];

/// Those between the forms of a derivation, forwards or backwards.
pub const STEP_ARROWS: [&str; 7] = ["==>", "=>", "⇒", "⟹", "<==", "<=", "⇐"];

/// Those that stand between forms where none of these does, though a production has them too.
pub const PLAIN_ARROWS: [&str; 4] = ["-->", "->", "→", "⟶"];
/// What says of an arrow that its step is leftmost or rightmost.
pub const ORDER_MARKS: [&str; 12] =
    ["_lm", "_rm", "^lm", "^rm", "(lm)", "(rm)", "lm", "rm", "_l", "_r", "^*", "*"];

/// LaTeX's, for text that is not cleaned.
pub const LATEX_ARROWS: [&str; 3] = ["\\to", "\\rightarrow", "\\Rightarrow"];
/// yacc writes a colon for the arrow, and a lost encoding leaves a question mark.
pub const ARROW_STAND_INS: [char; 3] = [':', '=', '?'];

/// What may stand before the number of a production.
pub const PRODUCTION_PREFIXES: [char; 5] = ['#', 'p', 'P', 'r', 'R'];
/// As in `id to F`, and in `a B or ε (conflict)`.
pub const REDUCES_TO: &str = " to ";
pub const OR: &str = " or ";
pub const CONFLICT_REMARK: &str = "(conflict)";

/// The spellings of ε that may be glued to symbols.
pub const EPSILON_LETTERS: [char; 2] = ['ε', 'λ'];

pub const DOTS: [&str; 8] = [".", "·", "•", "∙", "⋅", "●", "・", "◦"];

pub const END_MARKERS: [&str; 9] = ["$", "#", "$end", "EOF", "EOS", "⊣", "-|", "<EOF>", "┤"];

/// Markers that stand only at the bottom of a stack or in front of the input.
pub const START_MARKERS: [&str; 4] = ["⊢", "|-", "├", "⊥"];

#[rustfmt::skip]
const EPSILONS: [&str; 30] = [
    "ε", "ϵ", "λ", "Λ", "ɛ", "Ɛ", "є", "Є", "∈", "∊", "ℇ", "eps", "epsilon", "varepsilon",
    "lambda", "<empty>", "<eps>", "<epsilon>", "%empty", "empty", "null", "''", "\"\"", "@", "&",
    "~", "^", "e", "空", "空串",
];

/// What a wrong encoding leaves of ε and λ.
const SPOILED_EPSILONS: [&str; 5] = ["?", "Îµ", "Î»", "Ïµ", "\u{fffd}"];

const NOTHING: [&str; 11] = ["", "-", "--", "---", "—", "―", "[]", "error", "err", "n/a", "erreur"];

const EMPTY_SETS: [&str; 9] = ["{}", "[]", "∅", "Ø", "ø", "⌀", "φ", "Φ", "none"];

/// How a spreadsheet shows a formula that it could not work out.
const FORMULA_ERRORS: [&str; 14] = [
    "#NAME?",
    "#VALUE!",
    "#REF!",
    "#DIV/0!",
    "#N/A",
    "#NULL!",
    "#NUM!",
    "#ERROR!",
    "#NOM?",
    "#¿NOMBRE?",
    "#NOME?",
    "#ИМЯ?",
    "#WERT!",
    "#NAAM?",
];

pub fn is_among(text: &str, spellings: &[&str]) -> bool {
    spellings.iter().any(|spelling| spelling.eq_ignore_ascii_case(text))
}

/// What follows the arrow that opens the text.
pub fn after_arrow(text: &str) -> Option<&str> {
    ARROWS.iter().find_map(|arrow| text.strip_prefix(arrow))
}

/// The text on both sides of the first arrow.
pub fn split_arrow(text: &str) -> Option<(&str, &str)> {
    let may_open = |next: char| matches!(next, '-' | ':' | '=') || !next.is_ascii();
    text.match_indices(may_open).find_map(|(at, _)| {
        let after = after_arrow(&text[at..])?;
        Some((text[..at].trim(), after.trim()))
    })
}

/// Whether a text, cleaned or not, holds an arrow.
pub fn has_arrow(text: &str) -> bool {
    split_arrow(text).is_some() || LATEX_ARROWS.iter().any(|arrow| text.contains(arrow))
}

pub fn is_epsilon(text: &str) -> bool {
    is_among(text, &EPSILONS)
}

pub fn is_spoiled_epsilon(text: &str) -> bool {
    SPOILED_EPSILONS.contains(&text)
}

/// A table cell with no entry.
pub fn is_nothing(text: &str) -> bool {
    is_among(text, &NOTHING) || is_empty_set(text)
}

pub fn is_empty_set(text: &str) -> bool {
    is_among(text, &EMPTY_SETS) || text == "{ }" || text == "[ ]"
}

/// Why a cell is unreadable, if a spreadsheet took it for a formula.
pub fn formula_error(text: &str) -> Option<String> {
    let is_code = |code: &str| code.len() == 3 && code.bytes().all(|byte| byte.is_ascii_digit());
    let is_numbered = text.split_once(':').is_some_and(|(word, code)| {
        ["Err", "Fehler", "Erro"].contains(&word) && is_code(code.trim())
    });
    (is_numbered || FORMULA_ERRORS.contains(&text)).then(|| {
        format!(
            "This cell holds `{text}`: the spreadsheet took what was typed for a formula. Format \
             the cell as text, or type an apostrophe first, and save it again."
        )
    })
}

/// A whole number, also as a spreadsheet rewrites it: `5.0`, or `-1` for `(1)`.
pub fn number(text: &str) -> Option<usize> {
    let bare = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let bare = bare.or_else(|| text.strip_prefix('-')).unwrap_or(text).trim();
    let whole = bare.strip_suffix(".0").or_else(|| bare.strip_suffix(".00")).unwrap_or(bare);
    whole.bytes().all(|byte| byte.is_ascii_digit()).then(|| whole.parse().ok())?
}

/// The two numbers, in either order, that a spreadsheet made a date of: `4-Mar`, `03/04/26` or
/// `2026-03-04`. `3/4/26` may be three numbers.
pub fn date(text: &str) -> Option<[usize; 2]> {
    const MONTHS: &str = "jan feb mar apr may jun jul aug sep oct nov dec";
    let month =
        |word: &str| Some(1 + MONTHS.split(' ').position(|it| it.eq_ignore_ascii_case(word))?);
    let is_year = |word: &str| word.len() == 4 && word.starts_with("20");
    let parts: Vec<_> = text.split(['/', '-', '.']).take(4).collect();
    let pair = match parts[..] {
        [day, name] | [name, day] if month(name).is_some() => [month(name)?, number(day)?],
        [year, one, other] | [one, other, year] if is_year(year) => [number(one)?, number(other)?],
        [one, other, year] if year.len() == 2 && (one.starts_with('0') && one.len() == 2) => {
            [number(one)?, number(other)?]
        }
        _ => return None,
    };
    Some(pair).filter(|pair| pair.iter().all(|part| (1..=31).contains(part)))
}

/// The two numbers that a spreadsheet made a fraction sign of.
pub fn fraction(text: &str) -> Option<[usize; 2]> {
    Some(match text {
        "½" => [1, 2],
        "⅓" => [1, 3],
        "⅔" => [2, 3],
        "¼" => [1, 4],
        "¾" => [3, 4],
        "⅛" => [1, 8],
        "⅜" => [3, 8],
        "⅝" => [5, 8],
        "⅞" => [7, 8],
        _ => return None,
    })
}
