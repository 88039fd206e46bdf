package dev.kyjvm.internal.cio;

import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.internal.net.BrokenReply;
import dev.kyjvm.internal.net.Failures;
import java.io.IOException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertificateException;
import java.util.Locale;
import java.util.concurrent.CancellationException;

/** What CIO leaves unchecked in a reply, and which of its failures are limits of its own. */
final class ReplyChecks {
    private ReplyChecks() {}

    /** The number of bytes that the body must have, or -1 where no length frames it. */
    static long promisedLength(String method, ResponseHead head, boolean isHttp11) throws BrokenReply {
        if (head.status() >= 100 && head.status() < 200 && head.status() != 101) {
            throw new CioLimit("read past a reply with status " + head.status(), false);
        }
        long promised = BrokenReply.promisedLength(method, head);
        if (promised >= 0 || !isHttp11 || BrokenReply.isChunked(head)) {
            return promised;
        }
        // CIO gives a head that was cut short as one without headers.
        if (!String.valueOf(head.headers().get("Connection"))
                .toLowerCase(Locale.ROOT)
                .contains("close")) {
            throw new CioLimit("read a reply that has no length and is cut short, or ends with its connection", false);
        }
        return promised;
    }

    /** Where https was asked for and nothing was written yet, {@code handshaking} is true. */
    static IOException describe(Throwable failure, boolean handshaking) {
        Throwable root = Failures.root(failure);
        if (root instanceof RejectedCertificate rejected) {
            return Failures.describe("CIO", rejected.getReason());
        }
        String text = root.getClass().getSimpleName() + " " + root.getMessage();
        if (text.contains("TooLongLine") || text.contains("Header line length limit")) {
            return new CioLimit("read a header line over 8 kB", false);
        }
        if (text.equals("IOException Expected CR")) {
            return new CioLimit("read trailers, or a malformed chunk", false);
        }
        if (KtorVersion.IS_OLDER && root instanceof NumberFormatException && text.contains("Invalid HEX")) {
            return new CioLimit("read a chunk extension, or a malformed chunk", false);
        }
        if (text.contains("Can not establish tunnel")) {
            return new BrokenReply("the proxy refused the tunnel");
        }
        if (handshaking && !isOutsideHandshake(failure)) {
            CioLimit limit = new CioLimit(
                    "shake hands with this server, as happens with TLS 1.3, IPv6 literals and unverified names", true);
            limit.addSuppressed(failure);
            return limit;
        }
        return Failures.describe("CIO", failure);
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
