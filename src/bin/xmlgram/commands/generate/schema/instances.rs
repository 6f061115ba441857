//! Draws trees of elements that a schema allows.

use std::collections::{HashSet, VecDeque};

use xmlgram::ebnf::Random;

use super::{
    ParticleId, Schema, Term, attributes,
    sizes::{LARGEST, Sizes},
};

/// How many of the types that no document has used yet each document aims at.
const AIMS: usize = 12;
/// Below this depth, an element that is on no way to an aim gets only what it needs.
const DEEP_ENOUGH: usize = 6;

pub(crate) enum Tag {
    /// An element's type, and the index and the normalized value of each attribute that is given.
    Start(ParticleId, Vec<(usize, String)>),
    End(ParticleId),
}

/// A run of valid documents that, over time, uses every type that can occur below the root.
pub(crate) struct Instances<'s> {
    schema: &'s Schema,
    root: ParticleId,
    sizes: Sizes,
    unused: VecDeque<ParticleId>,
    is_used: Vec<bool>,
    /// The types that can occur and can have an ID.
    identifiable: Vec<ParticleId>,
}

enum Task {
    Derive { id: ParticleId, depth: usize, is_aimed: bool },
    End(ParticleId),
}

impl<'s> Instances<'s> {
    /// `None` if there is no valid document of at most [`LARGEST`] elements.
    pub(crate) fn new(schema: &'s Schema, root: ParticleId) -> Option<Self> {
        let reachable = |sizes: &Sizes| {
            let is_reached = |&id: &usize| id == root || sizes.reached_from[id].is_some();
            (0..schema.types.len()).filter(is_reached).collect::<VecDeque<_>>()
        };
        let has_id = |&id: &usize| attributes::has_id(&schema.types[id]);
        let mut sizes = Sizes::new(schema, root, |_| true);
        if !reachable(&sizes).iter().any(has_id) {
            sizes = Sizes::new(schema, root, |id| !attributes::needs_an_id(&schema.types[id]));
        }
        let unused = reachable(&sizes);
        let identifiable = unused.iter().copied().filter(has_id).collect();
        let is_used = vec![false; schema.types.len()];
        (sizes.once[root] <= LARGEST).then_some(Self {
            schema,
            root,
            sizes,
            unused,
            is_used,
            identifiable,
        })
    }

    /// Draws a document in which chance takes about `steps` steps. `None` if it has turned out to
    /// need more IDs than it has room for, or to be too large.
    pub(crate) fn draw(&mut self, steps: usize, random: &mut Random) -> Option<Vec<Tag>> {
        let aimed = self.ways_to_aims(random);
        let mut tags = self.elements(steps, &aimed, random)?;
        attributes::add(self.schema, &mut tags, random)?;
        Some(tags)
    }

    /// Notes that a document was kept, so that its types need not be aimed at again.
    pub(crate) fn keep(&mut self, tags: &[Tag]) {
        for tag in tags {
            if let &Tag::End(id) = tag {
                self.is_used[id] = true;
            }
        }
        self.unused.retain(|&id| !self.is_used[id]);
    }

    pub(crate) fn used_types(&self) -> usize {
        self.is_used.iter().filter(|&&is_used| is_used).count()
    }

    /// Every particle on the way to a few unused types, and to one that can be referred to.
    fn ways_to_aims(&mut self, random: &mut Random) -> HashSet<ParticleId> {
        // Fewer now and then, in case one of the aims makes every document fail.
        let count = self.unused.len().min(if random.one_in(4) { random.below(2) } else { AIMS });
        let aims: Vec<_> = self.unused.iter().take(count).copied().collect();
        self.unused.rotate_left(count);
        let mut aimed = HashSet::new();
        for aim in aims.into_iter().chain(random.pick(&self.identifiable).copied()) {
            let way = std::iter::successors(Some(aim), |&id| self.sizes.reached_from[id]);
            way.take_while(|&id| aimed.insert(id)).for_each(drop);
        }
        aimed
    }

    fn elements(
        &self,
        mut steps: usize,
        aimed: &HashSet<ParticleId>,
        random: &mut Random,
    ) -> Option<Vec<Tag>> {
        let mut tags = Vec::new();
        let mut tasks = vec![Task::Derive { id: self.root, depth: 0, is_aimed: true }];
        while let Some(task) = tasks.pop() {
            let (id, mut depth, is_aimed) = match task {
                Task::Derive { id, depth, is_aimed } => (id, depth, is_aimed),
                Task::End(id) => {
                    tags.push(Tag::End(id));
                    continue;
                }
            };
            if self.schema.particles[id].term == Term::Element {
                tags.push(Tag::Start(id, Vec::new()));
                tasks.push(Task::End(id));
                depth += 1;
            }
            if tags.len() > 4 * LARGEST {
                return None;
            }
            steps = steps.saturating_sub(1);
            let room = if depth < DEEP_ENOUGH { steps } else { 0 };
            let is_on_way = |part: &ParticleId| {
                is_aimed && aimed.contains(part) && self.sizes.reached_from[*part] == Some(id)
            };
            let mut next = Vec::new();
            if is_aimed {
                self.aimed_turns(id, is_on_way, random, &mut next);
            }
            let aimed_turns = next.len();
            self.other_turns(id, aimed_turns > 0, room, random, &mut next);
            let derive = |(place, id)| Task::Derive {
                id,
                depth,
                is_aimed: place < aimed_turns && is_on_way(&id),
            };
            tasks.extend(next.into_iter().enumerate().rev().map(derive));
        }
        Some(tags)
    }

    /// The parts for those occurrences of a particle that lead to an aim.
    fn aimed_turns(
        &self,
        id: ParticleId,
        is_on_way: impl Fn(&ParticleId) -> bool,
        random: &mut Random,
        next: &mut Vec<ParticleId>,
    ) {
        let particle = &self.schema.particles[id];
        let on_way: Vec<_> = particle.parts.iter().copied().filter(is_on_way).collect();
        match particle.term {
            _ if on_way.is_empty() => {}
            Term::Choice if particle.repeats() => next.extend(on_way),
            Term::Choice => next.extend(random.pick(&on_way)),
            _ => next.extend(&particle.parts),
        }
    }

    /// The parts for the occurrences that it still needs, and for some more if there is room.
    fn other_turns(
        &self,
        id: ParticleId,
        has_occurred: bool,
        room: usize,
        random: &mut Random,
        next: &mut Vec<ParticleId>,
    ) {
        let (particle, sizes) = (&self.schema.particles[id], &self.sizes);
        if room == 0 && sizes.least[id] == 0 {
            return;
        }
        let fewest = usize::from(!particle.is_optional() && !has_occurred);
        let most = match particle.repeats() {
            _ if room == 0 || sizes.once[id] > room => fewest,
            true => 3,
            false => usize::from(!has_occurred),
        };
        for _ in 0..fewest + random.below(most - fewest + 1) {
            if particle.term == Term::Choice {
                let fits = |&part: &ParticleId| sizes.least[part] <= room.max(sizes.once[id]);
                let drawn = random.pick(&particle.parts).copied().filter(fits);
                next.extend(drawn.or(sizes.smallest_part[id]));
            } else {
                next.extend(&particle.parts);
            }
        }
    }
}
