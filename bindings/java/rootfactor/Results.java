package rootfactor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import rootfactor.Product.Power;
import rootfactor.Rootfactor.Factor;
import rootfactor.Rootfactor.Factorization;
import rootfactor.Rootfactor.Format;
import rootfactor.Rootfactor.LimitException;

/** Copies the results of the C library, and frees them. */
final class Results {
    /** Java reads digits in quadratic time, so more than this many are read by halves. */
    private static final int FEW_DIGITS = 1000;

    /** A copied answer with its steps and its certificate, which is null unless one was asked for. */
    record Found<T>(T answer, List<Step> steps, byte[] certificate) {}

    private Results() {}

    static Found<Factorization> factorization(long answer, Format format) {
        try {
            var factors = new ArrayList<Factor>();
            for (int i = 0, count = Native.answerCount(answer); i < count; i++) {
                long[] times = new long[1];
                Flat factor = Native.answerFactor(answer, i, times);
                factors.add(new Factor(i == 0 ? factor.variables() : factors.get(0).variables(), factor.terms(),
                        unsigned(times[0]), text(Native.answerText(answer, i, format.ordinal()))));
            }
            List<BigInteger> constant = Native.answerConstant(answer).unpack();
            var whole = new Factorization(constant.get(0), constant.get(1), List.copyOf(factors),
                    text(Native.answerText(answer, Native.WHOLE, format.ordinal())));
            return new Found<>(whole, steps(Native.answerSteps(answer)), Native.answerCertificate(answer));
        } finally {
            Native.freeAnswer(answer);
        }
    }

    static Found<DetailedProduct> product(long product, Format format) {
        try {
            List<Power> factors = list(Native.productCount(product), i -> {
                long[] factor = Native.productFactor(product, i);
                var field = optional(factor[2], handle -> polynomial(handle, format));
                return new Power(polynomial(factor[0], format), factor[1], field, Math.toIntExact(factor[3]));
            });
            Polynomial constant = polynomial(Native.productConstant(product), format);
            var modulus = modulus(Native.productModulus(product));
            BigDecimal distance = decimal(text(Native.productDistance(product)));
            var definitions = definitions(Native.polynomialDefinitions(Native.productConstant(product)), format);
            BigDecimal below = decimal(text(Native.productDenominatorDistance(product)));
            List<String> cancelled = texts(Native.productCancelled(product));
            var whole = new Product(constant.variables().subList(0, Native.productVariableCount(product)), constant, factors,
                    modulus, distance, text(Native.productText(product, format.ordinal())));
            var detailed = new DetailedProduct(whole, definitions, below, cancelled);
            return new Found<>(detailed, steps(Native.productSteps(product)), Native.productCertificate(product));
        } finally {
            Native.freeProduct(product);
        }
    }

    static Found<List<Root>> roots(long roots) {
        try {
            List<Root> discs = list(Native.rootCount(roots), i -> {
                long[] times = new long[1];
                byte[] parts = Native.root(roots, i, times);
                return root(parts, times[0]);
            });
            return new Found<>(discs, steps(Native.rootSteps(roots)), null);
        } finally {
            Native.freeRoots(roots);
        }
    }

    static Found<List<Residue>> residues(long roots) {
        try {
            List<Residue> residues = list(Native.rootCount(roots), i -> {
                long[] times = new long[1];
                BigInteger value = Native.residue(roots, i, times).unpack().get(0);
                return new Residue(value, unsigned(times[0]));
            });
            return new Found<>(residues, steps(Native.rootSteps(roots)), null);
        } finally {
            Native.freeRoots(roots);
        }
    }

    static Found<Roots> zerosAndPoles(long roots, Format format) {
        try {
            var poles = optional(Native.rootPoles(roots), handle -> entries(handle, format)).orElse(List.of());
            var both = new Roots(entries(roots, format), poles, definitions(Native.rootDefinitions(roots), format));
            return new Found<>(both, steps(Native.rootSteps(roots)), null);
        } finally {
            Native.freeRoots(roots);
        }
    }

