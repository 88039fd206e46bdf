package dev.kyjvm.benchmarks

import okhttp3.tls.HeldCertificate
import java.io.File
import java.io.RandomAccessFile
import java.net.InetAddress
import java.net.ServerSocket
import java.net.Socket
import java.nio.file.Files
import java.util.concurrent.TimeUnit

internal const val GIBIBYTE = 1L shl 30
internal const val USUAL_HEADERS = 20

/** One worker on loopback. The benchmarks get HTTP/1.1 alone, so that every client speaks the same protocol. */
internal class Nginx : AutoCloseable {
    private val folder = Files.createTempDirectory("benchmark").toFile()
    private val ports =
        List(3) { ServerSocket(0, 1, InetAddress.getLoopbackAddress()) }.map { socket -> socket.use { it.localPort } }
    private val process: Process

    /** What a forked JVM needs to know. */
    val arguments = listOf("http://127.0.0.1:${ports[0]}", "https://127.0.0.1:${ports[1]}", "$folder")

    /** Speaks HTTP/2 with TLS, passes /<port>/ on to that port, and ends each connection after 1,000 requests. */
    val http2Port = ports[2]
    val certificateFile: File = folder.resolve("certificate.pem")

    init {
        val certificate = HeldCertificate.Builder().addSubjectAlternativeName("127.0.0.1").rsa2048().build()
        certificateFile.writeText(certificate.certificatePem())
        folder.resolve("key.pem").writeText(certificate.privateKeyPkcs8Pem())
        RandomAccessFile(folder.resolve("large"), "rw").use { it.setLength(GIBIBYTE) }
        val temporary =
            listOf("client_body", "proxy", "fastcgi", "uwsgi", "scgi").joinToString(" ") { "${it}_temp_path $it;" }
        folder.resolve("nginx.conf").writeText(
            """
            daemon off; master_process off; pid nginx.pid; error_log stderr crit;
            events { worker_connections 8192; }
            http {
                access_log off; root .; sendfile on; keepalive_requests 100000000; client_max_body_size 0; $temporary
                ssl_certificate certificate.pem; ssl_certificate_key key.pem; ssl_protocols TLSv1.2 TLSv1.3;
                server {
                    listen 127.0.0.1:${ports[0]} backlog=4096; listen 127.0.0.1:${ports[1]} ssl backlog=4096;
                    location /order { default_type application/json; return 200 '${String(orderBytes())}'; }
                    location /headers1 { ${headers(USUAL_HEADERS)} return 204; }
                    location /headers10 { ${headers(10 * USUAL_HEADERS)} return 204; }
                    location /upload { dav_methods PUT; }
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

    private fun headers(count: Int) = (1..count).joinToString(" ") { "add_header X-$it value;" }

    override fun close() {
        process.destroy()
        process.waitFor()
        folder.deleteRecursively()
    }
}
