//! How `%left`, `%right` and their kin group the sentences of an ambiguous grammar.

use std::collections::BTreeSet;
use std::ops::Range;

use super::compare::{Parser, translate};
use super::decide::names;
use super::samples::Samples;
use super::stratify::stratify;
use super::{Comparison, Language, Node, Parse, Tree};
use crate::LimitExceeded;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::lr::{Action, Method, StateId, Table};

/// Moves of the parser on one input, with the stacks that it copies where it has a choice.
const MOST_STEPS: usize = 200_000;
/// Of one sentence in another grammar. If that is ambiguous, a wrong tree shows among the first.
const MOST_TREES: usize = 4;

/// A grammar with declared priorities, and the trees that they select.
///
/// ```
/// use reference_engine::{grammar::Grammar, language::Grouping};
///
/// let grammar = Grammar::parse("%left +\n%left *\nE -> E + E | E * E | a")?;
/// let grouping = Grouping::new(&grammar)?;
/// let input = ["a", "+", "a", "*", "a"].map(|name| grammar.symbol(name).unwrap());
/// let trees = grouping.trees(&input, 2)?;
/// assert_eq!((trees.len(), trees[0].root().production()), (1, grammar.production(1)));
///
/// let flat = grouping.misgrouping(&Grammar::parse("E -> E + a | E * a | a")?)?.unwrap();
/// assert_eq!(flat.sentence[flat.phrase], ["a", "*", "a"]);
/// assert!(grouping.misgrouping(&grouping.stratified().unwrap())?.is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grouping {
    grammar: Grammar,
    table: Table,
}

/// A sentence that another grammar groups against the declarations.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Misgrouping {
    /// The names of its terminals, without markers.
    pub sentence: Vec<String>,
    /// Tokens of `sentence` that belong together, and have no node of their own in `tree`.
    pub phrase: Range<usize>,
    /// Its tree in the other grammar.
    pub tree: Tree,
}

/// A symbol of the input, or a production with the number of its children.
type Built = (Symbol, Option<(ProductionId, usize)>);

/// One run of the LR parser.
#[derive(Clone)]
struct Run {
    states: Vec<StateId>,
    read: usize,
    postorder: Vec<Built>,
}

impl Grouping {
    /// Fails if the grammar's LR(1) automaton is too large.
    pub fn new(grammar: &Grammar) -> Result<Self, LimitExceeded> {
        Ok(Self { grammar: grammar.clone(), table: Table::new(grammar, Method::Lr1)? })
    }

    /// The trees of a sentence that yacc's reading of the declarations allows, or `most` of them.
    /// There are several where the declarations leave a choice open, and none for an input that
    /// `%nonassoc` forbids or that is no sentence. The input is as for [`Parse`], but holds only
    /// terminals. Fails if there are too many choices to try.
    pub fn trees(&self, input: &[Symbol], most: usize) -> Result<Vec<Tree>, LimitExceeded> {
        let grammar = &self.grammar;
        let Some(tokens) = input.iter().map(|s| s.terminal()).collect::<Option<Vec<_>>>() else {
            return Ok(Vec::new());
        };
        let start = self.table.automaton().start();
        let mut runs = vec![Run { states: vec![start], read: 0, postorder: Vec::new() }];
        let (mut trees, mut steps) = (Vec::new(), 0);
        while trees.len() < most
            && let Some(run) = runs.pop()
        {
            let token = tokens.get(run.read).copied().unwrap_or(grammar.end_marker());
            let actions = self.table.actions(run.states[run.states.len() - 1], token);
            steps += 1 + actions.len().saturating_sub(1) * run.postorder.len();
            if steps > MOST_STEPS {
                return Err(LimitExceeded::new(MOST_STEPS, "steps to select a tree"));
            }
            for (mut run, action) in std::iter::repeat_n(run, actions.len()).zip(actions) {
                match action {
                    Action::Shift(next) if run.read < tokens.len() => {
                        run.postorder.push((token.into(), None));
                        run.states.push(next);
                        run.read += 1;
                        runs.push(run);
                    }
                    Action::Shift(_) => {}
                    Action::Reduce(production) => runs.extend(self.reduce(run, production)),
                    Action::Accept => trees.extend(self.accept(run, &tokens)),
                }
            }
        }
        trees.truncate(most);
        Ok(trees)
    }

    /// A short sentence that `other` groups otherwise, or `None` if it groups all that were tried
    /// as declared. Those put each production right under each other one. Sentences that `other`
    /// lacks are passed over, and tails such as `X -> + T X | ε` group to the left.
    pub fn misgrouping(&self, other: &Grammar) -> Result<Option<Misgrouping>, LimitExceeded> {
        let (own, mut parser) = (&self.grammar, Parser::default());
        for sentence in Samples::new(own).sentences {
            let input: Vec<_> = sentence.iter().copied().map(Symbol::from).collect();
            let Ok([selected]) = <[Tree; 1]>::try_from(self.trees(&input, 2)?) else { continue };
            let (opening, closing) = (opening(own), usize::from(own.spells_end_marker()));
            let bare = &sentence[opening..sentence.len() - closing];
            let Some(parse) = parse_with_markers(bare, own, other, &mut parser)? else { continue };
            for tree in parse.trees(MOST_TREES)? {
                if let Some(phrase) = self.broken_phrase(&selected, other, &tree) {
                    return Ok(Some(Misgrouping { sentence: names(own, bare), phrase, tree }));
                }
            }
        }
        Ok(None)
    }

