package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.internal.engine.common.ByteEscapes;
import dev.kyjvm.internal.engine.common.RawHead;
import dev.kyjvm.internal.format.text.HeaderText;
import dev.kyjvm.internal.threads.Workers;
import java.io.IOException;
import java.net.Socket;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLSocket;
import okhttp3.Connection;
import okhttp3.Request;
import okhttp3.RequestBody;
import okio.Buffer;
import okio.BufferedSink;
import okio.BufferedSource;
import okio.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * Works on the bytes of one HTTP/1 exchange, between OkHttp's steps. OkHttp alone knows only UTF-8 in headers, refuses
 * heads that browsers read, and looks for no reply until it has sent the whole body.
 */
final class Http1Tap {
    /** Okio writes each full segment of this size at once, after which its bytes cannot be changed. */
    private static final int SEGMENT_SIZE = 8192;

    private static final long ROOM_FOR_REQUEST_LINE = 64;
    private static final CompletableFuture<?> FINISHED = CompletableFuture.completedFuture(true);

    private final Socket socket;
    private final BufferedSink output;
    private final HeadMender mender;
    private final Request request;
    private final boolean hasEscapes;

    private @Nullable CompletableFuture<?> reading;
    private boolean isSending = true;
    private volatile @Nullable IOException failure;

    private Http1Tap(Socket socket, BufferedSource input, BufferedSink output, Request request, boolean hasEscapes) {
        this.socket = socket;
        this.output = output;
        this.mender = new HeadMender(input);
        this.request = request;
        this.hasEscapes = hasEscapes;
    }

    /** Null where the connection's buffers are out of reach, or the request's escapes could not be undone in time. */
    static @Nullable Http1Tap on(Connection connection, Request request, boolean hasEscapes) {
        BufferedSource input = ConnectionBuffers.inputOf(connection);
        BufferedSink output = ConnectionBuffers.outputOf(connection);
        return input == null || output == null || (hasEscapes && headSizeOf(request) >= SEGMENT_SIZE)
                ? null
                : new Http1Tap(connection.socket(), input, output, request, hasEscapes);
    }

    /** The bytes of a value that OkHttp has read. */
    String rawOf(String value) {
        return mender.hasEscaped() ? ByteEscapes.rawOf(value) : HeaderText.rawUtf8(value);
    }

    /** What went wrong first. OkHttp meets the same connection next, and may report only the consequence. */
    @Nullable
    IOException failure() {
        return failure;
    }

    void afterRequestHead() {
        if (hasEscapes) {
            Buffer head = output.getBuffer();
            head.writeString(ByteEscapes.rawOf(head.readUtf8()), StandardCharsets.ISO_8859_1);
        }
        RequestBody body = request.body();
        if (body == null) {
            afterRequest();
            return;
        }
        if ("100-continue".equalsIgnoreCase(request.header("Expect"))) {
            flush();
            // OkHttp reads this head as soon as we return, so no other thread may read.
            awaitHead(true);
        } else if (body.isOneShot()) {
            reading = CompletableFuture.runAsync(this::watchForRefusal, Workers.POOL);
        }
    }

    /** The request has been written, or its writing has failed. OkHttp reads the reply next. */
    void afterRequest() {
        flush();
        synchronized (this) {
            isSending = false;
        }
        if (reading != null) {
            reading.join();
            return;
        }
        reading = FINISHED;
        try {
            mender.awaitFinalHead();
        } catch (IOException broken) {
            fail(broken);
        }
    }

    /** A server that refuses an upload may stop reading, or close so abruptly that an unread reply is lost. */
    private void watchForRefusal() {
        RawHead head = awaitHead(false);
        try {
            if (head != null && head.status() >= 300) {
                // A failed write ends a TLS connection in both directions.
                mender.awaitShortBody(head);
                stopSending();
            }
        } catch (IOException broken) {
            // The writer meets the same failure.
        }
    }

    /** Only a write that fails makes OkHttp turn to the reply. */
    private synchronized void stopSending() throws IOException {
        SocketChannel channel = socket.getChannel();
        if (!isSending || (channel == null && socket instanceof SSLSocket)) {
            return;
        }
        if (channel == null) {
            socket.shutdownOutput();
        } else {
            channel.shutdownOutput();
        }
        if (request.body() instanceof SourceBody streamed) {
            streamed.outputWasShut();
        }
    }

    private void flush() {
        try {
            output.flush();
        } catch (IOException broken) {
            // The bytes stay in the buffer, so OkHttp's own flush fails too. A reply may have come all the same.
        }
    }

    private @Nullable RawHead awaitHead(boolean wantsContinue) {
        try {
            return mender.awaitHead(wantsContinue);
        } catch (IOException broken) {
            fail(broken);
            return null;
        }
    }

    private void fail(IOException cause) {
        failure = cause;
        // Keeps OkHttp from reading on where a limit has been passed.
        Sockets.abort(socket);
    }

    private static long headSizeOf(Request request) {
        long size = request.url().toString().length() + ROOM_FOR_REQUEST_LINE;
        for (int i = 0; i < request.headers().size(); i++) {
            size += Utf8.size(
                    request.headers().name(i) + ": " + request.headers().value(i) + "\r\n");
        }
        return size;
    }
}
