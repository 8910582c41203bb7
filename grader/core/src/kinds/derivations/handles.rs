//! `handles`: the phrases, simple phrases and handle of a sentential form.

use reference_engine::grammar::{ProductionId, Symbol};
use reference_engine::language::Tree;

use super::forms::check_size;
use super::mark_entry;
use super::phrases::{Phrase, is_required, is_rightmost, parts, required};
use crate::document::{Block, Cell, Used};
use crate::form::{Entry, Form, Picture, Position, Value};
use crate::kinds::prose::is_prose;
use crate::kinds::sentences::{Parses, without_markers};
use crate::kinds::trees::picture;
use crate::kinds::{Keys, Kind, Refusal, Setting, Solved};
use crate::layout::fields::{Fields, entries};
use crate::lexicon::{Words, fields};
use crate::marking::Worth;
use crate::marking::{
    Answered, Cause, Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread,
    Wording,
};
use crate::notation::{Notation, Notes, listed, split_arrow};
use crate::results::{Misconception, Verdict};

pub const HANDLES: Kind = Kind {
    name: "handles",
    keys: &["form", "parts"],
    aliases: &["handle", "phrases", "句柄"],
    solve,
};

const PARTS: [&str; 3] = ["phrases", "simple_phrases", "handle"];
static NAMES: [&Words; 3] = [&fields::PHRASES, &fields::SIMPLE_PHRASES, &fields::HANDLE];
const HANDLE: usize = 2;
const NOUNS: [&str; 3] = ["a phrase", "a simple phrase", "the handle"];
const RULES: [&str; 3] = [
    "A phrase is all the leaves below one inner node of the form's parse tree.",
    "A simple phrase is the leaves below a node whose children are all leaves.",
    "The handle is the leftmost simple phrase of the form's parse tree.",
];
const MOST_PHRASES: usize = 500;

struct Handles {
    notation: Notation,
    form: Vec<Symbol>,
    tree: Tree,
    /// The parts that are asked for, in order.
    asked: Vec<usize>,
    /// What each parse tree of the form gives for each part. The key's is the first.
    keys: Vec<Key>,
}

type Key = [Vec<Phrase>; 3];
type Answer = [Vec<Given>; 3];

/// A phrase of one part that is wrong or missing.
struct Slip {
    part: usize,
    /// Its place in the student's list, or past the end if it is missing.
    at: usize,
    /// The place in the key's list of the phrase that was due.
    due: Option<usize>,
}

/// A phrase as it was written. The error says what could not be read.
struct Given {
    cell: Cell,
    symbols: Result<Vec<Symbol>, String>,
}

fn solve(setting: &Setting) -> Solved {
    let notation = setting.notation()?;
    let form = setting.symbols("form", setting.required("form", Keys::text)?)?;
    if form == [notation.grammar().start().into()] {
        return Err(setting.refuse("form", "the start symbol alone has no handle"));
    }
    let mut trees = Parses::of_key(setting, "form", &form)?.whole(setting, "form")?;
    if trees.iter().any(is_rightmost) {
        trees.sort_by_key(|tree| !is_rightmost(tree));
    } else {
        let cause = "no rightmost derivation gives this form; its leftmost simple phrase counts as the handle";
        setting.warn("form", cause);
    }
    let mut keys: Vec<_> = trees.iter().map(|tree| parts(&notation, tree)).collect();
    keys.dedup();
    Ok(Box::new(Handles {
        notation,
        form,
        tree: trees.swap_remove(0),
        asked: asked(setting)?,
        keys,
    }))
}

fn asked(setting: &Setting) -> Result<Vec<usize>, Refusal> {
    let names = setting.texts("parts")?.unwrap_or(PARTS.map(String::from).into());
    setting.each_once("parts", &names)?;
    if let Some(name) = names.iter().find(|name| !PARTS.contains(&name.as_str())) {
        return Err(setting.refuse("parts", crate::kinds::keys::unknown("part", name, &PARTS)));
    }
    Ok((0..PARTS.len()).filter(|&part| names.iter().any(|name| name == PARTS[part])).collect())
}

impl Problem for Handles {
    fn task(&self) -> String {
        let all = ["the phrases", "the simple phrases", "the handle"];
        let asked: Vec<_> = self.asked.iter().map(|&part| all[part]).collect();
        format!("Give {} of {}.", listed(&asked, "and"), self.notation.text(&self.form))
    }

