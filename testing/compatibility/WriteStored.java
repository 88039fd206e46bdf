import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.NetworkException;
import dev.kyjvm.engine.MockEngine;
import dev.kyjvm.engine.MockReply;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.plugin.cache.Cache;
import dev.kyjvm.plugin.redis.RedisStore;
import dev.kyjvm.plugin.resilience.RateLimiter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes what StoredByReleasesTest opens. Run it once for each release, on that release's jars and Lettuce, with the
 * folder to fill and the port of an empty Redis on loopback as its arguments.
 */
public final class WriteStored {
    private WriteStored() {}

    public static void main(String[] args) throws Exception {
        Path folder = Path.of(args[0]);
        breakDownload(Files.createDirectories(folder.resolve("download")));
        try (RedisStore store = RedisStore.connect("redis://127.0.0.1:" + args[1])) {
            store.get("connects", "first").toCompletableFuture().join();
            fill(store);
        }
        Files.write(folder.resolve("redis.txt"), commandsThatRestore(args[1]));
    }

    private static void breakDownload(Path folder) {
        MockReply half = MockReply.text("first half, ")
                .withHeader("ETag", "\"v1\"")
                .withHeader("Content-Length", "23")
                .thenFail(new IOException("cut"));
        Ky api = Ky.create(o -> o.engine(MockEngine.of(half)).retry(0).resumeDownloads(true));
        try {
            api.get("http://files.invalid/report.txt").blocking().download(folder.resolve("report.txt"));
        } catch (NetworkException cut) {
            System.out.println(cut.getMessage());
        }
    }

    private static void fill(RedisStore store) {
        MockEngine server = MockEngine.create(request -> request.url().host().equals("busy.invalid")
                ? MockReply.status(429).withHeader("Retry-After", "3000")
                : MockReply.json("{\"name\":\"Zoë\"}")
                        .withHeader("Cache-Control", "max-age=600")
                        .withHeader("ETag", "\"v1\"")
                        .withHeader("Vary", "Accept-Language")
                        .withAddedHeader("Link", "<a>")
                        .withAddedHeader("Link", "<b>"));
        Clock noon = Clock.fixed(Instant.parse("2026-12-19T12:00:00Z"), ZoneOffset.UTC);
        Ky api = Ky.create(o -> o.engine(server).retry(0).throwHttpErrors(false).clock(noon));
        api.get(
                        "http://api.invalid/me",
                        o -> o.use(Cache.create(c -> c.store(store)))
                                .header("Authorization", "Bearer ada")
                                .header("Accept-Language", "de"))
                .blocking()
                .send();
        Ky limited = api.extend(o -> o.use(RateLimiter.create(
                r -> r.store(store).capacity(2).perSecond(1e-12).maxQueue(0))));
        limited.post("http://api.invalid/").blocking().send();
        limited.post("http://busy.invalid/").blocking().send();
    }

    private static List<String> commandsThatRestore(String port) throws IOException {
        List<String> commands = new ArrayList<>();
        for (String key : redis(port, "--raw", "KEYS", "*").stream().sorted().toList()) {
            String type = redis(port, "--raw", "TYPE", key).get(0);
            if (type.equals("string")) {
                commands.add(
                        "SET " + key + " " + redis(port, "--no-raw", "GET", key).get(0));
            } else if (type.equals("hash")) {
                commands.add("HSET " + key + " " + String.join(" ", redis(port, "--raw", "HGETALL", key)));
            } else {
                List<String> member = redis(port, "--raw", "ZRANGE", key, "0", "0", "WITHSCORES");
                commands.add("ZADD " + key + " " + member.get(1) + " " + member.get(0));
            }
            commands.add(
                    "PEXPIRE " + key + " " + redis(port, "--raw", "PTTL", key).get(0));
        }
        return commands;
    }

    private static List<String> redis(String port, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of("redis-cli", "-p", port));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command).start().inputReader(UTF_8).lines().toList();
    }
}
