//! `handles`: the phrases, simple phrases and handle of a sentential form.

use reference_engine::grammar::{ProductionId, Symbol};
use reference_engine::language::Tree;

use super::forms::check_size;
use super::phrases::{Phrase, is_rightmost, parts, required};
use crate::document::{Block, Cell};
use crate::form::{Entry, Form, Picture, Position, Value};
use crate::kinds::sentences::{Parses, without_markers};
use crate::kinds::trees::picture;
use crate::kinds::{Keys, Kind, Setting, Solved};
use crate::layout::fields::{Fields, entries};
use crate::lexicon::{Words, fields};
use crate::marking::{Answered, Cause, Earlier, Fit, Marked, Marks, Mistake, Problem};
use crate::notation::{Notation, Notes, split_arrow};
use crate::results::{Misconception, Verdict};

pub const HANDLES: Kind =
    Kind { name: "handles", keys: &["form"], aliases: &["handle", "phrases", "句柄"], solve };

const PARTS: [&str; 3] = ["phrases", "simple_phrases", "handle"];
static NAMES: [&Words; 3] = [&fields::PHRASES, &fields::SIMPLE_PHRASES, &fields::HANDLE];
const HANDLE: usize = 2;
const NOUNS: [&str; 3] = ["a phrase", "a simple phrase", "the handle"];
const RULES: [&str; 3] = [
    "A phrase is all the leaves below one inner node of the form's parse tree.",
    "A simple phrase is the leaves below a node whose children are all leaves.",
    "The handle is the leftmost simple phrase of the form's parse tree.",
];
const MOST_PHRASES: usize = 500;

struct Handles {
    notation: Notation,
    form: Vec<Symbol>,
    tree: Tree,
    /// What each parse tree of the form gives for each part. The key's is the first.
    keys: Vec<[Vec<Phrase>; 3]>,
}

/// A phrase as it was written. The error says what could not be read.
struct Given {
    cell: Cell,
    symbols: Result<Vec<Symbol>, String>,
}

fn solve(setting: &Setting) -> Solved {
    let notation = setting.notation()?;
    let form = setting.symbols("form", setting.required("form", Keys::text)?)?;
    if form == [notation.grammar().start().into()] {
        return Err(setting.refuse("form", "the start symbol alone has no handle"));
    }
    let mut trees = Parses::of_key(setting, "form", &form)?.whole(setting, "form")?;
    if trees.iter().any(is_rightmost) {
        trees.sort_by_key(|tree| !is_rightmost(tree));
    } else {
        let cause = "no rightmost derivation gives this form; its leftmost simple phrase counts as the handle";
        setting.warn("form", cause);
    }
    let mut keys: Vec<_> = trees.iter().map(|tree| parts(&notation, tree)).collect();
    keys.dedup();
    Ok(Box::new(Handles { notation, form, tree: trees.swap_remove(0), keys }))
}

impl Problem for Handles {
    fn task(&self) -> String {
        format!(
            "Give the phrases, the simple phrases and the handle of {}.",
            self.notation.text(&self.form)
        )
    }

    fn key(&self) -> Form {
        let [phrases, simple, handle] = self.keys[0].each_ref().map(|phrases| {
            required(phrases).map(|phrase| self.notation.text(&phrase.symbols)).collect::<Vec<_>>()
        });
        let values = [Value::List(phrases), Value::List(simple), Value::Line(handle.concat())];
        Form::Fields { fields: PARTS.map(String::from).into_iter().zip(values).collect() }
    }

    fn pictures(&self) -> Vec<Picture> {
        picture(&self.notation, &self.tree).into_iter().collect()
    }

    fn reasons(&self) -> Vec<String> {
        let parts = self.keys[0].iter().enumerate();
        parts
            .flat_map(|(part, phrases)| {
                required(phrases).map(move |phrase| self.reason(part, phrase))
            })
            .collect()
    }
}

impl Marks for Handles {
    fn fit(&self, block: &Block) -> Fit {
        let fields = Fields::find(&[block], &NAMES);
        if (0..PARTS.len()).any(|part| fields.named(part).is_some()) {
            Fit::Content
        } else {
            Fit::No
        }
    }

