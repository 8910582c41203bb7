//! The notation of yacc and Bison: declarations and rules. `names` spells their symbols.

mod names;
mod tokens;

#[cfg(test)]
mod tests;

use super::{Associativity, Grammar, GrammarError, Options};
use names::{File, Rule};
use tokens::{Name, Token};

impl Grammar {
    /// Reads a yacc or Bison file, and skips its code.
    ///
    /// Productions are numbered as Bison numbers them: an action in the middle of a rule becomes an
    /// empty nonterminal `$@1`, whose production stands before that rule. A token with an alias has
    /// the name by which the rules first call it. A quoted symbol loses its quotes, unless it would
    /// then read as another symbol. Unlike Bison, this keeps useless rules, and takes the token with
    /// the number 0 for the end marker only where it closes the start symbol's one rule. A `%nterm`
    /// without rules derives nothing, so it is dropped with the rules that use it, as Bison does.
    ///
    /// ```
    /// use reference_engine::grammar::{Grammar, Options};
    ///
    /// let text = "%token NUM\n%left '+'\n%%\nsum: sum '+' sum { $$ = $1 + $3; } | NUM ;";
    /// let grammar = Grammar::parse_yacc(text, &Options::default())?;
    /// let names: Vec<_> = grammar.terminals().map(|terminal| grammar.name(terminal)).collect();
    /// assert_eq!(names, ["+", "NUM", "$"]);
    /// # Ok::<(), reference_engine::grammar::GrammarError>(())
    /// ```
    pub fn parse_yacc(text: &str, options: &Options) -> Result<Self, GrammarError> {
        let mut file = read(&tokens::tokens(text)?)?;
        file.drop_ruleless();
        let draft = file.draft(options)?;
        // `%prec` with a token that has no priority takes the rule's priority away.
        let is_bare = file.rules.iter().zip(&draft.rules).map(|(written, drafted)| {
            drafted.priority_of.is_none() && (written.priority_of.is_some() || file.only_prec)
        });
        let is_bare: Vec<_> = is_bare.collect();
        let mut grammar = draft.finish(options)?;
        for (production, is_bare) in grammar.productions[1..].iter_mut().zip(is_bare) {
            production.priority.take_if(|_| is_bare);
        }
        Ok(grammar)
    }
}

type Tokens = [(usize, Token)];

fn read(mut tokens: &Tokens) -> Result<File, GrammarError> {
    let mut file = File::default();
    let mut left = None;
    while let [(line, token), rest @ ..] = tokens {
        tokens = match (token, &left) {
            (Token::Name(Name::Identifier(name)), _) if starts_rule(tokens) => {
                left = Some(name.clone());
                file.start.get_or_insert_with(|| (*line, name.clone()));
                alternative(&mut file, name, *line, &rest[1..])?
            }
            (Token::Bar, Some(left)) => alternative(&mut file, left, *line, rest)?,
            (Token::Directive(directive), _) => {
                let is_argument = |&at: &usize| {
                    let token = &rest[at].1;
                    matches!(token, Token::Name(_) | Token::Number { .. } | Token::Code)
                        && !starts_rule(&rest[at..])
                };
                let (arguments, rest) =
                    rest.split_at((0..rest.len()).take_while(is_argument).count());
                declare(&mut file, directive, *line, arguments)?;
                left = None;
                rest
            }
            (Token::Semicolon | Token::Rules, _) => rest,
            _ => {
                let cause = "a rule must start here, with a name and a colon, as in `sum: term ;`";
                return Err(GrammarError::new(*line, cause));
            }
        };
    }
    Ok(file)
}

/// The semicolon after a rule is optional, so only the colon shows where the next one starts.
fn starts_rule(tokens: &Tokens) -> bool {
    matches!(tokens, [(_, Token::Name(Name::Identifier(_))), (_, Token::Colon), ..])
}

