//! The words with which a document numbers its parts and sets its tasks.

use super::Words;

/// In front of the number of a problem, or of a part of one.
pub static PROBLEM: Words = Words::new(
    "q|question|problem|prob|exercise|ex|task|part|subquestion|subtask|subproblem|section|\
     pregunta|problema|ejercicio|apartado|questão|exercício|aufgabe|teil|exercice|partie|oppgave|\
     задание|задача|упражнение|问题|习题|练习|题目|题|第",
);

/// In front of an answer, with or without its number.
pub static ANSWER: Words = Words::new(
    "answer|ans|solution|sol|proof|result|respuesta|solución|resposta|solução|antwort|lösung|\
     réponse|ответ|решение|解答|答案|解|答",
);

/// What the sentence of a task opens with.
pub static TASK: Words = Words::new(
    "give|construct|consider|compute|calculate|build|draw|show|find|write|provide|determine|\
     explain|describe|list|trace|convert|transform|rewrite|eliminate|remove|left-factor|\
     left factor|tabulate|prove|please|construya|considere|calcule|construa|konstruieren|\
     berechnen|geben sie|construire|construisez|calculez|donnez|постройте|найдите|请|试|给出|考虑",
);

/// After the number that says what a task is worth.
pub static POINTS: Words = Words::new("points|point|pts|pt|marks|mark|puntos|pontos|punkte|分");

/// Words of one letter, which a sentence may hold without meaning a symbol.
pub static ONE_LETTER: Words = Words::new("a|i");

/// The names of files that a repository holds anyway.
pub static BYSTANDER_FILES: Words = Words::new("readme|license|cargo|changelog");

/// The Chinese numerals from 1 on.
pub const CHINESE_NUMERALS: &str = "一二三四五六七八九十";

pub const ROMAN_NUMERALS: [&str; 10] =
    ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"];
