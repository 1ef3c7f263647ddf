package rootfactor;

import java.math.BigInteger;

/** A root modulo a prime, from 0 up. */
public record Residue(BigInteger value, long multiplicity) {}
