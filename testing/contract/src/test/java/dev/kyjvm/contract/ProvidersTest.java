package dev.kyjvm.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.testing.Received;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Codings and default engines that come from outside the library. */
class ProvidersTest {
    private static final byte[] HELLO = "hello".getBytes(UTF_8);
    private static OutsideProgram program;

    @TempDir
    Path folder;

    private TestServer server;

    @BeforeAll
    static void compile(@TempDir Path classes) throws Exception {
        program = new OutsideProgram(classes);
    }

    @BeforeEach
    void serve() throws IOException {
        byte[] zlib = zlib(HELLO);
        Map<String, Reply> replies = new HashMap<>();
        replies.put("/plain", Reply.ok("hello"));
        replies.put("/gzip", coded("gzip", gzip(HELLO)));
        replies.put("/zlib", coded("zlib", zlib));
        replies.put("/zlib-cut", coded("zlib", Arrays.copyOf(zlib, zlib.length - 2)));
        replies.put("/zlib-corrupt", coded("zlib", HELLO));
        replies.put("/zlib-empty", coded("zlib", new byte[0]));
        replies.put("/zlib-bomb", coded("zlib", zlib(new byte[20 << 20])));
        replies.put("/rle", coded("RLE", new byte[] {3, 'a', 1, 'b', 0, 0}));
        replies.put("/rle-cut", coded("rle", new byte[] {3, 'a'}));
        replies.put("/late", coded("late", "one\ntwo".getBytes(UTF_8)));
        replies.put("/nested", coded("zlib, late, gzip", gzip(zlib)));
        replies.put("/six", coded("late,".repeat(6), HELLO));
        replies.put("/br", coded("br", HELLO));
        replies.put("/cacheable", coded("rle", new byte[] {40, 'a', 0, 0}).header("Cache-Control", "max-age=3600"));
        server = TestServer.start(request -> replies.get(request.target()));
    }

    @AfterEach
    void stop() throws IOException {
        server.close();
    }

    @Test
    void providedCodingsAreOfferedAndDecodedUnderTheLimits() throws Exception {
        String output = withCodings(
                List.of("Zlib", "RunLength", "Late"),
                "text:gzip text:zlib future:zlib text:rle lines:late text:nested text:zlib-empty text:zlib-cut"
                        + " text:rle-cut text:zlib-corrupt text:zlib-bomb text:six text:br");
        assertEquals(List.of("gzip, deflate, late, rle, zlib"), offers());
        for (String step : List.of("text:gzip", "text:zlib", "future:zlib", "text:nested")) {
            assertEquals("hello", outcome(output, step));
        }
        assertEquals("aaab", outcome(output, "text:rle"));
        assertEquals("[one][two]", outcome(output, "lines:late"));
        assertEquals("", outcome(output, "text:zlib-empty"));
        assertHas(outcome(output, "text:zlib-cut"), "NetworkException", "the zlib body is cut short");
        assertHas(outcome(output, "text:rle-cut"), "NetworkException", "the rle body is cut short");
        assertHas(outcome(output, "text:zlib-corrupt"), "NetworkException", "the zlib body is corrupt");
        assertHas(outcome(output, "text:zlib-bomb"), "ResponseSizeException", "maxResponseSize");
        assertHas(outcome(output, "text:six"), "NetworkException", "6 content codings");
        assertHas(outcome(output, "text:br"), "DecodeException", "content coding br", "ContentCoding");
        assertFalse(output.contains("WARNING"), output);
    }

    @Test
    void anUnusableCodingIsLoggedAndTheOthersWork() throws Exception {
        String output = withCodings(
                List.of("Absent", "WithoutNativeLibrary", "BadlyNamed", "OwnGzip", "ZlibAgain", "Zlib"),
                "text:zlib text:gzip");
        assertEquals(List.of("gzip, deflate, zlib"), offers());
        assertEquals("hello", outcome(output, "text:zlib"));
        assertEquals("hello", outcome(output, "text:gzip"));
        assertHas(
                output,
                "Extensions$Absent not found",
                "no acme in java.library.path",
                "BadlyNamed is not used, since \"a, b\" is not the name of a coding",
                "OwnGzip is not used",
                "ZlibAgain is not used, since acme.providers.Extensions$Zlib already decodes zlib");
    }

