package dev.kyjvm.contract

import dev.kyjvm.KyException
import dev.kyjvm.dsl.*
import dev.kyjvm.testing.Received
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.serialization.Serializable

@Serializable
private data class Page(val items: List<String>, val next: String? = null)

private fun page(item: String, link: String? = null) =
    Reply.json("[\"$item\"]").let { if (link == null) it else it.header("Link", link) }

private fun TestServer.targets() = received().map { it.target() }

class PaginationTest :
    FunSpec({
        val linked =
            arrayOf(page("a", "</z>; rel=last, <?page=2>; rel=next"), page("b", "</y>; rel=\"next\""), page("c"))
        inEachStreamStyle("pages follow the Link header", *linked) { api, server ->
            pages(api).toList() shouldBe listOf("a", "b", "c")
            server.targets() shouldBe listOf("/x", "/x?page=2", "/y")
        }

        inEachStreamStyle(
            "a loop of links is an error",
            page("a", "</y>; rel=next"),
            page("b", "</x#top>; rel=next"),
        ) { api, server ->
            val remarked = api.extend { mapErrors { IllegalStateException(it.message) } }
            pages(remarked).failsAfter<IllegalStateException>("a", "b").message shouldContain "loop"
            server.received().size shouldBe 2
        }

        served(
            "no page is fetched beyond need or limit",
            { { page("a", "<${it.target()}x>; rel=next") } },
        ) { api, server ->
            api.paginate<String>("x").take(2).toList().size shouldBe 2
            api.paginate("x", pagination<List<String>, String>({ it }) { maxPages = 3 }).toList().size shouldBe 3
            api.paginate("x", pagination<List<String>, String>({ it + it }) { maxItems = 3 }).toList().size shouldBe 3
            server.received().size shouldBe 7
        }

        served(
            "a link replaces the call's parameters, and keeps the client's",
            page("a", "</a/:b?page=2&size=9>; rel=next"),
            page("b"),
        ) { api, server ->
            api.extend { searchParams("key" to "k", "size" to 5) }.paginate<String>(":p") {
                pathParam("p", "x")
                searchParams("page" to 1, "filter" to "f")
            }.toList()
            server.targets() shouldBe listOf("/x?key=k&size=5&page=1&filter=f", "/a/:b?page=2&size=9&key=k")
        }

        served("credentials never follow a link to another origin, nor come back", page("c")) { api, home ->
            TestServer.start(page("b", "<${home.url("/back")}>; rel=next")).use { other ->
                TestServer.start(
                    page("a", "</2>; rel=next"),
                    page("a", "<${other.url("/away")}>; rel=next"),
                ).use { first ->
                    api.extend {
                        secretHeader("X-Key", "s")
                        searchParam("key", "s")
                        beforeRequest { it.withHeader("Cookie", "s").withUrl(it.url.withAddedSearchParam("hook", "s")) }
                    }.paginate<String>(
                        "http://u:p@127.0.0.1:${first.port()}/",
                    ).toList() shouldBe listOf("a", "a", "b", "c")
                    fun Received.secrets() = listOf(
                        "Authorization",
                        "Cookie",
                        "X-Key",
                    ).mapNotNull(::header).size + target().count { it == '?' }
                    listOf(first, other, home).flatMap { it.received() }.map { it.secrets() } shouldBe
                        listOf(4, 4, 0, 0)
                }
            }
        }

        served(
            "a body never follows a link to another origin",
            page("a", "<http://localhost:1/>; rel=next"),
        ) { api, _ ->
            api.paginate<String>("POST", "x") { json("token") }.failsAfter<KyException>("a").message shouldContain
                "another origin"
        }

        val seeOther = Reply.status(303).header("Location", "/1")
        served(
            "links keep a 303's GET and the call's overrides, and 204 ends them",
            seeOther,
            page("a", "</2>; rel=next"),
            Reply.status(204),
        ) { api, server ->
            api.extend { searchParams("key" to "s", "tenant" to "a") }.paginate<String>("POST", "x") {
                json(1)
                removeSearchParam("key")
                setSearchParam("tenant", "b")
            }.toList() shouldBe listOf("a")
            server.received().last().run { listOf(method(), target(), text()) } shouldBe
                listOf("GET", "/2?tenant=b", "")
        }

        served("an ignored page number or cursor is a loop", page("a")) { api, _ ->
            val counted = pagination<List<String>, String>({ it }) { pageNumbers("page") }
            api.paginate("x", counted).failsAfter<KyException>("a").message shouldContain "loop"
            val stuck = pagination<List<String>, String>({ it }) { cursor("after") { "c" } }
            api.paginate("x?after=c", stuck).failsAfter<KyException>("a").message shouldContain "loop"
        }

        for (link in listOf("/y; rel=next", "<ftp://a/>; rel=next")) {
            served("the link $link is an error, not the last page", page("a", link)) { api, _ ->
                api.paginate<String>("x").failsAfter<KyException>("a").message shouldContain "cannot follow"
            }
        }

        val cursors = arrayOf(
            Reply.json("""{"items":["a"],"next":"c&1"}"""),
            Reply.json("""{"items":["b"]}"""),
            Reply.json("""{"items":[]}"""),
        )
        for ((rule, targets) in mapOf<PaginationScope<Page, String>.() -> Unit, List<String>>(
            Pair({ cursor("after") { it.next } }, listOf("/x?q=1", "/x?q=1&after=c%261")),
            Pair({ pageNumbers("page") }, listOf("/x?q=1&page=1", "/x?q=1&page=2", "/x?q=1&page=3")),
            Pair({ nextUrl { page, _ -> page.next } }, listOf("/x?q=1", "/c&1")),
        )) {
            served("a function leads to ${targets[1]}", *cursors) { api, server ->
                api.paginate("x?q=1", pagination(Page::items, rule)).toList() shouldBe listOf("a", "b")
                server.targets() shouldBe targets
            }
        }

        served("a cursor can go in the body, and one that repeats is a loop", cursors[0]) { api, server ->
            val inBody =
                pagination(Page::items) { next({ page, _ -> page.next != null }) { page, _ -> json(page.next) } }
            api.paginate("POST", "x", inBody) { json("start") }.failsAfter<KyException>("a", "a").message shouldContain
                "loop"
            server.received().map { it.text() } shouldBe listOf("\"start\"", "\"c&1\"")
        }
    })
