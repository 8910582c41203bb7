//! Finds what a student copied from the sheet: the wording of the tasks, and the given grammars.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use super::labels::Label;
use super::titles::letters;
use super::vocabulary::{Vocabulary, is_formula, is_prose};
use crate::exercise::Question;
use crate::lexicon::parts::{POINTS, TASK};
use crate::lexicon::{signs, verdicts};
use crate::notation::{Notation, clean, split_arrow};

/// A larger grammar is not copied out.
const MOST_PRODUCTIONS: usize = 200;
/// A longer line is not compared with the sheet.
const MOST_LINE_BYTES: usize = 1_000;
/// So many letters of a task, in a row, are no coincidence.
const LEAST_QUOTED_BYTES: usize = 16;

/// What a line of a document is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    Own,
    /// It sets a task. If it quotes just one question's wording, this is that question.
    Task(Option<usize>),
    /// It belongs to a copy of the grammar with this number.
    Grammar(usize),
}

pub struct Sheet<'q> {
    questions: &'q [Question],
    /// Each question's prompt and task, as letters and digits. Most submissions never need them.
    tasks: OnceCell<Vec<String>>,
    grammars: OnceCell<Vec<Given>>,
}

struct Given {
    number: usize,
    vocabulary: Vocabulary,
    /// The left and right side of each production, without blanks. An empty right side is `ε`.
    productions: Vec<(String, String)>,
}

impl<'q> Sheet<'q> {
    pub fn new(questions: &'q [Question]) -> Self {
        Self { questions, tasks: OnceCell::new(), grammars: OnceCell::new() }
    }

    /// The provenance of each of these lines, which follow each other.
    pub fn provenance(&self, lines: &[&str]) -> Vec<Provenance> {
        let lines: Vec<_> = lines.iter().map(|line| without_label(line)).collect();
        let mut all = vec![Provenance::Own; lines.len()];
        let mut quoted = String::new();
        for (line, provenance) in lines.iter().zip(&mut all) {
            *provenance = self.task(line, &mut quoted);
        }
        if lines.iter().any(|line| split_arrow(line).is_some()) {
            for given in self.grammars.get_or_init(|| Given::all(self.questions)) {
                given.mark_copies(&lines, &mut all);
            }
        }
        all
    }

    /// `quoted` holds the letters of the lines above that quote a task, which may be wrapped.
    fn task(&self, line: &str, quoted: &mut String) -> Provenance {
        let above = std::mem::take(quoted);
        let is_sentence = is_prose(line);
        // An option may read like a task, and whoever copies it chooses it.
        let options = self.questions.iter().flat_map(|question| question.problem.options());
        let is_option = || options.into_iter().any(|option| letters(option).eq(letters(line)));
        if !is_sentence && above.is_empty() || line.is_empty() || is_option() {
            return Provenance::Own;
        }
        let tasks = self.tasks.get_or_init(|| self.questions.iter().map(task_letters).collect());
        let own = letters(line).collect::<String>();
        let continued = Some(above.clone() + &own).filter(|_| !above.is_empty() && !own.is_empty());
        let alone = Some(own).filter(|own| {
            is_sentence && own.len() >= LEAST_QUOTED_BYTES && !answers(line, own, tasks)
        });
        for text in continued.into_iter().chain(alone) {
            let mut quoting = (0..tasks.len()).filter(|&at| tasks[at].contains(&text));
            if let Some(first) = quoting.next() {
                let only = quoting.next().is_none().then_some(first);
                *quoted = text;
                return Provenance::Task(only);
            }
        }
        if is_sentence && sets_task(line) { Provenance::Task(None) } else { Provenance::Own }
    }
}

impl Given {
    fn all(questions: &[Question]) -> Vec<Self> {
        let mut seen = BTreeSet::new();
        let distinct = questions.iter().filter(|question| seen.insert(question.grammar_number));
        let given = distinct.filter_map(|question| {
            let (notation, number) = question.notation.as_ref().zip(question.grammar_number)?;
            let productions = productions(notation)?;
            Some(Self { number, vocabulary: Vocabulary::of_grammar(question), productions })
        });
        given.collect()
    }

