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
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.Proxies
import dev.kyjvm.engine.Scheduler
import dev.kyjvm.engine.Tls
import dev.kyjvm.http.Body
import dev.kyjvm.json.JsonCodec
import dev.kyjvm.json.TypeRef
import dev.kyjvm.json.Validator
import java.time.Clock
import java.util.function.BiConsumer
import kotlin.reflect.typeOf
import kotlin.time.Duration

private val ERROR_STATUSES = 300..599

/** Keeps the members of an outer block out of an inner one. */
@DslMarker
@Target(AnnotationTarget.CLASS)
public annotation class KyDsl

/** One layer of options; [Options.Builder] describes each. A property reads the inherited value until it is set. */
public class OptionsScope internal constructor(builder: Options.Builder) : HooksScope(builder) {
    /** The options so far, inherited ones included. */
    public val current: Options get() = builder.build()

    public var baseUrl: String?
        get() = current.baseUrl()?.toString()
        set(value) {
            builder.baseUrl(value)
        }

    public var prefix: String?
        get() = current.prefix()
        set(value) {
            builder.prefix(value)
        }

    public var listFormat: ListFormat
        get() = current.listFormat()
        set(value) {
            builder.listFormat(value)
        }

    public var redirect: Redirect
        get() = current.redirect()
        set(value) {
            builder.redirect(value)
        }

    /** Null stands for the defaults. */
    public var maxResponseSize: Long?
        get() = current.maxResponseSize()
        set(value) {
            value?.let(builder::maxResponseSize) ?: builder.defaultMaxResponseSize()
        }

    public var decompress: Boolean
        get() = current.decompress()
        set(value) {
            builder.decompress(value)
        }

    public var codec: JsonCodec?
        get() = current.codec()
        set(value) {
            builder.codec(value)
        }

    public var engine: Engine?
        get() = current.engine()
        set(value) {
            builder.engine(value)
        }

    public var tls: Tls
        get() = current.tls()
        set(value) {
            builder.tls(value)
        }

    public var proxies: Proxies
        get() = current.proxies()
        set(value) {
            builder.proxies(value)
        }

    public var cookies: CookieJar?
        get() = current.cookies()
        set(value) {
            builder.cookies(value)
        }

    public var cacheMode: CacheMode
        get() = current.cacheMode()
        set(value) {
            builder.cacheMode(value)
        }

    public var pathTemplate: String?
        get() = current.pathTemplate()
        set(value) {
            builder.pathTemplate(value)
        }

    public var typeCheck: TypeCheck
        get() = current.typeCheck()
        set(value) {
            builder.typeCheck(value)
        }

    public var strict: Boolean
        get() = current.strict()
        set(value) {
            builder.strict(value)
        }

    public var responseValidator: Validator?
        get() = current.responseValidator()
        set(value) {
            builder.responseValidator(value)
        }

    public var bodyValidator: Validator?
        get() = current.bodyValidator()
        set(value) {
            builder.bodyValidator(value)
        }

    public var pathParamsValidator: Validator?
        get() = current.pathParamsValidator()
        set(value) {
            builder.pathParamsValidator(value)
        }

    public var searchParamsValidator: Validator?
        get() = current.searchParamsValidator()
        set(value) {
            builder.searchParamsValidator(value)
        }

    public var validateRequests: Boolean
        get() = current.validateRequests()
        set(value) {
            builder.validateRequests(value)
        }

    public var validateResponses: Boolean
        get() = current.validateResponses()
        set(value) {
            builder.validateResponses(value)
        }

    public var clock: Clock
        get() = current.clock()
        set(value) {
            builder.clock(value)
        }

    public var scheduler: Scheduler?
        get() = current.scheduler()
        set(value) {
            builder.scheduler(value)
        }

    public var cancelSignal: CancelSignal?
        get() = current.cancelSignal()
        set(value) {
            builder.cancelSignal(value)
        }

    /** [Duration.INFINITE] is no limit. */
    public var timeout: Duration
        get() = current.timeout().toLimit()
        set(value) {
            value.toJavaLimit()?.let(builder::timeout) ?: builder.noTimeout()
        }

    /** [Duration.INFINITE] is no limit. */
    public var totalTimeout: Duration
        get() = current.totalTimeout().toLimit()
        set(value) {
            value.toJavaLimit()?.let(builder::totalTimeout) ?: builder.noTotalTimeout()
        }

    public var checksum: Checksum?
        get() = current.checksum()
        set(value) {
            builder.checksum(value)
        }

    public var resumeDownloads: Boolean
        get() = current.resumeDownloads()
        set(value) {
            builder.resumeDownloads(value)
        }

    public var endMarker: String?
        get() = current.endMarker()
        set(value) {
            builder.endMarker(value)
        }

    public var eventTypes: Set<String>
        get() = current.eventTypes()
        set(value) {
            builder.eventTypes(*value.toTypedArray())
        }