    fn key(&self) -> Form {
        let [phrases, simple, handle] = self.keys[0].each_ref().map(|phrases| {
            required(phrases).map(|phrase| self.notation.text(&phrase.symbols)).collect::<Vec<_>>()
        });
        let values = [Value::List(phrases), Value::List(simple), Value::Line(handle.concat())];
        let field = |&part: &usize| (PARTS[part].to_owned(), values[part].clone());
        Form::Fields { fields: self.asked.iter().map(field).collect() }
    }

    fn pictures(&self) -> Vec<Picture> {
        picture(&self.notation, &self.tree).into_iter().collect()
    }

    fn reasons(&self) -> Vec<String> {
        let reasons =
            |&part: &usize| required(&self.keys[0][part]).map(move |it| self.reason(part, it));
        self.asked.iter().flat_map(reasons).collect()
    }
}

impl Marker for Handles {
    type Answer = Answer;
    type Fault = Slip;
    type Working<'a> = &'a Key;

    fn fit(&self, block: &Block) -> Fit {
        let fields = Fields::find(&[block], &NAMES);
        if self.asked.iter().any(|&part| fields.named(part).is_some()) {
            Fit::Content
        } else {
            Fit::No
        }
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        let refused = |cause| Unread::refused(&blocks[0].location, cause);
        check_size(blocks.iter().flat_map(|block| block.filled())).map_err(refused)?;
        let fields = Fields::find(blocks, &NAMES);
        let mut values = [0, 1, HANDLE].map(|part| fields.named(part));
        if let [only] = self.asked[..] {
            // One part needs no name.
            values[only] = values[only].take().or_else(|| fields.unnamed());
        }
        let (mut used, mut notes) = (fields.frame, Notes::default());
        used.claim_all(values.iter().flatten());
        (0..PARTS.len()).filter(|part| !self.asked.contains(part)).for_each(|it| values[it] = None);
        let given = values.map(|value| self.phrases(value, &mut used, &mut notes));
        if given.iter().any(|phrases| phrases.len() > MOST_PHRASES) {
            return Err(refused(format!(
                "The answer lists more than {MOST_PHRASES} phrases, the limit."
            )));
        }
        if given.iter().all(Vec::is_empty) {
            let advice = "Name the parts of the answer `phrases`, `simple_phrases` and `handle`.";
            return Err(Unread::Nothing { frame: used, advice: advice.into() });
        }
        Ok(vec![Reading::new(given, used, notes)])
    }

    fn judge<'a>(&'a self, given: &Answer, earlier: &Earlier) -> Judgement<Slip, &'a Key> {
        let facts = self.asked.iter().flat_map(|&part| required(&self.keys[0][part])).count();
        let attempts = self.keys.iter().map(|key| (self.compare(given, key), key));
        let nearest = attempts.min_by_key(|(faults, _)| faults.len());
        let (mut faults, key) = nearest.unwrap_or((Vec::new(), &self.keys[0]));
        if !earlier.reaches_floor(faults.iter().filter(|it| it.cause.is_none()).count(), facts) {
            faults.iter_mut().for_each(|fault| fault.cause = None);
        }
        let is_read = given.iter().flatten().any(|phrase| phrase.symbols.is_ok());
        let answered = if is_read { Answered::Yes } else { Answered::Unreadable };
        Judgement { answered, faults, ..Judgement::new(facts, self.asked.len(), key) }
    }

    fn explain(&self, given: &Answer, key: &&Key, fault: &Fault<Slip>) -> Wording {
        let Slip { part, at, due } = fault.detail;
        let (one, due) = (given[part].get(at), due.map(|due| &key[part][due]));
        Wording {
            position: Some(Position { row: self.row(part), column: 1 }),
            location: one.or(given[part].first()).map(|one| one.cell.location.clone()),
            ..self.wording(part, one, due, key)
        }
    }

    fn show(&self, given: &Answer, judgement: &Judgement<Slip, &Key>) -> Shown {
        let mut grid = self.blank().grid();
        for (row, &part) in grid.rows.iter_mut().zip(&self.asked) {
            row[1] = given[part].iter().map(|it| Entry::plain(&it.cell.text)).collect();
        }
        for (finding, Fault { detail, .. }) in judgement.faults.iter().enumerate() {
            mark_entry(&mut grid.rows[self.row(detail.part)][1], detail.at, finding);
        }
        Shown { grids: vec![grid], ..Shown::default() }
    }
}

