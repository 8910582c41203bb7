//! The regular language that a question is about, and the strings that tell an answer from it.

use reference_engine::LimitExceeded;
use reference_engine::regular::{Automaton, CharSet, Dot, NotRegular, Regex, Syntax};

use super::dialect::{self, Dialect};
use super::labels::Labels;
use crate::document::Cell;
use crate::kinds::{Keys, Refusal, Setting};
use crate::layout::machine::{Diagram, Draft, Label, Role, State};
use crate::lexicon::signs;
use crate::marking::repair::started_in;
use crate::notation::{Notes, excerpt, listed};

/// Words that are one symbol in a regex without being declared.
const SYMBOL_WORDS: [&str; 2] = ["letter", "digit"];

pub const UNSHOWN: &str = "the language that the question describes";

pub struct Language {
    pub source: Source,
    /// Knows the alphabet, and the longer names of symbols.
    pub syntax: Syntax,
    pub dialect: Dialect,
    pub alphabet: CharSet,
    /// What the source gives directly: Thompson's NFA, the grammar's, or the automaton itself.
    pub nfa: Automaton,
    /// Without a dead state.
    pub minimal: Automaton,
    /// False where the prompt alone gives the language.
    pub is_shown: bool,
    /// What a task must add about notation and definitions.
    pub legend: String,
}

/// How a question writes its regexes.
pub struct Writing {
    pub syntax: Syntax,
    pub dialect: Dialect,
    /// As a sentence for the task.
    pub definitions: String,
}

pub enum Source {
    Regex(String, Regex),
    Grammar,
    Automaton(Diagram),
}

/// A shortest string on which an answer and the language differ.
#[derive(Clone)]
pub struct Witness {
    pub string: String,
    /// Whether it is in the language, and so missing from the answer.
    pub belongs: bool,
}

impl Language {
    pub fn of(setting: &Setting) -> Result<Self, Refusal> {
        let key = source_key(setting)?;
        let Writing { mut syntax, dialect, definitions } = Writing::of(setting)?;
        let (source, nfa) = match written_source(setting, &mut syntax)? {
            Some(written) => written,
            None => (Source::Grammar, from_grammar(setting, key, &mut syntax)?),
        };
        let is_shown = is_source_shown(setting)?;
        let too_large = |limit| setting.refuse(key, format!("the language's DFA needs {limit}"));
        let minimal = nfa.minimize().map_err(too_large)?;
        if !minimal.live()[0] {
            setting.warn(key, "the language is empty: it has no string at all");
        }
        let alphabet = nfa.alphabet();
        let syntax = syntax.alphabet(alphabet.clone());
        Ok(Self { source, syntax, dialect, alphabet, nfa, minimal, is_shown, legend: definitions })
    }

    pub fn labels(&self) -> Labels<'_> {
        Labels { syntax: &self.syntax, alphabet: &self.alphabet }
    }

    /// The language in words, to follow "for". A source that would itself be a right answer
    /// `is_secret`.
    pub fn described(&self, is_secret: bool) -> String {
        match is_secret || !self.is_shown {
            true => UNSHOWN.to_owned(),
            false => self.source.described(),
        }
    }

    pub fn witness(&self, answer: &Automaton) -> Result<Option<Witness>, LimitExceeded> {
        let string = self.minimal.difference(answer)?;
        Ok(string.map(|string| Witness { belongs: self.minimal.accepts(&string), string }))
    }

    pub fn quoted(&self, string: &str) -> String {
        match string {
            "" => "the empty string".to_owned(),
            _ => format!("`{}`", self.syntax.write_string(string)),
        }
    }

    /// Why the string is in the language, or is not.
    pub fn reason(&self, witness: &Witness) -> String {
        let string = self.quoted(&witness.string);
        match &self.source {
            _ if !witness.belongs => self.shortfall(&self.minimal, &witness.string, "the language"),
            Source::Regex(text, _) => format!("`{}` matches {string}.", excerpt(text)),
            Source::Grammar => format!("The grammar derives {string}."),
            Source::Automaton(_) => format!("The question's automaton accepts {string}."),
        }
    }

    /// Where a string that the automaton rejects parts from those that it accepts.
    pub fn shortfall(&self, automaton: &Automaton, string: &str, owner: &str) -> String {
        let live = automaton.live();
        let has_hope = |states: &Vec<usize>| states.iter().any(|&state| live[state]);
        let hopeful: Vec<_> = automaton.run(string).take_while(has_hope).collect();
        let start: String = string.chars().take(hopeful.len()).collect();
        let Some(states) = hopeful.last() else { return format!("No string is in {owner}.") };
        if hopeful.len() <= string.chars().count() {
            return format!("No string of {owner} starts with {}.", self.quoted(&start));
        }
        match started_in(automaton, states).shortest().ok().flatten() {
            Some(rest) if string.is_empty() => {
                format!("A shortest string of {owner} is {}.", self.quoted(&rest))
            }
            Some(rest) => format!(
                "A string of {owner} that starts so must go on, as {} does.",
                self.quoted(&(start + &rest))
            ),
            None => format!("No string of {owner} ends there."),
        }
    }
}

