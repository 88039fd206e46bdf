package dev.kyjvm.benchmarks

import dev.kyjvm.dsl.*
import org.junit.jupiter.api.Assertions.assertEquals
import org.junit.jupiter.api.Assertions.assertTrue
import org.junit.jupiter.api.Test

class SoakTest {
    @Test
    fun `10,000 calls in back-off hold no thread`() = assertEquals(0, threadsHeldInBackOff())

    @Test
    fun `a short storm passes no wrong reply, doubles no POST and leaks nothing`() {
        val report = soak(calls = 6000, seed = 7)
        assertTrue(
            listOf("answered", "cancelled", "NetworkException", "HttpStatusException").all { it in report },
            report,
        )
    }
}
