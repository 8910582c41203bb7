//! Follows the nested numbering of a document, from label to label.

use super::labels::{Label, Mark, Numerals, Ordinal};

/// Labels that are nested deeper than this number no part.
const MOST_LEVELS: usize = 8;

/// Where a label stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// In a heading, under so many others.
    Heading(usize),
    /// At the start of a line, after so many blanks.
    Line(usize),
}

/// The lists that are open, outermost first.
#[derive(Clone, Default)]
pub struct Numbering {
    levels: Vec<Level>,
    /// Whether the innermost list may start again: the answers follow the statements.
    may_restart: bool,
    /// Whether each item of the innermost list was typed as `1.`.
    has_only_ones: bool,
}

#[derive(Clone)]
struct Level {
    ordinal: Ordinal,
    mark: Mark,
    setting: Setting,
}

impl Numbering {
    pub fn number(&self) -> Vec<Ordinal> {
        self.levels.iter().map(|level| level.ordinal).collect()
    }

    /// Tells whether what has come since the last label is a statement or a heading, and no answer.
    pub fn allow_restart(&mut self, may_restart: bool) {
        self.may_restart = may_restart;
    }

    /// A heading without a number ends the parts that were headed as it is, or less prominently.
    pub fn close_headings(&mut self, depth: usize) {
        self.close(|level| level.is_heading_from(depth) && level.mark != Mark::Bracket);
    }

    /// Whether the label is the next of a list that is open.
    pub fn is_continued_by(&self, label: &Label, setting: Setting) -> bool {
        self.levels.iter().any(|level| level.is_followed_by(label, setting))
    }

    /// Markdown shows a list whose items are all typed as `1.` counted up. Once an item was typed as
    /// `2.`, a `1.` starts anew.
    pub fn counted(&mut self, mut label: Label, setting: Setting) -> Label {
        let last = self
            .levels
            .last()
            .filter(|level| level.setting == setting && level.is_like(&label, setting));
        let is_one = label.number[0].value == 1;
        if let Some(last) = last.filter(|_| is_one && self.has_only_ones && !self.may_restart) {
            label.number[0].value = last.ordinal.value + 1;
        }
        self.has_only_ones = is_one && (self.has_only_ones || last.is_none());
        label
    }

    pub fn enter(&mut self, label: &Label, setting: Setting) {
        if let Setting::Heading(depth) = setting {
            self.close(|level| level.is_heading_from(depth + 1));
        }
        let level = |&ordinal| Level { ordinal, mark: label.mark.clone(), setting };
        if let [outer @ .., last] = &label.number[..]
            && !outer.is_empty()
        {
            // `1.2` gives the whole number. The lists that it agrees with stay as they were opened.
            let pairs = self.levels.iter().zip(outer);
            let kept = pairs.take_while(|(level, own)| level.ordinal.value == own.value).count();
            self.levels.truncate(kept);
            self.levels.extend(outer[kept..].iter().map(level));
            // No label of one level goes on from it, but `(b)` does from `2a`.
            let mark = if last.numerals == Numerals::Digits { Mark::Answer } else { Mark::Bracket };
            self.levels.push(Level { mark, ..level(last) });
        } else {
            let sibling = self.sibling(label, setting);
            // A line in bold is no deeper than the first of its list, whatever headings it follows.
            let setting = match (sibling.map(|at| self.levels[at].setting), setting) {
                (Some(Setting::Heading(first)), Setting::Heading(own)) => {
                    Setting::Heading(first.min(own))
                }
                _ => setting,
            };
            self.levels.truncate(sibling.unwrap_or(usize::MAX));
            self.levels.push(Level { setting, ..level(&label.number[0]) });
        }
        self.levels.truncate(MOST_LEVELS);
        self.may_restart = false;
    }

