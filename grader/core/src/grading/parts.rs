//! Cuts a submission into its parts: at each label that leads to another question, and round what
//! was copied from the sheet.

use std::borrow::Cow;

use super::copies::{Provenance, Sheet};
use super::labels::{Label, Mark, Ordinal, number_of_id};
use super::numbering::{Numbering, Setting, lies_within};
use super::titles::Title;
use super::vocabulary::is_prose;
use crate::document::{Block, Body, Cell};
use crate::exercise::Question;
use crate::layout::fields::entries;
use crate::layout::typed;
use crate::lexicon::parts::ANSWER;
use crate::marking::Fit;
use crate::notation::{clean, split_arrow};

/// The most lines of one submission that are compared with the sheet or searched for labels.
const MOST_LINES: usize = 5_000;

/// The most parts under one number, and bytes of each, that are read to choose a [`Scheme`].
const MOST_WEIGHED_PARTS: usize = 8;
const MOST_WEIGHED_BYTES: usize = 10_000;

/// A block, or some lines of one.
pub struct Part<'a> {
    pub block: Cow<'a, Block>,
    /// The number of the part of the document that it stands in. It may be empty.
    pub number: Vec<Ordinal>,
    /// The questions whose part that is, or the one whose task was quoted above it.
    pub questions: Vec<usize>,
    /// The grammar that was last copied above it.
    pub grammar: Option<usize>,
    pub provenance: Provenance,
}

struct Cutter<'a, 'q> {
    questions: &'q [Question],
    scheme: Scheme,
    /// The number in each question's id.
    numbers: Vec<Vec<Ordinal>>,
    sheet: Sheet<'q>,
    lines_left: usize,
    position: Position<'a>,
    parts: Vec<Part<'a>>,
}

/// Where the cutter is in one file.
#[derive(Default)]
struct Position<'a> {
    file: &'a str,
    titles: &'a [String],
    numbering: Numbering,
    /// The question whose id or task stood last in running text.
    named: Option<usize>,
    grammar: Option<usize>,
}

/// How a document's numbers stand to those in the ids.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scheme {
    Same,
    /// Its outermost number is that of the sheet or of a section, which the ids lack.
    Deeper,
    /// All ids open with the number of the sheet, which it lacks.
    Shallower,
}

/// The scheme is chosen for the submission as a whole: the one that finds most questions an answer.
pub fn cut<'a>(questions: &[Question], blocks: &'a [Block]) -> Vec<Part<'a>> {
    let mut best = cut_by(Scheme::Same, questions, blocks);
    // Files that are named after their questions need no scheme.
    let is_numbered = |part: &Part| {
        !part.number.is_empty() && (part.block.titles.len() > 1 || part.block.body == Body::Lines)
    };
    if !best.iter().any(is_numbered) {
        return best;
    }
    let mut most = answered(questions, &best);
    for scheme in [Scheme::Deeper, Scheme::Shallower] {
        if 2 * most > questions.len() {
            break;
        }
        let parts = cut_by(scheme, questions, blocks);
        let count = answered(questions, &parts);
        // One part may fit a question by chance.
        if count > most.max(1) {
            (best, most) = (parts, count);
        }
    }
    best
}

/// How many questions have a part under their number that fits them.
fn answered(questions: &[Question], parts: &[Part]) -> usize {
    let is_answered = |&at: &usize| {
        let under = parts
            .iter()
            .filter(|part| part.questions.contains(&at) && part.provenance == Provenance::Own);
        let mut weighed =
            under.filter(|part| part.block.size() <= MOST_WEIGHED_BYTES).take(MOST_WEIGHED_PARTS);
        weighed.any(|part| questions[at].problem.fit(&part.block) != Fit::No)
    };
    (0..questions.len()).filter(is_answered).count()
}

fn cut_by<'a>(scheme: Scheme, questions: &[Question], blocks: &'a [Block]) -> Vec<Part<'a>> {
    let numbers: Vec<_> = questions.iter().map(|question| number_of_id(&question.id)).collect();
    let mut cutter = Cutter {
        questions,
        scheme,
        numbers,
        sheet: Sheet::new(questions),
        lines_left: MOST_LINES,
        position: Position::default(),
        parts: Vec::new(),
    };
    for block in blocks {
        match block.body {
            Body::Pairs if block.titles.len() == 1 => cutter.pairs(block),
            Body::Pairs | Body::Keyed | Body::Records => cutter.parts.push(Part::whole(block)),
            Body::Lines | Body::Grid | Body::Figure => cutter.passage(block),
        }
    }
    cutter.parts
}

