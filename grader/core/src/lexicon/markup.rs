//! How HTML and LaTeX spell signs, and the tags that are never nonterminals.

use super::Words;

pub static TABLE_TAGS: Words = Words::new("table|thead|tbody|tfoot|tr|td|th|caption|colgroup|col");
pub static BLOCK_TAGS: Words = Words::new("br|p|div|li|ul|ol|pre|hr|h1|h2|h3|h4|h5|h6|blockquote");
pub static OTHER_TAGS: Words = Words::new(
    "a|b|i|u|s|em|strong|code|tt|span|font|sub|sup|center|small|kbd|var|img|html|head|body|meta|\
     link|title|style|script|!doctype",
);
pub const LINE_BREAKS: [&str; 5] = ["<br>", "<br/>", "<br />", "<BR>", "</br>"];

/// Tags that only change how text looks. They count where they are closed, for `<b>` alone may
/// be a nonterminal.
pub const FONT_TAGS: [&str; 12] =
    ["sub", "sup", "b", "i", "u", "em", "strong", "code", "tt", "span", "kbd", "var"];

/// HTML entities, each with its meaning.
#[rustfmt::skip]
pub const ENTITIES: [(&str, &str); 17] = [
    ("&lt;", "<"), ("&gt;", ">"), ("&nbsp;", " "), ("&epsilon;", "ε"), ("&lambda;", "λ"),
    ("&rarr;", "→"), ("&rArr;", "⇒"), ("&middot;", "·"), ("&bull;", "•"), ("&#124;", "|"),
    ("&vert;", "|"), ("&#36;", "$"), ("&dollar;", "$"), ("&#39;", "'"), ("&quot;", "\""),
    ("&empty;", "∅"), ("&amp;", "&"),
];

/// LaTeX commands, each with its meaning. Those that set a font mean their argument.
#[rustfmt::skip]
pub const COMMANDS: [(&str, &str); 28] = [
    ("to rightarrow longrightarrow mapsto", "→"), ("Rightarrow Longrightarrow implies", "⇒"),
    ("epsilon varepsilon eps", "ε"), ("lambda Lambda", "λ"), ("cdot bullet centerdot", "·"),
    ("lessdot", "⋖"), ("gtrdot", "⋗"), ("doteq", "≐"), ("lt langle textless", "<"),
    ("gt rangle textgreater", ">"), ("prime", "'"), ("emptyset varnothing empty", "∅"),
    ("dashv", "⊣"), ("vdash", "⊢"), ("mid vert", "|"), ("ast", "*"), ("times", "×"),
    ("checkmark", "✓"), ("cup", "∪"), ("lbrace", "{"), ("rbrace", "}"), ("quad qquad", " "),
    ("lparen", "("), ("rparen", ")"), ("lbrack", "["), ("rbrack", "]"), ("textdollar", "$"),
    ("left right text textbf textit texttt textrm textsf textsc emph mathrm mathbf mathit \
      mathtt mathsf operatorname boldsymbol bold underline bf it rm tt", ""),
];
