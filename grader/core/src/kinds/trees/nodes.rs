//! Lines up the inner nodes of two trees, so that a skipped, added or misnamed node costs once.

use std::collections::HashMap;

use super::labelled::{Label, LabelTree};
use crate::marking::{Pairing, align};

/// The root or an inner node.
pub struct Fact<'t> {
    pub node: &'t LabelTree,
    /// Its position among all nodes, in preorder.
    place: usize,
    parent: Option<usize>,
    /// Each child's label but ε, with its own fact if it has one.
    children: Vec<(&'t Label, Option<usize>)>,
}

/// A fact that is changed, extra or missing.
pub struct Mismatch {
    pub pairing: Pairing,
    /// The student's node to show it at, in preorder.
    pub place: usize,
    /// The fault that it is the other half of.
    pub cause: Option<usize>,
}

impl<'t> Fact<'t> {
    pub fn children(&self) -> impl Iterator<Item = &'t Label> + '_ {
        self.children.iter().map(|child| child.0)
    }

    fn labels(&self) -> (&'t Label, Vec<&'t Label>) {
        (&self.node.label, self.children().collect())
    }
}

/// In preorder.
pub fn facts(tree: &LabelTree) -> Vec<Fact<'_>> {
    let mut facts: Vec<Fact> = Vec::new();
    let mut numbers: Vec<Option<usize>> = Vec::new();
    for (place, (node, parent)) in tree.preorder().into_iter().enumerate() {
        let parent = parent.and_then(|parent| numbers[parent]);
        let number = (place == 0 || !node.children.is_empty()).then_some(facts.len());
        if let Some(parent) = parent.filter(|_| node.label != Label::Empty || number.is_some()) {
            facts[parent].children.push((&node.label, number));
        }
        numbers.push(number);
        facts.extend(number.map(|_| Fact { node, place, parent, children: Vec::new() }));
    }
    facts
}

/// A quick measure of how far apart two trees are: only equal trees are at 0, and pairs of facts
/// that follow each other in one tree alone add to it.
pub fn distance(given: &[Fact], key: &[Fact]) -> usize {
    let mut surplus = HashMap::<_, isize>::new();
    for (facts, sign) in [(given, 1), (key, -1)] {
        for pair in facts.windows(2) {
            *surplus.entry((pair[0].labels(), pair[1].labels())).or_default() += sign;
        }
    }
    usize::from(given[0].node != key[0].node)
        + surplus.values().map(|count| count.unsigned_abs()).sum::<usize>()
}

pub fn compare<'a>(given: &'a [Fact<'a>], key: &'a [Fact<'a>]) -> Vec<Mismatch> {
    let [ours, theirs] =
        [given, key].map(|facts| facts.iter().map(Fact::labels).collect::<Vec<_>>());
    let mut lines = align(&ours, &theirs, |one, other| {
        2 * usize::from(one.0 == other.0) + usize::from(one.1 == other.1)
    });
    if ours == theirs && given[0].node != key[0].node {
        // The same nodes hang from other parents.
        lines[0] = Pairing::Changed { given: 0, key: 0 };
    }
    let (mut given_lines, mut key_lines) = (vec![0; given.len()], vec![0; key.len()]);
    for (at, line) in lines.iter().enumerate() {
        line.given().into_iter().for_each(|fact| given_lines[fact] = at);
        line.key().into_iter().for_each(|fact| key_lines[fact] = at);
    }
    let sides =
        [Side { facts: given, lines: &given_lines }, Side { facts: key, lines: &key_lines }];

    let mut faults = Vec::new();
    let mut causes = vec![None; lines.len()];
    for (at, &line) in
        lines.iter().enumerate().filter(|line| !matches!(line.1, Pairing::Same { .. }))
    {
        if let Pairing::Changed { given: one, key: other } = line {
            let mut below = Vec::new();
            let [one_mended, other_mended] = [(0, one), (1, other)]
                .map(|(side, fact)| sides[side].mended(fact, &lines, &sides, &mut below));
            if ours[one].0 == theirs[other].0
                && one_mended == other_mended
                && let Some(&half) = below.first()
            {
                causes[half] = Some(faults.len());
            }
        }
        let mut above = std::iter::successors(line.key(), |&fact| key[fact].parent);
        let nearest =
            line.given().or_else(|| above.find_map(|fact| lines[key_lines[fact]].given()));
        let place = nearest.map_or(0, |fact| given[fact].place);
        faults.push(Mismatch { pairing: line, place, cause: causes[at] });
    }
    faults
}

/// One tree's facts, with the line of the alignment that each is on.
struct Side<'a> {
    facts: &'a [Fact<'a>],
    lines: &'a [usize],
}

impl<'a> Side<'a> {
    /// A node's children once the faults right below it are undone: a node that the other tree
    /// lacks gives way to its children, and a misnamed one takes the key's name. Their lines go
    /// into `undone`.
    fn mended(
        &self,
        fact: usize,
        lines: &[Pairing],
        sides: &[Self; 2],
        undone: &mut Vec<usize>,
    ) -> Vec<&'a Label> {
        let mut labels = Vec::new();
        for &(label, child) in &self.facts[fact].children {
            match child.map(|child| (child, self.lines[child], lines[self.lines[child]])) {
                Some((child, at, Pairing::Extra { .. } | Pairing::Missing { .. })) => {
                    undone.push(at);
                    labels.extend(self.mended(child, lines, sides, undone));
                }
                Some((_, at, Pairing::Changed { given, key }))
                    if sides[0].facts[given].children().eq(sides[1].facts[key].children()) =>
                {
                    undone.push(at);
                    labels.push(&sides[1].facts[key].node.label);
                }
                _ => labels.push(label),
            }
        }
        labels
    }
}
