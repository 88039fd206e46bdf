package dev.kyjvm.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Appends the argument to the URL's query, as the option {@code searchParam} does. Null adds nothing.
 *
 * <p>If it has no name, a {@code Map} gives a search parameter for each entry, and an object of a class of your own gives
 * one for each property.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
public @interface SearchParam {
    /** The search parameter's name. By default it is the name of the method's parameter. */
    String value() default "";
}
