package dev.kyjvm.internal.call

/** The streamed bodies that a call must close. Hooks and stages may drop a response, so its reader cannot do that. */
internal class OpenBodies {
    @Volatile private var open = emptyList<AutoCloseable>()

    @Synchronized
    fun add(body: AutoCloseable) {
        open = open + body
    }

    fun closeAll(except: AutoCloseable? = null) {
        if (open.isNotEmpty()) takeAll(except).forEach(AutoCloseable::close)
    }

    @Synchronized
    private fun takeAll(except: AutoCloseable?): List<AutoCloseable> {
        val (kept, taken) = open.partition { it === except }
        open = kept
        return taken
    }
}
