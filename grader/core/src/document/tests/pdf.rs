use std::io::Write;

use flate2::write::ZlibEncoder;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::{check, refusal};
use crate::document::{Body, Fidelity, Place, decode};

/// Object 3 is the font `/F`, object 4 the font `/S` and object 5 the form `/X`. The file has no
/// table of its objects, so it is also one that must be repaired.
fn file(pages: &[&[u8]], form: &str) -> Vec<u8> {
    let kids: String = (0..pages.len()).map(|at| format!("{} 0 R ", 10 + 2 * at)).collect();
    let mut file = format!(
        "%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n\
         2 0 obj <</Type/Pages/Kids[{kids}]/MediaBox[0 0 600 800]\
         /Resources<</Font<</F 3 0 R/S 4 0 R>>/XObject<</X 5 0 R>>>>>> endobj\n\
         3 0 obj <</Subtype/Type1/BaseFont/Helvetica/Encoding<</Differences[1/epsilon1/g77]>>>> endobj\n\
         4 0 obj <</Subtype/TrueType/BaseFont/ABCDEF+SymbolMT/Encoding/WinAnsiEncoding>> endobj\n\
         5 0 obj <</Subtype/Form/BBox[0 0 600 800]>> stream\n{form}\nendstream endobj\n"
    )
    .into_bytes();
    for (at, content) in pages.iter().enumerate() {
        let (page, stream) = (10 + 2 * at, 11 + 2 * at);
        let filter = if content.starts_with(b"\x78") { "/Filter/FlateDecode" } else { "" };
        let head = format!(
            "{page} 0 obj <</Type/Page/Parent 2 0 R/Contents {stream} 0 R>> endobj\n\
             {stream} 0 obj <</Length {}{filter}>> stream\n",
            content.len()
        );
        file.extend([head.as_bytes(), content, b"\nendstream endobj\n"].concat());
    }
    file.extend(b"trailer <</Root 1 0 R>>\n%%EOF\n");
    file
}

fn page(content: &str) -> Vec<u8> {
    file(&[content.as_bytes()], "")
}

fn text(x: usize, y: usize, text: &str) -> String {
    format!("BT /F 10 Tf {x} {y} Td ({text}) Tj ET\n")
}

/// Rows 14 points apart, whose cells are 60 points apart and are given with `;` between them.
fn rows(top: usize, rows: &[&str]) -> String {
    let row = |(row, cells): (usize, &&str)| -> String {
        cells
            .split(';')
            .zip(0..)
            .map(|(cell, at)| text(100 + 60 * at, top - 14 * row, cell))
            .collect()
    };
    rows.iter().enumerate().map(row).collect()
}

