//! The names in a zip made on Windows are in that system's code page, which the zip does not name.
//! One name is too short to tell it by, so it is decided once, from all of them.

use std::collections::BTreeSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, IBM866, SHIFT_JIS, WINDOWS_1252};
use oem_cp::code_table::{
    DECODING_TABLE_CP437, DECODING_TABLE_CP737, DECODING_TABLE_CP850, DECODING_TABLE_CP852,
    DECODING_TABLE_CP862,
};

/// Distinct names that the code page is told by.
const MAX_SAMPLES: usize = 500;
/// Latin words have accents on some letters. So many in a row are another script, misread.
const MOST_ACCENTS_IN_A_ROW: usize = 3;

#[derive(Clone, Copy)]
enum CodePage {
    Dos(&'static [char; 128]),
    Other(&'static Encoding),
}

/// The paths of one zip, or the names in one folder, as text.
pub fn decode_names(paths: &[&[u8]]) -> Vec<String> {
    let parts = paths.iter().flat_map(|path| path.split(|&byte| byte == b'/'));
    let legacy: BTreeSet<_> = parts.filter(|part| str::from_utf8(part).is_err()).collect();
    let samples: Vec<_> = legacy.into_iter().take(MAX_SAMPLES).collect();
    if samples.is_empty() {
        return paths.iter().map(|path| String::from_utf8_lossy(path).into_owned()).collect();
    }
    let page = CodePage::likeliest(&samples);
    let decode = |path: &&[u8]| {
        let parts: Vec<_> = path.split(|&byte| byte == b'/').map(|part| page.name(part)).collect();
        parts.join("/")
    };
    paths.iter().map(decode).collect()
}

impl CodePage {
    /// Of equally good readings the first wins. The detector knows languages, but of the DOS code
    /// pages, which Windows writes zips in, only the Russian one.
    fn likeliest(names: &[&[u8]]) -> Self {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&names.join(&b' '), true);
        let guess = detector.guess(None, Utf8Detection::Deny);
        let first = (!guess.is_single_byte()).then_some(Self::Other(guess));
        let latin = [&DECODING_TABLE_CP850, &DECODING_TABLE_CP852, &DECODING_TABLE_CP437];
        let others = [IBM866, GBK, SHIFT_JIS, EUC_KR, BIG5, guess, WINDOWS_1252];
        let candidates = (first.into_iter().chain(latin.map(Self::Dos)))
            .chain(others.map(Self::Other))
            .chain([&DECODING_TABLE_CP737, &DECODING_TABLE_CP862].map(Self::Dos));
        let cost =
            |page: &Self| names.iter().map(|name| oddities(&page.decode(name))).sum::<usize>();
        candidates.min_by_key(cost).unwrap_or(Self::Other(guess))
    }

    /// A name that is valid UTF-8 is that, unless it is so by accident.
    fn name(self, bytes: &[u8]) -> String {
        let legacy = self.decode(bytes);
        match str::from_utf8(bytes) {
            Ok(text) if oddities(text) <= oddities(&legacy) => text.to_owned(),
            _ => legacy,
        }
    }

    fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::Dos(table) => oem_cp::decode_string_complete_table(bytes, table),
            Self::Other(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Script {
    Latin,
    Greek,
    Cyrillic,
    Hebrew,
    EastAsian,
    /// Digits, blanks and punctuation.
    Neutral,
    /// What names do not hold: lines of boxes, signs, and bytes without a character.
    Odd,
}

fn script(character: char) -> Script {
    match character {
        '×' | '÷' => Script::Odd,
        'a'..='z' | 'A'..='Z' | 'À'..='ſ' => Script::Latin,
        'Ά'..='ώ' => Script::Greek,
        'Ё'..='ґ' => Script::Cyrillic,
        'א'..='ת' => Script::Hebrew,
        '\u{3041}'..='\u{30ff}' | '\u{4e00}'..='\u{9fff}' | '\u{ac00}'..='\u{d7a3}' => {
            Script::EastAsian
        }
        ' '..='~' | '\u{3000}'..='\u{3011}' | '\u{ff01}'..='\u{ff5e}' => Script::Neutral,
        _ => Script::Odd,
    }
}

/// How often a text does what names do not: a sign for a letter, a capital inside a word, a run of
/// accents, or a change of script within a word.
fn oddities(text: &str) -> usize {
    let characters: Vec<char> = text.chars().collect();
    let at = |index: usize| characters.get(index).map_or(Script::Neutral, |&it| script(it));
    let (mut count, mut accents) = (0, 0);
    for (index, &character) in characters.iter().enumerate() {
        let (own, neighbours) = (at(index), [at(index.wrapping_sub(1)), at(index + 1)]);
        accents = if own == Script::Latin && !character.is_ascii() { accents + 1 } else { 0 };
        let is_mixed = match own {
            Script::Neutral => false,
            Script::Odd => true,
            // `hw3作业` is usual, and one such character amid Latin letters is not.
            Script::EastAsian => neighbours.contains(&Script::Latin) && !neighbours.contains(&own),
            _ => {
                neighbours.iter().any(|it| ![own, Script::Neutral, Script::EastAsian].contains(it))
            }
        };
        let is_inner_capital =
            character.is_uppercase() && index > 0 && characters[index - 1].is_lowercase();
        let is_odd = is_mixed || is_inner_capital || accents > MOST_ACCENTS_IN_A_ROW;
        count += usize::from(is_odd && !character.is_ascii());
    }
    count
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(encoding: &'static Encoding, students: &str, file: &str) {
        let paths =
            students.split(' ').flat_map(|it| [format!("{it}/a.txt"), format!("{it}/{file}")]);
        let paths: Vec<_> = paths.collect();
        let bytes: Vec<_> = paths.iter().map(|path| encoding.encode(path).0).collect();
        assert_eq!(decode_names(&bytes.iter().map(|it| &**it).collect::<Vec<_>>()), paths);
    }

    #[test]
    fn an_archive_has_one_code_page() {
        // The last name is valid UTF-8 by accident.
        check(GBK, "张三 李四 王五 赵六 孙七 周八 郑伟", "第二题.txt");
        check(SHIFT_JIS, "学生一 学生二 テスト", "課題の表.txt");
        check(EUC_KR, "학생일 학생이 홍길동", "과제.txt");
        check(BIG5, "張三 李四 學生", "第二題作業.txt");
        check(IBM866, "Студент Пример Тест", "задание.txt");
        check(WINDOWS_1252, "Élève Schüler", "résumé.txt");
    }

    /// The bytes are from Python's codecs `cp850` and `cp852`.
    #[test]
    fn dos_code_pages_are_read_beside_unicode() {
        let western: [&[u8]; 4] =
            [b"\x90l\x8ave", b"Sch\x81ler/\x9abung", b"Li\x87\xc6o", "Тест".as_bytes()];
        assert_eq!(decode_names(&western), ["Élève", "Schüler/Übung", "Lição", "Тест"]);
        assert_eq!(decode_names(&[b"\xa6\xa0k/\xfde\xe7en\xa1"]), ["Žák/řešení"]);
    }
}
