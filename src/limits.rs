//! Bounds on the size of inputs and the work spent on them.

/// What an operation may be asked to read and to spend. The defaults are far above real use.
///
/// Reaching a limit never gives a wrong answer: the operation refuses, or marks its result as not
/// proved. Each field has the command line option `--max-` followed by its name.
///
/// ```
/// let mut limits = sl2red::Limits::default();
/// limits.degree = 2000;
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The degree of a form or polynomial.
    pub degree: usize,
    /// The decimal digits of a number that is read or asked for.
    pub digits: usize,
    /// The depth of brackets in an expression.
    pub nesting: usize,
    /// An exponent in an expression.
    pub exponent: usize,
    /// The bytes of one item in a file. A certificate may be 16 times as long.
    pub line_length: usize,
    /// The boxes, cells or lattice vectors that one search may visit.
    pub effort: u64,
    /// The bits of the top rung of the precision ladder.
    pub precision: u32,
    /// The steps spent on factoring one integer.
    pub factor_effort: u64,
    /// The degree of a number field.
    pub field_degree: usize,
    /// The absolute discriminant of a number field.
    pub field_discriminant: u64,
    /// The verifier's word operations for each byte of a certificate.
    pub verifier_work: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            degree: 500,
            digits: 100_000,
            nesting: 100,
            exponent: 100_000,
            line_length: 16 << 20,
            effort: 1_000_000,
            precision: 1 << 21,
            factor_effort: 5_000_000,
            field_degree: 8,
            field_discriminant: 10_000_000_000_000,
            verifier_work: 1_000_000,
        }
    }
}

#[cfg(feature = "python")]
thread_local! {
    static STOP: std::cell::OnceCell<Flag> = const { std::cell::OnceCell::new() };
}

#[cfg(feature = "python")]
type Flag = std::sync::Arc<std::sync::atomic::AtomicBool>;

/// Has the work of this thread given up once the flag is set.
#[cfg(feature = "python")]
pub(crate) fn stop_when(flag: Flag) {
    let _ = STOP.with(|stop| stop.set(flag));
}

/// Unwinds if Python was interrupted and no longer waits for the result. Every long loop calls this.
#[cfg(feature = "engine")]
#[inline(always)]
pub(crate) fn heed_interrupt() {
    #[cfg(feature = "python")]
    if STOP.with(|stop| stop.get().is_some_and(|x| x.load(std::sync::atomic::Ordering::Relaxed))) {
        std::panic::resume_unwind(Box::new(()));
    }
}

#[cfg(feature = "engine")]
impl Limits {
    /// Those of work that an answer can do without. A limit that was raised above its default stays as it is.
    pub(crate) fn brief(&self) -> Limits {
        let default = Limits::default();
        let cut = |given: u64, default, most| if given > default { given } else { given.min(most) };
        Limits {
            effort: cut(self.effort, default.effort, 50_000),
            factor_effort: cut(self.factor_effort, default.factor_effort, 50_000),
            field_discriminant: cut(
                self.field_discriminant,
                default.field_discriminant,
                1_000_000_000,
            ),
            ..self.clone()
        }
    }

    /// These, with no less than the default effort: for what a result needs even if its search stops.
    pub(crate) fn ample(&self) -> Limits {
        Limits { effort: self.effort.max(Limits::default().effort), ..self.clone() }
    }

    pub(crate) fn admit_degree(&self, degree: usize) -> crate::error::Result<()> {
        let limit = self.degree;
        if degree > limit {
            return Err(crate::error::Error::limit(format!(
                "the degree {degree} is above the limit of {limit} (Limits::degree)"
            )));
        }
        Ok(())
    }
}
