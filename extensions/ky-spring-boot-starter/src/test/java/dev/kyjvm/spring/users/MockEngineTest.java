package dev.kyjvm.spring.users;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.kyjvm.engine.MockEngine;
import dev.kyjvm.engine.MockReply;
import dev.kyjvm.spring.AutoConfigureMockEngine;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest(properties = "ky.clients.users.base-url=https://users.test/api")
@AutoConfigureMockEngine
class MockEngineTest {
    @Autowired
    MockEngine server;

    @Autowired
    Users users;

    @RepeatedTest(2)
    void eachTestStartsWithAnEmptyEngine() {
        assertEquals(List.of(), server.requests());
        assertThrows(AssertionError.class, () -> users.find(7));

        server.on("GET", "/api/users/7", MockReply.json("{\"id\":7,\"fullName\":\"Ada\"}"));
        assertEquals("Ada", users.find(7).fullName());
    }

    @Nested
    class Inner {
        @RepeatedTest(2)
        void soDoesANestedTest() {
            eachTestStartsWithAnEmptyEngine();
        }
    }
}