impl<'a> Part<'a> {
    /// A block that only its titles and its content can place.
    pub fn whole(block: &'a Block) -> Self {
        Self::of(Cow::Borrowed(block))
    }

    fn of(block: Cow<'a, Block>) -> Self {
        let provenance = Provenance::Own;
        Self { block, number: Vec::new(), questions: Vec::new(), grammar: None, provenance }
    }
}

impl<'a> Cutter<'a, '_> {
    /// An answer with one value needs no section: `q2 = "a*b"`.
    fn pairs(&mut self, block: &'a Block) {
        let is_answer = |row: &Vec<Cell>| row.len() == 2 && self.with_id(&row[0].text).is_some();
        if !block.rows.iter().any(is_answer) {
            return self.parts.push(Part::whole(block));
        }
        let (answers, rows): (Vec<_>, _) = block.rows.iter().cloned().partition(is_answer);
        self.parts.push(Part::of(Cow::Owned(with_rows(block, rows))));
        for row in answers {
            let titles = vec![block.titles[0].clone(), row[0].text.clone()];
            let lines = entries(&row[1]).into_iter().map(|line| vec![line]).collect();
            let block = Block::of(titles, Body::Lines, lines, row[0].location.clone());
            self.parts.push(Part::of(Cow::Owned(block)));
        }
    }

    fn passage(&mut self, block: &'a Block) {
        self.enter_titles(block);
        let Some(left) = self.lines_left.checked_sub(block.rows.len()) else {
            return self.push(Cow::Borrowed(block), Provenance::Own);
        };
        match block.body {
            Body::Lines => {
                self.lines_left = left;
                self.lines(block);
            }
            _ => self.push(Cow::Borrowed(block), self.table_provenance(block)),
        }
    }

    /// A grammar may be set as a table, with its arrows lined up.
    fn table_provenance(&self, table: &Block) -> Provenance {
        let line =
            |row: &Vec<Cell>| row.iter().flat_map(|cell| [&cell.text, " "]).collect::<String>();
        if table.rows.first().is_none_or(|row| split_arrow(&clean(&line(row))).is_none()) {
            return Provenance::Own;
        }
        let lines: Vec<_> = table.rows.iter().map(line).collect();
        let all = self.sheet.provenance(&lines.iter().map(String::as_str).collect::<Vec<_>>());
        Some(all[0])
            .filter(|first| all.iter().all(|other| other == first))
            .unwrap_or(Provenance::Own)
    }

    /// Follows the headings that this block stands under and the one before it did not.
    fn enter_titles(&mut self, block: &'a Block) {
        let file = block.location.source.file.as_str();
        if file != self.position.file {
            self.position = Position { file, ..Position::default() };
        }
        let pairs = self.position.titles.iter().zip(&block.titles);
        let kept = pairs.take_while(|(old, new)| old == new).count();
        self.position.titles = &block.titles;
        for (depth, title) in block.titles.iter().enumerate().skip(kept) {
            let title = clean(title);
            // A file's name numbers its content only if it is an id, for `2.md` may be a student's.
            let label =
                Label::of_heading(&title).filter(|_| depth > 0 || self.with_id(&title).is_some());
            let is_within_answer = || ANSWER.after(&title).is_some() || self.describes_kind(&title);
            match label {
                Some(label) => self.position.numbering.enter(&label, Setting::Heading(depth)),
                None if depth == 0 || is_within_answer() && self.with_id(&title).is_none() => {
                    self.position.numbering.allow_restart(ANSWER.after(&title).is_some());
                    continue;
                }
                None => self.position.numbering.close_headings(depth),
            }
            self.position.named = None;
        }
    }

    fn lines(&mut self, block: &'a Block) {
        let texts: Vec<_> = block.rows.iter().map(|row| row[0].text.as_str()).collect();
        let provenances = self.sheet.provenance(&texts);
        let first = self.parts.len();
        let copied =
            block.rows.iter().zip(&provenances).filter(|it| matches!(it.1, Provenance::Grammar(_)));
        let has_numbered_rules = copied.filter(|(row, _)| label_of(&row[0]).is_some()).count() > 1;
        for (row, provenance) in block.rows.iter().zip(provenances) {
            let is_numbered_rule = has_numbered_rules
                && matches!(provenance, Provenance::Grammar(_))
                && opens_with_rule(&row[0].text);
            let rest =
                if is_numbered_rule { None } else { self.enter_label(block, &row[0], provenance) };
            if let Provenance::Task(Some(question)) = provenance {
                self.position.named = Some(question);
            }
            self.position.numbering.allow_restart(provenance != Provenance::Own);
            let line = rest.unwrap_or_else(|| row[0].clone());
            if line.text.is_empty() {
                continue;
            }
            let questions = self.questions_here();
            let is_caption = self.captions_one_of_several(&line.text, &questions);
            let is_same =
                |last: &&mut Part| last.questions == questions && last.provenance == provenance;
            match self.parts[first..].last_mut().filter(is_same).filter(|_| !is_caption) {
                Some(last) => last.block.to_mut().rows.push(vec![line]),
                None => self.push(Cow::Owned(with_rows(block, vec![vec![line]])), provenance),
            }
        }
        match self.parts.get_mut(first) {
            Some(part) => {
                let own = part.block.to_mut();
                (own.notes, own.troubles) = (block.notes.clone(), block.troubles.clone());
            }
            None if !block.troubles.is_empty() => self.push(Cow::Borrowed(block), Provenance::Own),
            None => {}
        }
    }

    /// Whether the line names a kind of which several questions may be answered here, as
    /// `Rightmost:` does below a leftmost derivation.
    fn captions_one_of_several(&self, line: &str, here: &[usize]) -> bool {
        let all = (0..self.questions.len()).filter(|at| here.is_empty() || here.contains(at));
        let all = all.map(|at| &self.questions[at]);
        let has_twin = |one: &&Question| {
            all.clone().filter(|other| other.kind.name == one.kind.name).count() > 1
        };
        let mut twins = all.clone().filter(has_twin).peekable();
        let caption = line.split([':', '：']).next().unwrap_or(line);
        if twins.peek().is_none() || caption.contains(['=', '(']) {
            return false;
        }
        let caption = Title::new(caption);
        twins.any(|question| caption.describes(question).is_some())
    }

    /// Follows the label of a line, if it opens a part. Gives the line without a label that leads
    /// to another question.
    fn enter_label(&mut self, block: &Block, line: &Cell, provenance: Provenance) -> Option<Cell> {
        if let Some((question, rest)) = self.worded_id(&line.text).filter(|_| !self.is_named(block))
        {
            self.position.named = Some(question);
            return Some(line.with_text(rest));
        }
        let (label, margin) = (label_of(line)?, typed::margin(line));
        let setting = Setting::Line(margin.len() - margin.trim_start().len());
        let rest = line.with_text(line.text[label.length..].trim());
        let is_item = label.length == 0 && label.mark == Mark::Plain;
        let label = if is_item { self.position.numbering.counted(label, setting) } else { label };

        let mut numbering = self.position.numbering.clone();
        numbering.enter(&label, setting);
        let questions = self.numbered(&self.number(&numbering));
        let is_label = match provenance {
            Provenance::Task(_) | Provenance::Grammar(_) => true,
            _ if self.is_named(block) => false,
            _ => self.opens_part(&label, setting, &rest, &questions),
        };
        if !is_label {
            return None;
        }
        let is_new = questions != self.numbered(&self.number(&self.position.numbering));
        self.position.numbering = numbering;
        self.position.named = self.position.named.filter(|_| !is_new && !questions.is_empty());
        (is_new || matches!(label.mark, Mark::Word(_))).then_some(rest)
    }

    /// Numbers also stand before productions, steps and states. `questions` are those that the
    /// label would lead to.
    fn opens_part(
        &self,
        label: &Label,
        setting: Setting,
        rest: &Cell,
        questions: &[usize],
    ) -> bool {
        let is_alone = rest.text.is_empty();
        let is_plain_number = label.number.len() == 1 && label.number[0].is_digits();
        if matches!(label.mark, Mark::Word(_) | Mark::Answer)
            || is_alone
            || is_prose(&rest.text) && !opens_with_rule(&rest.text)
        {
            return true;
        }
        if !is_plain_number && rest.text.starts_with(|next: char| !"+*|)".contains(next)) {
            return true;
        }
        let block = Block::of(
            vec![String::new()],
            Body::Lines,
            vec![vec![rest.clone()]],
            rest.location.clone(),
        );
        let is_new = questions != self.numbered(&self.number(&self.position.numbering));
        let fits = |&at: &usize| self.questions[at].problem.fit(&block) != Fit::No;
        let is_next = self.position.numbering.is_continued_by(label, setting);
        is_new && questions.iter().any(fits) || is_next && !self.questions_here().iter().any(fits)
    }

    /// The question whose id of words is a line's label, as in `first)`, and the rest of the line.
    fn worded_id<'t>(&self, line: &'t str) -> Option<(usize, &'t str)> {
        let line = line.strip_prefix("**").and_then(|bold| bold.strip_suffix("**")).unwrap_or(line);
        let text = line.strip_prefix('(').unwrap_or(line);
        let alone = text.strip_suffix([')', ':', '.']).map(|id| (id.trim_end_matches(')'), ""));
        let mut labels = alone.into_iter().chain(text.split_once(") "));
        labels.find_map(|(id, rest)| {
            Some((self.with_id(id).filter(|_| Label::of_line(line).is_none())?, rest))
        })
    }

    fn push(&mut self, block: Cow<'a, Block>, provenance: Provenance) {
        if let Provenance::Grammar(number) = provenance {
            self.position.grammar = Some(number);
        }
        let (number, questions) = (self.number(&self.position.numbering), self.questions_here());
        self.parts.push(Part {
            block,
            number,
            questions,
            grammar: self.position.grammar,
            provenance,
        });
    }

    /// The number of the open part, as an id would give it.
    fn number(&self, numbering: &Numbering) -> Vec<Ordinal> {
        let mut number = numbering.number();
        let sheet = || {
            let first = self.numbers[0].first()?;
            self.numbers.iter().all(|own| own.len() > 1 && own[0] == *first).then_some(*first)
        };
        match self.scheme {
            Scheme::Deeper if !number.is_empty() => drop(number.remove(0)),
            Scheme::Shallower if !number.is_empty() => drop(number.splice(0..0, sheet())),
            _ => {}
        }
        number
    }

    fn questions_here(&self) -> Vec<usize> {
        let numbered = self.numbered(&self.number(&self.position.numbering));
        if numbered.is_empty() { Vec::from_iter(self.position.named) } else { numbered }
    }

    /// The questions of the innermost part that has any, of those that this number lies within.
    fn numbered(&self, number: &[Ordinal]) -> Vec<usize> {
        let within = |&at: &usize| lies_within(number, &self.numbers[at]);
        let outer: Vec<_> = (0..self.numbers.len()).filter(within).collect();
        let longest = outer.iter().map(|&at| self.numbers[at].len()).max();
        outer.into_iter().filter(|&at| Some(self.numbers[at].len()) == longest).collect()
    }

    fn with_id(&self, text: &str) -> Option<usize> {
        self.questions.iter().position(|question| question.id.eq_ignore_ascii_case(text))
    }

    /// Under a question's id of words, `(a)` is a sentence and `1:` a state.
    fn is_named(&self, block: &Block) -> bool {
        let mut named = block.titles.iter().filter_map(|title| self.with_id(title));
        named.any(|at| self.numbers[at].is_empty())
    }

    fn describes_kind(&self, title: &str) -> bool {
        let title = Title::new(title);
        self.questions.iter().any(|question| title.describes(question).is_some())
    }
}

/// The decoder leaves the number of a list's item in the margin.
pub fn label_of(line: &Cell) -> Option<Label> {
    let in_margin = Label::of_line(typed::margin(line).trim());
    in_margin.map(|label| Label { length: 0, ..label }).or_else(|| Label::of_line(&line.text))
}

/// Whether a line is a production, whatever words its symbols are, and no sentence about one.
fn opens_with_rule(line: &str) -> bool {
    let line = clean(line[Label::of_line(line).map_or(0, |label| label.length)..].trim());
    split_arrow(&line).is_some_and(|(left, _)| !left.contains(' ') && !is_prose(left))
}

/// Some rows of a block, without its notes and troubles unless it keeps its first.
pub fn with_rows(block: &Block, rows: Vec<Vec<Cell>>) -> Block {
    let location = rows.first().map_or(&block.location, |row| &row[0].location).clone();
    let mut part = Block::of(block.titles.clone(), block.body, rows, location);
    part.fidelity = block.fidelity;
    if block.body == Body::Pairs {
        (part.notes, part.troubles) = (block.notes.clone(), block.troubles.clone());
    }
    part
}
