package rootfactor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import java.util.function.LongFunction;

/**
 * Exact, proved factorization of polynomials, their roots, minimal polynomials, gcds and fractions.
 *
 * <p>An instance is an immutable set of options, which any number of threads may share. Bad input throws
 * {@link IllegalArgumentException}. Interrupting the caller stops the work and throws {@link CancellationException}.
 */
public final class Rootfactor {
    /** How the factors of a bivariate polynomial are found. Every method gives the same answer. */
    public enum Method { AUTO, PAPER, NUMERIC, MODULAR }

    /** How the text of an answer is spelled. */
    public enum Format { PLAIN, PYTHON, MATHEMATICA, LATEX, SYMPY, FORM }

    /** A coefficient over a denominator, times a power of each variable. */
    public record Term(BigInteger coefficient, BigInteger denominator, List<Integer> exponents) {
        public Term {
            exponents = List.copyOf(exponents);
        }

        /** A term with an integer coefficient. */
        public Term(BigInteger coefficient, int... exponents) {
            this(coefficient, BigInteger.ONE, Arrays.stream(exponents).boxed().toList());
        }

        /** A term with exactly this decimal as its coefficient. */
        public static Term of(BigDecimal coefficient, int... exponents) {
            long scale = coefficient.scale();
            if (Math.abs(scale) > MOST_PLACES) {
                throw new LimitException("a decimal's scale would pass the limit of " + MOST_PLACES);
            }
            BigInteger digits = coefficient.unscaledValue(), power = BigInteger.TEN.pow((int) Math.abs(scale));
            if (scale <= 0) return new Term(digits.multiply(power), exponents);
            return new Term(digits, power, Arrays.stream(exponents).boxed().toList());
        }

        /**
         * The coefficient over the denominator. Every term of a factor within a tolerance has such a decimal.
         *
         * @throws ArithmeticException if its digits do not end
         */
        public BigDecimal decimal() {
            return new BigDecimal(coefficient).divide(new BigDecimal(denominator));
        }
    }

    /** An irreducible polynomial with integer coefficients, in descending lexicographic order, and its power. */
    public record Factor(List<String> variables, List<Term> terms, long multiplicity, String text) {
        @Override
        public String toString() {
            return text;
        }
    }

    /** A rational constant times powers of distinct factors. */
    public record Factorization(BigInteger numerator, BigInteger denominator, List<Factor> factors, String text)
            implements Iterable<Factor> {
        @Override
        public Iterator<Factor> iterator() {
            return factors.iterator();
        }

        @Override
        public String toString() {
            return text;
        }
    }

    /** The work would pass one of the library's limits. */
    public static class LimitException extends RuntimeException {
        private static final long serialVersionUID = 1;

        LimitException(String message) {
            super(message);
        }
    }

    /** The time-out was reached. */
    public static final class TimeoutException extends LimitException {
        private static final long serialVersionUID = 1;

        TimeoutException(String message) {
            super(message);
        }
    }

    /** A larger power of ten would pass the library's limit on a number. */
    private static final int MOST_PLACES = 5_000_000;

    static {
        System.loadLibrary("rootfactor_jni");
    }

    private final Method method;
    private final Format format;
    private final int threads;
    private final long seed;
    private final double seconds;
    // Each of these is null unless it is wanted.
    private final Consumer<? super Step> onStep;
    private final Consumer<? super String> onCertificate;

    /** The automatic method, plain text, all cores, seed 0 and no time-out. */
    public Rootfactor() {
        this(Method.AUTO, Format.PLAIN, 0, 0, Double.POSITIVE_INFINITY, null, null);
    }

    private Rootfactor(Method method, Format format, int threads, long seed, double seconds,
            Consumer<? super Step> onStep, Consumer<? super String> onCertificate) {
        if (threads < 0) throw new IllegalArgumentException("the number of threads is negative");
        this.method = Objects.requireNonNull(method);
        this.format = Objects.requireNonNull(format);
        this.threads = threads;
        this.seed = seed;
        this.seconds = seconds;
        this.onStep = onStep;
        this.onCertificate = onCertificate;
    }

    public Rootfactor withMethod(Method method) {
        return new Rootfactor(method, format, threads, seed, seconds, onStep, onCertificate);
    }

    public Rootfactor withFormat(Format format) {
        return new Rootfactor(method, format, threads, seed, seconds, onStep, onCertificate);
    }

    /** The most threads that a call may use; 0 means one for each core. */
    public Rootfactor withThreads(int threads) {
        return new Rootfactor(method, format, threads, seed, seconds, onStep, onCertificate);
    }

    public Rootfactor withSeed(long seed) {
        return new Rootfactor(method, format, threads, seed, seconds, onStep, onCertificate);
    }

    public Rootfactor withTimeout(Duration limit) {
        double seconds = limit.getSeconds() + limit.getNano() / 1e9;
        return new Rootfactor(method, format, threads, seed, seconds, onStep, onCertificate);
    }

