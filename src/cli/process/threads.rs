//! Formats many things at once, behind a progress bar.

use indicatif::{ProgressBar, ProgressStyle};
use platen::limits::Limits;
use rayon::prelude::*;

use super::Failure;

/// The result of `work` for each of `items`, in their order. The bar counts them as `noun`.
///
/// Each thread's stack is deep enough for the nesting that `limits` allow.
pub fn map_in_parallel<'a, Item: Sync, Done: Send>(
    items: &'a [Item],
    noun: &str,
    limits: Limits,
    work: impl Fn(&'a Item) -> Done + Sync,
) -> Result<Vec<Done>, Failure> {
    // No number of threads means one for each core.
    let workers = rayon::ThreadPoolBuilder::new().num_threads(usize::from(items.len() == 1));
    let workers = workers.stack_size(limits.stack_needed()).build().map_err(Failure::new)?;
    let style = ProgressStyle::with_template(&format!("{{pos}} of {{len}} {noun} {{wide_bar}} {{eta}} left"))
        .unwrap_or(ProgressStyle::default_bar());
    let bar = ProgressBar::new(items.len() as u64).with_style(style);
    let results = workers.install(|| items.par_iter().map(&work).inspect(|_| bar.inc(1)).collect());
    bar.finish_and_clear();
    Ok(results)
}
