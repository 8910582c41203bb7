//! Glyphs to words and lines, by their positions. Distances are in ems unless they say otherwise.

use unicode_normalization::char::compose;

use super::characters::{UNKNOWN, is_ideographic};
use super::geometry::Area;
use super::glyphs::Glyph;
use crate::document::limits::{Budget, Refusal};

/// A gap wider than kerning and narrower than TeX's thin space.
const BLANK: f32 = 0.14;
/// A gap wider than any blank of running text.
const GUTTER: f32 = 0.68;
/// The same two between monospaced glyphs, whose blanks are wide and which listings spread out.
const MONOSPACED_BLANK: f32 = 0.25;
const MONOSPACED_GUTTER: f32 = 0.92;
/// A subscript or superscript is at most this large beside its base.
const SCRIPT_SIZE: f32 = 0.87;
/// How far a script stands from its line, and how far a label over or under an arrow.
const SCRIPT_SHIFT: f32 = 0.62;
const LABEL_SHIFT: f32 = 1.0;
/// How far baselines differ within one run of glyphs, within a word and within a line.
const SAME_RUN: f32 = 0.05;
const SAME_WORD: f32 = 0.33;
const SAME_LINE: f32 = 0.45;
/// The slash that TeX draws before the sign that it negates.
const NEGATION: char = '\u{338}';

#[derive(Clone)]
pub struct Word {
    pub text: String,
    pub left: f32,
    pub right: f32,
    pub baseline: f32,
    pub size: f32,
    pub is_bold: bool,
    pub is_monospaced: bool,
}

/// Words on one baseline, from left to right: a whole line, or the part of it between two gutters.
/// It is never empty.
#[derive(Clone)]
pub struct Line {
    pub words: Vec<Word>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Base,
    Subscript,
    Superscript,
    /// It stands over or under an arrow.
    Label,
}

/// A glyph on the baseline of the line that it belongs to.
#[derive(Clone, Copy)]
struct Set {
    glyph: Glyph,
    role: Role,
    /// Where it comes in its line.
    order: f32,
}

/// Sorts things into rows of nearly one baseline. `place` gives a baseline and a size.
fn rows<T>(mut all: Vec<T>, tolerance: f32, place: fn(&T) -> (f32, f32)) -> Vec<Vec<T>> {
    all.sort_by(|one, other| place(one).0.total_cmp(&place(other).0));
    let (mut rows, mut first) = (Vec::<Vec<T>>::new(), (0.0, 0.0));
    for item in all {
        let (baseline, size) = place(&item);
        match rows.last_mut() {
            Some(row) if baseline - first.0 <= tolerance * size.min(first.1) => row.push(item),
            _ => {
                first = (baseline, size);
                rows.push(vec![item]);
            }
        }
    }
    rows
}

pub fn words(glyphs: Vec<Glyph>, budget: &mut Budget) -> Result<Vec<Word>, Refusal> {
    let mut runs = rows(glyphs, SAME_RUN, |glyph| (glyph.baseline, glyph.size));
    runs.iter_mut().for_each(|run| run.sort_by(|one, other| one.left.total_cmp(&other.left)));
    let mut words = Vec::new();
    for mut row in rows(set(&runs, budget)?, SAME_WORD, |it| (it.glyph.baseline, it.glyph.size)) {
        row.sort_by(|one, other| one.order.total_cmp(&other.order));
        words.extend(bracketed(closed_up(&spell(&row))));
    }
    Ok(words)
}

/// Moves each subscript, superscript and label onto the baseline of the glyph that it belongs to.
fn set(runs: &[Vec<Glyph>], budget: &mut Budget) -> Result<Vec<Set>, Refusal> {
    let sizes: Vec<f32> =
        runs.iter().map(|run| run.iter().map(|it| it.size).fold(0.0, f32::max)).collect();
    let mut all: Vec<Set> = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        let is_near = |other: usize| {
            (runs[other][0].baseline - run[0].baseline).abs() <= LABEL_SHIFT * sizes[other]
        };
        let near: Vec<_> = (0..runs.len()).filter(|&it| it != index && is_near(it)).collect();
        budget.steps(runs.len() + near.len() * run.len())?;
        let mut previous: Option<(Set, f32)> = None;
        for &glyph in run {
            let bases = near.iter().filter_map(|&other| {
                let before = runs[other].partition_point(|it| it.left < glyph.right - 0.1);
                attach(glyph, runs[other][..before].last()?)
            });
            let shift = |it: &Set| (it.glyph.baseline - glyph.baseline).abs();
            let continued = previous
                .filter(|(it, size)| it.role != Role::Base && (size - glyph.size).abs() < 0.1)
                .filter(|(it, _)| glyph.left - it.glyph.right < GUTTER * glyph.size)
                .map(|(it, _)| Set {
                    glyph: Glyph { baseline: it.glyph.baseline, size: it.glyph.size, ..glyph },
                    order: it.order.max(glyph.left),
                    ..it
                });
            let set = continued
                .or_else(|| bases.min_by(|one, other| shift(one).total_cmp(&shift(other))))
                .unwrap_or(Set { glyph, role: Role::Base, order: glyph.left });
            previous = Some((set, glyph.size));
            all.push(set);
        }
    }
    Ok(all)
}

