//! The relevant part of the congruence closure as a database (Zhang and others, *Relational
//! E-matching*, 2022): a *row* `f(c1, .., cn) = c` for each application, over classes.
//!
//! It is built anew in each round, since the search may have moved anywhere. A class is known from
//! round to round by its first term, its *leader*, and each row knows since which round it has
//! looked as it does now. That is all that incremental matching needs.

use super::relevancy::Relevancy;
use crate::terms::{Op, Sort, Term, Terms};
use crate::theories::equality::{Equality, Node};
use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

pub(super) type Class = u32;
pub(super) const TRUE: Class = 0;
pub(super) const FALSE: Class = 1;

/// An operator at one signature.
pub(super) type Function = u32;

/// How deep a term that has no node is followed down to find its class.
const LOOKUP_DEPTH: u32 = 3;

#[derive(Clone, Copy)]
pub(super) struct Row {
    pub(super) term: Term,
    pub(super) function: Function,
    pub(super) class: Class,
    pub(super) generation: u32,
    /// The round since which it has had these arguments, and that since which also this class.
    pub(super) since: [u32; 2],
    first_arg: u32,
    arity: u32,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    /// One more than its function, once that is known.
    function: u32,
    /// The last round in which it had a class, and that class.
    round: u32,
    class: Class,
    /// The last round in which it was a row, and what it looked like then.
    row_round: u32,
    generation: u32,
    since: [u32; 2],
    arguments: u32,
    leader: u32,
}

#[derive(Clone, Copy)]
pub(super) struct ClassInfo {
    pub(super) leader: Term,
    pub(super) generation: u32,
    /// Classes of one group, other than 0, differ.
    group: u32,
}

/// Rows in lists, each list sorted by function and then by generation.
#[derive(Default)]
struct Lists {
    starts: Vec<u32>,
    items: Vec<(Function, u32)>,
}

impl Lists {
    /// A counting sort of `items`, each with the number of its list.
    fn fill(&mut self, count: usize, items: &[(u32, Function, u32)]) {
        self.starts.clear();
        self.starts.resize(count + 2, 0);
        items.iter().for_each(|&(list, ..)| self.starts[list as usize + 2] += 1);
        (2..count + 2).for_each(|list| self.starts[list] += self.starts[list - 1]);
        self.items.resize(items.len(), (0, 0));
        for &(list, function, row) in items {
            let next = &mut self.starts[list as usize + 1];
            self.items[*next as usize] = (function, row);
            *next += 1;
        }
    }

    #[inline]
    fn get(&self, list: u32) -> &[(Function, u32)] {
        match self.starts.get(list as usize..list as usize + 2) {
            Some(&[start, end]) => &self.items[start as usize..end as usize],
            _ => &[],
        }
    }

    #[inline]
    fn of_function(&self, list: u32, function: Function) -> &[(Function, u32)] {
        let items = self.get(list);
        let items = &items[items.partition_point(|&(other, _)| other < function)..];
        &items[..items.partition_point(|&(other, _)| other == function)]
    }
}

#[derive(Default)]
pub(super) struct Index {
    pub(super) round: u32,
    functions: FxHashMap<(Op, usize, Sort, Sort), Function>,
    /// By function: the last round in which a row's arguments changed, and in which its class did.
    changes: Vec<[u32; 2]>,
    stores: Vec<(Function, Sort)>,
    entries: Vec<Entry>,
    /// By root of the closure: the last round in which it had a class, and that class.
    by_root: Vec<(u32, Class)>,
    pub(super) classes: Vec<ClassInfo>,
    pub(super) rows: Vec<Row>,
    args: Vec<Class>,
    signatures: HashTable<(u64, u32)>,
    disequalities: FxHashSet<[Class; 2]>,
    by_function: Lists,
    members: Lists,
    parents: Lists,
    unsorted: Vec<(u32, Function, u32)>,
}

