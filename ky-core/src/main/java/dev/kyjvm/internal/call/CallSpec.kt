package dev.kyjvm.internal.call

import dev.kyjvm.KyClient
import dev.kyjvm.Options
import dev.kyjvm.json.JsonCodec

/**
 * One call as an outer module hands it over. The input is a String, a Url, a Request or a PageLink. The options are a
 * layer built on the client's.
 */
internal class CallSpec(
    val client: KyClient,
    val method: String,
    val input: Any,
    val options: Options,
    val moduleCodec: JsonCodec,
) {
    fun with(options: Options): CallSpec = CallSpec(client, method, input, options, moduleCodec)
}
