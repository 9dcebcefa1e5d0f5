//! Guesses at how to divide a piece among smaller balls. Nothing is proved here: any division is sound.
//!
//! The points up to a level are a ball with long thin spikes, which point down toward the roots. So one
//! ball stays at the centre, and each further one goes above the lowest column that is left.

use super::logarithm::{BIT, INFINITE, Log, sum_above, sum_below};
use super::pieces::{Centre, Place, log_height};
use crate::error::Result;
use crate::field::effort::Effort;

/// The centres are chosen for about so many columns, which stand for their neighbours.
const SAMPLE: usize = 400;

/// A column, and a bound below the heights of its points that matter.
pub(super) type Live = (usize, Log);

/// Some centres, each with the logarithm of its reach.
type Balls = Vec<(Centre, Log)>;

impl Place {
    /// A partition that suits the points of a piece up to a level. A `fine` one has smaller balls at any
    /// price; otherwise few balls and little volume are weighed against each other.
    pub fn partition(
        &mut self,
        piece: usize,
        level: i64,
        fine: bool,
        effort: &mut Effort,
    ) -> Result<Option<usize>> {
        if let Some(known) = self.proposed.get(&(piece, level, fine)) {
            return Ok(*known);
        }
        let live: Vec<_> = self.live(piece, level).collect();
        effort.spend(2 + (live.len().min(SAMPLE) + live.len() / 8) as u64 / 16)?;
        let lowest = |chunk: &[(usize, super::pieces::Member, Log)]| {
            chunk.iter().map(|(_, member, bottom)| (member.column, *bottom)).min_by_key(|x| x.1)
        };
        let mut sample: Vec<Live> =
            live.chunks(live.len() / SAMPLE + 1).filter_map(lowest).collect();
        sample.sort_by_key(|x| x.1);
        let reach = self.reach(piece, level).unwrap_or(0);
        let made =
            self.best_balls(self.pieces[piece].centre, reach, &sample, fine).map(|mut balls| {
                // The sample may have missed a chart, and j serves for both.
                balls.push((None, -INFINITE / 4));
                // A column that does not matter goes with the one before it.
                let (mut labels, mut parts) = (Vec::new(), vec![Vec::new(); balls.len()]);
                let views: Vec<_> = balls.iter().map(|ball| self.viewer(ball.0)).collect();
                for &(k, member, bottom) in &live {
                    let column = (member.column, bottom);
                    let excess = |k: &usize| views[*k](column) - balls[*k].1;
                    let previous = labels.last().copied().unwrap_or(0);
                    let label = [0, previous].into_iter().find(|k| excess(k) <= 0);
                    let label = label.or_else(|| (0..balls.len()).min_by_key(excess)).unwrap_or(0);
                    labels.resize(k, previous);
                    labels.push(label);
                    parts[label].push(column);
                }
                labels
                    .resize(self.pieces[piece].members.len(), labels.last().copied().unwrap_or(0));
                parts.pop_if(|part| part.is_empty());
                let centres =
                    balls.iter().zip(&parts).map(|(ball, part)| self.settled(ball.0, part).0);
                (centres.collect::<Vec<_>>(), labels)
            });
        let made = made.map(|(centres, labels)| self.add_partition(piece, &centres, labels));
        self.proposed.insert((piece, level, fine), made);
        Ok(made)
    }

    /// The partition of a piece into two lists of its columns, each in their order. The first gets any others.
    pub fn apart(&mut self, piece: usize, parts: &[Vec<Live>; 2]) -> usize {
        let mut wanted = parts[1].iter().map(|x| x.0).peekable();
        let members = self.pieces[piece].members.iter();
        let labels = members.map(|x| wanted.next_if_eq(&x.column).map_or(0, |_| 1)).collect();
        let centres = parts.each_ref().map(|columns| {
            let lowest = columns.iter().min_by_key(|x| x.1).map(|x| (x.0, 0));
            let [own, other] =
                [self.pieces[piece].centre, lowest].map(|x| self.settled(x, columns));
            std::cmp::min_by_key(own, other, |ball| ball.1).0
        });
        self.add_partition(piece, &centres, labels)
    }

