package dev.kyjvm.contract

import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Tls
import dev.kyjvm.internal.tls.CertificateBundle
import dev.kyjvm.internal.tls.ClientIdentity
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempfile
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import okhttp3.tls.HeldCertificate

private fun openssl(arguments: String, input: String): ByteArray {
    val process = ProcessBuilder(listOf("openssl") + arguments.split(" ")).start()
    process.outputStream.use { it.write(input.toByteArray()) }
    val output = process.inputStream.readAllBytes()
    withClue("openssl $arguments") { process.waitFor() shouldBe 0 }
    return output
}

private fun pkcs7(form: String, vararg held: HeldCertificate) =
    openssl("crl2pkcs7 -nocrl -certfile /dev/stdin -outform $form", held.joinToString("") { it.certificatePem() })

private fun HeldCertificate.saved(options: String) = openssl("x509 $options", certificatePem())

private fun ByteArray.replacing(old: String, new: String) = decodeToString().replace(old, new).toByteArray()

private fun formsOf(held: HeldCertificate): Map<String, ByteArray> {
    val pem = held.certificatePem()
    val commented = "# Főtanúsítvány\r\n" + pem.replace("\n", "\r\n")
    return mapOf(
        "PEM" to pem.toByteArray(),
        "PEM without a last line break" to pem.trim().toByteArray(),
        "PEM on one line" to pem.replace("\n", " ").toByteArray(),
        "PEM behind its description" to held.saved("-text -fingerprint -sha256"),
        "PEM with a byte order mark" to "\uFEFF$commented".toByteArray(),
        "UTF-16LE" to "\uFEFF$commented".toByteArray(Charsets.UTF_16LE),
        "UTF-16BE without a mark" to commented.toByteArray(Charsets.UTF_16BE),
        "X509 CERTIFICATE" to pem.replace(" CERT", " X509 CERT").toByteArray(),
        "DER" to held.certificate.encoded,
        "PKCS#7 in PEM" to pkcs7("PEM", held),
        "PKCS#7 in DER" to pkcs7("DER", held),
        "PKCS#7 labelled as a certificate" to pkcs7("PEM", held).replacing("PKCS7", "CERTIFICATE"),
        "TRUSTED CERTIFICATE" to held.saved("-addtrust serverAuth -addreject emailProtection -setalias office"),
        "TRUSTED CERTIFICATE without settings" to held.saved("-trustout"),
        "TRUSTED CERTIFICATE for any use" to held.saved("-addtrust anyExtendedKeyUsage"),
    )
}

class CertificateFormsTest :
    FunSpec({
        val other = HeldCertificate.Builder().certificateAuthority(0).ecdsa256().build()
        val pem = authority.certificatePem()
        val first = other.certificatePem().toByteArray()

        fun fileOf(content: ByteArray) = tempfile().apply { writeBytes(content) }.toPath()

        test("an authority is trusted in each form") {
            tlsServer(local).use { server ->
                for ((form, content) in formsOf(authority)) {
                    val trust = Tls.system().withTrustedPem(fileOf(content))
                    withClue(form) { ky.get<String>(server.https()) { tls = trust } shouldBe "ok" }
                }
            }
        }

        test("any two forms may be joined") {
            val seconds = formsOf(authority)
            for ((firstForm, start) in formsOf(other)) {
                for ((secondForm, end) in seconds) {
                    withClue("$firstForm, then $secondForm") {
                        CertificateBundle.authorities(start + end) shouldBe
                            listOf(other.certificate, authority.certificate)
                    }
                }
            }
        }

        test("keys and parameters may share the file") {
            val parameters = openssl("ecparam -name prime256v1", "")
            CertificateBundle.authorities(parameters + other.privateKeyPkcs8Pem().toByteArray() + first) shouldBe
                listOf(other.certificate)
        }

        test("a certificate that is cut short is an error, wherever it is cut and whatever follows") {
            val der = authority.certificate.encoded
            val shortestSignOfPem = "-----B".length
            val shortestSignOfDer = 2
            val pieces = (shortestSignOfPem..<pem.trim().length).map { pem.take(it).toByteArray() } +
                (shortestSignOfDer..<der.size).map { der.copyOf(it) }
            for (piece in pieces) {
                withClue(piece.size) {
                    shouldThrow<IllegalArgumentException> { CertificateBundle.authorities(first + piece) }
                }
            }
            for (piece in listOf(pem.take(200).toByteArray(), der.copyOf(200), der.copyOf(der.size - 20))) {
                withClue(piece.size) {
                    shouldThrow<IllegalArgumentException> { CertificateBundle.authorities(piece + first) }
                }
            }
        }

        test("a part that cannot be read is an error that names the cause and quotes nothing") {
            val line = other.certificatePem().lines().size
            val store = openssl("pkcs12 -export -nokeys -passout pass:", pem)
            for ((content, complaint) in listOf(
                first + pem.substringAfter("\n").toByteArray() to "Line $line of the PEM text belongs to a block",
                first + pem.replace("-----", "—–").toByteArray() to "-----BEGIN line is missing, damaged",
                first + pem.replace(" CERT", " ATTRIBUTE CERT").toByteArray() to "line $line is of a type that cannot",
                first + pem.replace("MII", "M?I").toByteArray() to "line $line is not base64",
                first + authority.certificate.encoded.drop(9) to "binary content",
                pem.toByteArray(Charsets.UTF_16LE) + other.certificate.encoded.drop(9) to "binary content",
                first + pkcs7("PEM", authority).replacing("\nMII", "\nMIJ") to "is cut short",
                first + authority.saved("-addreject serverAuth") to "rule out server authentication",
                first + authority.saved("-addreject anyExtendedKeyUsage") to "rule out server authentication",
                first + authority.saved("-addtrust emailProtection") to "rule out server authentication",
                openssl("crl2pkcs7 -nocrl", "") to "PKCS7 block at line 1",
                store to "PKCS#12: load it through a KeyStore",
            )) {
                val error = withClue(complaint) {
                    shouldThrow<IllegalArgumentException> { Tls.system().withTrustedPem(fileOf(content)) }
                }
                error.message shouldContain complaint
                error.stackTraceToString() shouldNotContain pem.lines()[3]
            }
        }

        test("a client's chain may be PKCS#7 in any order, or trusted for clients alone") {
            val key = local.privateKeyPkcs8Pem().toByteArray()
            ClientIdentity.parse(pkcs7("DER", authority, local), key).chain shouldBe
                listOf(local.certificate, authority.certificate)
            ClientIdentity.parse(local.saved("-addtrust clientAuth"), key).chain shouldBe listOf(local.certificate)
        }

        test("a client's key may be DER, unless it is encrypted") {
            for (held in listOf(local, other)) {
                val certificate = held.certificate.encoded
                fun key(options: String) = openssl("$options -outform DER", held.privateKeyPkcs8Pem())
                for (options in listOf("pkcs8 -topk8 -nocrypt", "pkey")) {
                    ClientIdentity.parse(certificate, key(options)).chain shouldBe listOf(held.certificate)
                }
                shouldThrow<IllegalArgumentException> {
                    Tls.system().withClientPem(fileOf(certificate), fileOf(key("pkcs8 -topk8 -passout pass:x")))
                }.message shouldContain "encrypted"
            }
        }
    })
