package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.internal.engine.common.BrokenReply;
import java.io.IOException;
import java.util.Objects;
import okhttp3.Call;
import okhttp3.Interceptor;
import okhttp3.Response;
import okhttp3.ResponseBody;
import okio.Buffer;
import okio.BufferedSource;
import okio.ForwardingSource;
import okio.Okio;
import okio.Source;

/**
 * A chunked body that looks at the lines between its chunks before OkHttp reads them. OkHttp holds each such line in
 * memory, however long it is.
 */
final class ChunkLineLimit extends ForwardingSource {
    private static final int MOST_KIB = 16;
    private static final int HEX = 16;

    private final BufferedSource wire;
    private final Call call;
    private boolean isFirstChunk = true;
    private boolean sawLastChunk;
    private long leftOfChunk;

    private ChunkLineLimit(Source body, BufferedSource wire, Call call) {
        super(body);
        this.wire = wire;
        this.call = call;
    }

    /**
     * Must come after the network interceptors that may wrap the body, since it needs the body as OkHttp takes it from
     * the wire.
     */
    static Response limit(Response response, Interceptor.Chain chain) {
        ResponseBody body = Objects.requireNonNull(response.body());
        BufferedSource wire =
                isChunked(response) ? ConnectionBuffers.inputOf(Objects.requireNonNull(chain.connection())) : null;
        if (wire == null) {
            return response;
        }
        BufferedSource limited = Okio.buffer(new ChunkLineLimit(body.source(), wire, chain.call()));
        return response.newBuilder()
                .body(ResponseBody.create(limited, body.contentType(), body.contentLength()))
                .build();
    }

    /** By OkHttp's own rule, under which a 204 or 304 that says so has chunks too. */
    private static boolean isChunked(Response response) {
        return "chunked".equalsIgnoreCase(response.header("Transfer-Encoding"))
                && response.protocol().toString().startsWith("http/1.")
                && !response.request().method().equals("HEAD");
    }

    @Override
    public long read(Buffer sink, long byteCount) throws IOException {
        if (leftOfChunk == 0 && !sawLastChunk) {
            lookAtNextChunk();
        }
        long count = super.read(sink, byteCount);
        leftOfChunk -= Math.max(0, count);
        return count;
    }

    private void lookAtNextChunk() throws IOException {
        try {
            long sizeLine = isFirstChunk ? 0 : afterLine(0);
            // OkHttp would drop what stands before this line's end.
            if (sizeLine > 2 || (sizeLine == 2 && wire.getBuffer().getByte(0) != '\r')) {
                throw new BrokenReply("one of the reply's chunks is longer than its size");
            }
            leftOfChunk = sizeBetween(sizeLine, afterLine(sizeLine));
            sawLastChunk = leftOfChunk == 0;
            isFirstChunk = false;
        } catch (IOException failure) {
            // Closing the body would otherwise read on, to save the connection.
            call.cancel();
            throw failure;
        }
    }

    /** Waits for the line that starts there. Where the connection ends first, OkHttp reports that. */
    private long afterLine(long start) throws IOException {
        long bound = start + MOST_KIB * 1024;
        long lineFeed = wire.indexOf((byte) '\n', start, bound);
        if (lineFeed >= 0) {
            return lineFeed + 1;
        }
        if (wire.getBuffer().size() >= bound) {
            throw new BrokenReply("a line between the reply's chunks is longer than " + MOST_KIB + " KiB");
        }
        return wire.getBuffer().size();
    }

    private long sizeBetween(long start, long end) throws BrokenReply {
        long size = 0;
        for (long position = start; position < end; position++) {
            int digit = Character.digit(wire.getBuffer().getByte(position), HEX);
            if (digit < 0) {
                break;
            }
            if (size > Long.MAX_VALUE / HEX) {
                throw new BrokenReply("the size of one of the reply's chunks is out of range");
            }
            size = size * HEX + digit;
        }
        return size;
    }
}
