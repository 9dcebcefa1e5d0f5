//! A rectangle that is halved again and again.

use std::ops::Index;

pub(super) struct Tree<T> {
    nodes: Vec<Node<T>>,
}

struct Node<T> {
    item: T,
    /// The coordinate in which it is halved, and the index of the first half.
    halves: Option<(char, usize)>,
}

impl<T> Tree<T> {
    /// The root has the index 0.
    pub fn new(root: T) -> Self {
        Tree { nodes: vec![Node { item: root, halves: None }] }
    }

    /// Gives the indices of the halves.
    pub fn halve(&mut self, leaf: usize, coordinate: char, halves: [T; 2]) -> [usize; 2] {
        let first = self.nodes.len();
        self.nodes[leaf].halves = Some((coordinate, first));
        self.nodes.extend(halves.map(|item| Node { item, halves: None }));
        [first, first + 1]
    }

    /// The indices of the leaves, in preorder.
    pub fn leaves(&self) -> Vec<usize> {
        self.preorder().filter(|&k| self.nodes[k].halves.is_none()).collect()
    }

    /// As a certificate holds it.
    pub fn letters(&self) -> String {
        self.preorder().map(|k| self.nodes[k].halves.map_or('.', |halves| halves.0)).collect()
    }

    fn preorder(&self) -> impl Iterator<Item = usize> {
        let mut waiting = vec![0];
        std::iter::from_fn(move || {
            let k = waiting.pop()?;
            waiting.extend(self.nodes[k].halves.iter().flat_map(|&(_, first)| [first + 1, first]));
            Some(k)
        })
    }
}

impl<T> Index<usize> for Tree<T> {
    type Output = T;

    fn index(&self, k: usize) -> &T {
        &self.nodes[k].item
    }
}