/// Mixes a word into a hash. Hashes stand in for their keys here: a collision can only lose a match.
#[inline]
pub(super) fn mix(hash: u64, word: u32) -> u64 {
    let product =
        u128::from(hash ^ u64::from(word) ^ 0x5851_f42d_4c95_7f2d) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

#[inline]
fn signature(function: Function, args: &[Class]) -> u64 {
    args.iter().fold(mix(0, function), |hash, &arg| mix(hash, arg))
}

/// Whether a term's value is a function of the classes of its arguments, and worth a row.
#[inline]
pub(super) fn has_row(terms: &Terms, term: Term) -> bool {
    use Op::{And, Distinct, Equal, Forall, Implies, Ite, Not, Or, Witness, Xor};
    let op = terms.op(term);
    !terms.args(term).is_empty()
        && !matches!(op, Not(_) | And | Or | Implies | Xor | Equal | Distinct | Ite)
        && !matches!(op, Forall | Witness(_))
}

fn function_key(terms: &Terms, term: Term) -> (Op, usize, Sort, Sort) {
    let args = terms.args(term);
    (terms.op(term), args.len(), terms.sort(args[0]), terms.sort(term))
}

impl Index {
    /// The function of an application, which need not be closed.
    pub(super) fn function(&mut self, terms: &Terms, term: Term) -> Function {
        let fresh = self.functions.len() as Function;
        let function = *self.functions.entry(function_key(terms, term)).or_insert(fresh);
        if function == fresh && terms.op(term) == Op::Store {
            self.stores.push((function, terms.sort(term)));
        }
        self.changes.resize(self.functions.len(), [0; 2]);
        function
    }

    pub(super) fn rebuild(&mut self, relevancy: &Relevancy, terms: &Terms, graph: &Equality) {
        self.round += 1;
        self.entries.resize(terms.count(), Entry::default());
        self.by_root.resize(graph.node_count(), (0, 0));
        self.classes.clear();
        self.rows.clear();
        self.args.clear();
        self.signatures.clear();
        self.disequalities.clear();
        for (leader, node) in [(Term::TRUE, Node::TRUE), (Term::FALSE, Node::FALSE)] {
            self.by_root[node.index()] = (self.round, self.add_class(leader, 0));
        }
        for &term in &relevancy.terms {
            self.add_term(term, relevancy, terms, graph);
        }
        self.sort_rows();
    }

    fn add_class(&mut self, leader: Term, generation: u32) -> Class {
        self.classes.push(ClassInfo { leader, generation, group: 0 });
        self.classes.len() as Class - 1
    }

    #[inline]
    fn add_term(&mut self, term: Term, relevancy: &Relevancy, terms: &Terms, graph: &Equality) {
        let generation = relevancy.generation(term);
        let first_arg = self.args.len();
        let key = has_row(terms, term).then(|| {
            if self.entries[term.index()].function == 0 {
                self.entries[term.index()].function = self.function(terms, term) + 1;
            }
            self.args.extend(terms.args(term).iter().map(|arg| self.entries[arg.index()].class));
            let function = self.entries[term.index()].function - 1;
            (function, signature(function, &self.args[first_arg..]))
        });
        let congruent = key.and_then(|(_, hash)| self.find(hash));
        let class = if terms.sort(term) == Sort::BOOL {
            self.note_differences(term, relevancy.truth(term), terms);
            if relevancy.truth(term) { TRUE } else { FALSE }
        } else if let Some(root) = graph.find(term).map(|node| graph.root(node).index()) {
            if self.by_root[root].0 != self.round {
                self.by_root[root] = (self.round, self.add_class(term, generation));
            }
            self.by_root[root].1
        } else {
            congruent.unwrap_or_else(|| self.add_class(term, generation))
        };
        if let Op::Number(_) = terms.op(term) {
            self.classes[class as usize].group = 1;
        }
        let entry = &mut self.entries[term.index()];
        (entry.round, entry.class) = (self.round, class);
        match key {
            Some((function, hash)) if congruent != Some(class) => {
                let (since, arity) = ([0; 2], (self.args.len() - first_arg) as u32);
                let first_arg = first_arg as u32;
                self.add_row(Row { term, function, class, generation, since, first_arg, arity });
                self.signatures.insert_unique(hash, (hash, class), |&(hash, _)| hash);
            }
            _ => self.args.truncate(first_arg),
        }
    }

    fn note_differences(&mut self, atom: Term, truth: bool, terms: &Terms) {
        let class = |term: Term| self.entries[term.index()].class;
        match (terms.op(atom), terms.args(atom), truth) {
            (Op::Equal, &[a, b], false) | (Op::Distinct, &[a, b], true) => {
                self.disequalities.insert([class(a).min(class(b)), class(a).max(class(b))]);
            }
            (Op::Distinct, members, true) => {
                for &member in members {
                    self.classes[class(member) as usize].group = atom.index() as u32;
                }
            }
            _ => {}
        }
    }

    fn add_row(&mut self, mut row: Row) {
        let leader = |class: Class| self.classes[class as usize].leader.index() as u32;
        let arguments = self.args(&row).iter().fold(0, |hash, &arg| mix(hash, leader(arg))) as u32;
        let (leader, entry) = (leader(row.class), &mut self.entries[row.term.index()]);
        let stayed = entry.row_round != 0 && entry.row_round + 1 == self.round;
        // A row that got younger may be within a trigger's horizon for the first time.
        if !stayed || entry.arguments != arguments || row.generation < entry.generation {
            entry.since = [self.round; 2];
        } else if entry.leader != leader {
            entry.since[1] = self.round;
        }
        (entry.row_round, entry.generation) = (self.round, row.generation);
        (entry.arguments, entry.leader, row.since) = (arguments, leader, entry.since);
        let changes = &mut self.changes[row.function as usize];
        *changes = [changes[0].max(row.since[0]), changes[1].max(row.since[1])];
        self.rows.push(row);
    }

    fn sort_rows(&mut self) {
        let mut unsorted = std::mem::take(&mut self.unsorted);
        unsorted.clear();
        unsorted.extend((0..).zip(&self.rows).map(|(at, row)| (row.function, row.function, at)));
        self.by_function.fill(self.functions.len(), &unsorted);
        let sorted = self.by_function.items.iter().map(|&(_, at)| (at, &self.rows[at as usize]));
        unsorted.clear();
        unsorted.extend(sorted.clone().map(|(at, row)| (row.class, row.function, at)));
        self.members.fill(self.classes.len(), &unsorted);
        unsorted.clear();
        for (at, row) in sorted {
            let args = self.args(row);
            let firsts =
                args.iter().enumerate().filter(|&(place, arg)| !args[..place].contains(arg));
            unsorted.extend(firsts.map(|(_, &arg)| (arg, row.function, at)));
        }
        self.parents.fill(self.classes.len(), &unsorted);
        self.unsorted = unsorted;
    }

    #[inline]
    fn find(&self, hash: u64) -> Option<Class> {
        self.signatures.find(hash, |&(other, _)| other == hash).map(|&(_, class)| class)
    }

    /// The class of the row with these arguments.
    #[inline]
    pub(super) fn apply(&self, function: Function, args: &[Class]) -> Option<Class> {
        self.find(signature(function, args))
    }

    #[inline]
    pub(super) fn args(&self, row: &Row) -> &[Class] {
        &self.args[row.first_arg as usize..][..row.arity as usize]
    }

    #[inline]
    pub(super) fn rows_of(&self, function: Function) -> &[(Function, u32)] {
        self.by_function.get(function)
    }

    #[inline]
    pub(super) fn members(&self, class: Class, function: Function) -> &[(Function, u32)] {
        self.members.of_function(class, function)
    }

    #[inline]
    pub(super) fn parents(&self, class: Class, function: Function) -> &[(Function, u32)] {
        self.parents.of_function(class, function)
    }

    /// The `store` and the `select` of each array sort that has both.
    pub(super) fn array_functions(
        &self,
        terms: &Terms,
    ) -> impl Iterator<Item = (Function, Function)> {
        self.stores.iter().filter_map(|&(store, sort)| {
            let key = (Op::Select, 2, sort, terms.sorts.array(sort)?.1);
            Some((store, *self.functions.get(&key)?))
        })
    }

    /// The last round in which some row of a function changed, as `Row::since` counts.
    #[inline]
    pub(super) fn last_change(&self, function: Function) -> [u32; 2] {
        self.changes[function as usize]
    }

    /// `Row::since`, if the term is a row now.
    #[inline]
    pub(super) fn since(&self, term: Term) -> Option<[u32; 2]> {
        let entry = &self.entries[term.index()];
        (entry.row_round == self.round).then_some(entry.since)
    }

    /// Whether two classes, which are not the same, are known to differ.
    pub(super) fn differ(&self, a: Class, b: Class) -> bool {
        let groups = [a, b].map(|class| self.classes[class as usize].group);
        a.max(b) == FALSE
            || groups[0] != 0 && groups[0] == groups[1]
            || self.disequalities.contains(&[a.min(b), a.max(b)])
    }
}

/// The index, and what it takes to look any closed term up in it.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) index: &'a Index,
    pub(super) terms: &'a Terms,
    pub(super) graph: &'a Equality,
}

