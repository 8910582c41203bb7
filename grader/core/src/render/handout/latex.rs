//! A document as LaTeX. It is all ASCII and uses only packages that every installation has.

use super::glyphs::escaped;
use super::{Block, Handout};
use crate::form::Grid;
use crate::render::text::spans;

/// `\glyph` stands for a character that pdflatex has no font for. XeLaTeX and LuaLaTeX set it.
const PREAMBLE: &str = r##"\documentclass[11pt]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amssymb,array,longtable}
\ifdefined\Umathcode
  \usepackage{fontspec}
  \newcommand\glyph[1]{\symbol{"#1}}
\else
  \newcommand\glyph[1]{{\scriptsize[U+#1]}}
\fi
\newcommand\ascii[1]{{\ttfamily\upshape\mdseries\symbol{#1}}}
\setlength\parindent{0pt}
\setlength\parskip{6pt}
\setlength\LTleft{0pt}
\setlength\tabcolsep{4pt}
\renewcommand\arraystretch{1.25}
\renewcommand\labelitemi{$\bullet$}
\raggedright
\frenchspacing
"##;

/// Characters of the tables' font that fit across the page, and that a cell's rules take.
const PAGE_WIDTH: usize = 92;
const CELL_MARGIN: usize = 2;
/// A cell wraps rather than grow wider than this.
const WIDEST_COLUMN: usize = 44;
/// Room to write in a column that is still empty.
const BLANK_COLUMN: usize = 40;

pub fn render(document: &Handout) -> String {
    let mut out = format!("{PREAMBLE}\n\\begin{{document}}\n\n");
    out += &format!("{{\\LARGE\\bfseries {}\\par}}\n\n", escaped(&document.title));
    for block in &document.blocks {
        out += &match block {
            Block::Heading(text) => format!("\\subsection*{{{}}}", escaped(text)),
            Block::Subheading(text) => format!("\\subsubsection*{{{}}}", escaped(text)),
            Block::Paragraph(text) => lines(text, prose),
            Block::Grammar(productions) => {
                let item = |(number, text): &(usize, String)| {
                    format!("[{number}.] \\texttt{{{}}}", escaped(text))
                };
                list(productions.iter().map(item))
            }
            Block::Code(code) => {
                format!("{{\\ttfamily {}\\par}}", lines(&code.join("\n"), escaped))
            }
            Block::Table(grid) => tables(grid),
            Block::List(items) => list(items.iter().map(|item| format!(" {}", lines(item, prose)))),
            Block::Picture(_) => continue,
        };
        out += "\n\n";
    }
    out + "\\end{document}\n"
}

fn prose(text: &str) -> String {
    let part = |(is_code, part)| match is_code {
        true => format!("\\texttt{{{}}}", escaped(part)),
        false => escaped(part),
    };
    spans(text).map(part).collect()
}

fn lines(text: &str, line: fn(&str) -> String) -> String {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.map(line).collect::<Vec<_>>().join("\\newline\n")
}

fn list(items: impl Iterator<Item = String>) -> String {
    let items: String = items.map(|item| format!("\\item{item}\n")).collect();
    format!(
        "\\begin{{itemize}}\\setlength\\itemsep{{0pt}}\\setlength\\parskip{{1pt}}\n{items}\\end{{itemize}}"
    )
}

/// A table too wide for the page is cut into several, which each repeat the first column.
fn tables(grid: &Grid) -> String {
    let texts = grid.texts();
    let widths = widths(&texts);
    let mut parts = vec![vec![0]];
    let mut used = 0;
    for column in 1..widths.len() {
        used += widths[column] + CELL_MARGIN;
        if widths[0] + CELL_MARGIN + used > PAGE_WIDTH && column > 1 {
            parts.push(vec![0]);
            used = widths[column] + CELL_MARGIN;
        }
        parts.last_mut().into_iter().for_each(|part| part.push(column));
    }
    parts.iter().map(|columns| table(&texts, columns, &widths)).collect::<Vec<_>>().join("\n")
}

/// In characters. The few columns of a trace are narrowed to stay side by side.
fn widths(texts: &[Vec<String>]) -> Vec<usize> {
    let count = texts[0].len();
    let width = |column: usize| {
        let cells = texts.iter().filter_map(|row| row.get(column));
        let widest = cells.flat_map(|cell| cell.lines()).map(|line| line.chars().count()).max();
        let is_blank = texts[1..].iter().all(|row| row.get(column).is_none_or(String::is_empty));
        let room = (PAGE_WIDTH * 4 / 5 / count).saturating_sub(CELL_MARGIN).min(BLANK_COLUMN);
        let widest = widest.unwrap_or(0).max(if is_blank { room } else { 0 });
        (widest + 1).clamp(3, if count == 2 { 2 * WIDEST_COLUMN } else { WIDEST_COLUMN })
    };
    let mut widths: Vec<_> = (0..count).map(width).collect();
    while count <= 5 && widths.iter().sum::<usize>() + count * CELL_MARGIN > PAGE_WIDTH {
        widths.iter_mut().max().into_iter().for_each(|widest| *widest -= 1);
    }
    widths
}

fn table(texts: &[Vec<String>], columns: &[usize], widths: &[usize]) -> String {
    // A character of the typewriter font is half an em wide.
    let column = |&column: &usize| {
        format!(">{{\\raggedright\\arraybackslash}}p{{{}em}}|", widths[column] as f64 / 2.0)
    };
    let mut out = "{\\small\\ttfamily\n\\begin{longtable}{|".to_owned();
    out += &columns.iter().map(column).collect::<String>();
    out += "}\n\\hline\n";
    for (index, row) in texts.iter().enumerate() {
        let cell =
            |&column: &usize| row.get(column).map(|text| lines(text, escaped)).unwrap_or_default();
        out += &columns.iter().map(cell).collect::<Vec<_>>().join(" & ");
        out += if index == 0 && texts.len() > 1 {
            " \\\\ \\hline\\hline\\endhead\n"
        } else {
            " \\\\ \\hline\n"
        };
    }
    out + "\\end{longtable}}"
}
