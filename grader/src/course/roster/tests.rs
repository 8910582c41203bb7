use std::path::Path;

use super::{Kind, Roster};
use crate::intake::{Origin, Platform};

fn roster(text: &str) -> Roster {
    Roster::parse(text.as_bytes(), Path::new("roster.csv")).unwrap()
}

#[track_caller]
fn check(bytes: impl AsRef<[u8]>, expected: &[(&str, &str)]) {
    let roster = Roster::parse(bytes.as_ref(), Path::new("roster.csv")).unwrap();
    let people = roster.people.iter().map(|one| (&*one.id, one.name.as_deref().unwrap_or("")));
    assert_eq!(people.collect::<Vec<_>>(), expected);
}

fn owner(roster: &Roster, platform: Platform, name: &str, id: &str) -> Option<String> {
    let origin = Origin::new(platform, id, Some(name), "");
    roster.owner(&format!("{name}_{id}"), Some(&origin)).map(|person| person.id.clone())
}

#[test]
fn plain_lists() {
    check("# Autumn's \"class\ns001\n\ns002", &[("s001", ""), ("s002", "")]);
    check("s001, Test One\rs002\r", &[("s001", "Test One"), ("s002", "")]);
    check("sep=;\nName;ID\nOne, Test;s001\n", &[("s001", "One, Test")]);
    check("student,name\ns001,Test One\n", &[("s001", "Test One")]);
    check("student,id\nTest One,s001\n", &[("s001", "Test One")]);
    check("name\nTest One\n", &[("Test One", "Test One")]);
}

#[test]
fn the_export_of_each_platform() {
    let canvas = "\u{feff}Student,ID,SIS User ID,SIS Login ID,Section,HW1 (555)\n,,,,,Manual Posting\n    \
                  Points Possible,,,,,10.00\n\"One, Test\",101,s0001,one,A,8.50\n";
    check(canvas, &[("101", "One, Test")]);
    check("LastName;FirstName;ID;SIS Login ID;Section\nOne;Test;101;one;A", &[("101", "Test One")]);
    let blackboard = "\u{feff}\"Last Name\"\t\"First Name\"\t\"Username\"\t\"Student ID\"\r\n\
                      \"One\"\t\"Test\"\t\"one\"\t\"0001\"\r\n";
    let utf16: Vec<u8> = blackboard.encode_utf16().flat_map(u16::to_le_bytes).collect();
    check(utf16, &[("one", "Test One")]);
    let brightspace = "OrgDefinedId,Username,Last Name,First Name,End-of-Line Indicator\n\
                       #0001,#one,One,Test,#\n";
    check(brightspace, &[("one", "Test One")]);
    let moodle = "First name,Last name,ID number,Email address\nTest,One,,one@example.edu\n";
    check(moodle, &[("one@example.edu", "Test One")]);
    check("Name,SID,Email\nTest One,0001,one@example.edu\n", &[("0001", "Test One")]);
}

#[test]
fn a_translated_worksheet_is_read_by_the_order_of_its_columns() {
    let roster = roster(
        "ID,Vollständiger Name,Status,Bewertung,Bestwertung,Bewertung kann geändert werden,\
         Zuletzt geändert (Abgabe),Zuletzt geändert (Bewertung),Feedback als Kommentar\n\
         Teilnehmer/in301,Test One,Abgegeben,\"10,00\",\"10,00\",Ja,\"Montag, 2. März 2026, 21:26\",-,\n",
    );
    let Kind::Moodle(sheet) = roster.kind else { panic!("it should be a worksheet") };
    assert_eq!((sheet.grade, sheet.comment), (Some(3), Some(8)));
    let person = &roster.people[0];
    assert_eq!((&*person.id, person.name.as_deref()), ("301", Some("Test One")));
    assert_eq!(person.submitted.unwrap().to_string(), "2026-03-02 21:26:00");
}

#[test]
fn faults_have_a_line() {
    let refusal = |text: &str| Roster::parse(text.as_bytes(), Path::new("r")).err().unwrap();
    assert!(refusal("s1\n\ns2\ns1\n").to_string().starts_with("r:4: `s1` is on line 1 too"));
    assert!(refusal("s1\ns2,\"Two\n").to_string().starts_with("r:2: a quote opens here"));
    assert!(refusal("id,name\n").to_string().starts_with("r: it lists nobody"));
}

