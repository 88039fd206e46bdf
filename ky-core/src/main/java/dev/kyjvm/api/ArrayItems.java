package dev.kyjvm.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Makes a method that returns {@code Items} or a {@code Flow} stream the items of one JSON array. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface ArrayItems {
    /** The path to the array. Each step is a key, or an index such as {@code "0"}. By default it is the whole body. */
    String[] value() default {};
}
