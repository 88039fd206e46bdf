package dev.kyjvm.contract

import dev.kyjvm.KyClient
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.JdkEngine
import dev.kyjvm.engine.OkHttpEngine
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import java.net.URI
import java.net.http.HttpClient
import java.net.http.HttpRequest
import java.net.http.HttpResponse

// The one list of what an engine cannot do, which docs/engines.md shows. Each entry is asserted.

private const val NO_ASCII = "the JDK engine cannot send a header value outside ASCII; use OkHttpEngine"
private const val NO_HANDSHAKE = "the CIO engine cannot shake hands with this server"

/** Scenarios that fail on an engine, with a part of the message. */
val failsInstead: Map<Wire, Map<String, String>> = mapOf(
    Wire.CIO to mapOf(
        "a SOCKS5 proxy carries the call" to "the CIO engine cannot use a SOCKS proxy; use OkHttpEngine",
    ),
    Wire.CIO_ALONE to mapOf(
        "a SOCKS5 proxy carries the call" to "the CIO engine cannot use a SOCKS proxy; use OkHttpEngine",
        "TLS 1.3 alone works" to NO_HANDSHAKE,
        "IPv6 literals work over TLS" to NO_HANDSHAKE,
        "without verification, another host's certificate passes" to NO_HANDSHAKE,
        "an EC client key works" to "unless both it and its issuer have RSA keys; use OkHttpEngine",
        "a stream that is cut between chunks fails" to "but no exception was thrown",
        "a last event counts without its blank line" to "total",
        "a chunked download arrives" to "use OkHttpEngine, or set a checksum",
        "the JVM's proxy can be passed by" to "cannot pass the JVM's proxy by; use OkHttpEngine",
    ),
    Wire.OKHTTP to mapOf(
        "GET carries a body" to "OkHttp sends no body with this method",
    ),
    Wire.JDK to mapOf(
        "a SOCKS5 proxy carries the call" to "the JDK engine cannot use a SOCKS proxy; use OkHttpEngine",
        "credentials for CONNECT reach only the proxy" to "cannot send Basic credentials with CONNECT",
        "a Host header of one's own is sent" to "cannot send a Host, Upgrade or Connection header",
        "a length given twice in one line is read" to "Content-Length is not one number",
        "chunked named twice in one line is read" to "a Transfer-Encoding other than chunked",
        "a Transfer-Encoding of identity is read" to "a Transfer-Encoding other than chunked",
        "a Latin-1 value is sent as its bytes" to NO_ASCII,
        "an ETag can be sent back by the caller" to NO_ASCII,
        "an event id goes back as it came" to NO_ASCII,
        "more than was announced stays below 1" to "cannot read a chunked reply that has a Content-Length",
    ),
)

private const val NETWORK_ERROR = """{"result":{"error":"network"}}"""

private const val FRAMED_GET = """{"requests":[{"server":"A","method":"GET","target":"/x",
    "headers":{"content-length":"0","content-type":null,"upgrade":null}}]}"""

const val OVERLONG_CHUNK = "3\r\nhello\r\n0\r\n\r\n"

/** Updates of JDK 17 differ in these, so the JDK's client itself is asked. */
private object BareJdk {
    val readsTrailers = probe("2\r\nok\r\n0\r\nX-Sum: 1\r\n\r\n").isSuccess
    val skipsTrailers = probe("2\r\nok\r\n0\r\nX-Cut: 1").isSuccess
    val cutsOverlongChunks = probe(OVERLONG_CHUNK).isSuccess
    val framesAGet = probe("0\r\n\r\n").getOrThrow().header("Content-Length") != null

    private fun probe(chunks: String) = runCatching {
        TestServer.start(Reply.raw("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n$chunks")).use { server ->
            val request = HttpRequest.newBuilder(URI(server.url("/"))).version(HttpClient.Version.HTTP_1_1).build()
            HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString())
            server.received().single()
        }
    }
}

