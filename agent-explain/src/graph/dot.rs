//! A state graph in Graphviz's language.

use super::StateGraph;
use crate::words::joined;

/// Graphviz reads backslashes and HTML entities in a quoted string.
fn quoted(lines: &[impl AsRef<str>]) -> String {
    let escaped = |line: &str| line.replace('\\', r"\\").replace('"', r#"\""#).replace("&#", "&amp;#");
    format!("\"{}\"", joined(lines.iter().map(|line| escaped(line.as_ref())), r"\n"))
}

impl StateGraph {
    /// The graph in Graphviz's DOT language. State 0 is the first, and events are dashed.
    #[must_use]
    pub fn to_dot(&self) -> String {
        let mut dot = format!("digraph {} {{\n", quoted(&[self.name]));
        dot += "    node [shape=box, style=\"rounded,filled\", fontname=monospace, fontsize=11];\n";
        dot += "    edge [fontname=monospace, fontsize=11];\n";
        for (number, node) in self.nodes.iter().enumerate() {
            dot += &format!("    {number} [label={}, fillcolor=\"#{:06x}\"];\n", quoted(&node.lines), node.role.fill());
        }
        for edge in &self.edges {
            let style = if edge.is_event { ", style=dashed" } else { "" };
            dot += &format!("    {} -> {} [label={}{style}];\n", edge.from, edge.to, quoted(&edge.lines));
        }
        dot + "}\n"
    }
}
