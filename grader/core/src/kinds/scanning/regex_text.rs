//! Finds the regex among sentences and earlier tries, and the ways in which it may be spelled.

use std::borrow::Cow;

use reference_engine::regular::CharSet;

use super::language::Language;
use crate::document::Cell;
use crate::layout::statements::without_bullet;
use crate::lexicon::signs;
use crate::notation::{Notes, clean, excerpt};

pub const MOST_LINES: usize = 100;
/// A longer line is not searched for a regex inside it.
const MOST_SENTENCE_BYTES: usize = 1_000;
/// Over so many letters, any word is a string of the alphabet.
const MANY_LETTERS: usize = 20;
const OPERATORS: [char; 9] = ['*', '∗', '|', '∪', '+', '⁺', '?', '^', '\\'];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
/// What may stand before and after a regex, outermost first.
#[rustfmt::skip]
const WRAPPINGS: [(&str, &str); 10] = [
    ("`", "`"), ("**", "**"), ("$", "$"), ("r\"", "\""), ("\"", "\""), ("'", "'"), ("/", "/"),
    ("^", "$"), ("", "."), ("", ";"),
];

pub struct Finder<'a> {
    pub language: &'a Language,
    /// Whether a text is a regex over the language's symbols.
    pub is_regex: &'a dyn Fn(&str) -> bool,
}

/// What may be the answer.
pub struct Found {
    pub cell: Cell,
    /// The cleaned lines that it leaves out.
    pub skipped: Vec<String>,
    pub notes: Notes,
    /// Whether it joins lines that may as well be several tries. Then it is right or earns nothing.
    pub is_guess: bool,
}

/// A regex on one of the lines.
struct Mention<'t> {
    line: usize,
    text: &'t str,
    stands_alone: bool,
    ends_line: bool,
}

