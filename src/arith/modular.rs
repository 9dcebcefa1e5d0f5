//! Polynomials modulo a prime.
