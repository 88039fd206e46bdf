package dev.kyjvm.contract;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kyjvm.internal.format.json.ArrayPath;
import dev.kyjvm.internal.format.json.ArraySplitter;
import dev.kyjvm.internal.format.json.JsonScanner;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the splitter of jsonArray against Jackson. {@code -Darray.rounds} sets how many documents are tried. */
class ArraySplittingTest {
    private static final int ROUNDS = Integer.getInteger("array.rounds", 10_000);
    private static final ObjectMapper JACKSON =
            new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private static final List<String> STEPS = List.of("a", "b", "0", "1", "", "a\"");
    private static final List<String> KEYS =
            List.of("a", "\\u0061", "b", "0", "1", "", "a\\\"", "ab", "\\u0061\\u0061", "aaaaaaaaaaaaaaaaaaaa");
    private static final List<String> SCALARS = List.of(
            "0",
            "-0",
            "12",
            "-3.25",
            "1e9",
            "0.5E-3",
            "2e+2",
            "true",
            "false",
            "null",
            "\"\"",
            "\"]},[\"",
            "\"\\\\\"",
            "\"\\\"\\n\\/\\u00e9\"",
            "\"é😀\"");
    private static final List<String> SPACES = List.of("", "", "", " ", "\n\t", "\r");
    private static final String DAMAGE = "[]{}\",:\\ \n\u0001\u00e9-+.eE019utnx";

    private final Random random = new Random(1);

    /** The items, and then the failure's message or null. */
    private record Split(List<String> items, String failure) {}

    @Test
    void anyDocumentInAnyChunksGivesWhatJacksonFinds() throws IOException {
        int readable = 0;
        for (int round = 0; round < ROUNDS; round++) {
            List<String> path = randomPath();
            byte[] document = documentWith(path).getBytes(UTF_8);
            String json = new String(random.nextBoolean() ? document : damaged(document), ISO_8859_1);
            Split split = split(json, path);
            JsonNode expected = arrayByJackson(json, path);
            assertEquals(expected == null, split.failure != null, () -> path + " in " + json + ": " + split);
            if (expected != null) {
                readable++;
                assertEquals(expected, JACKSON.readTree(split.items.toString()), json);
            }
        }
        assertTrue(readable > ROUNDS / 4 && readable < ROUNDS * 3 / 4, readable + " were readable");
    }

