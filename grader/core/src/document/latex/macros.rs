//! Expands the author's own commands, environments and switches, within a limit.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::commands::{is_counter_format, section_level};
use super::tokens::{Kind, Token, too_many};
use crate::document::limits::{MAX_LATEX_TOKENS, Refusal};

type Tokens<'a> = Vec<Token<'a>>;

#[derive(Default)]
struct Macro<'a> {
    /// For each parameter, the token that ends it, if `\def` gave one.
    parameters: Vec<Option<Kind<'a>>>,
    /// The value of an optional first argument.
    default: Option<Tokens<'a>>,
    body: Tokens<'a>,
}

#[derive(Default)]
struct Expander<'a> {
    /// In reverse, so that the next is the last.
    input: Tokens<'a>,
    output: Tokens<'a>,
    commands: BTreeMap<&'a str, Rc<Macro<'a>>>,
    /// What opens and what closes each environment.
    environments: BTreeMap<String, [Rc<Macro<'a>>; 2]>,
    /// The switches of `\newif`, without their `if`.
    switches: BTreeMap<&'a str, bool>,
    /// For each open condition, whether it is known to hold. Of others, both branches are read.
    conditions: Vec<bool>,
    tokens_made: usize,
}

pub fn expanded(mut input: Tokens) -> Result<Tokens, Refusal> {
    input.reverse();
    let switches = [("true", true), ("false", false)].into();
    let mut expander =
        Expander { tokens_made: input.len(), input, switches, ..Expander::default() };
    while let Some(token) = expander.input.pop() {
        match token.kind {
            Kind::Command(name) => expander.command(name, token)?,
            Kind::Builtin(name) => {
                expander.output.push(Token { kind: Kind::Command(name), ..token })
            }
            _ => expander.output.push(token),
        }
    }
    Ok(expander.output)
}

fn spelled(tokens: &[Token]) -> String {
    tokens
        .iter()
        .filter_map(|it| if let Kind::Char(next) = it.kind { Some(next) } else { None })
        .collect()
}

fn is_condition(name: &str) -> bool {
    name.starts_with("if") && !["iff", "ifthenelse"].contains(&name)
}

impl<'a> Expander<'a> {
    fn command(&mut self, name: &'a str, token: Token<'a>) -> Result<(), Refusal> {
        if let Some(own) = self.commands.get(name).cloned() {
            return self.call(&own, token.line);
        }
        let setting = [("true", true), ("false", false)].into_iter().find_map(|(word, value)| {
            Some((name.strip_suffix(word).filter(|it| self.switches.contains_key(it))?, value))
        });
        match name {
            "newcommand"
            | "renewcommand"
            | "providecommand"
            | "DeclareRobustCommand"
            | "DeclareMathOperator"
            | "def"
            | "gdef"
            | "edef"
            | "let" => self.define(name, token),
            "newenvironment" | "renewenvironment" => {
                self.skip('*');
                let name = spelled(&self.argument());
                let opening = self.signature_and_body();
                let closing = Macro { body: self.argument(), ..Macro::default() };
                self.environments.insert(name, [opening, closing].map(Rc::new));
            }
            "begin" | "end" => return self.environment(token),
            // What it defines holds only in bookmarks.
            "pdfstringdefDisableCommands" => _ = self.argument(),
            "newif" => {
                let name = self.name().and_then(|name| name.strip_prefix("if"));
                self.switches.extend(name.map(|name| (name, false)));
            }
            "else" if self.conditions.last() == Some(&true) => self.skip_branch(),
            "else" => {}
            "fi" => _ = self.conditions.pop(),
            _ if is_condition(name) => {
                let value = self.switches.get(&name[2..]).copied();
                self.conditions.push(value.is_some());
                if value == Some(false) {
                    self.skip_branch();
                }
            }
            _ if setting.is_some() => self.switches.extend(setting),
            _ => self.output.push(token),
        }
        Ok(())
    }

    /// Skips to the `\else` or `\fi` of the open condition.
    fn skip_branch(&mut self) {
        let mut depth = 0;
        while let Some(token) = self.input.pop() {
            match token.kind {
                Kind::Command("else") if depth == 0 => return,
                Kind::Command("fi") if depth == 0 => {
                    self.conditions.pop();
                    return;
                }
                Kind::Command("fi") => depth -= 1,
                Kind::Command(name) if is_condition(name) => depth += 1,
                _ => {}
            }
        }
    }

    fn define(&mut self, definer: &str, token: Token<'a>) {
        self.skip('*');
        let Some(name) = self.name() else { return };
        if is_counter_format(name) && definer != "let" {
            // It shows counters, so the setter must expand it. Its body follows.
            let kinds = [Kind::Command("renewcommand"), Kind::Command(name)];
            return self.output.extend(kinds.map(|kind| Token { kind, ..token }));
        }
        let own = match definer {
            "let" => {
                self.skip('=');
                let mut body = self.argument();
                match body.first_mut().map(|first| &mut first.kind) {
                    Some(&mut Kind::Command(other)) if self.commands.contains_key(other) => {
                        Rc::clone(&self.commands[other])
                    }
                    Some(kind @ &mut Kind::Command(other)) => {
                        *kind = Kind::Builtin(other);
                        Rc::new(Macro { body, ..Macro::default() })
                    }
                    _ => Rc::new(Macro { body, ..Macro::default() }),
                }
            }
            "def" | "gdef" | "edef" => Rc::new(self.pattern_and_body()),
            _ => Rc::new(self.signature_and_body()),
        };
        let is_taken =
            ["newcommand", "providecommand"].contains(&definer) && self.commands.contains_key(name);
        // A class's own sections are built of internals, and would lose their place in the outline.
        if !is_taken && section_level(name).is_none() && !["item", "maketitle"].contains(&name) {
            self.commands.insert(name, own);
        }
    }

