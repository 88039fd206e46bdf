package consumer;

import com.sun.net.httpserver.HttpServer;
import dev.kyjvm.CookieJar;
import dev.kyjvm.ValidationException;
import dev.kyjvm.api.JsonBody;
import dev.kyjvm.api.Post;
import dev.kyjvm.engine.CioEngine;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.JdkEngine;
import dev.kyjvm.engine.OkHttpEngine;
import dev.kyjvm.http.Url;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.plugin.Presets;
import dev.kyjvm.plugin.cache.Cache;
import dev.kyjvm.plugin.redis.RedisStore;
import dev.kyjvm.plugin.validation.BeanValidation;
import dev.kyjvm.plugin.validation.JsonSchema;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** A Java program whose one dependency is the installed library. */
public final class Main {
    record User(int id, String name, LocalDate born) {}

    interface Echo {
        @Post("echo")
        User of(@JsonBody User user);

        default User twice(User user) {
            return of(of(user));
        }
    }

    private static final User ADA = new User(7, "Ada", LocalDate.of(1815, 12, 10));

    private Main() {}

    public static void main(String[] args) throws Exception {
        HttpServer echo = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 256);
        echo.createContext("/", exchange -> {
            byte[] body = exchange.getRequestBody().readAllBytes();
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        echo.start();
        try {
            for (Engine engine : List.of(CioEngine.create(), JdkEngine.create())) {
                callThrough(Ky.create(
                        o -> o.baseUrl("http://127.0.0.1:" + echo.getAddress().getPort())
                                .engine(engine)
                                .use(Presets.retry())
                                .use(Cache.create())));
            }
        } finally {
            echo.stop(0);
        }
        // This reads the Public Suffix List, a resource of the jar.
        expect(false, CookieJar.create().add(Url.parse("https://a.co.uk/"), "a=b; Domain=co.uk"));
        refuses("okhttp-jvm", IllegalStateException.class, () -> OkHttpEngine.create());
        refuses("lettuce-core", IllegalStateException.class, () -> RedisStore.connect("redis://127.0.0.1"));
        refuses("json-schema-validator", IllegalStateException.class, () -> JsonSchema.of("{}"));
        refuses("hibernate-validator", IllegalStateException.class, () -> BeanValidation.of(User.class));
    }

    private static void callThrough(Ky api) throws Exception {
        expect(ADA, api.post("echo", o -> o.json(ADA)).json(User.class).join());
        expect(ADA, api.api(Echo.class).twice(ADA));
        refuses(
                "$.id",
                ValidationException.class,
                () -> api.post("echo", o -> o.json(Collections.singletonMap("id", "7")))
                        .blocking()
                        .json(User.class));
        Callable<User> blocking =
                () -> api.post("echo", o -> o.json(ADA)).blocking().json(User.class);
        ExecutorService threads = Runtime.version().feature() < 21
                ? Executors.newCachedThreadPool()
                : (ExecutorService) Executors.class
                        .getMethod("newVirtualThreadPerTaskExecutor")
                        .invoke(null);
        try {
            for (Future<User> reply : threads.invokeAll(Collections.nCopies(100, blocking))) {
                expect(ADA, reply.get());
            }
        } finally {
            threads.shutdown();
        }
    }

    private static void refuses(String advice, Class<? extends RuntimeException> type, Runnable mistake) {
        try {
            mistake.run();
        } catch (RuntimeException refusal) {
            if (type.isInstance(refusal) && refusal.getMessage().contains(advice)) {
                return;
            }
            throw refusal;
        }
        throw new AssertionError("Expected a refusal that names " + advice);
    }

    private static void expect(Object expected, Object actual) {
        if (!expected.equals(actual)) {
            throw new AssertionError("Expected " + expected + ", not " + actual);
        }
    }
}
