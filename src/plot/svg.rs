//! The pieces of a picture, as SVG.

use super::{Point, Window};
use crate::cast;

/// The side of a panel, the room to its left and above it, and the height of a line of the legend, in pixels.
const SIDE: f64 = 400.0;
const LEFT: f64 = 60.0;
const TOP: f64 = 40.0;
const LINE: f64 = 22.0;
/// The left edges of the two panels, and the first line of the legend.
pub(super) const PANELS: [f64; 2] = [LEFT, 2.0 * LEFT + SIDE + 20.0];
const LEGEND: f64 = TOP + SIDE + 62.0;
/// Okabe and Ito's colours, which stay distinct with colour blindness.
const PALETTE: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

fn colour(index: usize) -> String {
    // Steps of the golden angle keep later hues apart.
    PALETTE
        .get(index)
        .map_or_else(|| format!("hsl({}, 70%, {}%)", index * 137 % 360, 30 + index % 3 * 10), |&colour| colour.into())
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// The start and the end of a long text.
pub(super) fn shorten(text: &str, most: usize) -> String {
    let characters: Vec<char> = text.chars().collect();
    if characters.len() <= most {
        return text.into();
    }
    let (head, tail) = (&characters[..most * 2 / 3], &characters[characters.len() - most / 4..]);
    // Cut between terms where there are any.
    let head = &head[..head.iter().rposition(|&c| c == ' ').map_or(head.len(), |space| space + 1)];
    let tail = &tail[tail.iter().position(|&c| c == ' ').unwrap_or(0)..];
    head.iter().chain(&['…']).chain(tail).collect()
}

fn text(at: Point, attributes: &str, content: &str) -> String {
    format!("<text x=\"{:.1}\" y=\"{:.1}\"{attributes}>{}</text>\n", at[0], at[1], escape(content))
}

/// The pixel of a place in a panel. Far places are brought near, where viewers still clip them well.
fn pixel(place: Point) -> Point {
    [SIDE * place[0].clamp(-50.0, 50.0), SIDE * (1.0 - place[1].clamp(-50.0, 50.0))]
}

/// Lines and dots in one colour, from places in a panel.
pub(super) fn marks(
    lines: impl Iterator<Item = Vec<Point>>,
    dots: impl Iterator<Item = Point>,
    index: usize,
    width: f64,
) -> String {
    let (colour, mut data) = (colour(index), String::new());
    for line in lines {
        for (k, [x, y]) in line.into_iter().map(pixel).filter(|p| p.iter().all(|c| c.is_finite())).enumerate() {
            data += &format!("{}{x:.1} {y:.1}", if k == 0 { 'M' } else { ' ' });
        }
    }
    let mut marks = format!(
        "<path fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\" stroke-linejoin=\"round\" d=\"{data}\"/>\n"
    );
    for [x, y] in dots.map(pixel).filter(|p| p.iter().all(|c| c.is_finite())) {
        marks += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{}\" fill=\"{colour}\"/>\n", 1.5 + width);
    }
    marks
}

/// Round values in a range, with their labels.
fn ticks([low, high]: [f64; 2]) -> impl Iterator<Item = (f64, String)> {
    let size = low.abs().max(high.abs());
    let rough = (high - low) / if size > 1e3 * (high - low) { 3.0 } else { 7.0 };
    let exponent = rough.log10().floor();
    let unit = 10f64.powf(exponent);
    let step = unit * [1.0, 2.0, 5.0].into_iter().find(|times| times * unit >= rough).unwrap_or(10.0);
    (cast::whole((low / step).ceil())..=cast::whole((high / step).floor())).map(move |k| {
        let (value, digits) = (k as f64 * step, cast::count(size.log10().floor() - step.log10().floor()));
        let label = match k {
            0 => "0".into(),
            _ if (1e-3..1e6).contains(&size) => format!("{value:.*}", cast::count(-step.log10().floor())),
            _ => format!("{value:.digits$e}"),
        };
        (value, label.replace('-', "−"))
    })
}

/// A framed panel with a grid, axis labels, a title and `content`, which it clips.
pub(super) fn panel(left: f64, window: Window, title: &str, labels: [&str; 2], content: &str) -> String {
    let mut panel = format!("<g transform=\"translate({left} {TOP})\">\n");
    for axis in [0, 1] {
        for (value, label) in ticks(window.ranges[axis]) {
            let (at, shade) = (pixel(window.locate([value; 2]))[axis], if value == 0.0 { "#aaa" } else { "#e8e8e8" });
            let line = if axis == 0 { format!("M{at:.1} 0V{SIDE}") } else { format!("M0 {at:.1}H{SIDE}") };
            panel += &format!("<path stroke=\"{shade}\" d=\"{line}\"/>\n");
            panel += &match axis {
                0 => text([at, SIDE + 16.0], " font-size=\"11\" text-anchor=\"middle\"", &label),
                _ => text([-5.0, at + 4.0], " font-size=\"11\" text-anchor=\"end\"", &label),
            };
        }
    }
    panel += &format!("<svg width=\"{SIDE}\" height=\"{SIDE}\">\n{content}</svg>\n");
    panel += &format!("<rect width=\"{SIDE}\" height=\"{SIDE}\" fill=\"none\" stroke=\"#666\"/>\n");
    panel += &text([SIDE / 2.0, -14.0], " text-anchor=\"middle\" font-weight=\"bold\"", title);
    panel += &text([SIDE / 2.0, SIDE + 34.0], " text-anchor=\"middle\"", labels[0]);
    panel += &text([-SIDE / 2.0, -42.0], " text-anchor=\"middle\" transform=\"rotate(-90)\"", labels[1]);
    panel + "</g>\n"
}

/// A picture of two panels, with the entries of a `legend` below them, or the `remark` if it has none.
pub(super) fn picture(panels: [String; 2], legend: &[String], remark: &str) -> String {
    let (width, height) = (2.0 * (LEFT + SIDE + 20.0), LEGEND + LINE * legend.len().max(1) as f64);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"sans-serif\" font-size=\"14\" fill=\"#222\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
    );
    svg.extend(panels);
    for (index, entry) in legend.iter().enumerate() {
        let line = LEGEND + LINE * index as f64;
        svg += &format!("<path stroke=\"{}\" stroke-width=\"3\" d=\"M{LEFT} {}h24\"/>\n", colour(index), line - 5.0);
        svg += &text([LEFT + 32.0, line], "", entry);
    }
    if legend.is_empty() {
        svg += &text([LEFT, LEGEND], "", remark);
    }
    svg + "</svg>\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text_and_long_text_is_cut_between_terms() {
        assert_eq!(text([0.0; 2], "", "<b>&\""), "<text x=\"0.0\" y=\"0.0\">&lt;b&gt;&amp;&quot;</text>\n");
        assert_eq!(shorten("x^9 + x^8 + x^7 + x^6 + x^5 + 1", 20), "x^9 + x^8 + … + 1");
        assert_eq!(shorten("αβγδεζηθικλμνξ", 12), "αβγδεζηθ…μνξ");
    }
}
