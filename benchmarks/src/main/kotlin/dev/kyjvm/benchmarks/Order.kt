package dev.kyjvm.benchmarks

import com.fasterxml.jackson.databind.ObjectMapper
import kotlinx.serialization.Serializable

/** The document of about 1 kB that every client sends and binds, with Jackson or kotlinx.serialization. */
@Serializable
public data class Order(var id: Int = 0, var customer: String = "", var lines: List<Line> = emptyList()) {
    @Serializable
    public data class Line(
        var sku: String = "",
        var title: String = "",
        var amount: Int = 0,
        var price: Double = 0.0,
        var gift: Boolean = false,
    )
}

internal val mapper = ObjectMapper()

internal val ORDER = Order(
    7,
    "Ada Lovelace",
    List(10) { Order.Line("SKU-1000$it", "Punched cards, box number $it", it + 1, 12.5, it % 2 == 0) },
)

internal fun Order?.verify() = check(this == ORDER) { "a wrong reply" }

internal fun orderOf(json: ByteArray): Order = mapper.readValue(json, Order::class.java)

internal fun orderBytes(): ByteArray = mapper.writeValueAsBytes(ORDER)
