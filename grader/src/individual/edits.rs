//! Small random changes to a grammar. Many spoil it, and the searches throw those away.

use super::dice::Dice;
use super::sketch::{Rule, Sketch, Word};

const NEW_NONTERMINALS: [&str; 6] = ["A", "B", "C", "D", "G", "H"];

/// A copy with one or two changes and the same nonterminals.
pub fn edited(sketch: &Sketch, dice: &mut Dice) -> Sketch {
    let mut copy = sketch.clone();
    for _ in 0..1 + dice.below(2) {
        edit(&mut copy, dice);
    }
    copy
}

/// A copy with one nonterminal more or less.
pub fn resized(sketch: &Sketch, dice: &mut Dice) -> Sketch {
    let mut copy = sketch.clone();
    if dice.one_in(2) {
        add_nonterminal(&mut copy, dice)
    } else {
        drop_nonterminal(&mut copy, dice)
    };
    copy
}

fn edit(sketch: &mut Sketch, dice: &mut Dice) -> Option<()> {
    let at = dice.pick(usize::from(sketch.has_goal)..sketch.rules.len())?;
    let Rule { left, mut right } = sketch.rules[at].clone();
    let is_free =
        |place: usize| right.get(place).is_some_and(|word| !matches!(word, Word::Fixed(_)));
    let place = dice.pick((0..right.len()).filter(|&place| is_free(place)));
    let has_others = sketch.alternatives(&left).count() > 1;
    match dice.below(12) {
        0..=2 => right[place?] = symbol(sketch, dice)?,
        3 | 4 => right.insert(dice.below(right.len() + 1), symbol(sketch, dice)?),
        5 | 6 => _ = right.remove(place?),
        7 | 8 => {
            let next = Some(place? + 1).filter(|&next| is_free(next))?;
            right.swap(next - 1, next);
        }
        9 if (0..right.len()).all(is_free) => right.reverse(),
        10 if has_others => {
            sketch.rules.remove(at);
            return Some(());
        }
        _ => {
            let right = right_side(sketch, dice)?;
            sketch.rules.insert(at + 1, Rule { left, right });
            return Some(());
        }
    }
    sketch.rules[at].right = right;
    Some(())
}

fn right_side(sketch: &Sketch, dice: &mut Dice) -> Option<Vec<Word>> {
    (0..dice.below(4)).map(|_| symbol(sketch, dice)).collect()
}

fn symbol(sketch: &Sketch, dice: &mut Dice) -> Option<Word> {
    if dice.below(5) < 2 {
        let usable = sketch.nonterminals().into_iter().skip(usize::from(sketch.has_goal));
        return dice.pick(usable).map(|name| Word::Nonterminal(name.to_owned()));
    }
    let known = dice.pick(sketch.terminals())?;
    let fresh = dice.one_in(3).then(|| sketch.fresh_terminal(known, dice)).flatten();
    Some(Word::Terminal(fresh.unwrap_or_else(|| known.to_owned())))
}

/// One symbol somewhere becomes an alternative of the new nonterminal, which gets a second.
fn add_nonterminal(sketch: &mut Sketch, dice: &mut Dice) -> Option<()> {
    let known = sketch.nonterminals();
    let left = NEW_NONTERMINALS.into_iter().find(|name| !known.contains(name))?.to_owned();
    let second = right_side(sketch, dice)?;
    let word = dice.pick(sketch.rules.iter_mut().flat_map(|rule| &mut rule.right))?;
    let first = vec![std::mem::replace(word, Word::Nonterminal(left.clone()))];
    sketch.rules.extend([first, second].map(|right| Rule { left: left.clone(), right }));
    Some(())
}

fn drop_nonterminal(sketch: &mut Sketch, dice: &mut Dice) -> Option<()> {
    let gone = dice.pick(sketch.nonterminals().into_iter().skip(1))?.to_owned();
    let terminal = Word::Terminal(dice.pick(sketch.terminals())?.to_owned());
    sketch.rules.retain(|rule| rule.left != gone);
    let words = sketch.rules.iter_mut().flat_map(|rule| &mut rule.right);
    words.filter(|word| word.name() == gone).for_each(|word| *word = terminal.clone());
    Some(())
}
