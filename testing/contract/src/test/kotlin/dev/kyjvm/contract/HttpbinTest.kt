package dev.kyjvm.contract

import dev.kyjvm.CookieJar
import dev.kyjvm.KyClient
import dev.kyjvm.dsl.*
import dev.kyjvm.http.Body
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.flow.toList

class HttpbinTest :
    FunSpec({
        val httpbin = autoClose(Httpbin())

        fun bin(name: String, scenario: suspend (KyClient) -> Unit) = onEachEngine(name, httpbin.available) { client ->
            scenario(client.extend { baseUrl = "http://127.0.0.1:${httpbin.port}/" })
        }

        bin("another parser reads our query, JSON and form") { api ->
            val echo = api.post<Map<String, Any?>>("anything") {
                searchParam("q", "a&b é")
                json(listOf("x"))
            }
            listOf(echo["args"], echo["json"]) shouldBe listOf(mapOf("q" to "a&b é"), listOf("x"))
            val form = api.post<Map<String, Any?>>("post") {
                multipart {
                    field("é", "1")
                    file("f", "a.txt", Body.of("text"))
                }
            }
            listOf(form["form"], form["files"]) shouldBe listOf(mapOf("é" to "1"), mapOf("f" to "text"))
        }

        bin("cookies are kept over redirects") { api ->
            val browser = api.extend { cookies = CookieJar.create() }
            browser.get<Map<String, Any>>("cookies/set?a=1&b=2")["cookies"] shouldBe mapOf("a" to "1", "b" to "2")
            browser.get<Map<String, Any>>("cookies/delete?a")["cookies"] shouldBe mapOf("b" to "2")
            browser.get<Map<String, Any>>("cookies") { cookies = null }["cookies"] shouldBe emptyMap<String, Any>()
        }

        bin("codings, streams and user info work") { api ->
            api.get<Map<String, Any>>("gzip")["gzipped"] shouldBe true
            api.get<Map<String, Any>>("deflate")["deflated"] shouldBe true
            api.jsonLines<Map<String, Any>>("stream/3").toList().map { "${it["id"]}" } shouldBe listOf("0", "1", "2")
            api.get("http://u:p%40@127.0.0.1:${httpbin.port}/basic-auth/u/p@").status shouldBe 200
        }
    })
