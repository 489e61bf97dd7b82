//! A Boolean matrix packed into 64-bit words, row by row.

/// A relation between `0..rows` and `0..columns`; equally, one set of columns for each row.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct BitMatrix {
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

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// Whether `row` is related to `column`. Both must be in range.
    #[inline(always)]
    pub fn get(&self, row: usize, column: usize) -> bool {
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
        unite(&mut self.words[row * self.stride..], words);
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

/// The algebra of relations.
impl BitMatrix {
    /// `self + other`, for matrices of one shape.
    pub(crate) fn union(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        unite(&mut sum.words, &other.words);
        sum
    }

    /// `I + self`, for a square matrix.
    pub(crate) fn reflexive(&self) -> Self {
        let mut sum = self.clone();
        (0..self.rows).for_each(|index| sum.set(index, index));
        sum
    }

    /// `self · other`: each 1 on the left selects a row on the right.
    pub(crate) fn product(&self, other: &Self) -> Self {
        let mut product = Self::new(self.rows, other.columns);
        let mut useful = vec![0; self.stride];
        for row in (0..other.rows).filter(|&row| !other.row_is_empty(row)) {
            useful[row / 64] |= 1 << (row % 64);
        }
        for row in 0..self.rows {
            for (index, (&word, &useful)) in self.row(row).iter().zip(&useful).enumerate() {
                bits(word & useful).for_each(|bit| product.add_to_row(row, other.row(index * 64 + bit)));
            }
        }
        product
    }

    /// The converse relation.
    pub(crate) fn transpose(&self) -> Self {
        let mut transpose = Self::new(self.columns, self.rows);
        for row in 0..self.rows {
            ones(self.row(row)).for_each(|column| transpose.set(column, row));
        }
        transpose
    }

    /// The transitive closure of a square matrix, by Warshall's algorithm: after the round for
    /// `via`, the matrix holds every path whose inner nodes are at most `via`.
    pub(crate) fn warshall(mut self) -> Self {
        let sources: Vec<usize> = (0..self.rows).filter(|&row| !self.row_is_empty(row)).collect();
        for &via in &sources {
            let onward = self.row(via).to_vec();
            for &row in &sources {
                if self.get(row, via) {
                    self.add_to_row(row, &onward);
                }
            }
        }
        self
    }

    /// Adds `block` to the rows from `top` and the columns from `left`.
    pub(crate) fn add_block(&mut self, top: usize, left: usize, block: &Self) {
        for row in 0..block.rows {
            let start = (top + row) * self.stride + left / 64;
            for (index, &word) in block.row(row).iter().enumerate() {
                let shifted = u128::from(word) << (left % 64);
                self.words[start + index] |= shifted as u64;
                if shifted >> 64 != 0 {
                    self.words[start + index + 1] |= (shifted >> 64) as u64;
                }
            }
        }
    }

    /// The number of ones in a row.
    pub(crate) fn row_sum(&self, row: usize) -> u32 {
        self.row(row).iter().map(|word| word.count_ones()).sum()
    }

    fn row_is_empty(&self, row: usize) -> bool {
        self.row(row).iter().all(|&word| word == 0)
    }
}

/// Adds the bits of `other` to `own`. A plain loop is vectorised, and is also quick unoptimised.
pub(crate) fn unite(own: &mut [u64], other: &[u64]) {
    let (mut index, length) = (0, own.len().min(other.len()));
    while index < length {
        own[index] |= other[index];
        index += 1;
    }
}

/// The positions of the set bits, in ascending order.
pub(crate) fn ones(words: &[u64]) -> impl Iterator<Item = usize> + '_ {
    let (mut read, mut word) = (0, 0_u64);
    std::iter::from_fn(move || {
        while word == 0 {
            word = *words.get(read)?;
            read += 1;
        }
        let bit = word.trailing_zeros() as usize;
        word &= word - 1;
        Some((read - 1) * 64 + bit)
    })
}

/// The positions of the set bits of one word, in ascending order.
pub(crate) fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}