#[test]
fn namesakes_are_told_apart_by_id_or_not_at_all() {
    let canvas = roster("Student,ID,Section\n\"One, Test\",101,A\n\"One, Test\",102,A\n");
    assert_eq!(owner(&canvas, Platform::Canvas, "onetest", "102").unwrap(), "102");
    assert_eq!(owner(&canvas, Platform::Canvas, "onetest", "103"), None);
    let list = roster("s1,Test One\ns2,Test One\n101,Test van Two\n");
    assert_eq!(owner(&list, Platform::Canvas, "onetest", "101"), None);
    assert_eq!(owner(&list, Platform::Canvas, "vantwotest", "7").unwrap(), "101");
    assert_eq!(owner(&list, Platform::Brightspace, "s2 Test One", "7").unwrap(), "s2");
}

#[test]
fn a_moodle_group_is_not_the_participant_of_the_same_number() {
    let sheet = roster(
        "Identifier,Full name,Status,Group,Grade,Maximum Grade\n\
         Participant 17,Test One,,Team B,,10.00\nParticipant 18,Test Two,,Team A,,10.00\n",
    );
    assert_eq!(owner(&sheet, Platform::Moodle, "Team A", "17"), None);
    assert_eq!(owner(&sheet, Platform::Moodle, "Team B-Test One", "17").unwrap(), "17");
    assert_eq!(owner(&sheet, Platform::Moodle, "Participant", "18").unwrap(), "18");
    assert_eq!(sheet.members("team-a", None)[0].id, "18");
}

#[test]
fn a_student_is_not_the_group_of_the_same_number() {
    let list = roster("id,group\n1,2\n2,1\n3,7\n");
    assert!(list.members("1", None).is_empty());
    assert_eq!(list.members("7", None)[0].id, "3");
}

#[test]
fn a_list_of_names_alone_serves() {
    let list = roster("Test One\nTest Two\n");
    assert_eq!(owner(&list, Platform::Canvas, "twotest", "102").unwrap(), "Test Two");
}

#[test]
fn a_title_is_no_student() {
    let one = [("s001", "Test One")];
    check("Class list,,\n,,\nid,name,email\ns001,Test One,\n", &one);
    check("Compilers\nTerm;Autumn\n\nName;ID\nTest One;s001\n", &one);
    check("Name,Compilers 101\nid,name\ns001,Test One\n", &one);
    check("Class list, autumn\nid\tname\ns001\tTest One\ns002\t\n", &[one[0], ("s002", "")]);
    check("Class list\ns001,Test One\n", &one);
    check("Class list\nid\ns001\n", &[("s001", "")]);
    check("s001\nuser\n", &[("s001", ""), ("user", "")]);
}

#[test]
fn a_workbook_is_a_roster_too() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write(0, 0, "Class list").unwrap();
    sheet.write_row_matrix(2, 0, [["id", "name"], ["s001", "Test One"]]).unwrap();
    check(workbook.save_to_buffer().unwrap(), &[("s001", "Test One")]);
}

#[test]
fn the_test_student_of_canvas_is_nobody_in_either_export() {
    let rows = "ID,SIS Login ID,Section\nOne,Test,101,one,A\nStudent,Test,199,x,A\n";
    check(format!("LastName,FirstName,{rows}"), &[("101", "Test One")]);
    check("Student,ID,Section\nOne,101,A\n\"Student, Test\",199,A\n", &[("101", "One")]);
}

#[test]
fn cells_of_several_lines_stay_whole() {
    let text = "id,name,text\r\ns001,Test One,\" a;b\n# c\td; \"\r\ns002,Test Two,\r\n";
    check(text, &[("s001", "Test One"), ("s002", "Test Two")]);
    let edit = super::Edit { row: 2, column: 2, value: "x,y".into() };
    assert_eq!(roster(text).table.with(vec![edit]).unwrap(), text.replace("Two,", "Two,\"x,y\""));
}
