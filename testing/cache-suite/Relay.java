import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kyjvm.CacheMode;
import dev.kyjvm.Options;
import dev.kyjvm.Redirect;
import dev.kyjvm.http.Body;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.plugin.cache.Cache;
import dev.kyjvm.plugin.cache.CacheStore;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.time.Duration;

/** Makes the calls that arrive as JSON lines, and prints their replies likewise. */
final class Relay {
    private Relay() {}

    public static void main(String[] args) throws IOException {
        ObjectMapper json = new ObjectMapper();
        // The suite takes a reply that says nothing on freshness for one that is not reused.
        Cache cache = Cache.create(c -> c.ttl(Duration.ZERO).store(CacheStore.inMemory(10_000, 1 << 26)));
        Ky api = Ky.create(o -> o.use(cache).retry(0).throwHttpErrors(false));
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            JsonNode call = json.readTree(line);
            ObjectNode reply = json.createObjectNode().set("id", call.get("id"));
            try {
                var unused = api.request(
                                call.get("method").asText(), call.get("url").asText(), o -> set(call, o))
                        .send()
                        .thenAccept(response -> {
                            ArrayNode lines = reply.put("status", response.status())
                                    .put("body", response.text())
                                    .putArray("headers");
                            response.headers()
                                    .forEach(h ->
                                            lines.addArray().add(h.getKey()).add(h.getValue()));
                        })
                        .whenComplete((done, failure) -> print(reply, failure));
            } catch (IllegalArgumentException refused) {
                print(reply, refused);
            }
        }
    }

    private static void set(JsonNode call, Options.Builder options) {
        call.get("headers")
                .forEach(h -> options.addHeader(h.get(0).asText(), h.get(1).asText()));
        options.body(call.has("body") ? Body.of(call.get("body").asText()) : null);
        options.redirect(call.path("redirect").asText().equals("manual") ? Redirect.MANUAL : Redirect.FOLLOW);
        switch (call.path("cache").asText()) {
            case "no-store" -> options.cacheMode(CacheMode.BYPASS);
            case "no-cache" -> options.header("Cache-Control", "max-age=0");
            default -> {}
        }
    }

    private static void print(ObjectNode reply, Throwable failure) {
        System.out.println(failure == null ? reply : reply.put("error", failure.toString()));
    }
}
