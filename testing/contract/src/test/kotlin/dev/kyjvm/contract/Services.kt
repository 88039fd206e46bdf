package dev.kyjvm.contract

import dev.kyjvm.dsl.*
import java.io.File
import java.net.InetAddress
import java.net.ServerSocket
import java.net.Socket
import java.nio.file.Files
import java.nio.file.Path
import java.util.concurrent.TimeUnit

/** A server from a Debian or npm package, started on loopback at first use and stopped with its spec. */
abstract class Service(private val needs: String) : AutoCloseable {
    /** Where services are required, a missing one fails its tests rather than skipping them. */
    val available: Boolean = System.getProperty("services.required") == "true" || File(needs).exists()

    protected val folder: File by lazy {
        Files.createTempDirectory("service").toFile().apply { setExecutable(true, false) }
    }
    private var process: Process? = null

    val port: Int by lazy {
        val port = choosePort()
        val log = folder.resolve("output.log")
        val started = ProcessBuilder(command(port)).redirectErrorStream(true).redirectOutput(log).start()
        process = started
        while (runCatching { Socket(InetAddress.getLoopbackAddress(), port).close() }.isFailure) {
            check(!started.waitFor(20, TimeUnit.MILLISECONDS)) { "$needs ended: ${log.readText()}" }
        }
        port
    }

    protected abstract fun command(port: Int): List<String>

    protected fun file(name: String, text: String): String = folder.resolve(name).apply { writeText(text) }.path

    protected open fun choosePort(): Int = ServerSocket(0, 1, InetAddress.getLoopbackAddress()).use { it.localPort }

    override fun close() {
        process?.run {
            destroy()
            waitFor()
            folder.deleteRecursively()
        }
    }
}

class Httpbin : Service("/usr/lib/python3/dist-packages/httpbin") {
    override fun command(port: Int) =
        listOf("/usr/bin/python3", "-m", "httpbin.core", "--host", "127.0.0.1", "--port", "$port")
}

class Tinyproxy : Service("/usr/bin/tinyproxy") {
    override fun command(port: Int) =
        listOf("/usr/bin/tinyproxy", "-d", "-c", file("conf", "Port $port\nListen 127.0.0.1\nBasicAuth ada s3cret\n"))
}

class Microsocks(private vararg val options: String) : Service("/usr/bin/microsocks") {
    /** The address from which it connects, by which a server can tell its calls from direct ones. */
    val outgoing = "127.0.0.9"

    override fun command(port: Int) =
        listOf("/usr/bin/microsocks", "-i", "127.0.0.1", "-p", "$port", "-b", outgoing) + options
}

/**
 * Each site serves /file and /text, tells at /about and /names how it was reached, and takes 1 MB at most. It passes
 * /to/<port>/ on to that port of 127.0.0.1, with a body of any size, and /ws/<port>/ as a WebSocket.
 */
class Nginx : Service("/usr/sbin/nginx") {
    val file = noise(3_000_000)
    val text = "All work and no play. ".repeat(50_000)

    enum class Site(val listen: String, val settings: String = "") {
        TLS_1_2("ssl", "ssl_protocols TLSv1.2;"),
        TLS_1_3("ssl", "ssl_protocols TLSv1.3;"),
        HTTP_2("ssl http2"),
        HTTP_2_ALONE("ssl http2", "if (\$server_protocol != HTTP/2.0) { return 505; }"),
        GOING_AWAY("ssl http2", "keepalive_requests 7;"),
        FEW_STREAMS("ssl http2", "http2_max_concurrent_streams 4;"),
        CLIENT_CERTIFICATE("ssl", "ssl_verify_client on; ssl_client_certificate ca.pem;"),
    }

    // Each on an address of its own, since nginx takes the TLS versions from the first site of an address.
    fun url(site: Site?) = "${if (site == null) "http" else "https"}://${address(site)}:$port/"

    fun address(site: Site?) = if (site == null) "127.0.0.1" else "127.0.1.${site.ordinal + 1}"

    val cleartextHttp2Url get() = "http://$CLEARTEXT_HTTP_2:$port/"

    /** Asking for the port starts the server. */
    val unixSocket: Path get() = port.let { folder.toPath().resolve("nginx.sock") }

    override fun command(port: Int): List<String> {
        val certificate = issued(*(Site.entries.map(::address) + NAMES.map { it.removeSuffix(".") }).toTypedArray())
        file("ca.pem", authority.certificatePem())
        file("site.pem", certificate.certificatePem() + certificate.privateKeyPkcs8Pem())
        file("text", text)
        folder.resolve("file").writeBytes(file)
        val about = listOf(
            "server_protocol",
            "ssl_protocol",
            "ssl_client_s_dn",
            "remote_addr",
            "connection",
        ).joinToString(" ") { "$$it" }
        val routes = """
            location /about { return 200 "$about"; }
            location /names { return 200 "<${"$"}http_host><${"$"}ssl_server_name>"; }
            location /slow { alias file; limit_rate 1500k; }
            location ~ ^/to/(\d+)/ { client_max_body_size 0; proxy_pass http://127.0.0.1:$1; }
            location ~ ^/ws/(\d+)(/.*) {
                proxy_pass http://127.0.0.1:$1$2${"$"}is_args${"$"}args; proxy_http_version 1.1;
                proxy_set_header Upgrade ${"$"}http_upgrade; proxy_set_header Connection upgrade;
            }
        """
        val sites = Site.entries.joinToString("\n") {
            "server { listen ${address(it)}:$port ${it.listen}; ${it.settings} $routes }"
        }
        val temporary =
            listOf("client_body", "proxy", "fastcgi", "uwsgi", "scgi").joinToString(" ") { "${it}_temp_path $it;" }
        val config = """
            daemon off; master_process off; pid nginx.pid;
            events { worker_connections 2048; }
            http {
                access_log off; root .; $temporary
                default_type text/plain; gzip on; gzip_types text/plain; gzip_min_length 1000;
                ssl_certificate site.pem; ssl_certificate_key site.pem; ssl_protocols TLSv1.2 TLSv1.3;
                $sites
                server { listen $CLEARTEXT_HTTP_2:$port http2; $routes }
                server { listen unix:$folder/nginx.sock; listen 127.0.0.1:$port; $routes }
            }
        """
        return listOf("/usr/sbin/nginx", "-p", "$folder", "-e", "stderr", "-c", file("nginx.conf", config))
    }

    companion object {
        private const val CLEARTEXT_HTTP_2 = "127.0.2.1"

        /** The certificate has these names too. */
        val NAMES = listOf("pair.test", "my_host.test", "dot.test.")
    }
}