    /** Each call that succeeds gives the steps that explain its answer to {@code onStep}, on the caller's thread. */
    public Rootfactor withSteps(Consumer<? super Step> onStep) {
        return new Rootfactor(method, format, threads, seed, seconds, Objects.requireNonNull(onStep), onCertificate);
    }

    /**
     * Each call that succeeds gives a certificate of its factors to {@code onCertificate}, as one line of JSON, on the
     * caller's thread. There are certificates for polynomials over the rationals, and in one variable modulo a prime;
     * any other call is then bad input. If none is found, the call throws {@link LimitException}.
     */
    public Rootfactor withCertificate(Consumer<? super String> onCertificate) {
        return new Rootfactor(method, format, threads, seed, seconds, onStep, Objects.requireNonNull(onCertificate));
    }

    /** Factors a polynomial over the rationals. Without {@code variables}, they are the text's, in natural order. */
    public Factorization factor(String text, String... variables) {
        return factor(Input.of(text, variables));
    }

    /** Factors the sum of {@code terms}, each with one exponent for each of {@code variables}. */
    public Factorization factor(List<String> variables, List<Term> terms) {
        return factor(Input.of(variables, terms));
    }

    /** Factors text. Where the domain allows, it may be a rational function and may hold radicals. */
    public Product factorOver(Domain domain, String text, String... variables) {
        return factorInDetail(domain, text, variables).product();
    }

    /** Factors the sum of {@code terms}. A variable that the domain names, its generator or I, is that number. */
    public Product factorOver(Domain domain, List<String> variables, List<Term> terms) {
        return factorInDetail(domain, variables, terms).product();
    }

    /** As {@link #factorOver}, with the definitions of named numbers, and what a tolerance did to a fraction. */
    public DetailedProduct factorInDetail(Domain domain, String text, String... variables) {
        return factorInDetail(domain, Input.of(text, variables));
    }

    public DetailedProduct factorInDetail(Domain domain, List<String> variables, List<Term> terms) {
        return factorInDetail(domain, Input.of(variables, terms));
    }

    /**
     * The distinct complex roots, by real and then imaginary part, to at least {@code digits} significant digits.
     * Beside another name, I is the imaginary unit, unless {@code variables} lists it. For poles, use {@link #rootsOver}.
     */
    public List<Root> roots(String text, int digits, String... variables) {
        return roots(Input.of(text, variables), digits, false);
    }

    /** The same for the sum of {@code terms}. Beside another variable, I is the imaginary unit. */
    public List<Root> roots(List<String> variables, List<Term> terms, int digits) {
        return roots(Input.of(variables, terms), digits, false);
    }

    /** The real ones among the roots. */
    public List<Root> realRoots(String text, int digits, String... variables) {
        return roots(Input.of(text, variables), digits, true);
    }

    public List<Root> realRoots(List<String> variables, List<Term> terms, int digits) {
        return roots(Input.of(variables, terms), digits, true);
    }

    /** The distinct roots modulo a prime, in ascending order. */
    public List<Residue> rootsModulo(String text, BigInteger prime, String... variables) {
        return rootsModulo(Input.of(text, variables), prime);
    }

    public List<Residue> rootsModulo(List<String> variables, List<Term> terms, BigInteger prime) {
        return rootsModulo(Input.of(variables, terms), prime);
    }

    /** The zeros and the poles that lie in a domain with no tolerance. Real and complex ones get {@code digits} digits. */
    public Roots rootsOver(Domain domain, String text, int digits, String... variables) {
        return rootsOver(domain, Input.of(text, variables), digits, false);
    }

    public Roots rootsOver(Domain domain, List<String> variables, List<Term> terms, int digits) {
        return rootsOver(domain, Input.of(variables, terms), digits, false);
    }

    /** The same, and each real or complex one also has a form in radicals or a name. */
    public Roots exactRootsOver(Domain domain, String text, int digits, String... variables) {
        return rootsOver(domain, Input.of(text, variables), digits, true);
    }

    public Roots exactRootsOver(Domain domain, List<String> variables, List<Term> terms, int digits) {
        return rootsOver(domain, Input.of(variables, terms), digits, true);
    }

    /**
     * The minimal polynomial of a decimal such as {@code 1.41421356237}, up to degree 48, or of an exact number such
     * as {@code sqrt(2) + 2^(1/3)}. Throws {@link LimitException} if the digits support none.
     */
    public MinimalPolynomial minpoly(String number) {
        return minpolyOver(Domain.rationals(), number).minimal();
    }

    /** The same, with a bound on the degree. */
    public MinimalPolynomial minpoly(String number, int degree) {
        return minpoly(Domain.rationals(), Input.of(number), positive(degree, "the degree"), null).minimal();
    }

    /** The same, with bounds on the degree and on the size of a coefficient. */
    public MinimalPolynomial minpoly(String number, int degree, BigInteger height) {
        var bound = Packed.of(List.of(height));
        return minpoly(Domain.rationals(), Input.of(number), positive(degree, "the degree"), bound).minimal();
    }

