//! Sections and lists, and the numbers that they show.

use super::commands::{is_counter_format, section_level, sections_down_to};
use super::counters::{Label, List};
use super::setter::{Done, Setter, Sheet};
use super::tree::{Cursor, Node, Nodes, options, spelled};
use crate::document::labels::names_question;
use crate::document::limits::Refusal;
use crate::document::pieces::Piece;
use crate::document::typography::Numeral;

/// The counter of each level of `enumerate`, its numerals, and what stands around them.
const ENUMERATE: [(&str, Numeral, [&str; 2]); 4] = [
    ("enumi", Numeral::Arabic, ["", "."]),
    ("enumii", Numeral::LowerLetter, ["(", ")"]),
    ("enumiii", Numeral::LowerRoman, ["", "."]),
    ("enumiv", Numeral::UpperLetter, ["", "."]),
];

impl<'a> Setter<'a, '_> {
    /// Carries out a command that concerns sections, lists or counters. Says whether it was one.
    pub fn structure(
        &mut self,
        name: &'a str,
        at: &Node,
        rest: &mut Cursor<'a>,
        sheet: &mut Sheet,
    ) -> Result<bool, Refusal> {
        let in_list = !self.counters.lists.is_empty();
        match name {
            "item" => self.item(rest.optional(), at, sheet)?,
            // The class `exam`, where the option is the points.
            "question" | "part" | "subpart" if in_list => {
                rest.optional();
                self.item(None, at, sheet)?;
            }
            "paragraph" | "subparagraph" | "caption" => {
                rest.skip_arguments("*o");
                let title = self.text(rest.argument())?;
                sheet.gap(at);
                match name {
                    "caption" => sheet.pieces().push(Piece::Line(title), at.place()),
                    _ => sheet.pieces().bold_line(&title, at.place()),
                }
            }
            "renewcommand" => {
                let format = rest.next().and_then(Node::command).filter(|it| is_counter_format(it));
                self.counters.formats.extend(format.map(|name| (name, rest.argument())));
            }
            "newcounter" => {
                self.counters.values.insert(spelled(rest.argument()), 0);
                rest.optional();
            }
            "stepcounter" | "refstepcounter" => _ = self.counters.step(&spelled(rest.argument())),
            "setcounter" | "addtocounter" => {
                let counter = spelled(rest.argument());
                let base = if name == "setcounter" { 0 } else { self.counters.value(&counter) };
                let amount = self.text(rest.argument())?.parse().unwrap_or(0);
                self.counters.values.insert(counter, base.saturating_add_signed(amount));
            }
            _ => match section_level(name) {
                Some(level) => self.section(name, level, at, rest, sheet)?,
                None => return Ok(false),
            },
        }
        Ok(true)
    }

    fn section(
        &mut self,
        name: &str,
        level: usize,
        at: &Node,
        rest: &mut Cursor<'a>,
        sheet: &mut Sheet,
    ) -> Done {
        let deepest = self.counters.values.get("secnumdepth").copied();
        let is_numbered = !rest.eat('*') && deepest.is_none_or(|deepest| level - 1 <= deepest);
        rest.optional();
        let mut text = self.text(rest.argument())?;
        if is_numbered {
            self.counters.step(name);
            // The title's own number, as in `Exercise 3.9`, is the one that counts.
            let has_own = names_question(&text)
                || text.starts_with(|it: char| it == '(' || it.is_ascii_digit());
            if !has_own {
                let number = self.the(name)?;
                // A part of `II` that is shown as `II a`.
                let part = number.rsplit_once(' ').filter(|_| level > 2).map(|(_, part)| part);
                let part = part.map(|part| format!("({})", part.trim_matches(['(', ')', '.'])));
                text = format!("{} {text}", part.unwrap_or(number));
            }
        }
        sheet.pieces().push(Piece::Heading { level: level.max(2) - 1, text }, at.place());
        Ok(())
    }

    /// What `\thesection` or the like shows.
    fn the(&mut self, counter: &str) -> Result<String, Refusal> {
        if let Some(&format) = self.counters.formats.get(format!("the{counter}").as_str()) {
            return self.text(format);
        }
        let own =
            ENUMERATE.iter().find(|level| level.0 == counter).map_or(Numeral::Arabic, |it| it.1);
        let own = own.show(self.counters.value(counter));
        match section_level(counter).map(sections_down_to) {
            Some([.., parent, _]) if self.counters.value(parent) > 0 => {
                Ok(format!("{}.{own}", self.the(parent)?))
            }
            _ => Ok(own),
        }
    }

    /// The text of a command that shows a counter, if it is one.
    pub fn counter_text(
        &mut self,
        name: &str,
        rest: &mut Cursor<'a>,
    ) -> Result<Option<String>, Refusal> {
        let numeral = match name {
            "arabic" | "value" => Numeral::Arabic,
            "alph" => Numeral::LowerLetter,
            "Alph" => Numeral::UpperLetter,
            "roman" => Numeral::LowerRoman,
            "Roman" => Numeral::UpperRoman,
            _ => {
                let is_counter =
                    |it: &&str| is_counter_format(name) || self.counters.values.contains_key(*it);
                return name
                    .strip_prefix("the")
                    .filter(is_counter)
                    .map(|it| self.the(it))
                    .transpose();
            }
        };
        let counter = spelled(rest.argument());
        let current = self.counters.innermost_level().filter(|_| counter == "*");
        Ok(Some(numeral.show(self.counters.value(current.map_or(&counter, |it| ENUMERATE[it].0)))))
    }

    pub fn bullets(&mut self, mut body: Cursor<'a>, sheet: &mut Sheet) -> Done {
        body.optional();
        self.list(List::Bullets, body, sheet)
    }

    pub fn enumerate(&mut self, mut body: Cursor<'a>, sheet: &mut Sheet) -> Done {
        let level =
            self.counters.innermost_level().map_or(0, |it| (it + 1).min(ENUMERATE.len() - 1));
        let (counter, mut label, mut last) = (ENUMERATE[level].0, Label::Usual, 0);
        for option in body.optional().unwrap_or_default().split(|node| node.is(',')) {
            let Some((key, value)) = options(option).next() else { continue };
            match key.as_str() {
                "label" => label = Label::Format(value),
                "start" => last = spelled(value).parse::<usize>().unwrap_or(1).saturating_sub(1),
                "resume" | "resume*" => last = self.counters.value(counter),
                "" | "nosep" | "noitemsep" | "wide" => {}
                _ if value.is_empty() => label = Label::Example(option),
                _ => {}
            }
        }
        self.counters.values.insert(counter.to_owned(), last);
        self.list(List::Numbered(level, label), body, sheet)
    }

    fn list(&mut self, list: List<'a>, body: Cursor<'a>, sheet: &mut Sheet) -> Done {
        self.counters.lists.push(list);
        self.set(body.0, sheet)?;
        self.counters.lists.pop();
        sheet.pieces();
        Ok(())
    }

    fn item(&mut self, given: Option<Nodes<'a>>, at: &Node, sheet: &mut Sheet) -> Done {
        let label = match (given, self.counters.lists.last().copied()) {
            (Some(given), _) => Some(self.text(given)?)
                .filter(|it| it.contains(char::is_alphanumeric) || it.contains(['⇒', '→'])),
            (None, Some(List::Numbered(level, label))) => Some(self.label(level, label)?),
            (None, _) => None,
        };
        sheet.open_item(self.counters.lists.len().saturating_sub(1), label, at);
        Ok(())
    }

    fn label(&mut self, level: usize, label: Label<'a>) -> Result<String, Refusal> {
        let (counter, _, [before, after]) = ENUMERATE[level];
        let number = self.counters.step(counter);
        match (label, self.counters.formats.get(format!("label{counter}").as_str())) {
            (Label::Format(format), _) | (Label::Usual, Some(&format)) => self.text(format),
            (Label::Usual, None) => Ok([before, &self.the(counter)?, after].concat()),
            (Label::Example(example), _) => {
                let text = self.text(example)?;
                let first = text
                    .char_indices()
                    .rev()
                    .find_map(|(at, it)| Some((at, Numeral::of_first(it)?)));
                Ok(first.map_or(text.clone(), |(at, it)| {
                    [&text[..at], &it.show(number), &text[at + 1..]].concat()
                }))
            }
        }
    }
}
