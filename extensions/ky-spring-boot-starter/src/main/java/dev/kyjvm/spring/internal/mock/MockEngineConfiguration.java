package dev.kyjvm.spring.internal.mock;

import dev.kyjvm.engine.MockEngine;
import java.util.Optional;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;

/** What {@code @AutoConfigureMockEngine} adds to a test's context. */
@Configuration(proxyBeanMethods = false)
public final class MockEngineConfiguration {
    private static final String BEAN = "kyMockEngine";

    /** It goes by name, so that an engine bean of the application is never taken for it. */
    public static Optional<MockEngine> engineIn(BeanFactory beans) {
        return beans.containsBean(BEAN) ? Optional.of(beans.getBean(BEAN, MockEngine.class)) : Optional.empty();
    }

    /** A fallback, so that what injects the application's own {@code Engine} still finds one bean. */
    @Bean(BEAN)
    @Fallback
    MockEngine mockEngine() {
        return MockEngine.create();
    }
}
