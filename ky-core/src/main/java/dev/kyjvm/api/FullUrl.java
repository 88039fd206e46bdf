package dev.kyjvm.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Takes the call's URL from a {@code String}, {@code URI} or {@link dev.kyjvm.http.Url Url}. The method then has no path
 * of its own, and {@link PathPrefix} does not apply. A relative URL resolves as in a direct call.
 *
 * <p>The client's headers, even secret ones, go to that URL, so check one that comes from a user. {@code Auth} keeps to
 * its origins, if it has any.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
public @interface FullUrl {}
