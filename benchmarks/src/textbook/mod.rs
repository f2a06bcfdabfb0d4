//! Textbook problems at growing sizes and in several spellings, to look for cliffs.

mod catalogue;

use crate::{Result, at};
use std::fs;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Textbook {
    /// Where to write the problems, with a folder for each kind
    folder: PathBuf,
    /// Write only these kinds, separated by commas
    #[arg(long, value_delimiter = ',', value_parser = catalogue::KINDS.map(|kind| kind.name))]
    kind: Vec<String>,
    /// Use these sizes in place of each kind's own
    #[arg(long, value_delimiter = ',', value_parser = clap::value_parser!(u16).range(4..))]
    size: Vec<u16>,
    /// The seed of the random data
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

impl Textbook {
    pub fn write(&self) -> Result<()> {
        let is_wanted = |name| self.kind.is_empty() || self.kind.iter().any(|kind| kind == name);
        for kind in catalogue::KINDS.iter().filter(|kind| is_wanted(kind.name)) {
            let folder = self.folder.join(kind.name);
            at(&folder, fs::create_dir_all(&folder))?;
            let mut sizes: Vec<usize> = self.size.iter().map(|&size| size.into()).collect();
            if sizes.is_empty() {
                sizes.extend(kind.sizes);
            }
            for size in sizes {
                for &spelling in kind.spellings {
                    let path = folder.join(format!("{spelling:?}-{size}.smt2").to_lowercase());
                    at(&path, fs::write(&path, kind.script(size, spelling, self.seed)))?;
                }
            }
        }
        Ok(())
    }
}
