package dev.kyjvm.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes an annotated interface a bean, whose calls go through a client of {@code ky.clients}.
 *
 * <pre>{@code
 * @KyApi("users")
 * interface Users {
 *     @Get("/users/{id}") User find(@PathParam("id") long id);
 * }
 * }</pre>
 *
 * <p>The interface must be in or below the package of the {@code @SpringBootApplication}, or a package that
 * {@code @AutoConfigurationPackage} adds. An unknown client, or a mistake in the interface, stops the start-up. The bean
 * is thread-safe.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface KyApi {
    /** The client's name: {@code users} for the properties under {@code ky.clients.users}. */
    String value();
}
