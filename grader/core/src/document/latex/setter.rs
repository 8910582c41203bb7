//! Sets running text: characters, mathematics and commands.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;

use super::commands::{self, Effect};
use super::counters::Counters;
use super::tokens::{Kind, too_many};
use super::tree::{Cursor, Form, Node, Nodes, spelled};
use crate::document::limits::{Budget, MAX_LATEX_TOKENS, MAX_MARKUP_DEPTH, Refusal};
use crate::document::model::Place;
use crate::document::pieces::{Piece, Pieces};
use crate::document::typography::{Script, labelled, push_script};
use crate::lexicon::latex;

pub type Done = Result<(), Refusal>;

pub struct Setter<'a, 'b> {
    pub budget: &'b mut Budget,
    pub counters: Counters<'a>,
    /// TikZ's styles, each with the keys that it sets.
    pub styles: BTreeMap<String, Vec<String>>,
    /// Labels are set many times, and may refer to each other.
    steps: usize,
    depth: usize,
}

/// Where text is being set: the document, a cell or a label.
#[derive(Default)]
pub struct Sheet {
    pieces: Pieces,
    text: String,
    /// The line of the source at which `text` starts.
    start: usize,
    /// The item of a list that `text` opens: its depth and its label.
    item: Option<(usize, Option<String>)>,
    /// Whether a `$` is open.
    in_formula: bool,
    in_quotes: bool,
}

impl Sheet {
    pub fn write(&mut self, text: &str, at: &Node) {
        if self.text.is_empty() && self.item.is_none() {
            self.start = at.line;
        }
        let is_after_blank = self.text.is_empty() || self.text.ends_with(' ');
        self.text += if is_after_blank { text.trim_start() } else { text };
    }

    /// Ends the line, and gives what has been set so that more can be put under it.
    pub fn pieces(&mut self) -> &mut Pieces {
        let (text, place) = (std::mem::take(&mut self.text), Place::Line(self.start));
        match self.item.take() {
            Some((depth, label)) => self.pieces.push(Piece::Item { depth, label, text }, place),
            None if text.trim().is_empty() => {}
            None => self.pieces.push(Piece::Line(text), place),
        }
        &mut self.pieces
    }

    pub fn gap(&mut self, at: &Node) {
        self.pieces().push(Piece::Gap, at.place());
    }

    pub fn open_item(&mut self, depth: usize, label: Option<String>, at: &Node) {
        self.pieces();
        (self.item, self.start) = (Some((depth, label)), at.line);
    }

    pub fn finish(mut self) -> Pieces {
        self.pieces();
        self.pieces
    }
}

impl<'a, 'b> Setter<'a, 'b> {
    pub fn new(budget: &'b mut Budget) -> Self {
        Self { budget, counters: Counters::default(), styles: BTreeMap::new(), steps: 0, depth: 0 }
    }

    pub fn set(&mut self, nodes: Nodes<'a>, sheet: &mut Sheet) -> Done {
        self.steps += nodes.len();
        if self.steps > 2 * MAX_LATEX_TOKENS {
            return Err(too_many());
        }
        if self.depth > MAX_MARKUP_DEPTH {
            return Err(Refusal::past(MAX_MARKUP_DEPTH, "levels of nesting"));
        }
        self.depth += 1;
        let mut rest = Cursor(nodes);
        while let Some(node) = rest.next() {
            match &node.form {
                Form::Group(inner) => self.set(inner, sheet)?,
                Form::Environment(name, inner) => {
                    self.environment(name, node, Cursor(inner), sheet)?
                }
                Form::Token(Kind::Char(next)) => self.character(*next, node, &mut rest, sheet)?,
                Form::Token(Kind::Command(name) | Kind::Builtin(name)) => {
                    self.command(name, node, &mut rest, sheet)?;
                }
                Form::Token(Kind::Paragraph) => sheet.gap(node),
                Form::Token(Kind::Code(code)) => {
                    self.budget.text(code.len())?;
                    sheet.write(code, node);
                }
                Form::Token(Kind::Verbatim(text)) => {
                    self.budget.text(text.len())?;
                    sheet.gap(node);
                    for (line, text) in (node.line..).zip(text.lines()) {
                        sheet.pieces().push(Piece::Line(text.to_owned()), Place::Line(line));
                    }
                    sheet.gap(node);
                }
                Form::Token(Kind::Program) => sheet.pieces().figure("a program", node.place()),
            }
        }
        self.depth -= 1;
        Ok(())
    }

