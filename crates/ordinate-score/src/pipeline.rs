//! Making notes on one thread while another takes them.

use std::sync::mpsc;

use ordinate_report::Result;

/// How many batches are made before a second thread is worth starting.
const SHORT_RUN: usize = 8;

/// Has `make` fill one batch after another until it leaves one empty, and gives each to `take`.
/// In a long run, with more than one of `threads`, the two work at once. It stops at an error of `take`.
///
/// It starts a thread of its own: one that waits in a pool takes on other work, which could need a lock that it holds.
#[doc(hidden)]
pub fn pipeline<T: Send>(
    threads: usize,
    mut make: impl FnMut(&mut Vec<T>),
    mut take: impl FnMut(&mut Vec<T>) -> Result<()> + Send,
) -> Result<()> {
    let mut fill = |mut batch: Vec<T>| {
        batch.clear();
        make(&mut batch);
        Some(batch).filter(|batch| !batch.is_empty())
    };
    let mut spare = Vec::new();
    for _ in 0..if threads > 1 { SHORT_RUN } else { usize::MAX } {
        let Some(mut batch) = fill(spare) else { return Ok(()) };
        take(&mut batch)?;
        spare = batch;
    }
    let ((send, sent), (give_back, given_back)) =
        (mpsc::sync_channel::<Vec<T>>(2), mpsc::channel());
    std::thread::scope(|scope| {
        let taker = scope.spawn(move || {
            sent.into_iter()
                .try_for_each(|mut batch| take(&mut batch).map(|()| drop(give_back.send(batch))))
        });
        while fill(given_back.try_recv().unwrap_or_default())
            .is_some_and(|it| send.send(it).is_ok())
        {}
        drop(send);
        taker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

#[cfg(test)]
mod tests {
    use ordinate_report::Error;

    use super::*;

    #[test]
    fn every_item_arrives_in_order_until_an_error() {
        for (threads, last) in [(1, 1000), (2, 1000), (2, 4), (1, 500), (2, 500)] {
            let (mut numbers, mut taken) = (0..1000, Vec::new());
            let take = |batch: &mut Vec<i32>| {
                taken.append(batch);
                if taken.contains(&last) { Err(Error::new("enough")) } else { Ok(()) }
            };
            let result = pipeline(threads, |batch| batch.extend(numbers.by_ref().take(3)), take);
            assert_eq!(result.is_ok(), last == 1000);
            assert!(taken.into_iter().eq(0..(last / 3 * 3 + 3).min(1000)));
        }
    }
}
