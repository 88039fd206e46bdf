/** The annotations that describe an HTTP API as an interface. {@code Ky.api} and the Kotlin function {@code api} implement it. */
@NullMarked
package dev.kyjvm.api;

import org.jspecify.annotations.NullMarked;
