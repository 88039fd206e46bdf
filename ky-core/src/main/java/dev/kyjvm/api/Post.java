package dev.kyjvm.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Makes a method of an interface send a POST, as {@link Get} does for a GET. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Post {
    /** The URL as a direct call takes it, such as <code>users/{id}</code>. Empty stands for the prefix or base URL. */
    String value() default "";
}
