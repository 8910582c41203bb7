//! Drops running heads, page numbers and logos, which would otherwise stand inside answers.

use super::figures::Figure;
use super::page::Sheet;
use super::words::Line;
use crate::document::labels::names_question;
use crate::lexicon::signs::has_arrow;

/// The share of a page's height, at the top and the bottom, that is surely margin.
const MARGIN: f32 = 0.085;
/// The share in which a line may be furniture, if it also stands apart by a rule or by
/// [`APART`] ems.
const OUTSKIRTS: f32 = 0.22;
const APART: f32 = 2.0;
/// Lines of furniture at each end of a page.
const DEEPEST: usize = 2;

#[derive(Clone, Copy, PartialEq)]
enum End {
    Top,
    Bottom,
}

/// The outermost line at one end of a page.
struct Outermost {
    /// Its runs of digits and of other characters.
    runs: Vec<Run>,
    baseline: f32,
    is_page_number: bool,
}

struct Run {
    bytes: Vec<u8>,
    /// Whether it may be the page's number, which differs from page to page.
    may_vary: bool,
}

impl Outermost {
    fn recurs_as(&self, other: &Self) -> bool {
        let is_same =
            |(one, other): (&Run, &Run)| one.bytes == other.bytes || one.may_vary && other.may_vary;
        (other.baseline - self.baseline).abs() < 2.0
            && self.runs.len() == other.runs.len()
            && self.runs.iter().zip(&other.runs).all(is_same)
    }
}

pub fn drop(sheets: &mut [Sheet]) {
    for end in [End::Top, End::Bottom] {
        for depth in 0..DEEPEST {
            let all: Vec<_> = sheets.iter().map(|sheet| outermost(sheet, end)).collect();
            for (sheet, own) in sheets.iter_mut().zip(&all) {
                let Some(own) = own else { continue };
                let count = all.iter().flatten().filter(|other| own.recurs_as(other)).count();
                // The head of the first page may be all that names the homework.
                let is_title = end == End::Top && sheet.number == 1;
                if own.is_page_number && depth == 0
                    || count > 1 && 3 * count >= all.len() && !is_title
                {
                    sheet.lines.remove(if end == End::Top { 0 } else { sheet.lines.len() - 1 });
                }
            }
        }
    }
    drop_logos(sheets);
}

fn outermost(sheet: &Sheet, end: End) -> Option<Outermost> {
    let mut lines = sheet.lines.iter();
    let mut next = || if end == End::Top { lines.next() } else { lines.next_back() };
    let (line, inner) = (next()?, next());
    let depth = |y: f32| if end == End::Top { y } else { sheet.height - y };
    let own = depth(line.baseline());
    let rule = sheet.rules.iter().map(|rule| depth(rule.top)).reduce(f32::min);
    let is_apart = inner.map(|it| depth(it.baseline())).is_none_or(|inner| {
        inner - own > APART * line.size() || rule.is_some_and(|rule| (own..inner).contains(&rule))
    });
    let is_outside_tables = sheet.grids.iter().all(|grid| depth(grid.area.centre().y) > own);
    let is_far_out = own < MARGIN * sheet.height || own < OUTSKIRTS * sheet.height && is_apart;
    let (text, phrases) = (line.text(), line.phrases());
    if !is_far_out || !is_outside_tables || phrases.len() > 3 || has_arrow(&text) {
        return None;
    }
    // A cover may come before page 1.
    let is_own = |digits: &str| {
        digits.parse().is_ok_and(|it: usize| it <= sheet.number && it + 2 >= sheet.number)
    };
    let is_number = |phrase: &Line| page_number(&phrase.text()).is_some_and(is_own);
    // At the top and on the left, a number may head a question.
    let is_off_left = line.right() > 0.4 * sheet.width;
    let is_page_number = match &phrases[..] {
        [only] => is_number(only) && (is_off_left || end == End::Bottom && is_apart),
        [.., last] => is_number(last) && is_apart && last.left() > 0.75 * sheet.width,
        [] => false,
    };
    let is_heading =
        end == End::Top && (names_question(&text) && phrases.len() == 1 || !is_off_left);
    let runs = text.as_bytes().chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit());
    let runs = runs.map(|bytes| Run {
        bytes: bytes.to_vec(),
        may_vary: !is_heading && str::from_utf8(bytes).is_ok_and(is_own),
    });
    Some(Outermost { runs: runs.collect(), baseline: line.baseline(), is_page_number })
}

/// The number in `3`, `- 3 -`, `3 / 8` or `Page 3 of 8`.
fn page_number(text: &str) -> Option<&str> {
    const WORDS: [&str; 9] = ["page", "of", "第", "页", "共", "seite", "von", "página", "de"];
    let mut words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let is_plain = words.all(|word| WORDS.contains(&word.to_lowercase().as_str()))
        && !text.contains(['.', ')', '{', '=']);
    text.split(|c: char| !c.is_ascii_digit()).find(|digits| is_plain && !digits.is_empty())
}

/// A figure in the margin at the same place on every page.
fn drop_logos(sheets: &mut [Sheet]) {
    let [_, .., last] = &*sheets else { return };
    let is_in_margin = |it: &&Figure| {
        it.area.bottom < 1.5 * MARGIN * last.height || it.area.top > (1.0 - MARGIN) * last.height
    };
    let candidates: Vec<Figure> =
        last.figures.iter().filter(is_in_margin).take(8).copied().collect();
    for logo in candidates {
        let is_same = |it: &Figure| {
            it.area.grown(1.0).holds(logo.area) && logo.area.grown(1.0).holds(it.area)
        };
        if sheets.iter().all(|sheet| sheet.figures.iter().any(is_same)) {
            sheets.iter_mut().for_each(|sheet| sheet.figures.retain(|figure| !is_same(figure)));
        }
    }
}