    /// About the logarithm of the volume of some columns.
    pub fn volume(&self, columns: impl IntoIterator<Item = Live>) -> Log {
        let own = |(column, bottom): Live| {
            self.weight as Log * (-bottom - BIT * Log::from(self.columns.list[column].square.depth))
        };
        sum_below(Vec::from_iter(columns.into_iter().map(own)).into_iter())
    }

    fn best_balls(&self, centre: Centre, reach: Log, sample: &[Live], fine: bool) -> Option<Balls> {
        let most = if fine { 24 * self.weight } else { self.form.degree() + 6 };
        let score = |balls: &Balls| {
            let volumes = balls.iter().map(|ball| self.weight as Log * ball.1);
            2 * volumes.fold(-INFINITE, sum_above)
                + (BIT as f64 * (balls.len() as f64).log2()) as Log
        };
        let mut best = Some(self.settled(Some((sample.first()?.0, 0)), sample))
            .filter(|ball| ball.1 < reach - BIT / if fine { 1 } else { 4 })
            .map(|ball| vec![ball]);
        let mut limit = reach;
        while best.is_none() || !fine {
            limit -= (limit / 7).max(BIT / 2);
            let Some(balls) = self.greedy(centre, sample, limit, most) else { break };
            limit = balls.iter().map(|ball| ball.1).fold(0, Log::max).min(limit);
            best = best.filter(|best| score(best) <= score(&balls)).or(Some(balls));
        }
        best
    }

    /// At most so many balls whose reaches are within a limit.
    fn greedy(&self, centre: Centre, sample: &[Live], limit: Log, most: usize) -> Option<Balls> {
        let (mut left, mut balls, mut centre) = (sample.to_vec(), Balls::new(), centre);
        for attempt in 0..=most {
            let view = self.viewer(centre);
            let inside: Vec<Live> = left.extract_if(.., |column| view(*column) <= limit).collect();
            match inside.is_empty() {
                true if attempt > 0 => return None,
                true => {}
                false => balls.push(self.settled(centre, &inside)),
            }
            let Some(&(lowest, bottom)) = left.first() else { return Some(balls) };
            // At the height u₀ the reach of that column is about (h² + u₀²)/(u₀·u).
            let width = self.squared_distance(lowest, Some((lowest, 0)));
            let heights = (0..4).map(|k| (4 * (bottom + limit)).div_euclid(BIT) - k);
            let heights = heights.chain([(2 * width).div_euclid(BIT)]);
            let mut centres = heights.map(|q| Some((lowest, q.min(0))));
            centre = centres.find(|&centre| self.viewer(centre)((lowest, bottom)) <= limit)?;
        }
        None
    }

    /// The reach of a column from a centre.
    fn viewer(&self, centre: Centre) -> impl Fn(Live) -> Log {
        let (member, [low, _]) = (self.seen_from(centre), log_height(centre));
        move |(column, bottom)| self.reach_from(member(column), bottom, low)
    }

    /// The best centre for some columns on the vertical line of a centre, and its reach. That is about
    /// the greater of P/u₀ and u₀/u, where u is the lowest height.
    fn settled(&self, centre: Centre, columns: &[Live]) -> (Centre, Log) {
        let reach =
            |centre| (centre, columns.iter().copied().map(self.viewer(centre)).fold(0, Log::max));
        let Some((line, _)) = centre else { return reach(None) };
        let spread = |&(column, bottom): &Live| {
            (self.squared_distance(column, centre) - bottom).max(self.columns.list[column].top)
        };
        let lowest = columns.iter().map(|x| x.1).min().unwrap_or(0);
        let q = (2 * (columns.iter().map(spread).max().unwrap_or(0) + lowest)).div_euclid(BIT);
        std::cmp::min_by_key(reach(centre), reach(Some((line, q.min(0)))), |ball| ball.1)
    }
}
