//! Aligned scratch memory, from the thread's [`pool`] or else charged to its [`meter`].

use bytemuck::Pod;

use crate::{meter, pool};

const ALIGN_WORDS: usize = 8;

/// Words aligned for any vector. A new buffer holds arbitrary values.
#[derive(Debug)]
pub(crate) struct Buffer {
    storage: Vec<u64>,
    start: usize,
    len: usize,
}

impl Buffer {
    /// At least `words` words, and a whole number of vectors.
    pub fn new(words: usize) -> Self {
        let len = words.max(1).next_multiple_of(ALIGN_WORDS);
        let size = if len < pool::KEPT_WORDS { len.next_power_of_two() } else { len };
        let storage = pool::take(size).unwrap_or_else(|| {
            meter::reserve_or_unwind(8 * size);
            vec![0; size + ALIGN_WORDS - 1]
        });
        let start = (storage.as_ptr().addr() / 8).wrapping_neg() % ALIGN_WORDS;
        Self { storage, start, len }
    }

    pub fn zeroed(words: usize) -> Self {
        let mut buffer = Self::new(words);
        buffer.view_mut::<u64>().fill(0);
        buffer
    }

    #[inline(always)]
    pub fn view<T: Pod>(&self) -> &[T] {
        bytemuck::cast_slice(&self.storage[self.start..][..self.len])
    }

    #[inline(always)]
    pub fn view_mut<T: Pod>(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self.storage[self.start..][..self.len])
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        pool::keep(std::mem::take(&mut self.storage));
    }
}
