package rootfactor;

import java.util.List;
import java.util.Optional;

/**
 * The distinct zeros and poles of a polynomial or a fraction, in a {@link Domain}.
 *
 * @param definitions what the names stand for
 */
public record Roots(List<Entry> zeros, List<Entry> poles, List<Definition> definitions) {
    /**
     * A zero or a pole.
     *
     * @param disc among the real or complex numbers, a disc round it
     * @param exact its value, as a polynomial in numbers such as {@code sqrt(5)}, I or a generator; a real or complex
     *     root has one if it comes from {@link Rootfactor#exactRootsOver} and has a form in radicals, and any other
     *     root always has
     * @param name from {@link Rootfactor#exactRootsOver}, if it has no such form
     */
    public record Entry(Optional<Root> disc, Optional<Polynomial> exact, Optional<String> name, long multiplicity) {}

    public Roots {
        zeros = List.copyOf(zeros);
        poles = List.copyOf(poles);
        definitions = List.copyOf(definitions);
    }
}
