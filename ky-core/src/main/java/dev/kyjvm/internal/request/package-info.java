/** Turns options into a request. Not API. */
@NullMarked
package dev.kyjvm.internal.request;

import org.jspecify.annotations.NullMarked;
