/** The threads that all clients share: the workers and the timer. */
@NullMarked
package dev.kyjvm.internal.threads;

import org.jspecify.annotations.NullMarked;
