package dev.kyjvm.contract

import okhttp3.tls.HeldCertificate
import java.io.IOException
import java.io.InputStream
import java.io.OutputStream
import java.security.Key
import java.security.KeyStoreSpi
import java.security.Provider
import java.security.UnrecoverableKeyException
import java.security.cert.Certificate
import java.util.Collections
import java.util.Date
import java.util.concurrent.CopyOnWriteArrayList

/** A PKCS11 provider that is as strict as a smart card: it takes no file, its PIN is 1234, and its key has no password. */
class FakeToken(name: String, private val held: HeldCertificate) : Provider(name, "1", "") {
    val loadedOn = CopyOnWriteArrayList<Thread>()

    init {
        putService(
            object : Service(this, "KeyStore", "PKCS11", Store::class.java.name, null, null) {
                override fun newInstance(parameter: Any?) = Store()
            },
        )
    }

    private inner class Store : KeyStoreSpi() {
        override fun engineLoad(stream: InputStream?, password: CharArray?) {
            loadedOn += Thread.currentThread()
            if (stream != null || password?.concatToString() != "1234") throw IOException("the token is locked")
        }

        override fun engineGetKey(alias: String, password: CharArray?): Key =
            if (password == null) held.keyPair.private else throw UnrecoverableKeyException("no password is allowed")

        override fun engineGetCertificateChain(alias: String) = arrayOf(held.certificate)
        override fun engineGetCertificate(alias: String) = held.certificate
        override fun engineGetCertificateAlias(certificate: Certificate) = "card"
        override fun engineGetCreationDate(alias: String) = Date(0)
        override fun engineAliases() = Collections.enumeration(listOf("card"))
        override fun engineContainsAlias(alias: String) = alias == "card"
        override fun engineSize() = 1
        override fun engineIsKeyEntry(alias: String) = true
        override fun engineIsCertificateEntry(alias: String) = false
        override fun engineSetKeyEntry(alias: String, key: Key, password: CharArray, chain: Array<Certificate>) =
            readOnly()

        override fun engineSetKeyEntry(alias: String, key: ByteArray, chain: Array<Certificate>) = readOnly()
        override fun engineSetCertificateEntry(alias: String, certificate: Certificate) = readOnly()
        override fun engineDeleteEntry(alias: String) = readOnly()
        override fun engineStore(stream: OutputStream, password: CharArray) = readOnly()

        private fun readOnly(): Unit = throw UnsupportedOperationException()
    }
}
