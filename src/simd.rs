//! Run-time choice of the SIMD level.

use fearless_simd::{Level, Simd, prelude::*};

/// Work written once for every lane width. `run` and all that it calls must be `#[inline(always)]`.
pub(crate) trait Kernel {
    type Output;
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// Runs `kernel` compiled for AVX-512, AVX2, NEON, WebAssembly's SIMD or plain scalar code, whichever is the best in
/// `level`.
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
    let _ = level;
    vectorize(baseline(), kernel)
}

/// What every machine of the target has. No kernel is compiled for less, which would only double the code.
#[inline(always)]
fn baseline() -> impl Simd {
    #[cfg(target_arch = "aarch64")]
    return Level::baseline().as_neon().expect("aarch64 has NEON");
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    return Level::baseline().as_wasm_simd128().expect("the build has simd128");
    #[cfg(not(any(target_arch = "aarch64", all(target_arch = "wasm32", target_feature = "simd128"))))]
    return fearless_simd::Fallback::new();
}

#[inline(never)]
fn vectorize<S: Simd, K: Kernel>(simd: S, kernel: K) -> K::Output {
    simd.vectorize(
        #[inline(always)]
        || kernel.run(simd),
    )
}

/// Whether `mul_add_precise` is one instruction at a level that [`dispatch`] chooses.
///
/// Elsewhere its emulation is too slow to use. A plain `mul_add` may round once or twice at any level.
pub(crate) const fn is_fused<S: Simd>() -> bool {
    S::f64s::LEN > 2 || cfg!(target_arch = "aarch64")
}

/// Every level that this machine has and [`dispatch`] tells apart.
#[cfg(test)]
pub(crate) fn levels() -> Vec<Level> {
    let levels = std::iter::once(baseline().level());
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let levels =
        levels.chain(Level::new().as_avx2().map(Level::Avx2)).chain(Level::new().as_avx512().map(Level::Avx512));
    levels.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The level's name, whether it is said to be fused, and whether a plain `mul_add` keeps the error of a product.
    struct Probe(f64);

    impl Kernel for Probe {
        type Output = (String, bool, bool);

        #[inline(always)]
        fn run<S: Simd>(self, simd: S) -> Self::Output {
            let x = S::f64s::splat(simd, self.0);
            (format!("{:?}", simd.level()), is_fused::<S>(), x.mul_add(x, -(x * x))[0] != 0.0)
        }
    }

    #[test]
    fn each_level_runs_its_own_kernels_and_knows_whether_it_is_fused() {
        for level in levels() {
            let (name, is_fused, keeps_error) = dispatch(level, Probe(0.1));
            assert_eq!((name, is_fused), (format!("{level:?}"), keeps_error));
        }
    }

    #[test]
    #[cfg(target_arch = "aarch64")]
    fn neon_is_the_level_in_use() {
        assert!(dispatch(Level::new(), Probe(0.1)).0.starts_with("Neon"));
    }
}
