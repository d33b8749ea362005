//! The operators, which panic where the checked forms give `None`.

use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::Ratio;

#[cold]
#[track_caller]
fn no_result(left: Ratio, sign: char, right: Ratio) -> ! {
    if sign == '/' && right.is_zero() {
        panic!("{left} cannot be divided by 0");
    }
    panic!("({left}) {sign} ({right}) overflows a ratio's 64-bit terms");
}

macro_rules! operator {
    ($Op:ident $op:ident, $Assign:ident $assign:ident, $checked:ident, $sign:literal) => {
        operator!(@binary $Op $op, $checked, $sign, Ratio: Ratio::from, Ratio: Ratio::from);
        operator!(@binary $Op $op, $checked, $sign, Ratio: Ratio::from, i64: Ratio::integer);
        operator!(@binary $Op $op, $checked, $sign, i64: Ratio::integer, Ratio: Ratio::from);
        operator!(@assign $Assign $assign, $op, Ratio);
        operator!(@assign $Assign $assign, $op, i64);
    };
    (@binary $Op:ident $op:ident, $checked:ident, $sign:literal,
     $Left:ty: $left:path, $Right:ty: $right:path) => {
        impl $Op<$Right> for $Left {
            type Output = Ratio;

            #[inline]
            #[track_caller]
            fn $op(self, other: $Right) -> Ratio {
                let (left, right) = ($left(self), $right(other));
                match left.$checked(right) {
                    Some(result) => result,
                    None => no_result(left, $sign, right),
                }
            }
        }
    };
    (@assign $Assign:ident $assign:ident, $op:ident, $Right:ty) => {
        impl $Assign<$Right> for Ratio {
            #[inline]
            #[track_caller]
            fn $assign(&mut self, other: $Right) {
                *self = (*self).$op(other);
            }
        }
    };
}
operator!(Add add, AddAssign add_assign, checked_add, '+');
operator!(Sub sub, SubAssign sub_assign, checked_sub, '-');
operator!(Mul mul, MulAssign mul_assign, checked_mul, '*');
operator!(Div div, DivAssign div_assign, checked_div, '/');

impl Neg for Ratio {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::from_reduced(-self.numer(), self.denom())
    }
}

impl Sum for Ratio {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl<'a> Sum<&'a Self> for Ratio {
    fn sum<I: Iterator<Item = &'a Self>>(terms: I) -> Self {
        terms.copied().sum()
    }
}

impl Product for Ratio {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::ONE, Mul::mul)
    }
}

impl<'a> Product<&'a Self> for Ratio {
    fn product<I: Iterator<Item = &'a Self>>(factors: I) -> Self {
        factors.copied().product()
    }
}
