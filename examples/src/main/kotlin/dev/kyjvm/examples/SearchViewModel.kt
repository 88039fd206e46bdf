package dev.kyjvm.examples

import dev.kyjvm.dsl.*
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.StateFlow
import kotlinx.serialization.Serializable

/** A screen that searches as its user types. On Android the scope is `viewModelScope`. */
internal class SearchViewModel(scope: CoroutineScope, private val session: ClientHolder) {
    @Serializable data class Repo(val name: String, val stars: Int)

    val query = MutableStateFlow("")

    private val search = scope.requestState(query) { text ->
        if (text.isBlank()) emptyList() else session.client.get<List<Repo>>("search") { searchParam("q", text) }
    }

    val state: StateFlow<RequestState<List<Repo>>> = search.state

    fun signIn(token: String) {
        session.update { secretHeader("Authorization", "Bearer $token") }
        search.refetch()
    }
}
