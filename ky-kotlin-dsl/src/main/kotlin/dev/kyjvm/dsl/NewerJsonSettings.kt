package dev.kyjvm.dsl

import kotlinx.serialization.json.JsonBuilder
import kotlinx.serialization.json.JsonConfiguration

// The oldest kotlinx.serialization that we support lacks these settings, so they are looked up by name.

internal fun JsonConfiguration.allowsComments(): Boolean = try {
    JsonConfiguration::class.java.getMethod("getAllowComments").invoke(this) as Boolean
} catch (absent: NoSuchMethodException) {
    false
}

internal fun JsonBuilder.liftNestingLimit() {
    try {
        JsonBuilder::class.java.getMethod("setMaxNestingDepth", Integer.TYPE).invoke(this, Int.MAX_VALUE)
    } catch (absent: NoSuchMethodException) {
        // A version without the setting has no limit.
    }
}
