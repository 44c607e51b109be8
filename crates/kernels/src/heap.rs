//! The heap of a program that runs polyfac: counted, and set up for speed.

use std::alloc::{GlobalAlloc, Layout, System};

use crate::meter;
pub use crate::system::memory::trim;

/// The system's allocator, which also tells each thread's [`Meter`](meter::Meter) what it takes and frees.
///
/// Its methods stay out of line: link-time optimisation would copy the counting into every allocation and every drop.
#[derive(Debug)]
pub struct Counting;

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

// SAFETY: each call goes to `System` with its own arguments, and returns what that does. Counting never unwinds.
unsafe impl GlobalAlloc for Counting {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        counted(cost(layout.size()), || unsafe { System.alloc(layout) })
    }

    #[inline(never)]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        counted(cost(layout.size()), || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract, and the block came from `System`.
        counted(cost(size) - cost(layout.size()), || unsafe { System.realloc(block, layout, size) })
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        meter::count(-cost(layout.size()));
        // SAFETY: the caller keeps the same contract, and the block came from `System`.
        unsafe { System.dealloc(block, layout) }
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
