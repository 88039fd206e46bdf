package dev.kyjvm.contract

import dev.kyjvm.contract.Wire.CIO
import dev.kyjvm.contract.Wire.CIO_ALONE
import dev.kyjvm.contract.Wire.JDK
import dev.kyjvm.contract.Wire.OKHTTP
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import java.net.URI
import java.net.http.HttpClient
import java.net.http.HttpRequest
import java.net.http.HttpResponse

// All that an engine cannot do, which docs/engines.md shows. An engine that is not named here must pass every scenario.
// EngineLimitsTest fails on an entry that no test uses.

private const val NO_HANDSHAKE = "the CIO engine cannot shake hands with this server"
private const val NO_UPGRADE = "a WebSocket needs 101"
private const val NO_SOCKS = "engine cannot use a SOCKS proxy; use OkHttpEngine"

/** A scenario that names a limit must fail on each of these engines, with a message that has the given part. */
enum class Limit(vararg failures: Pair<Wire, String>) {
    SOCKS(CIO to "the CIO $NO_SOCKS", CIO_ALONE to "the CIO $NO_SOCKS", JDK to "the JDK $NO_SOCKS"),
    CREDENTIALS_FOR_CONNECT(JDK to "cannot send Basic credentials with CONNECT"),
    OWN_ADDRESSES(JDK to "cannot uphold dns or addresses"),

    TLS_1_3(CIO_ALONE to NO_HANDSHAKE),
    IPV6_LITERAL_OVER_TLS(CIO_ALONE to NO_HANDSHAKE),
    UNVERIFIED_HOST_NAME(CIO_ALONE to NO_HANDSHAKE),
    EC_CLIENT_KEY(CIO_ALONE to "unless both it and its issuer have RSA keys; use OkHttpEngine"),
    KEY_MANAGER(CIO_ALONE to "cannot use a key manager; use OkHttpEngine"),

    GET_WITH_A_BODY(OKHTTP to "OkHttp sends no body with this method"),
    OWN_HOST_HEADER(JDK to "cannot send a Host, Upgrade or Connection header"),
    REQUEST_HEADER_OUTSIDE_ASCII(JDK to "the JDK engine cannot send a header value outside ASCII; use OkHttpEngine"),

    LENGTH_TWICE_IN_ONE_LINE(JDK to "Content-Length is not one number"),
    ODD_TRANSFER_ENCODING(JDK to "a Transfer-Encoding other than chunked"),
    CHUNKS_WITH_A_LENGTH(JDK to "cannot read a chunked reply that has a Content-Length"),
    CUT_BETWEEN_CHUNKS(CIO_ALONE to "but no exception was thrown"),
    CACHING_CHUNKS(CIO_ALONE to "ok MISS"),
    LAST_EVENT_WITHOUT_BLANK_LINE(CIO_ALONE to "total"),
    DOWNLOAD_WITHOUT_A_LENGTH(CIO_ALONE to "use OkHttpEngine, or set a checksum"),

    PLAIN_WEBSOCKET_THROUGH_A_PROXY(
        CIO to NO_UPGRADE,
        CIO_ALONE to NO_UPGRADE,
        OKHTTP to NO_UPGRADE,
        JDK to "cannot send Basic credentials with CONNECT",
    ),
    LARGE_WEBSOCKET_MESSAGE(OKHTTP to "OkHttp cannot send a message of more than 16 MiB"),
    ;

    val failures: Map<Wire, String> = failures.toMap()
}

/**
 * A way in which these engines act differently, without failing a whole scenario. The scenario asks [Wire.has], and
 * asserts what happens instead. [isPresent] is for a quirk that only some versions of the engine's library have.
 */
enum class Quirk(vararg engines: Wire, val isPresent: () -> Boolean = { true }) {
    /** Uses HTTP/1.1, with a new connection for each request. */
    NO_HTTP_2(CIO, CIO_ALONE),

    /** Does not say when it looks up, connects or sends, nor to which address, nor whether it reuses a connection. */
    HIDES_ITS_CONNECTIONS(JDK),

    CALLS_HTTP_1_0_HTTP_1_1(JDK),

    /** Can lose the reply to a connection's last request, when the close follows it at once. */
    MAY_LOSE_LAST_REPLY_BEFORE_GOAWAY(JDK),

    /** Sends a GET a second time, with retries off, when the server hangs up without a reply. */
    RESENDS_A_DROPPED_GET(JDK),

    ENCODES_A_BAR_IN_THE_PATH(OKHTTP),

    /** Percent-encodes what `java.net.URI` refuses in a path or query. */
    ENCODES_THE_TARGET_AS_A_URI(JDK),

    DROPS_AN_EMPTY_QUERY(JDK),

    /** Leaves out a cookie or validator outside ASCII, and refuses any other such header. */
    SENDS_ONLY_ASCII_HEADERS(JDK),

