//! Marks one derivation of a given input, each step from the student's own form before it.

use reference_engine::grammar::Symbol;
use reference_engine::language::{Order, Parse};

use super::forms::{Line, is_sentence};
use super::step::{Step, order_name};
use crate::form::Position;
use crate::marking::steps::{Arrival, Choice, Fault, Listing, Spot, Standing, judge};
use crate::marking::{Marked, Mistake, Pairing, align};
use crate::notation::Notation;
use crate::results::{Misconception, Verdict};

/// Steps are carried only in a derivation of the input, or of something this few symbols off.
const MOST_SYMBOLS_OFF: usize = 2;

/// The forms from the start symbol to the input.
pub type Forms = Vec<Vec<Symbol>>;

pub struct Attempt<'a> {
    notation: &'a Notation,
    order: Order,
    lines: &'a [Line],
    is_backwards: bool,
    /// The lines that only state where the derivation starts: one or none.
    opening: usize,
    /// The nearest right derivation, in the student's direction. The first form is no step.
    key: Vec<&'a [Symbol]>,
    /// The student's forms, with the same first one.
    given: Vec<Option<&'a [Symbol]>>,
}

impl<'a> Attempt<'a> {
    /// `keys` are right derivations of one input, and there is at least one.
    pub fn new(notation: &'a Notation, order: Order, lines: &'a [Line], keys: &'a [Forms]) -> Self {
        let mut given: Vec<_> = lines.iter().map(|line| line.form.as_deref().ok()).collect();
        let shared = |key: &&Forms| key.iter().filter(|form| given.contains(&Some(form))).count();
        let nearest =
            keys.iter().rev().max_by_key(|key| 2 * shared(key) as isize - key.len() as isize);
        let mut key: Vec<_> = nearest.into_iter().flatten().map(Vec::as_slice).collect();
        let is_backwards = runs_backwards(&given, &key);
        if is_backwards {
            key.reverse();
        }
        // A miscopied input is a slip in the first form, and not a form too many.
        let is_miscopied =
            |form: &[Symbol]| is_backwards && is_sentence(form) && !key.contains(&form);
        let opens = |form: &[Symbol]| form == key[0] || is_miscopied(form);
        let opening = usize::from(given.first().is_some_and(|form| form.is_some_and(opens)));
        if opening == 0 {
            given.insert(0, Some(key[0]));
        }
        Self { notation, order, lines, is_backwards, opening, key, given }
    }

    /// `facts` is the number of steps in the question's key.
    pub fn mark(&self, facts: usize) -> Marked {
        let cells = self.lines.iter().map(|line| vec![line.cell.clone()]);
        let listing = Listing { header: vec!["form".to_owned()], rows: cells.collect() };
        let mistakes = if self.is_right() { Vec::new() } else { self.mistakes() };
        listing.report(facts, mistakes)
    }

    fn is_right(&self) -> bool {
        self.given[0] == Some(self.key[0])
            && self.given.last() == Some(&self.key.last().copied())
            && (1..self.given.len()).all(|at| self.follows(at))
    }

