//! A key in CSV, made into a student's answer: renumbered, and spoiled.

use std::path::Path;

use anyhow::Result;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub fn shuffled<T>(&mut self, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut items: Vec<_> = items.into_iter().collect();
        (1..items.len()).for_each(|last| items.swap(last, self.below(last + 1)));
        items
    }

    /// A new number for each state. The start state stays 0, as it does in homework.
    pub fn numbering(&mut self, states: usize) -> Vec<usize> {
        [vec![0], self.shuffled(1..states)].concat()
    }
}

#[derive(Clone)]
pub struct Answer {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Answer {
    pub fn read(path: &Path) -> Result<Self> {
        let mut reader = csv::Reader::from_path(path)?;
        let header = reader.headers()?.iter().map(String::from).collect();
        Ok(Self { header, rows: reader.deserialize().collect::<Result<_, _>>()? })
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        let mut writer = csv::Writer::from_path(path)?;
        writer.write_record(&self.header)?;
        self.rows.iter().try_for_each(|row| writer.write_record(row))?;
        Ok(writer.flush()?)
    }

    /// Renames the states, alone or in shifts, and puts rows that are states in their new order.
    pub fn renumber(&mut self, numbering: &[usize]) {
        let rename = |word: &str| {
            let number = word.strip_prefix('s').unwrap_or(word);
            let shift = &word[..word.len() - number.len()];
            number.parse().map_or(word.into(), |old: usize| format!("{shift}{}", numbering[old]))
        };
        let rename_all =
            |text: &str| text.split(' ').map(rename).collect::<Vec<String>>().join(" ");
        for cell in self.rows.iter_mut().flatten().filter(|cell| !cell.is_empty()) {
            *cell = cell.split('/').map(rename_all).collect::<Vec<_>>().join("/");
        }
        if self.header[0] == "state" {
            self.rows.sort_by_key(|row| row[0].parse::<usize>().ok());
        }
    }

    /// The row and column of each entry, in a random order.
    pub fn entries(&self, dice: &mut Dice) -> Vec<(usize, usize)> {
        let columns = |row| (1..self.header.len()).map(move |column| (row, column));
        let cells = (0..self.rows.len()).flat_map(columns);
        dice.shuffled(cells.filter(|&(row, column)| !self.rows[row][column].is_empty()))
    }

    /// Spoils so many entries of an LR table: each is left out, or gets a wrong number.
    pub fn spoil_table(&mut self, count: usize, dice: &mut Dice) {
        let states = self.rows.len();
        let mut entries = self.entries(dice);
        // A conflict is several facts.
        entries.retain(|&(row, column)| !self.rows[row][column].contains('/'));
        for (row, column) in entries.into_iter().take(count) {
            let cell = &mut self.rows[row][column];
            *cell = if dice.below(3) == 0 { String::new() } else { mistaken(cell, states, dice) };
        }
    }
}

/// Another action or goto than this one.
pub fn mistaken(entry: &str, states: usize, dice: &mut Dice) -> String {
    let (verb, number) = entry.split_at(entry.find(char::is_numeric).unwrap_or(entry.len()));
    match (verb, number.parse::<usize>()) {
        ("r", Ok(1)) => "r2".into(),
        ("r", Ok(production)) => format!("r{}", 1 + dice.below(production - 1)),
        (_, Ok(state)) => format!("{verb}{}", (state + 1 + dice.below(states - 1)) % states),
        (_, Err(_)) => "r1".into(),
    }
}
