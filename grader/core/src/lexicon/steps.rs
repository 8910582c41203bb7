//! What stands in the steps of a parser or a scanner, beside its [verbs](super::verbs).

use super::Words;

/// The action of a first row, in which nothing has happened yet.
pub static START: Words =
    Words::new("start|initial|init|initialize|initialise|inicio|início|début|初始|开始|начало");
pub static REJECTION: Words = Words::new(
    "mismatch|no match|not match|doesn't match|not accept|not accepted|invalid|no acepta|\
     no aceptada|não aceita|nicht akzeptiert|不匹配|不接受",
);
pub static PUSH: Words = Words::new("push|apilar|apila|empiler|入栈|进栈|压栈");
pub static SHORT_ACCEPT: Words = Words::new("a|ac");
pub const BACKWARD_ARROWS: [&str; 2] = ["←", "<-"];
/// Between the sides of `replace S with a S b`.
pub const REPLACED_BY: [&str; 2] = [" with ", " by "];

/// Signs between the entries of a stack, unless the grammar has them. Relations are among them.
pub const STACK_PUNCTUATION: &str = "()[]{}<>|;:_=.·⋖⋗≐";
/// What marks how far the input has been read, beside the dots of items.
pub const CURSORS: [&str; 5] = ["^", "↑", "▸", "▶", "►"];
/// What stands for any nonterminal in operator precedence.
pub const PLACEHOLDERS: &str = "□■▢○●◇♦•";

/// What a recursive-descent parser prints between its calls and returns.
pub static SCANNER_OUTPUT: Words = Words::new("next token|next lexeme|token|lexeme|lex");
/// Procedures that read tokens.
pub static SCANNERS: Words =
    Words::new("lex|lexer|scan|scanner|match|expect|eat|advance|gettoken|nexttoken");
pub static END_OF: Words = Words::new("end of|end");

/// The token of any keyword.
pub static KEYWORD: Words = Words::new("keyword|reservedword|reserved|kw");
/// What books put around a keyword to name its token, as in `IF_CODE`.
pub static KEYWORD_AFFIXES: Words = Words::new("keyword|kw|key|code|token|tok|sym|reserved|t|k");
/// Between a lexeme and its token, the likeliest first.
pub const TOKEN_SEPARATORS: [&str; 14] =
    [" -> ", " → ", " => ", " = ", " : ", " - ", " is ", ": ", ",", "\t", " ", "->", "→", ":"];
/// What a scanner's rule does with text that is no token.
pub static SKIP: Words =
    Words::new("skip|skipped|ignore|ignored|discard|whitespace|ws|blank|space");
/// What Sebesta's scanner prints before a token and before its lexeme.
pub const SCANNER_LABELS: [&str; 2] = ["Next token is", "Next lexeme is"];

/// No step has so many plain words that a reader knows nothing of.
const FEWEST_PROSE_WORDS: usize = 4;

/// Whether text that reads as no step is a sentence, and not a step that went wrong.
pub fn is_prose<'t>(texts: impl IntoIterator<Item = &'t str>) -> bool {
    let (plain, other): (Vec<_>, Vec<_>) =
        texts.into_iter().flat_map(str::split_whitespace).partition(|word| {
            let word = word.trim_end_matches(['.', ',', ':', '!', '?']);
            word.len() > 1 && word.chars().all(char::is_alphabetic)
        });
    plain.len() >= FEWEST_PROSE_WORDS.max(other.len())
}
