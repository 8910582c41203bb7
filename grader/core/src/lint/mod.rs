//! An exercise as it was read, and what its author may not have meant.

pub mod leaks;

use std::collections::BTreeSet;

use reference_engine::grammar::Symbol;

use crate::document;
use crate::exercise::{Exercise, Question};
use crate::kinds::classes::Class;
use crate::marking::{Answered, Earlier};
use crate::notation::{Notation, listed};
use crate::render::text::{counted, printable};
use crate::render::toml;

/// The classes that are worth a line, each LR class after those that it includes.
const CLASSES: [&str; 9] = [
    "ll1",
    "lr0",
    "slr",
    "lalr",
    "lr1",
    "operator-precedence",
    "simple-precedence",
    "weak-precedence",
    "left-recursive",
];
/// Larger grammars are not classified, for canonical LR(1) may take long.
const MOST_CLASSIFIED_PRODUCTIONS: usize = 400;

pub fn render(exercise: &Exercise) -> String {
    let total = format!(
        "{}, {} points",
        counted(exercise.questions.len(), "question"),
        exercise.max_score()
    );
    let mut lines = vec![format!("{}: {total}", exercise.title)];
    let mut warnings: Vec<_> = exercise.warnings.iter().map(ToString::to_string).collect();

    let mut seen = BTreeSet::new();
    for question in exercise.questions.iter().filter(|it| seen.insert(it.grammar_number)) {
        let Some(notation) = &question.notation else { continue };
        let users =
            exercise.questions.iter().filter(|it| it.grammar_number == question.grammar_number);
        let users: Vec<_> = users.map(|user| user.id.as_str()).collect();
        let whose = if question.grammar_from.is_some() { "Model grammar" } else { "Grammar" };
        lines.extend([String::new(), format!("{whose} of {}", listed(&users, "and"))]);
        lines.extend(outline(notation).into_iter().map(|line| format!("  {line}")));
        let oddities = oddities(notation).into_iter();
        warnings.extend(
            oddities.map(|oddity| format!("in the grammar of `{}`, {oddity}", question.id)),
        );
    }

    lines.extend([String::new(), "Questions".into()]);
    for question in &exercise.questions {
        let size = match key_size(question) {
            _ if question.problem.collector().is_some() => "not marked by parsegrade".into(),
            Ok(facts) => format!("{} in the key", counted(facts, "fact")),
            Err(cause) => {
                warnings.push(format!("question `{}`: its own key {cause}", question.id));
                "see the warning".into()
            }
        };
        let Question { id, kind, points, .. } = question;
        lines.push(format!("  {id}: {}, {points} points, {size}", kind.name));
        lines.push(format!("    {}", question.task()));
    }
    warnings.extend(leaks::warnings(exercise));
    lines.push(String::new());
    lines.extend(warnings.iter().map(|warning| format!("warning: {warning}")));
    lines.extend(warnings.is_empty().then(|| "Nothing is wrong with it.".to_owned()));
    lines.iter().map(|line| printable(line) + "\n").collect()
}

fn outline(notation: &Notation) -> Vec<String> {
    let grammar = notation.grammar();
    let productions = notation.numbered_productions().into_iter();
    let mut lines: Vec<_> =
        productions.map(|(number, text)| format!("{number:>3}  {text}")).collect();
    let terminals: Vec<_> = grammar.terminals().filter(|&it| it != grammar.end_marker()).collect();
    let nonterminals: Vec<_> = grammar.nonterminals().collect();
    lines.push(format!("Terminals:     {}", notation.joined(&terminals)));
    lines.push(format!("Nonterminals:  {}", notation.joined(&nonterminals)));
    lines.push(format!("Start symbol:  {}", notation.name(grammar.start())));
    lines.push(format!("End marker:    {}", notation.name(grammar.end_marker())));
    if grammar.productions().len() <= MOST_CLASSIFIED_PRODUCTIONS {
        let classes = Class::NAMED.iter().filter(|class| CLASSES.contains(&class.0));
        let tested =
            classes.filter_map(|(name, class)| Some((*name, class.test(notation).ok()?.holds)));
        let (within, outside): (Vec<_>, Vec<_>) = tested.partition(|class| class.1);
        for (heading, classes) in [("It is:       ", within), ("It is not:   ", outside)] {
            let names: Vec<_> = classes.iter().map(|class| class.0).collect();
            lines.extend((!names.is_empty()).then(|| format!("{heading}  {}", names.join(", "))));
        }
    }
    lines
}

fn oddities(notation: &Notation) -> Vec<String> {
    let grammar = notation.grammar();
    let (reachable, productive) = (grammar.reachable(), grammar.productive());
    let mut oddities = Vec::new();
    for nonterminal in grammar.nonterminals() {
        let name = notation.name(nonterminal);
        if !reachable[nonterminal.index()] {
            oddities.push(format!("{name} is unreachable from the start symbol"));
        }
        if !productive[nonterminal.index()] {
            oddities.push(format!("{name} is unproductive: it derives no string of terminals"));
        }
    }
    for production in grammar.productions() {
        let first = notation.first_alike(production);
        if first != production {
            oddities.push(format!("{} is written twice", notation.production(first)));
        } else if grammar.right(production) == [grammar.left(production).into()] {
            oddities.push(format!("{} derives only itself", notation.production(production)));
        }
    }
    // A nonterminal whose rule was forgotten becomes a terminal.
    let is_like_nonterminal = |symbol: &Symbol| {
        let name = notation.name(*symbol).trim_end_matches('\'');
        name.len() == 1 && name.chars().all(|letter| letter.is_ascii_uppercase())
    };
    for terminal in grammar.terminals().map(Symbol::from).filter(is_like_nonterminal) {
        oddities
            .push(format!("{} has no production, and so is a terminal", notation.name(terminal)));
    }
    oddities
}

/// Hands the key in as a student would, to count its facts and see that it earns full marks.
fn key_size(question: &Question) -> Result<usize, String> {
    let text = toml::section(&question.id, &question.problem.key());
    let decoded = document::decode("key.toml", text.as_bytes());
    if let Some(trouble) = decoded.troubles.first() {
        return Err(format!("could not be handed in. {}", trouble.cause));
    }
    let blocks: Vec<_> = decoded.blocks.iter().collect();
    let marked = question.problem.mark(&blocks, &Earlier::none(question.rubric));
    match marked.mistakes.first() {
        Some(mistake) => Err(format!("would not earn full marks. {}", mistake.explanation)),
        None if marked.answered != Answered::Yes => Err("would be taken for a blank".into()),
        None => Ok(marked.facts),
    }
}
