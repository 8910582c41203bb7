//! Parse trees, and the derivations and phrases that they stand for.

use std::ops::Range;

use crate::grammar::{Associativity, Grammar, ProductionId, Symbol};

/// Which nonterminal each step of a derivation replaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// The first one of the form.
    Leftmost,
    /// The last one of the form.
    Rightmost,
}

/// A parse tree. It is stored flat, so no depth can overflow the stack.
///
/// ```
/// use reference_engine::grammar::Grammar;
/// use reference_engine::language::{Order, Parse};
///
/// let grammar = Grammar::parse("S -> A B\nA -> a\nB -> b")?;
/// let input = ["a", "b"].map(|name| grammar.symbol(name).unwrap());
/// let tree = Parse::new(&grammar, &input)?.tree()?.unwrap();
/// let forms: Vec<String> = (tree.derivation(Order::Rightmost).iter())
///     .map(|form| form.iter().map(|&symbol| grammar.name(symbol)).collect())
///     .collect();
/// assert_eq!(forms, ["S", "AB", "Ab", "ab"]);
/// assert_eq!(tree.handle().unwrap().span(), 0..1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    /// In preorder.
    nodes: Vec<Entry>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Entry {
    symbol: Symbol,
    production: Option<ProductionId>,
    children: Vec<usize>,
    span: Range<usize>,
}

/// A node of a [`Tree`].
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    tree: &'a Tree,
    index: usize,
}

impl Tree {
    /// Each inner node comes with its production and the number of its children.
    pub(super) fn from_preorder(preorder: &[(Symbol, Option<(ProductionId, usize)>)]) -> Self {
        let mut nodes: Vec<Entry> = Vec::with_capacity(preorder.len());
        let mut open: Vec<(usize, usize)> = Vec::new();
        let mut leaves = 0;
        for (index, &(symbol, inner)) in preorder.iter().enumerate() {
            if let Some(&(parent, _)) = open.last() {
                nodes[parent].children.push(index);
            }
            let production = inner.map(|(production, _)| production);
            nodes.push(Entry { symbol, production, children: Vec::new(), span: leaves..leaves });
            leaves += usize::from(inner.is_none());
            open.push((index, inner.map_or(0, |(_, children)| children)));
            while let Some((full, _)) = open.pop_if(|top| nodes[top.0].children.len() == top.1) {
                nodes[full].span.end = leaves;
            }
        }
        Self { nodes }
    }

    /// The node of the start symbol.
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }

    /// All nodes, each before its children, from left to right.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> + ExactSizeIterator {
        (0..self.nodes.len()).map(|index| Node { tree: self, index })
    }

    /// The leaves: the input that was parsed.
    pub fn frontier(&self) -> Vec<Symbol> {
        self.nodes().filter(|node| node.production().is_none()).map(Node::symbol).collect()
    }

    /// The inner nodes, in the order in which a derivation replaces them.
    pub fn expansions(&self, order: Order) -> Vec<Node<'_>> {
        let mut expansions = Vec::new();
        let mut pending = vec![self.root()];
        while let Some(node) = pending.pop() {
            expansions.extend(node.production().map(|_| node));
            match order {
                Order::Leftmost => pending.extend(node.children().rev()),
                Order::Rightmost => pending.extend(node.children()),
            }
        }
        expansions
    }

    /// The forms of a derivation, from the start symbol to the frontier.
    pub fn derivation(&self, order: Order) -> Vec<Vec<Symbol>> {
        let mut form = vec![self.root().symbol()];
        let mut forms = vec![form.clone()];
        for node in self.expansions(order) {
            // On the side that the derivation comes from, only leaves remain.
            let at = match order {
                Order::Leftmost => node.span().start,
                Order::Rightmost => form.len() - 1 - (self.root().span().end - node.span().end),
            };
            form.splice(at..=at, node.children().map(Node::symbol));
            forms.push(form.clone());
        }
        forms
    }

    /// The node that a bottom-up parser reduces first: the leftmost simple phrase.
    pub fn handle(&self) -> Option<Node<'_>> {
        self.nodes().find(|node| node.is_simple_phrase())
    }

    /// Whether its operators group as `%left`, `%right` and `%nonassoc` declare.
    pub fn respects_priorities(&self, grammar: &Grammar) -> bool {
        let priority = |node: Node| grammar.production_priority(node.production()?);
        // An operand clashes if it is open towards the operator above it, and binds less tightly.
        let clashes = |node: Node, side: Associativity| {
            let (operand, facing) = match side {
                Associativity::Left => node.children().next().map(|c| (c, c.children().last()))?,
                _ => node.children().last().map(|c| (c, c.children().next()))?,
            };
            facing?.symbol().nonterminal()?;
            let (outer, inner) = (priority(node)?, priority(operand)?);
            let tie_lost = inner.level == outer.level && outer.associativity != side;
            (inner.level < outer.level || tie_lost).then_some(())
        };
        let sides = [Associativity::Left, Associativity::Right];
        self.nodes().all(|node| sides.iter().all(|&side| clashes(node, side).is_none()))
    }
}

impl<'a> Node<'a> {
    /// Its label.
    pub fn symbol(self) -> Symbol {
        self.entry().symbol
    }

    /// The production that gives its children, or `None` for a symbol of the input.
    pub fn production(self) -> Option<ProductionId> {
        self.entry().production
    }

    /// Its children from left to right. An ε-production gives none.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Node<'a>> + ExactSizeIterator {
        self.entry().children.iter().map(move |&index| Node { tree: self.tree, index })
    }

    /// The positions of the input below it. For an inner node, that stretch is a phrase.
    pub fn span(self) -> Range<usize> {
        self.entry().span.clone()
    }

    /// Whether it is an inner node with only leaves for children.
    pub fn is_simple_phrase(self) -> bool {
        self.production().is_some() && self.children().all(|child| child.production().is_none())
    }

    /// Its position in [`Tree::nodes`].
    pub fn index(self) -> usize {
        self.index
    }

    fn entry(self) -> &'a Entry {
        &self.tree.nodes[self.index]
    }
}
