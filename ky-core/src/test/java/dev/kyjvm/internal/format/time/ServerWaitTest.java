package dev.kyjvm.internal.format.time;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.kyjvm.http.Headers;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ServerWaitTest {
    private static final Instant NOW = Instant.parse("2033-05-18T03:33:20Z"); // 2,000,000,000

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        Retry-After: 7|7000
        Retry-After: 1.1|1100
        Retry-After: .25|250
        Retry-After: 2s|2000
        Retry-After: Wed, 18 May 2033 03:33:30 GMT|10000
        Retry-After: Wed, 18 May 2033 03:33:10 GMT|0
        Retry-After: 2000000005|5000
        Retry-After: 2000000005500|5500
        Retry-After: 1000000000|1000000000000
        retry-after-ms: 20.4|20
        x-ms-retry-after-ms: 30|30
        X-RateLimit-Retry-After: 2000000005|5000
        RateLimit-Reset: 999999999|999999999000
        RateLimit-Reset: 1000000000|0
        X-RateLimit-Reset: 2000000005|5000
        X-RateLimit-Reset: 2000000005.173|5173
        X-RateLimit-Reset: 2000000005173|5173
        X-RateLimit-Reset: 2000000005173000|5173
        X-RateLimit-Reset: 2000000005173000000|5173
        X-RateLimit-Reset: 1999999999000|0
        X-RateLimit-Reset: 0.5|500
        X-RateLimit-Reset: Wed, 18 May 2033 03:33:30 GMT|10000
        X-RateLimit-Reset: Wednesday, 18-May-33 03:33:30 GMT|10000
        X-RateLimit-Reset: 2033-05-18T03:33:21.500Z|1500
        X-RateLimit-Reset: 2033-05-18T03:34Z|40000
        X-RateLimit-Reset: 2033-05-18T05:33:22+0200|2000
        X-Rate-Limit-Reset: 2000000005|5000
        Rate-Limit-Reset: 2000000005|5000
        x-ratelimit-reset-requests: 1d2h3m4.5s|93784500
        x-ratelimit-reset-tokens: 20ms|20
        """)
    void readsEachNotation(String header, long millis) {
        assertEquals(Duration.ofMillis(millis), waitFor(header));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        X-RateLimit-Remaining: 1 & X-RateLimit-Reset: 9|
        X-RateLimit-Remaining: 598.0 & X-RateLimit-Reset: 9|
        X-RateLimit-Remaining: 5 & RateLimit-Reset: 9|
        RateLimit-Remaining: 76;w=21600 & RateLimit-Reset: 9|
        X-RateLimit-Remaining: 5 & X-RateLimit-Reset: 9 & Retry-After: 2|2
        X-RateLimit-Remaining: 0.0 & X-RateLimit-Reset: 9|9
        X-RateLimit-Remaining: -1 & X-RateLimit-Reset: 9|9
        X-RateLimit-Remaining: 0 & RateLimit-Reset: 9|9
        X-RateLimit-Remaining: 0 & RateLimit-Remaining: 5 & RateLimit-Reset: 9|
        X-RateLimit-Remaining: 0 & X-RateLimit-Reset: 2 & RateLimit-Remaining: 5 & RateLimit-Reset: 9|2
        X-RateLimit-Remaining: 0, 900 & X-RateLimit-Reset: 1, 3600|1
        X-RateLimit-Remaining: 1, 0 & X-RateLimit-Reset: 1, 3600|3600
        RateLimit: limit=10, remaining=0, reset=5|5
        RateLimit: limit=10,reset=5|5
        RateLimit: limit=10, remaining=1, reset=5|
        RateLimit: "default";r=0;t=5|5
        RateLimit: default; t=5; r=0; pk=:dHJpYWw=:|5
        RateLimit: "default";r=1;t=5|
        RateLimit: "a";r=0;t=5, "b";r=0;t=8, "c";r=3;t=99|8
        RateLimit: "a";r=3;t=99 & RateLimit: "b";r=0;t=8|8
        RateLimit: "a\\",b;r=0;t=99;";r=0;t=2|2
        RateLimit: "a";r=5;t=1;note="x;r=0;t=99"|
        RateLimit: "no count";t=5|
        RateLimit: "open;r=0;t=5 & X-RateLimit-Reset: 3|3
        RateLimit: "default";r=0;t=5 & Retry-After: 2|2
        retry-after-ms: soon & Retry-After: 2|2
        """)
    void waitsOnlyForQuotasThatAreUsedUp(String headers, @Nullable Long seconds) {
        assertEquals(seconds == null ? null : Duration.ofSeconds(seconds), waitFor(headers.split(" & ", -1)));
    }

    @Test
    void prefersTheStandardAndTheMoreExactHeaders() {
        assertNull(waitFor());
        List<String> lines = new ArrayList<>();
        for (String line : List.of(
                "X-Rate-Limit-Reset: 1",
                "X-RateLimit-Reset: 2",
                "X-RateLimit-Reset-After: 3",
                "X-RateLimit-Retry-After: 4",
                "RateLimit-Reset: 5",
                "RateLimit: reset=6",
                "Retry-After: 7",
                "Retry-After-Ms: 8000")) {
            lines.add(line);
            assertEquals(Duration.ofSeconds(lines.size()), waitFor(lines.toArray(String[]::new)));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "soon", "-1", "+1", "1.5.1", "1,5", "1e3", "NaN", "1f", "5 minutes", "1s2"})
    void anUnreadableRetryAfterStillDecides(String value) {
        assertNull(waitFor("Retry-After: " + value, "RateLimit-Reset: 1"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Retry-After: %s", "Retry-After: %sh", "Retry-After-Ms: %s", "RateLimit-Reset: %s"})
    void aHugeNumberSaturates(String header) {
        assertEquals(WaitText.LONGEST, waitFor(header.replace("%s", "9".repeat(400))));
    }

    private static @Nullable Duration waitFor(String... lines) {
        Headers headers = Headers.empty();
        for (String line : lines) {
            String[] parts = line.split(": ", 2);
            headers = headers.withAdded(parts[0], parts[1]);
        }
        return ServerWait.of(headers, NOW);
    }
}
