package dev.kyjvm.internal.call

/** The streamed bodies that a call must close. Hooks and stages may drop a response, so its reader cannot do that. */
internal class OpenBodies {
    private var open = emptyList<AutoCloseable>()

    @Synchronized
    fun add(body: AutoCloseable) {
        open = open + body
    }

    fun closeAll(except: AutoCloseable? = null) {
        takeAll(except).forEach(AutoCloseable::close)
    }

    @Synchronized
    private fun takeAll(except: AutoCloseable?): List<AutoCloseable> {
        if (open.isEmpty()) return open
        val (kept, taken) = open.partition { it === except }
        open = kept
        return taken
    }
}
