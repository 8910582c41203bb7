//! The grammar and style of each question: its own, or else the exercise's.

use std::path::Path;

use reference_engine::grammar::{Grammar, Options};

use super::Fetch;
use crate::kinds::{Keys, Kind, Refusal, Setting, with_lexemes};
use crate::notation::printed::{self, Declared, Remark};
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
    /// Where a grammar has a second reading.
    pub(super) warnings: Vec<Refusal>,
}

#[derive(Clone)]
pub(super) struct Conventions {
    pub(super) style: Style,

    /// With a number that all questions over the same grammar share.
    pub(super) grammar: Option<(Notation, usize)>,
}

impl<'a> Grammars<'a> {
    pub(super) fn new(exercise: &'a Keys, folder: &'a Path, fetch: Fetch<'a>) -> Self {
        Self { exercise, folder, fetch, common: None, distinct: Vec::new(), warnings: Vec::new() }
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
        let declared = declared(&keys, &style)?;
        let notation =
            self.read(&keys, &declared)?.map(|grammar| Notation::new(grammar, style.clone()));
        let grammar = notation.map(|notation| (notation.clone(), self.number(notation)));
        let conventions = Conventions { style, grammar };
        if is_common {
            self.common = Some(conventions.clone());
        }
        Ok(conventions)
    }

    fn read(&mut self, keys: &Keys, declared: &Declared) -> Result<Option<Grammar>, Refusal> {
        let name = match (keys.text("grammar")?, keys.text("grammar_file")?) {
            (None, None) => return Ok(None),
            (Some(_), Some(_)) => {
                return Err(
                    keys.refuse("grammar_file", "give `grammar` or `grammar_file`, not both")
                );
            }
            (Some(text), None) => {
                let locate = |it: Remark| keys.refuse_within("grammar", it.line, it.cause);
                return self.read_printed(text, declared, locate).map(Some);
            }
            (None, Some(name)) => name,
        };
        let path = self.folder.join(name);
        let text = (self.fetch)(&path)
            .map_err(|cause| keys.refuse("grammar_file", format!("{}: {cause}", path.display())))?;
        let is_yacc = path.extension().is_some_and(|extension| {
            ["y", "yy", "ypp", "yacc"].iter().any(|yacc| extension.eq_ignore_ascii_case(yacc))
        });
        let locate = |Remark { line, cause }| Refusal {
            file: Some(path.display().to_string()),
            ..Refusal::at(line, cause)
        };
        if !is_yacc {
            return self.read_printed(&text, declared, locate).map(Some);
        }
        let grammar = Grammar::parse_yacc(&text, &declared.options).map(Some);
        grammar.map_err(|error| locate(Remark { line: error.line(), cause: error.to_string() }))
    }

    fn read_printed(
        &mut self,
        text: &str,
        declared: &Declared,
        locate: impl Fn(Remark) -> Refusal,
    ) -> Result<Grammar, Refusal> {
        let printed = printed::read(text, declared).map_err(&locate)?;
        // Questions that set their own style read the same text again.
        for warning in printed.warnings.into_iter().map(locate) {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        Ok(printed.grammar)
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

fn declared(keys: &Keys, style: &Style) -> Result<Declared, Refusal> {
    let (ebnf, terminals) = (keys.flag("ebnf")?, keys.texts("terminals")?.unwrap_or_default());
    let mut options = Options::default()
        .end_marker(&style.end_marker)
        .epsilon(&style.epsilon)
        .augment(style.augment)
        .ebnf(ebnf.unwrap_or(false))
        .terminals(&terminals);
    if let Some(start) = keys.text("start")? {
        options = options.start(start);
    }
    Ok(Declared { options, terminals, ebnf, has_end_marker: keys.has("end_marker") })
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

/// The notation with the lexemes of the question's input, where `tokens` turns these into terminals.
pub(super) fn scanned(
    notation: Notation,
    kind: &Kind,
    keys: &Keys,
    exercise: &Keys,
    style: &Style,
) -> Result<Notation, Refusal> {
    // A kind with keywords is about the patterns themselves.
    if !keys.has("tokens") || kind.keys.contains(&"keywords") {
        return Ok(notation);
    }
    let mut keys = keys.clone();
    keys.inherit(exercise, &["definitions", "union"]);
    with_lexemes(&Setting::new(&keys, style, None), &notation)
}
