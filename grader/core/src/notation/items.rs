//! LR items, with or without lookaheads.

use reference_engine::grammar::{Symbol, TerminalSet};
use reference_engine::lr::Item;

use super::{Book, Member, Notation, Notes, SetReading, Written, excerpt, split_arrow};
use crate::document::Cell;
use crate::lexicon::signs::{self, ARROWS, DOTS};

/// The most dots, and the most commas, that are tried in one item.
const MOST_CUTS: usize = 12;
/// The longest line that is searched for items.
const MOST_LINE_BYTES: usize = 20_000;

/// An item without its lookaheads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Core {
    Item(Item),
    /// `S' -> S $ .` where the grammar's goal does not spell the end marker, or an item of a second
    /// start production above the grammar's own goal.
    Optional,
    /// Symbols of the grammar that make none of its productions.
    Invented,
}

#[derive(Clone, Debug)]
pub struct WrittenItem {
    pub text: String,
    pub core: Core,
    pub lookaheads: TerminalSet,
    /// Whether a nonterminal or ε stands among the lookaheads.
    pub has_stray_lookahead: bool,
}

#[derive(Debug)]
pub struct UnreadItem {
    pub text: String,
    pub cause: String,
}

/// Whether a cleaned text has an arrow with a dot after it.
pub fn looks_like_item(text: &str) -> bool {
    split_arrow(text).is_some_and(|sides| DOTS.iter().any(|dot| sides.1.contains(dot)))
}

/// Whether words lead up to the arrow of a cleaned line, as in `Note that S -> a is complete.`
pub fn is_sentence(text: &str) -> bool {
    let is_word = |word: &&str| word.len() > 1 && word.chars().all(char::is_alphabetic);
    split_arrow(text).is_some_and(|(left, _)| left.split(' ').filter(is_word).count() > 1)
}

/// Whether a cleaned line is `| . id`, one more item with the left side of the line above.
pub fn continues_items(text: &str) -> bool {
    text.starts_with('|')
        && split_arrow(text).is_none()
        && DOTS.iter().any(|dot| text.contains(dot))
}

impl Notation {
    /// `E -> E . + T`
    pub fn item(&self, item: Item) -> String {
        let production = item.production();
        let right = self.grammar.right(production);
        let is_taken = self.owns(".") || right.iter().any(|&it| self.name(it).contains('.'));
        let dot = if is_taken || self.style.book == Book::Fischer { "•" } else { "." };
        let mut words = vec![self.name(self.grammar.left(production)), self.style.arrow()];
        words.extend(right.iter().map(|&symbol| self.name(symbol)));
        words.insert(2 + item.dot(), dot);
        words.join(" ")
    }

    /// `[E -> T .]`, so that the dot is not taken for the end of a sentence.
    pub fn cited_item(&self, item: Item) -> String {
        format!("[{}]", self.item(item))
    }

    /// `C -> . d, c/d`, or the item alone if there are no lookaheads.
    pub fn item_with(&self, item: Item, lookaheads: &TerminalSet) -> String {
        let names: Vec<_> = lookaheads.iter().map(|terminal| self.member(terminal)).collect();
        match names.len() {
            0 => self.item(item),
            1 => format!("{}, {}", self.item(item), names[0]),
            _ if names.iter().any(|name| name.contains(['/', '{', '}', '[', ']', ' ']))
                || self.owns("/") =>
            {
                format!("{}, {{ {} }}", self.item(item), names.join(" "))
            }
            _ => format!("{}, {}", self.item(item), names.join("/")),
        }
    }

    /// Reads the items of one line, each on its own.
    pub fn read_items(
        &self,
        line: &str,
        wants_lookaheads: bool,
        notes: &mut Notes,
    ) -> Vec<Result<WrittenItem, UnreadItem>> {
        let line = self.clean(line);
        if line.len() > MOST_LINE_BYTES {
            let cause = format!("This line is longer than {MOST_LINE_BYTES} bytes, the limit.");
            return vec![Err(UnreadItem { text: excerpt(&line), cause })];
        }
        let mut all = Vec::new();
        for rule in self.rules_in(self.without_full_stop(&line)) {
            match self.read_alternatives(rule, wants_lookaheads, notes) {
                Ok(items) => all.extend(items.into_iter().map(Ok)),
                Err(cause) => all.push(Err(UnreadItem { text: rule.to_owned(), cause })),
            }
        }
        all
    }