/** The suite runs on the oldest Ktor that we support, and on the newest. */
val isOldestKtor = Class.forName("io.ktor.client.HttpClient").getPackage().implementationVersion.startsWith("3.3.")

// These cases allow no retry, so the fallback comes too late for them.
private val cioGivesInstead = mapOf(
    "a close between chunks" to """{"result":{"text":"ok"}}""",
    "trailers after the last chunk" to NETWORK_ERROR,
    "chunks with an extension" to if (isOldestKtor) NETWORK_ERROR else "{}",
)

/** Shared cases with another outcome, as the fields that differ. */
val givesInstead: Map<Wire, Map<String, String>> = mapOf(
    Wire.CIO to cioGivesInstead,
    Wire.CIO_ALONE to cioGivesInstead,
    Wire.JDK to mapOf(
        "trailers after the last chunk" to if (BareJdk.readsTrailers) "{}" else NETWORK_ERROR,
        "a GET has no content headers" to if (BareJdk.framesAGet) FRAMED_GET else "{}",
        "a space before the colon of a header" to NETWORK_ERROR,
        "an accent in the value of a request header" to """{"result":{"error":"invalid"},"requests":[]}""",
        "brackets and bars are sent as written" to
            """{"requests":[{"server":"A","method":"GET","target":"/doc%5B2%5D.txt?x=a%7Cb"}]}""",
    ),
)

/** How the target `/a|b%?c|d%` arrives. */
fun Wire.oddTarget() = when (this) {
    Wire.OKHTTP -> "/a%7Cb%?c|d%"
    Wire.JDK -> "/a%7Cb%25?c%7Cd%25"
    else -> "/a|b%?c|d%"
}

/** How often a GET arrives, with retries off, where the server hangs up without a word. */
fun Wire.sendsOfADroppedGet() = if (this == Wire.JDK) 2 else 1

/** How the target `/a?` arrives. */
fun Wire.emptyQuery() = if (this == Wire.JDK) "/a" else "/a?"

/** Whether the engine gives the body, which is whole by then, without reading its trailers. */
fun Wire.skipsTrailers() = this == Wire.JDK && BareJdk.skipsTrailers

private val Wire.isOldestCio get() = isOldestKtor && (this == Wire.CIO || this == Wire.CIO_ALONE)

/** Whether a TLS connection is sure to be closed once its reply has been refused. */
fun Wire.closesRefusedTls() = !isOldestCio

/** Whether a call on that endless reply may last until its timeout, and the engine may read on even then. */
fun Wire.readsOnAfterTimeout(reply: String) = isOldestCio && ("chunk" in reply || "trailer line" in reply)

/** Whether a cookie or validator outside ASCII goes back to its server. Where it cannot, the request goes without it. */
fun KyClient.returnsAnyBytes() = options().engine() !is JdkEngine

/** Whether the engine reads a reply over HTTP/1.1 while it is still sending a large body. */
fun Wire.readsWhileSending() = this == Wire.OKHTTP || this == Wire.CIO_ALONE

/** Whether such a reply is sure to be read though the server resets the connection straight after it. */
fun Wire.outrunsAReset(scheme: String) = this == Wire.OKHTTP || (this == Wire.CIO_ALONE && scheme == "http")

/** The hosts of HostsTest that the engine cannot reach, with a part of the message. */
fun Wire.unreachableHosts(): Map<String, String> = when (this) {
    Wire.JDK -> mapOf(
        "http://pair.test" to "refused",
        "https://pair.test" to "refused",
        "http://my_host.test" to "cannot reach a host whose name java.net.URI refuses",
        "https://my_host.test" to "cannot reach a host whose name java.net.URI refuses",
        "https://dot.test." to "cannot use TLS with a host that ends in a dot",
    )

    else -> emptyMap()
}

/** What the engine makes of [OVERLONG_CHUNK]; null where it fails. */
fun Wire.textOfAnOverlongChunk() = "hel".takeIf { this == Wire.JDK && BareJdk.cutsOverlongChunks }
