//! Which solvers listen to which numbers. Nothing else ties the two together.

use std::any::TypeId;

use crate::Real;
use crate::kernel::Audience;
use crate::reals::identity;
use crate::reals::linear;
use crate::reals::real;
use crate::reals::roots;

pub(crate) const SOLVERS: &[Audience] = &[
    Audience {
        lattice: TypeId::of::<Real>,
        listeners: &[linear::listen::<Real>, roots::listen, identity::listen, real::follow_copies],
    },
    #[cfg(feature = "rational")]
    Audience {
        lattice: TypeId::of::<crate::Rational>,
        listeners: &[linear::listen::<crate::Rational>],
    },
];
