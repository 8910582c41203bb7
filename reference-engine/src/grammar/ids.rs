//! Typed indices. Casts between them and `usize` live here.

use fixedbitset::FixedBitSet;

macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub(crate) fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("limits keep every count within 32 bits"))
            }

            /// The position among its kind, for use in a `Vec`.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id_type;

id_type! {
    /// A terminal of one grammar.
    TerminalId
}
id_type! {
    /// A nonterminal of one grammar.
    NonterminalId
}
id_type! {
    /// A production of one grammar. Its index is its number: 1 is the first that was written.
    ProductionId
}

/// A terminal or a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A token of the input.
    Terminal(TerminalId),
    /// A symbol that has productions.
    Nonterminal(NonterminalId),
}

impl Symbol {
    /// The terminal, if it is one.
    pub fn terminal(self) -> Option<TerminalId> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            Self::Nonterminal(_) => None,
        }
    }

    /// The nonterminal, if it is one.
    pub fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Self::Terminal(_) => None,
            Self::Nonterminal(nonterminal) => Some(nonterminal),
        }
    }
}

impl From<TerminalId> for Symbol {
    fn from(terminal: TerminalId) -> Self {
        Self::Terminal(terminal)
    }
}

impl From<NonterminalId> for Symbol {
    fn from(nonterminal: NonterminalId) -> Self {
        Self::Nonterminal(nonterminal)
    }
}

/// A set of terminals of one grammar. [`Grammar::terminal_set`](super::Grammar::terminal_set)
/// makes an empty one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TerminalSet(FixedBitSet);

impl TerminalSet {
    pub(crate) fn new(terminals: usize) -> Self {
        Self(FixedBitSet::with_capacity(terminals))
    }

    /// Adds a terminal of the same grammar, and says whether it is new.
    pub fn insert(&mut self, terminal: TerminalId) -> bool {
        !self.0.put(terminal.index())
    }

    /// Adds the members of `other`, and says whether any is new.
    pub fn insert_all(&mut self, other: &Self) -> bool {
        let grows = !other.0.is_subset(&self.0);
        if grows {
            self.0.union_with(&other.0);
        }
        grows
    }

    /// Whether the terminal is a member.
    pub fn contains(&self, terminal: TerminalId) -> bool {
        self.0.contains(terminal.index())
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    /// The members, in the grammar's order.
    pub fn iter(&self) -> impl Iterator<Item = TerminalId> + '_ {
        self.0.ones().map(TerminalId::new)
    }
}
