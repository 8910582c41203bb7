//! The files in `libreoffice/` are made-up answers, saved by LibreOffice Calc 7.4.

use rust_xlsxwriter::{Format, Formula, Workbook};

use super::{check, only, refusal, rows};
use crate::document::decode;

const WORKBOOKS: [(&str, &[u8]); 2] = [
    ("a.xlsx", include_bytes!("libreoffice/answers.xlsx")),
    ("a.ods", include_bytes!("libreoffice/answers.ods")),
];

/// The first sheet has a table at B4 with merged headers, a comment, and states that count by
/// formula. The second holds what Calc makes of `+E1`, `1/3`, `-id` and `=x`. The third is hidden.
#[test]
fn workbooks_saved_by_libreoffice_read_as_typed() {
    let expected = "\
Grid a > table > Homework 3
Homework 3
state¦ACTION¦¦¦GOTO
¦a¦,¦$¦S
0¦s2¦¦¦1
1¦¦s3¦acc
2¦¦r2¦r2
3¦s4
4¦¦r1¦r1
Grid a > ll1
¦+¦id¦$
E’¦+E1¦1/3¦E’ → ε
T¦-id¦T → id↵T → <x> & y¦=x";
    for (name, bytes) in WORKBOOKS {
        check(name, bytes, expected);
        check("a.csv", bytes, expected);
        let decoded = decode(name, bytes);
        let place = decoded.blocks[0].rows[4][2].location.to_string();
        assert_eq!(place, format!("{name}, sheet table, cell D7"));
        assert_eq!(decoded.notes, [format!("Ignored the hidden sheet draft of {name}.")]);
        let notes = &decoded.blocks[1].notes;
        assert_eq!(notes.len(), 4);
        assert_eq!(notes[1], "The spreadsheet took cell C2 for a date. It was read as 1/3.");
    }
}

#[test]
fn csv_saved_by_libreoffice_reads_as_typed() {
    let typed = "Grid t\n¦a¦,¦;¦$\nS¦S → a L\nL¦¦L → , a L¦L → ; \"a\"↵L → ε¦L → ε";
    check("t.csv", include_bytes!("libreoffice/utf-8.csv"), typed);
    check("t.csv", include_bytes!("libreoffice/utf-16-tabs.csv"), typed);
    let lossy = typed.replace(['→', 'ε'], "?");
    check("t.csv", include_bytes!("libreoffice/windows-1252-semicolons.csv"), &lossy);
}

#[test]
fn numbers_truths_and_failed_formulas_of_excel() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write(6, 2, 5.0).unwrap().write(6, 3, true).unwrap();
    sheet.write(6, 4, Formula::new("+id*id").set_result("#NAME?")).unwrap();
    // A state's number, typed over a date.
    sheet.write_with_format(6, 5, 7, &Format::new().set_num_format("d-mmm")).unwrap();
    let sheet = only("a.xlsx", workbook.save_to_buffer().unwrap());
    assert_eq!(rows(&sheet), "5¦true¦+id*id¦7");
    assert_eq!(sheet.location.to_string(), "a.xlsx, sheet Sheet1, cell C7");
}

#[test]
fn a_workbook_without_a_part_is_refused() {
    let bytes = super::zipped(&[("xl/workbook.xml", "<workbook><sheets><sheet")]);
    assert!(refusal("a.xlsx", bytes).contains("Save it again"));
}

#[test]
fn a_failed_formula_of_google_sheets_reads_as_typed() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write(0, 0, Formula::new("> id").set_result("#ERROR!")).unwrap();
    sheet.write(0, 1, Formula::new("A2&B2").set_result("s5")).unwrap();
    assert_eq!(rows(&only("a.xlsx", workbook.save_to_buffer().unwrap())), "=> id¦s5");
}
