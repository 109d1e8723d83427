//! The messages for work that was given up.

use super::Relation;
use super::text::list;
use super::trace::own_name;
use crate::kernel::{Clash, Entry, Kernel, SourceId};
use crate::math::hashing::HashSet;

/// How many of the newest entries are taken to show what a loop consists of.
const RECENT_ENTRIES: u32 = 4096;

fn relation(kernel: &Kernel, source: SourceId) -> Option<Relation> {
    kernel.rule(source).origin.statement().map(|statement| Relation::new(statement))
}

pub(crate) fn describe_loop(kernel: &Kernel) -> String {
    let (store, steps) = (&kernel.store, kernel.limits.steps);
    let recent = store.now().saturating_sub(RECENT_ENTRIES)..store.now();
    // What stood before the loop began is refined once, and what is in it again and again.
    let mut refined = HashSet::default();
    let entries = recent.map(|position| store.entry(position)).filter(|entry| !entry.is_dead);
    let (again, once): (Vec<&Entry>, Vec<&Entry>) =
        entries.partition(|entry| !refined.insert((entry.cell, entry.source)));
    let looping = if again.is_empty() { once } else { again };

    let mut seen = HashSet::default();
    let mut new = |text: &String| seen.insert(text.clone());
    let names = looping.iter().filter_map(|entry| own_name(kernel, entry.cell));
    let cells: Vec<String> = names.map(|name| name.to_string()).filter(&mut new).collect();
    let relations = looping.iter().filter_map(|entry| relation(kernel, entry.source));
    let relations: Vec<String> = relations.map(|one| one.to_string()).filter(&mut new).collect();
    let subject = if cells.is_empty() { "a subexpression".to_owned() } else { list(&cells) };
    format!(
        "gave up at the limit of {steps} steps: {subject} kept changing, through {}; \
         if this would end, raise `Limits::steps`",
        list(&relations)
    )
}

pub(crate) fn describe_growth(kernel: &Kernel, source: SourceId) -> String {
    let growth = kernel.limits.growth;
    let branch = relation(kernel, source);
    let network = branch.as_ref().and_then(Relation::network);
    let subject = network.map_or("a branch".to_owned(), |name| format!("the network {name}"));
    let place = branch.as_ref().map(|branch| format!(", through {branch}")).unwrap_or_default();
    format!(
        "gave up at the limit of {growth} new cells and propagators: {subject} kept \
         expanding{place}; if this would end, raise `Limits::growth`"
    )
}

pub(crate) fn describe_overflow(kernel: &Kernel, clash: &Clash) -> String {
    let name = clash.cell.and_then(|cell| own_name(kernel, cell));
    let subject = name.map(|name| format!(" on {name}")).unwrap_or_default();
    let cause = clash.contradiction.cause().unwrap_or_default();
    let place = relation(kernel, clash.source).map(|one| format!(", in {one}")).unwrap_or_default();
    format!("gave up{subject}: {cause}{place}")
}
