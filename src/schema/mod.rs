//! Counts by class and property. `describe` turns them into the result of `schema`, and `check` learns from them.

mod groups;
mod hierarchy;
mod kinds;
mod lists;
mod profile;
mod targets;
mod triangles;
mod tuning;

pub(crate) use hierarchy::{Hierarchy, Inherited, SUBCLASS_OF};
pub(crate) use kinds::{ClassId, Kind, KindId, Kinds, commonest_kinds};
pub(crate) use lists::Lists;
pub(crate) use profile::Profiler;
pub(crate) use triangles::triangles;
