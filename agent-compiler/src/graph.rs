//! The order in which items that use each other can be taken.

/// Nodes that all reach each other.
pub struct Component {
    /// Ascending.
    pub nodes: Vec<usize>,
    pub cyclic: bool,
}

/// Tarjan's strongly connected components, each after those that it points to. Uses no recursion.
///
/// Every node in `pending` reaches one on the current path. For `0 -> 1 -> 2 -> 1` the result is `[1, 2]`, then `[0]`.
pub fn components(edges: &[Vec<usize>]) -> Vec<Component> {
    const FINISHED: usize = usize::MAX;
    let mut found = Vec::new();
    // A node's place in `pending`, from 1; 0 until it is visited.
    let mut place = vec![0; edges.len()];
    let mut lowest = place.clone();
    let mut pending = Vec::new();
    for root in 0..edges.len() {
        let mut path = if place[root] == 0 { vec![(root, edges[root].iter())] } else { Vec::new() };
        while let Some((node, successors)) = path.last_mut() {
            let node = *node;
            if place[node] == 0 {
                pending.push(node);
                (place[node], lowest[node]) = (pending.len(), pending.len());
            }
            match successors.next() {
                Some(&next) if place[next] == 0 => path.push((next, edges[next].iter())),
                Some(&next) => lowest[node] = lowest[node].min(place[next]),
                None => {
                    path.pop();
                    if lowest[node] == place[node] {
                        let mut nodes = pending.split_off(place[node] - 1);
                        nodes.iter().for_each(|member| place[*member] = FINISHED);
                        nodes.sort_unstable();
                        found.push(Component { cyclic: nodes.len() > 1 || edges[node].contains(&node), nodes });
                    } else if let Some((parent, _)) = path.last() {
                        lowest[*parent] = lowest[*parent].min(lowest[node]);
                    }
                }
            }
        }
    }
    debug_assert!(place.iter().all(|&it| it == FINISHED), "every node is in a component");
    found
}
