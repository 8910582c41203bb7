//! Precedence functions: two numbers per terminal in place of the matrix.

use super::matrix::{Matrix, Relation};
use crate::grammar::{Grammar, Symbol, TerminalId};

/// The least f and g, from 0, such that f(a) compares to g(b) as a stands to b in a matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Functions {
    f: Vec<usize>,
    g: Vec<usize>,
}

impl Functions {
    /// The functions of an operator precedence matrix, or `None` if its relations form a cycle.
    ///
    /// ```
    /// use reference_engine::precedence::{Functions, Matrix};
    /// use reference_engine::{grammar::Grammar, sets::Sets};
    ///
    /// let grammar = Grammar::parse("E -> E + a | a")?;
    /// let matrix = Matrix::operator(&grammar, &Sets::new(&grammar));
    /// let functions = Functions::new(&grammar, &matrix).unwrap();
    /// assert_eq!(functions.f(grammar.end_marker()), 0);
    /// # Ok::<(), reference_engine::grammar::GrammarError>(())
    /// ```
    pub fn new(grammar: &Grammar, matrix: &Matrix) -> Option<Self> {
        let count = grammar.terminals().len();
        let (mut f, mut g) = (vec![0; count], vec![0; count]);
        // Floyd's iteration: raise values until all relations hold. Each round lengthens the
        // paths that are accounted for, and without a cycle none is longer than 2 × count.
        for _ in 0..=2 * count {
            let before = (f.clone(), g.clone());
            for &(top, next, relation) in matrix.entries.keys() {
                let (Symbol::Terminal(top), Symbol::Terminal(next)) = (top, next) else { continue };
                let (f, g) = (&mut f[top.index()], &mut g[next.index()]);
                match relation {
                    Relation::Less => *g = usize::max(*g, *f + 1),
                    Relation::Greater => *f = usize::max(*f, *g + 1),
                    Relation::Equal => (*f, *g) = (usize::max(*f, *g), usize::max(*f, *g)),
                }
            }
            if before.0 == f && before.1 == g {
                return Some(Self { f, g });
            }
        }
        None
    }

    /// The value of a terminal on top of the stack.
    pub fn f(&self, terminal: TerminalId) -> usize {
        self.f[terminal.index()]
    }

    /// The value of a terminal that comes next in the input.
    pub fn g(&self, terminal: TerminalId) -> usize {
        self.g[terminal.index()]
    }
}
