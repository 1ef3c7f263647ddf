import static java.util.stream.Collectors.joining;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.List;
import rootfactor.Domain;
import rootfactor.Residue;
import rootfactor.Root;
import rootfactor.Rootfactor;

/** Every row of the table of jobs and domains, which comes on standard input. */
public class TableTests {
    static final Rootfactor ROOTFACTOR = new Rootfactor();

    static String discs(List<Root> roots) {
        return roots.stream().map(root -> root.re() + " " + root.im() + " " + root.multiplicity()).collect(joining("; "));
    }

    static String residues(List<Residue> roots) {
        return roots.stream().map(root -> root.value() + " " + root.multiplicity()).collect(joining("; "));
    }

    /** A row that Java has no way to ask for counts as refused. */
    static Object answer(String job, String domain, String setting, String input) {
        return switch (job + " " + domain) {
            case "factor rationals" -> ROOTFACTOR.factorOver(Domain.rationals(), input);
            case "factor complex" -> ROOTFACTOR.factorOver(Domain.complexNumbers(), input);
            case "factor number-field" -> ROOTFACTOR.factorOver(Domain.numberField(setting), input);
            case "factor prime-field" -> ROOTFACTOR.factorOver(Domain.primeField(new BigInteger(setting)), input);
            case "factor reals-within" -> ROOTFACTOR.factorOver(Domain.realsWithin(Double.parseDouble(setting)), input);
            case "factor complex-within" ->
                    ROOTFACTOR.factorOver(Domain.complexNumbersWithin(Double.parseDouble(setting)), input);
            case "roots reals" -> discs(ROOTFACTOR.realRoots(input, 4));
            case "roots complex" -> discs(ROOTFACTOR.roots(input, 4));
            case "roots prime-field" -> residues(ROOTFACTOR.rootsModulo(input, new BigInteger(setting)));
            case "minpoly rationals" -> ROOTFACTOR.minpoly(input).polynomial();
            default -> "refused";
        };
    }

    static String outcome(String[] row) {
        try {
            return answer(row[0], row[1], row[2], row[3]).toString();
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
