//! Registers and frame slots for the variables of a clause.

use crate::logic::code::Operand;
use crate::logic::term::ANONYMOUS;
use crate::math::hashing::HashMap;

/// A count of choice points that a cut goes back to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Mark(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder<'t> {
    Variable(&'t str),
    Mark(Mark),
}

#[derive(Default)]
pub(super) struct Places<'t> {
    arity: usize,
    registers: u32,
    spare: Vec<u32>,
    marks: u32,
    chunk: u32,
    /// The place of each holder met so far, and the chunk in which it was met.
    homes: HashMap<Holder<'t>, (Operand, u32)>,
    /// The slots of the holders that outlive a chunk: found on a first pass, used on a second.
    slots: HashMap<Holder<'t>, u32>,
    returns_here: bool,
    has_frame: bool,
}

impl<'t> Places<'t> {
    pub fn new(arity: usize) -> Self {
        Places { arity, registers: arity as u32, ..Places::default() }
    }

    pub fn needs_frame(&self) -> bool {
        self.returns_here || !self.slots.is_empty()
    }

    /// The places for a second pass.
    pub fn with_frame(self) -> Self {
        Places { slots: self.slots, has_frame: true, ..Places::new(self.arity) }
    }

    pub fn frame_size(&self) -> Option<u32> {
        self.has_frame.then_some(self.slots.len() as u32)
    }

    pub fn registers(&self) -> usize {
        self.registers as usize
    }

    /// Notes a call, whose arguments take the first registers.
    pub fn call(&mut self, arity: usize, is_last: bool) {
        self.registers = self.registers.max(arity as u32);
        self.returns_here |= !is_last;
        self.end_chunk();
    }

    pub fn end_chunk(&mut self) {
        self.chunk += 1;
    }

    pub fn temporary(&mut self) -> u32 {
        self.spare.pop().unwrap_or_else(|| {
            self.registers += 1;
            self.registers - 1
        })
    }

    pub fn release(&mut self, register: u32) {
        self.spare.push(register);
    }

    pub fn new_mark(&mut self) -> Mark {
        self.marks += 1;
        Mark(self.marks)
    }

    pub fn mark(&mut self, mark: Mark) -> Operand {
        self.place(Holder::Mark(mark))
    }

    /// The place of a variable. Uses must be asked for in the order in which they will run.
    pub fn variable(&mut self, name: &'t str) -> Operand {
        if name == ANONYMOUS {
            return Operand::NewRegister(self.temporary());
        }
        self.place(Holder::Variable(name))
    }

    /// Lets a variable that is first met in `register` stay there, if it can.
    pub fn adopt(&mut self, name: &'t str, register: u32) -> bool {
        let holder = Holder::Variable(name);
        let can_stay = !self.homes.contains_key(&holder) && !self.slots.contains_key(&holder);
        if can_stay && name != ANONYMOUS {
            self.homes.insert(holder, (Operand::Register(register), self.chunk));
        }
        can_stay
    }

    /// The slots of the variables not met yet, which count as met from now on.
    ///
    /// Filling them all before the first call or choice point means that backtracking never
    /// leaves a slot that points past the top of the heap.
    pub fn take_unfilled(&mut self) -> Box<[u32]> {
        let mut unfilled = Vec::new();
        if self.has_frame && self.chunk == 0 {
            for (&holder, &slot) in &self.slots {
                if matches!(holder, Holder::Variable(_)) && !self.homes.contains_key(&holder) {
                    self.homes.insert(holder, (Operand::Slot(slot), 0));
                    unfilled.push(slot);
                }
            }
        }
        unfilled.sort_unstable();
        unfilled.into()
    }

    fn place(&mut self, holder: Holder<'t>) -> Operand {
        if let Some(&(home, chunk)) = self.homes.get(&holder) {
            if chunk != self.chunk {
                let next = self.slots.len() as u32;
                self.slots.entry(holder).or_insert(next);
            }
            return home;
        }
        let first = match self.slots.get(&holder) {
            Some(&slot) => Operand::NewSlot(slot),
            None => Operand::NewRegister(self.temporary()),
        };
        self.homes.insert(holder, (first.filled(), self.chunk));
        first
    }
}
