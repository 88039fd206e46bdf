package dev.kyjvm.internal.format.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class Utf8Test {
    /** The bytes on either side of each bound that UTF-8 has. */
    private static final int[] EDGES = {
        0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC1, 0xC2, 0xDF, 0xE0, 0xE1, 0xEC, 0xED, 0xEE, 0xEF, 0xF0,
        0xF1, 0xF3, 0xF4, 0xF5, 0xFF
    };

    private final Random random = new Random(16);

    @Test
    void agreesWithTheJdkOnEverySequenceOfEdgeBytes() {
        extend(new byte[0]);
    }

    private void extend(byte[] sequence) {
        compareAmidAscii(sequence);
        for (int i = 0; sequence.length < 4 && i < EDGES.length; i++) {
            byte[] longer = Arrays.copyOf(sequence, sequence.length + 1);
            longer[sequence.length] = (byte) EDGES[i];
            extend(longer);
        }
    }

    private void compareAmidAscii(byte[] sequence) {
        int before = random.nextInt(20);
        byte[] text = new byte[before + sequence.length + (random.nextBoolean() ? 0 : random.nextInt(20))];
        System.arraycopy(sequence, 0, text, before, sequence.length);
        CharBuffer decoded = CharBuffer.allocate(text.length);
        boolean isValid =
                !UTF_8.newDecoder().decode(ByteBuffer.wrap(text), decoded, true).isError();
        assertEquals(isValid, Utf8.isValid(text), () -> Arrays.toString(text));
        assertEquals(isValid && !decoded.hasRemaining(), Utf8.isAscii(text), () -> Arrays.toString(text));
    }
}
