package dev.kyjvm.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sets a header to the argument, in place of a fixed or inherited one. A collection gives a line for each item, and null
 * changes nothing. If it has no name, a {@code Map} or {@link dev.kyjvm.http.Headers Headers} sets each of its entries.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
public @interface Header {
    /** The header's name. By default it is the name of the method's parameter. */
    String value() default "";

    /** Whether the value is masked in messages and logs, and is not sent after a redirect to another origin. */
    boolean secret() default false;
}
