package dev.kyjvm.engine;

import dev.kyjvm.http.NetworkPhase;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * Where an engine reports how far a request has come. From these reports the library makes a response's timings, names
 * the phase in an error, enforces {@code connectTimeout}, and knows whether a request has left. An engine gets it from
 * {@link EngineRequest#trace()}. One that reports nothing still works, without those features.
 *
 * <p>Report each step as it begins, and leave out those that do not happen. A step may come again, as when another
 * address is tried. Any thread may report, and no method blocks.
 *
 * <p>An engine that reports any step must call {@link #sending} or {@link #sendingUnobserved} before it writes the
 * request. Otherwise the library would take a request for unsent, and might send it twice.
 */
public interface ExchangeTrace {
    /** The request waits until a connection is free, or until it may open one. */
    void queued();

    /** The addresses of the host, or of its proxy, are being looked up. */
    void lookingUp();

    /** A connection is being opened to this address, which is the proxy's if there is one. Null is unknown. */
    void connecting(@Nullable SocketAddress address);

    /** The TLS handshake begins. If it is not reported for an https URL, neither connect nor TLS has a timing. */
    void shakingHands();

    /**
     * The request is about to be written. The connection is ready.
     *
     * @param peer the other end of the socket; null is unknown
     * @param isReused whether the connection was open before this request needed one; null is unknown
     * @return false if the library has given the request up as unsent. Write nothing then, and fail the head.
     */
    boolean sending(@Nullable SocketAddress peer, @Nullable Boolean isReused);

    /**
     * The request goes to code that connects and writes without saying when. Steps reported so far get no timing. From
     * here on the engine itself must enforce {@link EngineRequest#connectTimeout()}.
     *
     * @return as {@link #sending} does
     */
    boolean sendingUnobserved();

    /**
     * After {@link #sendingUnobserved}: the failure with which the head is about to end shows its phase. A phase before
     * {@link NetworkPhase#FIRST_BYTE} declares that nothing was written.
     *
     * @param isConnectTimeout whether {@link EngineRequest#connectTimeout()} has run out
     */
    void failedIn(NetworkPhase phase, boolean isConnectTimeout);
}
