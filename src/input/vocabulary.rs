//! The names that Magma, SageMath, GP and Oscar give to items and rings. Files are divided by these
//! words, and `syntax` gives them their meaning.

pub(crate) const CURVES: &str =
    "HyperellipticCurve hyperelliptic_curve EllipticCurve elliptic_curve ellinit";
pub(crate) const MAPS: &str = "DynamicalSystem DynamicalSystem_projective";
pub(crate) const FORMS: &str = "Qfb BinaryQF";
/// The functions and methods that give an item another ring.
pub(crate) const EXTENDING: &str =
    "ChangeRing BaseChange BaseExtend change_ring base_extend base_change change_base_ring";
pub(crate) const RATIONALS: &str =
    "Rationals RationalField RationalsAsNumberField QNF rationals_as_number_field";
/// With no argument they give Z.
pub(crate) const MAXIMAL: &str =
    "Integers IntegerRing RingOfIntegers MaximalOrder ring_of_integers maximal_order";
pub(crate) const POLYNOMIALS: &str = "PolynomialRing polynomial_ring ProjectiveSpace projective_space \
    AffineSpace affine_space FunctionField RationalFunctionField rational_function_field polygen polygens";
/// The rings in which nothing here is reduced.
pub(crate) const FINITE: &str = "GF FiniteField finite_field GaloisField Finite Zmod IntegerModRing \
    ResidueClassRing residue_ring ResidueClassField residue_field ffgen modulo Zp Qp Zq Qq \
    pAdicField pAdicRing padic_field adic";
/// The first words of statements that give no name a value.
pub(crate) const COMMANDS: &str = "using import from print printf println assert";
/// LaTeX's environments that only lay a formula out, each also with a star.
pub(crate) const DISPLAYS: &str = "align aligned equation eqnarray split gather gathered multline \
    multlined displaymath math dmath";

/// Whether the word is one of those that spaces divide.
pub(crate) fn is_one_of(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// Whether a function of this name makes a ring, even one that is not known.
pub(crate) fn ends_as_ring(name: &str) -> bool {
    ["Field", "_field", "Ring", "_ring"].iter().any(|end| name.ends_with(end))
        && !is_one_of(name, EXTENDING)
}

/// Whether it makes a ring, a space or a variable that is over Q if its arguments are.
pub(super) fn keeps_rational(name: &str) -> bool {
    [RATIONALS, MAXIMAL, POLYNOMIALS, "ZZ QQ var gen gens"].iter().any(|x| is_one_of(name, x))
}

/// Whether it makes any ring, space or variable.
pub(crate) fn makes_ring(name: &str) -> bool {
    const OTHERS: &str = "ext extension nfinit bnfinit quadgen EquationOrder equation_order \
        GaussianIntegers EisensteinIntegers";
    keeps_rational(name) || ends_as_ring(name) || is_one_of(name, FINITE) || is_one_of(name, OTHERS)
}
