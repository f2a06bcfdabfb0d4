//! Races Sworn against other solvers, and generates problems. See `benchmarks/README.md`.

mod cactus;
mod conversations;
mod diamonds;
mod measure;
mod problems;
mod race;
mod report;
mod results;
mod solvers;
mod table;
mod textbook;

use clap::Parser;
use std::path::PathBuf;
use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Races Sworn against other solvers, and generates problems.
#[derive(Parser)]
#[command(name = "sworn-bench")]
enum Command {
    /// Run each solver on each problem, one run at a time, and report
    Race(Box<race::Race>),
    /// Make the report and the plot again from a race's results
    Report {
        /// The folder that holds results.tsv
        folder: PathBuf,
        #[command(flatten)]
        style: report::Style,
    },
    /// Time two long conversations over a pipe, each at two sizes
    Conversations(conversations::Conversations),
    /// Print a chain of diamonds, which has exponentially many paths
    Diamonds(diamonds::Diamonds),
    /// Write textbook problems at growing sizes and in several spellings
    Textbook(textbook::Textbook),
}

fn main() -> ExitCode {
    let is_sound = match Command::parse() {
        Command::Race(race) => race.run(),
        Command::Report { folder, style } => results::read(&results::path(&folder))
            .and_then(|rows| report::publish(&rows, &style, &folder)),
        Command::Conversations(conversations) => conversations.run(),
        Command::Diamonds(diamonds) => diamonds.print().map(|()| true),
        Command::Textbook(textbook) => textbook.write().map(|()| true),
    };
    match is_sound {
        Ok(is_sound) => ExitCode::from(u8::from(!is_sound)),
        Err(error) => {
            eprintln!("sworn-bench: {error}");
            ExitCode::from(2)
        }
    }
}

/// Names the file in the error of an operation on it.
fn at<T>(path: &std::path::Path, result: std::io::Result<T>) -> Result<T> {
    Ok(result.map_err(|error| format!("{}: {error}", path.display()))?)
}
