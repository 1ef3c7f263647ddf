//! The picture of roots and poles: in the plane, and by angle and size, where roots of any size show.

use std::f64::consts::LOG10_2;

use super::svg::{self, PANELS, marks, panel};
use super::{Point, Window};
use crate::sort::Arrange;
use crate::{Root, integer};

/// Higher multiplicities share a colour.
const KINDS: usize = 6;
/// Half the width of the cross for a pole, as a share of a panel.
const CROSS: f64 = 0.013;

/// The zeros or the poles of one multiplicity, which have one colour and one line of the legend.
struct Kind {
    is_pole: bool,
    multiplicity: u64,
    /// Whether those of higher multiplicities are among them.
    has_higher: bool,
    /// Their places in the list of all the zeros and then the poles.
    places: Vec<usize>,
}

/// A zero is a dot, and a pole a cross. Without a `window`, one is chosen for the plane.
pub(super) fn draw(zeros: &[Root], poles: &[Root], window: Option<Window>) -> String {
    let all = || zeros.iter().chain(poles);
    let points: Vec<Point> = all().map(|root| [root.re.to_f64(), root.im.to_f64()]).collect();
    let polar: Vec<Point> = all().map(angle_and_size).collect();
    let plane = window.unwrap_or_else(|| fit(&points));
    let sizes = range(polar.iter().map(|point| point[1]));
    let pad = (0.08 * (sizes[1] - sizes[0])).max(0.05);
    let by_size = Window { ranges: [[-195.0, 195.0], [sizes[0] - pad, sizes[1] + pad]] };
    let kinds: Vec<Kind> = kinds(zeros, false, 0).into_iter().chain(kinds(poles, true, zeros.len())).collect();
    let width = ((40.0 / (points.len() as f64).sqrt()).clamp(1.0, 3.5) - 1.5).max(0.0);
    let is_shown = |place: &Point| place.iter().all(|c| (0.0..=1.0).contains(c));
    let content = |points: &[Point], window: Window| {
        let of_kind = |(colour, kind): (usize, &Kind)| {
            let places = kind.places.iter().map(|&place| window.locate(points[place])).filter(is_shown);
            match kind.is_pole {
                true => marks(places.flat_map(cross), [].into_iter(), colour, 2.0),
                false => marks([].into_iter(), places, colour, width),
            }
        };
        kinds.iter().enumerate().map(of_kind).collect::<String>()
    };
    let what = if poles.is_empty() { "roots" } else { "zeros and poles" };
    let title = match points.iter().filter(|&&point| !is_shown(&plane.locate(point))).count() {
        0 => format!("The {what}"),
        hidden => format!("The {what}, with {hidden} too far to show"),
    };
    let left = panel(PANELS[0], plane, &title, ["Re", "Im"], &content(&points, plane));
    let labels = ["angle, in degrees", "log₁₀ of the size"];
    let title =
        if poles.is_empty() { "The nonzero roots by angle and size" } else { "Those away from 0, by angle and size" };
    let right = panel(PANELS[1], by_size, title, labels, &content(&polar, by_size));
    let entry = |kind: &Kind| {
        let count = kind.places.len();
        let plural = if count == 1 { "" } else { "s" };
        let noun = match kind.is_pole {
            _ if poles.is_empty() => String::new(),
            true => format!(" pole{plural} (×)"),
            false => format!(" zero{plural} (•)"),
        };
        format!("{count}{noun} of multiplicity {}{}", kind.multiplicity, if kind.has_higher { " or more" } else { "" })
    };
    svg::picture([left, right], &kinds.iter().map(entry).collect::<Vec<_>>(), "There are no roots to draw.")
}

/// By rising multiplicity. The first of the `roots` has the place `start`.
fn kinds(roots: &[Root], is_pole: bool, start: usize) -> Vec<Kind> {
    let mut multiplicities: Vec<u64> = roots.iter().map(|root| root.multiplicity).collect();
    multiplicities.sort_unstable();
    multiplicities.dedup();
    let kind_of = |root: &Root| multiplicities.partition_point(|&own| own < root.multiplicity).min(KINDS);
    let kind = |(index, &multiplicity): (usize, &u64)| Kind {
        is_pole,
        multiplicity,
        has_higher: index == KINDS && multiplicities.len() > KINDS + 1,
        places: (start..).zip(roots).filter(|(_, root)| kind_of(root) == index).map(|(place, _)| place).collect(),
    };
    multiplicities.iter().enumerate().take(KINDS + 1).map(kind).collect()
}

fn cross([x, y]: Point) -> [Vec<Point>; 2] {
    [CROSS, -CROSS].map(|rise| vec![[x - CROSS, y - rise], [x + CROSS, y + rise]])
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
