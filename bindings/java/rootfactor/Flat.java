package rootfactor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rootfactor.Rootfactor.Term;

/** A polynomial as the C library has it. Each name ends with a zero byte, and the denominators may be null. */
record Flat(byte[] names, int[] exponents, Packed coefficients, Packed denominators) {
    static Flat of(List<String> variables, List<Term> terms) {
        // Native code trusts the lengths, so another thread must not be able to change them.
        List<String> names = List.copyOf(variables);
        List<Term> sum = List.copyOf(terms);
        if (sum.stream().anyMatch(term -> term.exponents().size() != names.size())) {
            throw new IllegalArgumentException("a term needs one exponent for each variable");
        }
        int[] exponents = sum.stream().flatMap(term -> term.exponents().stream()).mapToInt(e -> e).toArray();
        if (Arrays.stream(exponents).anyMatch(e -> e < 0)) throw new IllegalArgumentException("an exponent is negative");
        return new Flat(Input.encode(names), exponents, Packed.of(sum.stream().map(Term::coefficient).toList()),
                Packed.of(sum.stream().map(Term::denominator).toList()));
    }

    List<String> variables() {
        return names.length == 0 ? List.of() : List.of(new String(names, UTF_8).split("\0"));
    }

    List<Term> terms() {
        List<BigInteger> above = coefficients.unpack(), below = denominators == null ? null : denominators.unpack();
        int arity = above.isEmpty() ? 0 : exponents.length / above.size();
        return IntStream.range(0, above.size())
                .mapToObj(i -> new Term(above.get(i), below == null ? BigInteger.ONE : below.get(i),
                        Arrays.stream(exponents, i * arity, (i + 1) * arity).boxed().toList()))
                .toList();
    }
}
