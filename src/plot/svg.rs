//! Figures of one or two panels, with a heading and a legend, as SVG.

use std::fmt::Write;

use crate::format::{on_one_line, raised};

pub(super) type Xy = [f64; 2];

pub(super) const INK: &str = "#1f2933";
pub(super) const FAINT: &str = "#9aa5b1";
pub(super) const BLUE: &str = "#2a6fb0";
pub(super) const PALE_BLUE: &str = "#d3e5f6";
pub(super) const PALE_GREY: &str = "#eceff2";
pub(super) const RED: &str = "#c62828";
pub(super) const GREEN: &str = "#2e8b3d";
pub(super) const ORANGE: &str = "#d9590b";
pub(super) const PALE_ORANGE: &str = "#fbd5b0";

/// The height of every panel, and the width of a square one.
pub(super) const SIDE: f64 = 380.0;
const LEFT: f64 = 66.0;
const TOP: f64 = 92.0;

/// A fill, an outline and the outline's width.
#[derive(Clone, Copy)]
pub(super) struct Style<'a>(pub &'a str, pub &'a str, pub f64);

impl std::fmt::Display for Style<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, r#"fill="{}" stroke="{}" stroke-width="{}""#, self.0, self.1, self.2)
    }
}

/// What stands for a point or a region, in a panel and in the legend.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    /// A colour and a radius.
    Dot(&'static str, f64),
    Circle(&'static str),
    Cross(&'static str),
    Star,
    Patch(Style<'static>),
}

impl Mark {
    fn draw(self, out: &mut String, [x, y]: Xy) {
        let _ = match self {
            Mark::Dot(colour, radius) => {
                writeln!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{colour}"/>"#)
            }
            Mark::Circle(colour) => {
                let style = Style("white", colour, 1.8);
                writeln!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="4.5" {style}/>"#)
            }
            Mark::Cross(colour) => {
                let style = Style("none", colour, 2.0);
                writeln!(out, r#"<path d="M{x:.1} {y:.1}m-4-4l8 8m0-8l-8 8" {style}/>"#)
            }
            Mark::Star => {
                let (outline, style) = (
                    "l2.6 6 6.4.6-4.8 4.3 1.4 6.4-5.6-3.3-5.6 3.3 1.4-6.4-4.8-4.3 6.4-.6z",
                    Style(ORANGE, "white", 1.0),
                );
                writeln!(out, r#"<path d="M{x:.1} {y:.1}m0-9.5{outline}" {style}/>"#)
            }
            Mark::Patch(style) => {
                writeln!(out, r#"<path d="M{x:.1} {y:.1}m-7-6h14v12h-14z" {style}/>"#)
            }
        };
    }
}

fn push_text(out: &mut String, [x, y]: Xy, attributes: &str, text: &str) {
    let text = on_one_line(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let _ = writeln!(out, r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{text}</text>"#);
}

/// The text, with its middle left out if it has more than `most` characters.
pub(super) fn shortened(text: &str, most: usize) -> String {
    let length = text.chars().count();
    if length <= most {
        return text.to_owned();
    }
    let end = text.chars().skip(length - most / 3);
    text.chars().take(most - most / 3 - 1).chain(['…']).chain(end).collect()
}

/// A range of values, and the places along it that are named.
#[derive(Clone)]
pub(super) struct Axis {
    pub range: [f64; 2],
    pub ticks: Vec<(f64, String)>,
    pub name: String,
}

impl Axis {
    /// An axis with round numbers for ticks.
    pub fn linear(name: impl Into<String>, range: [f64; 2]) -> Axis {
        let rough = (range[1] - range[0]) / 8.0;
        let power = 10f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().find(|k| k * power >= rough).unwrap_or(10.0) * power;
        let places = (-step.log10().floor()).clamp(0.0, 15.0) as usize;
        let values = (0..10).map(|k| ((range[0] / step).ceil() + f64::from(k)) * step + 0.0);
        let name_of =
            |x: f64| if step < 1e5 { format!("{x:.places$}") } else { format!("{x:.1e}") };
        let ticks = values.filter(|&x| x <= range[1]).map(|x| (x, name_of(x).replace('-', "−")));
        Axis { range, ticks: ticks.collect(), name: name.into() }
    }

    /// An axis of logarithms to the base, whose ticks are named as powers.
    pub fn logarithmic(name: &str, range: [f64; 2], base: u32) -> Axis {
        let step = ((range[1] - range[0]) / 11.0).ceil().max(1.0);
        let exponents = (0..13).map(|k| ((range[0] / step).ceil() + f64::from(k)) * step + 0.0);
        let name_of = |k: f64| match f64::from(base).powf(k.abs()) {
            power if power > 2000.0 => base.to_string() + &raised(&k.to_string()),
            power if k < 0.0 => format!("1/{power}"),
            power => power.to_string(),
        };
        let ticks = exponents.filter(|&k| k <= range[1]).map(|k| (k, name_of(k))).collect();
        Axis { range, ticks, name: name.to_owned() }
    }

    fn share(&self, value: f64) -> f64 {
        // Far outside the panel one place is as good as another, and renderers dislike huge numbers.
        let share = (value - self.range[0]) / (self.range[1] - self.range[0]);
        if share.is_nan() { -50.0 } else { share.clamp(-50.0, 50.0) }
    }
}

/// A framed drawing in the coordinates of its axes. Whatever lies outside is cut off.
#[derive(Clone)]
pub(super) struct Panel {
    title: String,
    pub x: Axis,
    pub y: Axis,
    width: f64,
    body: String,
    legend: Vec<(Mark, String)>,
}

impl Panel {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis, width: f64) -> Panel {
        Panel { title: title.into(), x, y, width, body: String::new(), legend: Vec::new() }
    }

    /// A square of the complex plane. `of` names the number that varies.
    pub fn plane(title: impl Into<String>, of: &str, centre: Xy, half_side: f64) -> Panel {
        let axis = |part, middle: f64| {
            Axis::linear(format!("{part} {of}"), [middle - half_side, middle + half_side])
        };
        Panel::new(title, axis("Re", centre[0]), axis("Im", centre[1]), SIDE)
    }

    fn pixel(&self, [x, y]: Xy) -> Xy {
        [self.x.share(x) * self.width, (1.0 - self.y.share(y)) * SIDE]
    }

    pub fn shows(&self, [x, y]: Xy) -> bool {
        [self.x.share(x), self.y.share(y)].iter().all(|share| (0.0..=1.0).contains(share))
    }

    fn trace(
        &mut self,
        element: &str,
        points: impl IntoIterator<Item = Xy>,
        style: Style,
        more: &str,
    ) {
        let _ = write!(self.body, r#"<{element} points=""#);
        for point in points {
            let [x, y] = self.pixel(point);
            let _ = write!(self.body, "{x:.1},{y:.1} ");
        }
        let _ = writeln!(self.body, r#"" {style}{more}/>"#);
    }

    pub fn polygon(&mut self, corners: impl IntoIterator<Item = Xy>, style: Style) {
        self.trace("polygon", corners, style, "");
    }

    pub fn rectangle(&mut self, [left, right]: [f64; 2], [bottom, top]: [f64; 2], style: Style) {
        self.polygon([[left, bottom], [right, bottom], [right, top], [left, top]], style);
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Xy>, colour: &str, width: f64) {
        self.trace("polyline", points, Style("none", colour, width), "");
    }

    pub fn arrow(&mut self, from: Xy, to: Xy) {
        let middle = [0, 1].map(|k| (from[k] + to[k]) / 2.0);
        self.trace(
            "polyline",
            [from, middle, to],
            Style("none", INK, 1.1),
            r#" marker-mid="url(#tip)""#,
        );
    }

    /// For a [plane](Panel::plane).
    pub fn disc(&mut self, centre: Xy, radius: f64, style: Style) {
        let ([x, y], r) = (self.pixel(centre), self.x.share(self.x.range[0] + radius) * self.width);
        let _ = writeln!(self.body, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{r:.1}" {style}/>"#);
    }

    pub fn mark(&mut self, point: Xy, mark: Mark) {
        if self.shows(point) {
            let pixel = self.pixel(point);
            mark.draw(&mut self.body, pixel);
        }
    }

    /// Writes beside a point, on the side that has more room.
    pub fn note(&mut self, point: Xy, text: &str) {
        let [x, y] = self.pixel(point);
        let (x, anchor) =
            if x > 0.7 * self.width { (x - 11.0, "end") } else { (x + 11.0, "start") };
        for paint in [r#"stroke="white" stroke-width="3""#, ""] {
            let attributes = format!(r#"text-anchor="{anchor}" {paint}"#);
            push_text(&mut self.body, [x, (y - 7.0).max(13.0)], &attributes, text);
        }
    }

    pub fn explain(&mut self, mark: Mark, meaning: impl Into<String>) {
        self.legend.push((mark, meaning.into()));
    }

    /// The places of the legend's entries: in columns as wide as a square panel.
    fn legend_place(&self, entry: usize) -> Xy {
        let columns = (self.width / SIDE).round() as usize;
        [8.0 + (entry % columns) as f64 * SIDE, SIDE + 62.0 + 20.0 * (entry / columns) as f64]
    }

    /// The drawing in its frame.
    fn draw(&self, out: &mut String) {
        let (width, middle) = (self.width, r#"text-anchor="middle""#);
        let _ = write!(out, "<svg width=\"{width}\" height=\"{SIDE}\">\n{}</svg>\n", self.body);
        let mut frame = format!("M0 0H{width}V{SIDE}H0z");
        for (value, name) in &self.x.ticks {
            let [x, _] = self.pixel([*value, 0.0]);
            let _ = write!(frame, "M{x:.1} {SIDE}v4");
            push_text(out, [x, SIDE + 18.0], middle, name);
        }
        for (value, name) in &self.y.ticks {
            let [_, y] = self.pixel([0.0, *value]);
            let _ = write!(frame, "M0 {y:.1}h-4");
            push_text(out, [-7.0, y + 4.0], r#"text-anchor="end""#, name);
        }
        let _ = writeln!(out, r#"<path d="{frame}" {}/>"#, Style("none", FAINT, 1.0));
        push_text(out, [width / 2.0, SIDE + 37.0], middle, &self.x.name);
        push_text(
            out,
            [-SIDE / 2.0, -50.0],
            &format!(r#"{middle} transform="rotate(-90)""#),
            &self.y.name,
        );
    }

    /// The title and the legend.
    fn annotate(&self, out: &mut String) {
        push_text(out, [0.0, -10.0], r#"font-weight="bold""#, &self.title);
        for (entry, (mark, meaning)) in self.legend.iter().enumerate() {
            let [x, y] = self.legend_place(entry);
            mark.draw(out, [x, y]);
            push_text(out, [x + 15.0, y + 4.0], "", meaning);
        }
    }
}

/// Panels side by side, under a heading and a caption.
pub(crate) struct Figure {
    heading: String,
    caption: String,
    panels: Vec<Panel>,
}

pub(super) fn figure(heading: &str, caption: &str, panels: &[Panel]) -> Figure {
    Figure { heading: heading.into(), caption: caption.into(), panels: panels.into() }
}

impl Figure {
    /// The whole document. A bare one has the panels and their axes, and no room for more.
    pub fn svg(&self, is_bare: bool) -> String {
        let width = self.panels.iter().map(|panel| panel.width + LEFT + 24.0).sum::<f64>();
        let bottom = |panel: &Panel| panel.legend_place(panel.legend.len().saturating_sub(1))[1];
        let (top, width, height) = match is_bare {
            true => (12.0, width, SIDE + 58.0),
            false => {
                let bottom = self.panels.iter().map(bottom).fold(0.0, f64::max);
                (TOP, width.max(600.0), TOP + bottom + 22.0)
            }
        };
        let mut out = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="{INK}">
<marker id="tip" viewBox="0 0 8 8" refX="4" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>
<rect width="{width}" height="{height}" fill="white"/>
"#
        );
        if !is_bare {
            let fitted =
                |text, letter: f64| shortened(text, ((width - LEFT - 20.0) / letter) as usize);
            let large = r#"font-size="16" font-weight="bold""#;
            push_text(&mut out, [LEFT, 28.0], large, &fitted(&self.heading, 9.3));
            push_text(&mut out, [LEFT, 50.0], r#"font-size="13""#, &fitted(&self.caption, 7.0));
        }
        let mut left = LEFT;
        for panel in &self.panels {
            let _ = writeln!(out, r#"<g transform="translate({left} {top})">"#);
            panel.draw(&mut out);
            if !is_bare {
                panel.annotate(&mut out);
            }
            out.push_str("</g>\n");
            left += panel.width + LEFT + 24.0;
        }
        out + "</svg>\n"
    }
}
