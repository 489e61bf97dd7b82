//! A state diagram as SVG, from left to right.
//!
//! Columns of states alternate with columns of labels. An arrow has a cell in every column that it
//! passes, runs level through it, and bends only between columns. A state's cell has room for its
//! loop. So no line runs through a label or a state.

use std::collections::VecDeque;

use fl_core::theory::Diagram;
use fl_core::{Limit, LimitExceeded, Limits};

use super::layers::Layers;
use super::svg::{Canvas, Ink, LINE_HEIGHT, Point, text_width};
use super::{arrow_label, visible};

/// Half the height of a state.
const RADIUS: f64 = 21.0;
const LOOP_HEIGHT: f64 = 28.0;
/// The distance between the ends of two arrows at a state, where there is room.
const PORT_GAP: f64 = 11.0;

pub(crate) fn svg(diagram: &Diagram, limits: &Limits) -> Result<String, LimitExceeded> {
    limits.check(Limit::PictureSize, diagram.states().len() + diagram.arrows().count())?;
    let mut scene = Scene::new(diagram);
    scene.layers.arrange();
    for arrow in scene.arrows.iter().chain(scene.arrows.iter().rev()) {
        scene.layers.level(&arrow.cells[1..arrow.cells.len() - 1]);
    }
    Ok(scene.draw())
}

struct State {
    label: String,
    /// Half its width.
    reach: f64,
    is_accepting: bool,
    /// The label of the arrow to itself.
    own_loop: Option<String>,
}

struct Arrow {
    /// From left to right.
    cells: Vec<usize>,
    leads_back: bool,
    /// The cell that holds the label, and the label.
    label: (usize, String),
}

/// The first cells are those of the states.
struct Scene {
    layers: Layers,
    states: Vec<State>,
    arrows: Vec<Arrow>,
    /// Half the width of each column.
    reaches: Vec<f64>,
}

/// The width and height of lines of text.
fn extent(text: &str) -> Point {
    (text.lines().map(text_width).fold(0.0, f64::max), text.lines().count() as f64 * LINE_HEIGHT)
}

impl Scene {
    fn new(diagram: &Diagram) -> Self {
        let columns: Vec<_> = ranks(diagram).into_iter().map(|rank| 2 * rank + 1).collect();
        let mut reaches = vec![4.0f64; columns.iter().max().map_or(0, |last| last + 1)];
        let state = |it: &fl_core::theory::DiagramState| {
            let label = visible(&it.label);
            let reach = (text_width(&label) / 2.0 + 12.0).max(RADIUS);
            State { label, reach, is_accepting: it.is_accepting, own_loop: None }
        };
        let mut states: Vec<_> = diagram.states().iter().map(state).collect();
        for (state, _, labels) in diagram.arrows().filter(|arrow| arrow.0 == arrow.1) {
            states[state].own_loop = Some(arrow_label(labels));
        }
        let (mut layers, mut arrows) = (Layers::default(), Vec::new());
        for (state, &column) in states.iter().zip(&columns) {
            let (width, height) = state.own_loop.as_deref().map_or((0.0, -LOOP_HEIGHT), extent);
            layers.add(column, RADIUS + LOOP_HEIGHT + height, RADIUS);
            reaches[column] = reaches[column].max(state.reach).max(width / 2.0);
        }
        for (state, _) in diagram.states().iter().enumerate().filter(|it| it.1.is_start) {
            let origin = layers.add(columns[state] - 1, 0.0, 0.0);
            layers.link(origin, state, 8.0);
            arrows.push(Arrow {
                cells: vec![origin, state],
                leads_back: false,
                label: (origin, String::new()),
            });
        }
        let mut degrees = vec![0.0; states.len()];
        diagram.arrows().flat_map(|arrow| [arrow.0, arrow.1]).for_each(|state| degrees[state] += 1.0);
        for (from, to, labels) in diagram.arrows().filter(|arrow| arrow.0 != arrow.1) {
            let leads_back = columns[from] > columns[to];
            let (left, right) = if leads_back { (to, from) } else { (from, to) };
            let (text, home) =
                (arrow_label(labels), if leads_back { columns[from] - 1 } else { columns[from] + 1 });
            let (width, height) = extent(&text);
            reaches[home] = reaches[home].max(width / 2.0 + 2.0);
            let mut cells = vec![left];
            for column in columns[left] + 1..columns[right] {
                cells.push(layers.add(column, if column == home { height } else { 0.0 }, 0.0));
            }
            cells.push(right);
            // Short arrows that lead on make the backbone, and long ones should not wave.
            let at_state = if cells.len() == 3 { if leads_back { 2.0 } else { 3.0 } } else { 0.3 };
            for pair in cells.windows(2) {
                // An arrow bends at its busier end.
                let degree = degrees.get(pair[0].min(pair[1]));
                layers.link(pair[0], pair[1], degree.map_or(4.0, |degree| at_state * (0.5 + 1.0 / degree)));
            }
            arrows.push(Arrow { label: (cells[home - columns[left]], text), cells, leads_back });
        }
        Self { layers, states, arrows, reaches }
    }

    /// The centre of each column. Steep links get more room to bend in.
    fn centres(&self) -> Vec<f64> {
        let (cells, mut gaps) = (&self.layers.cells, vec![20.0f64; self.reaches.len()]);
        for pair in self.arrows.iter().flat_map(|arrow| arrow.cells.windows(2)) {
            let (left, right) = (&cells[pair[0]], &cells[pair[1]]);
            gaps[left.column] = gaps[left.column].max((16.0 + 0.45 * (left.y - right.y).abs()).min(200.0));
        }
        let mut edge = 0.0;
        let centre = |(reach, gap): (&f64, f64)| {
            edge += 2.0 * reach + gap;
            edge - gap - reach
        };
        self.reaches.iter().zip(gaps).map(centre).collect()
    }