fn packed(bytes: &[u8]) -> Vec<u8> {
    let mut packer = ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn signs_are_told_by_a_glyphs_name_and_by_the_symbol_font() {
    let content =
        "BT /F 10 Tf 100 500 Td (A ) Tj /S 10 Tf (\\256 e) Tj /F 10 Tf ( | B \\001) Tj ET";
    check("hw.pdf", page(content), "Lines hw\nA → ε | B ε");
}

#[test]
fn a_nonterminal_keeps_its_brackets_and_a_relation_its_blanks() {
    check("hw.pdf", page(&text(100, 500, "$ < id > < stmt >")), "Lines hw\n$ < id > <stmt>");
}

#[test]
fn scripts_join_their_base_in_whatever_order_they_are_drawn() {
    let scripts = "BT /F 7 Tf 103 498 Td (12) Tj 52 6 Td (n) Tj ET\n";
    let content = [scripts, &text(100, 500, "I"), &text(114, 500, "= {a, b} a")].concat();
    check("hw.pdf", page(&content), "Lines hw\nI12 = {a, b} a^n");
}

#[test]
fn a_table_runs_on_over_a_page_break_without_its_furniture() {
    let furniture =
        |number| text(400, 770, "Homework 3") + &text(300, 40, &format!("Page {number}"));
    let first = rows(114, &[";a;b;S", "0;s2;;1"]) + &text(300, 40, "Page 1");
    let second = rows(700, &["1;;acc;", "2;r1;r1;"]) + &furniture(2);
    let third = rows(700, &[";a;b;S", "3;;;4"]) + &furniture(3);
    let decoded = decode("hw.pdf", &file(&[&first, &second, &third].map(String::as_bytes), ""));
    assert_eq!(super::outline(&decoded), "Grid hw\n¦a¦b¦S\n0¦s2¦¦1\n1¦¦acc\n2¦r1¦r1\n3¦¦¦4");
    let table = &decoded.blocks[0];
    assert_eq!(table.fidelity, Fidelity::Inferred);
    assert_eq!(table.rows[3][1].location.place(), Place::Page(2));
}

#[test]
fn productions_beside_an_unruled_table_are_not_its_cells() {
    let content = rows(500, &["State;a;b;S;S -> a S", "0;s2;s3;1;S -> b", "1;;acc;"]);
    check(
        "hw.pdf",
        page(&content),
        "Lines hw\nS -> a S\nS -> b\nGrid hw\nState¦a¦b¦S\n0¦s2¦s3¦1\n1¦¦acc",
    );
}

#[test]
fn equations_that_line_up_are_no_table() {
    check(
        "hw.pdf",
        page(&rows(500, &["E;->;T X", "X;->;+ E", "T;->;id"])),
        "Lines hw\nE -> T X\nX -> + E\nT -> id",
    );
}

#[test]
fn item_sets_side_by_side_are_read_one_after_the_other() {
    let content = rows(500, &["I0:;;I1:", "S -> . a;;S -> a .", "S -> . b;;"]);
    check("hw.pdf", page(&content), "Lines hw\nI0:\nS -> . a\nS -> . b\nI1:\nS -> a .");
}

#[test]
fn what_is_not_text_is_a_figure_on_its_page() {
    let unread = [
        "200 0 0 100 100 300 cm BI /W 1 /H 1 /BPC 8 /CS /G ID a EI".to_owned(),
        "100 300 m 150 400 200 400 250 300 c S ".to_owned() + &text(170, 340, "q0"),
        "100 300 m 103 307 l 106 300 l 104 300 l 103 303 l 102 300 l f".to_owned(),
        text(100, 300, "\\002\\002"),
        "BT /F 10 Tf 0 1 -1 0 100 300 Tm (sideways) Tj ET".to_owned(),
        "(left open".to_owned(),
    ];
    for content in unread {
        let pages = [text(100, 500, "a, b"), content.clone()];
        let decoded = decode("hw.pdf", &file(&[pages[0].as_bytes(), pages[1].as_bytes()], ""));
        let found: Vec<_> =
            decoded.blocks.iter().map(|it| (it.body, it.location.place())).collect();
        assert_eq!(
            found,
            [(Body::Lines, Place::Page(1)), (Body::Figure, Place::Page(2))],
            "{content}"
        );
    }
}

#[test]
fn the_unseen_text_over_handwriting_is_not_read() {
    let content =
        "100 300 m 150 400 200 400 250 300 c S 3 Tr ".to_owned() + &text(100, 500, "E SETT");
    let cause = refusal("hw.pdf", file(&[content.as_bytes(), b""], ""));
    assert!(cause.contains("no text that can be read on pages 1 to 2"), "{cause}");
}

#[test]
fn encrypted_damaged_and_swelling_files_are_refused() {
    let sound = page(&text(100, 500, "a"));
    let encrypted = [&sound[..], b"trailer <</Root 1 0 R/Encrypt 9 0 R>>"].concat();
    let swelling = packed(&vec![0; 33 << 20]);
    let head = b"9 0 obj <</Type/ObjStm/N 1/First 4/Filter/FlateDecode>> stream\n";
    let swelling_objects = [&sound[..], head, &swelling, b"\nendstream endobj"].concat();
    for (bytes, cause) in [
        (encrypted, "encrypted"),
        (sound[..40].to_vec(), "damaged"),
        (file(&[&packed(b"BT ET BT ET")[..6]], ""), "damaged"),
        (file(&[&swelling], ""), "32 MB of content"),
        (swelling_objects, "32 MB of content"),
        (file(&[b"/X Do"], "/X Do /X Do"), "16 drawings inside each other"),
        (file(&[&b""[..]; 201], ""), "200 pages"),
        (page(&format!("3 Tr {}", text(0, 0, &"a".repeat(500_001)))), "500000 characters"),
    ] {
        let refusal = refusal("hw.pdf", bytes);
        assert!(refusal.contains(cause), "{cause}: {refusal}");
    }
}

#[test]
fn a_damaged_file_is_read_or_refused() {
    let drawn = rows(500, &[";a;b", "0;s1;r2", "1;;acc"])
        + "90 460 180 52 re 150 460 m 150 512 l 90 496 m 270 496 l S 1 0 0 1 0 -90 cm /X Do";
    let made = file(&[drawn.as_bytes()], "100 300 m 150 400 200 400 250 300 c S");
    let typeset = include_bytes!("../../../../tests/cases/samples/pdf/typst.pdf");
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut below = |bound: usize| random.next_u32() as usize % bound;
    let (mut read, mut refused) = (0, 0);
    for round in 0..400 {
        let mut bytes = if round % 10 == 0 { typeset.to_vec() } else { made.clone() };
        for _ in 0..=below(6) {
            let at = below(bytes.len());
            let insert: [&[u8]; 6] = [b"-", b"0", b"99999999999999999999", b" ", b"(", b"<<"];
            match below(8) {
                0 => bytes.truncate(at + 1),
                1..=3 => bytes[at] = below(256) as u8,
                _ => drop(bytes.splice(at..at, insert[below(insert.len())].iter().copied())),
            }
        }
        let decoded = decode("hw.pdf", &bytes);
        assert_ne!(decoded.blocks.is_empty(), decoded.troubles.is_empty(), "round {round}");
        assert!(decoded.blocks.iter().all(|block| block.location.place().page().is_some()));
        *if decoded.blocks.is_empty() { &mut refused } else { &mut read } += 1;
    }
    assert!(read > 40 && refused > 40, "{read} were read and {refused} refused");
}
