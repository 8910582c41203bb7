//! Nests tokens into groups and environments, and takes arguments off the front of a list.

use super::tokens::{Kind, Token};
use crate::document::limits::{MAX_MARKUP_DEPTH, Refusal};
use crate::document::model::Place;

pub struct Node<'a> {
    pub form: Form<'a>,
    pub line: usize,
}

pub enum Form<'a> {
    Token(Kind<'a>),
    Group(Vec<Node<'a>>),
    /// Its name has no star.
    Environment(String, Vec<Node<'a>>),
}

pub type Nodes<'a> = &'a [Node<'a>];

struct Open<'a> {
    /// `None` for a group.
    name: Option<String>,
    line: usize,
    nodes: Vec<Node<'a>>,
}

/// What is left open is closed with what it stands in, and a stray closing is dropped.
pub fn nested(tokens: Vec<Token>) -> Result<Vec<Node>, Refusal> {
    let mut open = vec![Open { name: None, line: 1, nodes: Vec::new() }];
    let mut tokens = tokens.into_iter();
    while let Some(Token { kind, line }) = tokens.next() {
        let mut name = || {
            let inside = tokens.by_ref().take_while(|token| token.kind != Kind::Char('}'));
            let letter =
                |token: Token| if let Kind::Char(next) = token.kind { Some(next) } else { None };
            Some(
                inside.filter_map(letter).filter(|next| next.is_alphanumeric()).collect::<String>(),
            )
        };
        let last = open.len() - 1;
        match kind {
            Kind::Char('{') => open.push(Open { name: None, line, nodes: Vec::new() }),
            Kind::Command("begin") => open.push(Open { name: name(), line, nodes: Vec::new() }),
            Kind::Char('}') if open[last].name.is_none() => close(&mut open, last),
            Kind::Char('}') => {}
            Kind::Command("end") => {
                let name = name();
                let at = open.iter().rposition(|open| open.name == name);
                close(&mut open, at.unwrap_or(last + 1));
            }
            _ => open[last].nodes.push(Node { form: Form::Token(kind), line }),
        }
        if open.len() > MAX_MARKUP_DEPTH {
            return Err(Refusal::past(MAX_MARKUP_DEPTH, "levels of nesting"));
        }
    }
    close(&mut open, 1);
    Ok(open.remove(0).nodes)
}

/// Closes all from this depth on, but never the outermost.
fn close(open: &mut Vec<Open>, depth: usize) {
    while open.len() > depth.max(1) {
        let Open { name, line, nodes } = open.remove(open.len() - 1);
        let form = match name {
            Some(name) => Form::Environment(name, nodes),
            None => Form::Group(nodes),
        };
        let last = open.len() - 1;
        open[last].nodes.push(Node { form, line });
    }
}

impl<'a> Node<'a> {
    pub fn place(&self) -> Place {
        Place::Line(self.line)
    }

    pub fn kind(&self) -> Option<Kind<'a>> {
        if let Form::Token(kind) = self.form { Some(kind) } else { None }
    }

    pub fn character(&self) -> Option<char> {
        if let Some(Kind::Char(character)) = self.kind() { Some(character) } else { None }
    }

    pub fn is(&self, character: char) -> bool {
        self.character() == Some(character)
    }

    pub fn command(&self) -> Option<&'a str> {
        if let Some(Kind::Command(name)) = self.kind() { Some(name) } else { None }
    }

    pub fn group(&self) -> Option<&[Self]> {
        if let Form::Group(nodes) = &self.form { Some(nodes) } else { None }
    }

    pub fn environment(&self) -> Option<&str> {
        if let Form::Environment(name, _) = &self.form { Some(name) } else { None }
    }

    pub fn is_blank(&self) -> bool {
        self.kind().is_some_and(|kind| kind.is_blank() || kind == Kind::Paragraph)
    }
}

/// The characters alone, as in a name or a number.
pub fn spelled(nodes: &[Node]) -> String {
    let letters = |node: &Node| match node.group() {
        Some(inner) => spelled(inner),
        None => node.character().into_iter().collect(),
    };
    nodes.iter().map(letters).collect::<String>().trim().to_owned()
}

/// The key and the value of each option in `a, b=c`.
pub fn options<'a>(nodes: Nodes<'a>) -> impl Iterator<Item = (String, Nodes<'a>)> {
    nodes.split(|node| node.is(',')).map(|option| {
        let sign = option.iter().position(|node| node.is('=')).unwrap_or(option.len());
        (spelled(&option[..sign]), option.get(sign + 1..).unwrap_or_default())
    })
}

/// The nodes that are still to be read.
#[derive(Clone, Copy)]
pub struct Cursor<'a>(pub Nodes<'a>);

impl<'a> Iterator for Cursor<'a> {
    type Item = &'a Node<'a>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.split_off_first()
    }
}

impl<'a> Cursor<'a> {
    /// Blanks come singly, unless macros have left a few together.
    fn after_blanks(self) -> Self {
        Self(&self.0[self.0.iter().take(8).take_while(|node| node.is_blank()).count()..])
    }

    /// The next node that is no blank.
    pub fn peek(self) -> Option<&'a Node<'a>> {
        self.after_blanks().next()
    }

    /// Takes the character, if it is the next but for blanks.
    pub fn eat(&mut self, character: char) -> bool {
        let is_next = self.peek().is_some_and(|node| node.is(character));
        if is_next {
            self.0 = &self.after_blanks().0[1..];
        }
        is_next
    }

    /// What a group holds, or else one token.
    pub fn argument(&mut self) -> Nodes<'a> {
        *self = self.after_blanks();
        let first = self.0.split_off(..self.0.len().min(1)).unwrap_or_default();
        first.first().and_then(Node::group).unwrap_or(first)
    }

    pub fn optional(&mut self) -> Option<Nodes<'a>> {
        self.between('[', ']')
    }

    pub fn between(&mut self, opening: char, closing: char) -> Option<Nodes<'a>> {
        let mut ahead = *self;
        ahead.eat(opening).then_some(())?;
        let end = ahead.0.iter().position(|node| node.is(closing) || node.is(opening))?;
        ahead.0[end].is(closing).then(|| {
            self.0 = &ahead.0[end + 1..];
            &ahead.0[..end]
        })
    }

    /// Skips arguments: `*` for a star, `o` for one in square brackets, `p` in round ones, and `m`
    /// for one that is mandatory.
    pub fn skip_arguments(&mut self, signature: &str) {
        for letter in signature.chars() {
            match letter {
                '*' => _ = self.eat('*'),
                'o' => _ = self.optional(),
                'p' => _ = self.between('(', ')'),
                _ => _ = self.argument(),
            }
        }
    }

    /// Takes a length such as `=-1.5em`, if one is next.
    pub fn eat_length(&mut self) -> bool {
        let text: String = self.0.iter().take(16).map_while(Node::character).collect();
        let number = text.trim_start_matches([' ', '=', '-', '+']);
        let unit = number.trim_start_matches(|next: char| next.is_ascii_digit() || next == '.');
        let units = ["pt", "em", "ex", "cm", "mm", "in", "mu"];
        let after = units.iter().find_map(|name| unit.trim_start().strip_prefix(name));
        let after = after.filter(|_| unit.len() < number.len());
        after.inspect(|after| self.0 = &self.0[text.len() - after.len()..]).is_some()
    }
}
