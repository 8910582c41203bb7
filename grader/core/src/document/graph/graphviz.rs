//! Graphviz's DOT language. Only labels and shapes are read, so no image or font is ever opened.

use std::rc::Rc;

use super::{Graph, check_edge_label};
use crate::document::flow::Flow;
use crate::document::limits::{Budget, MAX_NESTING, Refusal};
use crate::document::model::{Block, Place};
use crate::document::page::Page;
use crate::document::pieces::Pieces;
use crate::document::text::html;

#[derive(Clone, PartialEq)]
enum Token {
    /// A name, a number or a quoted string.
    Word(Rc<str>),
    /// A label in HTML.
    Html(Rc<str>),
    Edge,
    Sign(char),
}

/// The attributes that matter.
#[derive(Clone, Default)]
struct Attributes {
    label: Option<Token>,
    shape: Option<Rc<str>>,
    is_invisible: bool,
    is_doubled: bool,
}

/// What `node [...]` and `edge [...]` have set.
#[derive(Clone, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

struct Reader {
    /// In reverse, so that the next is the last.
    tokens: Vec<(Token, Place)>,
    graph: Graph,
    nodes: Vec<Attributes>,
}

/// Whether a text starts as a graph does.
pub fn resembles(text: &str) -> bool {
    let head = text.trim_start().split('{').next().unwrap_or_default();
    let mut words = head.split_whitespace().skip_while(|&word| word == "strict");
    words.next() == Some("digraph") && words.nth(1).is_none() && text.contains('{')
}

/// A whole file.
pub fn read(text: &str, budget: &mut Budget) -> Result<Flow, Refusal> {
    let page = Page::new("", text.to_owned());
    flow(&page, page.text(), budget)
}

/// The blocks of a graph that stands in a page, under these titles.
pub fn blocks(
    page: &Page,
    text: &str,
    titles: &[String],
    budget: &mut Budget,
) -> Result<Vec<Block>, Refusal> {
    let file = &page.location(0..0).source.file;
    let mut blocks = flow(page, text, budget)?.blocks(file, "", budget)?;
    blocks.iter_mut().for_each(|block| block.titles = titles.to_vec());
    Ok(blocks)
}

fn flow(page: &Page, text: &str, budget: &mut Budget) -> Result<Flow, Refusal> {
    let mut tokens = tokens(page, text);
    tokens.reverse();
    let mut reader = Reader { tokens, graph: Graph::default(), nodes: Vec::new() };
    let mut out = Pieces::default();
    while let Some((token, place)) = reader.tokens.pop() {
        if token == Token::Sign('{') {
            budget.block()?;
            reader.statements(Defaults::default(), 0)?;
            reader.take_graph(budget)?.write(&mut out, place);
        }
    }
    if out.text().is_empty() {
        out.figure("a drawing", page.cell(text).location.place());
    }
    Ok(out.into_flow())
}

fn tokens(page: &Page, mut rest: &str) -> Vec<(Token, Place)> {
    let is_in_word =
        |next: char| next.is_alphanumeric() || "_.'".contains(next) || !next.is_ascii();
    let mut tokens = Vec::new();
    loop {
        rest = rest.trim_start();
        let Some(first) = rest.chars().next() else { return tokens };
        let until = |end: &str| rest.find(end).map_or(rest.len(), |at| at + end.len());
        let (length, token) = match first {
            _ if first == '#' || rest.starts_with("//") => (until("\n"), None),
            _ if rest.starts_with("/*") => (until("*/"), None),
            _ if rest.starts_with("->") || rest.starts_with("--") => (2, Some(Token::Edge)),
            '"' | '<' => {
                let end = closing(rest);
                let inner = rest[1..end].into();
                let token = if first == '"' { Token::Word(inner) } else { Token::Html(inner) };
                (rest.len().min(end + 1), Some(token))
            }
            _ if is_in_word(first) => {
                let length = rest.find(|next| !is_in_word(next)).unwrap_or(rest.len());
                (length, Some(Token::Word(rest[..length].into())))
            }
            '-' => (1, None),
            _ => (1, Some(Token::Sign(first))),
        };
        tokens.extend(token.map(|token| (token, page.location(page.span(rest)).place())));
        rest = &rest[length..];
    }
}

/// Where the string or HTML at the start of the text is closed.
fn closing(text: &str) -> usize {
    let (mut depth, mut is_escaped) = (1, false);
    let closes = |next: char| {
        if text.starts_with('<') {
            depth += i64::from(next == '<') - i64::from(next == '>');
            return depth == 0;
        }
        let was_escaped = is_escaped;
        is_escaped = next == '\\' && !was_escaped;
        next == '"' && !was_escaped
    };
    text[1..].find(closes).map_or(text.len(), |at| at + 1)
}

impl Reader {
    fn skip(&mut self, token: &Token) -> bool {
        self.tokens.pop_if(|(next, _)| next == token).is_some()
    }

    /// Reads up to the closing brace, and gives the nodes that were named.
    fn statements(&mut self, mut defaults: Defaults, depth: usize) -> Result<Vec<usize>, Refusal> {
        if depth > MAX_NESTING {
            return Err(Refusal::past(MAX_NESTING, "levels of subgraphs"));
        }
        let mut named = Vec::new();
        while let Some((token, place)) = self.tokens.last().cloned() {
            let keyword =
                if let Token::Word(word) = &token { word.to_lowercase() } else { String::new() };
            let is_setting = matches!(self.tokens[..], [.., (Token::Sign('='), _), _]);
            if is_setting {
                self.tokens.truncate(self.tokens.len().saturating_sub(3));
            } else if ["node", "edge", "graph"].contains(&keyword.as_str()) {
                self.tokens.pop();
                let mut unused = Attributes::default();
                self.attributes(match keyword.as_str() {
                    "node" => &mut defaults.node,
                    "edge" => &mut defaults.edge,
                    _ => &mut unused,
                });
            } else if matches!(token, Token::Word(_) | Token::Sign('{')) {
                named.extend(self.chain(&defaults, depth, place)?);
            } else if self.tokens.pop().is_some() && token == Token::Sign('}') {
                break;
            }
        }
        Ok(named)
    }

