//! A log of operations, from which an error bound can be sharpened.
//!
//! A running bound adds up errors that in truth cancel, so along a stable recurrence it grows
//! without end. Going back through the log gives the sensitivity of a result to each rounding.

use std::cell::Cell;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// The entry of each operand.
    pub operands: [u16; 2],
    /// The derivative by each operand, or 0 for none.
    pub slopes: [f64; 2],
    /// The error that the operands' entries do not account for.
    pub own_error: f64,
}

impl Entry {
    pub const fn new(own_error: f64) -> Self {
        Self { operands: [0; 2], slopes: [0.0; 2], own_error }
    }
}

pub(super) struct Slot {
    entry: Cell<Entry>,
    sensitivity: Cell<f64>,
}

impl Slot {
    pub const fn new() -> Self {
        Self { entry: Cell::new(Entry::new(0.0)), sensitivity: Cell::new(0.0) }
    }
}

pub(super) struct Log<'a> {
    slots: &'a [Slot],
    length: Cell<u16>,
}

impl<'a> Log<'a> {
    pub fn new(slots: &'a [Slot]) -> Self {
        Self { slots, length: Cell::new(0) }
    }

    /// `None` if the log is full, which leaves a result with its running bound.
    pub fn push(&self, entry: Entry) -> Option<u16> {
        let index = self.length.get();
        self.slots.get(usize::from(index))?.entry.set(entry);
        self.length.set(index.checked_add(1)?);
        Some(index)
    }

    /// The error of the result at `index`.
    pub fn error(&self, index: u16) -> f64 {
        let index = usize::from(index);
        self.slots[index].sensitivity.set(1.0);
        let mut error = 0.0;
        for slot in self.slots[..=index].iter().rev() {
            let (sensitivity, entry) = (slot.sensitivity.take(), slot.entry.get());
            if sensitivity != 0.0 {
                error += sensitivity.abs() * entry.own_error;
                for (operand, slope) in
                    entry.operands.into_iter().zip(entry.slopes).filter(|link| link.1 != 0.0)
                {
                    let operand = &self.slots[usize::from(operand)];
                    operand.sensitivity.update(|sum| sum + sensitivity * slope);
                }
            }
        }
        error
    }
}