    public var reconnect: Boolean?
        get() = current.reconnect()
        set(value) {
            builder.reconnect(value)
        }

    public var maxReconnects: Int
        get() = current.maxReconnects()
        set(value) {
            builder.maxReconnects(value)
        }

    /** [Duration.INFINITE] is no limit. */
    public var idleTimeout: Duration
        get() = current.idleTimeout().toLimit()
        set(value) {
            builder.idleTimeout(value.toJavaLimit())
        }

    public var throwHttpErrors: Boolean
        get() = ERROR_STATUSES.any(current::throwsOn)
        set(value) {
            builder.throwHttpErrors(value)
        }

    public fun throwHttpErrors(throwsOn: (status: Int) -> Boolean) {
        builder.throwHttpErrors(throwsOn)
    }

    public fun header(name: String, value: String?) {
        builder.header(name, value)
    }

    public fun headers(headers: Map<String, String?>) {
        builder.headers(headers)
    }

    public fun addHeader(name: String, value: String?) {
        builder.addHeader(name, value)
    }

    public fun secretHeader(name: String, value: String?) {
        builder.secretHeader(name, value)
    }

    public fun removeHeader(name: String) {
        builder.removeHeader(name)
    }

    public fun searchParam(name: String, value: Any?) {
        builder.searchParam(name, value)
    }

    public fun setSearchParam(name: String, value: Any?) {
        builder.setSearchParam(name, value)
    }

    public fun removeSearchParam(name: String) {
        builder.removeSearchParam(name)
    }

    public fun searchParams(params: Map<String, Any?>) {
        builder.searchParams(params)
    }

    public fun searchParams(query: String) {
        builder.searchParams(query)
    }

    public fun pathParam(name: String, value: Any) {
        builder.pathParam(name, value)
    }

    public fun pathParams(params: Map<String, Any>) {
        builder.pathParams(params)
    }

    public fun removePathParam(name: String) {
        builder.removePathParam(name)
    }

    public fun body(body: Body?) {
        builder.body(body)
    }

    public fun multipart(parts: FormScope.() -> Unit) {
        body(Body.multipart(formData(parts)))
    }

    public fun onUploadProgress(listener: ProgressListener?) {
        builder.onUploadProgress(listener)
    }

    public fun onDownloadProgress(listener: ProgressListener?) {
        builder.onDownloadProgress(listener)
    }

    public fun skipUndecodable(callback: ((text: String, error: KyException) -> Unit)?) {
        builder.skipUndecodable(callback?.let { BiConsumer(it) })
    }

    public fun context(key: String, value: Any?) {
        builder.context(key, value)
    }

    public fun carry(local: ThreadLocal<*>) {
        builder.carry(local)
    }

    public fun carry(carrier: ContextCarrier) {
        builder.carry(carrier)
    }

    public fun retry(limit: Int) {
        builder.retry(limit)
    }

    public fun mapErrors(mapper: ((KyException) -> RuntimeException)?) {
        builder.mapErrors(mapper?.let { java.util.function.Function(it) })
    }

    public fun listener(listener: CallListener) {
        builder.listener(listener)
    }

    public fun removeListener(listener: CallListener) {
        builder.removeListener(listener)
    }

    /** Sets a setting of your own, which a hook or stage reads as `options[key]`. Null goes back to the key's default. */
    public fun <T> set(key: Key<T>, value: T?) {
        builder.set(key, value)
    }

    public fun use(plugin: Plugin) {
        builder.use(plugin)
    }

    public fun removePlugin(name: String) {
        builder.removePlugin(name)
    }

    public fun headers(vararg headers: Pair<String, String?>) {
        headers(headers.toMap())
    }

    public fun pathParams(vararg params: Pair<String, Any>) {
        pathParams(params.toMap())
    }

    public fun searchParams(vararg pairs: Pair<String, Any?>) {
        pairs.forEach { (name, value) -> searchParam(name, value) }
    }

    public fun searchSerializer(serializer: ((List<Pair<String, Any>>) -> String)?) {
        builder.searchSerializer(
            serializer?.let {
                java.util.function.Function { params -> it(params.map { p -> p.toPair() }) }
            },
        )
    }

    /** Appends the properties of an object, named as the JSON codec names them. */
    public inline fun <reified T : Any> searchParamsFrom(value: T) {
        searchParamsFrom(value, typeRef(typeOf<T>()))
    }

    public fun searchParamsFrom(value: Any, type: TypeRef<*>) {
        builder.searchParamsFrom(value, type)
    }

    public inline fun <reified T> json(value: T) {
        body(Body.json(value, typeRef(typeOf<T>())))
    }

    /** Changes the inherited policy field by field. */
    public fun retry(changes: RetryScope.() -> Unit) {
        RetryScope(builder).changes()
    }
}
