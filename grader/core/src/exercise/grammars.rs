//! The grammar and style of each question: its own, or else the exercise's.

use std::path::Path;

use reference_engine::grammar::{Grammar, Options};

use super::Fetch;
use crate::kinds::{Keys, Refusal};
use crate::notation::{Book, Notation, Style};

/// These may stand at the top of the exercise or in a question.
#[rustfmt::skip]
pub(super) const GRAMMAR_KEYS: [&str; 10] = [
    "grammar", "grammar_file", "start", "terminals", "ebnf",
    "style", "end_marker", "epsilon", "augment", "epsilon_in_first",
];

const BOOKS: [(&str, Book); 5] = [
    ("aho", Book::Aho),
    ("sebesta", Book::Sebesta),
    ("fischer", Book::Fischer),
    ("dhamdhere", Book::Dhamdhere),
    ("appel", Book::Appel),
];

pub(super) struct Grammars<'a> {
    exercise: &'a Keys,
    folder: &'a Path,
    fetch: Fetch<'a>,
    /// For the questions that set nothing of their own.
    common: Option<Conventions>,
    /// The different grammars met so far.
    distinct: Vec<Notation>,
}

#[derive(Clone)]
pub(super) struct Conventions {
    pub(super) style: Style,

    /// With a number that all questions over the same grammar share.
    pub(super) grammar: Option<(Notation, usize)>,
}

impl<'a> Grammars<'a> {
    pub(super) fn new(exercise: &'a Keys, folder: &'a Path, fetch: Fetch<'a>) -> Self {
        Self { exercise, folder, fetch, common: None, distinct: Vec::new() }
    }

    pub(super) fn of(&mut self, question: &Keys) -> Result<Conventions, Refusal> {
        let is_common = !GRAMMAR_KEYS.iter().any(|key| question.has(key));
        if let Some(common) = self.common.as_ref().filter(|_| is_common) {
            return Ok(common.clone());
        }
        // The exercise's start symbol belongs to its grammar.
        let has_own = question.has("grammar") || question.has("grammar_file");
        let mut keys = question.clone();
        keys.inherit(self.exercise, &GRAMMAR_KEYS[if has_own { 3 } else { 0 }..]);

        let style = style(&keys)?;
        let options = options(&keys, &style)?;
        let notation =
            self.read(&keys, &options)?.map(|grammar| Notation::new(grammar, style.clone()));
        let grammar = notation.map(|notation| (notation.clone(), self.number(notation)));
        let conventions = Conventions { style, grammar };
        if is_common {
            self.common = Some(conventions.clone());
        }
        Ok(conventions)
    }

    fn read(&self, keys: &Keys, options: &Options) -> Result<Option<Grammar>, Refusal> {
        let name = match (keys.text("grammar")?, keys.text("grammar_file")?) {
            (None, None) => return Ok(None),
            (Some(_), Some(_)) => {
                return Err(
                    keys.refuse("grammar_file", "give `grammar` or `grammar_file`, not both")
                );
            }
            (Some(text), None) => {
                let grammar = Grammar::parse_with(text, options).map(Some);
                return grammar.map_err(|error| {
                    keys.refuse_within("grammar", error.line(), error.to_string())
                });
            }
            (None, Some(name)) => name,
        };
        let path = self.folder.join(name);
        let text = (self.fetch)(&path)
            .map_err(|cause| keys.refuse("grammar_file", format!("{}: {cause}", path.display())))?;
        let is_yacc = path.extension().is_some_and(|extension| {
            ["y", "yy", "ypp", "yacc"].iter().any(|yacc| extension.eq_ignore_ascii_case(yacc))
        });
        let parse = if is_yacc { Grammar::parse_yacc } else { Grammar::parse_with };
        parse(&text, options).map(Some).map_err(|error| Refusal {
            file: Some(path.display().to_string()),
            ..Refusal::at(error.line(), error.to_string())
        })
    }

    fn number(&mut self, notation: Notation) -> usize {
        let is_same = |known: &Notation| is_same(known.grammar(), notation.grammar());
        self.distinct.iter().position(is_same).unwrap_or_else(|| {
            self.distinct.push(notation);
            self.distinct.len() - 1
        })
    }
}

fn style(keys: &Keys) -> Result<Style, Refusal> {
    let mut style = Style::of(keys.choice("style", &BOOKS)?.unwrap_or_default());
    for (key, sign) in [("end_marker", &mut style.end_marker), ("epsilon", &mut style.epsilon)] {
        match keys.text(key)? {
            Some(text) if text.is_empty() || text.contains(char::is_whitespace) => {
                return Err(keys.refuse(key, format!("`{key}` must be one word or sign")));
            }
            Some(text) => *sign = text.to_owned(),
            None => {}
        }
    }
    if style.end_marker == style.epsilon {
        return Err(keys.refuse("epsilon", "`epsilon` and `end_marker` must differ"));
    }
    style.augment = keys.flag("augment")?.unwrap_or(style.augment);
    style.epsilon_in_first = keys.flag("epsilon_in_first")?.unwrap_or(style.epsilon_in_first);
    Ok(style)
}

fn options(keys: &Keys, style: &Style) -> Result<Options, Refusal> {
    let options = Options::default()
        .end_marker(&style.end_marker)
        .epsilon(&style.epsilon)
        .augment(style.augment)
        .ebnf(keys.flag("ebnf")?.unwrap_or(false))
        .terminals(keys.texts("terminals")?.unwrap_or_default());
    Ok(match keys.text("start")? {
        Some(start) => options.start(start),
        None => options,
    })
}

/// Whether every symbol and production has the same id and meaning in both.
fn is_same(one: &Grammar, other: &Grammar) -> bool {
    let sizes = |grammar: &Grammar| {
        (grammar.terminals().len(), grammar.productions().len(), grammar.start(), grammar.goal())
    };
    sizes(one) == sizes(other)
        && one.terminals().all(|terminal| {
            one.name(terminal) == other.name(terminal)
                && one.priority(terminal) == other.priority(terminal)
        })
        && one.productions().all(|production| {
            one.left(production) == other.left(production)
                && one.name(one.left(production)) == other.name(other.left(production))
                && one.right(production) == other.right(production)
                && one.production_priority(production) == other.production_priority(production)
        })
}
