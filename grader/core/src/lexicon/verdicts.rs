//! What a student says of a claim.

use super::Words;

static YES: Words = Words::new(
    "yes|y|true|t|1|✓|✔|☑|✅|√|是|真|sí|si|sim|verdadero|verdadeiro|ja|wahr|oui|vrai|\
    да|истина",
);
static NO: Words =
    Words::new("no|n|false|f|0|✗|✘|×|❌|否|不是|假|não|nao|falso|nein|falsch|non|faux|нет|ложь");
static SUBJECTS: Words = Words::new("it is|the grammar is|this grammar is|is");
static NEGATIONS: Words = Words::new("not|neither|nor");

/// A yes or a no, alone or in front of a reason.
pub fn verdict(text: &str) -> Option<bool> {
    let is_alone = |rest: &str| {
        rest.is_empty()
            || text.len() - rest.len() > 2
            || rest.starts_with([',', ';', '.', '!', '(', ':'])
    };
    match (YES.after(text), NO.after(text)) {
        (Some(rest), None) if is_alone(rest) => Some(true),
        (None, Some(rest)) if is_alone(rest) => Some(false),
        _ => None,
    }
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
