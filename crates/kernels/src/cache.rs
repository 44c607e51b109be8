//! Caches that threads share, and that survive `fork`.
//!
//! A child has only the thread that forked, so it would wait for ever on a standard lock that another thread held.
//! These locks record the process of their holder, and a child takes over one that it inherited.

use std::{
    cell::UnsafeCell,
    fmt,
    mem::MaybeUninit,
    panic::RefUnwindSafe,
    sync::atomic::{
        AtomicBool, AtomicU32,
        Ordering::{Acquire, Relaxed, Release},
    },
    thread,
    time::Duration,
};

/// How often a waiting thread yields before it starts to nap.
const YIELDS: u32 = 200;
const NAP: Duration = Duration::from_micros(50);

/// Not zero. Only Unix can fork, and on WebAssembly asking for the number would panic.
fn process_id() -> u32 {
    if cfg!(unix) { std::process::id() } else { 1 }
}

/// The process of the holder, or zero.
#[derive(Default)]
struct Lock(AtomicU32);

struct Guard<'a> {
    lock: &'a Lock,
    /// Whether the last holder was a thread of an ancestor, which may have left its work half done.
    is_inherited: bool,
}

impl Lock {
    fn acquire(&self) -> Guard<'_> {
        let (own, mut yields) = (process_id(), 0);
        loop {
            let holder = self.0.load(Relaxed);
            if holder != own && self.0.compare_exchange(holder, own, Acquire, Relaxed).is_ok() {
                return Guard { lock: self, is_inherited: holder != 0 };
            } else if yields < YIELDS {
                yields += 1;
                thread::yield_now();
            } else {
                thread::sleep(NAP);
            }
        }
    }
}

impl Drop for Guard<'_> {
    fn drop(&mut self) {
        self.lock.0.store(0, Release);
    }
}

/// A value that is made at its first use, like a `OnceLock`. Whatever makes it must not fork.
pub struct Once<T> {
    lock: Lock,
    is_set: AtomicBool,
    value: UnsafeCell<MaybeUninit<T>>,
}

// SAFETY: the value is written by one thread, under the lock, and only shared after that.
unsafe impl<T: Send + Sync> Sync for Once<T> {}

impl<T: RefUnwindSafe> RefUnwindSafe for Once<T> {}

impl<T> Once<T> {
    /// A cell without a value.
    pub const fn new() -> Self {
        let value = UnsafeCell::new(MaybeUninit::uninit());
        Self { lock: Lock(AtomicU32::new(0)), is_set: AtomicBool::new(false), value }
    }

    /// The value, if it has been made.
    #[inline(always)]
    pub fn get(&self) -> Option<&T> {
        // SAFETY: `is_set` is released after the value is written, and the value never changes again.
        self.is_set.load(Acquire).then(|| unsafe { (*self.value.get()).assume_init_ref() })
    }

    /// The value. One thread of a process makes it, and the others wait.
    #[inline(always)]
    pub fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
        self.get().unwrap_or_else(|| self.init(make))
    }

    #[cold]
    #[inline(never)]
    fn init(&self, make: impl FnOnce() -> T) -> &T {
        let _guard = self.lock.acquire();
        self.get().unwrap_or_else(|| {
            let value = make();
            // SAFETY: the lock excludes other writers, and nobody reads before `is_set`. Whatever an ancestor half
            // wrote is overwritten, and not dropped.
            let value = unsafe { &*(*self.value.get()).write(value) };
            self.is_set.store(true, Release);
            value
        })
    }
}

impl<T> Default for Once<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: fmt::Debug> fmt::Debug for Once<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.get().fmt(f)
    }
}

impl<T> Drop for Once<T> {
    fn drop(&mut self) {
        if *self.is_set.get_mut() {
            // SAFETY: `is_set` says that the value was written.
            unsafe { self.value.get_mut().assume_init_drop() }
        }
    }
}

/// A value that one thread at a time extends, as in a `Mutex`. It starts afresh in a child that inherits it locked.
pub struct Locked<T> {
    lock: Lock,
    /// Valid whenever the lock is free, or held in this process.
    value: UnsafeCell<MaybeUninit<T>>,
}

// SAFETY: only the holder of the lock reaches the value.
unsafe impl<T: Send> Sync for Locked<T> {}

impl<T> RefUnwindSafe for Locked<T> {}

impl<T: Default> Locked<T> {
    /// Runs `work`, which must not fork, on the value.
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        let fresh = T::default();
        let guard = self.lock.acquire();
        // SAFETY: the lock is held. An inherited value is overwritten, and not dropped; any other is valid.
        work(unsafe {
            let value = &mut *self.value.get();
            if guard.is_inherited { value.write(fresh) } else { value.assume_init_mut() }
        })
    }
}

impl<T: Default> Default for Locked<T> {
    fn default() -> Self {
        Self { lock: Lock::default(), value: UnsafeCell::new(MaybeUninit::new(T::default())) }
    }
}

impl<T> fmt::Debug for Locked<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Locked").finish_non_exhaustive()
    }
}

impl<T> Drop for Locked<T> {
    fn drop(&mut self) {
        if *self.lock.0.get_mut() == 0 {
            // SAFETY: the lock is free, so the value is valid.
            unsafe { self.value.get_mut().assume_init_drop() }
        }
    }
}

#[cfg(all(test, not(target_family = "wasm")))]
mod tests {
    use std::sync::Arc;

    use super::*;

    /// Leaves a lock as a child finds it, if a thread of its parent held it at the fork.
    fn inherit(lock: &Lock) {
        lock.0.store(process_id() + 1, Relaxed);
    }

    #[test]
    fn threads_make_a_value_once_and_extend_one_in_turn() {
        let (once, makers, total) = (Once::new(), AtomicU32::new(0), Locked::<u32>::default());
        thread::scope(|scope| {
            for _ in 0..8 {
                scope.spawn(|| {
                    assert_eq!(*once.get_or_init(|| 7 + makers.fetch_add(1, Relaxed)), 7);
                    (0..1000).for_each(|_| total.with(|sum| *sum += 1));
                });
            }
        });
        assert_eq!((makers.into_inner(), total.with(|sum| *sum)), (1, 8000));
    }

    #[test]
    fn an_inherited_lock_is_taken_over() {
        let (once, list) = (Once::new(), Locked::<[u32; 2]>::default());
        list.with(|list| list[0] = 1);
        inherit(&once.lock);
        inherit(&list.lock);
        assert_eq!(*once.get_or_init(|| 7), 7);
        list.with(|list| list[1] = 2);
        assert_eq!(list.with(|list| *list), [0, 2]);
    }

    #[test]
    fn a_panic_frees_the_lock_and_values_are_dropped() {
        let (shared, once, locked) = (Arc::new(()), Once::new(), Locked::<Option<Arc<()>>>::default());
        assert!(std::panic::catch_unwind(|| once.get_or_init(|| panic!("no value"))).is_err());
        once.get_or_init(|| shared.clone());
        locked.with(|slot| *slot = Some(shared.clone()));
        assert_eq!(Arc::strong_count(&shared), 3);
        drop((once, locked));
        assert_eq!(Arc::strong_count(&shared), 1);
    }
}