    /// A run of lines is a copy if it holds all productions and no others.
    fn mark_copies(&self, lines: &[String], provenance: &mut [Provenance]) {
        let (mut start, mut found, mut left) = (0, BTreeSet::new(), "");
        let mut is_mixed = false;
        for at in 0..=lines.len() {
            let line = lines.get(at).map_or("", String::as_str);
            let held = self.productions_in(line, &mut left);
            // A rule that is not the grammar's makes its neighbours a rewrite or a table.
            let is_other_rule = held.is_none() && split_arrow(line).is_some_and(|it| is_name(it.0));
            let is_complete = found.len() == self.productions.len();
            let is_new = held.as_ref().is_some_and(|held| !is_complete || held.is_empty());
            if !is_new && (!is_other_rule || found.is_empty() || is_complete && !is_mixed) {
                if is_complete && !is_mixed && !self.is_extended_by(line) {
                    provenance[start..at].fill(Provenance::Grammar(self.number));
                }
                (start, is_mixed) = (at + usize::from(held.is_none()), false);
                found.clear();
            }
            is_mixed |= is_other_rule && !found.is_empty();
            found.extend(held.into_iter().flatten());
        }
    }

    /// Whether the line is a further rule, rather than a derivation or an item below the grammar.
    fn is_extended_by(&self, line: &str) -> bool {
        split_arrow(line).is_some_and(|(left, right)| {
            is_name(left)
                && !self.productions.iter().any(|own| own.0 == left)
                && split_arrow(right).is_none()
                && !signs::DOTS.iter().any(|dot| right.contains(dot))
                && right != self.productions[0].0
        })
    }

    /// The productions that a line holds, if it holds no other symbols. `left` is that of the rule
    /// above, which a line that opens with `|` goes on with.
    fn productions_in<'s>(&'s self, line: &str, left: &mut &'s str) -> Option<Vec<usize>> {
        let (mut rest, mut found, mut others) = (line, Vec::new(), String::new());
        let mut is_rule = false;
        loop {
            if let Some(after) = rest.trim_start().strip_prefix('|').filter(|_| !left.is_empty()) {
                rest = after;
            } else if let Some((before, after)) = split_arrow(rest) {
                let names = self.productions.iter().map(|own| own.0.as_str());
                let name = names.filter(|name| before.ends_with(name)).max_by_key(|it| it.len());
                // The added start production may stand beside the others.
                let added = after_glued(after, &self.productions[0].0);
                if let (None, Some(after), true) = (name, added, is_name(last_word(before))) {
                    (rest, is_rule) = (after, true);
                    continue;
                }
                *left = name?;
                others.extend([&before[..before.len() - left.len()], " "]);
                rest = after;
            } else {
                break;
            }
            let alternatives =
                self.productions.iter().enumerate().filter(|(_, own)| own.0 == *left);
            let matches =
                alternatives.filter_map(|(at, own)| Some((at, after_side(rest, &own.1)?)));
            let (index, after) = matches.min_by_key(|(_, after)| after.len())?;
            found.push(index);
            (rest, is_rule) = (after, true);
        }
        // The number of a production may stand on either side.
        others += rest;
        let others = others.replace(|next: char| next.is_ascii_digit(), "").replace("()", "");
        let is_rest_idle = !self.vocabulary.is_mentioned_in(&others) && !is_item(line, &others);
        (is_rule && is_rest_idle).then_some(found)
    }
}

/// Whether a dot among the `others`, which a line holds beside productions, makes it an item. A
/// full stop may also end a sentence or a whole rule.
fn is_item(line: &str, others: &str) -> bool {
    let may_be_stop = line.contains('|') || is_prose(line);
    signs::DOTS.iter().any(|&dot| others.contains(dot) && !(dot == "." && may_be_stop))
}

