//! Blocks keep their contents and their alignment, whichever thread frees them and whether it recycles or not.

use polyfac_kernels::heap::{Counting, recycling};
use rand::{Rng, SeedableRng, rngs::SmallRng};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Grows, shrinks and replaces vectors, each of which holds only its own index.
fn churn(vectors: &mut [Vec<u8>], seed: u64) {
    let mut random = SmallRng::seed_from_u64(seed);
    for _ in 0..20_000 {
        let (index, len) = (random.random_range(0..vectors.len()), random.random_range(0..700));
        assert!(vectors[index].iter().all(|&byte| byte == index as u8));
        if random.random() {
            vectors[index] = vec![0; len];
            assert!(vectors[index].iter().all(|&byte| byte == 0));
            vectors[index].fill(index as u8);
        } else {
            vectors[index].resize(len, index as u8);
            vectors[index].shrink_to_fit();
        }
        let wide = vec![0u128; len / 16];
        assert!(std::hint::black_box(wide.as_ptr()).is_aligned());
    }
}

#[test]
fn blocks_survive_reuse() {
    let mut vectors = vec![Vec::new(); 200];
    recycling(|| churn(&mut vectors, 0));
    std::thread::scope(|scope| drop(scope.spawn(|| recycling(|| churn(&mut vectors, 1)))));
    churn(&mut vectors, 2);
}
