//! Abstract syntax trees: operators become nodes, and brackets and unit productions vanish.

use super::{Node, Tree};
use crate::grammar::{Grammar, ProductionId, Symbol};

const BRACKETS: [&str; 6] = ["(", "[", "{", ")", "]", "}"];
const SEPARATORS: [&str; 2] = [";", ","];
/// Tokens that carry a value, even in a grammar where they never stand alone.
const VALUES: [&str; 8] = ["id", "ident", "identifier", "name", "var", "num", "number", "int"];

/// An abstract syntax tree. Nodes are numbered so that children come before their parent.
///
/// A production's first operator or keyword labels its node, and its other keywords vanish. The
/// tails of an LL grammar, such as `E' -> + T E' | ε`, group to the left.
///
/// ```
/// use reference_engine::grammar::Grammar;
/// use reference_engine::language::{Parse, SyntaxTree};
///
/// let grammar = Grammar::parse("E -> E + T | T\nT -> ( E ) | a")?;
/// let input = ["(", "a", ")", "+", "a"].map(|name| grammar.symbol(name).unwrap());
/// let tree = Parse::new(&grammar, &input)?.tree()?.unwrap();
/// let syntax = SyntaxTree::new(&grammar, &tree)?;
/// assert_eq!(grammar.name(syntax.label(syntax.root())), "+");
/// assert_eq!(syntax.children(syntax.root()).len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxTree {
    nodes: Vec<(Symbol, Vec<usize>)>,
    root: usize,
}

/// A parse tree has no abstract form: a node has no operator to join its parts, or no part at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a production has no operator to make a node of")]
#[non_exhaustive]
pub struct NoOperator {
    /// The node's production, unless the tree is one leaf.
    pub production: Option<ProductionId>,
}

/// What a subtree leaves for its parent.
#[derive(Clone, Copy)]
enum Piece {
    Operand(usize),
    Operator { symbol: Symbol, from_tail: bool },
}

impl SyntaxTree {
    /// The abstract form of a parse tree.
    pub fn new(grammar: &Grammar, tree: &Tree) -> Result<Self, NoOperator> {
        let erasers = grammar.first_to_derive(|_| false);
        let mut is_tail = vec![false; tree.nodes().len()];
        for node in tree.nodes().filter(|node| node.children().len() > 1) {
            for last in node.children().rev().take(1) {
                let left = last.symbol().nonterminal();
                is_tail[last.index()] = left.is_some_and(|id| erasers[id.index()].is_some());
            }
        }
        let mut syntax = Self { nodes: Vec::new(), root: 0 };
        let mut left_over = vec![Vec::new(); tree.nodes().len()];
        for node in tree.nodes().rev().filter(|node| node.production().is_some()) {
            let mut pieces = Vec::new();
            for (position, child) in node.children().enumerate() {
                match child.production() {
                    Some(_) => pieces.append(&mut left_over[child.index()]),
                    None => pieces.extend(syntax.token(grammar, node, position)),
                }
            }
            if is_tail[node.index()] && matches!(pieces[..], [Piece::Operator { .. }, ..]) {
                for piece in &mut pieces {
                    if let Piece::Operator { from_tail, .. } = piece {
                        *from_tail = true;
                    }
                }
            } else if pieces.len() > 1 {
                let joined = syntax.join(grammar, &pieces);
                pieces = vec![Piece::Operand(
                    joined.ok_or(NoOperator { production: node.production() })?,
                )];
            }
            left_over[node.index()] = pieces;
        }
        syntax.root = match left_over[0][..] {
            [Piece::Operand(root)] => root,
            [Piece::Operator { symbol, .. }] => syntax.add(symbol, Vec::new()),
            _ => return Err(NoOperator { production: tree.root().production() }),
        };
        Ok(syntax)
    }

    /// The number of the top node.
    pub fn root(&self) -> usize {
        self.root
    }

    /// A node's operator, or a leaf's operand.
    pub fn label(&self, node: usize) -> Symbol {
        self.nodes[node].0
    }

    /// A node's operands, from left to right.
    pub fn children(&self, node: usize) -> &[usize] {
        &self.nodes[node].1
    }

    fn add(&mut self, label: Symbol, children: Vec<usize>) -> usize {
        self.nodes.push((label, children));
        self.nodes.len() - 1
    }

    /// What the leaf at this position of a node's right side is: an operand, an operator or nothing.
    fn token(&mut self, grammar: &Grammar, node: Node, position: usize) -> Option<Piece> {
        let right = grammar.right(node.production()?);
        let (symbol, name) = (right[position], grammar.name(right[position]));
        let markers = [Some(grammar.end_marker()), grammar.start_marker()];
        if BRACKETS.contains(&name) || markers.iter().flatten().any(|&id| symbol == id.into()) {
            return None;
        }
        let is_word = |name: &str| name.contains(char::is_alphanumeric);
        let next = right.get(position + 1).map(|&next| grammar.name(next));
        let is_called = position == 0 && next.is_some_and(|next| BRACKETS[..3].contains(&next));
        let is_value = VALUES.contains(&name.to_lowercase().as_str())
            || grammar.productions().any(|id| grammar.right(id) == [symbol])
            || position == 0 && next.is_some_and(|next| !is_word(next));
        let has_sign = right.iter().map(|&other| grammar.name(other)).any(|other| {
            !is_word(other) && !BRACKETS.contains(&other) && !SEPARATORS.contains(&other)
        });
        Some(match is_word(name) && is_value && (has_sign || !is_called) {
            true => Piece::Operand(self.add(symbol, Vec::new())),
            false => Piece::Operator { symbol, from_tail: false },
        })
    }

    fn join(&mut self, grammar: &Grammar, pieces: &[Piece]) -> Option<usize> {
        let (mut operands, mut operators) = (Vec::new(), Vec::new());
        for piece in pieces {
            match *piece {
                Piece::Operand(node) => operands.push(node),
                Piece::Operator { symbol, .. } => operators.push(symbol),
            }
        }
        let continues = |pair: &[Piece]| {
            matches!(pair, [Piece::Operator { from_tail: true, .. }, Piece::Operand(_)])
        };
        if let [Piece::Operand(first), rest @ ..] = pieces
            && rest.chunks(2).all(continues)
        {
            let steps = operators.iter().zip(&operands[1..]);
            return Some(steps.fold(*first, |sum, (&sign, &next)| self.add(sign, vec![sum, next])));
        }
        let proper = operators.iter().find(|&&symbol| !SEPARATORS.contains(&grammar.name(symbol)));
        match (proper, operators.first(), &operands[..]) {
            (None, _, &[only]) => Some(only),
            (Some(&operator), _, _) | (None, Some(&operator), _) => {
                Some(self.add(operator, operands))
            }
            // `E -> E op E`, where `op` derives a word such as `and`.
            (None, None, &[before, middle, after]) if self.children(middle).is_empty() => {
                Some(self.add(self.label(middle), vec![before, after]))
            }
            _ => None,
        }
    }
}
