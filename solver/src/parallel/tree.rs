//! The tree of cubes, as plain state with no threads and no I/O: it gives tasks and takes results.
//!
//! Some workers stay on the whole query, since splitting alone often loses to one sequential run
//! (Wilson and others, 2023). A cube that outlasts its budget is split on its worker's most active
//! atoms, and a refutation closes the shortest cube that holds the literals which it used (Shapiro,
//! Lerner and Bjørner, 2026). Two closed siblings resolve on their atom and close their parent.

use crate::terms::Prop;

/// A cube gets this many times its parent's budget, so that useless splits do not go on for ever.
const GROWTH: f64 = 1.4;
const ROOT: usize = 0;

pub struct Task {
    /// Tasks are numbered from 0 in the order in which they are given.
    pub id: usize,
    pub cube: Vec<Prop>,
    /// In the driver's unit. A task on the whole query may have none.
    pub budget: Option<f64>,
}

/// A clause, and where it comes from.
pub struct Inference {
    pub clause: Vec<Prop>,
    pub source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Task(usize),
    /// The resolvent of two earlier inferences.
    Resolvent([usize; 2]),
}

struct Node {
    parent: usize,
    /// The last literal of its cube.
    literal: Prop,
    sibling: usize,
    budget: f64,
    /// The inference that denies its cube, with `!literal` in it unless this is the root.
    closed: Option<usize>,
}

pub struct Tree {
    nodes: Vec<Node>,
    /// The leaves that have no task. The last is next, so that deep cubes close soon.
    waiting: Vec<usize>,
    /// Each task's node, while it runs.
    tasks: Vec<Option<usize>>,
    inferences: Vec<Inference>,
    workers: usize,
    stayers: usize,
}

impl Tree {
    /// The first `stayers` tasks are on the whole query, with no budget.
    pub fn new(workers: usize, stayers: usize) -> Tree {
        let root =
            Node { parent: ROOT, literal: Prop::TRUE, sibling: ROOT, budget: 1.0, closed: None };
        let waiting = if workers > stayers { vec![ROOT] } else { Vec::new() };
        Tree {
            nodes: vec![root],
            waiting,
            tasks: Vec::new(),
            inferences: Vec::new(),
            workers,
            stayers,
        }
    }

    /// The next task, if there is one until more results come.
    pub fn next_task(&mut self) -> Option<Task> {
        let id = self.tasks.len();
        let node = if id < self.stayers { ROOT } else { self.waiting.pop()? };
        self.tasks.push(Some(node));
        let budget = (id >= self.stayers).then_some(self.nodes[node].budget);
        Some(Task { id, cube: self.cube(node), budget })
    }

    /// Whether a task is running, and its result still matters.
    pub fn is_wanted(&self, task: usize) -> bool {
        self.tasks.get(task).is_some_and(|node| node.is_some_and(|node| self.is_open(node)))
    }

    /// Takes a task that ran out of budget, and its atoms from the most active down. The cube is
    /// split on as many as it takes to keep the workers busy.
    pub fn split(&mut self, task: usize, atoms: &[Prop]) {
        let Some(node) = self.end(task) else { return };
        let busy = (0..self.tasks.len()).filter(|&task| self.is_wanted(task)).count();
        let wanted = self.workers.saturating_sub(busy + self.waiting.len()).max(2);
        let (mut decided, mut leaves) = (self.cube(node), vec![node]);
        let budget = self.nodes[node].budget * GROWTH;
        for &atom in atoms {
            if leaves.len() < wanted && decided.iter().all(|known| known.term() != atom.term()) {
                decided.push(atom);
                leaves = leaves.iter().flat_map(|&leaf| self.branch(leaf, atom)).collect();
            }
        }
        leaves.iter().for_each(|&leaf| self.nodes[leaf].budget = budget);
        self.waiting.append(&mut leaves);
    }

    /// Takes a task's clause. Its literals negate those of the cube, or hypotheses of the query.
    pub fn refute(&mut self, task: usize, clause: Vec<Prop>) {
        let Some(mut node) = self.end(task) else { return };
        let mut inference = Inference { clause, source: Source::Task(task) };
        loop {
            let is_used = |&node: &usize| inference.clause.contains(&!self.nodes[node].literal);
            node = self.ancestry(node).find(is_used).unwrap_or(ROOT);
            let own = self.inferences.len();
            self.inferences.push(inference);
            self.nodes[node].closed = Some(own);
            let Node { parent, literal, sibling, .. } = self.nodes[node];
            let Some(other) = self.nodes[sibling].closed.filter(|_| node != ROOT) else { break };
            let without = |index: usize, pivot: Prop| {
                self.inferences[index].clause.iter().copied().filter(move |&prop| prop != pivot)
            };
            let mut clause: Vec<Prop> =
                without(own, !literal).chain(without(other, literal)).collect();
            clause.sort_unstable();
            clause.dedup();
            (node, inference) =
                (parent, Inference { clause, source: Source::Resolvent([own, other]) });
        }
        let waiting = std::mem::take(&mut self.waiting);
        self.waiting = waiting.into_iter().filter(|&leaf| self.is_open(leaf)).collect();
    }