/// The glyph as a script of `base`, if it is one.
fn attach(glyph: Glyph, base: &Glyph) -> Option<Set> {
    let shift = (glyph.baseline - base.baseline) / base.size;
    let is_small = glyph.size <= SCRIPT_SIZE * base.size;
    let is_stacked = glyph.left.midpoint(glyph.right) < base.right;
    let role = if is_stacked && is_small && "→⇒=-".contains(base.character) {
        Some(Role::Label).filter(|_| shift.abs() <= LABEL_SHIFT)
    } else if is_stacked && glyph.character == '.' && base.character == '=' {
        Some(Role::Label).filter(|_| (-0.8..0.0).contains(&shift))
    } else if is_small && shift.abs() <= SCRIPT_SHIFT && glyph.left - base.right < 0.5 * base.size {
        Some(if shift < -0.15 { Role::Superscript } else { Role::Subscript })
    } else {
        None
    }?;
    // A label comes after its arrow, which may be drawn in pieces.
    let order = match role {
        Role::Label => base.right - 0.1 * base.size,
        _ => glyph.left,
    };
    Some(Set { glyph: Glyph { baseline: base.baseline, size: base.size, ..glyph }, role, order })
}

/// The gap that typesetting leaves after an italic letter of a formula, where nobody typed a blank.
fn italic_correction(glyph: Glyph) -> f32 {
    match glyph.character {
        _ if !glyph.face.is_math_italic => 0.0,
        'V' | 'Y' => 0.22,
        'F' | 'P' | 'T' | 'W' => 0.14,
        'H' | 'I' | 'J' | 'K' | 'M' | 'N' | 'U' | 'X' | 'f' => 0.08,
        'B' | 'C' | 'E' | 'S' | 'Z' => 0.04,
        _ => 0.0,
    }
}

fn is_blank_between(before: Glyph, glyph: Glyph, right: f32) -> bool {
    let gap = (glyph.left - right) / before.size.max(glyph.size);
    if is_ideographic(before.character) && is_ideographic(glyph.character) {
        return gap > GUTTER || glyph.follows_blank && gap > BLANK;
    }
    // In a formula, TeX sets the two signs of a typed `->` apart.
    if matches!((before.character, glyph.character), ('-' | '=', '>')) && glyph.face.is_math_italic
    {
        return gap > GUTTER;
    }
    let is_monospaced = before.face.is_monospaced && glyph.face.is_monospaced;
    let least = if is_monospaced { MONOSPACED_BLANK } else { BLANK };
    gap - italic_correction(before) > least || glyph.follows_blank && gap > BLANK / 3.0
}

/// The one sign that two glyphs make when they are drawn over each other.
fn overprinted(before: Glyph, glyph: Glyph) -> Option<char> {
    let overlap = (before.right - glyph.left) / glyph.size;
    match (before.character, glyph.character) {
        (NEGATION, sign) | (sign, NEGATION) if overlap > -BLANK => compose(sign, NEGATION),
        _ if overlap < 0.1 => None,
        ('-', '-' | '→') | ('=', '=' | '⇒') => Some(glyph.character),
        ('=', '.') | ('.', '=') => Some('≐'),
        ('=', '/') | ('/', '=') => Some('≠'),
        ('∈', '/') | ('/', '∈') => Some('∉'),
        // Bold is sometimes the same glyph twice.
        (one, other) if one == other && glyph.left - before.left < 0.08 * glyph.size => Some(one),
        _ => None,
    }
}

