//! The price of late work. It rests on what a platform says, and never on a file's own time, which
//! copying changes.

use crate::intake::LocalTime;
use grader_core::results::{Adjustment, Cause, Points};

const MINUTES_PER_DAY: u64 = 24 * 60;

#[derive(PartialEq)]
pub struct Policy {
    pub due: Option<LocalTime>,
    /// Percent of the exercise's points, for each day begun.
    pub per_day: f64,
    pub cap: f64,
}

/// What is known of when one student's work came.
#[derive(Default)]
pub struct Timing {
    pub submitted: Option<LocalTime>,
    /// Canvas says that work is late, and not by how much.
    pub is_flagged: bool,
    pub extension: Option<LocalTime>,
    /// The instructor's own count.
    pub days_late: Option<usize>,
}

impl Policy {
    /// What lateness does to `score`, if there is anything to say.
    pub fn adjust(&self, timing: &Timing, score: Points, most: Points) -> Option<Adjustment> {
        let (days, reason) = self.days(timing)?;
        let percent = self.per_day * days as f64;
        let left = (score - most.times(percent.min(self.cap) / 100.0)).max(Points::ZERO);
        let (cause, message) = match days {
            0 => (Cause::Extension, format!("{reason} There is no late penalty.")),
            _ => {
                let unit = if days == 1 { "day" } else { "days" };
                let price = match percent > self.cap {
                    true => format!("{}%, the most,", self.cap),
                    false => format!("{}%", Points::nearest(percent)),
                };
                let cost = format!("{days} {unit} late costs {price} of the {most} points");
                (Cause::Late, format!("{reason} Being {cost}: {score} becomes {left}."))
            }
        };
        Some(Adjustment { cause, question: None, from: Some(score), to: Some(left), message })
    }

    /// The days begun since the deadline, and how that is known. `None` for work that is on time.
    fn days(&self, timing: &Timing) -> Option<(u64, String)> {
        if let Some(days) = timing.days_late {
            return Some((days as u64, "The instructor has ruled on lateness.".into()));
        }
        let (Some(submitted), Some(due)) = (timing.submitted, timing.extension.or(self.due)) else {
            return timing.is_flagged.then(|| match timing.extension {
                Some(due) => (0, format!("The deadline was extended to {}.", to_minute(due))),
                None => (1, "Canvas marks this as late, which counts as one day.".into()),
            });
        };
        let days_after = |due: LocalTime| {
            u64::try_from(submitted.minutes() - due.minutes())
                .unwrap_or(0)
                .div_ceil(MINUTES_PER_DAY)
        };
        let deadline = if timing.extension.is_some() { "extended deadline" } else { "deadline" };
        let reason =
            format!("Handed in {}; the {deadline} was {}.", to_minute(submitted), to_minute(due));
        (days_after(due) > 0 || self.due.is_some_and(|usual| days_after(usual) > 0))
            .then(|| (days_after(due), reason))
    }
}

/// Seconds do not count: 23:59:59 meets a deadline of 23:59.
fn to_minute(time: LocalTime) -> String {
    let text = time.to_string();
    text[..text.len() - ":00".len()].to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn left(timing: &Timing, score: f64) -> Option<f64> {
        let due = LocalTime::new([2026, 12, 31, 23, 59, 0]);
        let policy = Policy { due, per_day: 10.0, cap: 25.0 };
        Some(policy.adjust(timing, Points::nearest(score), Points::nearest(20.0))?.to?.value())
    }

    fn at(time: [u16; 6]) -> Timing {
        Timing { submitted: LocalTime::new(time), ..Timing::default() }
    }

    #[test]
    fn each_day_begun_costs_until_the_cap() {
        assert_eq!(left(&at([2026, 12, 31, 23, 59, 59]), 18.0), None);
        assert_eq!(left(&at([2027, 1, 1, 0, 0, 0]), 18.0), Some(16.0));
        assert_eq!(left(&at([2027, 1, 1, 23, 59, 0]), 18.0), Some(16.0));
        assert_eq!(left(&at([2027, 1, 2, 0, 0, 0]), 18.0), Some(14.0));
        assert_eq!(left(&at([2027, 3, 1, 0, 0, 0]), 18.0), Some(13.0));
        assert_eq!(left(&at([2027, 3, 1, 0, 0, 0]), 3.0), Some(0.0));
    }

    #[test]
    fn without_a_time_the_doubt_favours_the_student() {
        let extension = LocalTime::new([2027, 1, 2, 12, 0, 0]);
        assert_eq!(left(&Timing::default(), 18.0), None);
        assert_eq!(left(&Timing { is_flagged: true, ..Timing::default() }, 18.0), Some(16.0));
        let extended = Timing { is_flagged: true, extension, ..Timing::default() };
        assert_eq!(left(&extended, 18.0), Some(18.0));
        assert_eq!(left(&Timing { extension, ..at([2027, 1, 2, 12, 1, 0]) }, 18.0), Some(16.0));
    }
}