    /// Takes a task that can be neither refuted nor split. Only the whole query can decide it now.
    pub fn abandon(&mut self, task: usize) {
        self.end(task);
    }

    pub fn is_refuted(&self) -> bool {
        self.nodes[ROOT].closed.is_some()
    }

    /// The inferences that refute the query, each with its index and after those that it resolves.
    pub fn refutation(&self) -> Vec<(usize, &Inference)> {
        let mut needed = Vec::from_iter(self.nodes[ROOT].closed);
        let mut visited = 0;
        while let Some(&index) = needed.get(visited) {
            visited += 1;
            if let Source::Resolvent(premises) = self.inferences[index].source {
                needed.extend(premises);
            }
        }
        needed.sort_unstable();
        needed.into_iter().map(|index| (index, &self.inferences[index])).collect()
    }

    /// The share of all assignments that the closed cubes cover.
    pub fn progress(&self) -> f64 {
        let is_outermost = |&node: &usize| {
            self.nodes[node].closed.is_some()
                && (node == ROOT || self.is_open(self.nodes[node].parent))
        };
        let share = |node| 0.5f64.powi(self.ancestry(node).count() as i32);
        (0..self.nodes.len()).filter(is_outermost).map(share).fold(0.0, |sum, part| sum + part)
    }

    /// The cubes that splits have made.
    pub fn cube_count(&self) -> usize {
        self.nodes.len() - 1
    }

    /// Ends a task, and gives its node if that is still open.
    fn end(&mut self, task: usize) -> Option<usize> {
        self.tasks.get_mut(task)?.take().filter(|&node| self.is_open(node))
    }

    fn branch(&mut self, parent: usize, atom: Prop) -> [usize; 2] {
        let first = self.nodes.len();
        for (literal, sibling) in [(atom, first + 1), (!atom, first)] {
            self.nodes.push(Node { parent, literal, sibling, budget: 0.0, closed: None });
        }
        [first, first + 1]
    }

    /// A node and those above it, without the root.
    fn ancestry(&self, node: usize) -> impl Iterator<Item = usize> {
        let upward = std::iter::successors(Some(node), |&node| Some(self.nodes[node].parent));
        upward.take_while(|&node| node != ROOT)
    }

    fn is_open(&self, node: usize) -> bool {
        self.ancestry(node).chain([ROOT]).all(|node| self.nodes[node].closed.is_none())
    }

    fn cube(&self, node: usize) -> Vec<Prop> {
        let mut cube: Vec<Prop> =
            self.ancestry(node).map(|node| self.nodes[node].literal).collect();
        cube.reverse();
        cube
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::terms::Term;

    fn atoms() -> [Prop; 3] {
        [5, 6, 7].map(|index| Term::from_index(index).prop())
    }

    /// One worker is on the whole query, and four are on the cubes of the first two atoms.
    fn split_tree() -> (Tree, Vec<Task>) {
        let mut tree = Tree::new(5, 1);
        let [whole, probe] = [(); 2].map(|()| tree.next_task().unwrap());
        assert_eq!((whole.budget, probe.budget), (None, Some(1.0)));
        assert!(tree.next_task().is_none());
        tree.split(probe.id, &atoms());
        let tasks = std::iter::from_fn(|| tree.next_task()).collect();
        (tree, tasks)
    }

    #[test]
    fn the_clauses_of_all_cubes_resolve_to_the_hypotheses() {
        let ((mut tree, tasks), [a, b, hypothesis]) = (split_tree(), atoms());
        let cubes: Vec<_> = tasks.iter().map(|task| &task.cube[..]).collect();
        assert_eq!(cubes, [[!a, !b], [!a, b], [a, !b], [a, b]]);
        for (done, task) in tasks.iter().enumerate() {
            assert_eq!((tree.is_refuted(), tree.progress()), (false, done as f64 / 4.0));
            tree.refute(task.id, vec![!task.cube[0], !task.cube[1], !hypothesis]);
        }
        let refutation = tree.refutation();
        assert_eq!((refutation.len(), &refutation[6].1.clause[..]), (7, &[!hypothesis][..]));
        assert!(!tree.is_wanted(0));
    }

    #[test]
    fn a_refutation_closes_the_shortest_cube_that_it_used() {
        let ((mut tree, tasks), [a, b, _]) = (split_tree(), atoms());
        tree.refute(tasks[0].id, vec![a]);
        assert!(!tree.is_wanted(tasks[1].id) && tree.is_wanted(tasks[2].id));
        tree.split(tasks[1].id, &atoms());
        assert!(tree.next_task().is_none());
        tree.refute(tasks[2].id, vec![b]);
        tree.refute(tasks[3].id, vec![!b]);
        let sources: Vec<_> = tree.refutation().iter().map(|(_, step)| step.source).collect();
        let [third, fourth] = [2, 3].map(|index| Source::Task(tasks[index].id));
        assert_eq!(sources, [third, fourth, Source::Resolvent([2, 1])]);
    }

    #[test]
    fn a_cube_with_no_new_atom_comes_back_with_more_budget() {
        let (mut tree, tasks) = split_tree();
        tree.split(tasks[0].id, &atoms()[..2]);
        let again = tree.next_task().unwrap();
        assert!(again.cube == tasks[0].cube && again.budget > tasks[0].budget);
    }
}
