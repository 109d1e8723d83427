//! Adding cells and relations. [`Wiring`], expressions, the traits of numbers and truth values are
//! defined in terms of one another, and so are one module.

pub(crate) mod boolean;
pub(crate) mod expr;
mod gated;
pub mod number;

use std::borrow::Cow;
use std::fmt;
use std::panic::Location;
use std::sync::Arc;

use crate::Error;
use crate::kernel::lattice::{Contradiction, IntoContent, InvalidValue, Merge};
use crate::kernel::{
    Cell, ErrorKind, Firing, Kernel, Links, Name, Origin, Propagator, Refusal, Scope, Statement,
    Status,
};
use crate::model::explain::Relation;
use crate::model::wiring::expr::Lowering;

/// The most elements of an array, nested ones multiplied out.
const MOST_ELEMENTS: usize = 5_000_000;

/// How deep named networks may nest without a branch on a cell, which takes call stack.
const DEEPEST_INSTANCE: u32 = 128;

/// Adds cells and relations to a network, all in one step: what `network!` expands to calls on.
///
/// Nothing propagates until [`Network::wire`](crate::Network::wire) ends. The methods return no errors; the first mistake
/// is kept, and `wire` returns it.
pub struct Wiring<'a> {
    pub(crate) kernel: &'a mut Kernel,
    pub(crate) scope: Scope,
    pub(crate) lowering: Lowering,
    place: Place,
    instance_depth: u32,
    /// The product of the lengths of the arrays being made.
    array_scale: usize,
    refusal: Option<Refusal>,
}

/// Where in the user's program the wiring is.
#[derive(Clone, Default)]
struct Place {
    statement: Option<Arc<Statement>>,
    network: Option<&'static str>,
}

