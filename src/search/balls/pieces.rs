//! Sets of columns of one place, each inside a ball whose radius grows with the level.
//!
//! The *level* of a point is ⌊w·log B/η⌋, where w is the weight of the place and η is [`level_unit`].

use rug::Integer;
use rustc_hash::FxHashMap;

use super::columns::{Column, Columns, Square};
use super::logarithm::{BIT, INFINITE, Log, above, below, sum_above};
use super::place::{Frame, Framed, gaussian, shortened};
use crate::certificate::field_minimum as written;
use crate::ring::polynomial::act;
use crate::ring::{Element, Matrix};

/// The unit of the machine integers in which vectors and forms are held.
pub(super) const POINT: u32 = 28;

/// A level multiplies the volume of a ball by about e^(1/8).
pub(super) fn level_unit(degree: usize) -> Log {
    48 * degree as Log
}

/// The point above the centre of a column, at the height (4 + q mod 4)·2^(⌊q/4⌋ − 2) ≤ 1. `None` is j,
/// which is the same in both charts.
pub(super) type Centre = Option<(usize, i64)>;

/// The mantissa and the exponent of the height of a centre.
pub(super) fn height(centre: Centre) -> (u64, i64) {
    let q = centre.map_or(0, |(_, q)| q);
    (4 + q.rem_euclid(4) as u64, q.div_euclid(4) - 2)
}

/// Below and above its logarithm.
pub(super) fn log_height(centre: Centre) -> [Log; 2] {
    let (mantissa, exponent) = height(centre);
    [below(mantissa), above(mantissa << 8) - 8 * BIT].map(|log| log + BIT * exponent)
}

/// A column, seen from a centre t₀ + u₀·j. There 2·cosh r = (|t − t₀|² + u₀²)/(u₀·u) + u/u₀.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub column: usize,
    /// Above the logarithm of (|t − t₀|² + u₀²)/u₀.
    spread: Log,
}

pub(super) struct Piece {
    pub centre: Centre,
    pub members: Vec<Member>,
    /// No point has a lower level.
    pub floor: i64,
    /// The partition that has it, and its place there.
    parent: Option<[usize; 2]>,
    reaches: FxHashMap<i64, Option<Log>>,
    form: Option<Centred>,
}

/// The form moved to a centre, in machine integers. A column that is v in the coordinates of a ball of
/// reach R gives a first coefficient whose square is at least |F(v)|²·Rⁿ times the number of `scale`.
#[derive(Clone)]
pub(super) struct Centred {
    /// That of xⁿ first, each within 3 of the true one. Their absolute values add up to at most 2^[`POINT`].
    pub coefficients: Vec<[i64; 2]>,
    pub scale: Log,
}

pub(super) struct Partition {
    piece: usize,
    pub parts: std::ops::Range<usize>,
    /// The part of each member of the piece.
    labels: Vec<usize>,
    /// Its number in the certificate, once it has been used.
    number: Option<usize>,
}

pub(super) struct Place {
    pub weight: usize,
    pub frame: Frame,
    pub form: Framed,
    pub columns: Columns,
    /// The first has every column.
    pub pieces: Vec<Piece>,
    pub partitions: Vec<Partition>,
    /// Those that have been made for a piece and a level, coarse or fine.
    pub proposed: FxHashMap<(usize, i64, bool), Option<usize>>,
    used: Vec<usize>,
    /// The memory that a verifier needs for all the partitions, in members.
    pub held: usize,
}

impl Place {
    pub fn new(weight: usize, frame: Frame, form: Framed, columns: Columns) -> Place {
        let (pieces, partitions, proposed, used, held) = Default::default();
        let mut place =
            Place { weight, frame, form, columns, pieces, partitions, proposed, used, held };
        place.add_piece(None, 0..place.columns.list.len(), None);
        place
    }

    fn add_piece(
        &mut self,
        centre: Centre,
        columns: impl Iterator<Item = usize>,
        parent: Option<[usize; 2]>,
    ) {
        let members: Vec<Member> = columns.map(self.seen_from(centre)).collect();
        let least = members.iter().map(|x| self.columns.list[x.column].least).min();
        let floor = (self.weight as Log * least.unwrap_or(INFINITE)).div_euclid(self.level_unit());
        self.pieces.push(Piece {
            centre,
            members,
            floor,
            parent,
            reaches: FxHashMap::default(),
            form: None,
        });
    }

    /// Divides the members of a piece among some centres.
    pub fn add_partition(&mut self, piece: usize, centres: &[Centre], labels: Vec<usize>) -> usize {
        let (number, first) = (self.partitions.len(), self.pieces.len());
        self.held += labels.len() + 16 * centres.len();
        let mut parts = vec![Vec::new(); centres.len()];
        self.pieces[piece].members.iter().zip(&labels).for_each(|(x, &k)| parts[k].push(x.column));
        for (k, (centre, columns)) in centres.iter().zip(parts).enumerate() {
            self.add_piece(*centre, columns.into_iter(), Some([number, k]));
        }
        self.partitions.push(Partition {
            piece,
            parts: first..self.pieces.len(),
            labels,
            number: None,
        });
        number
    }

    pub fn level_unit(&self) -> Log {
        level_unit(self.form.degree())
    }

