package dev.kyjvm.dsl

import dev.kyjvm.KyClient
import dev.kyjvm.internal.bridge.ClientUpdates
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.asStateFlow

/**
 * Holds a client whose options change while an app runs, such as its token or base URL. A call that has started keeps
 * the options that it started with. Thread-safe.
 *
 * ```kotlin
 * val session = ClientHolder(api)
 * session.update { secretHeader("Authorization", "Bearer new") }
 * val me = session.client.get<User>("me")
 * ```
 */
public class ClientHolder(base: KyClient) {
    private val mutable = MutableStateFlow(base)
    private val updates = ClientUpdates(base) { mutable.value = it }

    /** The client with all updates so far. Read it for each call: a client that you keep misses later updates. */
    public val client: KyClient get() = mutable.value

    /**
     * The current client as a flow, for a request that should start anew after each update:
     * `requestState(holder.clients) { it.get(url) }`.
     */
    public val clients: StateFlow<KyClient> = mutable.asStateFlow()

    /**
     * Applies these options on top of the current ones. Updates add up until [reset].
     *
     * @throws IllegalStateException if the block updates or resets this holder
     */
    public fun update(options: OptionsScope.() -> Unit) {
        updates.update { OptionsScope(it).options() }
    }

    /** Takes back every update, as at a logout. */
    public fun reset() {
        updates.reset()
    }
}
