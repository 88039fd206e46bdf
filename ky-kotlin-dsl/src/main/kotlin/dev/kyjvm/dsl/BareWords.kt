package dev.kyjvm.dsl

import java.io.IOException

private val LITERAL = Regex("""true|false|null|-?(0|[1-9]\d*+)(\.\d++)?([eE][+-]?\d++)?""")
private const val SEPARATORS = "{}[]:, \t\r\n"

/** kotlinx.serialization takes any unquoted word, `<html>` too, as a JsonElement or skips it as an unknown property. */
internal fun checkBareWords(json: String) {
    val literal = LITERAL.toPattern().matcher(json)
    var at = 0
    while (at < json.length) {
        val start = at++
        if (json[start] == '"') {
            while (at < json.length && json[at] != '"') at += if (json[at] == '\\') 2 else 1
            at++
        } else if (json[start] !in SEPARATORS) {
            while (at < json.length && json[at] !in SEPARATORS) at++
            if (!literal.region(start, at).matches()) throw IOException("malformed JSON from offset $start")
        }
    }
}
