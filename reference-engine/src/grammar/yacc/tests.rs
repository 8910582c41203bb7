use crate::grammar::{Grammar, Options};

fn yacc(text: &str) -> Grammar {
    Grammar::parse_yacc(text, &Options::default()).unwrap()
}

fn rules(text: &str) -> String {
    let grammar = yacc(text);
    let rule = |production| {
        let right = grammar.right(production).iter().map(|&at| format!(" {}", grammar.name(at)));
        format!("{}:{}", grammar.name(grammar.left(production)), right.collect::<String>())
    };
    grammar.productions().map(rule).collect::<Vec<_>>().join(" / ")
}

fn levels(text: &str) -> Vec<Option<usize>> {
    let grammar = yacc(text);
    let level = |production| Some(grammar.production_priority(production)?.level);
    grammar.productions().map(level).collect()
}

#[test]
fn code_and_comments_are_skipped() {
    let text = r#"%{
        /* %} */ char *s = "%}%%"; // it's
        %}
        %define api.value.type {struct { int a; }}
        %name-prefix="x_"
        %union value { int n; char *s; }
        %token <std::vector<int>> NUM 300 _("number"), ID
        %type <n> sum term
        %destructor { free($$); } <*> ID
        %expect 0
        %%
        sum[all]: sum[one] '+' term { if (1'000) { puts("}\""); putchar('}'); } /* } */ }
           | term = { $$ = '\''; } // | ID
        term: NUM %dprec 1 %merge <pick> | '{' sum '}' ;; | %empty ;
        %%
        int main( { ' "
    "#;
    assert_eq!(rules(text), "sum: sum + term / sum: term / term: NUM / term: { sum } / term:");
}

#[test]
fn an_inner_action_is_an_empty_rule_before_its_own() {
    let text = "%%\ns: {} 'a' <int>{} {} %prec 'a' | 'b' {} ;";
    assert_eq!(rules(text), "$@1: / $@2: / s: $@1 a $@2 / s: b");
    let grammar = yacc(text);
    assert_eq!(grammar.name(grammar.start()), "s");
}

#[test]
fn an_alias_and_its_token_are_one_symbol() {
    let text = r#"%left "<=" %token LE "<=" GE ">=" ID "a name"
        %% s: s LE s | s "<=" s | s ">=" s | s GE s | "a name" | "new""#;
    assert_eq!(rules(text), "s: s LE s / s: s LE s / s: s >= s / s: s >= s / s: ID / s: new");
    assert_eq!(levels(text), [Some(0), Some(0), None, None, None, None]);
}

#[test]
fn quoted_symbols_stay_apart_from_others() {
    let text = r#"%% s: 's' '$' 'a' "a" '\n' '\012' '\x41' '\\' '\'' ' '"#;
    assert_eq!(rules(text), r#"s: 's' '$' a "a" \n \n A \ ' ␣"#);
}

#[test]
fn the_token_with_number_zero_may_close_the_goal() {
    assert!(yacc("%token END 0 \"end\" %% s: 'a' END").spells_end_marker());
    assert!(!yacc("%token END 10 %% s: 'a' END").spells_end_marker());
}

#[test]
fn a_rule_has_the_priority_of_its_prec_or_its_last_terminal() {
    let text = "%token X %left '+' %precedence NEG %start e %% f: X
        e: e '+' e | '+' e %prec NEG {} | '+' X | '+' '+' %prec X";
    assert_eq!(levels(text), [None, Some(0), Some(1), None, None]);
    assert_eq!(levels(&format!("%no-default-prec {text}")), [None, None, Some(1), None, None]);
    let grammar = yacc(text);
    assert_eq!(grammar.name(grammar.start()), "e");
}

#[test]
fn a_fault_has_its_line_and_cause() {
    for (text, line, cause) in [
        ("%%\ns: 'a' {\n{}\n", 2, "no closing `}`"),
        ("\n%{\nint a;", 2, "no closing `%}`"),
        ("%%\r\n/* a\r\n", 2, "no closing `*/`"),
        ("%%\n/*\n*/ s: 'a\n", 3, "no closing `'`"),
        ("%%\ns -> a", 2, "no meaning"),
        ("%%\ns: a ;\nb c", 3, "a rule must start here"),
        ("%token A\n%%\ns: A\n  B", 4, "`B` has no rule"),
        ("%token A\n%%\ns: A\nA: s", 4, "cannot have a rule"),
        ("%left A\n%right A\n%%\ns: A", 2, "already has a priority"),
        ("\n%lft A\n%%\ns: A", 2, "no declaration"),
        ("\n%start t\n%%\ns: A", 2, "start symbol `t`"),
        ("\n%start a b\n%%\na: A; b: A", 2, "`%start a b` names several"),
        ("%%\ns: A %prec\nt: A", 2, "`%prec`"),
        ("%%\ns: A %empty", 2, "`%empty`"),
        ("%token A\n%%\n", 1, "no rule"),
    ] {
        let error = Grammar::parse_yacc(text, &Options::default()).unwrap_err();
        assert!(error.line() == line && error.to_string().contains(cause), "{text}: {error:?}");
    }
}

/// The expected rules are those of `bison -v`, version 3.8.2.
#[test]
fn the_corners_of_bison_are_read_as_it_reads_them() {
    assert_eq!(rules("%%\ns: error 'a' | YYerror 'b';"), "s: error a / s: error b");
    for action in [
        "{ if (x) <% y; } z; }",
        "{ if (x) { y; %> }",
        "{ y; %> 'c' }",
        "{ x <<% y; }",
        "{ c = 'a}'; }",
        "{ // x \\\n } \n }",
        "{ // x \\  \n } \n }",
    ] {
        assert_eq!(rules(&format!("%%\ns: 'a' {action} 'b';")), "$@1: / s: a $@1 b", "{action}");
    }
    assert_eq!(rules("%%\ns: 'a' // x \\\n 'c' 'b';"), "s: a c b");
    assert_eq!(rules("%token A\n%nterm x\n%%\ns: A | x A | y; y: x;"), "s: A");
}
