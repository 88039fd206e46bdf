package dev.kyjvm.internal.engine.common;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.UnprocessedRequestException;
import dev.kyjvm.internal.linkage.Linkage;
import java.io.IOException;
import java.net.ConnectException;
import java.net.ProtocolException;
import java.nio.channels.UnresolvedAddressException;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathBuilderException;
import org.jspecify.annotations.Nullable;

/** Describes an engine's failure without quoting the reply, whose headers may be secrets. */
public final class Failures {
    private Failures() {}

    public static Throwable root(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return root;
    }

    /** The advice for a request that neither CIO nor the JDK's client can serve. */
    public static String otherEngines(EngineRequest request) {
        return request.dns() == null ? "use OkHttpEngine" : "use NettyEngine or OkHttpEngine";
    }

    public static IOException describe(String engine, Throwable failure) {
        Throwable root = root(failure);
        String name = root.getClass().getSimpleName();
        if (root instanceof BrokenReply || root instanceof UnprocessedRequestException) {
            return (IOException) root;
        }
        if (root instanceof LinkageError || root instanceof ClassNotFoundException) {
            String explanation = Linkage.explanation(failure);
            return new IOException(
                    "the " + engine + " engine cannot load its code: "
                            + (explanation == null
                                    ? "check its dependencies and their versions (" + root + ")"
                                    : explanation),
                    failure);
        }
        // The parsers' messages quote the reply, so only their type and place are kept.
        if (!quotesReply(failure)) {
            String place = failure.getMessage() != null && failure.getMessage().startsWith("Failed to connect")
                    ? failure.getMessage() + ": "
                    : "";
            String what = root.getMessage() != null
                    ? root.getMessage()
                    : root instanceof UnresolvedAddressException
                            ? "the host's name is not known"
                            : isCausedBy(failure, ConnectException.class)
                                    ? "the connection was refused or broke"
                                    : null;
            String advice = root instanceof CertPathBuilderException
                    ? "; to trust another authority, use Tls.withTrustedPem"
                    : "";
            return new IOException(place + (what == null ? name : what + " (" + name + ")") + advice, failure);
        }
        String advice = engine.equals("OkHttp") ? "" : "; if the reply is valid, use OkHttpEngine";
        Exception cause = new Exception(root.getClass().getName());
        cause.setStackTrace(root.getStackTrace());
        return new IOException("the " + engine + " engine could not read the reply (" + name + ")" + advice, cause);
    }

    private static boolean isCausedBy(@Nullable Throwable failure, Class<?> type) {
        return failure != null && (type.isInstance(failure) || isCausedBy(failure.getCause(), type));
    }

    private static boolean quotesReply(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            String message = String.valueOf(cause.getMessage());
            if (cause instanceof GeneralSecurityException || cause instanceof ConnectException) {
                return false;
            }
            if (cause instanceof ProtocolException
                    || message.contains("content=")
                    || message.contains("parsing HTTP/1.1")) {
                return true;
            }
        }
        return !(root(failure) instanceof IOException);
    }
}
