//! Works on several files at once.

use std::{io, num::NonZeroUsize};

use rayon::prelude::*;

use super::exit::Failure;

/// Does the work for each item with its index, on so many threads or else one for each core.
pub(crate) fn for_each<T: Sync>(
    jobs: Option<NonZeroUsize>,
    items: &[T],
    work: impl Fn(usize, &T) -> io::Result<()> + Sync,
) -> Result<(), Failure> {
    let work = |(index, item)| work(index, item);
    let jobs = jobs.map_or(0, |jobs| jobs.get().min(items.len()));
    if items.len() <= 1 || jobs == 1 {
        return Ok(items.iter().enumerate().try_for_each(work)?);
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs).build();
    let pool = pool.map_err(|error| Failure::Usage(format!("--jobs: {error}")))?;
    // The bridge hands items out in order, so few reports wait for an earlier one.
    Ok(pool.install(|| items.iter().enumerate().par_bridge().try_for_each(work))?)
}
