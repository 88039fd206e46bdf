package dev.kyjvm.dsl

import dev.kyjvm.KyClient
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.asStateFlow

/** A client whose options an app can change, such as its token or base URL. Calls that are running keep theirs. */
public class ClientHolder(private val base: KyClient) {
    private var layers = base.options()
    private val mutable = MutableStateFlow(base)

    /** Read this for each call, rather than keeping it. */
    public val client: KyClient get() = mutable.value

    /** For a request that should start anew with each change: `requestState(holder.clients) { it.get(url) }`. */
    public val clients: StateFlow<KyClient> = mutable.asStateFlow()

    /** Lays these options over the current ones. */
    @Synchronized
    public fun update(options: OptionsScope.() -> Unit) {
        // From the base, so that no chain of parents builds up.
        layers = layers.toBuilder().layer(options)
        mutable.value = base.extend(layers)
    }

    /** Takes back every update, as at a logout. */
    @Synchronized
    public fun reset() {
        layers = base.options()
        mutable.value = base
    }
}
