//! The driver, watched through a recovery that records what it is given.

use dashu_int::IBig;

use super::*;
use crate::field::tests::read;
use crate::interpolation::Direction;
use crate::modular::primes::{self, Remainders};
use crate::modular::{Ring, dense};

const POINT: [i64; 3] = [1, 3, 5];

/// Recovers factors that are monic in x, each from as many primes as it is told to.
struct Recorder {
    fibres: Vec<Vec<IBig>>,
    primes_needed: Vec<usize>,
    /// A prime that does not suit.
    refused: u64,
    /// The factors that were wanted at each prime that suited.
    wanted: Vec<Vec<usize>>,
    remainders: Vec<Option<Remainders>>,
    found: Vec<(usize, Poly)>,
}

impl Recovery for Recorder {
    type Prime = Word;

    fn reduce(&mut self, prime: &Word, count: usize, wanted: &[usize]) -> Result<Option<Reduction>> {
        assert_eq!(count, self.wanted.len());
        if prime.prime() == self.refused {
            return Ok(None);
        }
        self.wanted.push(wanted.to_vec());
        let fibres = wanted.iter().map(|&index| dense::reduce(prime, &self.fibres[index])).collect();
        Ok(Some(Reduction { image: None, fibres }))
    }

    fn absorb(&mut self, prime: &Word, sketches: &mut Vec<Sketch>) -> Result<()> {
        assert!(!prime.is_zero(&prime.reduce(&self.refused.into())), "the refused prime is used");
        sketches.retain(|sketch| {
            let known = self.remainders[sketch.factor].get_or_insert_with(|| Remainders::new(sketch.offsets.len()));
            known.absorb(prime, sketch.coefficients.iter().copied());
            let is_done = self.wanted.len() == self.primes_needed[sketch.factor];
            if is_done {
                self.found
                    .push((sketch.factor, Poly::from_terms(3, sketch.exponents().unwrap(), known.values.clone())));
            }
            !is_done
        });
        Ok(())
    }
}

/// Lifts the `wanted` ones of the `fibres` of `f` at the point. The second prime is refused.
fn record(f: &str, fibres: &[&str], primes_needed: &[usize], wanted: &[usize], multiplicity: u64) -> Recorder {
    let f = read(f, "x y z");
    let mut recorder = Recorder {
        fibres: fibres.iter().map(|fibre| read(fibre, "x").to_dense(0).unwrap()).collect(),
        primes_needed: primes_needed.to_vec(),
        refused: primes::fields().nth(1).unwrap().prime(),
        wanted: Vec::new(),
        remainders: fibres.iter().map(|_| None).collect(),
        found: Vec::new(),
    };
    let setting = Setting { f: &f, direction: &Direction::along(&f.degrees(), 0, 1), point: &POINT, multiplicity };
    let primes = primes::fields().take(10).map(Ok);
    interpolate(&mut recorder, primes, setting, wanted.to_vec(), 0, &mut Random::new(0), &Context::default()).unwrap();
    recorder
}

#[test]
fn each_factor_is_lifted_under_its_own_number_until_it_is_done() {
    let factors = ["x + 7", "x + y*z", "x^2 + 10^40*y*x + z^3", "x^2 - 10^20*z + y"];
    let fibres = ["x + 7", "x + 15", "x^2 + 3*10^40*x + 125", "x^2 - 5*10^20 + 3"];
    let recorder = record(&format!("({})", factors.join(")*(")), &fibres, &[0, 1, 3, 2], &[1, 2, 3], 1);
    assert_eq!(recorder.wanted, [vec![1, 2, 3], vec![2, 3], vec![2]]);
    assert_eq!(recorder.found, [1, 3, 2].map(|index| (index, read(factors[index], "x y z"))));
}

#[test]
fn a_repeated_factor_is_lifted_in_a_derivative() {
    let recorder = record("(x + y*z + 1)^3*(x + y)", &["x + 16"], &[2], &[0], 3);
    assert_eq!(recorder.found, [(0, read("x + y*z + 1", "x y z"))]);
}

#[test]
fn a_fibre_that_splits_by_chance_costs_one_prime_and_gives_nothing() {
    let recorder = record("x^2 - y*z - 1", &["x - 4", "x + 4"], &[1, 1], &[0, 1], 1);
    assert_eq!(recorder.wanted.len(), 1);
    assert_eq!(recorder.found, []);
}

#[test]
fn the_allowed_growth_doubles_up_to_the_sum_of_the_degrees() {
    let sum = degree_sum(&read("x^100*y + y^50*z^50", "x y z"));
    assert_eq!([0, 1, 2, 1000].map(|attempt| growth_bits(sum, attempt)), [60, 120, 200, 200]);
}
