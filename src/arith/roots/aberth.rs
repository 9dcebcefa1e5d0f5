//! Guesses at all the roots at once, by Aberth's iteration. Nothing here is proved.

use rug::Float;

use crate::arith::interval::{Approximate, BINARY64, Complex};

/// The approximations that one rung of the ladder leaves for the next.
#[derive(Clone, Debug, Default)]
pub(crate) enum Guesses {
    #[default]
    None,
    Binary64(Vec<Complex<f64>>),
    Mpfr(Vec<Complex<Float>>),
}

impl Guesses {
    /// Starts from these points.
    pub fn at<P: Approximate>(roots: &[Complex<P>]) -> Guesses {
        match roots.first().map(|root| root.re.bits()) {
            Some(BINARY64) => Guesses::Binary64(roots.iter().map(|x| x.map(P::to_f64)).collect()),
            _ => Guesses::Mpfr(roots.iter().map(|x| x.map(P::to_float)).collect()),
        }
    }

    /// Approximations to the roots, at the precision of the coefficients.
    pub fn improve<P: Approximate>(&mut self, g: &[Complex<P>]) -> Option<Vec<Complex<P>>> {
        let bits = g.first()?.re.bits();
        // Most of the work is done at lower precision.
        match (&*self, bits) {
            (_, ..=BINARY64) => {}
            (Guesses::None, ..=256) => {
                self.improve(&g.iter().map(|x| x.map(P::to_f64)).collect::<Vec<_>>());
            }
            _ if 3 * self.bits() < bits && bits > 256 => {
                let shorter = |x: &P| Float::below(&x.to_float(), bits / 2);
                self.improve(&g.iter().map(|x| x.map(shorter)).collect::<Vec<_>>());
            }
            _ => {}
        }
        let mut roots: Vec<Complex<P>> = match std::mem::take(self) {
            Guesses::Binary64(roots) if roots.len() + 1 == g.len() => {
                roots.iter().map(|root| root.map(|&x| P::from_f64(x, bits))).collect()
            }
            Guesses::Mpfr(roots) if roots.len() + 1 == g.len() => {
                roots.iter().map(|root| root.map(|x| P::below(x, bits))).collect()
            }
            _ => on_circles(g)?,
        };
        iterate(g, &mut roots)?;
        *self = Guesses::at(&roots);
        Some(roots)
    }

    fn bits(&self) -> u32 {
        match self {
            Guesses::Mpfr(roots) => roots.first().map_or(0, |root| root.re.prec()),
            _ => 0,
        }
    }
}

/// Starting points on the circles whose radii are the slopes of the Newton polygon.
fn on_circles<P: Approximate>(g: &[Complex<P>]) -> Option<Vec<Complex<P>>> {
    let (bits, m) = (g[0].re.bits(), g.len() - 1);
    let heights: Vec<f64> = g.iter().map(|x| (x.re.abs() + x.im.abs()).log2()).collect();
    (heights[0].is_finite() && heights.iter().all(|&height| height < f64::INFINITY))
        .then_some(())?;
    let mut roots = Vec::with_capacity(m);
    // Successive turns by the golden angle are well spread, and have no symmetry to get stuck in.
    let turn = Complex { re: -0.737_368_878_078_319_7, im: 0.675_490_294_261_523_8 };
    let mut direction = Complex { re: 0.6, im: 0.8 };
    while roots.len() < m {
        let from = roots.len();
        let slopes =
            (from + 1..=m).map(|to| ((heights[to] - heights[from]) / (to - from) as f64, to));
        let (slope, to) = slopes.max_by(|x, y| x.0.total_cmp(&y.0))?;
        let (whole, fraction) = if slope.is_finite() {
            (slope.floor(), 1.0 + slope - slope.floor())
        } else {
            (0.0, 0.0)
        };
        for _ in from..to {
            direction = direction * &turn;
            roots.push(direction.map(|x| P::from_f64(x * fraction, bits).scaled(whole as i32)));
        }
    }
    Some(roots)
}

