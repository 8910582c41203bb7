//! `derivation`, `handles` and `ambiguity`.

use super::{
    EXPRESSIONS, LL_EXPRESSIONS, Random, check_keys_and_blanks, exercise, exercise_text, mark,
    mark_at, refusal,
};
use crate::exercise::Exercise;
use crate::results::{Feedback, Misconception, QuestionResult, Status};

pub const AMBIGUOUS: &str = "E -> E + E | E * E | ( E ) | id";
const LEFTMOST: &str = "E;E + T;T + T;F + T;id + T;id + T * F;id + F * F;id + id * F;id + id * id";
const RIGHTMOST: &str =
    "E;E + T;E + T * F;E + T * id;E + F * id;E + id * id;T + id * id;F + id * id;id + id * id";

/// The marks on question `q` for one file.
pub fn answer(exercise: &Exercise, name: &str, text: &str) -> QuestionResult {
    mark(exercise, &[(name, text)]).answer("q").clone()
}

/// The marks for these lines under `[q]`.
pub fn pairs(exercise: &Exercise, lines: &str) -> QuestionResult {
    answer(exercise, "answers.toml", &format!("[q]\n{lines}\n"))
}

/// Forms with `;` between them, as a TOML list.
fn list(name: &str, forms: &str) -> String {
    format!("{name} = {:?}\n", forms.split(';').collect::<Vec<_>>())
}

fn derivation(grammar: &str, order: &str, input: &str) -> Exercise {
    exercise(
        grammar,
        &[("q", "derivation", &format!("order = '{order}'\ninput = '{input}'\npoints = 8"))],
    )
}

fn leftmost(forms: &str) -> QuestionResult {
    pairs(&derivation(EXPRESSIONS, "leftmost", "id + id * id"), &list("steps", forms))
}

#[test]
fn a_derivation_is_read_however_it_is_laid_out() {
    let exercise = derivation(EXPRESSIONS, "leftmost", "id * id");
    for (name, text) in [
        ("q.toml", "steps = 'E => T => T*F => F*F => id*F => id*id'"),
        ("q.toml", "steps = ['T', 'T * F', 'F * F', 'id * F', 'id * id']"),
        ("q.toml", "derivation = 'E, T, T * F, F * F, id * F, id * id'"),
        ("q.toml", "steps = \"E' -> E -> T -> T*F -> F*F -> id*F -> id*id\""),
        ("q.csv", "E\nT\nT*F\nF*F\nid*F\nid*id"),
        ("q.csv", "E,T,T*F,F*F,id*F,id*id"),
        (
            "q.csv",
            "step,form,rule\n1,E,\n2,T,E -> T\n3,T*F,T -> T*F\n4,F*F,T -> F\n5,id*F,F -> id\n6,id*id,F -> id",
        ),
        ("q.txt", "E ⇒ T\n  ⇒ T * F\n  ⇒ F * F\n  ⇒ id * F\n  ⇒ id * id"),
        (
            "q.txt",
            "E => T        (E -> T)\n  => T * F    (T -> T * F)\n  => F * F    (T -> F)\n  => id * F   (F -> id)\n  => id * id  (F -> id)",
        ),
        ("q.txt", "1. E\n2. T\n3. T * F\n4. F * F\n5. id * F\n6. id * id"),
        (
            "a.md",
            "# q\n\nHere is what we get.\n\n$E \\Rightarrow_{lm} T \\Rightarrow_{lm} T * F \\Rightarrow_{lm} F * F$\n$\\Rightarrow id * F \\Rightarrow id * id$",
        ),
        ("q.txt", "E   =>   T\n    =>   T * F\n    =>   F * F\n    =>   id * F\n    =>   id * id"),
        (
            "q.txt",
            "E\nT        by E -> T\nT * F    by T -> T * F\nF * F    by T -> F\nid * F   by F -> id\nid * id  by F -> id",
        ),
        (
            "q.txt",
            "E\t=> T\n\t=> T * F\n\t=> F * F\n\nThen only the tokens remain.\n\n\t=> id * F\n\t=> id * id",
        ),
        (
            "q.md",
            "| Step | Sentential form | Rule |\n|-|-|-|\n| 0 | E | |\n| 1 | ⇒ T | 2 |\n| 2 | ⇒ T * F | 3 |\n| 3 | ⇒ F * F | 4 |\n| 4 | ⇒ id * F | 6 |\n| 5 | ⇒ id * id | 6 |",
        ),
        (
            "q.md",
            "Leftmost derivation of id * id:\n\n- E\n- T\n- T * F\n- F * F\n- id * F\n- id * id",
        ),
        (
            "q.toml",
            "steps = [{form='T', rule='E -> T'}, {form='T*F'}, {form='F*F'}, {form='id*F'}, {form='id*id'}]",
        ),
        ("work.txt", "E => T => T*F => F*F => id*F => id*id"),
    ] {
        let marked = answer(&exercise, name, text);
        assert_eq!(marked.status, Status::Correct, "{text}\n{:#?}", marked.findings);
    }
}