    /** The minimal polynomial over a number field, the reals or the complex numbers, where it is monic. */
    public MinimalFactor minpolyOver(Domain domain, String number) {
        return minpoly(Objects.requireNonNull(domain), Input.of(number), 0, null);
    }

    /** The greatest common divisor over a domain with no tolerance. One text may hold several, parted by commas. */
    public Gcd gcd(Domain domain, List<String> texts, String... variables) {
        byte[] input = Input.encode(texts);
        return simplify(domain, variables, (over, options) -> Native.gcdIn(over, input, null, options), Simplified::gcd);
    }

    /** The same for sums of terms. A variable that the domain names, its generator or I, is that number. */
    public Gcd gcd(Domain domain, List<String> variables, List<List<Term>> polynomials) {
        Flat[] input = polynomials.stream().map(terms -> Flat.of(variables, terms)).toArray(Flat[]::new);
        return simplify(domain, new String[0], (over, options) -> Native.gcdIn(over, null, input, options), Simplified::gcd);
    }

    /** An expression as one fraction in lowest terms, over a domain with no tolerance. */
    public LowestTerms cancel(Domain domain, String text, String... variables) {
        byte[] input = Input.encode(List.of(text));
        return simplify(domain, variables, (over, options) -> Native.cancelIn(over, input, options), Simplified::lowestTerms);
    }

    /** The partial fractions of an expression in one variable, over the factors that its denominator has in the domain. */
    public PartialFractions apart(Domain domain, String text) {
        return partialFractions(domain, text, null);
    }

    /** The same in this {@code variable}, with any others as parameters. */
    public PartialFractions apart(Domain domain, String text, String variable, String... variables) {
        return partialFractions(domain, text, Input.encode(List.of(variable)), variables);
    }

    private PartialFractions partialFractions(Domain domain, String text, byte[] variable, String... variables) {
        byte[] input = Input.encode(List.of(text));
        LongBinaryOperator job = (over, options) -> Native.apartIn(over, input, variable, options);
        return simplify(domain, variables, job, Simplified::partialFractions);
    }

    /** The {@code job} takes the handles of the domain and of the options, and returns that of its result. */
    private <T> T simplify(Domain domain, String[] variables, LongBinaryOperator job, Function<Simplified, T> copy) {
        Objects.requireNonNull(domain);
        return run(Input.encode(List.of(variables)), options -> {
            long result = domain.lend(handle -> job.applyAsLong(handle, options));
            return new Simplified(result, format).take(copy);
        });
    }

    private Factorization factor(Input input) {
        return run(input.variables(),
                options -> Results.factorization(Native.factor(input.text(), input.terms(), options), format));
    }

    private DetailedProduct factorInDetail(Domain domain, Input input) {
        Objects.requireNonNull(domain);
        return run(input.variables(), options -> {
            long product = domain.lend(handle -> Native.factorIn(handle, input.text(), input.terms(), options));
            return Results.product(product, format);
        });
    }

    private Roots rootsOver(Domain domain, Input input, int digits, boolean isExact) {
        Objects.requireNonNull(domain);
        positive(digits, "the number of digits");
        return run(input.variables(), options -> {
            long roots = domain.lend(handle -> Native.rootsIn(handle, input.text(), input.terms(), digits, isExact, options));
            return Results.zerosAndPoles(roots, format);
        });
    }

    private List<Root> roots(Input input, int digits, boolean onlyReal) {
        positive(digits, "the number of digits");
        return run(input.variables(),
                options -> Results.roots(Native.roots(input.text(), input.terms(), digits, onlyReal, options)));
    }

    private List<Residue> rootsModulo(Input input, BigInteger prime) {
        Packed packed = Packed.of(List.of(prime));
        return run(input.variables(),
                options -> Results.residues(Native.rootsModulo(input.text(), input.terms(), packed, options)));
    }

    private MinimalFactor minpoly(Domain domain, Input number, int degree, Packed height) {
        return run(number.variables(), options -> {
            double[] evidence = new double[2];
            long polynomial = domain.lend(handle -> Native.minpolyIn(handle, number.text(), degree, height, options, evidence));
            return Results.minimalPolynomial(polynomial, evidence[0], (int) evidence[1], format);
        });
    }

    private static int positive(int count, String name) {
        if (count < 1) throw new IllegalArgumentException(name + " must be at least 1");
        return count;
    }

    /** Gives {@code job} these options as the C library has them, and hands out its steps and its certificate. */
    private <T> T run(byte[] variables, LongFunction<Results.Found<T>> job) {
        Results.Found<T> found = Workers.run(cancel -> {
            long options = Native.newOptions(method.ordinal(), threads, seed, seconds, cancel, variables);
            try {
                Native.askForEvidence(options, onCertificate != null, onStep != null);
                return job.apply(options);
            } finally {
                Native.freeOptions(options);
            }
        });
        if (onStep != null) found.steps().forEach(onStep);
        if (onCertificate != null) onCertificate.accept(new String(found.certificate(), UTF_8));
        return found.answer();
    }
}
