package dev.kyjvm.http;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs the http and https cases of the web-platform-tests URL data, where that is at hand. */
class UrlConformanceTest {
    private static final Pattern HTTP = Pattern.compile("^https?:", Pattern.CASE_INSENSITIVE);

    @TestFactory
    List<DynamicTest> webPlatformTests() throws IOException {
        File data = new File(System.getProperty("cases.dir", "cases"), "urltestdata.json");
        if (!data.isFile()) {
            // Surefire reports an aborted test as skipped, but not an aborted factory.
            return List.of(dynamicTest("urltestdata.json", () -> abort("cases.dir has no urltestdata.json")));
        }
        List<DynamicTest> tests = new ArrayList<>();
        for (JsonNode entry : new ObjectMapper().readTree(data)) {
            if (applies(entry)) {
                String name = entry.path("input") + " against " + entry.path("base");
                tests.add(dynamicTest(name.replaceAll("[^ -~]", "?"), () -> check(entry)));
            }
        }
        assertFalse(tests.isEmpty());
        return tests;
    }

    private static boolean applies(JsonNode entry) {
        if (entry.hasNonNull("base") && !isHttp(entry, "base")) {
            return false;
        }
        return entry.has("failure") ? isHttp(entry, "input") || isHttp(entry, "base") : isHttp(entry, "href");
    }

    private static boolean isHttp(JsonNode entry, String field) {
        return HTTP.matcher(entry.path(field).asText().trim()).find();
    }

    private static void check(JsonNode entry) {
        if (entry.has("failure")) {
            assertThrows(IllegalArgumentException.class, () -> parse(entry));
            return;
        }
        Url url = parse(entry);
        assertEquals(entry.path("href").asText(), url.toString());
        assertEquals(entry.path("username").asText(), url.username());
        assertEquals(entry.path("password").asText(), url.password());
        assertEquals(entry.path("hostname").asText(), url.host());
        assertEquals(entry.path("pathname").asText(), url.path());
        assertEquals(entry.path("origin").asText(url.origin()), url.origin());
        assertEquals(url, Url.parse(url.toString()));
    }

    private static Url parse(JsonNode entry) {
        String input = entry.path("input").asText();
        return entry.hasNonNull("base") ? Url.parse(entry.path("base").asText()).resolve(input) : Url.parse(input);
    }
}
