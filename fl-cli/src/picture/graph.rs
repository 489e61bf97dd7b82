//! A state diagram as SVG. `layout-rs` places the states and routes the arrows.

use fl_core::theory::Diagram;
use fl_core::{Limit, LimitExceeded, Limits};
use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::svg::{Canvas, FONT_SIZE, text_width};
use super::{arrow_label, visible};

/// With more states and arrows than this, crossings are not minimised, which would take long.
const MOST_TIDIED: usize = 120;

pub(crate) fn svg(diagram: &Diagram, limits: &Limits) -> Result<String, LimitExceeded> {
    let size = diagram.states().len() + diagram.arrows().count();
    limits.check(Limit::PictureSize, size)?;
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let look = StyleAttr { font_size: FONT_SIZE as usize, ..StyleAttr::simple() };
    let mut add = |shape, width, height| {
        graph.add_node(Element::create(
            shape,
            look.clone(),
            Orientation::LeftToRight,
            Point::new(width, height),
        ))
    };
    let mut nodes = Vec::new();
    for state in diagram.states() {
        let label = visible(&state.label);
        let width = (text_width(&label) + 20.0).max(40.0);
        let shape =
            if state.is_accepting { ShapeKind::DoubleCircle(label) } else { ShapeKind::Circle(label) };
        nodes.push((add(shape, width, 40.0), state.is_start.then(|| add(ShapeKind::None, 1.0, 1.0))));
    }
    for &(node, origin) in &nodes {
        origin.into_iter().for_each(|origin| graph.add_edge(Arrow::simple(""), origin, node));
    }
    // The layout puts an edge's ends in order, so one that leads back is added the other way round.
    let order = breadth_first_order(diagram);
    for (from, to, labels) in diagram.arrows() {
        let arrow = Arrow { look: look.clone(), ..Arrow::simple(&arrow_label(labels)) };
        if order[from] <= order[to] {
            graph.add_edge(arrow, nodes[from].0, nodes[to].0);
        } else {
            graph.add_edge(arrow.reverse(), nodes[to].0, nodes[from].0);
        }
    }
    let mut pen = Pen::default();
    if !nodes.is_empty() {
        graph.do_it(false, size > MOST_TIDIED, false, &mut pen);
    }
    Ok(pen.canvas.finish())
}

/// Each state's position in a search from the start states, and then from any that are left.
fn breadth_first_order(diagram: &Diagram) -> Vec<usize> {
    let count = diagram.states().len();
    let (mut order, mut reached) = (vec![usize::MAX; count], 0);
    for root in (0..count).filter(|&it| diagram.states()[it].is_start).chain(0..count) {
        let mut queue = std::collections::VecDeque::from([root]);
        while let Some(state) = queue.pop_front() {
            if order[state] == usize::MAX {
                (order[state], reached) = (reached, reached + 1);
                queue.extend(diagram.arrows().filter(|arrow| arrow.0 == state).map(|arrow| arrow.1));
            }
        }
    }
    order
}

fn xy(point: Point) -> (f64, f64) {
    (point.x, point.y)
}

#[derive(Default)]
struct Pen {
    canvas: Canvas,
    /// The centre of the last state drawn.
    state: Option<(f64, f64)>,
}

impl RenderBackend for Pen {
    fn draw_rect(
        &mut self,
        corner: Point,
        size: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
        let ((left, top), (right, bottom)) = (xy(corner), xy(corner.add(size)));
        self.canvas.path('L', &[(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]);
    }

    fn draw_line(&mut self, start: Point, stop: Point, _: &StyleAttr, _: Option<String>) {
        self.canvas.path('L', &[xy(start), xy(stop)]);
    }

    fn draw_circle(&mut self, centre: Point, size: Point, _: &StyleAttr, _: Option<String>) {
        self.state = Some(xy(centre));
        self.canvas.ellipse(xy(centre), xy(size.scale(0.5)));
    }

    fn draw_text(&mut self, centre: Point, text: &str, _: &StyleAttr) {
        // An arrow's label goes above the arrow.
        let lift = if self.state == Some(xy(centre)) {
            0.0
        } else {
            text.lines().count() as f64 * FONT_SIZE / 2.0 + 3.0
        };
        self.canvas.text((centre.x, centre.y - lift), text);
    }

    /// `path` is the first point with its control point, and then a control point before each further one.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        heads: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        text: &str,
    ) {
        let [(start, leaving), rest @ ..] = path else { return };
        let (mut points, mut control) = (vec![xy(*start)], *leaving);
        for &(entering, point) in rest {
            points.extend([control, entering, point].map(xy));
            control = point.scale(2.0).sub(entering);
        }
        self.canvas.path('C', &points);
        if heads.0 {
            self.canvas.arrowhead(xy(*leaving), xy(*start));
        }
        if let (true, Some(&(entering, end))) = (heads.1, rest.last()) {
            self.canvas.arrowhead(xy(entering), xy(end));
        }
        self.canvas.text(points[points.len() / 2], text);
    }

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
