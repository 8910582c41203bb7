//! What holds on random grammars.

use reference_engine::grammar::Symbol;
use reference_engine::language::Parse;

use super::*;
use crate::exercise::Exercise;
use crate::form::{Form, ItemSet, Table};
use crate::render::toml;
use crate::tests::{Random, STYLES, check_keys_and_blanks};

const METHODS: [&str; 4] = ["lr0", "slr", "lalr", "lr1"];

/// `states` and `table` over a random grammar whose automaton is of homework size.
fn small_exercise(random: &mut Random, method: &str) -> Exercise {
    let keys = format!("method = '{method}'");
    let questions = [("states", "lr-states", &*keys), ("table", "lr-table", &*keys)];
    loop {
        let text = exercise_text("", &random.grammar(&["a", "b", "c"]), &questions);
        let exercise = try_exercise(&text).unwrap();
        if (5..25).contains(&table(&exercise).rows.len()) {
            return exercise;
        }
    }
}

fn table(exercise: &Exercise) -> Table {
    let Form::Table(table) = exercise.questions[1].problem.key() else { panic!("no table") };
    table
}

fn item_sets(exercise: &Exercise) -> Vec<ItemSet> {
    let Form::ItemSets { states, .. } = exercise.questions[0].problem.key() else {
        panic!("no states")
    };
    states
}

/// Adds, removes or replaces one entry.
fn spoil(table: &mut Table, random: &mut Random) {
    let (row, column) = (random.below(table.rows.len()), random.below(table.columns.len()));
    let entry = match (table.columns[column].starts_with(char::is_uppercase), random.below(2)) {
        (true, _) => random.below(table.rows.len()).to_string(),
        (_, 0) => format!("s{}", random.below(table.rows.len())),
        _ => format!("r{}", 1 + random.below(3)),
    };
    let cell = &mut table.rows[row].1[column];
    let is_removed = cell.pop().is_some() && random.below(3) == 0;
    cell.extend((!is_removed).then_some(entry));
}

/// Removes an item or a transition, or bends a transition.
fn spoil_states(states: &mut [ItemSet], random: &mut Random) {
    let (count, at) = (states.len(), random.below(states.len()));
    let state = &mut states[at];
    match (random.below(3), state.goto.len()) {
        (0, 1..) => _ = state.goto.remove(random.below(state.goto.len())),
        (1, edges @ 1..) => state.goto[random.below(edges)].1 = random.below(count).to_string(),
        _ if state.items.is_empty() => {}
        _ => _ = state.items.remove(random.below(state.items.len())),
    }
}

/// A random renaming of states, which also renames the target in `s5`.
fn renaming(count: usize, random: &mut Random) -> impl Fn(&str) -> String + use<> {
    let mut names: Vec<_> = (1..=count).collect();
    random.shuffle(&mut names);
    move |entry| match entry.trim_start_matches('s').parse::<usize>() {
        Ok(state) => format!("{}{}", if entry.starts_with('s') { "s" } else { "" }, names[state]),
        Err(_) => entry.to_owned(),
    }
}

fn shuffled_table(table: &Table, random: &mut Random) -> String {
    let (mut table, rename) = (table.clone(), renaming(table.rows.len(), random));
    let turn = random.below(table.columns.len());
    table.columns.rotate_left(turn);
    for (name, cells) in &mut table.rows {
        cells.rotate_left(turn);
        cells.iter_mut().flatten().chain([name]).for_each(|entry| *entry = rename(entry));
    }
    random.shuffle(&mut table.rows);
    toml::section("table", &Form::Table(table))
}

fn shuffled_states(states: &[ItemSet], random: &mut Random) -> String {
    let (mut states, rename) = (states.to_vec(), renaming(states.len(), random));
    for state in &mut states {
        random.shuffle(&mut state.items);
        let targets = state.goto.iter_mut().map(|goto| &mut goto.1);
        targets.chain([&mut state.name]).for_each(|name| *name = rename(name));
    }
    random.shuffle(&mut states);
    toml::section("states", &Form::ItemSets { states, transitions: true })
}

fn marked(exercise: &Exercise, id: &str, text: &str) -> QuestionResult {
    mark(exercise, &[("answers.toml", text)]).answer(id).clone()
}

#[test]
fn keys_earn_full_marks_and_blanks_none() {
    let alphabets: [&[&str]; 6] = [
        &["a", "b", "c"],
        &["0", "1", "e"],
        &[",", ".", "/"],
        &["[", "]", "|"],
        &["=", "-", ";"],
        &["{", "}", "s"],
    ];
    for seed in 0..120 {
        let mut random = Random::new(seed);
        let terminals = *random.pick(&alphabets);
        let goal = random.pick(&["", "", "G -> S $\n", "G -> S\n"]).to_string();
        let grammar = goal + &random.grammar(terminals);
        let method = format!("method = '{}'", METHODS[seed as usize % 4]);
        let options = ["", "items = 'kernel'", "transitions = false"];
        let states = format!("{method}\n{}", random.pick(&options));
        let table = format!("{method}\n{}", random.pick(&["", "", "prefer = 'shift'"]));
        let top = format!("style = '{}'", STYLES[seed as usize % 5]);
        let grammar = if top.contains("dhamdhere") { grammar.replace('$', "-|") } else { grammar };
        let questions = [
            ("states", "lr-states", &*states),
            ("table", "lr-table", &table),
            ("conflicts", "conflicts", &method),
        ];
        let exercise = try_exercise(&exercise_text(&top, &grammar, &questions)).unwrap();
        if item_sets(&exercise).len() > 30 {
            continue;
        }
        check_keys_and_blanks(&exercise);

        let item = toml::quoted(&item_sets(&exercise)[0].items[0].0);
        let (closure, successor) =
            (format!("items = [{item}]"), format!("items = [{item}]\nsymbol = 'S'"));
        let questions = [("closure", "closure", &*closure), ("successor", "successor", &successor)];
        check_keys_and_blanks(&try_exercise(&exercise_text(&top, &grammar, &questions)).unwrap());
    }
}

