//! What the two ways of learning forms share.

use super::features::Census;
use crate::check::CheckOptions;
use crate::check::scene::Scene;
use crate::graph::Store;

pub(super) struct Learner<'a> {
    pub scene: &'a Scene<'a>,
    pub store: &'a Store,
    pub options: &'a CheckOptions,
    pub census: Census<'a>,
}

impl<'a> Learner<'a> {
    pub fn new(scene: &'a Scene<'a>) -> Self {
        Self { scene, store: scene.store, options: scene.options, census: Census::new(scene) }
    }
}
