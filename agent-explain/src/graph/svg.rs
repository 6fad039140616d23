//! A state graph laid out and drawn by `layout-rs`, which escapes the text.

use super::StateGraph;
use layout::backends::svg::SVGWriter;
use layout::core::base::Orientation;
use layout::core::color::Color;
use layout::core::geometry::Point;
use layout::core::style::{LineStyleKind, StyleAttr};
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

const FONT_SIZE: usize = 14;
/// The width of a character in the crate's font, in ems, with some to spare.
const CHARACTER_WIDTH: f64 = 0.58;
const PADDING: f64 = 20.0;
/// Past this many arrows, the search for fewer crossings takes too long.
const MOST_UNTANGLED_EDGES: usize = 200;

fn look(fill: Option<u32>) -> StyleAttr {
    let opaque = |rgb: u32| Color::new(rgb << 8 | 0xff);
    StyleAttr::new(opaque(0x63_6d_7b), 1, fill.map(opaque), 6, FONT_SIZE)
}

fn size(lines: &[String]) -> Point {
    let widest = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
    let em = FONT_SIZE as f64;
    Point::new(widest as f64 * CHARACTER_WIDTH * em + PADDING, lines.len() as f64 * em + PADDING)
}

impl StateGraph {
    /// The graph as an SVG image. It needs the feature `svg`, and no installed program.
    ///
    /// It is meant for tens of states. For hundreds, give [`Self::to_dot`] to Graphviz.
    #[must_use]
    pub fn to_svg(&self) -> String {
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
        graph.do_it(false, self.edges.len() > MOST_UNTANGLED_EDGES, false, &mut svg);
        svg.finalize()
    }
}
