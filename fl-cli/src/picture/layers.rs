//! Sugiyama's layered layout: boxes in columns, with links between neighbouring columns.
//!
//! Barycentre sweeps order each column, and the order with the fewest crossings is kept. Then each
//! column in turn moves as near to its neighbours as its order and the boxes' heights allow, which
//! is an isotonic regression. So no two boxes overlap, however few sweeps a large graph gets.

/// The space between two boxes of a column.
const GAP: f64 = 14.0;
/// About how many boxes the sweeps of one stage may visit.
const EFFORT: usize = 400_000;

/// A box, around the height `y` at which links meet it.
#[derive(Debug, Default)]
pub(super) struct Cell {
    pub(super) column: usize,
    pub(super) y: f64,
    above: f64,
    below: f64,
    /// The cells to the left and to the right, each with how much a level link is worth.
    links: [Vec<(usize, f64)>; 2],
}

#[derive(Debug, Default)]
pub(super) struct Layers {
    pub(super) cells: Vec<Cell>,
    columns: Vec<Vec<usize>>,
}

impl Layers {
    pub(super) fn add(&mut self, column: usize, above: f64, below: f64) -> usize {
        self.columns.resize(self.columns.len().max(column + 1), Vec::new());
        self.columns[column].push(self.cells.len());
        self.cells.push(Cell { column, above, below, ..Cell::default() });
        self.cells.len() - 1
    }

    pub(super) fn link(&mut self, left: usize, right: usize, weight: f64) {
        self.cells[left].links[1].push((right, weight));
        self.cells[right].links[0].push((left, weight));
    }

    /// Gives every cell its `y`.
    pub(super) fn arrange(&mut self) {
        let sweeps = (EFFORT / self.cells.len().max(1)).clamp(2, 400);
        self.order(sweeps.min(40));
        for sweep in 0..2 * sweeps {
            for column in self.sweep(sweep) {
                self.settle(column, sweep >= sweeps);
            }
        }
    }

    /// Takes the small steps out of a chain of cells: each run that can be level is made so.
    pub(super) fn level(&mut self, mut chain: &[usize]) {
        while !chain.is_empty() {
            let (mut least, mut most, mut length) = (f64::MIN, f64::MAX, 0);
            for (top, bottom) in chain.iter().map(|&cell| self.room(cell)) {
                if length > 0 && least.max(top) > most.min(bottom) {
                    break;
                }
                (least, most, length) = (least.max(top), most.min(bottom), length + 1);
            }
            let y = self.cells[chain[length / 2]].y.max(least).min(most);
            chain[..length].iter().for_each(|&cell| self.cells[cell].y = y);
            chain = &chain[length..];
        }
    }

    /// The least and greatest `y` that a cell's neighbours leave it, with half the usual gap.
    fn room(&self, cell: usize) -> (f64, f64) {
        let Cell { column, y, above, below, .. } = self.cells[cell];
        let column = &self.columns[column];
        let at = column.partition_point(|&other| self.cells[other].y < y);
        let (over, under) = (column[..at].last(), column.get(at + 1));
        (
            over.map_or(f64::MIN, |&it| self.cells[it].y + self.cells[it].below + GAP / 2.0 + above),
            under.map_or(f64::MAX, |&it| self.cells[it].y - self.cells[it].above - GAP / 2.0 - below),
        )
    }

    /// The columns, from the left in even sweeps and from the right in odd ones.
    fn sweep(&self, sweep: usize) -> impl Iterator<Item = usize> + use<> {
        let count = self.columns.len();
        (0..count).map(move |index| if sweep.is_multiple_of(2) { index } else { count - 1 - index })
    }

    /// While the columns are ordered, a cell's `y` is its position in its column.
    fn number(&mut self, column: usize) {
        self.columns[column].iter().enumerate().for_each(|(index, &cell)| self.cells[cell].y = index as f64);
    }

    fn order(&mut self, sweeps: usize) {
        let mut best = (usize::MAX, Vec::new());
        (0..self.columns.len()).for_each(|column| self.number(column));
        for sweep in 0..sweeps {
            for column in self.sweep(sweep) {
                let cells = &self.cells;
                let centre = |cell: &Cell| match &cell.links[sweep % 2][..] {
                    [] => cell.y,
                    links => links.iter().map(|link| cells[link.0].y).sum::<f64>() / links.len() as f64,
                };
                let mut keyed: Vec<_> =
                    self.columns[column].iter().map(|&it| (centre(&cells[it]), it)).collect();
                // Turning ties round now and then gets out of a rut.
                if sweep % 6 == 5 || sweep % 10 == 8 {
                    keyed.reverse();
                }
                keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
                self.columns[column] = keyed.into_iter().map(|it| it.1).collect();
                self.number(column);
            }
            let crossings = self.columns.iter().map(|column| self.crossings(column)).sum();
            if crossings < best.0 {
                best = (crossings, self.columns.clone());
            }
        }
        self.columns = best.1;
        self.cells.iter_mut().for_each(|cell| cell.y = 0.0);
    }

    /// How many pairs of links cross on the right of a column.
    fn crossings(&self, column: &[usize]) -> usize {
        let (mut ends, mut count) = (Vec::new(), 0);
        for &cell in column {
            let own = || self.cells[cell].links[1].iter().map(|link| self.cells[link.0].y);
            count += own().map(|y| ends.len() - ends.partition_point(|&end| end <= y)).sum::<usize>();
            own().for_each(|y| ends.insert(ends.partition_point(|&end| end <= y), y));
        }
        count
    }

    /// Moves a column by pooling adjacent violators. To `straighten`, links pull harder the more level
    /// they are, which minimises the sum of their slopes in place of the squares.
    fn settle(&mut self, column: usize, straighten: bool) {
        let (mut offsets, mut offset) = (Vec::new(), 0.0);
        // Runs of cells that touch: their number, their weight, and where they want the column's top.
        let mut pools: Vec<(usize, f64, f64)> = Vec::new();
        for cell in self.columns[column].iter().map(|&cell| &self.cells[cell]) {
            offset += cell.above;
            let (mut weight, mut sum) = (1e-6, 1e-6 * cell.y);
            for &(other, pull) in cell.links.iter().flatten() {
                let y = self.cells[other].y;
                let pull = if straighten { pull / (y - cell.y).abs().max(0.5) } else { pull };
                (weight, sum) = (weight + pull, sum + pull * y);
            }
            let mut pool = (1, weight, sum / weight - offset);
            while let Some(last) = pools.pop_if(|last| last.2 > pool.2) {
                let weight = last.1 + pool.1;
                pool = (last.0 + pool.0, weight, (last.1 * last.2 + pool.1 * pool.2) / weight);
            }
            pools.push(pool);
            offsets.push(offset);
            offset += cell.below + GAP;
        }
        let tops = pools.into_iter().flat_map(|(count, _, top)| std::iter::repeat_n(top, count));
        for ((&cell, offset), top) in self.columns[column].iter().zip(offsets).zip(tops) {
            self.cells[cell].y = top + offset;
        }
    }
}
