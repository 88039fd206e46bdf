package dev.kyjvm.internal.format.url;

/** The encoder of RFC 3492, for labels short enough that its arithmetic cannot overflow. */
final class Punycode {
    private static final String DIGITS = "abcdefghijklmnopqrstuvwxyz0123456789";
    private static final int BASE = 36;
    private static final int T_MIN = 1;
    private static final int T_MAX = 26;
    private static final int SKEW = 38;
    private static final int DAMP = 700;
    private static final int INITIAL_BIAS = 72;
    private static final int FIRST_NON_ASCII = 0x80;

    private Punycode() {}

    static String encode(int[] label) {
        StringBuilder out = new StringBuilder();
        for (int c : label) {
            if (c < FIRST_NON_ASCII) {
                out.append((char) c);
            }
        }
        int basic = out.length();
        if (basic > 0) {
            out.append('-');
        }
        int handled = basic;
        int floor = FIRST_NON_ASCII;
        int delta = 0;
        int bias = INITIAL_BIAS;
        while (handled < label.length) {
            int next = smallestFrom(floor, label);
            delta += (next - floor) * (handled + 1);
            for (int c : label) {
                if (c < next) {
                    delta++;
                } else if (c == next) {
                    appendNumber(out, delta, bias);
                    bias = adapt(delta, handled + 1, handled == basic);
                    delta = 0;
                    handled++;
                }
            }
            delta++;
            floor = next + 1;
        }
        return out.toString();
    }

    private static int smallestFrom(int floor, int[] label) {
        int smallest = Integer.MAX_VALUE;
        for (int c : label) {
            if (c >= floor) {
                smallest = Math.min(smallest, c);
            }
        }
        return smallest;
    }

    private static void appendNumber(StringBuilder out, int number, int bias) {
        int rest = number;
        for (int k = BASE; ; k += BASE) {
            int threshold = Math.max(T_MIN, Math.min(T_MAX, k - bias));
            if (rest < threshold) {
                out.append(DIGITS.charAt(rest));
                return;
            }
            out.append(DIGITS.charAt(threshold + (rest - threshold) % (BASE - threshold)));
            rest = (rest - threshold) / (BASE - threshold);
        }
    }

    private static int adapt(int delta, int count, boolean first) {
        int scaled = delta / (first ? DAMP : 2);
        scaled += scaled / count;
        int k = 0;
        while (scaled > (BASE - T_MIN) * T_MAX / 2) {
            scaled /= BASE - T_MIN;
            k += BASE;
        }
        return k + (BASE - T_MIN + 1) * scaled / (scaled + SKEW);
    }
}
