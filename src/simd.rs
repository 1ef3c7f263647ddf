//! Run-time choice of the SIMD level, and the convolution of doubles that exact arithmetic shares.

use fearless_simd::{Level, Simd, prelude::*};

/// Work written once for every lane width. `run` and all that it calls must be `#[inline(always)]`.
pub(crate) trait Kernel {
    type Output;
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// Runs `kernel` compiled for AVX-512, AVX2, NEON or plain scalar code, whichever is the best in `level`.
#[inline]
pub(crate) fn dispatch<K: Kernel>(level: Level, kernel: K) -> K::Output {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        if let Some(simd) = level.as_avx512() {
            return vectorize(simd, kernel);
        }
        if let Some(simd) = level.as_avx2() {
            return vectorize(simd, kernel);
        }
    }
    #[cfg(target_arch = "aarch64")]
    if let Some(simd) = level.as_neon() {
        return vectorize(simd, kernel);
    }
    let _ = level;
    vectorize(fearless_simd::Fallback::new(), kernel)
}

#[inline(never)]
fn vectorize<S: Simd, K: Kernel>(simd: S, kernel: K) -> K::Output {
    simd.vectorize(
        #[inline(always)]
        || kernel.run(simd),
    )
}

/// `a·b + c`, rounded once at every level.
#[inline(always)]
pub(crate) fn fused<S: Simd>(a: S::f64s, b: S::f64s, c: S::f64s) -> S::f64s {
    /// Without the instruction, the emulation is so long that inlined copies of it stall the compiler.
    #[inline(never)]
    fn emulated<S: Simd>(a: S::f64s, b: S::f64s, c: S::f64s) -> S::f64s {
        a.mul_add_precise(b, c)
    }
    if const { S::f64s::LEN > 2 || cfg!(target_arch = "aarch64") } {
        a.mul_add_precise(b, c)
    } else {
        emulated::<S>(a, b, c)
    }
}

/// Every level that this machine has and [`dispatch`] tells apart.
#[cfg(test)]
pub(crate) fn levels() -> Vec<Level> {
    let mut levels = vec![Level::fallback()];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        levels.extend(Level::new().as_avx2().map(Level::Avx2));
        levels.extend(Level::new().as_avx512().map(Level::Avx512));
    }
    #[cfg(target_arch = "aarch64")]
    levels.extend(Level::new().as_neon().map(Level::Neon));
    levels
}

/// The zeros that [`Convolve`] needs on each side of `padded`, and the slack it needs after `sums`.
pub(crate) const PADDING: usize = 32;

/// Adds the product of two polynomials to `sums`. It is exact while every partial sum is an integer below 2⁵³.
pub(crate) struct Convolve<'a> {
    pub plain: &'a [f64],
    pub padded: &'a [f64],
    pub sums: &'a mut [f64],
}

impl Kernel for Convolve<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let lanes = S::f64s::LEN;
        let length = self.padded.len() - 2 * PADDING;
        for start in (0..self.plain.len() + length - 1).step_by(4 * lanes) {
            let sums = &mut self.sums[start..start + 4 * lanes];
            let mut block = [S::f64s::splat(simd, 0.0); 4];
            let first = (start + 1).saturating_sub(length);
            let end = self.plain.len().min(start + 4 * lanes);
            let windows = self.padded[PADDING + start + 1 - end..].windows(4 * lanes);
            for (&scale, window) in self.plain[first..end].iter().rev().zip(windows) {
                let scale = S::f64s::splat(simd, scale);
                for (k, sum) in block.iter_mut().enumerate() {
                    *sum = S::f64s::from_slice(simd, &window[k * lanes..][..lanes]).mul_add(scale, *sum);
                }
            }
            for (sum, out) in block.into_iter().zip(sums.chunks_exact_mut(lanes)) {
                (sum + S::f64s::from_slice(simd, out)).store_slice(out);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_convolves_like_the_schoolbook() {
        for level in levels() {
            for (m, n) in [(1, 1), (3, 70), (70, 3), (31, 33), (64, 64)] {
                let plain: Vec<f64> = (0..m).map(|i| f64::from(i * i % 17 - 8)).collect();
                let other: Vec<f64> = (0..n).map(|i| f64::from(i * 7 % 13 - 6)).collect();
                let mut expected = vec![1.0; plain.len() + other.len() + PADDING];
                let mut sums = expected.clone();
                for (i, a) in plain.iter().enumerate() {
                    for (j, b) in other.iter().enumerate() {
                        expected[i + j] += a * b;
                    }
                }
                let padded = [&[0.0; PADDING][..], &other, &[0.0; PADDING]].concat();
                dispatch(level, Convolve { plain: &plain, padded: &padded, sums: &mut sums });
                assert_eq!(sums, expected);
            }
        }
    }
}
