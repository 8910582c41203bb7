//! Runs a page's content, and keeps where each glyph and mark lands. Links, scripts, attachments
//! and the pixels of pictures are never looked at.

use hayro_syntax::Pdf;
use hayro_syntax::content::UntypedIter;
use hayro_syntax::object::{Array, Dict, Name, Object};
use hayro_syntax::page::Page;
use rustc_hash::FxHashMap;

use super::characters::{self, Repertoire, UNKNOWN};
use super::fonts::{Face, Font};
use super::geometry::{Area, Matrix};
use super::paths::{Mark, Paint};
use super::state::{MAX_SAVED_STATES, Replacement, Run, State};
use super::streams::unpack;
use crate::document::limits::{Budget, MAX_NESTING, Refusal};

/// Text that is smaller than this cannot be seen.
const SMALLEST_TEXT: f32 = 1.0;
/// Annotations that only point at what the page already says.
const SILENT_ANNOTATIONS: [&str; 5] = ["Link", "Popup", "Highlight", "Underline", "Squiggly"];

#[derive(Clone, Copy)]
pub struct Glyph {
    pub character: char,
    pub left: f32,
    pub right: f32,
    pub baseline: f32,
    pub size: f32,
    pub face: Face,
    /// Whether the file draws a blank right before it.
    pub follows_blank: bool,
}

/// All that is drawn on one page.
#[derive(Default)]
pub struct Drawn {
    pub width: f32,
    pub height: f32,
    pub glyphs: Vec<Glyph>,
    pub marks: Vec<Mark>,
    /// Glyphs that do not run from left to right.
    pub turned: usize,
    pub is_damaged: bool,
}

/// The fonts of a file, each loaded once.
#[derive(Default)]
pub struct Fonts {
    loaded: Vec<Font>,
    by_address: FxHashMap<usize, usize>,
}

struct Painter<'a, 'b> {
    pdf: &'a Pdf,
    fonts: &'b mut Fonts,
    budget: &'b mut Budget,
    drawn: Drawn,
    follows_blank: bool,
}

pub fn draw<'a>(
    pdf: &'a Pdf,
    page: &Page<'a>,
    fonts: &mut Fonts,
    budget: &mut Budget,
) -> Result<Drawn, Refusal> {
    let (width, height) = page.render_dimensions();
    let drawn = Drawn { width, height, ..Drawn::default() };
    let mut painter = Painter { pdf, fonts, budget, drawn, follows_blank: false };
    let transform = Matrix(page.initial_transform(true).as_coeffs().map(|it| it as f32));
    let state = State::new(transform, Area { top: 0.0, bottom: height, ..Area::EVERYWHERE });
    let content = painter.content(page.raw())?;
    let ancestors = std::iter::successors(Some(page.raw().clone()), |node| node.get("Parent"));
    let resources = ancestors.take(MAX_NESTING).find_map(|node| node.get::<Dict>("Resources"));
    let resources = resources.unwrap_or_default();
    painter.run(&content, resources.clone(), state, 0)?;
    for annotation in page.raw().get::<Array>("Annots").iter().flat_map(Array::iter::<Object>) {
        painter.annotation(&annotation.into_dict().unwrap_or_default(), &resources, state)?;
    }
    Ok(painter.drawn)
}

