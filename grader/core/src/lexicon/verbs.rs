//! What a parser does in a step.

use super::Words;

/// What a parser does in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verb {
    Shift,
    Reduce,
    Goto,
    Match,
    Pop,
    /// Replaces a nonterminal by a right side.
    Predict,
    Accept,
    Error,
    Backtrack,
    Enter,
    Exit,
}

#[rustfmt::skip]
static VERBS: [(Verb, Words); 11] = [
    (Verb::Shift, Words::new("shift|shifts|shifted|sh|移进|移入|移進|desp|desplazar|desplaza|\
        desplazamiento|deslocar|desloca|deslocamento|empilhar|empilha|verschieben|verschiebe|\
        schieben|schiebe|lesen|décaler|decaler|décalage|decalage|décale|сдвиг|перенос")),
    (Verb::Reduce, Words::new("reduce|reduces|reduced|reduction|red|g-red|归约|规约|歸約|\
        reducir|reducción|reduccion|reduzir|reduz|redução|reducao|reduzieren|reduziere|\
        reduktion|réduire|reduire|réduction|réduit|свёртка|свертка")),
    (Verb::Goto, Words::new("goto|go to|转移|转向|ir a|ir_a|ir para|desvio|gehe zu|aller à|\
        переход")),
    (Verb::Match, Words::new("match|matches|matched|consume|scan|read|advance|eat|匹配|\
        emparejar|empareja|coincidir|coincide|concordar|concuerda|casar|casa|casamento|consumir|\
        consome|vergleichen|vergleiche|abgleich|lies|correspondance|apparier|lire|совпадение|\
        сравнение|выброс")),
    (Verb::Pop, Words::new("pop|弹出|出栈|desapilar|desapila|sacar|desempilhar|desempilha|\
        entfernen|dépiler|depiler|снять")),
    (Verb::Predict, Words::new("predict|prediction|output|expand|apply|derive|produce|\
        production|replace|rule|use|try|输出|推导|展开|salida|emitir|expandir|aplicar|derivar|\
        saída|saida|ausgabe|expandieren|expandiere|ableiten|sortie|développer|appliquer|вывод|\
        применить|правило")),
    (Verb::Accept, Words::new("accept|accepts|accepted|acc|done|success|successful|finish|\
        finished|ok|halt|接受|分析成功|接收|成功|结束|完成|aceptar|acepta|aceptado|aceptada|\
        aceptación|éxito|aceitar|aceita|aceito|aceite|aceitação|sucesso|akzeptanz|acceptation|\
        akzeptieren|akzeptiere|akzeptiert|fertig|erfolg|accepter|accepté|accepte|succès|допуск|\
        принять|принятие|принято|успех")),
    (Verb::Error, Words::new("error|err|syntax error|reject|rejected|fail|failed|failure|\
        错误|出错|报错|拒绝|rechazar|rechazado|rechazada|erro|rejeitar|rejeita|rejeitado|fehler|\
        ablehnen|erreur|rejeter|rejet|échec|ошибка|отказ")),
    (Verb::Backtrack, Words::new("backtrack|backtracking|back track|back up|back|undo|回溯|\
        retroceder|retroceso|retrocesso|zurücksetzen|zurück|retour arrière|retour|возврат|откат")),
    (Verb::Enter, Words::new("enter|entering|call|begin|进入|调用|entrar|entra|llamar|chamar|\
        betrete|aufruf|entrer|appel|вход|вызов")),
    (Verb::Exit, Words::new("exit|exiting|leave|leaving|return|returns|returning|退出|离开|\
        返回|salir|sale|sair|sai|verlasse|sortir|выход")),
];

/// Words between a verb and what it acts on.
static FILLERS: Words = Words::new(
    "by|using|with|via|to|from|and|go to|goto|state|rule|production|por|con|\
    usando|pela|com|mit|nach|regel|par|avec|règle|selon|по|правилу|用|按",
);

/// The verb that the text opens with, in any case, and what follows it without a colon or a word
/// such as "by". One-letter forms such as `s5` are left to the readers that expect them.
pub fn verb(text: &str) -> Option<(Verb, &str)> {
    // Most cells hold `5` or `E = 1`.
    if !text.chars().take(2).all(|next| next.is_alphabetic() || next == '-') {
        return None;
    }
    let found = VERBS.iter().filter_map(|(verb, words)| Some((*verb, words.after(text)?)));
    let (verb, mut rest) = found.min_by_key(|found| found.1.len())?;
    if rest.trim_start_matches(['!', '.']).is_empty() && matches!(verb, Verb::Accept | Verb::Error)
    {
        return Some((verb, ""));
    }
    loop {
        // A colon or a filler with nothing after it may be a token.
        let shorter = FILLERS.after(rest).or_else(|| rest.strip_prefix(": "));
        match shorter.filter(|shorter| !shorter.is_empty()) {
            Some(shorter) => rest = shorter.trim_start(),
            None => return Some((verb, rest)),
        }
    }
}
