//! Reads the action of a step, with whatever a student writes around it.

use super::stacks::{Names, read_symbols};
use crate::document::Cell;
use crate::kinds::traces::parser::Parser;
use crate::kinds::traces::step::{Act, Operation, Rule, terminals};
use crate::lexicon::signs;
use crate::lexicon::steps::{BACKWARD_ARROWS, PUSH, REJECTION, REPLACED_BY, SHORT_ACCEPT, START};
use crate::lexicon::verbs::{self, Verb};
use crate::notation::{Notes, Written, is_numbered_state, read_relations, split_arrow, state_name};
use reference_engine::precedence::Relation;

/// A longer cell is no action.
const MOST_BYTES: usize = 400;
/// The most places at which a cell is searched for a word or cut.
const MOST_CUTS: usize = 16;

pub struct ActionReader<'a> {
    pub parser: &'a Parser,
    pub names: &'a mut Names,
    pub notes: &'a mut Notes,
}

/// The action in cleaned text that could be nothing else. Its states and guesses are not kept.
pub fn telling(parser: &Parser, text: &str) -> Option<Act> {
    ActionReader { parser, names: &mut Names::default(), notes: &mut Notes::default() }
        .read_telling(text)
}

impl ActionReader<'_> {
    /// A production, a goto or a relation may stand in a cell beside the action's.
    pub fn read_row<'c>(&mut self, cell: &Cell, beside: impl Iterator<Item = &'c Cell>) -> Act {
        let parser = self.parser;
        let act = self.read(&parser.notation.clean(&cell.text));
        let mut act = act.unwrap_or(Act::bare(Operation::Unreadable));
        for cell in beside.filter(|cell| !cell.text.is_empty()) {
            let is_blank = act.operation == Operation::Blank;
            let is_bare = act.rule.is_none() && act.number.is_none();
            let lacks_rule = is_bare && act.operation == self.application();
            if !is_blank && !lacks_rule {
                break;
            }
            let text = parser.notation.clean(&cell.text);
            let is_terse = match parser.automaton() {
                Some(_) => signs::number(&text).is_some(),
                None => parser.is_operator() && read_relations(&text).is_some(),
            };
            match if is_terse { self.read(&text) } else { self.read_telling(&text) } {
                Some(beside) if is_blank => act = beside,
                Some(beside) if beside.operation == act.operation => act.rule = beside.rule,
                _ => {}
            }
        }
        act
    }

    /// Takes cleaned text.
    pub fn read(&mut self, text: &str) -> Option<Act> {
        self.read_telling(text).or_else(|| self.read_terse(text))
    }

    /// Reads what could be nothing but an action: it has a verb or an arrow.
    fn read_telling(&mut self, text: &str) -> Option<Act> {
        if text.is_empty() || text.len() > MOST_BYTES {
            return None;
        }
        let text = text.strip_prefix('\'').unwrap_or(text);
        let Some((left, right)) = split_arrow(text) else {
            if let Some((left, right)) = self.backward_arrow(text) {
                return self.read_telling(&format!("{left} -> {right}"));
            }
            let act = self.read_worded(text, text.len())?;
            // `cannot match b: error`
            let is_final = matches!(act.operation, Operation::Accept | Operation::Backtrack);
            let is_error = !is_final && self.says_error(text);
            return Some(if is_error { Act::bare(Operation::Error) } else { act });
        };
        let owns = |word: &str| self.parser.notation.owns(word);
        let first = right.split_whitespace().next().unwrap_or_default();
        // A nonterminal may be called `call` and a terminal `match`, but an arrow may also stand
        // for "so", as in `+ < * → shift`.
        let is_consequence = !owns(first) && verbs::verb(right).is_some();
        let before_rule = if owns(left) { 0 } else { left.len() };
        (self.read_worded(text, if is_consequence { text.len() } else { before_rule }))
            .or_else(|| self.read_rule(text, self.application()))
            .or_else(|| self.read_worded(text, text.len()))
    }

    /// The sides of `reduce E ← T`.
    fn backward_arrow<'t>(&self, text: &'t str) -> Option<(&'t str, &'t str)> {
        let arrows = BACKWARD_ARROWS.into_iter().filter(|arrow| !self.parser.notation.owns(arrow));
        let mut sides = arrows.filter_map(|arrow| text.split_once(arrow));
        sides.find(|sides| {
            sides.0.split_whitespace().last().is_some_and(|left| {
                self.parser.grammar().symbol(left).is_some_and(|it| it.terminal().is_none())
            })
        })
    }

    fn says_error(&self, text: &str) -> bool {
        let mut words = text.split(|next: char| !next.is_alphanumeric()).skip(1);
        words.any(|word| {
            word.len() > 3
                && !self.parser.notation.owns(word)
                && matches!(verbs::verb(word), Some((Verb::Error, "")))
        })
    }

    /// Reads from the first word before `end` that names an action.
    fn read_worded(&mut self, text: &str, end: usize) -> Option<Act> {
        word_starts(text).take_while(|&start| start < end).find_map(|start| {
            let from = &text[start..];
            if REJECTION.after(from).is_some() {
                return Some(Act::bare(Operation::Error));
            }
            let short = (start == 0 || text[..start].trim_end().ends_with(['=', '>', '→']))
                .then(|| self.read_short(from));
            short.flatten().or_else(|| {
                let (operation, rest) = self.operation(from)?;
                // `red. 2`
                let rest = rest
                    .strip_prefix(". ")
                    .filter(|_| !self.parser.notation.owns("."))
                    .unwrap_or(rest);
                self.read_details(operation, rest)
            })
        })
    }

    /// Reads a number, a right side or a relation that stands alone.
    fn read_terse(&mut self, text: &str) -> Option<Act> {
        if signs::is_nothing(text) || START.after(text).is_some() {
            return Some(Act::default());
        }
        // These letters may be symbols too, so they do not tell which column holds the actions.
        match (text, self.parser.is_top_down()) {
            ("s" | "S", false) => return Some(Act::bare(Operation::Shift)),
            ("r" | "R", false) => return Some(Act::bare(Operation::Reduce)),
            ("terminal" | "Terminal", true) if !self.parser.notation.owns(text) => {
                return Some(Act::bare(Operation::Match));
            }
            (_, true) if text.starts_with("M[") && !self.parser.notation.owns("[") => {
                let entry = text.split_once(']')?.1.trim_start_matches([' ', '=', ':']);
                return self.read_rule(entry, Operation::Predict);
            }
            _ => {}
        }
        if self.parser.is_operator() {
            return match read_relations(text)?[..] {
                [Relation::Greater] => Some(Act::bare(Operation::Reduce)),
                [_] => Some(Act::bare(Operation::Shift)),
                _ => None,
            };
        }
        if self.parser.automaton().is_some() {
            if SHORT_ACCEPT.has(text) {
                return Some(Act::bare(Operation::Accept));
            }
            // Whether it is a shift or a goto shows from the row before.
            return Some(Act { target: Some(self.state(text)?), ..Act::bare(Operation::Goto) });
        }
        self.read_rule(text, self.application()).filter(|_| text.len() <= MOST_BYTES)
    }

    /// `s5`, `r(2)`, `g4`, and `s` or `r` alone.
    fn read_short(&mut self, text: &str) -> Option<Act> {
        let letter = text.chars().next().filter(|_| !self.parser.is_top_down())?;
        let rest = text[letter.len_utf8()..].trim_start();
        let operation = match letter.to_ascii_lowercase() {
            's' | 'd' => Operation::Shift,
            // Portuguese: empilha.
            'e' if self.parser.automaton().is_some()
                && text.starts_with('e')
                && signs::number(rest).is_some()
                && !self.parser.notation.owns("e") =>
            {
                Operation::Shift
            }
            'r' => Operation::Reduce,
            'g' => Operation::Goto,
            _ => return None,
        };
        let is_number = rest.trim_start_matches(['(', '_', '-']).starts_with(char::is_numeric);
        let is_alone = rest.is_empty() && !self.parser.notation.owns(text) && letter != 'd';
        let is_named = self.names.has(rest) && verbs::verb(text).is_none();
        (is_number || is_alone || is_named).then(|| self.read_details(operation, rest))?
    }

    /// What applying a production is called for this parser.
    fn application(&self) -> Operation {
        if self.parser.is_top_down() { Operation::Predict } else { Operation::Reduce }
    }

    fn operation<'t>(&self, text: &'t str) -> Option<(Operation, &'t str)> {
        let is_top_down = self.parser.is_top_down();
        let Some((verb, rest)) = verbs::verb(text) else {
            let rest = PUSH.after(text)?;
            return Some(match is_top_down {
                true => (Operation::Predict, split_arrow(rest).map_or("", |_| rest)),
                false => (Operation::Shift, rest),
            });
        };
        let operation = match verb {
            Verb::Shift | Verb::Match if is_top_down => Operation::Match,
            Verb::Shift | Verb::Match => Operation::Shift,
            Verb::Pop if is_top_down && split_arrow(rest).is_none() => Operation::Pop,
            Verb::Pop if !is_top_down && split_arrow(rest).is_none() => {
                return Some((Operation::Reduce, ""));
            }
            Verb::Pop | Verb::Predict | Verb::Reduce => self.application(),
            Verb::Goto => Operation::Goto,
            Verb::Accept => Operation::Accept,
            Verb::Error => Operation::Error,
            Verb::Backtrack => Operation::Backtrack,
            Verb::Enter | Verb::Exit => return None,
        };
        Some((operation, rest))
    }

    pub fn read_details(&mut self, operation: Operation, rest: &str) -> Option<Act> {
        let mut act = Act::bare(operation);
        match operation {
            _ if rest.is_empty() => {}
            Operation::Predict | Operation::Reduce => return self.read_rule(rest, operation),
            // Accepting may be told together with the last reduction.
            Operation::Accept if split_arrow(rest).is_some() => {
                act.rule = self.read_production(rest.trim_matches(['(', ')', ',', ' ']));
            }
            Operation::Shift | Operation::Goto | Operation::Match | Operation::Pop => {
                let (rest, target) = self.cut_goto(rest);
                act.target = target;
                // What follows the first word is a remark.
                let word = rest.split_whitespace().next().unwrap_or_default();
                let head = word.split([',', ';', ':', '.']).next().unwrap_or(word);
                for text in [rest, word, head] {
                    let bare = text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
                    let text = bare.filter(|inner| !inner.is_empty()).unwrap_or(text);
                    if let Some(state) = self.state(text) {
                        // A digit may be a token too. The whole answer shows which it is.
                        act.symbol = self.parser.grammar().symbol(text);
                        act.target =
                            if act.symbol.is_some() { target.or(Some(state)) } else { Some(state) };
                        break;
                    }
                    act.symbol = self.parser.notation.read_symbol(text, self.notes);
                    if act.symbol.is_some() {
                        break;
                    }
                }
            }
            _ => {}
        }
        Some(act)
    }

    fn state(&mut self, text: &str) -> Option<usize> {
        self.parser.automaton()?;
        let name = state_name(text.trim_start_matches(['_', '-', '到']));
        (is_numbered_state(&name) || self.names.has(&name)).then(|| self.names.index(name))
    }

    /// Cuts off a remark such as `, goto 4`, `(shift(4))` or `(use GOTO[0, F])`.
    fn cut_goto<'t>(&mut self, text: &'t str) -> (&'t str, Option<usize>) {
        let starts = word_starts(text).skip(1).filter(|_| self.parser.automaton().is_some());
        let mut remarks = starts.filter_map(|start| {
            let remark = &text[start..];
            let word = remark.split(|next: char| !next.is_alphanumeric()).next()?;
            let short = remark.strip_prefix('g').filter(|it| it.starts_with(char::is_numeric));
            let rest = short.or_else(|| match verbs::verb(remark)? {
                (Verb::Goto | Verb::Shift | Verb::Predict, rest) => Some(rest),
                _ => None,
            })?;
            (!self.parser.notation.owns(word)).then_some((start, rest))
        });
        let Some((start, rest)) = remarks.next() else { return (text, None) };
        let head = text[..start].trim_end();
        let head =
            head.strip_suffix(['(', ',', ';', '/']).or(head.strip_suffix(" and")).unwrap_or(head);
        let named = rest.rsplit('=').next().unwrap_or(rest).trim_matches(['(', ')', ' ', '.']);
        (head.trim_end(), self.state(named))
    }

    /// A production, its number, or one of its sides.
    fn read_rule(&mut self, text: &str, operation: Operation) -> Option<Act> {
        let (text, target) = self.cut_goto(text);
        let mut act = Act { target, ..Act::bare(operation) };
        if split_arrow(text).is_some() {
            act.rule = Some(self.read_production(text)?);
            return Some(act);
        }
        // `replace S with a S b`
        let mut sides = REPLACED_BY.into_iter().filter_map(|word| text.split_once(word));
        if let Some((left, right)) = sides.find(|sides| self.parser.notation.owns(sides.0)) {
            act.rule = self.read_production(&format!("{left} -> {right}"));
            return Some(act);
        }
        let unprefixed = text.trim_start_matches(['#', 'r', 'R', 'p', 'P', '_', ' ']);
        let first = unprefixed.split([' ', ',', ';', ':']).next().unwrap_or_default();
        act.number = signs::number(first.trim_end_matches('.'));
        if act.number.is_some() || text.is_empty() {
            return Some(act);
        }
        let notation = &self.parser.notation;
        let symbols = match read_symbols(self.parser, text, self.notes) {
            Ok(symbols) if !text.contains(" to ") => symbols,
            _ => return Some(Act { rule: Some(self.read_production(text)?), ..act }),
        };
        match symbols[..] {
            _ if self.parser.is_operator() => {
                let right = terminals(&symbols);
                act.rule = (!right.is_empty()).then_some(Rule { left: None, right });
            }
            [only] if only.terminal().is_none() => act.symbol = Some(only),
            [] if !notation.is_epsilon(text, self.notes) => {}
            _ => act.rule = Some(Rule { left: None, right: symbols }),
        }
        Some(act)
    }

    /// Finds a production among remarks, as in `M[E, id] = E -> T E' (push E' T)`.
    fn read_production(&mut self, text: &str) -> Option<Rule> {
        let (notation, grammar) = (&self.parser.notation, self.parser.grammar());
        let sides = split_arrow(text).or_else(|| text.rsplit_once(" to "));
        let (left, right) = sides.unwrap_or(("", text));
        let last_word =
            left.rsplit(|sign| " :,()=]".contains(sign) || is_chinese(sign)).next().unwrap_or(left);
        let opens_remark = |&(at, sign): &(usize, char)| match sign {
            ' ' => {
                let word = right[at..].split_whitespace().next().unwrap_or_default();
                word.len() > 2 && word.chars().all(char::is_lowercase) || ["-", "—"].contains(&word)
            }
            _ => ",;:().".contains(sign) || is_chinese(sign) && !right[..at].ends_with(is_chinese),
        };
        let cuts = right.char_indices().filter(opens_remark).take(MOST_CUTS);
        let cuts = cuts.collect::<Vec<_>>().into_iter().rev();
        let ends = std::iter::once(right.len()).chain(cuts.map(|cut| cut.0));
        let parts =
            ends.filter(|&end| end > 0).map(|end| format!("{last_word} -> {}", &right[..end]));
        let mut invented = None;
        for part in std::iter::once(text.to_owned()).chain(parts) {
            let mut guesses = Notes::default();
            let read = match self.parser.is_top_down() {
                true => notation.read_production(&part, None, &mut guesses),
                false => notation.read_reduction(&part, &mut guesses),
            };
            match read {
                Ok(Written::Production(production)) if invented.is_none() => {
                    self.notes.absorb(guesses);
                    return Some(Rule::of(grammar, production));
                }
                Ok(Written::Invented(left, right)) => {
                    _ = invented.get_or_insert(Rule { left, right })
                }
                _ => {}
            }
        }
        if !self.parser.is_operator() {
            return invented;
        }
        // The nonterminals may have any name, and the handle may stand on either side.
        let mut side =
            |text| read_symbols(self.parser, text, self.notes).ok().map(|it| terminals(&it));
        let handle = side(right).filter(|handle| !handle.is_empty()).or_else(|| side(left))?;
        Some(Rule { left: None, right: handle })
    }
}

/// Where the text starts, and each later word. Chinese has no blanks, so any sign may start one.
fn word_starts(text: &str) -> impl Iterator<Item = usize> {
    let mut before = ' ';
    let starts = text.char_indices().filter(move |&(at, next)| {
        let is_inside = std::mem::replace(&mut before, next).is_alphanumeric();
        at == 0 || next.is_alphabetic() && (!is_inside || is_chinese(next))
    });
    starts.map(|start| start.0).take(MOST_CUTS)
}

fn is_chinese(sign: char) -> bool {
    sign >= '\u{2e80}'
}
