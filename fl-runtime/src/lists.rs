//! The lists of a syntax tree: gathering them, and cloning and comparing them in one small frame.
//! Unoptimised, the standard impls take several, with room for five copies of an item.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;

/// The size from which a list is moved off its stack and not copied.
const LONG_LIST_BYTES: usize = 1 << 20;

/// An empty list with the room that its first push would give it, taken by the shortest path.
#[inline]
pub fn new_list<T>() -> Vec<T> {
    Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 })
}

/// What `Vec::push` does. That drops its item if growing panics, and so first builds it in memory;
/// this one can write it from registers.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(stack: &mut Vec<T>, item: T) {
    #[cold]
    #[inline(never)]
    fn grow<T>(stack: &mut Vec<T>) {
        stack.reserve(1);
    }
    let item = ManuallyDrop::new(item);
    while stack.len() == stack.capacity() {
        grow(stack);
    }
    stack.push(ManuallyDrop::into_inner(item));
}

/// The list whose items are on `stack` from `base` on, at its exact size.
///
/// A very long list that has the stack to itself takes its memory too, and so is never held twice.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn end_list<T>(stack: &mut Vec<T>, base: usize) -> Vec<T> {
    #[cold]
    #[inline(never)]
    fn shrink<T>(stack: &mut Vec<T>) {
        stack.shrink_to_fit();
    }
    if base == 0 && size_of_val(&stack[..]) >= LONG_LIST_BYTES {
        shrink(stack);
        return core::mem::take(stack);
    }
    stack.split_off(base)
}

/// What `Vec::clone` gives.
#[inline]
#[allow(clippy::ptr_arg, reason = "a coercion would take room in the caller's frame")]
pub fn clone_list<T: Clone>(items: &Vec<T>) -> Vec<T> {
    let mut copy = Vec::with_capacity(items.len());
    for item in items {
        copy.push(item.clone());
    }
    copy
}

/// What `==` gives.
#[inline]
#[allow(clippy::ptr_arg, reason = "a coercion would take room in the caller's frame")]
pub fn equal_lists<T: PartialEq>(left: &Vec<T>, right: &Vec<T>) -> bool {
    let mut same = 0;
    while left.len() == right.len() && same < left.len() && left[same] == right[same] {
        same += 1;
    }
    same == left.len() && same == right.len()
}
