//! Newton polygons. That of a product is the Minkowski sum of those of its factors (Ostrowski's theorem),
//! which bounds the factors' degrees and can prove that there are none.

use super::offset;
use super::summands::{Edge, has_no_summand};
use crate::cast::Narrow;
use crate::context::Random;
use crate::integer;
use crate::poly::Poly;

/// Its coordinates are exponents, or those of a shadow, which are below 2⁵⁹.
pub(super) type Point = [i64; 2];
/// A linear form on the exponents of two variables. Those tried have entries below 2⁶⁴.
type Form = [i128; 2];

/// The convex hull of lattice points.
pub(crate) struct Polygon {
    /// Anticlockwise, from the lexicographically least.
    vertices: Vec<Point>,
}

pub(super) fn cross(a: Point, b: Point) -> i128 {
    i128::from(a[0]) * i128::from(b[1]) - i128::from(a[1]) * i128::from(b[0])
}

pub(super) fn difference(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

impl Polygon {
    /// The polygon of a nonzero polynomial in two variables.
    pub fn of(f: &Poly) -> Self {
        let is_end = |&i: &usize| i == 0 || i + 1 == f.len() || f.exponents(i - 1)[0] != f.exponents(i + 1)[0];
        let point = |i: usize| [f.exponents(i)[0].into(), f.exponents(i)[1].into()];
        Self::hull(&(0..f.len()).rev().filter(is_end).map(point).collect::<Vec<Point>>())
    }

    /// The inner normals of the edges of the Newton polytope's shadow on a `pair` of variables, anticlockwise.
    pub fn normals_of_shadow(f: &Poly, pair: [usize; 2]) -> Vec<[i64; 2]> {
        let mut points: Vec<Point> = f.terms().map(|(exponents, _)| pair.map(|i| exponents[i].into())).collect();
        points.sort_unstable();
        points.dedup();
        Self::hull(&points).edges().map(|(from, to)| [from[1] - to[1], to[0] - from[0]]).collect()
    }

    /// Andrew's monotone chain, on points in ascending order.
    pub(super) fn hull(points: &[Point]) -> Self {
        let chain = |points: &mut dyn Iterator<Item = &Point>| {
            let mut chain: Vec<Point> = Vec::new();
            for &point in points {
                while let [.., a, b] = chain[..]
                    && cross(difference(b, a), difference(point, a)) <= 0
                {
                    chain.pop();
                }
                chain.push(point);
            }
            chain.pop();
            chain
        };
        Self { vertices: [chain(&mut points.iter()), chain(&mut points.iter().rev())].concat() }
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = (Point, Point)> {
        self.vertices.iter().copied().zip(self.vertices.iter().copied().cycle().skip(1))
    }

    /// Whether a random shadow of the Newton polytope of `f`, which no variable divides, proves it irreducible.
    ///
    /// The shadows of the factors add up to it. If it is indecomposable then one of them is a point, and if
    /// only one term lies over a vertex then that factor has only one term.
    pub fn shadow_proves_irreducible(f: &Poly, budget: usize, random: &mut Random) -> bool {
        if f.arity() >= 1 << 18 {
            return false;
        }
        let rows: Vec<Point> = (0..f.arity()).map(|_| [random.nonzero(1 << 10), random.nonzero(1 << 10)]).collect();
        let shadow = |e: &[u32]| [0, 1].map(|k| e.iter().zip(&rows).map(|(&e, row)| i64::from(e) * row[k]).sum());
        let mut points: Vec<Point> = f.terms().map(|(exponents, _)| shadow(exponents)).collect();
        points.sort_unstable();
        let alone = points[0] != points[1];
        points.dedup();
        alone && Self::hull(&points).is_indecomposable(budget)
    }

    /// Whether the polygon is proved to be no sum of two others, within about `budget` operations.
    pub fn is_indecomposable(&self, budget: usize) -> bool {
        has_no_summand(self.edges().map(|(from, to)| Edge::between(from, to)).collect(), budget)
    }

    /// The range of a linear form over the polygon.
    pub fn width(&self, form: Form) -> i128 {
        let values =
            self.vertices.iter().map(|vertex| form[0] * i128::from(vertex[0]) + form[1] * i128::from(vertex[1]));
        values.clone().max().unwrap_or(0) - values.min().unwrap_or(0)
    }

    /// A basis of the integer linear forms with the least widths, by Gauss's reduction in that norm.
    pub fn narrowest_basis(&self) -> [Form; 2] {
        let (mut short, mut long) = ([1, 0], [0, 1]);
        loop {
            if self.width(long) < self.width(short) {
                (short, long) = (long, short);
            }
            let minus = |times: i128| [long[0] - times * short[0], long[1] - times * short[1]];
            // The width is convex in the multiple, so bisect on its slope.
            let reach = 2 * self.width(long) / self.width(short).max(1) + 1;
            let (mut low, mut high) = (-reach, reach);
            while low < high {
                let middle = (low + high) >> 1;
                (low, high) = if self.width(minus(middle + 1)) < self.width(minus(middle)) {
                    (middle + 1, high)
                } else {
                    (low, middle)
                };
            }
            if self.width(minus(low)) >= self.width(long) {
                return [short, long];
            }
            long = minus(low);
        }
    }

    /// A bound on the degree in y of a factor of degree `degree` in x, once it is multiplied by the leading
    /// coefficient in x of its cofactor: that product's polygon fits in this one, flush with its right side.
    pub fn degree_bound(&self, degree: usize) -> usize {
        let left = self.vertices.iter().map(|vertex| vertex[0]).max().unwrap_or(0) - degree.narrow::<i64>();
        let crossings = self.edges().filter(|(from, to)| to[0] < left && left < from[0]);
        let heights =
            crossings.map(|(from, to)| from[1] + ((to[1] - from[1]) * (from[0] - left)).div_euclid(from[0] - to[0]));
        let corners = self.vertices.iter().filter(|vertex| vertex[0] >= left).map(|vertex| vertex[1]);
        heights.chain(corners).max().unwrap_or(0).narrow()
    }
}

/// A multiple of every k for which the Newton polytope of `f` is k times another lattice polytope.
pub(crate) fn vertex_gcd(f: &Poly) -> u64 {
    let mut common = 0;
    for variable in 0..f.arity() {
        // Among the terms where one exponent is extreme, the first and the last in lexicographic order are vertices.
        let key = |&term: &usize| f.exponents(term)[variable];
        let (forth, back) = (0..f.len(), (0..f.len()).rev());
        let ends =
            [forth.clone().max_by_key(key), forth.min_by_key(key), back.clone().max_by_key(key), back.min_by_key(key)];
        common =
            ends.into_iter().flatten().flat_map(|end| offset(f, end)).map(i64::unsigned_abs).fold(common, integer::gcd);
        if common == 1 {
            break;
        }
    }
    common
}

/// If all the exponent vectors lie on one line: a variable that grows along it, and its shortest step.
pub(crate) fn line_direction(f: &Poly) -> Option<(usize, Vec<i64>)> {
    let common: i64 = offset(f, 1).map(i64::unsigned_abs).fold(0, integer::gcd).narrow();
    let step: Vec<i64> = offset(f, 1).map(|e| -e / common).collect();
    let moving = step.iter().position(|&e| e != 0)?;
    // Offsets are below 2³¹, so the products fit.
    let on_line = |term: usize| {
        let along = offset(f, term).nth(moving).unwrap_or(0);
        offset(f, term).zip(&step).all(|(e, &s)| e * step[moving] == along * s)
    };
    (2..f.len()).all(on_line).then_some((moving, step))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hull(mut points: Vec<Point>) -> Polygon {
        points.sort_unstable();
        points.dedup();
        Polygon::hull(&points)
    }

    #[test]
    fn no_sum_is_called_indecomposable() {
        let mut random = Random::new(5);
        let mut proved = 0;
        for round in 0..3000 {
            let mut draw = |count| (0..count).map(|_| [random.nonzero(7), random.nonzero(7)]).collect::<Vec<Point>>();
            let (a, b) = (draw(2 + round % 3), draw(5));
            if a[0] != a[1] {
                let sum = a.iter().flat_map(|p| b.iter().map(|q| [p[0] + q[0], p[1] + q[1]])).collect();
                assert!(!hull(sum).is_indecomposable(usize::MAX), "{a:?} + {b:?}");
            }
            proved += usize::from(hull(b).is_indecomposable(usize::MAX));
        }
        assert!(proved > 1500, "{proved}");
    }

    #[test]
    fn finds_the_narrow_directions_and_bounds_degrees() {
        let thin = hull(vec![[0, 0], [1000, 999], [1001, 1000], [2001, 1999]]);
        assert_eq!(thin.narrowest_basis().map(|form| thin.width(form)), [1, 1]);
        let triangle = hull(vec![[0, 0], [10, 0], [0, 25]]);
        assert_eq!([1, 4, 10].map(|degree| triangle.degree_bound(degree)), [2, 10, 25]);
    }
}
