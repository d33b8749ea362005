//! The numbers that a distribution is made from, some of which may move.

use ordinate_report::Result;
use ordinate_time::Value;

use crate::{Draw, Param, Recipe, Running, Setup, Source, Step};

/// A list of parameters, which tells when what was built from them is out of date.
#[derive(Clone, Debug)]
pub(crate) struct Numbers {
    current: Vec<f64>,
    moving: Vec<(usize, Param)>,
    is_built: bool,
}

impl Numbers {
    pub(crate) fn new(params: Vec<Param>) -> Self {
        let current = params.iter().map(|param| param.steady().unwrap_or_default()).collect();
        let moving = params.into_iter().enumerate().filter(|(_, param)| param.steady().is_none());
        Self { current, moving: moving.collect(), is_built: false }
    }

    pub(crate) fn is_steady(&self) -> bool {
        self.moving.is_empty()
    }

    /// The numbers at the last step; before the first, those that move are 0.
    pub(crate) fn current(&self) -> &[f64] {
        &self.current
    }

    /// Reads the numbers at `step`, and calls `build` unless it has already succeeded with them.
    #[inline]
    pub(crate) fn update(
        &mut self,
        step: &Step,
        build: impl FnOnce(&[f64]) -> Result<()>,
    ) -> Result<()> {
        for (index, param) in &mut self.moving {
            let number = param.get(step)?;
            self.is_built &= std::mem::replace(&mut self.current[*index], number) == number;
        }
        if !self.is_built {
            build(&self.current)?;
            self.is_built = true;
        }
        Ok(())
    }
}

/// The first `N` of `numbers`, which are in the order of their entry's parameters.
pub(crate) fn take<const N: usize>(numbers: &[f64]) -> [f64; N] {
    std::array::from_fn(|index| numbers[index])
}

/// A moving source where a whole number is wanted. A half rounds up.
#[derive(Clone)]
pub(super) struct Rounded<T>(pub(super) T);

impl Recipe for Rounded<Source> {
    fn start(&self, setup: &mut Setup<'_>) -> Result<Running> {
        Ok(Running::new(Rounded(setup.held(0, &self.0))))
    }
}

impl Draw for Rounded<Running> {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        self.number(step).map(Value::real)
    }

    fn number(&mut self, step: &Step) -> Result<f64> {
        Ok((self.0.number(step)? + 0.5).floor())
    }
}
