package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.internal.engine.common.Failures;
import java.io.IOException;
import java.net.ConnectException;
import java.net.UnknownHostException;

/** Describes why OkHttp got no reply. */
final class OkHttpFailures {
    private OkHttpFailures() {}

    static IOException describe(Throwable failure) {
        if (failure instanceof UnknownHostException && failure.getMessage() != null) {
            // Its causes are the resolver's, and quote no reply.
            return new IOException(failure.getMessage() + " (UnknownHostException)", failure);
        }
        Throwable cause = failure.getCause();
        if (failure instanceof ConnectException && cause != null) {
            // OkHttp's wrapper adds only the address, which the library names itself.
            return new IOException(Failures.describe("OkHttp", cause).getMessage(), failure);
        }
        return Failures.describe("OkHttp", failure);
    }
}
