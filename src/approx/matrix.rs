//! A real matrix laid out for one kernel: four linear combinations of its rows at once.
//!
//! A fibre and its derivative in y are four such combinations, and a Fourier transform is many.

use std::sync::OnceLock;

use fearless_simd::{Level, Simd};

use super::number::Lanes;
use super::wide::{LANES, Wide, WideDigits};
use super::{Arithmetic, Big, Complex, Point, Real};
use crate::cast::Narrow;
use crate::simd::{self, Kernel};

/// Columns stored together: two registers at the widest level.
const PANEL: usize = LANES;

/// Panels of columns, each without the zero rows at its end, so that a triangle costs half a square.
pub(super) struct Matrix<T> {
    panels: Vec<Vec<T>>,
    pub columns: usize,
    /// For long numbers: each row of each panel, with the exponents above its entries.
    long: OnceLock<Vec<Vec<(Wide, Tops<PANEL>)>>>,
}

/// None stands for a zero.
type Tops<const COUNT: usize> = [Option<i64>; COUNT];

fn top(n: &Big) -> Option<i64> {
    (!n.mantissa.is_zero()).then(|| n.top())
}

impl<T: Real> Matrix<T> {
    pub fn new(columns: usize) -> Self {
        Self { panels: vec![Vec::new(); columns.div_ceil(PANEL)], columns, long: OnceLock::new() }
    }

    pub fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> T) -> Self {
        let panel = |first: usize| {
            let mut panel = vec![T::default(); rows * PANEL];
            for (row, cells) in panel.chunks_exact_mut(PANEL).enumerate() {
                cells.iter_mut().zip(first..columns).for_each(|(cell, column)| *cell = entry(row, column));
            }
            panel
        };
        Self { panels: (0..columns).step_by(PANEL).map(panel).collect(), columns, long: OnceLock::new() }
    }

    #[inline]
    pub fn set(&mut self, row: usize, column: usize, value: T) {
        let panel = &mut self.panels[column / PANEL];
        if panel.len() <= row * PANEL {
            panel.resize((row + 1) * PANEL, T::default());
        }
        panel[row * PANEL + column % PANEL] = value;
    }

    /// Room for what [`Matrix::combine`] writes.
    pub fn output(&self) -> [Vec<T>; 4] {
        std::array::from_fn(|_| vec![T::default(); self.panels.len() * PANEL])
    }

    /// Sets `out[k]` to the sum of the rows, each times its `weights[row][k]`. Cost: 4 operations an entry.
    pub fn combine(&self, level: Level, weights: &[[T; 4]], precision: usize, out: &mut [Vec<T>; 4]) {
        match T::IS_LONG {
            true => self.combine_long(level, weights, precision, out),
            false => T::dispatch(level, Combine { matrix: self, weights, out }),
        }
    }

    /// Two weights go together, as the parts of a complex one.
    fn combine_long(&self, level: Level, weights: &[[T; 4]], precision: usize, out: &mut [Vec<T>; 4]) {
        let row = |entries: &[T]| {
            let entries: [Big; PANEL] = std::array::from_fn(|column| entries[column].to_big());
            let digits = entries.each_ref().map(|n| WideDigits::of(&Point::near(&Complex::real(n.clone()), precision)));
            (Wide::gather(digits.iter()), entries.each_ref().map(top))
        };
        let rows = |panel: &Vec<T>| panel.chunks_exact(PANEL).map(row).collect();
        let panels = self.long.get_or_init(|| self.panels.iter().map(rows).collect());
        let bits: i64 = precision.narrow();
        for (pair, out) in out.chunks_exact_mut(2).enumerate() {
            let weight = |four: &[T; 4]| {
                let z = Complex { re: four[2 * pair].to_big(), im: four[2 * pair + 1].to_big() };
                let digits = WideDigits::of(&Point::near(&z, 2 * precision));
                (Wide::gather(std::iter::repeat_n(&digits, LANES)), [&z.re, &z.im].map(top))
            };
            let weights: Vec<(Wide, Tops<2>)> = weights.iter().map(weight).collect();
            for (first, rows) in (0..).step_by(PANEL).zip(panels) {
                let largest = |column: usize| {
                    let term = |part: usize| {
                        rows.iter().zip(&weights).filter_map(move |(row, w)| Some(row.1[column]? + w.1[part]?))
                    };
                    let [re, im] = [0, 1].map(|part| term(part).max());
                    re.into_iter().chain(im).min().max(re.max(im).map(|most| most - bits))
                };
                let products: Vec<_> = rows.iter().zip(&weights).map(|(row, weight)| (&row.0, &weight.0)).collect();
                let error = (0..PANEL).filter_map(largest).min().unwrap_or(0) - bits;
                let low = Wide::place(error as f64, rows.iter().map(|row| row.0.len()).sum());
                let sum = simd::dispatch(level, SumOfProducts { products: &products, low });
                for column in 0..PANEL.min(self.columns - first) {
                    let Complex { re, im } = Complex::from_big(&sum.lane(column).to_big(0), precision);
                    (out[0][first + column], out[1][first + column]) = (re, im);
                }
            }
        }
    }
}

struct SumOfProducts<'a> {
    products: &'a [(&'a Wide, &'a Wide)],
    low: i64,
}

impl Kernel for SumOfProducts<'_> {
    type Output = Wide;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Wide {
        let mut sum = Wide::default();
        sum.set_sum(simd, self.low, &WideDigits::default(), self.products);
        sum
    }
}

struct Combine<'a, T> {
    matrix: &'a Matrix<T>,
    weights: &'a [[T; 4]],
    out: &'a mut [Vec<T>; 4],
}

impl<T: Real> Kernel for Combine<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let lanes = T::Lanes::<S>::LEN;
        let zero = T::Lanes::<S>::splat(simd, &T::default());
        for column in (0..self.matrix.columns).step_by(2 * lanes) {
            let mut left = [zero.clone(), zero.clone(), zero.clone(), zero.clone()];
            let mut right = left.clone();
            for (row, weights) in self.matrix.panels[column / PANEL].chunks_exact(PANEL).zip(self.weights) {
                let row = &row[column % PANEL..][..2 * lanes];
                let (first, second) = (Lanes::load(simd, row), Lanes::load(simd, &row[lanes..]));
                for k in 0..4 {
                    let weight = Lanes::splat(simd, &weights[k]);
                    left[k] = left[k].add_product(&weight, &first);
                    right[k] = right[k].add_product(&weight, &second);
                }
            }
            for k in 0..4 {
                left[k].store(&mut self.out[k][column..]);
                right[k].store(&mut self.out[k][column + lanes..]);
            }
        }
    }
}
