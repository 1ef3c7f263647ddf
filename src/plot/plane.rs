//! The picture of a list of roots: in the plane, and by angle and size, where roots of any size show.

use std::f64::consts::LOG10_2;

use super::svg::{self, PANELS, marks, panel};
use super::{Point, Window};
use crate::sort::Arrange;
use crate::{Root, integer};

/// Higher multiplicities share a colour.
const KINDS: usize = 6;

pub(super) fn draw(roots: &[Root]) -> String {
    let points: Vec<Point> = roots.iter().map(|root| [root.re.to_f64(), root.im.to_f64()]).collect();
    let polar: Vec<Point> = roots.iter().map(angle_and_size).collect();
    let (plane, sizes) = (fit(&points), range(polar.iter().map(|point| point[1])));
    let pad = (0.08 * (sizes[1] - sizes[0])).max(0.05);
    let by_size = Window { ranges: [[-195.0, 195.0], [sizes[0] - pad, sizes[1] + pad]] };
    let mut kinds: Vec<u64> = roots.iter().map(|root| root.multiplicity).collect();
    kinds.sort_unstable();
    kinds.dedup();
    let kind = |root: &Root| kinds.partition_point(|&kind| kind < root.multiplicity).min(KINDS);
    let (count, width) = (kinds.len().min(KINDS + 1), (40.0 / (roots.len() as f64).sqrt()).clamp(1.0, 3.5) - 1.5);
    let is_shown = |place: &Point| place.iter().all(|c| (0.0..=1.0).contains(c));
    let dots = |points: &[Point], window: Window| {
        let own = |index| roots.iter().zip(points).filter(move |(root, _)| kind(root) == index);
        let places = |index| own(index).map(|(_, &point)| window.locate(point)).filter(is_shown);
        (0..count).map(|index| marks([].into_iter(), places(index), index, width.max(0.0))).collect::<String>()
    };
    let hidden = points.iter().filter(|&&point| !is_shown(&plane.locate(point))).count();
    let title = if hidden == 0 { "The roots".into() } else { format!("The roots, with {hidden} too far to show") };
    let left = panel(PANELS[0], plane, &title, ["Re", "Im"], &dots(&points, plane));
    let labels = ["angle, in degrees", "log₁₀ of the size"];
    let right = panel(PANELS[1], by_size, "The nonzero roots by angle and size", labels, &dots(&polar, by_size));
    let entry = |index: usize| {
        let more = if index == KINDS && kinds.len() > count { " or more" } else { "" };
        let number = roots.iter().filter(|root| kind(root) == index).count();
        format!("{number} of multiplicity {}{more}", kinds[index])
    };
    svg::picture([left, right], &(0..count).map(entry).collect::<Vec<_>>(), "There are no roots to draw.")
}

/// In degrees and as a power of ten, which no root is too large or too small for.
fn angle_and_size(root: &Root) -> Point {
    let parts = [&root.re, &root.im].map(|part| part.to_rational());
    let logs =
        [0, 1].map(|k| integer::log2(parts[k].numerator()) - integer::log2(&parts[k].denominator().clone().into()));
    let top = logs[0].max(logs[1]);
    let [re, im] =
        [0, 1].map(|k| (logs[k] - top).exp2() * if integer::is_negative(parts[k].numerator()) { -1.0 } else { 1.0 });
    [im.atan2(re).to_degrees(), top * LOG10_2 + re.hypot(im).log10()]
}

fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let each = values.filter(|value| value.is_finite()).map(|value| [value; 2]);
    each.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default()
}

/// A square that holds all the points, or all but the farthest if those would dwarf the others.
fn fit(points: &[Point]) -> Window {
    let size = |point: &Point| point[0].abs().max(point[1].abs());
    let mut sizes: Vec<f64> = points.iter().map(size).filter(|size| (1e-90..1e90).contains(size)).collect();
    sizes.arrange_by(f64::total_cmp);
    let reach = sizes.get(sizes.len() * 4 / 5).map_or(1.0, |size| 10.0 * size);
    let [x, y] = [0, 1].map(|k| range(points.iter().filter(|point| size(point) <= reach).map(|point| point[k])));
    let half = 0.58 * (x[1] - x[0]).max(y[1] - y[0]);
    Window::square([x[0].midpoint(x[1]), y[0].midpoint(y[1])], if half > 0.0 { half } else { reach / 5.0 })
}
