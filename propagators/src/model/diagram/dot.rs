use std::fmt::{self, Display, Write};

use super::{Flow, Graph, Shape};

pub(super) struct Dot<'a>(pub &'a Graph);

impl Display for Dot<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let graph = self.0;
        writeln!(out, "digraph {{")?;
        writeln!(out, "  graph [rankdir=LR, fontname=\"Helvetica\"];")?;
        writeln!(out, "  node [fontname=\"Helvetica\"];")?;
        if let Some(title) = &graph.title {
            writeln!(out, "  graph [labelloc=t, label=\"{}\"];", Text(title))?;
        }
        for (index, node) in graph.nodes.iter().enumerate() {
            let shape = match node.shape {
                Shape::Cell => "shape=box, style=\"filled,rounded\"",
                Shape::Input => "shape=box, style=\"filled,rounded\", peripheries=2",
                Shape::Relation => "shape=box, style=filled, fontname=\"Courier\"",
                Shape::Guard => "shape=hexagon, style=filled",
            };
            let lines: Vec<String> = node.lines.iter().map(|line| Text(line).to_string()).collect();
            let (label, (line, fill)) = (lines.join("\\n"), node.tone.colours());
            let colours = format!("color=\"{line}\", fillcolor=\"{fill}\"");
            writeln!(out, "  n{index} [label=\"{label}\", {shape}, {colours}];")?;
        }
        for edge in &graph.edges {
            let flow = match edge.flow {
                Flow::OneWay => "dir=forward",
                Flow::BothWays => "dir=none",
                Flow::Guards => "style=dashed",
            };
            let (line, _) = graph.tone_of(edge).colours();
            writeln!(out, "  n{} -> n{} [{flow}, color=\"{line}\"];", edge.from, edge.to)?;
        }
        writeln!(out, "}}")
    }
}

/// Text inside a quoted label, where Graphviz reads both backslash escapes and HTML entities.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '"' | '\\' => write!(out, "\\{character}"),
            '&' => out.write_str("&amp;"),
            _ if character.is_control() => out.write_char(' '),
            _ => out.write_char(character),
        })
    }
}
