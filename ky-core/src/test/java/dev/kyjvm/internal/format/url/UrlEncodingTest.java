package dev.kyjvm.internal.format.url;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class UrlEncodingTest {
    @Test
    void componentKeepsOnlyUnreservedCharacters() {
        assertEquals("aZ9-._~%2A%2F%25%20%EF%BF%BD", PercentEncoding.component("aZ9-._~*/% " + (char) 0xD800));
    }

    @Test
    void decodeLeavesAStrayPercentSign() {
        assertArrayEquals(new byte[] {'%', -1, '+', '%', '4'}, PercentEncoding.decode("%%fF+%4"));
    }

    @Test
    void formSurvivesARoundTrip() {
        List<Map.Entry<String, String>> pairs = List.of(Map.entry("a b", "*~+=&"), Map.entry("é", ""));
        assertEquals("a+b=*%7E%2B%3D%26&%C3%A9=", FormEncoding.serialize(pairs));
        assertEquals(pairs, FormEncoding.parse(FormEncoding.serialize(pairs)));
    }

    @Test
    void schemeIsFoundThroughWhitespace() {
        assertTrue(UrlParser.hasScheme(" ht\ttp://a"));
        assertFalse(UrlParser.hasScheme("users/:id"));
        assertFalse(UrlParser.hasScheme(":id"));
    }
}
