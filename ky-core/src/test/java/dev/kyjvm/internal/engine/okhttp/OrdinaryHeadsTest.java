package dev.kyjvm.internal.engine.okhttp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import okio.Buffer;
import org.junit.jupiter.api.Test;

class OrdinaryHeadsTest {
    private static final List<String> USUAL = List.of(
            "HTTP/1.1 200 OK\r\nServer: nginx/1.22.1\r\nContent-Length: 12\r\nETag: \"a-1\"\r\n\r\n",
            "HTTP/1.1 404\r\ntransfer-encoding:Chunked\r\nA:\r\n\r\n",
            "HTTP/1.1 204 No Content\r\nDate: Sun, 20 Dec 2026 08:55:47 GMT\r\n\r\n");
    private static final List<String> PIECES = List.of(
            "",
            " ",
            "\t",
            "\r",
            "\n",
            "\r\n",
            "\0",
            ":",
            ",",
            "-",
            "0",
            "1",
            "4",
            "5",
            "\u00e9",
            "\u007f",
            "Content-Length: 12\r\n",
            "Transfer-Encoding: chunked\r\n",
            "Transfer-Encoding: identity\r\n");

    @Test
    void usualHeadsAreOrdinaryOnceTheyAreWhole() {
        for (String head : USUAL) {
            assertTrue(OrdinaryHeads.isAtStartOf(bufferOf(head + "\u00ff body")), head);
            for (int length = 0; length < head.length(); length++) {
                assertFalse(OrdinaryHeads.isAtStartOf(bufferOf(head.substring(0, length))), head);
            }
        }
    }

    @Test
    void theMenderWouldLeaveEveryOrdinaryHeadAsItIs() throws IOException {
        Random random = new Random(1);
        int ordinary = 0;
        for (int round = 0; round < 100_000; round++) {
            String head = altered(USUAL.get(round % USUAL.size()), random);
            Buffer buffer = bufferOf(head);
            if (OrdinaryHeads.isAtStartOf(buffer)) {
                ordinary++;
                var unused = new HeadMender(buffer).awaitHead(false);
                assertEquals(head, buffer.readString(ISO_8859_1));
            }
        }
        assertTrue(ordinary > 5_000, "only " + ordinary + " heads were compared");
    }

    private static String altered(String head, Random random) {
        StringBuilder text = new StringBuilder(head);
        for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
            int at = random.nextInt(text.length());
            text.replace(at, at + random.nextInt(2), PIECES.get(random.nextInt(PIECES.size())));
        }
        return text.toString();
    }

    private static Buffer bufferOf(String bytes) {
        return new Buffer().writeString(bytes, ISO_8859_1);
    }
}
