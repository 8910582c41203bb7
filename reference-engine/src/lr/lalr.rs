//! LALR(1) lookaheads from the LR(0) automaton, after DeRemer and Pennello, "Efficient Computation
//! of LALR(1) Look-Ahead Sets" (1982).

use super::state::State;
use super::{Item, StateId};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalSet};
use crate::sets::Sets;

/// Fills in the lookaheads of every kernel item and every complete item.
pub(super) fn add_lookaheads(grammar: &Grammar, sets: &Sets, states: &mut [State]) {
    let gotos = Gotos::new(grammar, states);
    let read = read_sets(grammar, sets, states);
    let mut end = grammar.terminal_set();
    end.insert(grammar.end_marker());
    let initial = |&(from, left): &(StateId, NonterminalId)| {
        let target = states[from.index()].successor(left.into());
        target.map_or(&end, |target| &read[target.index()]).clone()
    };
    let mut follow: Vec<_> = gotos.all.iter().map(initial).collect();
    digraph(&includes(grammar, sets, states, &gotos), &mut follow);
    for (&(from, left), follow) in gotos.all.iter().zip(&follow) {
        for &production in grammar.alternatives(left) {
            hand_on(grammar, states, from, production, follow);
        }
    }
}

/// The transitions on nonterminals, numbered. The last one stands for the goal.
struct Gotos {
    all: Vec<(StateId, NonterminalId)>,
    /// The number of each state's first one.
    first: Vec<usize>,
}

impl Gotos {
    fn new(grammar: &Grammar, states: &[State]) -> Self {
        let (mut all, mut first) = (Vec::new(), Vec::new());
        for (index, state) in states.iter().enumerate() {
            first.push(all.len());
            let lefts = state.transitions.iter().map_while(|goto| goto.0.nonterminal());
            all.extend(lefts.map(|left| (StateId::new(index), left)));
        }
        all.push((StateId::new(0), grammar.left(grammar.goal())));
        Self { all, first }
    }
}

/// For each state, the terminals that can be read next, perhaps after nullable nonterminals.
fn read_sets(grammar: &Grammar, sets: &Sets, states: &[State]) -> Vec<TerminalSet> {
    let mut read = vec![grammar.terminal_set(); states.len()];
    let mut reads = vec![Vec::new(); states.len()];
    for (index, state) in states.iter().enumerate() {
        for &(symbol, target) in &state.transitions {
            match symbol {
                Symbol::Terminal(terminal) => _ = read[index].insert(terminal),
                Symbol::Nonterminal(left) if sets.nullable(left) => {
                    reads[index].push(target.index());
                }
                Symbol::Nonterminal(_) => {}
            }
        }
        if state.kernel.iter().any(|item| item.0.accepts(grammar)) {
            read[index].insert(grammar.end_marker());
        }
    }
    digraph(&reads, &mut read);
    read
}

/// (p, A) includes (q, B) if B -> β A γ, γ is nullable and β leads from q to p.
fn includes(grammar: &Grammar, sets: &Sets, states: &[State], gotos: &Gotos) -> Vec<Vec<usize>> {
    let mut includes = vec![Vec::new(); gotos.all.len()];
    for (outer, &(from, left)) in gotos.all.iter().enumerate() {
        for &production in grammar.alternatives(left) {
            let right = grammar.right(production);
            if right.last().is_none_or(|last| last.terminal().is_some()) {
                continue;
            }
            let tail = right.iter().rposition(|&symbol| !sets.all_nullable(&[symbol]));
            let mut state = from.index();
            for (position, &symbol) in right.iter().enumerate() {
                let Some(place) = states[state].place_of(symbol) else { break };
                if position >= tail.unwrap_or(0) && symbol.nonterminal().is_some() {
                    includes[gotos.first[state] + place].push(outer);
                }
                state = states[state].transitions[place].1.index();
            }
        }
    }
    includes
}

/// Gives `follow` to each item of a production along its path from the state that predicts it.
fn hand_on(
    grammar: &Grammar,
    states: &mut [State],
    from: StateId,
    production: ProductionId,
    follow: &TerminalSet,
) {
    let (mut state, mut item) = (&mut states[from.index()], Item::initial(production));
    loop {
        if let Ok(place) = state.kernel.0.binary_search_by_key(&item, |known| known.0) {
            state.kernel.0[place].1.insert_all(follow);
        }
        let Some(next) = item.next(grammar).and_then(|symbol| state.successor(symbol)) else {
            break;
        };
        (state, item) = (&mut states[next.index()], item.advanced());
    }
    if let Ok(place) = state.complete.binary_search_by_key(&production, |known| known.0) {
        state.complete[place].1.insert_all(follow);
    }
}

/// Makes each set include those that its edges lead to, in one depth-first pass: the members of a
/// strongly connected component end with the same set.
fn digraph(edges: &[Vec<usize>], sets: &mut [TerminalSet]) {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut low = vec![UNSEEN; edges.len()];
    let mut open = Vec::new();
    // Each call has its node, the node's depth in `open`, and the number of edges it has followed.
    let mut calls = Vec::new();
    for root in 0..edges.len() {
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                low[node] = open.len();
                calls.push((node, open.len(), 0));
            }
            let Some(&mut (node, depth, ref mut followed)) = calls.last_mut() else { break };
            match edges[node].get(*followed) {
                Some(&next) if low[next] == UNSEEN => entering = Some(next),
                Some(&next) => {
                    *followed += 1;
                    low[node] = low[node].min(low[next]);
                    include(sets, node, next);
                }
                None => {
                    calls.pop();
                    if low[node] == depth {
                        for member in open.drain(depth - 1..) {
                            low[member] = DONE;
                            include(sets, member, node);
                        }
                    }
                }
            }
        }
    }
}

fn include(sets: &mut [TerminalSet], heir: usize, source: usize) {
    if let Ok([heir, source]) = sets.get_disjoint_mut([heir, source]) {
        heir.insert_all(source);
    }
}
