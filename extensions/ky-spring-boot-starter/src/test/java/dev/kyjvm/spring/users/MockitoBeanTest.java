package dev.kyjvm.spring.users;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.mockito.Mockito.when;

import dev.kyjvm.KyClient;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

@SpringBootTest(properties = "ky.clients.users.base-url=https://users.test")
class MockitoBeanTest {
    @MockitoBean
    Users users;

    @Test
    void aMockReplacesTheInterface(@Autowired UsersController controller, @Autowired ApplicationContext context) {
        when(users.find(7)).thenReturn(new Users.User(7, "Mock"));
        assertEquals("Mock", controller.name(7));
        assertEquals(1, context.getBeanNamesForType(Users.class).length);
        assertNull(context.getBean(KyClient.class).options().engine());
    }
}
