//! Random sentences, forms and item sets of a grammar.

use reference_engine::grammar::{Grammar, Symbol, TerminalId};
use reference_engine::language::{Order, Parse, Yields};
use reference_engine::lr::{Automaton, Method};

use super::dice::Dice;
use grader_core::notation::Notation;

/// Sentences that are drawn to find one of about the wanted length.
const DRAWS: usize = 8;
/// The most productions applied in one, for each token wanted.
const STEPS_PER_TOKEN: usize = 20;

/// A sentence of about this length, with as many different tokens as turn up.
pub fn sentence(grammar: &Grammar, length: usize, dice: &mut Dice) -> Option<Vec<TerminalId>> {
    let yields = Yields::new(grammar);
    let drawn = (0..DRAWS).filter_map(|_| derive(grammar, &yields, length, dice));
    drawn.filter(|tokens| !tokens.is_empty() || length == 0).min_by_key(|tokens| {
        let repeats = (0..tokens.len()).filter(|&at| tokens[..at].contains(&tokens[at])).count();
        (tokens.len().abs_diff(length), repeats)
    })
}

/// A sentence with one slip in its second half, so that a parser gets somewhere first.
pub fn non_sentence(grammar: &Grammar, length: usize, dice: &mut Dice) -> Option<Vec<TerminalId>> {
    let markers = [Some(grammar.end_marker()), grammar.start_marker()];
    (0..DRAWS).find_map(|_| {
        let mut tokens = sentence(grammar, length, dice)?;
        let at = dice.pick(tokens.len() / 2..tokens.len()).unwrap_or(0);
        let other = dice.pick(grammar.terminals().filter(|&one| !markers.contains(&Some(one))))?;
        match dice.below(3) {
            0 if tokens.len() > 1 => _ = tokens.remove(at),
            1 if !tokens.is_empty() => tokens[at] = other,
            _ => tokens.insert(at, other),
        }
        let symbols: Vec<Symbol> = tokens.iter().map(|&token| token.into()).collect();
        (!derives(grammar, &symbols)).then_some(tokens)
    })
}

/// A right-sentential form of about this length that is no sentence.
pub fn form(grammar: &Grammar, length: usize, dice: &mut Dice) -> Option<Vec<Symbol>> {
    let tokens = sentence(grammar, length + dice.below(3), dice)?;
    let symbols: Vec<Symbol> = tokens.into_iter().map(Symbol::from).collect();
    let mut forms = Parse::new(grammar, &symbols).ok()?.tree().ok()??.derivation(Order::Rightmost);
    forms.pop();
    dice.shuffle(&mut forms);
    let mut form = forms
        .into_iter()
        .filter(|form| form.len() > 1)
        .min_by_key(|form| form.len().abs_diff(length))?;
    form.retain(|&symbol| !is_marker(grammar, symbol));
    Some(form)
}

/// The items of some state, and a symbol that it has a transition on. They are closed if
/// `is_closed`, and otherwise its kernel.
pub fn items(
    notation: &Notation,
    has_lookaheads: bool,
    is_closed: bool,
    dice: &mut Dice,
) -> Option<(Vec<String>, String)> {
    let grammar = notation.grammar();
    let automaton =
        Automaton::new(grammar, if has_lookaheads { Method::Lr1 } else { Method::Lr0 }).ok()?;
    let state =
        dice.pick(automaton.states().filter(|&state| !automaton.transitions(state).is_empty()))?;
    let (symbol, _) = *dice.pick(automaton.transitions(state))?;
    let set =
        if is_closed { automaton.items(grammar, state) } else { automaton.kernel(state).clone() };
    let written = set.iter().map(|(item, lookaheads)| match has_lookaheads {
        true => notation.item_with(item, lookaheads),
        false => notation.item(item),
    });
    Some((written.collect(), notation.name(symbol).to_owned()))
}

pub fn derives(grammar: &Grammar, symbols: &[Symbol]) -> bool {
    Parse::new(grammar, symbols).is_ok_and(|parse| parse.accepts())
}

pub fn is_marker(grammar: &Grammar, symbol: Symbol) -> bool {
    symbol == grammar.end_marker().into()
        || Some(symbol) == grammar.start_marker().map(Symbol::from)
}

/// Expands nonterminals in a random order. While the form is short it prefers what makes it longer.
fn derive(
    grammar: &Grammar,
    yields: &Yields,
    length: usize,
    dice: &mut Dice,
) -> Option<Vec<TerminalId>> {
    let markers =
        usize::from(grammar.spells_end_marker()) + usize::from(grammar.start_marker().is_some());
    let mut form = vec![Symbol::from(grammar.start())];
    for _ in 0..STEPS_PER_TOKEN * (length + 1) {
        let open =
            form.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)));
        let Some((at, left)) = dice.pick(open) else { break };
        let room = (length + markers).saturating_sub(yields.length(&form)?);
        let least = yields.length(&form[at..=at])?;
        let rights = grammar.alternatives(left).iter().map(|&id| grammar.right(id));
        let fitting: Vec<_> = rights
            .filter(|right| yields.length(right).is_some_and(|own| own - least <= room))
            .collect();
        let is_open =
            |right: &&&[Symbol]| right.iter().any(|symbol| symbol.nonterminal().is_some());
        let growing =
            dice.pick(fitting.iter().filter(is_open)).filter(|_| room > 0 && !dice.one_in(4));
        let right = growing.copied().or_else(|| dice.pick(fitting.iter().copied()))?;
        form.splice(at..=at, right.iter().copied());
    }
    let mut tokens = yields.shortest(grammar, &form)?;
    tokens.retain(|&token| !is_marker(grammar, token.into()));
    Some(tokens)
}
