//! What `--explain` says of primes.

crate::verify::audit::sentences! {
    prime(n) = "{n} is prime, by Pocklington's theorem.";
}
