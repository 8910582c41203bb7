//! The key `tokens` of a question: names with their patterns, and the inputs that they scan.

use reference_engine::grammar::Symbol;
use reference_engine::regular::{Automaton, Dot, Lexeme, Regex, ScanError, Scanner, Syntax};

use super::dialect::{self, Dialect};
use super::token_rows::Vocabulary;
use crate::kinds::{Keys, Refusal, Setting};
use crate::notation::{Notation, Notes, Scanned, excerpt};

const MOST_INPUT_BYTES: usize = 10_000;

pub struct Patterns {
    pub dialect: Dialect,
    /// With the question's definitions.
    pub syntax: Syntax,
    /// Those definitions, as a sentence for a task.
    pub definitions: String,
    pub keywords: Vec<String>,
    pub rules: Vec<Rule>,
}

#[derive(Clone)]
pub struct Rule {
    pub name: String,
    pub text: String,
    pub regex: Regex,
    pub is_skipped: bool,
}

impl Patterns {
    pub fn of(setting: &Setting) -> Result<Self, Refusal> {
        let dialect = Dialect::of(setting, Dot::Any)?;
        let mut syntax = dialect.apply(Syntax::default());
        let definitions = dialect::define(setting, &mut syntax)?;
        let keywords = setting.texts("keywords")?.unwrap_or_default();
        let mut rules = Vec::new();
        for token in setting.required("tokens", Keys::tables)? {
            token.allow_only(&["name", "pattern", "skip"])?;
            let name = token.required("name", Keys::text)?.trim().to_owned();
            if name.is_empty() {
                return Err(token.refuse("name", "a token needs a `name`"));
            }
            let text = token.required("pattern", Keys::text)?;
            let (text, regex) = match lone_sign(text, &syntax) {
                Some(regex) => (text, regex),
                None => dialect::parse(token, "pattern", &syntax)?,
            };
            if Automaton::from_regex(&regex).accepts("") {
                let cause =
                    format!("the pattern of {name} matches the empty string, which is no lexeme");
                setting.warn("tokens", cause);
            }
            let is_skipped = token.flag("skip")?.unwrap_or(false);
            rules.push(Rule { name, text: text.to_owned(), regex, is_skipped });
        }
        Ok(Self { dialect, syntax, definitions, keywords, rules })
    }

    pub fn scanner(&self) -> Scanner {
        scanner(&self.keywords, &self.rules)
    }

    pub fn vocabulary(&self, lexemes: &[&str]) -> Vocabulary {
        let keywords = self.keywords.iter().map(|keyword| (keyword.clone(), false));
        let rules = self.rules.iter().map(|rule| (rule.name.clone(), rule.is_skipped));
        let (names, skipped) = keywords.chain(rules).unzip();
        Vocabulary::new(names, self.keywords.len(), skipped, lexemes)
    }
}

pub fn scanner(keywords: &[String], rules: &[Rule]) -> Scanner {
    Scanner::new(keywords, &rules.iter().map(|rule| rule.regex.clone()).collect::<Vec<_>>())
}

/// A sign that stands alone, such as `(` or `.`, is itself.
pub fn lone_sign(text: &str, syntax: &Syntax) -> Option<Regex> {
    let is_sign = ["(", ")", "[", "]", ".", "|", "||", "\\", " "].contains(&text);
    is_sign.then(|| syntax.parse(&escaped(text)).ok())?
}

/// A pattern that matches just this text.
pub fn escaped(text: &str) -> String {
    let escape = |sign: char| (!sign.is_alphanumeric()).then_some('\\').into_iter().chain([sign]);
    text.chars().flat_map(escape).collect()
}

/// The lexemes of a text that stands under `key`.
pub fn scan(
    setting: &Setting,
    key: &str,
    scanner: &Scanner,
    input: &str,
) -> Result<Vec<Lexeme>, Refusal> {
    if input.len() > MOST_INPUT_BYTES {
        return Err(setting
            .refuse(key, format!("`{key}` has more than {MOST_INPUT_BYTES} bytes, the limit")));
    }
    scanner.scan(input).map_err(|error| match error {
        ScanError::Stuck(at) => {
            let (line, rest) = (input[..at].matches('\n').count() + 1, excerpt(&input[at..]));
            let cause = format!("in `{key}`, no pattern matches the start of `{rest}`");
            setting.refuse_within(key, line, cause)
        }
        error => setting.refuse(key, error.to_string()),
    })
}

/// The notation of a question whose inputs may be written in lexemes. Each terminal is a keyword.
pub fn with_lexemes(setting: &Setting, notation: &Notation) -> Result<Notation, Refusal> {
    let (mut patterns, grammar) = (Patterns::of(setting)?, notation.grammar());
    let terminals: Vec<_> = grammar.terminals().collect();
    patterns.keywords = terminals.iter().map(|&it| notation.name(it).to_owned()).collect();
    let key = if setting.has("inputs") { "inputs" } else { "input" };
    let (scanner, mut all) = (patterns.scanner(), Vec::new());
    for text in setting.texts(key)?.unwrap_or_default() {
        let is_plain = || notation.read_symbols(&text, &mut Notes::default()).is_ok();
        let found = match scan(setting, key, &scanner, &text) {
            Ok(found) => found,
            // It is ε, say, or one of the strings to be rejected.
            Err(_) if key == "inputs" || is_plain() => continue,
            Err(refusal) => return Err(refusal),
        };
        let mut lexemes = Vec::new();
        for Lexeme { span, token, .. } in found {
            let terminal = match token.checked_sub(terminals.len()).map(|at| &patterns.rules[at]) {
                None => terminals[token],
                Some(rule) if rule.is_skipped => continue,
                Some(Rule { name, .. }) => {
                    let lexeme = excerpt(&text[span.clone()]);
                    let cause =
                        format!("`{lexeme}` is a {name}, which is no terminal of the grammar");
                    let terminal = notation.read_terminal(name, &mut Notes::default());
                    terminal.ok_or_else(|| setting.refuse(key, format!("in `{key}`, {cause}")))?
                }
            };
            lexemes.push((text[span].to_owned(), Symbol::from(terminal)));
        }
        all.push(Scanned { text, lexemes });
    }
    Ok(notation.with_scanned(all))
}
