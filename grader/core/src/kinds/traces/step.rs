//! One step of any parser, as the key has it or as a student wrote it.

use reference_engine::grammar::{Grammar, NonterminalId, ProductionId, Symbol};

/// A state that no transition leads to.
pub const NO_STATE: usize = usize::MAX;

/// Where a parser stands.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Configuration {
    /// The index of the next token.
    pub position: usize,
    /// Top last, without markers at the bottom. Operator precedence keeps the terminals only.
    pub symbols: Vec<Symbol>,
    /// The key's numbers. Higher ones are states that the key does not have.
    pub states: Vec<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Operation {
    #[default]
    Blank,
    /// The answer has no column of actions.
    Unsaid,
    Unreadable,
    Predict,
    Match,
    /// A match, or a prediction that pushes nothing.
    Pop,
    Backtrack,
    Shift,
    Reduce,
    Goto,
    Accept,
    Error,
}

/// A production, which need not be one of the grammar's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub left: Option<NonterminalId>,
    pub right: Vec<Symbol>,
}

/// An action. A student may leave out any detail, but those that are written must be right.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Act {
    pub operation: Operation,
    pub rule: Option<Rule>,
    /// A production's number as written, until the answer's offset turns it into a rule.
    pub number: Option<usize>,
    /// The token that is read, or a symbol that stands for either side of a production.
    pub symbol: Option<Symbol>,
    /// The state that is pushed.
    pub target: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub config: Configuration,
    pub act: Act,
}

/// The columns of the key's grid.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Stack,
    Input,
    Action,
}

/// Which parts of a stack are written down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Visible {
    pub symbols: bool,
    pub states: bool,
}

impl Visible {
    pub fn same_stack(self, one: &Configuration, other: &Configuration) -> bool {
        (!self.symbols || one.symbols == other.symbols)
            && (!self.states || one.states == other.states)
    }

    pub fn same(self, one: &Configuration, other: &Configuration) -> bool {
        one.position == other.position && self.same_stack(one, other)
    }
}

impl Rule {
    pub fn of(grammar: &Grammar, production: ProductionId) -> Self {
        Self { left: Some(grammar.left(production)), right: grammar.right(production).to_vec() }
    }

    /// The first production that this may stand for.
    pub fn production(&self, grammar: &Grammar) -> Option<ProductionId> {
        let fits = |id: &ProductionId| grammar.right(*id) == self.right;
        match self.left {
            Some(left) => grammar.alternatives(left).iter().copied().find(fits),
            None => grammar.productions().find(fits),
        }
    }

    /// What an operator-precedence parser sees of it.
    pub fn skeleton(&self) -> Self {
        Self { left: None, right: terminals(&self.right) }
    }
}

impl Act {
    pub fn bare(operation: Operation) -> Self {
        Self { operation, ..Self::default() }
    }

    pub fn by(operation: Operation, rule: Rule) -> Self {
        Self { rule: Some(rule), ..Self::bare(operation) }
    }

    pub fn on(operation: Operation, symbol: impl Into<Symbol>) -> Self {
        Self { symbol: Some(symbol.into()), ..Self::bare(operation) }
    }

    /// Whether it takes a token off the input.
    pub fn reads(&self) -> bool {
        matches!(self.operation, Operation::Shift | Operation::Match | Operation::Pop)
    }

    /// Whether this written action may stand for the one that is due.
    pub fn says(&self, due: &Self) -> bool {
        self.target.is_none_or(|target| due.target == Some(target)) && self.says_but_target(due)
    }

    pub fn says_but_target(&self, due: &Self) -> bool {
        let is_same_operation = match (self.operation, due.operation) {
            (Operation::Unsaid, _) | (Operation::Pop, Operation::Match) => true,
            (Operation::Pop, Operation::Predict) => {
                self.symbol.is_some() || due.rule.as_ref().is_some_and(|rule| rule.right.is_empty())
            }
            // The mismatch that ends a parse with backtracking is a mismatch like the others.
            (Operation::Backtrack, Operation::Error) => true,
            (written, due) => written == due,
        };
        let is_same_rule = |rule: &Rule| {
            let is_same =
                |due: &Rule| rule.right == due.right && rule.left.or(due.left) == due.left;
            due.rule.as_ref().is_some_and(is_same)
        };
        let is_same_symbol = |symbol: Symbol| match &due.rule {
            Some(rule) => rule.left.map(Symbol::from) == Some(symbol) || rule.right == [symbol],
            None => due.symbol == Some(symbol),
        };
        is_same_operation
            && self.number.is_none()
            && self.rule.as_ref().is_none_or(is_same_rule)
            && self.symbol.is_none_or(is_same_symbol)
    }
}

pub fn terminals(symbols: &[Symbol]) -> Vec<Symbol> {
    symbols.iter().copied().filter(|symbol| symbol.terminal().is_some()).collect()
}
