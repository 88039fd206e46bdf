package dev.kyjvm.dsl

import dev.kyjvm.KyClient
import dev.kyjvm.KyException
import dev.kyjvm.WebSocketClose
import dev.kyjvm.WebSocketMessage
import dev.kyjvm.http.Body
import dev.kyjvm.http.Response
import dev.kyjvm.internal.bridge.Dependencies
import dev.kyjvm.internal.bridge.OpenWebSocket
import dev.kyjvm.internal.bridge.PreparedWebSocket
import kotlinx.coroutines.flow.Flow
import kotlin.reflect.KType
import kotlin.reflect.typeOf

/**
 * Opens a WebSocket for the [block], and closes it afterwards. The URL is `ws`, `wss`, or as for [get]. The handshake is
 * retried like any GET, and a refusal is an [HttpStatusException][dev.kyjvm.HttpStatusException].
 *
 * ```kotlin
 * api.webSocket("orders") {
 *     send("subscribe")
 *     jsonMessages<Order>().collect(::println)
 * }
 * ```
 *
 * When the block returns, the WebSocket is closed with code 1000. A failure that the block has not seen is thrown then.
 * If the block fails or is cancelled, the code is 1001.
 *
 * With [onReconnect], a lost connection is replaced, with back-off and fresh credentials. That function runs after each
 * such connection has opened, and is given the loss. Until it returns, only that function sends on the new connection
 * and reads from it. An exception from it ends the session.
 */
public suspend fun <T> KyClient.webSocket(
    url: String,
    options: OptionsScope.() -> Unit = {},
    onReconnect: (suspend WebSocketScope.(KyException) -> Unit)? = null,
    block: suspend WebSocketScope.() -> T,
): T {
    Dependencies.requireCoroutines()
    val prepared = PreparedWebSocket(this, url, options().toBuilder().layer(options), KotlinxCodec.create())
    return prepared.use(onReconnect?.let { { socket, loss -> WebSocketScope(socket).it(loss) } }) {
        WebSocketScope(it).block()
    }
}

/**
 * An open WebSocket. Any number of coroutines may use it, and each incoming message goes to one reader.
 *
 * The messages end when the server closes normally. Another close code is a
 * [WebSocketClosedException][dev.kyjvm.WebSocketClosedException], and a lost connection a
 * [NetworkException][dev.kyjvm.NetworkException]. Either comes after the messages that arrived before it.
 */
public class WebSocketScope internal constructor(private val socket: OpenWebSocket) {
    /** The subprotocol that the server has chosen, or null if it chose none. */
    public val subprotocol: String? get() = socket.subprotocol

    /** The reply to the latest handshake, with status 101 and the server's headers. */
    public val handshake: Response get() = socket.handshake

    /**
     * Sends a text message. It suspends until the connection has taken the message, and so waits for a slow server. A
     * cancellation takes back a message that is still waiting.
     */
    public suspend fun send(text: String): Unit = socket.text(text).await()

    /** Sends a binary message, in the same way as a text. */
    public suspend fun send(bytes: ByteArray): Unit = socket.bytes(bytes).await()

    /** Sends the [value] as JSON, in a text message. */
    public suspend inline fun <reified T> sendJson(value: T): Unit = sendJsonAs(value, typeOf<T>())

    /**
     * The next message.
     *
     * @throws dev.kyjvm.WebSocketClosedException also after a normal close
     */
    public suspend fun receive(): WebSocketMessage = socket.messages().awaitOne()

    /** The next message, read as in [jsonMessages]. */
    public suspend inline fun <reified T> receiveJson(): T = receiveJsonAs(typeOf<T>()) as T

    /** The messages from now on. A collector that leaves early does not close the session, and the next one goes on. */
    public fun messages(): Flow<WebSocketMessage> = socket.messages().asFlow()

    /**
     * Like [messages], and reads each as JSON. One that is malformed or does not fit [T] fails this flow, unless
     * [OptionsScope.skipUndecodable] is set. The session stays open.
     */
    public inline fun <reified T> jsonMessages(): Flow<T> = jsonMessagesAs(typeOf<T>())

    /** Waits for the end of the session. It returns the server's close, or throws the session's failure. */
    public suspend fun closed(): WebSocketClose = socket.awaitClosed()

    /**
     * Sends the messages that are waiting and then a close, and waits as [closed] does.
     *
     * @param code 1000, 1001, 1008, 1011, or from 3000 to 4999
     * @param reason at most 123 bytes of UTF-8
     */
    public suspend fun close(code: Int = 1000, reason: String = ""): WebSocketClose = socket.close(code, reason)

    @PublishedApi
    internal suspend fun sendJsonAs(value: Any?, type: KType): Unit =
        socket.json(Body.json(value, typeRef(type))).await()

    @PublishedApi
    internal suspend fun receiveJsonAs(type: KType): Any? = socket.jsonMessages(typeRef(type)).awaitOne()

    @PublishedApi
    @Suppress("UNCHECKED_CAST")
    internal fun <T> jsonMessagesAs(type: KType): Flow<T> = socket.jsonMessages(typeRef(type)).asFlow() as Flow<T>
}
