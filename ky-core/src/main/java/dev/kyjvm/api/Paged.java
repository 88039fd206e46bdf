package dev.kyjvm.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a method that returns {@code Items} or a {@code Flow} read pages that are JSON arrays, following
 * {@code rel="next"} in the Link header. For other pages, give the method a {@link dev.kyjvm.Pagination Pagination}
 * parameter instead.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Paged {}
