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

/**
 * A shared client with the default options. Call it with absolute URLs, or make your own client with [create].
 *
 * ```kotlin
 * val user = ky.get<User>("https://api.example.com/users/7")
 * ```
 */
public val ky: KyClient = KyClient.create()

/**
 * Creates a client from the default options and these [options]. It inherits nothing from the receiver. A client is
 * immutable and thread-safe, so create one and share it.
 *
 * ```kotlin
 * val api = ky.create {
 *     baseUrl = "https://api.example.com/"
 *     timeout = 5.seconds
 * }
 * ```
 */
public fun KyClient.create(options: OptionsScope.() -> Unit = {}): KyClient =
    KyClient.create(Options.builder().layer(options))

/**
 * Creates a child client with these [options] on top of this client's, which do not change. Headers replace by name,
 * search parameters and hooks add up, and retry settings merge field by field. The child shares this client's engine
 * and the state of its plugins.
 */
public fun KyClient.extend(options: OptionsScope.() -> Unit): KyClient = extend(options().toBuilder().layer(options))

/**
 * Runs the [block] with this client as its receiver, in a `coroutineScope`. It returns when all coroutines that the
 * block has started are done. If one fails, the others are cancelled.
 *
 * ```kotlin
 * val users = api { listOf(1, 2).map { id -> async { get<User>("users/$id") } }.awaitAll() }
 * ```
 */
public suspend operator fun <T> KyClient.invoke(block: suspend KyScope.() -> T): T =
    coroutineScope { KyScope(this@invoke, coroutineContext).block() }

/** The receiver of `api { }`: the same client, and also a coroutine scope. Closing it closes that client. */
public class KyScope internal constructor(client: KyClient, override val coroutineContext: CoroutineContext) :
    KyClient(client),
    CoroutineScope

/**
 * Creates a named bundle of options, hooks and interceptors, for [OptionsScope.use]. It replaces any plugin of the same
 * [name]. Among hooks of one kind, those with a lower [priority] run first. Hooks outside plugins have 0.
 *
 * ```kotlin
 * val team = plugin("team") { header("X-Team", "core") }
 * val teamApi = api.extend { use(team) }
 * ```
 */
public fun plugin(name: String, priority: Int = 0, options: OptionsScope.() -> Unit): Plugin =
    Plugin.of(name, priority) { OptionsScope(it).options() }

/**
 * A scheduler that waits with `delay` in this scope. Under `runTest`, a client that has it as its
 * [OptionsScope.scheduler] runs its waits and timeouts in virtual time.
 */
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
