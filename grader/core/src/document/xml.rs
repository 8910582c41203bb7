//! XML as a tree of limited size. Names lose their prefixes, and no entity of a DTD is expanded.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::limits::{MAX_MARKUP_DEPTH, MAX_XML_NODES, Refusal, title};

#[derive(Default)]
pub struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
    pub nodes: Vec<Node>,
    /// The byte at which its start tag ends.
    pub offset: usize,
}

pub enum Node {
    Element(Element),
    Text(String),
}

pub fn damaged(error: impl std::fmt::Display) -> Refusal {
    let error = title(&error.to_string());
    Refusal(format!("This file is damaged, and could not be opened ({error}). Save it again."))
}

/// The root element.
pub fn parse(xml: &str) -> Result<Element, Refusal> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let (mut open, mut count) = (Vec::<Element>::new(), 0);
    loop {
        let node = match reader.read_event().map_err(damaged)? {
            Event::Start(_) if open.len() == MAX_MARKUP_DEPTH => {
                return Err(Refusal::past(MAX_MARKUP_DEPTH, "levels of nesting"));
            }
            Event::Start(start) => {
                let element = Element::of(&start, reader.buffer_position() as usize);
                count += element.attributes.len();
                open.push(element);
                continue;
            }
            Event::End(_) => match open.pop() {
                Some(root) if open.is_empty() => return Ok(root),
                element => Node::Element(element.unwrap_or_default()),
            },
            Event::Text(text) => Node::Text(text.xml10_content().into_owned()),
            Event::CData(text) => Node::Text(text.xml10_content().into_owned()),
            Event::GeneralRef(entity) => {
                let written = format!("&{};", entity.xml10_content());
                Node::Text(quick_xml::escape::unescape(&written).map_err(damaged)?.into_owned())
            }
            Event::Eof => return Err(damaged("its XML ends too early")),
            _ => continue,
        };
        count += 1;
        if count > MAX_XML_NODES {
            return Err(Refusal::past(MAX_XML_NODES, "pieces of XML"));
        }
        open.last_mut().into_iter().zip([node]).for_each(|(parent, node)| parent.nodes.push(node));
    }
}

fn local(name: &str) -> String {
    name.rsplit(':').next().unwrap_or(name).to_owned()
}

impl Element {
    fn of(start: &BytesStart, offset: usize) -> Self {
        /// More than any element of a known format has, apart from namespaces on a root.
        const MAX_ATTRIBUTES: usize = 64;
        let mut all = start.attributes();
        let attributes = all.with_checks(false).take(MAX_ATTRIBUTES).flatten().filter_map(|it| {
            Some((local(it.key.0), it.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned()))
        });
        Self {
            name: local(start.name().0),
            attributes: attributes.collect(),
            nodes: Vec::new(),
            offset,
        }
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    #[cfg(feature = "word")]
    pub fn number(&self, attribute: &str) -> Option<usize> {
        self.attribute(attribute)?.parse().ok()
    }

    pub fn children(&self) -> impl Iterator<Item = &Self> {
        self.nodes.iter().filter_map(|node| match node {
            Node::Element(element) => Some(element),
            Node::Text(_) => None,
        })
    }

    pub fn all<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a Self> {
        self.children().filter(move |child| child.name == name)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.all(name).next()
    }

    /// The element at the end of a path such as `pPr/numPr`.
    #[cfg(feature = "word")]
    pub fn at(&self, path: &str) -> Option<&Self> {
        path.split('/').try_fold(self, Self::child)
    }

    /// The outermost elements inside it that have one of the names.
    pub fn find<'a>(&'a self, names: &[&str]) -> Vec<&'a Self> {
        let inside = |child: &'a Self| match names.contains(&child.name.as_str()) {
            true => vec![child],
            false => child.find(names),
        };
        self.children().flat_map(inside).collect()
    }

    /// The text that stands right in it.
    pub fn text(&self) -> String {
        let texts = self.nodes.iter().filter_map(|node| match node {
            Node::Text(text) => Some(text.as_str()),
            Node::Element(_) => None,
        });
        texts.collect()
    }
}
