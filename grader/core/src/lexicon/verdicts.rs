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
static VALID: Words = Words::new(
    "no conflict|no conflicts|valid|derivable|derived|generated|can be derived|can be generated|in the language|in l|\
     a sentence|belongs|∈|属于",
);
static INVALID: Words = Words::new("not|invalid|isn't|cannot|can't|does not|doesn't|∉|不属于|不能");
static UNSURE: Words = Words::new(
    "not sure|cannot tell|can't tell|cannot say|can't say|not known|not certain|not answered|not attempted|not done|not applicable|not yet|\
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

pub static AMBIGUOUS: Words = Words::new(
    "ambiguous|ambiguity|is ambiguous|is it ambiguous|is the grammar ambiguous|ambiguous grammar|\
     ambigua|ambígua|mehrdeutig|二义|二义性|二义文法|二义性文法",
);
/// What stands in a task before the claim that it asks about.
pub static ASKING: Words = Words::new("whether|if|是否");
/// What stands before the name of an input in a sentence.
pub static INPUT_LEADS: Words = Words::new("the string|the input|the sentence|the word");

/// What a word does in a sentence that says which classes a grammar is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// What follows is supposed or asked, and not said.
    Supposing,
    Negation,
    Copula,
    Therefore,
    But,
    And,
    Or,
    /// It changes nothing.
    Idle,
}

/// Where one word begins another, its role comes later.
static ROLES: [(Role, Words); 8] = [
    (
        Role::Supposing,
        Words::new(
            "if|iff|whether|unless|would|suppose|assume|after|show|prove|check|determine|think|\
             true that|way that|是否|是不是|如果|若|假设|判断|证明",
        ),
    ),
    (Role::But, Words::new("not only|but|yet|however|though|although|pero|mas|但是|但|而是")),
    (
        Role::Negation,
        Words::new(
            "not|not be|no|non|neither|nor|never|isn't|isnt|cannot be|can't be|doesn't have|\
             fails to be|não|nao|nicht|pas|не|不|非|没|无",
        ),
    ),
    (
        Role::Copula,
        Words::new(
            "is|it's|must be|has|have|contains|es|é|est|ist|является|是|文法为|属于|满足|符合|有|含有|存在",
        ),
    ),
    (Role::Therefore, Words::new("so|hence|thus|therefore|consequently|=>|⇒|∴|所以|因此|故")),
    (Role::And, Words::new(",|and|as well as|、|和|且|又")),
    (Role::Or, Words::new("or|或")),
    (
        Role::Idle,
        Words::new(
            "a|an|also|both|either|even|indeed|still|clearly|obviously|in fact|in|una|uma|-|一个|也",
        ),
    ),
];

/// What may follow a class that is said of the grammar, unlike `table` in `an LL(1) table`.
static CLOSERS: Words = Words::new(
    ".|;|:|!|(|)|—|too|because|since|as|due|by|which|with|parsable|parseable|porque|的|因为",
);
static GRAMMAR: Words = Words::new("grammar|文法");

/// The role of the word that opens the text, and what follows it.
pub fn role(text: &str) -> Option<(Role, &str)> {
    let after = |words: &Words| match text.strip_prefix([',', '-']) {
        // A sign needs no blank after it.
        Some(rest) => words.has(&text[..1]).then(|| rest.trim_start()),
        None => words.after(text),
    };
    ROLES.iter().find_map(|(role, words)| Some((*role, after(words)?)))
}

/// Whether a class that this text follows is said of the grammar.
pub fn closes_claim(text: &str) -> bool {
    let text = GRAMMAR.after(text).unwrap_or(text);
    let next = text.strip_prefix(',').and_then(|rest| role(rest.trim_start()));
    if next.is_some_and(|(role, _)| role == Role::Supposing) {
        return false;
    }
    let goes_on = |(role, _)| !matches!(role, Role::Supposing | Role::Copula);
    text.is_empty()
        || CLOSERS.iter().any(|sign| text.starts_with(sign) && sign.len() == 1)
        || CLOSERS.after(text).is_some()
        || role(text).is_some_and(goes_on)
}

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
    if UNSURE.after(text).is_some() {
        return None;
    }
    if VALID.after(text).is_some() {
        return Some(true);
    }
    if INVALID.after(text).is_some() {
        return Some(false);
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
        && rest.chars().take(2).filter(char::is_ascii_alphabetic).count() == 2
        && REASON_OPENERS.after(rest).is_none();
    let is_hedged = opposite.has(HEDGES.after(rest).unwrap_or(rest).trim_matches(['/', ' ', '.']));
    (is_alone(rest) && !is_phrase && !is_hedged && UNSURE.after(text).is_none()).then_some(said)
}