#[test]
fn separators_that_are_terminals_stay_in_a_form() {
    let lists = derivation("L -> L , a | a", "leftmost", "a , a , a");
    answer(&lists, "q.csv", "form\nL\nL , a\nL , a , a\na , a , a").assert_correct();
    answer(&lists, "q.txt", "L\nL , a\nL , a , a\na , a , a").assert_correct();
    let statements = derivation("S -> A ; S | A ;\nA -> a", "leftmost", "a ; a ;");
    answer(&statements, "q.csv", "S\nA ; S\na ; S\na ; A ;\na ; a ;").assert_correct();
    check_keys_and_blanks(&derivation("S -> A ; S | A\nA -> ;", "leftmost", "; ; ;"));
    let tests = derivation("S -> a = B\nB -> a > a", "leftmost", "a = a > a");
    pairs(&tests, "steps = 'S => a=B => a=a>a'").assert_correct();
    let empty = derivation("S -> A\nA -> a | ε", "leftmost", "");
    pairs(&empty, "steps = ['S', 'A', '']").assert_correct();
}

#[test]
fn either_direction_and_any_tree_will_do() {
    let backwards: Vec<_> = RIGHTMOST.split(';').rev().collect();
    let exercise = derivation(EXPRESSIONS, "rightmost", "id + id * id");
    pairs(&exercise, &list("steps", &backwards.join(";"))).assert_correct();
    let exercise = derivation(AMBIGUOUS, "leftmost", "id + id * id");
    for forms in ["E;E+E;id+E;id+E*E;id+id*E;id+id*id", "E;E*E;E+E*E;id+E*E;id+id*E;id+id*id"] {
        pairs(&exercise, &list("steps", forms)).assert_correct();
    }
}

#[test]
fn a_slip_in_a_derivation_costs_once() {
    let skipped = leftmost(&LEFTMOST.replace("F + T;", ""));
    assert_eq!((skipped.counts(), skipped.score.value()), ((1, 0), 7.0));
    assert!(skipped.says("T + T ⇒ F + T, by T -> F"));

    let miscopied = leftmost(&LEFTMOST.replace("id + F * F", "id + F + F"));
    assert_eq!((miscopied.counts(), miscopied.findings[0].row.as_deref()), ((1, 0), Some("7")));

    let kept = leftmost(&LEFTMOST.replace("id + ", "id * "));
    assert_eq!((kept.counts(), kept.score.value()), ((1, 4), 7.0));

    let out_of_turn = leftmost(&LEFTMOST.replace("id + id * F", "id + F * id"));
    assert_eq!(out_of_turn.counts(), (1, 0));
    assert!(out_of_turn.says("F -> id is applied out of turn"));
}

#[test]
fn one_changed_or_dropped_form_is_one_mistake() {
    for seed in 0..150 {
        let mut random = Random::new(seed);
        let (order, right) = *random.pick(&[("leftmost", LEFTMOST), ("rightmost", RIGHTMOST)]);
        let mut forms: Vec<_> = right.split(';').map(str::to_owned).collect();
        let at = 1 + random.below(forms.len() - 2);
        let mut symbols: Vec<_> = forms[at].split(' ').collect();
        let place = random.below(symbols.len());
        symbols[place] = *random.pick(&["(", ")", "E E"]);
        forms[at] = symbols.join(" ");
        if seed % 3 == 0 {
            forms.remove(at);
        }
        if seed % 2 == 0 {
            forms.reverse();
        }
        let marked = pairs(
            &derivation(EXPRESSIONS, order, "id + id * id"),
            &list("steps", &forms.join(";")),
        );
        assert_eq!(marked.counts(), (1, 0), "{forms:?}");
    }
}

#[test]
fn nothing_is_gained_by_leaving_out_steps_or_deriving_something_else() {
    assert_eq!(leftmost("E;id + id * id").score.value(), 1.0);
    assert_eq!(leftmost("E;T;F;( E );( T );( F );( id )").score.value(), 0.0);
    let dead_end = "E;T;T * F;F * F;id * F;id * ( E );id * ( T );id * ( F );id + id * id";
    assert!(leftmost(dead_end).score.value() <= 1.0);
    assert!(
        leftmost("E;T;T * F;F * F;id * F;id + id * F;id + id * id")
            .says("turns id * F into id + id * F")
    );
    assert!(leftmost(RIGHTMOST).score.value() <= 4.0);
    assert!(leftmost(&"( ".repeat(101_000)).says("the limit"));
    assert_eq!(leftmost("what;now").status, Status::Unreadable);
}

