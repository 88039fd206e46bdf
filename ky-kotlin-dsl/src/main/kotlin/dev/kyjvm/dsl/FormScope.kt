package dev.kyjvm.dsl

import dev.kyjvm.http.Body
import dev.kyjvm.http.FormData
import java.nio.file.Path
import kotlin.reflect.typeOf

/** Builds a form, for [Body.multipart]. To build and send one in a single step, use [OptionsScope.multipart]. */
public fun formData(parts: FormScope.() -> Unit): FormData = FormData.of(FormScope().apply(parts).parts)

/** Collects the parts of a form. Each function appends one part, and a name may repeat. */
@KyDsl
public class FormScope internal constructor() {
    internal val parts = mutableListOf<FormData.Part>()

    /** Appends a ready-made part, such as one from a form that was received. */
    public fun part(part: FormData.Part) {
        parts += part
    }

    /** Appends a text field in UTF-8. */
    public fun field(name: String, value: String) {
        part(FormData.Part.field(name, value))
    }

    /**
     * Appends a file under its own file name, with the type that its extension suggests. It is read while it is sent.
     */
    public fun file(name: String, file: Path) {
        part(FormData.Part.file(name, file))
    }

    /**
     * Appends the [content] as a file named [fileName]. Its type is [contentType], else the body's own, else the one
     * that the file name suggests.
     */
    public fun file(name: String, fileName: String, content: Body, contentType: String? = null) {
        val file = FormData.Part.file(name, fileName, content)
        part(contentType?.let(file::withContentType) ?: file)
    }

    /** Appends a part of type `application/json`. The call's codec writes the [value] as a [T]. */
    public inline fun <reified T> json(name: String, value: T) {
        part(FormData.Part.of(name, Body.json(value, typeRef(typeOf<T>()))))
    }
}
