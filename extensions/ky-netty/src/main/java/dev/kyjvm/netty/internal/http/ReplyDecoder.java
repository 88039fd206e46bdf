package dev.kyjvm.netty.internal.http;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseDecoder;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.AsciiString;
import io.netty.util.ReferenceCountUtil;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Netty's decoder, made to act alike in all its versions. It reads what curl and browsers read, refuses a reply whose
 * end is in doubt, and limits the bytes that are not content.
 */
public final class ReplyDecoder extends HttpResponseDecoder {
    private static final int MOST_HEAD_BYTES = Replies.MOST_HEAD_KIB * 1024;
    private static final int MOST_KIB_BETWEEN_CONTENT = 64;
    private static final HttpDecoderConfig CONFIG = new HttpDecoderConfig()
            .setMaxInitialLineLength(MOST_HEAD_BYTES)
            .setMaxHeaderSize(MOST_HEAD_BYTES)
            .setMaxChunkSize(Integer.MAX_VALUE)
            .setAllowDuplicateContentLengths(true)
            .setValidateHeaders(false);
    private static final boolean NETTY_CHECKS_CHUNK_ENDS = allowBareLineFeeds();

    private final HeaderLines headerLines = new HeaderLines();
    private Expecting expecting = Expecting.NOTHING;
    private boolean allowsBody;
    private boolean isReusable = true;
    private String protocol = "";
    private long promisedLength;
    private int bytesSinceContent;
    private @Nullable ChunkEndCheck chunkEnds;

    private enum Expecting {
        NOTHING,
        STATUS_LINE,
        HEADERS,
        BODY
    }

    /** Netty leaves a space before a value that starts on a folded line, and then cannot read it as a length. */
    private static final class TrimmedHeaders extends DefaultHttpHeaders {
        TrimmedHeaders() {
            super(name -> {}, value -> {});
        }

        @Override
        public HttpHeaders add(CharSequence name, Object value) {
            return super.add(name, value.toString().trim());
        }
    }

    public ReplyDecoder() {
        super(CONFIG);
    }

    /** Any bytes that come while no reply is expected spoil the connection. */
    public void expectReply(boolean mayHaveBody) {
        expecting = Expecting.STATUS_LINE;
        allowsBody = mayHaveBody;
        bytesSinceContent = 0;
        chunkEnds = null;
    }

    /** Whether another request may follow the reply. */
    boolean isReusable() {
        return isReusable;
    }

    String protocol() {
        return protocol;
    }

    /** The number of bytes that the body must have, or -1 where no length frames it. */
    long promisedLength() {
        return promisedLength;
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws Exception {
        if (expecting == Expecting.NOTHING) {
            discard(in);
            return;
        }
        boolean isInBody = expecting == Expecting.BODY;
        if (!isInBody) {
            HeaderLines.supplyColons(in, expecting == Expecting.STATUS_LINE);
        }
        int start = in.readerIndex();
        super.decode(context, in, out);
        HttpObject last = out.isEmpty() ? null : (HttpObject) out.get(out.size() - 1);
        int content = last instanceof HttpContent part ? part.content().readableBytes() : 0;
        try {
            if (last != null && last.decoderResult().isFailure()) {
                throw explained(last.decoderResult().cause(), isInBody);
            }
            if (isInBody && chunkEnds != null) {
                chunkEnds.check(in, start, content);
            }
            bytesSinceContent += in.readerIndex() - start - content;
            // Where Netty took nothing, it waits for the end of a line.
            requireWithinLimit(bytesSinceContent + (in.readerIndex() == start ? in.readableBytes() : 0), isInBody);
        } catch (BrokenExchange broken) {
            out.forEach(ReferenceCountUtil::release);
            out.clear();
            discard(in);
            throw broken;
        }
        if (content > 0 || (!isInBody && expecting == Expecting.BODY)) {
            bytesSinceContent = 0;
        }
        if (last instanceof LastHttpContent && expecting == Expecting.BODY) {
            expecting = Expecting.NOTHING;
            if (in.isReadable()) {
                discard(in);
            }
        }
    }

    /** The superclass asks for more bytes after a read that gave no message, even while the reader lags. */
    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        discardSomeReadBytes();
        context.fireChannelReadComplete();
    }

    /** Netty is always told HTTP/1.1, since it checks less in older replies. */
    @Override
    protected HttpMessage createMessage(String[] statusLine) {
        String status = statusLine[1];
        if (!statusLine[0].startsWith("HTTP/1.")
                || status.length() != 3
                || !isDigits(status)
                || status.charAt(0) == '0') {
            throw new DecoderException(new BrokenExchange("the server does not speak HTTP/1.1"));
        }
        // RFC 9110, 2.5 has a higher minor version read as the highest that is known.
        protocol = statusLine[0].equals("HTTP/1.0") ? "HTTP/1.0" : "HTTP/1.1";
        expecting = Expecting.HEADERS;
        headerLines.startHead();
        String reason = statusLine[2].replace('\r', ' ');
        return new DefaultHttpResponse(
                HttpVersion.HTTP_1_1,
                HttpResponseStatus.valueOf(Integer.parseInt(status), reason),
                new TrimmedHeaders());
    }

