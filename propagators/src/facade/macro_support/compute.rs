//! One-way relations: plain functions of values, which `network!` writes `y := f(a, b)`.

use crate::{
    Cell, Contradiction, Firing, IntoContent, Links, Merge, Propagator, Status, Valued, Wiring,
};

/// Cells whose values can be waited for. It cannot be named outside, which seals [`Compute`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no plain value to call a function on",
    note = "an input is a cell whose lattice implements `Valued`, or a `Vec` or a tuple of inputs"
)]
pub trait Inputs: Send + Sync + 'static {
    /// The same shape, with each cell's value in its place.
    type Values;

    fn connect(&self, links: &mut Links<'_>);

    fn values(&self, firing: &Firing<'_>) -> Option<Self::Values>;
}

/// The cells on whose values [`Wiring::compute`] can call `F`, to give an `R`: a cell of a
/// [`Valued`] lattice, a `Vec` of such inputs, or a tuple of up to twelve, for an argument each.
///
/// [`Lift`](crate::Lift) is the same for a function of contents, which does not wait for values.
/// Neither is for implementing outside this crate.
pub trait Compute<F, R>: Inputs {
    #[doc(hidden)]
    fn call(function: &F, values: Self::Values) -> R;
}

impl<L: Valued> Inputs for Cell<L> {
    type Values = L::Value;

    fn connect(&self, links: &mut Links<'_>) {
        links.read(*self);
    }

    fn values(&self, firing: &Firing<'_>) -> Option<L::Value> {
        firing.content(*self).value()
    }
}

impl<L: Valued, F: Fn(L::Value) -> R, R> Compute<F, R> for Cell<L> {
    fn call(function: &F, value: L::Value) -> R {
        function(value)
    }
}

impl<I: Inputs> Inputs for Vec<I> {
    type Values = Vec<I::Values>;

    fn connect(&self, links: &mut Links<'_>) {
        self.iter().for_each(|input| input.connect(links));
    }

    fn values(&self, firing: &Firing<'_>) -> Option<Self::Values> {
        // Arrays are mostly filled in order, and this spares a scan for each element that is.
        if let Some(last) = self.last() {
            last.values(firing)?;
        }
        self.iter().map(|input| input.values(firing)).collect()
    }
}

impl<I: Inputs, F: Fn(Vec<I::Values>) -> R, R> Compute<F, R> for Vec<I> {
    fn call(function: &F, values: Self::Values) -> R {
        function(values)
    }
}

macro_rules! tuples {
    (@one $($Input:ident $name:ident)*) => {
        #[allow(unused_variables, reason = "the empty tuple reads nothing")]
        impl<$($Input: Inputs),*> Inputs for ($($Input,)*) {
            type Values = ($($Input::Values,)*);

            fn connect(&self, links: &mut Links<'_>) {
                let ($($name,)*) = self;
                $($name.connect(links);)*
            }

            fn values(&self, firing: &Firing<'_>) -> Option<Self::Values> {
                let ($($name,)*) = self;
                Some(($($name.values(firing)?,)*))
            }
        }

        impl<$($Input: Inputs,)* F: Fn($($Input::Values),*) -> R, R> Compute<F, R> for ($($Input,)*) {
            fn call(function: &F, ($($name,)*): Self::Values) -> R {
                function($($name),*)
            }
        }
    };
    () => {
        tuples!(@one);
    };
    ($First:ident $first:ident $($rest:ident)*) => {
        tuples!(@one $First $first $($rest)*);
        tuples!($($rest)*);
    };
}

tuples!(A a B b C c D d E e G g H h I i J j K k L l M m);

/// An argument that turned out to be no cell.
pub struct Fixed<T>(pub(super) T);

impl<T: Clone + Send + Sync + 'static> Inputs for Fixed<T> {
    type Values = T;

    fn connect(&self, _: &mut Links<'_>) {}

    fn values(&self, _: &Firing<'_>) -> Option<T> {
        Some(self.0.clone())
    }
}

struct Computed<I, F, O> {
    inputs: I,
    output: Cell<O>,
    /// Gives the content to tell.
    function: F,
}

impl<I: Inputs, F, O: Merge> Propagator for Computed<I, F, O>
where
    F: Fn(I::Values) -> Result<O, Contradiction> + Send + Sync + 'static,
{
    fn connect(&self, links: &mut Links<'_>) {
        self.inputs.connect(links);
        links.write(self.output);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let Some(values) = self.inputs.values(firing) else { return Ok(Status::AtFixpoint) };
        firing.tell(self.output, (self.function)(values)?)?;
        Ok(Status::Finished)
    }
}

impl Wiring<'_> {
    /// Calls `function` on the values of `inputs` once they are all known, and tells `output` the
    /// result. Nothing flows back. This is `output := function(inputs)` in
    /// [`network!`](crate::network).
    ///
    /// The function may be called again for the same values, and must then give the same result.
    /// A result that is no content of `output`, such as NaN, is a conflict.
    ///
    /// ```
    /// use propagators::{Int, Network};
    ///
    /// let mut net = Network::new();
    /// let [a, b, bits] = ["a", "b", "bits"].map(|name| net.cell::<Int>(name));
    /// net.wire(|w| w.compute((a, b), bits, |a, b| a ^ b))?;
    /// net.set(a, 0b110)?;
    /// assert_eq!(net.value(bits), None);
    /// net.set(b, 0b011)?;
    /// assert_eq!(net.value(bits), Some(0b101));
    /// # Ok::<(), propagators::Error>(())
    /// ```
    #[track_caller]
    pub fn compute<I, F, R, O>(&mut self, inputs: I, output: Cell<O>, function: F)
    where
        I: Compute<F, R>,
        F: Send + Sync + 'static,
        R: IntoContent<O>,
        O: Merge,
    {
        let function = move |values| {
            let content = I::call(&function, values).into_content();
            content.map_err(|cause| Contradiction::because(cause.to_string()))
        };
        self.statement_or(
            |w| format!("{} := ...", w.name(output)),
            |w| w.add(Computed { inputs, output, function }),
        );
    }
}
