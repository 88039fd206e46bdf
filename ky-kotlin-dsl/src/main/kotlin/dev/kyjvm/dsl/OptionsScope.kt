package dev.kyjvm.dsl

import dev.kyjvm.CacheMode
import dev.kyjvm.CallListener
import dev.kyjvm.CancelSignal
import dev.kyjvm.Checksum
import dev.kyjvm.ContextCarrier
import dev.kyjvm.CookieJar
import dev.kyjvm.Key
import dev.kyjvm.KyException
import dev.kyjvm.ListFormat
import dev.kyjvm.Options
import dev.kyjvm.Plugin
import dev.kyjvm.ProgressListener
import dev.kyjvm.Redirect
import dev.kyjvm.TypeCheck
import dev.kyjvm.engine.Addresses
import dev.kyjvm.engine.Dns
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.Proxies
import dev.kyjvm.engine.Scheduler
import dev.kyjvm.engine.Tls
import dev.kyjvm.http.Body
import dev.kyjvm.http.BodyFormat
import dev.kyjvm.json.JsonCodec
import dev.kyjvm.json.TypeRef
import dev.kyjvm.json.Validator
import java.time.Clock
import java.util.function.BiConsumer
import kotlin.reflect.typeOf
import kotlin.time.Duration

private val ERROR_STATUSES = 300..599

/** Marks the receivers of this DSL, so that an inner block cannot set an outer block's options by accident. */
@DslMarker
@Target(AnnotationTarget.CLASS)
public annotation class KyDsl

/**
 * The options of a client or of one call. They apply on top of the inherited ones, and a property reads the inherited
 * value until you set it. A bad value is an `IllegalArgumentException` at once. [Options.Builder] is the Java
 * counterpart. Do not keep the scope beyond its block.
 *
 * ```kotlin
 * val repos = api.get<List<Repo>>("users/:id/repos") {
 *     pathParam("id", 7)
 *     searchParam("sort", "name")
 *     timeout = 5.seconds
 *     retry { limit = 3 }
 * }
 * ```
 */
public class OptionsScope internal constructor(builder: Options.Builder) : HooksScope(builder) {
    /** The options so far, inherited ones included. */
    public val current: Options get() = builder.build()

    /**
     * The absolute URL that a relative one resolves against, or null for none. End it in a slash to keep its path:
     * against `https://x/api/`, the URL `users` keeps `/api`, and `/users` does not.
     */
    public var baseUrl: String?
        get() = current.baseUrl()?.toString()
        set(value) {
            builder.baseUrl(value)
        }

    /**
     * Text that is put before each URL given as a string, with one slash between, or null for none. The result is then
     * resolved against [baseUrl]. A prefix cannot hold a query or a fragment.
     */
    public var prefix: String?
        get() = current.prefix()
        set(value) {
            builder.prefix(value)
        }

    /** How a search parameter with several values is written. The default, [ListFormat.REPEAT], gives `a=1&a=2`. */
    public var listFormat: ListFormat
        get() = current.listFormat()
        set(value) {
            builder.listFormat(value)
        }

    /** What happens on a redirect. The default, [Redirect.FOLLOW], follows up to 20. */
    public var redirect: Redirect
        get() = current.redirect()
        set(value) {
            builder.redirect(value)
        }

    /**
     * The most bytes that a body may have after decompression. A larger one is a
     * [ResponseSizeException][dev.kyjvm.ResponseSizeException]. Null stands for the defaults: 100 MiB for a body in
     * memory, and no limit for a stream or a download.
     */
    public var maxResponseSize: Long?
        get() = current.maxResponseSize()
        set(value) {
            value?.let(builder::maxResponseSize) ?: builder.defaultMaxResponseSize()
        }

    /** Whether an error's message ends with the reason that the server gave, which is the default. */
    public var showServerReason: Boolean
        get() = current.showServerReason()
        set(value) {
            builder.showServerReason(value)
        }

    /** Whether a compressed body is decoded, which is the default. If false, its bytes stay as they came. */
    public var decompress: Boolean
        get() = current.decompress()
        set(value) {
            builder.decompress(value)
        }

    /**
     * The content coding that request bodies are compressed with: `"gzip"`, or with ky-compression `"zstd"` or `"br"`.
     * The server must accept it. A request that has a Content-Encoding of its own is left alone. Null, the default,
     * turns it off. A coding that is not installed, or cannot compress, is an `IllegalArgumentException`.
     */
    public var compressRequest: String?
        get() = current.compressRequest()
        set(value) {
            builder.compressRequest(value)
        }

