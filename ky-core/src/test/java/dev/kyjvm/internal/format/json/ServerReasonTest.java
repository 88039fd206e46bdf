package dev.kyjvm.internal.format.json;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.kyjvm.http.Request;
import java.util.List;
import org.junit.jupiter.api.Test;

class ServerReasonTest {
    @Test
    void aSecretIsMaskedInAnyPercentEncoding() {
        for (String echo : List.of("s3/c+r t", "s3%2fc%2br%20t", "s3%2Fc%2Br+t", "%733/c+r%20t")) {
            assertEquals("bad ***", masked("bad " + echo));
        }
    }

    @Test
    void otherTextKeepsItsEncoding() {
        assertEquals("a%20b+c 100%", masked("a%20b+c 100%"));
    }

    private static String masked(String reason) {
        return ServerReason.masked(reason, Request.of("GET", "https://a.test/"), List.of("s3/c+r t"));
    }
}
