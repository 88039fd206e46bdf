package dev.kyjvm.manual

import dev.kyjvm.KyClient
import kotlinx.coroutines.CoroutineScope
import kotlinx.serialization.Serializable
import java.nio.file.Path

/** What the Kotlin blocks of the manual and the doc comments take as given. */
abstract class KotlinContext {
    @Serializable
    class User(val id: Int, val name: String, val age: Int)

    @Serializable
    class NewUser(val name: String)

    @Serializable
    class Refusal(val reason: String)

    @Serializable
    class Repo(val name: String)

    @Serializable
    class Order(val id: Int)

    @Serializable
    class Delta(val text: String)

    @Serializable
    class Page(val users: List<User>, val next: String?)

    interface Tokens {
        suspend fun current(): String

        suspend fun renew(): String
    }

    interface Signer {
        suspend fun sign(method: String, target: String): String
    }

    interface Bar {
        fun show(fraction: Double)
    }

    lateinit var api: KyClient
    lateinit var signer: Signer
    lateinit var scope: CoroutineScope
    lateinit var tokens: Tokens
    lateinit var token: ThreadLocal<String>
    lateinit var bar: Bar
    lateinit var hex: String
    lateinit var question: String
    lateinit var meta: Map<String, String>
    lateinit var path: Path
}