impl Handles {
    fn row(&self, part: usize) -> usize {
        self.asked.partition_point(|&other| other < part)
    }

    /// The different phrases of one part. Sentences among them are released.
    fn phrases(&self, value: Option<Cell>, used: &mut Used, notes: &mut Notes) -> Vec<Given> {
        let notation = &self.notation;
        let mut given: Vec<Given> = Vec::new();
        let is_prose = |entry: &Cell| is_prose(notation, &entry.text);
        let (prose, entries): (Vec<_>, Vec<_>) = value.iter().flat_map(entries).partition(is_prose);
        used.release(prose.iter().map(|entry| &entry.location));
        for entry in entries {
            let text = notation.clean(&entry.text);
            let is_whole = |text: &str| {
                self.symbols(text, &mut Notes::default()).is_ok_and(|it| self.place(&it).is_some())
            };
            if notation.is_nothing(&text) && !is_whole(&text) {
                continue;
            }
            let inner = |(opening, closing)| text.strip_prefix(opening)?.strip_suffix(closing);
            let list =
                [('{', '}'), ('[', ']')].into_iter().find_map(inner).filter(|_| !is_whole(&text));
            let list = list.unwrap_or(&text);
            // A mark that is a terminal parts phrases only where they cannot be read as one.
            let parts = |mark: char| ",;".contains(mark) && !notation.owns(&mark.to_string());
            let split = |part| match notation.owns(",")
                && !is_whole(part)
                && str::split(part, ", ").all(is_whole)
            {
                true => str::split(part, ", ").collect(),
                false => vec![part],
            };
            for part in
                list.split(parts).flat_map(split).map(str::trim).filter(|part| !part.is_empty())
            {
                if given.len() > MOST_PHRASES {
                    return given;
                }
                let symbols = self.symbols(part, notes);
                if given.iter().all(|other| other.symbols != symbols) {
                    given.push(Given { cell: entry.with_text(part), symbols });
                }
            }
        }
        given
    }

    /// A phrase may be written as its production, and with subscripts that tell its tokens apart.
    fn symbols(&self, text: &str, notes: &mut Notes) -> Result<Vec<Symbol>, String> {
        let notation = &self.notation;
        let sides =
            split_arrow(text).filter(|sides| notation.read_nonterminal(sides.0, notes).is_some());
        let text = sides.map_or(text, |sides| sides.1);
        let symbols = notation.read_symbols(text, notes).or_else(|cause| {
            let bare = text.replace(|next: char| next.is_ascii_digit(), " ");
            notation
                .read_symbols(&bare, notes)
                .ok()
                .filter(|symbols| !symbols.is_empty())
                .ok_or(cause)
        })?;
        Ok(without_markers(notation.grammar(), &symbols).to_vec())
    }

    /// Where these symbols first stand in the form.
    fn place(&self, symbols: &[Symbol]) -> Option<usize> {
        (0..=self.form.len()).find(|&at| self.form[at..].starts_with(symbols))
    }

    fn production_of(&self, symbols: &[Symbol]) -> Option<ProductionId> {
        let grammar = self.notation.grammar();
        grammar.productions().find(|&production| grammar.right(production) == symbols)
    }

    /// The production that these symbols of the form could be reduced by.
    fn reduction(&self, symbols: &[Symbol]) -> Option<ProductionId> {
        self.place(symbols).and(self.production_of(symbols))
    }

