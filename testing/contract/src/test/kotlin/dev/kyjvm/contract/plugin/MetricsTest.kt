package dev.kyjvm.contract.plugin

import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import dev.kyjvm.plugin.observe.Metrics
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.micrometer.core.instrument.simple.SimpleMeterRegistry
import kotlinx.coroutines.flow.toList
import java.util.concurrent.TimeUnit
import kotlin.time.Duration.Companion.seconds

private fun SimpleMeterRegistry.tags(name: String) = meters.map { it.id.getTag(name) }.toSet()

class MetricsTest :
    FunSpec({
        simulated("timers are tagged by the template, never by the path") {
            val registry = SimpleMeterRegistry()
            val api = client {
                use(Metrics.create(registry))
                retry(1)
            }
            reply(broken, MockReply.text("").after(1.seconds))
            repeat(3) { api.get("users/:id") { pathParam("id", it) } }
            repeat(2) { api.get("raw/$it") }
            registry.find("ky.client.requests").tags("status", "200", "outcome", "success").timers()
                .associate { it.id.getTag("uri") to (it.count() to it.totalTime(TimeUnit.MILLISECONDS)) } shouldBe
                mapOf("/users/:id" to (3L to 3300.0), "none" to (2L to 2000.0))
            registry.get("ky.client.retries").counter().count() shouldBe 1.0
        }

        simulated("an error status is never a success, whether or not the call throws") {
            for ((status, outcome) in mapOf(200 to "success", 304 to "success", 404 to "error", 500 to "error")) {
                val registry = SimpleMeterRegistry()
                val api = client {
                    use(Metrics.create(registry))
                    throwHttpErrors = false
                }
                reply(status(status))
                api.get("x")
                api.lines("x").toList()
                registry.tags("outcome") shouldBe setOf(outcome)
                registry.tags("status") shouldBe setOf("$status")
            }
        }

        simulated("a client's path parameter makes no raw path a tag") {
            val registry = SimpleMeterRegistry()
            val tenant = client {
                use(Metrics.create(registry))
                pathParam("tenant", "acme")
                retry(1)
            }
            reply(broken, status(200))
            repeat(3) {
                tenant.get("users/$it") { prefix = "https://a.test/{tenant}" }
                tenant.get("{tenant}/users/$it")
                tenant.get("users/$it?filter={tenant}#:tenant")
                tenant.get("users/$it/things:batch") { pathParam("batch", it) }
            }
            registry.tags("uri") shouldBe setOf("none")
            registry.clear()
            repeat(3) {
                tenant.get("{tenant}/users/{id}/posts?page=$it") { pathParam("id", it) }
                tenant.get("https://a.test/tenants/:tenant")
                tenant.get("files/$it") { pathTemplate = "/files/*" }
            }
            registry.tags("uri") shouldBe setOf("/{tenant}/users/{id}/posts", "/tenants/:tenant", "/files/*")
        }
    })
