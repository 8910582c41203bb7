//! What LaTeX's commands do to the text, apart from those that stand for a sign.

use std::collections::BTreeMap;
use std::sync::LazyLock;

pub enum Effect {
    /// It shows nothing, and nor do the arguments of this signature. A group after them is set as
    /// any other.
    Skip(&'static str),
    /// The same, but it leaves a gap as wide as between columns.
    Space(&'static str),
    LineBreak,
    /// A picture, with the signature of its arguments.
    Figure(&'static str, &'static str),
}

use Effect::{Figure, LineBreak, Skip, Space};

#[rustfmt::skip]
const EFFECTS: &[(&str, Effect)] = &[
    ("tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge sc sf sl em cal \
      bfseries mdseries itshape upshape scshape slshape ttfamily rmfamily sffamily normalfont \
      tightlist selectfont centering raggedright raggedleft arraybackslash noindent indent relax protect \
      displaystyle textstyle scriptstyle limits nolimits nonumber notag hline hdashline endhead \
      endfirsthead endfoot endlastfoot maketitle tableofcontents appendix makeatletter makeatother \
      FloatBarrier frenchspacing xspace ignorespaces unskip leavevmode strut null qed qedhere \
      labelsep linewidth textwidth columnwidth baselineskip allowbreak nobreak sloppy today \
      boldmath big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr middle hrule hrulefill \
      dotfill vfill begingroup endgroup bgroup egroup ensuremath mbox hbox fbox boxed mathop mathrel \
      mathbin mathcal mathbb mathscr bm textnormal textup textsl uline overline underbrace overbrace \
      - / ! @", Skip("")),
    ("toprule midrule bottomrule makecell thead shortstack pagebreak nopagebreak", Skip("o")),
    ("makebox framebox", Skip("oo")),
    ("label ref eqref autoref cref Cref pageref cite vspace tag pagestyle thispagestyle \
      pagenumbering usepackage documentclass usetikzlibrary title author date thanks footnote \
      hypertarget hyperlink color textcolor colorbox cellcolor rowcolor arrayrulecolor href cline hhline cdashline \
      noalign phantom hphantom vphantom sout cancel st scalebox raisebox rotatebox lstset \
      hypersetup captionsetup geometry linespread fancyhead fancyfoot lhead chead rhead lfoot \
      cfoot rfoot setlist forestset bibliography bibliographystyle newtheorem", Skip("*om")),
    ("setlength addtolength resizebox fontsize rule fcolorbox numberwithin", Skip("*omm")),
    ("definecolor rowcolors addcontentsline", Skip("mmm")),
    ("multirow", Skip("omomo")),
    ("parbox", Skip("ooom")),
    ("cmidrule", Skip("opm")),
    ("quad qquad hfill hfil tab", Space("")),
    ("hspace", Space("*m")),
    ("newline linebreak tabularnewline cr nodepart [ ]", LineBreak),
    ("par newpage clearpage smallskip medskip bigskip columnbreak", LineBreak),
    ("includegraphics includepdf includesvg epsfig", Figure("a picture", "*om")),
    ("xymatrix", Figure("a drawing", "m")),
    ("input include subfile lstinputlisting verbatiminput", Figure("a reference to another file", "om")),
];

const SECTIONS: [&str; 4] = ["chapter", "section", "subsection", "subsubsection"];

pub fn effect(name: &str) -> Option<&'static Effect> {
    static BY_NAME: LazyLock<BTreeMap<&str, &Effect>> = LazyLock::new(|| {
        let each = |(names, effect): &'static (&str, Effect)| {
            names.split_whitespace().map(move |it| (it, effect))
        };
        EFFECTS.iter().flat_map(each).collect()
    });
    BY_NAME.get(name).copied()
}

/// From 1 for a chapter.
pub fn section_level(name: &str) -> Option<usize> {
    SECTIONS.iter().position(|&section| section == name).map(|at| at + 1)
}

/// The counters of the sections at this level and above it, outermost first.
pub fn sections_down_to(level: usize) -> &'static [&'static str] {
    &SECTIONS[..level]
}

pub fn sections_below(level: usize) -> &'static [&'static str] {
    &SECTIONS[level..]
}

/// `\thesection` and `\labelenumi`, which say how a counter is shown.
pub fn is_counter_format(name: &str) -> bool {
    name.strip_prefix("the").is_some_and(|it| section_level(it).is_some() || it.starts_with("enum"))
        || name.starts_with("labelenum")
}
