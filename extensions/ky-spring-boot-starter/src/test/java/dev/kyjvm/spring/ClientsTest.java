package dev.kyjvm.spring;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.CircuitOpenException;
import dev.kyjvm.HttpStatusException;
import dev.kyjvm.KyClient;
import dev.kyjvm.Options;
import dev.kyjvm.RateLimitedException;
import dev.kyjvm.Redirect;
import dev.kyjvm.RequestTimeoutException;
import dev.kyjvm.TypeCheck;
import dev.kyjvm.http.CacheStatus;
import dev.kyjvm.http.Url;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.spring.app.App;
import dev.kyjvm.spring.users.Users;
import dev.kyjvm.spring.users.UsersApplication;
import dev.kyjvm.testing.Received;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class ClientsTest {
    private final TestServer server = TestServer.start(request -> switch (request.target()) {
        case "/down" -> Reply.status(503);
        case "/silent" -> Reply.stall();
        case "/token" -> Reply.json("{\"access_token\":\"granted\",\"token_type\":\"Bearer\"}");
        default -> Reply.json("{\"id\":7,\"full_name\":\"Ada\"}");
    });
    private ConfigurableApplicationContext context;

    @AfterEach
    void close() throws IOException {
        context.close();
        server.close();
    }

    private Ky start(String... properties) {
        context = App.start(Stream.concat(Stream.of("base-url=" + server.origin()), Stream.of(properties))
                .map(property -> "ky.clients.a." + property)
                .toArray(String[]::new));
        return context.getBean(Ky.class);
    }

    private Received last() {
        return server.received().get(server.received().size() - 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/api/v2", "/api/v2/"})
    void aPathIsAppendedToTheBaseUrlWhateverTheSlashes(String base) {
        context = App.start("ky.clients.a.base-url=" + server.origin() + base);
        for (String path : List.of("/users", "users")) {
            context.getBean(Ky.class).get(path).blocking().send();
            assertEquals("/api/v2/users", last().target());
        }
    }

    @Test
    void aCallThatTheBaseUrlWouldMisdirectIsRefused() {
        Ky api = start();
        String absolute = server.url("/other");
        assertTrue(assertThrows(
                        IllegalArgumentException.class,
                        () -> api.get(absolute).blocking().send())
                .getMessage()
                .contains("Url.parse"));
        assertTrue(assertThrows(
                        IllegalArgumentException.class,
                        () -> api.get("x", o -> o.baseUrl(absolute)).blocking().send())
                .getMessage()
                .contains("set prefix"));
        assertEquals(List.of(), server.received());

        api.get(Url.parse(absolute)).blocking().send();
        assertEquals("/other", last().target());
    }

    record Consumers(
            @Qualifier("user-service") Ky byQualifier,
            Ky billingKy,
            @Qualifier("billing") KyClient forKotlin) {}

    @Test
    void clientsAreInjectedByNameRunOnNettyAndCloseWithTheContext() {
        context = App.start(
                List.of(Consumers.class),
                "ky.clients.user-service.base-url=" + server.url("/u"),
                "ky.clients.billing.base-url=" + server.url("/b"));
        Consumers consumers = context.getBean(Consumers.class);
        consumers.byQualifier().get("x").blocking().send();
        assertEquals("/u/x", last().target());
        consumers.billingKy().get("x").blocking().send();
        assertEquals("/b/x", last().target());
        assertSame(consumers.forKotlin(), consumers.billingKy().client());
        assertTrue(Thread.getAllStackTraces().keySet().stream()
                .anyMatch(thread -> thread.getName().equals("ky-netty")));

        context.close();
        assertThrows(
                IllegalStateException.class,
                () -> consumers.billingKy().get("x").blocking().send());
    }

    static class OwnClient {
        @Bean
        Ky own() {
            return Ky.create();
        }
    }

    @Test
    void withoutPropertiesThereIsOneClientUnlessTheApplicationHasItsOwn() {
        context = App.start();
        assertEquals(
                200,
                context.getBean(Ky.class).get(server.url("/")).blocking().send().status());
        context.close();
        context = App.start(List.of(OwnClient.class));
        assertEquals(List.of("own"), List.of(context.getBeanNamesForType(Ky.class)));
    }

    @Test
    void headersAndTagsReachTheServer() {
        start(
                        "headers.X-Team=core",
                        "secret-headers.X-Key=k",
                        "request-id.header=X-Call",
                        "idempotency-key.enabled=true",
                        "auth.bearer-token=t",
                        "auth.api-key.search-param=key",
                        "auth.api-key.value=v")
                .post("x")
                .blocking()
                .send();
        assertEquals(
                List.of("core", "k", "Bearer t", "/x?key=v"),
                List.of(
                        last().header("X-Team"),
                        last().header("X-Key"),
                        last().header("Authorization"),
                        last().target()));
        assertNotNull(last().header("X-Call"));
        assertNotNull(last().header("Idempotency-Key"));
        assertTrue(context.getBean(KyClient.class).options().headers().isSecret("X-Key"));
    }

    @Test
    void basicAuthMayHaveAnEmptyPassword() {
        start("auth.basic.username=ada", "auth.basic.password=")
                .get("x")
                .blocking()
                .send();
        assertEquals("Basic YWRhOg==", last().header("Authorization"));
    }

    @Test
    void clientCredentialsFetchAToken() {
        String grant = "auth.client-credentials.";
        start(
                        grant + "token-url=" + server.url("/token"),
                        grant + "client-id=id",
                        grant + "client-secret=s",
                        grant + "scope=read,write")
                .get("x")
                .blocking()
                .send();
        assertTrue(server.received().get(0).text().contains("scope=read+write"));
        assertEquals("Bearer granted", last().header("Authorization"));
    }

    @Test
    void retriesFollowTheProperties() {
        Ky api = start("retry.limit=3", "retry.delay=1ms", "retry.methods=POST", "retry.status-codes[0]=503");
        assertEquals(
                4,
                assertThrows(
                                HttpStatusException.class,
                                () -> api.post("down").blocking().send())
                        .attempts());
        assertEquals(
                1,
                assertThrows(
                                HttpStatusException.class,
                                () -> api.get("down").blocking().send())
                        .attempts());
    }

    @Test
    void limitsFollowTheProperties() {
        Ky api = start(
                "timeout=50ms",
                "total-timeout=1m",
                "idle-timeout=2m",
                "max-response-size=1KB",
                "redirect=manual",
                "type-check=report");
        assertThrows(
                RequestTimeoutException.class,
                () -> api.get("silent").blocking().send());
        Options options = api.client().options();
        assertEquals(
                List.of(
                        Duration.ofMillis(50),
                        Duration.ofMinutes(1),
                        Duration.ofMinutes(2),
                        1024L,
                        Redirect.MANUAL,
                        TypeCheck.REPORT),
                List.of(
                        options.timeout(),
                        options.totalTimeout(),
                        options.idleTimeout(),
                        options.maxResponseSize(),
                        options.redirect(),
                        options.typeCheck()));
    }

    @Test
    void aPropertySwitchesItsPluginOnUnlessThatIsDisabled() {
        Ky api = start(
                "cache.ttl=1h",
                "circuit-breaker.failure-threshold=1",
                "retry.limit=0",
                "request-id.header=X-Call",
                "request-id.enabled=false");
        api.get("x").blocking().send();
        assertEquals(CacheStatus.HIT, api.get("x").blocking().send().cacheStatus());
        assertNull(last().header("X-Call"));
        assertThrows(HttpStatusException.class, () -> api.get("down").blocking().send());
        assertThrows(
                CircuitOpenException.class, () -> api.get("down").blocking().send());
    }

    @Test
    void theRateLimiterFollowsTheProperties() {
        Ky api = start("rate-limiter.capacity=1", "rate-limiter.per-second=0.001", "rate-limiter.max-queue=0");
        api.get("x").blocking().send();
        assertThrows(RateLimitedException.class, () -> api.get("x").blocking().send());
    }

    @Test
    void callsGoThroughTheProxyUnlessExcepted() throws IOException {
        try (TestServer proxy = TestServer.start(Reply.ok("proxied"))) {
            assertEquals(
                    "proxied",
                    start("proxy.url=" + proxy.origin()).get("x").blocking().text());
            context.close();
            start(
                            "proxy.url=" + proxy.origin(),
                            "proxy.exceptions=" + Url.parse(server.origin()).host())
                    .get("x")
                    .blocking()
                    .send();
            assertEquals(
                    List.of(1, 1),
                    List.of(proxy.received().size(), server.received().size()));
        }
    }

    static class Customizers {
        @Bean
        @Order(2)
        KyCustomizer second() {
            return (client, options) -> options.addHeader("X-Seen", client);
        }

        @Bean
        @Order(1)
        KyCustomizer first() {
            return (client, options) -> options.addHeader("X-Seen", "first");
        }
    }

    @Test
    void customizersRunInOrderAfterTheProperties() {
        context = App.start(List.of(Customizers.class), "ky.clients.a.headers.X-Seen=property");
        assertEquals(
                List.of("property", "first", "a"),
                context.getBean(KyClient.class).options().headers().values("X-Seen"));
    }

    @Test
    void anInterfaceUsesTheApplicationsMapperAndMeters() throws Exception {
        context = App.start(
                List.of(UsersApplication.class),
                "ky.clients.users.base-url=" + server.url("/api"),
                "spring.jackson.property-naming-strategy=SNAKE_CASE");
        Users users = context.getBean(Users.class);
        assertEquals(new Users.User(7, "Ada"), users.find(7));
        assertEquals("/api/users/7", last().target());
        users.create(new Users.User(8, "Bo")).get();
        assertTrue(last().text().contains("\"full_name\":\"Bo\""));
        assertEquals(
                1,
                context.getBean(MeterRegistry.class)
                        .get("ky.client.requests")
                        .tag("uri", "/users/{id}")
                        .timer()
                        .count());
    }

    @Test
    void metricsCanBeSwitchedOff() {
        start("metrics.enabled=false").get("x").blocking().send();
        assertNull(
                context.getBean(MeterRegistry.class).find("ky.client.requests").timer());
    }

    @Test
    void variablesOverrideAFileAndDefineClientsOfTheirOwn() {
        StandardEnvironment environment = environmentWith(Map.of(
                "KY_CLIENTS_USER_SERVICE_BASE_URL", server.url("/moved"),
                "KY_CLIENTS_USERSERVICE_RETRY_STATUSCODES", "500",
                "KY_CLIENTS_BILLING_TIMEOUT", "3s",
                "KY_SERVICE_HOST", "another program's"));
        context = new SpringApplicationBuilder(App.class)
                .environment(environment)
                .properties(
                        "ky.clients.user-service.base-url=" + server.origin(),
                        "ky.clients.user-service.retry.status-codes[0]=502",
                        "ky.clients.user-service.retry.status-codes[1]=503")
                .run();
        assertEquals(Set.of("userServiceKy", "billingKy"), Set.of(context.getBeanNamesForType(Ky.class)));
        Options users = App.client(context, "user-service").client().options();
        assertEquals(server.url("/moved"), users.prefix());
        assertEquals(Set.of(500), users.retry().statusCodes());
        assertEquals(
                Duration.ofSeconds(3),
                App.client(context, "billing").client().options().timeout());
    }

    static StandardEnvironment environmentWith(Map<String, Object> variables) {
        String name = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
        StandardEnvironment environment = new StandardEnvironment();
        environment.getPropertySources().replace(name, new SystemEnvironmentPropertySource(name, variables));
        return environment;
    }
}
