//! A derivation as indented text.

use super::{Basis, Explanation, Step};

/// Of a conclusion with more lines than these two together, the middle is elided.
const FIRST_LINES: usize = 20;
const LAST_LINES: usize = 8;
const DEEPEST_INDENT: usize = 24;
/// Longer contents are cut short, and do not widen the first column.
const LONGEST_CONTENT: usize = 160;
const WIDEST_COLUMN: usize = 60;
const LONGEST_LIST: usize = 8;

enum Line {
    Step { index: usize, depth: usize, is_repeat: bool },
    Elided { count: usize, depth: usize },
}

pub(super) fn render(explanation: &Explanation, in_full: bool) -> String {
    let steps = explanation.steps();
    let margin = usize::from(explanation.headline.is_some());
    let mut is_shown = vec![false; steps.len()];
    let mut rows = Vec::new();
    for root in 0..explanation.conclusions().len() {
        let mut lines = lines_under(steps, root, margin, &mut is_shown);
        if !in_full {
            elide(&mut lines);
        }
        rows.extend(lines.iter().map(|line| columns(steps, line, in_full)));
    }

    let widths = rows.iter().filter(|row| !row.1.is_empty()).map(|row| row.0.chars().count());
    let width = widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or_default();
    let rows = rows.iter().map(|(left, right)| format!("{left:width$}  {right}").trim_end().into());
    let caveat = "(this may list more than is needed: minimising it was given up)".to_owned();
    let caveat = (!explanation.is_minimal()).then_some(caveat);
    let headline =
        explanation.headline.as_ref().map(|text| clipped(text, 3 * LONGEST_CONTENT, in_full));
    headline.into_iter().chain(rows).chain(caveat).collect::<Vec<String>>().join("\n")
}

fn lines_under(steps: &[Step], root: usize, margin: usize, is_shown: &mut [bool]) -> Vec<Line> {
    let (mut lines, mut open) = (Vec::new(), vec![(root, margin)]);
    while let Some((index, depth)) = open.pop() {
        let is_repeat = std::mem::replace(&mut is_shown[index], true);
        lines.push(Line::Step { index, depth, is_repeat });
        if !is_repeat {
            open.extend(steps[index].grounds().iter().rev().map(|&ground| (ground, depth + 1)));
        }
    }
    lines
}

fn elide(lines: &mut Vec<Line>) {
    let count = lines.len().saturating_sub(FIRST_LINES + LAST_LINES);
    if count < 2 {
        return;
    }
    let depth_of = |line: &Line| match *line {
        Line::Step { depth, .. } | Line::Elided { depth, .. } => depth,
    };
    let gap = depth_of(&lines[FIRST_LINES]).min(DEEPEST_INDENT - LAST_LINES);
    lines.splice(FIRST_LINES..FIRST_LINES + count, [Line::Elided { count, depth: gap }]);
    // The last lines keep their shape, moved left to just under the gap.
    let last = &mut lines[FIRST_LINES + 1..];
    let shift = last.iter().map(depth_of).min().unwrap_or_default().saturating_sub(gap);
    for line in last {
        if let Line::Step { depth, .. } = line {
            *depth -= shift;
        }
    }
}

fn columns(steps: &[Step], line: &Line, in_full: bool) -> (String, String) {
    let indent = |depth: usize| "  ".repeat(depth.min(DEEPEST_INDENT));
    match *line {
        Line::Elided { count, depth } => {
            (format!("{}... {count} more steps ...", indent(depth)), String::new())
        }
        Line::Step { index, depth, is_repeat } => {
            let step = &steps[index];
            let subject = match (step.cell(), step.content()) {
                (Some(cell), Some(content)) => {
                    format!("{cell} = {}", clipped(content, LONGEST_CONTENT, in_full))
                }
                _ => "ruled out".to_owned(),
            };
            let reason = if is_repeat { "as above".to_owned() } else { reason(step) };
            (indent(depth) + &subject, reason)
        }
    }
}

fn reason(step: &Step) -> String {
    let under = match step.premises() {
        [] => String::new(),
        premises => format!(" under {}", list(premises)),
    };
    match step.basis() {
        Basis::Set(site) => format!("set at {site}"),
        Basis::Told(site) => format!("told{under} at {site}"),
        Basis::Assumed(site) => format!("assumed{under} at {site}"),
        Basis::Derived(relations) if relations.is_empty() => format!("derived{under}"),
        Basis::Derived(relations) => {
            let relations: Vec<String> = relations.iter().map(ToString::to_string).collect();
            let comma = if under.is_empty() { "" } else { "," };
            format!("by {}{comma}{under}", list(&relations))
        }
    }
}

/// "a", "a and b", "a, b and c"; of many, the first few and a count.
pub(crate) fn list(items: &[String]) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        _ if items.len() > LONGEST_LIST + 1 => {
            format!("{} and {} more", items[..LONGEST_LIST].join(", "), items.len() - LONGEST_LIST)
        }
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}

pub(crate) fn clipped(text: &str, longest: usize, in_full: bool) -> String {
    match text.char_indices().nth(longest) {
        Some((end, _)) if !in_full => format!("{}...", &text[..end]),
        _ => text.to_owned(),
    }
}
