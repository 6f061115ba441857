//! For each name in a content model, the positions that may follow it (Appendix E).
//!
//! Written out, those sets could take the square of the model's size. Here each is a short list of
//! ranges of the model, and lists share their tails, so all of them take space in proportion to it.

use std::ops::Range;

use super::TypeId;
use crate::syntax::{Connector, Occurrence};

/// A content particle. A model is a list of them in the order written, each group before its parts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Particle {
    pub term: Result<TypeId, Connector>,
    pub occurrence: Occurrence,
    /// The index of the group around it.
    pub parent: u32,
}

/// A follow set, as the index of its first [`Link`].
pub(super) type SetId = u32;

/// The two empty sets: nothing more may come, or the end may.
const NOTHING: SetId = 0;
const END: SetId = 1;
/// The positions that may come first.
pub(super) const START: SetId = 2;

/// One occurrence of a name in the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position {
    /// The particle where the run starts that this position can be the first of. A new run starts
    /// after each part of a sequence that cannot be left out.
    run: u32,
    pub child: TypeId,
    pub index: u32,
    pub follow: SetId,
}

/// The positions of one run that lie among some particles, and then those of another set.
#[derive(Debug, Default)]
struct Link {
    run: u32,
    among: Range<u32>,
    rest: SetId,
    may_end: bool,
}

#[derive(Debug)]
pub(super) struct FollowSets {
    links: Vec<Link>,
    /// Sorted, so that those of one link and one child lie together.
    positions: Vec<Position>,
}

/// What is known of a particle while the sets are built.
#[derive(Clone, Copy, Default)]
struct Facts {
    /// The index after its last part.
    end: u32,
    run: u32,
    follow: SetId,
    may_be_empty: bool,
    /// All that comes after it in its sequence may be left out.
    may_be_last: bool,
}

impl FollowSets {
    /// The sets, with only the positions of the children that are `wanted`.
    pub(super) fn new(model: &[Particle], wanted: impl Fn(TypeId) -> bool) -> Self {
        let mut facts = from_the_inside(model);
        let links = vec![Link::default(), Link { may_end: true, ..Link::default() }];
        let mut sets = Self { links, positions: Vec::new() };
        sets.link(0, 0..facts[0].end, if facts[0].may_be_empty { END } else { NOTHING });
        facts[0].follow = END;
        for (particle, index) in model.iter().zip(0..) {
            let (own, group) = (facts[index as usize], facts[particle.parent as usize]);
            let in_seq = model[particle.parent as usize].term == Err(Connector::Seq);
            let run = if in_seq && index > particle.parent + 1 { own.run } else { group.run };
            let mut follow = group.follow;
            if in_seq && own.end < group.end {
                let next_run = if own.may_be_empty { run } else { own.end };
                facts[own.end as usize].run = next_run;
                let rest = if own.may_be_last { follow } else { NOTHING };
                follow = sets.link(next_run, own.end..group.end, rest);
            }
            if let Occurrence::ZeroOrMore | Occurrence::OneOrMore = particle.occurrence {
                follow = sets.link(run, index..own.end, follow);
            }
            facts[index as usize] = Facts { run, follow, ..own };
            let child = particle.term.ok().filter(|&child| wanted(child));
            sets.positions.extend(child.map(|child| Position { run, child, index, follow }));
        }
        sets.positions.sort_unstable();
        sets
    }

    fn link(&mut self, run: u32, among: Range<u32>, rest: SetId) -> SetId {
        // In `(a+ | b+)*` and `((a)*)*`, the outer repetition has all that an inner one would add.
        let Link { run: outer, among: wider, may_end, .. } = &self.links[rest as usize];
        if *outer == run && wider.start <= among.start && among.end <= wider.end {
            return rest;
        }
        self.links.push(Link { run, among, rest, may_end: *may_end });
        self.links.len() as SetId - 1
    }

    pub(super) fn ids(&self) -> Range<SetId> {
        START..self.links.len() as SetId
    }

    pub(super) fn may_end(&self, set: SetId) -> bool {
        self.links[set as usize].may_end
    }

    fn links_of(&self, set: SetId) -> impl Iterator<Item = &Link> {
        let links = std::iter::successors(Some(set), |&set| Some(self.links[set as usize].rest));
        links.take_while(|&set| set >= START).map(|set| &self.links[set as usize])
    }

    /// Adds the positions of a set to `out`, nearest links first, and gives the number of steps taken.
    pub(super) fn list(&self, set: SetId, out: &mut Vec<Position>) -> usize {
        let add = |link: &Link| {
            let from = &self.positions[self.positions.partition_point(|it| it.run < link.run)..];
            let (run, start) = (&from[..from.partition_point(|it| it.run == link.run)], out.len());
            out.extend(run.iter().filter(|it| link.among.contains(&it.index)));
            out[start..].sort_unstable_by_key(|it| it.index);
            1 + run.len()
        };
        self.links_of(set).map(add).sum()
    }

    /// For each link of a set, where its positions of one child are.
    fn find(&self, set: SetId, child: TypeId) -> impl Iterator<Item = Range<usize>> {
        self.links_of(set).map(move |&Link { run, ref among, .. }| {
            let is_before =
                |it: &Position, index| (it.run, it.child, it.index) < (run, child, index);
            let start = self.positions.partition_point(|it| is_before(it, among.start));
            // There is seldom more than one, so a second search is seldom needed.
            let is_in = |it: &Position| is_before(it, among.end);
            match self.positions[start..].iter().take(2).filter(|it| is_in(it)).count() {
                2 => start..self.positions.partition_point(is_in),
                count => start..start + count,
            }
        })
    }

    /// The set that follows a child, in a deterministic model.
    pub(super) fn first_after(&self, set: SetId, child: TypeId) -> Option<SetId> {
        self.find(set, child).flatten().next().map(|at| self.positions[at].follow)
    }

    /// The sets that follow a child, wherever it fits in some `sets`.
    pub(super) fn all_after(&self, sets: &[SetId], child: TypeId) -> Vec<SetId> {
        let mut ranges: Vec<_> = sets.iter().flat_map(|&set| self.find(set, child)).collect();
        ranges.sort_unstable_by_key(|range| range.start);
        // Ranges may overlap, and each position is taken once.
        let mut done = 0;
        let new = |range: Range<usize>| {
            let start = range.start.max(done);
            done = done.max(range.end);
            start..range.end
        };
        ranges.into_iter().flat_map(new).map(|at| self.positions[at].follow).collect()
    }
}

/// Where each particle ends, and what may be left out. Parts are seen before their group.
fn from_the_inside(model: &[Particle]) -> Vec<Facts> {
    let is_seq = |particle: &Particle| particle.term == Err(Connector::Seq);
    let alone = |(it, end)| Facts { end, may_be_empty: is_seq(it), ..Facts::default() };
    let mut facts: Vec<_> = model.iter().zip(1..).map(alone).collect();
    for (index, particle) in model.iter().enumerate().rev() {
        let parent = particle.parent as usize;
        facts[index].may_be_empty |=
            matches!(particle.occurrence, Occurrence::Optional | Occurrence::ZeroOrMore);
        facts[index].may_be_last = facts[parent].may_be_empty;
        let (own, group) = (facts[index], &mut facts[parent]);
        group.end = group.end.max(own.end);
        match is_seq(&model[parent]) {
            true => group.may_be_empty &= own.may_be_empty,
            false => group.may_be_empty |= own.may_be_empty,
        }
    }
    facts
}
