//! A plain layout for a large state graph: a row for each distance from the start, and one curve for each arrow.

use super::svg::{FONT_SIZE, size};
use super::{Edge, StateGraph};
use layout::core::geometry::Point;
use std::collections::BTreeMap;
use std::fmt::Write;

const GAP: Point = Point { x: 110.0, y: 110.0 };
/// A longer row goes on in the next.
const MOST_IN_A_ROW: usize = 16;
/// More would hide the states. The rest show when the pointer rests on their arrow.
const MOST_LABELS: usize = 150;

const HEAD: &str = concat!(
    "<defs><marker id='head' viewBox='0 0 10 8' refX='10' refY='4' markerWidth='10' markerHeight='8' orient='auto'>",
    "<path d='M0 0L10 4L0 8z' style='fill:#636d7b'/></marker></defs>\n<style>text{text-anchor:middle;white-space:pre}",
    "rect{stroke:#636d7b}.arrow{fill:none;stroke:#636d7b;marker-end:url(#head)}.arrow:hover{stroke:#000;opacity:1}",
    ".event{stroke-dasharray:5 5;opacity:.4}.label{paint-order:stroke;stroke:#fff;stroke-width:3}</style>\n",
);

#[derive(Clone, Copy)]
struct Frame {
    centre: Point,
    size: Point,
}

impl Frame {
    /// Where the line from its centre to `target` leaves it.
    fn rim(self, target: Point) -> Point {
        let way = target.sub(self.centre);
        self.centre.add(way.scale((self.size.x / 2.0 / way.x.abs()).min(self.size.y / 2.0 / way.y.abs()).min(1.0)))
    }
}

impl StateGraph {
    pub(super) fn in_rows(&self) -> String {
        let frames = self.frames();
        let end = |far: fn(&Frame) -> f64| frames.iter().map(far).fold(0.0, f64::max);
        let (width, height) =
            (end(|it| it.centre.x + it.size.x / 2.0) + GAP.x, end(|it| it.centre.y + it.size.y / 2.0) + GAP.y);
        let mut svg = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{width:.0}' height='{height:.0}' viewBox='0 0 {width:.0} \
             {height:.0}' font-family='Times, serif' font-size='{FONT_SIZE}'>\n{HEAD}"
        );
        let mut arrows = BTreeMap::<_, Vec<&Edge>>::new();
        self.edges.iter().for_each(|edge| arrows.entry((edge.from, edge.to)).or_default().push(edge));
        let (mut labels, moves) = (String::new(), self.edges.iter().filter(|edge| !edge.is_event).count());
        for (&(from, to), edges) in &arrows {
            let lines: Vec<_> = edges.iter().flat_map(|edge| &edge.lines).cloned().collect();
            let is_event = edges.iter().all(|edge| edge.is_event);
            let middle = arrow(&mut svg, frames[from], frames[to], is_event, &lines);
            if (if is_event { arrows.len() } else { moves }) <= MOST_LABELS {
                text(&mut labels, "label", middle, &lines);
            }
        }
        for (node, &Frame { centre, size }) in self.nodes.iter().zip(&frames) {
            let (Point { x, y }, Point { x: width, y: height }, fill) =
                (centre.sub(size.scale(0.5)), size, node.role.fill());
            _ = writeln!(
                svg,
                "<rect x='{x:.0}' y='{y:.0}' width='{width:.0}' height='{height:.0}' rx='6' fill='#{fill:06x}'/>"
            );
            text(&mut svg, "state", centre, &node.lines);
        }
        svg + &labels + "</svg>\n"
    }

    /// States are numbered breadth first, and arrows are in the order of their starts.
    fn frames(&self) -> Vec<Frame> {
        let mut depths = vec![None; self.nodes.len()];
        for edge in self.edges.iter().filter(|edge| edge.to > 0) {
            depths[edge.to] = depths[edge.to].or(Some(depths[edge.from].unwrap_or(0) + 1));
        }
        let mut sizes = self.nodes.iter().map(|node| size(&node.lines));
        let (mut frames, mut top) = (Vec::new(), GAP.y);
        for row in depths.chunk_by(|a, b| a == b).flat_map(|level| level.chunks(MOST_IN_A_ROW)) {
            let sizes: Vec<_> = sizes.by_ref().take(row.len()).collect();
            let (mut left, height) = (GAP.x, sizes.iter().map(|size| size.y).fold(0.0, f64::max));
            for size in sizes {
                frames.push(Frame { centre: Point::new(left + size.x / 2.0, top + height / 2.0), size });
                left += size.x + GAP.x;
            }
            top += height + GAP.y;
        }
        frames
    }
}

/// Draws a curve that bends to its left, clear of the one that comes back, and returns its middle.
fn arrow(svg: &mut String, from: Frame, to: Frame, is_event: bool, lines: &[String]) -> Point {
    let way = to.centre.sub(from.centre);
    let bends = if way.length() == 0.0 {
        [-0.2, 0.2].map(|side| from.centre.add(Point::new(from.size.x * side, -from.size.y / 2.0 - GAP.y / 2.0)))
    } else {
        let aside = Point::new(way.y, -way.x).scale((GAP.y / way.length()).min(0.15));
        [1.0, 2.0].map(|thirds| from.centre.add(way.scale(thirds / 3.0)).add(aside))
    };
    let points = [from.rim(bends[0]), bends[0], bends[1], to.rim(bends[1])];
    let [start, first, second, end] = points.map(|point| format!("{:.0} {:.0}", point.x, point.y));
    let (class, title) = (if is_event { "arrow event" } else { "arrow" }, escaped(&lines.join("\n")));
    _ = writeln!(svg, "<path class='{class}' d='M{start}C{first} {second} {end}'><title>{title}</title></path>");
    points[0].add(points[3]).add(points[1].add(points[2]).scale(3.0)).scale(1.0 / 8.0)
}

fn text(svg: &mut String, class: &str, centre: Point, lines: &[String]) {
    for (line, row) in lines.iter().zip(0..) {
        let y = centre.y + (f64::from(row) + 0.8 - lines.len() as f64 / 2.0) * FONT_SIZE as f64;
        _ = writeln!(svg, "<text class='{class}' x='{:.0}' y='{y:.0}'>{}</text>", centre.x, escaped(line));
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