    fn mark(&self, blocks: &[&Block], earlier: &Earlier) -> Marked {
        let (fields, mut notes) = (Fields::find(blocks, &NAMES), Notes::default());
        if let Err(cause) = check_size(blocks.iter().flat_map(|block| &block.rows).flatten()) {
            return Marked::unreadable(&blocks[0].location, cause);
        }
        let given = [0, 1, HANDLE].map(|part| self.read(fields.named(part), &mut notes));
        if given.iter().any(|phrases| phrases.len() > MOST_PHRASES) {
            let cause = format!("The answer lists more than {MOST_PHRASES} phrases, the limit.");
            return Marked::unreadable(&blocks[0].location, cause);
        }
        if given.iter().all(Vec::is_empty) {
            let cause = "Name the parts of the answer `phrases`, `simple_phrases` and `handle`.";
            return fields
                .unnamed()
                .map_or_else(Marked::blank, |text| Marked::unreadable(&text.location, cause));
        }
        let attempts = self.keys.iter().map(|key| self.compare(&given, key));
        let mut marked = attempts.min_by_key(|marked| marked.mistakes.len()).unwrap_or_default();
        if !earlier.reaches_floor(marked.charged(), marked.facts) {
            marked.mistakes.iter_mut().for_each(|mistake| mistake.cause = None);
        }
        if given.iter().flatten().all(|phrase| phrase.symbols.is_err()) {
            marked.answered = Answered::Unreadable;
        }
        Marked { notes, ..marked }
    }
}

impl Handles {
    fn read(&self, value: Option<Cell>, notes: &mut Notes) -> Vec<Given> {
        let notation = &self.notation;
        let mut given: Vec<Given> = Vec::new();
        for entry in value.iter().flat_map(entries) {
            let text = notation.clean(&entry.text);
            let is_whole = |text: &str| {
                self.symbols(text, &mut Notes::default()).is_ok_and(|it| self.place(&it).is_some())
            };
            if notation.is_nothing(&text) && !is_whole(&text) {
                continue;
            }
            let inner = |(opening, closing)| text.strip_prefix(opening)?.strip_suffix(closing);
            let list =
                [('{', '}'), ('[', ']')].into_iter().find_map(inner).filter(|_| !is_whole(&text));
            let list = list.unwrap_or(&text);
            // A mark that is a terminal parts phrases only where they cannot be read as one.
            let parts = |mark: char| ",;".contains(mark) && !notation.owns(&mark.to_string());
            let split = |part| match notation.owns(",")
                && !is_whole(part)
                && str::split(part, ", ").all(is_whole)
            {
                true => str::split(part, ", ").collect(),
                false => vec![part],
            };
            for part in
                list.split(parts).flat_map(split).map(str::trim).filter(|part| !part.is_empty())
            {
                if given.len() > MOST_PHRASES {
                    return given;
                }
                let symbols = self.symbols(part, notes);
                if given.iter().all(|other| other.symbols != symbols) {
                    given.push(Given { cell: entry.with_text(part), symbols });
                }
            }
        }
        given
    }

    /// A phrase may be written as its production, and with subscripts that tell its tokens apart.
    fn symbols(&self, text: &str, notes: &mut Notes) -> Result<Vec<Symbol>, String> {
        let notation = &self.notation;
        let sides =
            split_arrow(text).filter(|sides| notation.read_nonterminal(sides.0, notes).is_some());
        let text = sides.map_or(text, |sides| sides.1);
        let symbols = notation.read_symbols(text, notes).or_else(|cause| {
            let bare = text.replace(|next: char| next.is_ascii_digit(), " ");
            notation
                .read_symbols(&bare, notes)
                .ok()
                .filter(|symbols| !symbols.is_empty())
                .ok_or(cause)
        })?;
        Ok(without_markers(notation.grammar(), &symbols).to_vec())
    }

    /// Where these symbols first stand in the form.
    fn place(&self, symbols: &[Symbol]) -> Option<usize> {
        (0..=self.form.len()).find(|&at| self.form[at..].starts_with(symbols))
    }

    fn production_of(&self, symbols: &[Symbol]) -> Option<ProductionId> {
        let grammar = self.notation.grammar();
        grammar.productions().find(|&production| grammar.right(production) == symbols)
    }

