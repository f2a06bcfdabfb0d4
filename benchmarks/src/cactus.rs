//! The cactus plot: for each solver, how many problems it solves within each time.

use crate::Result;
use plotters::prelude::*;
use std::path::Path;

/// The bottom of the logarithmic axis, in seconds.
const SHORTEST: f64 = 0.001;

/// Okabe and Ito's colours, which people with any common colour blindness can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(213, 94, 0),
    RGBColor(0, 114, 178),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

/// Each curve is a solver's name and its times on the problems that it solved.
pub fn draw(path: &Path, curves: Vec<(&str, Vec<f64>)>) -> Result<()> {
    let most = curves.iter().map(|(_, times)| times.len()).max().unwrap_or(0);
    let longest = curves.iter().flat_map(|(_, times)| times).copied().fold(1.0, f64::max);
    let canvas = SVGBackend::new(path, (800, 500)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let mut chart = (ChartBuilder::on(&canvas).margin(20))
        .x_label_area_size(45)
        .y_label_area_size(65)
        .build_cartesian_2d(0..most + most / 30 + 1, (SHORTEST..longest * 1.2).log_scale())?;
    let font = ("sans-serif", 17);
    (chart.configure_mesh().light_line_style(TRANSPARENT).label_style(font))
        .y_label_formatter(&|seconds| format!("{}", *seconds as f32))
        .x_desc("problems solved")
        .y_desc("seconds for each")
        .draw()?;
    for ((name, mut times), colour) in curves.into_iter().zip(COLOURS.iter().cycle()) {
        times.sort_by(f64::total_cmp);
        let (style, label) = (colour.stroke_width(2), format!("{name} ({})", times.len()));
        let points = (1..).zip(times.into_iter().map(|time| time.max(SHORTEST)));
        (chart.draw_series(LineSeries::new(points, style))?.label(label))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    (chart.configure_series_labels().position(SeriesLabelPosition::UpperLeft))
        .label_font(font)
        .background_style(WHITE)
        .draw()?;
    Ok(canvas.present()?)
}
