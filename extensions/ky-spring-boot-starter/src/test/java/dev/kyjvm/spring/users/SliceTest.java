package dev.kyjvm.spring.users;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;

import dev.kyjvm.engine.MockEngine;
import dev.kyjvm.engine.MockReply;
import dev.kyjvm.spring.AutoConfigureMockEngine;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;
import org.springframework.test.web.servlet.MockMvc;

@WebMvcTest(
        properties = {
            "spring.main.web-application-type=servlet",
            "ky.clients.users.base-url=https://users.test",
            "spring.jackson.property-naming-strategy=SNAKE_CASE"
        })
@AutoConfigureMockEngine
class SliceTest {
    @Test
    void aSliceGetsTheInterfacesOnTheMockEngine(@Autowired MockEngine server, @Autowired MockMvc mvc) throws Exception {
        server.on("GET", "/users/7", MockReply.json("{\"id\":7,\"full_name\":\"Ada\"}"));
        assertEquals(
                "Ada", mvc.perform(get("/names/7")).andReturn().getResponse().getContentAsString());
    }
}
