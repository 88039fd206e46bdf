/** Turns options into a request. */
@NullMarked
package dev.kyjvm.internal.request;

import org.jspecify.annotations.NullMarked;