impl Writing {
    pub fn of(setting: &Setting) -> Result<Self, Refusal> {
        let dialect = Dialect::of(setting, Dot::Symbol)?;
        let mut syntax = dialect.apply(Syntax::default().epsilon(&setting.style().epsilon));
        for name in setting.texts("terminals")?.unwrap_or_default() {
            syntax.symbol(&name);
        }
        let text = setting.text("regex")?.unwrap_or_default();
        let words = text.split(|next: char| !next.is_alphabetic());
        words.filter(|word| SYMBOL_WORDS.contains(word)).for_each(|word| _ = syntax.symbol(word));
        let definitions = dialect::define(setting, &mut syntax)?;
        Ok(Self { syntax, dialect, definitions })
    }
}

impl Source {
    pub fn described(&self) -> String {
        match self {
            Self::Regex(text, _) => format!("the regular expression `{text}`"),
            Self::Grammar => "the language of the grammar".to_owned(),
            Self::Automaton(diagram) => format!("the language of {}", in_words(diagram)),
        }
    }
}

/// The one key that gives the language, or `kind` if it is the exercise's grammar.
pub fn source_key(keys: &Keys) -> Result<&'static str, Refusal> {
    let sources = ["regex", "automaton", "grammar", "grammar_file"];
    match sources.into_iter().filter(|key| keys.has(key)).collect::<Vec<_>>()[..] {
        [] => Ok("kind"),
        [only] => Ok(only),
        [first, second, ..] => {
            Err(keys.refuse(second, format!("give `{first}` or `{second}`, not both")))
        }
    }
}

/// The `regex` or `automaton` among these keys, and its NFA.
pub fn written_source(
    keys: &Keys,
    syntax: &mut Syntax,
) -> Result<Option<(Source, Automaton)>, Refusal> {
    if let Some(automaton) = keys.table("automaton")? {
        return from_automaton(automaton, syntax).map(Some);
    } else if !keys.has("regex") {
        return Ok(None);
    }
    let (text, regex) = dialect::parse(keys, "regex", syntax)?;
    let nfa = Automaton::from_regex(&regex);
    Ok(Some((Source::Regex(text.trim().to_owned(), regex), nfa)))
}

pub fn is_source_shown(keys: &Keys) -> Result<bool, Refusal> {
    let is_shown = keys.flag("show_source")?.unwrap_or(true);
    if !is_shown && !keys.has("prompt") {
        let cause = "with `show_source = false`, a `prompt` must describe the language";
        return Err(keys.refuse("show_source", cause));
    }
    Ok(is_shown)
}

