package dev.kyjvm.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Adds the argument to a {@code multipart/form-data} body. A collection gives a part for each item, and null gives none.
 *
 * <p>Text, numbers, dates and the like become fields. A {@code Path}, {@code File}, {@code InputStream} or byte array
 * becomes a file. A {@link dev.kyjvm.http.Body Body} or a {@link dev.kyjvm.http.FormData.Part FormData.Part} is sent as it
 * is, and any other object as JSON. If it has no name, a {@code Map} gives a part for each entry.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
public @interface Part {
    /** The part's name. By default it is the name of the method's parameter. */
    String value() default "";

    /** Makes the part a file of this name. By default a file keeps its own name, and bytes are called {@code blob}. */
    String fileName() default "";

    /** The part's Content-Type. By default it follows from the value or the file name. */
    String contentType() default "";
}
