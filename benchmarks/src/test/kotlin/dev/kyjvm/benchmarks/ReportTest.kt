package dev.kyjvm.benchmarks

import dev.kyjvm.benchmarks.report.aimsTable
import org.junit.jupiter.api.Assertions.assertEquals
import org.junit.jupiter.api.Assertions.assertThrows
import org.junit.jupiter.api.Test

class ReportTest {
    private fun row(work: String, quantity: Quantity, vararg samples: Pair<String, List<Sample?>>) =
        aimsTable(listOf(Comparison(work, quantity, samples.toMap())), headlineOnly = true).lines()[2]

    @Test
    fun `a ratio divides turns of one round, against the fastest peer, and a worse p99 misses the aim`() {
        fun turns(p99: Double, vararg rates: Int?) =
            rates.map { rate -> rate?.let { Sample(it.toDouble(), p99Millis = p99, cpuMicros = 20.0) } }
        assertEquals(
            "| ky on Netty, futures | GET http 32 | 180 requests/s | 200 (Vert.x) | 1.20 | 1.1, p99 missed " +
                "| 3.0 / 2.0 | 20 / 20 |",
            row(
                "GET http 32",
                Quantity.REQUESTS,
                "Reactor Netty" to turns(1.0, 50, 100, 150),
                "Vert.x" to turns(2.0, 100, 200, 300),
                "ky on Netty, futures" to turns(3.0, 120, 240, null),
            ),
        )
    }

    @Test
    fun `a longer start is a ratio under 1`() = assertEquals(
        "| ky on CIO | start-up | 1,250 ms | 1,000 (Retrofit) | 0.80 | 1.0, missed |  |  |",
        row(STARTUP, Quantity.TIME, "ky on CIO" to listOf(Sample(1250.0)), "Retrofit" to listOf(Sample(1000.0))),
    )

    @Test
    fun `a mistyped argument is refused`() {
        for (argument in listOf("3", "round=3", "slice=0", "warm=long")) {
            assertThrows(IllegalArgumentException::class.java) { Plan(listOf(argument)) }
        }
    }
}
