//! `classify` and `accepts`.

use reference_engine::grammar::Symbol;

use super::classes::Class;
use super::sentences::{derives, with_markers};
use super::{Keys, Kind, Setting, Solved};
use crate::marking::verdicts::{Claim, Verdicts};
use crate::notation::{Notes, listed};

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

fn classify(setting: &Setting) -> Solved {
    let notation = setting.notation()?;
    let names = setting.required("classes", Keys::texts)?;
    let class = |name: &String| {
        Class::read(name)
            .ok_or_else(|| setting.refuse("classes", Class::unknown("class", name, &[])))
    };
    let classes = names.iter().map(class).collect::<Result<Vec<_>, _>>()?;
    setting.each_once("classes", &classes)?;
    let mut claims = Vec::new();
    for class in &classes {
        let found = class.test(&notation).map_err(|limit| {
            setting.refuse("classes", format!("testing for {} takes {limit}", class.name()))
        })?;
        let (name, hint) = (class.name().to_owned(), class.advice());
        let (is_disputed, mut reason) = (class.is_disputed(&notation, found.holds), found.reason);
        if is_disputed {
            reason += " Either verdict is right: books differ on whether productions count that no sentence uses.";
            setting.warn(
                "classes",
                format!("`{name}` depends on useless productions, so either verdict is right"),
            );
        }
        claims.push(Claim { name, holds: found.holds, is_disputed, hint, reason });
    }
    let asked: Vec<_> = classes.iter().map(Class::to_string).collect();
    let identify = move |text: &str, _: &mut Notes| {
        let class = Class::read(&notation.clean(text))?;
        classes.iter().position(|&asked| asked == class)
    };
    Ok(Box::new(Verdicts {
        task: format!("Say whether the grammar is {}: yes or no for each.", listed(&asked, "or")),
        header: ["class", "answer"],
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
        claims,
        identify: Box::new(identify),
    }))
}
