use std::any::Any;
use std::fmt::{self, Debug};

use super::link::Link;
use super::{Operand, Precedence, Risk, Text, WireEquality};
use crate::{Cell, Constant, InvalidValue, Merge, Number, Wiring};

/// A formula over cells whose value is of the lattice `L`.
///
/// Cloning is cheap, and the clones of one expression are wired once in a call of
/// [`Network::wire`](crate::Network::wire), which is how a subexpression is shared. An expression
/// may be of any depth. See the [`expr`](crate::expr) module for the functions.
///
/// ```
/// use propagators::{Expr, Network, Real};
///
/// let mut net = Network::new();
/// let (c, f) = (net.cell::<Real>("c"), net.cell::<Real>("f"));
/// let fahrenheit: Expr<Real> = c * 9 / 5 + 32;
/// net.wire(|w| w.equate(f, fahrenheit))?;
/// net.set(f, 212)?;
/// assert_eq!(net.value(c), Some(100.0));
/// # Ok::<(), propagators::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "an expression does nothing until it is wired"]
pub struct Expr<L: Merge>(pub(super) Node<L>);

#[derive(Clone)]
pub(super) enum Node<L: Merge> {
    Cell(Cell<L>),
    /// Some value that this content allows.
    Content(L),
    /// With its reader, so that code which knows `L` only as a `Merge` can wire it.
    Constant(Constant, fn(&Constant) -> Result<L, InvalidValue>),
    Operation(Link<L>),
}

/// An inner node of an expression. A module adds a kind of expression by implementing this.
pub(crate) trait Operation<L: Merge>: Any + Send + Sync {
    /// Makes `output` equal to this. Operands go through `Wiring::lower` or `Wiring::lower_into`.
    fn wire(&self, output: Cell<L>, wiring: &mut Wiring<'_>);

    /// Writes this as `network!` would spell it.
    fn render(&self, text: &mut Text<'_>);

    fn precedence(&self) -> Precedence {
        Precedence::Atom
    }

    /// What can go wrong in this or in any of its operands.
    fn risk(&self) -> Risk {
        Risk::Undefined
    }

    /// How to wire an equation with this on one side, if there is a better way than `wire`.
    fn wire_equality(&self) -> Option<WireEquality<L>> {
        None
    }
}

impl<L: Merge> Expr<L> {
    /// The expression that is just `operand`: a cell, a plain number or a content.
    pub fn of(operand: impl Operand<L>) -> Self {
        operand.into_expr()
    }

    pub(crate) fn operation(operation: impl Operation<L>) -> Self {
        Self(Node::Operation(Link::new(operation)))
    }

    pub(crate) fn as_cell(&self) -> Option<Cell<L>> {
        match self.0 {
            Node::Cell(cell) => Some(cell),
            _ => None,
        }
    }

    pub(crate) fn as_constant(&self) -> Option<&Constant> {
        match &self.0 {
            Node::Constant(constant, _) => Some(constant),
            _ => None,
        }
    }

    /// What a leaf that is not a cell says of its value.
    pub(crate) fn as_content(&self) -> Option<Result<L, InvalidValue>> {
        match &self.0 {
            Node::Content(content) => Some(Ok(content.clone())),
            Node::Constant(constant, read) => Some(read(constant)),
            Node::Cell(_) | Node::Operation(_) => None,
        }
    }

    /// The root, if it is an operation of the type `O`.
    pub(crate) fn as_operation<O: Operation<L>>(&self) -> Option<&O> {
        (self.link()?.operation() as &dyn Any).downcast_ref()
    }

    /// See [`Operation::risk`].
    pub(crate) fn risk(&self) -> Risk {
        self.link().map_or(Risk::None, Link::risk)
    }

    pub(super) fn link(&self) -> Option<&Link<L>> {
        match &self.0 {
            Node::Operation(link) => Some(link),
            _ => None,
        }
    }

    /// Whether the root has clones, and so may be met again.
    pub(super) fn is_shared(&self) -> bool {
        self.link().is_some_and(Link::is_shared)
    }
}

impl<N: Number> Expr<N> {
    pub(super) fn constant(constant: impl Into<Constant>) -> Self {
        Self(Node::Constant(constant.into(), Constant::content))
    }
}

impl<L: Merge> Debug for Expr<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&Text::write(None, |text| text.operand(self)))
    }
}
