//! A grammar made to order, by a local search from the grammars of textbooks.

use reference_engine::grammar::{Grammar, TerminalId};
use reference_engine::ll;
use reference_engine::lr::{self, Method};
use reference_engine::precedence::{self, Matrix};
use reference_engine::sets::Sets;
use reference_engine::trace::Trace;

use super::dice::Dice;
use super::sense::Oddities;
use super::sketch::Sketch;
use super::wishes::{METHODS, Span, Wish};
use super::{edits, inputs};
use grader_core::kinds::classes::Class;
use grader_core::notation::{Book, Notation, Style, listed};
use grader_core::render::toml::quoted;

/// The most grammars that are tried for one order.
const MOST_STEPS: usize = 20_000;
/// After so many, the search starts from another textbook grammar.
const STEPS_PER_START: usize = 250;
/// Changes that must have been kept, so that the result is no longer the textbook's.
const LEAST_CHANGES: usize = 4;
const MOST_PRODUCTIONS: usize = 14;
/// Beyond these, a grammar counts as worse unless the number of states asks for them.
const USUAL_PRODUCTIONS: usize = 8;
const USUAL_TOKENS: usize = 6;
const INPUTS_PER_GRAMMAR: usize = 10;

const OPERATOR_PRECEDENCE: Class = Class::Precedence(precedence::Class::OperatorPrecedence);

/// Each class is near one of these. The narrow ones, such as LALR but not SLR, a search from
/// nowhere hardly ever hits.
const STARTS: [&str; 12] = [
    "S -> a S b | c",
    "S -> ( L ) | a\nL -> L , S | S",
    "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id",
    "E -> E + T | T\nT -> ( E ) | id",
    "S -> A B c\nA -> a A | ε\nB -> b B | ε",
    "S -> a A B\nA -> b A | c\nB -> d S | ε",
    "S -> a S | A b\nA -> a c | d",
    "S -> a a S | a a b A | c\nA -> d A | c",
    "S -> A a | b A c | d c | b d a\nA -> d | f A",
    "S -> a A d | b B d | a B f | b A f\nA -> c | h A\nB -> c | k B",
    "S -> A a A b | B b B a\nA -> c A | ε\nB -> d B | ε",
    "S -> S + S | S a | b",
];

pub struct Order {
    pub seed: String,
    pub classes: Vec<Wish>,
    pub states: Option<Span>,
    pub nullable: Option<Span>,
    pub trace_length: Option<Span>,
}

/// What the exercise's table and trace are of.
#[derive(Clone, Copy, PartialEq)]
enum Parser {
    Predictive,
    Lr(Method),
    Operator,
    /// Any grammar has a shift-reduce parse, whatever conflicts its table has.
    ShiftReduce,
}

struct Candidate {
    sketch: Sketch,
    /// How far it is from the order.
    distance: usize,
    /// In words, what it lacks.
    lacks: Vec<String>,
}

impl Order {
    /// The text of an exercise file. The error says why there is none.
    pub fn fill(&self) -> Result<String, String> {
        for excluded in self.classes.iter().filter(|wish| !wish.holds) {
            if let Some(wish) = self.classes.iter().find(|wish| wish.implies(excluded.class)) {
                let (one, other) = (wish.class, excluded.class);
                return Err(format!(
                    "no such grammar exists: every grammar that is {one} is {other}"
                ));
            }
        }
        let (mut dice, style) = (Dice::new(&[&self.seed]), Style::of(Book::Aho));
        let starts = STARTS.iter().filter_map(|text| Grammar::parse(text).ok());
        let starts: Vec<_> =
            starts.filter_map(|grammar| self.weigh(Sketch::of(&grammar), &style)).collect();
        let mut nearest = (usize::MAX, Vec::new());
        for _ in 0..MOST_STEPS / STEPS_PER_START {
            let drawn = (0..3).filter_map(|_| dice.pick(&starts));
            let Some(start) = drawn.min_by_key(|start| start.distance) else { break };
            let (mut sketch, mut distance, mut changes) = (start.sketch.clone(), start.distance, 0);
            for _ in 0..STEPS_PER_START {
                let edit = if dice.one_in(5) { edits::resized } else { edits::edited };
                let Some(mut next) = self.weigh(edit(&sketch, &mut dice), &style) else { continue };
                // An occasional step back gets the search out of a corner.
                if next.distance > distance + usize::from(dice.one_in(4))
                    || next.sketch.rules == sketch.rules
                {
                    continue;
                }
                changes += 1;
                if next.distance == 0
                    && changes >= LEAST_CHANGES
                    && starts.iter().all(|start| start.sketch.shape() != next.sketch.shape())
                {
                    match self.exercise(&next.sketch, &style, &mut dice) {
                        Some(text) => return Ok(text),
                        None => {
                            next.lacks.push("has no input with a trace of that length".to_owned())
                        }
                    }
                }
                if next.distance < nearest.0 && !next.lacks.is_empty() {
                    nearest = (next.distance, next.lacks);
                }
                (sketch, distance) = (next.sketch, next.distance);
            }
        }
        Err(format!(
            "no grammar was found in {MOST_STEPS} steps, the limit; the nearest {}. Ask for less, or try another --seed",
            listed(&nearest.1, "and")
        ))
    }