impl Finder<'_> {
    /// The likeliest first. Of several regexes the last counts, and never the best. Several lines may
    /// also be one regex that was wrapped.
    pub fn find(&self, value: &Cell) -> Vec<Found> {
        let lines: Vec<_> = value.text.lines().map(str::trim).filter(|it| !it.is_empty()).collect();
        let found = |text: String, is_kept: &dyn Fn(usize) -> bool| {
            let skipped = (0..lines.len()).filter(|&at| !is_kept(at));
            let skipped = skipped.map(|at| clean(lines[at]).into_owned()).collect();
            Found { cell: value.with_text(text), skipped, notes: Notes::default(), is_guess: false }
        };
        let whole = || Found {
            cell: value.clone(),
            skipped: Vec::new(),
            notes: Notes::default(),
            is_guess: false,
        };
        if lines.len() > MOST_LINES {
            return vec![whole()];
        }
        let is_prose: Vec<_> = lines.iter().map(|line| self.is_sentence(line)).collect();
        let formal: Vec<_> =
            (0..lines.len()).filter(|&at| !is_prose[at]).map(|at| lines[at]).collect();
        if formal.len() == lines.len() && lines.len() < 2 {
            return vec![whole()];
        }
        let together = found(formal.join("\n"), &|at| !is_prose[at]);
        let is_one = formal.windows(2).all(|pair| runs_on(pair[0], pair[1]));
        if formal.len() > 1 && is_one && (self.is_regex)(&together.cell.text) {
            return vec![together];
        }
        let mentions = lines.iter().enumerate().flat_map(|(at, line)| match is_prose[at] {
            true => self.within(line, at),
            false => Vec::from_iter(alone(line, at)),
        });
        let mentions: Vec<_> = mentions.collect();
        let Some(last) = conclusion(&mentions) else {
            return vec![if formal.is_empty() { whole() } else { together }];
        };
        let mut chosen = found(last.text.to_owned(), &|at| at == last.line);
        if !last.stands_alone || mentions.len() > 1 {
            chosen.notes.note(format!("Took `{}` for the regex.", excerpt(last.text)));
        }
        [chosen]
            .into_iter()
            .chain((formal.len() > 1).then_some(Found { is_guess: true, ..together }))
            .collect()
    }

    pub fn is_sentence(&self, line: &str) -> bool {
        let is_word: Vec<_> = line.split_whitespace().map(|token| self.is_word(token)).collect();
        let words = is_word.iter().filter(|&&is_word| is_word).count();
        let opens_as_one = is_word.first() == Some(&true) && line.starts_with(char::is_uppercase);
        let has_ideographs = line.contains(|next: char| self.is_ideograph(next));
        definition(line).is_none_or(|(_, body)| body.contains('=') && !(self.is_regex)(body))
            && (is_word.windows(3).any(|three| three == [true; 3])
                || (words > 1
                    || opens_as_one && is_word.len() > 1
                    || has_ideographs
                    || line.contains(" = "))
                    && !(self.is_regex)(without_bullet(line)))
    }

    fn is_ideograph(&self, sign: char) -> bool {
        ('\u{3000}'..'\u{ff5f}').contains(&sign)
            && sign != '空'
            && !self.language.alphabet.contains(sign)
    }

    /// A word of a sentence, and no string or name of symbols.
    fn is_word(&self, token: &str) -> bool {
        let Language { alphabet, syntax, .. } = self.language;
        let word =
            token.trim_start_matches(['(', '"']).trim_end_matches([',', '.', ':', ';', ')', '"']);
        let letters = word.chars().filter(|next| !"'’-".contains(*next));
        let foreign = letters.clone().filter(|&letter| !alphabet.contains(letter)).count();
        let is_spelled_anyhow =
            ('a'..='z').filter(|&it| alphabet.contains(it)).count() >= MANY_LETTERS;
        letters.clone().count() > 1
            && letters.clone().all(|it| it.is_alphabetic() && it != 'ε')
            && (is_spelled_anyhow || 2 * foreign >= letters.count())
            && !signs::is_epsilon(word)
            && !syntax.parse(word).is_ok_and(|regex| regex.as_set().is_some())
    }

    /// The regexes in a sentence: what is set as code or as a formula, or else what is no word.
    fn within<'t>(&self, line: &'t str, at: usize) -> Vec<Mention<'t>> {
        if line.len() > MOST_SENTENCE_BYTES {
            return Vec::new();
        }
        let mark = ['`', '$'].into_iter().find(|&mark| line.matches(mark).nth(1).is_some());
        let texts = match mark {
            Some(mark) => line.split(mark).skip(1).step_by(2).collect(),
            None => self.between_words(without_bullet(line)),
        };
        let ending = line.trim_end_matches(['`', '$', '.', '。', ' ']);
        let is_own = |text: &&str| (mark.is_some() || text.contains(OPERATORS)) && !text.is_empty();
        let mention = |text: &'t str| Mention {
            line: at,
            text,
            stands_alone: false,
            ends_line: ending.ends_with(text),
        };
        let texts = texts.into_iter().map(str::trim).filter(is_own);
        texts.filter(|text| (self.is_regex)(text)).map(mention).collect()
    }

    fn between_words<'t>(&self, line: &'t str) -> Vec<&'t str> {
        let (mut stretches, mut start, mut end) = (Vec::new(), 0, 0);
        for token in line.split_inclusive(|next: char| next == ' ' || self.is_ideograph(next)) {
            let (before, bare) =
                (end, token.trim_end_matches(|next| next == ' ' || self.is_ideograph(next)));
            end += token.len();
            let unpunctuated = bare.trim_end_matches([',', '.', ':', ';']);
            if self.is_word(bare) || bare == "=" || signs::ARROWS.contains(&bare) {
                stretches.push(&line[start..before]);
            } else if unpunctuated.len() < token.trim_end().len() {
                stretches.push(&line[start..before + unpunctuated.len()]);
            } else {
                continue;
            }
            start = end;
        }
        stretches.push(&line[start..]);
        stretches
    }
}