    @Test
    void processesWithAndWithoutACodingShareACache() throws Exception {
        String step = "cached:cacheable";
        String decoded = "a".repeat(40);
        assertEquals("MISS (a\0\0", outcome(withCodings(List.of(), step), step));
        assertEquals("MISS " + decoded, outcome(withCodings(List.of("RunLength"), step), step));
        assertEquals("HIT " + decoded, outcome(withCodings(List.of("RunLength"), step), step));
        assertEquals("HIT " + decoded, outcome(withCodings(List.of(), step), step));
        assertEquals(List.of("gzip, deflate", "gzip, deflate, rle"), offers());
    }

    @Test
    void theHighestProviderSuppliesOneEngineForAFamilyOfClients() throws Exception {
        String output = withEngines(List.of("Plain", "Preferred", "Rival"), "text:plain future:plain own-engine:plain");
        assertEquals(
                List.of("created Preferred", "sent by Preferred", "sent by Preferred", "closed Preferred"),
                linesAfter(output, "engine: "));
        assertEquals("hello", outcome(output, "future:plain"));
        assertHas(output, "The default engine comes from acme.providers.Extensions$Preferred");
    }

    @Test
    void twoProvidersOfOnePriorityAreAnError() throws Exception {
        assertOnlyTheDefaultEngineFails(
                List.of("Rival", "Plain"),
                "Extensions$Plain and acme.providers.Extensions$Rival have the same priority");
    }

    @Test
    void aProviderThatCannotLoadIsAnError() throws Exception {
        assertOnlyTheDefaultEngineFails(List.of("Plain", "Absent"), "Extensions$Absent not found");
    }

    @Test
    void aProviderThatFailsIsAnError() throws Exception {
        assertOnlyTheDefaultEngineFails(
                List.of("Failing"), "Extensions$Failing failed: java.lang.NoClassDefFoundError: acme/Transport");
    }

    @Test
    void bothAreFoundOnTheModulePath() throws Exception {
        String output = program.onModulePath(arguments("text:zlib"));
        assertEquals("hello", outcome(output, "text:zlib"));
        assertEquals(List.of("gzip, deflate, zlib"), offers());
        assertHas(output, "engine: sent by Plain");
    }

    private void assertOnlyTheDefaultEngineFails(List<String> providers, String reason) throws Exception {
        String output = withEngines(providers, "text:plain future:plain own-engine:plain");
        assertHas(outcome(output, "text:plain"), "IllegalStateException", reason, "set the engine option");
        assertHas(outcome(output, "future:plain"), "IllegalStateException", reason);
        assertEquals("hello", outcome(output, "own-engine:plain"));
        assertEquals(1, server.received().size());
    }

    private String withCodings(List<String> providers, String steps) throws Exception {
        return program.onClassPath("ContentCoding", providers, arguments(steps));
    }

    private String withEngines(List<String> providers, String steps) throws Exception {
        return program.onClassPath("EngineProvider", providers, arguments(steps));
    }

    private List<String> arguments(String steps) {
        List<String> arguments =
                new ArrayList<>(List.of(server.url("/"), folder.resolve("cache").toString()));
        arguments.addAll(List.of(steps.split(" ")));
        return arguments;
    }

    private List<String> offers() {
        return server.received().stream().map(ProvidersTest::offer).distinct().toList();
    }

    private static String offer(Received request) {
        return request.header("Accept-Encoding");
    }

    private static String outcome(String output, String step) {
        List<String> outcomes = linesAfter(output, step + " -> ");
        assertEquals(1, outcomes.size(), output);
        return outcomes.get(0);
    }

    private static List<String> linesAfter(String output, String prefix) {
        return output.lines()
                .filter(line -> line.startsWith(prefix))
                .map(line -> line.substring(prefix.length()))
                .toList();
    }

    private static void assertHas(String text, String... parts) {
        for (String part : parts) {
            assertTrue(text.contains(part), "no \"" + part + "\" in " + text);
        }
    }

    private static Reply coded(String codings, byte[] body) {
        return Reply.status(200).header("Content-Encoding", codings).body(body);
    }

    private static byte[] zlib(byte[] plain) throws IOException {
        ByteArrayOutputStream coded = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(coded)) {
            out.write(plain);
        }
        return coded.toByteArray();
    }

    private static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream coded = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(coded)) {
            out.write(plain);
        }
        return coded.toByteArray();
    }
}
