//! Times contenders in turn, so that all meet the same conditions.

use std::time::{Duration, Instant};

use crate::Result;

const LEAST_ROUNDS: usize = 21;
/// Short rounds are repeated for this long, so that a moment of noise cannot move their median.
const LEAST_TIME: Duration = Duration::from_secs(4);

pub(crate) type Contender<'c> = &'c dyn Fn() -> Result;

/// A table with one row for each input: our time, and each peer's with its ratio to ours.
pub(crate) struct Table {
    ratios: Vec<Vec<f64>>,
}

impl Table {
    pub(crate) fn new(peers: &[&str]) -> Self {
        println!(
            "| input | xmlgram |{}",
            peers.iter().map(|peer| format!(" {peer} | ratio |")).collect::<String>()
        );
        println!("| --- | ---: |{}", " ---: | ---: |".repeat(peers.len()));
        Self { ratios: vec![Vec::new(); peers.len()] }
    }

    /// The first contender is ours.
    pub(crate) fn row(&mut self, input: &str, contenders: &[Contender<'_>]) -> Result {
        self.timed_row(input, contenders.len(), |contender| {
            let start = Instant::now();
            contenders[contender]()?;
            Ok(start.elapsed())
        })
    }

    /// The same for `count` contenders that `time` runs by their index.
    pub(crate) fn timed_row(
        &mut self,
        input: &str,
        count: usize,
        time: impl Fn(usize) -> Result<Duration>,
    ) -> Result {
        let times = medians(count, time)?;
        let milliseconds = |time: Duration| time.as_secs_f64() * 1e3;
        let shown = |time| {
            format!("{:.*} ms", if milliseconds(time) < 1.0 { 3 } else { 2 }, milliseconds(time))
        };
        print!("| {input} | {} |", shown(times[0]));
        for (&time, ratios) in times[1..].iter().zip(&mut self.ratios) {
            let ratio = time.div_duration_f64(times[0]);
            print!(" {} | {ratio:.2} |", shown(time));
            ratios.push(ratio);
        }
        println!();
        Ok(())
    }

    pub(crate) fn finish(self) {
        let mean =
            |ratios: &Vec<f64>| ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
        let cells = self.ratios.iter().map(|ratios| format!(" | {:.2} |", mean(ratios)));
        println!("| geometric mean | |{}", cells.collect::<String>());
    }
}

fn medians(count: usize, time: impl Fn(usize) -> Result<Duration>) -> Result<Vec<Duration>> {
    let (mut times, start) = (vec![Vec::new(); count], Instant::now());
    while times[0].len() < LEAST_ROUNDS || start.elapsed() < LEAST_TIME {
        for (contender, times) in times.iter_mut().enumerate() {
            times.push(time(contender)?);
        }
    }
    let middle = times[0].len() / 2;
    Ok(times.iter_mut().map(|times| *times.select_nth_unstable(middle).1).collect())
}
