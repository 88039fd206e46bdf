package dev.kyjvm.internal.transport

import dev.kyjvm.Key
import dev.kyjvm.Progress
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.options.ProgressSettings
import java.util.OptionalLong
import java.util.concurrent.atomic.AtomicInteger

private val TRANSMISSIONS: Key<Transmissions?> = Key.of("transmissions")

/** Numbers the uploads and the downloads of one call, so that a listener can tell a retry from what went before. */
private class Transmissions {
    private val uploads = AtomicInteger()
    private val downloads = AtomicInteger()

    fun next(direction: Progress.Direction): Int =
        if (direction == Progress.Direction.UPLOAD) uploads.incrementAndGet() else downloads.incrementAndGet()
}

/** Null where nobody listens. */
internal fun CallContext.startTransmission(
    direction: Progress.Direction,
    total: OptionalLong,
    compressed: Boolean,
): ProgressMeter? {
    val listeners = ProgressSettings.listeners(options, direction)
    if (listeners.isEmpty()) return null
    val number = attributes.getOrPut(TRANSMISSIONS, ::Transmissions).next(direction)
    return ProgressMeter(listeners, direction, number, total, compressed)
}
