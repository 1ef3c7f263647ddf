//! What every step of one call shares: the deadline, the seed, the threads and the SIMD level.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
use std::time::Instant;
use std::{iter, thread};

use fearless_simd::Level;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng as _, SeedableRng};
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
use web_time::Instant;

use crate::cast::{self, Narrow};
use crate::error::{Error, Result};
use crate::journal::{Event, Journal, Mark, Tool};
use crate::{Cancel, Method, Options, Progress, cost};

pub(crate) struct Context {
    pub options: Options,
    pub level: Level,
    deadline: Option<Instant>,
    cores: OnceLock<usize>,
    /// Set while [`Context::map`] has threads out, so that nested calls start no more.
    spread: AtomicBool,
    /// A bit for each method that has produced a factor.
    used: AtomicU8,
    /// How often a prime has proved unlucky. Later steps draw other primes, however deep in the call they are.
    pub setbacks: AtomicUsize,
    /// There is one only for a job that is to be explained.
    journal: Option<Mutex<Journal>>,
    /// The table of the last long product. The next one takes it, since fresh pages cost more than its transforms do.
    spare_table: Mutex<Vec<f64>>,
}

impl Default for Context {
    fn default() -> Self {
        Self::new(&Options::new())
    }
}

impl Context {
    pub fn new(options: &Options) -> Self {
        Self {
            options: options.clone(),
            level: Level::new(),
            deadline: options.timeout.and_then(|limit| Instant::now().checked_add(limit)),
            cores: OnceLock::new(),
            spread: AtomicBool::new(false),
            used: AtomicU8::new(0),
            setbacks: AtomicUsize::new(0),
            journal: None,
            spare_table: Mutex::default(),
        }
    }

    /// The context for work beside the answer, under the same deadline. It reports no steps and credits no method, and
    /// what it finds does not depend on the caller's seed or method.
    pub fn aside(&self) -> Self {
        let mut options = self.options.clone().seed(0).method(Method::Auto);
        options.explain = None;
        let (used, setbacks, journal, spare_table) = Default::default();
        let spread = self.spread.load(Relaxed).into();
        Self {
            options,
            level: self.level,
            deadline: self.deadline,
            cores: self.cores.clone(),
            spread,
            used,
            setbacks,
            journal,
            spare_table,
        }
    }

