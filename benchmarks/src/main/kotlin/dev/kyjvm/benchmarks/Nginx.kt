package dev.kyjvm.benchmarks

import com.sun.management.UnixOperatingSystemMXBean
import okhttp3.tls.HeldCertificate
import java.io.File
import java.io.RandomAccessFile
import java.lang.management.ManagementFactory
import java.net.InetAddress
import java.net.ServerSocket
import java.net.Socket
import java.net.URI
import java.nio.file.Files
import java.util.concurrent.TimeUnit

internal const val GIBIBYTE = 1L shl 30
internal const val USUAL_HEADERS = 20

private const val MOST_CONNECTIONS = 32_768L

internal val OPEN_FILE_LIMIT =
    (ManagementFactory.getOperatingSystemMXBean() as UnixOperatingSystemMXBean).maxFileDescriptorCount

/** One worker on loopback. Each URL speaks one protocol alone, so that no client can choose another. */
internal class Nginx : AutoCloseable {
    val folder: File = Files.createTempDirectory("benchmark").toFile()
    private val ports =
        List(4) { ServerSocket(0, 1, InetAddress.getLoopbackAddress()) }.map { socket -> socket.use { it.localPort } }
    private val process: Process
    private var statusRequests = 0

    val httpUrl = "http://127.0.0.1:${ports[0]}"
    val httpsUrl = "https://127.0.0.1:${ports[1]}"
    val http2Url = "https://127.0.0.1:${ports[3]}"

    /** Speaks HTTP/2 with TLS, passes /<port>/ on to that port, and ends each connection after 1,000 requests. */
    val http2Port = ports[2]
    val certificateFile: File = folder.resolve("certificate.pem")
    val largeFile: File = folder.resolve("large")

    init {
        val certificate = HeldCertificate.Builder().addSubjectAlternativeName("127.0.0.1").rsa2048().build()
        certificateFile.writeText(certificate.certificatePem())
        folder.resolve("key.pem").writeText(certificate.privateKeyPkcs8Pem())
        RandomAccessFile(largeFile, "rw").use { it.setLength(GIBIBYTE) }
        val temporary =
            listOf("client_body", "proxy", "fastcgi", "uwsgi", "scgi").joinToString(" ") { "${it}_temp_path $it;" }
        val order = "default_type application/json; return 200 '${String(orderBytes())}';"
        folder.resolve("nginx.conf").writeText(
            """
            daemon off; master_process off; pid nginx.pid; error_log stderr crit;
            events { worker_connections ${minOf(OPEN_FILE_LIMIT, MOST_CONNECTIONS)}; }
            http {
                access_log off; root .; sendfile on; keepalive_requests 100000000; client_max_body_size 0; $temporary
                ssl_certificate certificate.pem; ssl_certificate_key key.pem; ssl_protocols TLSv1.2 TLSv1.3;
                server {
                    listen 127.0.0.1:${ports[0]} backlog=4096; listen 127.0.0.1:${ports[1]} ssl backlog=4096;
                    keepalive_timeout 1h;
                    location /order { $order }
                    # The end of this reply comes a second late.
                    location /slow { limit_rate ${orderBytes().size}; $order }
                    location /status { stub_status; }
                    location /headers1 { ${headers(USUAL_HEADERS)} return 204; }
                    location /headers10 { ${headers(10 * USUAL_HEADERS)} return 204; }
                    location ~ ^/upload/(\d+) {
                        proxy_request_buffering off; client_body_buffer_size 256k; proxy_pass http://127.0.0.1:$1;
                    }
                }
                server {
                    listen 127.0.0.1:${ports[3]} ssl http2; http2_max_concurrent_streams 256; keepalive_timeout 1h;
                    if (${'$'}server_protocol != HTTP/2.0) { return 505; }
                    location /order { if (${'$'}request_method = POST) { rewrite ^ /posted last; } $order }
                    # A mirror makes nginx read the body first. It would otherwise answer early and reset the stream.
                    location /posted { mirror /nothing; try_files /absent @order; }
                    location /nothing { return 204; }
                    location @order { $order }
                }
                server {
                    listen 127.0.0.1:$http2Port ssl http2 backlog=4096; keepalive_requests 1000;
                    proxy_http_version 1.1; proxy_buffering off; proxy_next_upstream off;
                    location ~ ^/(\d+)(/.*) { proxy_pass http://127.0.0.1:$1$2; }
                }
            }
            """,
        )
        process =
            ProcessBuilder("/usr/sbin/nginx", "-p", "$folder", "-e", "stderr", "-c", "nginx.conf").inheritIO().start()
        while (runCatching { Socket("127.0.0.1", ports[0]).close() }.isFailure) {
            check(!process.waitFor(20, TimeUnit.MILLISECONDS)) { "nginx has ended" }
        }
    }

    /** Counts the connections of clients: those that are open, and all that were ever accepted. */
    fun connections(): Connections {
        val status = URI("$httpUrl/status").toURL().openConnection().apply { setRequestProperty("Connection", "close") }
        val text = status.getInputStream().use { it.reader().readText() }
        val (open, accepted) = Regex("\\d+").findAll(text).map { it.value.toInt() }.toList()
        return Connections(open - 1, accepted - ++statusRequests)
    }

    class Connections(val open: Int, val accepted: Int)

    private fun headers(count: Int) = (1..count).joinToString(" ") { "add_header X-$it value;" }

    override fun close() {
        process.destroy()
        process.waitFor()
        folder.deleteRecursively()
    }
}
