//! Maps of the projective line over Q: minimal models, and the one of least height.
//!
//! ```
//! use sl2red::map::{Map, Options, reduce};
//! use sl2red::{Limits, verify};
//!
//! let limits = Limits::default();
//! let map = Map::from_integers([1, 0, 0, -36], [0, 0, 1, 0])?; // (z³ − 36)/z
//! let least = reduce(&map, &Options::default(), &limits)?;
//! assert_eq!(least.models().len(), 4);
//! assert_eq!(least.map().height(), 4);
//! assert!(least.is_proved() && verify(&least.certificate(), &limits).is_ok());
//! # Ok::<(), sl2red::Error>(())
//! ```

mod bad_primes;
mod height;
mod minimal;
mod model;
mod orbit;
mod periodic;
mod reduction;
mod report;
mod start;

pub use bad_primes::BadPrimes;
pub use model::Map;
pub use orbit::Model;
pub use reduction::{Options, Reduction, reduce};
