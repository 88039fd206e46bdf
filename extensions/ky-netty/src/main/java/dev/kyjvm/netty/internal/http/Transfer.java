package dev.kyjvm.netty.internal.http;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.http.ByteSource;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One request and its reply on a connection: the rules that HTTP/1.1 and HTTP/2 share. Only the connection's event loop
 * may use it.
 */
abstract class Transfer {
    private static final int MOST_INTERIM_REPLIES = 1000;

    /** How long a body waits for 100 Continue, which old servers never send. It is the same in curl. */
    private static final int CONTINUE_MILLIS = 1000;

    final Connection connection;
    final Channel channel;
    final EngineRequest request;

    private final NettyExchange exchange;
    private Sending sending = Sending.RUNNING;
    private @Nullable BodySender sender;
    private @Nullable Future<?> continueTimer;
    private @Nullable ResponseHead head;
    private int interimReplies;
    private long promised = -1;
    private long received;
    private boolean isPaused;
    private boolean wasEverPaused;
    private boolean hasReplyEnded;
    private boolean isOver;

    private enum Sending {
        RUNNING,
        SENT,
        STOPPED
    }

    Transfer(Connection connection, NettyExchange exchange) {
        this.connection = connection;
        this.exchange = exchange;
        channel = connection.channel;
        request = exchange.request;
    }

    /** Writes the head and the body, if there is one, and flushes. */
    abstract ChannelFuture writeWhole(byte @Nullable [] body);

    /** Writes a head that {@link #writeBody} follows, and flushes. */
    abstract ChannelFuture writeHead();

    abstract ChannelFuture writeBody(ByteBuf bytes, boolean isLast);

    /** Stops or restarts the server's sending. */
    abstract void holdBack(boolean isHeld);

    /** Leaves the connection. The transfer is whole if both the request and the reply have passed to their ends. */
    abstract void leave(boolean isWhole);

    final void onLoop(Runnable task) {
        Sockets.runIfAlive(channel.eventLoop(), task);
    }

    final void start(boolean isReused) {
        if (!exchange.begin(this) || !request.trace().sending(connection.peer, isReused)) {
            isOver = true;
            leave(true);
            exchange.fail(new BrokenExchange("the request was given up before it was sent"));
            return;
        }
        try {
            send();
        } catch (Throwable failure) {
            fail(failure);
        }
    }

    private void send() {
        ByteSource source = request.body();
        if (source == null || request.contentLength() == 0) {
            endSendingAfter(writeWhole(null));
            return;
        }
        boolean asksFirst = "100-continue".equalsIgnoreCase(request.headers().get("Expect"));
        if (request.bodyBytes() != null && !asksFirst) {
            endSendingAfter(writeWhole(request.bodyBytes()));
            return;
        }
        sender = new BodySender(this, source, request.contentLength());
        writeHead().addListener(this::hasWritten);
        if (asksFirst) {
            continueTimer = channel.eventLoop().schedule(this::sendBody, CONTINUE_MILLIS, TimeUnit.MILLISECONDS);
        } else {
            sender.pull();
        }
    }

    private void sendBody() {
        if (stopWaitingForContinue() && sender != null) {
            sender.pull();
        }
    }

    private boolean stopWaitingForContinue() {
        if (continueTimer == null) {
            return false;
        }
        continueTimer.cancel(false);
        continueTimer = null;
        return true;
    }

    /** The write is the last of the request. */
    final void endSendingAfter(ChannelFuture write) {
        if (write.isSuccess()) {
            sendingEnded(Sending.SENT);
        } else {
            write.addListener(done -> {
                if (hasWritten(done)) {
                    sendingEnded(Sending.SENT);
                }
            });
        }
    }

    /** A broken socket fails nothing yet: the server may have answered before it closed, and the reads will tell. */
    final boolean hasWritten(Future<?> write) {
        Throwable failure = write.cause();
        if (failure != null && isShuttingDown()) {
            fail(BrokenExchange.loopsShutDown());
        } else if (failure instanceof IOException || failure instanceof Http2Exception) {
            sendingEnded(Sending.STOPPED);
        } else if (failure != null) {
            fail(failure);
        }
        return failure == null;
    }