impl View<'_> {
    /// The class of a closed term, if it equals a relevant one.
    #[inline]
    pub(super) fn class(self, term: Term) -> Option<Class> {
        match self.index.entries.get(term.index()) {
            Some(entry) if entry.round == self.index.round => Some(entry.class),
            _ => self.look_up(term, LOOKUP_DEPTH),
        }
    }

    fn look_up(self, term: Term, depth: u32) -> Option<Class> {
        let View { index, terms, graph } = self;
        if let Some(entry) = index.entries.get(term.index()).filter(|it| it.round == index.round) {
            return Some(entry.class);
        } else if let Some(node) = graph.find(term) {
            let (round, class) = index.by_root[graph.root(node).index()];
            return (round == index.round).then_some(class);
        } else if depth == 0 || !has_row(terms, term) {
            return None;
        }
        let args = terms.args(term).iter().map(|&arg| self.look_up(arg, depth - 1));
        let args: SmallVec<[Class; 8]> = args.collect::<Option<_>>()?;
        index.apply(*index.functions.get(&function_key(terms, term))?, &args)
    }

    /// Equal for tuples whose terms are equal pair by pair.
    #[inline]
    pub(super) fn fingerprint(self, tuple: &[Term]) -> u64 {
        let key = |term: Term| self.class(term).unwrap_or(!(term.index() as u32));
        tuple.iter().fold(0, |hash, &term| mix(hash, key(term)))
    }
}
