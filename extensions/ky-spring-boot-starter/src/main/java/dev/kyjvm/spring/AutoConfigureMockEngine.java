package dev.kyjvm.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;

/**
 * On a test class: every client sends its requests to one {@link dev.kyjvm.engine.MockEngine MockEngine}, which the
 * test can inject. It replaces any engine that a {@link KyCustomizer} sets.
 *
 * <p>The engine forgets its routes and requests after each test method, so tests can share a cached context, but must
 * not run in parallel in it. In a slice such as {@code @WebMvcTest}, this also adds the clients and the {@link KyApi}
 * interfaces.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@ImportAutoConfiguration
public @interface AutoConfigureMockEngine {}