/// Those of the start symbol come first.
fn productions(notation: &Notation) -> Option<Vec<(String, String)>> {
    let grammar = notation.grammar();
    let numbered = grammar.productions().filter(|production| production.index() > 0);
    let mut all: Vec<_> = numbered.take(MOST_PRODUCTIONS + 1).collect();
    all.sort_by_key(|&production| grammar.left(production) != grammar.start());
    let sides = |&production| {
        let right: String = grammar.right(production).iter().map(|&it| notation.name(it)).collect();
        let right = if right.is_empty() { "ε".to_owned() } else { right.replace(' ', "") };
        (notation.name(grammar.left(production)).to_owned(), right)
    };
    let mut sides: Vec<_> = all.iter().map(sides).collect();
    sides.dedup();
    (1..=MOST_PRODUCTIONS).contains(&all.len()).then_some(sides)
}

/// What follows a right side that opens the text.
fn after_side<'t>(text: &'t str, side: &str) -> Option<&'t str> {
    if side != "ε" {
        return after_glued(text, side);
    }
    let text = text.trim_start();
    let (word, rest) = text.split_at(text.find([' ', '|', ',', ';', '.']).unwrap_or(text.len()));
    (word.is_empty() || signs::is_epsilon(word)).then_some(rest)
}

/// What follows `glued`, which the text may spell with blanks.
fn after_glued<'t>(text: &'t str, glued: &str) -> Option<&'t str> {
    glued.chars().try_fold(text, |rest, next| rest.trim_start().strip_prefix(next))
}

fn last_word(text: &str) -> &str {
    text.rsplit(' ').next().unwrap_or(text)
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && !text.contains(' ') && !is_prose(text)
}

/// Whether a sentence asks for something, in other words than the exercise's.
fn sets_task(line: &str) -> bool {
    let bare = line.trim_end_matches(['.', ')', ']', '）', ' ']);
    let (before, last) =
        bare.rsplit_once(|next: char| next == ' ' || next.is_ascii_digit()).unwrap_or_default();
    let has_points = POINTS.has(last) && before.contains(['(', '[', '（']);
    // The answer may follow on the same line.
    let afterwards = line.rsplit_once(['?', '？']).map(|(_, rest)| rest.trim());
    let is_answered = afterwards.is_some_and(|rest| verdicts::verdict(rest).is_some());
    // In `list, item: a b` the verb is a name, and in `Give a regex: a*` the answer follows.
    let has_object = |rest: &str| rest.starts_with(char::is_alphabetic) && is_prose(rest);
    let end = line.rsplit_once([':', '：']).or(line.rsplit_once(". ")).map_or("", |it| it.1.trim());
    let is_order = TASK.after(line).is_some_and(has_object) && (end.is_empty() || is_prose(end));
    let asks = has_points || afterwards == Some("") && !line.contains('=') || is_order;
    asks && !is_answered && !is_formula(line) && !line.contains(") =")
}

/// A cleaned line without the label in front.
fn without_label(line: &str) -> String {
    if line.len() > MOST_LINE_BYTES {
        return String::new();
    }
    clean(line[Label::of_line(line).map_or(0, |label| label.length)..].trim()).into_owned()
}

/// Whether a line, whose letters are `own`, affirms what a task asks, in that task's words.
fn answers(line: &str, own: &str, tasks: &[String]) -> bool {
    let value = line.rsplit_once(':').map(|(_, value)| value.trim());
    let mut leads = tasks.iter().filter_map(|task| Some(task.split_once(own)?.0));
    value.is_some_and(|value| !value.contains(' ') && verdicts::verdict(value).is_some())
        || leads.any(|lead| verdicts::ASKING.iter().any(|word| lead.ends_with(word)))
}

fn task_letters(question: &Question) -> String {
    let prompt = question.prompt.iter().map(|prompt| letters(&clean(prompt)).collect::<String>());
    prompt.chain([letters(&question.task()).collect()]).collect()
}
