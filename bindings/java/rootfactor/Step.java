package rootfactor;

import java.util.List;
import java.util.Optional;

/**
 * A sentence or two on how an answer was found, or why it is right. The wording is for people, and may change.
 *
 * @param kind {@code input}, {@code search}, {@code check} or {@code proof}; later versions may add kinds
 * @param text the texts of its parts, end to end
 */
public record Step(String kind, String text, List<Part> parts) {
    /**
     * A run of words, or one formula.
     *
     * @param text a long polynomial is shortened
     * @param latex for a formula
     */
    public record Part(String text, Optional<String> latex) {}

    public Step {
        parts = List.copyOf(parts);
    }

    @Override
    public String toString() {
        return text;
    }
}
