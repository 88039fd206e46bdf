package dev.kyjvm.dsl

import dev.kyjvm.http.Body
import dev.kyjvm.http.FormData
import java.nio.file.Path
import kotlin.reflect.typeOf

/** Builds a form, for [Body.multipart]. */
public fun formData(parts: FormScope.() -> Unit): FormData = FormData.of(FormScope().apply(parts).parts)

/** Each call appends a part. */
@KyDsl
public class FormScope internal constructor() {
    internal val parts = mutableListOf<FormData.Part>()

    public fun part(part: FormData.Part) {
        parts += part
    }

    public fun field(name: String, value: String) {
        part(FormData.Part.field(name, value))
    }

    public fun file(name: String, file: Path) {
        part(FormData.Part.file(name, file))
    }

    public fun file(name: String, fileName: String, content: Body, contentType: String? = null) {
        val file = FormData.Part.file(name, fileName, content)
        part(contentType?.let(file::withContentType) ?: file)
    }

    public inline fun <reified T> json(name: String, value: T) {
        part(FormData.Part.of(name, Body.json(value, typeRef(typeOf<T>()))))
    }
}
