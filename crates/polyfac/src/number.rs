//! Numbers of any size, for passing values in and out. They do no arithmetic.

use std::{fmt, str::FromStr};

use polyfac_algebra::{self as algebra, Context, IntegerExt, integer};

use crate::{Error, Result, error::excerpt, limits};

/// An integer of any size. It converts from the primitive integers, decimal text, bytes and 64-bit limbs, and back.
///
/// ```
/// use polyfac::Integer;
///
/// let n: Integer = "-18446744073709551616".parse()?;
/// assert_eq!(n, Integer::from_limbs(true, &[0, 1]));
/// assert_eq!((n.is_negative(), n.to_limbs()), (true, vec![0, 1]));
/// assert_eq!((n.to_i64(), Integer::from(-5).to_i64()), (None, Some(-5)));
/// assert_eq!(u16::try_from(Integer::from_bytes(false, &Integer::from(258).to_bytes()))?, 258);
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer(pub(crate) algebra::Integer);

impl Integer {
    /// The integer with this sign and these digits in base 2^64, lowest first. See [`Integer`] for an example.
    pub fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        let magnitude = algebra::Integer::from_limbs(limbs);
        Self(if negative { -magnitude } else { magnitude })
    }

    /// The digits of the absolute value in base 2^64, lowest first; none for zero. See [`Integer`] for an example.
    pub fn to_limbs(&self) -> Vec<u64> {
        self.0.limbs().to_vec()
    }

    /// The integer with this sign and these bytes, lowest first. See [`Integer`] for an example.
    pub fn from_bytes(negative: bool, bytes: &[u8]) -> Self {
        let limb = |chunk: &[u8]| chunk.iter().rfold(0, |sum, &byte| sum << 8 | u64::from(byte));
        Self::from_limbs(negative, &Vec::from_iter(bytes.chunks(8).map(limb)))
    }

    /// The bytes of the absolute value, lowest first; none for zero. See [`Integer`] for an example.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.limbs().iter().flat_map(|limb| limb.to_le_bytes()).take(self.0.bits().div_ceil(8)).collect()
    }

    /// Whether it is below zero. See [`Integer`] for an example.
    pub fn is_negative(&self) -> bool {
        self.0.is_negative()
    }

    /// The value, if it fits. See [`Integer`] for an example.
    pub fn to_i64(&self) -> Option<i64> {
        i64::try_from(&self.0).ok()
    }
}

/// Reads decimal digits after an optional sign. Other text is [`Invalid`](crate::ErrorKind::Invalid), and more than
/// 2^29 bits is a [`Limit`](crate::ErrorKind::Limit).
impl FromStr for Integer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(text, &Context::default())
    }
}

impl Integer {
    /// The value of decimal digits after an optional sign, in subquadratic time.
    pub(crate) fn read(text: &str, cx: &Context) -> Result<Self> {
        let digits = text.strip_prefix(['+', '-', '−']).unwrap_or(text);
        limits::integer_bits(digits.len() as f64 * std::f64::consts::LOG2_10, cx)?;
        let plain = digits.bytes().all(|byte| byte.is_ascii_digit());
        let magnitude: Option<algebra::Integer> = plain.then(|| digits.parse().ok()).flatten();
        let magnitude = magnitude.ok_or_else(|| Error::invalid(format!("`{}` is not an integer", excerpt(text))))?;
        Ok(Self(if text.starts_with(['-', '−']) { -magnitude } else { magnitude }))
    }
}

/// A fraction in lowest terms. It converts from [`Integer`] and the primitive integers.
///
/// ```
/// use polyfac::{Integer, Rational};
///
/// let half = Rational::new(3, -6)?;
/// assert_eq!((half.numerator(), half.denominator()), (Integer::from(-1), Integer::from(2)));
/// assert_eq!(half.to_string(), "-1/2");
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rational(pub(crate) algebra::Rational);

impl Rational {
    /// `numerator / denominator`. See [`Rational`] for an example.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if the denominator is zero.
    pub fn new(numerator: impl Into<Integer>, denominator: impl Into<Integer>) -> Result<Self> {
        let value = integer::fraction(numerator.into().0, denominator.into().0);
        value.map(Self).ok_or_else(|| Error::invalid("division by zero"))
    }

    /// The numerator, which carries the sign. See [`Rational`] for an example.
    pub fn numerator(&self) -> Integer {
        Integer(self.0.numerator().clone())
    }

    /// The denominator, which is positive. See [`Rational`] for an example.
    pub fn denominator(&self) -> Integer {
        Integer(self.0.denominator().clone().into())
    }
}

impl From<Integer> for Rational {
    fn from(value: Integer) -> Self {
        Self(value.0.into())
    }
}

macro_rules! from_primitives {
    ($($primitive:ty)*) => {$(
        impl From<$primitive> for Integer {
            fn from(value: $primitive) -> Self {
                Self(value.into())
            }
        }

        /// A value that does not fit is [`Invalid`](crate::ErrorKind::Invalid).
        impl TryFrom<Integer> for $primitive {
            type Error = Error;

            fn try_from(value: Integer) -> Result<Self> {
                value.0.try_into().map_err(|_| Error::invalid(concat!("the integer does not fit ", stringify!($primitive))))
            }
        }

        impl From<$primitive> for Rational {
            fn from(value: $primitive) -> Self {
                Self(value.into())
            }
        }
    )*};
}

from_primitives!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! shown_in_decimal {
    ($($format:ident for $number:ty),*) => {$(
        impl fmt::$format for $number {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.0, f)
            }
        }
    )*};
}

shown_in_decimal!(Display for Integer, Debug for Integer, Display for Rational, Debug for Rational);
