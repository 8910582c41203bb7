//! TikZ pictures that are made of nodes with edges or children. Any other is a figure.

use super::setter::{Done, Setter, Sheet};
use super::tree::{Cursor, Form, Node, Nodes, options, spelled};
use crate::document::graph::Graph;
use crate::document::limits::Refusal;

/// Commands that make nodes or edges in ways that only TeX can follow.
const COMPUTED: [&str; 4] = ["foreach", "matrix", "graph", "chainin"];
/// Keys kept of one style.
const MAX_STYLE_KEYS: usize = 8;

#[derive(Default)]
struct Picture {
    graph: Graph,
    /// Whether something was drawn that the graph lacks.
    is_incomplete: bool,
}

/// One statement, as far as it has been read.
#[derive(Default)]
struct Path<'a> {
    /// Where the pen is. `None` is a point that is no node.
    at: Option<usize>,
    link: Option<Link<'a>>,
    /// A line that has reached its end, after which its label may still come.
    drawn: Option<(Link<'a>, Option<usize>)>,
    is_reversed: bool,
}

struct Link<'a> {
    from: Option<usize>,
    label: String,
    /// An `edge` leaves the pen where it was.
    is_edge: bool,
    source: &'a Node<'a>,
}

impl<'a> Setter<'a, '_> {
    /// Learns each `name/.style={...}` among options.
    pub fn learn_styles(&mut self, nodes: Nodes<'a>) {
        for (key, value) in options(nodes) {
            if let Some(name) = key.strip_suffix("/.style") {
                self.learn_style(name.to_owned(), Cursor(value).argument());
            }
        }
    }

    pub fn learn_style(&mut self, name: String, keys: Nodes<'a>) {
        let keys = self.keys(keys);
        self.styles.insert(name, keys);
    }

    /// The options that mark a state, whether given or set by a style.
    fn keys(&self, nodes: Nodes<'a>) -> Vec<String> {
        let with_style = |(key, _): (String, Nodes)| {
            let own = self.styles.get(&key).cloned().unwrap_or_default();
            let first = key
                .split(' ')
                .next()
                .filter(|_| !key.ends_with("text") && !key.ends_with("distance"));
            let mark = ["initial", "accepting", "double"].into_iter().find(|&it| Some(it) == first);
            own.into_iter().chain(mark.map(str::to_owned))
        };
        options(nodes).flat_map(with_style).take(MAX_STYLE_KEYS).collect()
    }

    pub fn tikz(&mut self, at: &'a Node<'a>, mut body: Cursor<'a>, sheet: &mut Sheet) -> Done {
        self.learn_styles(body.optional().unwrap_or_default());
        if body.0.iter().any(|node| node.command() == Some("Tree")) {
            return self.set(body.0, sheet);
        }
        let mut picture = Picture::default();
        self.statements(body.0, &mut picture)?;
        if picture.is_incomplete {
            sheet.pieces().figure("a drawing", at.place());
        } else {
            picture.graph.write(sheet.pieces(), at.place());
        }
        Ok(())
    }

    fn statements(&mut self, nodes: Nodes<'a>, picture: &mut Picture) -> Done {
        for statement in nodes.split(|node| node.is(';')) {
            self.path(Cursor(statement), None, picture)?;
        }
        Ok(())
    }

    /// Reads a statement, or what a `child` of `parent` holds.
    fn path(
        &mut self,
        mut rest: Cursor<'a>,
        mut parent: Option<usize>,
        picture: &mut Picture,
    ) -> Done {
        let mut path = Path::default();
        while let Some(node) = rest.0.first() {
            if let Some(given) = rest.optional() {
                path.is_reversed |= options(given).any(|(key, _)| key == "<-");
                // The library `quotes` has `edge["a"]`.
                let quoted = given.split(|node| node.is('"')).nth(1);
                if let Some((link, quoted)) = path.link.as_mut().zip(quoted) {
                    link.label = self.text(quoted)?;
                }
                continue;
            }
            if let Some(name) = rest.between('(', ')') {
                path.reach(&spelled(name), picture)?;
                continue;
            }
            match word(&mut rest).as_str() {
                "node" => {
                    let placed = self.node(node, &mut rest, &mut path, picture)?;
                    if let Some((child, parent)) = placed.and_then(|it| Some((it, parent.take()?)))
                    {
                        picture.graph.connect(parent, child, "", node.place())?;
                    }
                }
                "child" => {
                    rest.optional();
                    picture.is_incomplete |= path.at.is_none();
                    let inner = rest.argument();
                    if inner.len() > 1 {
                        self.path(Cursor(inner), path.at, picture)?;
                    }
                }
                // What follows `edge from parent` only styles or labels that line.
                "from" => return Ok(()),
                word @ ("edge" | "to" | "--" | "-|" | "|-" | "..") if path.link.is_none() => {
                    let is_edge = word == "edge";
                    // A line may go on from a corner that is no node.
                    path.link = match path
                        .drawn
                        .take_if(|(link, to)| to.is_none() && !link.is_edge && !is_edge)
                    {
                        Some((link, _)) => Some(link),
                        None => Some(Link {
                            from: path.at,
                            label: String::new(),
                            is_edge,
                            source: node,
                        }),
                    };
                }
                "controls" | "and" => _ = rest.between('(', ')'),
                "tikzset" => self.learn_styles(rest.argument()),
                "tikzstyle" => {
                    let style = spelled(rest.argument());
                    rest.eat('=');
                    self.learn_style(style, rest.optional().unwrap_or_default());
                }
                word if COMPUTED.contains(&word) => picture.is_incomplete = true,
                _ => {
                    if let Form::Environment(_, inner) = &node.form {
                        self.statements(inner, picture)?;
                    }
                }
            }
        }
        path.end_line(picture)
    }

    /// Reads a node. It labels the line that is being drawn, or else is placed and returned.
    fn node(
        &mut self,
        at: &Node,
        rest: &mut Cursor<'a>,
        path: &mut Path,
        picture: &mut Picture,
    ) -> Result<Option<usize>, Refusal> {
        let (mut keys, mut id, mut is_position) = (Vec::new(), String::new(), false);
        let content = loop {
            if let Some(given) = rest.optional() {
                keys.extend(self.keys(given));
            } else if let Some(name) = rest.between('(', ')') {
                if !std::mem::take(&mut is_position) {
                    id = spelled(name);
                }
            } else {
                match rest.next() {
                    Some(next) if next.group().is_none() => is_position |= next.is('a'),
                    next => break next.and_then(Node::group).unwrap_or_default(),
                }
            }
        };
        let label = self.text(content)?;
        if let Some(link) = path.link.as_mut().or(path.drawn.as_mut().map(|(link, _)| link)) {
            let separator = if link.label.is_empty() || label.is_empty() { "" } else { ", " };
            link.label.extend([separator, &label]);
            return Ok(None);
        }
        let index = picture.graph.add(&id, &label, at.place())?;
        let node = picture.graph.node(index);
        node.is_start = keys.iter().any(|key| key == "initial");
        node.is_final = keys.iter().any(|key| key != "initial");
        path.at = Some(index);
        Ok(path.at)
    }
}

