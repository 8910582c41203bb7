//! The files that an instructor uploads to the platform.

pub mod canvas;
pub mod feedback;
pub mod moodle;

use super::class::Row;
use grader_core::results::Points;

pub const CANVAS: &str = "canvas.csv";
pub const MOODLE: &str = "moodle.csv";
pub const FEEDBACK: &str = "feedback.zip";

/// What becomes of a student with an open doubt or a pending answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unsettled {
    LeaveOut,
    Include,
}

impl Unsettled {
    pub fn leaves_out(self, row: &Row) -> bool {
        self == Self::LeaveOut && row.needs_review()
    }
}

pub struct Upload {
    /// `None` where the file cannot be made, and the remark says why.
    pub bytes: Option<Vec<u8>>,
    /// What the instructor should know about it.
    pub remark: String,
}

/// The score to upload. Whoever handed in nothing gets none unless the instructor gives one: they
/// may be in a group that the download does not show, or have been graded elsewhere.
fn score(row: &Row, unsettled: Unsettled) -> Option<Points> {
    row.score.filter(|_| row.has_work() && !unsettled.leaves_out(row))
}

/// A score out of the points that the platform gives the assignment. Work with a mistake never
/// rounds up to all of them.
fn scaled(score: Points, most: Points, platform: Option<Points>) -> Points {
    let Some(platform) = platform.filter(|&it| it != most && most > Points::ZERO) else {
        return score;
    };
    let scaled = score.times(platform.value() / most.value());
    if score < most { scaled.min(platform - Points::LEAST) } else { scaled }
}

fn scaling(most: Points, platform: Option<Points>) -> String {
    let other = platform.filter(|&platform| platform != most);
    other.map(|platform| format!(", scaled from {most} to {platform} points")).unwrap_or_default()
}
