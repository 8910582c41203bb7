//! What the sets would be if the student's earlier answers were true.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use reference_engine::grammar::Grammar;
use reference_engine::sets::{Fact, Inference, Sets};

use super::{Cause, Earlier};
pub use crate::lexicon::sets::Family;
use crate::notation::Notation;

/// Follow-through lists every inference of every fact. It does so while nonterminals times
/// terminals times productions stay below this.
const MOST_REWORKED: usize = 2_000_000;

/// The true sets of one grammar, and the rules that they follow.
pub struct Theory {
    pub notation: Notation,
    pub sets: Sets,
    /// Without what comes only from unreachable productions.
    pub required: Sets,
    rules: [OnceLock<Rules>; 6],
}

/// Each fact that some inference could give, with all of these.
pub type Rules = BTreeMap<Fact, Vec<Inference>>;

/// What an answer about sets leaves for later questions.
pub struct SetBelief {
    pub family: Family,
    /// Each fact that the student has the other way round, with the index of that mistake.
    pub deviations: BTreeMap<Fact, usize>,
}

/// The sets as the student has them. A family that they did not answer is worked out from those
/// that they did.
#[derive(Clone)]
pub struct Believed<'a> {
    pub theory: &'a Theory,
    /// Each fact that is the other way round, with the mistake that it goes back to.
    pub deviations: BTreeMap<Fact, Cause>,
}

impl Family {
    /// Every fact of this family, true or not.
    fn facts(self, grammar: &Grammar) -> Vec<Fact> {
        let pairs = |fact: fn(_, _) -> Fact| {
            let row = |left| grammar.terminals().map(move |terminal| fact(left, terminal));
            grammar.nonterminals().flat_map(row).collect()
        };
        match self {
            Self::Nullable => grammar.nonterminals().map(Fact::Nullable).collect(),
            Self::First => pairs(Fact::First),
            Self::Follow => pairs(Fact::Follow),
            Self::Leading => pairs(Fact::Leading),
            Self::Trailing => pairs(Fact::Trailing),
            Self::Predict => {
                let row = |id| grammar.terminals().map(move |terminal| Fact::Predict(id, terminal));
                grammar.productions().flat_map(row).collect()
            }
        }
    }
}

impl Theory {
    pub fn new(notation: Notation) -> Self {
        let sets = Sets::new(notation.grammar());
        let required = Sets::without_unreachable(notation.grammar());
        Self { notation, sets, required, rules: Default::default() }
    }

    pub fn grammar(&self) -> &Grammar {
        self.notation.grammar()
    }

    /// Empty for a grammar that is too large to rework.
    pub fn rules(&self, family: Family) -> &Rules {
        self.rules[family as usize].get_or_init(|| {
            let grammar = self.grammar();
            let size = grammar.nonterminals().len() * grammar.terminals().len();
            if size.saturating_mul(grammar.productions().len()) > MOST_REWORKED {
                return Rules::new();
            }
            let all = family.facts(grammar).into_iter();
            let all = all.map(|fact| (fact, fact.inferences(grammar)));
            all.filter(|rule| !rule.1.is_empty()).collect()
        })
    }
}

impl<'a> Believed<'a> {
    /// The true sets.
    pub fn new(theory: &'a Theory) -> Self {
        Self { theory, deviations: BTreeMap::new() }
    }

    /// What the trusted earlier answers hold about these families, which are in order.
    pub fn gather(theory: &'a Theory, earlier: &Earlier, families: &[Family]) -> Self {
        let mut believed = Self::new(theory);
        for &family in families {
            let is_usable = |belief: &super::Belief<SetBelief>| {
                belief.is_trusted && belief.value.family == family
            };
            // Each of several questions may ask for some of the rows.
            let mut beliefs = earlier.all::<SetBelief>().filter(is_usable).peekable();
            if beliefs.peek().is_none() {
                believed.rework(family);
            }
            for belief in beliefs {
                for (&fact, &mistake) in &belief.value.deviations {
                    believed.deviations.entry(fact).or_insert(belief.cause(mistake));
                }
            }
        }
        believed
    }

    /// Up to FOLLOW: what an SLR table is built from.
    pub fn up_to_follow(theory: &'a Theory, earlier: &Earlier) -> Self {
        Self::gather(theory, earlier, &Family::ALL[..3])
    }

    pub fn holds(&self, fact: Fact) -> bool {
        self.theory.sets.holds(fact) != self.deviations.contains_key(&fact)
    }

    /// The mistake behind a fact, if the student has it the other way round.
    pub fn cause(&self, fact: Fact) -> Option<Cause> {
        self.deviations.get(&fact).copied()
    }

    /// Works one family out from the others, and records where it then differs from the truth.
    pub fn rework(&mut self, family: Family) {
        if self.deviations.is_empty() {
            return;
        }
        let rules = self.theory.rules(family);
        let derived = least_model(rules, |_, _| true, |premise| self.holds(premise));
        let differs = |fact: &Fact| derived.contains(fact) != self.theory.sets.holds(*fact);
        let mut open: Vec<_> = rules.keys().copied().filter(differs).collect();
        // Each differing fact has an inference that one side can use and the other cannot.
        let mut count = usize::MAX;
        while open.len() < std::mem::replace(&mut count, open.len()) {
            open.retain(|&fact| {
                let Some(cause) = self.blame(fact, &rules[&fact]) else { return true };
                self.deviations.insert(fact, cause);
                false
            });
        }
    }

    /// The known mistake that explains why a true fact is missed, or a false one is derived.
    pub fn blame(&self, fact: Fact, inferences: &[Inference]) -> Option<Cause> {
        let is_true = self.theory.sets.holds(fact);
        let holds = |&premise: &Fact| match is_true {
            true => self.theory.sets.holds(premise),
            false => self.holds(premise),
        };
        let usable = inferences.iter().filter(|inference| inference.premises.iter().all(holds));
        usable.flat_map(|inference| &inference.premises).find_map(|&premise| self.cause(premise))
    }
}

/// The facts of one family that follow by the `allowed` inferences. `outer` decides the premises
/// of other families.
pub fn least_model(
    rules: &Rules,
    allowed: impl Fn(Fact, &Inference) -> bool,
    outer: impl Fn(Fact) -> bool,
) -> std::collections::BTreeSet<Fact> {
    let mut derived = std::collections::BTreeSet::new();
    let mut count = usize::MAX;
    while derived.len() != std::mem::replace(&mut count, derived.len()) {
        for (&fact, inferences) in rules {
            let holds = |premise: &Fact| match std::mem::discriminant(premise)
                == std::mem::discriminant(&fact)
            {
                true => derived.contains(premise),
                false => outer(*premise),
            };
            let applies = |inference: &Inference| {
                inference.premises.iter().all(holds) && allowed(fact, inference)
            };
            if !derived.contains(&fact) && inferences.iter().any(applies) {
                derived.insert(fact);
            }
        }
    }
    derived
}
