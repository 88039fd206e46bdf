package dev.kyjvm.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a method of an interface send a GET. Its parameters fill the request, and its return type says how the reply is
 * read.
 *
 * <pre>{@code
 * interface Users {
 *     @Get("users/{id}") User find(@PathParam("id") long id);
 * }
 * User user = api.api(Users.class).find(7);
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Get {
    /** The URL as a direct call takes it, such as <code>users/{id}</code>. Empty stands for the prefix or base URL. */
    String value() default "";
}
