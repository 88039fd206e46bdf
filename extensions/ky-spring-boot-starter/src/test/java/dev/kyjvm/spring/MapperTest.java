package dev.kyjvm.spring;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kyjvm.KyClient;
import dev.kyjvm.interop.JacksonCodec;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.spring.app.App;
import dev.kyjvm.spring.users.Users;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

class MapperTest {
    static class Jackson3 {
        @Bean
        JsonMapper mapper() {
            return JsonMapper.builder()
                    .propertyNamingStrategy(PropertyNamingStrategies.KEBAB_CASE)
                    .build();
        }
    }

    static class TwoMappers {
        @Bean
        ObjectMapper one() {
            return new ObjectMapper();
        }

        @Bean
        ObjectMapper another() {
            return new ObjectMapper();
        }
    }

    static class OwnCodec {
        @Bean
        KyCustomizer codec() {
            return (client, options) -> options.codec(JacksonCodec.create());
        }
    }

    private static final String NO_JACKSON_2 =
            "spring.autoconfigure.exclude=org.springframework.boot.autoconfigure.jackson.JacksonAutoConfiguration,"
                    + "org.springframework.boot.autoconfigure.http.HttpMessageConvertersAutoConfiguration,"
                    + "org.springframework.boot.actuate.autoconfigure.tracing.BraveAutoConfiguration,"
                    + "org.springframework.boot.actuate.autoconfigure.endpoint.jackson.JacksonEndpointAutoConfiguration";

    @Test
    void aJackson3MapperIsUsed() throws IOException {
        try (TestServer server = TestServer.start(Reply.json("{\"id\":7,\"full-name\":\"Ada\"}"));
                ConfigurableApplicationContext context = App.start(List.of(Jackson3.class), NO_JACKSON_2)) {
            assertEquals(
                    new Users.User(7, "Ada"),
                    context.getBean(Ky.class).get(server.origin()).blocking().json(Users.User.class));
        }
    }

    @Test
    void severalMappersNeedAChoice() {
        String preference = "spring.http.converters.preferred-json-mapper=jackson2";
        String message = MistakesTest.refusal(() -> App.start(List.of(TwoMappers.class), NO_JACKSON_2, preference));
        assertTrue(message.contains("@Primary"), message);
        try (ConfigurableApplicationContext context =
                App.start(List.of(TwoMappers.class, OwnCodec.class), NO_JACKSON_2, preference)) {
            assertSame(
                    JacksonCodec.create(),
                    context.getBean(KyClient.class).options().codec());
        }
    }
}
