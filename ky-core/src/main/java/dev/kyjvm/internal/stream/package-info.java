/** What is decided while a body moves: progress, events, resuming and the next page. */
@NullMarked
package dev.kyjvm.internal.stream;

import org.jspecify.annotations.NullMarked;
