//! `parse-tree` and `ast`.

mod brackets;
mod indented;
mod labelled;
mod nodes;

use reference_engine::grammar::{Grammar, Symbol};
use reference_engine::language::{NoOperator, SyntaxTree, Tree};

use super::sentences::{BY_PRECEDENCE, Parses, is_by_precedence, with_markers, without_markers};
use super::{Kind, Refusal, Setting, Solved};
use crate::document::{Block, Cell, Location};
use crate::form::{Form, Picture, Position, Value};
use crate::layout::fields::Fields;
use crate::lexicon::{Words, fields};
use crate::marking::{
    Cause, Earlier, Fault, Fit, Judgement, Marker, Pairing, Problem, Reading, Shown, Unread,
    Wording,
};
use crate::notation::{Notation, Notes, listed};
use crate::results::Verdict;
use labelled::{Label, LabelTree, MOST_DEPTH};
use nodes::{Fact, Mismatch, facts};

pub const PARSE_TREE: Kind = Kind {
    name: "parse-tree",
    keys: &["input", "by_precedence", "tokens"],
    aliases: &["derivation tree", "concrete syntax tree", "tree"],
    solve: |setting| solve(setting, false),
};

pub const AST: Kind = Kind {
    name: "ast",
    keys: &["input", "by_precedence", "tokens"],
    aliases: &["abstract syntax tree", "syntax tree"],
    solve: |setting| solve(setting, true),
};

static NAMES: [&Words; 1] = [&fields::TREE];
/// How many of an ambiguous input's trees, the most alike first, a faulty one is lined up with.
const MOST_ALIGNED: usize = 8;
const ABSTRACTION: &str = "Each operator is a node with its operands below it, in the order of the \
    input, and what the grammar groups first stands lowest. Brackets and nonterminals do not appear.";
const DERIVATION: &str = "The start symbol is the root, and each nonterminal has one right side of \
    its own as its children.";

struct Drawing {
    notation: Notation,
    input: Vec<Symbol>,
    is_abstract: bool,
    /// Whether only the trees that the declarations select are right.
    by_precedence: bool,
    /// The key is the first.
    trees: Vec<LabelTree>,
    /// Each as an answer is compared with it: see [`Self::plain`].
    plain_trees: Vec<LabelTree>,
}

struct Answer {
    tree: LabelTree,
    location: Location,
}

/// The facts of the answer, and of the right tree that is nearest to it.
#[derive(Default)]
struct Compared<'a> {
    given: Vec<Fact<'a>>,
    key: Vec<Fact<'a>>,
}

/// `None` if the tree is too deep to draw.
pub fn picture(notation: &Notation, tree: &Tree) -> Option<Picture> {
    Some(LabelTree::of_parse(tree)?.picture(notation, &[]))
}

/// The leftmost derivation of each parse tree in a value, with what is wrong with the tree left in.
/// The error of a form says what could not be read.
pub fn derivations_in(
    notation: &Notation,
    value: &Cell,
    notes: &mut Notes,
) -> Vec<Vec<Result<Vec<Symbol>, String>>> {
    let grammar = notation.grammar();
    let outlines = indented::forest_in_brackets(value);
    let text = notation.clean(outlines.as_ref().unwrap_or(&value.text));
    let trees = brackets::each(&text).filter_map(|it| brackets::read(notation, it, notes).ok());
    let forms = |tree: LabelTree| {
        let forms = plain(grammar, tree).leftmost_forms();
        forms.into_iter().map(|form| Ok(with_markers(grammar, &form?))).collect()
    };
    trees
        .filter(|tree| {
            tree.depth() > 1 && tree.label.symbol().is_none_or(|it| it.terminal().is_none())
        })
        .map(forms)
        .collect()
}

