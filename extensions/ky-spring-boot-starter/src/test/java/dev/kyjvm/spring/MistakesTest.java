package dev.kyjvm.spring;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.spring.app.App;
import dev.kyjvm.spring.broken.BrokenApplication;
import dev.kyjvm.spring.users.Users;
import dev.kyjvm.spring.users.UsersApplication;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.core.NestedExceptionUtils;

class MistakesTest {
    /** The message of the failure that stops the start-up. No part of that failure may show a secret. */
    static String refusal(Executable start) {
        Exception failure = assertThrows(Exception.class, start);
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        assertFalse(trace.toString().contains("hunter2"), trace::toString);
        return NestedExceptionUtils.getMostSpecificCause(failure).getMessage();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            base-uri=http://hunter2.test            | base-uri               | no such property
            retry.limt=3                            | retry.limt             | has limit, methods
            cache=true                              | cache                  | keys below it
            headers=hunter2                         | headers                | keys below it
            timeout[0]=1s                           | timeout                | cannot be a list
            headers[0]=hunter2                      | headers                | cannot be a list
            auth.bearer-token.hunter2=              | auth                   | without a value
            'base-url=https://a.test/api '          | base-url               | space
            timeout=hunter2                         | timeout                | a duration
            timeout=-1s                             | timeout                | positive
            redirect=hunter2                        | redirect               | follow
            retry.limit=-1                          | retry.limit            | negative
            retry.delay=-1s                         | retry.delay            | negative
            retry.status-codes=500,hunter2          | retry.status-codes     | whole numbers
            retry.status-codes=5                    | retry.status-codes     | three digits
            base-url=                               | base-url               | https://
            base-url=ada:hunter2@users.test         | base-url               | https://
            base-url=https://ada:hunter2@a b/       | base-url               | URL
            base-url=https://a.test/?key=hunter2    | base-url               | query
            secret-headers.X-Key=hunter2\u20ac      | secret-headers.X-Key   | X-Key
            auth.bearer-token=hunter2${NO_SUCH_KEY} | auth.bearer-token      | placeholder
            auth.bearer-token=hunter2\u20ac         | auth.bearer-token      | Authorization
            auth.bearer-token=                      | auth.bearer-token      | needs a value
            auth.basic.password=hunter2             | auth.basic.username    | needs a value
            auth.api-key.value=hunter2              | auth.api-key           | either header or search-param
            auth.client-credentials.client-id=a     | auth.client-credentials.token-url | needs a value
            proxy.url=ftp://ada:hunter2@proxy.test  | proxy.url              | http
            connect-timeout=0                       | connect-timeout        | positive
            addresses.allowed=10.0.0.0/33           | addresses.allowed      | 10.0.0.0/33
            addresses.denied=users.test             | addresses.denied       | users.test
            ssl-bundle=missing                      | ssl-bundle             | no SSL bundle missing
            hedge.enabled=true                      | hedge.after            | needs a value
            rate-limiter.per-second=0               | rate-limiter.per-second | perSecond
            cache.max-entries=0                     | cache                  | maxEntries
            """)
    void aMistakeStopsEvenALazyApplicationAndNamesItsProperty(String property, String key, String advice) {
        String message = refusal(() -> App.start("ky.clients.a." + property, "spring.main.lazy-initialization=true"));
        assertTrue(message.startsWith("ky.clients.a." + key + ": ") && message.contains(advice), message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ky.client.a.timeout", "ky.clients.timeout"})
    void aKeyOutsideAnyClientIsRefused(String key) {
        String message = refusal(() -> App.start(key + "=1s"));
        assertTrue(message.startsWith(key + ": there is no such property"), message);
    }

    @ParameterizedTest
    @CsvSource({"KY_CLIENTS_A_TIMEOUTS, ky.clients.a.timeouts", "KY_CLIENTS_A_HEADERS_X_KEY, ky.clients.a.headers.x.key"
    })
    void aMistakenVariableIsRefused(String variable, String key) {
        String message = refusal(() -> new SpringApplicationBuilder(App.class)
                .environment(ClientsTest.environmentWith(Map.of(variable, "hunter2")))
                .run());
        assertTrue(message.startsWith(key + ": "), message);
    }

    @Test
    void twoKindsOfAuthCannotShareAHeader() {
        String auth = "ky.clients.a.auth";
        String message = refusal(() -> App.start(
                auth + ".bearer-token=hunter2", auth + ".basic.username=a", auth + ".basic.password=hunter2"));
        assertTrue(message.startsWith(auth + ": more than one"), message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"headers.authorization=hunter2", "base-url=https://ada:hunter2@a.test"})
    void authCannotBeOverruledByAnotherProperty(String other) {
        String message = refusal(() -> App.start("ky.clients.a.auth.bearer-token=hunter2", "ky.clients.a." + other));
        assertTrue(message.startsWith("ky.clients.a.auth: ") && message.contains("keep one"), message);
    }

    @Test
    void twoNamesThatSpringWouldMergeAreRefused() {
        String message = refusal(() -> App.start("ky.clients.a-b.timeout=1s", "ky.clients.ab.timeout=2s"));
        assertTrue(message.contains("cannot tell this name from"), message);
    }

    @Test
    void anInterfaceMustNameAKnownClient() {
        String message = refusal(() -> App.start(List.of(UsersApplication.class), "ky.clients.user.timeout=1s"));
        assertTrue(
                message.contains(Users.class.getName())
                        && message.contains("ky.clients.users.base-url")
                        && message.contains("[user]"),
                message);
    }

    @Test
    void aMistakeInAnInterfaceNamesItsMethod() {
        String message = refusal(() -> App.start(List.of(BrokenApplication.class), "ky.clients.users.timeout=1s"));
        assertTrue(message.contains("Orders.find"), message);
    }
}
