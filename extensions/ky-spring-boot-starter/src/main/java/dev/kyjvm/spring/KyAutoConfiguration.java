package dev.kyjvm.spring;

import dev.kyjvm.spring.internal.BeanRegistrar;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Import;

/**
 * Defines a {@code Ky} and a {@code KyClient} bean for each client under {@code ky.clients}, and a bean for each {@link
 * KyApi} interface. Spring Boot applies it by itself. Name it only to exclude it, to order another auto-configuration
 * after it, or to import it into a test.
 */
@AutoConfiguration
@Import(BeanRegistrar.class)
public final class KyAutoConfiguration {
    private KyAutoConfiguration() {}
}
