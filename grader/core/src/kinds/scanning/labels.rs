//! The labels of an automaton's moves, as symbols of a language.

use reference_engine::regular::{Automaton, CharSet, Syntax};

use crate::layout::machine::{Diagram, Label};
use crate::lexicon::automata::{BEFORE_LABEL, DIGIT, LETTER, OTHER};
use crate::lexicon::signs;
use crate::notation::clean;

/// Longer text is no label.
const MOST_LABEL_BYTES: usize = 2_000;

/// What a move is taken on.
#[derive(Clone, Default, PartialEq)]
pub struct On {
    pub symbols: CharSet,
    pub epsilon: bool,
    /// Whatever the state has no other move on.
    pub other: bool,
}

pub struct Labels<'a> {
    pub syntax: &'a Syntax,
    pub alphabet: &'a CharSet,
}

impl Labels<'_> {
    pub fn judge(&self, text: &str) -> Label {
        match self.reading(text) {
            None => Label::No,
            Some((_, true)) => Label::Known,
            Some((_, false)) => Label::Possible,
        }
    }

    pub fn read(&self, text: &str) -> Option<On> {
        self.reading(text).map(|reading| reading.0)
    }

    /// The automaton, with the diagram's numbers for its states, and what each label means.
    pub fn automaton(&self, diagram: &Diagram) -> (Automaton, Vec<On>) {
        let read = |label: &String| self.read(label).unwrap_or_default();
        let meanings: Vec<_> = diagram.labels.iter().map(read).collect();
        let named: CharSet = meanings.iter().map(|on| &on.symbols).collect();
        let mut automaton = Automaton::new(diagram.states.len());
        for (at, state) in diagram.states.iter().enumerate() {
            if state.is_start {
                automaton.add_start(at);
            }
            if state.is_final {
                automaton.add_final(at);
            }
        }
        let mut taken = vec![CharSet::default(); diagram.states.len()];
        for step in &diagram.moves {
            let on = &meanings[step.label];
            automaton.add_move(step.from, Some(on.symbols.clone()), step.to);
            if on.epsilon {
                automaton.add_move(step.from, None, step.to);
            }
            taken[step.from] = [&taken[step.from], &on.symbols].into_iter().collect();
        }
        for step in diagram.moves.iter().filter(|step| meanings[step.label].other) {
            // In a table, `other` is what has no column; in a list, what the state has no move on.
            let rest =
                self.alphabet.without(if diagram.has_columns { &named } else { &taken[step.from] });
            automaton.add_move(step.from, Some(rest), step.to);
        }
        (automaton, meanings)
    }

    /// The meaning, and whether the text is spelled as the question would spell it.
    fn reading(&self, text: &str) -> Option<(On, bool)> {
        let text = Some(text.trim()).filter(|text| (1..=MOST_LABEL_BYTES).contains(&text.len()))?;
        if let Some(exact) = self.single(text).filter(|reading| reading.1) {
            return Some(exact);
        }
        let text = clean(text);
        let bare = without_wording(&text);
        let listed = || {
            let inner = bare.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
            let members = inner.unwrap_or(bare).split([',', '|', '/', ' ']);
            let members = members.filter(|member| !member.is_empty()).map(|one| self.single(one));
            members.collect::<Option<Vec<_>>>()?.into_iter().reduce(|(one, known), (two, too)| {
                let symbols = [&one.symbols, &two.symbols].into_iter().collect();
                let (epsilon, other) = (one.epsilon || two.epsilon, one.other || two.other);
                (On { symbols, epsilon, other }, known && too)
            })
        };
        let glued = || self.single(text.strip_prefix('I')?).filter(|reading| reading.1);
        self.single(&text).or_else(|| self.single(bare)).or_else(listed).or_else(glued)
    }

    fn single(&self, text: &str) -> Option<(On, bool)> {
        let of = |symbols: CharSet| {
            let is_known = !symbols.shared(self.alphabet).is_empty();
            (On { symbols, ..On::default() }, is_known)
        };
        let set = |text: &str| self.syntax.parse(text).ok()?.as_set().filter(|set| !set.is_empty());
        let characters: Vec<_> = text.chars().take(4).collect();
        let own = match characters[..] {
            [only] | ['\'', only, '\''] | ['"', only, '"'] | [only @ '0'..='9', '.', '0'] => {
                set(text).filter(|_| only.is_alphabetic()).or(Some(only.into()))
            }
            [low, '-', high] | [low, '.', '.', high]
                if low < high && low.is_ascii_alphanumeric() =>
            {
                Some((low..=high).into())
            }
            _ => set(text),
        };
        if let Some(known) = own.clone().map(of).filter(|reading| reading.1) {
            return Some(known);
        }
        let part =
            |wanted: CharSet| Some(self.alphabet.shared(&wanted)).filter(|set| !set.is_empty());
        let letters = LETTER.has(text).then(|| ('a'..='z').chain('A'..='Z').collect());
        let digits = DIGIT.has(text).then(|| ('0'..='9').into());
        if let Some(class) = letters.or(digits).and_then(part) {
            return Some(of(class));
        } else if OTHER.has(text) {
            return Some((On { other: true, ..On::default() }, true));
        }
        // A spreadsheet capitalises what is typed. Capitals name states too, so they prove nothing.
        let lower = set(&text.to_lowercase()).map(of).filter(|reading| reading.1);
        let is_epsilon = signs::is_epsilon(text) || text == self.syntax.write_string("");
        match lower {
            Some((on, _)) => Some((on, false)),
            None if is_epsilon => Some((On { epsilon: true, ..On::default() }, text != "E")),
            None => own.map(of),
        }
    }
}

/// The symbol in `input a`, `on a` or `δ(q, a)`.
fn without_wording(text: &str) -> &str {
    let call = text.strip_suffix(')').and_then(|call| call.split_once('('));
    let argument = call.map(|(_, inner)| inner.split_once(',').map_or(inner, |parts| parts.1));
    let worded = || BEFORE_LABEL.after(text);
    let bare = argument.or_else(worded).map(|bare| bare.trim_start_matches([' ', '=', ':']).trim());
    bare.filter(|bare| !bare.is_empty()).unwrap_or(text)
}
