//! Counts by class and property. `describe` turns them into the result of `schema`, and `check` learns from them.

mod classes;
mod groups;
mod hierarchy;
mod kinds;
mod list_items;
mod lists;
mod profile;
mod roles;
mod subclasses;
mod targets;
mod triangles;
mod tuning;

pub(crate) use classes::ClassCounter;
pub(crate) use kinds::{ClassId, Kind, KindId, Kinds, commonest_kinds};
pub(crate) use lists::Lists;
pub(crate) use profile::Profiler;
pub(crate) use roles::Roles;
pub(crate) use subclasses::SUBCLASS_OF;
pub(crate) use triangles::triangles;
