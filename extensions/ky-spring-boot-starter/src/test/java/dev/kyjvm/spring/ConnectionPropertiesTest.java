package dev.kyjvm.spring;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.kyjvm.KyClient;
import dev.kyjvm.Options;
import dev.kyjvm.engine.Addresses;
import dev.kyjvm.spring.app.App;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.BeanFactoryAnnotationUtils;
import org.springframework.context.ConfigurableApplicationContext;

class ConnectionPropertiesTest {
    @Test
    void eachPropertyReachesItsOption() {
        try (ConfigurableApplicationContext context = App.start(
                "ky.clients.plain.connect-timeout=2s",
                "ky.clients.plain.show-server-reason=false",
                "ky.clients.open.addresses.public-only=true",
                "ky.clients.wider.addresses.public-only=true",
                "ky.clients.wider.addresses.allowed=10.0.0.0/8,fd00::/8",
                "ky.clients.wider.addresses.denied=10.0.0.1",
                "ky.clients.listed.addresses.allowed=10.0.0.0/8",
                "ky.clients.empty.addresses.allowed=",
                "ky.clients.denying.addresses.denied=10.0.0.0/8")) {
            Options plain = optionsOf(context, "plain");
            assertEquals(Duration.ofSeconds(2), plain.connectTimeout());
            assertFalse(plain.showServerReason());
            assertEquals(Addresses.any(), plain.addresses());
            assertEquals(Addresses.publicOnly(), optionsOf(context, "open").addresses());
            assertEquals(
                    Addresses.publicOnly().withAllowed("10.0.0.0/8", "fd00::/8").withDenied("10.0.0.1"),
                    optionsOf(context, "wider").addresses());
            assertEquals(
                    Addresses.none().withAllowed("10.0.0.0/8"),
                    optionsOf(context, "listed").addresses());
            assertEquals(Addresses.none(), optionsOf(context, "empty").addresses());
            assertEquals(
                    Addresses.any().withDenied("10.0.0.0/8"),
                    optionsOf(context, "denying").addresses());
        }
    }

    private static Options optionsOf(ConfigurableApplicationContext context, String name) {
        return BeanFactoryAnnotationUtils.qualifiedBeanOfType(
                        context.getAutowireCapableBeanFactory(), KyClient.class, name)
                .options();
    }
}
