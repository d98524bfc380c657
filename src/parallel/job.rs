//! The interfaces between the search algorithms, or *engines*, and the code that runs them.
//!
//! An engine offers its work as a *job*, cut into numbered *units* that can be done in any order. A *worker*
//! does units on one thread, and reports to a *sink*. A *hit* is a choice of one value for each term whose sum
//! is accepted, and its *weight* is the number of solutions that it stands for. A *stage* runs whole jobs.

use crate::number::Tally;
use crate::stats::Counters;
use dashu_int::IBig;
use std::ops::ControlFlow;

/// Says whether the work should go on or stop.
pub(crate) type Flow = ControlFlow<()>;
pub(crate) const GO_ON: Flow = ControlFlow::Continue(());

/// A function that does the unit with the given number. It owns the buffers that its thread reuses from unit to unit.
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
    /// Takes one hit, given as an index into each term's values.
    fn hit(&mut self, indices: &[u32]) -> Flow;
    /// Takes several hits in one call, from an engine that works on three lists.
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
    /// Adds to the total a weight that was found without running a job.
    fn add(&mut self, weight: IBig);
    /// Records that this many sums of some of the terms were made outside any job. Returns a break if the work
    /// should stop.
    fn made(&mut self, sums: usize) -> Flow;
    /// Calls `part` with each index below `parts`. Each call counts for an equal share of the reported progress.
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

/// A job on three lists whose hits go through `map` on their way to the sink.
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

/// Joins two jobs that have equally many units. Unit n does unit n of the first job, and then unit n of the second.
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
