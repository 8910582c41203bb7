//! How a finding shows at the place of the mistake, in tables and in pictures alike.

use crate::form::Entry;
use crate::results::{Finding, Verdict};

/// What the entries of one answer point to. The default suits a key, which has no findings.
#[derive(Clone, Copy, Default)]
pub struct Marks<'a> {
    pub findings: &'a [Finding],
    /// For each finding, the number of the explanation on the page, whose id is `m` and that
    /// number. It may be empty.
    pub numbers: &'a [Option<usize>],
}

#[derive(Clone, Copy)]
pub struct Mark<'a> {
    pub finding: &'a Finding,
    pub number: Option<usize>,
}

impl<'a> Marks<'a> {
    pub fn on(&self, entry: &Entry) -> Option<Mark<'a>> {
        let index = entry.finding?;
        let number = self.numbers.get(index).copied().flatten();
        Some(Mark { finding: self.findings.get(index)?, number })
    }
}

impl Mark<'_> {
    /// The class in the style sheet, which is also the word for it.
    pub fn class(self) -> &'static str {
        match self.finding.carried {
            true => "carried",
            false => super::text::verdict(self.finding.verdict),
        }
    }

    /// So that colour is never the only signal.
    pub fn sign(self) -> &'static str {
        match self.finding.verdict {
            _ if self.finding.carried => "↳",
            Verdict::Unreadable => "?",
            Verdict::Wrong | Verdict::Missing | Verdict::Extra => "✗",
        }
    }
}
