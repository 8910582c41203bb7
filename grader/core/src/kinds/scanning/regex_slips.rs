//! What a student is told of one edit of a regex that is nearly right.

use std::ops::Range;

use crate::marking::Wording;
use crate::marking::repair::{RegexEdit, Repair, RepairedRegex};

/// `evidence` names a string on which the answer errs.
pub fn explain(repair: &Repair<RegexEdit, RepairedRegex>, edit: usize, evidence: &str) -> Wording {
    let RepairedRegex { original, text, .. } = &repair.repaired;
    let count = |end: usize| original[..end].chars().count();
    let stretch = |span: &Range<usize>| match span.is_empty() {
        true => format!("what follows character {}", count(span.start)),
        false => {
            format!("the `{}` at character {}", &original[span.clone()], count(span.start) + 1)
        }
    };
    let gap = |at: usize| match at {
        0 => "at the start".to_owned(),
        _ => format!("after character {}", count(at)),
    };
    let at = |span| format!("at {}", stretch(span));
    let (place, change) = match &repair.edits[edit] {
        RegexEdit::Change { old, new } => (at(old), format!("Change {} to `{new}`", stretch(old))),
        RegexEdit::Add { at, new } => (gap(*at), format!("Add `{new}` {}", gap(*at))),
        RegexEdit::Remove(old) => (at(old), format!("Remove {}", stretch(old))),
        RegexEdit::AddBrackets(span) => {
            (at(span), format!("Put brackets around {}", stretch(span)))
        }
        RegexEdit::RemoveBrackets(span) => {
            (at(span), format!("Remove the outer brackets of {}", stretch(span)))
        }
        RegexEdit::MoveBracket { old, to } => {
            (at(old), format!("Move {} to stand {}", stretch(old), gap(*to)))
        }
    };
    let opening = if repair.edits.len() == 1 { "That" } else { "With one other change, that" };
    Wording {
        expected: Some(text.clone()),
        hint: format!("The regex `{original}` is nearly right. Look {place}."),
        explanation: format!("{evidence} {change}. {opening} gives `{text}`, which is right."),
        ..Wording::default()
    }
}
