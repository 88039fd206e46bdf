package dev.kyjvm.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Fills a placeholder of the path with the argument, as the option {@code pathParam} does. Null is refused. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
public @interface PathParam {
    /** The placeholder's name. By default it is the name of the method's parameter. */
    String value() default "";

    /** Whether the value may fill several segments. A segment {@code .} or {@code ..} is refused all the same. */
    boolean keepSlashes() default false;
}
