//! The headings of columns, by what the column holds. Ask them with [`Words::heads`].

use super::Words;

pub static STACK: Words = Words::new(
    "stack|state|symbol|form|csf|pila|pilha|pile|keller|stapel|стек|магазин|栈|棧|状态|estado|état|\
     zustand|símbolo|句型",
);

/// The input that a parser has yet to read.
pub static INPUT: Words = Words::new(
    "input|remaining|rest|buffer|string|unread|ssm|entrada|cadena|cadeia|entrée|entree|eingabe|\
     вход|строка|输入|剩余",
);

pub static ACTION: Words = Words::new(
    "action|move|output|production|prediction|rule|operation|acción|accion|salida|ação|acao|\
     aktion|действие|动作|操作|产生式|说明",
);

/// The calls and returns of a recursive-descent parser, and what stands beside them.
pub static CALLS: Words = Words::new("step|action|output|event|procedure|input|trace");

pub static LEXEME: Words = Words::new("lexeme|lexema|lexem|lexème|text|spelling|лексема|词素|单词");

/// The class of a lexeme.
pub static TOKEN: Words = Words::new("token|type|class|kind|category|name|tipo|токен|类别|种别");

/// The regular expression of a token.
pub static PATTERN: Words =
    Words::new("pattern|regex|regexp|expression|patrón|padrão|muster|motif|шаблон|模式|正则|正规");
