//! What engines offer, and what they report to.

use crate::number::Tally;
use crate::stats::Counters;
use dashu_int::IBig;
use std::ops::ControlFlow;

/// Whether to go on.
pub(crate) type Flow = ControlFlow<()>;
pub(crate) const GO_ON: Flow = ControlFlow::Continue(());

/// Does one unit. It owns the buffers that its thread reuses from unit to unit.
pub(crate) type Worker<'a> = Box<dyn FnMut(usize, &mut dyn Sink) -> Flow + 'a>;

/// Work whose units, and the order of hits in each, depend on neither threads nor instruction set.
pub(crate) trait Job: Sync {
    fn units(&self) -> usize;
    fn worker(&self) -> Worker<'_>;
    /// The most workers whose buffers fit the memory limit together.
    fn max_workers(&self) -> usize {
        usize::MAX
    }
}

#[derive(Default)]
pub(crate) struct JobTotals {
    pub tally: Tally,
    pub counters: Counters,
}

pub(crate) trait Sink {
    /// Takes one index into each term's values.
    fn hit(&mut self, indices: &[u32]) -> Flow;
    /// Takes hits of a three-list engine, several at a call.
    fn triples(&mut self, triples: &[[u32; 3]]) -> Flow {
        triples.iter().try_for_each(|triple| self.hit(triple))
    }
    fn totals(&mut self) -> &mut JobTotals;
    /// Lets a long unit notice that it is no longer wanted.
    fn poll(&self) -> Flow;
}

pub(crate) type Part<'a> = &'a mut dyn FnMut(&mut dyn Stage, usize) -> Flow;

/// Where jobs are run, one after another.
pub(crate) trait Stage {
    fn run(&mut self, job: &dyn Job) -> Flow;
    /// Adds weight that needed no job.
    fn add(&mut self, weight: IBig);
    /// Counts partial sums that were made outside any job, and notices a cancellation.
    fn made(&mut self, sums: usize) -> Flow;
    /// Calls `part` for each of `parts` equal parts of the progress.
    fn in_parts(&mut self, parts: usize, part: Part) -> Flow;
}

/// Runs jobs on the calling thread, inside a unit of some outer job.
pub(crate) struct Inline<'a>(pub &'a mut dyn Sink);

impl Stage for Inline<'_> {
    fn run(&mut self, job: &dyn Job) -> Flow {
        let mut worker = job.worker();
        (0..job.units()).try_for_each(|unit| {
            self.0.poll()?;
            worker(unit, self.0)
        })
    }

    fn add(&mut self, weight: IBig) {
        self.0.totals().tally.add_big(weight);
    }

    fn made(&mut self, sums: usize) -> Flow {
        self.0.totals().counters.enumerated += sums as u64;
        self.0.poll()
    }

    fn in_parts(&mut self, parts: usize, part: Part) -> Flow {
        (0..parts).try_for_each(|index| part(self, index))
    }
}

/// A three-list job whose hits go through `map` on their way to the sink.
pub(crate) struct Mapped<'a, F> {
    pub job: &'a dyn Job,
    pub map: F,
}

struct MappedSink<'a, F> {
    sink: &'a mut dyn Sink,
    map: &'a F,
}

impl<F: Fn(&[[u32; 3]], &mut dyn Sink) -> Flow + Sync> Job for Mapped<'_, F> {
    fn units(&self) -> usize {
        self.job.units()
    }

    fn worker(&self) -> Worker<'_> {
        let mut worker = self.job.worker();
        Box::new(move |unit, sink| {
            worker(
                unit,
                &mut MappedSink {
                    sink,
                    map: &self.map,
                },
            )
        })
    }
}

impl<F: Fn(&[[u32; 3]], &mut dyn Sink) -> Flow> Sink for MappedSink<'_, F> {
    fn hit(&mut self, indices: &[u32]) -> Flow {
        self.triples(indices.as_chunks().0)
    }

    fn triples(&mut self, triples: &[[u32; 3]]) -> Flow {
        (self.map)(triples, self.sink)
    }

    fn totals(&mut self) -> &mut JobTotals {
        self.sink.totals()
    }

    fn poll(&self) -> Flow {
        self.sink.poll()
    }
}

/// Two jobs with equally many units, as one.
pub(crate) struct Interleaved<'a>(pub [Box<dyn Job + 'a>; 2]);

impl Job for Interleaved<'_> {
    fn units(&self) -> usize {
        self.0[0].units()
    }

    fn worker(&self) -> Worker<'_> {
        let mut workers = self.0.each_ref().map(|job| job.worker());
        Box::new(move |unit, sink| workers.iter_mut().try_for_each(|worker| worker(unit, sink)))
    }
}