    /// A grammar with a nonterminal for each priority, which needs no declarations. `None` where the
    /// textbook's method does not keep both the language and the grouping, as with `%nonassoc`.
    pub fn stratified(&self) -> Option<Grammar> {
        let layered = stratify(&self.grammar)?;
        let comparison = Language::new(&self.grammar).compare(&layered).ok()?;
        let is_declared = |sentence: &Vec<TerminalId>| {
            let input: Vec<_> = sentence.iter().copied().map(Symbol::from).collect();
            self.trees(&input, 2).is_ok_and(|trees| trees.len() == 1)
        };
        let is_right = matches!(comparison, Comparison::Agree { .. })
            && Samples::new(&self.grammar).sentences.iter().all(is_declared)
            && self.misgrouping(&layered).ok()?.is_none();
        is_right.then_some(layered)
    }

    fn reduce(&self, mut run: Run, production: ProductionId) -> Option<Run> {
        let (left, length) = (self.grammar.left(production), self.grammar.right(production).len());
        run.states.truncate(run.states.len() - length);
        run.states.push(self.table.goto(*run.states.last()?, left)?);
        run.postorder.push((left.into(), Some((production, length))));
        Some(run)
    }

    /// The parser neither shifts the end marker nor reduces by the goal, so the tree lacks both.
    fn accept(&self, mut run: Run, tokens: &[TerminalId]) -> Option<Tree> {
        let grammar = &self.grammar;
        if grammar.spells_end_marker() {
            run.postorder.push((grammar.end_marker().into(), None));
            run.read += 1;
        }
        if !grammar.is_augmented() {
            let goal = (grammar.goal(), grammar.right(grammar.goal()).len());
            run.postorder.push((grammar.start().into(), Some(goal)));
        }
        (run.read == tokens.len()).then(|| from_postorder(&run.postorder))
    }

    /// The first phrase of an operator with a priority that `tree` has no node for.
    fn broken_phrase(&self, selected: &Tree, other: &Grammar, tree: &Tree) -> Option<Range<usize>> {
        let length = selected.root().span().len() - usize::from(self.grammar.spells_end_marker());
        let length = length - opening(&self.grammar);
        let bare = |span: Range<usize>, grammar| {
            [span.start, span.end].map(|at| at.saturating_sub(opening(grammar)).min(length))
        };
        let spans: BTreeSet<_> =
            phrases(other, tree).into_iter().map(|span| bare(span, other)).collect();
        let has_priority = |production| self.grammar.production_priority(production).is_some();
        let operators = selected.nodes().filter(|node| node.production().is_some_and(has_priority));
        let mut phrases = operators.map(|node| bare(node.span(), &self.grammar));
        phrases.find(|phrase| !spans.contains(phrase)).map(|[start, end]| start..end)
    }
}

/// How many markers stand before a sentence.
fn opening(grammar: &Grammar) -> usize {
    usize::from(grammar.start_marker().is_some())
}

fn parse_with_markers(
    sentence: &[TerminalId],
    from: &Grammar,
    to: &Grammar,
    parser: &mut Parser,
) -> Result<Option<Parse>, LimitExceeded> {
    let Some(mut input) = translate(sentence, from, to) else { return Ok(None) };
    input.splice(0..0, to.start_marker().map(Symbol::from));
    input.extend(to.spells_end_marker().then(|| Symbol::from(to.end_marker())));
    parser.parse(to, &input).map(Some)
}

/// The stretches of the input that belong together: those of the nodes, and those that come before
/// each tail of an LL grammar, from where its chain of tails began.
fn phrases(grammar: &Grammar, tree: &Tree) -> Vec<Range<usize>> {
    let erasers = grammar.first_to_derive(|_| false);
    let is_nullable = |node: &Node| {
        node.symbol().nonterminal().is_some_and(|left| erasers[left.index()].is_some())
    };
    let mut chain_starts = vec![None; tree.nodes().len()];
    let mut phrases = Vec::new();
    for node in tree.nodes() {
        phrases.push(node.span());
        if let Some(tail) = node.children().skip(1).next_back().filter(is_nullable) {
            let inherited = chain_starts[node.index()].filter(|_| tail.symbol() == node.symbol());
            let start = inherited.unwrap_or(node.span().start);
            chain_starts[tail.index()] = Some(start);
            phrases.push(start..tail.span().start);
        }
    }
    phrases
}

fn from_postorder(postorder: &[Built]) -> Tree {
    let (mut roots, mut children) = (Vec::new(), Vec::new());
    for (node, &(_, inner)) in postorder.iter().enumerate() {
        children.push(roots.split_off(roots.len() - inner.map_or(0, |(_, count)| count)));
        roots.push(node);
    }
    let mut preorder = Vec::new();
    while let Some(node) = roots.pop() {
        preorder.push(postorder[node]);
        roots.extend(children[node].iter().rev());
    }
    Tree::from_preorder(&preorder)
}
