package dev.kyjvm.internal.format.coding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class ContentDecoderTest {
    private static final byte[] TEXT = "to and fro, to and fro".getBytes(UTF_8);

    @Test
    void givesTheSameBytesHoweverTheInputIsSplit() throws IOException {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            byte[] plain = new byte[random.nextInt(1 << random.nextInt(18))];
            int alphabet = 1 << random.nextInt(9);
            for (int i = 0; i < plain.length; i++) {
                plain[i] = (byte) random.nextInt(alphabet);
            }
            byte[] wire = plain;
            StringBuilder codings = new StringBuilder("identity");
            for (int layers = random.nextInt(6); layers > 0; layers--) {
                boolean gzip = random.nextBoolean();
                wire = gzip ? gzip(wire) : deflate(wire, random.nextBoolean());
                codings.append(gzip ? ", X-Gzip" : ",deflate");
            }
            int largest = 1 << random.nextInt(17);
            byte[] decoded = decode(codings.toString(), wire, () -> random.nextInt(largest + 1));
            assertArrayEquals(plain, decoded, "seed " + seed);
        }
    }

    @Test
    void joinsMembersAndSkipsZeroPadding() throws IOException {
        byte[] wire = join(gzip(TEXT), gzip(new byte[0]), gzip(TEXT), new byte[20]);
        assertArrayEquals(join(TEXT, TEXT), decode("gzip", wire, () -> 1));
        assertArrayEquals(join(TEXT, TEXT), decode("gzip", wire));
    }

    @Test
    void skipsOptionalHeaderFields() throws IOException {
        byte[] header = {0x1F, (byte) 0x8B, 8, 30, 0, 0, 0, 0, 0, 3, 2, 0, 0, 9, 'n', 0, 'c', 0};
        CRC32 crc = new CRC32();
        crc.update(header);
        byte[] check = {(byte) crc.getValue(), (byte) (crc.getValue() >> 8)};
        byte[] plain = gzip(TEXT);
        byte[] wire = join(header, check, Arrays.copyOfRange(plain, 10, plain.length));
        assertArrayEquals(TEXT, decode("gzip", wire, () -> 1));
        assertArrayEquals(TEXT, decode("gzip", wire));
        wire[header.length]++;
        assertRefused("gzip", wire);
    }

    @Test
    void refusesAStreamCutAnywhere() throws IOException {
        for (byte[] wire : List.of(gzip(TEXT), deflate(TEXT, true), deflate(TEXT, false))) {
            for (int length = 1; length < wire.length; length++) {
                assertRefused(wire[0] == 0x1F ? "gzip" : "deflate", Arrays.copyOf(wire, length));
            }
        }
    }

    @Test
    void refusesAWrongChecksumOrSize() throws IOException {
        for (int fromEnd = 1; fromEnd <= 8; fromEnd++) {
            byte[] wire = gzip(TEXT);
            wire[wire.length - fromEnd]++;
            assertRefused("gzip", wire);
        }
    }

    @Test
    void refusesTrailingGarbage() throws IOException {
        assertRefused("gzip", join(gzip(TEXT), TEXT));
        assertRefused("gzip", join(gzip(TEXT), new byte[] {0, 1}));
        assertRefused("deflate", join(deflate(TEXT, true), TEXT));
    }

    @Test
    void refusesSixCodings() throws IOException {
        assertRefused("gzip,".repeat(6), gzip(gzip(gzip(gzip(gzip(gzip(TEXT)))))));
    }

    @Test
    void refusesEndlessPaddingInsideAnotherCoding() throws IOException {
        assertRefused("gzip, gzip", gzip(join(gzip(TEXT), new byte[4 << 20])));
    }

    @Test
    void acceptsNoInputAtAll() throws IOException {
        assertArrayEquals(new byte[0], decode("gzip, deflate", new byte[0]));
    }

    @Test
    void passesAnUnknownCodingThroughWithoutACopy() throws IOException {
        try (ContentDecoder decoder = ContentDecoder.forEncodings(List.of("gzip", "br"))) {
            ByteBuffer input = ByteBuffer.wrap(TEXT);
            decoder.feed(input);
            assertFalse(decoder.decodes());
            assertSame(input, decoder.next());
            assertNull(decoder.next());
        }
    }

    private static void assertRefused(String codings, byte[] wire) {
        assertThrows(IOException.class, () -> decode(codings, wire));
        assertThrows(IOException.class, () -> decode(codings, wire, () -> 1));
    }

    private static byte[] decode(String codings, byte[] wire) throws IOException {
        return decode(codings, wire, () -> wire.length);
    }

    private static byte[] decode(String codings, byte[] wire, IntSupplier pieceSize) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (ContentDecoder decoder = ContentDecoder.forEncodings(List.of(codings))) {
            int offset = 0;
            while (offset < wire.length) {
                int size = Math.min(pieceSize.getAsInt(), wire.length - offset);
                decoder.feed(ByteBuffer.wrap(wire, offset, size).asReadOnlyBuffer());
                offset += size;
                for (ByteBuffer piece = decoder.next(); piece != null; piece = decoder.next()) {
                    byte[] bytes = new byte[piece.remaining()];
                    assertTrue(bytes.length > 0 && bytes.length <= 65_536);
                    piece.get(bytes);
                    out.writeBytes(bytes);
                }
            }
            decoder.finish();
        }
        return out.toByteArray();
    }

    private static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (OutputStream zip = new GZIPOutputStream(out)) {
            zip.write(plain);
        }
        return out.toByteArray();
    }

    private static byte[] deflate(byte[] plain, boolean wrapped) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, !wrapped);
        try (OutputStream zip = new DeflaterOutputStream(out, deflater)) {
            zip.write(plain);
        } finally {
            deflater.end();
        }
        return out.toByteArray();
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            out.writeBytes(part);
        }
        return out.toByteArray();
    }
}