fn declare(
    file: &mut File,
    directive: &str,
    line: usize,
    arguments: &Tokens,
) -> Result<(), GrammarError> {
    let names = arguments.iter().filter_map(|(line, token)| match token {
        Token::Name(name) => Some((*line, name.clone())),
        _ => None,
    });
    let names: Vec<_> = names.collect();
    let associativity = match (directive, &names[..]) {
        ("left", _) => Associativity::Left,
        ("right", _) => Associativity::Right,
        ("nonassoc" | "binary", _) => Associativity::NonAssociative,
        ("precedence", _) => Associativity::Unspecified,
        ("token" | "term", _) => {
            declare_tokens(file, arguments);
            return Ok(());
        }
        ("nterm", _) => {
            file.nonterminals.extend(names.into_iter().map(|(_, name)| name));
            return Ok(());
        }
        ("start", [(_, Name::Identifier(name))]) => {
            file.start = Some((line, name.clone()));
            return Ok(());
        }
        ("start", [_, _, ..]) => {
            let names: Vec<_> = names.iter().map(|(_, name)| names::bare(name)).collect();
            let cause = format!(
                "`%start {}` names several start symbols, and a grammar here has one; keep one",
                names.join(" ")
            );
            return Err(GrammarError::new(line, cause));
        }
        ("start", _) => return Err(GrammarError::new(line, "`%start` takes one nonterminal")),
        ("default-prec" | "no-default-prec", _) => {
            file.only_prec = directive.starts_with("no");
            return Ok(());
        }
        _ if SKIPPED.split(' ').any(|known| known == directive) => return Ok(()),
        _ => {
            let cause = format!(
                "`%{directive}` is no declaration of yacc or Bison; those that shape a grammar are \
                 %token, %start, %left, %right, %nonassoc and %precedence"
            );
            return Err(GrammarError::new(line, cause));
        }
    };
    file.priorities.push((associativity, names));
    Ok(())
}

/// Declarations that concern the generated code alone. They are listed so that a misspelt `%left`
/// is not skipped too.
const SKIPPED: &str = "code debug define defines destructor error-verbose expect expect-rr \
    file-prefix fixed-output-files glr-parser header ident initial-action language lex-param \
    locations name-prefix no-lines nondeterministic-parser output param parse-param printer \
    pure-parser require skeleton token-table type union verbose yacc";

/// Each name may have a number, and then an alias.
fn declare_tokens(file: &mut File, arguments: &Tokens) {
    let mut last: Option<&Name> = None;
    for (_, token) in arguments {
        match (token, last) {
            (Token::Name(alias @ Name::Text(_)), Some(name)) => {
                file.aliases.insert(alias.clone(), name.clone());
                last = None;
            }
            (Token::Name(name), _) => {
                file.tokens.insert(name.clone());
                last = Some(name);
            }
            (Token::Number { is_zero: true }, _) => file.end = last.cloned(),
            _ => {}
        }
    }
}

/// Reads one right side, and gives what follows it.
fn alternative<'a>(
    file: &mut File,
    left: &str,
    line: usize,
    mut tokens: &'a Tokens,
) -> Result<&'a Tokens, GrammarError> {
    let empty_rule = |left: &str| Rule { line, left: left.to_owned(), ..Rule::default() };
    let mut rule = empty_rule(left);
    let (mut after_action, mut says_empty) = (false, false);
    while let [(line, token), rest @ ..] = tokens
        && !starts_rule(tokens)
    {
        if after_action && matches!(token, Token::Name(_) | Token::Code) {
            file.inner_actions += 1;
            let name = format!("$@{}", file.inner_actions);
            file.rules.push(empty_rule(&name));
            rule.right.push((*line, Name::Identifier(name)));
            after_action = false;
        }
        tokens = match token {
            Token::Name(name) => {
                rule.right.push((*line, name.clone()));
                rest
            }
            Token::Code => {
                after_action = true;
                rest
            }
            Token::Directive(directive) => match (directive.as_str(), rest) {
                ("prec", [(_, Token::Name(name)), after @ ..])
                    if rule.priority_of.is_none() && !starts_rule(rest) =>
                {
                    rule.priority_of = Some(name.clone());
                    after
                }
                ("prec", _) => {
                    let cause = "an alternative has one `%prec` at most, with a token after it";
                    return Err(GrammarError::new(*line, cause));
                }
                ("empty", _) => {
                    says_empty = true;
                    rest
                }
                ("dprec" | "expect" | "expect-rr", [(_, Token::Number { .. }), rest @ ..])
                | ("merge", rest) => rest,
                _ => break,
            },
            Token::Number { .. } => {
                let cause = "a number is no symbol; quote it, as in `'0'`";
                return Err(GrammarError::new(*line, cause));
            }
            _ => break,
        };
    }
    if says_empty && !rule.right.is_empty() {
        return Err(GrammarError::new(line, "`%empty` stands in an alternative that has symbols"));
    }
    file.rules.push(rule);
    Ok(tokens)
}
