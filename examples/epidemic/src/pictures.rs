//! The animation and the plot.

use crate::town::{Census, PEOPLE, SIDE};
use dribble_agent::population::AgentSet;
use plotters::prelude::*;
use std::error::Error;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

pub struct Kind {
    name: &'static str,
    colour: RGBColor,
    pub people: fn(&Census) -> &AgentSet,
}

/// Where people of several kinds share a pixel, the last kind shows.
pub const LEGEND: [Kind; 4] = [
    Kind { name: "well", colour: RGBColor(214, 208, 194), people: |it| &it.well },
    Kind { name: "immune", colour: RGBColor(86, 150, 200), people: |it| &it.immune },
    Kind { name: "ill", colour: RGBColor(190, 40, 40), people: |it| &it.ill },
    Kind { name: "infected", colour: RGBColor(245, 160, 20), people: |it| &it.infected },
];

/// A pixel shows two by two people.
const PIXELS: usize = SIDE / 2;

pub struct Animation(gif::Encoder<BufWriter<File>>);

impl Animation {
    pub fn create(path: &Path) -> Result<Self, Box<dyn Error>> {
        let palette = LEGEND.map(|Kind { colour: RGBColor(red, green, blue), .. }| [red, green, blue]);
        let file = BufWriter::new(File::create(path)?);
        let mut encoder = gif::Encoder::new(file, PIXELS as u16, PIXELS as u16, palette.as_flattened())?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        Ok(Self(encoder))
    }

    pub fn add(&mut self, census: &Census) -> Result<(), gif::EncodingError> {
        let mut pixels = vec![0; PIXELS * PIXELS];
        for (colour, kind) in (0..).zip(&LEGEND).skip(1) {
            for person in (kind.people)(census).iter() {
                pixels[person / SIDE / 2 * PIXELS + person % SIDE / 2] = colour;
            }
        }
        let frame = gif::Frame::from_indexed_pixels(PIXELS as u16, PIXELS as u16, pixels, None);
        self.0.write_frame(&gif::Frame { delay: 12, ..frame })
    }

    pub fn finish(self) -> Result<(), Box<dyn Error>> {
        Ok(self.0.into_inner()?.flush()?)
    }
}

/// `history` has, for each day, the number of people of each kind in the legend.
pub fn plot(path: &Path, history: &[[usize; LEGEND.len()]]) -> Result<(), Box<dyn Error>> {
    let page = SVGBackend::new(path, (720, 420)).into_drawing_area();
    page.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&page)
        .caption("An epidemic among a million agents", ("sans-serif", 22))
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(84)
        .build_cartesian_2d(0..history.len(), (1..2 * PEOPLE).log_scale())?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .label_style(("sans-serif", 15))
        .x_desc("day")
        .y_desc("people")
        .draw()?;
    for (place, kind) in LEGEND.iter().enumerate() {
        let style = kind.colour.stroke_width(2);
        let counts = history.iter().map(|day| day[place]).enumerate().filter(|&(_, count)| count > 0);
        let sample = move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style);
        chart.draw_series(LineSeries::new(counts, style))?.label(kind.name).legend(sample);
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::LowerMiddle).label_font(("sans-serif", 15)).background_style(WHITE).draw()?;
    Ok(page.present()?)
}
