//! Variants of the scanning questions: another regex, automaton or text to scan.

use std::collections::{BTreeMap, BTreeSet};

use toml::{Table, Value};

use super::dice::Dice;

/// The question with other values. Whether it can still be asked is for the caller to find out.
pub fn varied(question: &Table, dice: &mut Dice) -> Option<Table> {
    let mut varied = question.clone();
    if let Some(text) = question.get("regex").and_then(Value::as_str) {
        varied.insert("regex".into(), regex(text, dice)?.into());
    } else if let Some(automaton) = varied.get_mut("automaton") {
        (0..1 + dice.below(3))
            .try_for_each(|_| redirect(automaton.get_mut("moves")?.as_table_mut()?, dice))?;
    } else {
        let keywords = question.get("keywords").and_then(Value::as_array).into_iter().flatten();
        let keywords: Vec<_> = keywords.filter_map(Value::as_str).collect();
        varied.insert(
            "input".into(),
            program(question.get("input")?.as_str()?, &keywords, dice).into(),
        );
    }
    Some(varied)
}

/// Changes some symbols to others of the same regex, and perhaps adds a symbol or a star.
fn regex(text: &str, dice: &mut Dice) -> Option<String> {
    let mut characters: Vec<_> = text.chars().collect();
    let (mut symbols, mut signs, mut is_inside) = (Vec::new(), Vec::new(), false);
    // Names such as `digit` are longer than the runs that a small regex has of its symbols.
    let is_name = |at: usize| {
        let is_letter = |next: &&char| next.is_alphabetic();
        let run: BTreeSet<_> = characters[at..]
            .iter()
            .take_while(is_letter)
            .chain(characters[..at].iter().rev().take_while(is_letter))
            .collect();
        run.len() > 3
    };
    for (at, &character) in characters.iter().enumerate() {
        match character {
            _ if at > 0 && characters[at - 1] == '\\' => {}
            '[' | '{' => is_inside = true,
            ']' | '}' => is_inside = false,
            _ if is_inside => {}
            '*' | '?' => signs.push(at),
            _ if character.is_ascii_alphanumeric() && !is_name(at) => symbols.push(at),
            _ => {}
        }
    }
    let alphabet: BTreeSet<_> = symbols.iter().map(|&at| characters[at]).collect();
    for _ in 0..1 + dice.below(3) {
        if let Some((&at, &other)) = dice.pick(&symbols).zip(dice.pick(&alphabet)) {
            characters[at] = other;
        }
    }
    if let Some(&at) = dice.pick(&signs).filter(|_| symbols.is_empty()) {
        characters[at] = dice.pick(['*', '?'])?;
    }
    if let Some((&at, &other)) = dice.pick(&symbols).zip(dice.pick(&alphabet)) {
        match dice.below(4) {
            0 => characters.insert(at, other),
            1 if !signs.contains(&(at + 1)) => characters.insert(at + 1, '*'),
            _ => {}
        }
    }
    let is_idle = |five: &[char]| matches!(five, ['(', one, '|' | '+', other, ')'] if one == other);
    if characters.windows(5).any(is_idle) || alphabet.iter().any(|one| !characters.contains(one)) {
        return None;
    }
    let mut letters: Vec<_> = "abcdhkmpqxyz".chars().collect();
    dice.shuffle(&mut letters);
    let is_plain = !text.contains(['[', '{', '\\'])
        && text.chars().filter(char::is_ascii_alphabetic).all(|one| alphabet.contains(&one));
    let own = alphabet
        .iter()
        .filter(|one| one.is_ascii_lowercase() && is_plain && alphabet.len() <= letters.len());
    let names: BTreeMap<_, _> = own.zip(&letters).collect();
    Some(characters.iter().map(|one| names.get(one).copied().unwrap_or(one)).collect())
}

/// Sends one move to another state.
fn redirect(moves: &mut Table, dice: &mut Dice) -> Option<()> {
    let other = dice.pick(moves.keys())?.clone();
    let rows = moves.iter_mut().filter_map(|(_, row)| row.as_table_mut());
    let (_, cell) = dice.pick(rows.flat_map(|row| row.iter_mut()))?;
    match cell {
        Value::Array(targets) => *dice.pick(targets.iter_mut())? = other.into(),
        target => *target = other.into(),
    }
    Some(())
}

/// The same text with other names and numbers. Keywords stay, also at the start of a name, and so
/// do letters inside a number.
fn program(text: &str, keywords: &[&str], dice: &mut Dice) -> String {
    let mut digits: Vec<_> = ('1'..='9').collect();
    let [mut vowels, mut consonants] =
        ["aiou", "bcdfghkmnprstvz"].map(|all| all.chars().collect::<Vec<_>>());
    let originals = [digits.clone(), vowels.clone(), consonants.clone()].concat();
    [&mut digits, &mut vowels, &mut consonants].into_iter().for_each(|all| dice.shuffle(all));
    let others: BTreeMap<_, _> =
        originals.into_iter().zip([digits, vowels, consonants].concat()).collect();
    let word = |word: &str| {
        let kept = keywords
            .iter()
            .filter(|keyword| word.starts_with(**keyword))
            .map(|keyword| keyword.len())
            .max();
        let (kept, rest) = word.split_at(kept.unwrap_or(0));
        let is_number = word.starts_with(|first: char| first.is_ascii_digit());
        let changed = rest.chars().map(|one| {
            *others.get(&one).filter(|_| !is_number || one.is_ascii_digit()).unwrap_or(&one)
        });
        kept.chars().chain(changed).collect::<String>()
    };
    text.split_inclusive(|next: char| !next.is_alphanumeric()).map(word).collect()
}
