//! Marks one derivation of a given input, each step from the student's own form before it.

use std::collections::HashSet;

use reference_engine::grammar::Symbol;
use reference_engine::language::{Order, Parse};

use super::Derivation;
use super::forms::{Line, is_sentence};
use super::step::{Step, order_name};
use crate::form::Position;
use crate::marking::steps::{Arrival, Assessment, Choice, Deviation, Spot, Spotted, judge};
use crate::marking::{Fault, Pairing, Wording, align};
use crate::notation::Notation;
use crate::results::{Misconception, Verdict};

/// Steps are carried only on a detour that comes within this many symbols of a right form.
const MOST_SYMBOLS_OFF: usize = 2;

/// The forms from the start symbol to the input.
pub type Forms = Vec<Vec<Symbol>>;

pub struct Attempt<'a> {
    notation: &'a Notation,
    order: Order,
    by_precedence: bool,
    lines: &'a [Line],
    /// The correct derivations.
    keys: &'a [Forms],
    is_backwards: bool,
    /// The lines that only state where the derivation starts: one or none.
    opening: usize,
    /// The nearest correct derivation, in the student's direction. The first form is no step.
    key: Vec<&'a [Symbol]>,
    /// The student's forms, with the same first one.
    given: Vec<Option<&'a [Symbol]>>,
}

impl<'a> Attempt<'a> {
    /// `keys` are correct derivations of one input, and there is at least one. Of the one that
    /// shares the most forms and the one that is followed the longest, the latter counts unless it
    /// costs more: a step is wrong only where it leaves every derivation that the steps before began.
    pub fn nearest(problem: &'a Derivation, lines: &'a [Line], keys: &'a [Forms]) -> Self {
        let given: Vec<_> = lines.iter().filter_map(|line| line.form.as_deref().ok()).collect();
        let likeness = |key: &&Forms| {
            let forms: HashSet<_> = key.iter().map(Vec::as_slice).collect();
            let followed = given.iter().take_while(|form| forms.contains(*form)).count();
            let shared = given.iter().filter(|form| forms.contains(*form)).count();
            (followed, 2 * shared as isize - key.len() as isize)
        };
        let scored: Vec<_> = keys.iter().rev().map(|key| (likeness(&key), key)).collect();
        let against = |best: Option<&(_, &'a Forms)>| {
            Self::new(problem, lines, keys, best.map_or(&keys[0], |best| best.1))
        };
        let longest = against(scored.iter().max_by_key(|it| it.0));
        let likest = against(scored.iter().max_by_key(|it| it.0.1));
        let cost = |it: &Self| it.faults().iter().filter(|fault| fault.cause.is_none()).count();
        if longest.key == likest.key || cost(&longest) <= cost(&likest) { longest } else { likest }
    }

    fn new(problem: &'a Derivation, lines: &'a [Line], keys: &'a [Forms], key: &'a Forms) -> Self {
        let &Derivation { ref notation, order, by_precedence, .. } = problem;
        let mut given: Vec<_> = lines.iter().map(|line| line.form.as_deref().ok()).collect();
        let mut key: Vec<_> = key.iter().map(Vec::as_slice).collect();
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
        Self { notation, order, by_precedence, lines, keys, is_backwards, opening, key, given }
    }