    /** Reads and writes JSON. With null, the default, Kotlin calls use [KotlinxCodec] and Java calls use Jackson. */
    public var codec: JsonCodec?
        get() = current.codec()
        set(value) {
            builder.codec(value)
        }

    /** Moves the bytes of each request, or null for the default engine. An engine that you set is yours to close. */
    public var engine: Engine?
        get() = current.engine()
        set(value) {
            builder.engine(value)
        }

    /** The trusted certificates, the client certificate and the pins. The default is [Tls.system]. */
    public var tls: Tls
        get() = current.tls()
        set(value) {
            builder.tls(value)
        }

    /** Finds the addresses of a host, such as `Dns { host -> listOf(address) }`. The default is [Dns.system]. */
    public var dns: Dns
        get() = current.dns()
        set(value) {
            builder.dns(value)
        }

    /** The addresses that may be connected to, such as `Addresses.publicOnly()`. The default is [Addresses.any]. */
    public var addresses: Addresses
        get() = current.addresses()
        set(value) {
            builder.addresses(value)
        }

    /** Chooses the proxy for each URL. The default, [Proxies.system], follows the JVM's settings. */
    public var proxies: Proxies
        get() = current.proxies()
        set(value) {
            builder.proxies(value)
        }

    /** The jar that stores and sends cookies, on redirects too. With null, the default, no cookie is kept. */
    public var cookies: CookieJar?
        get() = current.cookies()
        set(value) {
            builder.cookies(value)
        }

    /** How calls use the [cache], if there is one. The default follows the rules of HTTP. */
    public var cacheMode: CacheMode
        get() = current.cacheMode()
        set(value) {
            builder.cacheMode(value)
        }

    /**
     * The call's name in metrics and spans, such as `/users/:id`. With null, the default, the call's path is used if it
     * is written with placeholders.
     */
    public var pathTemplate: String?
        get() = current.pathTemplate()
        set(value) {
            builder.pathTemplate(value)
        }

    /** What happens to a JSON reply that does not fit its type. The default, [TypeCheck.ENFORCE], throws. */
    public var typeCheck: TypeCheck
        get() = current.typeCheck()
        set(value) {
            builder.typeCheck(value)
        }

    /** Whether an unknown JSON property counts as a violation of the type. The default is false. */
    public var strict: Boolean
        get() = current.strict()
        set(value) {
            builder.strict(value)
        }

    /** Checks each JSON value that is read from a reply of 200 to 299, a stream's items too. Null is no check. */
    public var responseValidator: Validator?
        get() = current.responseValidator()
        set(value) {
            builder.responseValidator(value)
        }

    /** Checks a JSON body before the `beforeRequest` hooks. If it fails, nothing is sent. Null is no check. */
    public var bodyValidator: Validator?
        get() = current.bodyValidator()
        set(value) {
            builder.bodyValidator(value)
        }

    /** Checks the path parameters, as one JSON object. If it fails, nothing is sent. Null is no check. */
    public var pathParamsValidator: Validator?
        get() = current.pathParamsValidator()
        set(value) {
            builder.pathParamsValidator(value)
        }

    /** Checks the search parameters, as one JSON object. If it fails, nothing is sent. Null is no check. */
    public var searchParamsValidator: Validator?
        get() = current.searchParamsValidator()
        set(value) {
            builder.searchParamsValidator(value)
        }

    /** Whether the validators of the body and the parameters run. The default is true. */
    public var validateRequests: Boolean
        get() = current.validateRequests()
        set(value) {
            builder.validateRequests(value)
        }

    /** Whether the [responseValidator] runs. The default is true. This does not affect [typeCheck]. */
    public var validateResponses: Boolean
        get() = current.validateResponses()
        set(value) {
            builder.validateResponses(value)
        }

    /** Tells the time for a server's dates, the plugins' expiries and the listeners' durations. See [clockOf]. */
    public var clock: Clock
        get() = current.clock()
        set(value) {
            builder.clock(value)
        }

    /** Runs every wait and timeout. Null, the default, is real time. For virtual time, see [asScheduler]. */
    public var scheduler: Scheduler?
        get() = current.scheduler()
        set(value) {
            builder.scheduler(value)
        }

    /** A signal that cancels every call that has these options, or null for none. */
    public var cancelSignal: CancelSignal?
        get() = current.cancelSignal()
        set(value) {
            builder.cancelSignal(value)
        }

