//! The three ways to a graph: from paths, from bytes and from rows.

use crate::graph::Graph;
use crate::keywords::Keywords;
use crate::{job, options};
use motive::{Inputs, TripleTable};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyDict, PyList, PyString};
use std::path::PathBuf;

#[pyfunction]
pub(crate) fn load_paths(
    paths: Vec<PathBuf>,
    watcher: &Bound<'_, PyAny>,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<Graph> {
    let keywords = Keywords::new(keywords)?;
    let inputs = Inputs::new(paths, options::loading(&keywords)?);
    job::run(watcher, keywords.finish()?, move |observer| {
        Ok(Graph::new(motive::load_all(&inputs.paths, &inputs.options, observer)?, inputs))
    })
}

#[pyfunction]
pub(crate) fn load_bytes(
    name: String,
    content: PyBackedBytes,
    watcher: &Bound<'_, PyAny>,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<Graph> {
    let keywords = Keywords::new(keywords)?;
    let options = options::loading(&keywords)?;
    job::run(watcher, keywords.finish()?, move |observer| {
        Ok(Graph::new(motive::load_bytes(&name, &content, &options, observer)?, Inputs::new(Vec::new(), options)))
    })
}

/// It leaves the table empty.
#[pyfunction]
pub(crate) fn load_table(
    table: &mut Table,
    watcher: &Bound<'_, PyAny>,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<Graph> {
    let keywords = Keywords::new(keywords)?;
    let options = options::loading(&keywords)?;
    let (name, rows) = (table.name.clone(), std::mem::take(&mut table.rows));
    job::run(watcher, keywords.finish()?, move |observer| {
        Ok(Graph::new(motive::load_table(&name, &rows, &options, observer)?, Inputs::new(Vec::new(), options)))
    })
}

/// Rows that are being gathered.
#[pyclass(module = "pymotive._core")]
pub(crate) struct Table {
    name: String,
    rows: TripleTable,
    /// The number of rows so far.
    #[pyo3(get)]
    length: usize,
}

#[pymethods]
impl Table {
    #[new]
    fn new(name: String) -> Self {
        Self { name, rows: TripleTable::default(), length: 0 }
    }

    fn declare_prefix(&mut self, name: &str, namespace: &str) {
        self.rows.declare_prefix(name, namespace);
    }

    /// The places of the head, the relation and the tail among some columns.
    fn columns(
        &self,
        header: Vec<String>,
        watcher: &Bound<'_, PyAny>,
        keywords: &Bound<'_, PyDict>,
    ) -> PyResult<[usize; 3]> {
        let keywords = Keywords::new(keywords)?;
        let (name, options) = (self.name.clone(), options::loading(&keywords)?);
        job::run(watcher, keywords.finish()?, move |observer| {
            TripleTable::columns(&name, &header.iter().map(String::as_str).collect::<Vec<_>>(), &options, observer)
        })
    }

    /// Adds rows, given by their three columns. `to_text` gets each cell that is no plain `str`, and the number of its row.
    fn extend(&mut self, columns: [Bound<'_, PyList>; 3], to_text: &Bound<'_, PyAny>) -> PyResult<()> {
        let [heads, relations, tails] = &columns;
        for ((head, relation), tail) in heads.iter().zip(relations).zip(tails) {
            let [head, relation, tail] = [head, relation, tail].map(|cell| match cell.cast_into_exact::<PyString>() {
                Ok(text) => Ok(text),
                Err(other) => Ok::<_, PyErr>(to_text.call1((other.into_inner(), self.length))?.cast_into()?),
            });
            let (head, relation, tail) = (head?, relation?, tail?);
            self.rows.push([self.text(&head)?, self.text(&relation)?, self.text(&tail)?]);
            self.length += 1;
        }
        Ok(())
    }
}

impl Table {
    fn text<'a>(&self, cell: &'a Bound<'_, PyString>) -> PyResult<&'a str> {
        cell.to_str().map_err(|cause| {
            let (name, row) = (&self.name, self.length);
            PyValueError::new_err(format!(
                "{name}: row {row} (counting from 0) is no valid Unicode: {cause}\n  Mend it."
            ))
        })
    }
}
