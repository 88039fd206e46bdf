package dev.kyjvm.codings;

import static dev.kyjvm.codings.Programs.compress;
import static dev.kyjvm.codings.Samples.bytes;
import static dev.kyjvm.codings.Samples.joined;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.internal.format.coding.ContentDecoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The decoders as a call drives them, with the input in pieces of a chosen size. */
@Timeout(180)
class DecodersTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 2_000);
    private static final int WHOLE = Integer.MAX_VALUE;
    private static final byte[] TEXT = Samples.lines(150);
    private static final byte[] SKIPPABLE_FRAME = bytes(0x5A, 0x2A, 0x4D, 0x18, 2, 0, 0, 0, 7, 7);

    @ParameterizedTest
    @ValueSource(strings = {"br", "zstd"})
    void theSizeOfThePiecesChangesNothing(String coding) throws Exception {
        byte[] noise = new byte[100_000];
        new Random(1).nextBytes(noise);
        // The small window wraps round many times.
        String[] smallWindow = coding.equals("br") ? new String[] {"-w", "10"} : new String[] {"--zstd=wlog=10"};
        for (byte[] plain : List.of(new byte[0], TEXT, noise, new byte[16 * 1024], new byte[1 << 20])) {
            for (byte[] coded : List.of(compress(coding, plain), compress(coding, plain, smallWindow))) {
                for (int piece : List.of(1, 3, 8191, 8192, WHOLE)) {
                    assertArrayEquals(plain, decode(coding, coded, piece));
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"br", "zstd"})
    void aCutAtAnyByteIsAnError(String coding) throws Exception {
        byte[] whole = compress(coding, TEXT);
        for (int length = 1; length < whole.length; length++) {
            assertFails(coding, Arrays.copyOf(whole, length), "cut short");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"br", "zstd"})
    void anyTrailingDataIsAnError(String coding) throws Exception {
        byte[] whole = compress(coding, TEXT);
        for (int length : List.of(1, 2, 3, 4, 5, 20_000)) {
            boolean couldStartAFrame = coding.equals("zstd") && length < 4;
            assertFails(coding, joined(whole, new byte[length]), couldStartAFrame ? "cut short" : "other data follows");
        }
    }

    @Test
    void zstdFramesAreJoinedAndALaterOneMustBeWholeToo() throws Exception {
        byte[] frame = compress("zstd", TEXT);
        for (int piece : List.of(1, 5, WHOLE)) {
            byte[] body = joined(SKIPPABLE_FRAME, frame, SKIPPABLE_FRAME, frame, SKIPPABLE_FRAME);
            assertArrayEquals(joined(TEXT, TEXT), decode("zstd", body, piece));
        }
        for (byte[] second : List.of(frame, SKIPPABLE_FRAME)) {
            for (int length = 1; length < second.length; length++) {
                assertFails("zstd", joined(frame, Arrays.copyOf(second, length)), "cut short");
            }
        }
    }

    @Test
    void zstdTakesAWindowOf8MibAndNoMoreInAnyFrame() throws Exception {
        byte[] largest = compress("zstd", TEXT, "--zstd=wlog=23");
        byte[] tooLarge = compress("zstd", TEXT, "--zstd=wlog=24");
        assertArrayEquals(TEXT, decode("zstd", largest, WHOLE));
        assertFails("zstd", tooLarge, "window over 8 MiB");
        assertFails("zstd", joined(largest, tooLarge), "window over 8 MiB");
    }

    @Test
    void aFrameOfAnOlderZstdIsRefused() {
        byte[] emptyFrameOfVersion7 = bytes(0x27, 0xB5, 0x2F, 0xFD, 0x00, 0x88, 0xC0, 0x00, 0x00);
        assertFails("zstd", emptyFrameOfVersion7, "does not start with a frame");
    }

    @Test
    void brotliTakesAWindowOf16MibAndNoMore() throws Exception {
        assertArrayEquals(TEXT, decode("br", compress("br", TEXT, "-w", "24"), WHOLE));
        assertFails("br", compress("br", TEXT, "--large_window=25"), "window over 16 MiB");
    }

    /** Brotli has no checksum, so damage may give other bytes. zstd's program adds one. */
    @ParameterizedTest
    @ValueSource(strings = {"br", "zstd"})
    void damageGivesOneOutcomeHoweverItArrives(String coding) throws Exception {
        byte[] whole = compress(coding, TEXT);
        Random random = new Random(7);
        for (int round = 0; round < ROUNDS; round++) {
            byte[] damaged = whole.clone();
            for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
                damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
            }
            byte[] atOnce = decodedOrNull(coding, damaged, WHOLE);
            assertArrayEquals(atOnce, decodedOrNull(coding, damaged, 1 + random.nextInt(40)), "round " + round);
            if (coding.equals("zstd") && atOnce != null) {
                assertArrayEquals(TEXT, atOnce, "round " + round);
            }
        }
    }

    @Test
    void manyReadsWithoutInputDoNotFailAZstdBody() throws Exception {
        byte[] whole = compress("zstd", TEXT);
        ByteArrayOutputStream plain = new ByteArrayOutputStream();
        try (ContentDecoder decoder = ContentDecoder.forEncodings(List.of("zstd"))) {
            decoder.feed(ByteBuffer.wrap(whole, 0, 20));
            for (int i = 0; i < 50; i++) {
                drain(decoder, plain);
            }
            decoder.feed(ByteBuffer.wrap(whole, 20, whole.length - 20));
            drain(decoder, plain);
        }
        assertEquals(TEXT.length, plain.size());
    }

    private static void assertFails(String coding, byte[] body, String reason) {
        for (int piece : List.of(7, WHOLE)) {
            String message = assertThrows(IOException.class, () -> decode(coding, body, piece))
                    .getMessage();
            assertTrue(message.contains(reason), body.length + " bytes: " + message);
        }
    }

    private static byte[] decodedOrNull(String coding, byte[] body, int piece) {
        try {
            return decode(coding, body, piece);
        } catch (IOException refused) {
            assertFalse(refused.getMessage().contains("decoder of"), refused.getMessage());
            return null;
        }
    }

    private static byte[] decode(String coding, byte[] body, int piece) throws IOException {
        ByteArrayOutputStream plain = new ByteArrayOutputStream();
        try (ContentDecoder decoder = ContentDecoder.forEncodings(List.of(coding))) {
            assertTrue(decoder.decodes());
            for (int start = 0; start < body.length; start += Math.min(piece, body.length - start)) {
                decoder.feed(ByteBuffer.wrap(body, start, Math.min(piece, body.length - start)));
                drain(decoder, plain);
            }
            decoder.endInput();
            drain(decoder, plain);
            decoder.finish();
        }
        return plain.toByteArray();
    }

    private static void drain(ContentDecoder decoder, ByteArrayOutputStream plain) throws IOException {
        for (ByteBuffer next = decoder.next(); next != null; next = decoder.next()) {
            plain.write(next.array(), next.arrayOffset() + next.position(), next.remaining());
        }
    }
}
