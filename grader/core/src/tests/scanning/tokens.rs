use super::{answer, assert_all_right, question};
use crate::exercise::Exercise;
use crate::results::Feedback;
use crate::tests::{check_keys_and_blanks, mark_at};

const RIGHT: &str = "if,if\n(,PAREN\niffy,IDENT\n<=,RELOP\n47,INT_LIT\n),PAREN\nx,IDENT\n";

fn scanning(input: &str) -> Exercise {
    let tokens = r#"keywords = ["if", "int"]
        tokens = [
          { name = "IDENT", pattern = "[a-z][a-z0-9]*" },
          { name = "INT_LIT", pattern = "[0-9]+" },
          { name = "RELOP", pattern = "<|<=" },
          { name = "PAREN", pattern = "(" },
          { name = "PAREN", pattern = ")" },
          { name = "SIGN", pattern = "[-+*=,;|]" },
          { name = "STRING", pattern = '"[^"]*"' },
          { name = "COMMENT", pattern = "//.*", skip = true },
        ]"#;
    question("tokens", &format!("input = '{input}'\n{tokens}"))
}

#[test]
fn keys_with_awkward_lexemes_earn_full_marks() {
    for input in ["int token = type , 007 ; \"a, b\" - * | // x", "1 2 3 4", ",", "lexeme"] {
        check_keys_and_blanks(&scanning(input));
    }
}

#[test]
fn steps_are_read_as_people_write_them() {
    let steps: Vec<_> = RIGHT.lines().filter_map(|line| line.split_once(',')).collect();
    let layouts = [
        ("csv", "Token,Lexeme\n", "2,1\n", "EOF,\n"),
        ("csv", "token,class\n", "1,2\n", "// done,COMMENT\n"),
        ("csv", "", "1;2\n", ""),
        ("md", "| Lexeme | Token |\n|-|-|\n", "| `1` | 2 |\n", ""),
        ("txt", "", "1 2\n", ""),
        ("txt", "", "1 -> 2\n", ""),
        ("txt", "", "2: '1'\n", ""),
        ("txt", "", "<2, 1> ", ""),
        ("txt", "", "2(1)\n", ""),
        ("txt", "", "Next token is: 2, Next lexeme is 1\n", ""),
        ("toml", "[q]\n", "'1' = '2'\n", ""),
        ("toml", "[q]\nsteps = [", "['1', '2'],", "]"),
        ("toml", "[q]\nsteps = [", "'1 2',", "]"),
    ];
    let written = layouts.map(|(extension, opening, line, closing)| {
        let lines =
            steps.iter().map(|(lexeme, token)| line.replace('1', lexeme).replace('2', token));
        (extension, format!("{opening}{}{closing}", lines.collect::<String>()))
    });
    let mut answers: Vec<_> =
        written.iter().map(|(extension, text)| (*extension, text.as_str())).collect();
    answers.push((
        "csv",
        "If,IF_CODE\n(,paren\nIffy,id\n<=,RelOp\n47.0,int-lit\n),PAREN\nx,identifier",
    ));
    assert_all_right(&scanning("if (iffy <= 47) x // done"), &answers);
    assert_all_right(
        &scanning("int a,7"),
        &[("csv", "lexeme,token\nint,INT\na,IDENT\n,,SIGN\n7,INT_LIT")],
    );
}

#[test]
fn one_slip_costs_once() {
    let exercise = scanning("if (iffy <= 47) x");
    for (right, given, counts, says) in [
        (
            "if,if",
            "if,IDENT",
            (1, 0),
            "`if` is a keyword, and so its own token, though IDENT matches it too",
        ),
        ("iffy,IDENT", "if,if\nfy,IDENT", (1, 1), "goes on after `if`"),
        ("iffy,IDENT", "if,if\nfy,RELOP", (2, 0), "goes on after `if`"),
        ("<=,RELOP", "<,RELOP\n=,SIGN", (1, 1), "the longest match"),
        ("<=,RELOP\n", "", (1, 0), "`<=` is missing"),
        ("47,INT_LIT\n),PAREN", "47),INT_LIT", (2, 0), "ends after `47`"),
        ("IDENT", "VAR", (1, 1), "no token VAR"),
        ("IDENT", "RELOP", (2, 0), "`iffy` is not RELOP"),
        ("IDENT", "STRING", (2, 0), "`iffy` is not STRING"),
    ] {
        let marked = answer(&exercise, "csv", &RIGHT.replace(right, given));
        assert!(marked.counts() == counts && marked.says(says), "{given}\n{marked:#?}");
    }
    assert_eq!(answer(&exercise, "csv", &RIGHT.replace("if,if", "if,IDENT")).score.value(), 8.57);
}

#[test]
fn the_rest_of_a_split_lexeme_is_carried_where_no_token_starts_in_it() {
    let exercise = scanning(r#"x "a!?" y z"#);
    let counts = |rest: &str| {
        let steps = format!("['x', 'IDENT'], ['\"a', 'STRING'], ['{rest}', 'STRING']");
        let text = format!("[q]\nsteps = [{steps}, ['y', 'IDENT'], ['z', 'IDENT']]");
        answer(&exercise, "toml", &text).counts()
    };
    assert_eq!([counts("!?\""), counts("!?")], [(1, 1), (2, 0)]);
}

#[test]
fn one_name_for_everything_or_one_lexeme_for_all_earns_nothing() {
    for text in ["if,X\n(,X\niffy,X\n<=,X\n47,X\n),X\nx,X", "if (iffy <= 47) x,IDENT"] {
        assert_eq!(answer(&scanning("if (iffy <= 47) x"), "csv", text).score.value(), 0.0);
    }
}

#[test]
fn hints_name_neither_the_lexeme_nor_the_token() {
    let files = [("q.csv", "a,IDENT\n47,IDENT")];
    let result = mark_at(&scanning("a <= 47"), &files, Feedback::Hints);
    let json = serde_json::to_string(&result).unwrap();
    assert_eq!(result.answer("q").counts(), (2, 0));
    assert!(["<=", "RELOP", "INT_LIT"].iter().all(|secret| !json.contains(secret)), "{json}");
}