    pub fn pieces(&mut self, nodes: Nodes<'a>) -> Result<Pieces, Refusal> {
        let mut sheet = Sheet::default();
        self.set(nodes, &mut sheet)?;
        Ok(sheet.finish())
    }

    pub fn text(&mut self, nodes: Nodes<'a>) -> Result<String, Refusal> {
        Ok(self.pieces(nodes)?.text())
    }

    fn character(
        &mut self,
        character: char,
        at: &Node,
        rest: &mut Cursor<'a>,
        sheet: &mut Sheet,
    ) -> Done {
        let is_doubled = rest.0.first().is_some_and(|next| next.is(character));
        match character {
            '$' if is_doubled && !sheet.in_formula => _ = (rest.next(), sheet.pieces()),
            '$' => {
                // Formulas on lines of their own are meant so, even if LaTeX would run them on.
                let is_stacked = matches!(rest.0, [end, next, ..] if end.is('\n') && next.is('$'));
                if sheet.in_formula && is_stacked {
                    sheet.pieces();
                }
                sheet.in_formula = !sheet.in_formula;
            }
            '_' => self.script(Script::Sub, rest, sheet)?,
            '^' => self.script(Script::Super, rest, sheet)?,
            '`' | '\''
                if is_doubled && !sheet.in_formula && sheet.in_quotes == (character == '\'') =>
            {
                rest.next();
                sheet.in_quotes = !sheet.in_quotes;
                sheet.write("\"", at);
            }
            '\n' | '~' | '&' => sheet.write(" ", at),
            _ => sheet.write(character.encode_utf8(&mut [0; 4]), at),
        }
        Ok(())
    }

    fn script(&mut self, script: Script, rest: &mut Cursor<'a>, sheet: &mut Sheet) -> Done {
        let is_digit = |node: &&Node| node.character().is_some_and(|next| next.is_ascii_digit());
        // Whoever types `I_10` means all the digits.
        let length = match (rest.0.iter().take_while(is_digit).count(), rest.0) {
            (0, [command, group, ..]) if group.group().is_some() => {
                2 * usize::from(command.command().is_some())
            }
            (digits, _) => digits,
        };
        let nodes = if length > 0 {
            rest.0.split_off(..length).unwrap_or_default()
        } else {
            rest.argument()
        };
        push_script(&mut sheet.text, script, &self.text(nodes)?);
        Ok(())
    }

    fn command(
        &mut self,
        name: &'a str,
        at: &'a Node<'a>,
        rest: &mut Cursor<'a>,
        sheet: &mut Sheet,
    ) -> Done {
        if self.structure(name, at, rest, sheet)? {
            return Ok(());
        }
        match (name, commands::effect(name)) {
            ("\\", _) => {
                skip_row_spacing(rest);
                sheet.pieces();
            }
            ("nodepart", _) => _ = (rest.skip_arguments("om"), sheet.pieces()),
            (_, Some(Effect::Skip(signature))) => rest.skip_arguments(signature),
            (_, Some(Effect::Space(signature))) => {
                rest.skip_arguments(signature);
                if !sheet.text.trim().is_empty() {
                    sheet.text.truncate(sheet.text.trim_end().len());
                    sheet.text += "  ";
                }
            }
            (_, Some(Effect::LineBreak)) => _ = sheet.pieces(),
            (_, Some(Effect::Figure(what, signature))) => {
                rest.skip_arguments(signature);
                sheet.pieces().figure(what, at.place());
            }
            ("(" | ")", _) => sheet.in_formula = name == "(",
            ("left" | "right", _) => _ = rest.eat('.'),
            ("langle" | "rangle", _) => {
                // They hug the name of a nonterminal.
                match name {
                    "langle" => {
                        _ = rest.0.first().filter(|next| next.is_blank()).and_then(|_| rest.next())
                    }
                    _ => sheet.text.truncate(sheet.text.trim_end().len()),
                }
                sheet.write(latex::sign(name).unwrap_or_default(), at);
            }
            ("textsubscript", _) => self.script(Script::Sub, rest, sheet)?,
            ("textsuperscript", _) => self.script(Script::Super, rest, sheet)?,
            ("Tree", _) => self.qtree(at, rest, sheet)?,
            ("tikzset", _) => self.learn_styles(rest.argument()),
            ("tikzstyle", _) => {
                let style = spelled(rest.argument());
                rest.eat('=');
                self.learn_style(style, rest.optional().unwrap_or_default());
            }
            ("tikz", _) => {
                rest.optional();
                self.tikz(at, Cursor(rest.argument()), sheet)?;
            }
            _ => sheet.write(&self.shown(name, rest)?, at),
        }
        Ok(())
    }

