package dev.kyjvm.dsl

import dev.kyjvm.AddressRefusedException
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.http.NetworkPhase
import dev.kyjvm.http.Response
import dev.kyjvm.http.Timings
import java.net.InetAddress
import java.net.InetSocketAddress
import kotlin.time.Duration
import kotlin.time.toKotlinDuration

/** Where the time of this response's request went. */
public val Response.timings: Timings get() = timings()

/** Such as `HTTP/2`, or null for an answer from the cache or a hook. */
public val Response.protocol: String? get() = protocol().orElse(null)

/** The other end of the connection, which is the proxy if there is one. Null where it is not known. */
public val Response.peerAddress: InetSocketAddress? get() = peerAddress().orElse(null)

/** The wait for a rate limiter and for a free connection, or null for an answer from the cache or a hook. */
public val Timings.queue: Duration? get() = queue().orElse(null)?.toKotlinDuration()

/** The look-up of the host's addresses, or null if there was none or the engine cannot measure it. */
public val Timings.dns: Duration? get() = dns().orElse(null)?.toKotlinDuration()

/** The opening of the connection, or null if there was none or the engine cannot measure it. */
public val Timings.connect: Duration? get() = connect().orElse(null)?.toKotlinDuration()

/** The TLS handshake, or null if there was none or the engine cannot measure it. */
public val Timings.tls: Duration? get() = tls().orElse(null)?.toKotlinDuration()

/** From the request's first byte to the response's headers, or null if the engine cannot measure it. */
public val Timings.firstByte: Duration? get() = firstByte().orElse(null)?.toKotlinDuration()

/** From the response's headers to the end of its body, or null while a streamed body has not ended. */
public val Timings.body: Duration? get() = body().orElse(null)?.toKotlinDuration()

/** All phases together, or null for an answer from the cache or a hook. */
public val Timings.total: Duration? get() = total().orElse(null)?.toKotlinDuration()

/** Whether the connection was open before this request needed one, or null if the engine does not tell. */
public val Timings.connectionReused: Boolean? get() = connectionReused().orElse(null)

/** How far the request had come, or null if no request was under way or the engine does not tell. */
public val NetworkException.phase: NetworkPhase? get() = phase().orElse(null)

/** The address that was connected to or was being tried, or null if it is not known. */
public val NetworkException.peerAddress: InetSocketAddress? get() = peerAddress().orElse(null)

/** How far the request had come, or null if no request was under way or the engine does not tell. */
public val RequestTimeoutException.phase: NetworkPhase? get() = phase().orElse(null)

/** The address that was connected to or was being tried, or null if it is not known. */
public val RequestTimeoutException.peerAddress: InetSocketAddress? get() = peerAddress().orElse(null)

/** The address that was refused. If the host has several, it is the first. */
public val AddressRefusedException.address: InetAddress get() = address()
