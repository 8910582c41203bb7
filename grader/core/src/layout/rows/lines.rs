//! Rows in running text: `FIRST(A) = {a, b}`, chains of these, and `A: a b`.

use super::{Applied, Firmness, Row, Rows, Wanted, sentences};
use crate::document::{Cell, Used};
use crate::layout::statements::{
    self, Equations, MOST_LINE_BYTES, Values, after_sign, without_bullet,
};
use crate::lexicon::sets::Family;
use crate::lexicon::signs;

/// The most places at which one line is tried for the end of its name.
const MOST_CUTS: usize = 16;
/// So many words that are no symbols make a sentence, unless braces make them a set.
const FEWEST_SENTENCE_WORDS: usize = 4;

/// One line, or several that belong together.
pub(super) struct Passage {
    pub cell: Cell,
    pub used: Used,
}

/// What has been read so far.
pub(super) struct Reader<'a> {
    pub wanted: &'a Wanted<'a>,
    pub found: Rows,
    /// The family that a heading has set for the rows without one.
    pub section: Option<Family>,
}

/// `subject` is the name that the lines stand under, if they do, and `section` the family.
pub(super) fn read<'c>(
    wanted: &Wanted,
    lines: impl Iterator<Item = &'c Cell>,
    subject: Option<&str>,
    section: Option<Family>,
) -> Rows {
    let mut reader = Reader { wanted, found: Rows::default(), section };
    let passages = passages(wanted, lines, subject);
    let mut subject = subject.map(String::from);
    for Passage { cell, used } in passages {
        let text = wanted.notation.clean(&cell.text);
        let bare = without_bullet(&text);
        // `E:`, and below it `First: ( id`.
        let sides = bare.split_once([':', '=']).filter(|sides| !sides.0.contains(['(', '[']));
        if let (Some(name), Some((heading, value))) = (&subject, sides)
            && let Some(family) = wanted.heading(heading).filter(|_| !value.trim().is_empty())
        {
            let row = wanted.row(Some(family), name, cell.with_text(value.trim()));
            reader.found.rows.extend(row.map(|row| Row { used, ..row }));
            continue;
        }
        subject = Some(bare.trim_end_matches(':').to_owned()).filter(|name| (wanted.is_name)(name));
        if !reader.read_line(&cell, &used)
            && let Some(last) = reader.found.rows.last_mut()
            && text.contains('}')
            && last.value.text.starts_with('{')
            && !last.value.text.contains('}')
        {
            last.value.text += &format!(" {text}");
            last.used.absorb(used);
        }
    }
    reader.found
}

/// The lines, with those that were broken before or after their sign whole again, and with the
/// members that are listed under a name, or under `subject`, beside it.
fn passages<'c>(
    wanted: &Wanted,
    lines: impl Iterator<Item = &'c Cell>,
    subject: Option<&str>,
) -> Vec<Passage> {
    let mut whole: Vec<Passage> = Vec::new();
    let (mut is_listing, mut is_equation) = (false, false);
    for line in lines {
        let mut next = Passage { cell: line.clone(), used: Used::default() };
        next.used.claim(line);
        let Some(last) = whole.last_mut().filter(|last| last.cell.text.len() < MOST_LINE_BYTES)
        else {
            let name = subject.filter(|name| wanted.is_subject(name) && (wanted.is_value)(line));
            (is_listing, is_equation) = (name.is_some(), false);
            next.cell = name.map_or(next.cell, |it| line.with_text(format!("{it}: {}", line.text)));
            whole.push(next);
            continue;
        };
        let before = || wanted.notation.clean(&last.cell.text);
        let goes_on = line.text.starts_with(['=', '∪'])
            && !line.text.starts_with("=>")
            && (is_equation || !wanted.applied(&before()).is_empty());
        let follows_name = || is_listing || !is_equation && is_bare_name(wanted, &before());
        let is_member = !goes_on && follows_name() && (wanted.is_value)(line);
        if goes_on || is_member {
            let lacks_sign = is_member && !is_listing && !before().ends_with([':', '=']);
            last.cell.text += &format!("{} {}", if lacks_sign { ":" } else { "" }, line.text);
            last.used.absorb(next.used);
        } else {
            whole.push(next);
        }
        is_listing = is_member && wanted.family != Family::Nullable && !line.text.starts_with('{');
        is_equation = goes_on && line.text.len() > 1;
    }
    whole
}

fn is_bare_name(wanted: &Wanted, text: &str) -> bool {
    wanted.whole_applied(text).is_some()
        || wanted.is_subject(text.trim_end_matches([':', '=', ' ']))
}

