//! The methods of [`Ring`](super::Ring) and [`Vectors`](super::Vectors) that follow from how elements are stored.

/// For elements that are one `u64`, with zero and one stored as themselves.
macro_rules! one_word {
    (Ring) => {
        #[inline]
        fn zero(&self) -> u64 {
            0
        }
        #[inline]
        fn one(&self) -> u64 {
            1
        }
        #[inline]
        fn is_zero(&self, a: &u64) -> bool {
            *a == 0
        }
    };
    (Vectors) => {
        type Word = u64;

        #[inline]
        fn width(&self) -> usize {
            1
        }
        #[inline]
        fn load(&self, words: &[u64]) -> u64 {
            words[0]
        }
        #[inline]
        fn store(&self, element: u64, words: &mut [u64]) {
            words[0] = element;
        }
    };
}

/// For elements that are [`Words`](super::Words). Their arithmetic is that of vectors of length one.
macro_rules! several_words {
    (Ring) => {
        fn zero(&self) -> Words {
            smallvec::smallvec![0; self.width()]
        }
        fn is_zero(&self, a: &Words) -> bool {
            a.iter().all(|&word| word == 0)
        }
        fn add(&self, a: &Words, b: &Words) -> Words {
            let mut sum = self.load(a);
            self.add_vector(&mut sum, b);
            sum
        }
        fn sub(&self, a: &Words, b: &Words) -> Words {
            let mut difference = self.load(a);
            self.sub_vector(&mut difference, b);
            difference
        }
        fn mul(&self, a: &Words, b: &Words) -> Words {
            self.cross(a, b)
        }
    };
    (Vectors) => {
        type Word = u64;

        #[inline]
        fn load(&self, words: &[u64]) -> Words {
            Words::from_slice(words)
        }
        #[inline]
        fn store(&self, element: Words, words: &mut [u64]) {
            words.copy_from_slice(&element);
        }
    };
}

pub(crate) use {one_word, several_words};
