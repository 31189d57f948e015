//! A loaded graph, and the work that can be done on it.

use crate::instances::Instances;
use crate::keywords::Keywords;
use crate::report::{Report, absolute};
use crate::{job, options};
use motive::{Given, Inputs, Query, SchemaOptions};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::path::PathBuf;
use std::sync::Arc;

/// A job takes a clone, which shares the graph.
#[derive(Clone)]
#[pyclass(frozen, module = "pymotive._core")]
pub(crate) struct Graph {
    pub graph: Arc<motive::Graph>,
    /// A graph that came from memory has no paths.
    pub inputs: Arc<Inputs>,
    /// The working folder when it was loaded.
    folder: Option<PathBuf>,
    /// What no output may replace.
    pub files: Arc<[PathBuf]>,
}

impl Graph {
    pub fn new(graph: motive::Graph, inputs: Inputs) -> Self {
        let files = absolute(inputs.files()).into();
        Self { graph: Arc::new(graph), inputs: Arc::new(inputs), folder: std::env::current_dir().ok(), files }
    }

    /// They lead to the same files even if the working folder has changed.
    fn inputs_from_here(&self) -> Inputs {
        let mut inputs = Inputs::clone(&self.inputs);
        if let Some(folder) = self.folder.as_ref().filter(|_| std::env::current_dir().ok() != self.folder) {
            let contexts = inputs.options.contexts.iter_mut().map(|(_, file)| file);
            for path in inputs.paths.iter_mut().chain(&mut inputs.options.labels).chain(contexts) {
                *path = folder.join(&path);
            }
        }
        inputs
    }

    fn result(&self, report: motive::result::Report, also_read: Vec<PathBuf>) -> Report {
        Report::new(report, [&self.files[..], &absolute(also_read)].concat())
    }
}

#[pymethods]
impl Graph {
    fn __len__(&self) -> usize {
        self.graph.triple_count()
    }

    /// Its source, fingerprint, nodes and relations.
    fn info(&self, watcher: &Bound<'_, PyAny>, keywords: &Bound<'_, PyDict>) -> PyResult<(String, String, u64, u64)> {
        let graph = self.graph.clone();
        let info = job::run(watcher, Keywords::new(keywords)?.finish()?, move |_| Ok(graph.info()))?;
        Ok((info.source, info.fingerprint, info.nodes, info.relations))
    }

    fn search(&self, watcher: &Bound<'_, PyAny>, keywords: &Bound<'_, PyDict>) -> PyResult<Report> {
        let (own, keywords) = (self.clone(), Keywords::new(keywords)?);
        let mut options = options::search(&keywords)?;
        let resume: Vec<Given<_>> = keywords.list("resume")?;
        job::run(watcher, keywords.finish()?, move |observer| {
            options.resume = resume.iter().map(Given::read).collect::<Result<_, _>>()?;
            let report = motive::search(&own.graph, &options, observer)?;
            Ok(own.result(report, resume.iter().filter_map(Given::path).cloned().collect()))
        })
    }

    fn score(&self, watcher: &Bound<'_, PyAny>, keywords: &Bound<'_, PyDict>) -> PyResult<Report> {
        let (own, keywords) = (self.clone(), Keywords::new(keywords)?);
        let mut queries = Query::numbered("pattern", &keywords.list("pattern")?);
        let more: Option<Given<motive::result::Report>> = keywords.get("patterns")?;
        let mut options = options::matching(&keywords)?;
        keywords.set("allow_absent", &mut options.allow_absent)?;
        job::run(watcher, keywords.finish()?, move |observer| {
            match &more {
                Some(Given::Path(path)) => {
                    queries.extend(motive::read_patterns(path, own.inputs.options.encoding.as_deref())?)
                }
                Some(Given::Loaded(report)) => queries.extend(report.patterns("patterns")?),
                None => {}
            }
            let report = motive::score(&own.graph, &queries, &options, observer)?;
            Ok(own.result(report, more.iter().filter_map(Given::path).cloned().collect()))
        })
    }

    fn instances(&self, watcher: &Bound<'_, PyAny>, keywords: &Bound<'_, PyDict>) -> PyResult<Instances> {
        let keywords = Keywords::new(keywords)?;
        let pattern = Query::new("pattern", keywords.get::<String>("pattern")?.unwrap_or_default());
        let options = options::instances(&keywords)?;
        Instances::new(self.clone(), pattern, options, keywords.finish()?, watcher)
    }

    fn summarize(&self, watcher: &Bound<'_, PyAny>, keywords: &Bound<'_, PyDict>) -> PyResult<Report> {
        let (own, keywords) = (self.clone(), Keywords::new(keywords)?);
        let options = options::summary(&keywords)?;
        job::run(watcher, keywords.finish()?, move |observer| {
            options.check()?;
            motive::check_overwrites(&own.files, &options.export_files())?;
            Ok(own.result(motive::summarize(&own.graph, &options, observer)?, Vec::new()))
        })
    }

    fn schema(&self, watcher: &Bound<'_, PyAny>, keywords: &Bound<'_, PyDict>) -> PyResult<Report> {
        let (own, keywords) = (self.clone(), Keywords::new(keywords)?);
        let mut options = SchemaOptions::default();
        options.about = keywords.list("about")?;
        job::run(watcher, keywords.finish()?, move |observer| {
            Ok(own.result(motive::schema(&own.graph, &options, observer)?, Vec::new()))
        })
    }

    /// With whether there are more findings than are allowed.
    fn check(&self, watcher: &Bound<'_, PyAny>, keywords: &Bound<'_, PyDict>) -> PyResult<(Report, bool)> {
        let (own, keywords) = (self.clone(), Keywords::new(keywords)?);
        let request = options::check(&keywords)?;
        job::run(watcher, keywords.finish()?, move |observer| {
            let plan = request.plan_for(own.graph.clone(), own.inputs_from_here())?;
            let also_read = plan.files();
            let verdict = plan.load(observer)?.run(observer)?;
            Ok((own.result(verdict.report, also_read), verdict.failure.is_some()))
        })
    }
}

#[pyfunction]
pub(crate) fn diff(
    old: &Graph,
    new: &Graph,
    watcher: &Bound<'_, PyAny>,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<Report> {
    let (old, new, keywords) = (old.clone(), new.clone(), Keywords::new(keywords)?);
    let options = options::diff(&keywords)?;
    job::run(watcher, keywords.finish()?, move |observer| {
        motive::check_overwrites(&[&old.files[..], &new.files].concat(), &options.export_files())?;
        Ok(new.result(motive::diff(&old.graph, &new.graph, &options, observer)?, old.files.to_vec()))
    })
}
