//! The grammar of a model exercise, and what a student's must have in common with it.

use std::collections::BTreeSet;

use reference_engine::grammar::Symbol;
use reference_engine::language::{common_starts, outside_chomsky_form};
use reference_engine::lr::{Automaton, Method};
use reference_engine::sets::Sets;
use toml::{Table, Value};

use super::dice::Dice;
use super::inputs;
use super::sense::Oddities;
use super::sketch::Sketch;
use grader_core::kinds::classes::Class;
use grader_core::notation::{Notation, Notes};

/// The classes that a variant always shares with its model.
const USUAL_CLASSES: [&str; 7] = ["left-recursive", "operator", "ll1", "lr0", "slr", "lalr", "lr1"];
/// Draws for an input that is not in its list yet.
const MOST_REPEATS: usize = 6;

pub struct Original {
    pub notation: Notation,
    pub sketch: Sketch,
    oddities: Oddities,
    classes: Vec<Class>,
    profile: Option<Profile>,
}

/// What makes a grammar as hard as another, before any question is asked of it.
struct Profile {
    verdicts: Vec<bool>,
    nullable: usize,
    states: usize,
}

impl Original {
    pub fn new(notation: &Notation, questions: &[Table]) -> Self {
        let sketch = Sketch::of(notation.grammar());
        let named = questions.iter().flat_map(|question| {
            ["kind", "classes", "goals"].map(|key| texts(question, key)).concat()
        });
        let named = named.map(|name| match name {
            "opm" | "op-trace" | "precedence-functions" => "operator-precedence",
            name => name,
        });
        let names: BTreeSet<_> = named.chain(USUAL_CLASSES).collect();
        let classes: Vec<_> = names.into_iter().filter_map(Class::read).collect();
        let (oddities, profile) =
            (Oddities::of(&sketch, notation.grammar()), Profile::of(notation, &classes));
        Self { notation: notation.clone(), sketch, oddities, classes, profile }
    }

    /// Whether a grammar is as sensible and as hard as this one.
    pub fn admits(&self, sketch: &Sketch) -> bool {
        let is_sized = sketch.rules.len().abs_diff(self.sketch.rules.len()) <= 1
            && sketch.terminals().len().abs_diff(self.sketch.terminals().len()) <= 1;
        let notation = is_sized.then(|| sketch.notation(self.notation.style())).flatten();
        let notation =
            notation.filter(|it| Oddities::of(sketch, it.grammar()).is_within(&self.oddities));
        let profile = notation.and_then(|notation| Profile::of(&notation, &self.classes));
        profile.zip(self.profile.as_ref()).is_some_and(|(own, model)| {
            (own.verdicts == model.verdicts && own.nullable == model.nullable)
                && is_near(own.states, model.states)
        })
    }

    /// New values for the keys of a question that depend on its grammar.
    pub fn draw(&self, question: &Table, notation: &Notation, dice: &mut Dice) -> Option<Table> {
        let (old, new) = (self.notation.grammar(), notation.grammar());
        let read = |text: &str| {
            let mut symbols =
                self.notation.read_symbols(text, &mut Notes::default()).unwrap_or_default();
            symbols.retain(|&symbol| !inputs::is_marker(old, symbol));
            symbols
        };
        let input = |symbols: Vec<Symbol>, dice: &mut Dice| {
            let length =
                if symbols.len() > 2 { symbols.len() - 1 + dice.below(3) } else { symbols.len() };
            let draw = if inputs::derives(old, &symbols) {
                inputs::sentence
            } else {
                inputs::non_sentence
            };
            Some(notation.joined(&draw(new, length, dice)?))
        };
        let mut drawn = Table::new();
        if let [text] = texts(question, "input")[..] {
            drawn.insert("input".into(), input(read(text), dice)?.into());
        } else if let [text] = texts(question, "form")[..] {
            drawn.insert(
                "form".into(),
                notation.joined(&inputs::form(new, read(text).len(), dice)?).into(),
            );
        } else if question.contains_key("inputs") {
            let mut all = Vec::new();
            for text in texts(question, "inputs") {
                let fresh = (0..MOST_REPEATS)
                    .filter_map(|_| input(read(text), dice))
                    .find(|one| !all.contains(one));
                all.push(fresh?);
            }
            // Or the verdicts would be the same down every student's list.
            dice.shuffle(&mut all);
            drawn.insert("inputs".into(), all.into());
        } else if ["closure", "successor"].contains(&question.get("kind")?.as_str()?) {
            let after_comma = |item: &&str| {
                item.rsplit_once(',').is_some_and(|parts| {
                    parts.0.contains(['.', '·', '•']) && !parts.0.ends_with(' ')
                })
            };
            let has_lookaheads = texts(question, "items").iter().any(after_comma);
            let (items, symbol) =
                inputs::items(notation, has_lookaheads, question.contains_key("symbol"), dice)?;
            drawn.insert("items".into(), items.into());
            drawn.extend(question.get("symbol").map(|_| ("symbol".to_owned(), symbol.into())));
        }
        Some(drawn)
    }
}

impl Profile {
    fn of(notation: &Notation, classes: &[Class]) -> Option<Self> {
        let (grammar, sets) = (notation.grammar(), Sets::new(notation.grammar()));
        let holds = classes.iter().map(|class| Some(class.test(notation).ok()?.holds));
        let forms = [outside_chomsky_form(grammar).is_none(), common_starts(grammar).is_empty()];
        Some(Self {
            verdicts: holds.chain(forms.map(Some)).collect::<Option<_>>()?,
            nullable: grammar.nonterminals().filter(|&left| sets.nullable(left)).count(),
            states: Automaton::new(grammar, Method::Lr0).ok()?.states().len(),
        })
    }
}

pub fn texts<'q>(question: &'q Table, key: &str) -> Vec<&'q str> {
    match question.get(key) {
        Some(Value::Array(all)) => all.iter().filter_map(Value::as_str).collect(),
        one => one.and_then(Value::as_str).into_iter().collect(),
    }
}

/// Within a sixth, or else one apart.
pub fn is_near(size: usize, model: usize) -> bool {
    size.abs_diff(model) <= (model / 6).max(1)
}
