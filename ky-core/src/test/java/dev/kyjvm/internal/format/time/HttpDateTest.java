package dev.kyjvm.internal.format.time;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HttpDateTest {
    private static final Instant NOW = Instant.parse("2030-06-01T00:00:00Z");

    @ParameterizedTest
    @CsvSource({
        "'Tue, 04 Jun 2030 01:02:03 GMT', 2030-06-04T01:02:03Z",
        "'Tuesday, 04-Jun-30 01:02:03 GMT', 2030-06-04T01:02:03Z",
        "'Tue Jun  4 01:02:03 2030', 2030-06-04T01:02:03Z",
        "'Friday, 31-May-80 00:00:00 GMT', 2080-05-31T00:00:00Z",
        "'Monday, 02-Jun-80 00:00:00 GMT', 1980-06-02T00:00:00Z",
        "'Sat, 31 Dec 2016 23:59:60 GMT', 2017-01-01T00:00:00Z",
    })
    void readsAllThreeFormats(String text, Instant expected) {
        assertEquals(expected, HttpDate.parse(text, NOW));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "2030-06-04", "Sat, 30 Feb 2030 00:00:00 GMT", "Tue, 04 Jun 2030 24:00:00 GMT"})
    void readsNothingElse(String text) {
        assertNull(HttpDate.parse(text, NOW));
    }
}