/// Somewhere to wire a network: a [`Network`](crate::Network), or a [`Wiring`] that is under way.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a `Network` or a `Wiring`")]
pub trait Wire {
    /// See [`Network::wire`](crate::Network::wire).
    ///
    /// # Errors
    ///
    /// As there.
    fn wire<T>(&mut self, build: impl FnOnce(&mut Wiring<'_>) -> T) -> Result<T, Error>;
}

impl Wire for Wiring<'_> {
    fn wire<T>(&mut self, build: impl FnOnce(&mut Wiring<'_>) -> T) -> Result<T, Error> {
        Wiring::wire(self, build)
    }
}

impl<W: Wire> Wire for &mut W {
    fn wire<T>(&mut self, build: impl FnOnce(&mut Wiring<'_>) -> T) -> Result<T, Error> {
        W::wire(self, build)
    }
}

impl<'a> Wiring<'a> {
    /// Wires straight into a kernel, with no savepoint and no propagation.
    pub(crate) fn run<T>(
        kernel: &'a mut Kernel,
        scope: Scope,
        build: impl FnOnce(&mut Wiring<'a>) -> T,
    ) -> Result<T, Refusal> {
        let mut wiring = Self {
            kernel,
            scope,
            lowering: Lowering::default(),
            place: Place::default(),
            instance_depth: 0,
            array_scale: 1,
            refusal: None,
        };
        let built = build(&mut wiring);
        wiring.refusal.map_or(Ok(built), Err)
    }

    /// Runs `build` as part of this step, so that code written for a [`Network`](crate::Network) also works here.
    ///
    /// # Errors
    ///
    /// The first mistake so far. A conflict shows only when the whole step ends.
    pub fn wire<T>(&mut self, build: impl FnOnce(&mut Wiring<'_>) -> T) -> Result<T, Error> {
        let outer = self.place.clone();
        let built = build(self);
        self.place = outer;
        self.refusal.clone().map_or(Ok(built), |refusal| Err(refusal.into()))
    }

    /// A new cell.
    pub fn cell<L: Merge>(&mut self, name: impl Into<Name>) -> Cell<L> {
        let cell = self.kernel.add_cell(name.into(), self.scope);
        self.keep(cell).unwrap_or(Cell::DANGLING)
    }

    /// A new cell for an intermediate result, which explanations and graphs leave out.
    pub fn hidden<L: Merge>(&mut self) -> Cell<L> {
        self.cell(Name::HIDDEN)
    }

    /// New cells `name[0]` to `name[len - 1]`.
    pub fn cells<L: Merge>(&mut self, name: impl Into<Name>, len: usize) -> Vec<Cell<L>> {
        self.array(name, len, |w, name| w.cell(name))
    }

    /// An array of whatever `element` makes from the names `name[0]` to `name[len - 1]`. One of
    /// more than 5,000,000 elements is a mistake, and comes back empty.
    pub fn array<T>(
        &mut self,
        name: impl Into<Name>,
        len: usize,
        mut element: impl FnMut(&mut Self, Name) -> T,
    ) -> Vec<T> {
        let (name, outer) = (Arc::new(name.into()), self.array_scale);
        if outer.saturating_mul(len) > MOST_ELEMENTS {
            let cause = format!("the array {name} would have more than {MOST_ELEMENTS} elements");
            self.refuse(ErrorKind::Limit, cause);
            return Vec::new();
        }
        self.array_scale = outer * len;
        let was_sound = !self.has_failed();
        let mut elements = Vec::with_capacity(len);
        while elements.len() < len && !(was_sound && self.has_failed()) {
            elements.push(element(self, Name::element(&name, elements.len())));
        }
        self.array_scale = outer;
        elements
    }

    /// Says that what is wired next is the relation written as `text`, at the caller's line.
    #[track_caller]
    pub fn statement(&mut self, text: impl Into<Cow<'static, str>>) {
        self.statement_at(text.into(), Location::caller());
    }

    /// Gives the current [statement](Self::statement) a name for messages.
    pub fn label(&mut self, label: impl Into<Cow<'static, str>>) {
        if let Some(current) = &self.place.statement {
            let labelled = Statement { label: Some(label.into()), ..Statement::clone(current) };
            self.place.statement = Some(self.kernel.statements.share(&labelled));
        }
    }

    /// Wires the body of the named network `name`, which messages then mention.
    ///
    /// Nesting more than 128 deep is a mistake, so a recursive `body` should return at once when
    /// [`has_failed`](Self::has_failed). A branch on a cell starts the count again.
    pub fn instance<T>(&mut self, name: &'static str, body: impl FnOnce(&mut Self) -> T) -> T {
        if self.instance_depth == DEEPEST_INSTANCE {
            let cause = format!(
                "the network {name} is nested more than {DEEPEST_INSTANCE} deep; \
                 put the recursion under an `if` on a cell"
            );
            self.refuse(ErrorKind::Limit, cause);
        }
        let inner = Place { statement: None, network: Some(name) };
        let outer = std::mem::replace(&mut self.place, inner);
        self.instance_depth += 1;
        let result = body(self);
        self.instance_depth -= 1;
        self.place = outer;
        result
    }

    /// Adds a propagator to the current statement, or else under the name of its type.
    #[track_caller]
    pub fn add<P: Propagator>(&mut self, propagator: P) {
        self.add_shared(Arc::new(propagator), std::any::type_name::<P>());
    }

    /// Tells `cell` a fact, which holds as long as the premises and branches around it do.
    #[track_caller]
    pub fn tell<L: Merge>(&mut self, cell: Cell<L>, value: impl IntoContent<L>) {
        let origin = match &self.place.statement {
            Some(statement) => Origin::Statement(Arc::clone(statement)),
            None => Origin::Told(Location::caller()),
        };
        let added = content_for(self.kernel, cell, value)
            .and_then(|content| self.kernel.add_fact(cell, content, origin, self.scope));
        self.keep(added);
    }

    /// Adds a relation that cannot hold: a conflict whenever the guards around it do.
    #[track_caller]
    pub fn contradict(&mut self, contradiction: Contradiction) {
        self.add(Impossible(contradiction));
    }

    /// Reports a mistake, so that the step is refused.
    pub fn fail(&mut self, cause: InvalidValue) {
        self.refuse(ErrorKind::Invalid, cause.to_string());
    }

    /// Whether a mistake has been reported, so that all further wiring is in vain.
    #[must_use]
    pub fn has_failed(&self) -> bool {
        self.refusal.is_some()
    }

    pub(crate) fn refuse(&mut self, kind: ErrorKind, cause: impl Into<String>) {
        self.keep::<()>(Err(Refusal::new(kind, cause)));
    }

    /// The name of a cell, for the text of a statement.
    pub(crate) fn name<L>(&self, cell: Cell<L>) -> Name {
        let store = &self.kernel.store;
        store.resolve(cell.raw()).map_or(Name::from("?"), |id| store.name(id))
    }

    /// Runs `body` as part of the current statement; if there is none, as one of its own.
    #[track_caller]
    pub(crate) fn statement_or<S: Into<Cow<'static, str>>, T>(
        &mut self,
        text: impl FnOnce(&Self) -> S,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if self.place.statement.is_some() {
            return body(self);
        }
        let text = text(self);
        self.statement(text);
        let result = body(self);
        self.place.statement = None;
        result
    }

    pub(crate) fn statement_at(&mut self, text: Cow<'static, str>, at: &'static Location<'static>) {
        let statement = Statement { text, at, label: None, network: self.place.network };
        self.place.statement = Some(self.kernel.statements.share(&statement));
    }

    /// Runs `body`, which has another guard, with nothing shared with what is wired around it.
    fn apart<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.place.clone(), std::mem::take(&mut self.lowering));
        let result = body(self);
        (self.place, self.lowering) = outer;
        result
    }

    /// Keeps the first mistake, with the statement in which it was made.
    pub(crate) fn keep<T>(&mut self, outcome: Result<T, Refusal>) -> Option<T> {
        let note = |mut refusal: Refusal| {
            if self.refusal.is_none() {
                if let Some(statement) = &self.place.statement {
                    refusal.message += &format!(", in {}", Relation::new(statement));
                }
                self.refusal = Some(refusal);
            }
        };
        outcome.map_err(note).ok()
    }

    #[track_caller]
    fn add_shared(&mut self, propagator: Arc<dyn Propagator>, type_name: &'static str) {
        let propagator = self.lowering.as_wired(propagator);
        let path = type_name.split('<').next().unwrap_or_default();
        self.statement_or(
            |_| path.rsplit("::").next().unwrap_or_default(),
            |w| {
                let origin = w.place.statement.clone().map_or(Origin::Internal, Origin::Statement);
                let added = w.kernel.add_source(propagator, origin, w.scope);
                w.keep(added);
            },
        );
    }
}

impl fmt::Debug for Wiring<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Wiring").field("mistake", &self.refusal).finish_non_exhaustive()
    }
}

/// Checks a handle, and a value that is meant for its cell.
#[inline]
pub(crate) fn content_for<L: Merge>(
    kernel: &Kernel,
    cell: Cell<L>,
    value: impl IntoContent<L>,
) -> Result<L, Refusal> {
    let id = kernel.store.check(cell.raw(), "cell")?;
    value.into_content().map_err(|cause| {
        let name = kernel.store.name(id);
        Refusal::new(ErrorKind::Invalid, format!("invalid value for {name}: {cause}"))
    })
}

struct Impossible(Contradiction);

impl Propagator for Impossible {
    fn connect(&self, _: &mut Links<'_>) {}

    fn fire(&self, _: &mut Firing<'_>) -> Result<Status, Contradiction> {
        Err(self.0.clone())
    }
}
