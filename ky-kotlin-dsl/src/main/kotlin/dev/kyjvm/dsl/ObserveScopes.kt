package dev.kyjvm.dsl

import dev.kyjvm.CallEvent
import dev.kyjvm.CallListener
import dev.kyjvm.internal.bridge.Defaults
import dev.kyjvm.plugin.observe.Logging
import dev.kyjvm.plugin.observe.RequestId

public fun OptionsScope.logging(settings: LoggingScope.() -> Unit = {}) {
    use(Logging.create { LoggingScope(it).settings() })
}

/** See [RequestId]. */
public fun OptionsScope.requestId(header: String = Defaults.REQUEST_ID_HEADER, ids: (() -> String)? = null) {
    use(if (ids == null) RequestId.create(header) else RequestId.create(header, ids))
}

/** Adds a [CallListener] made of lambdas. */
public fun OptionsScope.listener(events: ListenerScope.() -> Unit) {
    ListenerScope(this).events()
}

/** [Logging.Builder] describes each setting. */
@KyDsl
public class LoggingScope internal constructor(private val builder: Logging.Builder) {
    public var logger: String? by setting(builder::logger)
    public var detail: Logging.Detail? by setting(builder::detail)

    public fun maskHeaders(vararg names: String) {
        builder.maskHeaders(*names)
    }

    public fun maskFields(vararg names: String) {
        builder.maskFields(*names)
    }

    public fun mask(mask: (String) -> String) {
        builder.mask(mask)
    }
}

/** [CallListener] describes each event. */
@KyDsl
public class ListenerScope internal constructor(private val options: OptionsScope) {
    public fun onStart(action: (CallEvent) -> Unit): Unit = options.listener(object : CallListener {
        override fun onStart(event: CallEvent) = action(event)
    })

    public fun onAttempt(action: (CallEvent.Attempt) -> Unit): Unit = options.listener(object : CallListener {
        override fun onAttempt(event: CallEvent.Attempt) = action(event)
    })

    public fun onRetry(action: (CallEvent.Retry) -> Unit): Unit = options.listener(object : CallListener {
        override fun onRetry(event: CallEvent.Retry) = action(event)
    })

    public fun onViolations(action: (CallEvent.Violations) -> Unit): Unit = options.listener(object : CallListener {
        override fun onViolations(event: CallEvent.Violations) = action(event)
    })

    public fun onSuccess(action: (CallEvent.Success) -> Unit): Unit = options.listener(object : CallListener {
        override fun onSuccess(event: CallEvent.Success) = action(event)
    })

    public fun onError(action: (CallEvent.Failure) -> Unit): Unit = options.listener(object : CallListener {
        override fun onError(event: CallEvent.Failure) = action(event)
    })

    public fun onCancel(action: (CallEvent) -> Unit): Unit = options.listener(object : CallListener {
        override fun onCancel(event: CallEvent) = action(event)
    })
}
