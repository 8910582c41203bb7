use super::{check, only, rows};

const TABLE: &str = "Grid t\nstate¦id¦$¦E\n0¦s2¦¦1\n1¦¦acc";

#[test]
fn any_delimiter_under_any_name() {
    for delimiter in [",", ";", "\t"] {
        for name in ["t.csv", "t.tsv", "t.txt", "t.CSV", "t.csv.txt", "t", "t.md"] {
            check(name, "state,id,$,E\n0,s2,,1\n1,,acc,\n".replace(',', delimiter), TABLE);
        }
    }
}

#[test]
fn a_sep_line_names_the_delimiter() {
    check("t.csv", "sep=;\nstate;id;$;E\n0;s2;;1\n1;;acc;", TABLE);
    check("t.csv", "\"sep=|\"\nstate|id|$|E\n0|s2||1\n1||acc|", TABLE);
    check("t.csv", "sep=\t\nstate\tid\t$\tE\n0\ts2\t\t1\n1\t\tacc\t", TABLE);
    // LibreOffice keeps the line as a row, and saves it again with commas.
    check("t.csv", "sep=;,,,\nstate,id,$,E\n0,s2,,1\n1,,acc,", TABLE);
}

#[test]
fn delimiters_may_be_terminals() {
    check("t.csv", "N;first\nS;a, b, c\nL;a, ,, c", "Grid t\nN¦first\nS¦a, b, c\nL¦a, ,, c");
    check("t.csv", "N,first\nS,; a ;\nL,; b", "Grid t\nN¦first\nS¦; a ;\nL¦; b");
    check("t.csv", ",;,id\nS,S -> ; S,S -> id", "Grid t\n¦;¦id\nS¦S -> ; S¦S -> id");
    check("t.csv", ";,;id\nS;S -> , S;S -> id", "Grid t\n¦,¦id\nS¦S -> , S¦S -> id");
    check("t.csv", "state,\",\",;\n0,s1,s2", "Grid t\nstate¦,¦;\n0¦s1¦s2");
    check("t.csv", "state\t,\t;\n0\ts1\ts2", "Grid t\nstate¦,¦;\n0¦s1¦s2");
}

#[test]
fn a_delimiter_without_quotes_is_put_back_with_a_note() {
    for (text, expected) in [
        ("state,id,,,$\n0,s1,s2,\n1,,,acc", "state¦id¦,¦$\n0¦s1¦s2\n1¦¦¦acc"),
        ("N,first,follow\nS,{a, b},{$, c}", "N¦first¦follow\nS¦{a, b}¦{$, c}"),
        ("stack,input,action\n$,a , b $,shift", "stack¦input¦action\n$¦a , b $¦shift"),
    ] {
        let block = only("t.csv", text);
        assert_eq!((rows(&block).as_str(), block.notes.len()), (expected, 1));
    }
}

#[test]
fn empty_rows_and_columns_ragged_rows_and_padding_change_nothing() {
    check("t.csv", "\n,,,\nstate,id,$,E\n\n0,s2,,1\n,,,\n1,,acc\n\n", TABLE);
    check("t.csv", ",,state,id,$,,E,,\n,,0,s2,,,1,,\n,,1,,acc,,,,", TABLE);
    check("t.csv", "state , id , $   , E\n0     , s2 ,     , 1\n1 , , \"acc\" ,", TABLE);
    check("t.csv", "\"state\",\"id\",\"$\",\"E\"\n\"0\",\"s2\",\"\",1\n1,,=\"acc\",", TABLE);
}

#[test]
fn a_repeated_header_is_dropped() {
    check("t.csv", "state,id,$,E\n0,s2,,1\nstate,id,$,E\n1,,acc,", TABLE);
    check("t.csv", "state,id,$,E\n0,s2,,1\n\nstate,id,$,E\n1,,acc,", TABLE);
}

#[test]
fn a_title_row_is_a_title_and_does_not_sway_the_delimiter() {
    let expected = "Grid t > Homework 3, part 2\nHomework 3, part 2\nstate¦id¦$\n0¦s2\n1¦¦acc";
    check("t.csv", "Homework 3, part 2\n\nstate;id;$\n0;s2;\n1;;acc", expected);
    check("t.csv", "Homework 3, part 2;;\nstate;id;$\n0;s2;\n1;;acc", expected);
}

#[test]
fn a_bare_quote_swallows_nothing() {
    check("t.csv", "state,\",id\n0,s1,s2\n1,,acc", "Grid t\nstate¦\"¦id\n0¦s1¦s2\n1¦¦acc");
    check("t.csv", "N,first\nS,\" a\nT,b \"\nU,c", "Grid t\nN¦first\nS¦\" a\nT¦b \"\nU¦c");
    check("t.csv", "N,first\nS,\"\"\"\"\nT,b", "Grid t\nN¦first\nS¦\"\nT¦b");
}

#[test]
fn a_cell_knows_its_line_after_a_cell_of_several_lines() {
    let block = only("t.csv", "state,items\r\n\r\n0,\"S -> . a\r\nS -> . b\"\r\n1,S -> a .\r\n");
    assert_eq!(rows(&block), "state¦items\n0¦S -> . a↵S -> . b\n1¦S -> a .");
    let location = &block.rows[2][1].location;
    assert_eq!(location.to_string(), "t.csv:5");
    assert_eq!(&location.source.text[location.span.clone()], "S -> a .");
}

#[test]
fn tables_below_and_beside_each_other_are_told_apart() {
    let expected =
        "Grid t > first\nfirst\nsymbol¦set\nS¦a\nGrid t > follow\nfollow\nsymbol¦set\nS¦$";
    check("t.csv", "first,\nsymbol,set\nS,a\n,\nfollow,\nsymbol,set\nS,$", expected);
    check("t.csv", "first,,,follow,\nsymbol,set,,symbol,set\nS,a,,S,$", expected);
}

#[test]
fn a_gap_between_states_splits_nothing() {
    let text = "state,item,goto\n0,S -> . a,1\n,S -> . b,2\n,,\n1,S -> a .,\n,,\n2,S -> b .,";
    check(
        "t.csv",
        text,
        "Grid t\nstate¦item¦goto\n0¦S -> . a¦1\n¦S -> . b¦2\n1¦S -> a .\n2¦S -> b .",
    );
}
