//! Conversions for other crates, each behind the cargo feature of its name.

#[cfg(feature = "num-bigint")]
mod bigint {
    use num_bigint::{BigInt, BigUint, Sign};

    use crate::Integer;

    impl From<BigInt> for Integer {
        fn from(value: BigInt) -> Self {
            Self::from_limbs(value.sign() == Sign::Minus, &value.magnitude().to_u64_digits())
        }
    }

    impl From<BigUint> for Integer {
        fn from(value: BigUint) -> Self {
            Self::from_limbs(false, &value.to_u64_digits())
        }
    }

    impl From<Integer> for BigInt {
        fn from(value: Integer) -> Self {
            Self::from_bytes_le(if value.is_negative() { Sign::Minus } else { Sign::Plus }, &value.to_bytes())
        }
    }
}

/// Numbers are decimal text. A domain is its spelling and its precision, and a polynomial its domain, its variables and
/// its text. Reading one checks it, under the default options.
#[cfg(feature = "serde")]
mod serial {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};

    use crate::{Domain, Integer, Options, Polynomial, Rational, Reader, Result};

    macro_rules! stored_as {
        ($Type:ty, $Stored:ty, $store:expr, $load:expr) => {
            impl Serialize for $Type {
                fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
                    let store: fn(&Self) -> $Stored = $store;
                    store(self).serialize(serializer)
                }
            }

            impl<'de> Deserialize<'de> for $Type {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
                    let load: fn($Stored) -> Result<Self> = $load;
                    load(<$Stored>::deserialize(deserializer)?).map_err(D::Error::custom)
                }
            }
        };
    }

    stored_as!(Integer, String, Self::to_string, |text| text.parse());
    stored_as!(Rational, String, Self::to_string, |text| {
        let (above, below) = text.split_once('/').unwrap_or((&text, "1"));
        Self::new(above.parse::<Integer>()?, below.parse::<Integer>()?)
    });
    stored_as!(Domain, (String, Option<usize>), |own| (own.to_string(), own.precision()), |(spelling, digits)| {
        spelling
            .parse()
            .and_then(|domain: Self| digits.map_or(Ok(domain.clone()), |digits| domain.with_precision(digits)))
    });
    stored_as!(
        Polynomial,
        (Domain, Vec<String>, String),
        |f| (f.domain().clone(), f.variables().to_vec(), f.to_string()),
        |(domain, variables, text)| {
            let reader = Reader::new().over(&domain).variables(variables).keep_variables();
            Ok(reader.read(&text, &Options::new())?.polynomial)
        }
    );
}
