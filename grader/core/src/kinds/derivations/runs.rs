//! Finds a question's derivation among several that stand together.

use reference_engine::grammar::Symbol;
use reference_engine::language::Order;

use super::Derivation;
use super::forms::{Line, is_sentence};
use super::step::Step;
use crate::document::Used;
use crate::kinds::sentences::with_markers;
use crate::notation::Notes;

impl Derivation {
    /// The last of the derivations that are about this input and this order. How right each is
    /// plays no part, so that several tries never beat one.
    pub(super) fn own_run(
        &self,
        lines: Vec<Line>,
        used: &mut Used,
        notes: &mut Notes,
    ) -> Vec<Line> {
        let mut runs = self.runs(lines);
        let input = with_markers(self.notation.grammar(), &self.input);
        let is_about_input = |run: &[Line]| {
            let ends = [run.first(), run.last()].into_iter().flatten();
            let mut sentences =
                ends.filter_map(|it| it.form.as_deref().ok()).filter(|it| is_sentence(it));
            sentences
                .next()
                .is_none_or(|end| strsim::generic_levenshtein(&end.to_vec(), &input) <= 1)
        };
        let aboutness = |run: &[Line]| {
            let forms = run.iter().filter(|line| line.form.is_ok()).count();
            let has_input = run.iter().any(|line| line.form.as_ref() == Ok(&input));
            (
                forms > 1,
                is_about_input(run),
                self.order_of(run).is_none_or(|it| it == self.order),
                has_input,
            )
        };
        let chosen = (0..runs.len()).max_by_key(|&at| aboutness(&runs[at])).unwrap_or(0);
        let own = runs.remove(chosen);
        if runs.iter().any(|run| run.len() > 1) {
            notes.note("Of several derivations, marked the last that is of this input and order.");
        }
        let others = runs.iter().flatten().map(|line| &line.cell.location);
        used.release(
            others.filter(|&it| own.iter().all(|line| line.cell.location.span != it.span)),
        );
        own
    }

    /// A derivation begins at the start symbol, or else ends there if it runs backwards.
    fn runs(&self, lines: Vec<Line>) -> Vec<Vec<Line>> {
        let start = [Symbol::from(self.notation.grammar().start())];
        let is_start = |line: &Line| line.form.as_deref() == Ok(&start);
        let is_end = |line: &Line| line.form.as_deref().is_ok_and(is_sentence);
        let (count, ends_at_start) = (lines.len(), lines.last().is_some_and(is_start));
        let (mut runs, mut run) = (Vec::new(), Vec::new());
        for (at, line) in lines.into_iter().enumerate() {
            let is_over = match &run[..] {
                [] => false,
                [first, .., last] if is_end(first) => is_start(last),
                [first, .., last] if is_start(first) && is_end(last) && ends_at_start => {
                    at + 1 < count
                }
                _ => is_start(&line) && at + 1 < count,
            };
            if is_over {
                runs.push(std::mem::take(&mut run));
            }
            run.push(line);
        }
        runs.push(run);
        runs
    }

    /// What its caption says, or else the order that more of its steps keep to.
    fn order_of(&self, run: &[Line]) -> Option<Order> {
        let forms: Vec<_> = run.iter().filter_map(|line| line.form.as_deref().ok()).collect();
        let steps = |order| {
            let is_step = |above, below| {
                Step { above, below }.production(self.notation.grammar(), order).is_some()
            };
            forms.windows(2).filter(|it| is_step(it[0], it[1]) || is_step(it[1], it[0])).count()
        };
        run.get(1).and_then(|line| line.order).or_else(|| {
            match steps(Order::Leftmost).cmp(&steps(Order::Rightmost)) {
                std::cmp::Ordering::Greater => Some(Order::Leftmost),
                std::cmp::Ordering::Less => Some(Order::Rightmost),
                std::cmp::Ordering::Equal => None,
            }
        })
    }
}
