package host;

import dev.kyjvm.HttpStatusException;
import dev.kyjvm.RequestTimeoutException;
import dev.kyjvm.ValidationException;
import dev.kyjvm.engine.CioEngine;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.interop.Call;
import dev.kyjvm.interop.Ky;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** What every program does with an HTTP client, from Java, on each engine that the host has. */
public final class MainJob {
    public record User(int id, String name) {}

    public record Birth(User user, LocalDate day, Optional<String> place) {}

    /** What a host checks beside the main job. */
    public interface Extra {
        void run(Ky api) throws Exception;
    }

    private static final User ADA = new User(1, "Ada");

    private MainJob() {}

    public static void main(String[] args) throws Exception {
        run(api -> {});
    }

    public static void run(Extra extra) throws Exception {
        try (Server server = new Server()) {
            for (Map.Entry<String, Engine> engine : Engines.all().entrySet()) {
                for (String origin : server.origins()) {
                    try (Ky api = Ky.create(o -> o.baseUrl(origin)
                            .engine(engine.getValue())
                            .tls(Engines.trustingTheServer())
                            .retry(r -> r.delay(retry -> Duration.ofMillis(1))))) {
                        typedCall(api);
                        errors(api);
                        cancellation(api, server);
                        stream(api);
                        extra.run(api);
                    }
                }
                System.out.println("The main job ran on the engine " + engine.getKey());
                if (engine.getValue() != null) {
                    engine.getValue().close();
                }
            }
            choiceOfEngine(server.origins().get(0));
        }
    }

    static void typedCall(Ky api) throws Exception {
        Birth birth = new Birth(ADA, LocalDate.of(1815, 12, 10), Optional.of("London"));
        Call echo = api.post("echo", o -> o.json(birth));
        Expect.equal(birth, echo.json(Birth.class).get());
        Expect.equal(birth, echo.blocking().json(Birth.class));
    }

    private static void errors(Ky api) throws Exception {
        Call wrongId = api.post("echo", o -> o.json(Map.of("id", "one")));
        Expect.failure(ValidationException.class, () -> wrongId.blocking().json(User.class));

        Call missing = api.get("missing");
        Expect.equal(
                404,
                Expect.failure(HttpStatusException.class, missing.text()::get).status());
        Expect.equal(
                404,
                Expect.failure(HttpStatusException.class, missing.blocking()::text)
                        .status());

        Expect.equal("second time", api.get("flaky").text().get());
        Expect.equal("second time", api.get("flaky").blocking().text());

        Call silent = api.get("silent", o -> o.timeout(Duration.ofMillis(100)));
        Expect.failure(RequestTimeoutException.class, silent.text()::get);
        Expect.failure(RequestTimeoutException.class, silent.blocking()::text);
    }

    private static void cancellation(Ky api, Server server) throws Exception {
        CompletableFuture<Throwable> ending = new CompletableFuture<>();
        CompletableFuture<String> future = api.get(
                        "stall", o -> o.noTimeout().onFinally((failure, call) -> ending.complete(failure)))
                .text();
        server.awaitStalledRequest();
        Expect.equal(true, future.cancel(true));
        Expect.equal(true, ending.get(1, TimeUnit.MINUTES) instanceof CancellationException);

        FutureTask<String> blocking =
                new FutureTask<>(api.get("stall", o -> o.noTimeout()).blocking()::text);
        Thread caller = new Thread(blocking);
        caller.start();
        server.awaitStalledRequest();
        caller.interrupt();
        Expect.failure(CancellationException.class, () -> blocking.get(1, TimeUnit.MINUTES));
    }

    private static void stream(Ky api) throws Exception {
        Expect.equal(
                List.of(ADA, new User(2, "Bo")),
                api.get("users").jsonLines(User.class).toList().get());
        try (Stream<User> users = api.get("users").jsonLines(User.class).stream()) {
            Expect.equal(Optional.of(ADA), users.findFirst());
        }
    }

    private static void choiceOfEngine(String origin) {
        try (Ky api = Ky.create(o -> o.baseUrl(origin));
                Engine cio = CioEngine.withoutFallback()) {
            // Only CIO asks the server to close each connection.
            Expect.equal(
                    Engines.CIO_RUNS,
                    api.get("header?Connection").blocking().text().equals("close"));
            Expect.equal(
                    Engines.HAS_NETTY,
                    Thread.getAllStackTraces().keySet().stream()
                            .anyMatch(thread -> thread.getName().equals("ky-netty")));
            if (!Engines.CIO_RUNS && !Engines.HAS_NETTY) {
                Call onCio = api.get("echo", o -> o.engine(cio));
                Expect.equal(
                        true,
                        Expect.failure(IllegalStateException.class, onCio.blocking()::text)
                                .getMessage()
                                .contains("too old"));
            }
        }
    }
}