    fn is_right(&self) -> bool {
        self.given[0] == Some(self.key[0])
            && self.given.last() == Some(&self.key.last().copied())
            && (1..self.given.len()).all(|at| self.follows(at))
            && (!self.by_precedence || self.given.iter().flatten().eq(&self.key))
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

    pub fn faults(&self) -> Vec<Fault<Spotted<Deviation>>> {
        if self.is_right() {
            return Vec::new();
        }
        let key: Vec<_> = self.key.iter().copied().map(Some).collect();
        let likeness = |one: &Option<&[Symbol]>, other: &Option<&[Symbol]>| {
            let pairs = one.iter().copied().flatten().zip(other.iter().copied().flatten());
            pairs.take_while(|(one, other)| one == other).count()
        };
        let mut pairings = align(&self.given, &key, likeness);
        let stays_near = self.weigh_detours(&mut pairings);
        let deviations = judge(&pairings, |at, _| {
            let arrival = match (stays_near[at], self.follows(at)) {
                (false, _) => Arrival::Invented,
                (true, true) => Arrival::Follows { skipped: 0 },
                (true, false) => Arrival::Slip,
            };
            Assessment { arrival, choice: Choice::Sound }
        });
        let row = |at: usize| (at + self.opening).saturating_sub(1);
        let spot = |pairing: Pairing| match pairing.given() {
            Some(at) => Spot::Cell { row: row(at).min(self.lines.len() - 1), column: 0 },
            None => {
                let before = pairings.iter().take_while(|&&other| other != pairing);
                Spot::Above { row: row(before.filter_map(|other| other.given()).count()) }
            }
        };
        let fault = |deviation: Deviation| {
            let is_unreadable = self.line(deviation.line).is_some_and(|line| line.form.is_err());
            let (verdict, cause) = match deviation.line {
                _ if is_unreadable => (Verdict::Unreadable, None),
                Pairing::Missing { .. } => (Verdict::Missing, deviation.cause),
                Pairing::Extra { .. } => (Verdict::Extra, deviation.cause),
                _ => (Verdict::Wrong, deviation.cause),
            };
            spot(deviation.line).fault(verdict, cause, deviation)
        };
        deviations.into_iter().map(fault).collect()
    }

    /// What the student wrote for one side of a pairing.
    fn line(&self, pairing: Pairing) -> Option<&Line> {
        self.lines.get((pairing.given()? + self.opening).checked_sub(1)?)
    }

    /// For each form, whether the detour that it is on may be carried. Its form nearest to a
    /// sentence must be at most a slip away from a right one, or a true derivation of any other
    /// sentence would cost a single step. A leap from a dead end back to the key becomes a fault.
    fn weigh_detours(&self, pairings: &mut [Pairing]) -> Vec<bool> {
        let mut stays_near = vec![true; self.given.len()];
        let mut detour = Vec::new();
        for line in pairings.iter_mut().map(Some).chain([None]) {
            if let Some(at) = line.as_deref().filter(|line| !matches!(line, Pairing::Same { .. })) {
                detour.extend(at.given());
                continue;
            }
            let Some((&first, &last)) = detour.first().zip(detour.last()) else { continue };
            let lowest = if self.is_backwards { first.saturating_sub(1) } else { last };
            let is_near = self.given[lowest].is_none_or(|form| self.is_near_key(form));
            stays_near[first..=last].fill(is_near);
            if let Some(line) = line
                && let Pairing::Same { given, key } = *line
                && is_near
                && first < last
                && self.follows(first)
                && self.given[last].is_some()
                && !self.follows(given)
            {
                *line = Pairing::Changed { given, key };
            }
            detour.clear();
        }
        stays_near
    }

    fn is_near_key(&self, form: &[Symbol]) -> bool {
        self.key.iter().any(|right| {
            form.len().abs_diff(right.len()) <= MOST_SYMBOLS_OFF && {
                let off = strsim::generic_levenshtein(&form.to_vec(), &right.to_vec());
                off <= MOST_SYMBOLS_OFF && 2 * off < form.len().max(right.len())
            }
        })
    }

    pub fn explain(&self, fault: &Deviation) -> Wording {
        let (notation, line) = (self.notation, self.line(fault.line));
        if let Some(Line { cell, form: Err(cause), .. }) = line {
            return Wording::saying(cause).at(cell);
        }
        let mut wording = Wording::default();
        wording.hint = match fault.line.given() {
            Some(_) if fault.cause.is_some() => {
                "This follows rightly from the form before it, which is already off.".to_owned()
            }
            Some(at) => self.objection(at, &mut wording),
            None => format!(
                "A step is missing here. A {} derivation applies exactly one production in each \
                 step, all the way between the start symbol and the input.",
                order_name(self.order)
            ),
        };
        wording.explanation = wording.hint.clone();
        if let Some(at) = fault.line.key() {
            let forwards = if self.is_backwards { self.key.len() - 1 - at } else { at };
            wording.position = Some(Position { row: forwards, column: 0 });
            let is_written = line.is_some_and(|line| line.form.as_deref() == Ok(self.key[at]));
            wording.expected = (!is_written).then(|| notation.text(self.key[at]));
            wording.explanation += &self.right_step(at).unwrap_or_default();
        }
        Wording { given: line.map(|line| line.cell.text.clone()), ..wording }
    }

    /// What is the matter with one of the student's forms.
    fn objection(&self, at: usize, wording: &mut Wording) -> String {
        let (notation, grammar) = (self.notation, self.notation.grammar());
        let input = notation.text(self.key[if self.is_backwards { 0 } else { self.key.len() - 1 }]);
        let Some(step) = self.own_step(at) else {
            return format!("This form is on no {} derivation of {input}.", order_name(self.order));
        };
        let Some(production) = step.production(grammar, self.order) else {
            return step.flaw(notation, self.order).unwrap_or_default();
        };
        let (production, form) = (notation.production(production), notation.text(step.above));
        let is_on_other = |key: &Forms| key.windows(2).any(|it| it == [step.above, step.below]);
        if self.keys.iter().any(is_on_other) {
            return format!(
                "{production} would do here in another derivation of {input}, but the other forms \
                 belong to a different parse tree."
            );
        }
        if self.by_precedence && !self.is_backwards {
            return format!(
                "{production} is a production, but not the one for the tree of {input} that the \
                 declared priorities select. Which operator must stand highest here?"
            );
        }
        let is_derived = || Parse::new(grammar, step.above).map_or(true, |parse| parse.accepts());
        if !self.is_backwards || is_derived() {
            return format!(
                "{production} is a production, but this step is not on the way to {input}. Which \
                 part of the input must the replaced nonterminal derive?"
            );
        }
        let handle = if self.order == Order::Rightmost { "the handle" } else { "a phrase" };
        wording.misconception =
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
            " In a correct derivation, {} {} {}, by {}.",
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
