/** Connects clients to the application's metrics and tracing. */
@NullMarked
package dev.kyjvm.spring.internal.observe;

import org.jspecify.annotations.NullMarked;
