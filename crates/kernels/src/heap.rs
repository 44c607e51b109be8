//! The heap of a program that runs polyfac: counted, and set up for speed.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
    ptr,
};

use crate::meter;
pub use crate::system::memory::trim;

/// The system's allocator, which also tells each thread's [`Meter`](meter::Meter) what it takes and frees.
///
/// Small blocks come in classes of one size each, so that a thread can [reuse](recycling) them.
#[derive(Debug)]
pub struct Counting;

/// Class `c` has blocks of `16 c + 8` bytes, which the GNU C library serves without waste.
const CLASSES: usize = 33;
/// The free blocks of each class that a thread keeps: at most about half a megabyte in all.
const KEPT: usize = 64;

/// Free blocks of one class, each of which starts with the address of the next.
struct FreeList {
    first: Cell<*mut u8>,
    /// How many more it takes. Outside [`recycling`] it is empty and takes none.
    room: Cell<usize>,
}

thread_local! {
    static FREE: [FreeList; CLASSES] =
        const { [const { FreeList { first: Cell::new(ptr::null_mut()), room: Cell::new(0) } }; CLASSES] };
}

impl FreeList {
    #[inline]
    fn pop(&self) -> Option<*mut u8> {
        let block = Some(self.first.get()).filter(|block| !block.is_null())?;
        // SAFETY: a block on the list is this thread's alone, and `dealloc` has written an address at its start.
        self.first.set(unsafe { block.cast::<*mut u8>().read() });
        self.room.set(self.room.get() + 1);
        Some(block)
    }
}

#[inline]
fn class(layout: Layout) -> Option<usize> {
    Some(((layout.size() + 7) / 16).max(1)).filter(|&class| class < CLASSES && layout.align() <= 16)
}

#[inline]
fn layout_of(class: usize) -> Layout {
    // SAFETY: the alignment is a power of two, and a class is small.
    unsafe { Layout::from_size_align_unchecked(16 * class + 8, 16) }
}

/// Runs `work`, during which this thread reuses the small blocks that it frees. Tiny inputs would otherwise spend
/// much of their time in the system's allocator.
pub fn recycling<T>(work: impl FnOnce() -> T) -> T {
    struct Release;

    impl Drop for Release {
        fn drop(&mut self) {
            FREE.with(|lists| {
                for (class, list) in lists.iter().enumerate() {
                    // SAFETY: each block of a class came from `System` with the layout of that class, and is free.
                    std::iter::from_fn(|| list.pop())
                        .for_each(|block| unsafe { System.dealloc(block, layout_of(class)) });
                    list.room.set(0);
                }
            });
        }
    }

    let _release = Release;
    FREE.with(|lists| lists.iter().for_each(|list| list.room.set(KEPT)));
    work()
}

/// About what the system spends on a block of `size` bytes.
#[inline]
fn cost(size: usize) -> i64 {
    meter::signed(size as u64) + 16
}

#[inline]
fn counted(bytes: i64, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    meter::count(bytes);
    let block = allocate();
    if block.is_null() {
        meter::refused();
    }
    block
}

// SAFETY: every block comes from `System`, and goes back with the same layout: that of its class, which holds the layout
// asked for, or else the caller's own. A block is on a list only while it is free. Counting never unwinds.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        counted(cost(layout.size()), || match class(layout) {
            Some(class) => {
                // SAFETY: the layout of a class is not empty.
                FREE.with(|lists| lists[class].pop()).unwrap_or_else(|| unsafe { System.alloc(layout_of(class)) })
            }
            // SAFETY: the caller keeps the same contract.
            None => unsafe { System.alloc(layout) },
        })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract, and a block that is not null has room for `layout`.
        unsafe {
            if class(layout).is_none() {
                return counted(cost(layout.size()), || System.alloc_zeroed(layout));
            }
            let block = self.alloc(layout);
            if !block.is_null() {
                block.write_bytes(0, layout.size());
            }
            block
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract, by which the new layout is valid. Two live blocks do not overlap.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            if class(layout).is_none() && class(wanted).is_none() {
                return counted(cost(size) - cost(layout.size()), || System.realloc(block, layout, size));
            }
            let new = self.alloc(wanted);
            if !new.is_null() {
                new.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
            }
            new
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        meter::count(-cost(layout.size()));
        // SAFETY: the block is free and came from `alloc`. One of a class has the size and alignment for an address.
        unsafe {
            let Some(class) = class(layout) else { return System.dealloc(block, layout) };
            FREE.with(|lists| match lists[class].room.get().checked_sub(1) {
                Some(room) => {
                    block.cast::<*mut u8>().write(lists[class].first.replace(block));
                    lists[class].room.set(room);
                }
                None => System.dealloc(block, layout_of(class)),
            });
        }
    }
}

/// Makes threads share their heaps if address space is scarce: the GNU C library maps 64 MB for each. Like
/// [`prefer_huge_pages`], this is for a program.
pub fn limit_arenas() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if let Some(arenas) = crate::system::memory::most_blocks(64 << 20) {
        // SAFETY: the call only sets a parameter of the allocator.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, arenas.min(1024) as i32) };
    }
}

/// Asks for huge pages under about 30 MB of the heap. None is taken until the heap grows into it. Work of 5 to 100 ms
/// otherwise spends up to a third of its time in page faults.
///
/// This concerns the whole process, so it is for a program's `main`, never for a library. It does nothing except on
/// Linux with the GNU C library.
pub fn prefer_huge_pages() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const HUGE_PAGE: usize = 2 << 20;
        const BLOCK: usize = 30 << 20;
        // SAFETY: the advice covers only a part of a live allocation, and changes no contents. The block is freed once.
        unsafe {
            // The values that the allocator's own thresholds grow to. The block is then in the heap, and stays there.
            libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
            libc::mallopt(libc::M_TRIM_THRESHOLD, 64 << 20);
            let block = libc::malloc(BLOCK);
            if !block.is_null() {
                let start = block.map_addr(|address| address.next_multiple_of(HUGE_PAGE));
                libc::madvise(start, BLOCK - HUGE_PAGE, libc::MADV_HUGEPAGE);
                libc::free(block);
            }
        }
    }
}
