use super::outline;
use crate::document::flow::{Flow, Row};
use crate::document::{Body, Budget, Decoded, Fidelity, Place};

fn decoded(flow: Flow) -> Decoded {
    let blocks = flow.blocks("hw.docx", "hw", &mut Budget::default()).unwrap();
    Decoded { blocks, ..Decoded::default() }
}

fn row(cells: &[&str], page: usize) -> Row {
    Row { cells: cells.iter().map(|&cell| cell.to_owned()).collect(), place: Place::Page(page) }
}

#[test]
fn tables_and_figures_stand_under_the_headings_of_the_running_text() {
    let mut flow = Flow::default();
    flow.heading(1, "2 Predictive\nparsing", Place::Page(1));
    flow.item(0, Some("(a)"), "FIRST(S) = {a}", Place::Page(1));
    flow.gap();
    flow.line("The table", Place::Page(1));
    let rows = vec![row(&["", "a", "|"], 1), row(&["S", "S -> a | b\n S -> c", ""], 2)];
    flow.table(rows, Fidelity::Inferred);
    flow.figure("It is a picture.", Place::Page(3));
    let decoded = decoded(flow);
    assert_eq!(
        outline(&decoded),
        "Lines hw > 2 Predictive parsing\n(a) FIRST(S) = {a}\n\
         Grid hw > 2 Predictive parsing > The table\n¦a¦|\nS¦S -> a | b↵S -> c\n\
         Figure hw > 2 Predictive parsing > The table\n"
    );
    let [_, table, figure] = &decoded.blocks[..] else { panic!() };
    let cell = &table.rows[1][1].location;
    assert_eq!((table.fidelity, cell.to_string()), (Fidelity::Inferred, "hw.docx, page 2".into()));
    assert_eq!(&cell.source.text[cell.span.clone()], "S -> a | b ↵ S -> c");
    assert_eq!(figure.location.place(), Place::Page(3));
    assert_eq!(figure.notes, ["It is a picture."]);
}

#[test]
fn markup_that_is_left_open_swallows_no_figure() {
    for opening in ["```", "<table>", "\\begin{array}{c}", "```toml"] {
        let mut flow = Flow::default();
        flow.line(opening, Place::Paragraph(1));
        flow.figure("It is a picture.", Place::Paragraph(2));
        flow.line("\\end{array}", Place::Paragraph(3));
        let blocks = decoded(flow).blocks;
        assert_eq!(blocks.iter().filter(|block| block.body == Body::Figure).count(), 1);
    }
}

#[test]
fn a_flow_past_the_limit_is_refused() {
    let mut flow = Flow::default();
    let line = "a".repeat(1 << 20);
    (0..9).for_each(|_| flow.line(&line, Place::File));
    flow.table(vec![row(&["a", "b"], 1)], Fidelity::Exact);
    let refusal = flow.blocks("hw.docx", "hw", &mut Budget::default()).unwrap_err();
    assert!(refusal.0.contains("more than 4 MB of text"), "{refusal:?}");
}
