//! Reads a tree from text: `[E [T id] + id]`, the same in round brackets, or `E(T(id) + id)`.

use reference_engine::grammar::Symbol;

use super::labelled::{Label, LabelTree, MOST_DEPTH};
use crate::notation::{Notation, Notes, excerpt};

pub const ADVICE: &str = "This is not a tree. Write each node as its label and its children in \
    square brackets, as in [A b [C d]].";
const MOST_NODES: usize = 10_000;

/// `text` is cleaned, and [`without_prose`]. The error is a cause for the student.
pub fn read(notation: &Notation, text: &str, notes: &mut Notes) -> Result<LabelTree, String> {
    let first = text.chars().find(|next| "[(".contains(*next));
    let (opening, closing) = if first == Some('(') { ('(', ')') } else { ('[', ']') };
    let labels_lead = !text.starts_with(opening);
    let mut reader =
        Reader { notation, notes, open: vec![Open::default()], nodes: 0, opening, labels_lead };
    let mut rest = text;
    while let Some(next) = rest.chars().next() {
        let mut length = next.len_utf8();
        let is_glued = !text[..text.len() - rest.len()].ends_with(char::is_whitespace);
        let top = reader.open.len() - 1;
        if next == opening && reader.opens_node(&rest[1..], is_glued) {
            reader.open_node()?;
        } else if next == closing && reader.open[top].own_brackets == 0 {
            reader.close_node();
        } else if !next.is_whitespace() {
            let own = &mut reader.open[top].own_brackets;
            *own = *own + usize::from(next == opening) - usize::from(next == closing);
            length = word_length(notation, rest, [opening, closing]);
            reader.add_word(&rest[..length])?;
        }
        rest = &rest[length..];
    }
    reader.finish()
}

/// A node whose closing bracket is still to come.
#[derive(Default)]
struct Open {
    /// Its label, then its children.
    parts: Vec<LabelTree>,
    /// Opening brackets among them that are the grammar's terminals, and are not yet closed.
    own_brackets: usize,
}

struct Reader<'a> {
    notation: &'a Notation,
    notes: &'a mut Notes,
    /// The outermost holds the root.
    open: Vec<Open>,
    nodes: usize,
    opening: char,
    /// Whether a label stands before its bracket, and not inside it.
    labels_lead: bool,
}

impl Reader<'_> {
    /// Where the bracket is also a terminal, it opens a node only if a label goes with it.
    fn opens_node(&self, after: &str, is_glued: bool) -> bool {
        if !self.notation.owns(&self.opening.to_string()) {
            return true;
        }
        let top = &self.open[self.open.len() - 1];
        if self.labels_lead {
            let last = top.parts.last().filter(|last| last.children.is_empty());
            let is_label = |last: &LabelTree| match last.label {
                Label::Symbol(Symbol::Nonterminal(_)) => {
                    top.parts.len() > 1 || self.open.len() == 1
                }
                _ => is_glued && (top.parts.len() > 1 || self.open.len() == 1),
            };
            return last.is_some_and(is_label);
        }
        let word =
            &after.trim_start()[..word_length(self.notation, after.trim_start(), ['[', '('])];
        let names_nonterminal =
            self.notation.read_nonterminal(word, &mut Notes::default()).is_some();
        let touches_word =
            after.starts_with(|next: char| !next.is_whitespace() && !"[]()".contains(next));
        self.open.len() == 1 || names_nonterminal || touches_word
    }

    fn open_node(&mut self) -> Result<(), String> {
        if self.open.len() > MOST_DEPTH + 1 {
            return Err(format!("The tree is nested more than {MOST_DEPTH} deep, the limit."));
        }
        let label =
            self.open.last_mut().filter(|_| self.labels_lead).and_then(|top| top.parts.pop());
        self.open.push(Open { parts: label.into_iter().collect(), own_brackets: 0 });
        Ok(())
    }

    fn close_node(&mut self) {
        let is_inner = self.open.len() > 1;
        let Some(Open { mut parts, .. }) = self.open.pop_if(|_| is_inner) else {
            return self.notes.note("Ignored a closing bracket that closes nothing.");
        };
        let node = match parts.first() {
            // `[A]` is `[A ε]`.
            Some(LabelTree { label: label @ Label::Symbol(Symbol::Nonterminal(_)), children })
                if children.is_empty() && parts.len() == 1 =>
            {
                LabelTree { label: label.clone(), children: vec![LabelTree::leaf(Label::Empty)] }
            }
            Some(first) if first.children.is_empty() => {
                LabelTree { children: parts.split_off(1), ..parts.swap_remove(0) }
            }
            Some(_) if parts.len() == 1 => parts.swap_remove(0),
            Some(_) => LabelTree { label: Label::Unknown("?".to_owned()), children: parts },
            None => LabelTree::leaf(Label::Empty),
        };
        // Labels that lead can hang one subtree under another without any nesting in the text.
        let fits = node.depth() <= MOST_DEPTH + 1;
        self.nodes += if fits { 1 } else { MOST_NODES };
        let top = self.open.len() - 1;
        self.open[top].parts.extend(fits.then_some(node));
    }

    fn add_word(&mut self, word: &str) -> Result<(), String> {
        let notation = self.notation;
        // The `qtree` package of LaTeX puts a dot before each label.
        let word = word.strip_prefix('.').filter(|_| !notation.owns(word)).unwrap_or(word);
        let labels = match notation.read_symbols(word, self.notes) {
            Ok(_) if notation.is_epsilon(word, self.notes) => vec![Label::Empty],
            Ok(symbols) => symbols.into_iter().map(Label::Symbol).collect(),
            Err(_) => vec![Label::Unknown(excerpt(word.trim_end_matches(',')))],
        };
        self.nodes += labels.len().max(1);
        if self.nodes > MOST_NODES {
            return Err(too_large());
        }
        let top = self.open.len() - 1;
        self.open[top].parts.extend(labels.into_iter().map(LabelTree::leaf));
        Ok(())
    }

    fn finish(mut self) -> Result<LabelTree, String> {
        if self.open.len() > 1 {
            self.notes.note("Closed the brackets that were still open at the end of the tree.");
        }
        while self.open.len() > 1 {
            self.close_node();
        }
        if self.nodes > MOST_NODES {
            return Err(too_large());
        }
        let mut parts = self.open.swap_remove(0).parts;
        let rest = parts.split_off(parts.len().min(1));
        let is_root = |root: &LabelTree| {
            !root.children.is_empty() || root.label.symbol().is_some() && rest.is_empty()
        };
        let mut root = parts.pop().filter(is_root).ok_or(ADVICE)?;
        if !rest.is_empty() {
            self.notes
                .doubt("The root's bracket closes early; what follows it was put below the root.");
            root.children.extend(rest);
        }
        Ok(root)
    }
}

