package dev.kyjvm.internal.engine.cio;

import dev.kyjvm.internal.engine.common.BrokenReply;
import dev.kyjvm.internal.engine.common.Failures;
import java.io.IOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.channels.UnresolvedAddressException;
import java.nio.channels.UnsupportedAddressTypeException;
import java.security.cert.CertificateException;
import java.util.concurrent.CancellationException;

/** Describes CIO's failures, and picks out those that another engine would not have had. */
final class CioFailures {
    private CioFailures() {}

    /** Where https was asked for and nothing was written yet, {@code handshaking} is true. */
    static IOException describe(Throwable failure, boolean handshaking) {
        Throwable root = Failures.root(failure);
        if (root instanceof RejectedCertificate rejected) {
            return Failures.describe("CIO", rejected.getReason());
        }
        String text = root.getClass().getSimpleName() + " " + root.getMessage();
        if (text.contains("TooLongLine")) {
            return new CioLimitException("read a status line over 8 kB", false);
        }
        if (text.equals("IOException Expected CR")) {
            return new CioLimitException("read trailers, or a malformed chunk", false);
        }
        if (KtorVersion.IS_OLDER && root instanceof NumberFormatException && text.contains("Invalid HEX")) {
            return new CioLimitException("read a chunk extension, or a malformed chunk", false);
        }
        if (text.contains("Can not establish tunnel")) {
            return new BrokenReply("the proxy refused the tunnel");
        }
        if (handshaking && !isOutsideHandshake(failure)) {
            CioLimitException limit = new CioLimitException(
                    "shake hands with this server, as happens with TLS 1.3, IPv6 literals and unverified names", true);
            limit.addSuppressed(failure);
            return limit;
        }
        return Failures.describe("CIO", failure);
    }

    static IOException describeLookUp(Throwable failure) {
        String name = failure.getClass().getSimpleName();
        return new IOException(failure.getMessage() == null ? name : failure.getMessage() + " (" + name + ")", failure);
    }

    /** Whether no connection came about, so that another address may be tried. */
    static boolean isUnreachable(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof ConnectException
                    || cause instanceof NoRouteToHostException
                    || cause instanceof UnsupportedAddressTypeException
                    || (cause instanceof SocketException
                            && String.valueOf(cause.getMessage()).contains("Network is unreachable"))) {
                return true;
            }
        }
        return false;
    }

    private static boolean isOutsideHandshake(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof CertificateException
                    || cause instanceof CancellationException
                    || cause instanceof UnknownHostException
                    || cause instanceof UnresolvedAddressException
                    || (cause instanceof SocketException
                            && !String.valueOf(cause.getMessage()).contains("reset"))) {
                return true;
            }
        }
        return false;
    }
}
