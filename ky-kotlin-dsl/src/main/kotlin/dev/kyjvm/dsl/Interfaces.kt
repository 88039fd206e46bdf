package dev.kyjvm.dsl

import dev.kyjvm.KyClient

/**
 * Implements an interface whose functions have the annotations of `dev.kyjvm.api`. Each function makes an ordinary call
 * of this client. The result is thread-safe, so create it once and share it.
 *
 * ```kotlin
 * interface Users {
 *     @Get("users/{id}") suspend fun find(@PathParam id: Long): User
 * }
 * val users = api.api<Users>()
 * ```
 *
 * @throws IllegalArgumentException if the interface has mistakes. The message names each function and its remedy.
 */
public inline fun <reified T : Any> KyClient.api(): T = api(T::class.java)

/** Implements an annotated interface of this [type], where that cannot be reified. */
public fun <T : Any> KyClient.api(type: Class<T>): T = KotlinDialect.interfaces.create(type, this)