    final boolean isSending() {
        return sending == Sending.RUNNING && !isOver;
    }

    private void sendingEnded(Sending end) {
        if (sending == Sending.RUNNING) {
            sending = end;
            finishIfDone();
            publish();
        }
    }

    /** The server's answer so far cannot be to the whole request, so the caller must not see it. */
    final void sourceFailed(Throwable cause) {
        IOException failure = new BrokenExchange("the request's body could not be read", cause);
        exchange.fail(failure);
        fail(failure);
    }

    final void onInterimReply(int status) {
        if (status == 101) {
            fail(new BrokenExchange("the server ended the exchange with status 101"));
        } else if (++interimReplies > MOST_INTERIM_REPLIES) {
            fail(new BrokenExchange("the server sent more than " + MOST_INTERIM_REPLIES + " 1xx replies"));
        } else if (status == 100) {
            sendBody();
        }
    }

    /** @param length the number of bytes that the body must have, or -1 */
    final void onHead(ResponseHead arrived, long length) {
        head = arrived;
        promised = length;
        if (isSuccess()) {
            sendBody();
        } else {
            stopWaitingForContinue();
        }
    }

    /** Returns whether the server is being held back. */
    final boolean onData(ByteBuf bytes) {
        if (isOver || !bytes.isReadable()) {
            return false;
        }
        long announced = promised < 0 ? -1 : promised - received;
        received += bytes.readableBytes();
        if (exchange.add(bytes, announced) && !isPaused) {
            isPaused = true;
            wasEverPaused = true;
            holdBack(true);
            publish();
        }
        return isPaused;
    }

    final void resume() {
        if (isPaused && !isOver) {
            isPaused = false;
            holdBack(false);
        }
    }

    /**
     * Called when the socket has nothing more for now, so that a small reply wakes the caller only once. A success
     * waits for the end of the upload, unless the server needs its reply read to go on.
     */
    final void publish() {
        if (head != null && !isOver && (wasEverPaused || !holdsForUpload())) {
            exchange.publish(head);
        }
    }

    final void onEnd() {
        if (promised >= 0 && received != promised) {
            fail(cut());
        } else {
            hasReplyEnded = true;
            finishIfDone();
        }
    }

    /** The connection or the stream is gone, for this reason if one is known. */
    final void onLost(@Nullable Throwable cause) {
        if (cause == null) {
            onServerLeft(head == null ? new BrokenExchange("the server closed the connection without a reply") : cut());
        } else if (Failures.isServersClose(cause)) {
            onServerLeft((IOException) cause);
        } else {
            fail(cause);
        }
    }

    /** After a whole reply, this only says that the server does not want the rest of the upload. */
    final void onServerLeft(IOException failure) {
        if (isShuttingDown()) {
            fail(BrokenExchange.loopsShutDown());
        } else if (hasReplyEnded) {
            sendingEnded(Sending.STOPPED);
        } else {
            fail(failure);
        }
    }

    final void fail(Throwable cause) {
        if (isOver) {
            return;
        }
        end(false);
        if (head != null && !hasReplyEnded) {
            exchange.publish(head);
        }
        exchange.fail(Failures.describe(cause));
    }

    final boolean hasHead() {
        return head != null;
    }

    final long received() {
        return received;
    }

    private void finishIfDone() {
        if (head != null && hasReplyEnded && !isOver && !holdsForUpload()) {
            // First, so that the caller's next request finds this connection in the pool.
            end(sending == Sending.SENT);
            exchange.finish(head);
        }
    }

    /** A server may say 200 at once, and read the body afterwards. To stop there would cut the upload in silence. */
    private boolean holdsForUpload() {
        return sending == Sending.RUNNING && isSuccess();
    }

    /** A loop then closes its channels, which looks like a close by the server. */
    private boolean isShuttingDown() {
        return channel.eventLoop().isShuttingDown();
    }

    private boolean isSuccess() {
        return head != null && head.status() < 300;
    }

    private void end(boolean isWhole) {
        resume();
        isOver = true;
        stopWaitingForContinue();
        leave(isWhole);
    }

    private BrokenExchange cut() {
        return new BrokenExchange(
                "the body ended after " + received + (promised < 0 ? "" : " of " + promised) + " bytes");
    }
}
