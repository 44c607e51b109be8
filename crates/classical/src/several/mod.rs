//! The algorithms in several variables, over Z, finite fields, number fields and their closures.
//!
//! [`piece`] removes contents and inseparable factors, so that an algorithm sees a polynomial in a main variable `x`
//! and some others. Those that lift start from the image at a point that [`origin`] finds.

mod closure;
mod extension;
mod height;
mod hensel;
mod kaltofen;
mod kronecker;
mod lenstra_finite;
mod lenstra_integer;
mod lenstra_numbers;
mod linear;
mod minimal;
mod multiples;
mod musser;
mod origin;
mod piece;
mod ring;
mod subsets;
mod von_zur_gathen_kaltofen;
mod wang;

use piece::run;

use super::{Algorithm, Entry, Several};

/// What a refusal recommends.
const BETTER: &str = "default";

const KRONECKER: Several = |f, field, cx| run(kronecker::factor, f, field, cx);
const MUSSER: Several = |f, field, cx| run(musser::factor, f, field, cx);
const KALTOFEN: Several = |f, field, cx| run(kaltofen::factor, f, field, cx);

const fn kronecker(algorithm: Algorithm) -> Entry {
    Entry { name: "kronecker", cost: "2^r trials for r factors of the image", source: "Kronecker 1882", algorithm }
}

const fn musser(algorithm: Algorithm) -> Entry {
    Entry { name: "musser", cost: "2^r trials for r factors of the image", source: "Musser 1975", algorithm }
}

const fn kaltofen(algorithm: Algorithm) -> Entry {
    Entry { name: "kaltofen", cost: "polynomial in n, for few variables", source: "Kaltofen 1982, 1985", algorithm }
}

pub static METHODS: &[Entry] = &[
    kronecker(Algorithm::SeveralIntegers(KRONECKER)),
    musser(Algorithm::SeveralIntegers(MUSSER)),
    Entry {
        name: "wang",
        cost: "polynomial in the dense size, at a lucky point",
        source: "Wang 1978",
        algorithm: Algorithm::SeveralIntegers(|f, field, cx| run(wang::factor, f, field, cx)),
    },
    kaltofen(Algorithm::SeveralIntegers(KALTOFEN)),
    Entry {
        name: "lenstra",
        cost: "n^13 in two variables",
        source: "A. K. Lenstra 1983",
        algorithm: Algorithm::SeveralIntegers(|f, field, cx| run(lenstra_integer::factor, f, field, cx)),
    },
    kronecker(Algorithm::SeveralFinite(KRONECKER)),
    musser(Algorithm::SeveralFinite(MUSSER)),
    kaltofen(Algorithm::SeveralFinite(KALTOFEN)),
    Entry {
        name: "lenstra",
        cost: "polynomial in n, for few variables",
        source: "A. K. Lenstra 1985",
        algorithm: Algorithm::SeveralFinite(|f, field, cx| run(lenstra_finite::factor, f, field, cx)),
    },
    Entry {
        name: "von-zur-gathen-kaltofen",
        cost: "n^8 in two variables",
        source: "von zur Gathen and Kaltofen 1985",
        algorithm: Algorithm::SeveralFinite(|f, field, cx| run(von_zur_gathen_kaltofen::factor, f, field, cx)),
    },
    kronecker(Algorithm::SeveralNumbers(KRONECKER)),
    musser(Algorithm::SeveralNumbers(MUSSER)),
    kaltofen(Algorithm::SeveralNumbers(KALTOFEN)),
    Entry {
        name: "lenstra",
        cost: "polynomial in n k, for few variables",
        source: "A. K. Lenstra 1987",
        algorithm: Algorithm::SeveralNumbers(|f, field, cx| run(lenstra_numbers::factor, f, field, cx)),
    },
    Entry { source: "Kaltofen 1985, 1991", ..kaltofen(Algorithm::Closure(KALTOFEN, closure::split)) },
];
