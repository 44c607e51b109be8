//! The error budget of a Monte Carlo operation.
//!
//! Only two steps can err: a polynomial identity test at random points and, for a pattern, the assumption that one of
//! several random planes preserves it. The `k`-th such step is repeated until its probability of error is at most
//! `2^-66 / (k (k + 1))`, so that the sum stays below `2^-66`. These steps draw from the system's entropy, since no
//! bound holds for a seed that is known beforehand. Any other bad choice only costs an attempt.

use std::{
    cell::{Cell, RefCell, RefMut},
    hash::{BuildHasher, RandomState},
};

use polyfac_algebra::context::Random;
use rand::SeedableRng;

use super::ERROR_BITS;

pub struct Chance {
    random: RefCell<Random>,
    /// The number of Monte Carlo steps so far.
    steps: Cell<u32>,
}

impl Chance {
    pub fn new() -> Self {
        let (state, mut seed) = (RandomState::new(), <Random as SeedableRng>::Seed::default());
        seed.iter_mut().enumerate().for_each(|(index, byte)| *byte = state.hash_one(index) as u8);
        Self { random: RefCell::new(Random::from_seed(seed)), steps: Cell::new(0) }
    }

    /// The random stream seeded from the system's entropy, which is independent of the input.
    pub fn random(&self) -> RefMut<'_, Random> {
        self.random.borrow_mut()
    }

    /// The repetitions that the next step needs if each errs with probability `doubt`; `None` if that is above 1/2.
    pub fn rounds(&self, doubt: f64) -> Option<usize> {
        self.steps.set(self.steps.get() + 1);
        let k = f64::from(self.steps.get());
        let bits = f64::from(ERROR_BITS + 2) + (k * (k + 1.0)).log2();
        (doubt <= 0.5).then(|| (bits / -doubt.log2()) as usize + 1)
    }
}
