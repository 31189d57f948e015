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

    /// Adds an amount, which must not be zero, to each of some counters. The counters are seldom in the cache. So no
    /// branch depends on what they hold, and the processor can fetch many of them at once.
    #[inline]
    pub fn add_all(&mut self, amounts: impl ExactSizeIterator<Item = (u32, u32)>) {
        let mut distinct = self.touched.len();
        self.touched.resize(distinct + amounts.len(), 0);
        let (counts, touched) = (&mut self.counts[..], &mut self.touched[..]);
        for (index, amount) in amounts {
            let count = &mut counts[index as usize];
            touched[distinct] = index;
            distinct += usize::from(*count == 0);
            *count += amount;
        }
        self.touched.truncate(distinct);
    }

    /// The index and the count of each counter that is not zero. All must be taken, since that clears them.
    #[inline]
    pub fn drain(&mut self) -> impl ExactSizeIterator<Item = (u32, u32)> {
        self.touched.drain(..).map(|index| (index, std::mem::take(&mut self.counts[index as usize])))
    }
}
