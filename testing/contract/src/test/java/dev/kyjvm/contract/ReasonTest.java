package dev.kyjvm.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.CookieJar;
import dev.kyjvm.HttpStatusException;
import dev.kyjvm.Options;
import dev.kyjvm.engine.Proxies;
import dev.kyjvm.http.Body;
import dev.kyjvm.plugin.auth.Auth;
import dev.kyjvm.plugin.cache.Dedupe;
import dev.kyjvm.testing.Reply;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReasonTest extends OnEachEngine {
    @Test
    void everyKindOfReadEndsWithTheReason(@TempDir Path folder) {
        serve(saying(422, "bad email"));
        List<CompletableFuture<?>> reads = List.of(
                api.get("x").text(),
                api.get("x").download(folder.resolve("file")),
                api.get("x").lines().forEach(line -> {}),
                api.get("x").events().forEach(event -> {}));
        for (CompletableFuture<?> read : reads) {
            assertEnd(": bad email", failureOf(read));
        }
    }

    @Test
    void theReasonCanBeSwitchedOff() {
        serve(saying(422, "bad email"));
        HttpStatusException error = post(o -> o.showServerReason(false));
        assertTrue(error.getMessage().matches(".*answered 422( Scripted)?"), error.getMessage());
        assertEquals(Map.of("message", "bad email"), error.body(Map.class).orElseThrow());
    }

    @Test
    void aCompressedReasonIsReadOnlyWhereItIsDecompressed() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write("{\"message\":\"bad email\"}".getBytes(StandardCharsets.UTF_8));
        }
        serve(Reply.status(422).header("Content-Encoding", "gzip").body(packed.toByteArray()));
        assertEnd(": bad email", post(o -> {}));
        assertTrue(post(o -> o.decompress(false)).getMessage().matches(".*answered 422( Scripted)?"));
    }

    @Test
    void aBodyThatBreaksGivesWhatWasWhole() {
        serve(Reply.raw("HTTP/1.1 400 Bad Request\r\nContent-Length: 99\r\n\r\n{\"title\":\"No\",\"detail\":\"hunt"));
        assertEnd("with a truncated body: No", post(o -> {}));
    }

    @Test
    void remarksAndAttemptsComeBeforeTheReason() {
        serve(saying(503, "busy"));
        String message = failureOf(api.get("x").send()).getMessage();
        String attempt = "#\\d status 503 in \\d+ ms";
        String list = "\\[(" + attempt + ", waited 1 ms; ){2}" + attempt + "]";
        assertTrue(message.matches(".*503( Scripted)? \\(after 3 attempts\\) " + list + ": busy"), message);

        Body oneShot = Body.ofStream(new ByteArrayInputStream(new byte[3]));
        assertEnd(
                "Body.ofStreams; the server said: busy",
                failureOf(api.put("x", o -> o.body(oneShot)).send()));
    }

    @Test
    void whatAuthCookiesAndInterceptorsAddIsMasked() {
        serve(
                Reply.status(303).header("Location", "/next?code=c0de").header("Set-Cookie", "sid=c00kie"),
                saying(400, "t0ken k3y-1 c00kie c0de s1gned pa55word Ada"));
        HttpStatusException error = post(o -> o.use(Auth.bearer(() -> "t0ken"))
                .use(Auth.apiKeyInQuery("k", "k3y-1"))
                .cookies(CookieJar.create())
                .compressRequest("gzip")
                .json(Map.of("user", Map.of("name", "Ada", "password", "pa55word")))
                .interceptHop((request, chain) -> chain.proceed(
                        request.withHeaders(request.headers().withSecret("X-S").with("X-S", "s1gned")))));
        assertEnd(": *** *** *** *** *** *** Ada", error);
    }

    @Test
    void theTokenBeforeARefreshIsMasked() {
        serve(saying(401, "neither old-t0ken nor new-t0ken"));
        assertEnd(
                ": neither *** nor ***",
                post(o -> o.use(Auth.bearer(() -> "old-t0ken").refreshWith(() -> "new-t0ken"))));
    }

    @Test
    void aProxysCredentialsAreMasked() {
        serve(saying(403, "no access for pr0xy-user with p@55"));
        Proxies proxies = Proxies.of(server.origin().replace("//", "//pr0xy-user:p%4055@"));
        assertEnd(": no access for *** with ***", post(o -> o.proxies(proxies.withExceptions("other.test"))));
    }

    @Test
    void aSharedReplyIsMaskedForEachCall() {
        serve(saying(400, "s1gned is wrong"));
        CompletableFuture<Void> joined = new CompletableFuture<>();
        var shared = api.extend(o -> o.use(Dedupe.create())
                .interceptHopAsync((request, chain) ->
                        joined.thenCompose(go -> chain.proceedAsync(request.withHeader("Authorization", "s1gned")))));
        List<CompletableFuture<?>> calls =
                List.of(shared.get("x").send(), shared.get("x").send());
        joined.complete(null);
        calls.forEach(call -> assertEnd(": *** is wrong", failureOf(call)));
    }

    @Test
    void aSecretInTheStatusLineIsMasked() {
        serve(Reply.raw("HTTP/1.1 401 No t0ken\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"));
        String message = post(o -> o.header("Authorization", "Bearer t0ken")).getMessage();
        assertTrue(message.matches(".*answered 401( No \\*\\*\\*)?"), message);
    }

    private HttpStatusException post(Consumer<Options.Builder> options) {
        return failureOf(api.post("x", options).send());
    }

    private static Reply saying(int status, String reason) {
        return Reply.status(status).body("{\"message\":\"" + reason + "\"}");
    }

    private static HttpStatusException failureOf(CompletableFuture<?> call) {
        return assertInstanceOf(
                HttpStatusException.class,
                assertThrows(CompletionException.class, call::join).getCause());
    }

    private static void assertEnd(String end, Exception error) {
        assertTrue(error.getMessage().endsWith(end), error.getMessage());
    }
}