    /**
     * Limits each attempt until its headers have arrived, and then again the reading of a buffered body. In an upload,
     * a download or a stream, it limits each silence instead. Running out is a
     * [RequestTimeoutException][dev.kyjvm.RequestTimeoutException]. The default is 10 s, and [Duration.INFINITE] is no
     * limit.
     */
    public var timeout: Duration
        get() = current.timeout().toLimit()
        set(value) {
            value.toJavaLimit()?.let(builder::timeout) ?: builder.noTimeout()
        }

    /** Limits the DNS look-up, connecting and TLS together. The default, [Duration.INFINITE], leaves it to [timeout]. */
    public var connectTimeout: Duration
        get() = current.connectTimeout().toLimit()
        set(value) {
            value.toJavaLimit()?.let(builder::connectTimeout) ?: builder.noConnectTimeout()
        }

    /** Limits the whole call, with its hooks, retries and waits. The default, [Duration.INFINITE], is no limit. */
    public var totalTimeout: Duration
        get() = current.totalTimeout().toLimit()
        set(value) {
            value.toJavaLimit()?.let(builder::totalTimeout) ?: builder.noTotalTimeout()
        }

    /**
     * The digest that the body of a reply of 200 to 299 must have, or null for no check. A mismatch is a
     * [ChecksumException][dev.kyjvm.ChecksumException].
     */
    public var checksum: Checksum?
        get() = current.checksum()
        set(value) {
            builder.checksum(value)
        }

    /**
     * Whether a download that fails keeps its `.part` file, so that a later download of the same URL to the same target
     * can continue it. The default is false.
     */
    public var resumeDownloads: Boolean
        get() = current.resumeDownloads()
        set(value) {
            builder.resumeDownloads(value)
        }

    /**
     * The data that ends an event stream, such as `[DONE]`, or null for none. If it is set, a stream that ends without
     * it is a [NetworkException][dev.kyjvm.NetworkException].
     */
    public var endMarker: String?
        get() = current.endMarker()
        set(value) {
            builder.endMarker(value)
        }

    /**
     * The types of server-sent event that are delivered. The default, an empty set, delivers all. An event of the type
     * `error` fails a typed stream even if it is not listed.
     */
    public var eventTypes: Set<String>
        get() = current.eventTypes()
        set(value) {
            builder.eventTypes(*value.toTypedArray())
        }

    /**
     * Whether an event stream is opened again when it ends, breaks or falls idle. With null, the default, that happens
     * only for a GET without a body.
     */
    public var reconnect: Boolean?
        get() = current.reconnect()
        set(value) {
            builder.reconnect(value)
        }

    /** The subprotocols that a WebSocket offers, the preferred one first. The default is none. */
    public var subprotocols: List<String>
        get() = current.subprotocols()
        set(value) {
            builder.subprotocols(*value.toTypedArray())
        }

    /**
     * How often a WebSocket pings the server, and how long it waits for an answer before it gives the connection up. The
     * default is 20 s, and [Duration.INFINITE] is never.
     */
    public var pingInterval: Duration
        get() = current.pingInterval().toLimit()
        set(value) {
            builder.pingInterval(value.toJavaLimit())
        }

    /** The most bytes that a message from a WebSocket may have. The default is 16 MiB. */
    public var maxMessageSize: Int
        get() = current.maxMessageSize()
        set(value) {
            builder.maxMessageSize(value)
        }

    /** How many reconnections of an event stream or a WebSocket may fail in a row. The default is 10. */
    public var maxReconnects: Int
        get() = current.maxReconnects()
        set(value) {
            builder.maxReconnects(value)
        }

    /**
     * Limits how long an event stream may send nothing once its headers have arrived. A comment such as `: ping` resets
     * it. The default, [Duration.INFINITE], is no limit.
     */
    public var idleTimeout: Duration
        get() = current.idleTimeout().toLimit()
        set(value) {
            builder.idleTimeout(value.toJavaLimit())
        }

    /**
     * Whether a status outside 200-299 is an [HttpStatusException][dev.kyjvm.HttpStatusException], which is the
     * default. A status that does not throw is not retried. This reads true if any status from 300 to 599 throws.
     */
    public var throwHttpErrors: Boolean
        get() = ERROR_STATUSES.any(current::throwsOn)
        set(value) {
            builder.throwHttpErrors(value)
        }

    /** Decides for each status outside 200-299 whether it throws, as in `throwHttpErrors { it != 404 }`. */
    public fun throwHttpErrors(throwsOn: (status: Int) -> Boolean) {
        builder.throwHttpErrors(throwsOn)
    }

