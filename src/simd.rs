//! Run-time choice of the SIMD level.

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
