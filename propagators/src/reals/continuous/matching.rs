//! Which inputs have enough equations to leave them isolated values.
//!
//! Each input is matched with an equation of its own. One that cannot be is free, and so is every
//! input that could have given up its equation instead (Dulmage and Mendelsohn).

use super::tape::Tape;

/// By node, whether it depends on a free input.
pub(super) fn loose_nodes(tape: &Tape) -> Vec<bool> {
    let uses = equations_by_node(tape);
    let mut is_loose = vec![false; tape.nodes.len()];
    let mut owners: Vec<Option<usize>> = vec![None; tape.equations.len()];
    let mut last_visitor = vec![usize::MAX; tape.equations.len()];
    for &start in &tape.inputs {
        // Each input reached, with the index here of the one that wants its equation, and that.
        let mut reached = vec![(start, None)];
        let (mut next, mut vacancy) = (0, None);
        while let (Some(&(input, _)), None) = (reached.get(next), vacancy) {
            for &equation in &uses[input] {
                if std::mem::replace(&mut last_visitor[equation], start) != start {
                    match owners[equation] {
                        Some(owner) if is_loose[owner] => {}
                        Some(owner) => reached.push((owner, Some((next, equation)))),
                        None => vacancy = vacancy.or(Some((next, equation))),
                    }
                }
            }
            next += 1;
        }
        if vacancy.is_none() {
            reached.iter().for_each(|&(input, _)| is_loose[input] = true);
        }
        while let Some((index, equation)) = vacancy {
            (owners[equation], vacancy) = (Some(reached[index].0), reached[index].1);
        }
    }
    for (place, node) in tape.nodes.iter().enumerate() {
        is_loose[place] |= node.operands().any(|at| is_loose[at]);
    }
    is_loose
}

/// For each node that is an input, the indices of the equations that depend on it.
fn equations_by_node(tape: &Tape) -> Vec<Vec<usize>> {
    let mut uses = vec![Vec::new(); tape.nodes.len()];
    let mut last_visitor = vec![usize::MAX; tape.nodes.len()];
    for (index, &equation) in tape.equations.iter().enumerate() {
        let mut open = vec![equation];
        while let Some(place) = open.pop() {
            if std::mem::replace(&mut last_visitor[place], index) != index {
                open.extend(tape.nodes[place].operands());
                uses[place].extend(tape.nodes[place].is_input().then_some(index));
            }
        }
    }
    uses
}