fn solve(setting: &Setting, is_abstract: bool) -> Solved {
    let notation = setting.notation()?;
    let input: Vec<_> = setting.input()?.into_iter().map(Symbol::from).collect();
    let parses = Parses::of_input(setting, &input)?;
    let by_precedence = is_by_precedence(setting)?;
    let trees: Vec<_> = match is_abstract {
        true => abstractions(setting, &notation, parses)?
            .iter()
            .filter_map(LabelTree::of_syntax)
            .collect(),
        false => parses.trees.iter().filter_map(LabelTree::of_parse).collect(),
    };
    if trees.is_empty() {
        return Err(
            setting.refuse("input", format!("its tree is more than {MOST_DEPTH} levels deep"))
        );
    }
    let mut drawing =
        Drawing { notation, input, is_abstract, by_precedence, trees, plain_trees: Vec::new() };
    drawing.plain_trees = drawing.trees.iter().map(|tree| drawing.plain(tree.clone())).collect();
    Ok(Box::new(drawing))
}

/// An abstract tree is about grouping, so declared priorities bind it.
fn abstractions(
    setting: &Setting,
    notation: &Notation,
    parses: Parses,
) -> Result<Vec<SyntaxTree>, Refusal> {
    let grammar = notation.grammar();
    let mut trees = parses.whole(setting, "input")?;
    if !is_by_precedence(setting)? {
        trees.retain(|tree| tree.respects_priorities(grammar));
    }
    let (found, failed): (Vec<_>, Vec<_>) =
        trees.iter().map(|tree| SyntaxTree::new(grammar, tree)).partition(Result::is_ok);
    let cause = match failed.first() {
        _ if !found.is_empty() => return Ok(found.into_iter().flatten().collect()),
        Some(&Err(NoOperator { production: Some(production), .. })) => format!(
            "`input` has no abstract syntax tree: {} has no operator to make a node of",
            notation.production(production)
        ),
        _ => "no tree of `input` follows the declared priorities".to_owned(),
    };
    Err(setting.refuse("input", cause))
}

impl Problem for Drawing {
    fn task(&self) -> String {
        let (kind, example) = match self.is_abstract {
            true => ("the abstract syntax tree", "[operator operand operand]"),
            false => ("a parse tree", "[parent child child]"),
        };
        format!(
            "Write {kind} of {}, with each inner node as {example}.{}",
            self.notation.text(&self.input),
            if self.by_precedence { BY_PRECEDENCE } else { "" }
        )
    }

    fn key(&self) -> Form {
        Form::Fields {
            fields: vec![("tree".into(), Value::Line(self.trees[0].brackets(&self.notation)))],
        }
    }

    fn pictures(&self) -> Vec<Picture> {
        vec![self.trees[0].picture(&self.notation, &[])]
    }

    fn reasons(&self) -> Vec<String> {
        let mut reasons = Vec::from_iter(self.is_abstract.then(|| ABSTRACTION.to_owned()));
        reasons.extend(facts(&self.trees[0]).iter().map(|fact| self.reason(fact)));
        if self.trees.iter().any(|tree| *tree != self.trees[0]) {
            reasons.push("The input has other trees, which are right too.".into());
        }
        reasons
    }
}

impl Marker for Drawing {
    type Answer = Answer;
    type Fault = Mismatch;
    type Working<'a> = Compared<'a>;

    fn fit(&self, block: &Block) -> Fit {
        let is_tree = |tree: LabelTree| {
            let is_ours = |root: Symbol| root.terminal().is_some() == self.is_abstract;
            !tree.children.is_empty() && self.plain(tree).label.symbol().is_some_and(is_ours)
        };
        let read = |value: &Cell| self.tree(value, &mut Vec::new(), &mut Notes::default());
        Fields::fit(block, &NAMES, |value| read(value).is_ok_and(is_tree)).min(Fit::Content)
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        let fields = Fields::find(blocks, &NAMES);
        let Some(value) = fields.only() else {
            return Err(Unread::Nothing { frame: fields.frame, advice: brackets::ADVICE.into() });
        };
        let (mut prose, mut notes) = (Vec::new(), Notes::default());
        let tree = self.tree(&value, &mut prose, &mut notes);
        let tree = self.plain(tree.map_err(|cause| Unread::refused(&value.location, cause))?);
        let used = fields.used(&value, &prose);
        Ok(vec![Reading::new(Answer { tree, location: value.location }, used, notes)])
    }

