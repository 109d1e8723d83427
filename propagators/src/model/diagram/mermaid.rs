use std::fmt::{self, Display, Write};

use super::{Flow, Graph, Shape, Tone};

pub(super) struct Mermaid<'a>(pub &'a Graph);

impl Display for Mermaid<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let graph = self.0;
        writeln!(out, "flowchart LR")?;
        if let Some(title) = &graph.title {
            writeln!(out, "  headline>\"{}\"]", Text(title))?;
        }
        for (index, node) in graph.nodes.iter().enumerate() {
            let (open, close) = match node.shape {
                Shape::Cell => ("(", ")"),
                Shape::Input => ("([", "])"),
                Shape::Relation => ("[", "]"),
                Shape::Guard => ("{{", "}}"),
            };
            let lines: Vec<String> = node.lines.iter().map(|line| Text(line).to_string()).collect();
            writeln!(out, "  n{index}{open}\"{}\"{close}", lines.join("<br>"))?;
            if node.tone != Tone::Plain {
                let (line, fill) = node.tone.colours();
                writeln!(out, "  style n{index} stroke:{line},fill:{fill},color:#000000")?;
            }
        }
        graph.edges.iter().try_for_each(|edge| {
            let arrow = match edge.flow {
                Flow::OneWay => "-->",
                Flow::BothWays => "---",
                Flow::Guards => "-.->",
            };
            writeln!(out, "  n{} {arrow} n{}", edge.from, edge.to)
        })
    }
}

/// Text inside a quoted label. Mermaid reads HTML, Markdown, icons and formulas there, so all
/// punctuation that means something to any of them becomes an entity.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.trim().is_empty() {
            return out.write_str("#160;");
        }
        self.0.chars().try_for_each(|character| match character {
            _ if character.is_control() => out.write_char(' '),
            _ if character.is_alphanumeric() || " =,^".contains(character) => {
                out.write_char(character)
            }
            _ => write!(out, "#{};", u32::from(character)),
        })
    }
}
