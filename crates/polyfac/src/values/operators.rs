//! The operators, each of which is its checked twin under the default options.

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use crate::{Options, Polynomial, Result};

#[track_caller]
pub fn unwrapped<T>(result: Result<T>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

macro_rules! operator {
    ($Trait:ident $method:ident, $Assign:ident $assign:ident, $checked:ident) => {
        operator!(@ $Trait $method $checked: |f: &Polynomial, g: &Polynomial| (f, g));
        operator!(@ $Trait $method $checked: |f: &Polynomial, g: Polynomial| (f, &g));
        operator!(@ $Trait $method $checked: |f: Polynomial, g: &Polynomial| (&f, g));
        operator!(@ $Trait $method $checked: |f: Polynomial, g: Polynomial| (&f, &g));
        operator!(@ $Trait $method $checked: |f: &Polynomial, g: i64| (f, &g.into()));
        operator!(@ $Trait $method $checked: |f: Polynomial, g: i64| (&f, &g.into()));
        operator!(@ $Trait $method $checked: |f: i64, g: &Polynomial| (&f.into(), g));
        operator!(@ $Trait $method $checked: |f: i64, g: Polynomial| (&f.into(), &g));

        impl<T> $Assign<T> for Polynomial
        where
            for<'a> &'a Polynomial: $Trait<T, Output = Polynomial>,
        {
            #[track_caller]
            fn $assign(&mut self, other: T) {
                *self = (&*self).$method(other);
            }
        }
    };
    (@ $Trait:ident $method:ident $checked:ident: |$f:ident: $Left:ty, $g:ident: $Right:ty| ($a:expr, $b:expr)) => {
        impl $Trait<$Right> for $Left {
            type Output = Polynomial;

            #[inline]
            #[track_caller]
            fn $method(self, $g: $Right) -> Polynomial {
                let $f = self;
                unwrapped(Polynomial::$checked($a, $b, &Options::new()))
            }
        }
    };
}

operator!(Add add, AddAssign add_assign, checked_add);
operator!(Sub sub, SubAssign sub_assign, checked_sub);
operator!(Mul mul, MulAssign mul_assign, checked_mul);
operator!(Div div, DivAssign div_assign, checked_div);

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        self.negated()
    }
}

impl Neg for Polynomial {
    type Output = Self;

    fn neg(self) -> Self {
        self.negated()
    }
}
