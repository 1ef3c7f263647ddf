//! Gaussian elimination over a field, one equation at a time. Cost: n³/3 products for n equations in n unknowns.

use crate::modular::Ring;
use crate::modular::dense::Dense;

/// A homogeneous linear system in echelon form.
pub(crate) struct Echelon<R: Ring> {
    unknowns: usize,
    /// Each row with its pivot, the column of its first nonzero entry. That entry is 1, and 0 in all later rows.
    rows: Vec<(usize, Dense<R>)>,
}

impl<R: Ring> Echelon<R> {
    pub fn new(unknowns: usize) -> Self {
        Self { unknowns, rows: Vec::new() }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Takes in the equation with these coefficients.
    pub fn add(&mut self, field: &R, mut row: Dense<R>) {
        for (pivot, known) in &self.rows {
            let times = field.neg(&row[*pivot]);
            field.add_multiple(&mut row[*pivot..], &times, &known[*pivot..]);
        }
        if let Some(pivot) = row.iter().position(|c| !field.is_zero(c))
            && let Some(inverse) = field.invert(&row[pivot])
        {
            row[pivot..].iter_mut().for_each(|c| *c = field.mul(c, &inverse));
            self.rows.push((pivot, row));
        }
    }

    /// The unknowns that the others determine, in the order of their equations.
    pub fn pivots(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|(pivot, _)| *pivot)
    }

    /// The unknowns that may take any values.
    pub fn free(&self) -> Vec<usize> {
        (0..self.unknowns).filter(|&unknown| self.pivots().all(|pivot| pivot != unknown)).collect()
    }

    /// The solution in which this `free` unknown is 1, and the other free ones are 0.
    pub fn solution(&self, field: &R, free: usize) -> Dense<R> {
        let mut solution = vec![R::Elem::default(); self.unknowns];
        solution[free] = field.one();
        for (pivot, row) in self.rows.iter().rev() {
            solution[*pivot] = field.neg(&field.dot(&row[pivot + 1..], &solution[pivot + 1..]));
        }
        solution
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modular::Word;

    #[test]
    fn solutions_meet_every_equation_and_span_the_kernel() {
        let field = Word::new(101);
        // The third equation is the sum of the first two, whose pivots come in falling order.
        let equations = [[0, 0, 2, 3, 1], [4, 1, 5, 0, 7], [4, 1, 7, 3, 8], [8, 2, 1, 1, 1]];
        let equations = equations.map(|row| row.map(|c| field.small(c)));
        let mut system = Echelon::new(5);
        equations.iter().for_each(|row| system.add(&field, row.to_vec()));
        assert_eq!(system.pivots().collect::<Vec<_>>(), [2, 0, 3]);
        assert_eq!(system.free(), [1, 4]);
        for (free, other) in [(1, 4), (4, 1)] {
            let solution = system.solution(&field, free);
            assert_eq!([solution[free], solution[other]], [field.one(), 0]);
            assert!(equations.iter().all(|row| field.dot(row, &solution) == 0));
        }
    }
}
