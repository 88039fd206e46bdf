package dev.kyjvm.internal.format.text;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullAndEmptySource;
import org.junit.jupiter.params.provider.ValueSource;

class MediaTypeTest {
    @Test
    void readsQuotedRepeatedAndBrokenParameters() {
        MediaType type = requireNonNull(MediaType.parse(" Text/HTML ;bare; A=\"x;\\\"y\" ;b=One ;b=two;c=;d=\"open"));
        assertEquals("text/html", type.essence());
        assertEquals("x;\"y", type.parameter("a"));
        assertEquals("One", type.parameter("B"));
        assertEquals("open", type.parameter("d"));
        assertNull(type.parameter("bare"));
        assertNull(type.parameter("c"));
    }

    @ParameterizedTest
    @NullAndEmptySource
    @ValueSource(strings = {"text", "text/", "a b/c", "a/b/c", ";a=b/c"})
    void needsATypeAndASubtype(String value) {
        assertNull(MediaType.parse(value));
    }
}
