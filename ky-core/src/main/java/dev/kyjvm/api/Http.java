package dev.kyjvm.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Makes a method of an interface send a request with any HTTP method, such as OPTIONS or PROPFIND. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Http {
    /** A standard method is put in upper case, and any other is sent as it is written. */
    String method();

    /** The URL, as in {@link Get#value}. */
    String path() default "";
}
