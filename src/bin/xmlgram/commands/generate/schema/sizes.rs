//! How few elements each particle needs, and the shortest way to each from the root.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, VecDeque},
};

use super::{ParticleId, Schema, Term};

/// A particle that needs more elements than this is never used.
pub(crate) const LARGEST: usize = 100_000;
const NEVER: usize = LARGEST + 1;

pub(super) struct Sizes {
    /// The fewest elements for each particle. That is none if it is optional.
    pub least: Vec<usize>,
    /// The fewest elements for one occurrence of it.
    pub once: Vec<usize>,
    /// For a choice, the part that needs the fewest.
    pub smallest_part: Vec<Option<ParticleId>>,
    /// The particle before it on a shortest way from the root, if there is a way.
    pub reached_from: Vec<Option<ParticleId>>,
}

impl Sizes {
    /// Only the types that `is_usable` accepts are used.
    pub(super) fn new(
        schema: &Schema,
        root: ParticleId,
        is_usable: impl Fn(usize) -> bool,
    ) -> Self {
        let least = least(schema, is_usable);
        let smallest_part: Vec<_> = (schema.particles.iter())
            .map(|particle| particle.parts.iter().copied().min_by_key(|&part| least[part]))
            .collect();
        let once = schema.particles.iter().enumerate().map(|(id, particle)| match particle.term {
            Term::Element => least[id],
            Term::Choice => smallest_part[id].map_or(NEVER, |part| least[part]),
            Term::Name | Term::Seq => {
                particle.parts.iter().fold(0, |sum, &part| NEVER.min(sum + least[part]))
            }
        });
        let once: Vec<_> = once.collect();

        let mut reached_from = vec![None; once.len()];
        let mut pending = VecDeque::from([root]);
        while let Some(id) = pending.pop_front() {
            for &part in &schema.particles[id].parts {
                if part != root && once[part] <= LARGEST && reached_from[part].is_none() {
                    reached_from[part] = Some(id);
                    pending.push_back(part);
                }
            }
        }
        Self { least, once, smallest_part, reached_from }
    }
}

/// Settles the particles from the smallest up, as Dijkstra's algorithm does: a choice is settled
/// with its first part, and any other particle with its last.
fn least(schema: &Schema, is_usable: impl Fn(usize) -> bool) -> Vec<usize> {
    let particles = &schema.particles;
    let mut users = vec![Vec::new(); particles.len()];
    let mut queue = BinaryHeap::new();
    for (id, particle) in particles.iter().enumerate() {
        particle.parts.iter().for_each(|&part| users[part].push(id));
        if particle.is_optional() {
            queue.push(Reverse((0, id)));
        }
    }
    let mut unsettled_parts: Vec<_> = particles.iter().map(|it| it.parts.len()).collect();
    let (mut sums, mut least) = (vec![0; particles.len()], vec![NEVER; particles.len()]);
    while let Some(Reverse((size, id))) = queue.pop() {
        if size >= least[id] {
            continue;
        }
        least[id] = size;
        for &user in &users[id] {
            unsettled_parts[user] -= 1;
            sums[user] = NEVER.min(sums[user] + size);
            let settled = match particles[user].term {
                Term::Choice => Some(size),
                Term::Element => is_usable(user).then_some(size + 1),
                Term::Name | Term::Seq => (unsettled_parts[user] == 0).then_some(sums[user]),
            };
            queue.extend(settled.map(|size| Reverse((size, user))));
        }
    }
    least
}
