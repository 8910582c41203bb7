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
