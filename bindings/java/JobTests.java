import static java.math.BigInteger.ONE;
import static java.math.BigInteger.TWO;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import rootfactor.Domain;
import rootfactor.Residue;
import rootfactor.Root;
import rootfactor.Rootfactor;
import rootfactor.Rootfactor.Format;
import rootfactor.Rootfactor.LimitException;
import rootfactor.Rootfactor.Term;
import rootfactor.Step;

/** The domains, roots and minimal polynomials in Java: values in both directions, exceptions and stopping. */
public class JobTests extends Tests {
    static final BigInteger PRIME = TWO.pow(127).subtract(ONE);
    static final List<String> X = List.of("x");

    static void aProductHasEveryPart() {
        var fraction = DEFAULT.withFormat(Format.PYTHON).factorOver(Domain.rationals(), "sqrt(2)*(x^2 - 2)/y^3", "y", "x");
        equal(fraction.variables(), List.of("y", "x"));
        equal(fraction.constant().variables(), List.of("y", "x", "sqrt(2)"));
        equal(fraction.constant().terms(), List.of(new Term(ONE, 0, 0, 1)));
        equal(fraction.factors().get(2).multiplicity(), -3L);
        equal(fraction.factors().get(2).field(), Optional.empty());
        equal(fraction.modulus(), Optional.empty());
        equal(fraction.toString(), "sqrt(2)*(x - sqrt(2))*(x + sqrt(2))/y**3");

        var conjugates = DEFAULT.factorOver(Domain.complexNumbers(), "(4*x^2 + 1)^3").factors().get(0);
        equal(conjugates.polynomial().terms(), List.of(new Term(ONE, 1, 0), new Term(ONE, TWO, List.of(0, 1))));
        equal(conjugates.field().orElseThrow().text(), "a^2 + 1");
        equal(List.of(conjugates.conjugates(), conjugates.multiplicity()), List.of(2, 3L));

        var terms = List.of(new Term(ONE, 2), new Term(ONE, 0));
        equal(DEFAULT.factorOver(Domain.numberField("I"), List.of("\u03b1"), terms).text(), "(\u03b1 - I)*(\u03b1 + I)");

        var residues = DEFAULT.factorOver(Domain.primeField(PRIME), "x - 1");
        equal(residues.modulus(), Optional.of(PRIME));
        equal(residues.factors().get(0).polynomial().terms().get(1).coefficient(), PRIME.subtract(ONE));

        var zero = DEFAULT.factorOver(Domain.primeField(TWO), List.of(), List.of());
        equal(List.of(zero.variables(), zero.factors(), zero.constant().terms()), List.of(List.of(), List.of(), List.of()));
        fails(UnsupportedOperationException.class, () -> residues.factors().clear());
    }

    static void roundedDecimalsFactorWithinATolerance() {
        // (x - 0.1 I)^2
        var terms = List.of(new Term(ONE, 2, 0), Term.of(new BigDecimal(-0.2), 1, 1), Term.of(new BigDecimal(-0.01), 0, 0));
        var near = DEFAULT.factorOver(Domain.complexNumbersWithin(1e-12), List.of("x", "I"), terms);
        var power = near.factors().get(0);
        equal(List.of(near.variables(), power.polynomial().variables()), List.of(X, List.of("x", "I")));
        equal(List.of(power.multiplicity(), power.polynomial().terms().get(1).decimal()), List.of(2L, new BigDecimal("-0.1")));
        equal(List.of(near.distance().signum(), near.distance().compareTo(new BigDecimal("1e-16"))), List.of(1, -1));
        equal(DEFAULT.factorOver(Domain.rationals(), "0.1*x").distance(), BigDecimal.ZERO);
        equal(DEFAULT.factorOver(Domain.realsWithin(1e-9), "s^2 - 1e-14").text(), "s^2");
        equal(DEFAULT.factorOver(Domain.realsWithin(1e-9).relative(), "s^2 - 1e-14").text(), "(s - 1e-7)*(s + 1e-7)");
        fails(IllegalArgumentException.class, () -> DEFAULT.factorOver(Domain.rationals().relative(), "s"));
        fails(ArithmeticException.class, () -> new Term(ONE, PRIME, List.of()).decimal());
    }

    static Root root(String re, String im, String radius, long multiplicity) {
        return new Root(new BigDecimal(re), new BigDecimal(im), new BigDecimal(radius), multiplicity);
    }