    fn step(&self, before: &'a [Symbol], after: &'a [Symbol]) -> Step<'a> {
        match self.is_backwards {
            true => Step { above: after, below: before },
            false => Step { above: before, below: after },
        }
    }

    fn own_step(&self, at: usize) -> Option<Step<'a>> {
        Some(self.step(self.given[at.checked_sub(1)?]?, self.given[at]?))
    }

    fn follows(&self, at: usize) -> bool {
        let grammar = self.notation.grammar();
        self.own_step(at).is_some_and(|step| step.production(grammar, self.order).is_some())
    }

    fn mistakes(&self) -> Vec<(Spot, Mistake)> {
        let key: Vec<_> = self.key.iter().copied().map(Some).collect();
        let likeness = |one: &Option<&[Symbol]>, other: &Option<&[Symbol]>| {
            let pairs = one.iter().copied().flatten().zip(other.iter().copied().flatten());
            pairs.take_while(|(one, other)| one == other).count()
        };
        let pairings = align(&self.given, &key, likeness);
        let stays_near = self.stays_near();
        let faults = judge(&pairings, |at, _| {
            let arrival = match (stays_near, self.follows(at)) {
                (false, _) => Arrival::Invented,
                (true, true) => Arrival::Follows { skipped: 0 },
                (true, false) => Arrival::Slip,
            };
            Standing { arrival, choice: Choice::Sound }
        });
        let row = |at: usize| (at + self.opening).saturating_sub(1);
        let locate = |fault: &Fault| match fault.line.given() {
            Some(at) => Spot::Cell { row: row(at).min(self.lines.len() - 1), column: 0 },
            None => {
                let before = pairings.iter().take_while(|&&line| line != fault.line);
                Spot::Above { row: row(before.filter_map(|line| line.given()).count()) }
            }
        };
        faults.iter().map(|fault| (locate(fault), self.explain(fault))).collect()
    }

    /// Whether the form nearest to a sentence is at most a slip away from a right one. Otherwise
    /// a true derivation of any other sentence would cost a single step.
    fn stays_near(&self) -> bool {
        let mut forms = self.given.iter().flatten();
        let lowest = if self.is_backwards { forms.next() } else { forms.next_back() };
        let is_near = |(lowest, form): (&&[Symbol], &&[Symbol])| {
            let longer = lowest.len().max(form.len());
            lowest.len().abs_diff(form.len()) <= MOST_SYMBOLS_OFF && {
                let off = strsim::generic_levenshtein(&lowest.to_vec(), &form.to_vec());
                off <= MOST_SYMBOLS_OFF && 2 * off < longer
            }
        };
        lowest.is_some_and(|lowest| self.key.iter().any(|form| is_near((lowest, form))))
    }

    fn explain(&self, fault: &Fault) -> Mistake {
        let notation = self.notation;
        let verdict = match fault.line {
            Pairing::Missing { .. } => Verdict::Missing,
            Pairing::Extra { .. } => Verdict::Extra,
            _ => Verdict::Wrong,
        };
        let line =
            fault.line.given().and_then(|at| self.lines.get((at + self.opening).checked_sub(1)?));
        if let Some(Line { cell, form: Err(cause) }) = line {
            return Mistake::unreadable(cell, cause);
        }
        let mut mistake = Mistake::new(verdict);
        mistake.hint = match fault.line.given() {
            Some(_) if fault.cause.is_some() => {
                "This follows rightly from the form before it, which is already off.".to_owned()
            }
            Some(at) => self.objection(at, &mut mistake),
            None => format!(
                "A step is missing here. A {} derivation applies exactly one production in each \
                 step, all the way between the start symbol and the input.",
                order_name(self.order)
            ),
        };
        mistake.explanation = mistake.hint.clone();
        if let Some(at) = fault.line.key() {
            let forwards = if self.is_backwards { self.key.len() - 1 - at } else { at };
            mistake.position = Some(Position { row: forwards, column: 0 });
            mistake.expected = Some(notation.text(self.key[at]));
            mistake.explanation += &self.right_step(at).unwrap_or_default();
        }
        Mistake { given: line.map(|line| line.cell.text.clone()), cause: fault.cause, ..mistake }
    }

    /// What is the matter with one of the student's forms.
    fn objection(&self, at: usize, mistake: &mut Mistake) -> String {
        let (notation, grammar) = (self.notation, self.notation.grammar());
        let input = notation.text(self.key[if self.is_backwards { 0 } else { self.key.len() - 1 }]);
        let Some(step) = self.own_step(at) else {
            return format!("This form is on no {} derivation of {input}.", order_name(self.order));
        };
        let Some(production) = step.production(grammar, self.order) else {
            return step.flaw(notation, self.order).unwrap_or_default();
        };
        let (production, form) = (notation.production(production), notation.text(step.above));
        let is_derived = || Parse::new(grammar, step.above).map_or(true, |parse| parse.accepts());
        if !self.is_backwards || is_derived() {
            return format!(
                "{production} is a production, but this step is not on the way to {input}. Which \
                 part of the input must the replaced nonterminal derive?"
            );
        }
        let handle = if self.order == Order::Rightmost { "the handle" } else { "a phrase" };
        mistake.misconception =
            (self.order == Order::Rightmost).then_some(Misconception::ReducedNonHandle);
        format!(
            "The right side of {production} stands there, but it is not {handle}: the start symbol \
             does not derive {form}."
        )
    }

    /// The key's step to its form at `at`.
    fn right_step(&self, at: usize) -> Option<String> {
        let notation = self.notation;
        let (before, after) = (self.key[at.checked_sub(1)?], self.key[at]);
        let production = self.step(before, after).production(notation.grammar(), self.order)?;
        Some(format!(
            " Here {} {} {}, by {}.",
            notation.text(before),
            if self.is_backwards { "reduces to" } else { "⇒" },
            notation.text(after),
            notation.production(production)
        ))
    }
}

/// Decided once for the answer, by its two ends or else by the order of the forms that are right.
fn runs_backwards(given: &[Option<&[Symbol]>], key: &[&[Symbol]]) -> bool {
    let height = |form: &Option<&[Symbol]>| match (*form)? {
        form if is_sentence(form) => Some(key.len()),
        form => key.iter().position(|&right| right == form),
    };
    let heights: Vec<_> = given.iter().filter_map(height).collect();
    let count = |order| heights.windows(2).filter(|pair| pair[0].cmp(&pair[1]) == order).count();
    let opens_with_input = given.len() > 1 && given[0].is_some_and(is_sentence);
    count(std::cmp::Ordering::Greater) + usize::from(opens_with_input)
        > count(std::cmp::Ordering::Less)
}
