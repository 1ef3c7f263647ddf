import static java.math.BigInteger.ONE;
import static java.math.BigInteger.TWO;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import rootfactor.Domain;
import rootfactor.Rootfactor;
import rootfactor.Rootfactor.Format;
import rootfactor.Rootfactor.LimitException;
import rootfactor.Rootfactor.Term;
import rootfactor.Rootfactor.TimeoutException;
import rootfactor.Step;

/** Gcds, lowest terms and partial fractions in Java: every part of a result, and the exceptions. */
public class SimplifyTests extends Tests {
    static final Domain RATIONALS = Domain.rationals();
    static final List<BiConsumer<Rootfactor, String>> JOBS = List.of(
            (rootfactor, text) -> rootfactor.gcd(RATIONALS, List.of(text)),
            (rootfactor, text) -> rootfactor.cancel(RATIONALS, text),
            (rootfactor, text) -> rootfactor.apart(RATIONALS, text));

    static void aGcdHasItsCofactors() {
        var found = DEFAULT.gcd(RATIONALS, List.of("4*x^2 - 4*y^2", "6*x + 6*y"), "y", "x");
        equal(found.variables(), List.of("y", "x"));
        equal(found + ": " + found.cofactors(), "2*y + 2*x: [-2*y + 2*x, 3]");

        // Many inputs must not exhaust the local references of native code.
        var polynomials = new ArrayList<>(Collections.nCopies(200, List.of(new Term(ONE, 2), new Term(ONE, 0))));
        polynomials.add(List.of(new Term(ONE, 1), new Term(TWO, 0)));
        var five = BigInteger.valueOf(5);
        var residues = DEFAULT.gcd(Domain.primeField(five), List.of("x"), polynomials);
        equal(residues.polynomial().terms(), polynomials.get(200));
        equal(List.of(residues.cofactors().size(), residues.modulus()), List.of(201, Optional.of(five)));
    }

    static void lowestTermsHaveBothSides() {
        var found = DEFAULT.withFormat(Format.FORM).cancel(RATIONALS, "1/x + 1/y");
        equal(found.text(), "rat(x + y, x*y)");
        equal(found.numerator().terms(), List.of(new Term(ONE, 1, 0), new Term(ONE, 0, 1)));
        equal(found.denominator().terms(), List.of(new Term(ONE, 1, 1)));
        equal(DEFAULT.cancel(RATIONALS, "sqrt(2)/x").variables(), List.of("x"));
    }

    static void partialFractionsHaveEveryPart() {
        var found = DEFAULT.apart(RATIONALS, "s/a + 1/(s*(s + a)^2)", "s");
        equal(found.variables(), List.of("s", "a"));
        equal(found.polynomial().text(), "s/a");
        equal(found.fractions().get(2).toString(), "Part[numerator=-1/a, factor=s + a, power=2]");
        equal(List.of(found.distance(), found.modulus()), List.of(BigDecimal.ZERO, Optional.empty()));
        equal(DEFAULT.apart(Domain.complexNumbers(), "1/(x^5 - x - 1)").definitions().size(), 5);

        var nearby = DEFAULT.apart(Domain.realsWithin(1e-4), "(s + 3.000001)/((s^2 + 2*s + 1.00001)*(s + 3))");
        equal(List.of(nearby.denominatorDistance().signum(), nearby.cancelled().size()), List.of(1, 1));
    }

    static void everyJobHasSteps() {
        for (var job : JOBS) {
            var steps = new ArrayList<Step>();
            job.accept(DEFAULT.withSteps(steps::add), "x^2 - 1");
            equal(steps.get(0).kind(), "input");
        }
    }

    static void failuresThrow() {
        for (var job : JOBS) {
            fails(IllegalArgumentException.class, () -> job.accept(DEFAULT, "1/(x - x)"));
            fails(IllegalArgumentException.class, () -> job.accept(DEFAULT.withCertificate(json -> {}), "x"));
            fails(NullPointerException.class, () -> job.accept(DEFAULT, null));
            fails(LimitException.class, () -> job.accept(DEFAULT, "x^4000000000 + 1"));
            fails(TimeoutException.class, () -> job.accept(DEFAULT.withTimeout(Duration.ZERO), "x^2 - 1"));
        }
        fails(IllegalArgumentException.class, () -> DEFAULT.apart(RATIONALS, "1/(x + y)"));
        fails(IllegalArgumentException.class, () -> DEFAULT.gcd(RATIONALS, List.of()));
        fails(IllegalArgumentException.class, () -> DEFAULT.gcd(RATIONALS, List.of("x"), List.of()));
    }

    public static void main(String[] arguments) {
        aGcdHasItsCofactors();
        lowestTermsHaveBothSides();
        partialFractionsHaveEveryPart();
        everyJobHasSteps();
        failuresThrow();
    }
}
