package acme.program;

import dev.kyjvm.engine.JdkEngine;
import dev.kyjvm.http.Response;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.plugin.cache.Cache;
import dev.kyjvm.plugin.cache.CacheStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;

/** Takes a base URL, a file for the cache, and steps such as {@code text:/path}. Prints a line for each step. */
public final class Main {
    public static void main(String[] args) {
        // As on a pool's thread in a Spring Boot jar, the context class loader sees nothing of the application.
        Thread.currentThread().setContextClassLoader(ClassLoader.getPlatformClassLoader());
        try (Ky api = Ky.create(o -> o.baseUrl(args[0]).retry(0).maxResponseSize(1 << 20))) {
            for (int i = 2; i < args.length; i++) {
                String[] step = args[i].split(":");
                String outcome;
                try {
                    outcome = run(api, step[0], step[1], Path.of(args[1]));
                } catch (RuntimeException failure) {
                    outcome = String.valueOf(failure instanceof CompletionException ? failure.getCause() : failure);
                }
                System.out.println(args[i] + " -> " + outcome);
            }
        }
    }

    private static String run(Ky api, String how, String path, Path cacheFile) {
        switch (how) {
            case "text":
                return api.get(path).blocking().text();
            case "future":
                return api.extend(o -> o.header("X-Extended", "1"))
                        .get(path)
                        .text()
                        .join();
            case "lines":
                StringBuilder lines = new StringBuilder();
                api.get(path)
                        .lines()
                        .forEach(line -> lines.append('[').append(line).append(']'))
                        .join();
                return lines.toString();
            case "own-engine":
                try (JdkEngine engine = JdkEngine.create()) {
                    return api.extend(o -> o.engine(engine))
                            .get(path)
                            .blocking()
                            .text();
                }
            case "cached":
                Cache cache = Cache.create(c -> c.store(new OneFile(cacheFile)));
                Response response =
                        api.extend(o -> o.use(cache)).get(path).blocking().send();
                return response.cacheStatus() + " " + new String(response.bytes());
            default:
                throw new AssertionError(how);
        }
    }

    private record OneFile(Path file) implements CacheStore {
        @Override
        public CompletionStage<Optional<byte[]>> get(String resource, String variant) {
            try {
                return CompletableFuture.completedFuture(
                        Files.exists(file) ? Optional.of(Files.readAllBytes(file)) : Optional.empty());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public CompletionStage<?> put(String resource, String variant, byte[] entry, Duration retention) {
            try {
                return CompletableFuture.completedFuture(Files.write(file, entry));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public CompletionStage<?> invalidate(String resource) {
            return CompletableFuture.completedFuture(file.toFile().delete());
        }
    }
}