fn spell(row: &[Set]) -> Vec<Word> {
    let (mut words, mut before, mut label) = (Vec::<Word>::new(), None::<Set>, String::new());
    for &set in row {
        let Set { mut glyph, role, .. } = set;
        if role == Role::Label && glyph.character != '.' {
            label.push(glyph.character);
            continue;
        }
        let sign = before.and_then(|before| overprinted(before.glyph, glyph));
        match (words.last_mut(), before) {
            (Some(word), _) if sign.is_some() => {
                glyph.character = sign.unwrap_or(UNKNOWN);
                word.text.pop();
                word.text.push(glyph.character);
                word.right = word.right.max(glyph.right);
            }
            (Some(word), Some(before))
                if label.is_empty()
                    && (role != Role::Base && before.role == Role::Base
                        || !is_blank_between(before.glyph, glyph, word.right)) =>
            {
                let is_power = role == Role::Superscript && glyph.character.is_alphanumeric();
                if is_power && before.role != role {
                    word.text.push('^');
                }
                word.text.push(glyph.character);
                word.right = word.right.max(glyph.right);
                word.size = word.size.max(glyph.size);
                word.is_monospaced &= glyph.face.is_monospaced;
            }
            (word, _) => {
                word.into_iter().for_each(|word| word.text += &std::mem::take(&mut label));
                words.push(Word {
                    text: glyph.character.into(),
                    left: glyph.left,
                    right: glyph.right,
                    baseline: glyph.baseline,
                    size: glyph.size,
                    is_bold: glyph.face.is_bold,
                    is_monospaced: glyph.face.is_monospaced,
                });
            }
        }
        before = Some(Set { glyph, ..set });
    }
    words.last_mut().into_iter().for_each(|word| word.text += &label);
    words
}

/// Joins the letters that LaTeX's listings spread out to fill columns of this width.
fn closed_up(words: &[Word]) -> Vec<Word> {
    const COLUMN: f32 = 0.62;
    let is_letter =
        |word: &Word| word.text.len() == 1 && word.text.starts_with(char::is_alphabetic);
    let is_spread = |one: &Word, next: &Word| {
        is_letter(one) && is_letter(next) && next.left - one.right < COLUMN / 2.0 * one.size
    };
    let mut closed = Vec::with_capacity(words.len());
    for run in words.chunk_by(is_spread) {
        match run {
            [first, second, .., last]
                if last.right - first.left + second.left - first.right
                    < run.len() as f32 * COLUMN * first.size =>
            {
                let text = run.iter().map(|word| word.text.as_str()).collect();
                closed.push(Word { text, right: last.right, ..*first });
            }
            _ => closed.extend_from_slice(run),
        }
    }
    closed
}

/// Joins `< name >`. In a formula, the brackets of a nonterminal are set apart as relations are.
fn bracketed(words: Vec<Word>) -> Vec<Word> {
    /// A shorter name may be a terminal between two precedence relations.
    const SHORTEST_NAME: usize = 4;
    let mut joined: Vec<Word> = Vec::with_capacity(words.len());
    for word in words {
        if let [.., open, name] = &mut joined[..]
            && word.text.starts_with('>')
            && open.text.ends_with('<')
            && name.text.len() >= SHORTEST_NAME
            && name.text.starts_with(char::is_alphabetic)
            && (name.left - open.right).max(word.left - name.right) < GUTTER * word.size
        {
            open.text.extend([&*name.text, &*word.text]);
            open.right = word.right;
            joined.pop();
        } else {
            joined.push(word);
        }
    }
    joined
}

/// The lines that some words make, from the top down.
pub fn lines(words: Vec<Word>) -> Vec<Line> {
    let mut rows = rows(words, SAME_LINE, |word| (word.baseline, word.size));
    rows.iter_mut().for_each(|row| row.sort_by(|one, other| one.left.total_cmp(&other.left)));
    rows.into_iter().map(|words| Line { words }).collect()
}

impl Word {
    pub fn area(&self) -> Area {
        let (top, bottom) = (self.baseline - 0.7 * self.size, self.baseline + 0.1 * self.size);
        Area { left: self.left, top, right: self.right, bottom }
    }
}

impl Line {
    pub fn left(&self) -> f32 {
        self.words[0].left
    }

    pub fn right(&self) -> f32 {
        self.words[self.words.len() - 1].right
    }

    pub fn baseline(&self) -> f32 {
        self.words[0].baseline
    }

    /// The size of its longest word.
    pub fn size(&self) -> f32 {
        self.words.iter().max_by_key(|word| word.text.len()).map_or(0.0, |word| word.size)
    }

    pub fn area(&self) -> Area {
        self.words.iter().map(Word::area).fold(self.words[0].area(), Area::union)
    }

    /// Its words, with one blank between each two.
    pub fn text(&self) -> String {
        self.words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ")
    }

    /// Its parts between gutters.
    pub fn phrases(&self) -> Vec<Line> {
        let is_close = |one: &Word, next: &Word| {
            let is_monospaced = one.is_monospaced && next.is_monospaced;
            let gutter = if is_monospaced { MONOSPACED_GUTTER } else { GUTTER };
            next.left - one.right < gutter * one.size.max(next.size)
        };
        self.words.chunk_by(is_close).map(|words| Line { words: words.to_vec() }).collect()
    }
}
