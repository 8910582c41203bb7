use super::{check, only, rows};
use crate::document::decode;

#[test]
fn each_shape_has_its_layout() {
    let text = r#"
[first]
E = ["(", "id"]
[table.0]
id = "s5"
E = 1
[table.1]
"+" = ["s4", "r1"]
[states.0]
items = ["E -> . T", "T -> . id"]
goto = { T = 1, id = 2 }
[trace]
steps = [{ stack = "0", action = "s5" }, { action = "acc" }]
[dfa]
start = "A"
moves.A = { a = "B" }
"#;
    let expected = "\
Pairs a > first\nE¦(↵id
Keyed a > table\n¦id¦E¦+\n0¦s5¦1\n1¦¦¦s4↵r1
Keyed a > states\n¦items¦goto\n0¦E -> . T↵T -> . id¦T = 1↵id = 2
Records a > trace > steps\nstack¦action\n0¦s5\n¦acc
Pairs a > dfa\nstart¦A
Keyed a > dfa > moves\n¦a\nA¦B";
    check("a.toml", text, expected);
    check("a.txt", text, expected);
}

#[test]
fn valid_toml_reads_as_the_toml_crate_reads_it() {
    let strings = [
        r#""a \"b\" \\ \u03b5 \U000003B5""#,
        r"'\epsilon # x'",
        "\"\"\"\nS -> a\n  | b \\\n   c\"\"\"",
        "'''\nE' -> a''''",
        "\"#\" # a comment",
        "\"[x] = {y}, z\"",
    ];
    let keys = ["a-b_1", "\"E'\"", "'\"'", "\"a.b\"", "\"=\"", "\"A -> a B\"", "\"\\u03b5\"", "1"];
    for (key, string) in keys.iter().flat_map(|key| strings.map(|string| (key, string))) {
        for text in [format!("{key} = {string}\n"), format!("{key}=[ # c\n {string}\n,\n]\n")] {
            let table: ::toml::Table = text.parse().unwrap();
            let (name, value) = table.iter().next().unwrap();
            let value = value.as_array().map_or(value, |members| &members[0]).as_str().unwrap();
            let block = only("a.toml", &text);
            let seen: Vec<_> = block.rows.iter().flatten().map(|cell| &cell.text).collect();
            assert_eq!(seen, [name, value.trim()], "{text}");
            assert!(block.notes.is_empty() && block.troubles.is_empty(), "{text}");
        }
    }
}

#[test]
fn as_a_beginner_types_it() {
    for (line, expected) in [
        ("E' = [\"+\"]", "E'¦+"),
        ("E’ = [“+”, ‘ε’]", "E’¦+↵ε"),
        ("E = [id, +]", "E¦[id, +]"),
        ("E = { (, id }  # done", "E¦{ (, id }"),
        ("E = {#, )}", "E¦{#, )}"),
        ("E = ( id", "E¦( id"),
        ("E = [\"(\" \"id\"]", "E¦(↵id"),
        ("E = [\"(\", \"id\"];", "E¦(↵id"),
        ("E = \"\\epsilon \\$\"", "E¦\\epsilon \\$"),
        ("E = 'E' -> + T E''", "E¦E' -> + T E'"),
        ("( = s4", "(¦s4"),
        ("= = \"<\"", "=¦<"),
        ("# = \"acc\"", "#¦acc"),
        ("A = True", "A¦True"),
        ("E: a b", "E¦a b"),
    ] {
        check("a.toml", format!("[q]\n{line}\nZ = 1"), &format!("Pairs a > q\n{expected}\nZ¦1"));
    }
}

#[test]
fn what_is_given_twice_is_kept_twice() {
    check("a.toml", "[q]\nE = \"a\"\n[q]\nE = \"b\"", "Pairs a > q\nE¦a\nE¦b");
    check("a.toml", "[q.0]\na = \"s1\"\na = \"r2\"", "Keyed a > q\n¦a\n0¦s1\n0¦r2");
}

#[test]
fn what_is_left_open_loses_no_other_line() {
    for open in ["[\"a\"", "[\"a\",", "\"a"] {
        let text = format!("[first]\nS = {open}\nT = [\"b\"]\n[follow]\nS = \"$\"");
        check("a.toml", &text, "Pairs a > first\nS¦a\nT¦b\nPairs a > follow\nS¦$");
        assert!(decode("a.toml", text.as_bytes()).blocks[0].notes[0].starts_with("Line 2 lacks"));
    }
    let text = "[one]\ngrammar = \"\"\"\nS -> a\n[two]\ngrammar = \"\"\"\nS -> b\n\"\"\"";
    check("a.toml", text, "Pairs a > one\ngrammar¦S -> a\nPairs a > two\ngrammar¦S -> b");
    let text = "[t]\nsteps = [\n{ stack = \"0\"\n{ stack = \"1\" }\n]";
    check("a.toml", text, "Records a > t > steps\nstack\n0\n1");
}

#[test]
fn a_bad_line_is_a_trouble_of_its_section() {
    let block = only("a.toml", "[first]\nS = \"a\"\nno idea here\nT = \"b\"");
    assert_eq!(rows(&block), "S¦a\nT¦b");
    let lines: Vec<_> = block.troubles.iter().map(|trouble| trouble.location.line).collect();
    assert_eq!(lines, [3]);
}

#[test]
fn a_fence_around_the_file_is_skipped() {
    let block = only("a.toml", "```toml\n[first]\nS = \"a\"\n```\n");
    assert_eq!((rows(&block).as_str(), block.troubles.len()), ("S¦a", 0));
}

#[test]
fn json_has_the_same_structure() {
    let text = r#"{"first": {"E": ["(", "id"]}, "table": {"0": {"id": "s5"}}}"#;
    check("a.json", text, "Pairs a > first\nE¦(↵id\nKeyed a > table\n¦id\n0¦s5");
}