impl<'a> Painter<'a, '_> {
    fn content(&mut self, page: &Dict<'a>) -> Result<Vec<u8>, Refusal> {
        let mut content = Vec::new();
        let list = page.get::<Array>("Contents");
        let listed = list.iter().flat_map(Array::iter::<Dict>);
        let mut missing = match &list {
            Some(list) => list.raw_iter().count(),
            None => page.contains_key("Contents").into(),
        };
        for stream in page.get::<Dict>("Contents").into_iter().chain(listed) {
            self.budget.steps(stream.data().len())?;
            if let Some(data) = unpack(self.pdf, &stream, self.budget)? {
                content.extend(data);
                content.push(b'\n');
                missing = missing.saturating_sub(1);
            }
        }
        self.drawn.is_damaged |= missing > 0;
        Ok(content)
    }

    fn run(
        &mut self,
        content: &[u8],
        resources: Dict<'a>,
        state: State,
        depth: usize,
    ) -> Result<(), Refusal> {
        self.budget.steps(content.len() + resources.data().len())?;
        let mut run = Run::new(resources, state, depth);
        // The parser stops at a fault as it does at the end, so the end is given a mark.
        let content = [content, b"\nEnd"].concat();
        let (mut instructions, mut has_ended) = (UntypedIter::new(&content), false);
        while let Some(instruction) = instructions.next() {
            let (mut numbers, mut count, mut object) = ([0.0; 6], 0, None);
            for operand in instruction.operands() {
                match operand {
                    Object::Number(number) if count < numbers.len() => {
                        numbers[count] = number.as_f32();
                        count += 1;
                    }
                    other => object = Some(other),
                }
            }
            let operator: &[u8] = instruction.operator;
            has_ended = operator == b"End";
            run.set(operator, &numbers[..count]);
            self.paint(&mut run, operator, &numbers[..count], object)?;
        }
        self.drawn.is_damaged |= !has_ended;
        Ok(())
    }

    /// Follows an operator that draws, or that needs a resource.
    fn paint(
        &mut self,
        run: &mut Run<'a>,
        operator: &[u8],
        numbers: &[f32],
        object: Option<&Object>,
    ) -> Result<(), Refusal> {
        match (operator, object) {
            (b"m" | b"re", _) => self.budget.paths(1)?,
            (b"S" | b"s" | b"B" | b"B*" | b"b" | b"b*", _) => self.path(run, Paint::Stroke)?,
            (b"f" | b"F" | b"f*", _) => self.path(run, Paint::Fill)?,
            (b"Tj" | b"'" | b"\"", Some(Object::String(codes))) => self.show(run, codes)?,
            (b"TJ", Some(Object::Array(parts))) => {
                for part in parts.iter::<Object>() {
                    match part {
                        Object::String(codes) => self.show(run, &codes)?,
                        Object::Number(kern) => run.advance(-kern.as_f32() / 1e3 * run.state.size),
                        _ => {}
                    }
                }
            }
            (b"Tf", Some(Object::Name(name))) => {
                run.state.font = self.font(run, name)?;
                run.state.size = numbers.first().copied().unwrap_or(0.0);
            }
            (b"gs", Some(Object::Name(name))) => {
                let opacity = self.resource(run, "ExtGState", name)?.and_then(|it| it.get("ca"));
                run.state.opacity = opacity.unwrap_or(run.state.opacity);
            }
            (b"Do", Some(Object::Name(name))) => match self.resource(run, "XObject", name)? {
                Some(form) if form.contains_key("BBox") => {
                    self.form(&form, &run.resources, run.state, run.depth)?;
                }
                _ => self.picture(run.state)?,
            },
            (b"BI", _) => self.picture(run.state)?,
            (b"BMC" | b"BDC", _) if run.spans.len() < MAX_SAVED_STATES => {
                let first_glyph = self.drawn.glyphs.len();
                run.spans.push(actual_text(object).map(|text| Replacement { first_glyph, text }));
            }
            (b"EMC", _) => {
                if let Some(Some(replacement)) = run.spans.pop() {
                    self.replace(&replacement)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn resource(
        &mut self,
        run: &Run<'a>,
        kind: &str,
        name: &Name,
    ) -> Result<Option<Dict<'a>>, Refusal> {
        let all = run.resources.get::<Dict>(kind).unwrap_or_default();
        let found = all.get::<Dict>(name);
        self.budget
            .steps((all.data().len() + found.as_ref().map_or(0, |it| it.data().len())) / 4)?;
        Ok(found)
    }

    fn font(&mut self, run: &mut Run<'a>, name: &Name) -> Result<Option<usize>, Refusal> {
        if let Some(&font) = run.fonts.get(&name[..]) {
            return Ok(font);
        }
        let mut index = None;
        if let Some(font) = self.resource(run, "Font", name)? {
            let Fonts { loaded, by_address } = self.fonts;
            index = Some(*by_address.entry(font.data().as_ptr().addr()).or_insert(loaded.len()));
            if index == Some(loaded.len()) {
                loaded.push(Font::load(self.pdf, &font, self.budget)?);
            }
        }
        run.fonts.insert(name.to_vec(), index);
        Ok(index)
    }

    fn form(
        &mut self,
        form: &Dict<'a>,
        outer: &Dict<'a>,
        mut state: State,
        depth: usize,
    ) -> Result<(), Refusal> {
        if depth >= MAX_NESTING {
            return Err(Refusal::past(MAX_NESTING, "drawings inside each other"));
        }
        self.budget.paths(1)?;
        state.transform = form.get("Matrix").map_or(Matrix::IDENTITY, Matrix).then(state.transform);
        if let Some(corners) = form.get("BBox") {
            state.clip = state.clip.intersection(state.transform.area(corners));
        }
        let content = unpack(self.pdf, form, self.budget)?;
        self.drawn.is_damaged |= content.is_none();
        let resources = form.get("Resources").unwrap_or_else(|| outer.clone());
        self.run(&content.unwrap_or_default(), resources, state, depth + 1)
    }

    /// Students also type and draw on top of a handout.
    fn annotation(
        &mut self,
        annotation: &Dict<'a>,
        resources: &Dict<'a>,
        mut state: State,
    ) -> Result<(), Refusal> {
        self.budget.steps(1 + annotation.data().len())?;
        let kind = annotation.get::<Name>("Subtype");
        let is_silent = kind.as_ref().is_none_or(|it| SILENT_ANNOTATIONS.contains(&it.as_str()));
        let Some(corners) = annotation.get("Rect").filter(|_| !is_silent) else { return Ok(()) };
        let form = annotation.get::<Dict>("AP").and_then(|looks| looks.get::<Dict>("N"));
        let is_note = kind.is_some_and(|kind| kind.as_str() == "Text");
        match form.filter(|_| !is_note).and_then(|form| Some((form.get("BBox")?, form))) {
            Some((bounds, form)) => {
                let from = form.get("Matrix").map_or(Matrix::IDENTITY, Matrix).area(bounds);
                let to = Matrix::IDENTITY.area(corners);
                let (x, y) = (to.width() / from.width(), to.height() / from.height());
                let fit = Matrix([x, 0.0, 0.0, y, to.left - x * from.left, to.top - y * from.top]);
                state.transform = fit.then(state.transform);
                self.form(&form, resources, state, 0)
            }
            None if annotation.contains_key("FT") && !annotation.contains_key("V") => Ok(()),
            None => self.mark(Mark::picture(state.transform.area(corners)), state),
        }
    }

    fn picture(&mut self, state: State) -> Result<(), Refusal> {
        self.mark(Mark::picture(state.transform.area([0.0, 0.0, 1.0, 1.0])), state)
    }

    fn path(&mut self, run: &mut Run, paint: Paint) -> Result<(), Refusal> {
        let marks = std::mem::take(&mut run.path).marks(paint);
        marks.into_iter().try_for_each(|mark| self.mark(mark, run.state))
    }

    fn mark(&mut self, mark: Mark, state: State) -> Result<(), Refusal> {
        let area = mark.area.intersection(state.clip.grown(1.0));
        if area.width() >= 0.0 && area.height() >= 0.0 && area.width().is_finite() {
            self.budget.paths(1)?;
            self.drawn.marks.push(Mark { area, ..mark });
        }
        Ok(())
    }

    fn show(&mut self, run: &mut Run, codes: &[u8]) -> Result<(), Refusal> {
        let state = run.state;
        let Some(font) = state.font.map(|index| &mut self.fonts.loaded[index]) else {
            self.drawn.is_damaged |= !codes.is_empty();
            return Ok(());
        };
        let matrix = run.text.then(state.transform);
        let [across, slope, _, down, ..] = matrix.0;
        let size = (down * state.size * font.em).abs();
        let is_level =
            across * state.size * state.stretch > 0.0 && slope.abs() < 0.05 * across.abs();
        let is_seen = state.mode % 4 != 3 && state.opacity > 0.0;
        let (drop, mut pen) = (font.drop * size, 0.0);
        for code in codes.chunks(font.code_length) {
            let number = code.iter().fold(0, |number, &byte| number << 8 | u32::from(byte));
            let character = font.character(number);
            let width = character.width * state.size;
            let start = matrix.point(pen * state.stretch, state.rise);
            pen += width + state.character_spacing;
            pen += if code == b" " { state.word_spacing } else { 0.0 };
            let count = character.text.chars().count();
            self.budget.glyphs(count.max(1))?;
            // What runs off the side of the page was typed all the same. What lies above or below
            // it belongs to another page.
            let is_on_page = (state.clip.top..=state.clip.bottom).contains(&(start.y - 0.3 * size));
            let step = width * state.stretch * across / count as f32;
            if character.text == " " {
                self.follows_blank = true;
            } else if is_seen && !is_level {
                self.drawn.turned += 1;
            } else if is_seen && is_on_page && size >= SMALLEST_TEXT && (start.x + step).is_finite()
            {
                for (index, letter) in character.text.chars().enumerate() {
                    let left = start.x + index as f32 * step;
                    self.drawn.glyphs.push(Glyph {
                        character: letter,
                        left,
                        right: left + step,
                        baseline: start.y + drop,
                        size,
                        face: character.face,
                        follows_blank: std::mem::take(&mut self.follows_blank),
                    });
                }
            }
        }
        run.advance(pen);
        Ok(())
    }

    /// Spreads the text that the file gives for some glyphs over the room that they take.
    fn replace(&mut self, Replacement { first_glyph, text }: &Replacement) -> Result<(), Refusal> {
        let glyphs = self.drawn.glyphs.get(*first_glyph..).unwrap_or_default();
        let (Some(&first), Some(&last)) = (glyphs.first(), glyphs.last()) else { return Ok(()) };
        let count = text.chars().count();
        if first.baseline != last.baseline || text.contains([UNKNOWN, ' ']) || count == 0 {
            return Ok(());
        }
        self.budget.glyphs(count)?;
        self.drawn.glyphs.truncate(*first_glyph);
        let step = (last.right - first.left) / count as f32;
        for (index, character) in text.chars().enumerate() {
            let left = first.left + index as f32 * step;
            let follows_blank = first.follows_blank && index == 0;
            self.drawn.glyphs.push(Glyph {
                character,
                left,
                right: left + step,
                follows_blank,
                ..first
            });
        }
        Ok(())
    }
}

fn actual_text(properties: Option<&Object>) -> Option<String> {
    let Some(Object::Dict(properties)) = properties else { return None };
    let bytes = properties.get::<hayro_syntax::object::String>("ActualText")?;
    let (text, ..) = encoding_rs::WINDOWS_1252.decode(&bytes);
    Some(characters::plain(&text, Repertoire::Letters))
}
