package dev.kyjvm.internal.engine.jdk;

import dev.kyjvm.http.NetworkPhase;
import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.engine.common.Failures;
import java.io.IOException;
import java.net.ConnectException;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertificateException;
import java.util.concurrent.CompletionException;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/** What a failure of the JDK's client proves about the last connection that it tried. */
@BeyondAndroid26
final class JdkFailure {
    /** A ConnectException further down may be that of a body's source. */
    private final Throwable failure;

    JdkFailure(Throwable thrown) {
        failure = thrown instanceof CompletionException && thrown.getCause() != null ? thrown.getCause() : thrown;
    }

    /** The client is given no other timeout. */
    boolean isConnectTimeout() {
        return failure instanceof HttpTimeoutException;
    }

    /** Null unless it is a failure to get a connection. */
    @Nullable
    NetworkPhase phase() {
        if (failure instanceof ConnectException || isConnectTimeout()) {
            return Failures.root(failure) instanceof UnresolvedAddressException
                    ? NetworkPhase.DNS
                    : NetworkPhase.CONNECT;
        }
        boolean meetsPlainText = failure instanceof SSLException
                && String.valueOf(failure.getMessage()).contains("plaintext connection");
        return failure instanceof SSLHandshakeException || meetsPlainText ? NetworkPhase.TLS : null;
    }

    /** Of failed handshakes, only our own rejection counts. In TLS 1.3, a server's alert can follow the request. */
    boolean precedesWriting() {
        return failure instanceof ConnectException
                || failure instanceof HttpConnectTimeoutException
                || (failure instanceof SSLHandshakeException && failure.getCause() instanceof CertificateException);
    }

    /** The client may have asked for the body's length by then, as if it were about to write. */
    boolean isCutHandshake() {
        return failure instanceof SSLHandshakeException
                && String.valueOf(failure.getMessage()).contains("terminated the handshake");
    }

    /** It is a ConnectException only if another of the host's addresses may be tried. */
    IOException described(boolean mayTryAgain) {
        if (isConnectTimeout()) {
            return new IOException("no connection within connectTimeout", failure);
        }
        if (phase() != NetworkPhase.CONNECT) {
            return Failures.describe("JDK", failure);
        }
        // The client repeats a refused connect on the closed channel, which loses the system's own words.
        String reason = Failures.root(failure).getMessage();
        String what = reason == null ? "the connection was refused, or the host cannot be reached" : reason;
        IOException described = mayTryAgain ? new ConnectException(what) : new IOException(what);
        described.initCause(failure);
        return described;
    }
}
