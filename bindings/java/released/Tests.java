import static java.math.BigInteger.ONE;
import static java.math.BigInteger.TWO;
import static java.math.BigInteger.ZERO;

import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import rootfactor.Rootfactor;
import rootfactor.Rootfactor.Format;
import rootfactor.Rootfactor.Method;
import rootfactor.Rootfactor.Term;

/** The Java class: values in both directions, exceptions, interrupts and threads. */
public class Tests {
    static final Rootfactor DEFAULT = new Rootfactor();
    static final Rootfactor PAPER = DEFAULT.withMethod(Method.PAPER);
    // Far too much for the method of the paper. The last two terms make the reader expand the product.
    static final String SLOW = "((x + 2*y + 1)^45 + x*y + 3)*((3*x - y + 2)^45 + x - 5) + x - x";

    static void equal(Object found, Object expected) {
        if (!expected.equals(found)) throw new AssertionError("found " + found + ", expected " + expected);
    }

    static void fails(Class<?> expected, Runnable call) {
        try {
            call.run();
        } catch (RuntimeException failure) {
            equal(failure.getClass(), expected);
            return;
        }
        throw new AssertionError("expected " + expected);
    }

    static void integersKeepTheirValue() {
        for (int bits : new int[] {1, 62, 63, 64, 65, 1000}) {
            for (var value : List.of(TWO.pow(bits), TWO.pow(bits).negate(), ONE.subtract(TWO.pow(bits)))) {
                var square = List.of(new Term(ONE, 2), new Term(value.shiftLeft(1), 1), new Term(value.pow(2), 0));
                var factor = DEFAULT.factor(List.of("t"), square).factors().get(0);
                equal(factor.terms(), List.of(new Term(ONE, 1), new Term(value, 0)));
                equal(factor.multiplicity(), 2L);
            }
        }
        var wide = BigInteger.TEN.pow(30);
        var fraction = DEFAULT.factor(List.of("x"), List.of(new Term(wide.add(ONE), wide.negate(), List.of(1))));
        equal(List.of(fraction.numerator(), fraction.denominator()), List.of(wide.add(ONE).negate(), wide));
        equal(DEFAULT.factor(List.of(), List.of()).numerator(), ZERO);
    }

    static void optionsTakeEffect() {
        for (Method method : Method.values()) {
            var options = DEFAULT.withMethod(method).withFormat(Format.PYTHON).withThreads(2).withSeed(-1);
            var answer = options.factor("x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2", "y", "x");
            equal(answer.toString(), "(y*x - 2)*(y**2 + x**2 - 1)");
        }
        equal(DEFAULT.factor("\u03b1\u00b2 + 1").factors().get(0).variables(), List.of("\u03b1"));
    }

    static void failuresThrow() {
        fails(IllegalArgumentException.class, () -> DEFAULT.factor("x +"));
        fails(IllegalArgumentException.class, () -> DEFAULT.factor("x\0 + 1"));
        fails(IllegalArgumentException.class, () -> DEFAULT.factor(List.of("x"), List.of(new Term(ONE, -1))));
        fails(IllegalArgumentException.class, () -> DEFAULT.factor(List.of("x"), List.of(new Term(ONE, 1, 1))));
        fails(IllegalArgumentException.class, () -> DEFAULT.withTimeout(Duration.ofMillis(-1)).factor("x"));
        fails(Rootfactor.LimitException.class, () -> DEFAULT.factor("x^99999999999 + 1"));
        fails(Rootfactor.TimeoutException.class, () -> PAPER.withTimeout(Duration.ofMillis(50)).factor(SLOW));

        CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS).execute(Thread.currentThread()::interrupt);
        fails(CancellationException.class, () -> PAPER.factor(SLOW));
        equal(Thread.interrupted(), true);
    }

    static void threadsShareAnInstance() {
        IntStream.range(1, 200).parallel().forEach(n -> {
            equal(DEFAULT.factor("x^2 + " + 2 * n + "*x + " + n * n).toString(), "(x + " + n + ")^2");
        });
    }

    public static void main(String[] arguments) {
        integersKeepTheirValue();
        optionsTakeEffect();
        failuresThrow();
        threadsShareAnInstance();
    }
}
