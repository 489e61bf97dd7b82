//! A Boolean matrix packed into 64-bit words, row by row.

/// A relation between `0..rows` and `0..columns`; equally, one set of columns for each row.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct BitMatrix {
    rows: usize,
    columns: usize,
    stride: usize,
    words: Vec<u64>,
}

impl BitMatrix {
    /// The empty relation.
    pub(crate) fn new(rows: usize, columns: usize) -> Self {
        let stride = columns.div_ceil(64);
        Self { rows, columns, stride, words: vec![0; rows * stride] }
    }

    #[inline(always)]
    pub(crate) fn get(&self, row: usize, column: usize) -> bool {
        self.words[row * self.stride + column / 64] >> (column % 64) & 1 != 0
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, row: usize, column: usize) {
        self.words[row * self.stride + column / 64] |= 1 << (column % 64);
    }

    /// The words of a row.
    #[inline(always)]
    pub(crate) fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.stride..(row + 1) * self.stride]
    }

    /// Adds the columns in `words` to a row.
    pub(crate) fn add_to_row(&mut self, row: usize, words: &[u64]) {
        for (own, other) in self.words[row * self.stride..].iter_mut().zip(words) {
            *own |= other;
        }
    }

    /// Adds row `from` to row `to`, and tells whether that changed it.
    pub(crate) fn add_row(&mut self, to: usize, from: usize) -> bool {
        let (words, mut added) = (&mut self.words[..], 0);
        let (mut to, mut from, end) = (to * self.stride, from * self.stride, (to + 1) * self.stride);
        while to < end {
            added |= words[from] & !words[to];
            words[to] |= words[from];
            (to, from) = (to + 1, from + 1);
        }
        added != 0
    }

    /// Grows the rows to the least sets in which each row `to` of `flows[from]` includes row `from`.
    pub(crate) fn propagate(&mut self, flows: &[Vec<usize>]) {
        let mut queue: std::collections::VecDeque<usize> = (0..self.rows).collect();
        let mut queued = vec![true; self.rows];
        while let Some(from) = queue.pop_front() {
            queued[from] = false;
            for &to in &flows[from] {
                if self.add_row(to, from) && !std::mem::replace(&mut queued[to], true) {
                    queue.push_back(to);
                }
            }
        }
    }
}

/// The positions of the set bits, in ascending order.
pub(crate) fn ones(words: &[u64]) -> impl Iterator<Item = usize> + '_ {
    words.iter().enumerate().flat_map(|(index, &word)| bits(word).map(move |bit| index * 64 + bit))
}

/// The positions of the set bits of one word, in ascending order.
pub(crate) fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}
