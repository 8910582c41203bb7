//! Text that stays text in HTML and SVG.

use std::fmt;

use super::text::{MAX_SHOWN_CHARACTERS, clipped, spans, visible};

/// What the page templates put every value through; see `askama.toml`.
#[derive(Clone, Copy)]
pub struct Escaper;

impl askama::filters::Escaper for Escaper {
    fn write_escaped_str<W: fmt::Write>(&self, mut out: W, text: &str) -> fmt::Result {
        let is_plain = |byte| matches!(byte, b' '..=b'~') && !b"&<>\"".contains(&byte);
        if text.bytes().all(is_plain) {
            return out.write_str(text);
        }
        let mut written = 0;
        for (index, character) in text.char_indices() {
            let replacement = match character {
                '&' => "&amp;",
                '<' => "&lt;",
                '>' => "&gt;",
                '"' => "&quot;",
                ' '..='~' | '\n' => continue,
                _ if visible(character) == character => continue,
                _ if visible(character) == ' ' => " ",
                _ => "\u{fffd}",
            };
            out.write_str(&text[written..index])?;
            out.write_str(replacement)?;
            written = index + character.len_utf8();
        }
        out.write_str(&text[written..])
    }
}

/// Markup under construction.
#[derive(Default)]
pub struct Markup(String);

impl Markup {
    /// Adds markup of our own.
    pub fn raw(&mut self, markup: &str) -> &mut Self {
        self.0.push_str(markup);
        self
    }

    /// Adds anybody's text, between tags or in an attribute with double quotes. A very long one is
    /// cut short.
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.whole_text(&clipped(text, MAX_SHOWN_CHARACTERS))
    }

    pub fn whole_text(&mut self, text: &str) -> &mut Self {
        askama::filters::Escaper::write_escaped_str(&Escaper, &mut self.0, text)
            .expect("a string takes any text");
        self
    }

    /// Adds anybody's sentences between tags, with what stands in backticks set as code.
    pub fn prose(&mut self, text: &str) -> &mut Self {
        for (is_code, part) in spans(text) {
            let (open, close) = if is_code { ("<code>", "</code>") } else { ("", "") };
            self.raw(open).whole_text(part).raw(close);
        }
        self
    }

    pub fn number(&mut self, number: impl askama::FastWritable) -> &mut Self {
        number.write_into(&mut self.0, askama::NO_VALUES).expect("a string takes any number");
        self
    }

    pub fn finish(self) -> String {
        self.0
    }
}

/// A message or note, for a page template.
pub fn message(text: &str) -> askama::filters::Safe<String> {
    let mut markup = Markup::default();
    markup.prose(&clipped(text, MAX_SHOWN_CHARACTERS));
    askama::filters::Safe(markup.finish())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tags_quotes_and_control_characters_are_tamed() {
        let mut markup = Markup::default();
        markup.text("<b a=\"1\">E' → ε & \u{202e}\0\t");
        assert_eq!(markup.finish(), "&lt;b a=&quot;1&quot;&gt;E' → ε &amp; �� ");
    }
}