    /** Gives U+FFFD for a byte that is not UTF-8. */
    LOSES_LATIN_1_IN_AN_HTTP_2_REPLY(OKHTTP),

    TRIES_ONLY_THE_FIRST_ADDRESS(JDK),
    REFUSES_AN_UNDERSCORE_IN_A_HOST(JDK),
    REFUSES_A_CLOSING_DOT_OVER_TLS(JDK),
    REFUSES_AN_EC_KEY_OF_THE_JVM(CIO_ALONE),
    SHOWS_A_TRUST_MANAGER_NO_CONNECTION(CIO_ALONE),

    /** Over HTTP/1.1, reads no reply until it has sent all of a large body. */
    READS_ONLY_AFTER_SENDING(CIO, JDK),

    /** Can miss an early reply if the server resets the connection straight after it. */
    MAY_LOSE_A_REPLY_TO_A_RESET(CIO, JDK),
    MAY_LOSE_A_REPLY_TO_A_RESET_OVER_TLS(CIO_ALONE),

    /** Can miss such a reply many times in a row. */
    MAY_LOSE_EVERY_REPLY_TO_A_RESET(JDK),

    /** Gives the body, which is whole by then, without reading its trailers. */
    SKIPS_TRAILERS(JDK, isPresent = { BareJdk.skipsTrailers }),

    /** Gives as many bytes of [OVERLONG_CHUNK] as its size says, and does not fail. */
    CUTS_AN_OVERLONG_CHUNK(JDK, isPresent = { BareJdk.cutsOverlongChunks }),

    /** Can leave a TLS connection open after it has refused the reply. */
    MAY_LEAVE_REFUSED_TLS_OPEN(CIO, CIO_ALONE, isPresent = { isOldestKtor }),

    /** Reads an endless chunk line or trailer line until the call's timeout, and may go on after it. */
    READS_ENDLESS_CHUNK_LINES(CIO, CIO_ALONE, isPresent = { isOldestKtor }),

    /** Does not notice a close while an upload waits on a full socket. */
    SPINS_ON_A_FULL_SOCKET(CIO_ALONE, isPresent = { isOldestKtor }),

    /** Sends no close frame when a message is over the limit. */
    DROPS_A_WEBSOCKET_AT_A_LARGE_MESSAGE(OKHTTP),

    /** In the place of 1002, 1007 and 1009. */
    CLOSES_WITH_1008_FOR_A_BAD_MESSAGE(CIO, JDK),
    ;

    val engines: Set<Wire> = engines.toSet()
}

private const val NETWORK_ERROR = """{"result":{"error":"network"}}"""

/**
 * A recorded case, named by its `id`, that has another outcome on these engines. [instead] replaces members of its
 * `expect`. The cases for CIO allow no retry, so the fallback comes too late for them.
 */
enum class CaseLimit(
    val caseId: String,
    val instead: String,
    vararg engines: Wire,
    val isPresent: () -> Boolean = { true },
) {
    CLOSE_BETWEEN_CHUNKS("close-between-chunks", """{"result":{"text":"ok"}}""", CIO, CIO_ALONE),
    CHUNK_EXTENSION("chunk-extension", NETWORK_ERROR, CIO, CIO_ALONE, isPresent = { isOldestKtor }),
    TRAILERS_ON_CIO("trailers", NETWORK_ERROR, CIO, CIO_ALONE),
    TRAILERS_ON_THE_JDK("trailers", NETWORK_ERROR, JDK, isPresent = { !BareJdk.readsTrailers }),
    SPACE_BEFORE_COLON("space-before-colon", NETWORK_ERROR, JDK),
    ACCENT_IN_A_REQUEST_HEADER("accent-in-request-header", """{"result":{"error":"invalid"},"requests":[]}""", JDK),
    BRACKETS_AND_BARS(
        "brackets-and-bars",
        """{"requests":[{"server":"A","method":"GET","target":"/doc%5B2%5D.txt?x=a%7Cb"}]}""",
        JDK,
    ),
    LENGTH_ON_A_GET(
        "get-without-content-headers",
        """{"requests":[{"server":"A","method":"GET","target":"/x",
            "headers":{"content-length":"0","content-type":null,"upgrade":null}}]}""",
        JDK,
        isPresent = { BareJdk.framesAGet },
    ),
    ;

    val engines: Set<Wire> = engines.toSet()

    companion object {
        fun of(caseId: String?, wire: Wire): CaseLimit? =
            entries.find { it.caseId == caseId && wire in it.engines && it.isPresent() }
    }
}

/** The suite runs on the oldest Ktor that we support, and on the newest. */
val isOldestKtor = Class.forName("io.ktor.client.HttpClient").getPackage().implementationVersion.startsWith("3.3.")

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
