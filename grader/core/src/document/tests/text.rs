use super::{check, only};

const TABLE: &str = "Grid a\nstate¦id¦*¦$\n0¦s2\n1¦¦s3¦acc";

#[test]
fn pipe_tables_of_every_make() {
    let plain = "| state | id | * | $ |\n|---|:-:|--|--|\n| 0 | s2 | | |\n| 1 | | s3 | acc |";
    let prefixed = |prefix: &str| prefix.to_owned() + &plain.replace('\n', &format!("\n{prefix}"));
    for text in [
        plain,
        &prefixed("    "),
        &prefixed("> "),
        &format!("```\n{plain}\n```"),
        "state | id | * | $\n--- | --- | --- | ---\n0 | s2 | |\n1 | | s3 | acc",
        "state | id | * | $\n0 | s2 | |\n1 | | s3 | acc",
        "|state|id|*|$|\n|0|s2|||\n|1||s3|acc|",
        "|state|id|*|$\n|-|-|-|-\n|0|s2\n|1||s3|acc",
    ] {
        check("a.md", text, TABLE);
        check("a.txt", text, TABLE);
    }
    check("a.csv", plain, TABLE);
}

#[test]
fn boxes() {
    let text = "\
+-------+----+----+-----+
| state | id | *  | $   |
+=======+====+====+=====+
| 0     | s2 |    |     |
+-------+----+----+-----+
| 1     |    | s3 | acc |
+-------+----+----+-----+";
    check("a.txt", text, TABLE);
    let drawn = text.replace('+', "┼").replace('-', "─").replace('=', "═").replace('|', "│");
    check("a.txt", drawn, TABLE);
}

#[test]
fn a_banner_in_a_box_spans_columns() {
    let body = "| a  | $   | S    |\n+---+----+-----+------+\n| 0 | s2 |     | 1    |";
    let banner = "|   | ACTION   | GOTO |";
    for [top, under] in [["+---+----------+------+", "|   +----+-----+------+"], ["------"; 2]] {
        let text = format!("{top}\n{banner}\n{under}\n|   {body}");
        check("a.txt", text, "Grid a\n¦ACTION¦GOTO\n¦a¦$¦S\n0¦s2¦¦1");
    }
}

#[test]
fn a_boxed_cell_may_have_several_lines() {
    let text = "\
+---+--------+
|   | a      |
+---+--------+
| S | S -> a |
|   | S -> A |
+---+--------+
| A | A -> a |
+---+--------+";
    check("a.txt", text, "Grid a\n¦a\nS¦S -> a↵S -> A\nA¦A -> a");
}

#[test]
fn a_pipe_may_be_text() {
    let table = |cell: &str| format!("| state | a | b |\n|---|---|---|\n| 0 | {cell} | r2 |");
    check("a.md", table("s4\\|r1"), "Grid a\nstate¦a¦b\n0¦s4|r1¦r2");
    check("a.md", table("s4<br>r1<br />"), "Grid a\nstate¦a¦b\n0¦s4↵r1¦r2");
    check("a.md", table("s4|r1"), "Grid a\nstate¦a¦b\n0¦s4|r1¦r2");
    check("a.md", table("`s4 | r1`"), "Grid a\nstate¦a¦b\n0¦`s4 | r1`¦r2");
    let markers = "| stack | input |\n|---|---|\n| |- E | id -| |";
    check("a.md", markers, "Grid a\nstack¦input\n|- E¦id -|");
}

#[test]
fn a_row_of_dashes_is_no_rule() {
    let text = "| | + | - |\n|-|-|-|\n| + | > | > |\n| - | - | - |\n| # | < | < |";
    check("a.md", text, "Grid a\n¦+¦-\n+¦>¦>\n-¦-¦-\n#¦<¦<");
}

#[test]
fn columns_lined_up_with_blanks_or_tabs() {
    check("a.txt", "state  id  *   $\n0      s2\n1          s3  acc", TABLE);
    check("a.txt", "state  id  *   $\n-----  --  --  ---\n0      s2\n1          s3  acc", TABLE);
    check("a.txt", "    +  id\n+   >  <\nid  >", "Grid a\n¦+¦id\n+¦>¦<\nid¦>");
    let trace = "Stack\t\tInput\t\tAction\n0\t\tid + id $\tshift 5\n0 E 1 + 6\tid $\t\tshift 5";
    check(
        "a.txt",
        trace,
        "Grid a\nStack¦Input¦Action\n0¦id + id $¦shift 5\n0 E 1 + 6¦id $¦shift 5",
    );
}

#[test]
fn html_tables_with_spans_entities_and_angle_names() {
    let text = "<table>\n<tr><th rowspan=\"2\">state</th><th colspan=2>ACTION</th></tr>\n\
                <tr><td>&lt;<td><expr></td></tr>\n\
                <tr><td>0</td><td>s<sub>4</sub><br/>r1</td><td>&epsilon; < &#36;</td></tr></table>";
    let block = only("a.md", text);
    assert_eq!(super::rows(&block), "state¦ACTION\n¦<¦<expr>\n0¦s4↵r1¦ε < $");
    assert_eq!(block.rows[2][1].location.line, 4);
}

