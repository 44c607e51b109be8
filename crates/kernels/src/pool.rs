//! Each thread's free buffers: a fresh large allocation costs more in page faults than a transform does.

use std::cell::RefCell;

/// A thread keeps at most this many words for later.
pub(crate) const KEPT_WORDS: usize = 1 << 22;

#[derive(Default)]
struct Pool {
    /// Free buffers, by the logarithm of their size.
    free: [Vec<Vec<u64>>; 23],
    words: usize,
}

thread_local!(static POOL: RefCell<Pool> = RefCell::default());

/// A free buffer whose length has the same integer logarithm as `size`.
#[inline]
pub(crate) fn take(size: usize) -> Option<Vec<u64>> {
    POOL.with_borrow_mut(|pool| pool.free.get_mut(size.ilog2() as usize)?.pop().inspect(|old| pool.words -= old.len()))
}

/// Keeps a buffer for later. It is freed if the pool is full, or if the thread is ending and has none left.
#[inline]
pub(crate) fn keep(storage: Vec<u64>) {
    let _ = POOL.try_with(|pool| {
        let mut pool = pool.borrow_mut();
        if pool.words + storage.len() <= KEPT_WORDS {
            pool.words += storage.len();
            pool.free[storage.len().ilog2() as usize].push(storage);
        }
    });
}

/// Frees the buffers that this thread keeps.
pub(crate) fn release() {
    let _ = POOL.try_with(RefCell::take);
}
