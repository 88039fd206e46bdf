package dev.kyjvm.dsl

import dev.kyjvm.KyClient
import dev.kyjvm.Options
import dev.kyjvm.Plugin
import dev.kyjvm.engine.Scheduler
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import java.time.Clock
import java.time.Instant
import java.time.ZoneId
import java.time.ZoneOffset
import kotlin.coroutines.CoroutineContext
import kotlin.time.toKotlinDuration

/** The default client. */
public val ky: KyClient = KyClient.create()

/** A new client that inherits nothing from this one. */
public fun KyClient.create(options: OptionsScope.() -> Unit = {}): KyClient =
    KyClient.create(Options.builder().layer(options))

/** A client with these options laid over this one's. It shares this one's engine and plugin state. */
public fun KyClient.extend(options: OptionsScope.() -> Unit): KyClient = extend(options().toBuilder().layer(options))

/** Runs the block with this client's verbs, as a coroutine scope: one failure cancels the rest. */
public suspend operator fun <T> KyClient.invoke(block: suspend KyScope.() -> T): T =
    coroutineScope { KyScope(this@invoke, coroutineContext).block() }

/** A client that is also a coroutine scope. */
public class KyScope internal constructor(client: KyClient, override val coroutineContext: CoroutineContext) :
    KyClient(client),
    CoroutineScope

/** A named bundle of options, hooks and interceptors. Inside a stage, a lower priority runs first. */
public fun plugin(name: String, priority: Int = 0, options: OptionsScope.() -> Unit): Plugin =
    Plugin.of(name, priority) { OptionsScope(it).options() }

/** Waits with `delay` in this scope, so under `runTest` a client's waits and timeouts follow virtual time. */
public fun CoroutineScope.asScheduler(): Scheduler = Scheduler { wait, task ->
    val job = launch {
        delay(wait.toKotlinDuration())
        task.run()
    }
    Scheduler.Ticket { job.cancel() }
}

/** A clock that reads epoch milliseconds from the function, such as `{ testScheduler.currentTime }`. */
public fun clockOf(millis: () -> Long): Clock = FunctionClock(millis, ZoneOffset.UTC)

private class FunctionClock(private val now: () -> Long, private val zone: ZoneId) : Clock() {
    override fun instant(): Instant = Instant.ofEpochMilli(now())

    override fun getZone(): ZoneId = zone

    override fun withZone(zone: ZoneId): Clock = FunctionClock(now, zone)
}

internal fun Options.Builder.layer(options: OptionsScope.() -> Unit): Options = also {
    OptionsScope(it).options()
}.build()
