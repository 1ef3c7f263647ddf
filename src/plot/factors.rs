//! The picture of a factorization.

use super::contour::Contour;
use super::paths::Paths;
use super::svg::{self, PANELS, marks, panel, shorten};
use super::{Point, Window};
use crate::Power;
use crate::sort::Arrange;

/// The most characters of a factor in the legend, and of a variable's name in a title.
const LEGEND_CHARACTERS: usize = 64;
const NAME_CHARACTERS: usize = 12;

/// The `curves` and the `paths` have an entry for each factor.
pub(super) fn draw(factors: &[&Power], names: [&str; 2], window: Window, curves: &[Contour], paths: &Paths) -> String {
    let [x, y] = names.map(|name| shorten(name, NAME_CHARACTERS));

    let curve =
        |(index, curve): (usize, &Contour)| marks(curve.lines.iter().cloned(), curve.dots.iter().copied(), index, 2.0);
    let content: String = curves.iter().enumerate().map(curve).collect();
    let left = panel(PANELS[0], window, "The real curve", [&x, &y], &content);

    let window = complex_window(paths);
    let title = format!("The roots {x} as {y} goes round |{y}| = {}", paths.radius);
    let roots = |(index, paths): (usize, &Option<Vec<Vec<Point>>>)| {
        let lines = paths.iter().flatten().map(|path| path.iter().map(|&point| window.locate(point)).collect());
        marks(lines, paths.iter().flatten().map(|path| window.locate(path[0])), index, 1.25)
    };
    let content: String = paths.roots.iter().enumerate().map(roots).collect();
    let right = panel(PANELS[1], window, &title, [&format!("Re {x}"), &format!("Im {x}")], &content);

    let legend: Vec<String> =
        (0..factors.len()).map(|k| entry(factors[k], &curves[k], paths.roots[k].is_some())).collect();
    svg::picture([left, right], &legend, "A constant has no factors to draw.")
}

fn entry(factor: &Power, Contour { lines, dots }: &Contour, is_followed: bool) -> String {
    let mut remarks = Vec::new();
    let multiplicity = factor.multiplicity.unsigned_abs();
    remarks.extend((factor.multiplicity < 0).then(|| "in the denominator".to_owned()));
    remarks.extend((multiplicity > 1).then(|| format!("multiplicity {multiplicity}")));
    remarks.extend((lines.is_empty() && dots.is_empty()).then(|| "no real points in this window".to_owned()));
    remarks.extend((!is_followed).then(|| "roots not followed".to_owned()));
    let entry = shorten(&factor.polynomial.to_string(), LEGEND_CHARACTERS);
    if remarks.is_empty() { entry } else { format!("{entry} ({})", remarks.join("; ")) }
}

/// A square that holds all the paths, or all but the farthest if those would dwarf the others.
fn complex_window(paths: &Paths) -> Window {
    let points = paths.roots.iter().flatten().flatten().flatten();
    let mut sizes: Vec<f64> =
        points.map(|point| point[0].abs().max(point[1].abs())).filter(|size| size.is_normal()).collect();
    sizes.arrange_by(f64::total_cmp);
    let reach = sizes.last().map_or(1.0, |&largest| largest.min(3.0 * sizes[sizes.len() * 4 / 5]));
    Window::square([0.0; 2], 1.15 * reach)
}