    fn compare(&self, given: &Answer, key: &Key) -> Vec<Fault<Slip>> {
        let mut faults = Vec::new();
        // Each fault's part and phrase, for the next part to follow from.
        let mut sources: Vec<(usize, &[Symbol])> = Vec::new();
        for (part, given, right) in self.asked.iter().map(|&part| (part, &given[part], &key[part]))
        {
            for slip in slips(part, given, right) {
                let due = slip.due.map(|due| &right[due].symbols[..]);
                let (verdict, symbols, follows) = match given.get(slip.at).map(|it| &it.symbols) {
                    None => (Verdict::Missing, due.unwrap_or_default(), !given.is_empty()),
                    Some(Err(_)) => (Verdict::Unreadable, due.unwrap_or_default(), false),
                    Some(Ok(written)) => {
                        let is_leftmost = given.len() == 1
                            && due.is_some_and(|due| self.place(written) <= self.place(due));
                        let follows =
                            self.reduction(written).is_some() && (part != HANDLE || is_leftmost);
                        (due.map_or(Verdict::Extra, |_| Verdict::Wrong), &written[..], follows)
                    }
                };
                let source = sources.iter().position(|&(earlier, phrase)| {
                    follows && earlier + 1 == part && phrase == symbols
                });
                sources.push((part, symbols));
                let (row, cause) = (Some(PARTS[part].into()), source.map(Cause::within));
                faults.push(Fault { worth: Worth::Fact, verdict, row, cause, detail: slip });
            }
        }
        faults
    }

    fn wording(
        &self,
        part: usize,
        given: Option<&Given>,
        due: Option<&Phrase>,
        key: &Key,
    ) -> Wording {
        let (noun, rule) = (NOUNS[part], RULES[part]);
        let mut wording =
            Wording::saying(format!("Draw the parse tree: {noun} is missing. {rule}"));
        wording.expected = due.map(|phrase| self.notation.text(&phrase.symbols));
        let mut reasons = Vec::new();
        match given {
            Some(Given { cell, symbols: Err(cause) }) => return Wording::saying(cause).at(cell),
            Some(Given { cell, symbols: Ok(symbols) }) => {
                let text = self.notation.text(symbols);
                wording.given = Some(cell.text.clone());
                wording.hint = format!("{text} is not {noun}. {rule}");
                let reduces = self.reduction(symbols).is_some();
                wording.misconception =
                    (part == HANDLE && reduces).then_some(Misconception::ReducedNonHandle);
                reasons.push(format!("{text} is not {noun}: {}.", self.objection(symbols, key)));
            }
            None => {}
        }
        reasons.extend(due.map(|phrase| self.reason(part, phrase)));
        Wording { explanation: reasons.join(" "), ..wording }
    }

    fn objection(&self, symbols: &[Symbol], key: &Key) -> String {
        let is_in = |part: usize| key[part].iter().any(|phrase| phrase.symbols == symbols);
        match self.production_of(symbols) {
            _ if is_in(1) => "it is a simple phrase, but not the leftmost".into(),
            _ if is_in(0) => "it is a phrase, but its node derives it in more than one step".into(),
            _ if self.place(symbols).is_none() => "it is no part of the form".into(),
            Some(production) => format!(
                "it is the right side of {}, but no node of the parse tree has just these leaves below it",
                self.notation.production(production)
            ),
            None => "no inner node of the parse tree has just these leaves below it".into(),
        }
    }

    fn reason(&self, part: usize, phrase: &Phrase) -> String {
        let (text, production) =
            (self.notation.text(&phrase.symbols), self.notation.production(phrase.production));
        match part {
            0 => format!("{text} is a phrase: it is all the leaves below a node {production}."),
            1 => format!("{text} is a simple phrase: {production} gives it in one step."),
            _ => format!(
                "{text} is the handle: it is the leftmost simple phrase, and is reduced by {production}."
            ),
        }
    }
}

/// Where one part differs from the key's.
fn slips(part: usize, given: &[Given], right: &[Phrase]) -> Vec<Slip> {
    let is_same = |one: &Given, phrase: &Phrase| one.symbols.as_ref() == Ok(&phrase.symbols);
    let is_missing = |&due: &usize| {
        is_required(&right[due], right) && !given.iter().any(|one| is_same(one, &right[due]))
    };
    let mut missing: Vec<_> = (0..right.len()).filter(is_missing).collect();
    let mut slips = Vec::new();
    for (at, one) in given.iter().enumerate() {
        if !right.iter().any(|phrase| is_same(one, phrase)) {
            // A wrong handle, or what cannot be read, stands in the place of a right one.
            let due = missing.pop_if(|_| part == HANDLE || one.symbols.is_err());
            slips.push(Slip { part, at, due });
        }
    }
    let places = missing.into_iter().zip(given.len()..);
    slips.extend(places.map(|(due, at)| Slip { part, at, due: Some(due) }));
    slips
}
