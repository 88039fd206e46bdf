package dev.kyjvm.internal.retry;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ServerWaitTest {
    private static final Instant NOW = Instant.ofEpochSecond(2_000_000_000);

    @ParameterizedTest
    @CsvSource({
        "Retry-After, 7, 7",
        "Retry-After, 'Wed, 18 May 2033 03:33:30 GMT', 10",
        "Retry-After, 'Wed, 18 May 2033 03:33:10 GMT', 0",
        "Retry-After, 2000000005, 2000000005",
        "X-RateLimit-Retry-After, 2000000005, 2000000005",
        "RateLimit-Reset, 999999999, 999999999",
        "RateLimit-Reset, 1000000000, 0",
        "X-RateLimit-Reset, 2000000005, 5",
        "X-Rate-Limit-Reset, 2000000005, 5",
    })
    void readsSecondsDatesAndEpochs(String name, String value, long seconds) {
        assertEquals(Duration.ofSeconds(seconds), waitFor(Map.of(name, value)));
    }

    @Test
    void prefersTheStandardHeaders() {
        Map<String, String> headers = new HashMap<>();
        assertNull(waitFor(headers));
        for (String name : List.of(
                "X-Rate-Limit-Reset",
                "X-RateLimit-Reset",
                "X-RateLimit-Retry-After",
                "RateLimit-Reset",
                "Retry-After")) {
            headers.put(name, Integer.toString(headers.size() + 1));
            assertEquals(Duration.ofSeconds(headers.size()), waitFor(headers));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "soon", "-1", "+1", "1.5"})
    void anUnreadableHeaderStillDecides(String value) {
        assertNull(waitFor(Map.of("Retry-After", value, "RateLimit-Reset", "1")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Retry-After", "RateLimit-Reset"})
    void aHugeNumberSaturates(String name) {
        assertEquals(ServerWait.LONGEST, waitFor(Map.of(name, "9".repeat(40))));
    }

    private static @Nullable Duration waitFor(Map<String, String> headers) {
        return ServerWait.of(name -> headers.get(name), NOW);
    }
}