    /// Fails if the call must stop. Every long loop asks at least every few milliseconds.
    pub fn check(&self) -> Result<()> {
        if self.options.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            return Err(Error::Cancelled);
        }
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Error::Timeout),
            _ => Ok(()),
        }
    }

    /// Reports progress, then does [`Context::check`].
    pub fn progress(&self, stage: &'static str, done: usize, total: usize) -> Result<()> {
        if let Some(report) = &self.options.progress {
            report(Progress { stage, done, total });
        }
        self.check()
    }

    /// Writes to the caller's live log, if there is one.
    pub fn explain(&self, line: impl FnOnce() -> String) {
        if let Some(report) = &self.options.explain {
            report(&line());
        }
    }

    /// The table that was kept last, or an empty one.
    pub fn take_table(&self) -> Vec<f64> {
        std::mem::take(&mut self.spare_table.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Products keep their table, since they come in long runs. A check or a quotient lets its memory go.
    pub fn keep_table(&self, table: Vec<f64>) {
        *self.spare_table.lock().unwrap_or_else(PoisonError::into_inner) = table;
    }

    pub fn open_journal(&mut self) {
        self.journal = Some(Mutex::default());
    }

    pub fn close_journal(&mut self) -> Journal {
        let journal = self.journal.take().unwrap_or_default();
        journal.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    /// How far the journal has come, if there is one.
    pub fn mark(&self) -> Option<Mark> {
        self.journal.as_ref().map(|journal| journal.lock().unwrap_or_else(PoisonError::into_inner).mark())
    }

    /// Makes the journal forget the work since a `mark`, which was no part of the search for the answer.
    pub fn rewind(&self, mark: Option<Mark>) {
        self.with_journal(&|journal| journal.rewind(mark.unwrap_or_default()));
    }

    /// Adds an event to the journal, if there is one with room.
    pub fn record(&self, event: &dyn Fn() -> Event) {
        self.with_journal(&|journal| journal.events.extend((!journal.is_full()).then(event)));
    }

    /// Tells the journal, if there is one, that a `tool` was used.
    pub fn used(&self, tool: Tool) {
        self.with_journal(&|journal| journal.tools.extend((!journal.has(tool)).then_some(tool)));
    }

    #[inline]
    fn with_journal(&self, write: &dyn Fn(&mut Journal)) {
        if let Some(journal) = &self.journal {
            write(&mut journal.lock().unwrap_or_else(PoisonError::into_inner));
        }
    }

    /// A random stream that depends on the seed and `stream` alone, never on the order of the threads.
    pub fn random(&self, stream: u64) -> Random {
        Random::new(self.options.seed ^ stream.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32))
    }

    /// Records that `method` produced a factor.
    pub fn credit(&self, method: Method) {
        self.used.fetch_or(1 << method as u8, Relaxed);
        self.record(&|| Event::Credit(method));
    }

    pub fn methods(&self) -> Vec<Method> {
        let used = self.used.load(Relaxed);
        Method::ALL.into_iter().filter(|&method| used >> method as u8 & 1 == 1).collect()
    }

    /// How many threads are worth using on about `nanoseconds` of work.
    pub fn threads_for(&self, nanoseconds: f64) -> usize {
        let worthwhile = cast::count(nanoseconds / cost::WORK_PER_THREAD);
        if worthwhile < 2 || self.options.threads == 1 || self.spread.load(Relaxed) {
            return 1;
        }
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        match self.options.threads {
            0 => worthwhile.min(*self.cores.get_or_init(cores)),
            threads => worthwhile.min(threads),
        }
    }

    /// Runs two jobs, side by side if the work deserves it.
    pub fn join<A: Send, B: Send>(
        &self,
        nanoseconds: f64,
        first: impl Fn() -> Result<A> + Sync,
        second: impl Fn() -> Result<B> + Sync,
    ) -> Result<(A, B)> {
        if self.threads_for(nanoseconds) == 1 {
            return Ok((first()?, second()?));
        }
        let outcomes = (Slot::empty(), Slot::empty());
        self.share(2, 2, &|index| if index == 0 { outcomes.0.fill(first()) } else { outcomes.1.fill(second()) });
        Ok((outcomes.0.take()?, outcomes.1.take()?))
    }

    /// Cuts `0..count`, which must not be empty, in one range for each thread that the work deserves, and maps those.
    pub fn map_ranges<R: Send>(
        &self,
        count: usize,
        nanoseconds: f64,
        job: impl Fn(Range<usize>) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let step = count.div_ceil(self.threads_for(nanoseconds));
        self.map((0..count).step_by(step).map(|start| start..count.min(start + step)), nanoseconds, job)
    }

    /// Runs `job` on each item, on as many threads as `nanoseconds` of work in all deserve.
    ///
    /// The threads are scoped rather than pooled, so the library keeps no state and survives a fork.
    pub fn map<T: Send, R: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        nanoseconds: f64,
        job: impl Fn(T) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let mut items = items.into_iter();
        self.map_erased(&mut || items.next(), nanoseconds, &job)
    }

    /// The body of [`Self::map`], which has too many callers to be compiled for each.
    fn map_erased<T: Send, R: Send>(
        &self,
        next_item: &mut dyn FnMut() -> Option<T>,
        nanoseconds: f64,
        job: &(dyn Fn(T) -> Result<R> + Sync),
    ) -> Result<Vec<R>> {
        let threads = self.threads_for(nanoseconds);
        let mut results = Vec::new();
        if threads == 1 {
            while let Some(item) = next_item() {
                results.push(job(item)?);
            }
            return Ok(results);
        }
        let mut items = Vec::new();
        let mut outcomes = Vec::new();
        while let Some(item) = next_item() {
            items.push(Slot::holding(item));
            outcomes.push(Slot::empty());
        }
        self.share(items.len(), threads, &|index| outcomes[index].fill(items[index].take().and_then(job)));
        // Items are left undone only after one that failed.
        for outcome in &outcomes {
            results.push(outcome.take()?);
        }
        Ok(results)
    }

    /// Hands out `0..count` in order, until `job` fails.
    fn share(&self, count: usize, threads: usize, job: &(dyn Fn(usize) -> bool + Sync)) {
        let next = AtomicUsize::new(0);
        let work = || {
            if !iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&index| index < count).all(job) {
                next.store(count, Relaxed);
            }
        };
        if count < 2 || cfg!(all(target_family = "wasm", not(target_feature = "atomics"))) {
            return work();
        }
        self.spread.store(true, Relaxed);
        thread::scope(|scope| {
            // A thread that the system refuses only leaves more work to the others.
            let others: Vec<_> =
                (1..threads.min(count)).filter_map(|_| thread::Builder::new().spawn_scoped(scope, work).ok()).collect();
            work();
            for other in others {
                other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
        });
        self.spread.store(false, Relaxed);
    }
}