#[test]
fn a_page_of_online_text() {
    let page = "<!DOCTYPE html><html><head><title>x</title></head><body><h2>first</h2>\
                <p>FIRST(S) = {a,&nbsp;b}<br>FIRST(&lt;t&gt;) = {b}</p></body></html>";
    check("a.html", page, "Lines a > first\nFIRST(S) = {a, b}\nFIRST(<t>) = {b}");
}

#[test]
fn latex_tables() {
    let text = "\\begin{tabular}{c|ccc}\nstate & id & * & $ \\\\ \\hline\n0 & s2 & & \\\\\n\
                1 & & s3 & acc \\\\\n\\end{tabular}";
    check("a.md", text, TABLE);
}

#[test]
fn headings_nest_and_end() {
    let text = "# Homework\n## first\nS: a\n### notes\nnone\n## follow\nS: $";
    let expected = "Lines a > Homework > first\nS: a\nLines a > Homework > first > notes\nnone\n\
                    Lines a > Homework > follow\nS: $";
    check("a.md", text, expected);
}

#[test]
fn lines_that_serve_as_headings() {
    for heading in ["{}:", "**{}**", "{}\n=====", "{}\n-----", "[{}]", "== {} ==", "{}", "## {}"] {
        let [first, follow] = ["first", "follow"].map(|name| heading.replace("{}", name));
        let text = format!("{first}\nS = {{a}}\nT = {{b}}\n\n{follow}\nS = {{$}}\n");
        check("a.txt", text, "Lines a > first\nS = {a}\nT = {b}\nLines a > follow\nS = {$}");
    }
}

#[test]
fn lists_lose_their_bullets_and_derivations_keep_their_signs() {
    check("a.md", "- S: a b\n- T: c", "Lines a\nS: a b\nT: c");
    check("a.md", "1. E\n2. E + T", "Lines a\nE\nE + T");
    check("a.txt", "E\n- E\n- id", "Lines a\nE\n- E\n- id");
}

#[test]
fn grammars_sets_and_item_sets_are_no_tables() {
    for text in [
        "E -> E + T | T\nT -> T * F | F",
        "E   -> T E'\nE'  -> + T E' | ε",
        "FIRST(E)  = { (, id }\nFIRST(E') = { +, ε }",
        "S: a, b\nT: c, d\nU: e, f",
        "I0:\nS -> . C C, $\nC -> . d, c/d\nI1:\nS -> C . C, $",
        "(a|b)*abb",
    ] {
        check("a.txt", text, &format!("Lines a\n{text}"));
    }
    check("a.md", "## states\n### I0\nS -> . a", "Lines a > states\nI0\nS -> . a");
}

#[test]
fn fenced_toml_and_csv() {
    let text = "## first\n```toml\nS = [\"a\"]\n```\n## table\n```csv\nstate,a\n0,s1\n```";
    check("a.md", text, "Pairs a > first\nS¦a\nGrid a > table\nstate¦a\n0¦s1");
}

#[test]
fn blank_lines_inside_a_table_split_nothing() {
    check("a.txt", "state  id  *   $\n\n0      s2\n1          s3  acc", TABLE);
    check("a.txt", "state  id  *   $\n\n0      s2\n\n1          s3  acc", TABLE);
    check("a.md", "|state|id|*|$|\n\n|-|-|-|-|\n\n|0|s2|||\n\n|1||s3|acc|", TABLE);
    let right_aligned =
        "       id     *       $\n\n I0    S2\n I1          S3  Accept\n\nDone  now";
    check("a.txt", right_aligned, "Grid a\n¦id¦*¦$\nI0¦S2\nI1¦¦S3¦Accept\nLines a\nDone  now");
}

#[test]
fn single_blanks_part_the_cells_of_full_rows() {
    check("a.txt", "state a b $\n0 s1 - -\n1 - - acc", "Grid a\nstate¦a¦b¦$\n0¦s1¦-¦-\n1¦-¦-¦acc");
}

#[test]
fn aligned_equations_lose_their_marks() {
    let text =
        "$$\n\\begin{aligned}\nF(E) &= \\{a, \\&\\} \\\\\nF(T) &= \\{b\\}\n\\end{aligned}\n$$";
    check("a.md", text, "Lines a\nF(E) = \\{a, \\&\\}\nF(T) = \\{b\\}");
    check("a.txt", "S -> a &= b\nT = {&}", "Lines a\nS -> a &= b\nT = {&}");
}

#[test]
fn columns_are_inferred_only_where_a_row_has_gaps() {
    use crate::document::{Fidelity, decode};
    let fidelity = |text: &str| decode("q.txt", text.as_bytes()).blocks[0].fidelity;
    assert_eq!(fidelity("state  a  b\nA      B  A\nB      B  A"), Fidelity::Exact);
    assert_eq!(fidelity("   a  b  c\nA  B  A  A\nB  B  A  A"), Fidelity::Exact);
    assert_eq!(fidelity("state  a  b\nA      B  A\nB         A"), Fidelity::Inferred);
}
