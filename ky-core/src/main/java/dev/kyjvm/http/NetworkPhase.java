package dev.kyjvm.http;

/**
 * A part of a request's time on the network, in order. {@link Timings} has the duration of each. A timeout or a network
 * error names the one that it ended in.
 */
public enum NetworkPhase {
    /** Waiting for a rate limiter, or for a free connection of the engine. */
    QUEUE,
    /** Looking up the addresses of the host, or of its proxy. */
    DNS,
    /** Opening a connection, with any tunnel through a proxy. */
    CONNECT,
    /** The TLS handshake. */
    TLS,
    /** Sending the request, and waiting for the response's status and headers. */
    FIRST_BYTE,
    /** Receiving the response's body. */
    BODY
}
