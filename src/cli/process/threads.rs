//! Runs work on stacks that are deep enough for the nesting that is allowed, and on every core where there is much.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

use indicatif::{ProgressBar, ProgressStyle};
use platen::limits::Limits;

use super::Failure;

/// Runs `work` on the main thread if its stack will do, because a new thread costs as much as a short page.
pub fn with_deep_stack(limits: Limits, work: &mut (dyn FnMut() + Send)) -> Result<(), Failure> {
    if limits.stack_needed() <= main_stack() {
        work();
        return Ok(());
    }
    let work = Mutex::new(work);
    on_threads(1, limits, &|| work.lock().unwrap_or_else(PoisonError::into_inner)())
}

/// The bytes of stack that the main thread can count on.
fn main_stack() -> usize {
    #[cfg(unix)]
    if let Some(limit) = rustix::process::getrlimit(rustix::process::Resource::Stack).current {
        return limit.min(8 << 20) as usize / 8 * 7;
    }
    0
}

/// The result of `work` for each of `items`, in their order. A progress bar counts them as `noun`.
pub fn map_in_parallel<'a, Item: Sync, Done: Send>(
    items: &'a [Item],
    noun: &str,
    limits: Limits,
    work: impl Fn(&'a Item) -> Done + Sync,
) -> Result<Vec<Done>, Failure> {
    let style = ProgressStyle::with_template(&format!("{{pos}} of {{len}} {noun} {{wide_bar}} {{eta}} left"))
        .unwrap_or(ProgressStyle::default_bar());
    let bar = ProgressBar::new(items.len() as u64).with_style(style);
    let (next, results) = (AtomicUsize::new(0), Mutex::new(Vec::from_iter(items.iter().map(|_| None))));
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let ran = on_threads(cores.min(items.len()), limits, &|| {
        while let index = next.fetch_add(1, Ordering::Relaxed)
            && let Some(item) = items.get(index)
        {
            let done = work(item);
            results.lock().unwrap_or_else(PoisonError::into_inner)[index] = Some(done);
            bar.inc(1);
        }
    });
    bar.finish_and_clear();
    ran.map(|()| results.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter().flatten().collect())
}

/// Runs `work` on each of `count` new threads, and waits for them all.
fn on_threads(count: usize, limits: Limits, work: &(dyn Fn() + Sync)) -> Result<(), Failure> {
    let too_deep =
        |error| Failure::hinted(format_args!("no room for a stack: {error}"), "lower --max-nesting");
    thread::scope(|scope| {
        let start =
            |_| thread::Builder::new().stack_size(limits.stack_needed()).spawn_scoped(scope, work).map(drop);
        (0..count).try_for_each(start).map_err(too_deep)
    })
}
