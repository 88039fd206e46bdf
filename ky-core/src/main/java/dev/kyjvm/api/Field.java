package dev.kyjvm.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Adds the argument to a URL-encoded form. A collection gives a field for each item, and null gives none. If it has no
 * name, a {@code Map} gives a field for each entry.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
public @interface Field {
    /** The field's name. By default it is the name of the method's parameter. */
    String value() default "";
}
