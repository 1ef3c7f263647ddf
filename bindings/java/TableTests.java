import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.StringJoiner;
import rootfactor.Domain;
import rootfactor.Polynomial;
import rootfactor.Rootfactor;
import rootfactor.Roots;

/** Every row of the table of jobs and domains, which comes on standard input. */
public class TableTests {
    static final Rootfactor ROOTFACTOR = new Rootfactor();

    static Domain domain(String name, String setting) {
        return switch (name) {
            case "rationals" -> Domain.rationals();
            case "reals" -> Domain.reals();
            case "complex" -> Domain.complexNumbers();
            case "complex-listed" -> Domain.complexNumbersListed();
            case "number-field" -> Domain.numberField(setting);
            case "prime-field" -> Domain.primeField(new BigInteger(setting));
            case "reals-within" -> Domain.realsWithin(Double.parseDouble(setting));
            case "complex-within" -> Domain.complexNumbersWithin(Double.parseDouble(setting));
            default -> throw new AssertionError("unknown domain " + name);
        };
    }

    static String value(Roots.Entry root) {
        var disc = root.disc().map(own -> own.re() + " " + own.im());
        return root.exact().map(Polynomial::text).or(root::name).or(() -> disc).orElseThrow();
    }

    static String listing(Roots found) {
        var text = new StringJoiner("; ");
        found.zeros().forEach(root -> text.add(value(root) + " " + root.multiplicity()));
        found.poles().forEach(root -> text.add(value(root) + " -" + root.multiplicity()));
        return text.toString();
    }

    static String answer(String job, Domain domain, String input) {
        return switch (job) {
            case "factor" -> ROOTFACTOR.factorOver(domain, input).text().split("\n")[0];
            case "roots" -> listing(ROOTFACTOR.rootsOver(domain, input, 4));
            case "exact-roots" -> listing(ROOTFACTOR.exactRootsOver(domain, input, 4));
            case "minpoly" -> ROOTFACTOR.minpolyOver(domain, input).minimal().polynomial().text();
            case "gcd" -> ROOTFACTOR.gcd(domain, List.of(input)).toString();
            case "cancel" -> ROOTFACTOR.cancel(domain, input).text();
            case "apart" -> ROOTFACTOR.apart(domain, input).text();
            default -> throw new AssertionError("unknown job " + job);
        };
    }

    static String outcome(String[] row) {
        try {
            return answer(row[0], domain(row[1], row[2]), row[3]);
        } catch (IllegalArgumentException refusal) {
            return "refused";
        }
    }

    public static void main(String[] arguments) {
        var reader = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        var lines = reader.lines().filter(line -> !line.startsWith("#")).toList();
        if (lines.isEmpty()) throw new AssertionError("the table is empty");
        for (var line : lines) {
            var row = line.split("\t");
            var found = outcome(row);
            if (!found.equals(row[4])) throw new AssertionError(line + ": found " + found);
        }
    }
}
