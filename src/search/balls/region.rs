//! Sets of cells, one in each plane, and the removal of cells that hold no small form.

use super::logarithm::Log;

/// What is known on a cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    /// Below u^μ·b.
    pub least: Log,
    /// Below and above u.
    pub low: Log,
    pub high: Log,
}

/// What is known of the points of a matrix that gives a small form.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ceiling {
    /// Above Π b.
    pub size: Log,
    /// Above Π u.
    pub height: Log,
    /// μ.
    pub slope: Log,
}

impl Ceiling {
    /// A bound for Π u^μ·b, if Π u is below `high` too.
    pub fn allowance(&self, high: Log) -> Log {
        self.size + self.slope * high.min(self.height)
    }
}

/// A cell of a region.
#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    /// Its index in the tree, or `None` if it is outside the root.
    pub cell: Option<usize>,
    /// Its number in the certificate.
    pub number: usize,
    pub bounds: Bounds,
}

#[derive(Clone, Debug)]
pub(super) struct Region(pub Vec<Vec<Member>>);

impl Region {
    /// Removes each cell that fails even with the best of every other plane. Gives `None` if nothing
    /// is left.
    pub fn pruned(mut self, ceiling: &Ceiling) -> Option<Region> {
        loop {
            let (extremes, before) = (self.extremes()?, self.len());
            let total = |part: fn(&Bounds) -> Log| extremes.iter().map(part).sum::<Log>();
            let (least, low, high) = (total(|x| x.least), total(|x| x.low), total(|x| x.high));
            for (members, own) in self.0.iter_mut().zip(&extremes) {
                members.retain(|Member { bounds, .. }| {
                    low - own.low + bounds.low <= ceiling.height
                        && least - own.least + bounds.least
                            <= ceiling.allowance(high - own.high + bounds.high)
                });
            }
            if self.len() == before {
                return Some(self);
            }
        }
    }

    /// The bounds that hold on all the cells of each plane.
    pub fn extremes(&self) -> Option<Vec<Bounds>> {
        let both = |x: Bounds, y: Bounds| Bounds {
            least: x.least.min(y.least),
            low: x.low.min(y.low),
            high: x.high.max(y.high),
        };
        self.0.iter().map(|members| members.iter().map(|x| x.bounds).reduce(both)).collect()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    /// The two parts of a split, as a certificate describes it.
    pub fn parts(&self, plane: usize, cuts: &[usize]) -> [Region; 2] {
        [0, 1].map(|side| {
            let mut part = self.clone();
            part.0[plane].retain(|x| cuts.partition_point(|&cut| cut <= x.number) % 2 == side);
            part
        })
    }
}
