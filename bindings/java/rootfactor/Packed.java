package rootfactor;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import rootfactor.Rootfactor.LimitException;

/** Integers as the C library has them: a value and a length for each, and all their magnitudes end to end. */
record Packed(long[] heads, byte[] bytes) {
    static Packed of(List<BigInteger> integers) {
        if (integers.size() > Integer.MAX_VALUE / 2) throw new LimitException("the terms would not fit in an array");
        long[] heads = new long[2 * integers.size()];
        var bytes = new ByteArrayOutputStream();
        for (int i = 0; i < integers.size(); i++) {
            BigInteger integer = integers.get(i);
            if (integer.bitLength() < Long.SIZE) {
                heads[2 * i] = integer.longValue();
            } else {
                byte[] magnitude = integer.abs().toByteArray();
                heads[2 * i] = integer.signum();
                heads[2 * i + 1] = magnitude.length;
                bytes.writeBytes(reversed(magnitude, 0, magnitude.length));
            }
        }
        return new Packed(heads, bytes.toByteArray());
    }

    List<BigInteger> unpack() {
        var integers = new ArrayList<BigInteger>();
        for (int i = 0, start = 0; i < heads.length; start += (int) heads[i + 1], i += 2) {
            int length = (int) heads[i + 1];
            integers.add(length == 0
                    ? BigInteger.valueOf(heads[i])
                    : new BigInteger((int) heads[i], reversed(bytes, start, length)));
        }
        return integers;
    }

    private static byte[] reversed(byte[] bytes, int start, int length) {
        byte[] result = new byte[length];
        for (int i = 0; i < length; i++) result[i] = bytes[start + length - 1 - i];
        return result;
    }
}