    @Override
    protected AsciiString splitHeaderName(byte[] bytes, int start, int length) {
        return headerLines.name(bytes, start, length);
    }

    /** Netty asks this once a head is complete, just before it chooses the framing. */
    @Override
    protected boolean isContentAlwaysEmpty(HttpMessage message) {
        int status = ((HttpResponse) message).status().code();
        if (status < 200) {
            expecting = Expecting.STATUS_LINE;
            return true;
        }
        expecting = Expecting.BODY;
        HttpHeaders headers = message.headers();
        isReusable &= keepsAlive(headers);
        if (status == 204 || status == 205) {
            denyContent(headers);
        } else if (allowsBody && status != 304) {
            chooseFraming(headers);
            return false;
        }
        promisedLength = 0;
        return true;
    }

    /** Newer versions of Netty fail such a reply. The chunks frame it, as RFC 9112, 6.3 says. */
    @Override
    protected void handleTransferEncodingChunkedWithContentLength(HttpMessage message) {
        isReusable = false;
    }

    private boolean keepsAlive(HttpHeaders headers) {
        return protocol.equals("HTTP/1.0")
                ? headers.containsValue(HttpHeaderNames.CONNECTION, HttpHeaderValues.KEEP_ALIVE, true)
                : !headers.containsValue(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE, true);
    }

    /** The content that the status rules out may follow all the same. */
    private void denyContent(HttpHeaders headers) {
        boolean isChunked = headers.contains(HttpHeaderNames.TRANSFER_ENCODING);
        if (isChunked || !headers.get(HttpHeaderNames.CONTENT_LENGTH, "0").equals("0")) {
            isReusable = false;
            headers.remove(HttpHeaderNames.TRANSFER_ENCODING).set(HttpHeaderNames.CONTENT_LENGTH, "0");
        }
    }

    private void chooseFraming(HttpHeaders headers) {
        promisedLength = -1;
        if (headers.contains(HttpHeaderNames.TRANSFER_ENCODING) && mendCodings(headers)) {
            chunkEnds = NETTY_CHECKS_CHUNK_ENDS ? null : new ChunkEndCheck();
        } else if (headers.contains(HttpHeaderNames.CONTENT_LENGTH)) {
            promisedLength = Long.parseLong(headers.get(HttpHeaderNames.CONTENT_LENGTH));
        } else {
            isReusable = false;
        }
    }

    /** Leaves one Transfer-Encoding of chunked, and returns true, or leaves none. */
    private static boolean mendCodings(HttpHeaders headers) {
        boolean isChunked = false;
        for (String line : headers.getAll(HttpHeaderNames.TRANSFER_ENCODING)) {
            for (String coding : line.split(",", -1)) {
                if (coding.trim().equalsIgnoreCase("chunked")) {
                    isChunked = true;
                } else if (!coding.trim().equalsIgnoreCase("identity")) {
                    throw new DecoderException(
                            new BrokenExchange("the reply has a Transfer-Encoding other than chunked"));
                }
            }
        }
        headers.remove(HttpHeaderNames.TRANSFER_ENCODING);
        if (isChunked) {
            headers.add("Transfer-Encoding", "chunked");
        }
        return isChunked;
    }

    private void discard(ByteBuf in) {
        expecting = Expecting.NOTHING;
        isReusable = false;
        in.skipBytes(in.readableBytes());
    }

    private static void requireWithinLimit(int bytes, boolean isInBody) throws BrokenExchange {
        if (!isInBody && bytes > MOST_HEAD_BYTES) {
            throw Replies.headTooLarge();
        }
        if (isInBody && bytes > MOST_KIB_BETWEEN_CONTENT * 1024) {
            throw new BrokenExchange("a line between the reply's chunks, or its trailers, is longer than "
                    + MOST_KIB_BETWEEN_CONTENT + " KiB");
        }
    }

    /** Netty's own messages quote the reply. */
    private static BrokenExchange explained(Throwable failure, boolean isInBody) {
        if (Failures.unwrapped(failure) instanceof BrokenExchange own) {
            return own;
        }
        if (isInBody) {
            return ChunkEndCheck.brokenChunks();
        }
        if (failure instanceof TooLongFrameException) {
            return Replies.headTooLarge();
        }
        boolean isLength = AsciiString.containsIgnoreCase(String.valueOf(failure.getMessage()), "Content-Length");
        return new BrokenExchange(
                isLength ? "the reply's Content-Length is not one number" : "the reply's headers are malformed");
    }

    private static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return true;
    }

    /** Returns false before Netty 4.1.125, which lacks this setting and the check of a chunk's end alike. */
    private static boolean allowBareLineFeeds() {
        try {
            HttpDecoderConfig.class
                    .getMethod("setStrictLineParsing", boolean.class)
                    .invoke(CONFIG, false);
            return true;
        } catch (ReflectiveOperationException olderNetty) {
            return false;
        }
    }
}
