//! Relations that the user can take out again.

use super::{Error, Network, Wiring};
use crate::kernel::{Cell, ErrorKind, Gate, GroupId, Kernel, Refusal, Scope};
use crate::math::hashing::HashSet;
use crate::model::explain::Relation;

/// A handle to cells and relations that can be [removed](Network::remove) together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Group {
    id: GroupId,
    /// A member whose handle tells whether the group is still there, and whose it is.
    marker: Cell<Gate>,
}

impl Network {
    /// As [`wire`](Self::wire), but what `build` adds can be removed later.
    ///
    /// ```
    /// # let mut net = propagators::Network::new();
    /// let mode = net.cell::<Option<&str>>("mode");
    /// let (defaults, ()) = net.group(|w| w.wire(|w| w.tell(mode, Some("quiet"))))?;
    /// assert_eq!(net.value(mode), Some("quiet"));
    /// net.remove(defaults)?;
    /// assert_eq!(net.value(mode), None);
    /// # Ok::<(), propagators::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// That of `build`, or as for `wire`.
    pub fn group<T>(
        &mut self,
        build: impl FnOnce(&mut Wiring<'_>) -> Result<T, Error>,
    ) -> Result<(Group, T), Error> {
        self.transaction(|net| {
            let id = net.kernel.add_group(None);
            let scope = Scope { gate: None, group: Some(id) };
            let wired = |w: &mut Wiring<'_>| (w.hidden(), build(w));
            let (marker, built) = net.step(|kernel| Wiring::run(kernel, scope, wired))?;
            Ok((Group { id, marker }, built?))
        })
    }

    /// Removes a group's relations and all that followed from them, and its cells with their
    /// inputs, facts and watchers. Their space is used again, and their handles become errors.
    ///
    /// # Errors
    ///
    /// If a relation outside the group uses one of its cells, or the handle is stray.
    pub fn remove(&mut self, group: Group) -> Result<(), Error> {
        self.step(|kernel| {
            kernel.store.check(group.marker.raw(), "group")?;
            check_unused(kernel, group.id)?;
            kernel.remove_group(group.id);
            Ok(())
        })
    }
}

fn check_unused(kernel: &Kernel, group: GroupId) -> Result<(), Refusal> {
    let groups = kernel.nested_groups(group);
    let members = || groups.iter().map(|&group| kernel.members(group));
    let own: HashSet<_> = members().flat_map(|members| &members.sources).collect();
    for &cell in members().flat_map(|members| &members.cells) {
        let users = kernel.store.links(cell).iter().map(|link| link.target());
        let mut outside = users.filter(|source| !own.contains(source));
        if let Some(statement) = outside.find_map(|source| kernel.rule(source).origin.statement()) {
            let (name, relation) = (kernel.store.name(cell), Relation::new(statement));
            let message = format!("the group's cell {name} is still used by {relation}");
            return Err(Refusal::new(ErrorKind::Invalid, message));
        }
    }
    Ok(())
}