fn alone(line: &str, at: usize) -> Option<Mention<'_>> {
    let text = without_bullet(line);
    text.contains(|next: char| !"-=_`$ ".contains(next)).then_some(Mention {
        line: at,
        text,
        stands_alone: true,
        ends_line: true,
    })
}

/// The last regex that is no example, and no part of another that is being explained.
fn conclusion<'m, 't>(mentions: &'m [Mention<'t>]) -> Option<&'m Mention<'t>> {
    let squeezed: Vec<_> = mentions.iter().map(|it| it.text.replace([' ', '`', '$'], "")).collect();
    let is_part = |own: &String| squeezed.iter().any(|it| it.len() > own.len() && it.contains(own));
    let weight = |(mention, own): &(&Mention, &String)| {
        (own.contains(OPERATORS), mention.stands_alone || !is_part(own), mention.ends_line)
    };
    mentions.iter().zip(&squeezed).max_by_key(weight).map(|(mention, _)| mention)
}

/// Whether the second line goes on with the first, or uses what it defines.
fn runs_on(line: &str, next: &str) -> bool {
    definition(line).is_some()
        || line.ends_with(['|', '∪', '(', '·'])
        || next.starts_with(['|', '∪', ')', '·'])
        || line.matches('(').count() > line.matches(')').count()
}

/// With `|` for a typed `U`, and braces round the exponent of `r^2` and `r²`.
fn in_plain_signs(text: &str, alphabet: &CharSet) -> String {
    let mut plain = String::new();
    let mut rest = text.chars().peekable();
    while let Some(sign) = rest.next() {
        let raised = SUPERSCRIPTS.chars().position(|digit| digit == sign);
        match sign {
            _ if alphabet.contains(sign) => plain.push(sign),
            'U' | '∨' | '⋃' => plain.push('|'),
            '^' if rest.peek().is_some_and(char::is_ascii_digit) => {
                // In `0^21` the exponent is 2.
                let first = rest.next();
                let more = std::iter::from_fn(|| {
                    rest.next_if(|&it| it.is_ascii_digit() && !alphabet.contains(it))
                });
                plain += &format!("{{{}}}", first.into_iter().chain(more).collect::<String>());
            }
            _ => plain += &raised.map_or(sign.to_string(), |power| format!("{{{power}}}")),
        }
    }
    plain
}

/// The text as it stands, and then without what may be markup around it or in it.
pub fn spellings_of<'t>(text: &'t str, alphabet: &CharSet) -> Vec<Cow<'t, str>> {
    let mut all = vec![Cow::from(text)];
    let mut rest = text.trim();
    for (opening, closing) in [WRAPPINGS, WRAPPINGS].concat() {
        if let Some(inner) = rest
            .strip_prefix(opening)
            .and_then(|inner| inner.strip_suffix(closing))
            .filter(|inner| !inner.is_empty())
        {
            rest = inner.trim();
            all.push(rest.into());
        }
    }
    all.push(clean(rest));
    // Markdown needs `\*` and `\|`, and a spreadsheet capitalises the first letter.
    all.push(rest.replace("\\*", "*").replace("\\|", "|").into());
    let capital = rest.split_at_checked(1).map(|(first, others)| first.to_lowercase() + others);
    all.extend(capital.map(Cow::from));
    all.extend([rest, &clean(rest)].map(|text| in_plain_signs(text, alphabet).into()));
    all.dedup();
    all
}

/// The name and the regex of `digits -> [0-9]+`.
pub fn definition(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let end =
        line.find(|next: char| !next.is_alphanumeric() && next != '_').filter(|&end| end > 0)?;
    let signs = signs::ARROWS.iter().chain(&[":=", "="]);
    let mut bodies = signs.filter_map(|sign| line[end..].trim_start().strip_prefix(sign));
    bodies.next().map(|body| (&line[..end], body.trim()))
}
