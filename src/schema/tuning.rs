//! The numbers of the data model that were chosen, not derived.

/// A relation is another's inverse or parallel, and a triangle closes, if this share of the cases agree. Real graphs
/// lose a few percent to errors; at 0.8, merely related predicates would be shown as one.
pub(super) const NEARLY_ALWAYS: f64 = 0.9;

/// So many triples of a relation show which others may go with it. One that does at under 1% of them can be missed.
pub(super) const COMPANION_SAMPLE: usize = 256;
/// So many of those are then counted in full, at one lookup each for every triple.
pub(super) const MOST_COMPANIONS: usize = 6;

/// The bits that a group must save, at each of its nodes, for each predicate that it has in common with another. Films and
/// people have few in common and save many; people with and without an instrument have most and save about one. At half
/// the price, optional fields make groups of their own.
pub(super) const GROUP_PRICE: f64 = 3.0;
/// The groups that merging starts from, and so the most that there can be. The time grows with its square.
pub(super) const FIRST_GROUPS: usize = 200;
/// Groups are fitted to so many sets of predicates. The other sets only join the nearest.
pub(super) const FITTED_SETS: usize = 10_000;
/// Only the commonest so many predicates and directions tell groups apart, which bounds the tables.
pub(super) const MOST_FEATURES: usize = 2000;
/// Rounds of moving nodes to their best group and merging groups. Later ones change next to nothing.
pub(super) const GROUPING_ROUNDS: usize = 6;

/// A subclass adds a predicate if this share of its nodes have it, and that is `ADDED_RATIO` times the share among the
/// parent's other nodes. Lower values give a box to subclasses that differ by chance.
pub(super) const ADDED_SHARE: f64 = 0.25;
pub(super) const ADDED_RATIO: f64 = 4.0;
/// A class with more declared subclasses is not counted together with them: a deep hierarchy would cost its square.
pub(super) const MOST_SUBCLASSES: usize = 200;

/// So many triples of a relation show which paths lead between their ends.
pub(super) const TRIANGLE_SAMPLE: usize = 48;
/// So many of those paths are tried, the commonest first.
pub(super) const TRIANGLE_WAYS: usize = 12;
/// A path may take so many steps for each triple that could close it, so that a hub does not cost its square.
pub(super) const TRIANGLE_EFFORT: usize = 8;
/// Fewer closed triangles than this may be chance.
pub(super) const LEAST_TRIANGLES: u64 = 20;