    static void rootsKeepTheirDigits() {
        var roots = DEFAULT.roots("(x^3 - 1)*(x^2 - 2)^2", 4);
        equal(roots.subList(0, 2), List.of(root("-1.414", "0", "3e-4", 2), root("-0.5000", "-0.8660", "3e-5", 1)));
        equal(DEFAULT.realRoots("(x^2 + 1)*(x^2 - 2*10^700)", 3).get(0).re(), new BigDecimal("-1.41e350"));
        equal(DEFAULT.realRoots(X, List.of(new Term(ONE, 2), new Term(ONE, 0)), 3), List.of());
        for (int digits : new int[] {1000, 1001, 2500}) {
            equal(DEFAULT.roots("x^2 - 2", digits).get(1).re(), new BigDecimal(2).sqrt(new MathContext(digits)));
        }

        // x - 300 + 0.25 I
        var terms = List.of(new Term(ONE, 1, 0), Term.of(new BigDecimal("-3e2"), 0, 0), Term.of(new BigDecimal("0.25"), 0, 1));
        var root = DEFAULT.roots(List.of("x", "I"), terms, 8).get(0);
        equal(List.of(root.re().doubleValue(), root.im().doubleValue()), List.of(300.0, -0.25));
        fails(LimitException.class, () -> Term.of(BigDecimal.valueOf(1, Integer.MIN_VALUE)));

        equal(DEFAULT.rootsModulo("(x + 1)^3*x", PRIME),
                List.of(new Residue(BigInteger.ZERO, 1), new Residue(PRIME.subtract(ONE), 3)));
        equal(DEFAULT.rootsModulo(X, List.of(new Term(ONE, 2), new Term(ONE, 0)), TWO), List.of(new Residue(ONE, 2)));
    }

    static void aMinimalPolynomialComesWithItsEvidence() {
        var found = DEFAULT.withFormat(Format.LATEX).minpoly("1.4142135623730958", 2, TWO);
        equal(List.of(found.polynomial().text(), (int) found.margin(), found.noise()), List.of("x^{2} - 2", 11, 3));
        equal(DEFAULT.withFormat(Format.SYMPY).factor("gamma/2").text(), "Rational(1, 2)*Symbol('gamma')");
        equal(DEFAULT.minpoly("sqrt(3)").margin(), Double.POSITIVE_INFINITY);
        equal(DEFAULT.minpoly(new BigDecimal("2.500000000000000000000000e-7").toString()).polynomial().text(), "4000000*x - 1");
        fails(LimitException.class, () -> DEFAULT.minpoly("sqrt(3)", 1));
        fails(LimitException.class, () -> DEFAULT.minpoly("sqrt(3)", 2, TWO));
    }

    static void namedNumbersAreDefined() {
        var real = DEFAULT.factorInDetail(Domain.reals(), "x^5 - x - 1");
        var first = real.definitions().get(0);
        equal(List.of(real.definitions().size(), first.name(), first.polynomial().text()), List.of(3, "r1", "r^5 - r - 1"));
        equal(first.root().re(), new BigDecimal("1.167303978"));

        var found = DEFAULT.withFormat(Format.LATEX).exactRootsOver(Domain.reals(), "(x^2 - 2)/(x^5 - x - 1)^2", 4);
        equal(found.zeros().get(1).exact().orElseThrow().text(), "\\sqrt{2}");
        equal(found.zeros().get(1).disc(), Optional.of(root("1.414", "0", "3e-4", 1)));
        var pole = found.poles().get(0);
        equal(List.of(pole.exact(), pole.name(), pole.multiplicity()), List.of(Optional.empty(), Optional.of("r1"), 2L));
        equal(found.definitions().get(0).root(), first.root());

        var terms = List.of(new Term(TWO, 1), new Term(ONE, 0));
        equal(DEFAULT.rootsOver(Domain.rationals(), X, terms, 1).zeros().get(0).exact().orElseThrow().text(), "-1/2");
        equal(DEFAULT.minpolyOver(Domain.reals(), "cos(2*pi/11)").definitions().size(), 1);
    }

    static void aToleranceSaysWhatItCancelled() {
        var near = DEFAULT.factorInDetail(Domain.realsWithin(1e-9), "(x^2 - 1)/(x^2 + 3*x + 2.000000000000001)");
        equal(List.of(near.product().factors().get(1).multiplicity(), near.denominatorDistance().signum()), List.of(-1L, 1));
        equal(near.cancelled().get(0).contains("x + 1"), true);
    }

