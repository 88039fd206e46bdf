package dev.kyjvm.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Puts text before the path of a method, or of all methods that an interface declares or inherits. Several prefixes are
 * joined with slashes: first that of the interface that was created, and last that of the method.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface PathPrefix {
    /** Such as {@code v2/users}. It may have placeholders. */
    String value();
}
