//! Counts by class and property. `describe` turns them into the result of `schema`, and `check` learns from them.

mod companions;
mod groups;
mod hierarchy;
mod kinds;
mod lists;
mod profile;
mod targets;
mod triangles;
mod tuning;
mod walks;

pub(crate) use hierarchy::{Hierarchy, Inherited, SUBCLASS_OF};
pub(crate) use kinds::{ClassId, Kind, Kinds, commonest_kinds};
pub(crate) use lists::Lists;
pub(crate) use profile::Profiler;
pub(crate) use triangles::triangles;
pub(crate) use tuning::BRANCHES;
pub(crate) use walks::{Step, Walk, distinct, reach, steps_from, walks, ways};
