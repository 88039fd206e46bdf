package dev.kyjvm.internal.call

import dev.kyjvm.http.Request

/** Enough for the longest chain of redirects, in which each hop is noted before and after its stages. */
private const val MOST_KEPT = 64

/** The latest requests of a call. An error masks their secrets, since the server may echo any that it has seen. */
internal class SentRequests {
    private val requests = ArrayList<Request>(2)

    @Synchronized
    fun add(request: Request) {
        if (requests.any { it === request }) return
        if (requests.size == MOST_KEPT) requests.removeAt(0)
        requests += request
    }

    /** Each attempt writes its body anew, and the copies must not pile up. */
    @Synchronized
    fun dropBodies() = requests.replaceAll { it.withBody(null) }

    @Synchronized
    fun toList(): List<Request> = ArrayList(requests)
}
