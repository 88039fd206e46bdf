/** Puts a {@code MockEngine} under the clients of a test. */
@NullMarked
package dev.kyjvm.spring.internal.mock;

import org.jspecify.annotations.NullMarked;
