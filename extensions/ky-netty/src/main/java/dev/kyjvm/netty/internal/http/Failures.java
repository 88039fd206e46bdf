package dev.kyjvm.netty.internal.http;

import dev.kyjvm.engine.UnprocessedRequestException;
import io.netty.channel.ChannelException;
import io.netty.handler.codec.CodecException;
import io.netty.handler.codec.PrematureChannelClosureException;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.ssl.NotSslRecordException;
import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.channels.ClosedChannelException;
import java.security.cert.CertPathBuilderException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Describes a failure without quoting the reply, whose headers may be secrets. */
public final class Failures {
    /** How the native transports start a message. */
    private static final Pattern SYSTEM_CALL = Pattern.compile("^\\w+\\(\\.\\.\\) failed[^:]*: ");

    private Failures() {}

    public static IOException describe(Throwable thrown) {
        Throwable failure = unwrapped(thrown);
        if (failure instanceof BrokenExchange || failure instanceof UnprocessedRequestException) {
            return (IOException) failure;
        }
        if (failure instanceof LinkageError) {
            return new IOException(
                    "the Netty engine cannot load its code (" + failure + "). All modules of Netty must have one"
                            + " version, 4.1.118 or later: import io.netty:netty-bom",
                    failure);
        }
        if (failure instanceof NotSslRecordException) {
            return withoutMessage("the server does not speak TLS; its URL may need http://", failure);
        }
        if (failure instanceof PrematureChannelClosureException) {
            return new IOException("the server closed the connection in the middle of its headers", failure);
        }
        if (failure instanceof RejectedExecutionException) {
            return BrokenExchange.loopsShutDown();
        }
        if (failure instanceof ClosedChannelException) {
            return new IOException("the server closed the connection", failure);
        }
        if (failure instanceof Http2Exception http2) {
            return withoutMessage("the server broke the rules of HTTP/2 (" + http2.error() + ")", failure);
        }
        if (failure instanceof IOException || failure instanceof OutOfMemoryError) {
            return new IOException(rootMessage(failure), failure);
        }
        return withoutMessage("the Netty engine could not read the reply (" + nameOf(failure) + ")", failure);
    }

    /** Whether a connection that was lost for this reason, or for none, was closed from the other end. */
    static boolean isServersClose(@Nullable Throwable cause) {
        return cause == null || (cause instanceof IOException && !(cause instanceof BrokenExchange));
    }

    /** Takes off the wrappers that add nothing. */
    public static Throwable unwrapped(Throwable failure) {
        boolean isWrapper = failure instanceof CompletionException
                || failure instanceof CodecException
                || failure instanceof ChannelException;
        return isWrapper && failure.getCause() != null ? unwrapped(failure.getCause()) : failure;
    }

    private static String rootMessage(Throwable failure) {
        Throwable root = failure;
        // A failed look-up says more than its causes do.
        while (root.getCause() != null && !(root instanceof UnknownHostException)) {
            root = root.getCause();
        }
        if (root.getMessage() == null) {
            return nameOf(root);
        }
        String advice =
                root instanceof CertPathBuilderException ? "; to trust another authority, use Tls.withTrustedPem" : "";
        return SYSTEM_CALL.matcher(root.getMessage()).replaceFirst("") + " (" + nameOf(root) + ")" + advice;
    }

    /** The name of the first public class, since Netty has private subclasses of the JDK's exceptions. */
    private static String nameOf(Throwable failure) {
        Class<?> type = failure.getClass();
        while (type.isMemberClass() && type.getSuperclass() != null) {
            type = type.getSuperclass();
        }
        return type.getSimpleName();
    }

    /** A parser's message quotes the reply, so only its type and place are kept. */
    private static IOException withoutMessage(String message, Throwable failure) {
        Exception cause = new Exception(failure.getClass().getName());
        cause.setStackTrace(failure.getStackTrace());
        return new IOException(message, cause);
    }
}
