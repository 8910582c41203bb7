use super::*;
use crate::document::Location;

fn rows(csv: &str) -> Vec<Vec<Cell>> {
    let cell = |line, column, text: &str| Cell {
        text: text.into(),
        members: None,
        location: Location { line, column: Some(column), ..Location::default() },
    };
    let row = |(line, text): (usize, &str)| {
        text.split(',').enumerate().map(|(column, text)| cell(line, column, text)).collect()
    };
    csv.lines().enumerate().map(row).collect()
}

/// The entries of an LR table over `a`, `b` and `S`, and the cells that were not claimed.
fn read(csv: &str) -> (String, String) {
    let axes = Axes {
        clean: &crate::notation::clean,
        is_row: &|text| text.parse::<u8>().is_ok(),
        is_column: &|text| ["a", "b", "S"].contains(&text),
        rows: RowNames::Open { is_entry: &|text| text.starts_with('r') },
        may_turn: true,
    };
    let rows = rows(csv);
    let matrix = axes.read_rows(&rows).expect(csv);
    let entries = matrix.entries().map(|it| format!("{}{}={}", it.0.text, it.1.text, it.2.text));
    let mut entries: Vec<_> = entries.collect();
    entries.sort();
    let claims = matrix.used.clone().sorted();
    let unused = rows.iter().flatten().filter(|it| !it.text.is_empty() && !claims.holds(it));
    (entries.join(" "), unused.map(|cell| cell.text.as_str()).collect::<Vec<_>>().join("|"))
}

#[test]
fn every_layout_gives_the_same_entries_and_is_claimed_whole() {
    for csv in [
        "state,a,b,S\n0,s2,,1\n1,,r1,",
        "state,ACTION,,GOTO\n,a,b,S\n0,s2,,1\n1,,r1,",
        "a,b,S\n0,s2,,1\n1,,r1,",
        "S,a,b,S\n0,s2,,1\n1,,r1,",
        ",0,1\na,s2,\nb,,r1\nS,1,",
        "state,a,b\n0,s2,\n1,,r1\nGOTO\nstate,S\n0,1",
        "state,a,b,S\n0,s2,,\n,,,1\nstate,a,b,S\n1,,r1,",
        "state,symbol,entry\n0,a,s2\n0,S,1\n1,b,r1",
        "ACTION[0,a] = s2; GOTO(0,S) = 1\nACTION[1][b] = r1",
    ] {
        assert_eq!(read(csv), ("0S=1 0a=s2 1b=r1".into(), String::new()), "{csv}");
    }
}

#[test]
fn titles_sentences_and_unknown_columns_stay_unclaimed() {
    let titles = "Title\n".repeat(30);
    let (entries, unused) = read(&format!("{titles},a,b,note\n0,s2,,hm\n1,,r1,\nSo it goes"));
    assert_eq!(entries, "0a=s2 0note=hm 1b=r1");
    assert_eq!(unused, "Title|".repeat(30) + "note|hm|So it goes");
}

#[test]
fn open_rows_may_have_no_names() {
    assert_eq!(read("a,b,S\ns2,,1\n,r1,").0, "S=1 a=s2 b=r1");
}