    /// A period ends a sentence where the last item has its dot already.
    fn without_full_stop<'t>(&self, line: &'t str) -> &'t str {
        let Some(bare) = line.strip_suffix('.').filter(|_| !self.owns(".")) else { return line };
        let mut last = bare;
        while let Some((_, right)) = split_arrow(last) {
            last = right;
        }
        let has_dot = DOTS.iter().any(|dot| last.contains(dot));
        let is_name = self.grammar.terminals().any(|it| self.name(it).contains('.'));
        if has_dot && !is_name && !last.contains('|') || bare.ends_with('}') && !self.owns("}") {
            bare.trim_end()
        } else {
            line
        }
    }

    /// Cuts a line in front of each left side but the first.
    fn rules_in<'t>(&self, line: &'t str) -> Vec<&'t str> {
        let (mut rules, mut start) = (Vec::new(), 0);
        let mut from = split_arrow(line).map_or(line.len(), |sides| line.len() - sides.1.len());
        while let Some((before, after)) = line.get(from..).and_then(split_arrow) {
            let before =
                line[from..].find(before).map_or("", |at| &line[..from + at + before.len()]);
            let gap =
                before.rfind([' ', '\t', ',', ';', '[', '{', '(', '|']).map_or(0, |at| at + 1);
            let left = self.read_nonterminal(&before[gap..], &mut Notes::default());
            let is_token = ARROWS.iter().any(|arrow| {
                self.owns(arrow) && line[before.len()..].trim_start().starts_with(arrow)
            });
            let ends_item = || before[..gap].trim_end().ends_with([',', ';', '[']);
            let is_left = left.is_some() || before[gap..].ends_with('\'');
            if gap > from && is_left && (!is_token || ends_item()) {
                let cut = before[..gap].strip_suffix(['[', '{', '(']).map_or(gap, str::len);
                rules.push(line[start..cut].trim());
                start = cut;
            }
            from = line.len() - after.len();
        }
        rules.push(line[start..].trim());
        rules
    }

    /// `F -> . ( E ) | . id`, in whatever brackets.
    fn read_alternatives(
        &self,
        text: &str,
        wants_lookaheads: bool,
        notes: &mut Notes,
    ) -> Result<Vec<WrittenItem>, String> {
        let Some((left, right)) = split_arrow(text) else {
            return Err(signs::formula_error(text).unwrap_or_else(|| {
                let text = excerpt(text);
                format!("`{text}` is no item. Write a production with a dot in it: A -> a . B")
            }));
        };
        let left = unnumbered(left);
        let mut name = left.trim_start_matches(['[', '{', '(', '"', ' ', '*', '+', '-', '•', '⟨']);
        if !name.contains('>') {
            name = name.trim_start_matches('<');
        }
        let mut right = right.trim_end_matches(|last: char| {
            ",;".contains(last) && !self.owns(last.encode_utf8(&mut [0; 4]))
        });
        // Brackets that open before the left side close at the end, but those of a whole set
        // may close on a later line, and the one at the end is then a terminal.
        let bracketed = right;
        for (opening, closing) in
            [('{', '}'), ('[', ']'), ('(', ')'), ('"', '"'), ('<', '>'), ('⟨', '⟩')]
        {
            if left[..left.len() - name.len()].contains(opening) {
                let bare = right.trim_end_matches([',', ';', '}', ' ']).strip_suffix(closing);
                right = right.strip_suffix(closing).or(bare).unwrap_or(right).trim_end();
            }
        }
        let is_real = |item: &WrittenItem| item.core != Core::Invented;
        let mut first = None;
        let trimmed = right.trim_end_matches([',', ';', '|', ' ']);
        let unclosed = trimmed.strip_suffix(['}', ']']).map(str::trim_end);
        let kept = Some(bracketed).filter(|&bracketed| bracketed != right);
        for right in [right, trimmed].into_iter().chain(unclosed).chain(kept) {
            let mut guesses = Notes::default();
            let mut read = |right| self.read_item(name, right, wants_lookaheads, &mut guesses);
            let mut items = read(right).map(|only| vec![only]);
            if right.contains('|') && !items.as_ref().is_ok_and(|all| all.iter().all(is_real)) {
                let parts: Result<Vec<_>, _> = right.split('|').map(str::trim).map(read).collect();
                items = parts.map(share_lookaheads).or(items);
            }
            match items {
                Ok(all) if all.iter().all(is_real) => {
                    notes.absorb(guesses);
                    return Ok(all);
                }
                Ok(_) if !matches!(first, Some(Ok(_))) => first = Some(items),
                _ => _ = first.get_or_insert(items),
            }
        }
        first.unwrap_or(Ok(Vec::new()))
    }

    /// Tries each place at which the lookaheads may begin.
    fn read_item(
        &self,
        left: &str,
        right: &str,
        wants_lookaheads: bool,
        notes: &mut Notes,
    ) -> Result<WrittenItem, String> {
        let places = |mark: char| right.match_indices(mark).map(|at| at.0).take(MOST_CUTS);
        let mut cuts: Vec<_> = places(',').collect();
        if self.owns(",") {
            cuts.reverse();
            cuts.sort_by_key(|&at| right[..at].ends_with(' '));
        }
        let is_whole_first = self.owns(",") && !wants_lookaheads;
        cuts.insert(if is_whole_first { 0 } else { cuts.len() }, right.len());
        let gaps = std::iter::once("  ").flat_map(|gap| right.match_indices(gap).take(MOST_CUTS));
        let others = [';', '{', '[', '\t'].into_iter().flat_map(places).chain(gaps.map(|at| at.0));
        let is_unparted = wants_lookaheads && !right.contains(',');
        let blanks = right.rmatch_indices(' ').take(if is_unparted { MOST_CUTS } else { 0 });

        let mut first: Option<Result<WrittenItem, String>> = None;
        for cut in cuts.into_iter().chain(others).chain(blanks.map(|at| at.0)) {
            let mut guesses = Notes::default();
            let read = self.read_core(left, right[..cut].trim(), &mut guesses).and_then(|core| {
                let text = [left, self.style.arrow(), right].join(" ");
                let lookaheads = self.grammar.terminal_set();
                let mut item = WrittenItem { text, core, lookaheads, has_stray_lookahead: false };
                let rest = right[cut..].strip_prefix([',', ';']).unwrap_or(&right[cut..]).trim();
                if rest.is_empty() && cut < right.len() && self.owns(&right[cut..=cut]) {
                    item.core = Core::Invented;
                }
                self.read_lookaheads(rest, &mut item, &mut guesses).map(|()| item)
            });
            match read {
                Ok(item) if item.core != Core::Invented => {
                    notes.absorb(guesses);
                    return Ok(item);
                }
                Ok(_) if !matches!(first, Some(Ok(_))) => first = Some(read),
                _ => _ = first.get_or_insert(read),
            }
        }
        first.unwrap_or(Err(String::new()))
    }

    fn read_core(&self, left: &str, right: &str, notes: &mut Notes) -> Result<Core, String> {
        let signs = DOTS.iter().rev().filter(|dot| dot.is_ascii() || !right.is_ascii());
        let dots = signs.flat_map(|dot| right.match_indices(dot));
        let mut read = None::<Result<Core, String>>;
        for (at, dot) in dots.take(MOST_CUTS) {
            let mut guesses = Notes::default();
            let sides = [&right[..at], &right[at + dot.len()..]];
            let core = self.read_sides(left, sides, &mut guesses);
            if core.as_ref().is_ok_and(|&core| core != Core::Invented) {
                notes.absorb(guesses);
                return core;
            }
            read = read.filter(Result::is_ok).or(Some(core));
        }
        read.unwrap_or_else(|| {
            let (left, right) = (excerpt(left), excerpt(right));
            Err(format!("`{left} {} {right}` has no dot.", self.style.arrow()))
        })
    }

    fn read_sides(&self, left: &str, sides: [&str; 2], notes: &mut Notes) -> Result<Core, String> {
        // As in a production, `#` alone is an empty right side.
        let is_empty = !self.owns("#") && sides.concat().trim() == "#";
        let sides = if is_empty { ["", ""] } else { sides };
        let mut right = self.read_symbols(sides[0], notes)?;
        let dot = right.len();
        right.extend(self.read_symbols(sides[1], notes)?);
        let item = |production| Item::new(&self.grammar, production, dot);
        let goal = || item(self.grammar.goal()).map_or(Core::Optional, Core::Item);
        if self.names_second_start(left, &right) {
            return Ok(Core::Optional);
        }
        let Some(nonterminal) = self.read_nonterminal(left, notes) else {
            let added = self.grammar.left(self.grammar.goal());
            return match self.names_added_start(left, &right) {
                true => Ok(goal()),
                false if left == self.name(added) => Ok(Core::Invented),
                false => Err(format!("`{}` is no nonterminal of the grammar.", excerpt(left))),
            };
        };
        let unmarked = right.strip_suffix(&[self.grammar.end_marker().into()]);
        let is_goal = nonterminal == self.grammar.left(self.grammar.goal())
            && unmarked == Some(self.grammar.right(self.grammar.goal()))
            || !self.owns(left) && self.names_added_start(left, &right);
        Ok(match self.find_production(Some(nonterminal), right) {
            Written::Production(production) => item(production).map_or(Core::Invented, Core::Item),
            _ if is_goal => goal(),
            _ => Core::Invented,
        })
    }

    fn read_lookaheads(
        &self,
        text: &str,
        item: &mut WrittenItem,
        notes: &mut Notes,
    ) -> Result<(), String> {
        if text.is_empty() {
            return Ok(());
        }
        let is_goal = match item.core {
            Core::Item(core) => core.production() == self.grammar.goal(),
            core => core == Core::Optional,
        };
        // Some books give the goal a lookahead that means "does not matter".
        let text = if is_goal && text == "?" && !self.owns("?") { self.epsilon() } else { text };
        let cell = Cell { text: self.without_slashes(text), ..Cell::default() };
        for member in self.read_members(&cell, SetReading::default(), notes) {
            match member {
                Member::Symbol(Symbol::Terminal(terminal)) => _ = item.lookaheads.insert(terminal),
                Member::Epsilon if is_goal || self.style.book == Book::Fischer => {
                    item.lookaheads.insert(self.grammar.end_marker());
                }
                Member::Unknown(word) => {
                    let word = excerpt(&word);
                    return Err(format!("The lookahead `{word}` is no terminal of the grammar."));
                }
                _ => item.has_stray_lookahead = true,
            }
        }
        Ok(())
    }

    /// In `+/-//`, every other `/` is a separator even though it is a terminal too.
    fn without_slashes(&self, text: &str) -> String {
        let Some(slash) = self.grammar.symbol("/") else {
            // In `a/,/b` the comma is a member.
            let is_comma =
                |part: &str| self.owns(",") && [",", "','", "\",\""].contains(&part.trim());
            let parts = text.split('/').map(|part| if is_comma(part) { " ',' " } else { part });
            return parts.collect::<Vec<_>>().join("/");
        };
        let word = |word: &str| {
            let symbols = self.read_symbols(word, &mut Notes::default()).unwrap_or_default();
            let alternates = symbols.iter().skip(1).step_by(2).all(|&symbol| symbol == slash);
            if symbols.len() < 3 || !alternates || word.contains(',') {
                return word.to_owned();
            }
            let names: Vec<_> = symbols.iter().step_by(2).map(|&it| self.member(it)).collect();
            names.join(" ")
        };
        let inner = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        match inner.filter(|inner| !inner.contains(' ')) {
            Some(inner) => word(inner),
            None => text.split(' ').map(word).collect::<Vec<_>>().join(" "),
        }
    }
}

/// A left side without the number of its line or its production: `1.` or `(2)`.
fn unnumbered(left: &str) -> &str {
    let digits = left.strip_prefix('(').unwrap_or(left);
    let after = digits.trim_start_matches(|next: char| next.is_ascii_digit());
    let rest = after.strip_prefix(['.', ')']).filter(|_| after.len() < digits.len());
    rest.map_or(left, str::trim_start)
}

/// In `C -> . c C | . d, c/d` the lookaheads are those of both items.
fn share_lookaheads(mut items: Vec<WrittenItem>) -> Vec<WrittenItem> {
    if let Some((last, others)) = items.split_last_mut() {
        let bare = others.iter_mut().filter(|item| item.lookaheads.is_empty());
        bare.for_each(|item| item.lookaheads = last.lookaheads.clone());
    }
    items
}
