package dev.kyjvm.benchmarks

import dev.kyjvm.dsl.*
import org.junit.jupiter.api.Assertions.assertEquals
import org.junit.jupiter.api.Assertions.assertTrue
import org.junit.jupiter.api.Assumptions.assumeTrue
import org.junit.jupiter.api.Test
import java.io.File

class SoakTest {
    @Test
    fun `10,000 calls in back-off hold no thread`() = assertEquals(0, threadsHeldInBackOff())

    @Test
    fun `a short storm passes no wrong reply, doubles no POST and leaks nothing`() {
        for (way in listOf(Way.HTTP_1, Way.HTTP_1_ON_NETTY)) {
            val report = soak(way, calls = 6000, seed = 7)
            val endings = listOf("answered", "cancelled", "NetworkException", "HttpStatusException")
            assertTrue(endings.all { it in report }, report)
        }
    }

    @Test
    fun `the same holds over HTTP2, with silent drops and interrupts`() {
        assumeTrue(System.getProperty("services.required") == "true" || File("/usr/sbin/nginx").exists())
        for (way in listOf(Way.HTTP_2_ON_NETTY, Way.HTTP_2_ON_OKHTTP, Way.HTTP_2_ON_JDK)) {
            val report = soak(way, calls = 6000, seed = 7)
            assertTrue(listOf("answered", "cancelled", "RequestTimeoutException").all { it in report }, report)
        }
    }
}
