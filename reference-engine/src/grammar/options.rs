//! What a grammar's text does not say for itself.

/// Settings for reading a grammar.
///
/// ```
/// use reference_engine::grammar::{Grammar, Options};
///
/// let options = Options::default().terminals(["x", "a"]).end_marker("#");
/// let grammar = Grammar::parse_with("S -> xaS | c", &options)?;
/// let names: Vec<_> = grammar.terminals().map(|terminal| grammar.name(terminal)).collect();
/// assert_eq!(names, ["x", "a", "c", "#"]);
/// # Ok::<(), reference_engine::grammar::GrammarError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) start: Option<String>,
    pub(crate) terminals: Vec<String>,
    pub(crate) end_marker: String,
    pub(crate) epsilon: Option<String>,
    pub(crate) augment: bool,
    pub(crate) ebnf: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            start: None,
            terminals: Vec::new(),
            end_marker: "$".into(),
            epsilon: None,
            augment: true,
            ebnf: false,
        }
    }
}

impl Options {
    /// The start symbol. By default it is the first left side.
    pub fn start(mut self, name: impl Into<String>) -> Self {
        self.start = Some(name.into());
        self
    }

    /// Terminals that settle how words without blanks are split.
    pub fn terminals(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.terminals = names.into_iter().map(Into::into).collect();
        self
    }

    /// The name of the end marker. By default it is `$`.
    pub fn end_marker(mut self, name: impl Into<String>) -> Self {
        self.end_marker = name.into();
        self
    }

    /// One more spelling of the empty string, beside `ε`, `λ`, `eps` and the like.
    pub fn epsilon(mut self, spelling: impl Into<String>) -> Self {
        self.epsilon = Some(spelling.into());
        self
    }

    /// With `false`, the start symbol's production is the goal and none is added. That needs a
    /// start symbol with one production that stands on no right side; any other still gets one.
    pub fn augment(mut self, augment: bool) -> Self {
        self.augment = augment;
        self
    }

    /// With `true`, `{ }` repeats, `[ ]` is optional and `( | )` is a choice. Each becomes a
    /// nonterminal that [`Grammar::group`](super::Grammar::group) tells from the written ones.
    /// Quoted brackets are terminals, and so are round ones with no `|` between them.
    ///
    /// ```
    /// use reference_engine::grammar::{Grammar, Group, Options};
    ///
    /// let grammar = Grammar::parse_with("L -> id { , id }", &Options::default().ebnf(true))?;
    /// let groups: Vec<_> = grammar.nonterminals().map(|left| grammar.group(left)).collect();
    /// assert_eq!(groups, [None, Some(Group::Repetition)]);
    /// # Ok::<(), reference_engine::grammar::GrammarError>(())
    /// ```
    pub fn ebnf(mut self, ebnf: bool) -> Self {
        self.ebnf = ebnf;
        self
    }
}
