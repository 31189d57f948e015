//! Writes a summary as the instances of each motif and the triples that none covers, which together are the graph.

use super::set::MotifSet;
use crate::file::OutputFile;
use crate::pattern::Named;
use crate::score::{write_header, write_row};
use crate::{Error, Graph};
use std::path::{Path, PathBuf};

const RESIDUAL: &str = "residual.nt";
const PATTERNS: &str = "patterns.txt";

/// Makes the folder, and tries it.
pub(super) fn check(folder: &Path) -> Result<(), Error> {
    OutputFile::within(folder, RESIDUAL).map(drop)
}

fn name(number: usize) -> String {
    format!("motif-{number:02}.tsv")
}

pub(super) fn files(folder: &Path, max_motifs: usize) -> Vec<PathBuf> {
    /// No set comes near this size, whatever is allowed.
    const MOST_MOTIFS: usize = 1000;
    let tables = (1..).map(|number| (number, folder.join(name(number))));
    let tables = tables.take_while(|(number, path)| *number <= max_motifs.min(MOST_MOTIFS) || path.is_file());
    tables.map(|(_, path)| path).chain([PATTERNS, RESIDUAL].map(|name| folder.join(name))).collect()
}

pub(super) fn write(folder: &Path, graph: &Graph, set: &MotifSet<'_>) -> Result<(), Error> {
    let mut patterns = String::new();
    for (number, member) in (1..).zip(set.members()) {
        let named = Named::new(&member.pattern, graph);
        patterns += &(crate::term::join(&named.triples) + "\n");
        OutputFile::within(folder, &name(number))?.write_with(|out| {
            let rows = |out: &mut dyn std::io::Write| {
                (0..member.instances.len())
                    .try_for_each(|row| write_row(graph, &named, member.instances.values(row), out))
            };
            write_header(&named, out).and_then(|()| rows(out)).map_err(Error::writing(folder))
        })?;
    }
    OutputFile::within(folder, PATTERNS)?.write(&patterns)?;
    OutputFile::within(folder, RESIDUAL)?.write_with(|out| {
        set.uncovered()
            .try_for_each(|id| writeln!(out, "{}", graph.line(graph.store().triple(id))))
            .map_err(Error::writing(folder))
    })?;
    // What an earlier export had beyond this one's motifs would spoil the round trip.
    let stale = (set.members().len() + 1..).map(|number| folder.join(name(number)));
    stale
        .take_while(|path| path.is_file())
        .try_for_each(|path| std::fs::remove_file(&path).map_err(Error::writing(&path)))
}
