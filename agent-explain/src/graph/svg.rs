//! A state graph as SVG. `layout-rs` lays out a small one, and escapes its text.

use super::StateGraph;
use layout::backends::svg::SVGWriter;
use layout::core::base::Orientation;
use layout::core::color::Color;
use layout::core::geometry::Point;
use layout::core::style::{LineStyleKind, StyleAttr};
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

pub(super) const FONT_SIZE: usize = 14;
/// The width of a character in the crate's font, in ems, with some to spare.
const CHARACTER_WIDTH: f64 = 0.58;
const PADDING: f64 = 20.0;
/// `layout-rs` puts a box on each arrow for every row that it passes, and its time grows with the cube of their number.
const MOST_BOXES: usize = 400;

fn look(fill: Option<u32>) -> StyleAttr {
    let opaque = |rgb: u32| Color::new(rgb << 8 | 0xff);
    StyleAttr::new(opaque(0x63_6d_7b), 1, fill.map(opaque), 6, FONT_SIZE)
}

pub(super) fn size(lines: &[String]) -> Point {
    let widest = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
    let em = FONT_SIZE as f64;
    Point::new(widest as f64 * CHARACTER_WIDTH * em + PADDING, lines.len() as f64 * em + PADDING)
}

impl StateGraph {
    /// The graph as an SVG image. It needs the feature `svg`, and no installed program.
    ///
    /// A graph with many states or arrows gets a plainer layout, in rows, whose time follows its size. Graphviz draws
    /// [`Self::to_dot`] of such a graph better.
    #[must_use]
    pub fn to_svg(&self) -> String {
        if self.boxes() <= MOST_BOXES { self.untangled() } else { self.in_rows() }
    }

    /// About how many `layout-rs` would place. It ranks a state below all that lead to it, and gives each label a row.
    fn boxes(&self) -> usize {
        let mut spans: Vec<_> = self.edges.iter().map(|edge| edge.from.min(edge.to)..edge.from.max(edge.to)).collect();
        spans.sort_by_key(|span| span.start);
        let mut ranks = vec![0; self.nodes.len()];
        for span in spans.iter().filter(|span| !span.is_empty()) {
            ranks[span.end] = ranks[span.end].max(ranks[span.start] + 2);
        }
        self.nodes.len() + spans.iter().map(|span| (ranks[span.end] - ranks[span.start]).max(2) - 1).sum::<usize>()
    }

    fn untangled(&self) -> String {
        let (mut graph, mut handles) = (VisualGraph::new(Orientation::TopToBottom), Vec::new());
        for node in &self.nodes {
            let (shape, look) = (ShapeKind::new_box(&node.lines.join("\n")), look(Some(node.role.fill())));
            handles.push(graph.add_node(Element::create(shape, look, Orientation::LeftToRight, size(&node.lines))));
        }
        for edge in &self.edges {
            let line_style = if edge.is_event { LineStyleKind::Dashed } else { LineStyleKind::Normal };
            let arrow = Arrow { line_style, look: look(None), ..Arrow::simple(&edge.lines.join("\n")) };
            graph.add_edge(arrow, handles[edge.from], handles[edge.to]);
        }
        let mut svg = SVGWriter::new();
        graph.do_it(false, false, false, &mut svg);
        svg.finalize()
    }
}