    /// The level that a label of one level takes over, unless it opens a new one.
    fn sibling(&self, label: &Label, setting: Setting) -> Option<usize> {
        let value = label.number[0].value;
        let innermost = |test: &dyn Fn(&Level) -> bool| self.levels.iter().rposition(test);
        let alike = innermost(&|level| level.is_like(label, setting));
        let is_as_prominent = |level: &Level| level.setting == setting;
        if let Some(at) = innermost(&|level| level.is_followed_by(label, setting)) {
            return Some(at);
        }
        match (&label.mark, setting) {
            (Mark::Answer, _) => (!self.levels.is_empty()).then_some(0),
            (Mark::Word(_), _) if alike.is_some() => alike,
            (_, Setting::Heading(_)) if value > 1 => {
                alike.or_else(|| self.levels.iter().position(is_as_prominent))
            }
            (_, Setting::Heading(_)) => alike,
            _ if value > 1 => {
                innermost(&|level| level.is_like(label, setting) && level.ordinal.value <= value)
            }
            _ => alike.filter(|_| self.may_restart),
        }
    }

    fn close(&mut self, is_closed: impl Fn(&Level) -> bool) {
        self.levels.truncate(self.levels.iter().position(is_closed).unwrap_or(usize::MAX));
    }
}

impl Level {
    fn is_heading_from(&self, least: usize) -> bool {
        matches!(self.setting, Setting::Heading(depth) if depth >= least)
    }

    /// Whether the label may be of this list. In plain text, some labels of one list pass for
    /// headings and others do not.
    fn is_like(&self, label: &Label, setting: Setting) -> bool {
        let is_level = match (self.setting, setting) {
            _ if matches!(label.mark, Mark::Word(_)) => true,
            (Setting::Heading(own), Setting::Heading(other)) => own >= other,
            (Setting::Line(own), Setting::Line(other)) => own.abs_diff(other) < 2,
            _ => true,
        };
        is_level && self.mark == label.mark && self.ordinal.numerals == label.number[0].numerals
    }

    fn is_followed_by(&self, label: &Label, setting: Setting) -> bool {
        self.is_like(label, setting) && self.ordinal.value + 1 == label.number[0].value
    }
}

/// Whether a part with this number is the one numbered `outer`, or lies inside it. `1b` and `1.2`
/// are the same, but `b` alone is not `2`.
pub fn lies_within(number: &[Ordinal], outer: &[Ordinal]) -> bool {
    let is_letter = |ordinal: &Ordinal| ordinal.numerals == Numerals::Letters;
    number.len() >= outer.len()
        && number.iter().zip(outer).all(|(own, other)| own.value == other.value)
        && outer.first().is_some_and(|first| is_letter(first) == is_letter(&number[0]))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The number after each line. A heading has a `#` for each level.
    fn numbers(lines: &[&str]) -> String {
        let mut numbering = Numbering::default();
        let number = |line: &&str| {
            let text = line.trim_start_matches('#');
            let (label, setting) = match line.len() - text.len() {
                0 => (Label::of_line(text), Setting::Line(0)),
                depth => (Label::of_heading(text), Setting::Heading(depth)),
            };
            numbering.enter(&label.unwrap(), setting);
            let values = numbering.number().into_iter().map(|it| it.value.to_string());
            values.collect::<Vec<_>>().join(".")
        };
        lines.iter().map(number).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn parts_restart_under_each_problem() {
        assert_eq!(numbers(&["1.", "(a)", "(b)", "2.", "(b)", "4."]), "1 1.1 1.2 2 2.2 4");
        assert_eq!(numbers(&["#1", "##1", "##2", "#2", "##1"]), "1 1.1 1.2 2 2.1");
        assert_eq!(numbers(&["#Problem 1", "#Part 1", "#Part 2", "#Problem 2"]), "1 1.1 1.2 2");
    }

    #[test]
    fn a_whole_number_and_a_solution_name_their_problem() {
        assert_eq!(numbers(&["#1 Sets", "##1.2", "(1)", "#2 Tables"]), "1 1.2 1.2.1 2");
        assert_eq!(numbers(&["#Question 1", "1.", "#Solution 1", "1.", "2."]), "1 1.1 1 1.1 1.2");
    }

    #[test]
    fn numbered_steps_stay_inside_their_part() {
        assert_eq!(numbers(&["1.", "1.", "2.", "3.", "2."]), "1 1.1 1.2 1.3 2");
    }
}
