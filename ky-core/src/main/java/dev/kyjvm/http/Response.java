package dev.kyjvm.http;

import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.access.HopFacts;
import dev.kyjvm.internal.access.ResponseInternals;
import dev.kyjvm.internal.access.ResponseMetadata;
import dev.kyjvm.internal.access.TimingsFactory;
import dev.kyjvm.internal.format.text.MediaType;
import dev.kyjvm.internal.format.text.PlainText;
import dev.kyjvm.internal.format.text.TextDecoding;
import dev.kyjvm.internal.format.text.UnreadableTextException;
import dev.kyjvm.json.TypeRef;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An immutable response. Its body is in memory, can be read any number of times, and needs no closing; only the hooks
 * of a streamed call see one without its body.
 *
 * <pre>{@code
 * Response response = api.get("users/7").blocking().send();
 * String tag = response.headers().get("ETag");
 * User user = response.json(User.class);
 * }</pre>
 */
public final class Response implements Outcome {
    static {
        Backdoor.install(Response.class, response -> response.new Internals());
    }

    private static final byte[] NO_BODY = new byte[0];

    private final int status;
    private final String statusText;
    private final Headers headers;
    private final byte[] body;
    private final ResponseMetadata metadata;

    private Response(int status, String statusText, Headers headers, byte[] body, ResponseMetadata metadata) {
        if ((status < 200 && status != 101) || status > 999) {
            throw new IllegalArgumentException("A response's status is from 200 to 999, not " + status);
        }
        this.status = status;
        this.statusText = statusText;
        this.headers = headers;
        this.body = body;
        this.metadata = metadata;
    }

    /** An empty answer to the request, for hooks and interceptors that answer without the network. */
    public static Response of(Request request, int status) {
        return new Response(status, "", Headers.empty(), NO_BODY, new ResponseMetadata(request));
    }

    /** The status code, from 200 to 999. It is 101 where a server has accepted a WebSocket. */
    public int status() {
        return status;
    }

    /** The reason phrase, such as {@code Not Found}. It is empty where the server sent none, as over HTTP/2. */
    public String statusText() {
        return statusText;
    }

    /** Whether the status is from 200 to 299. */
    public boolean ok() {
        return status < 300;
    }

    /** As the server sent them: Content-Length and Content-Encoding describe the body before it was decoded. */
    public Headers headers() {
        return headers;
    }

    /** The URL that answered, after any redirects. */
    public Url url() {
        return request().url();
    }

    /** Whether at least one redirect was followed to get here. */
    public boolean redirected() {
        return metadata.redirected;
    }

    /** The request that this answers, after any redirects. */
    public Request request() {
        return metadata.request;
    }

    /** Whether this is an error reply whose body stalled, broke, or went past the 10 MiB that an error keeps. */
    public boolean truncated() {
        return metadata.truncated;
    }

    /** What the cache did for this response; {@link CacheStatus#NONE} if it had no part. */
    public CacheStatus cacheStatus() {
        return metadata.cacheStatus;
    }

    /** Where the time of this response's request went. A streamed body adds its timing when it has ended. */
    public Timings timings() {
        HopFacts hop = metadata.hop;
        return hop == null
                ? Timings.NONE
                : hop.timings(Backdoor.open(Timings.class, Timings.NONE, TimingsFactory.class));
    }

    /** {@code HTTP/1.0}, {@code HTTP/1.1} or {@code HTTP/2}. It is absent for an answer from the cache or a hook. */
    public Optional<String> protocol() {
        return Optional.ofNullable(metadata.hop).map(HopFacts::protocol);
    }

    /**
     * The other end of the connection, which is the proxy if there is one. It is absent for an answer from the cache or
     * a hook, over a Unix socket, and where the engine does not tell.
     */
    public Optional<InetSocketAddress> peerAddress() {
        return Optional.ofNullable(metadata.hop)
                .map(HopFacts::address)
                .filter(InetSocketAddress.class::isInstance)
                .map(InetSocketAddress.class::cast);
    }