    /**
     * Sets a header, in place of any inherited one of that name. Null removes it. The value must be printable Latin-1.
     */
    public fun header(name: String, value: String?) {
        builder.header(name, value)
    }

    /** Sets each entry as [header] does. Headers of other names stay. */
    public fun headers(headers: Map<String, String?>) {
        builder.headers(headers)
    }

    /** Adds a header line, and keeps the others of that name. Null adds nothing. */
    public fun addHeader(name: String, value: String?) {
        builder.addHeader(name, value)
    }

    /**
     * Sets a header that holds a credential. Its value is masked in messages and logs, and is not sent after a redirect
     * to another origin. Null removes the value, and the name stays secret.
     */
    public fun secretHeader(name: String, value: String?) {
        builder.secretHeader(name, value)
    }

    /** Removes every line of this header, including inherited ones. */
    public fun removeHeader(name: String) {
        builder.removeHeader(name)
    }

    /**
     * Appends a search parameter, and encodes it. A collection or an array is written by [listFormat]. Null adds
     * nothing.
     */
    public fun searchParam(name: String, value: Any?) {
        builder.searchParam(name, value)
    }

    /** Replaces the search parameter of that name, also in the call's own URL. Null removes it. */
    public fun setSearchParam(name: String, value: Any?) {
        builder.setSearchParam(name, value)
    }

    /** Removes the search parameter of that name, also from the call's own URL. */
    public fun removeSearchParam(name: String) {
        builder.removeSearchParam(name)
    }

    /** Appends each entry as [searchParam] does. */
    public fun searchParams(params: Map<String, Any?>) {
        builder.searchParams(params)
    }

    /** Appends a query string that is already encoded, such as `a=1&b=x%20y`. */
    public fun searchParams(query: String) {
        builder.searchParams(query)
    }

    /**
     * Fills `:name` or `{name}` in the URL's path with the value, encoded as one segment. An empty value, `.` and `..`
     * are refused.
     */
    public fun pathParam(name: String, value: Any) {
        builder.pathParam(name, value)
    }

    /**
     * With [keepSlashes] the value may fill several segments, as the key `photos/2026/a.jpg` does. A segment `.` or
     * `..` is refused.
     */
    public fun pathParam(name: String, value: Any, keepSlashes: Boolean) {
        builder.pathParam(name, value, keepSlashes)
    }

    /** Sets each entry as [pathParam] does. */
    public fun pathParams(params: Map<String, Any>) {
        builder.pathParams(params)
    }

    /** Removes a path parameter, including an inherited one. */
    public fun removePathParam(name: String) {
        builder.removePathParam(name)
    }

    /**
     * Sets the request's body. Null removes an inherited one.
     *
     * @throws IllegalArgumentException if this block has already set a body, also through [json] or [multipart]
     */
    public fun body(body: Body?) {
        builder.body(body)
    }

    /**
     * Sends a `multipart/form-data` body, whose files are read while they are sent.
     *
     * ```kotlin
     * api.post("films") { multipart { field("title", "Ada"); file("film", path) } }
     * ```
     */
    public fun multipart(parts: FormScope.() -> Unit) {
        body(Body.multipart(formData(parts)))
    }

    /**
     * Reports the progress of the request's body, in place of an inherited listener. Null removes that listener. To get
     * the progress as a flow, use [transfer].
     */
    public fun onUploadProgress(listener: ProgressListener?) {
        builder.onUploadProgress(listener)
    }

    /**
     * Reports the progress of the response's body, in place of an inherited listener. Null removes that listener. The
     * bodies of redirects and of statuses that throw are not reported.
     */
    public fun onDownloadProgress(listener: ProgressListener?) {
        builder.onDownloadProgress(listener)
    }

    /**
     * Lets a stream go on after a JSON line, array item, event or message that is malformed or does not fit its type.
     * The [callback] gets the item's text and its error, and can throw to end the stream. With null, the default, such an item fails
     * the stream.
     */
    public fun skipUndecodable(callback: ((text: String, error: KyException) -> Unit)?) {
        builder.skipUndecodable(callback?.let { BiConsumer(it) })
    }

    /** Attaches a value that hooks and exceptions can read from their `context`. It is not sent. Null removes it. */
    public fun context(key: String, value: Any?) {
        builder.context(key, value)
    }

    /**
     * Gives your hooks, token functions and listeners the value that this thread-local has when a call starts, on
     * whichever thread they run. SLF4J's MDC and the OpenTelemetry context are carried without this.
     */
    public fun carry(local: ThreadLocal<*>) {
        builder.carry(local)
    }

