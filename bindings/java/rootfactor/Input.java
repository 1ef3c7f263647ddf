package rootfactor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import rootfactor.Rootfactor.Term;

/** What a job is asked about, copied from the caller: either text with its list of variables, or terms. */
record Input(byte[] text, byte[] variables, Flat terms) {
    static Input of(String text, String... variables) {
        return new Input(encode(List.of(text)), encode(List.of(variables)), null);
    }

    static Input of(List<String> variables, List<Term> terms) {
        return new Input(null, new byte[0], Flat.of(variables, terms));
    }

    /** C strings, end to end. */
    static byte[] encode(List<String> texts) {
        var joined = new StringBuilder();
        for (String text : texts) {
            if (text.indexOf('\0') >= 0) throw new IllegalArgumentException("the text holds a zero character");
            joined.append(text).append('\0');
        }
        return joined.toString().getBytes(UTF_8);
    }
}
