import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import rootfactor.Domain;
import rootfactor.Rootfactor;
import rootfactor.Rootfactor.Term;
import rootfactor.Step;

/** Every job but factoring over the rationals, which Example shows. A comment that starts with an arrow is output. */
public class Tour {
    static void domains(Rootfactor rootfactor) {
        for (var power : rootfactor.factorOver(Domain.rationals(), "(x^2 - 1)/(x + 1)^3")) {
            System.out.println(power.polynomial() + " to the power " + power.multiplicity());
        }
        // => x - 1 to the power 1
        // => x + 1 to the power -2
        System.out.println(rootfactor.factorOver(Domain.numberField("sqrt(2)"), "x^2 - 2*y^2"));
        // => (x - sqrt(2)*y)*(x + sqrt(2)*y)
        System.out.println(rootfactor.factorOver(Domain.primeField(BigInteger.valueOf(5)), "x^2 + y^2"));
        // => (x + 2*y)*(x + 3*y)
        var conjugates = rootfactor.factorOver(Domain.complexNumbers(), "x^2 + y^2").factors().get(0);
        System.out.println(conjugates.polynomial() + " for each root of " + conjugates.field().orElseThrow());
        // => x + a*y for each root of a^2 + 1
    }

    static void exactFactors(Rootfactor rootfactor) {
        System.out.println(rootfactor.factorOver(Domain.reals(), "x^4 + 1"));
        // => (x^2 - sqrt(2)*x + 1)*(x^2 + sqrt(2)*x + 1)
        var listed = rootfactor.factorInDetail(Domain.complexNumbersListed(), "x^5 - x - 1");
        var number = listed.definitions().get(0);
        System.out.println(listed.product().factors().get(0).polynomial() + ", where " + number.name() + " is near " + number.root().re());
        // => x - r1, where r1 is near 1.167303978
    }

    static void tolerance(Rootfactor rootfactor) {
        var nearby = rootfactor.factorOver(Domain.realsWithin(1e-12), "0.30000000000000004*x^2 - 0.3*y^2");
        System.out.println(nearby + ", at a distance of " + nearby.distance());
        // => 0.3*(x - y)*(x + y), at a distance of 9.43E-17
    }

    static void roots(Rootfactor rootfactor) {
        System.out.println(rootfactor.realRoots("x^3 - 2", 30).get(0).re());
        // => 1.25992104989487316476721060728

        // x^2 - 0.5 I
        var terms = List.of(new Term(BigInteger.ONE, 2, 0), Term.of(new BigDecimal("-0.5"), 0, 1));
        var root = rootfactor.roots(List.of("x", "I"), terms, 3).get(1);
        System.out.println(root.re() + " + " + root.im() + "i");
        // => 0.500 + 0.500i
        System.out.println(rootfactor.rootsModulo("x^2 - 2", BigInteger.valueOf(7)));
        // => [Residue[value=3, multiplicity=1], Residue[value=4, multiplicity=1]]
        System.out.println(rootfactor.minpoly("1.41421356237").polynomial());
        // => x^2 - 2
        System.out.println(rootfactor.minpoly("sqrt(2) + sqrt(3)").polynomial());
        // => x^4 - 10*x^2 + 1
    }

    static void zerosAndPoles(Rootfactor rootfactor) {
        var found = rootfactor.exactRootsOver(Domain.reals(), "(x^2 - 2)/(3*x - 1)", 4);
        var zero = found.zeros().get(1);
        System.out.println(zero.exact().orElseThrow() + " is near " + zero.disc().orElseThrow().re());
        // => sqrt(2) is near 1.414
        System.out.println("a pole at " + found.poles().get(0).exact().orElseThrow());
        // => a pole at 1/3
    }

    static void simplifying(Rootfactor rootfactor) {
        var common = rootfactor.gcd(Domain.rationals(), List.of("x^2 - y^2", "x^2 + x*y"));
        System.out.println(common + ", leaving " + common.cofactors());
        // => x + y, leaving [x - y, x]
        System.out.println(rootfactor.withFormat(Rootfactor.Format.FORM).cancel(Domain.rationals(), "1/x + 1/y"));
        // => rat(x + y, x*y)
        var sum = rootfactor.apart(Domain.rationals(), "a/(s^2*(s + a))", "s");
        System.out.println(sum);
        // => -1/(a*s) + 1/s^2 + 1/(a*(s + a))
        System.out.println(sum.fractions().get(1));
        // => Part[numerator=1, factor=s, power=2]
    }

    static void evidence(Rootfactor rootfactor) {
        var certificates = new ArrayList<String>();
        System.out.println(rootfactor.withCertificate(certificates::add).factor("x^4 + 4"));
        // => (x^2 - 2*x + 2)*(x^2 + 2*x + 2)
        System.out.println(certificates.get(0).substring(0, 11));
        // => {"format":1

        var steps = new ArrayList<Step>();
        rootfactor.withSteps(steps::add).factor("x^5 - x - 1");
        System.out.println("from the " + steps.get(0).kind() + " to the " + steps.get(steps.size() - 1).kind());
        // => from the input to the proof
    }

    public static void main(String[] arguments) {
        domains(new Rootfactor());
        exactFactors(new Rootfactor());
        tolerance(new Rootfactor());
        roots(new Rootfactor());
        zerosAndPoles(new Rootfactor());
        simplifying(new Rootfactor());
        evidence(new Rootfactor());
    }
}
