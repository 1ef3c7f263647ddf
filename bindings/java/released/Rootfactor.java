package rootfactor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/**
 * Exact, proved factorization of polynomials over the rationals.
 *
 * <p>An instance is an immutable set of options, which any number of threads may share. Bad input throws
 * {@link IllegalArgumentException}. Interrupting the caller stops the work and throws {@link CancellationException}.
 */
public final class Rootfactor {
    /** How the factors of a bivariate polynomial are found. Every method gives the same answer. */
    public enum Method { AUTO, PAPER, NUMERIC, MODULAR }

    /** How the text of an answer is spelled. */
    public enum Format { PLAIN, PYTHON, MATHEMATICA, LATEX }

    /** A coefficient over a denominator, times a power of each variable. */
    public record Term(BigInteger coefficient, BigInteger denominator, List<Integer> exponents) {
        public Term {
            exponents = List.copyOf(exponents);
        }

        /** A term with an integer coefficient. */
        public Term(BigInteger coefficient, int... exponents) {
            this(coefficient, BigInteger.ONE, Arrays.stream(exponents).boxed().toList());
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

    // Native code cannot see an interrupt, so it runs on one of these threads while the caller waits.
    private static final Executor WORKERS = Executors.newCachedThreadPool(work -> {
        var thread = new Thread(null, work, "rootfactor", 16 << 20);
        thread.setDaemon(true);
        return thread;
    });

    static {
        System.loadLibrary("rootfactor_jni");
    }

    private final Method method;
    private final Format format;
    private final int threads;
    private final long seed;
    private final double seconds;

    /** The automatic method, plain text, all cores, seed 0 and no time-out. */
    public Rootfactor() {
        this(Method.AUTO, Format.PLAIN, 0, 0, Double.POSITIVE_INFINITY);
    }

    private Rootfactor(Method method, Format format, int threads, long seed, double seconds) {
        if (threads < 0) throw new IllegalArgumentException("the number of threads is negative");
        this.method = Objects.requireNonNull(method);
        this.format = Objects.requireNonNull(format);
        this.threads = threads;
        this.seed = seed;
        this.seconds = seconds;
    }

    public Rootfactor withMethod(Method method) {
        return new Rootfactor(method, format, threads, seed, seconds);
    }

    public Rootfactor withFormat(Format format) {
        return new Rootfactor(method, format, threads, seed, seconds);
    }

    /** The most threads that a call may use; 0 means one for each core. */
    public Rootfactor withThreads(int threads) {
        return new Rootfactor(method, format, threads, seed, seconds);
    }

    public Rootfactor withSeed(long seed) {
        return new Rootfactor(method, format, threads, seed, seconds);
    }

    public Rootfactor withTimeout(Duration limit) {
        return new Rootfactor(method, format, threads, seed, limit.getSeconds() + limit.getNano() / 1e9);
    }

    /** Factors text. Without {@code variables}, they are taken from the text in natural order. */
    public Factorization factor(String text, String... variables) {
        return run(List.of(variables), encode(List.of(text)), null, null);
    }

    /** Factors the sum of {@code terms}, each with one exponent for each of {@code variables}. */
    public Factorization factor(List<String> variables, List<Term> terms) {
        if (terms.stream().anyMatch(term -> term.exponents.size() != variables.size())) {
            throw new IllegalArgumentException("a term needs one exponent for each variable");
        }
        int[] exponents = terms.stream().flatMap(term -> term.exponents.stream()).mapToInt(e -> e).toArray();
        if (Arrays.stream(exponents).anyMatch(e -> e < 0)) throw new IllegalArgumentException("an exponent is negative");
        var integers = Stream.concat(terms.stream().map(Term::coefficient), terms.stream().map(Term::denominator));
        return run(variables, null, exponents, Packed.of(integers.toList()));
    }

    private Factorization run(List<String> variables, byte[] text, int[] exponents, Packed integers) {
        byte[] names = encode(variables);
        long cancel = newCancel();
        try {
            if (Thread.currentThread().isInterrupted()) requestCancel(cancel);
            var future = CompletableFuture.supplyAsync(() -> collect(solve(
                    method.ordinal(), threads, seed, seconds, cancel, names, variables.size(), text, exponents,
                    text == null ? integers.heads : null, text == null ? integers.bytes : null)), WORKERS);
            try {
                future.get();
            } catch (InterruptedException interrupt) {
                requestCancel(cancel);
                Thread.currentThread().interrupt();
            } catch (ExecutionException failure) {
                // Thrown again by join.
            }
            return future.join();
        } catch (CompletionException failure) {
            if (failure.getCause() instanceof Error error) throw error;
            throw (RuntimeException) failure.getCause().fillInStackTrace();
        } finally {
            freeCancel(cancel);
        }
    }

    /** Copies a native answer and frees it. */
    private Factorization collect(long answer) {
        try {
            var factors = new ArrayList<Factor>();
            int count = count(answer);
            var variables = count == 0 ? List.<String>of() : List.of(new String(names(answer), UTF_8).split("\0"));
            for (int i = 0, arity = variables.size(); i < count; i++) {
                int[] exponents = exponents(answer, i);
                var terms = new ArrayList<Term>();
                for (BigInteger coefficient : integers(answer, i).unpack()) {
                    int start = terms.size() * arity;
                    terms.add(new Term(coefficient, Arrays.copyOfRange(exponents, start, start + arity)));
                }
                factors.add(new Factor(variables, List.copyOf(terms), multiplicity(answer, i), spell(answer, i)));
            }
            List<BigInteger> constant = integers(answer, WHOLE).unpack();
            return new Factorization(constant.get(0), constant.get(1), List.copyOf(factors), spell(answer, WHOLE));
        } finally {
            free(answer);
        }
    }

    private String spell(long answer, int index) {
        return new String(text(answer, index, format.ordinal()), UTF_8);
    }

    /** C strings, end to end. */
    private static byte[] encode(List<String> texts) {
        var joined = new StringBuilder();
        for (String text : texts) {
            if (text.indexOf('\0') >= 0) throw new IllegalArgumentException("the text holds a zero character");
            joined.append(text).append('\0');
        }
        return joined.toString().getBytes(UTF_8);
    }

    /** Integers as the C library has them: a value and a length for each, and all their magnitudes end to end. */
    private record Packed(long[] heads, byte[] bytes) {
        static Packed of(List<BigInteger> integers) {
            long[] heads = new long[2 * integers.size()];
            var bytes = new ByteArrayOutputStream();
            for (int i = 0; i < integers.size(); i++) {
                BigInteger integer = integers.get(i);
                if (integer.bitLength() < Long.SIZE) {
                    heads[2 * i] = integer.longValue();
                } else {
                    byte[] magnitude = integer.abs().toByteArray();
                    heads[2 * i] = integer.signum();
                    heads[2 * i + 1] = magnitude.length;
                    bytes.writeBytes(reversed(magnitude, 0, magnitude.length));
                }
            }
            return new Packed(heads, bytes.toByteArray());
        }

        List<BigInteger> unpack() {
            var integers = new ArrayList<BigInteger>();
            for (int i = 0, start = 0; i < heads.length; start += (int) heads[i + 1], i += 2) {
                int length = (int) heads[i + 1];
                integers.add(length == 0
                        ? BigInteger.valueOf(heads[i])
                        : new BigInteger((int) heads[i], reversed(bytes, start, length)));
            }
            return integers;
        }

        private static byte[] reversed(byte[] bytes, int start, int length) {
            byte[] result = new byte[length];
            for (int i = 0; i < length; i++) result[i] = bytes[start + length - 1 - i];
            return result;
        }
    }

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

    /** In place of a factor's index: the whole answer's text, or the two integers of its constant. */
    private static final int WHOLE = -1;

    private static native long newCancel();
    private static native void requestCancel(long cancel);
    private static native void freeCancel(long cancel);
    private static native long solve(int method, int threads, long seed, double seconds, long cancel, byte[] names,
            int arity, byte[] text, int[] exponents, long[] heads, byte[] bytes);
    private static native int count(long answer);
    private static native byte[] names(long answer);
    private static native int[] exponents(long answer, int index);
    private static native Packed integers(long answer, int index);
    private static native long multiplicity(long answer, int index);
    private static native byte[] text(long answer, int index, int format);
    private static native void free(long answer);
}
