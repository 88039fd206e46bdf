package dev.kyjvm.dsl

import dev.kyjvm.CallEvent
import dev.kyjvm.CallListener
import dev.kyjvm.internal.bridge.Defaults
import dev.kyjvm.plugin.observe.Logging
import dev.kyjvm.plugin.observe.RequestId

/**
 * Logs calls through SLF4J, with their secrets masked. Attempts and cancellations are logged at INFO, and retries and
 * errors at WARN.
 *
 * ```kotlin
 * api.extend { logging { detail = Logging.Detail.HEADERS } }
 * ```
 */
public fun OptionsScope.logging(settings: LoggingScope.() -> Unit = {}) {
    use(Logging.create { LoggingScope(it).settings() })
}

/**
 * Gives each call an id in this [header], X-Request-ID by default, unless the request has one. The id stays the same
 * over retries. It comes from [ids], or is a random UUID.
 */
public fun OptionsScope.requestId(header: String = Defaults.REQUEST_ID_HEADER, ids: (() -> String)? = null) {
    use(if (ids == null) RequestId.create(header) else RequestId.create(header, ids))
}

/**
 * Observes calls with the functions that the block registers. They add to any inherited listeners.
 *
 * ```kotlin
 * api.extend { listener { onRetry { println("${it.error.message}; again in ${it.delay}") } } }
 * ```
 */
public fun OptionsScope.listener(events: ListenerScope.() -> Unit) {
    ListenerScope(this).events()
}

/** The settings of [Logging]. A property reads null until you set it, and cannot be set to null. */
@KyDsl
public class LoggingScope internal constructor(private val builder: Logging.Builder) {
    /** The name of the SLF4J logger, `dev.kyjvm` by default. */
    public var logger: String? by setting(builder::logger)

    /** How much of each attempt is logged. The default is [Logging.Detail.BASIC], which is one line. */
    public var detail: Logging.Detail? by setting(builder::detail)

    /** Masks these headers in the log, in addition to those that are secret already, such as Authorization. */
    public fun maskHeaders(vararg names: String) {
        builder.maskHeaders(*names)
    }

    /**
     * Masks the JSON and form fields of these names, at any depth and in any letter case. Usual names such as
     * `password`, `token` and `api_key` are always masked.
     */
    public fun maskFields(vararg names: String) {
        builder.maskFields(*names)
    }

    /** Rewrites each line after the other masks, for secrets that they miss. It replaces an earlier function. */
    public fun mask(mask: (String) -> String) {
        builder.mask(mask)
    }
}

/**
 * Registers a function for each event of a [CallListener]. The call waits for these functions, so they should be quick.
 * An exception from one is logged and does not fail the call.
 */
@KyDsl
public class ListenerScope internal constructor(private val options: OptionsScope) {
    /** Runs when the request has been built, before the `beforeRequest` hooks. */
    public fun onStart(action: (CallEvent) -> Unit): Unit = options.listener(object : CallListener {
        override fun onStart(event: CallEvent) = action(event)
    })

    /** Runs after each attempt, whether it ended with a response of any status or with an error. */
    public fun onAttempt(action: (CallEvent.Attempt) -> Unit): Unit = options.listener(object : CallListener {
        override fun onAttempt(event: CallEvent.Attempt) = action(event)
    })

    /** Runs when an attempt has failed and will be repeated, before the wait. */
    public fun onRetry(action: (CallEvent.Retry) -> Unit): Unit = options.listener(object : CallListener {
        override fun onRetry(event: CallEvent.Retry) = action(event)
    })

    /**
     * Runs when a reply or a stream's item does not fit its type, if `typeCheck` is
     * [TypeCheck.REPORT][dev.kyjvm.TypeCheck.REPORT].
     */
    public fun onViolations(action: (CallEvent.Violations) -> Unit): Unit = options.listener(object : CallListener {
        override fun onViolations(event: CallEvent.Violations) = action(event)
    })

    /** Runs when a call has ended without an exception. */
    public fun onSuccess(action: (CallEvent.Success) -> Unit): Unit = options.listener(object : CallListener {
        override fun onSuccess(event: CallEvent.Success) = action(event)
    })

    /** Runs when a call has failed, and also when a later `response.json()` fails after the call has succeeded. */
    public fun onError(action: (CallEvent.Failure) -> Unit): Unit = options.listener(object : CallListener {
        override fun onError(event: CallEvent.Failure) = action(event)
    })

    /** Runs when a call is cancelled. Leaving a flow before its end counts as a cancellation. */
    public fun onCancel(action: (CallEvent) -> Unit): Unit = options.listener(object : CallListener {
        override fun onCancel(event: CallEvent) = action(event)
    })
}