    fn compare(&self, given: &[Vec<Given>; 3], key: &[Vec<Phrase>; 3]) -> Marked {
        let facts = self.keys[0].iter().flat_map(|phrases| required(phrases)).count();
        let mut marked = Marked { facts, rows: PARTS.len(), ..Marked::default() };
        let mut grid = self.blank().grid();
        // Each mistake's part and phrase, for the next part to follow from.
        let mut slips: Vec<(usize, &[Symbol])> = Vec::new();
        for (part, (given, right)) in given.iter().zip(key).enumerate() {
            let is_given = |phrase: &&Phrase| {
                given.iter().any(|it| it.symbols.as_ref() == Ok(&phrase.symbols))
            };
            let mut missing: Vec<_> = required(right).filter(|phrase| !is_given(phrase)).collect();
            let mut faults = Vec::new();
            let mut shown: Vec<_> = given.iter().map(|it| Entry::plain(&it.cell.text)).collect();
            for (at, one) in given.iter().enumerate() {
                if !right.iter().any(|phrase| one.symbols.as_ref() == Ok(&phrase.symbols)) {
                    // A wrong handle, or what cannot be read, stands in the place of a right one.
                    let replaced = (part == HANDLE || one.symbols.is_err()).then(|| missing.pop());
                    faults.push((at, Some(one), replaced.flatten()));
                }
            }
            faults.extend(
                missing.into_iter().zip(shown.len()..).map(|(phrase, at)| (at, None, Some(phrase))),
            );
            for (at, one, due) in faults {
                let written = one.and_then(|one| one.symbols.as_deref().ok());
                let symbols = written.or(due.map(|phrase| &phrase.symbols[..])).unwrap_or_default();
                let follows = match written {
                    Some(symbols) => {
                        self.place(symbols).and(self.production_of(symbols)).is_some()
                            && (part != HANDLE
                                || given.len() == 1
                                    && due.is_some_and(|due| {
                                        self.place(symbols) <= self.place(&due.symbols)
                                    }))
                    }
                    None => one.is_none() && !given.is_empty(),
                };
                let source = slips
                    .iter()
                    .position(|&slip| follows && (slip.0 + 1, slip.1) == (part, symbols));
                slips.push((part, symbols));
                shown.resize(shown.len().max(at + 1), Entry::default());
                shown[at].finding = Some(marked.add(Mistake {
                    row: Some(PARTS[part].into()),
                    position: Some(Position { row: part, column: 1 }),
                    cause: source.map(Cause::within),
                    location: one.or(given.first()).map(|one| one.cell.location.clone()),
                    ..self.explain(part, one, due, key)
                }));
            }
            grid.rows[part][1] = shown;
        }
        marked.grids.push(grid);
        marked
    }

    fn explain(
        &self,
        part: usize,
        given: Option<&Given>,
        due: Option<&Phrase>,
        key: &[Vec<Phrase>; 3],
    ) -> Mistake {
        let (noun, rule) = (NOUNS[part], RULES[part]);
        let mut mistake = Mistake::new(Verdict::Missing);
        mistake.hint = format!("Draw the parse tree: {noun} is missing. {rule}");
        mistake.expected = due.map(|phrase| self.notation.text(&phrase.symbols));
        let mut reasons = Vec::new();
        match given {
            Some(Given { cell, symbols: Err(cause) }) => return Mistake::unreadable(cell, cause),
            Some(Given { cell, symbols: Ok(symbols) }) => {
                let text = self.notation.text(symbols);
                mistake.verdict = if due.is_some() { Verdict::Wrong } else { Verdict::Extra };
                mistake.given = Some(cell.text.clone());
                mistake.hint = format!("{text} is not {noun}. {rule}");
                let reduces = self.place(symbols).and(self.production_of(symbols)).is_some();
                mistake.misconception =
                    (part == HANDLE && reduces).then_some(Misconception::ReducedNonHandle);
                reasons.push(format!("{text} is not {noun}: {}.", self.objection(symbols, key)));
            }
            None => {}
        }
        reasons.extend(due.map(|phrase| self.reason(part, phrase)));
        Mistake { explanation: reasons.join(" "), ..mistake }
    }

    fn objection(&self, symbols: &[Symbol], key: &[Vec<Phrase>; 3]) -> String {
        let is_in = |part: usize| key[part].iter().any(|phrase| phrase.symbols == symbols);
        match self.production_of(symbols) {
            _ if is_in(1) => "it is a simple phrase, but not the leftmost".into(),
            _ if is_in(0) => "it is a phrase, but its node derives it in more than one step".into(),
            _ if self.place(symbols).is_none() => "it is no part of the form".into(),
            Some(production) => format!(
                "it is the right side of {}, but no node of the parse tree has just these leaves below it",
                self.notation.production(production)
            ),
            None => "no inner node of the parse tree has just these leaves below it".into(),
        }
    }

    fn reason(&self, part: usize, phrase: &Phrase) -> String {
        let (text, production) =
            (self.notation.text(&phrase.symbols), self.notation.production(phrase.production));
        match part {
            0 => format!("{text} is a phrase: it is all the leaves below a node {production}."),
            1 => format!("{text} is a simple phrase: {production} gives it in one step."),
            _ => format!(
                "{text} is the handle: it is the leftmost simple phrase, and is reduced by {production}."
            ),
        }
    }
}
