//! LaTeX's commands for signs, for reading and for writing.

use std::collections::BTreeMap;
use std::sync::LazyLock;

/// LaTeX commands, each with its meaning. Those that set a font mean their argument.
#[rustfmt::skip]
const COMMANDS: &[(&str, &str)] = &[
    ("to rightarrow textrightarrow longrightarrow mapsto", "→"), ("Rightarrow Longrightarrow implies", "⇒"),
    ("epsilon varepsilon textepsilon eps", "ε"), ("lambda Lambda", "λ"), ("cdot bullet centerdot textbullet", "·"),
    ("lessdot", "⋖"), ("gtrdot", "⋗"), ("doteq", "≐"), ("lt langle textless", "<"),
    ("gt rangle textgreater", ">"), ("prime", "'"), ("emptyset varnothing empty", "∅"),
    ("dashv", "⊣"), ("vdash", "⊢"), ("mid vert lvert rvert textbar", "|"), ("ast star", "*"), ("times", "×"),
    ("checkmark", "✓"), ("cup", "∪"), ("lbrace", "{"), ("rbrace", "}"), ("quad qquad", " "),
    ("lparen", "("), ("rparen", ")"), ("lbrack", "["), ("rbrack", "]"), ("textdollar", "$"),
    ("left right text textbf textit texttt textrm textsf textsc emph mathrm mathbf mathit \
      mathtt mathsf operatorname boldsymbol bold underline bf it rm tt", ""),
];

/// Each character, then its command in math mode.
pub const MATH: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta
    ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon
    φ\varphi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi
    Ω\Omega →\rightarrow ←\leftarrow ↑\uparrow ↓\downarrow ↔\leftrightarrow ⇒\Rightarrow
    ⇐\Leftarrow ⇔\Leftrightarrow ↦\mapsto ⋖\lessdot ⋗\gtrdot ≐\doteq ⊢\vdash ⊣\dashv ⊥\bot ⊤\top
    ·\cdot ⋅\cdot •\bullet ∙\bullet ∘\circ ×\times ÷\div ±\pm −- ∗\ast ≤\leq ≥\geq ≠\neq ≡\equiv
    ≈\approx ∈\in ∉\notin ∪\cup ∩\cap ⊂\subset ⊆\subseteq ⊃\supset ⊇\supseteq ∖\setminus
    ∅\emptyset ∧\wedge ∨\vee ¬\neg ∀\forall ∃\exists ⊕\oplus ⊗\otimes ∞\infty ⟨\langle ⟩\rangle
    …\ldots ′{}' ⁺{}^+ °{}^\circ ✓\checkmark □\square §\S «\ll »\gg";

/// Each character, then its command in text.
pub const TEXT: &str = r"ß\ss æ\ae Æ\AE œ\oe Œ\OE ø\o Ø\O ı\i ł\textrm{\l} Ł\textrm{\L} –\textrm{--}
    —\textrm{---} ‘` ’' “\textrm{``} ”\textrm{''} ¿?` ¡!` ␣\ascii{32}";

/// Each combining accent, then its command.
pub const ACCENTS: &str = "\u{300}\\` \u{301}\\' \u{302}\\^ \u{303}\\~ \u{304}\\= \u{306}\\u \u{307}\\. \
    \u{308}\\\" \u{30a}\\r \u{30b}\\H \u{30c}\\v \u{327}\\c";

/// Further names of signs, which are only read.
const ALIASES: &str = r"|\alt \\textbackslash \\backslash _\textunderscore ~\textasciitilde ~\sim
    ^\textasciicircum *\textasteriskcentered '\textquotesingle {\textbraceleft }\textbraceright
    ·\textperiodcentered ·\cdotp …\dots …\cdots …\vdots ≤\le ≥\ge ≠\ne ∧\land ∨\lor ¬\lnot ←\gets
    ⇔\iff ∪\bigcup ∩\bigcap :\colon φ\phi ⊥\perp $\dollar $\mathdollar";

/// What a command means even in a text that may not be LaTeX, where `\S` could be part of a regex.
pub fn meaning(name: &str) -> Option<&'static str> {
    let is_named = |names: &str| names.split_whitespace().any(|own| own == name);
    COMMANDS.iter().find(|command| is_named(command.0)).map(|command| command.1)
}

/// What a command shows in a LaTeX document.
pub fn sign(name: &str) -> Option<&'static str> {
    static SIGNS: LazyLock<BTreeMap<&str, &str>> = LazyLock::new(|| {
        let each =
            |&(names, sign): &(&'static str, _)| names.split_whitespace().map(move |it| (it, sign));
        let others = [MATH, TEXT, ALIASES].into_iter().flat_map(entries);
        others.chain([("l", "ł"), ("L", "Ł")]).chain(COMMANDS.iter().flat_map(each)).collect()
    });
    SIGNS.get(name).copied()
}

/// The combining accent that a command puts on its argument.
pub fn accent(name: &str) -> Option<char> {
    entries(ACCENTS).find(|entry| entry.0 == name)?.1.chars().next()
}

/// The name of each command in a table, with its character.
fn entries(table: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    table.split_ascii_whitespace().filter_map(|entry| {
        let (sign, command) = entry.split_at(entry.chars().next()?.len_utf8());
        Some((command.strip_prefix('\\')?, sign))
    })
}
