//! One stable sort for every type.
//!
//! The standard sorts are compiled anew for each type and each closure, which was a seventh of the code in a
//! user's build. This one sorts positions through a trait object. Inner loops still use the standard ones.

use std::cmp::Ordering;

/// Stable sorting that costs little to compile.
pub trait Sort<T> {
    /// Like `sort`.
    fn arrange(&mut self)
    where
        T: Ord;

    /// Like `sort_by_key`.
    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> Sort<T> for [T] {
    fn arrange(&mut self)
    where
        T: Ord,
    {
        let order = order(self.len(), &|a, b| self[a].cmp(&self[b]));
        permute(order, &mut |a, b| self.swap(a, b));
    }

    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let order = order(self.len(), &|a, b| key(&self[a]).cmp(&key(&self[b])));
        permute(order, &mut |a, b| self.swap(a, b));
    }
}

/// For each position, that of the item which belongs there. Empty if nothing is to move.
fn order(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..length).all(|at| compare(at - 1, at).is_le()) {
        return Vec::new();
    }
    let mut order: Vec<usize> = (0..length).collect();
    order.sort_by(|&a, &b| compare(a, b));
    order
}

/// Goes round each cycle of the permutation, and settles one position with each swap.
fn permute(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..order.len() {
        let mut at = first;
        while order[at] != first {
            let from = std::mem::replace(&mut order[at], at);
            if from == at {
                break;
            }
            swap(at, from);
            at = from;
        }
        order[at] = at;
    }
}

#[cfg(test)]
mod tests {
    use super::Sort;

    #[test]
    fn agrees_with_the_standard_sort_on_every_short_list() {
        for (length, code) in
            (0..6).flat_map(|length| (0..5_usize.pow(length)).map(move |code| (length, code)))
        {
            let list: Vec<_> = (0..length).map(|at| (code / 5_usize.pow(at) % 5, at)).collect();
            let (mut expected, mut whole, mut by_key) = (list.clone(), list.clone(), list);
            expected.sort();
            whole.arrange();
            by_key.arrange_by_key(|item| item.0);
            assert_eq!((&whole, &by_key), (&expected, &expected));
        }
    }
}
