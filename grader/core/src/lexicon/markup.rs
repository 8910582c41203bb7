//! How HTML spells signs, and the tags that are never nonterminals.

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
pub const FONT_TAGS: [&str; 17] = [
    "sub", "sup", "b", "i", "u", "em", "strong", "code", "tt", "span", "kbd", "var", "font",
    "mark", "center", "small", "ins",
];

/// LaTeX's arrows that stretch under a label.
pub const LONG_ARROWS: [(&str, &str); 4] = [
    ("xRightarrow", "⇒"),
    ("xLongrightarrow", "⇒"),
    ("xrightarrow", "→"),
    ("xlongrightarrow", "→"),
];
/// Commands that set their first argument above or below their second.
pub const STACKED: &str = "overset underset stackrel";
/// Commands whose first argument is not shown.
pub const UNSEEN_ARGUMENT: &str =
    "begin end color textcolor colorbox hspace vspace phantom hphantom label tag";
/// Commands that show nothing, and take no argument.
pub const SIZES: &str = "big Big bigg Bigg bigl bigr Bigl Bigr displaystyle textstyle limits small \
    large Large hline nonumber notag";

/// The names of signs in Typst's formulas.
#[rustfmt::skip]
pub const TYPST_SIGNS: [(&str, &str); 12] = [
    ("arrow", "→"), ("arrow.r", "→"), ("arrow.r.long", "→"), ("arrow.double", "⇒"),
    ("arrow.r.double", "⇒"), ("dot", "·"), ("dot.c", "·"), ("dot.op", "·"), ("bullet", "·"),
    ("emptyset", "∅"), ("epsilon.alt", "ε"), ("quad", " "),
];

pub fn is_command_among(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|own| own == name)
}

/// HTML entities, each with its meaning.
#[rustfmt::skip]
pub const ENTITIES: [(&str, &str); 17] = [
    ("&lt;", "<"), ("&gt;", ">"), ("&nbsp;", " "), ("&epsilon;", "ε"), ("&lambda;", "λ"),
    ("&rarr;", "→"), ("&rArr;", "⇒"), ("&middot;", "·"), ("&bull;", "•"), ("&#124;", "|"),
    ("&vert;", "|"), ("&#36;", "$"), ("&dollar;", "$"), ("&#39;", "'"), ("&quot;", "\""),
    ("&empty;", "∅"), ("&amp;", "&"),
];
