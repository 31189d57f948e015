//! Counters that are cleared in the time that it took to fill them.

pub(super) struct Counts {
    counts: Vec<u32>,
    /// The counters that are not zero.
    touched: Vec<u32>,
}

impl Counts {
    /// With a counter for each of `0..range`.
    pub fn new(range: usize) -> Self {
        Self { counts: vec![0; range], touched: Vec::new() }
    }

    /// The number of counters that are not zero.
    pub fn distinct(&self) -> usize {
        self.touched.len()
    }

    #[inline]
    pub fn add(&mut self, index: u32, amount: u32) {
        let count = &mut self.counts[index as usize];
        if *count == 0 && amount > 0 {
            self.touched.push(index);
        }
        *count += amount;
    }

    /// Visits the index and the count of each counter that is not zero, and clears it.
    #[inline]
    pub fn drain(&mut self, mut visit: impl FnMut(u32, u32)) {
        for index in self.touched.drain(..) {
            visit(index, std::mem::take(&mut self.counts[index as usize]));
        }
    }
}