/// Improves each root until g there is lost in the rounding errors. Gives `None` on an overflow.
fn iterate<P: Approximate>(g: &[Complex<P>], roots: &mut [Complex<P>]) -> Option<()> {
    let bits = g[0].re.bits();
    let (zero, one) = (Complex::real(P::from_i64(0, bits)), Complex::real(P::from_i64(1, bits)));
    let noise = P::from_i64(g.len() as i64, bits).scaled(-(bits as i32));
    let sizes: Vec<P> = g.iter().map(|x| (x.re.abs() + x.im.abs()) * &noise).collect();
    let mut moving: Vec<usize> = (0..roots.len()).collect();
    for sweep in 0..50 + bits as usize + g.len() {
        crate::limits::heed_interrupt();
        // A cluster is approached only at a linear rate, so now and then jump to its true scale.
        if bits > 256 && sweep >= 16 && sweep.is_power_of_two() {
            let mut waiting = moving.clone();
            while let Some(i) = waiting.pop() {
                let members = cluster_of(i, roots);
                waiting.retain(|k| !members.contains(k));
                for (&k, root) in members.iter().zip(zoom(g, &members, roots).unwrap_or_default()) {
                    roots[k] = root;
                    moving.extend((!moving.contains(&k)).then_some(k));
                }
            }
        }
        moving.retain(|&i| {
            let root = roots[i].clone();
            let modulus = root.norm().sqrt();
            let (mut value, mut slope, mut error) = (g[0].clone(), zero.clone(), sizes[0].clone());
            for (coefficient, size) in g[1..].iter().zip(&sizes[1..]) {
                slope = slope * &root + &value;
                value = value * &root + coefficient;
                error = error * &modulus + size;
            }
            let unsettled = value.re.abs() + value.im.abs() > error;
            if unsettled {
                let others = roots.iter().enumerate().filter(|&(k, _)| k != i);
                let repulsion = others
                    .fold(zero.clone(), |sum, (_, other)| sum + &(root.clone() - other).recip());
                let newton = value * &slope.recip();
                roots[i] = root - &((one.clone() - &(repulsion * &newton)).recip() * &newton);
            }
            unsettled
        });
        if moving.is_empty() {
            break;
        }
    }
    roots.iter().all(|root| root.re.is_finite() && root.im.is_finite()).then_some(())
}

/// The fewest roots around one that are far closer to it than all the rest; none if there is no gap.
fn cluster_of<P: Approximate>(i: usize, roots: &[Complex<P>]) -> Vec<usize> {
    const GAP_BITS: f64 = 12.0;
    let distance = |k: usize| (roots[k].clone() - &roots[i]).norm().log2() / 2.0;
    let mut by_distance: Vec<(f64, usize)> = (0..roots.len()).map(|k| (distance(k), k)).collect();
    by_distance.sort_by(|x, y| x.0.total_cmp(&y.0));
    let size = (2..roots.len()).find(|&m| by_distance[m].0 > by_distance[m - 1].0 + GAP_BITS);
    by_distance[..size.unwrap_or(0)].iter().map(|&(_, k)| k).collect()
}

/// New guesses for a cluster of m roots. Its centre is a simple root of the (m − 1)-th derivative,
/// and the Newton polygon of g at the centre gives its scale.
fn zoom<P: Approximate>(
    g: &[Complex<P>],
    members: &[usize],
    roots: &[Complex<P>],
) -> Option<Vec<Complex<P>>> {
    let (bits, m) = (g[0].re.bits(), members.len());
    let mut centre = roots[*members.first()?].clone();
    let lowest_terms = |centre: &Complex<P>| {
        let mut p = g.to_vec();
        for end in (g.len() - m..=g.len()).rev() {
            (1..end).for_each(|k| p[k] = p[k - 1].clone() * centre + &p[k]);
        }
        p.split_off(g.len() - m - 1)
    };
    for _ in 0..bits.ilog2() {
        let p = lowest_terms(&centre);
        let slope = p[0].clone() * &Complex::real(P::from_i64(m as i64, bits));
        centre = centre - &(slope.recip() * &p[1]);
    }
    Some(on_circles(&lowest_terms(&centre))?.into_iter().map(|offset| offset + &centre).collect())
}