impl Path<'_> {
    /// Goes to a point such as `a`, `a.north` or `1,2`. An edge to `()` is a loop.
    fn reach(&mut self, name: &str, picture: &mut Picture) -> Done {
        self.end_line(picture)?;
        let anchored = || picture.graph.find(name.split_once('.')?.0);
        let point =
            if name.is_empty() { self.at } else { picture.graph.find(name).or_else(anchored) };
        if self.link.as_ref().is_none_or(|link| !link.is_edge) {
            self.at = point;
        }
        self.drawn = self.link.take().map(|link| (link, point));
        Ok(())
    }

    fn end_line(&mut self, picture: &mut Picture) -> Done {
        let Some((link, to)) = self.drawn.take() else { return Ok(()) };
        match if self.is_reversed { (to, link.from) } else { (link.from, to) } {
            (Some(from), Some(to)) => {
                picture.graph.connect(from, to, &link.label, link.source.place())?
            }
            (None, Some(to)) if ["", "start"].contains(&link.label.as_str()) => {
                picture.graph.node(to).is_start = true
            }
            _ => picture.is_incomplete = true,
        }
        Ok(())
    }
}

/// Takes a command, a word or a sign such as `--`, or else any one node.
fn word(rest: &mut Cursor) -> String {
    let Some(first) = rest.next() else { return String::new() };
    let Some(letter) = first.character() else {
        return first.command().unwrap_or_default().to_owned();
    };
    let is_alike = |next: &char| match letter {
        '-' | '|' => "-|".contains(*next),
        '.' => *next == '.',
        _ => letter.is_alphabetic() && next.is_alphabetic(),
    };
    let more: Vec<char> = rest.0.iter().map_while(Node::character).take_while(is_alike).collect();
    rest.0 = &rest.0[more.len()..];
    [letter].into_iter().chain(more).collect()
}
