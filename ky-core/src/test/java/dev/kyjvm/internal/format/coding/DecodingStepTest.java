package dev.kyjvm.internal.format.coding;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.internal.format.bytes.Buffers;
import dev.kyjvm.spi.ContentCoding;
import dev.kyjvm.spi.ContentCoding.Decoder;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.junit.jupiter.api.Test;

/** What the library makes of decoders that it did not write. */
class DecodingStepTest {
    @Test
    void aStreamGivesTheSameBytesHoweverTheInputIsSplit() throws IOException {
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed);
            byte[] plain = new byte[random.nextInt(1 << random.nextInt(18))];
            for (int i = 0; i < plain.length; i++) {
                plain[i] = (byte) random.nextInt(16);
            }
            ByteArrayOutputStream wire = new ByteArrayOutputStream();
            try (OutputStream out = new DeflaterOutputStream(wire)) {
                out.write(plain);
            }
            int pieceSize = 1 + wire.size() / (1 + random.nextInt(200));
            byte[] decoded = decode(() -> Decoder.fromStream(InflaterInputStream::new), wire.toByteArray(), pieceSize);
            assertArrayEquals(plain, decoded, "seed " + seed);
        }
    }

    @Test
    void anAbandonedStreamIsClosed() throws Exception {
        for (boolean waitsForInput : new boolean[] {false, true}) {
            CountDownLatch closed = new CountDownLatch(1);
            DecodingStep step = step(() -> Decoder.fromStream(coded -> new FilterInputStream(coded) {
                @Override
                public void close() {
                    closed.countDown();
                }
            }));
            step.feed(ByteBuffer.allocate(5));
            assertEquals(5, step.next().remaining());
            if (waitsForInput) {
                assertNull(step.next());
            }
            step.close();
            assertTrue(closed.await(1, TimeUnit.MINUTES));
        }
    }

    @Test
    void aStreamLeavesTheCallersInterruptSet() throws IOException {
        Thread.currentThread().interrupt();
        try {
            assertArrayEquals(new byte[9], decode(() -> Decoder.fromStream(coded -> coded), new byte[9], 2));
        } finally {
            assertTrue(Thread.interrupted());
        }
    }

    @Test
    void aDecoderThatTakesNothingFailsInsteadOfHanging() {
        assertFails("takes none of the 8192 bytes", 20_000, () -> (input, output, end) -> false);
        assertFails("the test body is cut short", 20, () -> (input, output, end) -> false);
    }

    @Test
    void inputLeftAfterTheEndIsAnError() {
        assertFails("other data follows its end", 20, () -> (input, output, end) -> true);
        assertFails("other data follows its end", 20_000, () -> (input, output, end) -> true);
    }

    @Test
    void aFlippedBufferIsAnError() {
        assertFails("changed the limit of a buffer", 20, () -> (input, output, end) -> {
            output.put(input).flip();
            return true;
        });
    }

    @Test
    void aMissingDecoderIsAnError() {
        assertFails("failed with java.lang.NullPointerException", 20, () -> null);
    }

    @Test
    void anUncheckedFailureNamesTheCodingAndDoesNotQuoteTheBody() {
        Decoder pushed = (input, output, end) -> {
            throw new UnsatisfiedLinkError("hunter2");
        };
        Decoder pulled = Decoder.fromStream(coded -> {
            throw new IllegalArgumentException("hunter2");
        });
        for (Decoder decoder : new Decoder[] {pushed, pulled}) {
            IOException failure = assertFails("the test decoder of dev.kyjvm", 20, () -> decoder);
            assertFalse(failure.getMessage().contains("hunter2"));
            assertEquals("hunter2", failure.getCause().getMessage());
        }
    }

    @Test
    void aDecoderIsClosedOnceAndItsFailureToCloseLosesNoBody() throws IOException {
        AtomicInteger closes = new AtomicInteger();
        DecodingStep step = step(() -> new Decoder() {
            @Override
            public boolean decode(ByteBuffer input, ByteBuffer output, boolean endOfInput) {
                output.put(input);
                return true;
            }

            @Override
            public void close() {
                closes.incrementAndGet();
                throw new IllegalStateException();
            }
        });
        step.feed(ByteBuffer.allocate(5));
        assertEquals(5, step.next().remaining());
        step.close();
        step.close();
        assertEquals(1, closes.get());
    }

    private static IOException assertFails(String reason, int size, Supplier<Decoder> decoder) {
        IOException failure = assertThrows(IOException.class, () -> decode(decoder, new byte[size], 3000));
        assertTrue(failure.getMessage().contains(reason), failure.getMessage());
        return failure;
    }

    private static byte[] decode(Supplier<Decoder> decoder, byte[] wire, int pieceSize) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        DecodingStep step = step(decoder);
        try {
            for (int offset = 0; offset < wire.length; offset += pieceSize) {
                step.feed(ByteBuffer.wrap(wire, offset, Math.min(pieceSize, wire.length - offset)));
                drain(step, out);
            }
            step.endInput();
            drain(step, out);
        } finally {
            step.close();
        }
        return out.toByteArray();
    }

    private static void drain(DecodingStep step, ByteArrayOutputStream out) throws IOException {
        for (ByteBuffer piece = step.next(); piece != null; piece = step.next()) {
            out.writeBytes(Buffers.copy(piece));
        }
    }

    private static DecodingStep step(Supplier<Decoder> decoder) {
        return new DecodingStep("test", new ContentCoding() {
            @Override
            public String name() {
                return "test";
            }

            @Override
            public Decoder newDecoder() {
                return decoder.get();
            }
        });
    }
}
