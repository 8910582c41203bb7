use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253};

use super::{only, refusal, rows};
use crate::document::{decode, decode_text};

const TEXT: &str = "N,a,$\nA,A → a A,A → ε\n";

#[test]
fn unicode_with_or_without_a_mark_and_with_any_line_end() {
    for mark in ["", "\u{feff}"] {
        for end in ["\n", "\r\n", "\r", "\r\r\n"] {
            let text = format!("{mark}{}", TEXT.replace('\n', end));
            let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [little, big, text.into_bytes()] {
                let decoded = decode_text(&bytes);
                assert_eq!((decoded.text.as_str(), decoded.note), (TEXT, None));
            }
        }
    }
    let wide = "\u{feff}".chars().chain(TEXT.chars()).flat_map(|c| u32::from(c).to_le_bytes());
    assert_eq!(decode_text(&wide.collect::<Vec<_>>()).text, TEXT);
}

#[test]
fn a_code_page_is_guessed_with_a_note() {
    for (encoding, text) in [
        (GBK, TEXT),
        (GBK, "非终结符,First集\nE,( id\nT,空\n"),
        (GBK, "N,first\nA,a ε\n"),
        (GBK, "符号,开始集合\nA,a ε\n"),
        (EUC_KR, "기호,집합\nA,a ε\n"),
        (SHIFT_JIS, TEXT),
        (EUC_KR, TEXT),
        (BIG5, TEXT),
        (WINDOWS_1253, "N,first\nA,a ε\n"),
        (WINDOWS_1252, "N,first\nE’,+\n"),
        (WINDOWS_1252, "state,item\n0,S -> · a\n"),
        (WINDOWS_1252, "Pila,Entrada,Acción\n0,id $,reducción\n"),
        (WINDOWS_1251, "Стек,Вход,Действие\n0,id $,свёртка\n"),
    ] {
        let block = only("t.csv", encoding.encode(text).0);
        assert_eq!(rows(&block), text.trim().replace(',', "¦"), "{}", encoding.name());
        assert!(block.notes[0].contains("not in UTF-8"));
    }
}

#[test]
fn one_foreign_byte_does_not_garble_utf8() {
    let decoded = decode_text(&[TEXT.as_bytes(), b"caf\xe9"].concat());
    assert_eq!(decoded.text, format!("{TEXT}caf\u{fffd}"));
    assert!(decoded.note.is_some());
}

#[test]
fn a_terminal_s_colours_are_dropped() {
    assert_eq!(rows(&only("t.csv", "state,$\n1,\u{1b}[1;32macc\u{1b}[0m\n")), "state¦$\n1¦acc");
}

#[test]
fn work_for_a_person_is_named_by_its_content_or_its_name() {
    assert!(refusal("table.csv", "%PDF-1.7\n").contains("a PDF"));
    assert!(refusal("IMG_1.HEIC", "").contains("a picture"));
    assert!(refusal("scan", b"\xff\xd8\xff\xe0").contains("a picture"));
    let document = super::zipped(&[("ppt/presentation.xml", "")]);
    assert!(refusal("table.xlsx", document).contains("a presentation"));
}

#[test]
fn programs_and_empty_files_are_only_noted() {
    for (name, text) in [("parser.py", "print(1)"), ("first.csv", ""), ("first.txt", " \n\n")] {
        let decoded = decode(name, text.as_bytes());
        assert_eq!((decoded.blocks.len(), decoded.troubles.len()), (0, 0));
        assert!(decoded.notes[0].starts_with(&format!("Ignored {name}")));
    }
}
