use super::{check, only, refusal};
use crate::document::{Place, decode};

#[track_caller]
fn sets(source: &str, lines: &str) {
    check("a.tex", source, &format!("Lines a\n{lines}"));
}

#[test]
fn signs_and_wrappers_become_plain_text() {
    sets(
        r"$\textsc{first}(\langle A \rangle) = \big\{\, \varepsilon, \textbar, \$ \,\big\}$",
        "first(<A>) = { ε, |, $ }",
    );
    sets(r"$I_10 \xrightarrow{a} I_{2}$ % I_3", "I_10 -a-> I_2");
    sets(r"$E^\prime \Rightarrow_{lm}^* (a)^{\ast} \sout{b}$", "E' ⇒* (a)*");
    sets(r"\verb|a%{| caf\'e \textcolor{red}{x}", "a%{ café x");
    sets(r"$\First{A} = \{\id\}$", "First(A) = {id}");
    sets("a \\\\[2pt] b \\\\\n[A \\to .]", "a\nb\n[A → .]");
}

#[test]
fn macros_environments_and_switches_are_expanded() {
    let source = r"\newcommand{\set}[2][F]{#1 = \{#2\}} \def\pair#1,#2;{#2#1} \let\oldto\to
        \renewcommand\to{\oldto\oldto} \newenvironment{said}[1]{#1(}{)} \newif\ifdraft
        \begin{document} \set{a} \set[G]{b} \pair c,d; \to \begin{said}{e}f\end{said}
        \ifdraft g \else h \fi \drafttrue \ifdraft i \else j \fi \end{document} k";
    sets(source, "F = {a} G = {b} dc →→ e(f) h i");
}

#[test]
fn counters_become_labels() {
    let source = r"\setcounter{section}{2} \section{Sets} \subsection{More}
        \begin{enumerate}[label=(\arabic*), start=4] \item x \begin{enumerate} \item y
        \item \begin{enumerate}[I)] \item z \item z \end{enumerate} \end{enumerate} \end{enumerate}";
    check("a.tex", source, "Lines a > 3 Sets > 3.1 More\n(4) x\n(a) y\n(b)\nI) z\nII) z");
}

#[test]
fn columns_are_a_table_unless_they_only_line_signs_up() {
    let table = "\\begin{tabular}{c|cc} \\hline\n & \\multicolumn{2}{c}{$a$} & b \\\\ \\cline{2-3}\n\
                 \\multirow{2}{*}{S} & ~ & \\makecell{x \\\\ y} & \\& \\end{tabular}";
    check("a.tex", table, "Grid a\n¦a¦¦b\nS¦¦x↵y¦&");
    assert_eq!(only("a.tex", table).rows[1][2].location.place(), Place::Line(3));
    sets(r"\[\begin{array}{cll} S & \to & a \\ & \mid & b \end{array}\]", "S → a\n| b");
    sets(r"\begin{align*} F(S) &= \{a\} & G(S) &= \{b\} \end{align*}", "F(S) = {a}\nG(S) = {b}");
}

#[test]
fn trees_become_brackets() {
    sets(
        r"\begin{forest} for tree={l=1} [S, red [a] [B [$\epsilon$]] [{,}]] \end{forest}",
        "[S a [B ε] ,]",
    );
    sets(r"\Tree [.S a [.B $\epsilon$ ] ]", "[S a [B ε]]");
    sets(
        r"\begin{tikzpicture} \node {S} child {node {a}} child {node {B} child {node {b}}}; \end{tikzpicture}",
        "[S a [B b]]",
    );
}

#[test]
fn automata_in_tikz_become_moves() {
    let source = r"\begin{tikzpicture}[end/.style={circle, double}]
        \node (a) at (0,0) {$q_0$}; \node[end] at (2,0) (b) {$q_1$};
        \draw[->] (-1,0) -- (a); \draw (a.east) -- (b) node[midway] {x, y};
        \path (b) edge[loop] node {x} () edge node {z} (a); \end{tikzpicture}";
    sets(
        source,
        "start: q_0\nfinal: q_1\nδ(q_0, x) = q_1\nδ(q_0, y) = q_1\nδ(q_1, x) = q_1\nδ(q_1, z) = q_0",
    );
}

#[test]
fn what_cannot_be_decoded_is_a_figure() {
    for source in [
        r"\includegraphics[width=3cm]{tree.png}",
        r"\input{other}",
        r"\begin{tikzpicture} \draw (0,0) -- (1,1); \end{tikzpicture}",
        r"\begin{tikzpicture} \foreach \i in {1,2} \node (\i) {\i}; \end{tikzpicture}",
        "\\begin{lstlisting}[language=C]\nS = a;\n\\end{lstlisting}",
    ] {
        check("a.tex", source, "Figure a\n");
    }
}

#[test]
fn what_swells_or_nests_without_end_is_refused() {
    for (source, cause) in [
        (r"\def\a{\a\a xxxxxxxxxxxxxxxxxxxxxxxx} \a".to_owned(), "calls itself"),
        ("{".repeat(200), "levels of nesting"),
        (r"\renewcommand\thesection{\thesection} \section{a}".to_owned(), "levels of nesting"),
        (format!(r"\Tree {}", "[".repeat(200)), "levels of nesting"),
        (r"\begin{tabular}{c} \multicolumn{999999999}{c}{a} \end{tabular}".to_owned(), "cells"),
    ] {
        let refusal = refusal("a.tex", source);
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_source_that_is_cut_off_anywhere_is_still_read() {
    let source = r"\def\a#1{é#1} \section{x} \begin{enumerate}[(a)] \item \a{$b_{1}^2$} \verb|é|
        \begin{tabular}{c} \multicolumn{2}{c}{a} & \Tree [.S a ] \\[1pt] \begin{tikzpicture}
        \node (a) {a} child {node {b}}; \path (a) edge node {x} (a); \end{tikzpicture}";
    for (end, _) in source.char_indices() {
        assert!(decode("a.tex", &source.as_bytes()[..end]).troubles.is_empty(), "{end}");
    }
}
