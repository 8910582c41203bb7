use super::{ods, refusal, rows, stating, zipped};
use crate::document::decode;
use crate::document::limits::{MAX_BLOCKS, MAX_CELLS, MAX_ROWS, MAX_TEXT_BYTES};
use crate::tests::Random;

#[test]
fn too_much_text_is_refused_with_the_limit() {
    assert!(refusal("a.csv", "a".repeat(MAX_TEXT_BYTES + 1)).contains("4 MB of text"));
    assert!(refusal("a.csv", "0,s1\n".repeat(MAX_ROWS + 1)).contains("40000 rows"));
    assert!(refusal("a.md", "S: a\n".repeat(MAX_ROWS + 1)).contains("40000 rows"));
    assert!(
        refusal("a.txt", "a|b\n".to_owned() + "-|-\n" + &"|".repeat(MAX_CELLS)).contains("cells")
    );
    let sections: String = (0..=MAX_BLOCKS).map(|number| format!("[q{number}]\n")).collect();
    assert!(refusal("a.toml", sections).contains("2000 tables"));
}

#[test]
fn rows_that_each_have_a_key_of_their_own_are_paid_for_as_a_square() {
    let text: String = (0..1_000).map(|row| format!("[t.{row}]\nk{row} = 1\n")).collect();
    assert!(refusal("a.toml", text).contains("cells"));
}

#[test]
fn deep_nesting_costs_its_own_line() {
    for deep in
        ["[".repeat(100_000), "{a=".repeat(100_000), format!("{{ {}a = 1 }}", "a.".repeat(50))]
    {
        let text = format!("[first]\nS = {deep}\nT = \"b\"\n");
        let block = &decode("a.toml", text.as_bytes()).blocks[0];
        assert_eq!(rows(block), "T¦b");
        assert!(block.troubles[0].cause.contains("nests more than 16 deep"));
    }
}

#[test]
fn random_bytes_are_no_text() {
    let mut random = Random::new(1);
    for name in ["a.csv", "a.toml", "a.md", "a.xlsx", "a.zip", "a"] {
        let bytes: Vec<u8> = (0..2_000).map(|_| random.below(256) as u8).collect();
        assert!(refusal(name, bytes).contains("neither text nor a workbook"));
    }
}

#[test]
fn a_span_in_html_is_paid_for() {
    assert!(refusal("a.md", "<table><tr><td colspan=999999999>a</table>").contains("cells"));
}

#[test]
fn repeats_in_ods_cost_only_where_they_are_filled() {
    let repeated = |text: &str| {
        format!(
            "<table:table-row table:number-rows-repeated=\"1048576\"><table:table-cell \
             table:number-columns-repeated=\"16384\">{text}</table:table-cell></table:table-row>"
        )
    };
    assert!(refusal("a.ods", ods("s", &repeated("<text:p>x</text:p>"))).contains("cells"));
    let last = "<table:table-row><table:table-cell><text:p>x</text:p></table:table-cell></table:table-row>";
    let block = super::only("a.ods", ods("s", &(repeated("") + last)));
    assert_eq!(block.rows[0][0].location.to_string(), "a.ods, sheet s, cell A1048577");
}

/// An xlsx file from the XML of its shared strings and of its one block's rows.
fn xlsx(strings: &str, rows: &str) -> Vec<u8> {
    xlsx_listing(1, strings, rows)
}

/// The same, where the workbook lists that block several times.
fn xlsx_listing(times: usize, strings: &str, rows: &str) -> Vec<u8> {
    let relation = |kind: &str, target: &str| {
        format!(
            "<Relationship Id=\"{kind}\" Target=\"{target}\" Type=\"http://schemas.openxmlformats.org\
             /officeDocument/2006/relationships/{kind}\"/>"
        )
    };
    let relations = |all: String| format!("<Relationships>{all}</Relationships>");
    let parts = relation("worksheet", "worksheets/sheet1.xml")
        + &relation("sharedStrings", "sharedStrings.xml");
    let sheets = "<sheet name=\"s\" r:id=\"worksheet\"/>".repeat(times);
    zipped(&[
        ("_rels/.rels", relations(relation("officeDocument", "xl/workbook.xml"))),
        ("xl/workbook.xml", format!("<workbook><sheets>{sheets}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels", relations(parts)),
        ("xl/sharedStrings.xml", strings.to_owned()),
        (
            "xl/worksheets/sheet1.xml",
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ),
    ])
}

#[test]
fn cells_at_the_far_corners_of_a_block_cost_nothing() {
    let cells = "<row><c r=\"A1\"><v>1</v></c></row><row><c r=\"XFD1048576\"><v>2</v></c></row>";
    assert_eq!(rows(&super::only("a.xlsx", xlsx("<sst></sst>", cells))), "1\n¦2");
}

#[test]
fn cells_along_a_diagonal_are_paid_for_as_a_square() {
    let cell = |at: usize| format!("<row>{}<c><v>1</v></c></row>", "<c/>".repeat(at % 300));
    let cells: String = (0..1_800).map(cell).collect();
    assert!(refusal("a.xlsx", xlsx("<sst></sst>", &cells)).contains("cells"));
}

#[test]
fn a_shared_string_is_paid_for_at_each_use() {
    for filler in ["x", " "] {
        let text = filler.repeat(100_000);
        let strings = format!("<sst><si><t xml:space=\"preserve\">{text}</t></si></sst>");
        let cells = "<row><c t=\"s\"><v>0</v></c></row>".repeat(50);
        assert!(refusal("a.xlsx", xlsx(&strings, &cells)).contains("MB of text"));
    }
}

#[test]
fn blocks_and_formulas_are_counted() {
    let padding = format!("<sst></sst>{}", " ".repeat(500_000));
    assert!(refusal("a.xlsx", xlsx_listing(300, &padding, "")).contains("128 MB of sheets"));
    let formulas = "<row><c><f>1</f><v>1</v></c></row>".repeat(5_001);
    assert!(refusal("a.xlsx", xlsx("<sst></sst>", &formulas)).contains("5000 formulas"));
}

#[test]
fn a_workbook_that_swells_is_refused_whatever_size_it_states() {
    let workbook = || ods("s", &" ".repeat(100_000));
    assert!(refusal("a.ods", stating(400 << 20, workbook())).contains("32 MB"));
    assert!(refusal("a.ods", stating(100, workbook())).contains("could not be opened"));
}