/// From the first bracket, or the label before it, to the last bracket.
pub fn without_prose(text: &str) -> &str {
    let (Some(first), Some(last)) = (text.find(['[', '(']), text.rfind([']', ')'])) else {
        return text;
    };
    let line = text[..first].rfind('\n').map_or(0, |at| at + 1);
    let head = text[line..first].trim();
    let is_label =
        (!head.contains(' ') || head.starts_with('<')) && !head.ends_with(':') && head != "\\Tree";
    let end = text[last..].find('\n').map_or(text.len(), |at| last + at);
    let tail = if text[last + 1..end].trim() == "." { last + 1 } else { end };
    text.get(if is_label { line } else { first }..tail).map_or(text, str::trim)
}

/// The trees of a text that holds several. Each ends where its brackets are all closed.
pub fn each(text: &str) -> impl Iterator<Item = &str> {
    let (opening, closing) = if text.contains('[') { ('[', ']') } else { ('(', ')') };
    let mut depth = 0_usize;
    let ends_tree = move |next: char| {
        let was_open = depth > 0;
        depth = (depth + usize::from(next == opening)).saturating_sub(usize::from(next == closing));
        was_open && depth == 0
    };
    text.split_inclusive(ends_tree).map(without_prose)
}

fn too_large() -> String {
    format!("The tree has more than {MOST_NODES} nodes or {MOST_DEPTH} levels, the limit.")
}

/// The length of the label that opens the text: a quoted symbol, an `<angle name>`, a bracket, or
/// whatever stands before the next blank or bracket.
fn word_length(notation: &Notation, text: &str, brackets: [char; 2]) -> usize {
    const LONGEST_NAME: usize = 80;
    let enclosed = |(opening, closing): (char, char)| {
        let mut inner = text.strip_prefix(opening)?.char_indices().take(LONGEST_NAME);
        let length = inner.find(|&(_, next)| next == closing)?.0 + 2;
        notation.read_symbol(&text[..length], &mut Notes::default()).map(|_| length)
    };
    let plain = || text.find(|next: char| next.is_whitespace() || brackets.contains(&next));
    match [('\'', '\''), ('"', '"'), ('<', '>')].into_iter().find_map(enclosed).or_else(plain) {
        Some(0) => 1,
        length => length.unwrap_or(text.len()),
    }
}