    /// A node, or nodes with edges between them, and then their attributes.
    fn chain(
        &mut self,
        defaults: &Defaults,
        depth: usize,
        place: Place,
    ) -> Result<Vec<usize>, Refusal> {
        let mut ends = vec![self.end(defaults, depth)?];
        while self.skip(&Token::Edge) {
            ends.push(self.end(defaults, depth)?);
        }
        if let [nodes] = &ends[..] {
            let mut own = Attributes::default();
            self.attributes(&mut own);
            for &node in nodes {
                self.nodes[node].update(&own);
                if own.label.is_some() {
                    self.graph.node(node).place = place;
                }
            }
            return Ok(ends.concat());
        }
        let mut edge = defaults.edge.clone();
        self.attributes(&mut edge);
        // A default label is decoded anew for each statement.
        if let Some(Token::Word(written) | Token::Html(written)) = &edge.label {
            check_edge_label(written)?;
        }
        let label = edge.label().unwrap_or_default();
        for pair in ends.windows(2).filter(|pair| !edge.is_invisible && !pair[1].is_empty()) {
            for &from in &pair[0] {
                pair[1].iter().try_for_each(|&to| self.graph.connect(from, to, &label, place))?;
            }
        }
        Ok(ends.concat())
    }

    /// The nodes at one end of an edge: a list of them, or a subgraph.
    fn end(&mut self, defaults: &Defaults, depth: usize) -> Result<Vec<usize>, Refusal> {
        if self.skip(&Token::Word("subgraph".into())) {
            self.tokens.pop_if(|(name, _)| matches!(name, Token::Word(_)));
        }
        if self.skip(&Token::Sign('{')) {
            return self.statements(defaults.clone(), depth + 1);
        }
        let mut nodes = Vec::new();
        while let Some((Token::Word(id), place)) =
            self.tokens.pop_if(|it| matches!(it.0, Token::Word(_)))
        {
            nodes.push(match self.graph.find(&id) {
                Some(node) => node,
                None => {
                    self.nodes.push(defaults.node.clone());
                    self.graph.add(&id, &id, place)?
                }
            });
            // A port.
            while self.skip(&Token::Sign(':')) {
                self.tokens.pop();
            }
            if !self.skip(&Token::Sign(',')) {
                break;
            }
        }
        Ok(nodes)
    }

    fn attributes(&mut self, into: &mut Attributes) {
        while self.skip(&Token::Sign('[')) {
            while let Some((key, _)) = self.tokens.pop().filter(|it| it.0 != Token::Sign(']')) {
                let Token::Word(key) = key else { continue };
                let value = if self.skip(&Token::Sign('=')) { self.tokens.pop() } else { None };
                match (&*key, value.map(|(value, _)| value)) {
                    ("label", label) => into.label = label,
                    ("shape", Some(Token::Word(shape))) => into.shape = Some(shape),
                    ("style", Some(Token::Word(style))) => {
                        into.is_invisible = style.contains("invis")
                    }
                    ("peripheries", Some(Token::Word(count))) => into.is_doubled = &*count == "2",
                    _ => {}
                }
            }
        }
    }

    /// A default label may be copied into every node, so each is paid for.
    fn take_graph(&mut self, budget: &mut Budget) -> Result<Graph, Refusal> {
        for (index, attributes) in self.nodes.drain(..).enumerate() {
            let (node, shape) = (self.graph.node(index), attributes.shape.as_deref().unwrap_or(""));
            if let Some(Token::Word(label) | Token::Html(label)) = &attributes.label {
                budget.text(label.len())?;
            }
            if let Some(label) = attributes.label() {
                node.label = label;
            }
            node.is_final = attributes.is_doubled || shape.starts_with("double");
            node.is_bare =
                attributes.is_invisible || ["point", "none", "plaintext", "plain"].contains(&shape);
        }
        Ok(std::mem::take(&mut self.graph))
    }
}

impl Attributes {
    fn update(&mut self, own: &Self) {
        self.label = own.label.clone().or(self.label.take());
        self.shape = own.shape.clone().or(self.shape.take());
        self.is_invisible |= own.is_invisible;
        self.is_doubled |= own.is_doubled;
    }

    /// What the label shows, with a line for each field of a record. `\N` stands for the node's name.
    fn label(&self) -> Option<String> {
        let written = match self.label.as_ref()? {
            Token::Html(label) => return Some(html::shown_text(label)),
            Token::Word(label) if &**label != "\\N" => label,
            _ => return None,
        };
        let is_record = self.shape.as_ref().is_some_and(|shape| shape.ends_with("record"));
        let (mut text, mut characters) = (String::new(), written.chars());
        while let Some(character) = characters.next() {
            match character {
                '\\' => match characters.next() {
                    Some('n' | 'l' | 'r') => text.push('\n'),
                    Some('\n') | None => {}
                    Some(escaped) => text.push(escaped),
                },
                '{' | '}' | '|' if is_record => text.push('\n'),
                // The name of a port.
                '<' if is_record => _ = characters.find(|&next| next == '>'),
                _ => text.push(character),
            }
        }
        Some(html::unescaped(&text))
    }
}
