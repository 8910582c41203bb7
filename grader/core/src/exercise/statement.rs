//! A question as it is put to the student, in handouts, templates and reports alike.

use std::collections::BTreeMap;

use reference_engine::grammar::{Associativity, Group, NonterminalId, Symbol};

use crate::exercise::{Exercise, Question};
use crate::kinds::letter;
use crate::notation::Notation;
use crate::results::Points;

/// The kinds that use the added start production. For the others it would only mislead.
const AUGMENTING: [&str; 6] =
    ["closure", "successor", "lr-states", "lr-table", "conflicts", "lr-trace"];
/// The kind that works on EBNF itself. The others work on the productions that it stands for.
const IN_EBNF: &str = "descent-trace";

pub struct Statement {
    /// `table (20 points)`
    pub heading: String,
    /// The instructor's prompt, if there is one, and the task.
    pub paragraphs: Vec<String>,
    pub grammar: Option<Listing>,
}

/// A grammar to show.
#[derive(PartialEq)]
pub struct Listing {
    pub numbered: Vec<(usize, String)>,
    /// What the productions do not say: the start symbol, priorities, and the rules in EBNF.
    pub other: Vec<String>,
}

impl Statement {
    /// One for each question.
    pub fn all(exercise: &Exercise) -> Vec<Self> {
        exercise.questions.iter().map(|question| Self::of(exercise, question)).collect()
    }

    pub fn of(exercise: &Exercise, question: &Question) -> Self {
        let linked = exercise.questions.iter();
        let linked = linked.filter(|other| other.grammar_number == question.grammar_number);
        let kinds: Vec<_> = linked.map(|other| other.kind.name).collect();
        let options = question.problem.options().iter().enumerate();
        let options: Vec<_> =
            options.map(|(at, text)| format!("({}) {text}", letter(at))).collect();
        let legend = question.notation.as_ref().and_then(Notation::lexeme_legend);
        let task = Some(question.task()).filter(|task| !task.is_empty());
        let paragraphs = question.prompt.iter().cloned().chain(task).chain(legend);
        Self {
            heading: format!("{} ({})", question.id, points(question.points)),
            paragraphs: paragraphs.chain(options).collect(),
            grammar: question.shown_grammar().map(|notation| Listing::of(notation, &kinds)),
        }
    }
}

impl Listing {
    /// `kinds` are those of the questions over this grammar.
    pub fn of(notation: &Notation, kinds: &[&str]) -> Self {
        let mut numbered = notation.numbered_productions();
        if !kinds.iter().any(|kind| AUGMENTING.contains(kind)) {
            numbered.retain(|production| production.0 > 0);
        }
        let grammar = notation.grammar();
        let mut other = Vec::new();
        if grammar.productions().next().is_some_and(|first| grammar.left(first) != grammar.start())
        {
            other.push(format!("The start symbol is {}.", notation.name(grammar.start())));
        }
        other.extend(priorities(notation));
        if grammar.nonterminals().any(|left| grammar.group(left).is_some()) {
            match kinds.iter().all(|&kind| kind == IN_EBNF) {
                true => numbered.clear(),
                false => other.push("In EBNF:".into()),
            }
            let written = grammar.nonterminals().filter(|&left| grammar.group(left).is_none());
            other.extend(written.map(|left| {
                let arrow = notation.style().arrow();
                format!("{} {arrow} {}", notation.name(left), in_ebnf(notation, left))
            }));
        }
        Self { numbered, other }
    }

    pub fn lines(&self) -> Vec<String> {
        [numbered_lines(&self.numbered), self.other.clone()].concat()
    }
}

/// `1 point`, `2.5 points`.
pub fn points(points: Points) -> String {
    format!("{points} point{}", if points == Points::nearest(1.0) { "" } else { "s" })
}

/// The numbers are aligned on the right.
pub fn numbered_lines(productions: &[(usize, String)]) -> Vec<String> {
    let width = productions.last().map_or(0, |last| last.0.to_string().len());
    productions.iter().map(|(number, text)| format!("{number:>width$}. {text}")).collect()
}

/// The grammar of the most questions, if several have one and the same.
pub fn shared_grammar(statements: &[Statement]) -> Option<&Listing> {
    let all = || statements.iter().filter_map(|statement| statement.grammar.as_ref());
    let uses = |one: &&Listing| all().filter(|other| other == one).count();
    all().rev().max_by_key(uses).filter(|commonest| uses(commonest) > 1)
}

/// Yacc's declarations, the loosest first.
fn priorities(notation: &Notation) -> Vec<String> {
    let grammar = notation.grammar();
    let mut levels = BTreeMap::new();
    for terminal in grammar.terminals() {
        let Some(priority) = grammar.priority(terminal) else { continue };
        let line = levels.entry(priority.level).or_insert_with(|| {
            String::from(match priority.associativity {
                Associativity::Left => "%left",
                Associativity::Right => "%right",
                Associativity::NonAssociative => "%nonassoc",
                _ => "%precedence",
            })
        });
        line.extend([" ", notation.name(terminal)]);
    }
    for production in grammar.productions() {
        let last = grammar.right(production).iter().rev().find_map(|symbol| symbol.terminal());
        let usual = last.and_then(|terminal| grammar.priority(terminal));
        if let Some(own) = grammar.production_priority(production).filter(|&own| Some(own) != usual)
        {
            let line = levels.entry(own.level).or_insert_with(|| "%precedence".into());
            *line += &format!(" (production {})", production.index());
        }
    }
    let heading = (levels.len() > 1).then(|| "Priorities, the lowest first:".to_owned());
    heading.into_iter().chain(levels.into_values()).collect()
}

/// The alternatives of a nonterminal, with brackets in place of those that stand for brackets.
fn in_ebnf(notation: &Notation, left: NonterminalId) -> String {
    let grammar = notation.grammar();
    let group = grammar.group(left);
    let word = |&symbol: &Symbol| match symbol.nonterminal().map(|it| (it, grammar.group(it))) {
        Some((inner, Some(Group::Repetition))) => format!("{{ {} }}", in_ebnf(notation, inner)),
        Some((inner, Some(Group::Option))) => format!("[ {} ]", in_ebnf(notation, inner)),
        Some((inner, Some(_))) => format!("( {} )", in_ebnf(notation, inner)),
        _ => match notation.name(symbol) {
            name @ ("{" | "}" | "[" | "]" | "|") => format!("'{name}'"),
            name => name.to_owned(),
        },
    };
    let alternatives = grammar.alternatives(left).iter().filter_map(|&production| {
        let right = match (grammar.right(production), group) {
            ([], Some(Group::Repetition | Group::Option)) => return None,
            ([], _) => return Some(notation.epsilon().to_owned()),
            ([right @ .., _], Some(Group::Repetition)) | (right, _) => right,
        };
        Some(right.iter().map(word).collect::<Vec<_>>().join(" "))
    });
    alternatives.collect::<Vec<_>>().join(" | ")
}