    fn judge<'a>(&'a self, answer: &'a Answer, _: &Earlier) -> Judgement<Mismatch, Compared<'a>> {
        let count = facts(&self.trees[0]).len();
        if !self.is_abstract && !self.by_precedence && self.is_parse_tree(&answer.tree) {
            return Judgement::new(count, count, Compared::default());
        }
        let given = facts(&answer.tree);
        let mut keys: Vec<_> = self.plain_trees.iter().map(facts).collect();
        keys.sort_by_cached_key(|key| nodes::distance(&given, key));
        let attempts =
            keys.into_iter().take(MOST_ALIGNED).map(|it| (nodes::compare(&given, &it), it));
        let nearest =
            attempts.min_by_key(|(all, _)| all.iter().filter(|it| it.cause.is_none()).count());
        let (mismatches, key) = nearest.unwrap_or_default();
        let fault = |mismatch: Mismatch| {
            let verdict = match mismatch.pairing {
                Pairing::Missing { .. } => Verdict::Missing,
                Pairing::Extra { .. } => Verdict::Extra,
                _ => Verdict::Wrong,
            };
            Fault { cause: mismatch.cause.map(Cause::within), ..Fault::new(verdict, mismatch) }
        };
        let faults = mismatches.into_iter().map(fault).collect();
        Judgement { faults, ..Judgement::new(count, count, Compared { given, key }) }
    }

    fn explain(&self, answer: &Answer, compared: &Compared, fault: &Fault<Mismatch>) -> Wording {
        let given = fault.detail.pairing.given().map(|at| &compared.given[at]);
        let key = fault.detail.pairing.key().map(|at| &compared.key[at]);
        let rule = if self.is_abstract { ABSTRACTION } else { DERIVATION };
        let mut hint = given.map_or(format!("A node is missing. {rule}"), |it| self.objection(it));
        if self.by_precedence && self.is_parse_tree(&answer.tree) {
            hint = "This is a parse tree of the input, but here it does not group as the declared \
                    priorities and associativities say."
                .into();
        }
        let reason =
            key.map_or("The right tree has no node in its place.".into(), |it| self.reason(it));
        Wording {
            location: Some(answer.location.clone()),
            position: Some(Position { row: 0, column: 1 }),
            given: given.map(|fact| fact.node.outline(&self.notation)),
            expected: key.map(|fact| fact.node.outline(&self.notation)),
            explanation: format!("{hint} {reason}"),
            hint,
            ..Wording::default()
        }
    }

    fn show(&self, answer: &Answer, judgement: &Judgement<Mismatch, Compared>) -> Shown {
        let mut findings = vec![None; answer.tree.preorder().len()];
        for (finding, fault) in judgement.faults.iter().enumerate() {
            findings[fault.detail.place].get_or_insert(finding);
        }
        Shown { pictures: vec![answer.tree.picture(&self.notation, &findings)], ..Shown::default() }
    }
}

impl Drawing {
    /// The lines above and below the tree go into `prose`.
    fn tree(
        &self,
        value: &Cell,
        prose: &mut Vec<String>,
        notes: &mut Notes,
    ) -> Result<LabelTree, String> {
        let outline = indented::in_brackets(value);
        let text = self.notation.clean(outline.as_ref().unwrap_or(&value.text));
        let tree = brackets::without_prose(&text);
        if let Some((above, below)) = text.split_once(tree) {
            let lines = above.split('\n').rev().skip(1).chain(below.lines().skip(1));
            prose.extend(lines.filter(|line| !line.is_empty()).map(String::from));
        }
        brackets::read(&self.notation, tree, notes)
    }

    fn plain(&self, tree: LabelTree) -> LabelTree {
        let (grammar, mut tree) = (self.notation.grammar(), plain(self.notation.grammar(), tree));
        if tree.children.is_empty() && grammar.spells_end_marker() && !self.is_abstract {
            tree.children.push(LabelTree::leaf(Label::Empty));
        }
        tree
    }