#[test]
fn pruning_what_is_no_handle_is_named() {
    let exercise = derivation(EXPRESSIONS, "rightmost", "id + id * id");
    let forms = "id+id*id;F+id*id;T+id*id;E+id*id;E+F*id;E+T*id;E*id";
    let marked = pairs(&exercise, &list("steps", forms));
    assert!(
        marked.findings.iter().any(|it| it.misconception == Some(Misconception::ReducedNonHandle))
    );
}

#[test]
fn hints_do_not_show_the_missing_form() {
    let exercise = derivation(EXPRESSIONS, "leftmost", "id + id * id");
    let text = list("steps", &LEFTMOST.replace("id + F * F;", ""));
    let result = mark_at(&exercise, &[("q.toml", &text)], Feedback::Hints);
    assert!(result.answer("q").says("step is missing") && !result.answer("q").says("F * F"));
}

#[test]
fn markers_that_the_grammar_spells_out_are_optional() {
    let exercise = derivation("S -> E $\nE -> E + a | a", "leftmost", "a + a");
    for forms in ["S;E $;E + a $;a + a $", "S;E;E + a;a + a"] {
        pairs(&exercise, &list("steps", forms)).assert_correct();
    }
}

fn handles(form: &str) -> Exercise {
    exercise(EXPRESSIONS, &[("q", "handles", &format!("form = '{form}'\npoints = 7"))])
}

#[test]
fn phrases_are_read_however_they_are_laid_out() {
    let exercise = handles("F * id + T * F");
    let phrases = "F*id+T*F, F*id, F, id, T*F";
    for (name, text) in [
        ("q.txt", format!("Phrases: {phrases}\nSimple phrases: {{F, id, T*F}}\nHandle: T -> F")),
        ("q.csv", format!("phrases,{phrases}\nsimple phrases,F,id,T*F\nhandle,F")),
        (
            "q.csv",
            "phrase,simple phrase,handle\nF*id+T*F,F,F\nF*id,id,\nF,T*F,\nid,,\nT*F,,".into(),
        ),
        (
            "a.md",
            format!(
                "# q\n## Phrases\n{phrases}\n## Simple phrases\n- F1\n- id\n- T*F2\n## Handle\n`F`"
            ),
        ),
    ] {
        let marked = answer(&exercise, name, &text);
        assert_eq!(marked.status, Status::Correct, "{text}\n{:#?}", marked.findings);
    }
}

#[test]
fn a_false_phrase_costs_once_and_is_explained() {
    let exercise = handles("E + T * id");
    let phrases = "phrases = ['E + T * id', 'T * id', 'id'";
    let marked =
        pairs(&exercise, &format!("{phrases}]\nsimple_phrases = ['id']\nhandle = 'E + T'"));
    assert_eq!((marked.counts(), marked.score.value()), ((1, 0), 5.6));
    assert_eq!(marked.findings[0].misconception, Some(Misconception::ReducedNonHandle));
    assert!(marked.says("right side of E -> E + T") && marked.says("reduced by F -> id"));

    let text = format!("{phrases}, 'E + T']\nsimple_phrases = ['E + T', 'id']\nhandle = 'E + T'");
    assert_eq!(pairs(&exercise, &text).counts(), (1, 2));
    assert_eq!(pairs(&exercise, "handle = 'id'").counts(), (4, 0));
}

#[test]
fn a_phrase_is_carried_only_into_what_it_would_make_true() {
    let exercise = handles("F + T * id");
    for (phrases, simple, handle, counts) in [
        ("'T * id'", "'F'", "F", (1, 1)),
        // A list that is left empty shows no work.
        ("'T * id'", "", "F", (3, 0)),
        // No production has the right side `+ T`.
        ("'T * id', 'id', '+ T'", "'F', 'id', '+ T'", "F", (2, 0)),
        // Even among these simple phrases, T is not the leftmost.
        ("'T * id', 'id', 'T'", "'F', 'id', 'T'", "T", (2, 1)),
        ("'id'", "'F', 'id', 'T'", "F", (2, 0)),
    ] {
        let text = format!(
            "phrases = ['F + T * id', 'F', {phrases}]\nsimple_phrases = [{simple}]\nhandle = '{handle}'"
        );
        assert_eq!(pairs(&exercise, &text).counts(), counts, "{text}");
    }
}

