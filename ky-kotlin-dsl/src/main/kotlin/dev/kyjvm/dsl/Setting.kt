package dev.kyjvm.dsl

import kotlin.properties.Delegates
import kotlin.properties.ReadWriteProperty
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/** A property of a plugin's block. It is null until it is set, so that the default stands in one place: the builder. */
internal fun <T : Any> setting(set: (T) -> Unit): ReadWriteProperty<Any?, T?> =
    Delegates.vetoable(null) { property, _, value ->
        set(requireNotNull(value) { "${property.name} cannot be set to null: leave it out for its default" })
        true
    }

internal fun timeSetting(set: (java.time.Duration) -> Unit): ReadWriteProperty<Any?, Duration?> =
    setting { set(it.toJavaDuration()) }