    /// `None` for a grammar that is not sensible.
    fn weigh(&self, sketch: Sketch, style: &Style) -> Option<Candidate> {
        let notation = sketch.notation(style).filter(|_| sketch.rules.len() <= MOST_PRODUCTIONS)?;
        let grammar = notation.grammar();
        if !Oddities::of(&sketch, grammar).is_within(&Oddities::default()) {
            return None;
        }
        let is_tiny = sketch.nonterminals().len() < 2 && self.states.is_none_or(|span| span.1 > 7);
        let mut misses = vec![(usize::from(is_tiny), "has one nonterminal only".to_owned())];
        for wish in &self.classes {
            let holds = wish.class.test(&notation).ok()?.holds;
            misses.push((
                4 * usize::from(holds != wish.holds),
                format!("is {}", Wish { holds, ..*wish }),
            ));
        }
        if let Some(span) = self.nullable {
            let sets = Sets::new(grammar);
            let count = grammar.nonterminals().filter(|&left| sets.nullable(left)).count();
            misses.push((3 * span.distance(count), format!("has {count} nullable symbols")));
        }
        if let Some(span) = self.states {
            let method =
                Some(self.parser(&notation)).filter(|&parser| parser == Parser::Lr(Method::Lr1));
            let count = lr::Automaton::new(grammar, method.map_or(Method::Lr0, |_| Method::Lr1))
                .ok()?
                .states()
                .len();
            misses.push((span.distance(count), format!("has {count} states")));
        } else {
            let allowed = USUAL_PRODUCTIONS.max(2 * self.nullable.map_or(0, |span| span.0) + 2);
            misses.push((sketch.rules.len().saturating_sub(allowed), "is too large".to_owned()));
        }
        // An order that names no class is for a grammar that a parser can use.
        if self.classes.is_empty() && self.parser(&notation) == Parser::ShiftReduce {
            misses.push((4, "is not LR(1)".to_owned()));
        }
        misses.retain(|miss| miss.0 > 0);
        let distance = misses.iter().map(|miss| miss.0).sum();
        Some(Candidate { sketch, distance, lacks: misses.into_iter().map(|miss| miss.1).collect() })
    }

    /// That of the first class asked for, or else the simplest LR parser with lookahead that works.
    fn parser(&self, notation: &Notation) -> Parser {
        let asked =
            self.classes.iter().filter(|wish| wish.holds).find_map(|wish| match wish.class {
                Class::Ll(1) => Some(Parser::Predictive),
                Class::Lr(method) => Some(Parser::Lr(method)),
                OPERATOR_PRECEDENCE => Some(Parser::Operator),
                _ => None,
            });
        let works = |&method: &Method| Class::Lr(method).test(notation).is_ok_and(|it| it.holds);
        asked
            .or_else(|| METHODS[1..].iter().copied().find(works).map(Parser::Lr))
            .unwrap_or(Parser::ShiftReduce)
    }

    fn exercise(&self, sketch: &Sketch, style: &Style, dice: &mut Dice) -> Option<String> {
        let notation = sketch.notation(style)?;
        let (grammar, parser) = (notation.grammar(), self.parser(&notation));
        let input = (0..INPUTS_PER_GRAMMAR).find_map(|_| {
            let (Some(Span(low, high)), spread) = (self.trace_length, dice.below(100)) else {
                return inputs::sentence(grammar, USUAL_TOKENS, dice)
                    .filter(|input| input.len() > 2);
            };
            // A token takes from one to four steps.
            let length = (low + dice.below(high - low + 1)) * (25 + spread / 2) / 100;
            let input = inputs::sentence(grammar, length.max(1), dice)?;
            (low..=high).contains(&parser.trace(grammar, &input)?.steps().len()).then_some(input)
        })?;

        let mut text = format!(
            "title = \"Generated exercise\"\ngrammar = \"\"\"\n{}\"\"\"\n",
            sketch.text(style)
        );
        let mut ask = |id: &str, kind: &str, more: &str| {
            text += &format!("\n[[question]]\nid = \"{id}\"\nkind = \"{kind}\"\n{more}");
        };
        if self.nullable.is_some_and(|span| span.1 > 0) {
            ask("nullable", "nullable", "");
        }
        let sets =
            if parser == Parser::Operator { ["leading", "trailing"] } else { ["first", "follow"] };
        sets.into_iter().for_each(|kind| ask(kind, kind, ""));
        let method = |method| format!("method = \"{}\"\n", Class::Lr(method).name());
        let (table, trace, [of_table, of_trace]) = match parser {
            Parser::Predictive => ("ll1-table", "ll1-trace", Default::default()),
            Parser::Operator => ("opm", "op-trace", Default::default()),
            Parser::Lr(own) => ("lr-table", "lr-trace", [method(own), method(own)]),
            Parser::ShiftReduce => {
                ("lr-table", "shift-reduce-trace", [method(Method::Slr), String::new()])
            }
        };
        ask("table", table, &of_table);
        ask("trace", trace, &format!("{of_trace}input = {}\n", quoted(&notation.joined(&input))));
        Some(text)
    }
}

impl Parser {
    fn trace(self, grammar: &Grammar, input: &[TerminalId]) -> Option<Trace> {
        let sets = Sets::new(grammar);
        let trace = match self {
            Self::Predictive => Trace::ll1(grammar, &ll::Table::new(grammar, &sets), input),
            Self::Lr(method) => Trace::lr(grammar, &lr::Table::new(grammar, method).ok()?, input),
            Self::Operator => {
                Trace::operator_precedence(grammar, &Matrix::operator(grammar, &sets), input)
            }
            Self::ShiftReduce => Trace::shift_reduce(grammar, input),
        };
        trace.ok().filter(Trace::accepts)
    }
}