    static Found<MinimalFactor> minimalPolynomial(long polynomial, double margin, int noise, Format format) {
        try {
            var definitions = definitions(Native.polynomialDefinitions(polynomial), format);
            var minimal = new MinimalPolynomial(polynomial(polynomial, format), margin, noise);
            return new Found<>(new MinimalFactor(minimal, definitions), steps(Native.polynomialSteps(polynomial)), null);
        } finally {
            Native.freePolynomial(polynomial);
        }
    }

    private static List<Roots.Entry> entries(long roots, Format format) {
        return list(Native.rootCount(roots), i -> {
            long[] entry = Native.rootEntry(roots, i);
            var exact = optional(entry[1], handle -> polynomial(handle, format));
            var name = optional(entry[2], handle -> text(Native.name(handle)));
            return new Roots.Entry(optional(entry[0], Results::disc), exact, name, unsigned(entry[3]));
        });
    }

    static List<Definition> definitions(long[] handles, Format format) {
        return Arrays.stream(handles)
                .mapToObj(Native::definition)
                .map(parts -> new Definition(text(Native.name(parts[0])), polynomial(parts[1], format), disc(parts[2])))
                .toList();
    }

    static List<Step> steps(long[] handles) {
        return list(handles.length, i -> {
            long[] step = Native.step(handles[i]);
            var parts = Arrays.stream(Native.stepParts(handles[i])).mapToObj(Results::stepPart).toList();
            return new Step(text(Native.name(step[0])), text(Native.name(step[1])), parts);
        });
    }

    private static Step.Part stepPart(long handle) {
        long[] part = Native.stepPart(handle);
        return new Step.Part(text(Native.name(part[0])), optional(part[1], latex -> text(Native.name(latex))));
    }

    private static Root disc(long disc) {
        long[] times = new long[1];
        byte[] parts = Native.disc(disc, times);
        return root(parts, times[0]);
    }

    private static Root root(byte[] decimals, long multiplicity) {
        String[] parts = text(decimals).split("\0");
        return new Root(decimal(parts[0]), decimal(parts[1]), decimal(parts[2]), unsigned(multiplicity));
    }

    static Polynomial polynomial(long polynomial, Format format) {
        Flat flat = Native.polynomialTerms(polynomial);
        return new Polynomial(flat.variables(), flat.terms(), text(Native.polynomialText(polynomial, format.ordinal())));
    }

    /** From text such as -1.4140 or 3e-4, with the scale of its last place. */
    static BigDecimal decimal(String text) {
        if (text.startsWith("-")) return decimal(text.substring(1)).negate();
        String[] parts = text.split("e");
        int point = parts[0].indexOf('.'), places = point < 0 ? 0 : parts[0].length() - point - 1;
        int power = parts.length > 1 ? Integer.parseInt(parts[1]) : 0;
        return new BigDecimal(integer(parts[0].replace(".", "")), places - power);
    }

    private static BigInteger integer(String digits) {
        if (digits.length() <= FEW_DIGITS) return new BigInteger(digits);
        int half = digits.length() / 2;
        BigInteger high = integer(digits.substring(0, half)), low = integer(digits.substring(half));
        return high.multiply(BigInteger.TEN.pow(digits.length() - half)).add(low);
    }

    /** A multiplicity that is unsigned in the library. */
    static long unsigned(long multiplicity) {
        if (multiplicity < 0) throw new LimitException("a multiplicity would pass the limit of " + Long.MAX_VALUE);
        return multiplicity;
    }

    private static <T> Optional<T> optional(long handle, LongFunction<T> copy) {
        return handle == 0 ? Optional.empty() : Optional.of(copy.apply(handle));
    }

    static <T> List<T> list(int count, IntFunction<T> entry) {
        return IntStream.range(0, count).mapToObj(entry).toList();
    }

    /** The library gives 0 for none. */
    static Optional<BigInteger> modulus(Packed prime) {
        return Optional.of(prime.unpack().get(0)).filter(p -> p.signum() != 0);
    }

    /** Each has a zero byte after it. */
    static List<String> texts(byte[] bytes) {
        return bytes.length == 0 ? List.of() : List.of(text(bytes).split("\0"));
    }

    static String text(byte[] bytes) {
        return new String(bytes, UTF_8);
    }
}
