package rootfactor;

import java.math.BigInteger;
import java.util.List;
import java.util.function.LongUnaryOperator;

/** The numbers that a job works over. It is immutable, and the call that uses it checks it. */
public final class Domain {
    private final int kind;
    private final byte[] field;
    private final Packed prime;
    private final double tolerance;
    private final boolean isRelative;

    private Domain(int kind, byte[] field, Packed prime, double tolerance) {
        this(kind, field, prime, tolerance, false);
    }

    private Domain(int kind, byte[] field, Packed prime, double tolerance, boolean isRelative) {
        this.kind = kind;
        this.field = field;
        this.prime = prime;
        this.tolerance = tolerance;
        this.isRelative = isRelative;
    }

    /** The rationals, with any radicals that the text holds. */
    public static Domain rationals() {
        return new Domain(Native.RATIONALS, null, null, 0);
    }

    /** Every factor is listed, with exact coefficients: radicals, or else {@linkplain Definition named numbers}. */
    public static Domain reals() {
        return new Domain(Native.REALS, null, null, 0);
    }

    /** The same over the complex numbers, where I is the imaginary unit. */
    public static Domain complexNumbersListed() {
        return new Domain(Native.COMPLEX_NUMBERS_LISTED, null, null, 0);
    }

    /** For inputs with rational coefficients. Each factor stands for all its conjugates. */
    public static Domain complexNumbers() {
        return new Domain(Native.COMPLEX_NUMBERS, null, null, 0);
    }

    /** From generators such as {@code I} or {@code sqrt(2), 2^(1/3)}, or polynomials such as {@code a^2 - 2, b^2 - 3}. */
    public static Domain numberField(String field) {
        return new Domain(Native.NUMBER_FIELD, Input.encode(List.of(field)), null, 0);
    }

    /** The integers modulo a prime. */
    public static Domain primeField(BigInteger prime) {
        return new Domain(Native.PRIME_FIELD, null, Packed.of(List.of(prime)), 0);
    }

    /**
     * For polynomials with inexact coefficients. The factors have decimal ones, and {@link Product#distance} is at most
     * {@code tolerance}.
     */
    public static Domain realsWithin(double tolerance) {
        return new Domain(Native.REALS_WITHIN, null, null, tolerance);
    }

    /** The same with complex coefficients, in which I is the imaginary unit. */
    public static Domain complexNumbersWithin(double tolerance) {
        return new Domain(Native.COMPLEX_NUMBERS_WITHIN, null, null, tolerance);
    }

    /**
     * The same domain, whose tolerance holds for each coefficient, relative to its own size. The factors then do not
     * depend on the units of the variables. The call that uses it refuses a domain with no tolerance.
     */
    public Domain relative() {
        return new Domain(kind, field, prime, tolerance, true);
    }

    /** Gives {@code job} this domain as the C library has it, and returns the handle of the job's result. */
    long lend(LongUnaryOperator job) {
        long domain = Native.newDomain(kind, field, prime, tolerance, isRelative);
        try {
            return job.applyAsLong(domain);
        } finally {
            Native.freeDomain(domain);
        }
    }
}
