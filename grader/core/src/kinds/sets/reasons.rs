//! Why something is, or is not, a member of a set.

use reference_engine::grammar::{NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
use reference_engine::sets::{Fact, Inference, Rule};

use crate::marking::believed::Theory;
use crate::notation::listed;

/// The most productions that one message goes through.
const MOST_PLACES: usize = 4;

/// `FOLLOW(T)`
pub fn set_name(theory: &Theory, fact: Fact) -> String {
    let notation = &theory.notation;
    let (family, subject) = match fact {
        Fact::Predict(production, _) => {
            return format!("PREDICT({})", notation.production(production));
        }
        Fact::Follow(subject, _) => ("FOLLOW", subject),
        Fact::Leading(subject, _) => ("LEADING", subject),
        Fact::Trailing(subject, _) => ("TRAILING", subject),
        Fact::First(subject, _) | Fact::Nullable(subject) => ("FIRST", subject),
        _ => return "the set".into(),
    };
    format!("{family}({})", notation.name(subject))
}

fn member(fact: Fact) -> Option<TerminalId> {
    match fact {
        Fact::First(_, member)
        | Fact::Follow(_, member)
        | Fact::Predict(_, member)
        | Fact::Leading(_, member)
        | Fact::Trailing(_, member) => Some(member),
        _ => None,
    }
}

/// The rule and the production that give a true fact, and a derivation that shows it.
pub fn why(theory: &Theory, fact: Fact, inference: Option<&Inference>) -> String {
    let reasons = theory.sets.reasons(theory.grammar(), fact);
    let Some(inference) = inference.or(reasons.first()) else { return String::new() };
    let rule = rule(theory, fact, inference);
    match theory.sets.witness(theory.grammar(), fact) {
        forms if forms.len() < 3 && inference.premises.is_empty() => rule,
        forms if forms.len() < 2 => rule,
        forms => format!("{rule} For example {}.", theory.notation.derivation(&forms)),
    }
}

/// One inference as a sentence.
pub fn rule(theory: &Theory, fact: Fact, inference: &Inference) -> String {
    let notation = &theory.notation;
    let (right, epsilon) = (theory.grammar().right(inference.production), notation.epsilon());
    let production = notation.production(inference.production);
    let token = member(fact).map_or("", |member| notation.name(member));
    let vanishing =
        |symbols: &[Symbol]| format!("{} can derive {epsilon}", notation.joined(symbols));
    let passed_on = inference.source().map_or(String::new(), |source| {
        let (own, other) = (set_name(theory, fact), set_name(theory, source));
        format!(", so {own} includes {other}, which holds `{token}`")
    });
    let clause = match (inference.rule, fact) {
        (Rule::StartSymbol, _) => {
            let start = notation.name(theory.grammar().start());
            return format!("{start} is the start symbol, and the end marker follows a sentence.");
        }
        (Rule::Vanishes, _) if right.is_empty() => "the right side is empty".into(),
        (Rule::Vanishes, _) => vanishing(right),
        (Rule::Edge { source }, Fact::Leading(..) | Fact::Trailing(..)) => {
            let end = if matches!(fact, Fact::Leading(..)) { "first" } else { "last" };
            match right[source] {
                Symbol::Terminal(_) => format!("`{token}` is the {end} terminal"),
                inner => format!("{} stands {end}", notation.name(inner)),
            }
        }
        (Rule::Edge { source: 0 }, _) => format!("{} stands first", quoted(theory, right[0])),
        (Rule::Edge { source }, _) => {
            let next = quoted(theory, right[source]);
            format!("{} and leave {next} first", vanishing(&right[..source]))
        }
        (Rule::FollowedBy { subject, source }, _) => {
            let (name, next) = (notation.name(right[subject]), quoted(theory, right[source]));
            match &right[subject + 1..source] {
                [] => format!("{next} comes right after {name}"),
                between => format!("{} and leave {next} right after {name}", vanishing(between)),
            }
        }
        (Rule::Ends { subject }, _) => match &right[subject + 1..] {
            [] => format!("{} stands last", notation.name(right[subject])),
            rest => vanishing(rest),
        },
        _ => "the rule applies".into(),
    };
    format!("In {production}, {clause}{passed_on}.")
}

/// A question that leads to the inference, and does not name the member.
pub fn prompt(theory: &Theory, fact: Fact, inference: Option<&Inference>) -> String {
    let reasons = theory.sets.reasons(theory.grammar(), fact);
    let Some(inference) = inference.or(reasons.first()) else { return String::new() };
    let notation = &theory.notation;
    let right = theory.grammar().right(inference.production);
    let left = notation.name(theory.grammar().left(inference.production));
    let when = |symbols: &[Symbol]| match symbols {
        [] => String::new(),
        _ => format!(" when {} derives the empty string", notation.joined(symbols)),
    };
    let question = match (inference.rule, fact) {
        (Rule::StartSymbol, _) => {
            let start = notation.name(theory.grammar().start());
            return format!("{start} is the start symbol: what comes after a whole sentence?");
        }
        (_, Fact::Nullable(_)) => {
            return format!("Can one of the right sides of {left} vanish altogether?");
        }
        (Rule::Vanishes, _) => format!("what is the next token when {left} derives nothing"),
        (_, Fact::Leading(..)) => "which terminals can be the first in what it derives".into(),
        (_, Fact::Trailing(..)) => "which terminals can be the last in what it derives".into(),
        (Rule::Edge { source }, _) => {
            format!("what can the right side begin with{}", when(&right[..source]))
        }
        (Rule::FollowedBy { subject, source }, _) => {
            let name = notation.name(right[subject]);
            format!("what can follow {name}{}", when(&right[subject + 1..source]))
        }
        (Rule::Ends { subject }, _) => match &right[subject + 1..] {
            [] => {
                format!("{} stands last: what can follow it there", notation.name(right[subject]))
            }
            rest => format!("what can follow {}{}", notation.name(right[subject]), when(rest)),
        },
        _ => "which rule applies".into(),
    };
    format!("In {}, {question}?", notation.production(inference.production))
}

/// Why a false fact cannot hold: all that the productions do give.
pub fn why_not(theory: &Theory, fact: Fact) -> String {
    let (grammar, notation) = (theory.grammar(), &theory.notation);
    let each = |left: NonterminalId, clause: &dyn Fn(ProductionId) -> String| {
        grammar.alternatives(left).iter().map(|&production| clause(production)).collect()
    };
    let clauses: Vec<String> = match fact {
        Fact::Nullable(left) => each(left, &|production| {
            let stays = |&&symbol: &&Symbol| !theory.sets.all_nullable(&[symbol]);
            let lasting = grammar.right(production).iter().find(stays);
            let lasting = lasting.map(|&symbol| quoted(theory, symbol)).unwrap_or_default();
            format!("in {}, {lasting} cannot vanish", notation.production(production))
        }),
        Fact::First(left, _) => each(left, &|production| opening(theory, production)),
        Fact::Predict(production, _) => {
            let follow = theory.sets.follow(grammar.left(production));
            let left = notation.name(grammar.left(production));
            let ending = match theory.sets.all_nullable(grammar.right(production)) {
                true => format!("FOLLOW({left}) is only {}", braced(theory, follow)),
                false => format!("it cannot vanish, so FOLLOW({left}) does not count"),
            };
            vec![opening(theory, production), ending]
        }
        Fact::Follow(inner, _) => followers(theory, inner),
        Fact::Leading(left, _) => each(left, &|production| outermost(theory, production, false)),
        Fact::Trailing(left, _) => each(left, &|production| outermost(theory, production, true)),
        _ => Vec::new(),
    };
    let more = if clauses.len() > MOST_PLACES { "; and no other production gives it" } else { "" };
    format!("{}{more}", clauses[..clauses.len().min(MOST_PLACES)].join("; "))
}

pub fn opening(theory: &Theory, production: ProductionId) -> String {
    let first = theory.sets.first_of(theory.grammar().right(production));
    let production = theory.notation.production(production);
    match first.is_empty() {
        true => format!("{production} begins with no token"),
        false => format!("{production} can begin only with {}", either(theory, &first)),
    }
}

fn followers(theory: &Theory, inner: NonterminalId) -> Vec<String> {
    let (grammar, notation) = (theory.grammar(), &theory.notation);
    let (name, mut clauses) = (notation.name(inner), Vec::new());
    if inner == grammar.start() {
        clauses.push(format!("as the start symbol, {name} is followed by the end marker"));
    }
    for production in grammar.productions() {
        let (left, right) = (grammar.left(production), grammar.right(production));
        for at in (0..right.len()).filter(|&at| right[at] == inner.into()) {
            let first = theory.sets.first_of(&right[at + 1..]);
            let mut next: Vec<_> =
                (!first.is_empty()).then(|| either(theory, &first)).into_iter().collect();
            if theory.sets.all_nullable(&right[at + 1..]) && left != inner {
                let follow = braced(theory, theory.sets.follow(left));
                next.push(format!("FOLLOW({}) = {follow}", notation.name(left)));
            }
            if !next.is_empty() {
                let production = notation.production(production);
                clauses.push(format!(
                    "in {production}, {name} is followed by {}",
                    next.join(" or by ")
                ));
            }
        }
    }
    if clauses.is_empty() {
        clauses.push(format!("nothing comes after {name} in any right side"));
    }
    clauses
}

fn outermost(theory: &Theory, production: ProductionId, from_right: bool) -> String {
    let mut right = theory.grammar().right(production).to_vec();
    if from_right {
        right.reverse();
    }
    let mut given = theory.grammar().terminal_set();
    for symbol in right {
        match symbol {
            Symbol::Nonterminal(inner) if from_right => {
                given.insert_all(theory.sets.trailing(inner))
            }
            Symbol::Nonterminal(inner) => given.insert_all(theory.sets.leading(inner)),
            Symbol::Terminal(terminal) => {
                given.insert(terminal);
                break;
            }
        };
    }
    format!("{} gives {}", theory.notation.production(production), braced(theory, &given))
}

fn quoted(theory: &Theory, symbol: Symbol) -> String {
    match symbol {
        Symbol::Terminal(_) => format!("`{}`", theory.notation.name(symbol)),
        Symbol::Nonterminal(_) => theory.notation.name(symbol).to_owned(),
    }
}

fn either(theory: &Theory, set: &TerminalSet) -> String {
    listed(&set.iter().map(|member| quoted(theory, member.into())).collect::<Vec<_>>(), "or")
}

fn braced(theory: &Theory, set: &TerminalSet) -> String {
    let names: Vec<_> = set.iter().map(|member| theory.notation.member(member)).collect();
    if names.is_empty() { "{}".into() } else { format!("{{ {} }}", names.join(", ")) }
}
