package dev.kyjvm.internal.call

import dev.kyjvm.Key
import java.util.concurrent.ConcurrentHashMap

/** What the hooks and stages of one call share. Most calls have none, so the maps are made on demand. */
internal class CallAttributes {
    private var byName: MutableMap<String, Any>? = null

    @Volatile private var byKey: Map<Key<*>, Any> = emptyMap()

    @Synchronized
    fun byName(): MutableMap<String, Any> = byName ?: ConcurrentHashMap<String, Any>().also { byName = it }

    @Suppress("UNCHECKED_CAST")
    operator fun <T> get(key: Key<T>): T = byKey[key] as T? ?: key.defaultValue()

    @Synchronized
    operator fun <T> set(key: Key<T>, value: T?) {
        byKey = if (value == null) byKey - key else byKey + (key to value)
    }

    @Synchronized
    fun <T : Any> getOrPut(key: Key<T?>, create: () -> T): T = get(key) ?: create().also { set(key, it) }

    @Synchronized
    fun copy(): CallAttributes {
        val copy = CallAttributes()
        copy.byName = byName?.let(::ConcurrentHashMap)
        copy.byKey = byKey
        return copy
    }
}