/// Carries one value, or a failure, from one thread to another.
struct Slot<T>(Mutex<Result<T>>);

impl<T> Slot<T> {
    const LOST: Error = Error::Internal("a job was lost");

    fn empty() -> Self {
        Self(Mutex::new(Err(Self::LOST)))
    }

    fn holding(value: T) -> Self {
        Self(Mutex::new(Ok(value)))
    }

    fn replace(&self, outcome: Result<T>) -> Result<T> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), outcome)
    }

    /// Says whether the outcome is a success.
    fn fill(&self, outcome: Result<T>) -> bool {
        let is_success = outcome.is_ok();
        drop(self.replace(outcome));
        is_success
    }

    fn take(&self) -> Result<T> {
        self.replace(Err(Self::LOST))
    }
}

/// A seeded stream of random numbers.
pub(crate) struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// An integer in `0..bound`.
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.word()) * u128::from(bound)) >> 64).narrow()
    }

    /// A nonzero integer in `-bound..=bound`.
    pub fn nonzero(&mut self, bound: u64) -> i64 {
        let size = 1 + self.below(bound).narrow::<i64>();
        if self.word() & 1 == 0 { size } else { -size }
    }

    /// A number in `[0, 1)`.
    pub fn unit(&mut self) -> f64 {
        (self.word() >> 11) as f64 / (1u64 << 53) as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn map_keeps_the_order_and_passes_on_a_failure() {
        let context = Context::new(&Options::new().threads(3));
        let squares = context.map(0..100, 1e9, |n| Ok(n * n));
        assert_eq!(squares, Ok((0..100).map(|n| n * n).collect()));
        let failed = context.map(0..100, 1e9, |n| if n == 40 { Err(Error::Timeout) } else { Ok(n) });
        assert_eq!(failed, Err(Error::Timeout));
    }

    #[test]
    fn join_gives_both_results_or_the_first_failure() {
        let context = Context::new(&Options::new().threads(2));
        assert_eq!(context.join(1e9, || Ok(1), || Ok("two")), Ok((1, "two")));
        assert_eq!(context.join(1e9, || Ok(1), || Err::<u8, _>(Error::Timeout)), Err(Error::Timeout));
        let both = context.join(1e9, || Err::<u8, _>(Error::Cancelled), || Err::<u8, _>(Error::Timeout));
        assert_eq!(both, Err(Error::Cancelled));
    }

    #[test]
    fn threads_start_only_when_they_pay() {
        let context = Context::new(&Options::new().threads(4));
        assert_eq!(context.threads_for(1.9 * cost::WORK_PER_THREAD), 1);
        assert_eq!(context.threads_for(2.1 * cost::WORK_PER_THREAD), 2);
        assert_eq!(context.threads_for(100.0 * cost::WORK_PER_THREAD), 4);
    }
}