    /// `[2][default]{body}`
    fn signature_and_body(&mut self) -> Macro<'a> {
        let count = self.optional().and_then(|count| spelled(&count).trim().parse().ok());
        let parameters = vec![None; count.unwrap_or(0).min(9)];
        Macro { parameters, default: self.optional(), body: self.argument() }
    }

    /// `#1,#2{body}`
    fn pattern_and_body(&mut self) -> Macro<'a> {
        let mut parameters = Vec::new();
        while let Some(token) = self.input.pop_if(|token| token.kind != Kind::Char('{')) {
            if token.kind == Kind::Char('#') {
                self.input.pop();
                parameters.push(None);
            } else if let Some(last) = parameters.last_mut() {
                last.get_or_insert(token.kind);
            }
        }
        parameters.truncate(9);
        Macro { parameters, default: None, body: self.argument() }
    }

    fn environment(&mut self, token: Token<'a>) -> Result<(), Refusal> {
        let name = self.argument();
        if let Some(own) = self.environments.get(&spelled(&name)) {
            let part = Rc::clone(&own[usize::from(token.kind == Kind::Command("end"))]);
            return self.call(&part, token.line);
        }
        let [open, close] = ['{', '}'].map(|brace| Token { kind: Kind::Char(brace), ..token });
        self.output.extend([token, open].into_iter().chain(name).chain([close]));
        Ok(())
    }

    /// What the body makes is placed at the line of the call.
    fn call(&mut self, own: &Macro<'a>, line: usize) -> Result<(), Refusal> {
        let mut arguments = Vec::new();
        // The blank that ends its name is no part of an argument.
        self.input.pop_if(|next| {
            next.kind.is_blank() && own.parameters.first().is_some_and(Option::is_some)
        });
        for (index, &end) in own.parameters.iter().enumerate() {
            arguments.push(match (&own.default, end) {
                (Some(default), _) if index == 0 => {
                    self.pay(default.len())?;
                    self.optional()
                        .unwrap_or_else(|| default.iter().map(|&it| Token { line, ..it }).collect())
                }
                (_, Some(end)) => self.until(end),
                _ => self.argument(),
            });
        }
        self.pay(1 + own.body.len())?;
        let (mut made, mut body) = (Vec::new(), own.body.iter());
        while let Some(&token) = body.next() {
            let next = if token.kind == Kind::Char('#') { body.next() } else { Some(&token) };
            match next.map(|next| next.kind) {
                Some(Kind::Char(digit @ '1'..='9')) if token.kind == Kind::Char('#') => {
                    let argument =
                        arguments.get(digit as usize - '1' as usize).map_or(&[][..], |it| it);
                    self.pay(argument.len())?;
                    made.extend(argument);
                }
                kind => made.extend(kind.map(|kind| Token { kind, line })),
            }
        }
        self.input.extend(made.into_iter().rev());
        Ok(())
    }

    fn pay(&mut self, tokens: usize) -> Result<(), Refusal> {
        self.tokens_made += tokens;
        if self.tokens_made > MAX_LATEX_TOKENS { Err(too_many()) } else { Ok(()) }
    }

    /// Takes the character if it comes next, with the blanks before it.
    fn skip(&mut self, character: char) -> bool {
        let blanks = self.input.iter().rev().take(2).take_while(|it| it.kind.is_blank()).count();
        let at = self.input.len().checked_sub(blanks + 1);
        let found = at.filter(|&at| self.input[at].kind == Kind::Char(character));
        found.inspect(|&at| self.input.truncate(at)).is_some()
    }

    fn name(&mut self) -> Option<&'a str> {
        self.argument()
            .iter()
            .find_map(|it| if let Kind::Command(name) = it.kind { Some(name) } else { None })
    }

    fn optional(&mut self) -> Option<Tokens<'a>> {
        self.skip('[').then(|| self.until(Kind::Char(']')))
    }

    fn argument(&mut self) -> Tokens<'a> {
        while self.input.pop_if(|token| token.kind.is_blank()).is_some() {}
        if self.skip('{') {
            self.until(Kind::Char('}'))
        } else {
            self.input.pop().into_iter().collect()
        }
    }

    /// The tokens before the next `end` that stands in no braces.
    fn until(&mut self, end: Kind) -> Tokens<'a> {
        let (mut tokens, mut depth) = (Vec::new(), 0);
        while let Some(token) = self.input.pop().filter(|token| depth > 0 || token.kind != end) {
            depth +=
                i32::from(token.kind == Kind::Char('{')) - i32::from(token.kind == Kind::Char('}'));
            tokens.push(token);
        }
        tokens
    }
}