    /// This settles it however many trees the input has.
    fn is_parse_tree(&self, tree: &LabelTree) -> bool {
        let grammar = self.notation.grammar();
        tree.label == Label::Symbol(grammar.start().into())
            && tree.leaves() == self.input
            && facts(tree).iter().all(|fact| is_production(grammar, fact))
    }

    fn objection(&self, fact: &Fact) -> String {
        let (notation, grammar) = (&self.notation, self.notation.grammar());
        let (node, input) = (self.node(fact), notation.text(&self.input));
        let (label, mut labels) = (&fact.node.label, fact.children().chain([&fact.node.label]));
        if let Some(Label::Unknown(word)) = labels.find(|label| matches!(label, Label::Unknown(_)))
        {
            return format!("In {node}, `{word}` is no symbol of the grammar.");
        }
        if self.is_abstract {
            return format!("The node {node} does not fit {input}. {ABSTRACTION}");
        }
        let name = label.text(notation);
        match label.symbol().and_then(Symbol::nonterminal) {
            None => format!("{name} has children in {node}, but only a nonterminal can."),
            Some(_) if is_production(grammar, fact) => format!(
                "{node} is a production, but not the one that {input} needs here. Which part of \
                 the input must this {name} derive?"
            ),
            Some(left) => {
                let rights =
                    grammar.alternatives(left).iter().map(|&id| notation.text(grammar.right(id)));
                let rights = listed(&rights.collect::<Vec<_>>(), "or");
                format!("{node} is no production. The children of {name} can only be {rights}.")
            }
        }
    }

    /// A node as its production, or in an abstract tree with all that is below it.
    fn node(&self, fact: &Fact) -> String {
        const MOST_SHOWN: usize = 30;
        let notation = &self.notation;
        let children: Vec<_> =
            fact.children().take(MOST_SHOWN).map(|label| label.text(notation)).collect();
        let (label, arrow) = (fact.node.label.text(notation), notation.style().arrow());
        match children.join(" ") {
            _ if self.is_abstract => fact.node.outline(notation),
            children if children.is_empty() => format!("{label} {arrow} {}", notation.epsilon()),
            children => format!("{label} {arrow} {children}"),
        }
    }

    fn reason(&self, fact: &Fact) -> String {
        let (notation, node) = (&self.notation, fact.node);
        let label = node.label.text(notation);
        let operands: Vec<_> = node.children.iter().map(|child| child.outline(notation)).collect();
        match self.is_abstract {
            true if operands.is_empty() => format!("The tree is the leaf {label} alone."),
            true => format!(
                "As the grammar groups the input, {label} applies to {}.",
                listed(&operands, "and")
            ),
            false => {
                format!("{label} derives {} by {}.", notation.text(&node.leaves()), self.node(fact))
            }
        }
    }
}

/// Without what books disagree on: an added start symbol, markers, and lexemes below tokens.
fn plain(grammar: &Grammar, mut tree: LabelTree) -> LabelTree {
    if let (Label::Unknown(_), [only]) = (&tree.label, &tree.children[..])
        && only.label == Label::Symbol(grammar.start().into())
    {
        tree = tree.children.swap_remove(0);
    }
    let is_marker = |child: &LabelTree| {
        child.label.symbol().is_some_and(|it| without_markers(grammar, &[it]).is_empty())
    };
    tree.children.retain(|child| !is_marker(child));
    tree.drop_lexemes();
    tree
}

fn is_production(grammar: &Grammar, fact: &Fact) -> bool {
    let children: Option<Vec<_>> = fact.children().map(Label::symbol).collect();
    let left = fact.node.label.symbol().and_then(Symbol::nonterminal);
    left.zip(children).is_some_and(|(left, children)| {
        let mut alternatives = grammar.alternatives(left).iter();
        alternatives
            .any(|&production| without_markers(grammar, grammar.right(production)) == children)
    })
}