    /// Above log B at the points of a level.
    pub fn ceiling(&self, level: i64) -> Log {
        -(-(level + 1) * self.level_unit()).div_euclid(self.weight as Log)
    }

    pub fn square(&self, centre: Centre) -> Option<&Square> {
        centre.map(|(column, _)| &self.columns.list[column].square)
    }

    /// Above the logarithm of |t − t₀|² on a column, which must be in the chart of the centre.
    #[inline]
    pub fn squared_distance(&self, column: usize, centre: Centre) -> Log {
        let (own, is_complex) = (&self.columns.list[column].square, self.weight == 2);
        match self.square(centre) {
            Some(square) if square.is_swapped != own.is_swapped => INFINITE,
            Some(square) => own.squared_distance(square, is_complex),
            None => own.squared_distance(&Square::default(), is_complex),
        }
    }

    pub fn seen_from(&self, centre: Centre) -> impl Fn(usize) -> Member {
        let [low, high] = log_height(centre);
        move |column| Member {
            column,
            spread: sum_above(self.squared_distance(column, centre) - low, high),
        }
    }

    /// Above the logarithm of 2·cosh r at the points of a member, from a height up. It is convex in u.
    #[inline]
    pub fn reach_from(&self, member: Member, bottom: Log, log_height: Log) -> Log {
        let at = |u: Log| sum_above(member.spread - u, u - log_height);
        at(bottom).max(at(self.columns.list[member.column].top))
    }

    /// The members that have points of this level or less, each with a bound below their heights.
    pub fn live(&self, piece: usize, level: i64) -> impl Iterator<Item = (usize, Member, Log)> {
        let ceiling = self.ceiling(level);
        let drops = Column::drops(self.form.degree(), ceiling);
        self.pieces[piece].members.iter().enumerate().filter_map(move |(k, &member)| {
            let column = &self.columns.list[member.column];
            (column.least < ceiling).then(|| (k, member, column.bottom(&drops)))
        })
    }

    /// Above the logarithm of 2·cosh r at the points of a piece up to a level, if it has any.
    pub fn reach(&mut self, piece: usize, level: i64) -> Option<Log> {
        if let Some(known) = self.pieces[piece].reaches.get(&level) {
            return *known;
        }
        let [low, _] = log_height(self.pieces[piece].centre);
        let reaches = self.live(piece, level).map(|(_, x, bottom)| self.reach_from(x, bottom, low));
        let reach = reaches.max();
        self.pieces[piece].reaches.insert(level, reach);
        reach
    }

    /// G(u₀·x + t₀·y, y), for the form G of the piece's chart.
    pub fn centred(&mut self, piece: usize) -> Centred {
        if let Some(known) = &self.pieces[piece].form {
            return known.clone();
        }
        let (centre, n) = (self.pieces[piece].centre, self.form.degree() as u32);
        let (square, (mantissa, exponent)) =
            (self.square(centre).cloned().unwrap_or_default(), height(centre));
        let depth = square.depth.max(exponent.unsigned_abs() as u32);
        let (mut form, shift) = (self.form.coefficients.clone(), depth - square.depth);
        if square.is_swapped {
            form.reverse();
        }
        let matrix = Matrix {
            a: (Integer::from(mantissa) << (depth - exponent.unsigned_abs() as u32)).into(),
            b: Element { a: square.centre.a << shift, b: square.centre.b << shift },
            c: Element::default(),
            d: (Integer::from(1) << depth).into(),
        };
        let moved = act(gaussian(), &form, &matrix);
        let sum = moved.iter().fold(Integer::new(), |sum, x| sum + &*x.a.as_abs() + &*x.b.as_abs());
        let dropped = sum.significant_bits().saturating_sub(POINT - 1).max(n * depth + 2 * n + 3);
        let word = |x: Element| [x.a, x.b].map(|x| x.to_i64_wrapping());
        let centred = Centred {
            coefficients: moved.into_iter().map(|x| word(shortened(x, dropped))).collect(),
            scale: self.form.scale + 2 * BIT * Log::from(dropped - n * depth)
                - Log::from(n) * log_height(centre)[1],
        };
        self.pieces[piece].form.insert(centred).clone()
    }

    /// The number by which a certificate knows a partition.
    pub fn use_partition(&mut self, partition: usize) -> usize {
        *self.partitions[partition].number.get_or_insert_with(|| {
            self.used.push(partition);
            self.used.len() - 1
        })
    }

    pub fn written(&self) -> written::Place {
        let partition = |&k: &usize| {
            let Partition { piece, parts, labels, .. } = &self.partitions[k];
            let numbered = |[k, part]: [usize; 2]| Some([self.partitions[k].number?, part]);
            written::Partition {
                of: self.pieces[*piece].parent.and_then(numbered),
                centres: self.pieces[parts.clone()].iter().map(|part| part.centre).collect(),
                runs: labels.chunk_by(usize::eq).map(|run| [run[0], run.len()]).collect(),
            }
        };
        written::Place {
            frame: self.frame.matrix.entries().map(|x| [x.a.to_string(), x.b.to_string()]),
            bits: self.form.bits,
            aspect: self.columns.aspect,
            boxes: self.columns.letters.clone(),
            partitions: self.used.iter().map(partition).collect(),
        }
    }
}
