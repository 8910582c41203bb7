//! What a student says of a claim.

use super::verbs::{self, Verb};
use super::{Words, signs};

static YES: Words = Words::new(
    "yes|y|true|t|1|✓|✔|☑|✅|√|是|真|sí|si|sim|verdadero|verdadeiro|ja|wahr|oui|vrai|\
    да|истина",
);
static NO: Words =
    Words::new("no|n|false|f|0|✗|✘|×|❌|否|不是|假|não|nao|falso|nein|falsch|non|faux|нет|ложь");
static SUBJECTS: Words = Words::new("it is|the grammar is|this grammar is|is");
static NEGATIONS: Words = Words::new("not|neither|nor");
static VALID: Words = Words::new("no conflict|no conflicts|valid|derivable");
static INVALID: Words = Words::new("not|invalid");
static UNSURE: Words = Words::new(
    "not sure|not known|not certain|not answered|not attempted|not done|not applicable|not yet|\
     não sei|nao sei|non so|нет идей|нет ответа",
);
/// What may follow a bare `no` that is a verdict. Before any other word it is part of a phrase, as
/// in `no idea` and `no cell has two entries`.
static REASON_OPENERS: Words = Words::new(
    "because|bc|since|as|for|due|by|see|but|it|its|the|this|that|there|we|not|porque|pues|es",
);
static HEDGES: Words = Words::new("or|and");
static TICKS: Words = Words::new("x|v|•|●|×");

/// A tick, or a no where something else says yes.
pub static CROSSES: Words = Words::new("x|×");
pub static NULLABLE: Words = Words::new("nullable|ε|λ");
pub static NOT_NULLABLE: Words = Words::new("not nullable|non-nullable|not");
pub static DISJOINT: Words = Words::new("pass|passes|passed|disjoint");
pub static NOT_DISJOINT: Words = Words::new("fail|fails|failed|not disjoint");

pub fn word(verdict: bool) -> &'static str {
    if verdict { "yes" } else { "no" }
}

/// Whether a cell is ticked, or `None` if it is neither ticked nor empty.
pub fn tick(text: &str) -> Option<bool> {
    let is_ticked = TICKS.has(text);
    (is_ticked || signs::is_nothing(text)).then_some(is_ticked).or_else(|| verdict(text))
}

/// A [`verdict`], also as "accepted", "rejected" or "not valid".
pub fn outcome(text: &str) -> Option<bool> {
    let text = SUBJECTS.after(text).unwrap_or(text);
    if VALID.after(text).is_some() {
        return Some(true);
    }
    if INVALID.after(text).is_some() {
        return UNSURE.after(text).is_none().then_some(false);
    }
    verdict(text).or_else(|| match verbs::verb(text)?.0 {
        Verb::Accept => Some(true),
        Verb::Error => Some(false),
        _ => None,
    })
}

/// A yes or a no, alone or in front of a reason.
pub fn verdict(text: &str) -> Option<bool> {
    let is_alone = |rest: &str| {
        rest.is_empty()
            || text.len() - rest.len() > 2
            || rest.starts_with([',', ';', '.', '!', '(', ':'])
    };
    let (rest, said, opposite) = match (YES.after(text), NO.after(text)) {
        (Some(rest), None) => (rest, true, &NO),
        (None, Some(rest)) => (rest, false, &YES),
        _ => return None,
    };
    let is_phrase = text[..text.len() - rest.len()].eq_ignore_ascii_case("no ")
        && rest.chars().take(2).filter(|it| it.is_lowercase()).count() == 2
        && REASON_OPENERS.after(rest).is_none();
    let is_hedged = opposite.has(HEDGES.after(rest).unwrap_or(rest).trim_matches(['/', ' ', '.']));
    (is_alone(rest) && !is_phrase && !is_hedged && UNSURE.after(text).is_none()).then_some(said)
}

/// What an English sentence affirms and denies: `It is LALR(1) but not SLR(1), because ...`.
pub fn statements(sentence: &str) -> Vec<(&str, bool)> {
    let before = |text, mark| str::split(text, mark).next().unwrap_or(text);
    let claims = [" because", " since", " as ", ":"].into_iter().fold(sentence, before);
    let mut all = Vec::new();
    for contrast in claims.split(" but ") {
        let mut is_affirming = all.last().is_some_and(|&(_, holds): &(_, bool)| !holds);
        let clauses = contrast.split(',').flat_map(|part| part.split(" and ")).map(str::trim);
        for clause in clauses.filter(|clause| !clause.is_empty()) {
            let subject = SUBJECTS.after(clause);
            match NEGATIONS.after(subject.unwrap_or(clause)) {
                Some(denied) => {
                    let names = denied.split(" nor ").flat_map(|part| part.split(" or "));
                    all.extend(names.map(|name| (name, false)));
                    is_affirming = false;
                }
                None if subject.is_some() || is_affirming => {
                    all.push((subject.unwrap_or(clause), true));
                    is_affirming = true;
                }
                // `not LL(1) and SLR(1)` has two readings.
                None => break,
            }
        }
    }
    all
}