    /// For each arrow, how far below a state's centre its left and right ends are.
    fn ports(&self) -> Vec<[f64; 2]> {
        let mut sides = vec![Vec::new(); 2 * self.states.len()];
        for (index, Arrow { cells, .. }) in self.arrows.iter().enumerate() {
            let last = cells.len() - 1;
            for (end, state, next) in [(0, cells[0], cells[1]), (1, cells[last], cells[last - 1])] {
                if state < self.states.len() {
                    sides[2 * state + end]
                        .push((self.layers.cells[next].y - self.layers.cells[state].y, index));
                }
            }
        }
        let (mut ports, most) = (vec![[0.0; 2]; self.arrows.len()], 0.75 * RADIUS);
        for (side, mut ends) in sides.into_iter().enumerate() {
            ends.sort_by(|a, b| a.0.total_cmp(&b.0));
            let gap = PORT_GAP.min(2.0 * most / (ends.len().max(2) - 1) as f64);
            let mut least = -most;
            for (index, &(rise, arrow)) in ends.iter().enumerate() {
                let room = most - gap * (ends.len() - 1 - index) as f64;
                ports[arrow][side % 2] = (0.35 * rise).clamp(-PORT_GAP, PORT_GAP).max(least).min(room);
                least = ports[arrow][side % 2] + gap;
            }
        }
        ports
    }

    fn draw(&self) -> String {
        let (centres, mut canvas) = (self.centres(), Canvas::default());
        let at = |cell: usize| (centres[self.layers.cells[cell].column], self.layers.cells[cell].y);
        for (arrow, ports) in self.arrows.iter().zip(self.ports()) {
            // Where the arrow enters and leaves each column.
            let mut corners = Vec::new();
            for (index, &cell) in arrow.cells.iter().enumerate() {
                let ((x, y), reach) = (at(cell), self.reaches[self.layers.cells[cell].column]);
                let Some(state) = self.states.get(cell) else {
                    let start = if index == 0 { x + reach - 8.0 } else { x - reach };
                    corners.extend([(start, y), (x + reach, y)]);
                    continue;
                };
                let port = ports[usize::from(index > 0)];
                let (rim, y) = (state.reach - RADIUS + (RADIUS * RADIUS - port * port).sqrt(), y + port);
                let reach = reach.max(rim + 6.0);
                corners.extend(if index == 0 {
                    [(x + rim, y), (x + reach, y)]
                } else {
                    [(x - reach, y), (x - rim, y)]
                });
            }
            if arrow.leads_back {
                corners.reverse();
            }
            let mut points = vec![corners[0]];
            for pair in corners.windows(2) {
                let middle = (pair[0].0 + pair[1].0) / 2.0;
                points.extend([(middle, pair[0].1), (middle, pair[1].1), pair[1]]);
            }
            canvas.ink = Ink::Faint;
            canvas.path('C', &points);
            canvas.ink = Ink::Plain;
            canvas.arrowhead(corners[corners.len() - 2], corners[corners.len() - 1]);
            let ((x, y), text) = (at(arrow.label.0), &arrow.label.1);
            canvas.text((x, y - extent(text).1 / 2.0 - 3.0), text);
        }
        for (index, state) in self.states.iter().enumerate() {
            let (x, y) = at(index);
            canvas.pill((x, y), (state.reach, RADIUS));
            if state.is_accepting {
                canvas.pill((x, y), (state.reach - 4.0, RADIUS - 4.0));
            }
            canvas.text((x, y), &state.label);
            let Some(text) = &state.own_loop else { continue };
            let (foot, top) = (y - RADIUS + 1.0, y - RADIUS - LOOP_HEIGHT);
            canvas.ink = Ink::Faint;
            canvas
                .path('C', &[(x - 7.0, foot), (x - 24.0, top - 6.0), (x + 24.0, top - 6.0), (x + 7.0, foot)]);
            canvas.ink = Ink::Plain;
            canvas.arrowhead((x + 16.0, top), (x + 7.0, foot));
            canvas.text((x, top - extent(text).1 / 2.0), text);
        }
        canvas.finish()
    }
}

/// Each state's column among the states: one more than that of any neighbour that a breadth-first
/// search meets earlier. The search begins at the start states, and then at any that are left.
fn ranks(diagram: &Diagram) -> Vec<usize> {
    let count = diagram.states().len();
    let (mut targets, mut sources) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for (from, to, _) in diagram.arrows() {
        targets[from].push(to);
        sources[to].push(from);
    }
    let mut ranks: Vec<Option<usize>> = vec![None; count];
    let mut queue: VecDeque<_> = (0..count).filter(|&it| diagram.states()[it].is_start).collect();
    let mut others = 0..count;
    while let Some(state) = queue.pop_front().or_else(|| others.next()) {
        if ranks[state].is_none() {
            let neighbours = targets[state].iter().chain(&sources[state]);
            ranks[state] = Some(neighbours.filter_map(|&it| ranks[it]).max().map_or(0, |rank| rank + 1));
            queue.extend(&targets[state]);
        }
    }
    ranks.into_iter().flatten().collect()
}
