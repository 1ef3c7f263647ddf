//! The picture of a factorization.

use super::contour::Contour;
use super::paths::Paths;
use super::svg::{self, PANELS, marks, panel, shorten};
use super::{Point, Window};
use crate::poly::Poly;

/// The most characters of a factor in the legend, and of a variable's name in a title.
const LEGEND_CHARACTERS: usize = 64;
const NAME_CHARACTERS: usize = 12;

/// A factor as the legend names it, and the polynomial whose zeros are drawn for it.
pub(super) struct Curve {
    pub name: String,
    pub multiplicity: i128,
    pub equation: Poly,
}

pub(super) struct Picture<'a> {
    pub factors: &'a [Curve],
    pub names: [&'a str; 2],
    pub window: Window,
    pub curves: &'a [Contour],
    pub paths: &'a Paths,
}

impl Picture<'_> {
    pub fn draw(&self) -> String {
        let [x, y] = self.names.map(|name| shorten(name, NAME_CHARACTERS));
        let mut svg = svg::start(self.curves.len());
        let curve = |(index, curve): (usize, &Contour)| {
            marks(curve.lines.iter().cloned(), curve.dots.iter().copied(), index, 2.0)
        };
        svg += &panel(
            PANELS[0],
            self.window,
            "The real curve",
            [&x, &y],
            &self.curves.iter().enumerate().map(curve).collect::<String>(),
        );
        let (window, title) =
            (self.complex_window(), format!("The roots {x} as {y} goes round |{y}| = {}", self.paths.radius));
        let roots = |(index, paths): (usize, &Option<Vec<Vec<Point>>>)| {
            let lines = paths.iter().flatten().map(|path| path.iter().map(|&point| window.locate(point)).collect());
            marks(lines, paths.iter().flatten().map(|path| window.locate(path[0])), index, 1.25)
        };
        let content: String = self.paths.roots.iter().enumerate().map(roots).collect();
        svg += &panel(PANELS[1], window, &title, [&format!("Re {x}"), &format!("Im {x}")], &content);
        for (index, factor) in self.factors.iter().enumerate() {
            svg += &svg::legend(index, &self.entry(index, factor));
        }
        if self.curves.is_empty() {
            svg += &svg::remark("A constant has no factors to draw.");
        }
        svg + "</svg>\n"
    }

    fn entry(&self, index: usize, factor: &Curve) -> String {
        let mut remarks = Vec::new();
        remarks.extend((factor.multiplicity > 1).then(|| format!("multiplicity {}", factor.multiplicity)));
        let Contour { lines, dots } = &self.curves[index];
        remarks.extend((lines.is_empty() && dots.is_empty()).then(|| "no real points in this window".to_owned()));
        remarks.extend(self.paths.roots[index].is_none().then(|| "roots not followed".to_owned()));
        let entry = shorten(&factor.name, LEGEND_CHARACTERS);
        if remarks.is_empty() { entry } else { format!("{entry} ({})", remarks.join("; ")) }
    }

    /// A square that holds all the paths, or all but the farthest if those would dwarf the others.
    fn complex_window(&self) -> Window {
        let points = self.paths.roots.iter().flatten().flatten().flatten();
        let mut sizes: Vec<f64> =
            points.map(|point| point[0].abs().max(point[1].abs())).filter(|size| size.is_normal()).collect();
        sizes.sort_by(f64::total_cmp);
        let reach = sizes.last().map_or(1.0, |&largest| largest.min(3.0 * sizes[sizes.len() * 4 / 5]));
        Window::square([0.0; 2], 1.15 * reach)
    }
}
