//! `network!`, and what its expansions call beyond the ordinary runtime.

mod compute;
mod condition;
mod domain;
mod instance;
mod number;
mod probe;
mod vouched;

pub use compute::Compute;

pub(crate) mod generated {
    pub use super::condition::{Junction, Selection, implies, may_be};
    pub use super::domain::{Domain, within};
    pub use super::instance::{Argument, apart, array, cells_for, finish, row};
    pub use super::number::{greatest, least, number, numbers, or_int};
    pub use super::probe::{Plain, probe};
    pub use super::vouched::{VouchMerge, VouchNumber};
    pub use crate::model::wiring::expr::logic::each_of;
    pub use crate::model::wiring::number::float::Float;
    pub use propagators_macros::network;
}

/// Adds cells and equations to a network, or defines networks with names.
///
/// # Inline
///
/// `network!(net, { ... })` takes a [`Network`](crate::Network), a `&mut Network` or a
/// [`Wiring`](crate::Wiring), and adds all or nothing. It gives a `Result` that holds a struct with
/// a field for each top-level `let`.
///
/// ```
/// use propagators::prelude::*;
///
/// let mut net = Network::new();
/// let t = network!(net, {
///     let c, f: Real;
///     9*c == 5*(f - 32);
/// })?;
/// network!(net, t.c >= -273.15)?;
///
/// net.set(t.f, 212)?;
/// assert_eq!(net.value(t.c), Some(100.0));
/// # Ok::<(), propagators::Error>(())
/// ```
///
/// # Named
///
/// A `struct` defines a network that `new` adds on fresh cells, and that other networks can use.
///
/// ```
/// use propagators::prelude::*;
///
/// network! {
///     /// Ohm's law.
///     pub struct Resistor(volts: Real, amps: Real, ohms: Real) { volts == amps*ohms; }
///
///     pub struct Series(const n: usize, volts: Real, amps: Real, ohms: [Real; n]) {
///         Resistor(volts, amps, sum(ohms));
///     }
/// }
///
/// let mut net = Network::new();
/// let series = Series::new(&mut net, 2)?;
/// network!(net, { series.volts == 12; series.amps == 2; series.ohms[0] == 1; })?;
/// assert_eq!(net.value(series.ohms[1]), Some(5.0));
/// # Ok::<(), propagators::Error>(())
/// ```
///
/// # The language
///
/// | Form | Meaning |
/// |---|---|
/// | `let x, y: Real;` `let q: [Int; n] in 0..n;` | New cells of any [`Merge`](crate::Merge) type |
/// | `x in 2.9..=3.1;` `x in [1, 3, 5];` | A range or a set of values |
/// | `== != < <= > >=`, `0 <= x <= 10` | Relations; as an operand, a relation is a `Bool` |
/// | `+ - * / ^ %`, `! && \|\|`, `implies(a, b)` | `^` is power, and `/` is exact |
/// | `sqrt abs exp ln log10 sin cos tan asin acos atan min max div_floor` | As `sqrt(x)` or `x.sqrt()` |
/// | `sum min max all any` | Over an array, `[a, b]`, or `x[i] for i in 0..n if i != j` |
/// | `all_different table no_overlap cumulative` | Global constraints |
/// | `xs[cell]` | The element that an `Int` cell chooses |
/// | `n as Real` | A two-way link between number kinds |
/// | `y := f(a, b);` | One way: Rust, called on the values once they are known |
/// | `p == Point { x, y };` | A derived type and its parts |
/// | `for i in 0..n { ... }` | A Rust loop, run while wiring |
/// | `if c { ... } else { ... }` | A statement or a value; on a cell, wired once it is chosen |
/// | `either { ... } or { ... }` | A choice for a search to make |
/// | `under premise { ... }` | Relations that hold while a premise is believed |
/// | `#[label = "text"]` | A name for a statement in messages |
/// | `#[cfg(..)]`, `#[cfg_attr(..)]` | As in Rust, on networks, cells, statements and directions |
/// | `Loan(p, r, n, m);` | Another network, on these cells or expressions |
/// | `pub fn rate(p, n, m) -> r;` | In a named network: a plain function, derived at compile time |
///
/// Any other name, and anything in braces, is Rust: a cell or a plain value. The repository's
/// `docs/network-macro.md` is the full reference.
#[macro_export]
macro_rules! network {
    ($($tokens:tt)*) => {
        $crate::__private::network! { $crate; $($tokens)* }
    };
}