    /** Whether the body goes to a stream or a file, and so cannot be read here. */
    public boolean streamed() {
        return metadata.stream != null;
    }

    /**
     * A copy of the body, after any decompression.
     *
     * @throws IllegalStateException if the response is {@link #streamed()}
     */
    public byte[] bytes() {
        return buffered().clone();
    }

    /**
     * Decoded by the byte order mark, else the declared charset, else UTF-8. Text that needs a charset which this
     * runtime lacks is a {@code DecodeException}, as is a body that still has a content coding.
     */
    public String text() {
        try {
            return TextDecoding.decode(decoded(), headers.get("Content-Type"));
        } catch (UnreadableTextException e) {
            throw metadata.hasReader()
                    ? metadata.reader().undecodable(this, "cannot read the body: " + e.getMessage())
                    : e;
        }
    }

    /** Like {@link #json(TypeRef)}, for a type without type arguments. */
    public <T> T json(Class<T> type) {
        return json(TypeRef.of(type));
    }

    /** Reads as the call would have: with its codec, parse hooks, validation and {@code beforeError} hooks. */
    @SuppressWarnings({"unchecked", "NullAway"}) // The reader gives null only where the type allows it.
    public <T extends @Nullable Object> T json(TypeRef<T> type) {
        return (T) metadata.reader().read(this, type);
    }

    /** Reads a URL-encoded or multipart form; any other body is a {@code DecodeException}. */
    public FormData formData() {
        try {
            return FormReader.read(decoded(), headers.get("Content-Type"));
        } catch (IOException e) {
            throw metadata.reader().undecodable(this, "cannot read the body as a form: " + e.getMessage());
        }
    }

    /**
     * A copy with this status and reason phrase.
     *
     * @throws IllegalArgumentException if the status is neither from 200 to 999 nor 101
     */
    public Response withStatus(int status, String statusText) {
        return status == this.status && statusText.equals(this.statusText)
                ? this
                : new Response(status, statusText, headers, body, metadata);
    }

    /** A copy with these headers in place of all others. The body stays as it is. */
    public Response withHeaders(Headers headers) {
        return with(headers, body, metadata);
    }

    /** A copy in which this is the only value of that header. */
    public Response withHeader(String name, String value) {
        return withHeaders(headers.with(name, value));
    }

    /** A copy with a copy of these bytes as its body. The headers stay as they are. */
    public Response withBody(byte[] body) {
        return with(headers, body.clone(), metadata.withBody(false, null).withCodings(null));
    }

    /** Sets the body as UTF-8, and drops any other charset from Content-Type. */
    public Response withBody(String text) {
        MediaType type = MediaType.parse(headers.get("Content-Type"));
        Response typed = type == null || type.parameter("charset") == null
                ? this
                : withHeader("Content-Type", type.essence() + ";charset=UTF-8");
        return typed.withBody(text.getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public String toString() {
        return PlainText.of(status + " " + statusText).trim() + " for " + request();
    }

    private byte[] decoded() {
        String refusal = ResponseMetadata.codingRefusal(this);
        if (refusal != null) {
            throw metadata.reader().undecodable(this, refusal);
        }
        return buffered();
    }

    private byte[] buffered() {
        if (streamed()) {
            throw new IllegalStateException(
                    "This response is streamed, so its body cannot be read here. In a hook, check streamed() or use"
                            + " beforeStream. After open, use the reads of the open response");
        }
        return body;
    }

    private Response with(Headers headers, byte[] body, ResponseMetadata metadata) {
        return new Response(status, statusText, headers.withSecretsOf(metadata.request.headers()), body, metadata);
    }

    private final class Internals implements ResponseInternals {
        @Override
        public ResponseMetadata metadata() {
            return metadata;
        }

        @Override
        public byte[] body() {
            return buffered();
        }

        @Override
        public Response with(ResponseMetadata changed) {
            return with(changed, body);
        }

        @Override
        public Response with(ResponseMetadata changed, byte[] ownedBody) {
            return Response.this.with(headers, ownedBody, changed);
        }
    }
}