    static void badInputThrows() {
        List<Runnable> calls = List.of(
                () -> DEFAULT.factor("1/x"),
                () -> DEFAULT.factor("x - sqrt(2)"),
                () -> DEFAULT.factor("Factor[x^2 + 1, Modulus -> 2]"),
                () -> DEFAULT.factorOver(Domain.rationals(), "1/2x"),
                () -> DEFAULT.factorOver(Domain.rationals(), "x + \ud800"),
                () -> DEFAULT.factorOver(Domain.complexNumbers(), "x - sqrt(2)"),
                () -> DEFAULT.roots("1/x", 5),
                () -> DEFAULT.rootsModulo("1/x", TWO),
                () -> DEFAULT.rootsOver(Domain.reals().relative(), "x", 5),
                () -> DEFAULT.factorOver(Domain.numberField("a^2 - 1"), "x"),
                () -> DEFAULT.factorOver(Domain.primeField(PRIME.pow(2)), "x"),
                () -> DEFAULT.factorOver(Domain.primeField(PRIME.negate()), "x"),
                () -> DEFAULT.factorOver(Domain.primeField(TWO), "sqrt(2)"),
                () -> DEFAULT.factorOver(Domain.rationals(), X, List.of(new Term(ONE, BigInteger.ZERO, List.of(1)))),
                () -> DEFAULT.withTimeout(Duration.ofMillis(-1)).roots("x", 1),
                () -> DEFAULT.factorOver(Domain.realsWithin(Double.NaN), "x"),
                () -> Domain.numberField("I\0"),
                () -> DEFAULT.roots("x", -1),
                () -> DEFAULT.roots("[1 -3 -4]", 5),
                () -> DEFAULT.roots("x - I", 5, "x", "I"),
                () -> DEFAULT.rootsModulo("x", BigInteger.TEN),
                () -> DEFAULT.minpoly("pi"),
                () -> DEFAULT.minpoly("sqrt(2)", 0));
        calls.forEach(call -> fails(IllegalArgumentException.class, call));
        fails(NullPointerException.class, () -> DEFAULT.factorOver(null, "x"));
        fails(NullPointerException.class, () -> DEFAULT.rootsModulo("x", null));
        fails(NullPointerException.class, () -> DEFAULT.minpoly(null));
        fails(LimitException.class, () -> DEFAULT.roots("x^(2^63)", 1));
        fails(LimitException.class, () -> DEFAULT.factorOver(Domain.rationals(), "x^(2^63)"));
    }

    /** Each of these would run for seconds or far longer. */
    static void everyJobStopsMidway() {
        String hard = "x^20000 + x^777 + x + 3", digits = "0." + new BigInteger(20_000, new Random(1));
        List<Consumer<Rootfactor>> jobs = List.of(
                options -> options.factorOver(Domain.rationals(), "1/(" + SLOW + ")"),
                options -> options.factorOver(Domain.complexNumbers(), SLOW),
                options -> options.factorOver(Domain.numberField("2^(1/11), 3^(1/11)"), "x^121 - 6"),
                options -> options.factorOver(Domain.primeField(PRIME), hard),
                options -> options.factorOver(Domain.realsWithin(1e-10), "x^2500 + x^777 + x + 3"),
                options -> options.factorOver(Domain.complexNumbersWithin(1e-10), "x^2500 + x^777 + x + 3"),
                options -> options.roots(hard, 1000),
                options -> options.rootsModulo(hard, TWO.pow(607).subtract(ONE)),
                options -> options.minpoly(digits, 1000));
        for (var job : jobs) {
            fails(Rootfactor.TimeoutException.class, () -> job.accept(PAPER.withTimeout(Duration.ofMillis(50))));
            CompletableFuture.delayedExecutor(50, TimeUnit.MILLISECONDS).execute(Thread.currentThread()::interrupt);
            fails(CancellationException.class, () -> job.accept(PAPER));
            equal(Thread.interrupted(), true);
        }
    }

    static void onlyFactorsHaveACertificate() {
        var certificates = new ArrayList<String>();
        var certifying = DEFAULT.withCertificate(certificates::add).withSeed(1);
        equal(certifying.factor("\u03b1^2 - 1"), DEFAULT.factor("\u03b1^2 - 1"));
        certifying.factorOver(Domain.rationals(), "\u03b1^2 - 1");
        equal(certificates.get(1), certificates.get(0));
        equal(certificates.get(0).contains("\"proof\""), true);
        fails(IllegalArgumentException.class, () -> certifying.factorOver(Domain.reals(), "x^2 - 2"));
        fails(IllegalArgumentException.class, () -> certifying.roots("x^2 - 2", 5));
        equal(certificates.size(), 2);
    }

    static void everyJobHasSteps() {
        List<Consumer<Rootfactor>> jobs = List.of(
                options -> options.factor("x^3 - 2*x"),
                options -> options.factorOver(Domain.reals(), "x^2 - 2"),
                options -> options.roots("x^2 - 2", 5),
                options -> options.rootsModulo("x^2 + 5", BigInteger.valueOf(7)),
                options -> options.rootsOver(Domain.reals(), "x^2 - 2", 5),
                options -> options.minpoly("sqrt(2)"));
        Thread caller = Thread.currentThread();
        for (var job : jobs) {
            var steps = new ArrayList<Step>();
            job.accept(DEFAULT.withSteps(step -> {
                equal(Thread.currentThread(), caller);
                equal(List.of("input", "search", "check", "proof").contains(step.kind()), true);
                equal(String.join("", step.parts().stream().map(Step.Part::text).toList()), step.text());
                steps.add(step);
            }).withThreads(1));
            var formulas = steps.stream().flatMap(step -> step.parts().stream()).flatMap(part -> part.latex().stream());
            equal(formulas.anyMatch(latex -> latex.contains("x^{2}")), true);
        }
    }

    public static void main(String[] arguments) {
        aProductHasEveryPart();
        roundedDecimalsFactorWithinATolerance();
        rootsKeepTheirDigits();
        aMinimalPolynomialComesWithItsEvidence();
        namedNumbersAreDefined();
        aToleranceSaysWhatItCancelled();
        badInputThrows();
        everyJobStopsMidway();
        onlyFactorsHaveACertificate();
        everyJobHasSteps();
    }
}