    /**
     * Carries context that is not a plain thread-local to the threads of a call. It adds to what is carried already.
     */
    public fun carry(carrier: ContextCarrier) {
        builder.carry(carrier)
    }

    /** Sets the number of retries after the first attempt, and keeps the rest of the policy. The default is 2. */
    public fun retry(limit: Int) {
        builder.retry(limit)
    }

    /**
     * Turns each [KyException] into an exception of your own, after the `beforeError` hooks. Null removes an inherited
     * mapper. It does not run for [result].
     */
    public fun mapErrors(mapper: ((KyException) -> RuntimeException)?) {
        builder.mapErrors(mapper?.let { java.util.function.Function(it) })
    }

    /** Adds a listener to the inherited ones. A listener that a plugin adds is removed with that plugin. */
    public fun listener(listener: CallListener) {
        builder.listener(listener)
    }

    /** Removes every listener that equals this one, including inherited ones. */
    public fun removeListener(listener: CallListener) {
        builder.removeListener(listener)
    }

    /**
     * Sets a setting of your own, which a hook or stage reads as `options[key]`. Null goes back to the key's default.
     */
    public fun <T> set(key: Key<T>, value: T?) {
        builder.set(key, value)
    }

    /** Applies a plugin's options and hooks, in place of any plugin of the same name. */
    public fun use(plugin: Plugin) {
        builder.use(plugin)
    }

    /** Takes back all that the plugin of that name brought. Nothing happens if there is no such plugin. */
    public fun removePlugin(name: String) {
        builder.removePlugin(name)
    }

    /** Sets each pair as [header] does. If a name repeats, its last value wins. */
    public fun headers(vararg headers: Pair<String, String?>) {
        headers(headers.toMap())
    }

    /** Sets each pair as [pathParam] does. */
    public fun pathParams(vararg params: Pair<String, Any>) {
        pathParams(params.toMap())
    }

    /** Appends each pair as [searchParam] does. A name may repeat. */
    public fun searchParams(vararg pairs: Pair<String, Any?>) {
        pairs.forEach { (name, value) -> searchParam(name, value) }
    }

    /**
     * Writes the search parameters with your own function, which returns the encoded query. Each value that it gets is
     * a string, a list or a map. Null goes back to the built-in encoding.
     */
    public fun searchSerializer(serializer: ((List<Pair<String, Any>>) -> String)?) {
        builder.searchSerializer(
            serializer?.let {
                java.util.function.Function { params -> it(params.map { p -> p.toPair() }) }
            },
        )
    }

    /**
     * Appends an object's properties as search parameters, named as the JSON codec names them. A nested property
     * becomes `a[b]`.
     */
    public inline fun <reified T : Any> searchParamsFrom(value: T) {
        searchParamsFrom(value, typeRef(typeOf<T>()))
    }

    /** Appends the properties that the codec writes for the [value] as this [type], where that cannot be reified. */
    public fun searchParamsFrom(value: Any, type: TypeRef<*>) {
        builder.searchParamsFrom(value, type)
    }

    /**
     * Sends the [value] as JSON. The codec writes it as a [T], so under kotlinx.serialization a `List<Pet>` has type
     * ids and a `List<Dog>` has none.
     *
     * @throws IllegalArgumentException if this block has already set a body
     */
    public inline fun <reified T> json(value: T) {
        body(Body.json(value, typeRef(typeOf<T>())))
    }

    /**
     * Sends the [value] with this Content-Type, written at once by the [format] of that media type. Without one, a
     * media type of JSON such as `application/merge-patch+json` is written by the codec.
     */
    public inline fun <reified T : Any> bodyAs(value: T, mediaType: String) {
        bodyAs(value, typeRef(typeOf<T>()), mediaType)
    }

    /** Sends the [value] with this Content-Type, written as this [type], where that cannot be reified. */
    public fun bodyAs(value: Any, type: TypeRef<*>, mediaType: String) {
        builder.bodyAs(value, type, mediaType)
    }

    /**
     * Reads replies of this media type, and writes [bodyAs] bodies, in a format other than JSON. A call that reads a
     * type which the format supports asks for that media type first. Null removes an inherited format.
     */
    public fun format(mediaType: String, format: BodyFormat?) {
        builder.format(mediaType, format)
    }

    /** Changes the inherited retry policy. What the block does not set stays as it is. */
    public fun retry(changes: RetryScope.() -> Unit) {
        RetryScope(builder).changes()
    }
}
