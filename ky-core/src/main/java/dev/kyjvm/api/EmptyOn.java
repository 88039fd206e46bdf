package dev.kyjvm.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Lets a method give an empty {@code Optional}, or null for a nullable type, where a status would be an error. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface EmptyOn {
    /** The statuses that mean "there is none", such as 404. */
    int[] value();
}
