package dev.kyjvm.internal.access;

import dev.kyjvm.http.Body;
import dev.kyjvm.http.ByteSource;
import java.util.function.UnaryOperator;

/** What the library can do with a body, and a user cannot. */
@FunctionalInterface
public interface BodyInternals {
    static BodyInternals of(Body body) {
        return Backdoor.open(Body.class, body, BodyInternals.class);
    }

    /** A streamed body of unknown length, whose every transmission is one of this body through the filter. */
    Body filtered(UnaryOperator<ByteSource> filter);
}
