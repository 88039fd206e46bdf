/** The adapter for OkHttp, an optional dependency. */
@NullMarked
package dev.kyjvm.internal.okhttp;

import org.jspecify.annotations.NullMarked;
