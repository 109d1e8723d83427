//! Propagators from functions on contents.

use std::borrow::Cow;

use super::{Error, Network};
use crate::kernel::lattice::{Contradiction, Merge};
use crate::kernel::{Cell, Firing, Links, Propagator, Status};

/// The cells that a function `F` can be [lifted](Network::lift) from: one cell, a tuple of up to
/// six, or a `Vec` of cells of one lattice, for a function of `&[&L]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a cell, a tuple of cells or a `Vec` of cells"
)]
pub trait Lift<F, O>: sealed::Inputs<F, O> {}

impl<I: sealed::Inputs<F, O>, F, O> Lift<F, O> for I {}

mod sealed {
    use super::{Firing, Links};

    pub trait Inputs<F, O>: Send + Sync + 'static {
        fn connect(&self, links: &mut Links<'_>);
        fn apply(&self, firing: &Firing<'_>, function: &F) -> O;
    }
}

impl<A: Merge, O, F: Fn(&A) -> O> sealed::Inputs<F, O> for Cell<A> {
    fn connect(&self, links: &mut Links<'_>) {
        links.read(*self);
    }

    fn apply(&self, firing: &Firing<'_>, function: &F) -> O {
        function(firing.content(*self))
    }
}

impl<A: Merge, O, F: Fn(&[&A]) -> O> sealed::Inputs<F, O> for Vec<Cell<A>> {
    fn connect(&self, links: &mut Links<'_>) {
        self.iter().for_each(|&cell| links.read(cell));
    }

    fn apply(&self, firing: &Firing<'_>, function: &F) -> O {
        let contents = self.iter().map(|&cell| firing.content(cell));
        function(&contents.collect::<smallvec::SmallVec<[&A; 16]>>())
    }
}

macro_rules! lift_tuple {
    ($($lattice:ident $index:tt),+) => {
        impl<$($lattice: Merge,)+ O, F> sealed::Inputs<F, O> for ($(Cell<$lattice>,)+)
        where
            F: Fn($(&$lattice),+) -> O,
        {
            fn connect(&self, links: &mut Links<'_>) {
                $(links.read(self.$index);)+
            }

            fn apply(&self, firing: &Firing<'_>, function: &F) -> O {
                function($(firing.content(self.$index)),+)
            }
        }
    };
}

lift_tuple!(A 0);
lift_tuple!(A 0, B 1);
lift_tuple!(A 0, B 1, C 2);
lift_tuple!(A 0, B 1, C 2, D 3);
lift_tuple!(A 0, B 1, C 2, D 3, E 4);
lift_tuple!(A 0, B 1, C 2, D 3, E 4, G 5);

struct Lifted<I, F, O> {
    inputs: I,
    output: Cell<O>,
    function: F,
}

impl<I: Lift<F, O>, F: Send + Sync + 'static, O: Merge> Propagator for Lifted<I, F, O> {
    fn connect(&self, links: &mut Links<'_>) {
        self.inputs.connect(links);
        links.write(self.output);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let content = self.inputs.apply(firing, &self.function);
        firing.tell(self.output, content)?;
        // The output may be one of the inputs.
        Ok(Status::Active)
    }
}

impl Network {
    /// Adds a one-way propagator, called `name` in explanations, that tells `output` a function of
    /// the contents of `inputs`.
    ///
    /// The function must be monotone: from more precise contents it gives a content at least as
    /// precise. It is also called on contents that say nothing yet.
    ///
    /// ```
    /// # let mut net = propagators::Network::new();
    /// let [a, b, larger] = ["a", "b", "larger"].map(|name| net.cell::<Option<u32>>(name));
    /// net.lift("the larger", (a, b), larger, |a, b| a.zip(*b).map(|(a, b)| a.max(b)))?;
    /// net.set(a, Some(3))?;
    /// net.set(b, Some(8))?;
    /// assert_eq!(net.value(larger), Some(8));
    /// # Ok::<(), propagators::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`wire`](Self::wire).
    #[track_caller]
    pub fn lift<I: Lift<F, O>, F: Send + Sync + 'static, O: Merge>(
        &mut self,
        name: impl Into<Cow<'static, str>>,
        inputs: I,
        output: Cell<O>,
        function: F,
    ) -> Result<(), Error> {
        let at = std::panic::Location::caller();
        self.wire(|w| {
            w.statement_at(name.into(), at);
            w.add(Lifted { inputs, output, function });
        })
    }
}