    @Test
    void aCutAnywhereFailsAndShortensNoItem() throws IOException {
        for (int round = 0; round < ROUNDS / 50; round++) {
            List<String> path = randomPath();
            String json = new String(documentWith(path).trim().getBytes(UTF_8), ISO_8859_1);
            List<String> all = split(json, path).items;
            for (int length = 0; length < json.length(); length++) {
                Split split = split(json.substring(0, length), path);
                assertNotNull(split.failure, json);
                assertEquals(all.subList(0, split.items.size()), split.items, json);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    ' '                       |     | 0 | the body is empty
                    <html>                    |     | 0 | the JSON is malformed at byte 0
                    [1, 23                    |     | 1 | the JSON is cut short after 6 bytes
                    [1, 2x3]                  |     | 1 | the JSON is malformed at byte 5
                    [1] [2]                   |     | 1 | the JSON is malformed at byte 4
                    {"a": null}               | a   | 0 | the JSON at $.a is not an array
                    {"a": 5}                  | a/b | 0 | the JSON has no $.a.b
                    {"b": {"a": []}}          | a   | 0 | the JSON has no $.a
                    [[1]]                     | 1   | 0 | the JSON has no $[1]
                    {"a": [1], "a": [2]}      | a   | 1 | the JSON has $.a twice
                    """)
    void aFaultIsNamed(String json, String path, int itemsBefore, String message) throws IOException {
        Split split = split(json, path == null ? List.of() : List.of(path.split("/")));
        assertEquals(message, split.failure);
        assertEquals(itemsBefore, split.items.size());
    }

    @Test
    void endlessNestingIsRefusedOutsideTheArrayToo() throws IOException {
        assertEquals("the JSON is nested more than 500 deep", split("{\"b\":" + "[".repeat(600), List.of("a")).failure);
    }

    /** The text has one char for each byte. Each chunk is overwritten once it is read, as an engine's buffer is. */
    private Split split(String json, List<String> path) throws IOException {
        ArraySplitter splitter = new ArraySplitter(new ArrayPath(path), null);
        byte[] bytes = json.getBytes(ISO_8859_1);
        int longestChunk = 1 << random.nextInt(9);
        List<String> items = new ArrayList<>();
        try {
            int start = 0;
            while (start < bytes.length) {
                int length = Math.min(random.nextInt(longestChunk + 1), bytes.length - start);
                splitter.feed(ByteBuffer.wrap(bytes, start, length));
                drain(splitter, items);
                Arrays.fill(bytes, start, start + length, (byte) 0);
                start += length;
            }
            splitter.end();
            drain(splitter, items);
            return new Split(items, null);
        } catch (JsonScanner.Malformed malformed) {
            return new Split(items, malformed.getMessage());
        }
    }

    private static void drain(ArraySplitter splitter, List<String> items) throws IOException {
        for (byte[] item = splitter.next(); item != null; item = splitter.next()) {
            items.add(new String(item, ISO_8859_1));
        }
    }

    /** Null where the document is malformed, has no array at the path, or repeats a key of the path. */
    private static JsonNode arrayByJackson(String json, List<String> path) {
        try {
            JsonNode node = JACKSON.readTree(json);
            String pointer = "";
            for (String step : path) {
                pointer += "/" + step;
                if (timesOfKey(json, pointer) > 1) {
                    return null;
                }
            }
            return node.at(pointer).isArray() ? node.at(pointer) : null;
        } catch (IOException malformed) {
            return null;
        }
    }

    private static int timesOfKey(String json, String pointer) throws IOException {
        int times = 0;
        try (JsonParser parser = JACKSON.createParser(json)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token == JsonToken.FIELD_NAME
                        && parser.getParsingContext().pathAsPointer().toString().equals(pointer)) {
                    times++;
                }
            }
        }
        return times;
    }

    private List<String> randomPath() {
        return random.ints(random.nextInt(4), 0, STEPS.size())
                .mapToObj(STEPS::get)
                .toList();
    }

    /** A well-formed document with an array at the path. Other members may happen to repeat the path's keys. */
    private String documentWith(List<String> path) {
        if (path.isEmpty()) {
            return spaced(container(false, 3));
        }
        String step = path.get(0);
        String inner = documentWith(path.subList(1, path.size()));
        if (step.matches("\\d") && random.nextBoolean()) {
            return "[" + (value(2) + ",").repeat(Integer.parseInt(step)) + inner + "," + value(2) + "]";
        }
        String key = step.replace("\"", "\\\"").replace("a", random.nextBoolean() ? "a" : "\\u0061");
        String before = random.nextBoolean() ? member(2) + "," : "";
        String after = random.nextBoolean() ? "," + member(2) : "";
        return "{" + before + spaced('"' + key + '"') + ":" + inner + after + "}";
    }

    private String value(int depth) {
        return spaced(depth == 0 || random.nextBoolean() ? oneOf(SCALARS) : container(random.nextBoolean(), depth));
    }

    private String container(boolean isObject, int depth) {
        StringJoiner parts = new StringJoiner(",");
        for (int left = random.nextInt(4); left > 0; left--) {
            parts.add(isObject ? member(depth - 1) : value(depth - 1));
        }
        return isObject ? "{" + spaced(parts.toString()) + "}" : "[" + spaced(parts.toString()) + "]";
    }

    private String member(int depth) {
        return spaced('"' + oneOf(KEYS) + '"') + ":" + value(depth);
    }

    private byte[] damaged(byte[] document) {
        StringBuilder text = new StringBuilder(new String(document, ISO_8859_1));
        int at = random.nextInt(text.length());
        char other = DAMAGE.charAt(random.nextInt(DAMAGE.length()));
        switch (random.nextInt(3)) {
            case 0 -> text.deleteCharAt(at);
            case 1 -> text.insert(at, other);
            default -> text.setCharAt(at, other);
        }
        return text.toString().getBytes(ISO_8859_1);
    }

    private String spaced(String text) {
        return oneOf(SPACES) + text + oneOf(SPACES);
    }

    private String oneOf(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