#[test]
fn the_phrases_of_any_tree_are_right_and_the_empty_one_is_optional() {
    let ambiguous = exercise(AMBIGUOUS, &[("q", "handles", "form = 'E + E * E'")]);
    for inner in ["E + E", "E * E"] {
        let text = format!(
            "phrases = ['E + E * E', '{inner}']\nsimple_phrases = ['{inner}']\nhandle = '{inner}'"
        );
        pairs(&ambiguous, &text).assert_correct();
    }
    let nullable = exercise(LL_EXPRESSIONS, &[("q", "handles", "form = 'id'")]);
    for set in ["['id']", "['id', 'ε']"] {
        pairs(&nullable, &format!("phrases = {set}\nsimple_phrases = {set}\nhandle = 'id'"))
            .assert_correct();
    }
}

const FIRST: &str = "E;E + E;id + E;id + E + E;id + id + E;id + id + id";
const SECOND: &str = "E;E + E;E + E + E;id + E + E;id + id + E;id + id + id";

fn ambiguity(first: &str, second: &str) -> QuestionResult {
    let exercise = exercise(AMBIGUOUS, &[("q", "ambiguity", "points = 3")]);
    pairs(&exercise, &(list("first", first) + &list("second", second)))
}

#[test]
fn any_ambiguous_sentence_will_do_in_any_layout() {
    ambiguity(FIRST, SECOND).assert_correct();
    ambiguity(&FIRST.replace('+', "*"), &SECOND.replace('+', "*")[2..]).assert_correct();
    let exercise = exercise(AMBIGUOUS, &[("q", "ambiguity", "")]);
    let [first, second] = [FIRST, SECOND].map(|forms| forms.replace(';', " => "));
    let columns =
        FIRST.split(';').zip(SECOND.split(';')).map(|(one, other)| format!("\n{one},{other}"));
    for (name, text) in [
        ("q.txt", format!("{first}\n\n{second}")),
        ("q.txt", format!("Derivation 1:\n{first}\nDerivation 2:\n{second}")),
        ("q.csv", format!("first,second{}", columns.collect::<String>())),
    ] {
        let marked = answer(&exercise, name, &text);
        assert_eq!(marked.status, Status::Correct, "{text}\n{:#?}", marked.findings);
    }
}

#[test]
fn what_shows_no_ambiguity_earns_nothing() {
    let rightmost = "E;E + E;E + E + E;E + E + id;E + id + id;id + id + id";
    for (second, reason) in [
        (FIRST, "same derivation"),
        (&FIRST[2..], "same derivation"),
        ("E;id", "the same sentence"),
        ("E;id + id + id", "two different parse trees"),
        ("", "two derivations"),
    ] {
        let marked = ambiguity(FIRST, second);
        assert!(marked.score.value() == 0.0 && marked.says(reason), "{second}: {marked:#?}");
    }
    let unambiguous = ambiguity("E;E + E;id + E;id + id", "E;E + E;E + id;id + id");
    assert_eq!(unambiguous.score.value(), 0.0);
    assert_eq!(
        ambiguity(SECOND, &rightmost.replace("E + E + E;E + E + id", "E + id;E + E + id"))
            .score
            .value(),
        0.0
    );
}

#[test]
fn a_slip_in_showing_an_ambiguity_costs_once() {
    assert_eq!(ambiguity(FIRST, &SECOND.replace("id + id + E;", "")).score.value(), 2.0);
    let one = "E;E + E;E + E + E;E + E + id;E + id + id;id + id + id";
    let other = "E;E + E;E + id;E + E + id;E + id + id;id + id + id";
    ambiguity(one, other).assert_correct();
    assert_eq!(ambiguity(one, &other.replace("E + id + id;", "")).score.value(), 2.0);
}

#[test]
fn a_sentence_that_the_question_sets_must_be_used() {
    let exercise = exercise(AMBIGUOUS, &[("q", "ambiguity", "input = 'id * id * id'")]);
    check_keys_and_blanks(&exercise);
    assert!(
        pairs(&exercise, &(list("first", FIRST) + &list("second", SECOND)))
            .says("must derive id * id * id")
    );
}

#[test]
fn questions_that_cannot_be_asked_are_refused() {
    for (kind, keys, cause) in [
        ("derivation", "input = 'id + )'", "can go on with ( or id, but not with )"),
        ("derivation", "input = 'id'\norder = 'left'", "did you mean `leftmost`"),
        ("handles", "form = 'T + E'", "does not derive `T + E`"),
        ("handles", "form = 'E'", "no handle"),
        ("ambiguity", "", "bounded search"),
        ("ambiguity", "input = 'id'", "only one parse tree"),
    ] {
        let message = refusal(&exercise_text("", EXPRESSIONS, &[("q", kind, keys)]));
        assert!(message.contains(cause), "{message}");
    }
}
