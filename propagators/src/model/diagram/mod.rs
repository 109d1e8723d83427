//! Pictures of a network, in the user's own cells and relations.

mod dot;
mod gather;
mod mermaid;

use crate::model::explain::Explanation;
use crate::model::network::Network;

/// A picture of a network at one moment, with an explanation marked in it.
///
/// ```
/// # let mut net = propagators::Network::new();
/// let (word, length) = (net.cell::<Option<&str>>("word"), net.cell("length"));
/// net.lift("counting", word, length, |word| word.map(str::len))?;
/// net.set(word, Some("lattice"))?;
/// assert!(net.highlight(&net.why(length)).to_dot().starts_with("digraph"));
/// # Ok::<(), propagators::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Graph {
    title: Option<String>,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

#[derive(Clone, Debug)]
struct Node {
    shape: Shape,
    lines: Vec<String>,
    tone: Tone,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    Cell,
    /// A cell that has an input.
    Input,
    Relation,
    /// A premise, or the condition of a branch.
    Guard,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tone {
    Plain,
    /// Not believed, or behind something that is not.
    Faded,
    Highlighted,
}

impl Tone {
    /// The colours of the line and of the fill.
    fn colours(self) -> (&'static str, &'static str) {
        match self {
            Tone::Plain => ("#333333", "#ffffff"),
            Tone::Faded => ("#aaaaaa", "#ffffff"),
            Tone::Highlighted => ("#b45309", "#fde68a"),
        }
    }
}

/// Between indices of nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Edge {
    from: usize,
    to: usize,
    flow: Flow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Flow {
    OneWay,
    BothWays,
    Guards,
}

impl Graph {
    /// The picture in Graphviz's language.
    #[must_use]
    pub fn to_dot(&self) -> String {
        dot::Dot(self).to_string()
    }

    /// The picture as a Mermaid flowchart.
    #[must_use]
    pub fn to_mermaid(&self) -> String {
        mermaid::Mermaid(self).to_string()
    }

    fn tone_of(&self, edge: &Edge) -> Tone {
        match (self.nodes[edge.from].tone, self.nodes[edge.to].tone) {
            (Tone::Highlighted, Tone::Highlighted) => Tone::Highlighted,
            (Tone::Faded, _) | (_, Tone::Faded) => Tone::Faded,
            _ => Tone::Plain,
        }
    }
}

impl Network {
    /// The cells with their contents, the relations and the premises, in Graphviz's language.
    #[must_use]
    pub fn to_dot(&self) -> String {
        self.highlight(&Explanation::saying(None)).to_dot()
    }

    /// As [`to_dot`](Self::to_dot), as a Mermaid flowchart.
    #[must_use]
    pub fn to_mermaid(&self) -> String {
        self.highlight(&Explanation::saying(None)).to_mermaid()
    }

    /// A picture in which a derivation or a [conflict's](crate::Conflict::explanation) stands out.
    ///
    /// ```
    /// # use propagators::prelude::*;
    /// # let mut net = Network::new();
    /// let t = network!(net, { let x, y: Int; y == x + 1; x == 2; })?;
    /// let picture = net.highlight(&net.why(t.y));
    /// assert!(picture.to_dot().contains("y == x + 1"));
    /// # Ok::<(), propagators::Error>(())
    /// ```
    #[must_use]
    pub fn highlight(&self, explanation: &Explanation) -> Graph {
        gather::graph(&self.kernel, explanation)
    }
}
