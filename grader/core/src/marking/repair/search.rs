//! The search that all repairs share.
//!
//! A full comparison of languages is dear, so it comes last. A candidate must first agree with
//! the key on every sample string, and each comparison that fails adds its string to the samples.
//! An edit is tried only if it bears on a sample that the draft gets wrong.

const MOST_EDITS: usize = 2;
/// A smaller answer is too near to every other for an edit to be called a slip.
const SIZE_PER_EDIT: usize = 4;
/// Of one search. A step looks at one symbol, state or edit.
const MOST_STEPS: usize = 12_000_000;
/// What a full comparison counts for, so that a search makes 40 at most.
const COMPARISON_STEPS: usize = MOST_STEPS / 40;
/// The positions in a sample are the bits of a `u64`.
const LONGEST_SAMPLE: usize = 63;
/// Narrowing the last edit by further samples costs more than trying the few edits that are left.
const NARROWING_SAMPLES: usize = 8;

/// A string of numbered symbols, and whether the key accepts it.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Sample {
    pub(super) string: Vec<usize>,
    pub(super) belongs: bool,
}

pub(super) enum Verdict<Answer> {
    Right(Answer),
    Wrong(Sample),
    /// It is malformed, or too large to compare.
    Unknown,
}

/// The answers of one question, and the edits between them.
pub(super) trait Space {
    type Draft: Clone;
    type Edit: Copy;
    /// A draft made ready to run, or `None` if it is malformed.
    type Runnable;
    type Answer;

    /// The likeliest slips first, for the first of the shortest repairs is the one shown.
    fn edits(&self, draft: &Self::Draft) -> Vec<Self::Edit>;

    fn apply(&self, draft: &Self::Draft, edit: Self::Edit) -> Self::Draft;

    fn prepare(&self, draft: &Self::Draft, steps: &mut usize) -> Option<Self::Runnable>;

    fn accepts(&self, draft: &Self::Runnable, string: &[usize], steps: &mut usize) -> bool;

    /// For a sample that the draft gets wrong, drops edits that cannot be the first to bear on it.
    fn narrow(&self, _: &Self::Runnable, _: &Sample, _: &mut Vec<Self::Edit>, _steps: &mut usize) {}

    /// Whether it holds no `∅` and nothing unreachable.
    fn is_tidy(&self, draft: &Self::Draft) -> bool;

    /// The full comparison with the key.
    fn compare(&self, draft: &Self::Draft) -> Verdict<Self::Answer>;
}

/// Each edit applies to what those before it give.
pub(super) struct Found<S: Space> {
    pub(super) edits: Vec<S::Edit>,
    pub(super) answer: S::Answer,
}

pub(super) struct Search<'a, S: Space> {
    space: &'a S,
    is_fit: &'a dyn Fn(&S::Answer) -> bool,
    /// The one that last refuted a draft comes first.
    samples: Vec<Sample>,
    steps: usize,
    /// The first repair that was not fit.
    unfit: Option<Found<S>>,
}

impl<'a, S: Space> Search<'a, S> {
    pub(super) fn new(
        space: &'a S,
        mut samples: Vec<Sample>,
        is_fit: &'a dyn Fn(&S::Answer) -> bool,
    ) -> Self {
        samples.retain(|sample| sample.string.len() <= LONGEST_SAMPLE);
        Self { space, is_fit, samples, steps: 0, unfit: None }
    }

    /// `size` is the smaller of the answer's and the key's.
    pub(super) fn run(mut self, answer: &S::Draft, size: usize) -> Option<Found<S>> {
        let most_edits = most_edits(size);
        let runnable = self.space.prepare(answer, &mut self.steps).filter(|_| most_edits > 0)?;
        if self.agrees(&runnable) {
            let Verdict::Wrong(sample) = self.space.compare(answer) else { return None };
            self.learn(sample);
        }
        (1..=most_edits).find_map(|left| self.extend(answer, &[], left).or(self.unfit.take()))
    }

    /// Tries `left` more edits on a draft.
    fn extend(&mut self, draft: &S::Draft, made: &[S::Edit], left: usize) -> Option<Found<S>> {
        let mut path = made.to_vec();
        for edit in self.promising(draft, left) {
            if self.steps > MOST_STEPS {
                return None;
            }
            let next = self.space.apply(draft, edit);
            path.truncate(made.len());
            path.push(edit);
            let found = match left {
                1 => self.judge(&next, &path),
                _ => self.extend(&next, &path, left - 1),
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// One of the edits that are left must bear on the first wrong sample, and may as well be made
    /// now. The last edit must bear on all of them.
    fn promising(&mut self, draft: &S::Draft, left: usize) -> Vec<S::Edit> {
        let (space, steps) = (self.space, &mut self.steps);
        let Some(runnable) = space.prepare(draft, steps) else { return Vec::new() };
        let mut edits = space.edits(draft);
        let mut is_narrowed = false;
        for (tried, sample) in self.samples.iter().enumerate() {
            if is_narrowed && (left > 1 || tried >= NARROWING_SAMPLES) {
                break;
            }
            if space.accepts(&runnable, &sample.string, steps) != sample.belongs {
                *steps += edits.len();
                space.narrow(&runnable, sample, &mut edits, steps);
                is_narrowed = true;
            }
        }
        edits
    }

    fn judge(&mut self, draft: &S::Draft, edits: &[S::Edit]) -> Option<Found<S>> {
        let runnable = self.space.prepare(draft, &mut self.steps)?;
        if !self.agrees(&runnable) || !self.space.is_tidy(draft) {
            return None;
        }
        self.steps += COMPARISON_STEPS;
        match self.space.compare(draft) {
            Verdict::Right(answer) => {
                let found = Found { edits: edits.to_vec(), answer };
                if (self.is_fit)(&found.answer) {
                    return Some(found);
                }
                self.unfit.get_or_insert(found);
            }
            Verdict::Wrong(sample) => self.learn(sample),
            Verdict::Unknown => {}
        }
        None
    }

    fn agrees(&mut self, draft: &S::Runnable) -> bool {
        let (space, steps) = (self.space, &mut self.steps);
        let mut samples = self.samples.iter();
        let wrong = samples.position(|it| space.accepts(draft, &it.string, steps) != it.belongs);
        wrong.inspect(|&at| self.samples[..=at].rotate_right(1)).is_none()
    }

    fn learn(&mut self, sample: Sample) {
        if sample.string.len() <= LONGEST_SAMPLE {
            self.samples.insert(0, sample);
        }
    }
}

/// How many edits an answer of this size may need, and still be a near miss.
pub fn most_edits(size: usize) -> usize {
    MOST_EDITS.min(size / SIZE_PER_EDIT)
}

/// All strings of so many symbols, shortest first, up to `most` of them.
pub(super) fn short_strings(symbols: usize, most: usize) -> Vec<Vec<usize>> {
    let mut strings = vec![Vec::new()];
    let mut extended = 0;
    while strings.len() < most && strings.get(extended).is_some_and(|it| it.len() < LONGEST_SAMPLE)
    {
        let stem = strings[extended].clone();
        strings.extend((0..symbols).map(|symbol| [&stem[..], &[symbol]].concat()));
        extended += 1;
    }
    strings.truncate(most);
    strings
}
