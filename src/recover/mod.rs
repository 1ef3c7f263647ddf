//! Exact values from their images modulo primes.