fn from_grammar(setting: &Setting, key: &str, syntax: &mut Syntax) -> Result<Automaton, Refusal> {
    let cause = "this question needs a `regex`, an `automaton` or a regular `grammar`";
    let notation = setting.notation_with_ebnf().map_err(|_| setting.refuse(key, cause))?;
    Automaton::from_grammar(notation.grammar(), syntax).map_err(|error| {
        let NotRegular::SelfEmbedding { before, after } = error else {
            return setting.refuse(key, format!("the grammar is too large: {error}"));
        };
        let mut productions =
            [before, after].map(|one| format!("`{}`", notation.production(one))).to_vec();
        productions.dedup();
        let through = listed(&productions, "and");
        setting
            .refuse(key, format!("{error}: its recursion has symbols on both sides, in {through}"))
    })
}

fn from_automaton(keys: &Keys, syntax: &mut Syntax) -> Result<(Source, Automaton), Refusal> {
    keys.allow_only(&["start", "final", "moves"])?;
    let cell = |text: &str| Cell::default().with_text(text);
    let list = |texts: Vec<String>| Cell {
        members: Some(texts.iter().map(|text| cell(text)).collect()),
        ..cell(&texts.join("\n"))
    };
    let mut draft = Draft::default();
    let moves = keys.required("moves", Keys::table)?;
    for name in moves.names() {
        let (state, row) = (draft.row(&cell(name)), moves.required(name, Keys::table)?);
        for label in row.names() {
            let targets = list(row.required(label, Keys::texts)?);
            draft.moves(state, if label.trim().is_empty() { "ε" } else { label }, &targets);
        }
    }
    for (key, role) in [("start", Role::Start), ("final", Role::Final)] {
        draft.declare(role, &list(keys.required(key, Keys::texts)?));
    }
    let mut notes = Notes::default();
    let diagram = draft.finish(&mut notes).map_err(|cause| keys.refuse("moves", cause))?;
    let is_entered = |at: usize| diagram.moves.iter().any(|step| step.to == at);
    for (at, state) in diagram.states.iter().enumerate().filter(|(_, state)| !state.has_row) {
        let (key, cause) = match (state.is_start, state.is_final) {
            (true, false) => ("start", "the start state `{}` has no moves"),
            (false, true) if !is_entered(at) => ("final", "no move leads to the final state `{}`"),
            (false, false) => ("moves", "a move leads to `{}`, which is not final and has no row"),
            _ => continue,
        };
        return Err(keys.refuse(key, cause.replace("{}", &state.name)));
    }

    // Every character is a symbol here, `e` too, and so is every word that means nothing else.
    let alphabet = CharSet::from('\0'..=char::MAX).without(&"εϵλΛ".chars().collect());
    let named = |label: &&String| {
        let is_word = label.chars().all(|next| next.is_alphanumeric() || next == '_');
        let is_defined = syntax.parse(label).is_ok_and(|regex| regex.as_set().is_some());
        let is_epsilon = label.len() > 1 && signs::is_epsilon(label);
        !is_defined
            && !is_epsilon
            && (is_word || Labels { syntax, alphabet: &alphabet }.judge(label) == Label::No)
    };
    let words: Vec<_> = diagram.labels.iter().filter(named).collect();
    words.into_iter().for_each(|word| _ = syntax.symbol(word));
    let (automaton, _) = Labels { syntax, alphabet: &alphabet }.automaton(&diagram);
    Ok((Source::Automaton(diagram), automaton))
}

pub fn in_words(diagram: &Diagram) -> String {
    let name = |state: usize| &diagram.states[state].name;
    let those = |has: fn(&State) -> bool| {
        let names: Vec<_> =
            diagram.states.iter().filter(|state| has(state)).map(|state| &state.name).collect();
        if names.is_empty() { "no state".to_owned() } else { listed(&names, "or") }
    };
    let moves: Vec<_> = (diagram.moves.iter())
        .map(|step| {
            format!("δ({}, {}) = {}", name(step.from), diagram.labels[step.label], name(step.to))
        })
        .collect();
    format!(
        "the automaton that starts in {}, accepts in {} and has the moves {}",
        those(|state| state.is_start),
        those(|state| state.is_final),
        listed(&moves, "and")
    )
}
