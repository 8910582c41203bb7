//! The state of a content stream as it runs: where the pen is, and how text is set.

use hayro_syntax::object::Dict;
use rustc_hash::FxHashMap;

use super::geometry::{Area, Matrix};
use super::paths::Path;

/// Saved states that are kept. PDF allows 28.
pub const MAX_SAVED_STATES: usize = 1000;

#[derive(Clone, Copy)]
pub struct State {
    pub transform: Matrix,
    pub clip: Area,
    pub font: Option<usize>,
    pub size: f32,
    pub character_spacing: f32,
    pub word_spacing: f32,
    pub stretch: f32,
    pub leading: f32,
    pub rise: f32,
    /// The text that a program has recognised in handwriting lies unseen over it.
    pub mode: u8,
    pub opacity: f32,
}

/// One content stream as it runs.
pub struct Run<'a> {
    pub resources: Dict<'a>,
    pub depth: usize,
    pub state: State,
    saved: Vec<State>,
    pub text: Matrix,
    line: Matrix,
    pub path: Path,
    pub fonts: FxHashMap<Vec<u8>, Option<usize>>,
    /// Marked content that is open, with the text that stands in for it.
    pub spans: Vec<Option<Replacement>>,
}

pub struct Replacement {
    pub first_glyph: usize,
    pub text: String,
}

impl State {
    pub fn new(transform: Matrix, clip: Area) -> Self {
        Self {
            transform,
            clip,
            font: None,
            size: 0.0,
            character_spacing: 0.0,
            word_spacing: 0.0,
            stretch: 1.0,
            leading: 0.0,
            rise: 0.0,
            mode: 0,
            opacity: 1.0,
        }
    }
}

impl<'a> Run<'a> {
    pub fn new(resources: Dict<'a>, state: State, depth: usize) -> Self {
        Self {
            resources,
            depth,
            state,
            saved: Vec::new(),
            text: Matrix::IDENTITY,
            line: Matrix::IDENTITY,
            path: Path::default(),
            fonts: FxHashMap::default(),
            spans: Vec::new(),
        }
    }

    /// Follows an operator that only changes the state or the path.
    pub fn set(&mut self, operator: &[u8], numbers: &[f32]) {
        let (transform, state) = (self.state.transform, &mut self.state);
        match (operator, numbers) {
            (b"q", _) if self.saved.len() < MAX_SAVED_STATES => self.saved.push(*state),
            (b"Q", _) => *state = self.saved.pop().unwrap_or(*state),
            (b"cm", &[a, b, c, d, e, f]) => {
                state.transform = Matrix([a, b, c, d, e, f]).then(transform)
            }
            (b"m", &[x, y]) => self.path.move_to(transform.point(x, y)),
            (b"l", &[x, y]) => self.path.line_to(transform.point(x, y)),
            (b"c", &[a, b, c, d, x, y]) => {
                let middle = transform.point(a.midpoint(c), b.midpoint(d));
                self.path.curve_to(middle, transform.point(x, y));
            }
            (b"v" | b"y", &[a, b, x, y]) => {
                self.path.curve_to(transform.point(a, b), transform.point(x, y))
            }
            (b"h" | b"s" | b"b" | b"b*", _) => self.path.close(),
            (b"re", &[x, y, width, height]) => {
                self.path.move_to(transform.point(x, y));
                for (x, y) in [(x + width, y), (x + width, y + height), (x, y + height), (x, y)] {
                    self.path.line_to(transform.point(x, y));
                }
            }
            (b"W" | b"W*", _) => {
                state.clip = state.clip.intersection(self.path.area().unwrap_or(Area::EVERYWHERE));
            }
            (b"n", _) => self.path = Path::default(),
            (b"BT", _) => (self.text, self.line) = (Matrix::IDENTITY, Matrix::IDENTITY),
            (b"Tm", &[a, b, c, d, e, f]) => {
                self.line = Matrix([a, b, c, d, e, f]);
                self.text = self.line;
            }
            (b"Td", &[x, y]) => self.start_line(x, y),
            (b"TD", &[x, y]) => {
                state.leading = -y;
                self.start_line(x, y);
            }
            (b"T*" | b"'" | b"\"", _) => {
                if let &[word, character] = numbers {
                    (state.word_spacing, state.character_spacing) = (word, character);
                }
                self.start_line(0.0, -self.state.leading);
            }
            (b"Tc", &[spacing]) => state.character_spacing = spacing,
            (b"Tw", &[spacing]) => state.word_spacing = spacing,
            (b"Tz", &[percent]) => state.stretch = percent / 100.0,
            (b"TL", &[leading]) => state.leading = leading,
            (b"Ts", &[rise]) => state.rise = rise,
            (b"Tr", &[mode]) => state.mode = mode as u8,
            _ => {}
        }
    }

    fn start_line(&mut self, x: f32, y: f32) {
        self.line = Matrix::shift(x, y).then(self.line);
        self.text = self.line;
    }

    pub fn advance(&mut self, by: f32) {
        self.text = Matrix::shift(by * self.state.stretch, 0.0).then(self.text);
    }
}
