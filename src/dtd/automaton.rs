//! Content models as automata (§3.2.1, Appendix E).
//!
//! A model is compiled when it is first used: to its follow sets, and from those to a table of
//! transitions, unless that would be out of proportion. Then each child is looked up in the sets.
//! Either way any model is matched exactly, deterministic or not.

use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};

use super::{
    TypeId,
    follow_sets::{FollowSets, Particle, START, SetId},
    transitions::Transitions,
};
use crate::syntax::{Cp, Name, Term};

#[derive(Debug)]
pub(crate) struct Automaton {
    particles: Box<[Particle]>,
    determinism: Determinism,
    /// The most steps to spend on a table, or on a search for ambiguity.
    allowance: usize,
    /// The most links that one child may have to be looked up in, if it can fit in several places.
    places: usize,
    compiled: OnceLock<Box<Compiled>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Determinism {
    Deterministic,
    /// At some point this child could match two positions.
    Ambiguous(TypeId),
    /// Finding out would take too long.
    Unknown,
}

#[derive(Debug)]
struct Compiled {
    sets: FollowSets,
    /// Sorted.
    mentioned: Box<[TypeId]>,
    /// The sets that each row stands for. There are none if there is no table.
    rows: Vec<Box<[SetId]>>,
    transitions: Transitions,
}

/// How far some content has got.
#[derive(Clone, Debug)]
pub(crate) enum State {
    Row(u32),
    Sets(Box<[SetId]>),
}

impl Automaton {
    /// `intern` gives the type of a name, and says whether this model has had it before. `earlier` is
    /// the number of particles in the DTD so far.
    pub(crate) fn new(
        model: &Cp<'_>,
        earlier: usize,
        mut intern: impl FnMut(Name<'_>) -> (TypeId, bool),
    ) -> Self {
        let (mut particles, mut repeated, mut depth) = (Vec::new(), Vec::new(), 0);
        let mut open = vec![(0, std::slice::from_ref(model).iter())];
        while let Some((parent, parts)) = open.last_mut() {
            let (parent, Some(part)) = (*parent, parts.next()) else {
                depth = depth.max(open.len() - 1);
                open.pop();
                continue;
            };
            let term = match &part.term {
                Term::Name(name) => {
                    let (child, is_repeated) = intern(*name);
                    repeated.extend(is_repeated.then_some(child));
                    Ok(child)
                }
                Term::Group(group) => {
                    particles.reserve(1 + group.particles().len());
                    open.push((particles.len() as u32, group.particles().iter()));
                    Err(group.connector)
                }
            };
            particles.push(Particle { term, occurrence: part.occurrence, parent });
        }
        // Real DTDs have fewer particles, so only the models of a huge one get a small allowance.
        const GENEROUS_UP_TO: usize = 50_000;
        let generous = GENEROUS_UP_TO.saturating_sub(earlier).min(particles.len());
        let allowance = 200 * generous + 8 * particles.len();
        repeated.sort_unstable();
        let places = repeated.chunk_by(PartialEq::eq).map(|alike| (alike.len() + 1) * depth).max();
        let determinism = match places {
            Some(_) => find_ambiguity(&particles, &repeated, allowance),
            None => Determinism::Deterministic,
        };
        let places = places.filter(|_| determinism != Determinism::Deterministic).unwrap_or(1);
        Self {
            particles: particles.into(),
            determinism,
            allowance,
            places,
            compiled: OnceLock::new(),
        }
    }

    pub(crate) fn determinism(&self) -> Determinism {
        self.determinism
    }

    /// Whether a child may have to be tried in more places than `limit`.
    pub(crate) fn has_more_places_than(&self, limit: usize) -> bool {
        self.places > limit.max(1) && self.compiled().rows.is_empty()
    }

    /// How many names and groups the model has, counting each occurrence.
    pub(crate) fn positions(&self) -> usize {
        self.particles.len()
    }

    pub(crate) fn mentioned(&self) -> impl Iterator<Item = TypeId> {
        self.compiled().mentioned.iter().copied()
    }

    pub(crate) fn mentions(&self, child: TypeId) -> bool {
        self.compiled().mentioned.binary_search(&child).is_ok()
    }

    #[inline(always)]
    pub(crate) fn start(&self) -> State {
        if self.compiled().rows.is_empty() { State::Sets([START].into()) } else { State::Row(0) }
    }

    /// Takes `state` past one more child, and says whether that fits. If not, it stays as it is.
    #[inline(always)]
    pub(crate) fn step(&self, state: &mut State, child: TypeId) -> bool {
        match state {
            State::Row(row) => {
                self.compiled().transitions.next(*row, child).map(|next| *row = next).is_some()
            }
            State::Sets(sets) => self.look_up(sets, child),
        }
    }

    #[inline(never)]
    fn look_up(&self, sets: &mut Box<[SetId]>, child: TypeId) -> bool {
        let all = &self.compiled().sets;
        if self.determinism == Determinism::Deterministic {
            return all.first_after(sets[0], child).map(|next| sets[0] = next).is_some();
        }
        let next = as_set(all.all_after(sets, child));
        (!next.is_empty()).then(|| *sets = next).is_some()
    }

    #[inline(always)]
    pub(crate) fn accepts(&self, state: &State) -> bool {
        match state {
            State::Row(row) => self.compiled().transitions.may_end(*row),
            State::Sets(sets) => sets.iter().any(|&set| self.compiled().sets.may_end(set)),
        }
    }

    /// The children that could come next, nearest first.
    pub(crate) fn expected(&self, state: &State) -> Vec<TypeId> {
        let (compiled, mut positions) = (self.compiled(), Vec::new());
        let sets = match state {
            State::Row(row) => &compiled.rows[*row as usize],
            State::Sets(sets) => sets,
        };
        for &set in sets {
            compiled.sets.list(set, &mut positions);
        }
        let mut seen = HashSet::default();
        positions
            .iter()
            .map(|position| position.child)
            .filter(|&child| seen.insert(child))
            .collect()
    }

    #[inline(always)]
    fn compiled(&self) -> &Compiled {
        self.compiled.get_or_init(|| {
            let sets = FollowSets::new(&self.particles, |_| true);
            let mentioned = as_set(self.particles.iter().filter_map(|it| it.term.ok()).collect());
            let (rows, transitions) = tabulate(&sets, self.allowance).unwrap_or_default();
            Box::new(Compiled { sets, mentioned, rows, transitions })
        })
    }
}

/// The subset construction, given up when the `allowance` is spent.
fn tabulate(sets: &FollowSets, mut allowance: usize) -> Option<(Vec<Box<[SetId]>>, Transitions)> {
    let (mut rows, mut transitions) = (vec![as_set(vec![START])], Transitions::default());
    let mut known = HashMap::from_iter([(rows[0].clone(), 0)]);
    while let Some(row) = rows.get(transitions.rows()) {
        let (may_end, mut positions) = (row.iter().any(|&set| sets.may_end(set)), Vec::new());
        for &set in row {
            allowance = allowance.checked_sub(sets.list(set, &mut positions))?;
        }
        positions.sort_unstable_by_key(|position| position.child);
        let moves = positions.chunk_by(|a, b| a.child == b.child).map(|alike| {
            let target = as_set(alike.iter().map(|position| position.follow).collect());
            let row = known.entry(target).or_insert_with_key(|target| {
                rows.push(target.clone());
                rows.len() as u32 - 1
            });
            (alike[0].child, *row)
        });
        transitions.add_row(&moves.collect::<Vec<_>>(), may_end, &mut allowance)?;
    }
    Some((rows, transitions))
}

/// Appendix E: no follow set may hold two positions of one element type. Only the types that are
/// `repeated` in the model have two.
fn find_ambiguity(model: &[Particle], repeated: &[TypeId], mut allowance: usize) -> Determinism {
    let sets = FollowSets::new(model, |child| repeated.binary_search(&child).is_ok());
    let mut positions = Vec::new();
    for set in sets.ids() {
        positions.clear();
        let Some(left) = allowance.checked_sub(sets.list(set, &mut positions)) else {
            return Determinism::Unknown;
        };
        allowance = left;
        positions.sort_unstable_by_key(|position| position.child);
        let mut neighbours = positions.iter().zip(positions.iter().skip(1));
        if let Some((first, _)) = neighbours.find(|(a, b)| a.child == b.child && a.index != b.index)
        {
            return Determinism::Ambiguous(first.child);
        }
    }
    Determinism::Deterministic
}

fn as_set<T: Ord>(mut items: Vec<T>) -> Box<[T]> {
    items.sort_unstable();
    items.dedup();
    items.into()
}