impl Reader<'_> {
    /// Adds the rows of one line, and says whether it has any. `used` claims all of it.
    pub fn read_line(&mut self, line: &Cell, used: &Used) -> bool {
        let wanted = self.wanted;
        let text =
            wanted.notation.clean(if line.text.len() > MOST_LINE_BYTES { "" } else { &line.text });
        let clauses = sentences::clauses(wanted, &text);
        let mut equations = Equations { all: Vec::new(), is_whole: true };
        for clause in &clauses {
            let calls = wanted.applied(clause);
            let own = statements::equations(clause, &calls, Values::Worked);
            equations.is_whole &= own.is_whole || calls.is_empty() && !clause.contains('{');
            equations.all.extend(own.all);
        }
        let rows = equations.all.iter().filter_map(|equation| {
            let row = wanted.row(
                Some(equation.name.0),
                equation.name.1,
                line.with_text(equation.value),
            )?;
            Some(if equation.is_implied { Row { firmness: Firmness::Implied, ..row } } else { row })
        });
        let mut rows: Vec<_> = rows.collect();
        let is_whole =
            equations.all.is_empty() || equations.is_whole && rows.len() == equations.all.len();
        if equations.all.is_empty() {
            let bare = without_bullet(&text);
            match wanted.heading(bare.trim_end_matches(':')).filter(|_| !bare.contains(['=', '{']))
            {
                Some(family) => {
                    self.section = Some(family);
                    // `FIRST(Q) is z` names the family too, but is no mere heading.
                    if !wanted
                        .mentions_symbol(&bare.replace(['(', '['], " ").replace([')', ']'], " "))
                    {
                        self.found.frame.absorb(used.clone());
                    }
                }
                None => rows.extend(
                    self.plain(line, bare)
                        .or_else(|| self.plain(line, &text))
                        .or_else(|| self.list(line, bare)),
                ),
            }
        }
        rows.iter_mut().filter(|_| is_whole).for_each(|row| row.used = used.clone());
        let has_rows = !rows.is_empty();
        self.found.rows.extend(rows);
        has_rows
    }

    /// The nullable nonterminals, listed under their heading or named in a sentence.
    fn list(&self, line: &Cell, text: &str) -> Option<Row> {
        let is_named = |word| Family::of_heading(word) == Some(Family::Nullable);
        let value = line.with_text(text);
        let is_list = self.wanted.family == Family::Nullable
            && (self.section == Some(Family::Nullable) || text.split(' ').any(is_named))
            && (self.wanted.is_value)(&value);
        self.wanted.row(Some(Family::Nullable), "", value).filter(|_| is_list)
    }

    /// A name and its value, with a sign, a brace or only a blank between them.
    fn plain(&self, line: &Cell, text: &str) -> Option<Row> {
        let wanted = self.wanted;
        let row =
            |family, name: &str, value| wanted.row(family, name.trim(), line.with_text(value));
        let signs = text.match_indices(['=', ':', '{', '→', '⇒']).chain(text.match_indices("->"));
        let is_cut = |&at: &usize| !text[at..].starts_with("::=") && !text[..at].ends_with(':');
        let mut cuts: Vec<_> = signs.map(|sign| sign.0).filter(is_cut).take(MOST_CUTS).collect();
        cuts.sort_unstable();
        // In `L: = $` the second sign is a member.
        let is_member = |at: usize| {
            let sign = text[at..].split([' ', ',']).next().unwrap_or_default();
            text[..at].trim_end().ends_with(':') && wanted.notation.owns(sign)
        };
        let is_named = |&&at: &&usize| !is_member(at) && (wanted.is_name)(text[..at].trim());
        if let Some(&at) = cuts.iter().rev().find(is_named) {
            let found = row(self.section, &text[..at], after_sign(&text[at..]))?;
            // A production of the grammar, copied out above the answer, is no set.
            let is_rule = signs::after_arrow(&text[at..]).is_some();
            let is_set =
                found.value.text.starts_with('{') || !is_rule && !is_sentence(wanted, &found.value);
            return is_set.then_some(found);
        }
        if let Some(&at) =
            cuts.first().filter(|&&at| wanted.heading(&text[..at]) == Some(Family::Nullable))
        {
            return row(Some(Family::Nullable), "", after_sign(&text[at..]));
        }
        if let Some(((family, name), at)) =
            cuts.iter().find_map(|&at| Some((unbracketed(wanted, &text[..at])?, at)))
        {
            return row(Some(family), name, after_sign(&text[at..]));
        }
        if (wanted.is_name)(text) {
            return Some(Row { firmness: Firmness::Listed, ..row(self.section, text, "")? });
        }
        let blanks = text.match_indices(char::is_whitespace).take(MOST_CUTS);
        let mut found =
            blanks.filter_map(|(at, _)| row(self.section, &text[..at], text[at..].trim()));
        Some(Row {
            firmness: Firmness::Implied,
            ..found.find(|row| (wanted.is_value)(&row.value))?
        })
    }
}

fn is_sentence(wanted: &Wanted, value: &Cell) -> bool {
    let is_prose =
        |word: &&str| word.chars().all(char::is_alphabetic) && !wanted.notation.owns(word);
    value.text.split_whitespace().filter(is_prose).count() >= FEWEST_SENTENCE_WORDS
        && !(wanted.is_value)(value)
}

/// `FIRST E`, `First of E`, `FIRST{E}`, `FIRST(E) is` or `E的FIRST集`.
fn unbracketed<'t>(wanted: &Wanted, text: &'t str) -> Option<Applied<'t>> {
    let text = text.trim();
    let text = text.strip_suffix(" is").unwrap_or(text);
    let gaps = text.match_indices([' ', '{', '_']).take(4).map(|gap| gap.0);
    let mut parts = gaps.map(|at| (&text[..at], text[at + 1..].trim_end_matches('}').trim()));
    let named = parts.find(|parts| (wanted.is_name)(parts.1));
    let chinese = text.split_once('的').map(|(name, family)| (family, name.trim()));
    let named = named.or(chinese.filter(|parts| (wanted.is_name)(parts.1)));
    wanted.whole_applied(text).or_else(|| Some((wanted.heading(named?.0)?, named?.1)))
}
