//! Cloning and comparing the lists of a syntax tree in one small frame. Unoptimised, the standard
//! impls take several, with room for five copies of an item.

use alloc::vec::Vec;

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