    /// The text of a command that neither breaks nor skips any.
    fn shown(&mut self, name: &'a str, rest: &mut Cursor<'a>) -> Result<String, Refusal> {
        if let Some(text) = self.counter_text(name, rest)? {
            return Ok(text);
        }
        Ok(match name {
            "xrightarrow" | "xRightarrow" | "xlongrightarrow" | "xLongrightarrow" => {
                rest.optional();
                labelled(
                    if name.contains(['R', 'L']) { "⇒" } else { "→" },
                    &self.text(rest.argument())?,
                )
            }
            "overset" | "underset" | "stackrel" => {
                let label = self.text(rest.argument())?;
                labelled(&self.text(rest.argument())?, &label)
            }
            "texorpdfstring" => {
                let shown = self.text(rest.argument())?;
                rest.argument();
                shown
            }
            "dot" => labelled(&self.text(rest.argument())?, "."),
            "frac" | "dfrac" | "tfrac" => {
                [self.text(rest.argument())?, self.text(rest.argument())?].join("/")
            }
            "diagbox" | "backslashbox" => {
                rest.optional();
                [self.text(rest.argument())?, self.text(rest.argument())?].join(" \\ ")
            }
            "symbol" => {
                let code = spelled(rest.argument());
                let code =
                    code.strip_prefix('"').map_or(code.parse(), |hex| u32::from_str_radix(hex, 16));
                // The typewriter font has its grave accent there.
                let code = code.ok().map(|code| if code == 18 { u32::from('`') } else { code });
                code.and_then(char::from_u32).filter(|it| !it.is_control()).into_iter().collect()
            }
            "," | ";" | ":" | ">" | " " | "\n" | "\t" | "enspace" | "thinspace" | "space" => {
                " ".to_owned()
            }
            _ => match (latex::sign(name), latex::accent(name)) {
                (Some(sign), _) => sign.to_owned(),
                (None, Some(accent)) => match self.text(rest.argument())? {
                    letter if letter.is_empty() => name.to_owned(),
                    letter => letter.chars().chain([accent]).nfc().collect(),
                },
                (None, None) => self.unknown(name, rest)?,
            },
        })
    }

    /// The preamble may be elsewhere. A command on its own is taken to show its name, as `\$`,
    /// `\id` and `\FIRST` do. With an argument it only sets a style, unless an equation follows.
    fn unknown(&mut self, name: &str, rest: &mut Cursor<'a>) -> Result<String, Refusal> {
        self.budget.text(name.len())?;
        if !name.starts_with(char::is_alphabetic) {
            return Ok(name.to_owned());
        }
        let Some(argument) = rest.0.first().and_then(Node::group).filter(|it| !it.is_empty())
        else {
            return Ok(if rest.eat_length() { String::new() } else { name.to_owned() });
        };
        let is_applied = Cursor(&rest.0[1..]).peek().is_some_and(|next| next.is('='));
        if !is_applied {
            return Ok(String::new());
        }
        rest.next();
        Ok(format!("{name}({})", self.text(argument)?))
    }
}

/// Skips the `[2pt]` of `\\[2pt]`, but not an item in square brackets that starts the next line.
pub fn skip_row_spacing(rest: &mut Cursor) {
    let mut ahead = *rest;
    let is_length = |inner: Nodes| {
        let mut inner = Cursor(inner);
        inner.eat_length() && inner.peek().is_none()
            || inner.any(|node| node.command().is_some_and(|name| name.ends_with("skip")))
    };
    if ahead.optional().is_some_and(is_length) {
        *rest = ahead;
    }
}
