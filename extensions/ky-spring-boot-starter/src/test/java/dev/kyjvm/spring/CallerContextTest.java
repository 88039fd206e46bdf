package dev.kyjvm.spring;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.kyjvm.interop.Ky;
import dev.kyjvm.plugin.auth.Auth;
import dev.kyjvm.spring.app.App;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

class CallerContextTest {
    private final TestServer backend =
            TestServer.start(request -> Reply.ok(String.valueOf(request.header("Authorization"))));
    private final Ky browser = Ky.create();
    private final ConfigurableApplicationContext context = App.start(
            List.of(Front.class),
            "spring.main.web-application-type=servlet",
            "ky.clients.a.base-url=" + backend.origin());

    /** Its token names the user, and the incoming request's X-Team header. */
    @RestController
    static class Front {
        final Ky backend;
        final CompletableFuture<Void> gate = new CompletableFuture<>();
        volatile CompletableFuture<String> outliving;

        Front(Ky backend) {
            this.backend = backend.extend(o -> o.use(Auth.bearer(Front::token)));
        }

        private static String token() {
            Authentication user = SecurityContextHolder.getContext().getAuthentication();
            String team = RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes request
                    ? request.getRequest().getHeader("X-Team") + "."
                            + request.getAttribute("user", RequestAttributes.SCOPE_REQUEST)
                    : "none";
            return (user == null ? "nobody" : user.getName()) + "." + team;
        }

        /** The supplier runs only after a retry's wait, by when the controller has usually returned. */
        @GetMapping("/future")
        CompletableFuture<String> future(@RequestParam String user, HttpServletRequest request) {
            request.setAttribute("user", user);
            return as(
                    user,
                    () -> backend.get(
                                    "x",
                                    o -> o.afterResponse((response, call) ->
                                            call.attempt() == 1 ? call.retry(Duration.ofMillis(20)) : response))
                            .text());
        }

        @GetMapping("/forget")
        void forget(@RequestParam String user) {
            outliving = as(
                    user,
                    () -> backend.get(
                                    "x", o -> o.beforeRequestAsync((request, call) -> gate.thenApply(open -> request)))
                            .text());
        }

        @GetMapping("/release")
        String release() {
            gate.complete(null);
            return outliving.join();
        }

        private static <T> T as(String user, Supplier<T> work) {
            SecurityContext context = SecurityContextHolder.getContext();
            context.setAuthentication(new TestingAuthenticationToken(user, ""));
            try {
                return work.get();
            } finally {
                context.setAuthentication(new TestingAuthenticationToken("the next user", ""));
                SecurityContextHolder.clearContext();
            }
        }
    }

    private CompletableFuture<String> visit(String path, String team) {
        String origin = "http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port");
        return browser.get(origin + path, o -> o.header("X-Team", team).retry(0))
                .text();
    }

    @AfterEach
    void close() throws IOException {
        context.close();
        browser.close();
        backend.close();
    }

    @Test
    void eachOfManyCallsSeesItsOwnUserAndRequest() throws Exception {
        Map<String, CompletableFuture<String>> replies = new HashMap<>();
        for (int i = 0; i < 40; i++) {
            replies.put("Bearer u%d.t%d.u%d".formatted(i, i, i), visit("/future?user=u" + i, "t" + i));
        }
        replies.forEach((expected, reply) -> assertEquals(expected, reply.join()));
        assertEquals(
                "Bearer nobody.none",
                context.getBean(Front.class).backend.get("x").text().get());
    }

    /** Both requests use one connection, so the first has ended when the second is served. */
    @Test
    void aCallThatOutlivesItsRequestKeepsItsUserButSeesNoLaterRequest() throws Exception {
        visit("/forget?user=ada", "first").get();
        assertEquals("Bearer ada.none", visit("/release", "second").get());
    }
}
