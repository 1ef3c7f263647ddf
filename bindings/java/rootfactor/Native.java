package rootfactor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.concurrent.CancellationException;
import rootfactor.Rootfactor.LimitException;
import rootfactor.Rootfactor.TimeoutException;

/**
 * The C library. A {@code long} that is named after an object is its handle, and text is UTF-8.
 *
 * <p>The jar of an earlier release calls these by name alone, so a method whose arguments change needs a new name.
 */
final class Native {
    /** In place of a factor's index: the whole answer. */
    static final int WHOLE = -1;

    /** The kinds of domain. */
    static final int RATIONALS = 0, COMPLEX_NUMBERS = 1, NUMBER_FIELD = 2, PRIME_FIELD = 3, REALS_WITHIN = 4,
            COMPLEX_NUMBERS_WITHIN = 5, REALS = 6, COMPLEX_NUMBERS_LISTED = 7;

    private Native() {}

    /** Native code calls this with a {@code rootfactor_status}. */
    private static void fail(int status, byte[] text) {
        String message = new String(text, UTF_8);
        throw switch (status) {
            case 1 -> new IllegalArgumentException(message);
            case 2 -> new LimitException(message);
            case 3 -> new TimeoutException(message);
            case 4 -> new CancellationException(message);
            default -> new IllegalStateException(message);
        };
    }

    static native long newCancel();
    static native void requestCancel(long cancel);
    static native void freeCancel(long cancel);
    static native long newOptions(int method, int threads, long seed, double seconds, long cancel, byte[] variables);
    static native void askForEvidence(long options, boolean certificate, boolean steps);
    static native void freeOptions(long options);
    static native long newDomain(int kind, byte[] field, Packed prime, double tolerance, boolean isRelative);
    static native void freeDomain(long domain);

    // The jobs. Of the text and the terms, one is null.
    static native long factor(byte[] text, Flat terms, long options);
    static native long factorIn(long domain, byte[] text, Flat terms, long options);
    static native long roots(byte[] text, Flat terms, int digits, boolean onlyReal, long options);
    static native long rootsModulo(byte[] text, Flat terms, Packed prime, long options);
    static native long rootsIn(long domain, byte[] text, Flat terms, int digits, boolean isExact, long options);
    /** Leaves the margin and the noise in {@code evidence}. */
    static native long minpolyIn(long domain, byte[] number, int degree, Packed height, long options, double[] evidence);
    /** Each of the texts has a zero byte after it. */
    static native long gcdIn(long domain, byte[] texts, Flat[] polynomials, long options);
    static native long cancelIn(long domain, byte[] text, long options);
    /** The variable may be null. */
    static native long apartIn(long domain, byte[] text, byte[] variable, long options);

    static native int answerCount(long answer);
    /** The numerator and the denominator. */
    static native Packed answerConstant(long answer);
    static native Flat answerFactor(long answer, int index, long[] multiplicity);
    static native byte[] answerText(long answer, int index, int format);
    static native void freeAnswer(long answer);

    static native int productCount(long product);
    static native int productVariableCount(long product);
    static native long productConstant(long product);
    /** The polynomial, its multiplicity, its field or 0, and its conjugates. */
    static native long[] productFactor(long product, int index);
    static native Packed productModulus(long product);
    static native byte[] productDistance(long product);
    static native byte[] productDenominatorDistance(long product);
    /** Each sentence has a zero byte after it. */
    static native byte[] productCancelled(long product);
    static native byte[] productText(long product, int format);
    static native void freeProduct(long product);

    static native int simplifiedCount(long result);
    static native int simplifiedVariableCount(long result);
    static native long simplifiedGcd(long result);
    static native long simplifiedCofactor(long result, int index);
    static native long simplifiedFraction(long result);
    /** The numerator, the factor and its power. */
    static native long[] simplifiedPartialFraction(long result, int index);
    static native Packed simplifiedModulus(long result);
    /** Those of the numerator and of the denominator, each with a zero byte after it. */
    static native byte[] simplifiedDistances(long result);
    static native byte[] simplifiedCancelled(long result);
    static native byte[] simplifiedText(long result, int format);
    static native void freeSimplified(long result);

    /** The numerator and the denominator. */
    static native long[] fractionSides(long fraction);
    static native byte[] fractionText(long fraction, int format);

    static native Flat polynomialTerms(long polynomial);
    static native byte[] polynomialText(long polynomial, int format);
    /** The handle of each definition. */
    static native long[] polynomialDefinitions(long polynomial);
    static native void freePolynomial(long polynomial);

    static native int rootCount(long roots);
    /** The real part, the imaginary part and the radius, each with a zero byte after it. */
    static native byte[] root(long roots, int index, long[] multiplicity);
    static native Packed residue(long roots, int index, long[] multiplicity);
    /** The disc, the exact value and the name, each a handle or 0, and the multiplicity. */
    static native long[] rootEntry(long roots, int index);
    /** A handle, or 0 if the input is no fraction. */
    static native long rootPoles(long roots);
    static native long[] rootDefinitions(long roots);
    static native void freeRoots(long roots);

    /** The name, the polynomial and the disc. */
    static native long[] definition(long definition);
    /** As {@link #root}. */
    static native byte[] disc(long disc, long[] multiplicity);
    static native byte[] name(long name);

    // Null unless one was asked for.
    static native byte[] answerCertificate(long answer);
    static native byte[] productCertificate(long product);

    // The handle of each step.
    static native long[] answerSteps(long answer);
    static native long[] productSteps(long product);
    static native long[] rootSteps(long roots);
    static native long[] simplifiedSteps(long result);
    static native long[] polynomialSteps(long polynomial);
    /** The kind and the text, each for {@link #name} to read. */
    static native long[] step(long step);
    static native long[] stepParts(long step);
    /** The text, and the LaTeX or 0. */
    static native long[] stepPart(long part);
}