#[test]
fn changed_entries_cost_at_most_one_each_in_any_numbering() {
    for seed in 0..80 {
        let random = &mut Random::new(seed);
        let exercise = small_exercise(random, METHODS[seed as usize % 4]);
        let (mut table, mut states, changes) =
            (table(&exercise), item_sets(&exercise), 1 + random.below(4));
        (0..changes).for_each(|_| spoil(&mut table, random));
        (0..changes).for_each(|_| spoil_states(&mut states, random));
        for id in ["table", "states"] {
            let texts = [(); 2].map(|()| match id {
                "table" => shuffled_table(&table, random),
                _ => shuffled_states(&states, random),
            });
            let [one, other] = texts.each_ref().map(|text| marked(&exercise, id, text));
            let context = format!(
                "seed {seed}\n{}\n{:#?}\n{:#?}",
                texts[0],
                messages(&one),
                messages(&other)
            );
            assert!(one.findings.len() <= changes, "{context}");
            assert_eq!(one.score, other.score, "{context}");
        }
    }
}

#[test]
fn follow_through_never_lowers_a_score_nor_excuses_a_blank() {
    for seed in 0..80 {
        let random = &mut Random::new(seed);
        let exercise = small_exercise(random, METHODS[seed as usize % 4]);
        let (mut table, mut states) = (table(&exercise), item_sets(&exercise));
        (0..2).for_each(|_| spoil_states(&mut states, random));
        (0..3).for_each(|_| spoil(&mut table, random));
        let (own, states) = (shuffled_table(&table, random), shuffled_states(&states, random));
        let (alone, after) = (
            marked(&exercise, "table", &own),
            marked(&exercise, "table", &(states.clone() + &own)),
        );
        assert!(
            after.score >= alone.score && after.findings.len() == alone.findings.len(),
            "seed {seed}"
        );
        assert_eq!(marked(&exercise, "table", &states).score.value(), 0.0);
    }
}

/// Runs a table in the key's spelling. `None` if it meets a conflict.
fn accepts(table: &Table, exercise: &Exercise, input: &[&str]) -> Option<bool> {
    let grammar = exercise.questions[1].notation.as_ref().unwrap().grammar();
    let (mut stack, mut input) = (vec![0], input.iter().copied().chain(["$"]).peekable());
    let cell = |state: usize, name: &str| {
        let column = table.columns.iter().position(|it| it == name);
        column.map_or(&[][..], |column| &table.rows[state].1[column])
    };
    let number = |entry: &str| entry.trim_start_matches(['s', 'r']).parse::<usize>().unwrap();
    loop {
        let Some(&token) = input.peek() else { return Some(false) };
        match cell(stack[stack.len() - 1], token) {
            [] => return Some(false),
            [only] if only == "acc" => return Some(true),
            [only] if only.starts_with('s') => stack.extend(input.next().map(|_| number(only))),
            [only] => {
                let Some(production) = grammar.production(number(only)) else { return Some(false) };
                stack.truncate(stack.len().saturating_sub(grammar.right(production).len()));
                match stack.last().map(|&top| cell(top, grammar.name(grammar.left(production)))) {
                    Some([target]) => stack.push(number(target)),
                    _ => return Some(false),
                }
            }
            _ => return None,
        }
    }
}

#[test]
fn every_witness_input_is_true() {
    let mut checked = 0;
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        let exercise = small_exercise(random, METHODS[1 + seed as usize % 3]);
        let grammar = exercise.questions[1].notation.as_ref().unwrap().grammar();
        let mut table = table(&exercise);
        (0..2).for_each(|_| spoil(&mut table, random));
        let result =
            marked(&exercise, "table", &toml::section("table", &Form::Table(table.clone())));
        let is_plain = result.notes.is_empty()
            && result.footprint.numbering.first() == Some(&Some("0".into()));
        let claims =
            result.findings.iter().filter_map(|it| it.message.split_once("goes wrong here is `"));
        for (input, claim) in
            claims.filter(|_| is_plain).filter_map(|claim| claim.1.split_once('`'))
        {
            let input: Vec<_> = input.split(' ').filter(|&token| token != "ε").collect();
            let symbols: Vec<Symbol> =
                input.iter().map(|name| grammar.symbol(name).unwrap()).collect();
            let seen = (
                accepts(&table, &exercise, &input),
                Parse::new(grammar, &symbols).unwrap().accepts(),
            );
            let claimed = match claim {
                _ if claim.contains("rejects") => (Some(false), true),
                _ if claim.contains("choice") => (None, true),
                _ => (Some(true), claim.contains("wrong reductions")),
            };
            assert_eq!(seen, claimed, "seed {seed}: {input:?}{claim}");
            checked += 1;
        }
    }
    assert!(checked > 50, "{checked}");
}
