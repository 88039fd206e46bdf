/** The adapter for OkHttp, an optional dependency. */
@NullMarked
package dev.kyjvm.internal.engine.okhttp;

import org.jspecify.annotations.NullMarked;
