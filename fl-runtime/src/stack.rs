//! The stacks of a shift-reduce parser, which begin in its frame and move to the heap when that is full.
//!
//! A stack is a borrowed slice and a length, so a push tests as little as that of a `Vec`. To grow with no
//! `unsafe`, it borrows the next of a list of ever larger buffers, which its [`Room`] owns.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

/// The memory of one stack: `N` slots in place, and any number on the heap.
#[derive(Debug)]
pub struct Room<T, const N: usize> {
    first: [T; N],
    more: Spare<T>,
}

type Spare<T> = Option<Box<Buffer<T>>>;

#[derive(Debug)]
struct Buffer<T> {
    slots: Vec<T>,
    next: Spare<T>,
}

impl<T: Default, const N: usize> Default for Room<T, N> {
    #[inline]
    fn default() -> Self {
        Self { first: core::array::from_fn(|_| T::default()), more: None }
    }
}

/// A stack of numbers, which can be read as a slice.
#[derive(Debug)]
pub struct Stack<'a, T> {
    slots: &'a mut [T],
    length: usize,
    spare: Option<&'a mut Spare<T>>,
}

impl<'a, T: Default> Stack<'a, T> {
    /// An empty stack.
    #[inline(always)]
    pub fn new<const N: usize>(room: &'a mut Room<T, N>) -> Self {
        Self { slots: &mut room.first, length: 0, spare: Some(&mut room.more) }
    }

    /// Puts `item` on top.
    #[inline]
    pub fn push(&mut self, item: T) {
        if self.length >= self.slots.len() {
            *self = Self::grown(mem::take(&mut self.slots), self.spare.take());
        }
        // The slot holds a default, or a number, so there is nothing to drop.
        mem::forget(mem::replace(&mut self.slots[self.length], item));
        self.length += 1;
    }

    /// A stack with the items of `full`. It takes no `self`, whose fields can then stay in registers.
    #[cold]
    #[inline(never)]
    fn grown(full: &mut [T], spare: Option<&'a mut Spare<T>>) -> Self {
        let mut slots = Vec::new();
        slots.resize_with((2 * full.len()).max(4), T::default);
        slots[..full.len()].swap_with_slice(full);
        let buffer = spare.expect("a stack has a spare").insert(Box::new(Buffer { slots, next: None }));
        Self { slots: &mut buffer.slots, length: full.len(), spare: Some(&mut buffer.next) }
    }

    /// Takes the top item.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let top = self.slots.get_mut(self.length.wrapping_sub(1))?;
        self.length -= 1;
        Some(mem::take(top))
    }
}

impl<T: Copy> Stack<'_, T> {
    /// Keeps the lowest `length` items, of at least as many.
    #[inline(always)]
    pub fn truncate(&mut self, length: usize) {
        self.length = length;
    }
}

impl<T> core::ops::Deref for Stack<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.slots[..self.length]
    }
}

/// A stack of values of any type.
#[derive(Debug)]
pub struct Values<'a, T>(Stack<'a, Option<T>>);

impl<'a, T> Values<'a, T> {
    /// An empty stack.
    #[inline(always)]
    pub fn new<const N: usize>(room: &'a mut Room<Option<T>, N>) -> Self {
        Self(Stack::new(room))
    }

    /// Puts `value` on top.
    #[inline]
    pub fn push(&mut self, value: T) {
        self.0.push(Some(value));
    }

    /// Takes the top value.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.0.pop()?
    }
}

#[cfg(test)]
mod tests {
    use alloc::rc::Rc;

    use super::*;

    fn agrees_with_a_vector<const N: usize>() {
        let (counted, mut room, mut model) = (Rc::new(()), Room::<_, N>::default(), Vec::new());
        let mut values = Values::new(&mut room);
        for step in 0..500_usize {
            if step % 7 < 3 {
                assert_eq!(values.pop().map(|(step, _)| step), model.pop());
            } else {
                values.push((step, counted.clone()));
                model.push(step);
            }
            assert_eq!(Rc::strong_count(&counted), 1 + model.len());
        }
        drop(room);
        assert_eq!(Rc::strong_count(&counted), 1);
    }

    #[test]
    fn values_survive_growth_and_are_dropped_once() {
        agrees_with_a_vector::<0>();
        agrees_with_a_vector::<5>();
    }
}
