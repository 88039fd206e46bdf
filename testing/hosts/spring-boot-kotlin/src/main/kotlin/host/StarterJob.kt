package host

import dev.kyjvm.KyClient
import dev.kyjvm.api.EmptyOn
import dev.kyjvm.api.Get
import dev.kyjvm.api.JsonBody
import dev.kyjvm.api.Post
import dev.kyjvm.api.SearchParam
import dev.kyjvm.dsl.*
import dev.kyjvm.spring.KyApi
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import kotlinx.serialization.SerialName
import kotlinx.serialization.Serializable
import org.springframework.beans.factory.annotation.Qualifier
import org.springframework.boot.CommandLineRunner
import org.springframework.stereotype.Component

data class Person(val fullName: String)

@Serializable
data class Pet(@SerialName("called") val petName: String)

@KyApi("echo")
interface Echo {
    @Post("/echo")
    suspend fun person(@JsonBody person: Person, @SearchParam page: Int = 1): Person

    @Post("/echo")
    suspend fun pets(@JsonBody pets: List<Pet>): List<Pet>

    @Get("/missing")
    @EmptyOn(404)
    suspend fun missing(): Person?

    @Get("/users")
    fun users(): Flow<User>
}

/** A plain class goes through Boot's mapper, and a serializable one through kotlinx.serialization. */
@Component
class StarterJob(private val echo: Echo, @param:Qualifier("echo") private val client: KyClient) : CommandLineRunner {
    override fun run(vararg args: String) = runBlocking {
        val ada = Person("Ada")
        val pets = listOf(Pet("Rex"))
        expect("""{"full_name":"Ada"}""", client.post<String>("/echo") { json(ada) })
        expect("""[{"called":"Rex"}]""", client.post<String>("/echo") { json(pets) })
        expect(ada, echo.person(ada))
        expect(pets, echo.pets(pets))
        expect(null, echo.missing())
        expect(listOf("Ada", "Bo"), echo.users().toList().map { it.name })
    }

    private fun expect(expected: Any?, actual: Any?) = check(expected == actual) { "Expected $expected, not $actual" }
}
