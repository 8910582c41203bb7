//! `classify` and `accepts`.

use reference_engine::grammar::Symbol;
use reference_engine::language::{Ambiguity, Order};

use super::classes::{Class, Membership};
use super::sentences::{derives, with_markers};
use super::{Keys, Kind, Refusal, Setting, Solved};
use crate::layout::verdicts::Named;
use crate::lexicon::verdicts;
use crate::marking::verdicts::{Claim, Verdicts};
use crate::notation::{Notation, Notes, listed};

pub const CLASSIFY: Kind = Kind {
    name: "classify",
    keys: &["classes"],
    aliases: &["classes", "classification"],
    solve: classify,
};

pub const ACCEPTS: Kind = Kind {
    name: "accepts",
    keys: &["inputs", "tokens"],
    aliases: &["accepted", "membership", "sentences"],
    solve: accepts,
};

const AMBIGUOUS: &str = "ambiguous";

/// What `classify` may ask about. Ambiguity is no [`Class`], since it cannot always be decided.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Property {
    Class(Class),
    Ambiguous,
}

impl Property {
    fn read(text: &str) -> Option<Self> {
        let ambiguous = || verdicts::AMBIGUOUS.names(text).then_some(Self::Ambiguous);
        Class::read(text).map(Self::Class).or_else(ambiguous)
    }
}

fn membership(setting: &Setting, notation: &Notation, class: Class) -> Result<Claim, Refusal> {
    let name = class.name().to_owned();
    let Membership { holds, mut reason } = class
        .test(notation)
        .map_err(|limit| setting.refuse("classes", format!("testing for {name} takes {limit}")))?;
    let is_disputed = class.is_disputed(notation, holds);
    if is_disputed {
        reason += " Either verdict is right: books differ on whether productions count that no \
                   sentence uses.";
        let cause = format!("`{name}` depends on useless productions, so either verdict is right");
        setting.warn("classes", cause);
    }
    Ok(Claim { name, holds, is_disputed, hint: class.advice(), reason })
}

fn ambiguity(setting: &Setting, notation: &Notation) -> Result<Claim, Refusal> {
    let (holds, reason) = match Ambiguity::of(notation.grammar()) {
        Ambiguity::Ambiguous(trees) => {
            let sentence = notation.text(&trees[0].frontier());
            let [one, other] = trees.map(|it| notation.derivation(&it.derivation(Order::Leftmost)));
            (true, format!("The grammar is ambiguous. `{sentence}` has two trees, with the leftmost derivations {one} and {other}."))
        }
        Ambiguity::Unambiguous => {
            (false, "The grammar is not ambiguous. Its LR(1) table has no conflict, so each sentence has one tree.".into())
        }
        _ => {
            let cause = "neither verdict on `ambiguous` can be proved: the grammar is not LR(1), and \
                         no short sentence has two trees; ask it as a `choice` or a `written` question";
            return Err(setting.refuse("classes", cause));
        }
    };
    let hint = "Can one sentence be derived by two different leftmost derivations?".into();
    Ok(Claim { name: AMBIGUOUS.into(), holds, is_disputed: false, hint, reason })
}

fn classify(setting: &Setting) -> Solved {
    let notation = setting.notation()?;
    let names = setting.required("classes", Keys::texts)?;
    let property = |name: &String| {
        let cause = || Class::unknown("class", name, &[AMBIGUOUS]);
        Property::read(name).ok_or_else(|| setting.refuse("classes", cause()))
    };
    let properties = names.iter().map(property).collect::<Result<Vec<_>, _>>()?;
    setting.each_once("classes", &properties)?;
    let (mut claims, mut asked) = (Vec::new(), Vec::new());
    for property in &properties {
        let (claim, predicate) = match *property {
            Property::Class(class) => (membership(setting, &notation, class)?, class.to_string()),
            Property::Ambiguous => (ambiguity(setting, &notation)?, AMBIGUOUS.into()),
        };
        claims.push(claim);
        asked.push(predicate);
    }
    let identify = move |text: &str, _: &mut Notes| {
        let property = Property::read(&notation.clean(text))?;
        properties.iter().position(|&asked| asked == property)
    };
    Ok(Box::new(Verdicts {
        task: format!("Say whether the grammar is {}: yes or no for each.", listed(&asked, "or")),
        header: ["class", "answer"],
        named: Named::Classes,
        claims,
        identify: Box::new(identify),
    }))
}

/// One of the strings that `accepts` asks about.
#[derive(PartialEq)]
enum Input {
    Symbols(Vec<Symbol>),
    /// It holds something that the grammar lacks, so it is known by its text.
    Foreign(String),
}

impl Input {
    fn foreign(text: &str) -> Self {
        Self::Foreign(text.trim().trim_matches(['"', '\'']).replace(char::is_whitespace, ""))
    }
}

fn accepts(setting: &Setting) -> Solved {
    let notation = setting.notation_with_ebnf()?;
    let (mut inputs, mut claims) = (Vec::new(), Vec::new());
    for text in setting.required("inputs", Keys::texts)? {
        let (mut name, mut input) = (text.trim().to_owned(), Input::foreign(&text));
        let (holds, why) = match setting.foreign(&text)? {
            Some(cause) => {
                let warning =
                    format!("`{name}` is to be rejected, since {}", cause.trim_end_matches('.'));
                setting.warn("inputs", warning);
                (false, cause)
            }
            None => {
                let tokens: Vec<_> =
                    setting.tokens("inputs", &text)?.into_iter().map(Symbol::from).collect();
                if notation.scanned(&text).is_none() {
                    name = notation.text(&tokens);
                }
                input = Input::Symbols(with_markers(notation.grammar(), &tokens));
                derives(&notation, &tokens).map_err(|limit| {
                    setting.refuse("inputs", format!("parsing `{name}` takes {limit}"))
                })?
            }
        };
        let verb = if holds { "derives" } else { "does not derive" };
        let reason = format!("The grammar {verb} {name}. {why}").trim_end().to_owned();
        let hint = "Start from the start symbol, and look for productions that give these tokens \
                    from left to right, with nothing left over.";
        claims.push(Claim { name, holds, is_disputed: false, hint: hint.to_owned(), reason });
        inputs.push(input);
    }
    setting.each_once("inputs", &inputs)?;
    let identify = move |text: &str, notes: &mut Notes| {
        let place = |input: Input| inputs.iter().position(|asked| *asked == input);
        place(Input::foreign(text))
            .or_else(|| place(Input::foreign(&notation.clean(text))))
            .or_else(|| {
                let symbols = notation.read_symbols(text, notes).ok()?;
                place(Input::Symbols(with_markers(notation.grammar(), &symbols)))
            })
    };
    Ok(Box::new(Verdicts {
        task: "Say whether the grammar derives each of the strings: yes or no.".to_owned(),
        header: ["input", "accepted"],
        named: Named::Inputs,
        claims,
        identify: Box::new(identify),
    }))
}
