//! Why a cell holds what it does, and why a call was refused.
//!
//! An [`Explanation`] displays as a derivation, and holds the same as [`Step`]s. A [`Graph`] is a
//! picture of the network with one marked.
//!
//! ```
//! use propagators::explain::Basis;
//! use propagators::prelude::*;
//!
//! let mut net = Network::new();
//! let t = network!(net, { let c, f: Real; 9*c == 5*(f - 32); })?;
//! net.set(t.c, 25)?;
//!
//! let why = net.why(t.f);
//! let result = &why.conclusions()[0];
//! assert_eq!((result.cell(), result.content()), (Some("f"), Some("77")));
//! let Basis::Derived(relations) = result.basis() else { panic!("f was not set") };
//! assert_eq!(relations[0].text(), "9*c == 5*(f - 32)");
//! assert_eq!(why.steps()[result.grounds()[0]].cell(), Some("c"));
//! # Ok::<(), propagators::Error>(())
//! ```

pub use crate::model::diagram::Graph;
pub use crate::model::explain::{Basis, Conflict, Explanation, Relation, Site, Step};
pub use crate::solving::why_unknown::{Need, Remedy, Unknown};
