//! Why a trace cannot be asked for.

use reference_engine::language::{LeftRecursion, left_recursion};
use reference_engine::trace::{Action, TraceError};

use crate::kinds::{Refusal, Setting};
use crate::notation::{Notation, listed};

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    /// Left recursion is then the likely cause of a conflict or a loop.
    TopDown,
    BottomUp,
}

pub fn refuse(
    setting: &Setting,
    notation: &Notation,
    error: &TraceError,
    direction: Direction,
) -> Refusal {
    let is_top_down = direction == Direction::TopDown;
    let cycle = left_recursion(notation.grammar()).filter(|_| is_top_down);
    let recursion = cycle.map(|cycle| left_recursive(notation, &cycle));
    let cause = match error {
        TraceError::Conflict { step, next, actions } => {
            let action = |action: &Action| match *action {
                Action::Predict(production) => notation.production(production),
                Action::Reduce(production) => {
                    format!("reducing by {}", notation.production(production))
                }
                Action::Shift(_) => "shifting".to_owned(),
                _ => "accepting".to_owned(),
            };
            let actions = listed(&actions.iter().map(action).collect::<Vec<_>>(), "and");
            let declare = if is_top_down { "" } else { "declare `%left` or `%right`, " };
            let remedy = recursion.unwrap_or_else(|| {
                format!("{declare}set `prefer = \"shift\"` or `\"first\"`, or choose another input")
            });
            let next = notation.name(*next);
            format!(
                "step {step} of the trace meets a conflict on `{next}`, between {actions}; {remedy}"
            )
        }
        TraceError::RelationConflict { step, top, next } => format!(
            "step {step} of the trace meets a conflict: `{}` stands in several relations to `{}`; \
             declare their priority with `%left` or `%right`",
            notation.name(*top),
            notation.name(*next)
        ),
        TraceError::Endless { production, next } => format!(
            "the trace would never end: the parser applies {} again and again without reading `{}`{}",
            notation.production(*production),
            notation.name(*next),
            recursion.map(|cause| format!("; {cause}")).unwrap_or_default()
        ),
        TraceError::LeftRecursive(cycle) => {
            let cause = format!("the trace would never end: {}", left_recursive(notation, cycle));
            return setting.refuse("kind", cause);
        }
        other => format!("{other}; choose a shorter input"),
    };
    setting.refuse("input", cause)
}

fn left_recursive(notation: &Notation, cycle: &LeftRecursion) -> String {
    let forms = notation.derivation(&cycle.forms(notation.grammar()));
    format!("the grammar is left-recursive, as {forms} shows, so remove the left recursion")
}
