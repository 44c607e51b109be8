//! The choice of instruction set, made at run time.
//!
//! A [`Backend`] holds a token that can only be made after its instructions were detected. Every intrinsic in this
//! crate is called from a method of such a token, and that is its safety argument.

use std::fmt;

use crate::cache::Once;

/// The environment variable that forces a back end.
const VARIABLE: &str = "POLYFAC_BACKEND";
const NAMES: [&str; 3] = ["portable", "avx2", "avx512"];

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backend(pub(crate) Token);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

/// How a back end multiplies, which decides what its kernels cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CostClass {
    /// One word at a time.
    Scalar,
    /// By fused multiply-adds on 256 bits of doubles.
    Fma256,
    /// By 52-bit integer multiply-adds on 512 bits.
    Ifma512,
}

/// `POLYFAC_BACKEND` names a back end that does not exist, or that this CPU lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BackendError(String);

impl fmt::Display for BackendError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = if NAMES.contains(&self.0.as_str()) { "this CPU lacks it" } else { "no such back end" };
        let names: Vec<_> = Backend::available().map(Backend::name).collect();
        write!(f, "{VARIABLE}={}: {cause}; use one of {}", self.0, names.join(", "))
    }
}

impl std::error::Error for BackendError {}

impl Backend {
    /// Plain Rust, for any CPU.
    pub const PORTABLE: Self = Self(Token::Portable(Portable));

    /// Every back end that this CPU has, the widest last.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let wide = [Avx2::detect().map(Token::Avx2), Avx512::detect().map(Token::Avx512)];
        #[cfg(not(target_arch = "x86_64"))]
        let wide: [Option<Token>; 0] = [];
        std::iter::once(Self::PORTABLE).chain(wide.into_iter().flatten().map(Self))
    }

    /// The back end that `POLYFAC_BACKEND` names, or else the widest. The variable is read once.
    pub fn selected() -> Result<Self, BackendError> {
        static SELECTED: Once<Result<Backend, BackendError>> = Once::new();
        let select = || match std::env::var_os(VARIABLE).filter(|name| !name.is_empty()) {
            None => Ok(Self::available().last().unwrap_or(Self::PORTABLE)),
            Some(name) => {
                let name = name.to_string_lossy().to_lowercase();
                Self::available().find(|backend| backend.name() == name).ok_or(BackendError(name))
            }
        };
        SELECTED.get_or_init(select).clone()
    }

    /// The name that `POLYFAC_BACKEND` takes.
    pub fn name(self) -> &'static str {
        self.row().0
    }

    /// Which thresholds and cost estimates suit it.
    #[inline]
    pub fn cost_class(self) -> CostClass {
        self.row().1
    }

    /// How many 64-bit words a vector holds.
    #[inline]
    pub(crate) fn lanes(self) -> usize {
        self.row().2
    }

    #[inline]
    fn row(self) -> (&'static str, CostClass, usize) {
        match self.0 {
            Token::Portable(_) => (NAMES[0], CostClass::Scalar, 1),
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(_) => (NAMES[1], CostClass::Fma256, 4),
            #[cfg(target_arch = "x86_64")]
            Token::Avx512(_) => (NAMES[2], CostClass::Ifma512, 8),
        }
    }
}

/// A proof that the CPU has an instruction set.
pub(crate) trait Simd: Copy + Sync {
    /// Compiles `body` with the instruction set on. `body` and all that it calls must be `#[inline(always)]`.
    fn run<T>(self, body: impl FnOnce(Self) -> T) -> T;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Portable;

impl Simd for Portable {
    #[inline(always)]
    fn run<T>(self, body: impl FnOnce(Self) -> T) -> T {
        body(self)
    }
}

#[cfg(target_arch = "x86_64")]
macro_rules! token {
    ($name:ident: $($feature:tt),*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) struct $name(());

        impl $name {
            fn detect() -> Option<Self> {
                ($(std::arch::is_x86_feature_detected!($feature))&&*).then_some(Self(()))
            }
        }

        impl Simd for $name {
            #[inline(always)]
            fn run<T>(self, body: impl FnOnce(Self) -> T) -> T {
                $(#[target_feature(enable = $feature)])*
                fn enabled<T>(token: $name, body: impl FnOnce($name) -> T) -> T {
                    body(token)
                }
                // SAFETY: `self` exists only if `detect` found every feature that `enabled` turns on.
                unsafe { enabled(self, body) }
            }
        }
    };
}

#[cfg(target_arch = "x86_64")]
token!(Avx2: "avx2", "fma", "bmi1", "bmi2", "lzcnt", "pclmulqdq");
#[cfg(target_arch = "x86_64")]
token!(
    Avx512: "avx2", "fma", "bmi1", "bmi2", "lzcnt", "pclmulqdq", "avx512f", "avx512dq", "avx512bw", "avx512vl",
    "avx512ifma", "avx512vbmi", "avx512vbmi2", "vpclmulqdq", "gfni"
);

/// Evaluates `$body` with `$simd` bound to the token of `$backend`, compiled for that instruction set.
macro_rules! dispatch {
    ($backend:expr, |$simd:ident| $body:expr) => {
        match $backend.0 {
            $crate::backend::Token::Portable(token) => dispatch!(@run token, $simd, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::backend::Token::Avx2(token) => dispatch!(@run token, $simd, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::backend::Token::Avx512(token) => dispatch!(@run token, $simd, $body),
        }
    };
    (@run $token:ident, $simd:ident, $body:expr) => {
        $crate::backend::Simd::run($token, #[inline(always)] |$simd| $body)
    };
}

/// A closure that a kernel calls. It must be inlined, or it would lose the kernel's instruction set.
macro_rules! inlined {
    (|$argument:pat_param| $body:expr) => {
        #[inline(always)]
        |$argument| $body
    };
}
