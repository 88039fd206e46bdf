package dev.kyjvm.examples

import dev.kyjvm.HttpStatusException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import kotlinx.coroutines.delay
import kotlinx.coroutines.test.runTest
import org.junit.jupiter.api.Assertions.assertEquals
import org.junit.jupiter.api.Test
import kotlin.time.Duration.Companion.seconds

class SearchViewModelTest {
    @Test
    fun `shows an error until the user signs in, and then the newest search`() = runTest {
        val server = mockEngine {
            on("GET", "/search") { request, _ ->
                val found = listOf(SearchViewModel.Repo(request.url.searchParam("q").orEmpty(), 1))
                if ("Authorization" in request.headers) jsonReply(found).withDelay(1.seconds) else MockReply.status(401)
            }
        }
        val time = asScheduler()
        val api = ky.create {
            baseUrl = "https://repos.test/"
            engine = server
            scheduler = time
        }
        val screen = SearchViewModel(backgroundScope, ClientHolder(api))

        screen.query.value = "k"
        delay(1.seconds)
        assertEquals(401, (screen.state.value.error as HttpStatusException).status)

        screen.signIn("token")
        screen.query.value = "ky"
        delay(2.seconds)
        assertEquals(RequestState(listOf(SearchViewModel.Repo("ky", 1))), screen.state.value)
    }
}
