package dev.kyjvm.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sets headers on the calls of a method, or of all methods that an interface declares or inherits. A method's header
 * replaces an interface's of the same name, and that replaces the client's.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface FixedHeaders {
    /** Each is written as {@code "Name: value"}. A name may repeat. */
    String[] value();
}
