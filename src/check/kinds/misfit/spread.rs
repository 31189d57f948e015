//! The lowest, the highest and the mean of some numbers.

pub(super) struct Spread {
    pub lowest: f32,
    pub highest: f32,
    pub count: f32,
    sum: f32,
}

impl Spread {
    /// Zero counts towards the lowest and the highest, so that they have a value without any number.
    pub fn from_zero() -> Self {
        Self { lowest: 0.0, highest: 0.0, count: 0.0, sum: 0.0 }
    }

    /// For numbers that are all below zero.
    pub fn of_logarithms() -> Self {
        Self { highest: f32::MIN, ..Self::from_zero() }
    }

    pub fn add(&mut self, number: f32) {
        self.lowest = self.lowest.min(number);
        self.highest = self.highest.max(number);
        self.sum += number;
        self.count += 1.0;
    }

    pub fn mean(&self) -> f32 {
        self.sum / self.count.max(1.0)
    }
}
