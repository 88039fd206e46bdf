package dev.kyjvm.benchmarks.load

import dev.kyjvm.benchmarks.Nginx

/** One kind of load, named like `GET http 32`, `POST h2 100` or `GET http 10000 virtual`. */
internal class Work(val name: String) {
    private val words = name.split(' ')
    val post = words[0] == "POST"
    val protocol = words[1]
    val atOnce = words[2].toInt()
    val virtual = words.last() == "virtual"
    val http2 = protocol == "h2"

    fun withCallers(count: Int) = Work(name.replace(" $atOnce", " $count"))

    fun url(nginx: Nginx, path: String = "/order") = when (protocol) {
        "http" -> nginx.httpUrl
        "https" -> nginx.httpsUrl
        else -> nginx.http2Url
    } + path
}
